"""Polynomials whose coefficients are rectangles, in exact midpoint-radius arithmetic."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from ..core.conditions import Condition, require
from ..core.costs import afford_values
from .polynomials import I_POWER, Quotient, Ring, apply

Box = Sequence[tuple[fmpq, fmpq]]


class Ball(NamedTuple):
    """Each real or imaginary part of a coefficient is within that of `rad` from that of `mid`."""

    mid: Quotient
    rad: Quotient

    def minus(self, other: "Ball") -> "Ball":
        return Ball(self.mid - other.mid, self.rad + other.rad)

    def times(self, other: "Ball") -> "Ball":
        """For |p - m| <= r and |q - n| <= s: |p q - m n| <= r (|n| + s) + |m| s."""
        rad = self.rad.radius_product(other.magnitude()) if self.rad else self.rad
        if other.rad:
            rad += self.mid.absolute.radius_product(other.rad)
        return Ball(self.mid * other.mid, rad)

    def magnitude(self) -> Quotient:
        """At least |p|, part by part, for each member p."""
        return self.mid.absolute + self.rad

    def contains(self, other: "Ball") -> bool:
        slack = self.rad - other.rad
        shift = self.mid - other.mid
        return (slack - shift).is_nonnegative() and (slack + shift).is_nonnegative()


Balls = Sequence[Ball]


def as_number(q: Quotient) -> fmpq:
    """The value of a quotient that is a real number."""
    return sum(q.terms().values(), fmpq(0))


def point(p: Quotient) -> Ball:
    return Ball(p, p.ring.nothing)


def interval(ring: Ring, low: fmpq, high: fmpq) -> Ball:
    return Ball(ring.constant((low + high) / 2), ring.constant((high - low) / 2))


def require_balls(*groups: Sequence[Ball], number: str = "ball") -> None:
    with Condition(number):
        for ball in (ball for group in groups for ball in group):
            require(ball.mid.is_numeric() and ball.rad.is_numeric(), "a ball depends on a symbol")
            require(ball.rad.is_nonnegative(), "a radius is negative")


def apply_balls(operator: Sequence[Sequence[Ball]], fields: Sequence[Ball]) -> list[Ball]:
    """Balls that hold B u, for each B and u in theirs.

    For |B - m| <= r and |u - n| <= s: |B u - m n| <= (|m| + r) s + r |n|.
    """
    operator_mids = [[entry.mid for entry in row] for row in operator]
    operator_rads = [[entry.rad for entry in row] for row in operator]
    magnitudes = [[entry.magnitude() for entry in row] for row in operator]
    mids = apply(operator_mids, [u.mid for u in fields])
    rads = apply(magnitudes, [u.rad for u in fields], i_squared=1)
    if any(map(any, operator_rads)):
        more = apply(operator_rads, [u.mid.absolute for u in fields], i_squared=1)
        rads = [a + b for a, b in zip(rads, more, strict=True)]
    return list(map(Ball, mids, rads))


def enclose(q: Quotient, box: Box) -> Ball:
    """A ball that holds q for every value of the symbols in the box."""
    if q.is_numeric():
        return point(q)
    require(q.den.degrees()[I_POWER] == 0, "a denominator is not real")
    mid, rad = map(as_number, _enclose(q.ring, q.den, box))
    require(rad < abs(mid), "a denominator may vanish for parameters in their intervals")
    reciprocal = interval(q.ring, 1 / (mid + rad), 1 / (mid - rad))
    return _enclose(q.ring, q.num, box).times(reciprocal)


def _enclose(ring: Ring, p: fmpz_mpoly, box: Box) -> Ball:
    """Each monomial strays from its central value by at most (|m| + r)^a - |m|^a."""
    afford_values(p, int(max(sum(p.degrees()[ring.symbol_powers]), 0)), box)

    def at(q: Quotient, values: list[fmpq]) -> Quotient:
        substituted = fmpq_mpoly(q.num).subs(dict(zip(ring.symbols, values, strict=True)))
        return ring.from_terms(substituted.to_dict())

    whole = Quotient(ring, p, ring.one)
    centre = [(low + high) / 2 for low, high in box]
    far = at(whole.absolute, [max(abs(low), abs(high)) for low, high in box])
    near = at(whole.absolute, [abs(m) for m in centre])
    return Ball(at(whole, centre), far - near)
