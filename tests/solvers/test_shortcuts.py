"""A shortcut gives the very answer of Theorem 1's plain series, and not just some solution."""

from fractions import Fraction
from math import factorial

import pytest
from independent import fraction

import verified_poly as vp
from verified_poly.solvers.exact import represented, shortcuts

DENSE = "(1 + x - 2*y + z/3)^7"
CASES = [
    ("_in_one_pass", "lap(u) + 9/4*u", DENSE),
    ("_in_one_pass", "lap(u) + (1 + 2*I)*u", DENSE),
    ("_in_one_pass", "lap(lap(u)) + 5*lap(u) + 6*u", DENSE),
    ("_in_one_pass", "lap(u) + 3*u", "x^70 + y*z"),
    ("_by_degrees", "lap(u) + 2*diff(u, x) - diff(u, z)/2", DENSE),
    ("_by_degrees", "diff(u, y, 3) + diff(u, x)", DENSE),
    ("_from_cauchy_data", "lap(u)", "x^64*y + 3*x^2*z"),
    ("_from_cauchy_data", "lap(lap(u))", "y^65 - x"),
    ("_from_cauchy_data", "lap(u) + diff(u, x, y)", "z^61*x"),
]


def solved(operator, source):
    represented.solver_for.cache_clear()
    try:
        return vp.solve(f"{operator} = {source}", dim=3).u
    finally:
        represented.solver_for.cache_clear()


@pytest.mark.parametrize(("name", "operator", "source"), CASES)
def test_a_shortcut_changes_no_answer(monkeypatch, name, operator, source):
    real, calls = getattr(shortcuts, name), []
    monkeypatch.setattr(shortcuts, name, lambda *a: calls.append(a) or real(*a))
    fast = solved(operator, source)
    monkeypatch.setattr(
        represented, "exact_inverses", lambda ring, stages, _: [s.inverse(ring) for s in stages]
    )
    assert calls
    assert fast == solved(operator, source)


def test_a_high_power_has_the_papers_coefficients():
    """On the z axis, the series in r^2 leaves only its last term: r^(n+2) times a constant."""
    n = 80
    c = Fraction(1, 2 * (2 * n + 3))
    for k in range(1, n // 2 + 1):
        c /= -2 * (k + 1) * (2 * (n - 2 * k) + 2 * k + 3)
    terms = vp.solve_laplace(f"x^{n}", dim=3).u.terms()
    assert fraction(terms[0, 0, n + 2]) == c * factorial(n)
