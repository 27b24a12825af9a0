"""The audit's rule, and the forms that an answer may take."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from independent import flat

import verified_poly as vp
from verified_poly import Polynomial as P

x, y = sympy.symbols("x y")
HELMHOLTZ = vp.Helmholtz(k=3)  # f = x^2 has the one solution x^2/9 - 2/81
ROUNDING = abs(9 * Fraction(1 / 9) - 1)


@pytest.mark.parametrize(
    "answer",
    [
        "x^2/9 - 2/81",
        "u = x^2/9 - 2/81",
        {"U": "x^2/9 - 2/81"},
        {(2, 0): Fraction(1, 9), (0, 0): "-2/81"},
        x**2 / 9 - sympy.Rational(2, 81),
        P("x^2/9 - 2/81"),
        np.array([[Fraction(-2, 81)], [0], [Fraction(1, 9)]]),
    ],
)
def test_exact_answers(answer):
    audit = vp.audit(HELMHOLTZ, "x^2", answer)
    assert audit and audit.ok and audit.exact and audit.hints == []
    assert (audit.residual_bound, audit.error_bound) == (0, 0)


@pytest.mark.parametrize(
    "answer",
    [
        {(2, 0): 1 / 9, (0, 0): -2 / 81},
        {"u": {(2, 0): np.float64(1 / 9), (0, 0): -2 / 81 + 0j}},
        x**2 * (1 / 9) - 2 / 81,
        sympy.Poly(x**2 * (1 / 9) - 2 / 81, x, y),
        np.array([[-2 / 81, 0], [0, 0], [1 / 9, 0]]),
        np.array([-2 / 81, 0, 1 / 9]),
    ],
)
def test_floats_mean_their_bits(answer):
    audit = vp.audit(HELMHOLTZ, "x^2", answer)
    assert audit.ok and not audit.exact and audit.residual_bound == vp.Polynomial(ROUNDING)


@pytest.mark.parametrize(
    "answer",
    [
        {"u": ["y^2", 0], "p": "x*y"},
        "u = [y^2, 0]; p = x*y",
        "p = x*y\nu[1] = y^2\n",
        (["y^2", 0], "x*y"),
        {"u": sympy.Matrix([y**2, 0]), "p": x * y},
        {"u": np.array([[[0, 0, 1]], [[0, 0, 0]]]), "p": np.array([[0, 0], [0, 1]])},
        {"u": [np.array([[0, 0, 1]]), {}], "p": {(1, 1): 1}},
    ],
)
def test_systems(answer):
    typed = vp.Equation("lap(u) - grad(p); div(u) = 0", unknowns="u, p")
    for equation in vp.Stokes(), typed:
        assert vp.audit(equation, ["2 - y", "-x"], answer).exact
        assert not vp.audit(equation, ["2 - y", "x"], answer)


def test_a_prescribed_divergence():
    answer = {"u": ["x^2", 0], "p": 0}
    assert vp.audit(vp.Stokes(), [2, 0], answer, divergence="2x").exact
    assert not vp.audit(vp.Stokes(), [2, 0], answer)


def test_maxwells_charge_is_derived_or_judged():
    maxwell, fields = vp.Maxwell(2, 3, 5), {"E": ["-I*x/10", 0, 0], "H": 0}
    assert vp.audit(maxwell, ["x", 0, 0], fields).exact
    assert vp.audit(maxwell, ["x", 0, 0], fields | {"rho": -0.2j}).ok
    assert not vp.audit(maxwell, ["x", 0, 0], fields | {"rho": 0.2j})


def test_each_coefficient_is_judged_at_its_own_size():
    sizes = {n: float((-1) ** (n // 2) * math.perm(60, 60 - n)) for n in range(0, 61, 2)}
    answer = {(n,): c for n, c in sizes.items()}  # from 1 to 8e81
    assert vp.audit(vp.Helmholtz(k=1), "x^60", answer).ok
    for key in (0,), (30,), (60,):
        assert not vp.audit(vp.Helmholtz(k=1), "x^60", answer | {key: answer[key] * 1.00001})


def test_the_tolerances_are_sharp():
    # The residual is 1/10, formed by terms of 1 and 11/10.
    def passes(**limits):
        return vp.audit(vp.Laplace(), "1", "0.55*x^2", **limits).ok

    assert passes(rtol="1/21") and not passes(rtol="1/21 - 1e-30")
    assert passes(rtol=0, atol=0.1) and not passes(rtol=0, atol="0.1 - 1e-30")
    assert passes(rtol="1/42", atol="1/20")


def test_a_failure_names_the_row_and_the_worst_terms():
    audit = vp.audit(vp.Stokes(), ["2", "x + 4*y"], {"u": ["y^2", 0], "p": "-y^2"})
    assert str(audit).splitlines()[6:9] == [
        "FAIL at rtol = 1e-13, atol = 0.",
        "  row 2 (mu*lap(u) - grad(p) = f, component 2): the coefficient of x is off by 1 (relative 1)",
        "  row 2 (mu*lap(u) - grad(p) = f, component 2): the coefficient of y is off by 2 (relative 0.333)",
    ]
    assert flat(audit.residual) == [0, P("x + 2y"), 0]


def test_a_large_homogeneous_part_hides_no_source():
    found = vp.audit(vp.Laplace(), "1", "1e15*(x^2 - y^2)")
    assert not found and "homogeneous" in found.hints[0]
    assert vp.audit(vp.Laplace(), "1", {(2, 0): 0.5 + 2**-53})


def test_a_flat_box_does_not_make_an_answer_exact():
    audit = vp.audit(vp.Laplace(), "x", 0, box=[(0, 0), (0, 1)])
    assert audit.residual_bound == 0 and not audit.exact and not audit.ok
    assert "PASS" not in str(audit)


def test_an_audit_survives_saving(folder):
    audit = vp.audit(HELMHOLTZ, "x^2", "0.111*x^2 - 0.0247", rtol="1e-3")
    audit.save("audit.json")
    for twin in vp.load("audit.json"), pickle.loads(pickle.dumps(audit)):
        assert twin.ok and str(twin) == str(audit)
    assert vp.check("audit.json").kind == "approximate"


@pytest.mark.parametrize(
    ("answer", "options", "words"),
    [
        ({"u": ["y", 0]}, {}, "p is missing"),
        ({"u": ["y", 0], "p": 0, "q": 0}, {}, "no field 'q'"),
        ({"u": ["y", 0], "U": ["x", 0], "p": 0}, {}, "u is given twice"),
        ({"u": ["y", 0], "u[1]": "x", "p": 0}, {}, "u is given twice"),
        ({"u[0]": "y", "p": 0}, {}, "count from 1"),
        ({"u[3]": "y", "p": 0}, {}, "no component 3"),
        ({"u": ["y", 0, 0], "p": 0}, {}, "length 2"),
        ({"u": ["y", 0], "p": np.array([[np.nan]])}, {}, "NaN"),
        (["y", 0], {}, "several fields"),
        ({"u": 0, "p": vp.Symbol("a")}, {}, "values for the symbols"),
        ({"u": 0, "p": 0}, {"rtol": -1}, ">= 0"),
    ],
)
def test_bad_input(answer, options, words):
    with pytest.raises(vp.InputError, match=words):
        vp.audit(vp.Stokes(), [1, 0], answer, **options)
