"""Witnesses that the boundary misfit is small on each side: `comparison` 8."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.constants import bits_below
from ..arithmetic.reals import (
    Real,
    composed,
    cube,
    exponents,
    multiplied,
)
from ..arithmetic.tensors import size
from ..core.conditions import Condition, Rejected, require
from ..domains.region import Region
from ..domains.sides import Face, Segment, Shell, Side
from ..statements.reasons import short_of
from .bernstein import cells
from .models import Piece
from .poles import Pole, Walk, walk
from .ranges import Cells, Chebyshev

_ZERO = fmpq(0)


def working_bits(region: Region, poles: Sequence[Pole], misfit: fmpq) -> int:
    """Enough that rounding costs far less than 2^-20 of the misfit, in the integral too."""
    extent = sum(((high - low) ** 2 for low, high in region.bounds()), _ZERO)
    thinness = bits_below(region.measure().m / extent)
    return bits_below(misfit) + thinness + len(poles).bit_length() + 31


def on_pieces(
    q: fmpq_mpoly,
    poles: Sequence[Pole],
    side: Segment,
    subdivision: Sequence[int],
    bits: int,
) -> Walk:
    require(not any(exponents(q)[1:]), "the misfit depends on the second variable")
    boxes, (t, other) = list(cells(cube(1), subdivision)), q.context().gens()
    if not poles:
        sizes = (size(composed(q, [(a + b) / 2 + (b - a) / 2 * t, other])) for ((a, b),) in boxes)
        return Walk(max(sizes), _ZERO, _ZERO)
    origin = [low for low, _ in side.bounds]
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
    if isinstance(side, Shell):
        with Condition("comparison 8.2"):
            if not isinstance(bound, Cofactor):
                raise Rejected(reason)
            found = Walk(
                size(q - multiplied(region.scaled_quadric(), bound.cofactor)), _ZERO, _ZERO
            )
            require(found.misfit <= room, lambda: short_of("misfit", room, found.misfit))
        return found
    if isinstance(side, Segment):
        with Condition("comparison 8.1"):
            if not isinstance(bound, Pieces):
                raise Rejected(reason)
            found = on_pieces(q, poles, side, bound.subdivision, bits)
            require(found.misfit <= room, lambda: short_of("misfit", room, found.misfit))
        return found
    if isinstance(side, Face):
        with Condition("comparison 8.3"):
            if not isinstance(bound, Chebyshev | Cells):
                raise Rejected(reason)
            bound.verify(q, region, -room, room)
        return Walk(room, _ZERO, _ZERO)
    raise Rejected("no method is known for such a side")
