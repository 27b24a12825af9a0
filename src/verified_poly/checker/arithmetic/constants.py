"""Pi and the complex exponential, by series in fixed point with their remainders."""

from functools import cache
from typing import NamedTuple

from flint import fmpq, fmpz

from ..core.limits import spend, within

_GUARD_BITS = 32


def bits_below(small: fmpq) -> int:
    """A count of bits b with 2^-b <= min(|small|, 1), unless `small` is 0."""
    return max(small.q.bit_length() - small.p.bit_length() + 1, 0)


def _arctangent_of_reciprocal(n: int, one: int) -> tuple[int, int]:
    """atan(1/n) in units of 1/one, and its error in those units at most.

    Each term of the series is rounded down twice, and so is off by under 2. The series alternates,
    and ends at a term below 1.
    """
    total = 0
    power = one // n
    k = 0
    while power:
        total += (-1) ** k * (power // (2 * k + 1))
        power //= n * n
        k += 1
    return total, 2 * k + 1


def pi_within(bits: int) -> tuple[fmpq, fmpq]:
    """v and e with |pi - v| <= e, by Machin's formula. e is below 2^-bits."""
    within("precision", bits // 2)
    spend(1, bits, 2 * bits)
    one = 1 << (bits + _GUARD_BITS)
    large, large_error = _arctangent_of_reciprocal(5, one)
    small, small_error = _arctangent_of_reciprocal(239, one)
    return fmpq(16 * large - 4 * small, one), fmpq(16 * large_error + 4 * small_error, one)


@cache
def pi_ends() -> tuple[fmpq, fmpq]:
    """The multiples of 2^-256 around pi."""
    value, error = pi_within(300)
    scale = 2**256
    below = ((value - error) * scale).floor()
    above = ((value + error) * scale).ceil()
    return fmpq(below, scale), fmpq(above, scale)


class _Fixed(NamedTuple):
    """A complex number within `error` of x + iy, all in ulps of 2^-scale."""

    x: fmpz
    y: fmpz
    error: fmpz


def _small_exponential(a: fmpz, b: fmpz, scale: int) -> _Fixed:
    """By Taylor's series, at a point within 1/2 of 0 whose parts, rounded down, are a and b.

    A term's error is that of the one before, at least halved, plus under 4 ulps from rounding it
    and the point. So it is at most 8. The first term that is left out is then at most 8 + 8, and
    with all that follow it at most 32.
    """
    x = y = fmpz(0)
    term_x, term_y = fmpz(1) << scale, fmpz(0)
    n = 0
    while abs(term_x) + abs(term_y) > 8:
        x += term_x
        y += term_y
        n += 1
        product_x = (term_x * a - term_y * b) >> scale
        product_y = (term_x * b + term_y * a) >> scale
        term_x = product_x // n
        term_y = product_y // n
    return _Fixed(x, y, fmpz(8 * n + 32))


def _squared(z: _Fixed, scale: int) -> _Fixed:
    """|(z + e)^2 - z^2| <= (2 |z| + |e|) |e|. That and both parts are rounded down: 3 ulps more."""
    modulus = abs(z.x) + abs(z.y)  # at least
    carried = ((2 * modulus + z.error) * z.error) >> scale
    x = (z.x * z.x - z.y * z.y) >> scale
    y = (2 * z.x * z.y) >> scale
    return _Fixed(x, y, carried + 3)


def exponential(real: fmpq, imaginary: fmpq, bits: int) -> tuple[fmpq, fmpq, fmpq]:
    """x, y and e with |exp(real + i imaginary) - (x + iy)| <= e, which is below 2^-bits.

    The argument is halved until it is within 1/2 of 0, and the result is squared as often.
    """
    halvings = (abs(real) + abs(imaginary)).ceil().bit_length() + 1
    # The error is tracked, so `scale` bears only on its size. Each squaring may cost two bits.
    result_bits = 2 * int(max(real, fmpq(0)).ceil())
    scale = bits + 2 * halvings + result_bits + _GUARD_BITS
    within("precision", scale // 2)
    spend(1, scale, scale + 4 * halvings, scale)

    a = (real * 2 ** (scale - halvings)).floor()
    b = (imaginary * 2 ** (scale - halvings)).floor()
    z = _small_exponential(a, b, scale)
    for _ in range(halvings):
        z = _squared(z, scale)
    one = 1 << scale
    return fmpq(z.x, one), fmpq(z.y, one), fmpq(z.error, one)


def above_exp(a: fmpq) -> fmpq:
    """A power of two that is at least e^a, as 1.44 < 1/log 2 < 1.45."""
    n = int(max(a * 144 / 100, a * 145 / 100).ceil())
    within("digits", abs(n) * 3 // 10)
    return fmpq(2) ** n


def erf_within(a: fmpq, bits: int) -> tuple[fmpq, fmpq]:
    """v and e with |erf a - v| <= e, which is about 2^-bits.

    Far out, 1 - erf |a| <= e^(-a^2). Else erf |a| is 2/sqrt(pi) times the alternating sum of
    t_n/(2n + 1), with t_n = |a|^(2n + 1)/n!, whose terms fall once n > a^2.
    """
    sign, square = (1 if a >= 0 else -1), a * a
    if square >= bits:
        return fmpq(sign), fmpq(1, 2**bits)
    scale = bits + 2 * int(square.ceil()) + _GUARD_BITS
    within("precision", scale // 2)
    spend(1, scale, 4 * scale, scale + a.height_bits())
    term, term_error = (abs(a) * 2**scale).floor(), fmpz(1)  # t_n and its error, in ulps
    total = error = fmpz(0)
    n = 0
    while n <= square or term > term_error:
        total += (-1) ** n * (term // (2 * n + 1))
        error += term_error + 1
        n += 1
        term = (term * square / n).floor()
        term_error = (term_error * square / n).ceil() + 1
    error += term + term_error  # the rest of the series

    pi, pi_error = pi_within(scale)
    least_root = ((pi - pi_error) * 4**scale).floor().isqrt()  # of pi, in ulps
    most_root = ((pi + pi_error) * 4**scale).ceil().isqrt() + 1
    low = fmpq(2 * max(total - error, fmpz(0)), most_root)
    high = fmpq(2 * (total + error), least_root)
    return sign * (low + high) / 2, (high - low) / 2
