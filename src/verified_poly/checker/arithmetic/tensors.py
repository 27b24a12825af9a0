"""Dense coefficients, and their changes to the Bernstein and the Chebyshev basis, axis by axis."""

import operator
from collections.abc import Sequence
from functools import lru_cache, reduce
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpz, fmpz_mat, fmpz_poly

from ..core.limits import METER, spend
from .balls import Box
from .reals import at_origin, exponents, height

_SHORT = 16  # up to this length, a side's matrix is worth keeping


class Dense(NamedTuple):
    """Integers over one positive denominator, in lexicographic order of their indices."""

    values: list[fmpz]
    shape: Sequence[int]
    den: fmpz

    def least(self) -> fmpq:
        return fmpq(min(self.values), self.den)

    def greatest(self) -> fmpq:
        return fmpq(max(self.values), self.den)

    def span(self) -> tuple[fmpq, fmpq]:
        return self.least(), self.greatest()

    def plus(self, factor: fmpq, other: "Dense") -> "Dense":
        """self + factor * other, exactly. The denominator does not depend on the factor's sign."""
        if not factor:
            return self
        shared = self.den.gcd(other.den)
        a = other.den // shared * factor.q
        b = self.den // shared * factor.p
        values = [a * x + b * y for x, y in zip(self.values, other.values, strict=True)]
        return Dense(values, self.shape, self.den * a)


def dense(p: fmpq_mpoly, degree: Sequence[int] | None = None) -> Dense:
    shape = [n + 1 for n in degree or exponents(p)]
    if METER.get():
        spend(prod(shape), height(p), 30 * len(p))
    numerators, den = fmpq_mat(1, len(p), p.coeffs()).numer_denom()
    strides = [prod(shape[k + 1 :]) for k in range(len(shape))]
    values = [fmpz(0)] * prod(shape)
    for key, c in zip(p.monoms(), numerators.entries(), strict=True):
        values[sum(map(operator.mul, key, strides))] = c
    return Dense(values, shape, den)


def turned(matrix: fmpz_mat, values: list[fmpz]) -> list[fmpz]:
    """Apply a matrix along the first axis, which then becomes the last."""
    length = matrix.ncols()
    return (matrix * fmpz_mat(length, len(values) // length, values)).transpose().entries()


def _padded(p: fmpz_poly, length: int) -> list[fmpz]:
    return p.coeffs() + [fmpz(0)] * (length - len(p))


@lru_cache(maxsize=64)
def _weights(n: int) -> list[fmpz]:
    """A common multiple of the binomial coefficients, over each of them."""
    binomials = (fmpz_poly([1, 1]) ** n).coeffs()
    common = reduce(fmpz.lcm, binomials)
    return [common // b for b in binomials]


def _bernstein_fibre(fibre: Sequence[fmpz | int], low: int, high: int, den: int) -> list[fmpz]:
    """The Bernstein coefficients on [low/den, high/den], times den^n and `_weights(n)[0]`.

    With the side moved to [0, 1], the j-th coefficient of (1 + t)^n p(t/(1 + t)) is the j-th
    Bernstein coefficient times C(n, j). Reversing, shifting by 1 and reversing again gives that.
    """
    n = len(fibre) - 1
    whole = fmpz_poly([c * fmpz(den) ** (n - k) for k, c in enumerate(fibre)])
    moved = _padded(whole(fmpz_poly([low, high - low])), n + 1)
    weighted = _padded(fmpz_poly(moved[::-1])(fmpz_poly([1, 1])), n + 1)
    return list(map(fmpz.__mul__, weighted[::-1], _weights(n)))


@lru_cache(maxsize=2048)
def _bernstein_matrix(length: int, *side: int) -> fmpz_mat:
    """Its columns are the Bernstein coefficients of the powers, as `_bernstein_fibre` gives them."""
    units = ([1 if i == j else 0 for i in range(length)] for j in range(length))
    return fmpz_mat([_bernstein_fibre(unit, *side) for unit in units]).transpose()


def bernstein(p: Dense, cell: Box) -> Dense:
    """Its Bernstein coefficients on the cell, exactly. The three ways differ only in speed."""
    values, den = p.values, p.den
    for length, (low, high) in zip(p.shape, cell, strict=True):
        if length == 1:
            continue
        count = len(values) // length  # of fibres along this axis
        q = low.q.lcm(high.q)
        side = int((low * q).p), int((high * q).p), int(q)
        if length <= _SHORT:
            values = turned(_bernstein_matrix(length, *side), values)
        elif count > 2 * length:
            values = turned(_bernstein_matrix.__wrapped__(length, *side), values)
        else:
            values = [c for k in range(count) for c in _bernstein_fibre(values[k::count], *side)]
        den *= q ** (length - 1) * _weights(length - 1)[0]
    return Dense(values, p.shape, den)


def afford_cells(p: Dense, boxes: Sequence[Box]) -> None:
    if METER.get():
        bits = max(map(fmpz.bit_length, p.values))
        steps = len(p.values) * (sum(p.shape) + 20)
        ends = [max(e.height_bits() for box in boxes for e in box[k]) for k in range(len(p.shape))]
        bits += sum((n - 1) * (e + 3) for n, e in zip(p.shape, ends, strict=True))
        spend(len(p.values), bits, len(boxes) * (steps // 4 + 300), max(ends))


@lru_cache(maxsize=128)
def _chebyshev_matrix(length: int) -> fmpz_mat:
    """2^n s^k in Chebyshev polynomials: with s = (z + 1/z)/2, read off the powers of z."""
    columns, power = [], fmpz_poly([1])
    for k in range(length):
        half = _padded(power.right_shift(k) * 2 ** (length - k), length)
        columns.append([half[0] // 2, *half[1:]])
        power *= fmpz_poly([1, 0, 1])
    return fmpz_mat(columns).transpose()


def chebyshev(p: Dense) -> Dense:
    """Its coefficients in products of Chebyshev polynomials, exactly."""
    values = p.values
    longest = max(p.shape)
    if METER.get():
        bits = max(map(fmpz.bit_length, values)) + 2 * sum(p.shape)
        spend(max(len(values), longest**2), bits, len(values) * sum(p.shape) // 4, longest)
    make = _chebyshev_matrix if longest < 8 * _SHORT else _chebyshev_matrix.__wrapped__
    for length in p.shape:
        values = turned(make(length), values)
    doublings = sum(length - 1 for length in p.shape)  # each axis's matrix has the factor 2^n
    return Dense(values, p.shape, p.den << doublings)


def spread(p: fmpq_mpoly) -> tuple[fmpq, fmpq]:
    """c and R with |p - c| <= R on the cube.

    They are the constant Chebyshev coefficient, and the sum of the moduli of the others.
    """
    if p.is_constant():
        return at_origin(p), fmpq(0)
    (first, *others), _, den = chebyshev(dense(p))
    return fmpq(first, den), fmpq(sum(map(abs, others), fmpz(0)), den)


def size(p: fmpq_mpoly) -> fmpq:
    """The sum of the moduli of the Chebyshev coefficients, which bounds p on the cube."""
    centre, radius = spread(p)
    return abs(centre) + radius
