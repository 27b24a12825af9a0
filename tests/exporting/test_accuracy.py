"""Arrays and exported code agree with exact and ball values where the terms cancel."""

import ctypes
import math
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verified_poly as vp

needs_gcc = pytest.mark.skipif(not shutil.which("gcc"), reason="gcc is not installed")
LAYER = "x-(exp({0}*(x-1))-exp(-{0}))/(1-exp(-{0}))"


def compiled(thing, folder, name="vp_p", **options):
    """An exported function of C, on arrays."""
    stem = folder / f"f{len(list(folder.iterdir()))}"
    stem.with_suffix(".c").write_text(vp.export(thing, "c", **options))
    subprocess.run(f"gcc -shared -fPIC -Wall -Werror {stem}.c -o {stem}.so -lm".split(), check=True)
    function = getattr(ctypes.CDLL(f"{stem}.so"), name)
    function.restype = ctypes.c_double
    return np.vectorize(lambda *at: function(*map(ctypes.c_double, at)))


def exported(thing, name="vp_p", **options):
    exec(vp.export(thing, "numpy", **options), names := {})
    return names[name]


def in_balls(f, *arrays):
    """The midpoints of rigorous values, one point at a time."""
    return np.array([float(f(*at, rounded=True)) for at in zip(*arrays, strict=True)])


def assert_close(found, true, digits=10):
    assert abs(found - true).max() <= 10.0**-digits * abs(true).max()


def test_a_model_far_from_the_origin_and_a_long_one():
    far = vp.model("sin(x)", [(1000, 1001)]).polynomial
    runge = vp.model("1/(1 + 25*x^2)", [(-1, 1)], tol="1e-12").polynomial
    for function in far, exported(far):
        assert function(np.array([1000.5]))[0] == pytest.approx(math.sin(1000.5), abs=1e-9)
    many = np.linspace(-1, 1, 20_001)
    for function in runge, exported(runge, box=[(-1, 1)]), exported(runge):
        assert abs(function(many) - 1 / (1 + 25 * many**2)).max() < 1e-10


def test_a_far_point_does_not_hide_the_loss_at_a_near_one():
    p = vp.Polynomial("(x - 100)^9 + 1", dim=1)
    assert p(np.array([100.5, -1e6]))[0] == pytest.approx(1 + 0.5**9, rel=1e-12)
    assert p(np.array([100 + 0.5j]))[0] == pytest.approx(1 + 0.5j**9, rel=1e-12)
    assert (p * 1j)(np.array([100.5]))[0] == pytest.approx(1j + 1j * 0.5**9, rel=1e-12)


def test_values_beyond_the_range_of_their_terms():
    p = vp.Polynomial("x^400/10^400 + 1", dim=1)
    assert p(np.array([10.0, 1e9, np.nan]))[:2].tolist() == [2, math.inf]


@needs_gcc
def test_a_manufactured_bump_in_c(folder):
    made = vp.manufacture("u''", "(x-100)^4*(101-x)^4")
    assert compiled(made, folder, "vp_u")(100.5) == pytest.approx(0.00390625, rel=1e-12)
    assert compiled(made, folder, "vp_f")(100.5) == pytest.approx(-0.125, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "at"),
    [
        ("x^4*(100 - x)^4", (99.99, 0)),
        ("x^10*(x - 1000)", (0.5, 0)),
        ("(x - 1)^4*(1.001 - x)^4 + 1e-30", (1.0004, 0)),
        ("(x + y - 2000)^8 + 1", (1000.25, 1000.5)),
        ("(x - 100)^8 + (y + 200)^6", (100.5, -200.25)),
        ("(x - 1/3)^20 + y", (0.3, 0)),
        ("I*(x - 500)^7 + (y - 3)^2", (500.5, 3)),
    ],
)
def test_exported_shapes_of_cancellation(text, at):
    p = vp.Polynomial(text)
    assert exported(p)(*at) == pytest.approx(
        complex(p(*map(Fraction, at), rounded=True)), rel=1e-9, abs=0
    )


def test_muparser_and_bases_are_centred_too():
    p = vp.Polynomial("(x - 100)^8 + 1", dim=1)
    assert eval(vp.export(p, "muparser").replace("^", "**"), {"x": 100.5}) == 1 + 0.5**8
    kernel = vp.kernel("laplace", 6, orthogonal_on=[(1000, 1001), (50, 51)])
    values, _ = exported(kernel, "vp_basis")(1000.25, 50.75)
    assert_close(values[:, 0], np.array(kernel(1000.25, 50.75)))


def test_code_that_would_lose_most_digits_needs_a_box():
    p = vp.Polynomial("(x + I*y)^97").real + 1
    with pytest.raises(vp.InputError, match="cancel.*box="):
        vp.export(p, "muparser")
    at = np.array([0.9, 1.0]), np.array([0.95, 0.99])
    assert_close(exported(p, box=[(0, 1), (0, 1)])(*at), in_balls(p, *at))


def test_a_boundary_layer():
    f = vp.ExpPolynomial(LAYER.format(1000), dim=1)
    for function in f, exported(f):
        assert function(np.array([0.9, 0.999])) == pytest.approx([0.9, 0.999 - math.exp(-1)])
    cancelling = vp.ExpPolynomial("exp(x) - 1 - x", dim=1)
    assert cancelling(np.array([1e-10]))[0] == pytest.approx(5e-21, rel=1e-9, abs=0)


CENTRES = st.integers(-(10**5), 10**5).map(lambda n: Fraction(n, 7))
TERMS = st.dictionaries(
    st.tuples(st.integers(0, 6), st.integers(0, 6)),
    st.integers(-9, 9).filter(bool),
    min_size=2,
    max_size=8,
)
SHARES = np.random.default_rng(0).uniform(-1, 1, (2, 150))


@needs_gcc
@settings(max_examples=10)
@given(TERMS, CENTRES, CENTRES)
def test_polynomials_far_from_the_origin(tmp_path_factory, terms, a, b):
    p = vp.Polynomial(terms).shift([-a, -b])
    at = float(a) + SHARES[0], float(b) + SHARES[1]
    for function in p, compiled(p, tmp_path_factory.mktemp("c")):
        assert_close(function(*at), in_balls(p, *at), digits=9)


@needs_gcc
@settings(max_examples=6)
@given(st.sampled_from(["sin(3*x)", "exp(cos(x))", "1/(2 + sin(x))"]), st.integers(-5000, 5000))
def test_models_far_from_the_origin(tmp_path_factory, text, start):
    model, folder = vp.model(text, [(start, start + 2)]), tmp_path_factory.mktemp("c")
    at = start + 1 + SHARES[0]
    for function in model.polynomial, compiled(model, folder), compiled(model.polynomial, folder):
        assert_close(function(at), in_balls(model.polynomial, at), digits=9)


@needs_gcc
@settings(max_examples=6)
@given(
    st.sampled_from([LAYER, "cosh({0}*x)/cosh({0})", "sin(x)*exp({0}*(x - 1))"]),
    st.integers(1, 3000),
)
def test_sharp_exponentials(tmp_path_factory, text, rate):
    f = vp.ExpPolynomial(text.format(rate), dim=1)
    at = 1 - abs(SHARES[0][:40]) ** 8
    for function in f, compiled(f, tmp_path_factory.mktemp("c")):
        assert_close(function(at), in_balls(f, at))
