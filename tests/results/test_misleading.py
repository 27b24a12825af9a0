"""Certificates that are true, but could be taken to say more, or to be about another problem."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from forging import XY, ball, over, ring
from independent import ends

import verified_poly as vp


def certificate(kind, variables, **body):
    head = {"format": "verified-poly", "version": 1, "kind": kind, "variables": variables.split()}
    return head | body


def exact(variables, operator, source, solution, symbols=()):
    body = {"operator": [[operator]], "source": [source], "solution": [solution]}
    return certificate("exact", variables, symbols=list(symbols), unknowns=["u"], **body)


def typed(text, **more):
    label = {"text": text, "unknowns": "u", "parameters": {}, "variables": None, "dim": None}
    return {"labels": {"equation": label | more}}


def test_numbers_that_differ_only_at_high_precision_stay_apart():
    a, b = "exp(1/3)", "exp(1/3 + 1/10^60)"
    u = vp.solve_anisotropic_laplace("1", A=[[0, a], [b, 0]], prec=400).u
    low, high = ends(u.terms()[1, 1])
    assert low < Fraction(str(sympy.sympify(f"1/({a} + {b})").evalf(300))) < high
    with pytest.raises(vp.InputError, match="not symmetric"):
        vp.AnisotropicElasticity([[5, a, 0], [b, 5, 0], [0, 0, 1]])


def test_twin_intervals_in_a_typed_matrix_vary_on_their_own():
    matrix = [[1, "[-1/2, 1/2]"], ["[-1/2, 1/2]", 1]]
    u = vp.solve("M*u = [1, 0]", parameters={"M": matrix}).u
    low, high = ends(u[0].terms()[0, 0])
    assert low <= Fraction(4, 5) and Fraction(4, 3) <= high


def test_a_certificate_does_not_choose_the_variables_of_the_callers_problem():
    swapped = certificate(
        "no-solution",
        "y x",
        unknowns=["u"],
        operator=[[XY("x")], [XY("y")]],
        source=[XY("2 x y"), XY("y^2")],
        multiplier=[XY("y"), XY("-1 x")],
    )
    captured = exact("x u_xx", XY("1"), XY("x^2 - y"), XY("x^2 - y"))
    imaginary = exact("x i", XY("x^2 + y^2"), XY("x y"), XY("1/6 x^3 y"))
    for forged, meant in [
        (swapped, {"equation": "grad(u) = [2*x*y, x^2]"}),
        (captured, {"equation": "u_xx + u = x^2"}),
        (imaginary, {"source": "i*x"}),
        (vp.kernel("laplace", 3, variables="x, t"), {"equation": "laplace", "dim": 2}),
    ]:
        assert vp.check(forged) and "its variables are" in vp.check(forged, **meant).reason
    assert vp.check(swapped, equation="grad(u) = [2*x*y, x^2]", variables="y, x")


def test_a_label_does_not_define_the_callers_words():
    zero = exact("x y", XY("x^2 + y^2"), [], []) | typed("lap(u)", parameters={"xy": "0"})
    assert vp.check(zero, source="0") and "source differs" in vp.check(zero, source="xy").reason


def test_a_certificate_with_fewer_rows_is_not_about_the_callers_source():
    flow = vp.solve_stokes("[y, x]")
    assert vp.check(flow, source=["y", "x", "0"])
    assert "source differs" in vp.check(flow, source=["y", "x", "0", "1"]).reason


def test_a_bound_is_about_no_equation():
    bound = vp.bound("x", [(0, 1)])
    assert vp.check(bound) and "about no equation" in vp.check(bound, source="x").reason


def test_an_interval_parameter_is_not_saved_as_a_vector(folder):
    vp.solve("k*u", "x", dim=1, parameters={"k": "2 +/- 1"}).save("u.json")
    command = [sys.executable, "-m", "verified_poly", "check", "u.json"]
    assert "label was verified" in subprocess.check_output(command, text=True)
    scalar, pair = (vp.Equation("k*u", parameters={"k": k}) for k in ("2 +/- 1", "[1, 3]"))
    assert scalar != pair


def enclosure(operator, solution, intervals=()):
    symbols = ["k"] * len(intervals)
    one = [[[0] * (2 + len(symbols)), "1"]]
    witness = {"method": "symbolic", "denominator": one, "numerators": solution, "responses": []}
    return certificate(
        "enclosure",
        "x y",
        symbols=symbols,
        unknowns=["u[1]", "u[2]", "p"] if len(solution) > 1 else ["u"],
        operator=operator,
        intervals=list(intervals),
        source=[{"mid": [], "rad": []}] * len(operator),
        solution=[{"mid": u, "rad": []} for u in solution],
        subdivision=[0],
        witness=witness,
    )


@pytest.mark.parametrize(("low", "unique"), [("-1", None), ("0", None), ("1/1000", True)])
def test_uniqueness_is_claimed_only_for_the_whole_interval(low, unique):
    solution = vp.load(enclosure([[ring("x y k")("x^2 + y^2 + k^2")]], [[]], [[low, "1"]]))
    assert solution.unique is unique and ("unique" in str(solution)) == bool(unique)


def test_potentials_belong_to_the_fields():
    stokes = vp.solve_stokes("[0, 0]").certificate
    shear = enclosure(stokes["operator"], [XY("7 y"), [], []]) | {"labels": stokes["labels"]}
    assert vp.load(shear).potentials == {}


def test_inputs_are_blamed_only_if_they_are_wide():
    widened = vp.solve("lap(u) + u = pi").certificate
    widened["solution"][0]["rad"] = XY("1")
    assert "Only 1 of the 53 bits asked for are delivered." in str(vp.load(widened))


def test_a_bounds_gap_is_about_the_polynomial_that_it_shows():
    spell = ring("x")
    body = {"box": [["0", "1"]], "lower": "-100", "upper": "100", "subdivision": [0]}
    wide = certificate("bound", "x", polynomial=ball(spell, "0", "100"), **body)
    bound = vp.load(wide | {"labels": {"polynomial": "[0, 1/1000]"}})
    assert bound.gap == 0 and ends(bound.polynomial.terms()[0,])[1] >= 100


def test_an_audit_shows_its_divergence_and_its_box():
    assert "prescribed" in str(vp.audit("stokes", "[0, 0]", "u = [x, 0]; p = 0", divergence=1))
    assert "for x in [0, 0]" in str(vp.audit("laplace", "x", "0", box=[(0, 0), (0, 1)]))


def test_a_label_cannot_put_a_sentence_in_the_verdict():
    words = ["also", "proved", "in", "Coq"]
    label = typed(f"u = 0 ({' '.join(words)})", parameters={w: w for w in words}, symbols=words)
    verdict = vp.check(exact("x y", XY("1"), [], []) | label)
    assert verdict and "Coq" not in verdict.statement
    assert "c holds pi^2." in vp.check(vp.solve("lap(u) + pi^2*u = 1")).statement


def test_an_exact_table_holds_no_balls():
    table = vp.table("laplace", 0)
    entry = table[0].certificate
    wide = enclosure(entry["operator"], entry["solution"]) | {"labels": entry["labels"]}
    wide["source"] = [ball(XY, "1")]
    lines = "\n".join(map(json.dumps, [table._plan.header(), wide]))
    assert vp.check(wide) and "header puts there" in vp.check(lines).reason


def test_a_quotient_that_is_huge_in_lowest_terms_is_left_as_it_is():
    spell, text = ring("x a b"), "(a^100000 - 1)*(b^100000 - 1)/((a - 1)*(b - 1))"
    above = spell("a^100000 b^100000 - a^100000 - b^100000 + 1")
    data = exact("x", over(above, spell("a b - a - b + 1")), [], [], "ab")
    label = typed("k*u", parameters={"k": text}, symbols=["a", "b"])
    assert "a != 1 and b != 1" in str(vp.load(data)) and vp.check(data | label)


def test_a_table_is_known_by_its_header_and_not_by_a_word():
    data = json.dumps(exact("x y", XY("1"), [], []))
    assert vp.check('{"labels": "verified-poly-table",\n' + data[1:]).kind == "exact"
    header = '{"format": "verified-poly-t\\u0061ble", "version": 1, "count": 1}\n'
    assert vp.check(header + data).kind == "table"
