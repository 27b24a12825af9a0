"""Proved claims whose statements are easy to get wrong: by a name, a late digit or an omission."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from forgeries import VALID
from forging import XK, XY, X, ball, edit, grid, over, ring, row, start
from kinds.function_tools import box, postfix
from kinds.identities.forgeries import claim

from verified_poly.checker.core.proofs import judge, read

FAULTS = Path(__file__).parent.parent / "samples" / "faults"
MAY_BE_EMPTY = "may be empty"
# Two numbers that share their first 79 digits.
A, B = (Fraction(1, 3) + Fraction(k, 10**80 + 1) for k in (1, 2))


def stated(data):
    return judge(read(data)).statement().text


def without_digest(data):
    return stated(data).partition("\nSome values are rounded")[0]


def fault(name):
    return json.loads((FAULTS / f"{name}.json").read_text())


def exact(*quotients):
    """u = f, for a list of fields in x and k."""
    count = range(len(quotients))
    return start(
        "exact",
        "x",
        symbols=["k"],
        unknowns=[f"u{j}" for j in count],
        operator=[[XK(str(int(i == j))) for j in count] for i in count],
        source=list(quotients),
        solution=list(quotients),
    )


def many(count, last, name="x"):
    return " + ".join([*(f"{name}^{n}" for n in range(1, count)), str(last)])


def test_constants_named_as_words_leave_the_condition_alone():
    assert "all real k with k^102 + k != 0:" in stated(fault("misprinted-condition"))


def test_a_constant_named_and_changes_no_word():
    data = fault("constant-named-and")
    assert "all real k, m with k != 0 and m != 0:" in stated(data)
    assert stated(data) == stated(data | {"symbols": ["c", "k", "m"]})


def test_a_condition_that_only_a_cofactor_needs_is_stated():
    assert "with k^102 + k != 0:" in stated(fault("hidden-condition-a"))
    assert "with k^102 + 2*k != 0:" in stated(fault("hidden-condition-b"))


def test_a_set_of_surfaces_may_be_empty():
    assert MAY_BE_EMPTY in stated(fault("empty-surface"))


def test_the_whole_space_and_one_plane_are_not_empty():
    assert MAY_BE_EMPTY not in stated(claim("x", "", "u = x", "u_x = 1", "u = 0 | plane x: x"))


def test_a_quadric_may_be_empty():
    zero = {"source": [], "solution": [], "quadric": X("x^2 + 1")}
    data = start("dirichlet", "x", boundary=X("x^2 + 1"), cofactor=X("-1"), **zero)
    assert MAY_BE_EMPTY in stated(data)


def test_a_condition_of_high_degree_is_stated_in_kind_exact():
    assert "with k^102 + k != 0:" in stated(exact(over(XK("1"), XK("k^102 + k"))))


def test_very_long_conditions_differ_by_their_digests():
    first, second = (stated(exact(over(XK("1"), XK(many(501, c, "k"))))) for c in (2, 3))
    conditions = [re.search("with (.*) != 0:", text)[1] for text in (first, second)]
    assert conditions[0] != conditions[1] and len(conditions[0]) < 80


def test_excluded_values_that_differ_late_are_both_given():
    text = stated(exact(*(over(XK("1"), XK(f"k - {c}")) for c in (A, B))))
    assert f"k != {A}" in text and f"k != {B}" in text


def test_lengths_that_differ_late_are_both_given():
    identities = (f"n_x = 1 | cofactor 0: k x + {c} x | length k + {c}: 0" for c in (A, B))
    text = stated(claim("x", "k", "u = x", *identities))
    assert f"k + {A} > 0 and k + {B} > 0" in text


def test_constants_that_differ_late_give_two_conditions():
    data = claim("x", f"k, r = exp {A}, s = exp {B}", "u = 1 / k - r; v = 1 / k - s", "u = u")
    assert f"k - exp({A}) != 0 and k - exp({B}) != 0" in stated(data)


def test_planes_that_differ_late_are_not_printed_alike():
    first, second = (claim("x", "", "u = x", f"u = x | plane x: x - {c}") for c in (A, B))
    assert without_digest(first) != without_digest(second)


def test_polynomials_of_any_length_go_into_the_digest():
    assert len({stated(exact(XK(many(201, c)))) for c in (2, 3)}) == 2


def test_the_argument_of_a_hidden_constant_goes_into_the_digest():
    def with_root_of(name):
        return claim("x", f"pi, e = exp 1, r = sqrt {name}", f"u = {many(13, 'r')}", "u = u")

    assert stated(with_root_of("pi")) != stated(with_root_of("e"))


@pytest.mark.parametrize("name", ["terms", "certificate"])
def test_a_constant_leaves_the_size_of_a_polynomial_alone(name):
    data = claim("x", f"{name} = exp 1", f"u = {many(13, 1)}", "u = u")
    assert "u = <13 terms, as in the certificate>" in stated(data)


def test_a_condition_on_constants_alone_is_no_assumption():
    assert "all real k:" in stated(claim("x", "k, each = exp 1", "u = 1 / each", "u = u"))


def test_the_l1_norm_brings_in_no_letter():
    text = stated(VALID["norm: l1 with weights"] | {"variables": ["w", "a"]})
    assert "its terms at (w, a) = (2, 1/3)" in text and "w^a" not in text


def test_the_right_sides_of_a_refutation_take_no_unknowns_name():
    data = start("no-solution", "x y", unknowns=["f[1]"], operator=grid(XY, "x; y"))
    text = stated(data | {"source": row(XY, "y, 0"), "multiplier": row(XY, "y, -1 x")})
    assert "diff(f_[1], y) - diff(f_[2], x) = 1" in text


def test_a_bounded_polynomial_takes_no_variables_name():
    keys = {"box": [["0", "1"]], "lower": "0", "upper": "1", "subdivision": [0]}
    text = stated(start("bound", "p", polynomial=ball(ring("p"), "p"), **keys))
    assert "p_(p) = p" in text


def test_an_integral_over_a_flat_box_is_not_one_along_a_line():
    flat = {"expression": postfix(XY, "1"), "region": box("0 1, 2 2"), "witness": []}
    text = stated(edit(VALID["integral: triangle"], lower="0", upper="0", **flat))
    assert "flat and so has the measure 0" in text


def test_a_norm_over_a_flat_box_is_not_one_along_a_line():
    text = stated(edit(VALID["norm: L2 of a ramp"], lower="0", upper="0", norm__region=box("1 1")))
    assert "flat and so has the measure 0" in text
