"""The sides of a region. Each class has its own way to bound a misfit: `comparison` 8."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from flint import fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.reals import Point, at_origin, composed


@dataclass(frozen=True)
class Side:
    # Completes "u = g ...". It is put off, since a statement's digest notes each number worded.
    place: Callable[[], str] = field(compare=False)
    surface: fmpq_mpoly  # in x: 0 on the side, and rising outward
    coordinates: Sequence[fmpq_mpoly]  # x(s), whose image of the cube holds the side
    bounds: Box  # of the region

    def normal(self) -> list[fmpq_mpoly]:
        """Outward, in x. Its length is not 1."""
        return [self.surface.derivative(k) for k in range(len(self.bounds))]

    def lies_in(self, q: fmpq_mpoly) -> bool:
        """Whether q, in x, is 0 all over the side."""
        return not q % self.surface

    def restricted(self, p: fmpq_mpoly) -> fmpq_mpoly:
        """A polynomial in the region's scaled coordinates, at this side's x(s)."""
        pairs = zip(self.coordinates, self.bounds, strict=True)
        return composed(p, [(2 * x - low - high) / (high - low) for x, (low, high) in pairs])


@dataclass(frozen=True)
class Segment(Side):
    """In the plane, with x(s) = m + s_1 H."""

    sign: int  # 1 if the region lies to its left, else -1

    def line(self) -> tuple[Point, Point]:
        """m and H: its middle, and the half from there to its end."""
        middle = [at_origin(x) for x in self.coordinates]
        half = [at_origin(x.derivative(0)) for x in self.coordinates]
        return middle, half


class Face(Side):
    """Of a box that is not in the plane. It is the whole image of x(s)."""


class Shell(Side):
    """The whole boundary of an ellipsoid. x(s) is the scaled coordinates."""
