"""Manufactured solutions: the source and the boundary data for chosen fields."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..algebra.operations import in_ring
from ..algebra.quotients import cancel
from ..algebra.values import DEFAULT_PREC, Value, exact
from ..auditing.given_fields import GivenFields, as_lists, chosen_unknowns
from ..auditing.residuals import over_cells, regular_cells
from ..checker.arithmetic.balls import Ball, point
from ..checker.arithmetic.polynomials import apply as apply_operator
from ..checker.core.limits import metered
from ..equations.equation import Equation, require_no_conditions
from ..equations.lookup import as_equation
from ..equations.named import Named, evaluated, flux_text
from ..equations.problem import Problem, read_block, system_for, with_source
from ..equations.system import System, grouped
from ..errors import InputError, NotPolynomial, Undecided
from ..language.calculus import Calculus
from ..language.entries import Entry
from ..language.sympy_symbols import in_users_symbols
from ..language.variables import space
from ..limiting import whole_number
from ..polynomial import wrap
from ..results.fields import frozen
from .manufacture import general_flux, general_source


def beyond_polynomials(error: InputError, function: Callable[..., Any], *arguments: Any) -> Any:
    """Try the general reading. If that fails too, report the error of the reading that was meant."""
    try:
        return function(*arguments)
    except InputError:
        if isinstance(error, NotPolynomial) or re.search(
            "nonlinear|variable coefficient|not a vector or", str(error)
        ):
            raise
    raise error


def _read(
    equation: Equation, fields: Any, dim: Any, variables: Any, prec: int, length: int | None = None
) -> tuple[System, list[Value]]:
    given = GivenFields(equation, fields, binary=False, variables=variables)
    system = system_for(equation, dim, variables, given.entries(), given.length() or length)
    values = given.values(system, prec)
    return with_source(equation, system, values).system, values


@in_users_symbols
def apply(
    equation: Any,
    fields: Any,
    *,
    strict: bool = True,
    prec: int = 53,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Any:
    """The source that the fields solve, in the shape that `solve` takes.

    Fields that violate a constraint are refused. With `strict=False`, the result has an entry for
    each equation instead, such as (f, div u) for Stokes.
    """
    equation = as_equation(
        equation, chosen_unknowns(equation, fields, unknowns), parameters, variables
    )
    require_no_conditions(equation)
    prec = whole_number(prec, "prec", 2, "precision")
    try:
        system, values = _read(equation, fields, dim, variables, prec + DEFAULT_PREC)
    except InputError as error:
        return beyond_polynomials(error, general_source, equation, fields, strict, dim, variables)
    ring = system.ring
    balls = [in_ring(v.at(prec + DEFAULT_PREC), ring) for v in values]
    with metered():
        if not system.inexact and all(v.is_exact for v in values):
            images = apply_operator(system.operator, [u.mid for u in balls])
            rows = [exact(cancel(q)) for q in images]
        else:
            boxes = [cell.box for cell in regular_cells(system, prec + DEFAULT_PREC).leaves()]
            zeros = [point(ring.constant(0))] * len(system.operator)
            rows = [
                Value(Ball(-r.mid, r.rad)) for r in over_cells(system.operator, zeros, balls, boxes)
            ]
    rows = [row.with_variables(ring.variables) for row in rows]
    wrapped = [wrap(row, prec) for row in rows]
    if not strict:
        blocks = grouped(system.rows, wrapped)
        return blocks[0] if len(blocks) == 1 else tuple(blocks)
    if system.open_blocks:
        _require_constraints(system, rows)
    return Problem(equation, system, rows).shaped(wrapped)


def _require_constraints(system: System, rows: list[Value]) -> None:
    names = [block.name for block in system.rows for _ in range(block.size)]
    for name, own, row in zip(names, system.right, rows, strict=True):
        if own is None or not (gap := row - own):
            continue
        if not gap.is_exact and gap.ball.contains(point(gap.ring.constant(0))):
            raise Undecided(
                f"balls cannot show that the constraint {name} holds exactly; use strict=False"
            )
        raise InputError(
            f"the fields violate the constraint {name}: its sides differ by {wrap(gap)!s:.200}. "
            "Choose other fields, or pass strict=False (--all-rows) to get every row's right side"
        )


def _flux(
    equation: Any,
    fields: Any,
    normal: Any,
    dim: Any,
    variables: Any,
    prec: int,
    formula: str | None,
    is_stress: bool,
) -> Any:
    general = general_flux, equation, fields, normal, formula, dim, variables
    if formula is not None:
        return general_flux(*general[1:])
    if (
        not isinstance(equation, Named)
        or not flux_text(equation)
        or bool(equation.vectors) != is_stress
    ):
        raise InputError(
            "flux is known for the named diffusion equations, and stress for those of flow and elasticity. "
            'For others, give it as a formula (--flux), such as "(1 + x^2)*grad(u)"'
        )
    direction = None if normal is None else Entry(normal)
    prec = whole_number(prec, "prec", 2, "precision")
    length = len(direction.items() or ()) if direction else None
    try:
        system, values = _read(
            equation, fields, dim, variables, prec + DEFAULT_PREC, length or None
        )
    except InputError as error:
        return beyond_polynomials(error, *general)
    variables = system.ring.variables
    named = as_lists(system.unknowns, [Value(v.at(prec + DEFAULT_PREC)) for v in values])
    (result,) = evaluated(equation, flux_text(equation), variables, named, prec + DEFAULT_PREC)
    if direction is not None:
        vector = read_block((space(variables),), direction, variables, {}, "the normal")
        result = Calculus(variables).dot(result, [Value(v.at(prec + DEFAULT_PREC)) for v in vector])
    return frozen(result, variables, prec)


@in_users_symbols
def flux(
    equation: Any,
    fields: Any,
    normal: Any = None,
    *,
    dim: int | None = None,
    variables: Any = None,
    prec: int = 53,
    formula: str | None = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Any:
    """grad(u), or A grad(u) if the equation has A; with a normal, their dot product.

    The normal may hold polynomials, and is used as given: it is not scaled to length 1. For a
    typed equation, `formula` is the flux, such as "(1 + x^2)*grad(u)".
    """
    equation = as_equation(equation, chosen_unknowns(equation, fields, unknowns), parameters)
    return _flux(equation, fields, normal, dim, variables, prec, formula, is_stress=False)


@in_users_symbols
def stress(
    equation: Any,
    fields: Any,
    normal: Any = None,
    *,
    dim: int | None = None,
    variables: Any = None,
    prec: int = 53,
    formula: str | None = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Any:
    """Cauchy's stress, as a tuple of rows; with a normal, the traction. See `flux`."""
    equation = as_equation(equation, chosen_unknowns(equation, fields, unknowns), parameters)
    return _flux(equation, fields, normal, dim, variables, prec, formula, is_stress=True)
