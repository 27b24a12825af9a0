"""Integrals and norms on regions, against closed forms."""

import pickle
from fractions import Fraction

import pytest
import sympy
from examples import DISC, ELL
from flint import arb
from independent import fraction

import verified_poly as vp
import verified_poly_standalone as second

TRIANGLE = vp.Simplex([(0, 0), (1, 0), (0, 1)])
POLYNOMIALS = [
    ("x*y", ELL, "-1/4"),
    ("x*y", vp.Polygon(ELL.vertices[::-1]), "-1/4"),
    ("x^2*y", TRIANGLE, "1/60"),
    ("x^2*y^2", DISC, "pi/24"),
    ("x", vp.Ellipsoid("(x - 2)^2 + (x - 2)*y + y^2 - 1"), "4*pi/sqrt(3)"),
    ("z^2", vp.Ellipsoid("x^2 + y^2 + z^2/4 - 1"), "32*pi/15"),
    ("x*y", vp.Simplex([(0, 0), (3, 4)]), "20"),
    ("x*y", vp.Simplex([(0, 2), (1, 2)]), "1"),
    ("z", vp.Simplex([(1, 0, 0), (0, 1, 0), (0, 0, 1)]), "sqrt(3)/6"),
]


def assert_holds(result, value, width):
    lower, upper = (sympy.Rational(fraction(q)) for q in (result.lower, result.upper))
    assert lower <= sympy.sympify(value).evalf(120) + sympy.Rational(1, 10**100)
    assert sympy.sympify(value).evalf(120) - sympy.Rational(1, 10**100) <= upper
    assert upper - lower <= width and second.check(result.certificate)[0]


@pytest.mark.parametrize(
    ("text", "region", "value"),
    [
        *POLYNOMIALS,
        ("exp(x + y)", TRIANGLE, "1"),
        ("exp(-x^2 - y^2)", DISC, "pi*(1 - exp(-1))"),
        ("1/(1 + x^2)", [(0, 1)], "pi/4"),
    ],
)
def test_integrals(text, region, value):
    assert_holds(vp.integral(text, region, tol="1e-15"), value, Fraction(1, 10**15))


@pytest.mark.parametrize(("text", "region", "value"), POLYNOMIALS)
def test_a_polynomials_own_integral(text, region, value):
    found, value = vp.Polynomial(text, dim=region.dim).integrate(region), sympy.sympify(value)
    if value.is_Rational:
        assert fraction(found) == value
    else:
        assert isinstance(found, arb) and found.rad() < 1e-30 and abs(found - float(value)) < 1e-14


def test_a_face_may_be_a_list_and_a_flat_box_is_refused():
    assert vp.Polynomial("x*y").integrate(simplex=[(0, 0), (3, 4)]) == 20
    with pytest.raises(vp.InputError, match="flat.*Simplex"):
        vp.integral("exp(x)", [(0, 3), (2, 2)])


@pytest.mark.parametrize(
    ("function", "kind", "region", "value"),
    [
        ("x*y", "sup", TRIANGLE, "1/4"),
        (["sin(x)", "x*y"], "sup", TRIANGLE, "sin(1)"),
        ("x", "L2", DISC, "sqrt(pi)/2"),
        ("x + I*y", "L2", ELL, "sqrt(2)"),
        ("sin(pi*x)*sin(pi*y)", "H1", [(0, 1), (0, 1)], "sqrt(1/4 + pi^2/2)"),
        ("log(x)", "H1", [(1, 2)], "sqrt(2*log(2)^2 - 4*log(2) + 5/2)"),
    ],
)
def test_norms(function, kind, region, value):
    assert_holds(vp.norm(function, kind, region), value, Fraction(1, 10**9))


def test_a_norm_stays_a_pair_and_keeps_its_proof():
    lower, upper = norm = vp.norm("x", "L2", [(0, 3)])
    assert (
        norm == (lower, upper) == (3, 3) == vp.Interval(3, 3)
        and repr(norm) == "Norm(lower=3, upper=3)"
    )
    assert vp.check(pickle.loads(pickle.dumps(norm))).kind == "norm"
