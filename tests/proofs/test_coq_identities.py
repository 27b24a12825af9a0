"""Coq proves true certificates of kind identities, and no false ones."""

# ruff: noqa: F401, F811 (the fixture coqc is imported)

from contextlib import suppress

import pytest
from forgeries import BREAKS, FORGED, VALID
from kinds.identities.forgeries import claim
from proofs.coq_tools import (
    MARKS,
    STANDARD_AXIOMS,
    assert_accepted,
    assert_rejected,
    assumptions,
    coqc,
    failing,
    together,
    with_each_number_changed,
)

import verified_poly as vp
from verified_poly.errors import InputError
from verified_poly.exporting.coq import coq_theorem

pytestmark = MARKS

HEAT = "u_t = u_xx; u(x, 0) = sin(pi*x)"
PLATE = "lap(u) = 0; u(0, y) = 0; u(1, y) = 0; u(x, 0) = 0; u(x, 1) = sin(pi*x)"
ROBIN = "lap(u) = 0; u + dn(u) = x*y on x^2 + y^2 = 2"


def exported(result):
    return coq_theorem(result.certificate)


def real_exports(certificates):
    texts = []
    for certificate in certificates:
        with suppress(InputError):
            texts.append(coq_theorem(certificate))
    return texts


def taylor_green():
    return vp.manufacture(
        "u_t + u*u_x + v*u_y + p_x - nu*lap(u); v_t + u*v_x + v*v_y + p_y - nu*lap(v); u_x + v_y",
        {
            "u": "sin(x)*cos(y)*exp(-2*nu*t)",
            "v": "-cos(x)*sin(y)*exp(-2*nu*t)",
            "p": "(cos(2*x) + cos(2*y))*exp(-4*nu*t)/4",
        },
        parameters={"nu": vp.Symbol("nu")},
    )


def test_the_package_s_own_solutions_are_proved_from_standard_axioms(coqc):
    results = [
        vp.solve(PLATE),
        vp.solve(HEAT),
        vp.solve(ROBIN),
        vp.solve(vp.Laplace(), "sin(pi*x)*sin(pi*y)"),
        vp.solve("lap(u) = -2; u = 0 on x^2/4 + y^2 = 1"),
        vp.solve("u_xx = exp(x); u(0) = 0; dn(u) = 1 on x = 1"),
        vp.solve(vp.Helmholtz(k=vp.Symbol("k")), "x^2*exp(x)*sin(pi*y)*cos(2*z)"),
        vp.solve(vp.Stokes(mu=2), ["x*sin(pi*y)*exp(x)", "cos(pi*x)*y^2"]),
        vp.solve(vp.Bilaplace(), "x*exp(x + 2*y)*sin(pi*x)*cos(3*y)"),
        vp.manufacture("-div((1 + x^2)*grad(u)) + u^3", {"u": "sin(pi*x)*y"}),
        taylor_green(),
    ]
    result = coqc(together(map(exported, results)) + "Print Assumptions M0.solution.")
    assert assumptions(result) == STANDARD_AXIOMS | {"Classical_Prop.classic"}


def test_valid_certificates_are_proved(coqc):
    texts = real_exports(c for c in VALID.values() if c["kind"] == "identities")
    assert len(texts) >= 35
    assert_accepted(coqc(together(texts)))


def test_false_identities_are_rejected(coqc):
    false = [
        name for name, rule in BREAKS.items() if rule == "identities 7" and "(true" not in name
    ]
    texts = real_exports(FORGED[name] for name in false)
    assert len(texts) >= 10
    assert_accepted(coqc(together(map(failing, texts))))


def test_wrong_normals_are_rejected(coqc):
    flux = "u_x, n_x, *, u_y, n_y, *, +"
    identities = [
        f"{flux} = -2 | cofactor -2: x^2 + y^2 - 1 | length -2: 4",
        f"{flux} = 4 | cofactor 4: x^2 + y^2 - 1 | length 1: 4",
        f"{flux} = -2 | plane x: x - 1 | length -1: 0",
        f"{flux} = 1 | plane x: x - 1 | length 2: 0",
    ]
    texts = [coq_theorem(claim("x y", "", "u = x^2 + y^2", identity)) for identity in identities]
    assert_accepted(coqc(together(map(failing, texts))))


def test_the_statement_is_plain_analysis():
    assert (
        "Definition u := fun x : R =>\n"
        "  sin (PI * x).\n"
        "\n"
        "Theorem solution :\n"
        "  has_all_partials 1 u /\\\n"
        "  (forall x : R,\n"
        "    Derive_n (fun x => u x) 2 x + PI^2 * u x = 0) /\\\n"
        "  (forall x : R, x = 0 ->\n"
        "    u x = 0) /\\\n"
        "  (forall x : R, x = 1 ->\n"
        "    u x = 0).\n"
    ) in coq_theorem(VALID["identities: string"])
    assert "Definition exp_PI := exp PI." in exported(vp.solve(PLATE))


def test_every_coefficient_counts(coqc):
    texts = [exported(taylor_green()), exported(vp.solve(ROBIN))]
    wrong = [changed for text in texts for changed in with_each_number_changed(text)]
    # Two changes keep it true: a constant under a derivative, and a positive factor.
    wrong = [text for text in wrong if "- 3) 1" not in text and "0 < 3" not in text]
    assert len(wrong) > 20
    assert_accepted(coqc(together(map(failing, wrong))))
    assert_rejected(coqc(wrong[0]))


def test_a_denominator_must_be_assumed_or_proved_nonzero(coqc):
    text = coq_theorem(VALID["identities: a free symbol in a denominator"])
    assumed = "".join(line for line in text.splitlines(True) if "<> 0" not in line)
    # With r^2 = 2 this would be 0 / 0 = 1.
    zero = coq_theorem(claim("x", "r = sqrt 2", "u = r^2 x - 2 x / r^2 - 2", "u = x"))
    negative = coq_theorem(VALID["identities: a root as a frequency"])
    negative = negative.replace("sqrt 2", "sqrt (-2)").replace("+ 2 * u", "- 2 * u")
    assert_accepted(coqc(together(map(failing, [assumed, zero, negative]))))


def test_a_denominator_near_zero_gets_more_precision(coqc):
    pole = "pi - 3141592653589793238462643383279/1000000000000000000000000000000"
    certificate = claim("x", "pi", f"u = x / {pole}", f"{pole}, u_x, * = 1")
    assert_accepted(coqc(coq_theorem(certificate)))


def test_names_neither_clash_nor_capture(coqc):
    base = VALID["identities: the normal of an oblique plane"]
    texts = [
        coq_theorem({**base, **change})
        for word in ["ln", "PI", "Witness", "n_x", "check", "solution", "nil", "hints"]
        for change in ({"variables": ["x", word]}, {"symbols": [word]}, {"unknowns": [word]})
    ]
    assert_accepted(coqc(together(texts)))


def test_complex_formulas_are_refused():
    with pytest.raises(InputError, match="real coefficients only.*sin and cos"):
        coq_theorem(VALID["identities: Euler's formula"])
