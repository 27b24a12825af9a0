"""Polynomials with coefficients in Q(i), in the variables and the symbols.

A polynomial maps keys to nonzero rationals. A key lists the exponents of the variables, of the
symbols, and last of i (0 or 1). So each value is one *part*, and equal polynomials compare equal.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from math import perm, prod
from typing import TypeVar

from .limits import MAX_DEGREE, MAX_TERMS, TOO_MANY_TERMS, bits, limit_degree, spend
from .reading import Names, listed, naturals, number
from .rejection import Rejected, require

Key = tuple[int, ...]
Rational = Fraction | int
Poly = dict[Key, Rational]
Coefficient = TypeVar("Coefficient", int, Rational)


def read_polynomial(value: object, generators: int) -> Poly:
    p: Poly = {}
    seen: set[Key] = set()
    for term in listed(value):
        if not isinstance(term, list) or len(term) not in (2, 3):
            raise Rejected("syntax: expected a term")
        exponents = tuple(naturals(term[0], generators))
        require(exponents not in seen, "syntax: a monomial occurs twice")
        seen.add(exponents)
        for power_of_i, part in enumerate(map(number, term[1:])):
            if part:
                p[(*exponents, power_of_i)] = part
    limit_degree(max(map(max, p), default=0), "an exponent")
    return p


def put(key: Key, axis: int, exponent: int) -> Key:
    """The key with another exponent on one axis."""
    return (*key[:axis], exponent, *key[axis + 1 :])


def collect(terms: Iterable[tuple[Key, Coefficient]]) -> dict[Key, Coefficient]:
    """The sum of the terms."""
    sums: dict[Key, Coefficient] = {}
    for key, c in terms:
        sums[key] = sums[key] + c if key in sums else c
        if len(sums) > MAX_TERMS:
            raise Rejected(TOO_MANY_TERMS)
    return {key: c for key, c in sums.items() if c}


def add(*polys: Poly) -> Poly:
    spend(4 * sum(map(len, polys)), max((bits(p.values()) for p in polys), default=0))
    return collect(term for p in polys for term in p.items())


def scaled(factor: Rational, p: Poly) -> Poly:
    return {key: factor * c for key, c in p.items() if factor}


def subtract(p: Poly, q: Poly) -> Poly:
    return add(p, scaled(-1, q))


def absolute(p: Poly) -> Poly:
    """|p|, part by part."""
    return {key: -c if c < 0 else c for key, c in p.items()}


def squared_moduli(p: Poly) -> Poly:
    """a^2 + b^2 for each coefficient a + ib, by the exponents of its monomial."""
    return collect((key[:-1], c * c) for key, c in p.items())


def is_nonnegative(p: Poly) -> bool:
    return all(c >= 0 for c in p.values())


def is_real(p: Poly) -> bool:
    return not any(key[-1] for key in p)


def has_variable(p: Poly, names: Names) -> bool:
    return any(any(key[: names.d]) for key in p)


def has_symbol(p: Poly, names: Names) -> bool:
    return any(any(key[names.d : -1]) for key in p)


def times(p: Poly, q: Poly, derive: int = 0, i_squared: int = -1) -> Poly:
    """The page's p o q. The first `derive` generators of p differentiate; the others multiply."""

    def terms() -> Iterator[tuple[Key, Rational]]:
        for (a, p_a), (b, q_b) in product(p.items(), q.items()):
            factor = prod(map(perm, b[:derive], a[:derive]))  # zero if an order exceeds a degree
            if factor:
                key = [b[k] - a[k] if k < derive else b[k] + a[k] for k in range(len(a) - 1)]
                sign = i_squared if a[-1] and b[-1] else 1
                yield (*key, a[-1] ^ b[-1]), p_a * q_b * (sign * factor)

    if p and q:
        order = max(sum(a[:derive]) for a in p)
        size = bits(p.values()) + bits(q.values()) + order * MAX_DEGREE.bit_length()
        spend(len(p) * len(q) * (4 + len(next(iter(p)))), size)
    return collect(terms())


def times_by_parts(p: Poly, q: Poly, derive: int = 0) -> Poly:
    """The page's circled dot: p o q with i^2 = +1. So |p o q| <= times_by_parts(|p|, |q|)."""
    return times(p, q, derive, i_squared=+1)
