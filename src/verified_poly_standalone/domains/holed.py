"""A polygon less the insides of its holes (cells.md, `region` 4)."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from ..reading import Intervals, JsonObject, listed
from ..reals import Real
from ..rejection import Rejected, require
from ..statements.writer import LISTED, Writer
from ..vectors import Vector, total
from .polygon import Polygon, mean_within, on_segment
from .region import Measure, Region
from .sides import Side
from .sweep import sweep


@dataclass(frozen=True)
class Holed(Region):
    outer: Polygon
    holes: list[Polygon]

    method = "holed"
    keys = "vertices holes"

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        items = listed(data["holes"])
        require(d == 2 and items, "region 4: a holed region needs 2 variables and a hole")
        holed = cls(Polygon.read(data, d), [Polygon.read({"vertices": item}, d) for item in items])
        holed.verify_nesting()
        return holed

    def verify_nesting(self) -> None:
        """Direct the outer polygon counterclockwise, and the holes clockwise.

        If the side next below a hole's least vertex runs forwards, that vertex is on its left. The
        polygon of that side starts earlier in the sweep. So, by induction, the vertex is inside the
        outer polygon and in no other hole. So is the whole hole, since no boundaries meet.
        """
        paths = [self.outer.vertices[:: self.outer.orientation]]
        paths += [hole.vertices[:: -hole.orientation] for hole in self.holes]
        _, *below = sweep(paths, "region 4: two boundaries meet")
        inside = all(side is not None and side.forwards for side in below)
        require(inside, "region 4: a hole is outside the polygon, or inside another hole")

    @property
    def vertices(self) -> list[Vector]:
        return [v for polygon in (self.outer, *self.holes) for v in polygon.vertices]

    def directed_sides(self) -> list[tuple[int, int]]:
        """By the numbers of their ends, with the region on their left."""
        sides = self.outer.directed_sides()
        for hole in self.holes:
            start = len(sides)
            sides += [(start + b, start + a) for a, b in hole.directed_sides()]
        return sides

    def bounds(self) -> Intervals:
        return self.outer.bounds()

    def measure(self) -> Measure:
        return Measure(self.outer.measure().m - total(hole.measure().m for hole in self.holes))

    def mean(self, p: Real) -> Fraction:
        return mean_within(self, p, self.vertices, self.directed_sides())

    def contains(self, point: Vector) -> bool:
        return self.outer.contains(point) and all(
            not hole.contains(point) or any(on_segment(a, b, point) for a, b in hole.edges)
            for hole in self.holes
        )

    def sides(self) -> list[Side]:
        raise Rejected("comparison 1: the region is not allowed")

    def words(self, writer: Writer) -> str:
        def polygon_words(polygon: Polygon) -> str:
            count = len(polygon.vertices)
            if count > LISTED:
                return writer.size(f"polygon of {count} vertices")
            return polygon.words(writer)

        outer, count = polygon_words(self.outer), len(self.holes)
        if count > LISTED:
            return f"{outer}, less the insides of {writer.size(f'{count} polygons')}"
        return f"{outer}, less the inside of {' and of '.join(map(polygon_words, self.holes))}"
