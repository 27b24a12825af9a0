"""Kind `bound`, version 2: lower <= an expression <= upper on a region."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.polynomials import Ring, ring_of
from ..core.claims import Statement
from ..core.conditions import Condition, Rejected
from ..domains.table import KnownRegion
from ..estimates.models import Piece, run_on
from ..estimates.ranges import Range
from ..expressions.analytic import UnreservedVariables, WithoutUnknown, plain_leaf
from ..statements.formulas import between, choices, formula, function_name
from .bound import require_on_box


class Plain(NamedTuple):
    subdivision: Sequence[int]

    method, scope = "plain", ()  # type: ignore[misc]

    def verify(self, claim: "RegionBoundClaim") -> None:
        leaf = plain_leaf(claim.expression)
        with Condition("bound 4"):
            if leaf is None or not claim.region.fills_bounds():
                raise Rejected("a plain witness is for one polynomial on a box")
        box = claim.region.bounds()
        require_on_box(leaf.mid, leaf.rad, box, self.subdivision, claim.lower, claim.upper)


class Modelled(NamedTuple):
    model: Sequence[Piece]
    range: Range

    method, scope = "modelled", ()  # type: ignore[misc]

    def verify(self, claim: "RegionBoundClaim") -> None:
        """The expression is within alpha of p, so p must keep alpha away from each bound."""
        p, alpha = run_on(claim.region, claim.variables, self.model, claim.expression)
        self.range.verify(p, claim.region, claim.lower + alpha, claim.upper - alpha)


class RegionBoundClaim(NamedTuple):
    variables: UnreservedVariables
    expression: WithoutUnknown
    region: KnownRegion
    lower: fmpq
    upper: fmpq
    witness: Plain | Modelled

    kind, version, scope = "bound", 2, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        self.region.verify(len(self.variables))
        self.witness.verify(self)

    def statement(self) -> Statement:
        f = function_name(self.variables)
        return Statement(
            f"{between(self.lower, f, self.upper)} for all {self.region.text(self.variables)}, "
            f"where\n  {f} = {formula(self.expression)}{choices(self.expression)}"
        )
