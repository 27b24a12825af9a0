"""Polynomials as plain Python data, for pickles. These forms are for ever."""

from typing import Any

from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.polynomials import Quotient, Ring, ring_of
from .quotients import whole
from .values import Value, from_steps

Packed = tuple[list[int], str, str]


def packed(q: Quotient) -> Packed:
    """Far quicker than a certificate's terms. Hexadecimal escapes Python's limit on digits."""
    exponents = [int(n) for key in q.num.monoms() for n in key]
    return exponents, " ".join(map(hex, q.num.coeffs())), hex(q.den.leading_coefficient())


def unpacked(ring: Ring, exponents: list[int], coefficients: str, den: str) -> Quotient:
    keys = zip(*[iter(exponents)] * len(ring.gens), strict=True)
    numbers = (int(c, 16) for c in coefficients.split())
    num = ring.context.from_dict(dict(zip(keys, numbers, strict=True)))
    return Quotient(ring, num, ring.one * int(den, 16))


def plain_quotient(q: Quotient) -> tuple[Any, ...]:
    sides = (packed(whole(q.ring, p)) for p in (q.num, q.den))
    return q.ring.variables, q.ring.symbols, *sides


def quotient_from(variables: tuple[str, ...], symbols: tuple[str, ...], *sides: Packed) -> Quotient:
    ring = ring_of(variables, symbols)
    return Quotient(ring, *(unpacked(ring, *side).num for side in sides))


def plain_value(value: Value) -> list[Any]:
    """The ball, and then the recipe. A ball is a list, and an operation a tuple."""
    steps = (value.ball, *value.steps())
    return [list(map(plain_quotient, s)) if isinstance(s, Ball) else s for s in steps]


def value_from(steps: list[Any]) -> Value:
    ball, *recipe = (
        Ball(*(quotient_from(*q) for q in s)) if isinstance(s, list) else s for s in steps
    )
    return from_steps(ball, recipe)
