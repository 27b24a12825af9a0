"""The integral of a polynomial in the plane, from the sides of its region."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from operator import mul

from ..limits import bits, hold, spend, spend_integers, width
from ..reals import Real
from ..vectors import Vector, cleared, total


def integral_within(p: Real, edges: Iterable[tuple[Vector, Vector]]) -> Fraction:
    """The integral of p times the winding number of closed paths with these sides.

    That is the sum over the sides (a, b) of the signed integrals over the triangles (0, a, b).
    On one of them x^i y^j has the integral det(a, b) H_ij i! j!/(i + j + 2)!, where H_ij is the
    coefficient of u^i v^j in 1/((1 - a_1 u - a_2 v)(1 - b_1 u - b_2 v)).
    """
    n, (in_x, in_y) = p.degree(), p.degrees()
    lengths = [min(in_y, n - i) + 1 for i in range(in_x + 1)]
    hold(n + len(p.terms), p.size + n * n.bit_length())
    spend_integers(n + 4 * len(p.terms), p.size + n * n.bit_length(), n * n.bit_length())
    factorials = list(accumulate(range(1, n + 3), mul, initial=1))
    weights = {
        (i, j): c * factorials[i] * factorials[j] * (factorials[-1] // factorials[i + j + 2])
        for (i, j), c in p.terms.items()
    }
    weight_size = width(weights.values())
    sums: dict[int, int] = {}  # by the denominator w of a side's ends; each is over w^(n + 2)
    for a, b in edges:
        (a_1, a_2, b_1, b_2), w = cleared(a + b)
        size = 1 + bits([a_1, a_2, b_1, b_2, w])
        hold(sum(lengths), (n + 2) * size)
        spend_integers(10 * sum(lengths), (n + 2) * size, (size + weight_size) // 8)
        H = [[0] * length for length in lengths]
        H[0][0] = 1
        divide(H, a_1, a_2)
        divide(H, b_1, b_2)
        by_degree = [0] * (n + 1)
        for (i, j), weight in weights.items():
            by_degree[i + j] += weight * H[i][j]
        value = 0
        for part in by_degree:
            value = value * w + part
        sums[w] = sums.get(w, 0) + value * (a_1 * b_2 - a_2 * b_1)
    for w in sums:
        spend(5, (n + 2) * w.bit_length())
    return total(Fraction(c, w ** (n + 2)) for w, c in sums.items()) / (p.den * factorials[-1])


def divide(series: list[list[int]], x: int, y: int) -> None:
    """Divide a power series in u and v by 1 - x u - y v, in place. Later rows are no longer."""
    previous = [0] * len(series[0])
    for row in series:
        left = 0
        for j, c in enumerate(row):
            left = row[j] = c + x * previous[j] + y * left
        previous = row
