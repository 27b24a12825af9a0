"""Coq proves the package's bounds of polynomials on boxes, and no narrower ones."""

# ruff: noqa: F401, F811 (the fixture coqc is imported)

import json
from fractions import Fraction
from pathlib import Path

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

SAMPLES = Path(__file__).parents[1] / "samples" / "v2"
SIX = list("abcdef")
QUARTICS = " + ".join(f"{x}^4 - {x}" for x in SIX)


def bound(function, box, **options):
    return vp.bound(function, box, **options).certificate


def cubic():
    return bound("x^3 - x", [(-1, 1)], tol="1e-3")


def with_ball():
    """c*x + y on the unit square, for c between 1 and 3."""
    ball = {"mid": [[[1, 0], "2"], [[0, 1], "1"]], "rad": [[[1, 0], "1"]]}
    return bound("2*x + y", [(0, 1), (0, 1)]) | {"expression": [ball], "upper": "4"}


def grouped():
    return bound(f"{QUARTICS} + a*b + 3", [(-1, 1)] * 6, variables=SIX, tol="1e-4")


def small_residual():
    return bound("(pi*x^70 - x*y)/10^12", [(-1, 1), (0, 1)], tol="1e-9")


def test_the_statement_is_plain_analysis():
    assert (
        "Definition p (x y c1 : R) :=\n"
        "  c1 * x + y.\n"
        "\n"
        "Theorem example :\n"
        "  forall x : R, 0 <= x <= 1 ->\n"
        "  forall y : R, 0 <= y <= 1 ->\n"
        "  forall c1 : R, 2 - 1 <= c1 <= 2 + 1 ->\n"
        "  0 <= p x y c1 <= 4.\n"
    ) in coq_theorem(with_ball(), "example")


def test_only_standard_axioms_are_used(coqc):
    found = assumptions(coqc(coq_theorem(cubic()) + "Print Assumptions solution.\n"))
    assert found == {*STANDARD_AXIOMS, "Classical_Prop.classic"}


def test_plain_bounds_are_accepted(coqc):
    certificates = [
        cubic(),
        with_ball(),
        bound("0", [(-1, 1)]),
        bound("-x", [("-7/3", "-1/5")]),
        bound("x + y", [(0, 1), (0, 1)]),
        bound("pi", [(1, 1), (0, 3)]),
        bound("pi*x^3*y - x + y^2", [(-1, 1), (0, 2)]),
        bound("(x^2 + y^2 - 1/2)^2", [(-1, 1), (-1, 1)], tol="1e-3"),
        bound("x*y*z*w - x^2 + w", [(-1, 1)] * 4, variables=list("xyzw")),
        bound("x^3 - x*y^2 + y", [(-1, 1), (0, 3)], max_cells=1),
    ]
    assert {c["witness"]["method"] for c in certificates} == {"plain"}
    assert_accepted(coqc(together(map(coq_theorem, certificates))))


def test_modelled_bounds_are_accepted(coqc):
    flat = [(-1, 2)] * 5 + [(1, 1)]
    certificates = [
        grouped(),
        bound(f"pi*({QUARTICS}) + a*c", flat, variables=SIX, tol="1e-2"),
        json.loads((SAMPLES / "bound-groups.json").read_text()),
        small_residual(),
    ]
    assert [c["witness"]["range"]["method"] for c in certificates] == ["groups"] * 3 + ["chebyshev"]
    assert_accepted(coqc(together(map(coq_theorem, certificates))))


def test_a_bound_of_version_1_is_accepted(coqc):
    certificate = json.loads((SAMPLES.parent / "v1" / "bound.json").read_text())
    assert certificate["version"] == 1
    assert_accepted(coqc(coq_theorem(certificate)))


@pytest.mark.parametrize("make", [cubic, with_ball, grouped, small_residual])
@pytest.mark.parametrize("end", ["lower", "upper"])
def test_a_narrowed_bound_is_rejected(coqc, make, end):
    certificate = make()
    step = (Fraction(certificate["upper"]) - Fraction(certificate["lower"])) / 1000
    narrowed = Fraction(certificate[end]) + (step if end == "lower" else -step)
    assert_rejected(coqc(coq_theorem(certificate | {end: str(narrowed)})))


@pytest.mark.parametrize(
    ("old", "new"),
    [("c1 * x + y.", "c1 * x + 101/100 * y."), ("y <= 1 ", "y <= 101/100 "), ("2 + 1", "2 + 2")],
)
def test_a_changed_statement_is_rejected(coqc, old, new):
    text = coq_theorem(with_ball())
    assert text.count(old) == 1
    assert_rejected(coqc(text.replace(old, new)))


def test_names_neither_clash_nor_capture(coqc):
    words = ["p", "c1", "fun", "R", "w", "Cell", "Cells", "Int", "nat", "horner", "solution"]
    texts = [
        text
        for word in words
        for text in (
            coq_theorem(with_ball() | {"variables": [word, "y"]}),
            coq_theorem(with_ball(), word),
        )
    ]
    assert_accepted(coqc(together(texts)))


@pytest.mark.parametrize(
    ("function", "region", "cause"),
    [
        ("exp(x)", [(0, 1)], "polynomials only"),
        ("x*y", vp.Ellipsoid("x^2 + y^2 <= 1"), "boxes only.*'ellipsoid'"),
        ("x*y", vp.Polygon([(0, 0), (2, 0), (2, 1), (0, 2)]), "boxes only.*'polygon'"),
    ],
)
def test_what_is_not_covered_is_refused(function, region, cause):
    with pytest.raises(InputError, match=f"{cause}.*verified-poly check"):
        coq_theorem(bound(function, region, tol="1e-2"))
