"""Kind `norm`, version 3 (cells.md)."""

from dataclasses import dataclass

from ..covers import read_cover, read_cover_or_whole
from ..derivatives import SQUARE, derivative
from ..domains import read_region
from ..domains.region import Region
from ..expressions import (
    PLUS,
    Binary,
    Expression,
    Function,
    Step,
    analytic_grammar,
    cell_grammar,
    read_expression,
)
from ..limits import bits, spend
from ..reading import Interval, JsonObject, by_method, listed, read_bounds, read_names
from ..rejection import require
from ..statements.claims import Claim
from ..statements.infix import conventions, infix
from ..statements.writer import Writer
from .norm import norm_words

SHAPES = dict.fromkeys(("sup", "L2", "H1"), "region components witness")


@dataclass(frozen=True)
class NormByCells(Claim):
    method: str
    components: list[Expression]
    region: Region
    bounds: Interval

    def words(self, writer: Writer) -> str:
        parts = [infix(writer, component) for component in self.components]
        defined = "and their first derivatives are" if self.method == "H1" else "are"
        region = self.region.words(writer)
        place = f"on {region} (where the components {defined} defined at every point)"
        words = norm_words(writer, self.method, parts, place, self.bounds)
        return words + conventions(self.components)


def folded(entries: list[Expression], each: Step, join: Step) -> Expression:
    """e_1 each e_2 each join e_3 each join ..."""
    first, *others = entries
    return [*first, each, *(step for entry in others for step in (*entry, each, join))]


def verify(data: JsonObject) -> NormByCells:
    """5. lower <= max(0, the value reached), and R+ <= upper.

    6. lower <= sqrt(max(0, I-)) and sqrt(I+) <= upper, which are compared by their squares.
    """
    names = read_names(data, 3, "lower upper norm")
    d = names.d
    lower, upper = bounds = read_bounds(data)
    method, norm = by_method(data["norm"], SHAPES)
    grammar = analytic_grammar(d) if method == "H1" else cell_grammar(d)
    components = [read_expression(item, grammar) for item in listed(norm["components"])]
    require(components, "syntax: a norm has no components")

    if method == "sup":
        cover = read_cover(norm["witness"], d)
        region = read_region(norm["region"], names, holes=True)
        _, most, reached = cover.range(folded(components, Function("abs"), Binary("max")), region)
        require(lower <= 0 or lower <= reached, "norm 5: the lower bound is too high")
        require(most <= upper, "norm 5: the upper bound is too low")
    else:
        witness = read_cover_or_whole(norm["witness"], d)
        region = read_region(norm["region"], names, holes=True)
        axes = range(d if method == "H1" else 0)
        entries = components + [derivative(g, d, axis) for g in components for axis in axes]
        least, most = witness.integral(folded(entries, SQUARE, PLUS), region)
        spend(10, bits([least, most, *bounds]))
        require(lower <= 0 or lower**2 <= least, "norm 6: the lower bound is too high")
        require(upper >= 0 and most <= upper**2, "norm 6: the upper bound is too low")
    return NormByCells(names, method, components, region, bounds)
