"""The one table of kinds."""

from typing import Any

from .approximate import ApproximateClaim
from .bound import BoundClaim
from .dirichlet import DirichletClaim
from .enclosure import EnclosureClaim
from .exact import ExactClaim
from .kernel import KernelClaim
from .no_solution import NoSolutionClaim

_CLAIMS: list[Any] = [
    ExactClaim,
    EnclosureClaim,
    ApproximateClaim,
    KernelClaim,
    NoSolutionClaim,
    BoundClaim,
    DirichletClaim,
]
KINDS: dict[tuple[str, int], Any] = {(cls.kind, cls.version): cls for cls in _CLAIMS}
KIND_NAMES = tuple(dict.fromkeys(kind for kind, _ in KINDS))
