"""The second checker stands alone: what it imports, what it loads, and how it is run."""

import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from verified_poly_standalone.command_line import main
from verified_poly_standalone.kinds import KINDS

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "src" / "verified_poly_standalone"
SAMPLES = ROOT / "tests" / "samples"
EXACT = SAMPLES / "v1" / "exact.json"
TREES = {path: ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")}
WHOLE_MATH = {"ceil", "comb", "factorial", "floor", "gcd", "isqrt", "lcm", "perm", "prod"}


def nodes(kind):
    return [
        (p, node) for p, tree in TREES.items() for node in ast.walk(tree) if isinstance(node, kind)
    ]


def python(*arguments, cwd):
    command = [sys.executable, *map(str, arguments)]
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def test_imports_are_relative_or_of_the_standard_library():
    modules = {alias.name for _, node in nodes(ast.Import) for alias in node.names}
    assert "math" not in modules  # its names are listed, so that the next test sees them
    for path, node in nodes(ast.ImportFrom):
        assert node.level <= len(path.relative_to(PACKAGE).parts), path
        if not node.level:
            modules.add(node.module)
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names
    assert not modules & {"cmath", "decimal", "random", "statistics", "time"}


def test_there_is_no_float():
    assert not [
        path for path, node in nodes(ast.Constant) if isinstance(node.value, float | complex)
    ]
    from_math = {a.name for _, n in nodes(ast.ImportFrom) if n.module == "math" for a in n.names}
    assert from_math <= WHOLE_MATH
    refusals = {n.args[1] for _, n in nodes(ast.Call) if ast.unparse(n.func) == "isinstance"}
    assert {node for _, node in nodes(ast.Name) if node.id in ("float", "complex")} <= refusals


def test_the_limits_are_in_one_file():
    stored = [(path, node) for path, node in nodes(ast.Name) if isinstance(node.ctx, ast.Store)]
    assert {path.name for path, node in stored if node.id.startswith("MAX_")} == {"limits.py"}


@pytest.mark.parametrize(
    ("sample", "kind", "unneeded"),
    [
        ("v1/exact", "exact", {"balls", "bernstein", "reals", "expressions", "domains"}),
        ("v1/bound", "bound_on_box", {"systems", "reals", "expressions", "domains"}),
        ("v2/integral", "integral", {"systems", "ranges", "derivatives", "poles", "waves"}),
        ("v2/identities", "identities", {"systems", "ranges", "domains", "poles"}),
    ],
)
def test_a_certificate_loads_only_what_its_kind_needs(sample, kind, unneeded):
    script = (
        "import sys; from verified_poly_standalone.command_line import main; "
        "assert main(sys.argv[1:]) == 0; print(*sys.modules)"
    )
    done = python("-S", "-c", script, SAMPLES / f"{sample}.json", cwd=PACKAGE.parent)
    assert done.returncode == 0, done.stderr
    prefix, modules = "verified_poly_standalone.", done.stdout.splitlines()[-1].split()
    loaded = {name.removeprefix(prefix) for name in modules if name.startswith(prefix)}
    files = {file for versions in KINDS.values() for file in versions.values()}
    assert {file for file in files if f"kinds.{file}" in loaded} == {kind}
    assert not loaded & unneeded


@pytest.mark.parametrize("as_module", [False, True])
def test_it_runs_with_nothing_installed(tmp_path, as_module):
    clone, elsewhere = tmp_path / "clone", tmp_path / "elsewhere"
    shutil.copytree(PACKAGE, clone / "src" / PACKAGE.name)
    (clone / "proofs").mkdir()
    elsewhere.mkdir()
    launcher = shutil.copy(ROOT / "proofs" / "standalone_checker.py", clone / "proofs")
    forged, missing = elsewhere / "forged.json", elsewhere / "missing.json"
    forged.write_text(json.dumps(json.loads(EXACT.read_text()) | {"solution": [[], [], []]}))

    def run(*paths):
        if as_module:
            return python("-S", "-m", PACKAGE.name, *paths, cwd=clone / "src")
        return python("-I", "-S", launcher, *paths, cwd=elsewhere)

    done = run(EXACT)
    assert done.returncode == 0 and done.stdout.startswith(f"{EXACT}: proved: exact: ")
    done = run(forged, EXACT)
    assert done.returncode == 1 and len(done.stdout.splitlines()) == 2
    assert done.stdout.startswith(f"{forged}: NOT PROVED: exact 1: ")
    done = run(missing, forged)
    assert done.returncode == 2 and done.stderr.startswith(f"{missing}: cannot be read: ")


def test_usage(capsys):
    assert main([]) == 2 and capsys.readouterr().err.startswith("usage: ")
    assert main(["--help"]) == 0 and capsys.readouterr().out.startswith("usage: ")


@pytest.mark.parametrize("name", ["exact.json", "table.jsonl"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_the_encodings_of_the_format(tmp_path, name, encoding):
    text = (SAMPLES / "v1" / name).read_text().replace("\n", "\r\n")
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert main([str(tmp_path / name)]) == 0


def test_bytes_that_are_no_text_cannot_be_read(tmp_path):
    (tmp_path / "bad.json").write_bytes(b'{"format": "\xff"}')
    assert main([str(tmp_path / "bad.json")]) == 2
