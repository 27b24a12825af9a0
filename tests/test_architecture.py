import ast
import subprocess
import sys

import pytest
from independent import ROOT

import verified_poly as vp

PACKAGE = ROOT / "src" / "verified_poly"
# A module imports only from its own layer and earlier ones.
LAYERS = [
    "checker",
    "errors limiting optional interrupts files parallel",
    "algebra",
    "language",
    "polynomial",
    "equations",
    "solvers",
    "results",
    "regions",
    "oracle",
    "verification",
    "testing",
    "__init__",
    "cli",
    "__main__",
]
RANK = {name: k for k, layer in enumerate(LAYERS) for name in layer.split()}
CHECKER = sorted(PACKAGE.glob("checker/*.py"))


def imports(path):
    """Each imported module's full name, wherever in the file the import stands."""
    home = path.relative_to(PACKAGE.parent).parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = (*home[: -node.level or 0], *filter(None, (node.module or "").split(".")))
            yield from ((*base, alias.name) for alias in node.names)


def test_imports_run_one_way():
    for path in PACKAGE.rglob("*.py"):
        own = RANK[path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
        for top, part, *_ in (name for name in imports(path) if len(name) > 1):
            assert top != "verified_poly" or RANK.get(part, RANK["__init__"]) <= own, (path, part)


def test_the_checker_imports_only_flint_and_the_standard_library():
    allowed = {"flint", *sys.stdlib_module_names} - {"importlib"}
    for name in (name for path in CHECKER for name in imports(path)):
        assert name[0] in allowed or name[:2] == ("verified_poly", "checker"), name


def code_lines(path):
    text, skipped = path.read_text(), set()
    for node in ast.walk(ast.parse(text)):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_docstring or isinstance(node, ast.Import | ast.ImportFrom):
            skipped.update(range(node.lineno, node.end_lineno + 1))
    lines = enumerate(map(str.strip, text.splitlines()), 1)
    return sum(line[:1] not in ("", "#") and k not in skipped for k, line in lines)


def test_the_checker_stays_small():
    assert sum(map(code_lines, CHECKER)) <= 840


def test_heavy_libraries_load_only_when_used():
    program = (
        "import sys, verified_poly as vp\n"
        "assert vp.check(vp.solve_stokes('[x, 1]', mu='pi')) and len(vp.table('laplace', 2))\n"
        "assert vp.audit('laplace', 'x', 'x^3/6') and vp.export(vp.solve_laplace('x'), 'numpy')\n"
        "print(*{'numpy', 'sympy', 'matplotlib', 'mpmath', 'loky', 'tqdm'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "\n"


def test_a_missing_library_is_named_with_its_install_command(monkeypatch, folder):
    monkeypatch.setitem(sys.modules, "numpy", None)
    with pytest.raises(vp.Error, match="pip install.*numpy"):
        vp.table(vp.Laplace(), 1, path="t.npz")
    assert not list(folder.iterdir())
