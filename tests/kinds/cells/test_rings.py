"""Both checkers' test of a holed region, against one that compares every pair of sides."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations

import pytest
from forging import XY
from hypothesis import given, settings
from hypothesis import strategies as st
from kinds.cells.forgeries import stated
from kinds.function_truth import on_segment, turn

import verified_poly as vp
import verified_poly_standalone as second

WHOLE = {"method": "whole", "model": []}
OUTER = [
    [(0, 0), (8, 0), (8, 8), (0, 8)],
    [(0, 0), (8, 0), (8, 8), (4, 6), (0, 8), (0, 4)],
    [(0, 0), (8, 0), (8, 5), (6, 5), (6, 8), (0, 8)],
    [(4, -3), (11, 4), (4, 11), (-3, 4)],
]


def sides(ring):
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def meet(first, other):
    (a, b), (c, d) = first, other
    if turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0:
        return True
    return any(on_segment(*side, p) for side, ends in permutations((first, other)) for p in ends)


def is_simple(ring):
    for (j, first), (k, other) in combinations(enumerate(sides(ring)), 2):
        if k - j in (1, len(ring) - 1):
            (a, b), (_, c) = (first, other) if k - j == 1 else (other, first)
            if on_segment(a, b, c) or on_segment(b, c, a):
                return False
        elif meet(first, other):
            return False
    return True


def is_inside(point, ring):
    x, y = point
    level = ((a, b) for a, b in sides(ring) if (a[1] > y) != (b[1] > y))
    return sum(a[0] + Fraction(y - a[1], b[1] - a[1]) * (b[0] - a[0]) > x for a, b in level) % 2


def fault(outer, *holes):
    if not all(map(is_simple, (outer, *holes))):
        return "not simple"
    for first, other in combinations((outer, *holes), 2):
        if any(meet(a, b) for a in sides(first) for b in sides(other)):
            return "touching"
    if not all(is_inside(hole[0], outer) for hole in holes):
        return "outside"
    return "nested" if any(is_inside(a[0], b) for a, b in permutations(holes, 2)) else None


def area(ring):
    return abs(Fraction(sum(turn((0, 0), a, b) for a, b in sides(ring)), 2))


def scattered(rng, count, size):
    x, y = (rng.randint(-(size < 3), 8 - size + (size < 3)) for _ in "xy")
    grid = [(x + j, y + k) for j in range(size + 1) for k in range(size + 1)]
    return rng.sample(grid, count)


def rings(rng):
    found = [rng.choice([*OUTER, scattered(rng, rng.randint(3, 5), 8)])]
    for _ in range(rng.choice([1, 1, 2, 2, 3])):
        found.append(scattered(rng, rng.choice([3, 3, 3, 4]), rng.choice([1, 1, 2, 3])))
    if rng.random() < 0.15:
        found.insert(rng.randint(1, len(found)), [(1, 1), (5, 1), (5, 5), (1, 5)])
    turned = ((ring[:: rng.choice([1, -1])], rng.randrange(len(ring))) for ring in found)
    return [ring[k:] + ring[:k] for ring, k in turned]


@pytest.mark.parametrize("count", [60, pytest.param(1500, marks=pytest.mark.slow)])
@settings(max_examples=2)
@given(st.integers(0, 2**32))
def test_small_rings(count, seed):
    rng, seen = random.Random(seed), Counter()
    for _ in range(count):
        outer, *holes = found = rings(rng)
        vertices, *rest = ([[str(c) for c in point] for point in ring] for ring in found)
        region = {"method": "holed", "vertices": vertices, "holes": rest}
        measure = area(outer) - sum(map(area, holes))
        data = stated("integral", XY, "1", region, WHOLE, measure, measure)
        verdict, (accepted, reason), why = vp.check(data), second.check(data), fault(*found)
        assert bool(verdict) == accepted == (why is None), (found, why)
        assert accepted or ("region 4" in verdict.reason and reason.startswith("region "))
        seen[why] += 1
    assert seen[None] > count // 10 and seen["touching"] > count // 10
