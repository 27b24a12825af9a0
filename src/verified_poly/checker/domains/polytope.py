"""What simplices and polygons share."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..arithmetic.balls import Box
from ..arithmetic.reals import Point, ReadPoint, in_cube
from ..statements.wording import coordinates
from .region import Region


@dataclass(frozen=True)
class PolytopeRegion(Region):
    """A region that lies in the convex hull of its vertices."""

    vertices: Sequence[ReadPoint]

    def text(self, variables: Sequence[str]) -> str:
        corners = ", ".join(map(coordinates, self.vertices))
        return f"({', '.join(variables)}) in the {self.method} with vertices {corners}"

    def bounds(self) -> Box:
        return [(min(xs), max(xs)) for xs in zip(*self.vertices, strict=True)]

    def scaled_vertices(self) -> Sequence[Point]:
        box = self.bounds()
        return tuple(tuple(in_cube(vertex, box)) for vertex in self.vertices)
