"""Version 3 in the second checker, on certificates that are built by hand."""

import random
from fractions import Fraction
from itertools import combinations, pairwise

import mpmath
import pytest

import verified_poly_standalone as second
from verified_poly_standalone.domains.polygon import Polygon, on_segment, turn
from verified_poly_standalone.irrationals import near_erf
from verified_poly_standalone.limits import WORK
from verified_poly_standalone.rejection import Rejected


def real(*terms):
    return [[list(exponents), str(c)] for exponents, c in terms]


def leaf(*terms, rad=()):
    return {"mid": real(*terms), "rad": real(*rad)}


def piece(c, error, d=1):
    return {"polynomial": real(([0] * d, c)), "error": str(error)}


def cell(*model, subdivision=(0,)):
    return {"method": "cell", "model": list(model), "subdivision": list(subdivision)}


def cut(share, side=1):
    return {"method": "cut", "side": side, "share": str(share)}


def cover(*entries, triangles=()):
    return {"method": "cover", "triangles": list(map(list, triangles)), "entries": list(entries)}


def box(*sides):
    return {"method": "box", "sides": points(sides)}


def points(vertices):
    return [list(map(str, vertex)) for vertex in vertices]


def holed(outer, *holes):
    return {"method": "holed", "vertices": points(outer), "holes": list(map(points, holes))}


def square(low, high):
    return [(low, low), (high, low), (high, high), (low, high)]


def claim(kind, expression, region, lower, upper, witness, variables="x"):
    data = {"format": "verified-poly", "version": 3, "variables": list(variables)}
    data |= {"lower": str(lower), "upper": str(upper)}
    if kind in ("bound", "integral"):
        return data | {"kind": kind, "expression": expression, "region": region, "witness": witness}
    norm = {"method": kind, "region": region, "components": expression, "witness": witness}
    return data | {"kind": "norm", "norm": norm}


def verdict(*arguments):
    proved, message = second.check(claim(*arguments))
    return "proved" if proved else message.partition(":")[0]


def assert_sharp(rule, kind, expression, region, lower, upper, *rest):
    tiny = Fraction(1, 10**30)
    assert verdict(kind, expression, region, lower, upper, *rest) == "proved"
    assert verdict(kind, expression, region, Fraction(lower) + tiny, upper, *rest) == rule
    assert verdict(kind, expression, region, lower, Fraction(upper) - tiny, *rest) == rule


X, ONE, MINUS_ONE = leaf(([1], 1)), leaf(([0], 1)), leaf(([0], -1))
XY = leaf(([1, 1], 1))
WHOLE = {"method": "whole", "model": []}
KINK = cover(cut("1/3"), cell(), cell())
FRAME = [t for k in range(4) for j in [(k + 1) % 4] for t in [(k, j, 4 + j), (k, 4 + j, 4 + k)]]


def test_a_kink_on_a_cut():
    assert_sharp("integral 2", "integral", [X, "abs"], box((-1, 2)), "5/2", "5/2", KINK)
    assert_sharp("integral 2", "integral", [X, leaf(), "min"], box((-1, 2)), "-1/2", "-1/2", KINK)
    assert_sharp("bound 6", "bound", [X, leaf(), "max"], box((-1, 2)), 0, 2, KINK)
    assert_sharp("bound 6", "bound", [X, "abs"], box((-1, 2)), 0, 2, cover(cell()))


def test_norms():
    assert_sharp(
        "norm 5", "sup", [[X], [ONE]], box((-2, 0)), 2, 2, cover(cut("1/2"), *[cell()] * 2)
    )
    assert_sharp("norm 6", "L2", [[MINUS_ONE, "abs"]], box((0, 4)), 2, 2, cover(cell()))
    x_squared = {"polynomial": real(([0], 9), ([1], 18), ([2], 9)), "error": "0"}
    whole = WHOLE | {"model": [x_squared]}
    assert verdict("H1", [[X]], box((0, 6)), "883/100", "884/100", whole) == "proved"
    assert verdict("H1", [[X]], box((0, 6)), 0, -9, whole) == "norm 6"
    assert verdict("H1", [[X, "abs"]], box((0, 6)), 0, 9, whole) == "syntax"


@pytest.mark.parametrize(
    ("witness", "rule"),
    [
        (cover(cell(), triangles=[(0, 1, 2)]), "cover 1"),
        (cover(), "cover 2"),
        (cover(cell(), cell()), "cover 2"),
        (cover(cut(1), cell(), cell()), "cover 2"),
        (cover(cut("1/2", 0), cell(), cell()), "cover 2"),
        (cover(cell(subdivision=[1, 0, 0])), "cover 3"),
        (WHOLE, "cover 3"),
        (cover(cell(None)), "model 1"),
        (WHOLE | {"model": [None]}, "syntax"),
    ],
)
def test_witnesses_that_do_not_fit(witness, rule):
    assert verdict("integral", [X, "abs"], box((0, 1)), -9, 9, witness) == rule


@pytest.mark.parametrize(
    ("expression", "side", "model", "lower", "upper"),
    [
        ([X, "sqrt"], (0, 4), [], 0, 2),
        ([X, "sin"], (0, 4), [], -1, 1),
        ([ONE, X, "/"], (-4, -2), [], "-1/2", "-1/4"),
        ([X, X, "atan2"], (-1, 1), [], "-22/7", "22/7"),
        ([X, "exp"], (0, 1), [piece(1, "1/10"), piece(3, "1/2")], "9/10", "7/2"),
        ([X, ONE, "^"], (0, 1), [piece(0, "1/10"), piece(1, 0), piece(1, "1/2")], 0, "3/2"),
        ([X, "xlogx"], (0, "1/4"), [piece("-7/5", "1/10"), piece(4, 0)], "-3/8", 0),
        ([X, "xlogx"], (0, 0), [], 0, 0),
    ],
)
def test_rough_steps(expression, side, model, lower, upper):
    assert_sharp("bound 6", "bound", expression, box(side), lower, upper, cover(cell(None, *model)))


@pytest.mark.parametrize(
    ("expression", "model", "rule"),
    [
        ([X, MINUS_ONE, "atan2"], [], "cell 3"),
        ([ONE, X, "/"], [None], "cell 4"),
        ([X, "abs", "log"], [None], "cell 4"),
        ([X, "sqrt"], [None], "cell 5"),
        ([X, 2, "sqrt"], [piece(0, 1), None], "proved"),
        ([X, 3, "sqrt"], [piece(0, 1), None], "cell 5"),
        ([X, "abs", "sin", "sqrt"], [None, None], "proved"),
        ([leaf(([1], 4)), "abs", "sin", "sqrt"], [None, None], "cell 5"),
        ([X, "abs", leaf(), "^"], [None], "cell 6"),
        ([X, "abs", "xlogx"], [None], "cell 7"),
        ([X, "tan"], [None], "model 1"),
        ([X, 2], [piece(0, 0)], "model 2"),
    ],
)
def test_what_a_step_needs(expression, model, rule):
    assert verdict("bound", expression, box((-1, 1)), -9, 9, cover(cell(*model))) == rule


def test_the_angle_on_the_cut_is_pi():
    model = [piece("22/7", "1/100"), piece(-1, 0), piece(0, "1/100")]
    arguments = [leaf(), MINUS_ONE, "atan2"], box((0, 1))
    proved, message = second.check(claim("bound", *arguments, 3, 4, cover(cell(*model))))
    assert proved and "0 at the origin" in message and "analytic" not in message
    assert verdict("bound", *arguments, -4, -3, cover(cell(*model))) == "bound 6"


@pytest.mark.parametrize(("value", "rule"), [("8427/10000", "proved"), ("85/100", "cell 2")])
def test_erf(value, rule):
    inverse = piece("564/1000", "1/100")
    model = [piece(value, "1/1000"), piece("22/7", "1/100"), piece("1773/1000", "1/100")]
    model += [inverse, inverse, piece("37/100", "1/100")]
    assert verdict("bound", [ONE, "erf"], box((0, 1)), 0, 1, cover(cell(*model))) == rule


@pytest.mark.parametrize("x", ["0", "1/1000", "-1/3", "2", "-7", "12", "-1000000"])
def test_erf_is_enclosed(x):
    WORK.set(0)
    mid, rad = near_erf(Fraction(x), Fraction(1, 2**100))
    with mpmath.workprec(1000):
        x, mid, rad = (mpmath.mpf(c.numerator) / c.denominator for c in (Fraction(x), mid, rad))
        assert abs(mpmath.erf(x) - mid) <= rad < 2**-130


def test_a_root_that_vanishes_on_an_ellipsoid():
    region = {"method": "ellipsoid", "quadric": real(([2], 1), ([0], -1))}
    half = cell(piece(1, 0), piece(1, 0), piece(1, 0), piece(0, 1), None)
    for mid, rule in [((-1, 1), "proved"), ((-1, "1/2"), "cell 5"), ((1, -1), "cell 5")]:
        expression = [leaf(([2], mid[0]), ([0], mid[1])), "sqrt"]
        assert verdict("integral", expression, region, 0, 3, cover(half, half)) == rule


def root_of_leaf(terms, rad=()):
    """A rough root on a square. Keys are the exponents of x and y, as two digits."""
    mid = [(map(int, key), c) for key, c in terms.items()]
    expression = [leaf(*mid, rad=rad), "sqrt"]
    return verdict("bound", expression, box((-1, 1), (-1, 1)), 0, 9, cover(cell(None)), "xy")


@pytest.mark.parametrize(
    "terms",
    [
        {"20": 1, "02": 1},
        {"60": 1, "22": 3, "00": "1/100"},
        {"60": 1, "10": 0},  # a zero term does not occur
        {"20": 1, "02": 1, "10": "-2/3", "01": "-2/3", "00": "2/9"},
        {"20": 1, "11": -2, "02": 1},
        {"20": 1, "11": 1, "02": 1, "30": 0},
        {"02": 4, "01": -4, "00": 1},  # the first pivot is zero
    ],
)
def test_a_sum_of_squares_is_shown_nonnegative_only_if_exact(terms):
    assert root_of_leaf(terms) == "proved"
    assert root_of_leaf(terms, rad=[([0, 0], 0)]) == "proved"
    assert root_of_leaf(terms, rad=[([0, 0], Fraction(1, 10**30))]) == "cell 5"


@pytest.mark.parametrize(
    "terms",
    [
        {"20": 1, "02": -1},
        {"40": 1, "00": "-1/1000"},
        {"11": 1},  # an even degree, of odd exponents
        {"31": 1, "40": 1},
        {"20": 1, "11": "2001/1000", "02": 1},
        {"20": 1, "02": 1, "10": "-2/3", "01": "-2/3", "00": "2222/10000"},
        {"20": 1, "01": "1/1000"},  # a zero pivot in a row that is not zero
        {"20": 1, "02": 1, "30": 2},  # the terms up to degree 2 would pass
        {"40": 1, "20": -1, "00": "1/4"},  # a square, but of neither form
    ],
)
def test_a_leaf_that_is_not_shown_to_be_a_sum_of_squares(terms):
    assert root_of_leaf(terms) == "cell 5"


def test_a_face():
    region = {"method": "simplex", "vertices": points([(0, 0), (3, 4)])}
    assert_sharp("integral 2", "integral", [XY], region, 20, 20, cover(cell()), "xy")
    assert verdict("bound", [XY], region, 0, 12, cover(cell()), "xy") == "region 1"


def test_a_hole():
    region, cells = holed(square(0, 4), square(1, 2)), [cell()] * 8
    for witness in WHOLE, cover(*cells, triangles=FRAME):
        assert_sharp("integral 2", "integral", [XY], region, "247/4", "247/4", witness, "xy")
    for triangles in FRAME[1:], FRAME * 2, [t[::-1] for t in FRAME], [(0, 1, 2), (0, 2, 3)], [(9,)]:
        witness = cover(*cells, triangles=triangles)
        assert verdict("bound", [XY], region, 0, 16, witness, "xy") == "cover 1"
    data = claim("integral", [XY], region, 0, 99, [], "xy") | {"version": 2}
    assert second.check(data)[1].startswith("syntax")


@pytest.mark.parametrize(
    ("holes", "rule"),
    [
        ([square(1, 2), square(3, 4)[::-1], [(1, 5), (2, 5), (1, 6)]], "proved"),
        ([], "region 4"),
        ([square(1, 2), square(2, 3)], "region 4"),
        ([square(1, 5), square(2, 3)], "region 4"),
        ([square(-1, 10)], "region 4"),
        ([[(1, 10), (2, 10), (1, 11)]], "region 4"),
        ([[(0, 1), (1, 1), (1, 2)]], "region 4"),
        ([[(1, 1), (2, 2), (1, 2), (2, 1)]], "region 2"),
    ],
)
def test_where_holes_may_lie(holes, rule):
    assert verdict("integral", [XY], holed(square(0, 9), *holes), 0, 9999, WHOLE, "xy") == rule


def test_a_variable_is_not_named_as_a_step():
    assert verdict("bound", [X], box((0, 1)), 0, 1, cover(cell()), ["max"]) == "syntax"


def simple_by_all_pairs(vertices):
    edges = list(pairwise(vertices + vertices[:1]))
    return all(a != b for a, b in edges) and not any(
        (j != i + 1 and on_segment(a, b, c))
        or ((j + 1) % len(edges) != i and on_segment(c, e, a))
        or (turn(a, b, c) * turn(a, b, e) < 0 and turn(c, e, a) * turn(c, e, b) < 0)
        for (i, (a, b)), (j, (c, e)) in combinations(enumerate(edges), 2)
    )


def test_the_sweep_agrees_with_a_test_of_all_pairs():
    WORK.set(0)
    generator = random.Random(0)
    grid = [[Fraction(x, 2), Fraction(y, 3)] for x in range(4) for y in range(4)]
    for _ in range(600):
        vertices = generator.sample(grid, generator.randint(3, 7))
        try:
            Polygon(vertices).verify_simple()
        except Rejected:
            assert not simple_by_all_pairs(vertices)
        else:
            assert simple_by_all_pairs(vertices)


def test_the_work_on_a_comb_is_near_to_linear():
    def work(teeth):
        comb = [v for k in range(teeth) for v in [(1, 2 * k), (9, 2 * k + 1)]]
        region = {"method": "polygon", "vertices": points([*comb, (0, 2 * teeth), (0, 0)])}
        assert verdict("integral", [XY], region, 0, 10**9, WHOLE, "xy") == "proved"
        return WORK.get()

    assert work(500) < 12 * work(50)
