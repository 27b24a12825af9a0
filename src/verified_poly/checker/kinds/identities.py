"""Kind `identities`: fields with exp, sin and cos satisfy equations, everywhere or on surfaces."""

from collections.abc import Callable, Sequence
from typing import Annotated, NamedTuple

from ..arithmetic.balls import Box
from ..arithmetic.polynomials import Quotient, Ring, ring_of, total
from ..arithmetic.waves import Space, Waves, exponent_of, is_affine, quotient_of
from ..core.claims import Statement
from ..core.conditions import Condition, Rejected, require
from ..core.reading import Unknowns
from ..estimates.definitions import Definition, ends_on, intervals_of, is_nonzero
from ..expressions.analytic import UnreservedVariables, require_unreserved
from ..expressions.identities import Divisor, Identity, NormalLength, Plane
from ..expressions.trees import Binary, leaves
from ..expressions.wave_formulas import (
    Closed,
    Derivative,
    Exact,
    Normal,
    WaveFormula,
    derivatives_of,
    require_affine_operands,
    waves_of,
)
from ..statements.identities import identities_text
from ..statements.wording import show

__all__ = [
    "Divisor",
    "IdentitiesClaim",
    "Identity",
    "NormalLength",
    "Plane",
    "gradient",
    "is_plane",
]

Derivatives = Callable[[int, Sequence[int]], Waves]  # from an unknown's position, and orders


def _quotients_in(formulas: Sequence[WaveFormula]) -> list[Quotient]:
    return [leaf.quotient for tree in formulas for leaf in leaves(tree) if isinstance(leaf, Exact)]


def gradient(q: Quotient) -> list[Quotient]:
    return [Quotient(q.ring, q.num.derivative(k), q.den) for k in range(q.ring.dim)]


def is_plane(q: Quotient, axis: int) -> bool:
    """Whether q is affine, and its slope along the axis is a nonzero rational number."""
    if not is_affine(q):
        return False
    slope = exponent_of(gradient(q)[axis])
    monomials = [monomial for monomial, _, _ in slope]
    return monomials == [()]


class IdentitiesClaim(NamedTuple):
    variables: UnreservedVariables
    symbols: Annotated[tuple[str, ...], lambda reader, _: reader.ring.symbols]
    definitions: Sequence[Definition]
    unknowns: Unknowns
    fields: Sequence[Closed]
    identities: Sequence[Identity]

    kind, version, scope = "identities", 2, ("variables", "symbols")  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, self.symbols)

    def quotients(self) -> list[Quotient]:
        found = _quotients_in(self.fields)
        for identity in self.identities:
            found += _quotients_in(identity.formulas())
            found += [surface.polynomial for surface in identity.where]
            found += identity.normal or ()
        return found

    def verify(self) -> None:
        with Condition("syntax"):
            self._require_positions()
        intervals = intervals_of(self.ring, self.definitions)  # conditions 1 and 2
        self._require_denominators(intervals)

        constants = [
            (self.symbols[definition.symbol], definition.function, definition.argument)
            for definition in self.definitions
        ]
        space = Space(self.ring, constants)
        for field in self.fields:
            require_affine_operands(field)
        derivative = derivatives_of(space, [waves_of(space, field) for field in self.fields])

        for number, identity in enumerate(self.identities, 1):
            with Condition("identities 7", f"in identity {number}"):
                for formula in identity.formulas():
                    require_affine_operands(formula)
                _require_surfaces(identity)
                normal = _unit_normal(space, identity, intervals)
                _require_holds(space, identity, derivative, normal)

    def _require_positions(self) -> None:
        """Whatever is referred to by its position exists, and no name is reserved."""
        require(
            self.identities and len(self.fields) == len(self.unknowns),
            "a field or an identity is missing",
        )
        symbols = list(self.symbols)
        for definition in self.definitions:
            require(definition.symbol < len(symbols), "no such symbol")
        if any(d.function == "pi" and symbols[d.symbol] == "pi" for d in self.definitions):
            symbols.remove("pi")
        require_unreserved((*self.unknowns, *symbols))

        for identity in self.identities:
            for step in (*leaves(identity.left), *leaves(identity.right)):
                if isinstance(step, Derivative):
                    require(step.unknown < len(self.fields), "no such unknown")
                if isinstance(step, Normal):
                    require(identity.normal, "the normal has no length")
            for surface in identity.where:
                if isinstance(surface, Plane):
                    require(surface.axis < len(self.variables), "no such variable")

    def _require_denominators(self, intervals: Box) -> None:
        constants = {definition.symbol for definition in self.definitions}
        distinct = {str(q.den): q.den for q in self.quotients() if not q.den.is_constant()}
        with Condition("identities 3"):
            for denominator in distinct.values():
                require(
                    is_nonzero(self.ring, denominator, constants, intervals),
                    "a denominator may be 0 at the constants",
                )

    def statement(self) -> Statement:
        return Statement(identities_text(self))


def _require_surfaces(identity: Identity) -> None:
    with Condition("identities 5"):
        for surface in identity.where:
            q = surface.polynomial
            require(q.is_real() and any(gradient(q)), "a surface is complex, or holds no variable")
            if isinstance(surface, Plane):
                require(is_plane(q, surface.axis), "a plane is none")


def _unit_normal(space: Space, identity: Identity, intervals: Box) -> list[Quotient]:
    """grad q / c, which has the length 1 on q = 0, since |grad q|^2 = c^2 + g q."""
    if identity.normal is None:
        return []
    c, g = identity.normal
    with Condition("identities 6"):
        require(len(identity.where) == 1, "a normal needs exactly one surface")
        is_constant = not any(gradient(c))
        require(c.is_real() and g.is_real() and is_constant, "the length is no real constant")

        q = identity.where[0].polynomial
        slopes = gradient(q)
        squared_length = total(space.ring, (slope * slope for slope in slopes))
        gap = squared_length - c * c - g * q
        require(
            space.reduced(c) and not space.reduced(gap), "that is not the gradient's length there"
        )

        mid, rad = ends_on(c, intervals)
        require(rad < mid, "the length is not shown to be positive")
    reciprocal = Quotient(space.ring, c.den, c.num)
    return [slope * reciprocal for slope in slopes]


def _require_holds(
    space: Space, identity: Identity, derivative: Derivatives, normal: list[Quotient]
) -> None:
    """left - right, less multiples of the surfaces' polynomials, vanishes on the planes."""

    def leaf(step: Derivative | Normal) -> Waves:
        if isinstance(step, Normal):
            return {(): normal[step.normal]}
        return derivative(step.unknown, step.orders)

    gap = waves_of(space, Binary("-", identity.left, identity.right), leaf)
    for surface in identity.where:
        if isinstance(surface, Divisor):
            multiple: WaveFormula = Binary("*", surface.cofactor, Exact(surface.polynomial))
            gap = space.sum(gap, waves_of(space, multiple), -1)
    for surface in identity.where:
        if isinstance(surface, Plane):
            gap = space.on_plane(gap, surface.polynomial, surface.axis)

    for exponent, coefficient in gap.items():
        rest = space.reduced(coefficient)
        if rest:
            term = show(rest)
            if exponent:
                term += f" times exp({show(quotient_of(space.ring, exponent))})"
            raise Rejected(f"the sides are claimed to be equal, and differ by {term}")
