"""Coq proves that every solution of Poisson's problem lies in the package's enclosure."""

# ruff: noqa: F401, F811 (the fixture coqc is imported)

from fractions import Fraction
from functools import cache

import pytest
from proofs.coq_tools import (
    MARKS,
    STANDARD_AXIOMS,
    assert_accepted,
    assert_rejected,
    assumptions,
    coqc,
    together,
)

import verified_poly as vp
from verified_poly.errors import InputError
from verified_poly.exporting.coq import coq_theorem

pytestmark = MARKS

SQUARE = [(0, 1), (0, 1)]
AXIOMS = {*STANDARD_AXIOMS, "Classical_Prop.classic"}


def enclose(equation, domain, **options):
    return vp.enclose(equation, domain=domain, **{"poles": False, **options}).certificate


@cache
def square():
    return enclose("-lap(u) = 1", SQUARE, tol="4e-5", at=[("1/2", "1/2")], integral=True)


@cache
def ellipse():
    return enclose("-lap(u) = 1", vp.Ellipsoid("x^2 + 4*y^2 <= 1"), at=[(0, 0)])


@cache
def tilted():
    domain = vp.Ellipsoid("2*x^2 + x*y + 3*y^2 - x <= 1")
    return enclose("lap(u) = x^3*y + 1", domain, boundary="x^4 - y", at=[(0, 0), ("1/3", "-1/7")])


def test_the_torsion_of_the_square_is_enclosed(coqc):
    use = """
    From Coq Require Import Lra.
    Goal forall u, solves u -> 0.07365 < u (1/2) (1/2) < 0.07369.
    Proof. intros u H. destruct (solution u H). lra. Qed.
    Print Assumptions solution.
    """
    assert assumptions(coqc(coq_theorem(square()) + use)) == AXIOMS


def test_an_explicit_solution_meets_the_hypotheses(coqc):
    use = """
    From VerifiedPoly Require Import TorsionOfEllipse.
    Definition enclosed := solution torsion torsion_solves.
    Print Assumptions enclosed.
    """
    assert assumptions(coqc(coq_theorem(ellipse()) + use)) == AXIOMS


def test_the_statement_is_plain_analysis_with_the_certificates_numbers():
    text, [value] = coq_theorem(square()), square()["values"]
    assert (
        "Definition domain (x y : R) := 0 <= x <= 1 /\\ 0 <= y <= 1.\n"
        "Definition inside (x y : R) := 0 < x < 1 /\\ 0 < y < 1.\n"
        "\n"
        "Definition solves (u : R -> R -> R) :=\n"
        "  continuous_on_set domain u /\\\n"
        "  (forall x y, inside x y -> has_second_partials u x y) /\\\n"
        "  (forall x y, inside x y -> "
        "-Derive_n (fun x => u x y) 2 x - Derive_n (fun y => u x y) 2 y = 1) /\\\n"
        "  (forall x y, domain x y -> x = 0 -> u x y = 0) /\\\n"
    ) in text
    assert (
        "  forall u : R -> R -> R, solves u ->\n"
        "  (forall x y, domain x y -> "
        f"Rabs (u x y - approximation x y) <= {square()['error']}) /\\\n"
        f"  {value['lower']} <= u (1/2) (1/2) <= {value['upper']}.\n"
    ) in text
    assert "exists is classical" in text
    assert "Left out: The bounds on the integral" in text


def test_other_problems_are_accepted(coqc):
    sides = ["y^2", "y^2 + 2", "x + 1/9", "x + 1"]
    thin = vp.Ellipsoid("x^2 + 9/5*x*y + y^2 + 3*y <= 1")
    certificates = [
        tilted(),
        enclose("-3*u_xx - u_yy/7 = x + y", thin, boundary="x + y", tol="1e-30"),
        enclose("-lap(u) = (x + y)^8", vp.Ellipsoid("x^2 + y^2 <= 2"), tol="1", at=[(1, 1)]),
        enclose("2*lap(u) = x*y^2", [(0, 2), ("-1/3", 1)], boundary=sides, tol="1e-2"),
        enclose("u_xx + 5*u_yy = y", [(-3, -1), (0, 1)], tol="1e-2", at=[(-1, "1/2")]),
        enclose("lap(u) = 0", SQUARE, boundary="x*y", at=[("1/3", "1/2")]),
        enclose("lap(u) = 0", SQUARE),
    ]
    assert tilted()["witness"]["residual_range"]["method"] == "ball"
    assert_accepted(coqc(together(map(coq_theorem, certificates))))


def test_cells_outside_an_ellipse_are_passed_over(coqc):
    certificate = ellipse()
    [pair, *_] = certificate["witness"]["barrier_range"]["cells"]
    corner = {
        "method": "multipliers",
        "subdivision": [1, 2] * 3 + [0] * 6 + [2, 0, 0],
        "cells": [None] + [pair] * 7,
    }
    certificate = certificate | {"witness": certificate["witness"] | {"barrier_range": corner}}
    assert vp.check(certificate)
    assert_accepted(coqc(coq_theorem(certificate)))


def halved(number):
    return str(Fraction(number) / 2)


def changed_coefficient(c):
    (exponents, coefficient), *rest = c["polynomial"]
    return {"polynomial": [[exponents, str(Fraction(coefficient) + Fraction(1, 100))], *rest]}


def narrowed(end):
    def change(c):
        *others, value = c["values"]
        middle = (Fraction(value["lower"]) + Fraction(value["upper"])) / 2
        return {"values": [*others, value | {end: str(middle)}]}

    return change


CHANGES = {
    "coefficient": changed_coefficient,
    "error": lambda c: {"error": halved(c["error"])},
    "lower": narrowed("lower"),
    "upper": narrowed("upper"),
    "source": lambda c: {"right": [*c["right"], {"mid": [[[0, 0], "1/100"]], "rad": []}, "+"]},
    "misfit": lambda c: {"witness": c["witness"] | {"misfit": halved(c["witness"]["misfit"])}},
    "peak": lambda c: {"witness": c["witness"] | {"peak": halved(c["witness"]["peak"])}},
    "point outside": lambda c: {
        "values": [{"point": ["2", "0"], "lower": "-1" + "0" * 40, "upper": "1" + "0" * 40}]
    },
}


@pytest.mark.parametrize("make", [square, tilted])
@pytest.mark.parametrize("change", CHANGES)
def test_a_changed_certificate_is_rejected(coqc, make, change):
    assert_rejected(coqc(coq_theorem(make() | CHANGES[change](make()))))


@pytest.mark.parametrize(
    ("make", "old", "new"),
    [
        (square, "y = 1 -> u x y = 0", "y = 1 -> u x y = 1/1000"),
        (square, "-Derive_n", "Derive_n"),
        (ellipse, "u x y = 0)", "u x y = 1/1000000)"),
        (ellipse, "4 * y^2 - 1", "3 * y^2 - 1"),
    ],
)
def test_a_changed_problem_is_rejected(coqc, make, old, new):
    text = coq_theorem(make())
    assert old in text
    assert_rejected(coqc(text.replace(old, new)))


def test_names_neither_clash_nor_capture(coqc):
    words = ["s", "P", "domain", "solves", "Rabs", "fun", "true", "Evidence", "error", "w", "left"]
    texts = [
        text
        for word in words
        for text in (
            coq_theorem(ellipse() | {"variables": ["y", word]}),
            coq_theorem(ellipse() | {"unknown": word}),
            coq_theorem(ellipse(), word),
        )
    ]
    assert_accepted(coqc(together(texts)))


@pytest.mark.parametrize(
    ("equation", "domain", "options", "cause"),
    [
        ("-lap(u) = 1", SQUARE, {"poles": True, "tol": "1e-6"}, r"poles=False \(--no-poles\)"),
        ("-lap(u) = 1", vp.Polygon([(0, 0), (2, 0), (2, 1), (0, 2)]), {}, "polygon"),
        ("-u_xx = 1", [(0, 1)], {}, "2 dimensions"),
        ("-lap(u) = 1 - u", SQUARE, {}, "Poisson's equation"),
        ("-lap(u) + u_x = 1", SQUARE, {}, "Poisson's equation"),
        ("-lap(u) = exp(x)", SQUARE, {}, "right side holds exp"),
        ("lap(u) = 0", SQUARE, {"boundary": "sin(x)"}, "boundary value holds sin"),
        ("lap(u) = 0", SQUARE, {"boundary": [0, 0, 0, "x/1000"]}, r"jump at the corner \(1, 1\)"),
    ],
)
def test_what_is_not_covered_is_refused(equation, domain, options, cause):
    certificate = enclose(equation, domain, **{"tol": "1e-2", **options})
    with pytest.raises(InputError, match=cause):
        coq_theorem(certificate)
