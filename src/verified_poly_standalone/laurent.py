"""Polynomials for waves. Keys are those of a `Poly`, with i last, but powers may be negative."""

import operator
from fractions import Fraction
from itertools import accumulate

from .limits import MAX_DEGREE, MAX_FACTOR_BITS, TOO_MANY_DIGITS, hold, spend
from .polynomials import Key, Poly, collect, put, times
from .reals import Real, Terms
from .rejection import require


def sparse_product(p: Real, q: Real) -> Real:
    """p q, with i^2 = -1. Unlike `Real.__mul__`, it allows negative powers and many generators."""
    d, size = p.d, p.size + q.size
    reach = sum(max((max(map(abs, key)) for key in r.terms), default=0) for r in (p, q))
    require(reach <= 2 * MAX_DEGREE, f"limit: an exponent above MAX_DEGREE = {MAX_DEGREE}")
    require(size <= 2 * MAX_FACTOR_BITS, TOO_MANY_DIGITS)
    spend((10 + len(p.terms) + len(q.terms)) * d // 2)
    spend(len(p.terms) * len(q.terms) * (400_000 + 5_000 * d + p.size * q.size) // 1_000_000)
    # A key becomes one integer, with digits from -reach to reach. So adding keys never carries.
    base = 2 * reach + 1
    strides = list(accumulate([base] * (d - 1), operator.mul, initial=1))

    def encoded(r: Real) -> list[tuple[int, int]]:
        return [(sum(map(operator.mul, key, strides)), c) for key, c in r.terms.items()]

    def decoded(code: int, c: int) -> tuple[Key, int]:
        key = []
        for _ in range(d):
            code, digit = divmod(code + reach, base)
            key.append(digit - reach)
        if key[-1] == 2:  # i^2
            return (*key[:-1], 0), -c
        return tuple(key), c

    right = encoded(q)
    sums: dict[int, int] = {}
    for a, p_a in encoded(p):
        for b, q_b in right:
            sums[a + b] = sums.get(a + b, 0) + p_a * q_b
        hold(len(sums), size + 64 * d)
    spend(len(sums) * d // 2)
    return Real(d, collect(decoded(code, c) for code, c in sums.items()), p.den * q.den)


def replaced(p: Real, k: int, n: int, value: Real) -> Real:
    """p with `value` for the n-th power of generator k, which has no negative power in p."""
    spend(len(p.terms) * p.d)
    layers: dict[int, Terms] = {}  # the coefficient of each power of the value
    for key, c in p.terms.items():
        power, rest = divmod(key[k], n)
        layers.setdefault(power, {})[put(key, k, rest)] = c
    top = max(layers, default=0)
    result = Real(p.d, layers.get(top, {}), p.den)
    for power in reversed(range(top)):  # Horner's rule
        result = sparse_product(result, value) + Real(p.d, layers.get(power, {}), p.den)
    return result


def over_monomial(p: Poly, monomial: Key) -> Poly:
    """p over a real monomial."""
    spend(len(p) * len(monomial))
    return {tuple(map(operator.sub, key, monomial)): c for key, c in p.items()}


def slope_of(p: Poly, k: int) -> Poly:
    """The coefficient of x_k, in a polynomial that is affine."""
    return {put(key, k, 0): c for key, c in p.items() if key[k]}


def free_of(p: Poly, k: int) -> Poly:
    """The terms without x_k."""
    return {key: c for key, c in p.items() if not key[k]}


def exact_quotient(p: Poly, q: Poly) -> Poly | None:
    """p/q, if long division leaves no remainder."""
    rest, lead, terms = dict(p), max(q), []
    while rest:
        spend(10 + len(lead) + len(rest) // 10)
        top = max(rest)
        if any(map(operator.lt, top, lead)):
            return None
        monomial = tuple(map(operator.sub, top, lead))
        coefficient = Fraction(rest[top]) / q[lead]
        terms.append((monomial, coefficient))
        for key, c in times({monomial: coefficient}, q).items():
            rest[key] = rest.get(key, 0) - c
            if not rest[key]:
                del rest[key]
    return collect(terms)
