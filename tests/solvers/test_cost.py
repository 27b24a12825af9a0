"""The estimate of a solution's size: above the truth, and not so far that real work is refused."""

import pytest

import verified_poly as vp
from verified_poly.solvers.exact import cost

NINE_SYMBOLS = vp.AdvectionDiffusion(A=vp.Symbol("A"), beta=vp.Symbol("b"))


class Allowed(Exception):
    pass


@pytest.fixture
def only_estimated(monkeypatch):
    """A solve stops once its estimate has passed."""
    afford = cost.Estimate.afford

    def afford_and_stop(*arguments):
        afford(*arguments)
        raise Allowed

    monkeypatch.setattr(cost.Estimate, "afford", afford_and_stop)


def test_advection_with_nine_symbols_is_allowed_at_degree_six(only_estimated):
    with pytest.raises(Allowed):
        vp.solve(NINE_SYMBOLS, "x^2*y^2*z^2")


def test_advection_with_nine_symbols_is_refused_at_degree_nine(only_estimated):
    with pytest.raises(vp.LimitExceeded, match="limit on terms"):
        vp.solve(NINE_SYMBOLS, "x^3*y^3*z^3")


@pytest.mark.parametrize("source", ["x*y*z", "x^2*y*z", "x^3*y^3", "x^5*y^4"])
def test_the_estimate_for_advection_errs_on_the_large_side(source):
    (u,) = vp.solve(NINE_SYMBOLS, source).certificate["solution"]
    with vp.limits(terms=len(u["numerator"])), pytest.raises(vp.LimitExceeded):
        vp.solve(NINE_SYMBOLS, source)


@pytest.mark.slow
def test_advection_with_nine_symbols_is_solved_by_default():
    assert vp.solve(NINE_SYMBOLS, "x^2*y^2*z^2").u
