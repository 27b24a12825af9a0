"""Coq proves true certificates of kinds no-solution and dirichlet, and no false ones."""

# ruff: noqa: F401, F811 (the fixture coqc is imported)

import pytest
from forgeries import BREAKS, FORGED, VALID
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
KINDS = ["no-solution", "dirichlet"]


def no_gradient():
    with pytest.raises(vp.NoSolution) as caught:
        vp.solve("u_x = 2*y; u_y = 3*x")
    return caught.value.certificate


@pytest.mark.parametrize("kind", KINDS)
def test_valid_certificates_are_proved_from_the_axioms_of_the_reals(coqc, kind):
    texts = [coq_theorem(c) for c in VALID.values() if c["kind"] == kind]
    assert len(texts) >= 4
    assert assumptions(coqc(together(texts) + "Print Assumptions M1.solution.")) == STANDARD_AXIOMS


@pytest.mark.parametrize(
    "rules", [("no-solution 1", "no-solution 2"), ("dirichlet 2", "dirichlet 3")]
)
def test_forgeries_are_rejected(coqc, rules):
    texts = [coq_theorem(c) for name, c in FORGED.items() if BREAKS[name] in rules]
    assert len(texts) >= 7
    assert_accepted(coqc(together(map(failing, texts))))
    assert_rejected(coqc(texts[0]))


def test_no_solution_is_stated_in_plain_analysis():
    assert (
        "Theorem solution :\n"
        "  forall u : R -> R -> R,\n"
        "  is_polynomial 2 u ->\n"
        "  ~ (forall x y : R,\n"
        "    Derive_n (fun x => u x y) 1 x = 2 * y /\\\n"
        "    Derive_n (fun y => u x y) 1 y = 3 * x).\n"
    ) in coq_theorem(no_gradient())


def test_no_solution_fails_once_a_coefficient_makes_the_problem_solvable(coqc):
    text = coq_theorem(no_gradient())
    assert_accepted(coqc(text))
    assert_rejected(coqc(text.replace("= 2 * y", "= 3 * y")))


def test_is_polynomial_allows_any_real_coefficients(coqc):
    use = """
    Goal is_polynomial 2 (fun x y => PI * x^2 * y + sqrt 2).
    Proof. exists [(PI, [2; 1]%nat); (sqrt 2, [])]%list. intros x. simpl. ring. Qed.
    """
    assert_accepted(coqc(coq_theorem(no_gradient()) + use))


def test_dirichlet_is_stated_in_plain_analysis():
    assert (
        "Theorem solution :\n"
        "  has_all_partials 2 u /\\\n"
        "  (forall x y : R,\n"
        "    Derive_n (fun x => u x y) 2 x + Derive_n (fun y => u x y) 2 y = f x y) /\\\n"
        "  (forall x y : R, q x y = 0 ->\n"
        "    u x y = g x y).\n"
    ) in coq_theorem(VALID["dirichlet: disc"])


def test_every_coefficient_of_dirichlet_counts(coqc):
    text = coq_theorem(VALID["dirichlet: disc"])
    wrong = list(with_each_number_changed(text))
    assert len(wrong) >= 8
    assert_accepted(coqc(together(map(failing, wrong))))
    assert_rejected(coqc(text.replace("q x y = 0", "g x y = 0")))


def test_the_package_s_own_dirichlet_solution_is_proved(coqc):
    solution = vp.dirichlet("x*y*z", boundary="x^4 - y", domain="x^2/4 + y^2 + 3*z^2 - 1")
    assert_accepted(coqc(coq_theorem(solution.certificate)))


def test_names_neither_clash_nor_capture(coqc):
    disc, gradient = VALID["dirichlet: disc"], VALID["no-solution: not a gradient"]
    texts = [coq_theorem({**disc, "variables": ["f", "factored"]}, name) for name in ("u", "H")]
    for word in ["is_polynomial", "Term", "multipliers", "x", "ws", "run", "list"]:
        texts += [coq_theorem({**gradient, "unknowns": [word]}), coq_theorem(gradient, word)]
    assert_accepted(coqc(together(texts)))


def test_a_complex_quadric_is_refused():
    with pytest.raises(InputError, match="quadric is not real"):
        coq_theorem({**VALID["dirichlet: disc"], "quadric": [[[2, 0], "1", "1"]]})
