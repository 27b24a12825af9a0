"""The audit's bounds hold, and are not needlessly large."""

from fractions import Fraction

import pytest
from hypothesis import given
from independent import element, fraction

import verified_poly as vp
from verified_poly import Polynomial as P
from verified_poly.testing import polynomials


def largest(p):
    return max((abs(fraction(c.x)) for c in p.values()), default=0)


def assert_tight(bound, truth, slack):
    assert truth <= fraction(bound) <= truth * Fraction(slack)


@given(polynomials(2), polynomials(2))
def test_bounds_are_attained_where_the_solution_is_unique(u, error):
    exact, gap = element(u), element(error)
    x, y = exact.ring.gens

    def image(p):
        return p.diff(x).diff(x) + p.diff(y).diff(y) + 9 * p

    audit = vp.audit(vp.Helmholtz(k=3), image(exact).as_expr(), u + error)
    assert fraction(audit.residual_bound) == largest(image(gap))
    assert fraction(audit.error_bound) == largest(gap)


def test_a_complex_coefficient_is_measured_by_its_modulus():
    audit = vp.audit(vp.Helmholtz(k=2), "4", "1 + (3 + 4I)*x")
    assert (audit.residual_bound, audit.error_bound) == (20, 5)


def test_the_distance_is_to_a_solution_near_the_answer():
    # The nearest solution is 1/4000 away: the coefficients of x^2 and y^2 share the error.
    audit = vp.audit(vp.Laplace(), "2", "1.0005*x^2 + 1e6*(x^3 - 3*x*y^2)")
    assert_tight(audit.error_bound, Fraction(1, 4000), 2)


def test_bounds_on_a_box():
    # The error is x*y - 1 and the residual four times that, both largest at (2, 3).
    audit = vp.audit(vp.Helmholtz(k=2), "4", "x*y", box=[(-1, 2), (0, 3)])
    assert (audit.residual_bound, audit.error_bound) == (20, 5)
    inner = vp.audit(vp.Helmholtz(k=2), "-2", "x - x^2", box=[(0, 1), (0, 1)])
    assert_tight(inner.residual_bound, 1, 2)  # 4x(1 - x) peaks inside the box


@pytest.mark.parametrize("box", [None, [(0, 1), (0, 1)]])
def test_bounds_cover_a_wide_parameter(box):
    audit = vp.audit(vp.Helmholtz(k="[2.99, 3.01]"), "x", "x/9", box=box)
    ks = Fraction("2.99"), Fraction("3.01")
    assert_tight(audit.residual_bound, max(abs(1 - k**2 / 9) for k in ks), "1.01")
    assert_tight(audit.error_bound, max(abs(1 / k**2 - Fraction(1, 9)) for k in ks), "1.05")
    assert not audit.ok and vp.audit(vp.Helmholtz(k="[2.99, 3.01]"), "x", "x/9", rtol=0.004).ok


def test_bounds_with_pi():
    pi = Fraction("3.14159265358979323846264338327950288419716939937510")
    c = float(1 / pi**2)
    audit = vp.audit(vp.Helmholtz(k="pi"), "x", {(1, 0): c})
    margin = 1 - Fraction(1, 10**25)  # for the digits of pi that are left out
    assert audit.ok and not audit.exact
    assert_tight(audit.residual_bound, abs(1 - pi**2 * Fraction(c)) * margin, "1.001")
    assert_tight(audit.error_bound, abs(1 / pi**2 - Fraction(c)) * margin, "1.001")


def test_bounds_cover_a_wide_source_and_a_wide_answer():
    audit = vp.audit(vp.Helmholtz(k=2), "[3, 5]*x", "[0.5, 1]*x")
    assert_tight(audit.residual_bound, 3, "1.001")
    assert_tight(audit.error_bound, Fraction(3, 4), "1.001")


def test_a_system_with_a_ball_and_a_kernel():
    # Any viscosity in the ball is matched by moving u or p by about 1/100.
    answer = {"u": ["y^2 + 1e6*x", "-1e6*y"], "p": 0}
    audit = vp.audit(vp.Stokes(mu="1 +/- 0.01"), [2, 0], answer)
    assert_tight(audit.residual_bound, Fraction(2, 100), "1.001")
    assert_tight(audit.error_bound, Fraction(1, 300), 10)


def test_no_distance_is_claimed_without_a_solution():
    audit = vp.audit("curl(u) = [x, 0, 0]", None, [0, 0, P("x*y")])
    assert audit.error_bound is None and audit.residual_bound == 1
    assert "No exact solution" in str(audit) and vp.check(audit)


def test_an_operator_that_may_be_undefined():
    with pytest.raises(vp.Undecided):
        vp.audit("lap(u)/a", "1", "x^2", parameters={"a": "0 +/- 1"})
