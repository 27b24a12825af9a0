"""Integrals and changes of variables, beyond real polynomials in the plane."""

from fractions import Fraction

import pytest
import sympy
from independent import ends, same

import verified_poly as vp
from verified_poly import Polynomial as P

TRIANGLE = [(0, 0), (1, 0), (0, 1)]


def test_simplices_of_any_dimension_and_orientation():
    corners = [(0, 0, 0), (2, 0, 0), (0, 3, 0), (0, 0, "1/5")]
    for vertices in corners, corners[::-1], [corners[1], corners[0], *corners[2:]]:
        assert same(P("x*y*z").integrate(simplex=vertices), "(6/5)**2/720")
    assert P("x", dim=1).integrate(simplex=[(2,), (0,)]) == 2
    assert P("x*y").integrate(simplex=[(0, 0), (1, 1), (2, 2)]) == 0


def test_complex_and_symbolic_coefficients():
    assert same(P("(1 + 2I)*x").integrate(simplex=TRIANGLE), "(1 + 2*I)/6")
    u = vp.solve(vp.Helmholtz(k=vp.Symbol("k")), "x^2").u
    assert same(u.integrate([(0, 1), (0, 2)]), "2/(3*k**2) - 4/k**4")
    assert same(u.integrate(simplex=TRIANGLE), "1/(12*k**2) - 1/k**4")


@pytest.mark.parametrize(
    ("region", "x", "y"),
    [
        ({"box": [(-2, 1), (0, 1)]}, Fraction(-3, 2), Fraction(3, 2)),
        ({"simplex": [(-2, 0), (1, 0), (0, 1)]}, Fraction(-1, 2), Fraction(1, 2)),
    ],
)
def test_balls_give_the_true_range(region, x, y):
    """`x` and `y` are the integrals of those monomials."""
    low, high = ends(P("[1, 2]*x + [3, 5]*y").integrate(**region))
    assert 0 <= 2 * x + 3 * y - low < 1e-8 and 0 <= high - (x + 5 * y) < 1e-8


@pytest.mark.slow
@pytest.mark.oldest
def test_a_hopeless_integral_is_refused():
    with pytest.raises(vp.LimitExceeded):
        P("x^2000*y^2000").integrate(simplex=[(1, 2), (5, 1), (3, 7)])
    assert same(P("x^200*y^200").integrate(simplex=TRIANGLE), "factorial(200)**2/factorial(402)")


def test_a_plane_in_space():
    on_plane = P("x*y*z").restrict([1, 0, 0], [[-1, 1, 0], [-1, 0, 1]], "a, b")
    assert on_plane.variables == ("a", "b") and same(on_plane, "(1 - a - b)*a*b")


def test_shift_and_scale_by_inexact_numbers():
    low, high = ends(P("x^2*y").shift(["pi", 0]).scale(2).terms()[0, 1])
    assert low < Fraction(str((2 * sympy.pi**2).evalf(80))) < high < low + Fraction(1, 10**30)
