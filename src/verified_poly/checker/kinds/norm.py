"""Kind `norm`: bounds on the sup, L2, H1 or weighted l1 norm of a list of components."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.balls import Balls, require_balls
from ..arithmetic.polynomials import Quotient, Ring, ring_of
from ..arithmetic.reals import ReadPoint, context_for, in_cube, multiplied, roots, value_at
from ..arithmetic.sizes import squared_moduli
from ..core.claims import Statement, method_of
from ..core.conditions import Condition, Rejected, require
from ..domains.table import KnownRegion
from ..estimates.bernstein import require_span
from ..estimates.integrals import squared_radius_integral
from ..estimates.models import Piece, run_on
from ..expressions.analytic import (
    Expression,
    UnreservedVariables,
    WithoutUnknown,
    differentiated,
    plain_leaf,
)
from ..statements.formulas import EVERY_CHOICE, between, choices, formula, function_name
from ..statements.measures import over
from ..statements.wording import coordinates, show
from .region_bound import Modelled, Plain, RegionBoundClaim

_ZERO = fmpq(0)
_ROOT_BITS = 64


class Sup(NamedTuple):
    region: KnownRegion
    components: Sequence[WithoutUnknown]
    witnesses: Sequence[Plain | Modelled]
    point: ReadPoint

    method, scope = "sup", ()  # type: ignore[misc]

    def _least_modulus(
        self, variables: tuple[str, ...], component: Expression, witness: Plain | Modelled
    ) -> fmpq:
        """v <= |component| at the point, for every choice within its leaves."""
        leaf = plain_leaf(component)
        if leaf:
            value = value_at(leaf.mid, self.point)
            error = value_at(leaf.rad, [abs(x) for x in self.point])
        elif isinstance(witness, Modelled):
            p, error = run_on(self.region, variables, witness.model, component)
            value = value_at(p, in_cube(self.point, self.region.bounds()))
        else:
            raise Rejected("a plain witness is for one polynomial on a box")
        return abs(value) - error

    def reached(self, variables: tuple[str, ...]) -> fmpq:
        """A modulus that some component has at the point, at least."""
        found = _ZERO
        for component, witness in zip(self.components, self.witnesses, strict=True):
            found = max(found, self._least_modulus(variables, component, witness))
        return found

    def verify(self, claim: "NormClaim") -> None:
        self.region.verify(len(claim.variables))
        with Condition("syntax"):
            require(len(self.witnesses) == len(self.components), "each component needs a witness")
        for component, witness in zip(self.components, self.witnesses, strict=True):
            bound = RegionBoundClaim(
                variables=claim.variables,
                expression=component,
                region=self.region,
                lower=-claim.upper,
                upper=claim.upper,
                witness=witness,
            )
            bound.verify()  # `norm` 1
        with Condition("norm 2"):
            require(self.region.holds(self.point), "the point lies outside the region")
            require_span(self.reached(claim.variables), claim.upper, claim.lower, None, "norms")

    def scope_text(self, variables: tuple[str, ...]) -> str:
        return f"over {self.region.text(variables)}"

    def remarks(self) -> str:
        text = choices(*self.components)
        if len(self.components) > 1:
            text += "\nIt is the largest modulus of any one component."
        return text


class L2(NamedTuple):
    region: KnownRegion
    components: Sequence[WithoutUnknown]
    models: Sequence[Sequence[Piece]]

    method, scope = "L2", ()  # type: ignore[misc]

    def entries(self, variables: tuple[str, ...]) -> list[Expression]:
        """The functions whose squares are integrated."""
        return list(self.components)

    def ends(self, variables: tuple[str, ...]) -> tuple[fmpq, fmpq]:
        """Bounds on the norm of the entries, for every choice within their leaves.

        The entries are p + e, and by the triangle inequality | ||p + e|| - ||p|| | <= ||e||.
        Here ||p||^2 is S times the measure, and ||e||^2 <= D.
        """
        entries = self.entries(variables)
        least_measure, most_measure = self.region.measure_ends()
        require(len(entries) == len(self.models), f"{len(entries)} models are needed")

        mean_square = _ZERO  # S
        squared_error = _ZERO  # D
        for entry, model in zip(entries, self.models, strict=True):
            p, alpha = run_on(self.region, variables, model, entry)
            mean_square += self.region.mean(multiplied(p, p))
            leaf = plain_leaf(entry)
            if leaf and self.region.fills_bounds():
                squared_error += squared_radius_integral(leaf.rad, self.region.bounds())
            else:
                squared_error += alpha**2 * most_measure

        # Each root is rounded in the direction that widens the bounds.
        rho = roots(squared_error, _ROOT_BITS).above
        least = roots(mean_square * least_measure, _ROOT_BITS).below - rho
        most = roots(mean_square * most_measure, _ROOT_BITS).above + rho
        return max(least, _ZERO), most

    def verify(self, claim: "NormClaim") -> None:
        self.region.verify(len(claim.variables))
        with Condition("norm 3"):
            least, most = self.ends(claim.variables)
            require_span(least, most, claim.lower, claim.upper, "norms")

    def scope_text(self, variables: tuple[str, ...]) -> str:
        return over(self.region, variables)

    def remarks(self) -> str:
        return choices(*self.components)


class H1(L2):
    method = "H1"

    def entries(self, variables: tuple[str, ...]) -> list[Expression]:
        slopes = [
            differentiated(component, variables, axis)
            for component in self.components
            for axis in range(len(variables))
        ]
        return [*self.components, *slopes]

    def remarks(self) -> str:
        squared = "the components" if len(self.components) > 1 else "the values"
        return (
            f"{super().remarks()}\nIts square is the integral of the squares of {squared} and of "
            "all their first derivatives."
        )


class WeightedSum(NamedTuple):
    weights: ReadPoint
    components: Balls

    method, scope = "l1", ()  # type: ignore[misc]

    def _sum(self, variables: tuple[str, ...], q: Quotient, *, upward: bool) -> fmpq:
        """The sum of |c_a| w^a over q's coefficients, with each modulus rounded up or down."""
        moduli = {}
        for key, square in squared_moduli(q).items():
            root = roots(square, _ROOT_BITS)
            moduli[key] = root.above if upward else root.below
        return value_at(context_for(variables).from_dict(moduli), self.weights)

    def ends(self, variables: tuple[str, ...]) -> tuple[fmpq, fmpq]:
        """Bounds on the norm, for every choice within the balls. The weights must be positive.

        In modulus, each part of a coefficient is between max(|mid| - rad, 0) and |mid| + rad.
        """
        least = most = _ZERO
        for ball in self.components:
            gaps = (ball.mid.absolute - ball.rad).terms()
            smallest = ball.mid.ring.from_terms({key: c for key, c in gaps.items() if c > 0})
            least += self._sum(variables, smallest, upward=False)
            most += self._sum(variables, ball.magnitude(), upward=True)
        return least, most

    def verify(self, claim: "NormClaim") -> None:
        require_balls(self.components)
        with Condition("norm 4"):
            require(min(self.weights) > 0, "a weight is not positive")
            least, most = self.ends(claim.variables)
            require_span(least, most, claim.lower, claim.upper, "norms")

    def scope_text(self, variables: tuple[str, ...]) -> str:
        """It brings in no letter, which could be a variable's too."""
        at = f"({', '.join(variables)}) = {coordinates(self.weights)}"
        return f"the sum of the moduli of its terms at {at}"

    def remarks(self) -> str:
        return EVERY_CHOICE if any(ball.rad for ball in self.components) else ""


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
        norm = self.norm
        f = function_name(self.variables)
        if isinstance(norm, WeightedSum):
            texts = [show(ball) for ball in norm.components]
        else:
            texts = [formula(component) for component in norm.components]
        listed = texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
        bounds = between(self.lower, f"the {method_of(norm)} norm of {f}", self.upper)
        return Statement(
            f"{bounds}, {norm.scope_text(self.variables)}, where\n  {f} = {listed}{norm.remarks()}"
        )
