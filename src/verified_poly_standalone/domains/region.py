"""What every region provides.

A region must define each abstract method. The other questions apply only to some regions, and
their answer is no unless a region says otherwise. No answer falls back on the bounding box.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, floor
from typing import ClassVar, NamedTuple, Self

from ..irrationals import near_pi, roots
from ..maps import Map, diagonal
from ..reading import Interval, Intervals, JsonObject
from ..reals import Real
from ..rejection import Rejected
from ..statements.writer import Writer
from ..vectors import ONE, ZERO, Vector, difference
from .sides import Side

PLACES = 256  # of the root and of pi in a measure
CUBE_METHODS = frozenset({"chebyshev", "cells", "groups"})  # they bound p on the bounding box


class Measure(NamedTuple):
    """The number m sqrt(a) pi^k, with m >= 0."""

    m: Fraction
    a: Fraction = ONE
    k: int = 0

    def bounds(self) -> Interval:
        """low <= the measure <= high, since each factor is rounded outwards."""
        pi, unit = near_pi(PLACES + 64), 2**PLACES
        pi_below = Fraction(floor((pi.mid - pi.rad) * unit), unit)
        pi_above = Fraction(ceil((pi.mid + pi.rad) * unit), unit)
        root = roots(self.a, PLACES)
        return Interval(self.m * root.low * pi_below**self.k, self.m * root.high * pi_above**self.k)


class Quadric(NamedTuple):
    """e = s^T A s - r, in scaled coordinates. Its region is where e <= 0."""

    e: Real
    r: Fraction


class Region(ABC):
    """A closed set. A subclass is a dataclass, whose fields are the values that define it."""

    method: ClassVar[str]
    keys: ClassVar[str]  # of its JSON object, besides `method`
    range_methods: ClassVar[frozenset[str]] = frozenset()

    @classmethod
    @abstractmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        """Read it, and verify its `region` condition."""

    @abstractmethod
    def bounds(self) -> Intervals:
        """The bounding box, which holds the region."""

    @abstractmethod
    def measure(self) -> Measure: ...

    @abstractmethod
    def mean(self, p: Real) -> Fraction:
        """The mean over the region of a polynomial in s."""

    @abstractmethod
    def contains(self, point: Vector) -> bool:
        """Whether the point, in x, lies in the closed region."""

    @abstractmethod
    def sides(self) -> Sequence[Side]:
        """The parts of the boundary, in the order of the page on `comparison`."""

    @abstractmethod
    def words(self, writer: Writer) -> str: ...

    # ---- Questions for some regions only

    def is_face(self) -> bool:
        """Whether its measure is one of a lower dimension than the space's."""
        return False

    def box_cells(self, subdivision: list[int]) -> list[Intervals]:
        """Boxes in x that cover it, for a plain bound."""
        raise Rejected("bound 4: not one leaf on a box")

    def simplex_cells(self, parts: list[list[int]]) -> list[list[Vector]]:
        """Simplices in s that cover it, from the positions of their vertices."""
        raise Rejected("range 1: the region is not made of simplices")

    def scaled_quadric(self) -> Quadric:
        raise Rejected("range 1: the region has no quadric")

    def integral_of_squared_radius(self, rad: Real) -> Fraction | None:
        """The integral of rad(|x|)^2, where norm 3 asks for it."""
        return None

    def admits_comparison(self) -> bool:
        """Whether the theorem of `comparison` covers it: each boundary point has an exterior cone."""
        return False

    def is_corner(self, point: Vector) -> bool:
        """Whether this point of the region is on more than one side."""
        raise Rejected("comparison 1: the region is not allowed")

    def corner_words(self) -> str:
        """What the points on more than one side are called. It is empty if there are none."""
        raise Rejected("comparison 1: the region is not allowed")

    # ---- Scaled coordinates, x_k = c_k + h_k s_k, which map the cube onto the bounding box

    @cached_property
    def centre(self) -> Vector:
        return [side.centre for side in self.bounds()]

    @cached_property
    def half_widths(self) -> Vector:
        return [side.half_width for side in self.bounds()]

    @cached_property
    def x_of_s(self) -> Map:
        return diagonal(self.centre, self.half_widths)

    @property
    def d(self) -> int:
        return len(self.centre)

    def scaled_direction(self, direction: Vector) -> Vector:
        """The direction in s, with 0 where the bounding box is flat."""
        return [x / h if h else ZERO for x, h in zip(direction, self.half_widths, strict=True)]

    def scaled(self, point: Vector) -> Vector:
        return self.scaled_direction(difference(point, self.centre))

    def scaled_map(self, x: Map) -> Map:
        return Map(self.scaled(x.origin), [self.scaled_direction(column) for column in x.columns])


def in_box(point: Vector, box: Intervals) -> bool:
    return all(low <= x <= high for x, (low, high) in zip(point, box, strict=True))


def least_box(points: list[Vector]) -> Intervals:
    return [Interval(min(column), max(column)) for column in zip(*points, strict=True)]
