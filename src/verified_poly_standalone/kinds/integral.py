"""Kind `integral` (integral.md)."""

from dataclasses import dataclass

from ..domains import read_region
from ..domains.region import Region
from ..expressions import Expression, analytic_grammar, read_expression
from ..models import read_model, run
from ..reading import Interval, JsonObject, read_bounds, read_names
from ..statements.claims import Claim
from ..statements.infix import infix
from ..statements.writer import Writer
from ..targets import require_within


@dataclass(frozen=True)
class Integral(Claim):
    expression: Expression
    region: Region
    bounds: Interval

    def words(self, writer: Writer) -> str:
        middle = (
            f"the integral of {infix(writer, self.expression)} over {self.region.words(writer)}"
        )
        chain = writer.between(self.bounds, middle)
        return f"{chain}, and the integrand is analytic there{writer.choices()}"


def verify(data: JsonObject) -> Integral:
    """lower <= (m - alpha) V and (m + alpha) V <= upper, for both bounds V on the measure."""
    names = read_names(data, 2, "expression region lower upper witness")
    expression = read_expression(data["expression"], analytic_grammar(names.d))
    model = read_model(data["witness"], names.d)
    bounds = read_bounds(data)
    region = read_region(data["region"], names, faces=True)

    p, alpha = run(expression, model, region.x_of_s)
    m = region.mean(p)
    for V in region.measure().bounds():
        require_within((m - alpha) * V, (m + alpha) * V, bounds, "integral 1")
    return Integral(names, expression, region, bounds)
