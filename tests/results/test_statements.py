"""What a verdict says: enough to tell claims apart, and no more than is proved."""

import re
from fractions import Fraction

import pytest
from examples import EXAMPLES

import verified_poly as vp


def stated(result):
    return vp.check(result.certificate | {"labels": {}}).statement


def test_long_numbers_are_shortened_one_by_one():
    numbers = ["4+1e-40", "4+2e-40", "4+1e-400", "4+2e-400", "6.62607015e-34", "1/3^200", "4"]
    statements = [stated(vp.solve(f"lap(u) + ({n})*u = x^2")) for n in numbers]
    assert len(set(statements)) == len(numbers)
    assert all("diff(u, x, 2) + diff(u, y, 2) + " in statement for statement in statements)
    assert "+ 4." + "0" * 39 + "1*u = x^2" in statements[0]
    assert "+ 4.0000000000000000...*u" in statements[2] and "Digest" in statements[2]
    assert "+ 6.62607015e-34*u" in statements[4] and "Digest" not in statements[-1]


def test_another_solution_is_another_statement():
    certificate = vp.solve_laplace("1").certificate
    other = certificate | {"solution": [[[[2, 0], "1/2"]]]}
    assert "u = 1/2*x^2" in vp.check(other).statement != vp.check(certificate).statement


def test_an_enclosure_gives_its_balls_and_their_largest_radius():
    certificate = vp.solve_helmholtz("1", k="pi").certificate
    certificate["solution"][0]["rad"][0][1] = str(10**30)
    statement = vp.check(certificate).statement
    assert "largest radius is at most 1e30" in statement and "+/- 1e30]" in statement


def test_bounds_that_round_alike_still_differ():
    certificate = vp.bound("x/3", [(0, 1)]).certificate | {"labels": {}}
    uppers = (Fraction(1, 3) + Fraction(k, 10**30) for k in (1, 2))
    assert len({vp.check(certificate | {"upper": str(b)}).statement for b in uppers}) == 2


def test_nothing_unproved_stands_under_proved():
    text = str(vp.solve("k*u = k", parameters={"k": "1.5 +/- 0.5"}))
    (line,) = (line for line in text.splitlines() if line.startswith("Proved"))
    assert line.endswith("lies in these.") and "do not allow" not in text
    assert "Outside the certificate: The polynomial solution is unique." in text


def test_the_gap_is_that_of_the_printed_numbers():
    text = str(vp.bound("x/3 + 1e-8", [(0, 1)]))
    upper, gap = map(Fraction, re.search(r"(?s)\) <= (\S+) .*within (\S+)", text).groups())
    assert 0 < upper - Fraction(1, 3) - Fraction(1, 10**8) <= gap < Fraction(1, 10**16)


@pytest.mark.parametrize(
    ("result", "equation", "words"),
    [
        (lambda: vp.audit("laplace", "x", "x^3"), "laplace", "does not say that the answer solves"),
        (EXAMPLES["no-solution"], "curl(u) = [x, 0, 0]", "refutation, not a solution"),
        (EXAMPLES["dirichlet"], "lap(u) = x", "Not compared: dimension, boundary data, domain"),
        (lambda: vp.solve_laplace("x"), "laplace", "Not compared: dimension, source"),
    ],
)
def test_check_says_what_it_compared(result, equation, words):
    verdict = vp.check(result(), equation=equation)
    assert words in verdict.statement and "It matches the problem" not in verdict.statement
    assert vp.check(result(), equation=equation, kind=verdict.kind)
    assert f"its kind is {verdict.kind}" in vp.check(result(), kind="kernel").reason


def test_a_kind_at_the_command_line(run):
    run("audit laplace x x^3 -o a.json", 1)
    assert "its kind is approximate" in run("check a.json --kind exact", 1)
    assert "choose one of exact" in run("check a.json --kind exakt", 2)
