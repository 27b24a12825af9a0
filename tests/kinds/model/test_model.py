"""Models against mpmath."""

import random
from fractions import Fraction

import mpmath
import pytest
import sympy
from examples import ELL
from hypothesis import given
from hypothesis import strategies as st
from independent import fraction

import verified_poly as vp
import verified_poly_standalone as second

SQUARE = [(-1, 1), (-1, 1)]


def sampled_error(model, text, box, count=40):
    function = sympy.lambdify(sympy.symbols(model.variables), sympy.sympify(text), "mpmath")
    rng, worst = random.Random(0), 0
    with mpmath.workdps(80):
        for _ in range(count):
            at = [
                low + (high - low) * Fraction(min(max(rng.randint(-9, 109), 0), 100), 100)
                for low, high in box
            ]
            value, *point = (
                mpmath.mpf(q.numerator) / q.denominator
                for q in (fraction(model.polynomial(*at)), *at)
            )
            worst = max(worst, abs(value - function(*point)))
        return Fraction(str(worst + 0)) - Fraction(1, 10**70)


@pytest.mark.parametrize(
    ("text", "box", "tol"),
    [
        ("exp(x)*sin(pi*y)", SQUARE, "1e-12"),
        ("exp(-10*(x^2 + y^2))", SQUARE, "1e-12"),
        ("1/(1 + 25*x^2)", [(-1, 1)], "1e-12"),
        ("sqrt(2 + x + y)", [(0, 1), (0, 1)], "1e-12"),
        ("exp(x)", [(-1, 1)], "1e-50"),
        ("atan(x*y*z) + log(2 + x)*tanh(y) + tan(z)", [(0, 1)] * 3, "1e-5"),
        ("2^x + x^(1/3) + x^(-3/2) + sinh(x)/cosh(x)^2", [(1, 2)], "1e-20"),
        ("1/(10^20*(2 + x)) + sqrt(exp(x)/10^30)", [(-1, 1)], "1e-30"),
        ("exp(50*x)", [(0, 1)], "1e-6"),
        ("sin(x)*y", [(10**6, 10**6 + 1), (10**6, 10**6)], "1e-9"),
    ],
)
def test_models_are_true_and_within_tol(text, box, tol):
    model = vp.model(text, box, tol=tol)
    assert sampled_error(model, text, box) <= fraction(model.error) <= Fraction(tol)
    assert model.converged and second.check(model.certificate)[0]


def grown(inner):
    forms = [
        "sin({})",
        "cos({})",
        "exp({}/4)",
        "atan({})",
        "tanh({})",
        "tan(sin({}))",
        "sinh(sin({}))",
    ]
    forms += [
        "sqrt(2 + cos({}))",
        "log(2 + sin({}))",
        "1/(3 + sin({}))",
        "({})^2/4",
        "cosh(cos({}))",
    ]
    joined = st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
    return st.builds(str.format, st.sampled_from(forms), inner) | joined


@given(st.recursive(st.sampled_from(["x", "y", "pi/3", "1/2", "x*y"]), grown, max_leaves=3))
def test_random_expressions(text):
    box = [(0, 1), (Fraction(-1, 3), Fraction(1, 2))]
    model = vp.model(text, box, tol="1e-8")
    assert sampled_error(model, text, box, 8) <= fraction(model.error) and model.converged


def test_a_polynomial_is_its_own_model():
    model = vp.model("x^3/3 - y", ELL)
    assert model.polynomial == vp.Polynomial("x^3/3 - y") and model.error == 0


def test_an_interval_keeps_a_model_from_its_tolerance():
    model = vp.model("exp((1 +/- 0.001)*x)", [(0, 1)])
    assert (
        not model.converged and 0.0027 < float(model.error) < 0.03 and "falls short" in str(model)
    )


def test_sympy_and_the_text_that_was_read():
    x = sympy.Symbol("x")
    assert vp.model(sympy.exp(-x) / (2 + sympy.cos(x)), [(0, 1)]).converged
    assert (
        vp.model("-sin(x)^2/(2x + 3) - (pi - x)", [(0, 1)]).expression
        == "-sin(x)^2/(2*x + 3) + x - pi"
    )


@given(
    st.recursive(
        st.sampled_from(["x", "-x", "pi", "-2/3", "(x - 2)"]),
        lambda inner: (
            st.builds(
                "({}{}{})".format,
                inner,
                st.sampled_from(["+", "-", "*", "/exp"]),
                inner.map("({})".format),
            )
            | inner.map("(-sin({})^2)".format)
        ),
        max_leaves=5,
    )
)
def test_the_printed_expression_means_the_same(text):
    printed = vp.integral(text, [(0, "1/10")], tol=1).expression
    assert (
        abs(sympy.sympify(f"({text}) - ({printed})").evalf(30, {"x": sympy.Rational(1, 17)}))
        < 1e-20
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1/x", "1/x is not analytic at x = 0"),
        ("exp(x) + 1/(3*x - 1)", r"1/\(3\*x - 1\) is not analytic at x = 0.333333"),
        ("sqrt(x)", r"sqrt\(x\) is not analytic at x = -1"),
        ("sqrt(1 + x)", "at x = -1"),
        ("tan(2*x)", "0.785398"),
        ("2 + abs(x)", "one polynomial cannot take abs"),
        ("sin(x) + log(0)", r"(?s)log\(0\).*column 10"),
    ],
)
def test_a_singularity_is_named_with_its_place(text, words):
    with pytest.raises(vp.InputError, match=words):
        vp.model(text, [(-1, 1)])


def test_what_is_not_sure_is_undecided():
    with pytest.raises(vp.Undecided, match="near x = 0.3333"):
        vp.model("1/(x - 1/3)^2", [(-1, 1)])
    with pytest.raises(vp.Undecided, match="outside the region"):
        vp.model("1/(x + y - 3/2)", ELL)


def test_far_more_waves_than_nodes_give_the_plain_bound():
    found = vp.model("sin(1e6*x)", [(0, 1)])
    assert not found.converged and not found.polynomial and 1 <= found.error < 2
