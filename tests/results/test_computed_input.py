"""Points that a program computed are read as they print, and bounds stay bounds as floats."""

from fractions import Fraction

import numpy as np
import pytest
import sympy

import verified_poly as vp


def test_computed_points_are_taken_as_they_print():
    places = np.linspace(0, 1, 4)
    for at in places, list(places):
        found = vp.enclose("u'' = 0", domain=[(0, 1)], boundary="x", at=at)
        assert [x in value for x, value in zip(places, found.values, strict=True)] == [True] * 4
    lone = vp.potential("laplace", 1, [(0, 1), (0, 1)], at=(2, 1 / 3))
    (listed,) = vp.potential("laplace", 1, [(0, 1), (0, 1)], at=np.array([(2, 1 / 3)]))
    assert lone.overlaps(listed)


def test_a_bound_is_still_one_as_a_float():
    found = vp.bound("x/3", [(-1, 1)], tol=0)
    assert (
        Fraction(float(found.lower))
        < Fraction(-1, 3)
        < Fraction(1, 3)
        < Fraction(float(found.upper))
    )


def test_an_interval_takes_any_real_numbers():
    assert str(vp.Interval(1, 2)) == "[1, 2]" and 0.4 in vp.Interval("1/3", Fraction(1, 2))
    with pytest.raises(vp.InputError, match="reversed"):
        vp.Interval(2, 1)


def test_conditions_as_dsolve_takes_them():
    x, u = sympy.Symbol("x"), sympy.Function("u")
    ics = {u(0): 1, u(x).diff(x).subs(x, 0): 2}
    assert vp.solve(sympy.Eq(u(x).diff(x, 2), 2), conditions=ics).u == vp.Polynomial("(x + 1)^2")


def test_a_spent_budget_is_judged_by_the_functions_size():
    assert "tol = 3e-10" in str(vp.bound("x^3 - x", [(-1, 1)], max_cells=2))
