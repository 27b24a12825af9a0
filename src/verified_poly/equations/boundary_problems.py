"""Reading a boundary value problem: its domain, and the data on each side."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..checker.arithmetic.reals import Point
from ..checker.domains.region import Region as Shape
from ..checker.expressions.analytic import Expression, has_radius
from ..checker.statements.wording import coordinates
from ..domains.domain import NO_ENCLOSURE
from ..domains.reading import read_domain
from ..errors import InputError
from ..language.analytic import as_expression
from ..language.entries import Entry
from ..language.geometry import FOR_VERTICES
from ..language.variables import Variables


def domain_of(domain: Any, variables: Variables) -> Shape:
    shape = read_domain(domain, variables).for_enclosure().region
    if len(variables) > 3:
        raise InputError(NO_ENCLOSURE)
    if any(low == high for low, high in shape.bounds()):
        raise InputError(
            "the box is flat, so it has no inside: leave that variable out"
            + f". {FOR_VERTICES}" * (len(variables) > 2)
        )
    return shape


def boundary_data(
    boundary: Any, shape: Shape, variables: Variables, names: Mapping[str, Any]
) -> list[Expression]:
    entry, count = Entry(boundary), len(shape.boundary(variables))
    items = entry.items() or [entry] * count
    if len(items) != count:
        raise InputError(
            f"the domain has {count} side{'s' * (count > 1)}, and boundary has {len(items)} entries"
        )
    return [as_expression(item.formula(variables, names), variables) for item in items]


def require_exact(expressions: Iterable[Expression]) -> None:
    if has_radius(*expressions):
        raise InputError("an enclosure needs exact data, such as 0.1 or pi, and no interval")


def require_admitted(shape: Shape, at: Point) -> None:
    if not shape.has_value_at(at):
        cause = (
            "is a corner, where no value is claimed"
            if shape.holds(at)
            else "lies outside the domain"
        )
        raise InputError(f"the point {coordinates(at)} {cause}. Choose one inside, or on a side")
