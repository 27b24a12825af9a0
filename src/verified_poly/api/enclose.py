"""`enclose`: reading a boundary value problem, and proving where its solution lies."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..checker.arithmetic.reals import Point
from ..checker.domains.region import Region as Shape
from ..domains.reading import as_region
from ..equations.boundary_problems import boundary_data, domain_of, require_admitted, require_exact
from ..equations.equation import Equation, readings_of, source_names, stated_variables
from ..equations.lookup import as_equation
from ..equations.semilinear import semilinear
from ..errors import InputError
from ..language.analytic import as_expression
from ..language.entries import Entry
from ..language.points import read_points
from ..language.sympy_symbols import in_users_symbols
from ..language.variables import Variables
from ..results.enclosed_solution import EnclosedSolution
from ..results.functions import tolerance, variables_on
from ..results.proved import verified
from ..solvers.comparison.claims import enclosing_claim
from ..solvers.comparison.problem import BoundaryProblem


@in_users_symbols
def enclose(
    equation: Any,
    source: Any = None,
    *,
    domain: Any,
    boundary: Any = 0,
    tol: Any = "1e-9",
    at: Any = (),
    integral: bool = False,
    guess: Any = None,
    poles: bool = True,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> EnclosedSolution:
    """Prove that L u = F(x, u) in a domain, with u = boundary on its sides, has a solution within
    `tol` of an approximation. L is elliptic of order 2, with constant coefficients.

    `boundary` is one expression, or a list with one for each side. The values `at` points, and the
    `integral`, become part of the claim. `guess` chooses among the solutions of a nonlinear problem.
    `poles=False` keeps the approximation polynomial. If `tol` is out of reach, `converged` is false.
    """
    equation, domain = as_equation(equation, unknowns, parameters, variables), as_region(domain)
    names = _variables(equation, [source, boundary, guess], domain, variables)
    region, known = domain_of(domain, names), source_names(equation)
    data = boundary_data(boundary, region, names, known)
    problem = BoundaryProblem(names, *semilinear(equation, names, source), region, data)
    require_exact([problem.right, *data])
    first = None if guess is None else as_expression(Entry(guess).formula(names, known), names)
    points, tol = _points(at, problem.region, names), tolerance(tol)
    claim = enclosing_claim(problem, tol, first, points, bool(integral), bool(poles))
    return EnclosedSolution(verified(claim), _tol=tol)


def _variables(equation: Equation, data: Sequence[Any], domain: Any, variables: Any) -> Variables:
    words, declared = readings_of(equation).words()
    entries = [Entry(thing) for thing in data if thing is not None]
    return variables_on(entries, domain, variables or stated_variables(equation), words, declared)


def _points(at: Any, region: Shape, names: Variables) -> list[Point]:
    if at is None or (isinstance(at, list | tuple) and not at):
        return []
    is_number = not isinstance(at, str | os.PathLike) and Entry(at).items() is None
    points = read_points([at] if is_number else at, "points", names)
    if len(points) == len(names) and len(points[0]) == 1:  # one point, not in a list
        points = [tuple(x for (x,) in points)]
    for own in points:
        if len(own) != len(names):
            raise InputError(f"a point needs a coordinate for each of ({', '.join(names)})")
        require_admitted(region, own)
    return points
