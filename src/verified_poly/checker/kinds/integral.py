"""Kind `integral`: bounds on the integral of an expression over a region or a face."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.polynomials import Ring, ring_of
from ..core.claims import Statement
from ..core.conditions import Condition
from ..domains.table import KnownRegion
from ..estimates.bernstein import require_span
from ..estimates.integrals import integral_ends
from ..estimates.models import Piece, run_on
from ..expressions.analytic import UnreservedVariables, WithoutUnknown
from ..statements.formulas import between, choices, formula, function_name
from ..statements.measures import over

__all__ = ["IntegralClaim", "integral_ends"]


class IntegralClaim(NamedTuple):
    variables: UnreservedVariables
    expression: WithoutUnknown
    region: KnownRegion
    lower: fmpq
    upper: fmpq
    witness: Sequence[Piece]

    kind, version, scope = "integral", 2, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        self.region.verify(len(self.variables), may_be_face=True)
        pair = run_on(self.region, self.variables, self.witness, self.expression)
        with Condition("integral 1"):
            least, most = integral_ends(pair, self.region)
            require_span(least, most, self.lower, self.upper, "integrals")

    def statement(self) -> Statement:
        f = function_name(self.variables)
        return Statement(
            f"{between(self.lower, f'the integral of {f}', self.upper)}, "
            f"{over(self.region, self.variables)}, "
            f"where\n  {f} = {formula(self.expression)}{choices(self.expression)}"
        )
