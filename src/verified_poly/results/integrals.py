"""Proved bounds on an integral."""

from typing import Any

from flint import fmpq

from ..checker.kinds.by_cells import CellIntegralClaim
from ..checker.kinds.integral import IntegralClaim
from .functions import OnRegion
from .intervals import Interval


class Integral(OnRegion, Interval):
    """lower <= the integral of the expression over the region <= upper."""

    claim: IntegralClaim | CellIntegralClaim

    def _ends(self) -> tuple[fmpq, fmpq]:
        return self.claim.lower, self.claim.upper

    @property
    def reached(self) -> fmpq:
        return fmpq(self.upper - self.lower)

    def facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("lower", "upper", "converged")}
