"""Bernstein coefficients (README.md). They are kept as integers over one scale, to save gcds."""

from itertools import accumulate, pairwise, product
from math import comb, lcm, prod
from typing import Generic, NamedTuple, TypeVar

from .balls import Ball
from .limits import MAX_TERMS, TOO_MANY_TERMS, bits, spend
from .polynomials import Key, Poly
from .reading import Interval, Intervals, Names
from .rejection import require

Terms = dict[Key, int]
Entry = TypeVar("Entry")


class Expansion(NamedTuple, Generic[Entry]):
    """An entry for every index j, each `scale` times the true one. The scale is positive."""

    scale: int
    entries: list[Entry]


def binomial_weights(n: int) -> list[int]:
    """W/C(n, k) for each k, where W is the least number that makes all whole. The first is W."""
    binomials = [comb(n, k) for k in range(n + 1)]
    whole = lcm(*binomials)
    return [whole // c for c in binomials]


def taylor_shift(line: list[int], a: int) -> list[int]:
    """The coefficients of p(x + a), from those of p. Each synthetic division by x - a leaves one."""
    quotient, shifted = line[::-1], []
    while quotient:
        quotient = list(accumulate(quotient, lambda high, c: high * a + c))
        shifted.append(quotient.pop())
    return shifted


def expand_axis(p: Terms, axis: int, weights: list[int], *, a: int, b: int, q: int) -> Terms:
    """q^n W times the coefficients of degree n on (a/q, b/q), given `binomial_weights(n)`.

    If p(a/q + s (b - a)/q) is the sum of t_k s^k, then p_j is the sum of C(j, k) t_k/C(n, k).
    """
    n = len(weights) - 1
    lines: dict[Key, list[int]] = {}
    for key, c in p.items():
        line = lines.setdefault(key[:axis] + key[axis + 1 :], [0] * (n + 1))
        line[key[axis]] = c * q ** (n - key[axis])
    expanded: Terms = {}
    for rest, line in lines.items():
        row = [c * (b - a) ** k * weights[k] for k, c in enumerate(taylor_shift(line, a))]
        for j in range(n + 1):  # Pascal's rule brings the factors C(j, k)
            if row[0]:
                expanded[(*rest[:axis], j, *rest[axis:])] = row[0]
            row = [left + right for left, right in pairwise(row)]
    return expanded


def common_denominator(polys: list[Poly]) -> int:
    common = 1
    for den in {c.denominator for p in polys for c in p.values()}:
        spend(1 + common.bit_length() * den.bit_length() // 200_000)
        common = lcm(common, den)
    return common


def bernstein(polys: list[Poly], boxes: list[Intervals], first: int) -> Expansion[list[Poly]]:
    """Expand each polynomial on its box, in common degrees, in the generators from `first` on.

    An entry lists the coefficient p_j of each polynomial.
    """
    axes = range(first, first + len(boxes[0]))
    degrees = [max((key[axis] for p in polys for key in p), default=0) for axis in axes]
    others = sum(max(1, len({key[:first] + key[axes.stop :] for key in p})) for p in polys)
    count = prod(n + 1 for n in degrees) * others
    require(count <= MAX_TERMS, TOO_MANY_TERMS)
    scale = common_denominator(polys)
    tables = [{key: c.numerator * (scale // c.denominator) for key, c in p.items()} for p in polys]
    for axis, n, sides in zip(axes, degrees, zip(*boxes, strict=True), strict=True):
        ends = [end for side in sides for end in side]
        end_size = bits(ends)
        size = max(bits(table.values()) for table in tables) + n * (end_size + 2)
        spend(count * (5 + n * (2_000 + size * (1 + end_size // 200)) // 10_000))
        q = lcm(*(end.denominator for end in ends))
        weights = binomial_weights(n)
        tables = [
            expand_axis(table, axis, weights, a=int(low * q), b=int(high * q), q=q)  # both whole
            for table, (low, high) in zip(tables, sides, strict=True)
        ]
        scale *= q**n * weights[0]
    # Every index gets an entry, since a coefficient that is zero must be tested too.
    indices = product(*(range(n + 1) for n in degrees))
    entries: dict[Key, list[Poly]] = {j: [{} for _ in polys] for j in indices}
    for slot, table in enumerate(tables):
        for key, c in table.items():
            rest = key[:first] + (0,) * len(axes) + key[axes.stop :]
            entries[key[first : axes.stop]][slot][rest] = c
    return Expansion(scale, list(entries.values()))


def bernstein_balls(ball: Ball, cell: Intervals) -> Expansion[Ball]:
    """On the cell, each member of the ball takes its values in the convex hull of these."""
    moduli = [Interval(abs(low), abs(high)) for low, high in cell]
    scale, entries = bernstein([ball.mid, ball.rad], [cell, moduli], first=0)
    return Expansion(scale, [Ball(mid, rad) for mid, rad in entries])


def verify_on_cells(ball: Ball, cells: list[Intervals], bounds: Interval, names: Names) -> None:
    """Bound 3, for a real ball: lower <= mid_j - rad_j and mid_j + rad_j <= upper on each cell."""
    for cell in cells:
        scale, balls = bernstein_balls(ball, cell)
        pairs = [(mid.get(names.one, 0), rad.get(names.one, 0)) for mid, rad in balls]
        least = min(mid - rad for mid, rad in pairs)
        most = max(mid + rad for mid, rad in pairs)
        require(bounds.low * scale <= least, "bound 3: lower is too high")
        require(most <= bounds.high * scale, "bound 3: upper is too low")
