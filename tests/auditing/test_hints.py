"""Each wrong answer here is the exact solution of the problem with one slip in it."""

import math

import numpy as np
import pytest

import verified_poly as vp

K3, SQUARE = vp.Helmholtz(k=3), vp.Helmholtz(k_squared=9)
TYPED_STOKES = vp.Equation("lap(u) - grad(p) = [2, 0]; div(u) = 0", unknowns="u, p")


@pytest.mark.parametrize(
    ("equation", "source", "answer", "words"),
    [
        (K3, "x^2", "2/81 - x^2/9", "the sign is flipped"),
        (K3, "x^2", np.float32([2 / 81, 0, -1 / 9]), "the sign is flipped"),
        (K3, "x^2", "-x^2/9 - 2/81", "order 0 in u change sign"),
        (K3, "x^2", "x^2/9 + 2/81", "order 2 in u change sign"),
        (vp.Stokes(), ["y + 2", "x"], "u = [y^2, 0]; p = x*y", "order 1 in p change sign"),
        (vp.Maxwell(2, 3, 5), ["y", 0, 0], "E = [I*y/10, 0, 0]; H = [0, 0, 1/150]", "by -I"),
        (K3, "x^2", "1000*(x^2/9 - 2/81)", "it is 1000 times"),
        (K3, "x^2", "(1 - I)*(x^2/9 - 2/81)", "it is (1 - I) times"),
        (vp.Laplace(), "1", "1e20 + x^2", "it is 2 times"),
        (K3, "x^2", "x^2/3 - 2/9", "was k used for k^2?"),
        (K3, "x^2", "x^2/81 - 2/81^2", "was k^2 used for k?"),
        (vp.Helmholtz(k="1 + I"), "x^2", "x^2/(1 + I) + I", "was k used for k^2?"),
        (
            vp.Helmholtz(k="pi"),
            "x^2",
            np.array([-2 / math.pi**2, 0, 1 / math.pi]),
            "k used for k^2",
        ),
        (SQUARE, "x^2", "x^2/3 - 2/9", "as k for k^2?"),
        (SQUARE, "x^2", "x^2/81 - 2/81^2", "as k^2 for k?"),
        ("lap(u) - 9*u", "x^2", "-x^2/3 - 2/9", "as k for k^2?"),
        (vp.Stokes(mu=3), ["y + 2", "x"], "u = [y^2, 0]; p = -x*y", "was mu left out?"),
        (K3, "x^2", "y^2/9 - 2/81", "x and y look swapped"),
        (vp.Stokes(), [2, 0], "u = [0, x^2]; p = 0", "x and y look swapped"),
        (vp.Stokes(), [2, 0], "u = [y^2, y]; p = 0", "the constraint div(u) = 0 is violated"),
        (TYPED_STOKES, None, "u = [y^2, y]; p = 0", "the constraint div(u) = 0 is violated"),
        (K3, "x^2", np.float32([-2 / 81, 0, 1 / 9]), "single precision"),
        (K3, "x^2", "0.111111*x^2 - 0.0246914", "few digits"),
        (K3, "x^2", "x^2/9 - 2/81 + 1e-18*y", "set atol"),
        (vp.Helmholtz(k="3 +/- 0.01"), "x^2", "x^2/9 - 2/81", "middle of the inputs' balls"),
    ],
)
def test_one_slip_gets_one_hint(equation, source, answer, words):
    audit = vp.audit(equation, source, answer)
    (hint,) = audit.hints
    assert words in hint and f"Hint: {hint}" in str(audit)


def test_a_flipped_sign_shows_through_cancellation():
    answer = {(n,): -float((-1) ** (n // 2) * math.perm(40, 40 - n)) for n in range(0, 41, 2)}
    answer[0,] -= 1000
    (hint,) = vp.audit(vp.Helmholtz(k=1), "x^40 + 1000", answer).hints
    assert "the sign is flipped" in hint


@pytest.mark.parametrize(
    ("equation", "source", "answer"),
    [(K3, "x^2", 0), (K3, "x^2", "x^2/9"), (K3, "x^2", "x^3 + y"), (vp.Laplace(), 0, "x^2")],
)
def test_no_cause_is_invented(equation, source, answer):
    audit = vp.audit(equation, source, answer)
    assert not audit.ok and audit.hints == []


def test_noise_does_not_hide_a_slip():
    audit = vp.audit("laplace", "2", {(2, 0): -1.0, (3, 0): 1e-17})
    assert "sign is flipped" in audit.hints[0]
    assert "coefficient of 1 is off by 4" in str(audit).splitlines()[5]


def test_one_component_with_the_wrong_sign():
    audit = vp.audit(vp.Elastostatics(lam=3, mu=2), [14, 14], ["x^2", "-y^2"])
    assert "the sign of u[2] is flipped" in audit.hints
