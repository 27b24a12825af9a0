"""A box, which may be flat."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Self

from ..cells import cells_of
from ..limits import bits, spend
from ..maps import Map, diagonal
from ..polynomials import Key
from ..reading import Interval, Intervals, JsonObject, read_box
from ..reals import Real
from ..statements.writer import Writer
from ..vectors import ONE, ZERO, Vector, total
from .region import CUBE_METHODS, Measure, Region, in_box
from .sides import BoxFace, Segment, Side


@dataclass(frozen=True)
class Box(Region):
    intervals: Intervals

    method = "box"
    keys = "sides"
    range_methods = CUBE_METHODS

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        intervals = read_box(data["sides"], d)
        spend(d, sum(map(bits, intervals)))
        return cls(intervals)

    def bounds(self) -> Intervals:
        return self.intervals

    def is_flat(self) -> bool:
        return not all(self.half_widths)

    def measure(self) -> Measure:
        return Measure(prod((high - low for low, high in self.intervals), start=ONE))

    def mean(self, p: Real) -> Fraction:
        """On [-1, 1], s^e has the mean 1/(e + 1) for an even e, and 0 for an odd one."""
        return p.weighted_sum(lambda key: prod(0 if e % 2 else e + 1 for e in key))

    def contains(self, point: Vector) -> bool:
        return in_box(point, self.intervals)

    def sides(self) -> list[Side]:
        return [self.side(axis, sign) for axis in range(self.d) for sign in (-1, +1)]

    def side(self, axis: int, sign: int) -> Side:
        """The side where s_axis is the sign."""
        normal = [Fraction(sign if k == axis else 0) for k in range(self.d)]
        origin = [c + n * h for c, n, h in zip(self.centre, normal, self.half_widths, strict=True)]
        place = diagonal(origin, [ZERO if k == axis else h for k, h in enumerate(self.half_widths)])

        def words(writer: Writer) -> str:
            return f"{writer.variables[axis]} = {writer.number(origin[axis])}"

        if self.d != 2:
            return BoxFace(words, place, self.scaled_map(place), normal)
        place = Map(origin, [place.columns[1 - axis]])  # so that it depends on s_1 alone
        # Counterclockwise, the side runs along its outward normal turned to the left.
        step = [-normal[1] * self.half_widths[0], normal[0] * self.half_widths[1]]
        start = [m - h for m, h in zip(origin, step, strict=True)]
        end = [m + h for m, h in zip(origin, step, strict=True)]
        return Segment(words, place, self.scaled_map(place), start, end, orientation=1)

    def words(self, writer: Writer) -> str:
        flat = " (flat, so its measure is 0)" if self.is_flat() else ""
        return f"the box {writer.box(writer.variables, self.intervals)}{flat}"

    def box_cells(self, subdivision: list[int]) -> list[Intervals]:
        return cells_of(self.intervals, subdivision, "bound 2")

    def integral_of_squared_radius(self, rad: Real) -> Fraction:
        def of_power(e: int, side: Interval) -> Fraction:
            """The integral of |x|^e."""
            low, high = side
            return (high * abs(high) ** e - low * abs(low) ** e) / (e + 1)

        def of_monomial(key: Key) -> Fraction:
            return prod(map(of_power, key, self.intervals), start=ONE)

        p = rad * rad
        size = p.size + (p.degree() + p.d) * max(map(bits, self.intervals))
        spend(len(p.terms) * 20 * p.d, size)
        return total(Fraction(c, p.den) * of_monomial(key) for key, c in p.terms.items())

    def admits_comparison(self) -> bool:
        return not self.is_flat()

    def is_corner(self, point: Vector) -> bool:
        return sum(x in ends for x, ends in zip(point, self.intervals, strict=True)) > 1

    def corner_words(self) -> str:
        return {1: "", 2: "vertices", 3: "vertices and edges"}[self.d]
