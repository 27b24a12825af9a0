"""Exact sums, vectors and symmetric matrices of rationals."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from .limits import bits, hold, spend, spend_integers
from .polynomials import Rational

Vector = list[Fraction]
ZERO, HALF, ONE = Fraction(0), Fraction(1, 2), Fraction(1)


def total(values: Iterable[Rational]) -> Fraction:
    """A sum whose cost is charged as its denominator grows."""
    result = ZERO
    for value in values:
        spend_integers(30, bits([result]), bits([value]) // 8)
        result += value
    return result


def cleared(values: Sequence[Rational]) -> tuple[list[int], int]:
    """The values as integers over their least common denominator."""
    common = 1
    for den in {c.denominator for c in values}:
        spend_integers(4, common.bit_length(), den.bit_length())
        common = lcm(common, den)
    hold(len(values), common.bit_length())
    spend_integers(2 * len(values), common.bit_length(), bits(values))
    return [c.numerator * (common // c.denominator) for c in values], common


def difference(a: Vector, b: Vector) -> Vector:
    return [x - y for x, y in zip(a, b, strict=True)]


def dot(a: Iterable[Fraction], b: Iterable[Fraction]) -> Fraction:
    return total(x * y for x, y in zip(a, b, strict=True))


def gram(vectors: list[Vector]) -> list[Vector]:
    return [[dot(a, b) for b in vectors] for a in vectors]


class Elimination(NamedTuple):
    """Of a positive semidefinite matrix. The inverse means nothing if the determinant is 0."""

    determinant: Fraction
    inverse: list[Vector]


def semidefinite(matrix: list[Vector]) -> Elimination | None:
    """Eliminate a symmetric matrix. None means that it is not positive semidefinite.

    It is so exactly if no pivot is negative, and the rest of the row of a zero pivot is zero.
    """
    n, determinant = len(matrix), ONE
    spend(n**3)
    rows = [[*row, *(Fraction(i == j) for j in range(n))] for i, row in enumerate(matrix)]
    for k in range(n):
        pivot = rows[k][k]
        if pivot < 0 or (not pivot and any(rows[k][k:n])):
            return None
        determinant *= pivot
        if pivot:
            spend(10 * n * n, bits(rows[k]))
            pivot_row = [x / pivot for x in rows[k]]
            rows = [difference(row, [row[k] * x for x in pivot_row]) for row in rows]
            rows[k] = pivot_row
    return Elimination(determinant, [row[n:] for row in rows])


def definite(matrix: list[Vector]) -> Elimination | None:
    """Eliminate a symmetric matrix. None means that it is not positive definite."""
    elimination = semidefinite(matrix)
    return elimination if elimination is not None and elimination.determinant > 0 else None
