import ast
import re
import subprocess
import sys

import pytest
from independent import ROOT

import verified_poly as vp

PACKAGE = ROOT / "src" / "verified_poly"
# A module imports only from its own layer and earlier ones. The longest matching name counts.
LAYERS = [
    "checker legacy",
    "errors limiting optional interrupts io.files parallel",
    "algebra",
    "io",
    "language",
    "polynomial domains exp_polynomial",
    "equations",
    "solvers",
    "certificates auditing.tolerance auditing.hints auditing.residuals",
    "results",
    "certificates.proving auditing exporting potentials",
    "tables",
    "certificates.checking testing pickling",
    "__init__",
    "cli",
    "__main__",
]
RANK = {name: k for k, layer in enumerate(LAYERS) for name in layer.split()}
CHECKER = sorted(PACKAGE.glob("checker/**/*.py"))


def rank(parts):
    return RANK.get(".".join(parts[:2]), RANK.get(parts[0], RANK["__init__"]))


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
        own = rank(path.relative_to(PACKAGE).with_suffix("").parts)
        for top, *parts in (name for name in imports(path) if len(name) > 1):
            # Each class's __reduce__ calls on pickling, which must know them all.
            assert top != "verified_poly" or parts[0] == "pickling" or rank(parts) <= own, (
                path,
                parts,
            )


def test_no_module_uses_anothers_private_names():
    allowed = {
        "_asdict",
        "_replace",
        "_fields",
        "_getframe",
        "_exit",
        "_mpf_",
        "_mpi_",
        "_id",
        "_prec",
    }
    for path in PACKAGE.rglob("*.py"):
        text = path.read_text()
        assert not [name for name in imports(path) if re.match("_[a-z]", name[-1])], path
        assert "globals()" not in text, path
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr):
                is_own = ast.unparse(node.value) in ("self", "cls", "super()")
                is_defined = re.search(rf"(def |self\.|^    ){node.attr}\b", text, re.M)
                assert is_own or is_defined or node.attr in allowed, (path, node.attr)


def test_the_checker_imports_only_flint_and_the_standard_library():
    allowed = {"flint", *sys.stdlib_module_names} - {"importlib"}
    for name in (name for path in CHECKER for name in imports(path)):
        assert name[0] in allowed or name[:2] == ("verified_poly", "checker"), name


def test_the_checker_uses_no_float():
    for path in CHECKER:
        for node in ast.walk(ast.parse(path.read_text())):
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float)), path
            assert getattr(node, "id", "") not in ("float", "arb", "acb", "sqrt", "log2"), path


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
