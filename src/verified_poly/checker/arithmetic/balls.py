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
        rad = self.rad.__mul__(other.magnitude(), 1) if self.rad else self.rad
        if other.rad:
            rad += self.mid.absolute.__mul__(other.rad, 1)
        return Ball(self.mid * other.mid, rad)

    def magnitude(self) -> Quotient:
        return self.mid.absolute + self.rad

    def contains(self, other: "Ball") -> bool:
        slack, shift = self.rad - other.rad, self.mid - other.mid
        return (slack - shift).is_nonnegative() and (slack + shift).is_nonnegative()


Balls = Sequence[Ball]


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
    mids = apply([[b.mid for b in row] for row in operator], [u.mid for u in fields])
    rads = apply([[b.magnitude() for b in row] for row in operator], [u.rad for u in fields], 1)
    if any(b.rad for row in operator for b in row):
        more = apply(
            [[b.rad for b in row] for row in operator], [u.mid.absolute for u in fields], 1
        )
        rads = [a + b for a, b in zip(rads, more, strict=True)]
    return list(map(Ball, mids, rads))


def enclose(q: Quotient, box: Box) -> Ball:
    """A ball that holds q for every value of the symbols in the box."""
    if q.is_numeric():
        return point(q)
    require(q.den.degrees()[I_POWER] == 0, "a denominator is not real")
    mid, rad = (sum(part.terms().values(), fmpq(0)) for part in _enclose(q.ring, q.den, box))
    require(rad < abs(mid), "a denominator may vanish for parameters in their intervals")
    return _enclose(q.ring, q.num, box).times(interval(q.ring, 1 / (mid + rad), 1 / (mid - rad)))


def _enclose(ring: Ring, p: fmpz_mpoly, box: Box) -> Ball:
    """Each monomial strays from its central value by at most (|m| + r)^a - |m|^a."""
    afford_values(p, int(max(sum(p.degrees()[ring.symbol_powers]), 0)), box)

    def at(q: Quotient, values: list[fmpq]) -> Quotient:
        substituted = fmpq_mpoly(q.num).subs(dict(zip(ring.symbols, values, strict=True)))
        return ring.from_terms(substituted.to_dict())

    whole = Quotient(ring, p, ring.one)
    centre = [(low + high) / 2 for low, high in box]
    far = at(whole.absolute, [max(abs(low), abs(high)) for low, high in box])
    return Ball(at(whole, centre), far - at(whole.absolute, [abs(m) for m in centre]))
