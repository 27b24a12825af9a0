"""The ends of a range, by branch and bound. A cell gets only the accuracy that its place needs."""

from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from flint import fmpq

from ...checker.arithmetic.reals import Point, cube
from ...checker.domains.region import Region
from ...checker.estimates.covers import Cover
from ...checker.expressions.analytic import Expression
from ...errors import LimitExceeded
from ...language.variables import Variables
from ...parallel import progress
from ..exact.subdivision import Cell
from ..ranges.bounds import Goal, Look, Patch
from .tiles import Tile, Tiling

_FIRST_ACCURACY = 64  # of the function's size
_GAIN = 32  # by which a cell's accuracy exceeds what its bound still lacks


class Covered(NamedTuple):
    cover: Cover
    lower: fmpq
    upper: fmpq
    points: list[Point]  # where the function comes near each end


class _Part(NamedTuple):
    """One end on a part of a cell. An upper end is negated, so that both are minima."""

    bound: fmpq
    order: int
    tile: Tile
    patch: Patch
    cell: Cell
    look: Look


class _Search:
    def __init__(
        self, expression: Expression, variables: Variables, region: Region, goal: Goal
    ) -> None:
        self.tiling, self.goal = Tiling(expression, variables, region, has_weights=False), goal
        self.heaps: list[list[_Part]] = [[], []]
        self.best: dict[int, tuple[fmpq, Tile, Point]] = {}
        self.patches: dict[Tile, Patch] = {}
        self.order, self.halvings = count(), 0

    def fitted(self, tile: Tile, aim: fmpq) -> list[Tile]:
        """The tile, or as many parts of it as it takes to show the expression defined."""
        found, pending = [], [tile]
        while pending:
            self.tiling.fit(tile := pending.pop(), aim)
            if tile.pair is not None:
                found.append(tile)
                continue
            self.tiling.may_split(tile, self.goal.max_cells + 1000)
            self.tiling.split(tile, *self.tiling.parts_of(tile, fmpq(1)))
            pending += tile.parts
        return found

    def looks(self, tile: Tile) -> tuple[Patch, list[Look]]:
        assert tile.pair
        p = tile.pair.polynomial
        patch = Patch(p, 0 * p, cube(len(tile.box)))
        return patch, patch.look(patch.root.box) or []

    def start(self, tile: Tile, patch: Patch, looks: list[Look]) -> None:
        self.patches[tile] = patch
        self.note(tile, patch.root, looks)

    def note(self, tile: Tile, cell: Cell, looks: list[Look]) -> None:
        assert tile.pair
        alpha = tile.pair.error
        for end, look in enumerate(looks):
            assert look.reached
            value, at = look.reached
            heappush(
                self.heaps[end],
                _Part(look.bound - alpha, next(self.order), tile, self.patches[tile], cell, look),
            )
            if end not in self.best or value + alpha < self.best[end][0]:
                self.best[end] = value + alpha, tile, at

    def worst(self, end: int) -> _Part:
        heap = self.heaps[end]
        while heap[0].cell.halves or self.patches.get(heap[0].tile) is not heap[0].patch:
            heappop(heap)
        return heap[0]

    def improve(self, part: _Part, excess: fmpq) -> bool:
        """Halve the part if its coefficients overshoot, else better the model. False if nothing may."""
        _, _, tile, patch, cell, look = part
        assert tile.pair and look.reached
        alpha = tile.pair.error
        if not self.tiling.may_split(tile, self.goal.max_cells - self.halvings):
            return False
        if look.reached[0] - look.bound > alpha:
            halves = Cell(cell.box).halve(look.axis)
            looks = [patch.look(half.box) or [] for half in halves]
            for half, found in zip(cell.halve(look.axis), looks, strict=True):
                self.note(tile, half, found)
            self.halvings += 1
            return True
        # Far above the tolerance, a few more digits cost less than coming back for them.
        aim = max(
            self.goal.tol / 8, min(excess, alpha) / (_GAIN**3 if len(tile.box) < 3 else _GAIN)
        )
        return self.refit(tile, aim) if tile.trouble is None else self.cut(tile, aim)

    def refit(self, tile: Tile, aim: fmpq) -> bool:
        before = tile.model, tile.pair
        try:
            self.tiling.fit(tile, aim)
            assert tile.pair and before[1]
            has_gained = tile.pair.error * 2 < before[1].error
            self.start(tile, *self.looks(tile))
        except LimitExceeded:
            tile.model, tile.pair = before
            raise
        if has_gained or tile.trouble:
            return True
        return not self.tiling.is_wide and self.cut(tile, aim)

    def cut(self, tile: Tile, aim: fmpq) -> bool:
        assert tile.pair
        cut, parts = self.tiling.parts_of(
            tile, min(self.goal.tol / (16 * tile.pair.error), fmpq(1)) or fmpq(1)
        )
        leaves = [(leaf, self.looks(leaf)) for part in parts for leaf in self.fitted(part, aim)]
        self.tiling.split(tile, cut, parts)
        del self.patches[tile]
        for leaf, looks in leaves:
            self.start(leaf, *looks)
        return True


def covered_range(
    expression: Expression, variables: Variables, region: Region, goal: Goal, size: fmpq
) -> Covered:
    """`size` is an estimate of the function's."""
    search = _Search(expression, variables, region, goal)
    with progress(None, "cell") as advance:
        for root in search.tiling.roots:
            for tile in search.fitted(root, max(goal.tol / 8, (size or fmpq(1)) / _FIRST_ACCURACY)):
                search.start(tile, *search.looks(tile))
        ends = list(goal.ends)
        while ends:
            excess, end = max((search.best[end][0] - search.worst(end).bound, end) for end in ends)
            try:
                if excess <= goal.tol or not search.improve(search.worst(end), excess):
                    ends.remove(end)
            except LimitExceeded:
                break
            advance(1)
    for tile, patch in search.patches.items():
        tile.subdivision = patch.root.subdivision()
    points = [tile.point(at) for _, tile, at in (search.best[0], search.best[1])]
    return Covered(search.tiling.cover(), search.worst(0).bound, -search.worst(1).bound, points)
