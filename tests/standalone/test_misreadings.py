"""Statements that could say something other than what was checked."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from forging import over, ring

import verified_poly_standalone as second

SAMPLES = Path(__file__).parents[1] / "samples"
X, XK, XY = ring("x"), ring("x k"), ring("x y")
U = {"unknown": 0, "orders": [0]}
EMPTY = "(a set that may be empty: it is not shown to have a point)"
TINY = Fraction(1, 10**400)


def stated(kind, version, variables=("x",), **keys):
    head = {"format": "verified-poly", "version": version, "kind": kind}
    proved, message = second.check(head | {"variables": list(variables)} | keys)
    assert proved, message
    return message


def identities(left, right, where=(), symbols=(), pis=0, field=None):
    """The first symbols are constants, each of them pi."""
    model = [{"polynomial": X("3"), "error": "1"}]
    return stated(
        "identities",
        2,
        symbols=list(symbols),
        definitions=[
            {"symbol": k, "function": "pi", "argument": [], "model": model} for k in range(pis)
        ],
        unknowns=["u"] if field else [],
        fields=[field] if field else [],
        identities=[{"left": left, "right": right, "where": list(where), "normal": None}],
    )


def hidden_condition(c, constants=()):
    """u = x is 0 where k x = 0, unless k = 0. Only the cofactor's denominator excludes that."""
    spell = ring(" ".join(["x", *"abcde"[: len(constants)], "k"]))
    cofactor = over(spell(f"k^101 + {c}"), spell(f"k^102 + {c} k"))
    surface = {"method": "cofactor", "polynomial": spell("k x"), "cofactor": [cofactor]}
    return identities([U], [[]], [surface], [*constants, "k"], len(constants), [spell("x")])


def test_a_condition_is_its_formula_whatever_the_constants_are_called():
    text = hidden_condition(1, ["each", "denominator", "in", "the", "certificate"])
    assert "for all real (k) with {k^102 + k != 0}" in text


def test_conditions_that_differ_are_stated_differently():
    assert "{k^102 + k != 0}" in hidden_condition(1)
    assert "{k^102 + 2*k != 0}" in hidden_condition(2)


def test_surfaces_with_points_may_have_none_in_common():
    plane = {"method": "plane", "polynomial": X("x"), "axis": 0}
    other = {"method": "cofactor", "polynomial": X("x - 1"), "cofactor": [X("-1")]}
    text = identities([X("1")], [[]], [plane, other])
    assert f"1 = 0 at every real (x) with {{x = 0}} and {{x - 1 = 0}} {EMPTY}" in text


@pytest.mark.parametrize("word", ["and", "with", "real", "the", "diff", "each", "a"])
def test_a_constant_named_like_a_word_changes_no_word(word):
    spell = ring("x c k m")
    side = [over(spell("c"), spell("k m"))]
    named, plain = (identities(side, side, symbols=[c, "k", "m"], pis=1) for c in (word, "c0"))
    assert named.replace("`", "") == plain.replace("c0", word)


def test_the_constant_pi_needs_no_quotes():
    assert "`" not in identities([XK("k")], [XK("k")], symbols=["pi"], pis=1)


def exact(value, variables=("x",)):
    """1 u = value."""
    keys = {"symbols": ["k"], "unknowns": ["u"], "operator": [[XK("1")]]}
    return stated("exact", 1, variables, source=[value], solution=[value], **keys)


def test_the_conditions_of_an_exact_solution_are_formulas_with_every_term():
    assert "for all complex k with {k - 1 != 0}" in exact(over(XK("x"), XK("k - 1")))
    long = " + ".join(f"k^{n}" for n in range(14, 1, -1))
    assert f"with {{{long} != 0}}" in exact(over(XK("x"), XK(long)))


def test_a_quadric_may_have_no_point():
    keys = {"source": X("2"), "boundary": [], "solution": X("x^2 + 1"), "cofactor": X("1")}
    assert f"wherever x^2 + 1 = 0 {EMPTY}" in stated("dirichlet", 1, quadric=X("x^2 + 1"), **keys)


def test_a_name_that_is_a_word_of_the_statement_is_quoted():
    assert "u = `solves` solves u = `solves` for" in exact(XK("x"), ["solves"])
    data = json.loads((SAMPLES / "v2" / "comparison-poles.json").read_text())
    _, text = second.check(data | {"unknown": "Re"})
    assert "diff(`Re`, " in text and " + Re(" in text


def test_a_variable_called_pi_is_not_the_number():
    assert "u = `pi` solves" in exact(XK("x"), ["pi"])


def test_no_letter_of_a_norms_definition_is_a_variable():
    norm = {"method": "l1", "weights": ["2", "3"], "components": [{"mid": XY("x y"), "rad": []}]}
    text = stated("norm", 2, ["w", "a"], lower="6", upper="6", norm=norm)
    assert "[w*a]" in text and not re.search(r"\b[wa]\b", text.split("]")[1].split("(variables")[0])


def integral(sides, lower="0", upper="1"):
    keys = {"expression": [{"mid": XY("1"), "rad": []}], "witness": []}
    region = {"method": "box", "sides": [[str(end) for end in side] for side in sides]}
    return stated("integral", 2, "xy", region=region, lower=lower, upper=upper, **keys)


def test_different_numbers_are_not_cut_to_one_text():
    a, b = Fraction(1, 3) + TINY, Fraction(1, 3) + 2 * TINY
    low, high = re.search(r"x in \[(\S+), (\S+)\]", integral([(a, b), (0, 1)])).groups()
    assert low != high
    assert re.search(r"x in \[(\S+), \1\]", integral([(a, a), (0, 1)]))


def test_a_flat_box_is_not_mistaken_for_a_face():
    assert "flat, so its measure is 0" in integral([(0, 1), (0, 0)], upper="0")


def test_every_term_beside_an_unknown_is_written():
    """-u'' = c(x) u on [0, 1], with zero data, where c has 13 small terms."""
    c = " + ".join(f"1/100 x^{n}" for n in range(1, 14))
    chebyshev, zero = {"method": "chebyshev"}, [{"mid": [], "rad": []}]
    witness = {"misfit": "0", "margin": "1", "peak": "2", "barrier": X("2 - x^2")}
    witness |= dict.fromkeys(["barrier_range", "slope_range", "residual_range"], chebyshev)
    witness |= {"nearby_model": [], "slope_model": [], "right_model": []}
    witness["sides"] = [{"model": [], "bound": chebyshev}] * 2
    keys = {"unknown": "u", "operator": X("-1 x^2"), "right": [{"mid": X(c), "rad": []}, "u", "*"]}
    keys |= {"region": {"method": "box", "sides": [["0", "1"]]}, "boundary": [zero] * 2}
    keys |= {"polynomial": [], "poles": [], "error": "0", "radius": "0", "values": []}
    assert "= (0.01*x^13 + " in stated("comparison", 2, integral=None, witness=witness, **keys)


def test_the_digest_tells_regions_and_steps_apart():
    third = Fraction(1, 3)
    texts = [integral([(0, third + k * TINY), (0, 1)]) for k in (1, 2)]
    for last in "+", "-", "*":
        long = [X("x")] + [X("1"), "+"] * 30 + [X("2"), last]
        texts.append(identities([U], [U], field=long))
    assert len(set(texts)) == len(texts)


def test_an_unnamed_solution_takes_no_variables_name():
    keys = {"source": XY("2"), "boundary": [], "solution": XY("x^2 - y"), "cofactor": XY("1")}
    assert "u__ = u^2 - u_ solves" in stated(
        "dirichlet", 1, ["u", "u_"], quadric=XY("x^2 - y"), **keys
    )
