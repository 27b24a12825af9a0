"""Pi and the complex exponential, by series in fixed point with their remainders."""

from functools import cache

from flint import fmpq, fmpz

from ..core.limits import spend, within


def bits_below(small: fmpq) -> int:
    """A count of bits b with 2^-b <= min(|small|, 1)."""
    return max(small.q.bit_length() - small.p.bit_length() + 1, 0)


def pi_within(bits: int) -> tuple[fmpq, fmpq]:
    """A number, and its distance from pi at most, by Machin's formula."""
    within("precision", bits // 2)
    spend(1, bits, 2 * bits)
    total, ulps, one = 0, 0, 1 << bits + 32
    for weight, n in (16, 5), (-4, 239):
        power, k = one // n, 0
        while power:  # each term is off by under 2, and the alternating tail by under 1
            total += weight * (-1) ** k * (power // (2 * k + 1))
            power, k = power // (n * n), k + 1
        ulps += abs(weight) * (2 * k + 1)
    return fmpq(total, one), fmpq(ulps, one)


@cache
def pi_ends() -> tuple[fmpq, fmpq]:
    """The multiples of 2^-256 around pi."""
    mid, error = pi_within(300)
    return fmpq(((mid - error) * 2**256).floor(), 2**256), fmpq(
        ((mid + error) * 2**256).ceil(), 2**256
    )


def exponential(real: fmpq, imaginary: fmpq, bits: int) -> tuple[fmpq, fmpq, fmpq]:
    """x, y and e with |exp(real + i imaginary) - (x + iy)| <= e, which is below 2^-bits."""
    halvings = (abs(real) + abs(imaginary)).ceil().bit_length() + 1
    scale = bits + 2 * halvings + 2 * int(max(real, fmpq(0)).ceil()) + 32
    within("precision", scale // 2)
    spend(1, scale, scale + 4 * halvings, scale)
    a, b = ((part * 2 ** (scale - halvings)).floor() for part in (real, imaginary))
    x, y, s, t, n = fmpz(0), fmpz(0), fmpz(1) << scale, fmpz(0), 0
    while abs(s) + abs(t) > 8:
        x, y, n = x + s, y + t, n + 1
        s, t = ((s * a - t * b) >> scale) // n, ((s * b + t * a) >> scale) // n
    # The argument is within 1/2 of 0. So each term is off by at most 8, and the tail is under 32.
    error = fmpz(8 * n + 32)
    for _ in range(halvings):
        error = ((2 * (abs(x) + abs(y)) + error) * error >> scale) + 3
        x, y = (x * x - y * y) >> scale, (2 * x * y) >> scale
    return fmpq(x, 1 << scale), fmpq(y, 1 << scale), fmpq(error, 1 << scale)


def above_exp(a: fmpq) -> fmpq:
    """A power of two that is at least e^a, as 1.44 < 1/log 2 < 1.45."""
    n = int(max(a * 144 / 100, a * 145 / 100).ceil())
    within("digits", abs(n) * 3 // 10)
    return fmpq(2) ** n
