"""Searching for bounds on a box, by halving where Bernstein coefficients overshoot."""

from heapq import heappop, heappush
from itertools import count, product

from flint import fmpq

from ..algebra.value import Value, constant, substitute
from ..checker.core.balls import Ball, Box
from ..checker.lemmas.bernstein import degrees, on_cells
from ..errors import LimitExceeded
from ..parallel import progress
from .subdivision import Cell

Point = tuple[fmpq, ...]
_ZERO = fmpq(0)


def value_at(p: Ball, at: Point) -> tuple[fmpq, fmpq]:
    images = dict(zip(p.mid.ring.variables, map(constant, at), strict=True))
    mid, rad = substitute(Value(p), images).ball
    return sum(mid.terms().values(), _ZERO), sum(rad.terms().values(), _ZERO)


class _Range:
    """On one cell, for each end: a proved bound, the best corner, and the side to halve next.

    The coefficients are not kept: thousands of waiting cells would fill the memory.
    """

    def __init__(self, p: Ball, cell: Cell, degree: list[int]) -> None:
        self.cell, box = cell, cell.box
        ((mid, rad), weights), *_ = on_cells(p, [box])
        mids, rads, scale = mid.terms(), rad.terms(), weights.terms()
        lows = highs = {key: mids.get(key, _ZERO) / w for key, w in scale.items()}
        if rads:
            radii = {key: rads.get(key, _ZERO) / w for key, w in scale.items()}
            highs = {key: c + radii[key] for key, c in lows.items()}
            lows = {key: c - radii[key] for key, c in lows.items()}
            self.axes = [_axis(end, box, degree) for end in (lows, highs)]
        else:
            self.axes = [_axis(lows, box, degree)] * 2
        sides = [{0: low, n: high} for n, (low, high) in zip(degree, box, strict=True)]
        corners = {
            (*key, 0, 0): tuple(side[k] for side, k in zip(sides, key, strict=True))
            for key in product(*sides)
        }
        # The upper end is kept negated, so that both ends are minima.
        self.ends = min(lows.values()), -max(highs.values())
        self.corners = [
            min((lows[key], at) for key, at in corners.items()),
            min((-highs[key], at) for key, at in corners.items()),
        ]


def _axis(values: dict[tuple[int, ...], fmpq], box: Box, degree: list[int]) -> int:
    """The side along which the coefficients bend most. Without bends, the corners are extreme."""

    def overshoot(axis: int) -> fmpq:
        def moved(key: tuple[int, ...], step: int) -> fmpq:
            return values[*key[:axis], key[axis] + step, *key[axis + 1 :]]

        n = degree[axis]
        bends = (
            abs(moved(k, -1) - 2 * c + moved(k, 1)) for k, c in values.items() if 0 < k[axis] < n
        )
        return n * max(bends, default=_ZERO)

    axes = [k for k, (low, high) in enumerate(box) if degree[k] and low < high]
    return max(axes, key=overshoot) if len(axes) > 1 else max(axes, default=0)


def search_bounds(
    p: Ball, box: Box, tol: fmpq, max_cells: int, modulus: bool
) -> tuple[Cell, list[fmpq], list[Point]]:
    degree, root, order = degrees(p, 0, len(box)), Cell(box), count()
    first = _Range(p, root, degree)
    best, heaps = first.corners, [[(end, next(order), first)] for end in first.ends]

    def worst(end: int) -> _Range:
        while heaps[end][0][2].cell.halves:
            heappop(heaps[end])
        return heaps[end][0][2]

    with progress(None, "cell") as advance:
        for _ in range(max_cells - 1):
            reached = [min(best)[0]] * 2 if modulus else [value for value, _ in best]
            gap, end = max((reached[end] - worst(end).ends[end], end) for end in (0, 1))
            if gap <= tol:
                break
            parent = worst(end)
            try:
                halves = [_Range(p, half, degree) for half in parent.cell.halve(parent.axes[end])]
            except LimitExceeded:
                parent.cell.axis, parent.cell.halves = 0, []
                break
            for half, end in product(halves, (0, 1)):
                best[end] = min(best[end], half.corners[end])
                heappush(heaps[end], (half.ends[end], next(order), half))
            advance(1)
    return root, [worst(end).ends[end] for end in (0, 1)], [at for _, at in best]
