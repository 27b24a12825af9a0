"""From a problem with constant coefficients and a polynomial source to a claim about it."""

from ...checker.kinds.enclosure import EnclosureClaim
from ...checker.kinds.exact import ExactClaim
from ...checker.kinds.no_solution import NoSolutionClaim
from ...problem.polynomial import PolynomialProblem
from .systems import solve_exactly


def claim_for(
    problem: PolynomialProblem, prec: int
) -> ExactClaim | NoSolutionClaim | EnclosureClaim:
    if problem.is_exact:
        return solve_exactly(problem.system, problem.source)
    from .enclosures import solve_in_balls

    return solve_in_balls(problem.system, problem.source, prec)
