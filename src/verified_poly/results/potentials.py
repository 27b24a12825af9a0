"""The potentials that a solution's fields were made from."""

from operator import sub
from typing import Any

from ..algebra.quotients import whole
from ..algebra.values import exact
from ..checker.arithmetic.balls import point
from ..checker.kinds.exact import ExactClaim
from ..equations.explicit import Explicit
from ..equations.named import Named
from ..language.variables import space
from ..polynomial import Polynomial
from ..problem.polynomial import PolynomialProblem
from ..solvers.exact.claims import claim_for
from ..solvers.exact.represented import solver_for
from .fields import frozen
from .proved import as_polynomials, verified

_GUARD_BITS = 64


def _solved(problem: PolynomialProblem, prec: int) -> list[Polynomial]:
    claim: Any = verified(claim_for(problem, prec)).claim
    return as_polynomials(claim.solution, prec)


def potentials(problem: PolynomialProblem, claim: Any, prec: int) -> dict[str, Any]:
    variables, components = claim.ring.variables, as_polynomials(claim.solution, prec)
    equation, system, source = problem
    if len(system.operator) == len(system.names) == 1:
        return {"g": components[0]}
    solver = solver_for(system)
    if isinstance(claim, ExactClaim):
        if any(map(sub, solver.solve(source), claim.solution)):
            return {}
        scale = exact(whole(system.ring, solver.scalar.den))
        g = [exact(solver.potential(source[i])) * scale for i in solver.rows]
    else:
        gaps = map(sub, _solved(problem, prec), components)
        if not all(d.value.ball.contains(point(d.value.ring.constant(0))) for d in gaps):
            return {}
        scalar = Explicit(["g_"], [[solver.scalar]], system.inexact)
        problems = (
            PolynomialProblem(scalar, scalar.system(variables), [source[i]]) for i in solver.rows
        )
        g = [_solved(problem, prec)[0].value for problem in problems]
    found: dict[str, Any] = {"g": g}
    if isinstance(equation, Named):
        size = space(variables)
        values = equation.evaluate(
            equation.potentials, variables, {"g": g[:size]}, prec + _GUARD_BITS
        )
        names = (text.split()[0] for text in equation.potentials.split(";"))
        found = dict(zip(names, values, strict=True))
        found.update(zip("h", filter(None, g[size:]), strict=False))
    return {name: frozen(value, variables, prec) for name, value in found.items()}
