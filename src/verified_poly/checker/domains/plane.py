"""Exact plane geometry: areas, sides, and whether a polygon holds a point."""

from collections.abc import Sequence
from typing import TypeVar

from flint import fmpq

from ..arithmetic.reals import Point
from ..core.limits import spend

T = TypeVar("T")


def around(vertices: Sequence[T]) -> list[tuple[T, T]]:
    return list(zip(vertices, [*vertices[1:], *vertices[:1]], strict=True))


def turn(a: Point, b: Point, c: Point) -> fmpq:
    """Twice the area of a triangle, positive if it runs counterclockwise."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def signed_area(vertices: Sequence[Point]) -> fmpq:
    return sum((turn(vertices[0], a, b) for a, b in around(vertices)), fmpq(0)) / 2


def on_segment(a: Point, b: Point, c: Point) -> bool:
    return all(min(a[k], b[k]) <= c[k] <= max(a[k], b[k]) for k in (0, 1)) and not turn(a, b, c)


def meet(a: Point, b: Point, c: Point, d: Point) -> bool:
    if any(max(a[k], b[k]) < min(c[k], d[k]) or max(c[k], d[k]) < min(a[k], b[k]) for k in (0, 1)):
        return False
    # The boxes overlap, which settles the case of four points on one line.
    return turn(a, b, c) * turn(a, b, d) <= 0 and turn(c, d, a) * turn(c, d, b) <= 0


def holds(sides: Sequence[tuple[Point, Point]], at: Point) -> bool:
    """Whether the closed region within these sides holds a point, by counting crossings of a ray."""
    spend(1, max(x.height_bits() for x in at), 30 * len(sides))
    is_inside, y = False, at[1]
    for a, b in sides:
        if min(a[1], b[1]) <= y <= max(a[1], b[1]):
            if on_segment(a, b, at):
                return True
            is_rising = b[1] > y
            spans_ray = (a[1] > y) != is_rising  # an end on the ray counts as below it
            if spans_ray and (turn(a, b, at) > 0) == is_rising:  # it passes to the point's right
                is_inside = not is_inside
    return is_inside
