"""The tree of cells that a search grows, each with its best model so far."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from flint import fmpq, fmpq_poly

from ...algebra.numbers import nearest_float
from ...checker.arithmetic.balls import Box
from ...checker.arithmetic.constants import bits_below
from ...checker.arithmetic.reals import Point, roots
from ...checker.arithmetic.tensors import size
from ...checker.core.conditions import Rejected
from ...checker.domains.charts import Chart
from ...checker.domains.region import Region
from ...checker.estimates.covers import Cell, Cover, Cut
from ...checker.estimates.models import Piece
from ...checker.expressions.analytic import Expression, has_radius
from ...checker.statements.formulas import formula
from ...domains.table import public
from ...errors import Error, InputError, Undecided
from ...language.variables import Variables
from ..ranges.interpolation import power_of_two_below
from .cutting import cut_for, root_between, variations
from .finding import CellFinder, Trouble, Undefined

MOST_TERMS = 400_000  # of all pieces, which keeps a certificate under about 30 MB
_MOST_FAILURES = 50  # in a row, along each axis, as a cell shrinks towards a point
_THINNEST = fmpq(
    1, 2**60
)  # share of a chart, for a cell on which the expression may not be defined
_MOST_DEPTH = 600
_TRIES = 3
_NEEDS = {"/": "a divisor is 0", "log": "the logarithm's argument is not positive"}


class Tile:
    """A cell, or else a cut and its parts. It has no `pair` until its expression is shown defined."""

    def __init__(self, chart: Chart, box: Box, parent: "Tile | None" = None) -> None:
        self.chart, self.box = chart, box
        self.depth: int = parent.depth + 1 if parent else 0
        self.failures: int = parent.failures + 1 if parent and parent.pair is None else 0
        # How often in a row a cut has left the error as it was.
        self.stalls: int = parent.stalls + 1 if parent else 0
        self.error_before: fmpq | None = parent.pair.error if parent and parent.pair else None
        self.caution: fmpq = parent.caution if parent else fmpq(1)  # a step's aim, over the cell's
        self.model: Sequence[Piece | None] = []
        self.pair: Piece | None = None
        self.weight: Piece | None = None
        self.trouble: Trouble | None = None
        self.obstacle: Error | None = None  # what to say if it never gets a pair
        self.cut: Cut | None = None
        self.parts: list[Tile] = []
        self.subdivision: Sequence[int] = [0]

    @property
    def terms(self) -> int:
        return sum(len(piece.polynomial) + 1 for piece in self.model if piece)

    def point(self, s: Point) -> Point:
        """A point of the region, at or very near the image of a point of the cube."""
        t = [(a + b + (b - a) * x) / 2 for x, (a, b) in zip(s, self.box, strict=True)]
        images, radial = [x(*t) for x in self.chart.coordinates], self.chart.radial
        if radial is None:
            return tuple(images)
        stretch = t[0] * roots(1 / radial.q(*t), 128).below
        return tuple(c + stretch * v for c, v in zip(radial.centre, images, strict=True))

    def nodes(self) -> Iterator["Tile"]:
        pending = [self]
        while pending:
            yield (tile := pending.pop())
            pending += reversed(tile.parts)


class Tiling:
    def __init__(
        self, expression: Expression, variables: Variables, region: Region, has_weights: bool
    ) -> None:
        self.expression, self.variables, self.has_weights = expression, variables, has_weights
        self.triangles = public(region).triangles()
        unit = [(fmpq(0), fmpq(1))] * len(variables)
        self.roots = [Tile(chart, unit) for chart in region.charts(variables, self.triangles)]
        self.count, self.terms = len(self.roots), 0
        self.is_wide = has_radius(expression)

    def cover(self) -> Cover:
        tiles = (tile for root in self.roots for tile in root.nodes())
        return Cover(
            self.triangles, [tile.cut or Cell(tile.model, tile.subdivision) for tile in tiles]
        )

    def fit(self, tile: Tile, aim: fmpq) -> None:
        """Give it a model within the aim, or else the nearest that is found. It keeps a better old one."""
        for _ in range(_TRIES):
            finder = CellFinder(tile.chart, tile.box, power_of_two_below(aim * tile.caution))
            try:
                pair = finder.pair(self.expression)
                weight = finder.weight() if self.has_weights else None
            except (Undefined, Rejected, Undecided) as failure:
                return self._note_failure(tile, finder, failure)
            error = _error(pair, weight)
            before = tile.pair and _error(tile.pair, tile.weight)
            has_stalled = before is not None and error * 2 > before
            if tile.error_before is None or pair.error * 9 < tile.error_before * 8:
                tile.stalls = 0
            if before is None or error < before:
                self.terms -= tile.terms
                tile.model, tile.pair, tile.weight = finder.model, pair, weight
                self.terms += tile.terms
            # An operand that is mostly error needs better pieces, and no cut.
            sharp = (
                t
                for t in finder.troubles
                if 16 * t.operand.error <= max(variations(t.operand.polynomial))
            )
            tile.trouble = max(sharp, key=lambda trouble: trouble.error or 0, default=None)
            if tile.trouble or error <= aim or has_stalled or not finder.model:
                return None
            if self.is_wide and error > aim * 2**20:  # that may well be the balls' own width
                aim = error / 64
                continue
            tile.caution *= power_of_two_below((aim / error) ** (2 if finder.troubles else 1))
        return None

    def _note_failure(self, tile: Tile, finder: CellFinder, failure: Exception) -> None:
        what = f"{formula(finder.node or self.expression):.200}"
        centre = tile.point([fmpq(0)] * len(self.variables))
        if isinstance(failure, Undefined):
            need = _NEEDS.get(failure.step, "the argument is negative")
            if (at := _sure_place(failure)) is not None and tile.pair is None:
                raise InputError(
                    f"{what} is not defined at {self._place(tile.point(at))}: {need} there. "
                    "Keep the region away from that place"
                )
            # An operand's own error may be all that hides its sign.
            tile.caution /= 16 if failure.operand.error and not finder.troubles else 1
            troubles = [*finder.troubles, Trouble("zero", failure.operand)]
            reason = f"could not be shown to be defined near {self._place(centre)}: {need} there, or nearly"
        else:
            troubles = finder.troubles or [Trouble("wide", finder.operand or finder.constant(0))]
            reason = f"could not be followed near {self._place(centre)}"
        tile.trouble = next(
            (t for t in troubles[::-1] if not t.operand.polynomial.is_constant()), troubles[-1]
        )
        tile.obstacle = Undecided(f"{what} {reason}")

    def _place(self, at: Point) -> str:
        pairs = zip(self.variables, at, strict=True)
        return ", ".join(
            f"{x} = {nearest_float(c) if abs(c) > fmpq(1, 10**15) else 0:.6g}" for x, c in pairs
        )

    def may_split(self, tile: Tile, most_cells: int) -> bool:
        """Raises if a cell without a pair may not be."""
        is_small = tile.depth > _MOST_DEPTH or max(
            tile.failures, tile.stalls
        ) > _MOST_FAILURES * len(tile.box)
        is_small |= tile.pair is None and min(high - low for low, high in tile.box) < _THINNEST
        is_spent = self.count >= most_cells + len(self.roots) - 1 or self.terms > MOST_TERMS
        if tile.pair is None and tile.obstacle and (is_small or is_spent):
            raise tile.obstacle
        return not (is_small or is_spent)

    def parts_of(self, tile: Tile, width: fmpq) -> tuple[Cut, list[Tile]]:
        """`width` is the share of the cell that a kink may be left in."""
        cut = tile.trouble and cut_for(tile.trouble, width)
        if cut is None:
            moves = variations(tile.pair.polynomial) if tile.pair else []
            lengths = moves if any(moves) else [high - low for low, high in tile.box]
            cut = Cut(lengths.index(max(lengths)) + 1, fmpq(1, 2))
        return cut, [Tile(tile.chart, box, tile) for box in cut.parts(tile.box)]

    def split(self, tile: Tile, cut: Cut, parts: list[Tile]) -> None:
        self.count += 1
        self.terms -= tile.terms
        tile.cut, tile.parts, tile.model = cut, parts, []


def _error(pair: Piece, weight: Piece | None) -> fmpq:
    """With that of the weight, as if it were the function's."""
    if weight is None or not weight.error:
        return pair.error
    return pair.error + weight.error * size(pair.polynomial) / (
        size(weight.polynomial) + weight.error
    )


def _sure_place(failure: Undefined) -> Point | None:
    """A point of the cube at which the step is surely not defined."""
    p, alpha = failure.operand
    dim = p.context().nvars()
    corners = islice(product((fmpq(-1), fmpq(1)), repeat=dim), 64)
    values = sorted((p(*at), at) for at in [(fmpq(0),) * dim, *corners])
    (least, low), (most, high) = values[0], values[-1]
    if failure.step not in ("/", "log"):
        return low if least < -alpha else None
    if zeros := [at for value, at in values if not (value or alpha)]:
        return zeros[0]
    if least >= -alpha or (failure.step == "/" and most <= alpha):
        return None
    if most <= alpha:
        return low
    t, line = p.context().gen(0), fmpq_poly()
    for key, c in p.compose(*(a + (b - a) * t for a, b in zip(low, high, strict=True))).terms():
        line[int(key[0])] = c
    share = root_between(line, fmpq(0), fmpq(1), 60)
    is_sharp = bits_below(alpha / (most - least)) > 20 or not alpha
    return [a + (b - a) * share for a, b in zip(low, high, strict=True)] if is_sharp else None
