"""Mutate the checker with mutmut, in a copy of the repository, and account for the surviving mutants.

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
# A survivor is equivalent if its function and changed line match one of these patterns.
EQUIVALENT = {
    r"(?s)- .*zip\(.*strict=True.*\n\+ (?!.*strict=True)": (
        "`zip` made lenient, on lists that have equal lengths by construction or by an earlier check"
    ),
    r"(?s)transform.*\+ .*(strict=None|cell, \))|upward=None": "`None`, or the default, for `False`",
    r"transform\([\w.]+, None,": "a slice from `None` and not from 0",
    r"Quotient\(None, (source|den)": "the ring of a product's right factor, which is never read",
    r'ring.dim\]\), \)|values\(\), \)|"_spare"\), \)': (
        'an argument left to its default: a sum from 0, or the order "lex"'
    ),
    r"rstrip\(.XX": "stripping `X` too, from digits",
    r"(coefficient\(\)|value|if c) (<= 0|< 1\b|>= 0)": "moving a test of sign at 0, for a nonzero number",
    r"(?s)reduce.*(or True|>= 1)": "reducing by I² a polynomial that holds no I²",
    r"common / c\.q": "`/` for `//`, in a division that is exact",
    r"(?s)from_terms.*default=(None|1)": "the height of no terms, which is never read",
    r"default=1\) >= 0": "1 ≥ 0 for 0 ≥ 0",
    r"x_spend__mutmut_1\b|ends, default=1": "1 for 0 as `factor_bits`, which is divided by 64 first",
}  # fmt: skip


def undecorated(source: str) -> str:
    """mutmut skips decorated functions, so each becomes a plain one behind a wrapper."""
    method = r"    \1 = cached_property(lambda self: self.\1_())\n    def \1_("
    source = re.sub(r"    @cached_property\n    def (\w+)\(", method, source)
    function = r"\1 = contextmanager(lambda: \1_())\ndef \1_("
    return re.sub(r"@contextmanager\ndef (\w+)\(", function, source)


def main(folder: Path) -> bool:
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
    reasons: Counter[str] = Counter()
    for name in (name for name, outcome in outcomes.items() if outcome in ("survived", "no tests")):
        changed = [line for line in mutmut("show", name).splitlines() if line[:2] in ("- ", "+ ")]
        text = "\n".join([name, *changed])
        reasons[
            next((why for p, why in EQUIVALENT.items() if re.search(p, text)), "unexplained")
        ] += 1
        print(text, file=sys.stderr)
    print("| Survivors | Why they are equivalent |\n|---|---|")
    print("\n".join(f"| {count} | {why} |" for why, count in reasons.most_common()))
    return "unexplained" in reasons


if __name__ == "__main__":
    if len(sys.argv) != 2 or os.path.exists(sys.argv[1]):
        sys.exit(f"{__doc__}FOLDER must not exist yet.")
    sys.exit(main(Path(sys.argv[1])))
