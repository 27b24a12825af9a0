"""Kinds `bound`, `integral` and `norm` in version 3, where a function is followed cell by cell."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.polynomials import Ring, ring_of
from ..core.claims import Statement, method_of
from ..core.conditions import Condition, require
from ..domains.table import AnyRegion
from ..estimates.bernstein import require_span
from ..estimates.covers import Cover, OnlyCover, Whole
from ..expressions.analytic import Expression, WithoutUnknown, differentiated
from ..expressions.piecewise import Piecewise, PiecewiseVariables
from ..expressions.trees import Binary, Call, Power
from ..statements.formulas import between, choices, conventions, formula, function_name
from ..statements.measures import over


def _definition(variables: tuple[str, ...], *components: Expression) -> str:
    texts = [formula(component) for component in components]
    listed = texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
    remarks = choices(*components) + conventions(*components)
    return f"where\n  {function_name(variables)} = {listed}{remarks}"


class CellBoundClaim(NamedTuple):
    variables: PiecewiseVariables
    expression: Piecewise
    region: AnyRegion
    lower: fmpq
    upper: fmpq
    witness: OnlyCover

    kind, version, scope = "bound", 3, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        self.region.verify(len(self.variables))
        least, most, _ = self.witness.extremes(self.expression, self.region, self.variables)
        with Condition("bound 6"):
            require_span(least, most, self.lower, self.upper, "values on the cells")

    def statement(self) -> Statement:
        bounds = between(self.lower, function_name(self.variables), self.upper)
        scope = f"for all {self.region.text(self.variables)}"
        return Statement(f"{bounds} {scope}, {_definition(self.variables, self.expression)}")


class CellIntegralClaim(NamedTuple):
    variables: PiecewiseVariables
    expression: Piecewise
    region: AnyRegion
    lower: fmpq
    upper: fmpq
    witness: Cover | Whole

    kind, version, scope = "integral", 3, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        self.region.verify(len(self.variables), may_be_face=True)
        least, most = self.witness.integral(self.expression, self.region, self.variables)
        with Condition("integral 2"):
            require_span(least, most, self.lower, self.upper, "integrals")

    def statement(self) -> Statement:
        bounds = between(self.lower, f"the integral of {function_name(self.variables)}", self.upper)
        scope = over(self.region, self.variables)
        return Statement(f"{bounds}, {scope}, {_definition(self.variables, self.expression)}")


def largest_modulus(components: Sequence[Expression]) -> Expression:
    moduli: list[Expression] = [Call("abs", component) for component in components]
    return reduce(partial(Binary, "max"), moduli)


class CellSup(NamedTuple):
    region: AnyRegion
    components: Sequence[Piecewise]
    witness: OnlyCover

    method, scope = "sup", ()  # type: ignore[misc]

    def verify(self, claim: "CellNormClaim") -> None:
        found = self.witness.extremes(
            largest_modulus(self.components), self.region, claim.variables
        )
        with Condition("norm 5"):
            require_span(max(found.reached, fmpq(0)), found.most, claim.lower, claim.upper, "norms")

    def scope_text(self, variables: tuple[str, ...]) -> str:
        return f"over {self.region.text(variables)}"

    def remarks(self) -> str:
        return (
            "\nIt is the largest modulus of any one component." if len(self.components) > 1 else ""
        )


def sum_of_squares(entries: Sequence[Expression]) -> Expression:
    squares: list[Expression] = [Power(entry, 2) for entry in entries]
    return reduce(partial(Binary, "+"), squares)


def _require_root(
    norm: "CellL2 | CellH1", entries: Sequence[Expression], claim: "CellNormClaim"
) -> None:
    """The norm's square is the integral of the entries' squares."""
    least, most = norm.witness.integral(sum_of_squares(entries), norm.region, claim.variables)
    with Condition("norm 6"):
        require(claim.upper >= 0, "the upper bound is negative")
        lower = max(claim.lower, fmpq(0))
        require_span(max(least, fmpq(0)), most, lower**2, claim.upper**2, "squares of the norm")


class CellL2(NamedTuple):
    region: AnyRegion
    components: Sequence[Piecewise]
    witness: Cover | Whole

    method, scope = "L2", ()  # type: ignore[misc]

    def verify(self, claim: "CellNormClaim") -> None:
        _require_root(self, self.components, claim)

    def scope_text(self, variables: tuple[str, ...]) -> str:
        return over(self.region, variables)

    def remarks(self) -> str:
        return ""


def with_slopes(components: Sequence[Expression], variables: tuple[str, ...]) -> list[Expression]:
    axes = range(len(variables))
    return [*components, *(differentiated(c, variables, axis) for c in components for axis in axes)]


class CellH1(NamedTuple):
    """A root's derivative divides by the root. So where all entries are defined, all are analytic."""

    region: AnyRegion
    components: Sequence[WithoutUnknown]
    witness: Cover | Whole

    method, scope = "H1", ()  # type: ignore[misc]

    def verify(self, claim: "CellNormClaim") -> None:
        _require_root(self, with_slopes(self.components, claim.variables), claim)

    def scope_text(self, variables: tuple[str, ...]) -> str:
        return over(self.region, variables)

    def remarks(self) -> str:
        squared = "the components" if len(self.components) > 1 else "the values"
        return f"\nIts square is the integral of the squares of {squared} and of all their first derivatives."


class CellNormClaim(NamedTuple):
    variables: PiecewiseVariables
    lower: fmpq
    upper: fmpq
    norm: CellSup | CellL2 | CellH1

    kind, version, scope = "norm", 3, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def verify(self) -> None:
        with Condition("syntax"):
            require(self.norm.components, "there are no components")
        self.norm.region.verify(len(self.variables))
        self.norm.verify(self)

    def statement(self) -> Statement:
        norm, f = self.norm, function_name(self.variables)
        bounds = between(self.lower, f"the {method_of(norm)} norm of {f}", self.upper)
        definition = _definition(self.variables, *norm.components)
        return Statement(
            f"{bounds}, {norm.scope_text(self.variables)}, {definition}{norm.remarks()}"
        )
