"""Exports to SymPy, LaTeX and muparser, and what can be exported."""

import re

import pytest
import sympy
from flint import fmpz

import verified_poly as vp
from verified_poly import Polynomial as P

x, y = sympy.symbols("x y")


def executed(thing):
    namespace = {}
    exec(vp.export(thing, "sympy"), namespace)
    return namespace


def test_sympy_is_exact():
    module = executed(vp.solve_helmholtz("x^2", k="1 + I"))
    assert module["u"] == sympy.Rational(1, 2) - sympy.I * x**2 / 2 and module["f"] == x**2
    assert executed(P(0))["p"] == 0
    assert executed(P("-10^5000/3*x"))["p"].coeff(x) == sympy.Rational(-(10**5000), 3)


@pytest.mark.parametrize("name", ["k", "lambda", "sympy", "E", "U", "None"])
def test_sympy_keeps_symbols_of_any_name(name):
    k = sympy.Symbol(name)
    module = executed(vp.solve(vp.Helmholtz(k=vp.Symbol(name)), "x^2"))
    assert sympy.expand(module["u_2" if name == "U" else "u"]) == x**2 / k**2 - 2 / k**4


def test_latex():
    assert vp.export(vp.solve(vp.Helmholtz(k=vp.Symbol("kappa")), "x^2/3"), "latex") == (
        "\\begin{aligned}\n"
        "f &= \\frac{1}{3} x^{2} \\\\\n"
        "u &= \\frac{1}{3 \\kappa^{2}} x^{2} - \\frac{2}{3 \\kappa^{4}}\n"
        "\\end{aligned}\n"
    )
    assert r"u &= [0.1013211836423378 \pm " in vp.export(vp.solve_helmholtz(1, k="pi"), "latex")
    assert r"E_{1} &= -i x" in vp.export(vp.solve_maxwell(["x", 0, 0]), "latex")


def test_muparser():
    assert vp.export(vp.solve_helmholtz("-x^2", k=2), "muparser") == "-0.25*x^2 + 0.125\n"
    flow = vp.solve_stokes(["x*y/3", "1e30*x"])
    texts = vp.export(flow, "muparser").split(";")
    for text, field in zip(texts, [*flow.u, flow.p], strict=True):
        assert re.fullmatch(r"[-+*^ .0-9exy]+", text.strip())
        exact = sympy.sympify(field).subs({x: 3, y: 5})
        assert eval(text.replace("^", "**"), {"x": 3.0, "y": 5.0}) == pytest.approx(float(exact))
    assert vp.export(flow, "muparser", field="f") == "0.3333333333333333*x*y; 1e+30*x\n"
    assert vp.export(flow, "muparser", field="f[2]") == "1e+30*x\n"


def test_manufactured_data_and_dirichlet_solutions():
    u = (P("y^2"), P("z"), P(0))
    module = executed({"u": u, "f": vp.apply(vp.Elastostatics(), u)})
    assert [module[name] for name in ("u1", "u2", "f1", "f3")] == [y**2, sympy.Symbol("z"), 2, 0]
    assert executed(vp.dirichlet("4", "0", "x^2 + y^2 - 1"))["u"] == x**2 + y**2 - 1


@pytest.mark.parametrize(
    ("thing", "language", "options", "words"),
    [
        (P("x"), "cobol", {}, "unknown language"),
        (P("x"), "c", {"field": "q"}, "no field 'q'"),
        (P("x"), "coq", {}, "coq takes a solution"),
        (P("I*x"), "muparser", {}, "complex"),
        (P("pi*x"), "sympy", {}, "radii"),
        (P(vp.Symbol("k")), "c", {}, "subs"),
        ("x", "c", {}, "export takes"),
        ({}, "c", {}, "export takes"),
    ],
)
def test_what_cannot_be_exported(thing, language, options, words):
    with pytest.raises(vp.InputError, match=words):
        vp.export(thing, language, **options)


def test_coq_takes_numbers_past_pythons_limit_on_digits():
    text = vp.export(vp.solve_helmholtz("x^1700", dim=1), "coq")
    assert str(fmpz.fac_ui(1700)) in text and "From Coq " not in text


def test_a_text_too_long_for_muparser_warns():
    with pytest.warns(UserWarning, match="20,000"):
        vp.export(vp.Polynomial("(1 + x + y + z)^20/3 + x"), "muparser")
