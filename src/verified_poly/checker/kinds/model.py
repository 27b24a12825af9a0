"""Kind `model`: an expression is analytic on a region, and within an error of a polynomial there."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.polynomials import Ring, ring_of
from ..arithmetic.reals import Real, composed, scaled_coordinates
from ..arithmetic.tensors import size
from ..core.claims import Statement
from ..core.conditions import Condition, require
from ..domains.table import KnownRegion
from ..estimates.models import Piece, run_on
from ..expressions.analytic import UnreservedVariables, WithoutUnknown
from ..statements.formulas import choices, formula, function_name, polynomial_text
from ..statements.reasons import short_of
from ..statements.wording import decimal


class ModelClaim(NamedTuple):
    variables: UnreservedVariables
    expression: WithoutUnknown
    region: KnownRegion
    polynomial: Real
    error: fmpq
    witness: Sequence[Piece]

    kind, version, scope = "model", 2, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        self.region.verify(len(self.variables))
        p, alpha = run_on(self.region, self.variables, self.witness, self.expression)
        x = scaled_coordinates(self.variables, self.region.bounds())
        claimed = composed(self.polynomial, x)  # P(x(s))
        with Condition("distance 1"):
            bound = size(claimed - p) + alpha
            require(bound <= self.error, lambda: short_of("error", self.error, bound))

    def statement(self) -> Statement:
        f = function_name(self.variables)
        p = function_name(self.variables, "p")
        return Statement(
            f"{f} is analytic, and |{f} - {p}| <= {decimal(self.error)}, for all "
            f"{self.region.text(self.variables)}, where\n  {f} = {formula(self.expression)}"
            f"\n  {p} = {polynomial_text(self.polynomial)}{choices(self.expression)}"
        )
