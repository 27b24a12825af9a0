"""An integral, by cutting the cell that holds the most doubt."""

from heapq import heappop, heappush
from itertools import count
from math import prod

from flint import fmpq

from ...checker.arithmetic.reals import roots
from ...checker.domains.region import Region
from ...checker.estimates.covers import Cover, share_of_integral
from ...checker.expressions.analytic import Expression
from ...errors import LimitExceeded
from ...language.variables import Variables
from ...parallel import progress
from .tiles import Tile, Tiling

MOST_CELLS = 2500
_SMALL_CELLS = (
    200  # so many may each take an equal share of half the tolerance, however small they are
)


class _Sum:
    def __init__(
        self, expression: Expression, variables: Variables, region: Region, tol: fmpq
    ) -> None:
        self.tiling = Tiling(expression, variables, region, has_weights=True)
        self.factor = region.chart_factor()
        self.allowed = tol / self.factor.above * 7 / 16  # the doubt counts on both sides
        self.measure = (region.measure_ends()[1] or fmpq(1)) / self.factor.above
        self.total = self.doubt = fmpq(0)
        self.heap: list[tuple[fmpq, int, Tile, fmpq]] = []  # by doubt
        self.undefined: list[Tile] = []
        self.settled: set[Tile] = set()  # whose doubt is the width of the balls
        self.order = count()

    def fit(self, tile: Tile) -> None:
        volume = prod((high - low for low, high in tile.box), start=fmpq(1))
        weight = volume * tile.chart.weight(*(high for _, high in tile.box)) or fmpq(1)
        aim = self.allowed / 4 * (1 / self.measure + 1 / (weight * _SMALL_CELLS))
        self.tiling.fit(tile, aim)

    def add(self, tile: Tile) -> None:
        if tile.pair is None or tile.weight is None:
            self.undefined.append(tile)
            return
        share, doubt = share_of_integral(tile.pair, tile.weight, tile.box)
        self.total += share
        self.doubt += doubt
        heappush(self.heap, (-doubt, next(self.order), tile, share))

    def refine(self, tile: Tile, doubt: fmpq) -> None:
        # A kink's doubt falls with the square of its cell's width.
        width = roots(self.allowed / (_SMALL_CELLS * doubt), 8).above if doubt else fmpq(1)
        cut, parts = self.tiling.parts_of(tile, width)
        for part in parts:
            self.fit(part)
        self.tiling.split(tile, cut, parts)
        for part in parts:
            self.add(part)

    def define_everywhere(self) -> None:
        while self.undefined:
            tile = self.undefined.pop()
            self.tiling.may_split(tile, 2 * MOST_CELLS)
            self.refine(tile, fmpq(0))

    def refine_worst(self) -> bool:
        """False if it is of no use to go on."""
        negated, _, tile, share = heappop(self.heap)
        is_futile = tile.trouble is None and tile in self.settled
        if is_futile or not self.tiling.may_split(tile, MOST_CELLS):
            return is_futile and bool(self.heap) and -self.heap[0][0] * 256 > self.doubt
        total, doubt, cells = self.total, self.doubt, self.tiling.count
        model = tile.model
        try:
            self.total, self.doubt = total - share, doubt + negated
            self.refine(tile, -negated)
            self.define_everywhere()
            if self.tiling.is_wide and (doubt - self.doubt) * 16 < -negated:
                self.settled.update(tile.parts)
        except LimitExceeded:
            self.total, self.doubt, self.tiling.count = total, doubt, cells
            tile.cut, tile.parts, tile.model = None, [], model
            return False
        return True


def covered_integral(
    expression: Expression, variables: Variables, region: Region, tol: fmpq
) -> tuple[Cover, fmpq, fmpq]:
    """A cover, and the ends that it gives: at most tol apart, unless the budget runs out."""
    found = _Sum(expression, variables, region, tol)
    with progress(None, "cell") as advance:
        for root in found.tiling.roots:
            found.fit(root)
            found.add(root)
            found.define_everywhere()
            advance(1)
        while found.doubt > found.allowed and found.refine_worst():
            advance(1)
    ends = [(found.total + sign * found.doubt) * f for sign in (-1, 1) for f in found.factor]
    return found.tiling.cover(), min(ends), max(ends)
