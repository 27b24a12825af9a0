"""Mutate the checker with mutmut, in a copy of the repository, and print the surviving mutants.

Usage: python reports/soundness/mutate.py FOLDER
"""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
SETTINGS = """
[tool.mutmut]
source_paths = ["src"]
only_mutate = ["src/verified_poly/checker/*"]
pytest_add_cli_args = ["--noconftest", "-p", "no:hypothesispytest"]
pytest_add_cli_args_test_selection = ["tests/checker/test_verdicts.py", "tests/checker/test_parts.py"]
"""


def undecorated(source: str) -> str:
    """mutmut skips decorated functions, so each becomes a plain one behind a wrapper."""
    method = r"    \1 = cached_property(lambda self: self.\1_())\n    def \1_("
    source = re.sub(r"    @cached_property\n    def (\w+)\(", method, source)
    function = r"\1 = contextmanager(lambda: \1_())\ndef \1_("
    return re.sub(r"@contextmanager\ndef (\w+)\(", function, source)


def main(folder: Path) -> None:
    for name in ("src", "tests"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "pyproject.toml").write_text((ROOT / "pyproject.toml").read_text() + SETTINGS)
    for path in folder.glob("src/verified_poly/checker/*.py"):
        path.write_text(undecorated(path.read_text()))
    os.chdir(folder)

    def mutmut(*arguments: str) -> str:
        return subprocess.check_output([sys.executable, "-m", "mutmut", *arguments], text=True)

    mutmut("run")
    outcomes = dict(line.strip().split(": ") for line in mutmut("results", "--all=1").splitlines())
    print(dict(Counter(outcomes.values())))
    for name, outcome in outcomes.items():
        if outcome in ("survived", "no tests"):
            lines = mutmut("show", name).splitlines()
            print(name, *(line for line in lines if line[:2] in ("- ", "+ ")), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) != 2 or os.path.exists(sys.argv[1]):
        sys.exit(f"{__doc__}FOLDER must not exist yet.")
    main(Path(sys.argv[1]))
