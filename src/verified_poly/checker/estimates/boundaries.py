"""The sides of a domain, and witnesses that the boundary misfit is small on each: `comparison` 8."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.constants import bits_below
from ..arithmetic.reals import (
    Point,
    Real,
    at_origin,
    composed,
    context_for,
    cube,
    exponents,
    multiplied,
    scaled_coordinates,
)
from ..arithmetic.tensors import size
from ..core.conditions import Condition, Rejected, require
from ..domains.polygons import around, signed_area
from ..domains.regions import BoxRegion, EllipsoidRegion, PolygonRegion, Region
from ..statements.reasons import short_of
from .bernstein import cells
from .models import Piece
from .poles import Pole, Walk, walk
from .ranges import Cells, Chebyshev

Domain = BoxRegion | PolygonRegion | EllipsoidRegion
_ZERO = fmpq(0)


class Side(NamedTuple):
    coordinates: Sequence[fmpq_mpoly]  # x(s) on it
    sign: int = 1  # 1 if it runs counterclockwise, in the plane

    def line(self) -> tuple[Point, Point]:
        """Its middle, and the half from there to its end."""
        return [at_origin(x) for x in self.coordinates], [
            at_origin(x.derivative(0)) for x in self.coordinates
        ]

    def restricted(self, p: fmpq_mpoly, region: Region) -> fmpq_mpoly:
        """A polynomial in the region's scaled coordinates, on this side."""
        pairs = zip(self.coordinates, region.bounds(), strict=True)
        return composed(p, [(2 * x - a - b) / (b - a) for x, (a, b) in pairs])


def sides_of(region: Region, variables: tuple[str, ...]) -> list[Side]:
    xs, t = scaled_coordinates(variables, region.bounds()), context_for(variables).gen(0)
    if isinstance(region, PolygonRegion):
        sign = 1 if signed_area(region.vertices) > 0 else -1
        return [
            Side([(x + y) / 2 + (y - x) / 2 * t for x, y in zip(a, b, strict=True)], sign)
            for a, b in around(region.vertices)
        ]
    if isinstance(region, EllipsoidRegion):
        return [Side(xs)]
    if len(xs) == 2:
        xs = [x.compose(t, t) for x in xs]
    return [
        Side([*xs[:k], end + 0 * t, *xs[k + 1 :]], 1 if k != j else -1)
        for k, ends in enumerate(region.bounds())
        for j, end in enumerate(ends)
    ]


def working_bits(region: Region, poles: Sequence[Pole], misfit: fmpq) -> int:
    """Enough that rounding costs far less than 2^-20 of the misfit, in the integral too."""
    extent = sum(((high - low) ** 2 for low, high in region.bounds()), _ZERO)
    thinness = bits_below(region.measure()[0] / extent)
    return bits_below(misfit) + thinness + len(poles).bit_length() + 31


def on_pieces(
    q: fmpq_mpoly,
    poles: Sequence[Pole],
    side: Side,
    region: Region,
    subdivision: Sequence[int],
    bits: int,
) -> Walk:
    require(not any(exponents(q)[1:]), "the misfit depends on the second variable")
    boxes, (t, other) = list(cells(cube(1), subdivision)), q.context().gens()
    if not poles:
        sizes = (size(composed(q, [(a + b) / 2 + (b - a) / 2 * t, other])) for ((a, b),) in boxes)
        return Walk(max(sizes), _ZERO, _ZERO)
    origin = [low for low, _ in region.bounds()]
    found = walk(q, poles, [*side.line(), origin], subdivision, bits)
    return found._replace(flux=side.sign * found.flux)


class Pieces(NamedTuple):
    subdivision: Sequence[int]

    method, scope = "pieces", ()  # type: ignore[misc]


class Cofactor(NamedTuple):
    cofactor: Real

    method, scope = "cofactor", ()  # type: ignore[misc]


class SideWitness(NamedTuple):
    model: Sequence[Piece]
    bound: Pieces | Cofactor | Chebyshev | Cells


def require_misfit(
    witness: SideWitness,
    q: fmpq_mpoly,
    poles: Sequence[Pole],
    side: Side,
    region: Region,
    room: fmpq,
    bits: int,
) -> Walk:
    """|Q + the poles' part| <= room on the side."""
    bound, reason = witness.bound, "this method is not the one for such a side"
    if isinstance(region, EllipsoidRegion):
        with Condition("comparison 8.2"):
            if not isinstance(bound, Cofactor):
                raise Rejected(reason)
            found = Walk(size(q - multiplied(region.scaled(), bound.cofactor)), _ZERO, _ZERO)
            require(found.misfit <= room, lambda: short_of("misfit", room, found.misfit))
        return found
    if len(side.coordinates) == 2:
        with Condition("comparison 8.1"):
            if not isinstance(bound, Pieces):
                raise Rejected(reason)
            found = on_pieces(q, poles, side, region, bound.subdivision, bits)
            require(found.misfit <= room, lambda: short_of("misfit", room, found.misfit))
        return found
    with Condition("comparison 8.3"):
        if not isinstance(bound, Chebyshev | Cells):
            raise Rejected(reason)
        bound.verify(q, region, -room, room)
    return Walk(room, _ZERO, _ZERO)
