"""Simple polygons, in either orientation."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from flint import fmpq, fmpq_mpoly

from ..arithmetic.reals import Point, composed, context_for
from ..core.conditions import Condition, require
from ..statements.wording import coordinates
from .box import cube_mean
from .plane import around, holds, require_simple, signed_area, turn
from .polytope import PolytopeRegion
from .region import Measure
from .sides import Segment, Side


def _line(start: Point, end: Point, t: fmpq_mpoly) -> list[fmpq_mpoly]:
    """From the start, at t = -1, to the end, at t = 1."""
    return [(a + b) / 2 + (b - a) / 2 * t for a, b in zip(start, end, strict=True)]


def _place(start: Point, end: Point) -> str:
    return f"on the side from {coordinates(start)} to {coordinates(end)}"


class PolygonRegion(PolytopeRegion):
    method = "polygon"

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        with Condition("region 2"):
            require(dim == 2 and len(self.vertices) >= 3, "a polygon needs 3 vertices in the plane")
            require_simple(self.vertices)

    def holds(self, at: Point) -> bool:
        return holds(self.vertices, at)

    def measure(self) -> Measure:
        return Measure(abs(signed_area(self.vertices)))

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """By Green's theorem, from a primitive in the first variable."""
        corners = self.scaled_vertices()
        primitive = p.integral(0)
        integral = fmpq(0)
        for start, end in around(corners):
            if rise := end[1] - start[1]:
                along = composed(primitive, _line(start, end, p.context().gen(0)))
                integral += rise * cube_mean(along)
        return integral / signed_area(corners)

    def boundary(self, variables: tuple[str, ...]) -> Sequence[Side]:
        x, y = context_for(variables).gens()
        sign = 1 if signed_area(self.vertices) > 0 else -1
        box = self.bounds()
        sides = []
        for start, end in around(self.vertices):
            rightward = (end[1] - start[1]) * (x - start[0]) - (end[0] - start[0]) * (y - start[1])
            place = partial(_place, start, end)
            sides.append(Segment(place, sign * rightward, _line(start, end, x), box, sign))
        return sides

    def has_corners(self) -> bool:
        return True

    def has_value_at(self, at: Point) -> bool:
        return self.holds(at) and tuple(at) not in map(tuple, self.vertices)

    def require_cover(self, parts: Sequence[Sequence[int]]) -> None:
        """The triangles' winding numbers then add up to the polygon's, and each is 0 or 1."""
        area, count = signed_area(self.vertices), len(self.vertices)
        edges = Counter[tuple[int, int]]()
        for part in parts:
            require(len(part) == 3 and max(part) < count, "a part is no triangle of vertices")
            a, b, c = (self.vertices[k] for k in part)
            require(turn(a, b, c) * area > 0, "a triangle is flat or turned over")
            edges.update(around(part))
            edges.subtract(around(part[::-1]))
        require(+edges == Counter(around(range(count))), "the triangles leave a gap or overlap")
