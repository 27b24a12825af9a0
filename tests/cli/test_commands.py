"""Each command, run in this process. Expected values are closed forms."""

import json
from fractions import Fraction

import pytest
from independent import same

import verified_poly as vp
from verified_poly.cli.arguments import COMMANDS


def test_solve_then_check(run):
    assert "mu*lap(u) - grad(p) = f" in run('solve stokes "[x*y, x]" -p mu=2 -o s.json')
    assert run("check s.json").startswith("s.json: PROVED (exact)")
    assert "matches" in run('check s.json --equation stokes -p mu=2 --source "[x*y, x]"')
    assert "NOT PROVED" in run("check s.json --equation stokes -p mu=3", 1)
    assert "source differs" in run('check s.json --source "[x*y, y]"', 1)


def test_json_for_programs(run, folder):
    data = json.loads(run("solve helmholtz x^2 -p k=2 --json -o u.json"))
    assert same(data["fields"]["u"], "x^2/4 - 1/8") and data["unique"] and data["dim"] == 2
    assert vp.check(data["certificate"])
    (folder / "bad.json").write_text((folder / "u.json").read_text().replace("1/8", "1/9"))
    lines = run("check u.json bad.json --json", 1).splitlines()
    assert [json.loads(line)["proved"] for line in lines] == [True, False]


def test_a_leading_minus_is_no_option(run):
    assert "u = -1/4*x^2 + 1/8" in run('solve "-lap(u) - 4*u = x^2"')
    assert "u = -1/4*x^2 + 1/8" in run("solve helmholtz -x^2 -p k=2")


def test_files_stand_for_arguments(run, folder):
    (folder / "f.txt").write_bytes("x²\r\n + 0\r\n".encode("utf-16"))
    (folder / "k.txt").write_text("2\n")
    assert "u = 1/4*x^2 - 1/8" in run("solve helmholtz @f.txt -p k=@k.txt")


def test_balls_and_symbols(run):
    assert "0.1013211836423377714438794632097276389043587746" in run(
        "solve helmholtz 1 -p k=pi --prec 256"
    )
    assert "Only" in run('solve elastostatics "[x, 1]" -p "nu=0.3+/-0.001"')
    assert "k != 0" in run("solve helmholtz x^2 --symbol k")
    assert "not proved" in run('solve helmholtz x -p "k=0.05+/-0.1"', 1)


def test_a_refutation_is_saved(run):
    assert "Refuted" in run('solve "curl(u) = [x, 0, 0]" -o no.json', 1)
    assert "No polynomials" in run("check no.json")


def test_every_listed_example_works(run):
    entries = json.loads(run("equations --json"))
    assert len(entries) == 13
    for entry in entries:
        assert entry["example"] in run("equations")
        assert "Proved exactly" in run(entry["example"].removeprefix("verified-poly "))


def test_kernel_apply_and_audit(run, folder):
    assert json.loads(run("kernel laplace --degree 3 --dim 3 --json"))["dimension"] == 16
    assert "f = 6*x" in run("apply laplace x^3")
    assert "flux = 3*x^2" in run('apply laplace x^3 --normal "[1, 0]"')
    assert "div(u)" in run('apply stokes "u = [x, 0]; p = 0"', 2)
    (folder / "u.txt").write_text("u = x^3/6  # ours\n")
    assert json.loads(run("audit laplace x u.txt --json -o a.json"))["exact"]
    assert "sign" in run("audit laplace x -x^3/6", 1)
    assert "approximate" in run("check a.json")


def test_table_bound_export_and_plot(run, folder):
    assert "6 proved" in run("table laplace --degree 2 -o t.jsonl")
    assert "All 6 certificates" in run("check t.jsonl")
    assert vp.check(run("table laplace --degree 2 --json"))
    run("solve helmholtz x^2 -p k=2 -o u.json")
    data = json.loads(run('bound u.json --box "[[0,1],[0,1]]" --json'))
    assert (Fraction(data["lower"]), Fraction(data["upper"])) == (Fraction(-1, 8), Fraction(1, 8))
    assert run("export u.json muparser") == "0.25*x^2 - 0.125\n"
    assert "not rigorous" in run("plot u.json -o u.svg")
    assert "<svg" in (folder / "u.svg").read_text()


def test_bounding_a_part_of_a_complex_field(run):
    run("solve helmholtz x -p k_squared=I -o u.json")
    assert "-1 <= f(x, y) <= 0" in run('bound u.json --field u.imag --box "[[0,1],[0,1]]"')


def test_an_archive_is_no_certificate(run):
    run("table laplace --degree 1 -o t.npz")
    assert "holds no certificate" in run("check t.npz", 1)


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help(command, run):
    assert run(f"{command} --help").startswith(f"usage: verified-poly {command}")


def test_version(run):
    assert run("--version") == f"verified-poly {vp.__version__}\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        ("sovle", "invalid choice"),
        ("solve helmholz x", "helmholtz"),
        ("solve helmholtz", "source is needed"),
        ("solve helmholtz 1/x", "divides by a variable"),
        ("solve helmholtz x+w", "^"),
        ("solve helmholtz 1/2x", "(1/2)*x or 1/(2*x)"),
        ("solve helmholtz x -p kk=2", "Did you mean k?"),
        ("solve helmholtz x -p k", "NAME=VALUE"),
        ("solve helmholtz x -p k=2 --symbol k", "choose one"),
        ("solve helmholtz x --prec 0", "prec"),
        ("solve helmholtz @absent", "cannot read"),
        ("solve helmholtz x -o absent/u.json", "cannot write"),
        ("solve helmholtz x -o u.npz", "saved as JSON"),
        ("table laplace --degree 1 -o t.csv", "saved as JSON"),
        ('solve "u_t - lap(u) = y" --dim 2', "counts t"),
        ("solve stokes x", "vector"),
        ('solve elastostatics "[x, 1]" -p nu=1/2', "Stokes"),
        ('solve maxwell "[x, 1, 0]" -p omega=0', "omega != 0"),
        ('solve advection x -p "beta=[0, 0]"', "nonzero velocity"),
        ('solve "u*u_x = 1"', "nonlinear"),
        ("solve laplace 9^9^9^9", "limit"),
        ("solve laplace x^5 --limit degree=4", "limit on degree"),
        ("solve laplace x --limit degree=many", "unknown name"),
        ("check absent.json", "cannot read"),
        ("check absent.json -p k=2", "--equation"),
        ("table laplace --degree 2 --jobs 0", "jobs"),
        ('bound x --box "[[1, 0]]"', "reversed"),
        ("export absent.json c", "cannot read"),
    ],
)
def test_bad_input(line, words, run, folder):
    assert words in run(line, 2)
    assert not list(folder.iterdir())
