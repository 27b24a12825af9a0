"""Affine maps, and real polynomials composed with them. Nothing is rounded."""

import operator
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from .bernstein import taylor_shift
from .limits import bits, hold, spend, spend_integers
from .polynomials import put
from .reals import Real, Terms, along, cleared_powers
from .vectors import HALF, ZERO, Vector, difference


class Map(NamedTuple):
    """s -> origin + the sum of s_j columns[j]. The columns that are not zero are independent."""

    origin: Vector
    columns: list[Vector]


def diagonal(origin: Vector, scales: Vector) -> Map:
    axes = range(len(origin))
    spend(len(axes) ** 2)
    return Map(origin, [[scales[j] if k == j else ZERO for k in axes] for j in axes])


def shifted(p: Real, k: int, b: Fraction, by: int | None = None) -> Real:
    """p with x_k + b for x_k, or with x_k + b x_by."""
    n = p.degrees()[k] if b else 0
    if not n:
        return p
    b_size = bits([b])
    hold(n, n * b_size)
    spend_integers(n, n * b_size, b_size)
    powers = list(accumulate([b.denominator] * n, operator.mul, initial=1))

    def regraded(terms: Terms, sign: int) -> Terms:
        """Terms of one degree in x_k and x_by together make a polynomial in x_k/x_by."""
        if by is None:
            return terms
        return {put(key, by, key[by] + sign * key[k]): c for key, c in terms.items()}

    def shift_line(line: list[int]) -> list[int]:
        """With q for b's denominator, q^n p is an integer polynomial in y = q x_k."""
        in_y = [c * powers[n - e] for e, c in enumerate(line)]
        return list(map(operator.mul, taylor_shift(in_y, b.numerator), powers))

    terms = along(regraded(p.terms, +1), k, shift_line, growth=n * b_size, factor=2 * b_size)
    return Real(p.d, regraded(terms, -1), p.den * powers[n])


def stretched(p: Real, k: int, n: int, factor: Fraction) -> Real:
    """p, whose degree in x_k is n, with factor * x_k for x_k."""
    growth = n * bits([factor])
    hold(len(p.terms), p.size + growth)
    spend_integers(2 * len(p.terms), p.size + growth, growth)
    powers = cleared_powers(factor, n, {key[k] for key in p.terms})
    terms = {key: c * powers[key[k]] for key, c in p.terms.items()}
    return Real(p.d, terms, p.den * factor.denominator**n)


def renamed(p: Real, source: dict[int, int]) -> Real:
    """p with s_j for x_source[j], and 0 for each other variable."""
    terms: Terms = {}
    for key, c in p.terms.items():
        new = tuple(key[source[j]] if j in source else 0 for j in range(p.d))
        if sum(new) == sum(key):
            terms[new] = c
    return Real(p.d, terms, p.den)


def composed(p: Real, to: Map) -> Real:
    """p at the map. Elimination splits the map into shifts and shears, which work line by line."""
    spend(p.d**2)
    for k, c in enumerate(to.origin):
        p = shifted(p, k, c)
    # From here on, the result is p at x_k = rows[k] . s.
    rows = [[column[k] for column in to.columns] for k in range(p.d)]
    source: dict[int, int] = {}  # in the end x_source[j] is a multiple of s_j, and the others are 0
    for j in range(len(to.columns)):
        used = [k for k in range(p.d) if rows[k][j]]
        if not used:
            continue
        pivot = source[j] = min(set(used) - set(source.values()))
        for k in used:
            if k != pivot:
                spend(5 * p.d, bits(rows[k] + rows[pivot]))
                b = rows[k][j] / rows[pivot][j]
                p = shifted(p, k, b, by=pivot)
                rows[k] = [x - b * y for x, y in zip(rows[k], rows[pivot], strict=True)]
    p = renamed(p, source)
    for j, n in enumerate(p.degrees()):
        if n and rows[source[j]][j] != 1:
            p = stretched(p, j, n, rows[source[j]][j])
    return p


def collapsed(p: Real, vertices: list[Vector]) -> Real:
    """p at v_0 + t_1 (v_1 - v_0) + t_1 t_2 (v_2 - v_1) + ..., which maps [0, 1]^n onto the hull."""
    steps = [difference(b, a) for a, b in pairwise(vertices)]
    q = composed(p, Map(vertices[0], steps))
    # The exponent of t_k is the sum of those of the steps from the k-th on.
    terms = {tuple(accumulate(key[::-1]))[::-1]: c for key, c in q.terms.items()}
    return Real(p.d, terms, q.den)


def collapsed_on_cube(p: Real, vertices: list[Vector]) -> Real:
    """`collapsed` with t_k = (1 + s_k)/2. Its values on the cube are those of p on the hull."""
    return composed(collapsed(p, vertices), diagonal([HALF] * p.d, [HALF] * p.d))
