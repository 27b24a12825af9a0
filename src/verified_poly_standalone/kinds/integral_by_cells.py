"""Kind `integral`, version 3 (cells.md)."""

from dataclasses import dataclass

from ..covers import read_cover_or_whole
from ..domains import read_region
from ..domains.region import Region
from ..expressions import Expression, cell_grammar, read_expression
from ..reading import Interval, JsonObject, read_bounds, read_names
from ..statements.claims import Claim
from ..statements.infix import conventions, infix
from ..statements.writer import Writer
from ..targets import require_within


@dataclass(frozen=True)
class IntegralByCells(Claim):
    expression: Expression
    region: Region
    bounds: Interval

    def words(self, writer: Writer) -> str:
        integrand, region = infix(writer, self.expression), self.region.words(writer)
        chain = writer.between(self.bounds, f"the integral of {integrand} over {region}")
        notes = writer.choices() + conventions([self.expression])
        return f"{chain}, and the integrand is defined at every point there{notes}"


def verify(data: JsonObject) -> IntegralByCells:
    """2. lower <= I- and I+ <= upper."""
    names = read_names(data, 3, "expression region lower upper witness")
    expression = read_expression(data["expression"], cell_grammar(names.d))
    bounds = read_bounds(data)
    witness = read_cover_or_whole(data["witness"], names.d)
    region = read_region(data["region"], names, faces=True, holes=True)

    least, most = witness.integral(expression, region)
    require_within(least, most, bounds, "integral 2")
    return IntegralByCells(names, expression, region, bounds)
