"""Audits of whole tables and of Trefftz bases."""

import io
import json
import pickle
import re
import shutil
import subprocess

import pytest

import verified_poly as vp
from verified_poly.cli import main

# Solves lap(u) = x^a y^b by moving derivatives from y to x. The bug bites only where b >= 4.
SOLVER = r"""#include <stdio.h>
int main(void) {
    puts("source,x,y,coefficient");
    for (int a = 5; a >= 0; a--) for (int b = 5; b >= 0; b--) {
        double c = 1.0/((a + 1)*(a + 2));
        for (int i = a + 2, j = b; j >= 0; i += 2, j -= 2) {
            printf("x^%d*y^%d,%d,%d,%.17g\n", a, b, i, j, c);
            c *= -(double)j*(j - 1)/(((BUG ? a + 2 : i) + 1)*(i + 2));
        }
    }
    return 0;
}
"""


@pytest.mark.skipif(not shutil.which("gcc"), reason="gcc is not installed")
@pytest.mark.parametrize("bug", [0, 1])
def test_a_planted_bug_is_found_at_its_simplest_source(bug, tmp_path, monkeypatch, capsys):
    (tmp_path / "s.c").write_text(SOLVER)
    subprocess.run(["gcc", f"-DBUG={bug}", "s.c"], cwd=tmp_path, check=True)
    table = subprocess.check_output([tmp_path / "a.out"])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(table))))
    assert main(["audit-table", "laplace", "-"]) == bug
    out = capsys.readouterr().out
    assert ("FAIL: 24 of 36" if bug else "PASS: 36 of 36") in out
    assert ("with the source y^4:" in out) == bug


ENTRIES = [{"source": "z", "answer": "z^3/5"}, {"source": 1, "answer": {"u": [[[2, 0, 0], 0.5]]}}]


@pytest.mark.parametrize(
    "text",
    [
        "# a title\nz -> z^3/5\n\n1 -> u = x^2/2\n",
        "\n".join(map(json.dumps, ENTRIES)),
        json.dumps(ENTRIES, indent=2),
        "Answer;Source\r\nz^3/5;z\r\nx^2/2;1\r\n",
        "source;x;y;z;coefficient\nz;0;0;3;0,2\n1;2;0;0;0,5\n",
    ],
)
def test_each_form_of_file(text, tmp_path):
    (tmp_path / "answers.txt").write_text(text)
    found = vp.audit_table("laplace", tmp_path / "answers.txt")
    assert [audit.ok for audit in found] == [False, True] and not found
    assert found.failures == [found[0]] and found[1].variables == ("x", "y", "z")


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ("", "nothing was audited"),
        ([], "nothing was audited"),
        ("1 -> x^2/2\nx^3/6", "line 2: write SOURCE -> ANSWER"),
        ("1 -> x^2/2\nx -> x^^3", "line 2"),
        ("source,answer\n1,x^2/2\n#NAME?,x", "line 3: #NAME"),
        ('{"source": 1}', "keys"),
        ('{"source": 1, "answer"', "not valid JSON"),
        ({"sin(x)": "-sin(x)"}, "only polynomials"),
    ],
)
def test_bad_tables(answers, words):
    with pytest.raises(vp.InputError, match=words):
        vp.audit_table("laplace", answers)


HARMONIC = ["1", "x", "y", "x*y", "x^2 - y^2"]


@pytest.mark.parametrize(
    ("members", "words"),
    [
        (HARMONIC, "PASS(.|\n)*are a basis"),
        (["1", "x + I*y", "x - I*y", "(x + I*y)^2", "(x - I*y)^2"], "PASS"),
        (HARMONIC[:3] + HARMONIC[4:], "FAIL(.|\n)*4 of 5 dimensions, and miss u = x\\*y"),
        (["1", "x + I*y", "I*x - y", *HARMONIC[3:]], "FAIL(.|\n)*member 3 is in the span"),
        ([*HARMONIC[:4], "x^2 + y^2"], "FAIL(.|\n)*fails is member 5"),
        ([*HARMONIC[:4], "x^3 - 3*x*y^2"], "FAIL(.|\n)*above 2 at member 5"),
        ([*HARMONIC[:4], "x^2 - 1.000000000000001*y^2"], "PASS(.|\n)*not proved"),
        ([*HARMONIC[:3], HARMONIC[4], "x^2 - 1.000000000000001*y^2"], "FAIL(.|\n)*dependent"),
    ],
)
def test_a_trefftz_basis(members, words):
    found = vp.audit_basis("laplace", members, 2)
    assert re.search(words, str(found)) and found.ok == words.startswith("PASS")


def test_audits_pickle():
    found = vp.audit_basis("laplace", HARMONIC[:4], 2)
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


def test_a_basis_in_a_file(tmp_path):
    file = tmp_path / "basis.txt"
    file.write_text("u = [1, 0]; p = 0\nu = [0, 1]; p = 0\nu = [0, 0]; p = 1\n")
    assert main(["audit-basis", "stokes", str(file), "--degree", "0"]) == 0
    assert main(["audit-basis", "stokes", str(file), "--degree", "1"]) == 1


@pytest.mark.parametrize(
    ("meant", "used", "words"),
    [
        (vp.Elastostatics(lam=1, mu=3), vp.Elastostatics(lam=-1, mu=3), "sign of lambda"),
        (vp.Elastostatics(young=2, nu="0.3"), vp.PlaneStress(2, "0.3"), "is in plane stress"),
        (vp.PlaneStress(2, "0.3"), vp.Elastostatics(young=2, nu="0.3"), "is in plane strain"),
    ],
)
def test_hints_for_elasticity(meant, used, words):
    source = ["x*y + y^2", "x^3"]
    (hint,) = vp.audit(meant, source, vp.solve(used, source).fields).hints
    assert words in hint
