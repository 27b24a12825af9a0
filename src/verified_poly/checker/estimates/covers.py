"""Witnesses for the integral and the range of an expression, cell by cell: `cover` 1 to 3."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Annotated, NamedTuple

from flint import fmpq

from ..arithmetic.balls import Box
from ..arithmetic.reals import cube, multiplied
from ..arithmetic.tensors import Dense, afford_cells, bernstein, dense, size
from ..core.conditions import Condition, require
from ..core.limits import spend
from ..domains.box import cube_mean
from ..domains.charts import Chart
from ..domains.region import Region
from ..expressions.analytic import Expression
from ..expressions.piecewise import new_steps
from .bernstein import cells
from .cells import CellRun
from .integrals import integral_ends
from .models import Piece, run_on

_WORK_OF_A_CELL = 2000


class Cut(NamedTuple):
    side: int
    share: fmpq

    method, scope = "cut", ()  # type: ignore[misc]

    def parts(self, box: Box) -> tuple[Box, Box]:
        require(1 <= self.side <= len(box), "a cut is of a side that the box lacks")
        require(0 < self.share < 1, "a cut's share is not between 0 and 1")
        low, high = box[self.side - 1]
        spend(len(box), low.height_bits() + high.height_bits() + self.share.height_bits(), 100)
        middle = low + self.share * (high - low)
        before, after = box[: self.side - 1], box[self.side :]
        return [*before, (low, middle), *after], [*before, (middle, high), *after]


class Cell(NamedTuple):
    model: Sequence[Piece | None]
    subdivision: Sequence[int]

    method, scope = "cell", ()  # type: ignore[misc]


class Extremes(NamedTuple):
    least: fmpq
    most: fmpq
    reached: fmpq  # the function is at least this somewhere


def share_of_integral(pair: Piece, weight: Piece, box: Box) -> tuple[fmpq, fmpq]:
    """S and D with |the integral of f w over the cell - S| <= D.

    For f w - p g = (f - p) w + p (w - g), where the true weight w is at least 0.
    """
    (p, alpha), (g, beta) = pair, weight
    volume = prod((high - low for low, high in box), start=fmpq(1))
    error = alpha * (cube_mean(g) + beta) + (beta * size(p) if beta else 0)
    return volume * cube_mean(multiplied(p, g)), volume * error


def at_corners(coefficients: Dense) -> list[fmpq]:
    """The Bernstein coefficients that are values, in lexicographic order of the corners."""
    values, shape, den = coefficients
    strides = [prod(shape[k + 1 :]) for k in range(len(shape))]
    offsets = [sorted({0, (n - 1) * stride}) for n, stride in zip(shape, strides, strict=True)]
    return [fmpq(values[sum(corner)], den) for corner in product(*offsets)]


class Cover(NamedTuple):
    triangles: Sequence[Sequence[int]]
    entries: Sequence[Cut | Cell]

    method, scope = "cover", ()  # type: ignore[misc]

    def cells(
        self, region: Region, variables: tuple[str, ...]
    ) -> Iterator[tuple[Cell, Chart, Box]]:
        """Their images make up the region, and overlap only in their boundaries."""
        with Condition("cover 1"):
            charts = region.charts(variables, self.triangles)
        unit: Box = [(fmpq(0), fmpq(1))] * len(variables)
        pending = [(chart, unit) for chart in charts[::-1]]
        found = []
        with Condition("cover 2"):
            for entry in self.entries:
                require(pending, "the entries go on after the region is covered")
                chart, box = pending.pop()
                if isinstance(entry, Cut):
                    pending += [(chart, part) for part in entry.parts(box)[::-1]]
                else:
                    found.append((entry, chart, box))
            require(not pending, "the entries leave a gap in the region")
        spend(1, 0, _WORK_OF_A_CELL * len(found))
        return iter(found)

    def integral(
        self, expression: Expression, region: Region, variables: tuple[str, ...]
    ) -> tuple[fmpq, fmpq]:
        """least <= the integral <= most."""
        total = error = fmpq(0)
        for number, (cell, chart, box) in enumerate(self.cells(region, variables), 1):
            with Condition("cover 3", f"in cell {number}"):
                require(list(cell.subdivision) == [0], "an integral's cell has no parts")
                run = CellRun(cell.model, chart, box)
                pair, weight = run.pair(expression), run.weight()
                run.finish()
            share, doubt = share_of_integral(pair, weight, box)
            spend(1, total.height_bits() + error.height_bits(), 10, share.height_bits())
            total += share
            error += doubt
        factors = region.chart_factor()
        return min((total - error) * f for f in factors), max((total + error) * f for f in factors)

    def extremes(
        self, expression: Expression, region: Region, variables: tuple[str, ...]
    ) -> Extremes:
        """least <= the expression <= most, all over the region."""
        found = []
        for number, (cell, chart, box) in enumerate(self.cells(region, variables), 1):
            with Condition("cover 3", f"in cell {number}"):
                parts = list(cells(cube(len(variables)), cell.subdivision))
                run = CellRun(cell.model, chart, box)
                p, alpha = run.pair(expression)
                run.finish()
            afford_cells(powers := dense(p), parts)
            for on_part in (bernstein(powers, part) for part in parts):
                least, most = on_part.span()
                found.append(
                    Extremes(least - alpha, most + alpha, max(at_corners(on_part)) - alpha)
                )
        lows, highs, values = zip(*found, strict=True)
        return Extremes(min(lows), max(highs), max(values))


class Whole(NamedTuple):
    """One model, on the bounding box."""

    model: Sequence[Piece]

    method, scope = "whole", ()  # type: ignore[misc]

    def integral(
        self, expression: Expression, region: Region, variables: tuple[str, ...]
    ) -> tuple[fmpq, fmpq]:
        with Condition("cover 3"):
            require(not new_steps(expression), "one model takes only the steps of version 2")
        return integral_ends(run_on(region, variables, self.model, expression), region)


OnlyCover = Annotated[Cover, lambda reader, data: reader.either((Cover,), data)]
