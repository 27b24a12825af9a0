"""Kind `bound`, version 2 (bound.md)."""

from dataclasses import dataclass
from typing import NamedTuple

from ..bernstein import verify_on_cells
from ..domains import read_region
from ..domains.region import Region
from ..expressions import Expression, analytic_grammar, plain_leaf, read_expression
from ..models import Model, Pair, read_model, run
from ..ranges import RangeWitness, read_range
from ..reading import Interval, JsonObject, Names, by_method, naturals, read_bounds, read_names
from ..rejection import Rejected
from ..statements.claims import Claim
from ..statements.infix import infix
from ..statements.writer import Writer


@dataclass(frozen=True)
class BoundOnRegion(Claim):
    expression: Expression
    region: Region
    bounds: Interval

    def words(self, writer: Writer) -> str:
        chain = writer.between(self.bounds, infix(writer, self.expression))
        region = self.region.words(writer)
        return f"{chain} on {region}, where the expression is analytic{writer.choices()}"


class Plain(NamedTuple):
    subdivision: list[int]

    def show(self, claim: BoundOnRegion) -> None:
        """Condition 4."""
        leaf = plain_leaf(claim.expression)
        if leaf is None:
            raise Rejected("bound 4: not one leaf on a box")
        cells = claim.region.box_cells(self.subdivision)
        verify_on_cells(leaf, cells, claim.bounds, claim.names)


class Modelled(NamedTuple):
    model: Model
    range: RangeWitness

    def show(self, claim: BoundOnRegion) -> Pair:
        """Condition 5: lower + alpha <= p <= upper - alpha. Returns (p, alpha)."""
        p, alpha = run(claim.expression, self.model, claim.region.x_of_s)
        lower, upper = claim.bounds
        self.range.show(p, claim.region, Interval(lower + alpha, upper - alpha))
        return Pair(p, alpha)


def read_bound_witness(value: object, names: Names) -> Plain | Modelled:
    method, data = by_method(value, {"plain": "subdivision", "modelled": "model range"})
    if method == "plain":
        return Plain(naturals(data["subdivision"]))
    return Modelled(read_model(data["model"], names.d), read_range(data["range"], names.d))


def verify(data: JsonObject) -> BoundOnRegion:
    names = read_names(data, 2, "expression region lower upper witness")
    expression = read_expression(data["expression"], analytic_grammar(names.d))
    bounds = read_bounds(data)
    witness = read_bound_witness(data["witness"], names)
    claim = BoundOnRegion(names, expression, read_region(data["region"], names), bounds)
    witness.show(claim)
    return claim
