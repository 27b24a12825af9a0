"""Sums of simple poles along a side, expanded in fixed point on a tree of cells."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz, fmpz_poly

from ..arithmetic.reals import Point
from ..arithmetic.tensors import Dense, chebyshev, dense
from ..core.conditions import require
from ..core.limits import spend
from ..core.reading import Reader, read_list, read_number

_ZERO = fmpq(0)
_SMALL = 8  # ulps: a series ends at a term this small


def _read_pole(_: Reader, data: Any) -> tuple[fmpq, ...]:
    require(len(read_list(data)) == 4, "a pole is four numbers")
    return tuple(map(read_number, data))


Pole = Annotated[Sequence[fmpq], _read_pole]  # x, y, a, b, for (a + ib)/(z - x - iy)
Near = tuple[int, int, int, int, int, int]  # (e + if)/g over t - (a + ib)/d, as a, b, d, e, f, g


def poles_at(poles: Sequence[Pole], at: Point) -> fmpq:
    total = _ZERO
    for x, y, a, b in poles:
        s, t = at[0] - x, at[1] - y
        total += (a * s + b * t) / (s * s + t * t)
        spend(1, total.height_bits(), 10, s.height_bits() + t.height_bits())
    return total


def _over(x: fmpq, y: fmpq, half: Point) -> tuple[int, int, int]:
    """(x + iy)/half, over one denominator."""
    square = half[0] ** 2 + half[1] ** 2
    a, b = (x * half[0] + y * half[1]) / square, (y * half[0] - x * half[1]) / square
    den = a.q.lcm(b.q)
    return int((a * den).p), int((b * den).p), int(den)


def seen_from(poles: Sequence[Pole], middle: Point, half: Point) -> list[Near]:
    return [
        (*_over(x - middle[0], y - middle[1], half), *_over(a, b, half)) for x, y, a, b in poles
    ]


def seen_from_half(near: list[Near], sign: int) -> list[Near]:
    """The residues double too, which the depth accounts for."""
    return [(2 * a - sign * d, 2 * b, d, e, f, g) for a, b, d, e, f, g in near]


def _absorb(
    near: list[Near], depth: int, bits: int
) -> tuple[list[Near], list[int], list[int], int]:
    """Expand the poles that are far from [-1, 1]: those left, both parts of the sum, and its error.

    The ratio is at most 1/3. So each term is off by under 4 ulps, and the tail is under 20.
    """
    left, reals, imaginaries, error = [], list[int](), list[int](), 0
    for pole in near:
        a, b, d, e, f, g = pole
        if (square := a * a + b * b) < 9 * d * d:
            left.append(pole)
            continue
        x = (-(e * a + f * b) * d << bits + depth) // (g * square)
        y = ((e * b - f * a) * d << bits + depth) // (g * square)
        shift = (abs(x) + abs(y)).bit_length() + 2
        s, t, k = (a * d << shift) // square, (-b * d << shift) // square, 0
        for sums in reals, imaginaries:
            sums += [0] * (shift - len(sums))
        while abs(x) + abs(y) > _SMALL:
            reals[k] += x
            imaginaries[k] += y
            x, y, k = (x * s - y * t) >> shift, (x * t + y * s) >> shift, k + 1
        error += 4 * k + 20
    return left, reals, imaginaries, error


def _halved(p: fmpz_poly, side: int) -> fmpz_poly:
    """p((t + side)/2), with each coefficient rounded down."""
    n = max(len(p) - 1, 0)
    whole = fmpz_poly([c << n - k for k, c in enumerate(p.coeffs())])(fmpz_poly([side, 1]))
    return fmpz_poly([c >> n for c in whole.coeffs()])


def _moment(coefficients: list[int], power: int) -> fmpq:
    pairs = enumerate(coefficients, power + 1)
    return sum((fmpq(2 * c, n) for n, c in pairs if n % 2 and c), _ZERO)


class Walk(NamedTuple):
    misfit: fmpq  # the largest sum of the moduli of a cell's Chebyshev coefficients, or more
    flux: fmpq  # this side's part of the poles' integral, were the polygon counterclockwise
    flux_error: fmpq


def walk(
    q: fmpq_mpoly,
    poles: Sequence[Pole],
    side: Sequence[Point],
    subdivision: Sequence[int],
    bits: int,
) -> Walk:
    """Q + Re sum c/(z - z_j) for z = middle + t half. `side` is middle, half, and the origin z_0.

    Errors are sums of the moduli of coefficients of powers, which no later step enlarges.
    """
    middle, half, origin = side
    start = seen_from(poles, middle, half)
    own, height = dense(q), max(n.bit_length() for pole in start for n in pole)
    fixed = fmpz_poly([(c << bits) // own.den for c in own.values])
    # The integrand is Re(r(t) (u + iv + w t)/(2i)) dt, for the sum r of the poles.
    x, y = middle[0] - origin[0], middle[1] - origin[1]
    u, v, w = x * half[0] + y * half[1], x * half[1] - y * half[0], half[0] ** 2 + half[1] ** 2
    pending, worst, flux, flux_error = (
        [(start, fixed, len(own.values), _ZERO, 0)],
        _ZERO,
        _ZERO,
        _ZERO,
    )
    for axis in subdivision:
        near, p, error, centre, depth = pending.pop()
        scale = max(p.height_bits(), bits + depth + 2 * height)
        spend(len(near) + len(p), scale, 4 * len(near) * scale // 8 + len(p) ** 2, scale)
        near, reals, imaginaries, more = _absorb(near, depth, bits)
        p, error, width = p + fmpz_poly(reals), error + more, fmpq(1, 2**depth)
        flux += width * (v * _moment(reals, 0) + (u + w * centre) * _moment(imaginaries, 0))
        flux += width**2 * w * _moment(imaginaries, 1)
        flux_error += 2 * width * more * (abs(u) + abs(v) + w)
        if not axis:
            require(not near, "a pole is within three half-widths of a cell's centre")
            values, _, den = chebyshev(Dense(p.coeffs() or [fmpz(0)], [len(p) or 1], fmpz(1)))
            worst = max(worst, fmpq(sum(map(abs, values), fmpz(0)), den) + error)
        for sign in (1, -1) if axis else ():
            moved = seen_from_half(near, sign)
            pending.append(
                (moved, _halved(p, sign), error + len(p), centre + sign * width / 2, depth + 1)
            )
    return Walk(worst / 2**bits, flux / 2 ** (bits + 1), flux_error / 2 ** (bits + 1))
