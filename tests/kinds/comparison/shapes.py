"""Twenty polygons that are hard in different ways."""

from fractions import Fraction
from math import cos, pi, sin

L = [(-1, -1), (1, -1), (1, 0), (0, 0), (0, 1), (-1, 1)]


def ring(count, *radii):
    def at(k, function):
        return Fraction(round(1000 * radii[k % len(radii)] * function(2 * pi * k / count)), 1000)

    return [(at(k, cos), at(k, sin)) for k in range(count)]


def notch(half_width):
    return [(-1, -1), (1, -1), (1, 1), (half_width, 1), (0, 0), (-half_width, 1), (-1, 1)]


SHAPES = {
    "L": L,
    "L, clockwise": L[::-1],
    "L by 1e-3": [(Fraction(x, 1000), Fraction(y, 1000)) for x, y in L],
    "L by 1e3": [(1000 * x, 1000 * y) for x, y in L],
    "L, far away": [(x + 10**9, y - 10**7) for x, y in L],
    "T": [(1, 0), (2, 0), (2, 2), (3, 2), (3, 3), (0, 3), (0, 2), (1, 2)],
    "Z": [(0, 0), (2, 0), (2, 1), (3, 1), (3, 2), (1, 2), (1, 1), (0, 1)],
    "U": [(0, 0), (3, 0), (3, 4), (2, 4), (2, 1), (1, 1), (1, 4), (0, 4)],
    "comb": [
        (0, 0),
        (5, 0),
        (5, 3),
        (4, 3),
        (4, 1),
        (3, 1),
        (3, 3),
        (2, 3),
        (2, 1),
        (1, 1),
        (1, 3),
        (0, 3),
    ],
    "cross": [
        (1, 0),
        (2, 0),
        (2, 1),
        (3, 1),
        (3, 2),
        (2, 2),
        (2, 3),
        (1, 3),
        (1, 2),
        (0, 2),
        (0, 1),
        (1, 1),
    ],
    "star": ring(10, 1, 0.382),
    "thin triangle": [(0, 0), (10, 0), (4, Fraction(1, 2))],
    "needle": [(0, 0), (20, 0), (20, 1)],
    "strip": [(0, 0), (10, 0), (10, 1), (0, 1)],
    "12-gon": ring(12, 1),
    "trapezium": [(0, 0), (4, 0), (3, 1), (1, 1)],
    "dart": [(0, 0), (3, 1), (0, 2), (1, 1)],
    "square with a vertex on a side": [(0, 0), (Fraction(1, 3), 0), (1, 0), (1, 1), (0, 1)],
    "square with a cut corner": [
        (0, 0),
        (1, 0),
        (1, Fraction(99, 100)),
        (Fraction(99, 100), 1),
        (0, 1),
    ],
    "hook": [(0, 0), (4, 0), (4, 4), (1, 4), (1, 2), (2, 2), (2, 3), (3, 3), (3, 1), (0, 1)],
}
