"""Subdivisions of a box, and Bernstein coefficients on each of their cells."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.polynomials import Quotient, Ring, times
from ..arithmetic.reals import exponents
from ..arithmetic.tensors import Dense, afford_cells, bernstein, dense
from ..core.conditions import Condition, require
from ..core.costs import afford_halving
from ..statements.reasons import on_cell, outside


def cells(box: Box, subdivision: Sequence[int]) -> Iterator[Box]:
    """Walk a tree in preorder: 0 keeps a cell, k halves its k-th side, lower half first."""
    pending = [list(box)]
    for axis in subdivision:
        require(pending, "the subdivision goes on after the box is covered")
        require(axis <= len(box), "the subdivision halves a side that the box lacks")
        cell = pending.pop()
        if axis == 0:
            yield cell
            continue
        low, high = cell[axis - 1]
        afford_halving(len(pending), box, low + high)
        middle = (low + high) / 2
        before, after = cell[: axis - 1], cell[axis:]
        pending.append([*before, (middle, high), *after])
        pending.append([*before, (low, middle), *after])
    require(not pending, "the subdivision leaves a gap in the box")


def degrees(polynomials: Sequence[Quotient], first: int, count: int) -> list[int]:
    """The highest exponents of `count` generators, from `first` on."""
    columns = zip(*(p.num.degrees()[first : first + count] for p in polynomials), strict=True)
    return [int(max(0, *column)) for column in columns]


@lru_cache(maxsize=8)
def _images(ring: Ring, place: int, n: int, low: fmpq, high: fmpq) -> list[fmpz_mpoly]:
    """What `transform` makes of each power up to the n-th, of one generator."""
    t = ring.gens[place]
    common = low.q.lcm(high.q)
    above = (low * common).p + (high * common).p * t
    below = common * (1 + t)
    images = [below**n]
    for _ in range(n):
        images.append(times(images[-1] / below, above))
    return images


def transform(p: Quotient, first: int, degree: Sequence[int], cell: Box) -> Quotient:
    """Put x = (low + high t) / (1 + t) in generators from `first` on, and multiply by (1 + t)^n.

    The coefficient of t^j is then the j-th Bernstein coefficient times a positive weight, and
    the weights are the transform of 1. On the cell, p is a convex combination of those.
    """
    ring, num = p.ring, p.num
    for place, (n, (low, high)) in enumerate(zip(degree, cell, strict=True), first):
        result = ring.zero
        for image in _images(ring, place, n, low, high):
            num, coefficient = divmod(num, ring.gens[place])
            if coefficient:
                result += times(coefficient, image)
        num = result
    return Quotient(ring, num, p.den) if degree else p


def on_cell_balls(mid: Dense, rad: Dense | None, cell: Box) -> tuple[Dense, Dense]:
    """The lower and the upper ends of the Bernstein balls.

    On the cell, min(lower ends) <= p <= max(upper ends), for each p whose coefficients are within
    `rad` of `mid`'s. Both must have the same shape, and no coefficient of `rad` may be negative.
    """
    centres = bernstein(mid, cell)
    if rad is None:
        return centres, centres
    # The radius at x is rad(|x|), and |x| lies below the chord between the ends of a side.
    radii = bernstein(rad, [(abs(low), abs(high)) for low, high in cell])
    return centres.plus(fmpq(-1), radii), centres.plus(fmpq(1), radii)


def dense_ball(
    mid: fmpq_mpoly, rad: fmpq_mpoly, boxes: Sequence[Box], degree: Sequence[int] | None = None
) -> tuple[Dense, Dense | None]:
    """Both in one shape, if the work on these cells is allowed. A radius of 0 becomes None."""
    degree = degree or exponents(mid, rad)
    dense_mid = dense(mid, degree)
    dense_rad = dense(rad, degree) if rad else None
    afford_cells(dense_mid, boxes)
    if dense_rad is not None:
        afford_cells(dense_rad, boxes)
    return dense_mid, dense_rad


def require_between(
    mid: fmpq_mpoly, rad: fmpq_mpoly, boxes: Sequence[Box], lower: fmpq, upper: fmpq | None
) -> None:
    """lower <= p <= upper on each cell, for each p within `rad` of `mid`."""
    dense_mid, dense_rad = dense_ball(mid, rad, boxes)
    for cell in boxes:
        lows, highs = on_cell_balls(dense_mid, dense_rad, cell)
        with Condition("", on_cell(mid.context().names(), cell)):
            require_span(lows.least(), highs.greatest(), lower, upper)


def require_span(
    least: fmpq, most: fmpq, lower: fmpq, upper: fmpq | None, name: str = "Bernstein coefficients"
) -> None:
    """lower <= least and most <= upper. None stands for no upper bound."""
    require(
        lower <= least and (upper is None or most <= upper),
        lambda: outside(lower, upper, least, most, name),
    )
