"""Kind `norm`: bounds on the sup, L2, H1 or weighted l1 norm of a list of components."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Balls, Box, require_balls
from ..arithmetic.polynomials import Quotient, Ring, ring_of
from ..arithmetic.reals import Place, context_for, in_cube, multiplied, roots, value_at
from ..arithmetic.sizes import squared_moduli
from ..core.claims import Statement, method_of
from ..core.conditions import Condition, require
from ..domains.table import KnownRegion
from ..estimates.bernstein import require_span
from ..estimates.models import Piece, run_on
from ..expressions.analytic import (
    Expression,
    UnreservedVariables,
    WithoutUnknown,
    differentiated,
    plain_leaf,
)
from ..statements.formulas import between, choices, formula, function_name
from ..statements.wording import coordinates, show
from .region_bound import Modelled, Plain, RegionBoundClaim

_ZERO, _BITS = fmpq(0), 64
_H1 = "\nIts square is the integral of the squares of {} and of all their first derivatives."
_MEANINGS = {  # for one component, and for several
    "sup": ("", "\nIt is the largest modulus of any one component."),
    "L2": ("", ""),
    "H1": (_H1.format("the values"), _H1.format("the components")),
}


class Sup(NamedTuple):
    region: KnownRegion
    components: Sequence[WithoutUnknown]
    witnesses: Sequence[Plain | Modelled]
    point: Place

    method, scope = "sup", ()  # type: ignore[misc]

    def reached(self, variables: tuple[str, ...]) -> fmpq:
        """A modulus that some component has at the point, at least."""
        found = _ZERO
        for expression, witness in zip(self.components, self.witnesses, strict=True):
            if leaf := plain_leaf(expression):
                mid, rad = (
                    value_at(leaf.mid, self.point),
                    value_at(leaf.rad, list(map(abs, self.point))),
                )
            elif isinstance(witness, Modelled):
                p, rad = run_on(self.region, variables, witness.model, expression)
                mid = value_at(p, in_cube(self.point, self.region.bounds()))
            found = max(found, abs(mid) - rad)
        return found

    def verify(self, claim: "NormClaim") -> None:
        self.region.verify(len(claim.variables))
        with Condition("syntax"):
            require(len(self.witnesses) == len(self.components), "each component needs a witness")
        for expression, own in zip(self.components, self.witnesses, strict=True):
            RegionBoundClaim(
                claim.variables, expression, self.region, -claim.upper, claim.upper, own
            ).verify()
        with Condition("norm 2"):
            require(self.region.holds(self.point), "the point lies outside the region")
            require_span(self.reached(claim.variables), claim.upper, claim.lower, None, "norms")


def _squared_radius(rad: fmpq_mpoly, box: Box) -> fmpq:
    """The integral of rad(|x|)^2."""

    def moment(n: int, side: tuple[fmpq, fmpq]) -> fmpq:
        low, high = (x * abs(x) ** n for x in side)
        return (high - low) / (n + 1)

    value_at(square := multiplied(rad, rad), [abs(a) + abs(b) for a, b in box])  # meters the powers
    return sum((c * prod(map(moment, key, box)) for key, c in square.terms()), _ZERO)


class L2(NamedTuple):
    region: KnownRegion
    components: Sequence[WithoutUnknown]
    models: Sequence[Sequence[Piece]]

    method, scope = "L2", ()  # type: ignore[misc]

    def entries(self, variables: tuple[str, ...]) -> list[Expression]:
        axes = range(len(variables) if method_of(self) == "H1" else 0)
        slopes = (
            differentiated(expression, variables, k) for expression in self.components for k in axes
        )
        return [*self.components, *slopes]

    def ends(self, variables: tuple[str, ...]) -> tuple[fmpq, fmpq]:
        entries, (least, most) = self.entries(variables), self.region.measure_ends()
        require(len(entries) == len(self.models), f"{len(entries)} models are needed")
        squares = slack = _ZERO
        for expression, model in zip(entries, self.models, strict=True):
            p, alpha = run_on(self.region, variables, model, expression)
            squares += self.region.mean(multiplied(p, p))
            if (leaf := plain_leaf(expression)) and self.region.fills_bounds():
                slack += _squared_radius(leaf.rad, self.region.bounds())
            else:
                slack += alpha**2 * most
        rho = roots(slack, _BITS)[1]
        return max(roots(squares * least, _BITS)[0] - rho, _ZERO), roots(squares * most, _BITS)[
            1
        ] + rho

    def verify(self, claim: "NormClaim") -> None:
        self.region.verify(len(claim.variables))
        with Condition("norm 3"):
            require_span(*self.ends(claim.variables), claim.lower, claim.upper, "norms")


class H1(L2):
    method = "H1"


class WeightedSum(NamedTuple):
    weights: Place
    components: Balls

    method, scope = "l1", ()  # type: ignore[misc]

    def ends(self, variables: tuple[str, ...]) -> tuple[fmpq, fmpq]:
        def total(q: Quotient, end: int) -> fmpq:
            moduli = {key: roots(c, _BITS)[end] for key, c in squared_moduli(q).items()}
            return value_at(context_for(variables).from_dict(moduli), self.weights)

        least = most = _ZERO
        for ball in self.components:
            nearest = {key: c for key, c in (ball.mid.absolute - ball.rad).terms().items() if c > 0}
            least += total(ball.mid.ring.from_terms(nearest), 0)
            most += total(ball.magnitude(), 1)
        return least, most

    def verify(self, claim: "NormClaim") -> None:
        require_balls(self.components)
        with Condition("norm 4"):
            require(min(self.weights) > 0, "a weight is not positive")
            require_span(*self.ends(claim.variables), claim.lower, claim.upper, "norms")


class NormClaim(NamedTuple):
    variables: UnreservedVariables
    lower: fmpq
    upper: fmpq
    norm: Sup | L2 | H1 | WeightedSum

    kind, version, scope = "norm", 2, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        with Condition("syntax"):
            require(self.norm.components, "there are no components")
        self.norm.verify(self)

    def statement(self) -> Statement:
        norm, f = self.norm, function_name(self.variables)
        if isinstance(norm, WeightedSum):
            where = (
                f"the sum of |c_a| w^a over its coefficients, with w = {coordinates(norm.weights)}"
            )
            texts = list(map(show, norm.components))
            remark = "\nThis holds for every choice of coefficients within their balls."
            remark *= any(ball.rad for ball in norm.components)
        else:
            where = f"over {norm.region.text(self.variables)}"
            texts, remark = list(map(formula, norm.components)), choices(*norm.components)
            remark += _MEANINGS[method_of(norm)][len(texts) > 1]
        listed = texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
        return Statement(
            f"{between(self.lower, f'the {method_of(norm)} norm of {f}', self.upper)}, {where}, "
            f"where\n  {f} = {listed}{remark}"
        )
