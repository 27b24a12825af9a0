"""Simple polygons, in either orientation, and those with holes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from flint import fmpq, fmpq_mpoly

from ..arithmetic.reals import Point, ReadPoint, composed, context_for, in_cube
from ..core.conditions import Condition, Rejected, require
from ..statements.wording import coordinates
from .box import cube_mean
from .charts import Chart, simplex_chart
from .plane import around, holds, signed_area, turn
from .polytope import PolytopeRegion
from .region import Measure
from .sides import Segment, Side
from .sweep import require_apart


def _line(start: Point, end: Point, t: fmpq_mpoly) -> list[fmpq_mpoly]:
    """From the start, at t = -1, to the end, at t = 1."""
    return [(a + b) / 2 + (b - a) / 2 * t for a, b in zip(start, end, strict=True)]


def _place(start: Point, end: Point) -> str:
    return f"on the side from {coordinates(start)} to {coordinates(end)}"


class PolygonRegion(PolytopeRegion):
    method = "polygon"

    def rings(self) -> Sequence[Sequence[Point]]:
        """The outer one first."""
        return [self.vertices]

    @cached_property
    def points(self) -> Sequence[Point]:
        """The vertices of all rings, as they are numbered."""
        return [vertex for ring in self.rings() for vertex in ring]

    @cached_property
    def edges(self) -> Sequence[tuple[int, int]]:
        """The sides, by their vertices' numbers, with the region to their left."""
        found: list[tuple[int, int]] = []
        for ring in self.rings():
            numbers = range(len(found), len(found) + len(ring))
            is_outer = not found
            found += around(numbers if (signed_area(ring) > 0) == is_outer else numbers[::-1])
        return found

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        with Condition("region 2"):
            require(dim == 2 and len(self.vertices) >= 3, "a polygon needs 3 vertices in the plane")
            require_apart([self.vertices])

    def holds(self, at: Point) -> bool:
        return holds([side for ring in self.rings() for side in around(ring)], at)

    def measure(self) -> Measure:
        outer, *holes = (abs(signed_area(ring)) for ring in self.rings())
        return Measure(outer - sum(holes, fmpq(0)))

    def scaled_vertices(self) -> Sequence[Point]:
        box = self.bounds()
        return tuple(tuple(in_cube(vertex, box)) for vertex in self.points)

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """By Green's theorem, from a primitive in the first variable."""
        corners, t = self.scaled_vertices(), p.context().gen(0)
        primitive = p.integral(0)
        integral = area = fmpq(0)
        for start, end in ((corners[i], corners[j]) for i, j in self.edges):
            if rise := end[1] - start[1]:
                integral += rise * cube_mean(composed(primitive, _line(start, end, t)))
                area += rise * (start[0] + end[0]) / 2
        return integral / area

    def charts(
        self, variables: tuple[str, ...], triangles: Sequence[Sequence[int]]
    ) -> Sequence[Chart]:
        self._require_triangulation(triangles)
        corners = ([self.points[k] for k in triangle] for triangle in triangles)
        return [simplex_chart(three, context_for(variables), turn(*three)) for three in corners]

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
        """Its triangles have the polygon's own orientation."""
        is_clockwise = signed_area(self.vertices) < 0
        self._require_triangulation([part[::-1] if is_clockwise else part for part in parts])

    def _require_triangulation(self, triangles: Sequence[Sequence[int]]) -> None:
        """The triangles' winding numbers then add up to the region's, and each is 0 or 1."""
        edges = Counter[tuple[int, int]]()
        for triangle in triangles:
            is_known = len(triangle) == 3 and max(triangle) < len(self.points)
            require(is_known, "a part is no triangle of vertices")
            require(
                turn(*(self.points[k] for k in triangle)) > 0, "a triangle is flat or turned over"
            )
            edges.update(around(triangle))
            edges.subtract(around(triangle[::-1]))
        require(+edges == Counter(self.edges), "the triangles leave a gap or overlap")


@dataclass(frozen=True)
class HoledRegion(PolygonRegion):
    holes: Sequence[Sequence[ReadPoint]]

    method = "holed"

    def rings(self) -> Sequence[Sequence[Point]]:
        return [self.vertices, *self.holes]

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        with Condition("region 4"):
            require(dim == 2 and self.holes, "a holed region needs a hole, in the plane")
            require(min(map(len, self.rings())) >= 3, "a polygon needs 3 vertices")
            require_apart(self.rings())

    def text(self, variables: Sequence[str]) -> str:
        outer, *holes = (", ".join(map(coordinates, ring)) for ring in self.rings())
        less = "".join(f"; less the inside of that with vertices {hole}" for hole in holes)
        return f"({', '.join(variables)}) in the polygon with vertices {outer}{less}"

    def boundary(self, variables: tuple[str, ...]) -> Sequence[Side]:
        raise Rejected("the domain is not allowed: the format gives a region with holes no sides")
