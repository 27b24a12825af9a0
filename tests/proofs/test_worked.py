"""The two worked proofs: their saved certificates prove them, and nothing less does."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from independent import ROOT, fraction, script

import verified_poly as vp

SAVED = ROOT / "proofs" / "certificates"
torsion, nonlinear, second = (
    script(f"proofs/{name}.py") for name in ("torsion", "nonlinear", "standalone_checker")
)
CLASSICAL = Fraction("0.0736713532815138")
HALF = sympy.QQ(1, 2)


@pytest.fixture
def copies(tmp_path):
    return shutil.copytree(SAVED, tmp_path / "certificates")


def saved(name):
    return json.loads((SAVED / f"{name}.json").read_text())


def in_sympy(terms, names="x, y"):
    return sympy.ring(names, sympy.QQ)[0]({tuple(key): Fraction(c) for key, c in terms})


def polynomial(terms):
    return vp.Polynomial({tuple(key): Fraction(c) for key, c in terms})


def recheck(name, *options):
    command = [sys.executable, "-O", ROOT / "proofs" / f"{name}.py", "--recheck", *options]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def page(name):
    return (ROOT / "docs" / f"proof-{name}.md").read_text()


def test_the_torsion_interval_holds_the_classical_value():
    run = recheck("torsion")
    assert run.returncode == 0, run.stderr
    word, low, *_, high = run.stdout.split()
    assert word == "PROVED:" and Fraction(low) < CLASSICAL < Fraction(high)
    assert Fraction(high) - Fraction(low) <= Fraction(1, 10**6)
    assert run.stdout in page("torsion")


def test_the_nonlinear_recheck():
    run = recheck("nonlinear")
    assert run.returncode == 0, run.stderr
    assert "PROVED: a solution lies within 1e-15 of p" in run.stdout
    assert run.stdout in page("nonlinear")


@pytest.mark.parametrize("path", sorted(SAVED.iterdir()), ids=lambda path: path.stem)
def test_the_standalone_checker_accepts(path):
    proved, message = second.check_text(path.read_text())
    assert proved, message


def test_the_torsion_certificates_fit_together_in_sympy():
    p, bound = in_sympy(saved("torsion-interior")["solution"][0]), saved("torsion-boundary")
    x, y = p.ring.gens
    assert p.diff(x).diff(x) + p.diff(y).diff(y) == -1
    assert bound["box"] == [["-1/2", "1/2"]] and bound["polynomial"]["rad"] == []
    side = dict(in_sympy(bound["polynomial"]["mid"], "s"))
    assert all(dict(p.evaluate(v, end)) == side for v in (x, y) for end in (-HALF, HALF))
    low, high = (fraction(p(0, 0)) - Fraction(bound[end]) for end in ("upper", "lower"))
    assert Fraction("0.073670950") <= low and high <= Fraction("0.073671760")


def test_the_nonlinear_certificates_fit_together_in_sympy():
    p = in_sympy(saved("nonlinear-polynomial")["solution"])
    x, y = p.ring.gens
    assert p.rem(x**2 + y**2 - 1) == 0
    residual = p.diff(x).diff(x) + p.diff(y).diff(y) + p**2 + 1 + x
    for name, q, size in [("size", p, "0.382"), ("residual", residual, "5.82e-16")]:
        bound = saved(f"nonlinear-{name}")
        assert in_sympy(bound["polynomial"]["mid"]) == q and bound["box"] == [["-1", "1"]] * 2
        assert max(Fraction(bound["upper"]), -Fraction(bound["lower"])) <= Fraction(size)


def test_the_searches_run_at_a_low_degree(copies):
    """Rough answers get true certificates, which are too weak for the theorems."""
    p = torsion.approx_solution(degree=12)
    assert abs(fraction(p(0, 0)) - CLASSICAL) < 1e-4
    torsion.certify(p, copies)
    with pytest.raises(SystemExit, match="width"):
        torsion.prove(copies)
    p = nonlinear.approx_solution(digits=4)
    assert abs(fraction(p(0, 0)) - Fraction("0.26048")) < 1e-3


def test_torsion_fails_for_a_perturbed_polynomial(copies):
    p = polynomial(saved("torsion-interior")["solution"][0])
    p += vp.Polynomial("(x^4 - 6*x^2*y^2 + y^4)/10^5")
    torsion.certify(p, copies)  # every certificate is true
    with pytest.raises(SystemExit, match="width"):
        torsion.prove(copies)


def test_torsion_does_not_assume_symmetry(copies):
    # This harmonic term is zero on the sides x = -1/2 and y = -1/2, but not on the other two.
    certificate = saved("torsion-interior")
    p = polynomial(certificate["solution"][0]) + vp.Polynomial("(x + 1/2)*(y + 1/2)/10^30")
    certificate["solution"] = [[[list(key), str(c)] for key, c in p.terms().items()]]
    (copies / "torsion-interior.json").write_text(json.dumps(certificate))
    with pytest.raises(SystemExit, match="each side"):
        torsion.prove(copies)


def test_the_nonlinear_proof_fails_for_a_perturbed_polynomial(copies):
    p = polynomial(saved("nonlinear-polynomial")["solution"]) + nonlinear.CIRCLE / (5 * 10**14)
    nonlinear.certify(p, copies)  # every certificate is true, but p has moved by 2e-15
    with pytest.raises(SystemExit, match="keeps the ball"):
        nonlinear.prove(copies)


@pytest.mark.parametrize(
    ("proof", "name"), [(torsion, "torsion-interior"), (nonlinear, "nonlinear-polynomial")]
)
def test_an_edited_coefficient_fails(copies, proof, name):
    certificate = saved(name)
    term = max(certificate["solution"][0] if proof is torsion else certificate["solution"])
    term[1] = str(Fraction(term[1]) + Fraction(1, 10**40))
    (copies / f"{name}.json").write_text(json.dumps(certificate))
    with pytest.raises(vp.InputError, match="not proved"):
        proof.prove(copies)


# Each of these is a true certificate, but of something that the proof does not need.
STRANGERS = [
    ("torsion-interior", lambda: vp.solve(vp.Laplace(), 1, dim=2), r"lap\(p\) = -1"),
    ("torsion-interior", lambda: vp.solve(vp.Helmholtz(), -1, dim=2), r"lap\(p\) = -1"),
    ("torsion-interior", lambda: vp.solve(vp.Laplace(), -1, dim=3), r"lap\(p\) = -1"),
    ("torsion-interior", lambda: vp.solve(vp.Laplace(), "-1 +/- 1", dim=2), "exactly"),
    ("torsion-boundary", lambda: vp.bound(0, [(0, "1/2")], variables="s"), "covers a side"),
    ("torsion-boundary", lambda: vp.bound(0, [("-1/2", "1/2")], variables="s"), "each side"),
    ("nonlinear-polynomial", lambda: vp.solve(vp.Laplace(), 1), "boundary values"),
    ("nonlinear-polynomial", lambda: vp.dirichlet(1, dim=3), "in x and y"),
    ("nonlinear-polynomial", lambda: vp.dirichlet("I"), "real"),
    ("nonlinear-polynomial", lambda: vp.dirichlet(1, "x"), "on the circle"),
    ("nonlinear-polynomial", lambda: vp.dirichlet(1, 0, "x^2 + y^2 - 2"), "on the circle"),
    ("nonlinear-size", lambda: vp.bound(0, [(0, 1), (-1, 1)]), "covers the disc"),
    ("nonlinear-size", lambda: vp.bound(0, [(-1, 1), (-1, 1)]), "right polynomial"),
    ("nonlinear-residual", lambda: vp.bound(0, [(-1, 1), (-1, 1)]), "right polynomial"),
]


@pytest.mark.parametrize(("name", "make", "failure"), STRANGERS)
def test_a_certificate_of_something_else_fails(copies, name, make, failure):
    make().save(copies / f"{name}.json")
    with pytest.raises(SystemExit, match=failure):
        (torsion if name.startswith("torsion") else nonlinear).prove(copies)


def test_a_failure_exits_with_an_error(copies):
    vp.dirichlet(1, "x").save(copies / "nonlinear-polynomial.json")
    run = recheck("nonlinear", "--folder", copies)
    assert (run.returncode, run.stdout) == (1, "") and "NOT PROVED" in run.stderr
