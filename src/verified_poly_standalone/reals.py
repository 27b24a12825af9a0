"""The real polynomials of version 2, as integers over one denominator."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from math import gcd, lcm, prod
from typing import NamedTuple

from .limits import bits, hold, spend, spend_integers, width
from .polynomials import Key, Poly, Rational, collect, put, read_polynomial
from .reading import listed
from .rejection import require
from .vectors import Vector, cleared, total

Terms = dict[Key, int]  # here a key lists the variables' exponents only


class ChebyshevSize(NamedTuple):
    """On the cube, |p - constant| <= spread, since no Chebyshev polynomial exceeds 1 there."""

    constant: Fraction  # the constant coefficient in that basis
    spread: Fraction  # the sum of the moduli of the others


class Real:
    """The polynomial terms/den in d variables. It is in lowest terms, and holds no zero term."""

    def __init__(self, d: int, terms: Terms, den: int = 1) -> None:
        spend(10 + len(terms) // 2)
        spend(2, den.bit_length())
        common = gcd(den, *terms.values())
        self.d = d
        self.den = den // common
        self.terms = {key: c // common for key, c in terms.items() if c}
        self.size = max(width(self.terms.values()), self.den.bit_length())
        spend_integers(2 * len(terms), self.size, common.bit_length())

    @staticmethod
    def of(d: int, p: Poly) -> "Real":
        """p, which has no exponent beyond the first d places of its keys."""
        values, den = cleared(list(p.values()))
        return Real(d, {key[:d]: c for key, c in zip(p, values, strict=True)}, den)

    def lift(self, value: "Real | Rational") -> "Real":
        if isinstance(value, Real):
            return value
        return Real(self.d, {(0,) * self.d: value.numerator}, value.denominator)

    def __add__(self, other: "Real | Rational") -> "Real":
        q = self.lift(other)
        den = lcm(self.den, q.den)
        terms: Terms = {}
        for summand in self, q:
            factor = den // summand.den
            hold(len(summand.terms), self.size + q.size)
            spend_integers(5 * len(summand.terms), summand.size, factor.bit_length() // 5)
            for key, c in summand.terms.items():
                terms[key] = terms.get(key, 0) + c * factor
        return Real(self.d, terms, den)

    def __neg__(self) -> "Real":
        return Real(self.d, {key: -c for key, c in self.terms.items()}, self.den)

    def __sub__(self, other: "Real | Rational") -> "Real":
        return self + -other

    def __mul__(self, other: "Real | Rational") -> "Real":
        q = self.lift(other)
        return Real(self.d, multiply(self, q), self.den * q.den)

    def degrees(self) -> list[int]:
        """The highest exponent of each variable."""
        return [max(column) for column in zip((0,) * self.d, *self.terms, strict=True)]

    def degree(self) -> int:
        return max(map(sum, self.terms), default=0)

    def coefficient(self, *axes: int) -> Fraction:
        """Of the product of those variables."""
        return Fraction(self.terms.get(tuple(map(axes.count, range(self.d))), 0), self.den)

    def at_zero(self) -> Fraction:
        return self.coefficient()

    def quadratic_form(self) -> list[Vector]:
        """The symmetric matrix of the terms of degree 2."""
        spend(self.d**3)
        axes = range(self.d)
        return [[self.coefficient(i, j) / (1 if i == j else 2) for j in axes] for i in axes]

    def diff(self, k: int) -> "Real":
        terms = {put(key, k, key[k] - 1): c * key[k] for key, c in self.terms.items() if key[k]}
        return Real(self.d, terms, self.den)

    def at(self, point: Vector) -> Fraction:
        terms, den, size = self.terms, self.den, self.size
        for k, (x, n) in enumerate(zip(point, self.degrees(), strict=True)):
            growth = n * bits([x])
            size += growth
            spend_integers(10 * len(terms), size, growth // 4)
            powers = cleared_powers(x, n, {key[k] for key in terms})
            terms = collect((put(key, k, 0), c * powers[key[k]]) for key, c in terms.items())
            den *= x.denominator**n
        spend(1, size)
        return Fraction(sum(terms.values()), den)

    def weighted_sum(self, divisor: Callable[[Key], int]) -> Fraction:
        """The sum of the coefficients, each over its divisor. One whose divisor is 0 is left out."""
        spend(len(self.terms) * (2 + self.d))
        sums = collect(((divisor(key),), c) for key, c in self.terms.items())
        return total(Fraction(c, n) for (n,), c in sums.items() if n) / self.den

    def chebyshev(self) -> ChebyshevSize:
        terms, den = self.terms, self.den
        for k, n in enumerate(self.degrees()):
            if n:
                terms = along(terms, k, partial(chebyshev_line, n=n), growth=n)
                den <<= n
        constant = terms.get((0,) * self.d, 0)
        spread = sum(map(abs, terms.values())) - abs(constant)
        spend(20, self.size)
        return ChebyshevSize(Fraction(constant, den), Fraction(spread, den))

    def norm(self) -> Fraction:
        """The page's ||p||. On the cube, |p| <= ||p||."""
        constant, spread = self.chebyshev()
        return abs(constant) + spread


def read_real_poly(value: object, d: int) -> Poly:
    """A real of the certificate, in the form that statements use."""
    terms = listed(value)
    for term in terms:
        require(isinstance(term, list) and len(term) == 2, "syntax: expected a real term")
    spend(10 * len(terms))
    return read_polynomial(terms, d)


def read_real(value: object, d: int) -> Real:
    return Real.of(d, read_real_poly(value, d))


def cleared_powers(x: Fraction, n: int, exponents: set[int]) -> dict[int, int]:
    """x^e times the n-th power of x's denominator, for exponents e <= n."""
    return {e: x.numerator**e * x.denominator ** (n - e) for e in exponents}


def multiply(p: Real, q: Real) -> Terms:
    """The product of the numerators, by whichever of two exact methods is cheaper."""
    shape = [a + b + 1 for a, b in zip(p.degrees(), q.degrees(), strict=True)]
    pairs, slots = len(p.terms) * len(q.terms), prod(shape)
    slot = (p.size + q.size + pairs.bit_length()) // 8 + 1  # bytes: any coefficient, and a sign
    hold(min(pairs, slots), 8 * slot)
    strides = [prod(shape[k + 1 :]) for k in range(p.d)]
    short, long = sorted(slot * (1 + sum(map(operator.mul, r.degrees(), strides))) for r in (p, q))
    direct_cost = pairs * (1 + p.d // 4 + p.size * q.size // 1_000_000)
    packed_cost = 2 * slots + (long * 3 ** short.bit_length() >> short.bit_length()) // 1_000
    spend(1 + min(direct_cost, packed_cost))
    if packed_cost < direct_cost:
        return multiply_packed(p.terms, q.terms, shape, strides, slot)
    return collect(
        (tuple(map(operator.add, a, b)), p_a * q_b)
        for (a, p_a), (b, q_b) in product(p.terms.items(), q.terms.items())
    )


def multiply_packed(p: Terms, q: Terms, shape: list[int], strides: list[int], slot: int) -> Terms:
    """Kronecker's substitution: each coefficient of p q is below half a slot of so many bytes."""
    slots = prod(shape)
    hold(slots, 8 * slot)

    def packed(terms: Terms) -> int:
        """The value at x_k = 256^(slot * strides[k])."""
        positive, negative = bytearray(slots * slot), bytearray(slots * slot)
        for key, c in terms.items():
            start = slot * sum(map(operator.mul, key, strides))
            target = positive if c > 0 else negative
            target[start : start + slot] = abs(c).to_bytes(slot, "little")
        return int.from_bytes(positive, "little") - int.from_bytes(negative, "little")

    half = 1 << (8 * slot - 1)  # added to each slot, so that none borrows from the next
    offset = int.from_bytes(half.to_bytes(slot, "little") * slots, "little")
    raw = (packed(p) * packed(q) + offset).to_bytes(slots * slot, "little")
    return {
        key: int.from_bytes(raw[j * slot : (j + 1) * slot], "little") - half
        for j, key in enumerate(product(*map(range, shape)))
    }


def along(
    terms: Terms, axis: int, change: Callable[[list[int]], list[int]], growth: int, factor: int = 0
) -> Terms:
    """Change each list of coefficients in one variable. The last two numbers estimate the cost."""
    lines: dict[Key, dict[int, int]] = {}
    for key, c in terms.items():
        lines.setdefault(key[:axis] + key[axis + 1 :], {})[key[axis]] = c
    lengths = [max(line) + 1 for line in lines.values()]
    size = width(terms.values()) + growth
    hold(sum(lengths), size)
    spend_integers(sum(n * (n + 40) // 2 for n in lengths), size, factor)
    changed: Terms = {}
    for (rest, line), length in zip(lines.items(), lengths, strict=True):
        before, after = rest[:axis], rest[axis:]
        for e, c in enumerate(change([line.get(e, 0) for e in range(length)])):
            changed[(*before, e, *after)] = c
    return changed


def chebyshev_line(line: list[int], n: int) -> list[int]:
    """2^n times the Chebyshev coefficients, for a degree of at most n."""
    # Horner's rule with 2s = z + 1/z. series[k] multiplies z^k and z^-k, whose sum is 2 T_k.
    series = [0]
    for e in reversed(range(len(line))):
        series += [0, 0]
        constant = 2 * series[1] + (line[e] << (n - e))
        series = [constant, *map(operator.add, series, series[2:])]
    return [series[0], *(2 * c for c in series[1 : len(line)])]
