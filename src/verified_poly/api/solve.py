"""`solve`, for one problem or many."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..algebra.values import DEFAULT_PREC
from ..checker.arithmetic.balls import point
from ..equations.catalogue import Maxwell
from ..equations.equation import own_conditions, source_names
from ..equations.lookup import as_equation
from ..equations.named import evaluated
from ..equations.problem import Problem, pose
from ..errors import InputError, NotPolynomial, Undecided
from ..language.entries import Entry
from ..language.printing import ball_text
from ..language.sympy_symbols import in_users_symbols
from ..results.solutions import Solution, solved


@in_users_symbols
def solve(
    equation: Any,
    source: Any = None,
    *,
    dim: int | None = None,
    variables: Any = None,
    prec: int = 53,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
    divergence: Any = None,
    rho: Any = None,
    conditions: Any = None,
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
    has_conditions = bool(conditions or own_conditions(equation))
    if degree is not None and not has_conditions:
        raise InputError("degree limits the search for conditions, and there are none")
    try:
        problem = None if has_conditions else pose(equation, source, dim, variables, divergence)
    except NotPolynomial:
        problem = None
    if problem is None:
        from ..equations.conditions import pose_generally
        from ..results.solving_generally import solved_generally

        if rho is not None:
            raise InputError("leave rho out here: it follows from J, and the result has it")
        return solved_generally(
            pose_generally(equation, source, conditions, dim, variables, divergence), degree
        )
    if rho is not None:
        _require_conserved(problem, Entry(rho))
    return solved(problem, prec)


def _require_conserved(problem: Problem, rho: Entry) -> None:
    equation, system, source = problem
    if not isinstance(equation, Maxwell):
        raise InputError(
            "only Maxwell takes a charge density rho here; a mass density is a parameter"
        )
    variables = system.ring.variables
    (needed,) = evaluated(
        equation, "div(J)/(I*omega)", variables, {"J": list(source[:3])}, DEFAULT_PREC
    )
    difference = needed - rho.value(variables, source_names(equation))
    if not difference:
        return
    if difference.is_exact or not difference.ball.contains(point(difference.ring.constant(0))):
        raise InputError(
            "rho does not agree with J: charge is conserved only if rho = div(J)/(I*omega) = "
            f"{ball_text(needed.ball, 16):.200}. Give that, or leave rho out"
        )
    raise Undecided("balls cannot show that rho is exactly div(J)/(I*omega); leave rho out")


def _solve_one(equation: Any, source: Any, options: dict[str, Any]) -> Any:
    return solve(equation, source, **options)


def solve_many(
    equation: Any, sources: Iterable[Any], *, jobs: int = 1, executor: Any = None, **options: Any
) -> list[Solution]:
    """`solve` for each source, in order, on `jobs` processes or a `concurrent.futures` executor."""
    from ..parallel import collected

    if isinstance(sources, str) or not isinstance(sources, Iterable):
        raise InputError("solve_many takes a list of sources; for one source use solve")
    tasks = [(equation, source, options) for source in sources]
    return collected(_solve_one, tasks, jobs, executor, "problem")
