"""Bounds on regions and of expressions, against known extremes."""

import pickle
from fractions import Fraction

import pytest
import sympy
from examples import DISC, ELL
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st
from independent import fraction

import verified_poly as vp
import verified_poly_standalone as second

TRIANGLE = vp.Simplex([(0, 0), (1, 0), (0, 1)])
HEART = (
    "-x1*x6^3 + 3*x1*x6*x7^2 - x3*x7^3 + 3*x3*x7*x6^2 - x2*x5^3 + 3*x2*x5*x8^2 - x4*x8^3"
    " + 3*x4*x8*x5^2 - 0.9563453"
)
HEART_BOX = (
    "[[-0.1,0.4],[0.4,1],[-0.7,-0.4],[-0.7,0.4],[0.1,0.2],[-0.1,0.2],[-0.3,1.1],[-1.1,-0.3]]"
)
rationals = st.builds(Fraction, st.integers(-12, 12), st.integers(1, 5))


def assert_tight(bound, least, greatest, tol=Fraction(1, 10**9)):
    lower, upper, gap = (sympy.Rational(fraction(q)) for q in (bound.lower, bound.upper, bound.gap))
    assert lower <= least <= lower + gap and upper - gap <= greatest <= upper
    assert gap <= tol and bound.converged and second.check(bound.certificate)[0]


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize(
    ("function", "region", "least", "greatest"),
    [
        ("x*y", TRIANGLE, "0", "1/4"),
        ("x*y*z", vp.Simplex("(0,0,0) (1,0,0) (0,1,0) (0,0,1)"), "0", "1/27"),
        ("x + y", vp.Ellipsoid("x^2 + 4*y^2 - 1"), "-sqrt(5)/2", "sqrt(5)/2"),
        ("x", vp.Ellipsoid("(x - 3)^2 + (x - 3)*y + y^2 <= 1"), "3 - 2/sqrt(3)", "3 + 2/sqrt(3)"),
        ("x^2", vp.Ellipsoid("x^2 < 2"), "0", "2"),
        ("x + y", ELL, "-2", "1"),
        ("(x - 1/2)^2 + (y - 1/2)^2", ELL, "1/4", "9/2"),
        ("sin(x*y) + exp(x)", ELL, "exp(-1) - sin(1)", "exp(1)"),
        ("x*exp(-x)", vp.Box([(0, 5)]), "0", "exp(-1)"),
        ("pi*x + sin(y)", [(0, 1), (0, 3)], "0", "pi + 1"),
        ("pi*x", TRIANGLE, "0", "pi"),
        ("atan(x + y)", DISC, "-atan(sqrt(2))", "atan(sqrt(2))"),
        ("x1^2 - x1 + 2*(x2^2 + x3^2 + x4^2 + x5^2 + x6^2 + x7^2)", [(-1, 1)] * 7, "-1/4", "14"),
    ],
)
def test_known_extremes(function, region, least, greatest):
    assert_tight(
        vp.bound(function, region, tol="1e-9"), sympy.sympify(least), sympy.sympify(greatest)
    )


def test_the_heart_dipole():
    bound = vp.bound(HEART, HEART_BOX)
    assert round(fraction(bound.lower), 8) == Fraction("-1.74344858")
    assert round(fraction(bound.upper), 8) == Fraction("1.3677547") and bound.converged


def test_a_small_bound_on_a_box_is_plain_and_of_the_newest_version():
    certificate = vp.bound("x^3 - x + y^2", vp.Box([(-1, 1), (-1, 1)]), tol="1e-3").certificate
    assert (certificate["version"], certificate["witness"]["method"]) == (2, "plain")


def test_a_residual_of_degree_400_needs_no_cell():
    x, y = sympy.symbols("x y")
    first, other = (vp.Polynomial(sympy.chebyshevt(200, s), dim=2) for s in (x, y))
    bound = vp.bound(first * other / 10**12, [(-1, 1), (-1, 1)], tol="1e-9")
    assert (
        fraction(bound.upper) == -fraction(bound.lower) == Fraction(1, 10**12) and bound.converged
    )


@given(
    st.dictionaries(st.tuples(st.integers(0, 3), st.integers(0, 3)), rationals, max_size=4),
    st.integers(1, 20),
)
def test_every_value_is_contained_whatever_the_budget(p, max_cells):
    steps = [Fraction(k, 5) for k in range(-5, 6)]
    for region, holds in (
        (ELL, lambda s, t: min(s, t) <= 0),
        (DISC, lambda s, t: s * s + t * t <= 1),
        (TRIANGLE, lambda s, t: min(s, t, 1 - s - t) >= 0),
    ):
        bound = vp.bound(p or 0, region, max_cells=max_cells)
        points = [(s, t) for s in steps for t in steps if holds(s, t)]
        values = [sum(c * s**i * t**j for (i, j), c in p.items()) for s, t in points]
        assert fraction(bound.lower) <= min(values) and max(values) <= fraction(bound.upper)


def test_check_compares_the_domain():
    bound = vp.bound("x", ELL)
    assert vp.check(bound, domain=vp.Polygon(ELL.vertices[::-1])) and bound.region == ELL
    assert "domain differs" in vp.check(bound, domain=[(-1, 1), (-1, 1)]).reason
    assert vp.check(vp.bound("x", DISC), domain="2*x^2 + 2*y^2 <= 2")
    swapped = vp.bound("x", [(0, 1), (0, 2)], variables="y, x")
    assert "variables" in vp.check(swapped, domain=[(0, 1), (0, 2)]).reason


def test_regions_are_values():
    for region in ELL, DISC, TRIANGLE, vp.Box([("1/3", 1)]), vp.Ellipsoid("r^2 + s^2 - 1", "r, s"):
        assert pickle.loads(pickle.dumps(region)) == region and hash(region)
    assert repr(vp.Box([("1/3", 1)])) == "Box([(1/3, 1)])" and ELL != DISC


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: vp.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), r"from \(0, 0\) to \(1, 1\) meets"),
        (lambda: vp.Polygon([(0, 0), (1, 1), (3, 3)]), r"no area.*\(3, 3\)"),
        (lambda: vp.Polygon([(0, 0), (2, 0), (1, 0), (0, 1)]), r"folds back at \(2, 0\)"),
        (lambda: vp.Polygon([(0, 0), (1, 0), (1, 0), (0, 1)]), r"\(1, 0\) is repeated"),
        (lambda: vp.Polygon([(0, 0, 0), (1, 0, 0), (0, 1, 0)]), "2 coordinates"),
        (lambda: vp.Simplex([(0, 0), (1, 1), (2, 2)]), "flat"),
        (lambda: vp.Ellipsoid("x^2 - y^2 - 1"), "positive definite"),
        (lambda: vp.Ellipsoid("x^2 + y^2 + 1"), "no interior"),
        (lambda: vp.Ellipsoid("x^2 + y^2 - pi"), "exact"),
        (lambda: vp.bound("z", ELL), "'z'"),
        (lambda: vp.bound(vp.Polynomial("z"), ELL), "z occurs"),
        (lambda: vp.bound("x", vp.Simplex([(0, 0), (1, 1)])), "Only an integral"),
        (lambda: vp.bound("sin(I*x)", ELL), "complex"),
    ],
)
def test_clear_errors(make, words):
    with pytest.raises(vp.InputError, match=words):
        make()


def test_a_value_at_a_ball_is_near_the_range():
    p = vp.Polynomial("49*x^4 - 188*x^2 + 72*x + 292", dim=1)
    value = p("-1.5 +/- 0.1")
    assert 7 < value.lower() < 8.71 and 16.646 < value.upper() < 16.66
    assert p(acb(arb(-1.5, 0.1), arb(0, 0.01))).real.rad() < 10
    assert vp.Polynomial("x^10", dim=1)(arb(1, 1)).lower() > -1e-3


@given(st.lists(rationals, max_size=6), rationals, rationals.map(abs), st.booleans())
def test_a_value_at_a_ball_holds_the_range(coefficients, mid, rad, is_complex):
    p = vp.Polynomial(dict(enumerate(coefficients)) or 0, dim=1)
    ball = vp.Polynomial(f"(({mid}) +/- ({rad}))" + " + I" * is_complex, dim=1)
    value = p(ball)
    for k in range(-4, 5):
        gap = value - p(vp.Polynomial(f"({mid + rad * k / 4})" + " + I" * is_complex, dim=1))
        assert all(hasattr(c, "contains") and c.contains(0) for c in gap.terms().values())


def test_an_audit_and_a_plot_take_a_region(folder):
    audit = vp.audit("laplace", "x", "x^3/6 + y^3/6", box=TRIANGLE)
    assert audit.residual_bound == 1 and "y in [0, 1]" in str(audit)
    figure = vp.solve_laplace("x").plot("u.png", box=DISC)
    assert figure.axes[0].get_xlim() == (-1, 1)
