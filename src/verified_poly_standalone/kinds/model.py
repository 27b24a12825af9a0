"""Kind `model` (model.md)."""

from dataclasses import dataclass
from fractions import Fraction

from ..domains import read_region
from ..domains.region import Region
from ..expressions import Expression, analytic_grammar, read_expression
from ..maps import composed
from ..models import read_model, run
from ..polynomials import Poly
from ..reading import JsonObject, number, read_names
from ..reals import Real, read_real_poly
from ..rejection import require
from ..statements.claims import Claim
from ..statements.infix import infix
from ..statements.writer import Writer


@dataclass(frozen=True)
class Distance(Claim):
    expression: Expression
    region: Region
    P: Poly
    error: Fraction

    def words(self, writer: Writer) -> str:
        return (
            f"{infix(writer, self.expression)} is analytic, and within {writer.at_most(self.error)} "
            f"of {writer.polynomial(self.P)}, on {self.region.words(writer)}{writer.choices()}"
        )


def verify(data: JsonObject) -> Distance:
    """||P(x(s)) - p|| + alpha <= error."""
    names = read_names(data, 2, "expression region polynomial error witness")
    expression = read_expression(data["expression"], analytic_grammar(names.d))
    model = read_model(data["witness"], names.d)
    P = read_real_poly(data["polynomial"], names.d)
    error = number(data["error"])
    region = read_region(data["region"], names)

    p, alpha = run(expression, model, region.x_of_s)
    gap = composed(Real.of(names.d, P), region.x_of_s) - p
    require(gap.norm() + alpha <= error, "distance 1: the error is too small")
    return Distance(names, expression, region, P, error)
