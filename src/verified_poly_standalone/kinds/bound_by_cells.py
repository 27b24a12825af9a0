"""Kind `bound`, version 3 (cells.md)."""

from dataclasses import dataclass

from ..covers import read_cover
from ..domains import read_region
from ..domains.region import Region
from ..expressions import Expression, cell_grammar, read_expression
from ..reading import Interval, JsonObject, read_bounds, read_names
from ..statements.claims import Claim
from ..statements.infix import conventions, infix
from ..statements.writer import Writer
from ..targets import require_within


@dataclass(frozen=True)
class BoundByCells(Claim):
    expression: Expression
    region: Region
    bounds: Interval

    def words(self, writer: Writer) -> str:
        chain = writer.between(self.bounds, infix(writer, self.expression))
        place = f"on {self.region.words(writer)}, where the expression is defined at every point"
        return f"{chain} {place}{writer.choices()}{conventions([self.expression])}"


def verify(data: JsonObject) -> BoundByCells:
    """6. lower <= R- and R+ <= upper."""
    names = read_names(data, 3, "expression region lower upper witness")
    expression = read_expression(data["expression"], cell_grammar(names.d))
    bounds = read_bounds(data)
    cover = read_cover(data["witness"], names.d)
    region = read_region(data["region"], names, holes=True)

    least, most, _ = cover.range(expression, region)
    require_within(least, most, bounds, "bound 6")
    return BoundByCells(names, expression, region, bounds)
