"""Verdicts, counts, sentences and floats that must be right with no option given."""

import math
import re
import shutil
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from faults.fault_tools import L_SHAPE, LINE, SQUARE, expression, same, unless_refused, x, y

import verified_poly as vp

BOX = "--box [[0,1]]"
PRIME = 2**61 + 21  # the first modulus of the elimination


@pytest.mark.parametrize(
    ("conditions", "status"),
    [(("u(0)=1", "u(1)=2"), 1), (("u(1)=2", "u(0)=1"), 1), (("u(0)=0", "u(1)=2"), 0)],
)
def test_check_counts_every_condition(run, conditions, status):
    vp.solve("u''=1; u(0)=0; u(1)=2").save("c.json")
    flags = " ".join(f"--conditions '{c}'" for c in conditions)
    text = run(f"""check c.json --equation "u''=1" {flags}""", status)
    assert ("It matches" in text) == (status == 0)


def test_solve_counts_every_condition(run):
    run("""solve "u''=2" --conditions "u(0)=1" --conditions "u(1)=5" -o c.json""")
    assert same(vp.load("c.json").u, x**2 + 3 * x + 1)


@pytest.mark.parametrize(
    "line",
    [
        f"enclose u_xx=1 {BOX} --boundary 0 --boundary 1",
        "integral 1 --polygon '(0,0) (1,0) (0,1)' --polygon '(0,0) (2,0) (0,2)'",
        f"integral x {BOX} --box [[1,2]]",
        "export s.json c --field u --field f",
    ],
)
def test_a_repeated_flag_is_refused(run, line):
    vp.solve("lap(u) = x").save("s.json")
    assert "twice" in run(line, 2)


@pytest.mark.parametrize(
    "line",
    [
        "solve helmholtz x -p k=1 -p k=2",
        "solve helmholtz x -p k=1 --symbol k",
        "solve laplace x -o a.json --output b.json",
        "solve laplace x --dim 2 --dim=3",
        "solve laplace x --limit degree=5 --limit degree=50",
        f"integral x {BOX} --tol 1e-3 --tol=1e-9",
        f"integral x {BOX} --simplex '(0) (2)'",
        "check s.json --source 1 --source x",
        "check s.json --equation helmholtz --equation laplace",
        "plot s.json --at y=0 --at y=1 -o s.svg",
    ],
)
def test_repeated_flags_cousins(run, line):
    vp.solve("lap(u) = x").save("s.json")
    assert run(line, 2)


def test_a_large_harmonic_part_buys_no_pass(run, folder):
    (folder / "a.txt").write_text("1 -> 1e15*(x^2-y^2)\n")
    assert "FAIL" in run("audit-table laplace a.txt", 1)
    assert "FAIL" in run("audit laplace 1 1e15*(x^2-y^2)", 1)


@pytest.mark.parametrize(
    ("equation", "source", "answer", "ok"),
    [
        ("lap(u)", "x", "1e14*(x^3 - 3*x*y^2)", False),
        ("lap(u)", "1", "1e14*(x^2 - y^2) - x^2/2", False),
        ("u_t - u_xx", "1", "1e15*(x^2 + 2*t)", False),
        ("u_tt - u_xx", "1", "1e14*(x + t)^2", False),
        ("u'' + u", "cos(x)", "1e15*sin(x)", False),
        ("lap(u)", "exp(x)*sin(y)", "1e15*exp(x)*sin(y)", False),
        ("lap(u)", "1 + sin(x)", "1e15*(x^2 - y^2) - sin(x)", False),
        ("lap(u)", "x/7", f"{1 / 42!r}*x^3", True),
        ("u'' + 4*u", "sin(x)", f"{1 / 3!r}*sin(x) + 1e15*cos(2*x)", True),
        ("lap(u)", "sin(pi*x)*sin(pi*y)", f"{-0.5 / math.pi**2!r}*sin(pi*x)*sin(pi*y)", True),
    ],
)
def test_audits_cousins(equation, source, answer, ok):
    assert vp.audit(equation, source, answer).ok == ok


def test_a_right_answer_rounded_to_doubles_passes():
    f, k = x**12, sympy.Rational(1, 10)
    u = sum((-1) ** n * f.diff(x, 2 * n) / k ** (2 * n + 2) for n in range(7))
    doubles = {powers: float(c) for powers, c in sympy.Poly(u, x, y).terms()}
    assert vp.audit(vp.Helmholtz(k="1/10"), "x^12", doubles, dim=2).ok


def true_freedom(solution, operator, places):
    """By linear algebra over the rationals. A place is a substitution that runs along a surface."""
    names = sympy.symbols(solution.variables)
    monomials = list(sympy.itermonomials(names, solution.degree))
    weights = sympy.symbols(f"c:{len(monomials)}")
    u = sum(c * m for c, m in zip(weights, monomials, strict=True))
    zeros = [operator(u), *(u.subs(place) for place in places)]
    rows = [c for zero in zeros for c in sympy.Poly(zero, *names).coeffs()]
    return len(monomials) - sympy.linear_eq_to_matrix(rows, weights)[0].rank()


def lap(u):
    return u.diff(x, 2) + u.diff(y, 2)


def second(u):
    return u.diff(x, 2)


def assert_true_freedom(text, operator, places):
    solution = vp.solve(text)
    if solution.freedom is None:
        assert "may be added" not in str(solution)
    else:
        assert solution.freedom == true_freedom(solution, operator, places)


@pytest.mark.parametrize(
    ("text", "operator", "places"),
    [
        ("lap(u) = 6*y; u = 0 on y^3 + y = 0", lap, [{y: 0}]),
        ("u_xx = 6*x; u = 1 on x^3 = 1", second, [{x: 1}]),
        (f"u_xx = 2; u(0) = 0; u({PRIME}) = {PRIME}^2", second, [{x: 0}, {x: PRIME}]),
    ],
)
def test_freedom(text, operator, places):
    assert_true_freedom(text, operator, places)


@pytest.mark.parametrize(
    ("text", "operator", "places"),
    [
        ("lap(u) = 2; u = 0 on y^2 = 0", lap, [{y: 0}]),
        ("lap(u) = 4; u = 0 on x^2 + y^2 = 0", lap, [{x: 0, y: 0}]),
        ("lap(u) = 12*x^2 + 12*y^2; u = 0 on x^4 + y^4 = 0", lap, [{x: 0, y: 0}]),
        ("lap(u) = 12*x^2; u = 0 on x^4 = 1", lap, [{x: 1}, {x: -1}]),
        ("lap(u) = 6*x - 6*y; u = 0 on x^3 = y^3", lap, [{y: x}]),
        ("lap(u) = 8*x; u = 0 on x*(x^2 + y^2 + 1) = 0", lap, [{x: 0}]),
        ("lap(u) = 0; u = 0 on x*y = 0", lap, [{x: 0}, {y: 0}]),
        ("u'' = 6*x; u = 2 on x^3 = 2", second, [{x: sympy.cbrt(2)}]),
        ("u'' = 2; u = 0 on (x - 1)^2 = 0", second, [{x: 1}]),
        (f"u'' = 0; u(1) = 0; u({2 * PRIME + 1}) = 0", second, [{x: 1}, {x: 2 * PRIME + 1}]),
    ],
)
def test_freedom_cousins(text, operator, places):
    assert_true_freedom(text, operator, places)


MOCK_ROCQ = """#!/bin/sh
[ "$1" = compile ] || exit 1
case "$2" in
  -print-version) echo "9.0.0 4.14.2"; exit ;;
  -where) echo "$PWD"; exit ;;
esac
for file; do :; done
while read -r line; do
  case "$line" in
    "Locate next_answer."*)
      echo "No object of basename next_answer"; echo "Closed under the global context" ;;
  esac
done < "$file"
"""


@pytest.fixture
def only_rocq(folder, monkeypatch):
    """A stand-in for Rocq 9 that accepts every file, with no coqc beside it."""
    if sys.platform == "win32" or not shutil.which("sh"):
        pytest.skip("needs a POSIX shell")
    (folder / "rocq").write_text(MOCK_ROCQ)
    (folder / "rocq").chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "cache"))


def test_rocq_needs_no_coqc(run, only_rocq):
    vp.solve("lap(u) = x").save("s.json")
    assert "PROVED by Coq 9.0.0" in run("coq s.json")


def test_coq_says_what_it_leaves_out(run, only_rocq):
    run("enclose -lap(u)=1 --ellipsoid 'x^2 + y^2 <= 1' --integral -o e.json")
    text = run("coq e.json").lower()
    assert "in part" in text.splitlines()[0]
    assert all(word in text for word in ("left out", "integral", "exist", "unique"))


def test_a_pair_of_planes_takes_a_normal_derivative():
    u, conditions = "cos(pi*x)*cos(pi*y)", "dn(u)=0 on x*(1-x)=0"
    made = vp.manufacture("-lap(u)", u, conditions=conditions)
    assert same(made.source, f"2*pi^2*{u}")
    assert same(vp.solve("-lap(u)", f"2*pi^2*{u}", conditions=conditions).u, u)


@pytest.mark.parametrize(
    ("u", "condition", "is_true"),
    [
        ("cos(pi*x)*cos(pi*y)", "dn(u) = 0 on x*(1-x)*y*(1-y) = 0", True),
        ("cos(pi*x)*y", "dn(u) = 0 on x^2 = 1", True),
        ("cos(pi*x)*y", "dn(u) = 0 on x^3 = x", True),
        ("sin(pi*x)*sin(pi*y)", "u = 0 on (x^2 - 1)*(y^2 - 4) = 0", True),
        ("sin(pi*x)*y", "u = 0 on x^2*(1 - x) = 0", True),
        ("sin(x)*y", "u = 0 on x^3 + x = 0", True),
        ("sin(pi*x)*y", "dn(u) = 0 on x*(1-x) = 0", False),
        ("x*y", "dn(u) = 0 on x^2 = 0", False),
        ("x + y", "dn(u) = 0 on (x^2 + y^2 - 1)^2 = 0", False),
        ("cos(pi*x/2)*y", "dn(u) = 0 on x*(1-x) = 0", False),
    ],
)
def test_reducible_surfaces_cousins(u, condition, is_true):
    try:
        made = vp.manufacture("lap(u)", u, conditions=condition)
    except (vp.InputError, vp.Undecided) as error:
        assert not is_true, error
    else:
        assert is_true and same(made.source, lap(expression(u)))


GUESSES = re.compile("may be no solution|too near|there is no solution", re.I)


def assert_no_guess(equation, domain, **options):
    """Each of these problems has a solution."""
    try:
        text = str(vp.enclose(equation, domain=domain, **options))
    except vp.Undecided as error:
        text = str(error)
    assert not GUESSES.search(text), text


@pytest.mark.slow
@pytest.mark.parametrize("right", ["1 - u^3", "exp(u)", "7*u"])
def test_no_cause_is_guessed_on_the_l_shape(right):
    assert_no_guess(f"-lap(u) = {right}", vp.Polygon(L_SHAPE))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equation", "domain", "options"),
    [
        ("-u'' = 20*u + 1", LINE, {}),
        ("-u'' = 1000*u + x", LINE, {}),
        ("-u'' = 3.5*exp(u)", LINE, {}),
        ("-u'' = exp(u)", LINE, {"guess": "16*x*(1 - x)"}),
        ("-u'' = exp(u)", LINE, {"guess": "400*x*(1 - x)"}),
        ("-u'' = u^3", LINE, {"guess": "15*x*(1 - x)"}),
        ("-u'' + u^3 = 1000000", LINE, {}),
        ("-u'' + sinh(u) = 0", LINE, {"boundary": 20}),
        ("-lap(u) = 30*u + 1", SQUARE, {"tol": "1e-3"}),
        ("-lap(u) + u^3 = 0", SQUARE, {"boundary": [0, 5, 0, 0], "tol": "1e-1"}),
    ],
)
def test_guessed_causes_cousins(equation, domain, options):
    assert_no_guess(equation, domain, **options)


def assert_kept(run, folder, line, name):
    vp.solve("lap(u) = x").save("s.json")
    vp.solve("lap(u) = y").save("other.json")
    path = folder / name
    if not path.exists():
        path.write_text("a week of work\n")
    before = path.read_bytes()
    run(f"{line} -o {name}", 2)
    assert path.read_bytes() == before


def test_a_c_file_is_not_replaced_by_json(run, folder):
    assert_kept(run, folder, "solve lap(u)=x", "keep.c")


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("solve lap(u)=x", "Makefile"),
        (f"integral x {BOX}", "paper.tex"),
        ("table laplace --degree 1", "notes.txt"),
        ("kernel laplace --degree 1", "KEEP.PY"),
        ("export s.json c", "other.json"),
        ("export s.json c", "solver.py"),
        ("export s.json c", "Makefile"),
        ("eval s.json (0,0)", "main.rs"),
        ("potential laplace 1 --simplex '(0,0) (1,0) (0,1)' --at (2,2)", "keep.c"),
        ("plot s.json", "other.json"),
    ],
)
def test_overwritten_files_cousins(run, folder, line, name):
    assert_kept(run, folder, line, name)


@pytest.mark.parametrize(
    ("text", "at"),
    [
        ("(x - 1000)^7", 1000.5),
        ("(x - 1)^30", 1.25),
        ("*".join(f"(x - {k})" for k in range(1, 21)), 15.5),
        ("(1 - x^2)^60", 0.875),
        ("cosh(800*x)/cosh(800)", 0.9990234375),
        ("exp(x) - 1 - x", 2.0**-20),
        ("sin(x) - x", 2.0**-17),
        ("cosh(x) - sinh(x)", 30.0),
        ("(x - 50)^8*exp(x - 50)", 50.25),
        ("sin(pi*x)", 10**9 + 0.25),
    ],
)
def test_floats_on_arrays_cousins(text, at):
    true = float(expression(text).subs(x, sympy.Rational(at)).evalf(30))
    u = vp.manufacture("u'", text).u
    assert u(np.array([at]))[0] == pytest.approx(true, rel=1e-9, abs=0)


def test_check_multiplies_out():
    e = vp.enclose("-u'' = 400*(u - u^3)", domain=LINE, boundary=1, guess=1)
    assert vp.check(e, equation="-u'' = 400*u - 400*u^3")


@pytest.fixture(scope="module")
def enclosed():
    return vp.enclose("-u'' = (1 + x)*(1 - u^3)/2", domain=LINE, boundary=[0, "1/2"], tol="1e-4")


@pytest.mark.parametrize(
    ("given", "matches"),
    [
        ({"equation": "-2*u'' = 1 + x - u^3 - x*u^3"}, True),
        ({"equation": "u'' + (x + 1)*(1 - u)*(1 + u + u^2)/2 = 0"}, True),
        ({"equation": "-u'' + 0.5*(1 + x)*u^3", "source": "0.5 + 0.5*x"}, True),
        ({"boundary": "x/2"}, True),
        ({"conditions": "u(1) = 0.5; u(0) = 0"}, True),
        ({"equation": "u'' = (1 + x)*(1 - u^3)/2"}, False),
        ({"equation": "-u'' = (1 + x)*(1 - u^3)/2 + 1e-40"}, False),
        ({"boundary": ["1/2", 0]}, False),
        ({"conditions": "u(0) = 0; u'(1) = 1/2"}, False),
        ({"equation": "-u'' = (1 + x)*(1 - u^3)/2; u(0) = 0; u(2) = 1/2"}, False),
    ],
)
def test_matching_cousins(enclosed, given, matches):
    verdict = (
        vp.check(enclosed, **given) if matches else unless_refused(vp.check, enclosed, **given)
    )
    assert bool(verdict) == matches, verdict


@pytest.mark.parametrize(
    ("equation", "fields", "options", "image"),
    [
        ("u'' + u", "sin(2*x)", {}, "6*x + x^3"),
        ("-lap(u)", "sin(x)*y", {}, "-6*x"),
        ("u_t - u_xx", "exp(t)*x", {}, "-6*x"),
        ("-div((1 + x^2)*grad(u))", "sin(x)*y", {}, "-6*x - 12*x^3"),
        ("u_t + u*u_x", "x*sin(t)", {}, "3*x^5"),
        ("lap(u) + k^2*u", "sin(x)*y", {"parameters": {"k": 2}}, "6*x + 4*x^3"),
        ("lap(u) + pi*u", "sin(x)*y", {}, "6*x + pi*x^3"),
        (vp.Helmholtz(k=3), "cos(x)*y", {}, "6*x + 9*x^3"),
        ("u''", "sin(pi*x)", {"conditions": "u(0) = 0"}, "6*x"),
        ("u' + sin(x)*u", "cos(x)", {}, "3*x^2 + x^3*sin(x)"),
    ],
)
def test_the_equation_of_identities_cousins(folder, equation, fields, options, image):
    made = vp.manufacture(equation, fields, **options)
    made.save("m.json")
    bare = {key: value for key, value in made.certificate.items() if key != "labels"}
    for result in made, vp.load("m.json"), vp.load(bare):
        assert same(vp.manufacture(result.equation, "x^3", variables=made.variables).source, image)


def test_a_false_label_is_not_the_equation():
    data = vp.manufacture("u'' + u", "sin(2*x)").certificate
    data["labels"] = vp.manufacture("u'' - u", "sin(2*x)").certificate["labels"]
    result = unless_refused(vp.load, data)
    assert result is None or vp.apply(result.equation, "x^3")(Fraction(1)) == 7
