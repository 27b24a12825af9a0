"""Whether the sides of closed paths meet, by one sweep over their vertices.

Points are ordered by x and then by y, as by a line that is turned ever so little from the vertical.
The sides that this line crosses are kept in their order along it, from below. That order is right
up to the first point where two sides meet and should not. If that point is a vertex, a search for
it finds the sides through it. If not, two sides cross there that were neighbours in the order, and
each pair is tested when it comes together. So n vertices take about n log n tests.
"""

from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..limits import bits, spend
from ..rejection import require
from ..vectors import Vector

Triple = tuple[int, int, int]  # (x w, y w, w) with w > 0 for a point; a cross product for a line


class Edge(NamedTuple):
    """A side, from the end that the sweep meets first."""

    first: Triple
    last: Triple
    line: Triple
    size: int  # in bits
    forwards: bool  # whether its path runs from `first` to `last`

    def side_of(self, point: Triple) -> int:
        """1 if the point is above its line, 0 if on it, and -1 if below."""
        (a, b, c), (x, y, w) = self.line, point
        spend(2, self.size + x.bit_length() + y.bit_length() + w.bit_length())
        value = a * x + b * y + c * w
        return (value > 0) - (value < 0)

    def separates(self, other: "Edge") -> bool:
        return self.side_of(other.first) * self.side_of(other.last) < 0


def homogeneous(x: Fraction, y: Fraction) -> Triple:
    return x.numerator * y.denominator, y.numerator * x.denominator, x.denominator * y.denominator


def edge(start: Vector, end: Vector) -> Edge:
    size = 4 * bits(start + end)
    spend(20, size)
    forwards = start < end
    first, last = (start, end) if forwards else (end, start)
    (x, y, w), (X, Y, W) = homogeneous(*first), homogeneous(*last)
    return Edge((x, y, w), (X, Y, W), (y * W - w * Y, w * X - x * W, x * Y - y * X), size, forwards)


def place(crossed: list[Edge], point: Triple) -> int:
    """How many of the sides pass strictly below the point."""
    return bisect_left(crossed, 0, key=lambda side: -side.side_of(point))


def sweep(paths: list[list[Vector]], meeting: str) -> list[Edge | None]:
    """Require that sides share no point, but for the common end of neighbours on one path.

    Return, for each path, the side that is next below its least vertex, if there is one.
    """
    corners: list[tuple[Vector, int, tuple[Edge, Edge]]] = []
    for index, path in enumerate(paths):
        edges = [edge(a, b) for a, b in pairwise(path + path[:1])]
        corners += [(v, index, (edges[k - 1], edges[k])) for k, v in enumerate(path)]
    for vertex, _, _ in corners:
        spend(3 * len(corners).bit_length(), bits(vertex))
    corners.sort(key=lambda corner: corner[0])
    require(all(a[0] != b[0] for a, b in pairwise(corners)), meeting)

    crossed: list[Edge] = []
    below: dict[int, Edge | None] = {}
    for vertex, index, both in corners:
        spend(10 + len(crossed) // 2_000)
        point = homogeneous(*vertex)
        starting = [side for side in both if side.first == point]
        low = high = place(crossed, point)
        while high < len(crossed) and not crossed[high].side_of(point):
            require(crossed[high].last == point, meeting)
            high += 1
        if len(starting) == 2:
            order = starting[0].side_of(starting[1].last)
            require(order, meeting)
            starting = starting[::order]
        below.setdefault(index, crossed[low - 1] if low else None)
        crossed[low:high] = starting
        for a, b in pairwise(crossed[max(low - 1, 0) : low + len(starting) + 1]):
            require(not (a.separates(b) and b.separates(a)), meeting)
    return [below[index] for index in range(len(paths))]
