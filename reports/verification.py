"""Run the tests of the paper's formulas, and write verification.md. With --check, only compare."""

import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

REPORT = Path(__file__).resolve().with_suffix(".md")
FILES = ["tests/solvers/test_paper.py", "tests/solvers/test_theorem.py"]
INTRODUCTION = f"""\
# The paper, put to the test

Written by `python reports/verification.py`, which runs [the paper's tests](../{FILES[0]}) and
[Theorem 1's](../{FILES[1]}). The paper is *Construction of polynomial particular solutions of linear
constant-coefficient partial differential equations*, by Anderson, Bonnet, Faria and
Pérez-Arancibia. Expected values come from the paper, SymPy or plain fractions.

A test covers examples and is no proof. For proofs of the series and of uniqueness, see the
[Coq development](../proofs/coq/README.md). Theorem 1's tests draw 40 seeded operators in dimensions
1 to 4."""

# By section: what the paper says, and the test.
CLAIMS = {
    "Theorem 1": [
        ("A solution exists, of degree at most N + q", "law[exists]"),
        ("It is unique exactly when the order-0 term is nonzero", "law[uniqueness]"),
        ("(b) The kernel has the dimension of the lowest part's kernel", "law[dimension]"),
        ("Two solutions differ by a member of the kernel", "law[difference]"),
        ("Each of these four tests fails for a broken solver", "each_law_fails_for_a_broken_solver"),
        ("A truncated series does not pass the checker", "a_broken_engine_is_stopped_by_the_checker"),
        ("The series ends at m ≤ ⌈(N + 1)/(r − q)⌉ − 1", "length_of_the_series"),
        ("(a) The kernel is {w − S R w}", "kernel_formula"),
    ],
    "Formulas": [
        ("Helmholtz: u = Σ (−1)^j k^(−2j−2) Δ^j f", "helmholtz_series"),
        ("Elastodynamics: Somigliana's potential, and uniqueness", "somigliana_potential"),
        ("The series for an order-0 term extends to systems", "order_zero_series_for_a_system"),
        ("It has no limit as that term vanishes", "no_limit_as_the_order_zero_term_vanishes"),
        ("Maxwell: charge, potentials, Lorenz's gauge, and uniqueness", "maxwell_potentials"),
        ("Advection: the series in β·r", "advection_series"),
        ("Δ(r^(2ℓ+2) h) = γ r^(2ℓ) h + r^(2ℓ+2) Δh", "radial_identity"),
        ("Poisson: the series in r²", "poisson_series[laplace]"),
        ("Bilaplacian: Poisson's series, twice", "correction_bilaplacian_approaches_agree"),
        ("Elastostatics: Galerkin's potential", "galerkin_potential"),
        ("Stokes: Galerkin's potential", "stokes_potential"),
        ("Brinkman: the potential with (Δ³ − α⁴Δ)g = f", "brinkman_potential"),
        ("The series in r_A², for an indefinite A as in a wave equation", "poisson_series[anisotropic]"),
        ("Anisotropic elasticity: u = N g with E g = f", "adjugate_potential"),
        ("Transverse isotropy: E has three factors A_i(ξ₁² + ξ₂²) + ξ₃²", "factors_of_the_determinant"),
        ("Isotropy: less a common factor, N and E are Galerkin's", "isotropic_adjugate"),
    ],
    "Listings": [
        ("Helmholtz in floats, term by term", "listing_helmholtz_floats"),
        ("Helmholtz in rationals, term by term", "listing_helmholtz_rationals"),
        ("Helmholtz with k = π: closed forms enclosed at 53 and 1,000 bits", "listing_helmholtz_interval"),
        ("Stokes, term by term", "listing_stokes"),
        ("Anisotropic Laplace, advection and advection-diffusion, term by term", "listing_anisotropy"),
        ("Maxwell, term by term", "listing_maxwell"),
    ],
    "Corrections": [
        (
            "Bilaplacian, second approach: the middle coefficient is γⁿ_(ℓ+1) + γⁿ⁻²_(ℓ+1), not 2γⁿ_(ℓ+1). "
            "As printed, f = x² in 2D gives Δ²u − f = −(x² + y²)/12",
            "correction_bilaplacian_coefficient",
        ),
        (
            "Once corrected, the two approaches give the same polynomial, where the paper says that they "
            "differ. Example: f = x² in 2D",
            "correction_bilaplacian_approaches_agree",
        ),
        (
            "Maxwell's closed forms have the wrong sign. For J = (1, 0, 0) they give A = μJ/k², "
            "so (Δ + k²)A = +μJ",
            "correction_maxwell_sign",
        ),
        (
            "The identity for Δ_A(r_A^(2ℓ+2) h) lacks r_A^(2ℓ+2) Δ_A h. For A = 1, ℓ = 0 and h = x² in 2D, "
            "it is off by 2(x² + y²)",
            "correction_missing_term",
        ),
        (
            "The kernel's sum in the proof starts at ℓ = 0. From ℓ = 1 it misses u = 1 for the Laplacian",
            "correction_kernel_sum_starts_at_zero",
        ),
        (
            "E is the determinant of K, not of its adjugate. For K = diag(ξᵢ²) in 3D, K N = det K ≠ det N",
            "correction_determinant",
        ),
        (
            "Under transverse isotropy two of the A_i can be complex, as for "
            "C11, C12, C13, C33, C44 = 160, 34, 50, 60, 40",
            "correction_complex_roots",
        ),
        (
            "A limit, not an error: claim (b) is for scalar operators. For Brinkman in 2D, to degree 2, "
            "the kernel has dimension 5, and that of the order-0 part 6",
            "dimension_claim_is_for_scalars",
        ),
    ],
}  # fmt: skip


def outcomes() -> dict[str, list[bool]]:
    """Whether each case passed, under its own name and under its test's."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pytest", "-q", f"--junitxml={folder}/run.xml", *FILES]
        subprocess.run(command, cwd=REPORT.parent.parent, stdout=subprocess.DEVNULL)
        cases = list(ElementTree.parse(f"{folder}/run.xml").iter("testcase"))
    found = defaultdict(list)
    for case in cases:
        name = case.attrib["name"].removeprefix("test_")
        for key in {name, name.partition("[")[0]}:
            found[key].append(len(case) == 0)
    return found


def report(found: dict[str, list[bool]]) -> str:
    lines = [INTRODUCTION]
    for section, claims in CLAIMS.items():
        lines += ["", f"## {section}", "", "| Claim | Test | Cases passed |", "|---|---|---|"]
        lines += [f"| {c} | `test_{t}` | {sum(found[t])} of {len(found[t])} |" for c, t in claims]
    return "\n".join(lines) + "\n"


def main() -> str | None:
    found = outcomes()
    named = [test for claims in CLAIMS.values() for _, test in claims]
    unlisted = {key.partition("[")[0] for key in found} - {t.partition("[")[0] for t in named}
    text = report(found)
    if "--check" not in sys.argv:
        REPORT.write_text(text, encoding="utf-8")
    elif text != REPORT.read_text(encoding="utf-8"):
        return "reports/verification.md is stale: run python reports/verification.py"
    faults = [*unlisted, *(test for test in named if not (found[test] and all(found[test])))]
    return f"these tests fail, are missing or are not listed: {faults}" if faults else None


if __name__ == "__main__":
    sys.exit(main())
