"""Sources with sin, cos and exp, against SymPy's derivatives."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

import verified_poly as vp
import verified_poly_standalone as second

x, y, z, t = sympy.symbols("x y z t")
F = vp.ExpPolynomial


def is_zero(expression):
    """At a point where nothing special happens, to 30 digits."""
    at = {
        s: sympy.Rational(3 + 2 * k, 11)
        for k, s in enumerate(sorted(expression.free_symbols, key=str))
    }
    return abs(expression.xreplace(at).evalf(60, chop=True)) < 1e-30


@pytest.mark.parametrize(
    ("equation", "source", "u"),
    [
        (vp.Laplace(), "sin(pi*x)*sin(pi*y)", "-sin(pi*x)*sin(pi*y)/(2*pi^2)"),
        ("u'' + u", "sin(x)", "-x*cos(x)/2"),
        ("u'' + 2*u", "cos(sqrt(2)*x)", "x*sin(sqrt(2)*x)/sqrt(8)"),
        ("u' - u", "sinh(x)", "x*exp(x)/2 + exp(-x)/4"),
        ("u'", "2^x", "2^x/log(2)"),
        ("u_x + u", "exp(I*x + 1)", "exp(1)*exp(I*x)/(1 + I)"),
    ],
)
def test_closed_forms(equation, source, u):
    found = vp.solve(equation, source)
    assert isinstance(found.u, F) and found.u == F(u, variables=found.variables)
    assert is_zero(sympy.sympify(str(found.u)) - sympy.sympify(u)) and ("I" in str(found.u)) == (
        "I" in u
    )
    assert second.check(found.certificate)[0] and vp.check(found, equation=equation, source=source)


@pytest.mark.parametrize("parameters", [{"k": "sqrt(2)*pi"}, {"k_squared": "2*pi^2"}])
def test_resonance_is_seen_through_constants(parameters):
    u = sympy.sympify(vp.solve(vp.Helmholtz(**parameters), "sin(pi*x)*sin(pi*y)").u)
    source = sympy.sin(sympy.pi * x) * sympy.sin(sympy.pi * y)
    assert is_zero(u.diff(x, 2) + u.diff(y, 2) + 2 * sympy.pi**2 * u - source)


def test_a_hidden_resonance_is_undecided():
    with pytest.raises(vp.Undecided, match="may be 0"):
        vp.solve("u_xx + (sin(1)^2 + cos(1)^2)*u = sin(x)")


small = st.integers(-2, 2)
arguments = st.builds(
    lambda a, b, c, k: (a * x + b * y) * k + c,
    small,
    small,
    st.sampled_from([0, 0, 1]),
    st.sampled_from([1, 1, sympy.pi]),
)
waves = st.builds(
    lambda f, a: f(a),
    st.sampled_from([sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh]),
    arguments,
)
operators = st.dictionaries(
    st.tuples(st.integers(0, 2), st.integers(0, 2)), small.filter(bool), min_size=1, max_size=3
)


@given(
    operators,
    st.lists(waves, min_size=1, max_size=2),
    st.sampled_from([1, x, x * y + 1]),
    st.booleans(),
)
def test_random_operators_and_sources(operator, factors, polynomial, is_resonant):
    source, symbol = polynomial * sympy.prod(factors), vp.Polynomial(operator)
    if is_resonant:
        source, symbol = source + sympy.sin(x) * y, symbol * vp.Polynomial("x^2 + 1")
    terms = {key: Fraction(str(c)) for key, c in symbol.terms().items()}
    u = sympy.sympify(vp.solve(terms, source, dim=2).u)
    assert is_zero(sum(c * u.diff(x, i, y, j) for (i, j), c in terms.items()) - source)


@pytest.mark.parametrize(
    "equation",
    [
        vp.Stokes(mu="pi"),
        vp.Brinkman(alpha=1),
        vp.Elastostatics(),
        vp.Elastodynamics(),
        vp.Maxwell(),
        vp.AnisotropicElasticity.cubic(3, 1, 2),
    ],
    ids=lambda equation: equation.name,
)
def test_named_systems(equation):
    """Polynomials that stand in for the fields near a point must give the source's value there."""
    source = ["cos(z)", "x*exp(y)", "sin(x + y)"]
    found, s = vp.solve(equation, source), sympy.Symbol("s")

    def taylor(field):
        scaled = sympy.sympify(field).xreplace({v: s * v for v in (x, y, z)})
        return sympy.expand(
            sum(scaled.diff(s, k).subs(s, 0) / sympy.factorial(k) for k in range(3))
        )

    near = {
        k: list(map(taylor, f)) if isinstance(f, tuple) else taylor(f)
        for k, f in found.fields.items()
    }
    rows = vp.apply(equation, near, strict=False, dim=3)
    first = rows[0] if isinstance(rows[0], tuple) else rows
    assert np.allclose([complex(p(0.0, 0.0, 0.0)) for p in first], [1, 0, 0])
    assert found.source == tuple(F(f, dim=3) for f in source) and second.check(found.certificate)[0]


def test_constants_beside_symbols():
    a = {"a": vp.Symbol("a")}
    found = vp.solve("u_xx + a*u = sqrt(2)*sin(pi*x) + exp(1)", parameters=a, dim=1)
    assert "a != 0" in str(found) and "a - pi^2" in str(found)
    assert found.subs(a=2).u == F("sqrt(2)*sin(pi*x)/(2 - pi^2) + exp(1)/2", dim=1)
    with pytest.raises(vp.InputError, match="division by zero"):
        found.subs(a="pi^2")
    assert vp.solve("u_t = a*u_xx + pi*x", parameters=a).u == F("pi*x*t")
    assert vp.dirichlet("pi^2*x*y").u == F("pi^2*x*y*(x^2 + y^2 - 1)/12")


def test_what_the_release_answers_keeps_its_kind():
    assert vp.solve(vp.Helmholtz(k="pi"), "sin(1)*x").kind == "enclosure"
    assert vp.solve_laplace("exp(0)*x").kind == "exact"
    with pytest.raises(vp.InputError, match="not a polynomial"):
        vp.Polynomial("sin(x)")


@pytest.mark.parametrize(
    ("equation", "source", "words"),
    [
        ("laplace", "1/(1 + x^2)", "`model`.*`enclose`"),
        ("laplace", "sin(x*y)", "not affine"),
        ("laplace", "sqrt(x)", "`model`"),
        ("lap(u) + sin(x)*u", "1", "variable coefficient"),
        (vp.Helmholtz(k="[1, 2]"), "sin(x)", "interval"),
        (vp.Stokes(), "sin(x)", "must be a vector"),
    ],
)
def test_clear_errors(equation, source, words):
    with pytest.raises(vp.InputError, match=words):
        vp.solve(equation, source)


def test_values():
    f = F("x*exp(y)*sin(pi*x)")
    assert f("1/2", 0) == vp.Polynomial("1/2")(0, 0) and f("1/3", 1) == F("exp(1)*sqrt(3)/6")
    assert f(0.25, 1.0) == float(f("1/4", 1)) == float(sympy.sympify("exp(1)*sqrt(2)/8").evalf(40))
    ball = f(arb(0.25, 1e-6), 1)
    assert ball.contains(f(0.2500009, 1.0)) and ball.rad() < 1e-5
    xs = np.linspace(0, 1, 5)
    for rounded in False, True:
        assert np.allclose(f(xs, 1, rounded=rounded), xs * np.e * np.sin(np.pi * xs))


def test_arithmetic_and_calculus():
    s, c = F("sin(x + 1)"), F("cos(x + 1)")
    assert (
        s**2 + c * c == 1 and hash(s**2 + c * c) == hash(vp.Polynomial(1)) and s.diff("x", 3) == -c
    )
    assert vp.Polynomial("x") * s - s * x == 0 and (1 - s) / 2 != s and (c + s * 1j).imag == s
    assert s.subs(x="y - 1") == F("sin(y)") and pickle.loads(pickle.dumps(s)) == s
    assert s.gradient() == (c, 0) and vp.bound(s, [(0, 1), (0, 1)]).upper >= 1


@given(
    st.lists(waves, min_size=1, max_size=3),
    st.sampled_from([0, sympy.pi / 3, sympy.pi / 4, -sympy.pi / 5]),
)
def test_text_reads_back_and_is_real(factors, phase):
    expression = sympy.prod(factors) * sympy.cos(x + phase) + sympy.sin(phase + 1)
    f = F(expression, dim=2)
    assert (
        "I" not in str(f)
        and is_zero(sympy.sympify(str(f)) - expression)
        and is_zero(sympy.sympify(F(str(f))) - expression)
    )


def test_audits():
    source, answer = "sin(pi*x)*sin(pi*y)", f"{-1 / (2 * np.pi**2)}*sin(pi*x)*sin(pi*y)"
    near = vp.audit("laplace", source, answer, box=[(0, 1), (0, 1)])
    true = abs(sympy.Rational(answer.partition("*")[0]) * 2 * sympy.pi**2 + 1)
    assert near.ok and not near.exact and true <= Fraction(str(near.residual_bound)) < 1.2 * true
    wrong = vp.load(vp.audit("laplace", source, answer[1:]).certificate)
    assert not wrong and "sign reversed" in str(wrong) and wrong.source == F(source)
    assert not vp.check(wrong, equation="laplace", source=source)
    assert vp.audit("u_t + u*u_x", "x + x*t^2", "x*t").exact
    assert not vp.audit("laplace", source, answer.replace("0506", "0507"))


def test_a_plot(folder):
    assert [axes.get_title() for axes in vp.solve_laplace("sin(x)").plot("u.png").axes] == [
        "u",
        "f",
    ]


@pytest.mark.parametrize("form", ["log({})", "sin(1/{})", "sqrt({})", "atan(pi/{})"])
def test_constants_that_differ_in_a_late_digit_stay_apart(form):
    text = f"({form.format(10**70 + 1)} - {form.format(10**70 + 3)})*sin(x)"
    u = vp.solve_laplace(text).u
    assert sympy.expand(sympy.sympify(u) + sympy.sympify(text)) == 0
    assert u != 0 and vp.ExpPolynomial(str(u), dim=2) == u


def test_a_constant_left_by_a_product_equals_the_typed_one():
    product = vp.ExpPolynomial("2*sin(t)*cos(t - 1) - sin(2*t - 1)")
    assert product == vp.ExpPolynomial("sin(1)") != vp.ExpPolynomial("cos(1)")
    rest = product - vp.ExpPolynomial("sin(1)")
    assert not rest and hash(rest + 3) == hash(vp.Polynomial(3))
