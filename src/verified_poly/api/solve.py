"""`solve`, for one problem or many."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..algebra.values import DEFAULT_PREC
from ..checker.arithmetic.balls import point
from ..equations.catalogue import Maxwell
from ..equations.lookup import as_equation
from ..errors import InputError, Undecided, Unfit
from ..language.entries import Entry
from ..language.printing import ball_text
from ..language.sympy_symbols import in_users_symbols
from ..problem.polynomial import PolynomialProblem, polynomial_view
from ..problem.problem import read_problem
from ..results.solutions import Solution


@in_users_symbols
def solve(
    equation: object,
    source: object = None,
    *,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    prec: int = 53,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
    divergence: object = None,
    rho: object = None,
    conditions: object = None,
    degree: int | None = None,
) -> Any:
    """A solution, checked before it is returned.

    A polynomial source gives a `Solution`. A source with sin, cos or exp, or boundary and initial
    `conditions`, give `Identities`; the search for conditions goes up to `degree`.

    Exact input gives an exact solution. Inexact input gives balls good to `prec` bits, where the
    input allows. `divergence` is for Stokes and Brinkman, and `rho` is Maxwell's charge density.
    Raises `NoSolution`, with a proof, if there is none.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    space: dict[str, Any] = {"dim": dim, "variables": variables, "coordinates": coordinates}
    problem = read_problem(equation, source, divergence=divergence, conditions=conditions, **space)
    if degree is not None and not problem.conditions:
        raise InputError("degree limits the search for conditions, and there are none")
    view = polynomial_view(problem)
    if isinstance(view, Unfit):
        from .solve_waves import solved_with_waves

        if rho is not None:
            raise InputError("leave rho out here: it follows from J, and the result has it")
        return solved_with_waves(problem, degree)
    if rho is not None:
        _require_conserved(view, Entry(rho))
    return Solution.of(view, prec)


def _require_conserved(problem: PolynomialProblem, rho: Entry) -> None:
    equation, system, source = problem
    if not isinstance(equation, Maxwell):
        raise InputError(
            "only Maxwell takes a charge density rho here; a mass density is a parameter"
        )
    variables = system.ring.variables
    (needed,) = equation.evaluate(
        "div(J)/(I*omega)", variables, {"J": list(source[:3])}, DEFAULT_PREC
    )
    difference = needed - rho.value(variables, equation.names_for_data())
    if not difference:
        return
    if difference.is_exact or not difference.ball.contains(point(difference.ring.constant(0))):
        raise InputError(
            "rho does not agree with J: charge is conserved only if rho = div(J)/(I*omega) = "
            f"{ball_text(needed.ball, 16):.200}. Give that, or leave rho out"
        )
    raise Undecided("balls cannot show that rho is exactly div(J)/(I*omega); leave rho out")


def _solve_one(equation: object, source: object, options: dict[str, Any]) -> Any:
    return solve(equation, source, **options)


def solve_many(
    equation: object,
    sources: Iterable[Any],
    *,
    jobs: int = 1,
    executor: object = None,
    **options: Any,
) -> list[Solution]:
    """`solve` for each source, in order, on `jobs` processes or a `concurrent.futures` executor."""
    from ..parallel import collected

    if isinstance(sources, str) or not isinstance(sources, Iterable):
        raise InputError("solve_many takes a list of sources; for one source use solve")
    tasks = [(equation, source, options) for source in sources]
    return collected(_solve_one, tasks, jobs, executor, "problem")
