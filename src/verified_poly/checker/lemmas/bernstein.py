"""Subdivisions of a box, and Bernstein coefficients on each of their cells."""

from collections.abc import Iterator, Sequence

from ..core.balls import Ball, Box
from ..core.conditions import require
from ..core.costs import afford_halving, afford_transforms, bits
from ..core.polynomials import Quotient, times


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
        for half in ((low + high) / 2, high), (low, (low + high) / 2):
            pending.append([*cell[: axis - 1], half, *cell[axis:]])
    require(not pending, "the subdivision leaves a gap in the box")


def degrees(polynomials: Sequence[Quotient], first: int, count: int) -> list[int]:
    columns = zip(*(p.num.degrees()[first : first + count] for p in polynomials), strict=True)
    return [int(max(0, *column)) for column in columns]


def transform(p: Quotient, first: int, degree: Sequence[int], cell: Box) -> Quotient:
    """Put x = (low + high t) / (1 + t) in generators from `first` on, and multiply by (1 + t)^n.

    The coefficient of t^j is then the j-th Bernstein coefficient times a positive weight, and
    the weights are the transform of 1. On the cell, p is a convex combination of those.
    """
    ring, num = p.ring, p.num
    for t, n, (low, high) in zip(ring.gens[first:], degree, cell, strict=False):
        above = low.p * high.q + high.p * low.q * t
        below = low.q * high.q * (1 + t)
        result, power = ring.zero, ring.one
        for _ in range(n + 1):
            num, coefficient = divmod(num, t)
            result = times(result, below) + times(coefficient, power)
            power *= above
        num = result
    return Quotient(ring, num, p.den)


def on_cells(p: Ball, boxes: Sequence[Box]) -> Iterator[tuple[Ball, Quotient]]:
    """For each cell, balls around the weighted Bernstein coefficients of p, and the weights."""
    degree, one = degrees(p, 0, p.mid.ring.dim), p.mid.ring.constant(1)
    afford_transforms(1, bits(p.mid.num) + bits(p.rad.num), degree, boxes[0], len(boxes))
    for cell in boxes:
        mid, weights = transform(p.mid, 0, degree, cell), transform(one, 0, degree, cell)
        if not p.rad:
            yield Ball(mid, p.rad), weights
            continue
        # The radius at x is rad(|x|), and |x| lies below the chord between the ends of a side.
        rad = transform(p.rad, 0, degree, [(abs(low), abs(high)) for low, high in cell])
        yield Ball(mid, rad), weights
