"""`enclose`: proving where the solution of a boundary value problem lies."""

import os
from collections.abc import Mapping, Sized
from typing import Any

from flint import fmpq

from ..algebra.chebyshev import from_float
from ..algebra.expressions import require_smooth
from ..checker.arithmetic.reals import Point, context_for
from ..checker.domains.region import Region
from ..checker.expressions.analytic import Expression
from ..checker.statements.wording import decimal
from ..equations.lookup import as_equation
from ..errors import InputError, Undecided, required
from ..language.analytic import as_analytic
from ..language.entries import Entry
from ..language.points import is_one_point, read_points
from ..language.sympy_symbols import in_users_symbols
from ..language.variables import Variables
from ..problem.boundary import dirichlet_view, require_admitted, semilinear_view
from ..problem.problem import Hints, read_problem
from ..results.approximants import Approximant
from ..results.enclosed_solution import EnclosedSolution
from ..results.proved import verified
from ..solvers.comparison.claims import approx_size, enclosing_claim
from ..solvers.comparison.problem import BoundaryProblem
from ..solvers.ranges.sampling import approx_function
from .aims import aim_for, tolerance

_FAR = 0.75  # of the larger one's size: a solution this far from the guess is unlike it


@in_users_symbols
def enclose(
    equation: object,
    source: object = None,
    *,
    domain: object,
    boundary: object = None,
    conditions: object = None,
    tol: object = None,
    at: object = (),
    integral: bool = False,
    guess: object = None,
    poles: bool = True,
    variables: object = None,
    coordinates: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
) -> EnclosedSolution:
    """Prove that L u = F(x, u) in a domain, with given values on its sides, has a solution within
    `tol` of an approximation. L is elliptic of order 2, with constant coefficients.

    Conditions such as "u = x on y = 0" take the sides that they name. `boundary` serves the others:
    one expression, or a list with one for each side. With neither, u = 0 on all sides. The values `at`
    points, and the `integral`, become part of the claim. `guess` chooses among the solutions of a
    nonlinear problem. `poles=False` keeps the approximation polynomial. With no `tol`, it aims at 1e-9
    of the solution's size. If the aim is out of reach, `converged` is false.
    """
    start = [] if guess is None else [Entry(guess)]
    problem = read_problem(
        as_equation(equation, unknowns, parameters, variables),
        source,
        variables=variables,
        coordinates=coordinates,
        conditions=conditions,
        domain=domain,
        boundary=boundary,
        hints=Hints(start),
    )
    names, (shape, data) = problem.variables, dirichlet_view(problem).on_fewest_sides()
    posed = BoundaryProblem(names, *required(semilinear_view(problem)), shape.region, data)
    first = None
    if start:
        require_smooth(expression := start[0].expression(names, problem.names), "a guess")
        first = as_analytic(expression, names)
    points = _points(at, shape.region, names)
    aim = aim_for(approx_size(posed, first)) if tol is None else tolerance(tol)
    claim = enclosing_claim(posed, aim, first, points, bool(integral), bool(poles))
    size, left_guess = _size_and_distance(Approximant(claim), None if posed.is_linear else first)
    if claim.error > max(aim, size):
        raise Undecided(
            f"the least error that could be proved is {decimal(claim.error)}, which exceeds the size of "
            "the approximation, and so says nothing of the solution"
        )
    aim = max(aim, aim_for(size)) if tol is None and size else aim
    return EnclosedSolution(verified(claim), _tol=aim, _left_guess=left_guess)


def _size_and_distance(approximant: Approximant, guess: Expression | None) -> tuple[fmpq, bool]:
    """As sampled: the approximation's size, and whether it is far from the guess."""
    points = approximant.approx_inner_points()
    values = approximant.approx_at(points)
    size = abs(values).max()
    if guess is None:
        return from_float(size), False
    wanted = approx_function(guess, context_for(approximant.claim.variables).gens(), points)(0)
    is_far = wanted.any() and abs(values - wanted).max() > _FAR * max(size, abs(wanted).max())
    return from_float(size), bool(is_far)


def _points(at: object, region: Region, names: Variables) -> list[Point]:
    if at is None or (isinstance(at, list | tuple) and not at):
        return []
    is_number = not isinstance(at, Sized | os.PathLike) or getattr(at, "ndim", 1) == 0
    is_lone = is_number or (is_one_point(at) and len(names) > 1)
    points = read_points([at] if is_lone else at, names)
    for point in points:
        if len(point) != len(names):
            raise InputError(f"a point needs a coordinate for each of ({', '.join(names)})")
        require_admitted(region, point)
    return points
