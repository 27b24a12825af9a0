"""Whether rings of sides are simple and apart, by the sweep of Shamos and Hoey.

Vertices are met in lexicographic order, as by a line that is tilted very slightly. The sides that the
line crosses are kept from the lowest up. That order is right until two sides meet. The first place
where two do is a vertex that lies on another side, or a crossing of two sides that were neighbours.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.reals import Point
from ..core.conditions import Rejected, require
from ..core.limits import spend
from ..statements.wording import coordinates
from .plane import around, meet, on_segment, turn

Vertex = tuple[fmpq, ...]


class _Side(NamedTuple):
    first: Vertex  # in the order of the sweep
    last: Vertex
    ring: int

    def text(self) -> str:
        return f"side from {coordinates(self.first)} to {coordinates(self.last)}"


def _meeting(a: _Side, b: _Side) -> Rejected:
    if a.ring == b.ring:
        return Rejected(f"the polygon meets itself: its {a.text()} meets its {b.text()}")
    return Rejected(f"two boundaries meet: the {a.text()} meets the {b.text()}")


def _sides_at(rings: Sequence[Sequence[Point]]) -> dict[Vertex, list[_Side]]:
    """For each vertex, the two sides that end there. They share no other point."""
    found: dict[Vertex, list[_Side]] = {}
    for number, ring in enumerate(rings):
        for (a, b), (_, c) in around(around(list(map(tuple, ring)))):
            if a == b:
                raise Rejected(f"the vertex {coordinates(a)} is repeated")
            if b != c and (on_segment(a, b, c) or on_segment(b, c, a)):
                raise Rejected(f"the polygon folds back at {coordinates(b)}")
            sides = [_Side(min(b, other), max(b, other), number) for other in (a, c)]
            if (earlier := found.setdefault(b, sides)) is not sides:
                raise _meeting(earlier[0], sides[0])
    return found


def require_apart(rings: Sequence[Sequence[Point]]) -> None:
    """Each ring is simple, no two meet, and all after the first lie in it and outside each other.

    A ring starts in the region that those before it bound just if an odd number of sides lie below.
    """
    count = sum(map(len, rings))
    bits = max(x.height_bits() for ring in rings for vertex in ring for x in vertex)
    spend(count, bits, 300 * count * count.bit_length(), bits)
    sides_at = _sides_at(rings)
    crossed: list[_Side] = []
    unstarted = set(range(1, len(rings)))
    for vertex, sides in sorted(sides_at.items()):
        ending = [side for side in sides if side.last == vertex]
        starting = [side for side in sides if side.first == vertex]
        place = _place_of(vertex, crossed)
        for side in crossed[place : place + len(ending) + 1]:
            if side not in ending and not turn(side.first, side.last, vertex):
                raise _meeting(side, sides[0])
        require(
            crossed[place : place + len(ending)] in (ending, ending[::-1]),
            "the polygon meets itself",
        )
        if len(starting) == 2 and turn(vertex, starting[0].last, starting[1].last) < 0:
            starting.reverse()
        crossed[place : place + len(ending)] = starting

        for k in {place, place + len(starting)}:
            if 0 < k < len(crossed):
                _require_no_crossing(crossed[k - 1], crossed[k])
        ring = sides[0].ring
        if ring in unstarted and place % 2 == 0:
            raise Rejected(
                f"the hole at {coordinates(vertex)} lies outside the region, or in another hole"
            )
        unstarted.discard(ring)


def _place_of(vertex: Vertex, crossed: Sequence[_Side]) -> int:
    """How many sides pass strictly below it."""
    return bisect_left(crossed, True, key=lambda side: turn(side.first, side.last, vertex) <= 0)


def _require_no_crossing(a: _Side, b: _Side) -> None:
    """Sides with a vertex in common are neighbours in a ring, and were seen not to fold."""
    ends = b.first, b.last
    if a.first not in ends and a.last not in ends and meet(a.first, a.last, *ends):
        raise _meeting(a, b)
