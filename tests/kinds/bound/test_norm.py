"""Norms against closed forms and SymPy's integrals."""

from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from independent import fraction

import verified_poly as vp

x, y = sympy.symbols("x y")
SQUARE = [(-1, 1), (-1, 1)]

rationals = st.builds(sympy.Rational, st.integers(-12, 12), st.integers(1, 5))
sides = st.lists(rationals, min_size=2, max_size=2, unique=True).map(sorted)
terms = st.dictionaries(st.tuples(st.integers(0, 3), st.integers(0, 3)), rationals, max_size=4)


def ends(norm):
    return [sympy.Rational(fraction(end)) for end in (norm.lower, norm.upper)]


def assert_close(norm, value, width=Fraction(1, 10**17)):
    lower, upper = ends(norm)
    assert 0 <= lower <= value <= upper
    assert upper - lower <= width * upper


def squared(p, kind, box):
    p = sympy.Poly(p, x, y, domain="QQ")
    square = p**2 + (p.diff(x) ** 2 + p.diff(y) ** 2) * int(kind == "H1")
    primitive, ((a, b), (c, d)) = square.integrate(x, y), box
    return primitive(b, d) - primitive(a, d) - primitive(b, c) + primitive(a, c)


@pytest.mark.parametrize("n", [0, 1, 4, 30])
def test_legendre_polynomials(n):
    p, square = sympy.legendre(n, x), sympy.Rational(2, 2 * n + 1)
    assert_close(vp.norm(p, "L2", [(-1, 1)]), sympy.sqrt(square))
    assert_close(vp.norm(p, "H1", [(-1, 1)]), sympy.sqrt(square + n * (n + 1)))


@pytest.mark.parametrize("kind", ["L2", "H1"])
@given(terms, sides, sides)
def test_integral_norms_are_contained_and_tight(kind, p, a, b):
    square = squared(sum(c * x**i * y**j for (i, j), c in p.items()), kind, [a, b])
    lower, upper = ends(vp.norm(p, kind, [a, b]))
    assert lower**2 <= square <= upper**2
    assert 0 <= upper - lower <= upper / 10**18


@pytest.mark.parametrize("kind", ["L2", "H1"])
@given(rationals, rationals, sides, sides)
def test_integral_norms_hold_every_member_of_a_ball(kind, c, d, a, b):
    lower, upper = ends(vp.norm(f"(({c}) +/- 1/2)*x + (({d}) +/- 1/3)*y^2", kind, [a, b]))
    for s, t in product((-1, 0, 1), repeat=2):
        member = (c + sympy.Rational(s, 2)) * x + (d + sympy.Rational(t, 3)) * y**2
        assert 0 <= lower**2 <= squared(member, kind, [a, b]) <= upper**2


@pytest.mark.parametrize("kind", ["sup", "L2", "l1"])
def test_a_ball_is_no_wider_than_it_must_be(kind):
    assert ends(vp.norm("-3 +/- 1", kind, [(0, 1)])) == [2, 4]
    assert ends(vp.norm("1 +/- 2", kind, [(0, 1)])) == [0, 3]


def test_odd_radii_do_not_cancel_across_zero():
    assert ends(vp.norm("(0 +/- 1) + (0 +/- 1)*x", "L2", [(-1, 0)]))[1] ** 2 >= Fraction(7, 3)


def test_complex_polynomials_and_constants():
    assert_close(vp.norm("x + 2*I*y", "L2", SQUARE), sympy.sqrt(sympy.Rational(20, 3)))
    assert_close(vp.norm("(1 + I)*x", "H1", [(0, 1)]), sympy.sqrt(sympy.Rational(8, 3)))
    assert_close(vp.norm("(3 + 4*I)*x + (1 - I)*y", "l1"), 5 + sympy.sqrt(2))
    assert_close(vp.norm("pi*x", "L2", [(0, 3)]), 3 * sympy.pi)


def test_the_sup_norm():
    nano = Fraction(1, 10**9)
    assert_close(vp.norm(sympy.chebyshevt(7, x), "sup", [("-0.9", "0.9")]), 1, nano)
    assert_close(vp.norm("x^3 - x - 2", "sup", [(-1, 1)]), 2 + 2 * sympy.sqrt(3) / 9, nano)
    assert_close(vp.norm("x^3 - x + 2", "sup", [(-1, 1)]), 2 + 2 * sympy.sqrt(3) / 9, nano)


def test_the_sup_norm_spends_nothing_on_the_end_nearer_zero():
    # The minimum is taken on a whole circle, and would use up any budget.
    norm = vp.norm("(x^2 + y^2 - 1/2)^2", "sup", [("-0.6", "0.7"), ("-0.6", "0.5")], max_cells=100)
    assert_close(norm, Fraction(1, 4), Fraction(4, 10**9))


def test_a_spent_budget_widens_the_sup_norm():
    lower, upper = ends(vp.norm("x^3 - x", "sup", [(-1, 1)], max_cells=2))
    assert lower <= 2 * sympy.sqrt(3) / 9 <= upper and upper - lower > 0.1


@given(terms, *[rationals.map(lambda w: abs(w) + Fraction(1, 7))] * 2)
def test_the_weighted_l1_norm_is_exact(p, v, w):
    total = sum(abs(c) * v**i * w**j for (i, j), c in p.items())
    assert ends(vp.norm(p, "l1", weight=[v, w])) == [total, total]


def test_one_weight_serves_all_variables():
    assert ends(vp.norm("1 - 2*x*z^2", "l1")) == [3, 3]
    assert ends(vp.norm("1 - 2*x*z^2", "l1", weight="1.5")) == [Fraction(31, 4)] * 2


@pytest.mark.parametrize(
    ("kind", "square"), [("sup", 9), ("L2", Fraction(10, 3)), ("H1", Fraction(40, 3)), ("l1", 16)]
)
def test_vector_fields(kind, square):
    assert_close(vp.norm(("x", "-3*y"), kind, [(0, 1), (0, 1)]), sympy.sqrt(square))


def test_components_share_their_variables():
    # Read on its own, each component would take the second side for a different variable.
    with pytest.raises(vp.InputError, match="'y'"):
        vp.norm(["x*y", "x*t"], "L2", SQUARE)


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("x", "L1", SQUARE), {}, "unknown norm"),
        (("x", "L2"), {}, "a box"),
        (([], "sup", SQUARE), {}, "a polynomial"),
        (("x", "H1", [(1, 0)]), {}, "reversed"),
        (("x", "L2", [(0, float("inf"))]), {}, "finite"),
        (("I*x", "sup", SQUARE), {}, "complex"),
        (("x", "L2", SQUARE), {"weight": 2}, "takes no weight"),
        (("x", "l1"), {"weight": 0}, "weight > 0"),
        ((vp.Symbol("k"), "l1"), {}, "numerical"),
        ((vp.Symbol("k"), "L2", SQUARE), {}, "symbols"),
    ],
)
def test_clear_errors(arguments, options, words):
    with pytest.raises(vp.InputError, match=words):
        vp.norm(*arguments, **options)
