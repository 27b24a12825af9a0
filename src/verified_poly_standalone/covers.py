"""Covers and wholes, and the integral and the range that they show (cells.md)."""

from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from .cell_models import CellModel, CellRun
from .cells import verify_subdivision
from .charts import Chart, charts_of
from .cube_cells import on_cells
from .domains.box import Box
from .domains.region import PLACES, Region
from .domains.simplex import Simplex
from .expressions import Expression, is_analytic
from .irrationals import roots
from .limits import bits, spend
from .models import Model, read_model, read_piece, run
from .reading import Interval, Intervals, JsonObject, by_method, listed, natural, naturals, number
from .rejection import require
from .vectors import ONE, ZERO, total

COVER = {"cover": "triangles entries"}


class Cut(NamedTuple):
    side: int
    share: Fraction


class Cell(NamedTuple):
    model: CellModel
    subdivision: list[int]


class Range(NamedTuple):
    """least <= the function <= most on the region, and it is at least `reached` at some point."""

    least: Fraction
    most: Fraction
    reached: Fraction


def spanned(middle: Fraction, radius: Fraction, factor: Interval) -> Interval:
    """The least and the greatest product of middle +- radius with an end of the factor."""
    spend(20, bits([middle, radius, *factor]))
    values = [value * F for value in (middle - radius, middle + radius) for F in factor]
    return Interval(min(values), max(values))


class Whole(NamedTuple):
    model: Model

    def integral(self, expression: Expression, region: Region) -> Interval:
        """The expression's mean is within alpha of p's."""
        require(is_analytic(expression), "cover 3: a whole, for a step of version 3")
        p, alpha = run(expression, self.model, region.x_of_s)
        return spanned(region.mean(p), alpha, region.measure().bounds())


class Cover(NamedTuple):
    triangles: list[list[int]]
    entries: list[Cut | Cell]

    def cells(self, region: Region) -> list[tuple[Chart, Intervals, Cell]]:
        """2. The cells part the parameters of each chart."""
        d, cells = region.d, []
        unit = [Interval(ZERO, ONE)] * d
        stack = [(chart, unit) for chart in reversed(charts_of(region, self.triangles))]
        for entry in self.entries:
            require(stack, "cover 2: the entries go on after the last cell")
            chart, box = stack.pop()
            if isinstance(entry, Cell):
                cells.append((chart, box, entry))
                continue
            k, share = entry
            require(1 <= k <= d, "cover 2: a cut of a side that does not exist")
            require(0 < share < 1, "cover 2: a cut's share is not between 0 and 1")
            a, b = box[k - 1]
            spend(20 + 10 * d, bits([a, b, share]))
            middle = a + share * (b - a)
            for part in Interval(middle, b), Interval(a, middle):
                stack.append((chart, [*box[: k - 1], part, *box[k:]]))
        require(not stack, "cover 2: the entries leave a gap")
        return cells

    def integral(self, expression: Expression, region: Region) -> Interval:
        """For f within alpha of p, and a weight G >= 0 within beta of g,

        |f G - p g| <= |f - p| G + |p| |G - g| <= alpha (g + beta) + beta ||p||.
        """
        cube = Box([Interval(-ONE, ONE)] * region.d)
        middles, radii = [], []
        for chart, box, cell in self.cells(region):
            require(cell.subdivision == [0], "cover 3: a cell of an integral is subdivided")
            running = CellRun(chart, box, cell.model)
            p, alpha = running.run(expression)
            g, beta = running.on_chart.weight()
            running.finish()
            spend(20, sum(map(bits, box)) + bits([alpha, beta]))
            V = prod((b - a for a, b in box), start=ONE)
            middles.append(V * cube.mean(p * g))
            radii.append(V * (alpha * (cube.mean(g) + beta) + (beta and beta * p.norm())))
        a = region.measure().a if isinstance(region, Simplex) else ONE
        return spanned(total(middles), total(radii), roots(a, PLACES))

    def range(self, expression: Expression, region: Region) -> Range:
        """On a part, min p_j <= p <= max p_j, and at each corner p is that corner's p_j."""
        ranges = []
        for chart, box, cell in self.cells(region):
            verify_subdivision(cell.subdivision, region.d, "cover 3")
            running = CellRun(chart, box, cell.model)
            p, alpha = running.run(expression)
            running.finish()
            outermost = [{0, n} for n in p.degrees()]
            for (table,), scale in on_cells([p], cell.subdivision):
                spend(20, bits([scale, alpha]))
                least = Fraction(min(table.values()), scale)
                most = Fraction(max(table.values()), scale)
                corner = Fraction(max(table[j] for j in product(*outermost)), scale)
                ranges.append(Range(least - alpha, most + alpha, corner - alpha))
        lows, highs, values = zip(*ranges, strict=True)
        return Range(min(lows), max(highs), max(values))


def read_entry(value: object, d: int) -> Cut | Cell:
    method, data = by_method(value, {"cut": "side share", "cell": "model subdivision"})
    if method == "cut":
        return Cut(natural(data["side"]), number(data["share"]))
    model = [None if item is None else read_piece(item, d) for item in listed(data["model"])]
    return Cell(model, naturals(data["subdivision"]))


def cover_of(data: JsonObject, d: int) -> Cover:
    triangles = [naturals(item) for item in listed(data["triangles"])]
    return Cover(triangles, [read_entry(item, d) for item in listed(data["entries"])])


def read_cover(value: object, d: int) -> Cover:
    return cover_of(by_method(value, COVER)[1], d)


def read_cover_or_whole(value: object, d: int) -> Cover | Whole:
    method, data = by_method(value, COVER | {"whole": "model"})
    return cover_of(data, d) if method == "cover" else Whole(read_model(data["model"], d))
