"""Exact plane geometry: whether a polygon is simple, and whether it holds a point."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import TypeVar

from flint import fmpq

from ..arithmetic.reals import Point
from ..core.conditions import Rejected, require
from ..core.limits import spend
from ..statements.wording import coordinates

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


def _meet(a: Point, b: Point, c: Point, d: Point) -> bool:
    if any(max(a[k], b[k]) < min(c[k], d[k]) or max(c[k], d[k]) < min(a[k], b[k]) for k in (0, 1)):
        return False
    # The boxes overlap, which settles the case of four points on one line.
    return turn(a, b, c) * turn(a, b, d) <= 0 and turn(c, d, a) * turn(c, d, b) <= 0


def require_simple(vertices: Sequence[Point]) -> None:
    sides, count = around(vertices), len(vertices)
    spend(count, max(x.height_bits() for v in vertices for x in v), 20 * count**2)
    for (a, b), (_, c) in around(sides):
        require(a != b, lambda: f"the vertex {coordinates(a)} is repeated")  # noqa: B023
        folds = b != c and (on_segment(a, b, c) or on_segment(b, c, a))
        require(not folds, lambda: f"the polygon folds back at {coordinates(b)}")  # noqa: B023
    spans = [sorted((a[0], b[0])) for a, b in sides]
    order, lefts = sorted(range(count), key=spans.__getitem__), sorted(left for left, _ in spans)
    for place, i in enumerate(order):
        # A side that starts to the right of this one's end cannot meet it.
        for j in order[place + 1 : bisect_right(lefts, spans[i][1])]:
            if 1 < abs(j - i) < count - 1 and _meet(*sides[i], *sides[j]):
                one, other = (" to ".join(map(coordinates, sides[k])) for k in sorted((i, j)))
                raise Rejected(
                    f"the polygon meets itself: its side from {one} meets that from {other}"
                )


def holds(vertices: Sequence[Point], at: Point) -> bool:
    """Whether the closed polygon holds a point, by counting crossings of a ray."""
    spend(1, max(x.height_bits() for x in at), 30 * len(vertices))
    is_inside, y = False, at[1]
    for a, b in around(vertices):
        if min(a[1], b[1]) <= y <= max(a[1], b[1]):
            if on_segment(a, b, at):
                return True
            is_rising = b[1] > y
            spans_ray = (a[1] > y) != is_rising  # an end on the ray counts as below it
            if spans_ray and (turn(a, b, at) > 0) == is_rising:  # it passes to the point's right
                is_inside = not is_inside
    return is_inside
