"""The helpers that users put in their own test suites."""

from fractions import Fraction

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st
from independent import NAMES, solves

import verified_poly as vp
from verified_poly.testing import assert_solves, equations, polynomials, sources


def helmholtz_in_doubles(f, k, sign=-1):
    """A user's solver: the series u = (f - lap(f)/k^2 + ...)/k^2, in Fractions and then rounded."""
    u, terms = {}, {key: Fraction(str(c)) / k**2 for key, c in f.terms().items()}
    while terms:
        lap = {}
        for (i, j), c in terms.items():
            u[i, j] = u.get((i, j), 0) + c
            for key, n in ((i - 2, j), i), ((i, j - 2), j):
                if n > 1:
                    lap[key] = lap.get(key, 0) + sign * n * (n - 1) * c / k**2
        terms = lap
    return {key: float(c) for key, c in u.items()}


def test_a_property_test_passes_a_right_solver_and_catches_a_wrong_one():
    @given(f=sources("helmholtz", degree=6))
    def check(sign, f):
        assert_solves(vp.Helmholtz(k=3), f, helmholtz_in_doubles(f, 3, sign))

    check(-1)
    with pytest.raises(AssertionError, match="order 2 in u change sign"):
        check(1)


def test_a_failure_is_readable():
    with pytest.raises(AssertionError) as error:
        assert_solves(vp.Laplace(), "6*x", "-x^3")
    for words in "lap(u) = f", "row 1", "coefficient of x is off by 12", "the sign is flipped":
        assert words in str(error.value)
    assert assert_solves(vp.Laplace(), "6*x", "1.001*x^3", rtol=0.001).residual_bound > 0


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=3)
@given(data=st.data())
def test_drawn_problems_are_valid(name, data):
    dim = 3 if name == "Maxwell" else 2
    equation = data.draw(equations(name, dim=dim))
    source = data.draw(sources(equation, dim, degree=2))
    assert equation.name == name and solves(vp.solve(equation, source), source)


@given(polynomials(degree=3, variables="r, s, w"), sources("u_t - lap(u)", 3))
def test_variables_and_degree(p, source):
    assert p.variables == ("r", "s", "w") and p.degree <= 3
    assert source.variables == ("x", "y", "t")


def test_the_strategies_reach_their_corners():
    options = settings(max_examples=200)
    assert find(polynomials(3, 5), lambda p: p.degree == 5, settings=options).dim == 3
    assert find(equations(dim=3), lambda e: e.name == "Maxwell", settings=options)


@pytest.mark.parametrize(
    "make",
    [
        lambda: equations("maxwell", dim=2),
        lambda: equations("nonsense"),
        lambda: equations(dim=0),
        lambda: sources("lap(u) = x"),
        lambda: polynomials(degree=-1),
    ],
)
def test_bad_requests(make):
    with pytest.raises(vp.InputError):
        make()
