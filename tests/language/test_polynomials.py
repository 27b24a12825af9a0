import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import acb, arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from independent import element, ends, same

import verified_poly as vp
from verified_poly import Polynomial as P
from verified_poly.testing import polynomials


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("x^2*y", "x**2*y"),
        ("x**2*y", "x**2*y"),
        ("2xy", "2*x*y"),
        ("2xy^3 + xyz² + (xy)^2 + xy^(1+1)", "2*x*y**3 + x*y*z**2 + x**2*y**2 + x*y**2"),
        ("x²y³z", "x**2*y**3*z"),
        ("−3 + x", "x - 3"),
        ("1e-3x", "x/1000"),
        ("3/8", "3/8"),
        ("3//8yz - 1//8y³z", "3*y*z/8 - y**3*z/8"),
        ("2im + 2j*x + I*y + i", "3*I + 2*I*x + I*y"),
        ("(-0.0 - 1.0im)x²y", "-I*x**2*y"),
        ("x +\r\n y\n - 1\n", "x + y - 1"),
        ("-x^2", "-x**2"),
        ("2^-1*x", "x/2"),
        ("2^3^2", "512"),
        ("x^2y", "x**2*y"),
        ("x(1-x)(1+y)^2", "x*(1-x)*(1+y)**2"),
        ("x/2*y - -y", "x*y/2 + y"),
        ("x - (y - (1 - x))", "1 - y"),
        ("x/(1+I)", "x*(1-I)/2"),
        ("x₁x₄ + x2", "x1*x4 + x2"),
        ("sqrt(9/4)*x + sqrt(-4) + 4^0.5", "3*x/2 + 2*I + 2"),
        ("I^7 + (1+I)^4", "-I - 4"),
        ("x/3//8", "8*x/3"),
        ("\ufeff2·x × y", "2*x*y"),
    ],
)
def test_reads_what_people_paste(text, meaning):
    assert same(P(text), meaning)


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("x^-2", 2, "not a polynomial"),
        ("1/x", 2, "not a polynomial"),
        ("x/0", 2, "division by zero"),
        ("1 + sin(x)", 5, "not a polynomial"),
        ("x^0.5", 2, "not a polynomial"),
        ("2^x", 2, "not a polynomial"),
        ("1/2x", 4, r"\(1/2\)\*x or 1/\(2\*x\)"),
        ("y + 3/(1+1) x^2", 13, r"\(3/\(1\+1\)\)\*x\^2 or"),
        ("1/2j", 4, "ambiguous"),
        ("2^3pi", 4, "ambiguous"),
        ("x + foo", 5, "unknown name 'foo'"),
        ("x2 + y", 1, "unknown name 'x2'"),
        ("x +", 4, "ends"),
        ("", 1, "ends"),
        ("(x", 1, "never closed"),
        ("x)", 2, "unexpected"),
        ("2 3", 3, "operator is missing"),
        ("0,5*x", 2, "decimal needs a point"),
        ("x $ y", 3, "unexpected character"),
        ("х", 1, "unexpected character"),
        ("nan", 1, "unknown name"),
        ("__import__('os')", 1, "unexpected"),
        ("2 +/- -1", 3, "radius"),
        ("[2, 1]", 1, "reversed"),
    ],
)
def test_errors_show_their_position(text, column, words):
    with pytest.raises(vp.InputError, match=words) as error:
        P(text)
    assert f"column {column})" in str(error.value)


def test_a_line_break_is_not_a_product():
    with pytest.raises(vp.InputError, match="line 2, column 1"):
        P("x\ny")


def test_long_and_deep_text():
    assert (
        len(P(" + ".join(f"{k + 1}*x^{k % 100}*y^{k // 100}" for k in range(20_000))).terms())
        == 20_000
    )
    assert P("(" * 5000 + "x" + ")" * 5000) == P("x")
    assert P("7" * 9000 + "*x").terms()[1, 0] * 9 == 7 * (fmpq(10) ** 9000 - 1)


@pytest.mark.parametrize(
    ("text", "options", "variables"),
    [
        ("1", {}, "x y"),
        ("z", {}, "x y z"),
        ("x", {"dim": 1}, "x"),
        ("x1", {"dim": 4}, "x1 x2 x3 x4"),
        ("x5", {}, "x1 x2 x3 x4 x5"),
        ("x*t", {}, "x t"),
        ("t", {"dim": 3}, "x y t"),
        ("rs", {"variables": "r, s"}, "r s"),
        ({(1, 2, 3): 1}, {}, "x y z"),
    ],
)
def test_dimension(text, options, variables):
    assert P(text, **options).variables == tuple(variables.split())


@settings(max_examples=40)
@given(polynomials(3), polynomials(3))
def test_arithmetic_and_printing_agree_with_sympy(p, q):
    z = p + q * 1j
    a, b = element(z), element(q)
    assert element(z * q - z**2 + 1) == a * b - a**2 + a.ring(1)
    assert element(z.diff("x", 2, "z")) == a.diff(a.ring.gens[0]).diff(a.ring.gens[0]).diff(
        a.ring.gens[2]
    )
    assert P(str(z), dim=3) == z == P(sympy.sympify(z), dim=3) == P(z.terms(), dim=3)
    assert sympy.expand(sympy.sympify(str(z)) - a.as_expr()) == 0
    assert pickle.loads(pickle.dumps(z, 0)) == copy.deepcopy(z) == z
    assert (z.real, z.imag) == (p, q)


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from([*"xyt+-+-*^/()230 \n", "**", "x1", " + ", "*x", "^2"]), max_size=9)
)
def test_long_sums_read_as_short_ones_do(pieces):
    def read(text):
        try:
            return P(text, variables="x, y, t, x1")
        except vp.Error as error:
            return type(error)

    tail = "".join(pieces)
    long = "0" + " + 3/8*x^2*y - (3/8)*y*x**2 + (-1)*t - (-1)*t" * 10
    assert read(f"{long} + 1{tail}") == read(f"0 + 1{tail}")
    assert read(f"{long} - {tail}") == read(f"0 - {tail}")


def test_the_type():
    p = P({(2, 3, 1): Fraction(1, 2), (0, 0, 0): 0})
    assert p.terms() == {(2, 3, 1): fmpq(1, 2)} and type(next(iter(p.terms()))[0]) is int
    assert (p.degree, P(0).degree, str(P(0)), str(P("-3 + x"))) == (6, -1, "0", "x - 3")
    assert np.int64(2) * p == p * 2 == 2.0 * p == p / fmpq(1, 2)
    assert len({P("x"), P("x", dim=3), P("2x/2")}) == 1 and P(3) == 3 and hash(P(3)) == hash(3)
    assert P("x/2 - I*y^10")._repr_latex_() == r"$-i y^{10} + \frac{1}{2} x$"
    with pytest.raises(AttributeError):
        p.degree = 2


@pytest.mark.parametrize(
    "thing",
    [{(-1, 0): 1}, {(True, 0): 1}, {(1.0, 0): 1}, {(1,): 1, (1, 2): 1}, {(1, 0): math.nan}]
    + [math.inf, None, True, [1, 2], object(), arb("nan"), mpmath.inf, Decimal("nan")]
    + [
        sympy.Symbol("xy"),
        sympy.Symbol("a"),
        sympy.oo,
        1 / sympy.Symbol("x"),
        sympy.Abs(sympy.Symbol("x")),
    ],
    ids=lambda thing: type(thing).__name__,
)
def test_what_is_no_polynomial(thing):
    with pytest.raises(vp.InputError):
        P(thing)


def test_floats_mean_their_decimals():
    assert P(0.1) == P(np.float32(0.1)) == P(Decimal("0.1")) == P(sympy.Float(0.1)) == fmpq(1, 10)
    for number, spelling in (math.pi, '"pi"'), (1 / 3, '"1/3"'):
        with pytest.raises(vp.InputError, match=f"ambiguous: .*{spelling}, or .{number}. for"):
            P(number)
    with pytest.warns(UserWarning, match="looks rounded"):
        assert P(math.tan(1)) == Fraction(repr(math.tan(1)))


@pytest.mark.parametrize(
    ("thing", "low", "high"),
    [
        ("2 +/- 0.01", "1.99", "2.01"),
        ("2 ± 0.01", "1.99", "2.01"),
        ("[1.9, 2.1]", "1.9", "2.1"),
        ("[+/- 1]", "-1", "1"),
        ("[1, 2]*[1, 2]", "1", "4"),
        ("[-1, 2]^2", "0", "4"),
        ("1/[2, 4]", "1/4", "1/2"),
        ("sqrt([4, 9])", "2", "3"),
        (mpmath.iv.mpf([1, 2]), "1", "2"),
        (arb(1, 0.5), "1/2", "3/2"),
    ],
)
def test_intervals_are_held_tightly(thing, low, high):
    a, b = ends(P(thing).terms()[0, 0])
    assert 0 <= Fraction(low) - a < 1e-8 and 0 <= b - Fraction(high) < 1e-8


@pytest.mark.parametrize(
    "text", ["pi", "sqrt(2)", "exp(1/3)", "2*pi*1.5", "2^(1/3)", "log(3)/cos(1)"]
)
def test_constants_against_sympy(text):
    low, high = ends(P(text).terms()[0, 0])
    assert (
        low
        < Fraction(str(sympy.sympify(text, rational=True).evalf(80)))
        < high
        < low + Fraction(1, 10**30)
    )


def test_other_inexact_numbers():
    assert P(mpmath.pi) == P("pi") == P(sympy.pi)
    with pytest.raises(vp.InputError, match='"0.1", or give its binary value'):
        P(mpmath.mpf(0.1))
    assert P(mpmath.mpc(1, 0.5)) == P("1 + I/2")
    assert P(acb(arb(1, 0.5), 2)).terms()[0, 0].contains(acb(1.5, 2))
    assert not P("1/(pi - 3.14159265358979323846264338327950288419716939937510)").is_exact
    with pytest.raises(vp.Undecided):
        P("1/[-1, 1]")


def test_printed_balls_hold_the_balls():
    p = P("pi*x + (0.3 +/- 0.001)*y + (1 + I*sqrt(2))*x*y + [-1, 1]/10^30")
    for key, ball in P(str(p)).terms().items():
        assert ball.contains(p.terms()[key])
    assert str(P("0.123456789 +/- 0.00001")) == "[0.1234, 0.1235]"


def test_evaluation():
    p = P("x^2*y - 1/3")
    assert p(Fraction(1, 2), "2/3") == fmpq(-1, 6)
    assert p(1j, 1) == pytest.approx(-4 / 3) and p("I", "I") == vp.ComplexRational(
        fmpq(-1, 3), fmpq(-1)
    )
    assert p(0.1, 0.3) == float(Fraction(0.1) ** 2 * Fraction(0.3) - Fraction(1, 3))
    assert p(P("y"), P("x")) == P("y^2*x - 1/3")
    low, high = ends(P("x^2", dim=1)(arb(0, 1)))
    assert -1.01 < low <= 0 and 1 <= high < 1.01
    assert P(7)(np.zeros(5), 0).tolist() == [7] * 5 and P(0)(np.zeros(2), 1).tolist() == [0, 0]
    assert p(np.array([[1], [2]]), np.array([3, 4, 5])) == pytest.approx(
        np.outer([1, 4], [3, 4, 5]) - 1 / 3
    )
    with pytest.raises(vp.InputError, match="one coordinate for each"):
        p(1)


def test_cancellation_is_mended():
    p, x = P("(x - 1)^20", dim=1), np.array([0.99, 1.01])
    assert p(x) == pytest.approx([1e-40, 1e-40], rel=1e-12, abs=0)
    assert p(x, rounded=True).tolist() == [float((Fraction(v) - 1) ** 20) for v in x]


@pytest.mark.slow
@pytest.mark.oldest
@given(polynomials(2))
def test_geometry_against_sympy(p):
    x, y, s = sympy.symbols("x y s1")
    e, half = sympy.sympify(p), sympy.Rational(1, 2)
    assert same(
        p.shift([1, "1/2"]).scale([2, 3]),
        e.subs({x: 2 * x + 1, y: 3 * y + half}, simultaneous=True),
    )
    assert same(p.restrict([1, 0], [[1, 2]]), e.subs({x: 1 + s, y: 2 * s}))
    assert same(p.integrate([(-1, 2), (0, "1/2")]), sympy.integrate(e, (x, -1, 2), (y, 0, half)))
    assert same(
        p.integrate(simplex=[(1, 0), (1, 3), (3, 0)]),
        sympy.integrate(e, (y, 0, 3 * (3 - x) / 2), (x, 1, 3)),
    )
    assert same(p.subs(x=2), e.subs(x, 2)) and same(p.gradient()[1], e.diff(y))


def test_latex_tells_an_exponent_from_a_name():
    assert r"\mathrm{a1e2}" in (P("x") * vp.Symbol("a1e2"))._repr_latex_()
    assert r" \cdot 10^{-9}" in P("pi*1e-9")._repr_latex_()


@pytest.mark.parametrize("directions", [5, []])
def test_restrict_needs_directions(directions):
    with pytest.raises(vp.InputError, match="list of one or more vectors"):
        P("x*y").restrict((0, 0), directions)


@pytest.mark.parametrize("text", ["t∇x", "(2∇²)"])
def test_a_vector_or_an_operator_is_no_polynomial(text):
    with pytest.raises(vp.InputError, match="not a vector or an operator"):
        P(text)


@pytest.mark.parametrize(
    "text", ["2+-0.01", "(2 +- 0.1)*x", "sqrt(2) +- 1e-3", "2.00(1)", "6.674(15)*x", "1.5(2)e-3"]
)
def test_a_measurement_is_not_read_as_arithmetic(text):
    with pytest.raises(vp.InputError, match="ambiguous: write \\+/-"):
        P(text)


def test_generated_sums_still_read():
    assert P("2+-3*x^2+-y") == P("2 - 3*x^2 - y")
    assert P("2 + -1") == P("2(x + 1) - 2x - 1")


def test_correct_rounding_starts_from_the_exact_coordinates():
    p = P("x - 2^53", dim=1)
    assert p(np.array([2**53 + 1]), rounded=True) == p([2**53 + 1, 0.5], rounded=True)[0] == 1
    tiny = np.finfo(np.longdouble).eps
    assert P("x - 1", dim=1)(np.array([1 + tiny]), rounded=True) == float(tiny)
    for rounded in True, False:
        values = P("x*y")(np.ma.masked_invalid([2, np.nan]), 3, rounded=rounded)
        assert values.tolist() == [6, None]
