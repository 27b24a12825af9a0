"""The parts of a region's boundary."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from ..maps import Map, collapsed_on_cube, composed
from ..reals import Real
from ..statements.writer import Writer
from ..vectors import Vector


@dataclass(frozen=True)
class Side(ABC):
    words: Callable[[Writer], str]

    @abstractmethod
    def outward_normal(self, point: Vector) -> Vector:
        """A positive multiple of the outward unit normal, at a point of the side. Both are in x."""

    @abstractmethod
    def restrict(self, p: Real) -> Real:
        """A polynomial on the cube whose values include those that p, in s, takes on the side."""


@dataclass(frozen=True)
class MappedSide(Side):
    """A side that lies in the image of the cube under an affine map, the page's x(s)."""

    place: Map
    scaled_place: Map  # the same map, into the region's scaled coordinates

    def restrict(self, p: Real) -> Real:
        return composed(p, self.scaled_place)


@dataclass(frozen=True)
class Segment(MappedSide):
    """A straight side in the plane. Its place is m + s_1 H."""

    start: Vector
    end: Vector
    orientation: int  # 1 if the region is on the left, going from start to end, and else -1

    def outward_normal(self, point: Vector) -> Vector:
        (x_0, y_0), (x_1, y_1) = self.start, self.end
        return [self.orientation * (y_1 - y_0), self.orientation * (x_0 - x_1)]


@dataclass(frozen=True)
class BoxFace(MappedSide):
    """A side of a box that is not in the plane."""

    normal: Vector

    def outward_normal(self, point: Vector) -> Vector:
        return self.normal


@dataclass(frozen=True)
class QuadricSide(MappedSide):
    """The points of the bounding box where e = 0, with e < 0 inside the region."""

    e_in_x: Real
    e_in_s: Real

    def outward_normal(self, point: Vector) -> Vector:
        return [self.e_in_x.diff(k).at(point) for k in range(len(point))]


@dataclass(frozen=True)
class Facet(Side):
    """A side of a simplex. Its place is the convex hull of its vertices."""

    vertices: list[Vector]
    scaled_vertices: list[Vector]
    normal: Vector

    def outward_normal(self, point: Vector) -> Vector:
        return self.normal

    def restrict(self, p: Real) -> Real:
        return collapsed_on_cube(p, self.scaled_vertices)
