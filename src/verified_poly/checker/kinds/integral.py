"""Kind `integral`: bounds on the integral of an expression over a region or a face."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.polynomials import Ring, ring_of
from ..core.claims import Statement
from ..core.conditions import Condition
from ..domains.region import Region
from ..domains.table import KnownRegion
from ..estimates.bernstein import require_span
from ..estimates.models import Piece, run_on
from ..expressions.analytic import UnreservedVariables, WithoutUnknown
from ..statements.formulas import between, choices, formula, function_name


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
            require_span(*integral_ends(pair, self.region), self.lower, self.upper, "integrals")

    def statement(self) -> Statement:
        f, region = function_name(self.variables), self.region
        return Statement(
            f"{between(self.lower, f'the integral of {f}', self.upper)}, over "
            f"{region.text(self.variables)}{', by its own length or area' * region.is_face()}, "
            f"where\n  {f} = {formula(self.expression)}{choices(self.expression)}"
        )


def integral_ends(pair: Piece, region: Region) -> tuple[fmpq, fmpq]:
    mean, measures = region.mean(pair.polynomial), region.measure_ends()
    return min((mean - pair.error) * v for v in measures), max(
        (mean + pair.error) * v for v in measures
    )
