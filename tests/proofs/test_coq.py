"""The Coq development builds, assumes only standard axioms, and proves true exports only."""

# ruff: noqa: F401, F811 (the fixture coqc is imported)

import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from proofs.coq_tools import (
    DEVELOPMENT,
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
from verified_poly.exporting.coq.building import Build

pytestmark = MARKS

FIRST_HEADER = """\
From Coq Require Import Reals.
From Coquelicot Require Import Derive.
From VerifiedPoly Require Import Verify.
Local Open Scope R_scope.
"""
MAIN_THEOREMS = [
    "Neumann.series_inverts",
    "Neumann.kernel_trivial",
    "Differentiation.diff_is_derive",
    "Differentiation.eval_partials_exist",
    "RightInverse.invert_term_ok",
    "Solvability.series_solves",
    "Solvability.solution_exists",
    "Solvability.solution_unique",
    "Elementary.invert_elementary_ok",
    "Checker.check_sound",
    "Statement.statement_sound",
]

A = [[2, 1], [1, -3]]
PLANE = ["x^2*y", "x - y^2"]
SPACE = ["x^2*y", "z", "x*z"]
NAMED = {
    "Helmholtz": ({"k": 2}, "x^2*y"),
    "Laplace": ({}, "x^2*y*z"),
    "Bilaplace": ({}, "x^2*y"),
    "AnisotropicLaplace": ({"A": A}, "x^2*y"),
    "Advection": ({"beta": [2, 1]}, "x^2*y"),
    "AdvectionDiffusion": ({"A": A, "beta": [2, 1]}, "x^2*y"),
    "Stokes": ({"mu": 3}, PLANE),
    "Brinkman": ({"Re": 2, "alpha": 3}, PLANE),
    "Elastostatics": ({"mu": 2, "nu": "3/10"}, SPACE),
    "Elastodynamics": ({"mu": 2, "nu": "3/10", "rho": 3, "omega": 5}, PLANE),
    "Maxwell": ({"epsilon": 2, "mu": 3, "omega": 5}, SPACE),
    "AnisotropicElasticity": ({"C": [[4, 1, 1], [1, 3, 0], [1, 0, 2]]}, PLANE),
}


def expecting_failure(text):
    return text.replace("run_checker. Qed.", "Fail run_checker. Abort.")


def coefficients(text):
    """The numerators and denominators in an export: neither exponents nor orders."""
    pattern = re.compile(r"(?<![\w^\[])(?<!\) )(?<!partials )\d+\b")
    return list(pattern.finditer(text, text.index("Definition")))


def changed(text, number):
    return f"{text[: number.start()]}{int(number[0]) + 1}{text[number.end() :]}"


def terms(polynomial):
    return [[list(exponents), str(c)] for exponents, c in polynomial.items()]


def exact(operator, source, solution, variables="xy", symbols="", unknowns="u"):
    return {
        "format": "verified-poly",
        "version": 1,
        "kind": "exact",
        "variables": list(variables),
        "symbols": list(symbols),
        "unknowns": list(unknowns),
        "operator": operator,
        "source": source,
        "solution": solution,
    }


def scalar(operator, source, solution, **names):
    return exact([[terms(operator)]], [terms(source)], [terms(solution)], **names)


def helmholtz(**names):
    operator = {(2, 0): 1, (0, 2): 1, (0, 0): 4}
    return scalar(operator, {(2, 0): 1}, {(2, 0): "1/4", (0, 0): "-1/8"}, **names)


def damped(**names):
    """u' + (k + i) u = x, whose solution has a complex denominator."""
    operator = [[[1, 0], "1"], [[0, 1], "1"], [[0, 0], "0", "1"]]
    solution = {
        "numerator": [[[1, 1], "1"], [[1, 0], "0", "1"], [[0, 0], "-1"]],
        "denominator": [[[0, 2], "1"], [[0, 1], "0", "2"], [[0, 0], "-1"]],
    }
    names = {"variables": "x", "symbols": "k", **names}
    return exact([[operator]], [[[[1, 0], "1"]]], [solution], **names)


def named(equation):
    parameters, source = NAMED[equation]
    return coq_theorem(vp.solve(getattr(vp, equation)(**parameters), source).certificate)


def test_the_project_file_builds_exports_of_the_first_release(coqc):
    listed = re.findall(r"^\S+\.v$", (DEVELOPMENT / "_CoqProject").read_text(), re.MULTILINE)
    build, built = Build(), set()
    for file in listed:
        assert set(build.needs((DEVELOPMENT / file).read_text(encoding="utf-8"))) <= built, file
        built.add(Path(file).stem)
    assert "Verify" in built
    text = coq_theorem(helmholtz())
    assert_accepted(coqc(FIRST_HEADER + text[text.index("Definition") :]))


def test_nothing_is_admitted_or_postulated():
    forbidden = r"\b(Admitted|admit|Admit|Axioms?|Parameters?|Conjectures?|Unset|bypass_check)\b"
    for file in DEVELOPMENT.rglob("*.v"):
        assert not re.search(forbidden, file.read_text(encoding="utf-8")), file


def test_only_standard_axioms_are_used(coqc):
    theorems = ", ".join(["solution", *(f"@{name}" for name in MAIN_THEOREMS)])
    result = coqc(
        coq_theorem(damped())
        + "From VerifiedPoly Require Elementary.\n"
        + f"Definition everything := ({theorems}).\nPrint Assumptions everything.\n"
    )
    assert assumptions(result) == STANDARD_AXIOMS


def test_the_statement_is_plain_analysis():
    assert coq_theorem(helmholtz(), "example").endswith(
        "Definition u := fun x y : R =>\n"
        "  1/4 * x^2 - 1/8.\n"
        "\n"
        "Theorem example :\n"
        "  has_all_partials 2 u /\\\n"
        "  forall x y : R,\n"
        "    Derive_n (fun x => u x y) 2 x + Derive_n (fun y => u x y) 2 y + 4 * u x y = x^2.\n"
        "Proof. run_checker. Qed.\n"
    )


def test_has_all_partials_gives_the_derivatives_in_a_statement(coqc):
    use = """
    Goal forall x y, ex_derive_n (fun x => Derive_n (fun y => u x y) 3 y) 2 x.
    Proof.
      intros x y.
      exact (proj1 solution ((1, 3)%nat :: nil)%list 0%nat 2%nat (x :: y :: nil)%list).
    Qed.
    """
    assert_accepted(coqc(coq_theorem(helmholtz()) + use))


def test_named_equations_are_accepted(coqc):
    assert_accepted(coqc(together(map(named, NAMED))))


@pytest.mark.parametrize("equation", NAMED)
def test_named_equation_is_rejected_after_a_change(coqc, equation):
    text = named(equation)
    first = next(number for number in coefficients(text) if number[0] != "0")
    assert_rejected(coqc(changed(text, first)))


def test_named_equations_with_symbols_are_accepted(coqc):
    k, mu, nu, rho, omega, epsilon = map(vp.Symbol, ["k", "mu", "nu", "rho", "omega", "epsilon"])
    solutions = [
        vp.solve(vp.Helmholtz(k=k), "x^4*y"),
        vp.solve(vp.Elastodynamics(mu=mu, nu=nu, rho=rho, omega=omega), PLANE),
        vp.solve(vp.Maxwell(epsilon=epsilon, mu=mu, omega=omega), SPACE),
    ]
    assert_accepted(coqc(together(coq_theorem(sol.certificate) for sol in solutions)))


def test_every_coefficient_counts(coqc):
    texts = [coq_theorem(helmholtz()), coq_theorem(damped())]
    wrong = [changed(text, number) for text in texts for number in coefficients(text)]
    assert len(wrong) > 10
    assert_accepted(coqc(together([*texts, *map(expecting_failure, wrong)])))


def test_a_denominator_needs_its_hypothesis(coqc):
    text, count = re.subn(r".* <> 0 ->\n", "", coq_theorem(damped()))
    assert count == 1
    assert_rejected(coqc(text))


def test_edge_cases_are_accepted(coqc):
    big = 7**400
    over_k = {"numerator": terms({(1, 0): 1}), "denominator": terms({(0, 1): 1})}
    certificates = [
        scalar({(6,): 1}, {(1,): 5040}, {(7,): 1}, variables="t"),
        scalar({(1, 2, 0, 1, 2): -1}, {(0,) * 5: -4}, {(1, 2, 0, 1, 2): 1}, variables="abcde"),
        scalar({(1, 0): 1}, {}, {}),
        scalar({(1, 0): "2/4", (0, 1): "-0"}, {(0, 0): "-007"}, {(1, 0): -14, (5, 5): "0/3"}),
        scalar({(0, 0): big}, {(1, 0): -1}, {(1, 0): f"-1/{big}"}),
        # A zero row, and an unknown that no equation mentions.
        exact([[terms({(1, 0): 1}), []], [[], []]], [[], []], [[], []], unknowns="uv"),
        # A real operator with a complex source.
        exact([[terms({(0, 0): 2})]], [[[[1, 0], "2", "-4"]]], [[[[1, 0], "1", "-2"]]]),
        # Denominators in the operator and the source only, and an unused symbol.
        exact([[over_k]], [over_k], [terms({(2, 0): "1/2"})], variables="x", symbols="k"),
        scalar({(1, 0): 1}, {(0, 0): 1}, {(1, 0): 1}, variables="x", symbols="k"),
    ]
    assert_accepted(coqc(together(map(coq_theorem, certificates))))


def test_long_sums_with_long_numbers_are_accepted(coqc):
    u = {(i, j): Fraction(3**84 + 17 * i - j, -(7**47)) for i, j in product(range(10), repeat=2)}
    f = {(i, j): c + (i + 1) * u.get((i + 1, j), 0) for (i, j), c in u.items()}
    assert_accepted(coqc(coq_theorem(scalar({(1, 0): 1, (0, 0): 1}, f, u))))


def test_names_neither_clash_nor_capture(coqc):
    words = ["fun", "at", "forall", "mod", "R", "Q", "S", "Derive_n", "has_all_partials", "Type"]
    words += ["run_checker", "check", "value", "Rplus", "eq", "solution", "u_re", "u_", "Notation"]
    texts = [
        text
        for word in words
        for text in (
            coq_theorem(damped(variables=[word])),
            coq_theorem(damped(symbols=[word])),
            coq_theorem(helmholtz(unknowns=[word])),
            coq_theorem(helmholtz(), word),
        )
    ]
    one = terms({(0, 0): 1})
    solution = [terms({(1, 0): 1}), terms({(0, 1): 2}), terms({(0, 0): 3})]
    source = [[term for field in solution for term in field]]
    names = {"variables": ["R", "R_"], "unknowns": ["u[1]", "u_1", "u_1_"]}
    texts.append(coq_theorem(exact([[one] * 3], source, solution, **names), "u_1"))
    assert_accepted(coqc(together(texts)))


@pytest.mark.parametrize("name", ["", "_", "1a", "a b", "a.b", "a'", "a\n", "u[1]", "é", None])
def test_the_name_must_be_an_identifier(name):
    with pytest.raises(InputError, match="name"):
        coq_theorem(helmholtz(), name)


def test_an_invalid_name_in_the_certificate_is_refused():
    with pytest.raises(InputError, match="invalid name"):
        coq_theorem(helmholtz(unknowns=["u *)"]))


def test_other_kinds_are_refused():
    with pytest.raises(InputError, match="kind 'enclosure', only for 'exact'.*verified-poly check"):
        coq_theorem({**helmholtz(), "kind": "enclosure"})


def test_labels_are_ignored():
    assert coq_theorem({**helmholtz(), "labels": {"note": "*)"}}) == coq_theorem(helmholtz())
