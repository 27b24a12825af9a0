"""Polygons, regions and changes of basis, against closed forms and the page's definitions."""

import math
import random
from contextlib import nullcontext
from fractions import Fraction
from itertools import combinations, permutations, product

import pytest
from flint import fmpq
from kinds.function_tools import generators, roots

from verified_poly.checker.arithmetic.polynomials import Quotient, Ring
from verified_poly.checker.arithmetic.reals import context_for
from verified_poly.checker.arithmetic.tensors import bernstein, dense
from verified_poly.checker.core.conditions import Rejected
from verified_poly.checker.domains.ellipsoid import _half_width
from verified_poly.checker.domains.plane import around, holds, meet
from verified_poly.checker.domains.polygon import PolygonRegion
from verified_poly.checker.domains.simplex import SimplexRegion
from verified_poly.checker.domains.sweep import require_apart
from verified_poly.checker.estimates.bernstein import transform
from verified_poly.checker.estimates.ranges import collapsed, size_on_ball

S, T = context_for(("s", "t")).gens()


def points(text):
    return [tuple(map(fmpq, row.split())) for row in text.split(",")]


GRID = list(product(range(3), repeat=2))
# On a grid of 3 by 3, two segments can only cross at fractions of them with q <= 8.
SHARES = {p * 840 // q for q in range(1, 9) for p in range(q + 1)}
SEGMENTS = {
    (a, b): {tuple(840 * x + n * (y - x) for x, y in zip(a, b, strict=True)) for n in SHARES}
    for a, b in permutations(GRID, 2)
}


def test_segments_meet_when_they_share_a_point():
    segments = [([(fmpq(x, 3), fmpq(y, 3)) for x, y in ends], on) for ends, on in SEGMENTS.items()]
    for (first, on_first), (second, on_second) in product(segments, repeat=2):
        assert meet(*first, *second) == bool(on_first & on_second)


@pytest.mark.parametrize("count", [3, 4, 5, 6])
def test_a_polygon_is_simple_when_only_neighbours_share_a_point(count):
    rng = random.Random(count)
    for _ in range(400):
        corners, (dx, dy) = rng.sample(GRID, count), rng.choice([(0, 0), (9, -9), (-9, 9)])
        sides = [SEGMENTS[corners[k - 1], corners[k]] for k in range(count)]
        is_simple = all(
            len(sides[j] & sides[k]) == (k - j in (1, count - 1))
            for j, k in combinations(range(count), 2)
        )
        with nullcontext() if is_simple else pytest.raises(Rejected):
            require_apart([[(fmpq(x + dx), fmpq(y + dy)) for x, y in corners]])


@pytest.mark.parametrize(("x", "y"), [(1, 0), (0, 1), (1, 1)])
def test_segments_on_one_line_meet_when_they_overlap(x, y):
    for a, b, c, d in product(range(4), repeat=4):
        shared = {*range(min(a, b), max(a, b) + 1)} & {*range(min(c, d), max(c, d) + 1)}
        assert meet(*((fmpq(n * x), fmpq(n * y)) for n in (a, b, c, d))) == bool(shared)


def test_one_point_three_times_is_no_polygon():
    with pytest.raises(Rejected):
        require_apart([points("1 1, 1 1, 1 1")])


def test_a_diamond_and_a_triangle_hold_their_points():
    diamond, triangle = points("2 0, 0 2, -2 0, 0 -2"), SimplexRegion(points("1 -1, 3 -1, 1 1"))
    for x, y in product(map(fmpq, range(-3, 4)), repeat=2):
        assert (
            holds(around(diamond), (x, y))
            == holds(around(diamond[::-1]), (x, y))
            == (abs(x) + abs(y) <= 2)
        )
        assert triangle.holds((x, y)) == (x >= 1 and y >= -1 and x + y <= 2)


def test_the_sides_of_a_small_polygon_know_its_orientation():
    for order in 1, -1:
        region = PolygonRegion(points("0 0, 1/9 0, 0 1/9")[::order])
        assert [side.sign for side in region.boundary(("s", "t"))] == [order] * 3


def test_an_irrational_half_width_is_the_least_short_number_above():
    rng = random.Random(0)
    for m, e in product([513, 1024, *rng.sample(range(514, 1024), 6)], [-99, -10, 0, 40]):
        for square in m * m - fmpq(1, 7), (m - 1) ** 2 + fmpq(1, 7):
            assert _half_width(square * fmpq(4) ** e) == m * fmpq(2) ** e


def test_the_length_of_a_diagonal_has_the_pages_ends():
    ends = SimplexRegion(points("0 0, 1 1")).measure_ends()
    assert tuple(Fraction(str(end)) for end in ends) == roots(2, 256)


def test_the_cube_collapses_as_on_the_page():
    a, b = (1 + S) / 2, (1 + T) / 2
    assert collapsed(points("1 2, 4 2, 4 7"), [S, T]) == [1 + 3 * a, 2 + 5 * a * b]
    assert collapsed(points("1, 4"), [S]) == [1 + 3 * a]


@pytest.mark.parametrize("dim", [3, 4])
def test_the_last_square_on_a_ball(dim):
    *others, last = generators(dim)
    image = math.prod((s * s * -1 + 1 for s in others), start=last * last)
    y = context_for(tuple("stvw"[:dim])).gen(dim - 1)
    assert Fraction(str(size_on_ball(2 * y * y - 1))) == (image * 2 - 1).norm()


def test_squares_on_a_ball_share_its_room():
    s, t, v = generators(3)
    second = (s * s * -1 + 1) * t * t
    third = (s * s * -1 + 1 - second) * v * v
    _, y, z = context_for(("s", "t", "v")).gens()
    for a, b in (1, -1), (1, 1), (-2, 5):
        found = size_on_ball(a * y * y + b * z * z)
        assert Fraction(str(found)) == (second * a + third * b).norm() >= max(abs(a), abs(b))


@pytest.mark.parametrize(("low", "high"), [("1/2", "2/3"), ("-3", "5/4"), ("-7/6", "2")])
def test_a_transform_weighs_the_products_of_ends(low, high):
    ring, low, high = Ring(("x",), ("k",)), fmpq(low), fmpq(high)
    weights, values = (
        transform(Quotient(ring, ring.gens[1] ** n, ring.one), 1, [3], [(low, high)]).terms()
        for n in (0, 3)
    )
    for j in range(4):
        key = ring.key([0, j])
        assert weights[key] > 0 and values[key] / weights[key] == low ** (3 - j) * high**j


@pytest.mark.parametrize("degree", [(2, 1), (17, 1), (17, 37)])
def test_the_bernstein_coefficients_of_a_monomial_are_products_of_ends(degree):
    (m, n), (a, b, c, d) = degree, map(fmpq, ("-1/2", "2/3", "3", "5"))
    values, shape, den = bernstein(dense(S**m * T**n), [(a, b), (c, d)])
    pairs = product(range(m + 1), range(n + 1))
    assert list(shape) == [m + 1, n + 1]
    assert [fmpq(v, den) for v in values] == [
        a ** (m - j) * b**j * c ** (n - k) * d**k for j, k in pairs
    ]
