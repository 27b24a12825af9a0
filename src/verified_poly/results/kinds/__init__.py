"""The one table of results. Each loads on first use, which keeps the command line quick."""

from collections.abc import Mapping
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
    "identities": "identities.Identities",
}
# By kind, a label that marks another use of it, and that use's class.
_OTHER_USES = {"identities": ("rtol", "identity_audit.IdentityAudit")}


def result_class(kind: str, labels: Mapping[str, Any]) -> Any:
    label, other = _OTHER_USES.get(kind, ("", ""))
    module, _, name = (other if other and label in labels else RESULTS[kind]).partition(".")
    return getattr(import_module(f".{module}", __name__), name)
