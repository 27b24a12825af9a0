"""The crossing between exact rationals and FLINT's balls."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from threading import RLock

from flint import acb, arb, ctx, fmpq, fmpz

from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.polynomials import I_POWER, NAMES, Exponents, Quotient, Ring, Whole
from ..checker.core.limits import spend, within
from ..errors import Undecided

# FLINT's precision is one variable for the whole process.
_PRECISION = RLock()


@contextmanager
def precision(prec: int) -> Iterator[None]:
    with _PRECISION, ctx.workprec(prec):
        yield


def dyadic(mantissa: fmpz | int, exponent: fmpz | int) -> fmpq:
    shift = abs(int(exponent))
    within("digits", shift * 3 // 10)
    return fmpq(mantissa << shift) if exponent >= 0 else fmpq(mantissa, 1 << shift)


def from_arb(ball: arb) -> tuple[fmpq, fmpq]:
    """The midpoint and the radius, exactly."""
    if not ball.is_finite():
        raise Undecided("a ball is infinite or NaN: give a finite number, or a narrower ball")
    return dyadic(*ball.mid().man_exp()), dyadic(*ball.rad().man_exp())


def log2(value: fmpq) -> int:
    """Within 1 of the binary logarithm of |value|."""
    return value.p.bit_length() - value.q.bit_length()


def _floor(value: fmpq, shift: int) -> int:
    """Of value * 2^shift."""
    within("digits", abs(shift) * 3 // 10)
    return int((value.p << shift) // value.q if shift >= 0 else value.p // (value.q << -shift))


def _in_binary(mid: fmpq, rad: fmpq, prec: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """Mantissas and exponents of a ball that holds mid +/- rad. Its radius has at most 30 bits."""
    shift = mid.q.bit_length() - 1
    if mid.q == 1 << shift:
        centre = int(mid.p), -shift
    else:
        shift = 40 - log2(rad) if rad else prec - log2(mid)
        centre = _floor(mid, shift), -shift
        rad += mid - dyadic(*centre)
    if not rad:
        return centre, (0, 0)
    exponent = log2(rad) - 30
    mantissa = -_floor(-rad, -exponent)
    while mantissa >= 2**30:
        mantissa, exponent = -(-mantissa >> 1), exponent + 1
    return centre, (mantissa, exponent)


def to_arb(mid: fmpq, rad: fmpq, prec: int) -> arb:
    """A ball that holds mid +/- rad, whatever FLINT's precision. `prec` rounds a point like 1/3."""
    centre, (mantissa, exponent) = _in_binary(mid, rad, prec)
    if not mantissa:
        return arb(centre)
    # The radius goes in half a unit low, because FLINT rounds it up to 30 bits.
    extra = 31 - mantissa.bit_length()
    return arb(centre, ((mantissa << extra) - 1, exponent - extra))


def rounded_ball(ring: Ring, terms: Mapping[Exponents, tuple[fmpq, fmpq]], prec: int) -> Ball:
    """From midpoints and radii, each pair widened to that of an `arb`."""
    pairs = {key: _in_binary(mid, rad, prec) for key, (mid, rad) in terms.items()}
    return Ball(*(from_binary(ring, {key: p[n] for key, p in pairs.items()}) for n in (0, 1)))


def from_binary(ring: Ring, terms: Mapping[Exponents, tuple[Whole, Whole]]) -> Quotient:
    """From mantissas and exponents, with a power of 2 as the common denominator."""
    exponents = [int(e) for _, e in terms.values()]
    lowest, highest = min([0, *exponents]), max([0, *exponents])
    spend(len(terms), highest - lowest, len(terms))
    numbers = (m << e - lowest for (m, _), e in zip(terms.values(), exponents, strict=True))
    num = ring.context.from_dict(dict(zip(terms, numbers, strict=True)))
    return Quotient(ring, num, ring.one * (1 << -lowest))


def to_arbs(ball: Ball, prec: int) -> dict[Exponents, arb | acb]:
    """Coefficients by the exponents of the variables: all `arb`, or all `acb`."""
    mids, rads, zero = ball.mid.terms(), ball.rad.terms(), fmpq(0)
    parts = {key: to_arb(mids.get(key, zero), rads.get(key, zero), prec) for key in mids | rads}
    dim = ball.mid.ring.dim
    if not any(key[I_POWER] for key in parts):
        return {key[:dim]: value for key, value in parts.items()}
    return {
        key[:dim]: acb(parts.get((*key[NAMES], 0, 0), 0), parts.get((*key[NAMES], 1, 0), 0))
        for key in parts
    }


def from_number(ring: Ring, number: arb | acb) -> Ball:
    parts = (number,) if isinstance(number, arb) else (number.real, number.imag)
    pairs = {ring.key((), k): from_arb(part) for k, part in enumerate(parts)}
    return Ball(*(ring.from_terms({key: p[n] for key, p in pairs.items()}) for n in (0, 1)))


def shortened(value: fmpq, bits: int = 20, upward: bool = True) -> fmpq:
    """Rounded to about so many bits."""
    unit = dyadic(1, log2(value) - bits)
    return unit * ((value / unit).ceil() if upward else (value / unit).floor())


def outward(lower: fmpq, upper: fmpq) -> tuple[fmpq, fmpq]:
    """Decimals around an interval, with about three digits of its width."""
    if not (width := upper - lower):
        return lower, upper
    unit = fmpq(10) ** (len(str(width.p)) - len(str(width.q)) - 3)
    return (lower / unit).floor() * unit, (upper / unit).ceil() * unit


def nearest_whole(value: fmpq) -> fmpz:
    return (value + fmpq(1, 2)).floor()
