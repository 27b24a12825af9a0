"""The one table of results. Each loads on first use, which keeps the command line quick."""

from importlib import import_module
from typing import Any

RESULTS = {
    "exact": "solution.Solution",
    "enclosure": "solution.Solution",
    "approximate": "audit.Audit",
    "kernel": "kernel.Kernel",
    "no-solution": "refutation.Refutation",
    "bound": "bound.Bound",
    "dirichlet": "dirichlet.DirichletSolution",
    "model": "model.Model",
    "integral": "integral.Integral",
    "norm": "norm.ProvedNorm",
    "comparison": "comparison.EnclosedSolution",
}


def result_class(kind: str) -> Any:
    module, _, name = RESULTS[kind].partition(".")
    return getattr(import_module(f".{module}", __name__), name)
