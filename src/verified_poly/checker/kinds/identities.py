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
from ..expressions.trees import Binary, leaves
from ..expressions.wave_formulas import (
    Closed,
    Derivative,
    Exact,
    Normal,
    Open,
    WaveFormula,
    derivatives_of,
    require_affine_operands,
    waves_of,
)
from ..statements.identities import identities_text
from ..statements.wording import show


class Plane(NamedTuple):
    polynomial: Quotient
    axis: int

    method, scope = "plane", ()  # type: ignore[misc]


class Divisor(NamedTuple):
    polynomial: Quotient
    cofactor: Closed

    method, scope = "cofactor", ()  # type: ignore[misc]


class NormalLength(NamedTuple):
    length: Quotient
    cofactor: Quotient


class Identity(NamedTuple):
    left: Open
    right: Open
    where: Sequence[Plane | Divisor]
    normal: NormalLength | None

    def formulas(self) -> list[WaveFormula]:
        return [self.left, self.right, *(s.cofactor for s in self.where if isinstance(s, Divisor))]


def _quotients_in(formulas: Sequence[WaveFormula]) -> list[Quotient]:
    return [leaf.quotient for tree in formulas for leaf in leaves(tree) if isinstance(leaf, Exact)]


def gradient(q: Quotient) -> list[Quotient]:
    return [Quotient(q.ring, q.num.derivative(k), q.den) for k in range(q.ring.dim)]


def is_plane(q: Quotient, axis: int) -> bool:
    if not is_affine(q):
        return False
    slope = exponent_of(gradient(q)[axis])
    return len(slope) == 1 and not slope[0][0]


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
        ring, box = self.ring, intervals_of(self.ring, self.definitions)
        constants = {own.symbol for own in self.definitions}
        with Condition("identities 3"):
            for den in {
                str(q.den): q.den for q in self.quotients() if not q.den.is_constant()
            }.values():
                require(
                    is_nonzero(ring, den, constants, box), "a denominator may be 0 at the constants"
                )
        space = Space(ring, [(self.symbols[k], f, a) for k, f, a, _ in self.definitions])
        for formula in self.fields:
            require_affine_operands(formula)
        derivative = derivatives_of(space, [waves_of(space, formula) for formula in self.fields])
        for number, identity in enumerate(self.identities, 1):
            with Condition("identities 7", f"in identity {number}".__str__):
                for formula in identity.formulas():
                    require_affine_operands(formula)
                _require_surfaces(identity)
                normal = _unit_normal(space, identity, box)
                _require_holds(space, identity, derivative, normal)

    def _require_positions(self) -> None:
        require(
            self.identities and len(self.fields) == len(self.unknowns),
            "a field or an identity is missing",
        )
        require(all(own.symbol < len(self.symbols) for own in self.definitions), "no such symbol")
        pis = {self.symbols[own.symbol] for own in self.definitions if own.function == "pi"}
        require_unreserved(
            (*self.unknowns, *(x for x in self.symbols if x != "pi" or x not in pis))
        )
        for own in self.identities:
            for step in (*leaves(own.left), *leaves(own.right)):
                require(
                    not isinstance(step, Derivative) or step.unknown < len(self.fields),
                    "no such unknown",
                )
                require(not isinstance(step, Normal) or own.normal, "the normal has no length")
            planes = (s for s in own.where if isinstance(s, Plane))
            require(all(plane.axis < len(self.variables) for plane in planes), "no such variable")

    def statement(self) -> Statement:
        return Statement(identities_text(self))


def _require_surfaces(identity: Identity) -> None:
    with Condition("identities 5"):
        for surface in identity.where:
            q = surface.polynomial
            require(q.is_real() and any(gradient(q)), "a surface is complex, or holds no variable")
            require(not isinstance(surface, Plane) or is_plane(q, surface.axis), "a plane is none")


def _unit_normal(space: Space, identity: Identity, box: Box) -> list[Quotient]:
    if identity.normal is None:
        return []
    (c, g), ring = identity.normal, space.ring
    with Condition("identities 6"):
        require(len(identity.where) == 1, "a normal needs exactly one surface")
        require(
            c.is_real() and g.is_real() and not any(gradient(c)), "the length is no real constant"
        )
        slopes = gradient(q := identity.where[0].polynomial)
        gap = total(ring, (s * s for s in slopes)) - c * c - g * q
        require(
            space.reduced(c) and not space.reduced(gap), "that is not the gradient's length there"
        )
        mid, rad = ends_on(c, box)
        require(rad < mid, "the length is not shown to be positive")
    return [s * Quotient(ring, c.den, c.num) for s in slopes]


def _require_holds(
    space: Space, identity: Identity, derivative: Callable[..., Waves], normal: list[Quotient]
) -> None:
    def leaf(step: Derivative | Normal) -> Waves:
        return {(): normal[step.normal]} if isinstance(step, Normal) else derivative(*step)

    gap = waves_of(space, Binary("-", identity.left, identity.right), leaf)
    for surface in identity.where:
        if isinstance(surface, Divisor):
            multiple: WaveFormula = Binary("*", surface.cofactor, Exact(surface.polynomial))
            gap = space.sum(gap, waves_of(space, multiple), -1)
    for surface in identity.where:
        if isinstance(surface, Plane):
            gap = space.on_plane(gap, *surface)
    for a, q in gap.items():
        if rest := space.reduced(q):
            factor = f" times exp({show(quotient_of(space.ring, a))})" * bool(a)
            raise Rejected(f"the sides are claimed to be equal, and differ by {show(rest)}{factor}")
