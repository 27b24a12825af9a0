"""What stored files and pickles hold: names of modules that have moved, and spellings now refused."""

import re
import sys
from types import ModuleType, SimpleNamespace
from typing import Any

from .pickling import found_at

_RESULT = "a result"
# By old module, each name's present home.
_MOVED = {
    "algebra.value": {"Value": "algebra.values.from_steps"},
    "checker.approximate": {
        "Approximate": "checker.kinds.approximate.ApproximateClaim",
        "Correction": "checker.kinds.approximate.Correction",
        "Distance": "checker.kinds.approximate.Distance",
    },
    "checker.balls": {"Ball": "checker.arithmetic.balls.Ball"},
    "checker.bound": {"Bound": "checker.kinds.bound.BoundClaim"},
    "checker.dirichlet": {"Dirichlet": "checker.kinds.dirichlet.DirichletClaim"},
    "checker.enclosure": {
        "Enclosure": "checker.kinds.enclosure.EnclosureClaim",
        "Majorant": "checker.estimates.majorant.Majorant",
        "Response": "checker.estimates.symbolic.Response",
        "Symbolic": "checker.estimates.symbolic.Symbolic",
    },
    "checker.exact": {"Exact": "checker.kinds.exact.ExactClaim"},
    "checker.kernel": {"Kernel": "checker.kinds.kernel.KernelClaim"},
    "checker.limits": {n: f"checker.core.limits.{n}" for n in ("Error", "LimitExceeded", "Limits")},
    "checker.no_solution": {"Refutation": "checker.kinds.no_solution.NoSolutionClaim"},
    "files": {"FileError": "io.files.FileError"},
    "language.parser": {n: f"language.grammar.parser.{n}" for n in ("Program", "Step")},
    "oracle": {},
    "oracle.audit": {"Audit": _RESULT},
    "oracle.table": {"Plan": "tables.plan.Plan", "Table": "tables.table.Table"},
    "regions": {},
    "regions.bound": {"Bound": _RESULT},
    "regions.dirichlet": {"DirichletSolution": _RESULT},
    "regions.norm": {"Norm": "legacy.OldNorm"},
    "results.kernel": {"Kernel": _RESULT},
    "results.result": {"Refutation": _RESULT},
    "results.solution": {"Solution": _RESULT},
    "verification": {"Verdict": "certificates.verdict.Verdict"},
}


def _restored(claim: object, labels: dict[str, Any]) -> Any:
    return found_at("results.proved.restored")(found_at("checker.core.proofs.judge")(claim), labels)


class OldNorm:
    """It was a plain pair, with no proof."""

    def __new__(cls, lower: object, upper: object) -> Any:
        return found_at("results.intervals.Interval")(lower, upper)


class OldModules:
    """An importer, which Python asks only for modules that it has not found."""

    def find_spec(self, name: str, *_: Any) -> Any:
        from importlib.machinery import ModuleSpec

        is_old = name.startswith(f"{__package__}.") and name.partition(".")[2] in _MOVED
        return ModuleSpec(name, self, is_package=True) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for name, home in _MOVED[module.__name__.partition(".")[2]].items():
            is_result = home == _RESULT
            setattr(
                module, name, SimpleNamespace(_restored=_restored) if is_result else found_at(home)
            )


def install() -> None:
    sys.meta_path.append(OldModules())


def equation_state(equation: Any, state: dict[str, Any]) -> dict[str, Any]:
    """The release kept its own parse of the text, and another name for a matrix's unknowns."""
    if "_names" in state:
        return state | {"_unknown_names": state["_names"], "_statements": [], "_unknowns": {}}
    if "_form" in state:
        forms = (form for form in equation.forms if form.parameters == state["_form"].parameters)
        return state | {"_form": next(forms)}
    return state


_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_RESPELLINGS = [
    (r"(?<=[-+])(?=[-+])", " "),
    (r"\bI\b", "sqrt(-1)"),
    (r"\A\s*@\s*\([^()]*\)|\.(?=[*/^])", ""),
    (r"(?<=[0-9.])(?=f[-+]?[0-9])", "*"),
    (
        rf"(\\(?:sin|cos|tan|exp|log|ln|arctan)h?)\s*(\\[dt]?frac\s*{_GROUP}\s*{_GROUP}|{_GROUP})",
        r"\1(\2)",
    ),
]


def respelt(text: str) -> str:
    """A stored equation that has two readings, in a spelling of the one that it was given."""
    for pattern, spelling in _RESPELLINGS:
        text = re.sub(pattern, spelling, text)
    return text
