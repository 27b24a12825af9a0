"""Searching for bounds, by halving the cells where Bernstein coefficients overshoot."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from itertools import count
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz

from ...algebra.arbs import shortened
from ...checker.arithmetic.balls import Box
from ...checker.arithmetic.constants import bits_below
from ...checker.arithmetic.reals import Point, at_origin, cube, exponents, roots
from ...checker.arithmetic.tensors import Dense, afford_cells, bernstein, dense
from ...checker.estimates.bernstein import dense_ball, on_cell_balls
from ...errors import LimitExceeded
from ...parallel import progress
from ..exact.subdivision import Cell

_ZERO = fmpq(0)
Reached = tuple[fmpq, Point]


class Goal(NamedTuple):
    """Each end is to be within tol + share * |that extreme| of it. End 0 is the lower."""

    tol: fmpq
    max_cells: int
    modulus: bool = False  # only the end that is farther from zero matters
    share: fmpq = _ZERO
    ends: Sequence[int] = (0, 1)


class Look(NamedTuple):
    """One end on one cell. An upper end is negated, so that both are minima."""

    bound: fmpq
    reached: Reached | None
    axis: int  # to halve next
    multiplier: fmpq = _ZERO


class Patch:
    """A ball on a box. `place` maps the box to where points are reported."""

    def __init__(
        self, mid: fmpq_mpoly, rad: fmpq_mpoly, box: Box, place: Callable[[Point], Point] = tuple
    ) -> None:
        self.root, self.place = Cell(box), place
        self.parts = dense_ball(mid, rad, [box])

    def look(self, box: Box) -> list[Look] | None:
        """None for a cell that misses the region."""
        afford_cells(self.parts[0], [box])
        lows, highs = on_cell_balls(*self.parts, box)
        return [
            self._end(lows, box),
            self._end(highs._replace(values=[-c for c in highs.values]), box),
        ]

    def _end(self, coefficients: Dense, box: Box) -> Look:
        """Along a side on which the least coefficient is at an end, halving gains nothing."""
        values, shape, den = coefficients
        least = min(values)
        at, corners, bends = values.index(least), [0], [(fmpz(-1), 0)]
        strides = [prod(shape[k + 1 :]) for k in range(len(shape))]
        for axis, (length, stride) in enumerate(zip(shape, strides, strict=True)):
            corners += [k + (length - 1) * stride for k in corners] * (length > 1)
            if 0 < (index := at // stride % length) < length - 1:
                line = values[at - index * stride :: stride][:length]
                bend = max(
                    abs(a - 2 * b + c) for a, b, c in zip(line, line[1:], line[2:], strict=False)
                )
                bends.append((bend * (length - 1), -axis))
        best = min(corners, key=values.__getitem__)
        corner = [side[best // s % n > 0] for side, s, n in zip(box, strides, shape, strict=True)]
        return Look(fmpq(least, den), (fmpq(values[best], den), self.place(corner)), -max(bends)[1])


class Constrained(Patch):
    """A polynomial on the part of the cube where a quadric, centred at 0, is <= 0."""

    def __init__(self, p: fmpq_mpoly, e: fmpq_mpoly) -> None:
        self.root, self.p, self.e = Cell(cube(p.context().nvars())), p, e
        self.dense_p, self.quadric = (dense(q, exponents(p, e)) for q in (p, e))

    def look(self, box: Box) -> list[Look] | None:
        afford_cells(self.dense_p, [box] * 4)
        signs = bernstein(self.quadric, box)
        if min(signs.values) > 0:
            return None
        values, widths = bernstein(self.dense_p, box), [high - low for low, high in box]
        bits = 24 + 2 * bits_below(max(widths))
        points = [[(low + high) / 2 for low, high in box]]
        if max(signs.values) > 0 and (form := self.e(*points[0]) - at_origin(self.e)):
            shrink = roots(-at_origin(self.e) / form, bits)[0]
            points.append([x * shortened(shrink, bits, upward=False) for x in points[0]])
        found = [(self.p(*at), tuple(at)) for at in points if self.e(*at) <= 0]
        looks = []
        for sign in (1, -1):
            signed = values._replace(values=[sign * c for c in values.values])
            a = shortened(_best_multiplier(signed, signs), bits)
            reached = min(((sign * value, at) for value, at in found), default=None)
            looks.append(Look(signed.plus(a, signs).least(), reached, widths.index(max(widths)), a))
        return looks


def _best_multiplier(p: Dense, e: Dense) -> fmpq:
    """The a >= 0 that makes the least p_j + a e_j largest: a peak of a concave broken line."""
    lines = list(zip(p.values, e.values, strict=True))
    rising, falling = min(lines), min(lines, key=lambda line: line[::-1])
    while rising[1] > 0:
        above, below = falling[0] - rising[0], rising[1] - falling[1]
        lowest = min(lines, key=lambda line: line[0] * below + line[1] * above)
        if lowest[0] * below + lowest[1] * above == rising[0] * below + rising[1] * above:
            return fmpq(above * e.den, below * p.den)
        rising, falling = (lowest, falling) if lowest[1] > 0 else (rising, lowest)
    return _ZERO


class Found(NamedTuple):
    lower: fmpq
    upper: fmpq
    reached: list[Reached]  # for each end, the best value, with the upper negated
    looks: dict[Cell, list[Look] | None]

    def gap(self) -> fmpq:
        return max(self.reached[0][0] - self.lower, self.upper + self.reached[1][0])


def search(patches: Sequence[Patch], goal: Goal) -> Found:
    """Grows each patch's tree. Coefficients are not kept: waiting cells would fill the memory."""
    order, looks = count(), dict[Cell, list[Look] | None]()
    heaps: list[list[tuple[fmpq, int, Cell, Patch, int]]] = [[], []]
    best: dict[int, Reached] = {}

    def note(patch: Patch, cell: Cell, found: list[Look] | None) -> None:
        looks[cell] = found
        for end, (bound, reached, axis, _) in enumerate(found or ()):
            heappush(heaps[end], (bound, next(order), cell, patch, axis))
            if reached:
                best[end] = min(best.get(end, reached), reached)

    def worst(end: int) -> tuple[fmpq, int, Cell, Patch, int]:
        while heaps[end][0][2].halves:
            heappop(heaps[end])
        return heaps[end][0]

    def excess(end: int) -> fmpq:
        reached = min(best.values())[0] if goal.modulus else best[end][0]
        return reached - worst(end)[0] - goal.share * abs(reached)

    for patch in patches:
        note(patch, patch.root, patch.look(patch.root.box))
    with progress(None, "cell") as advance:
        for _ in range(goal.max_cells - len(patches)):
            gap, end = max((excess(end), end) for end in goal.ends)
            if gap <= goal.tol:
                break
            _, _, parent, patch, axis = worst(end)
            try:
                found = [(half, patch.look(half.box)) for half in parent.halve(axis)]
            except LimitExceeded:
                parent.axis, parent.halves = 0, []
                break
            for pair in found:
                note(patch, *pair)
            advance(1)
    return Found(worst(0)[0], -worst(1)[0], [best[0], best[1]], looks)
