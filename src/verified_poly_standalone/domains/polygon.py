"""A simple polygon, in either orientation."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Self

from ..limits import bits, spend
from ..maps import Map
from ..reading import Intervals, JsonObject, listed, numbers
from ..reals import Real
from ..rejection import require
from ..statements.writer import Writer
from ..vectors import Vector, difference, total
from .green import integral_within
from .region import CUBE_METHODS, Measure, Region, in_box, least_box
from .sides import Segment
from .sweep import sweep


def turn(a: Vector, b: Vector, c: Vector) -> Fraction:
    """Twice the area of the triangle, positive if it runs counterclockwise."""
    spend(20, bits(a + b + c))
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def on_segment(a: Vector, b: Vector, point: Vector) -> bool:
    spend(5)
    between = all(min(x, y) <= z <= max(x, y) for x, y, z in zip(a, b, point, strict=True))
    return between and not turn(a, b, point)


def mean_within(
    region: Region, p: Real, vertices: list[Vector], sides: list[tuple[int, int]]
) -> Fraction:
    """The mean of p, in s, over a region that lies to the left of these sides."""
    spend(20 * len(vertices))
    scaled = [region.scaled(v) for v in vertices]
    integral = integral_within(p, ((scaled[a], scaled[b]) for a, b in sides))
    return integral * region.half_widths[0] * region.half_widths[1] / region.measure().m


@dataclass(frozen=True)
class Polygon(Region):
    vertices: list[Vector]

    method = "polygon"
    keys = "vertices"
    range_methods = CUBE_METHODS | {"simplices"}

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        vertices = [numbers(item, d) for item in listed(data["vertices"])]
        enough = d == 2 and len(vertices) >= 3
        require(enough, "region 2: a polygon needs 2 variables and 3 vertices")
        polygon = cls(vertices)
        polygon.verify_simple()
        return polygon

    def verify_simple(self) -> None:
        require(all(a != b for a, b in self.edges), "region 2: a side has no length")
        sweep([self.vertices], "region 2: two sides meet")

    @cached_property
    def edges(self) -> list[tuple[Vector, Vector]]:
        return list(pairwise(self.vertices + self.vertices[:1]))

    @cached_property
    def signed_area(self) -> Fraction:
        return total(turn(self.vertices[0], a, b) for a, b in self.edges) / 2

    @property
    def orientation(self) -> int:
        return 1 if self.signed_area > 0 else -1

    def directed_sides(self) -> list[tuple[int, int]]:
        """By the numbers of their ends, with the polygon on their left."""
        return list(pairwise([*range(len(self.vertices)), 0][:: self.orientation]))

    @cached_property
    def bounding_box(self) -> Intervals:
        return least_box(self.vertices)

    def bounds(self) -> Intervals:
        return self.bounding_box

    def measure(self) -> Measure:
        return Measure(abs(self.signed_area))

    def mean(self, p: Real) -> Fraction:
        return mean_within(self, p, self.vertices, self.directed_sides())

    def contains(self, point: Vector) -> bool:
        """It is on a side, or the ray to its right crosses an odd number of sides."""
        if not in_box(point, self.bounding_box):
            return False
        crossings = 0
        for a, b in self.edges:
            if on_segment(a, b, point):
                return True
            if (a[1] > point[1]) != (b[1] > point[1]):
                rises = b[1] > a[1]
                crossings += (turn(a, b, point) > 0) == rises
        return crossings % 2 == 1

    def sides(self) -> list[Segment]:
        return [self.side(start, end) for start, end in self.edges]

    def side(self, start: Vector, end: Vector) -> Segment:
        H = [x / 2 for x in difference(end, start)]
        place = Map(difference(end, H), [H])

        def words(writer: Writer) -> str:
            return f"the side from {writer.point(start)} to {writer.point(end)}"

        return Segment(words, place, self.scaled_map(place), start, end, self.orientation)

    def words(self, writer: Writer) -> str:
        return f"the polygon with vertices {', '.join(map(writer.point, self.vertices))}"

    def simplex_cells(self, parts: list[list[int]]) -> list[list[Vector]]:
        """If the triangles' boundaries add up to the polygon's, so do their winding numbers.

        So each point inside the polygon is in a triangle.
        """
        n = len(self.vertices)
        edges = Counter((k, (k + 1) % n) for k in range(n))
        for part in parts:
            three = len(part) == 3 and max(part) < n
            require(three, "range 5: a part does not list three vertices")
            area = turn(*(self.vertices[k] for k in part))
            require(area * self.orientation > 0, "range 5: a triangle is flat or is reversed")
            edges.update((b, a) for a, b in pairwise(part + part[:1]))
        cancel = all(count == edges[b, a] for (a, b), count in edges.items())
        require(cancel, "range 5: the triangles' edges do not leave the polygon's sides")
        return [[self.scaled(self.vertices[k]) for k in part] for part in parts]

    def admits_comparison(self) -> bool:
        return True

    def is_corner(self, point: Vector) -> bool:
        return point in self.vertices

    def corner_words(self) -> str:
        return "vertices"
