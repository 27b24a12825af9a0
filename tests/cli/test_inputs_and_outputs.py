"""Input as people save it, and output that destroys nothing."""

import io
import json
import os

import pytest

import verified_poly as vp

ROWS = "coefficient,x,y\n0.25,2,0\n{}\n0.25,0,2\n"


@pytest.mark.parametrize("row", ["#DIV/0!,1,1", "#N/A,1,1", "#WERT!", "####,1,1", "#REF!,#REF!,1"])
def test_a_spreadsheets_error_is_no_comment(row, run, folder):
    (folder / "a.csv").write_text(ROWS.format(row))
    assert "line 3" in run("audit laplace 1 a.csv", 2)


@pytest.mark.parametrize("row", ["# checked, twice, today", "#0.5,1,1", "# 0.5,1,1", "#note"])
def test_a_comment_is_one(row, run, folder):
    (folder / "a.csv").write_text(ROWS.format(row))
    assert "PASS" in run("audit laplace 1 a.csv")


@pytest.mark.parametrize(
    ("name", "text", "problem"),
    [
        ("a.csv", "x,z,coefficient\n0,3,1/6\n", "laplace z --variables x,z"),
        ("a.csv", "s,r,coefficient\n0,3,1/6\n", "laplace r --variables r,s"),
        ("a.csv", "i,j,ux,uy,p\n0,2,0.5,0,0\n1,0,0,1,0\n", 'stokes "[1, 0]"'),
        ("a.json", '[{"exponents": [3, 0], "coefficient": "1/6"}]', "laplace x"),
        ("a.json", '{"u": {"terms": [{"powers": [2, 0], "re": 0, "im": 0.5}]}}', "laplace I"),
        ("g.out", "# from my solver\nx^3/6\n", "laplace x"),
        ("g.out", "x y c\n3 0 1/6\n", "laplace x"),
    ],
)
def test_answers_in_files_and_on_stdin(name, text, problem, run, folder, monkeypatch):
    (folder / name).write_text(text)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(text.encode()))))
    for answer in name, f"@{name}", "-":
        assert "the answer is exact" in run(f"audit {problem} {answer}")


def test_comments_in_a_source_file(run, folder):
    (folder / "s.txt").write_text("# the load\nx^2 # first\n + 1\n")
    assert "f = x^2 + 1" in run("solve laplace @s.txt")
    (folder / "s.txt").write_text("x^2\n#NAME?\n")
    assert "line 2" in run("solve laplace @s.txt", 2)


@pytest.mark.parametrize("line", ["solve helmholtz x^2 k=2", "solve helmholtz k=2"])
def test_a_parameter_without_its_flag(line, run):
    assert "-p k=2" in run(line, 2)


@pytest.mark.parametrize(
    "line",
    [
        "export u.json c -o u.json",
        "export u.json c -o link.json",
        "audit laplace x u.json -o ./u.json",
        'bound u.json --box "[[0,1],[0,1]]" -o u.json',
        "solve laplace @s.txt -o s.txt",
        "solve helmholtz x -p k=@s.txt -o s.txt",
        "table helmholtz --degree 1 -p k=@s.txt -o s.txt",
    ],
)
def test_no_command_writes_over_its_input(line, run, folder):
    vp.solve_laplace("x").save("u.json")
    (folder / "s.txt").write_text("2")
    os.link("u.json", "link.json")
    before = {path.name: path.read_text() for path in folder.iterdir()}
    assert "is an input" in run(line, 2)
    assert {path.name: path.read_text() for path in folder.iterdir()} == before


def test_names_of_outputs(run, folder):
    assert "use export" in run("solve laplace x -o sol.c", 2)
    run("solve laplace x -o -v.json")
    assert "PROVED" in run("check -v.json")
    assert sorted(os.listdir()) == ["-v.json"]


def test_a_partial_table_of_other_arguments_is_kept(run, folder):
    run("table helmholtz --degree 2 -o t.jsonl.partial")
    theirs = (folder / "t.jsonl.partial").read_text()
    assert "kept as" in run("table laplace --degree 2 -o t.jsonl")
    assert (folder / "t.jsonl.partial.1").read_text() == theirs and vp.check("t.jsonl")


def test_a_table_where_open_files_cannot_be_moved(folder, monkeypatch):
    def as_on_windows(action):
        def guarded(path, *more):
            held = (os.path.realpath(f"/proc/self/fd/{k}") for k in os.listdir("/proc/self/fd"))
            if str(path) in held:
                raise PermissionError(13, "the file is open")
            action(path, *more)

        return guarded

    for name in "unlink", "replace":
        monkeypatch.setattr(os, name, as_on_windows(getattr(os, name)))
    with pytest.raises(vp.NoSolution):
        vp.table("grad(u)", 1, path="no.jsonl")
    assert len(vp.table("laplace", 1, path="t.jsonl")) == 3 and os.listdir() == ["t.jsonl"]


def test_json_has_the_equation_as_read(run):
    assert "diff(u, x) = 1" in json.loads(run('solve "∂u/∂x = 1" --json'))["as_read"]
