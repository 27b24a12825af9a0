"""Proved bounds on an integral."""

from typing import Any

from flint import fmpq

from ..algebra.arbs import outward
from ..checker.core.limits import metered
from ..checker.kinds.integral import IntegralClaim, integral_ends
from ..domains.table import public
from ..language.analytic import as_expression
from ..solvers.ranges.means import afford_mean
from ..solvers.ranges.models import model_on
from .functions import OnRegion, functions_on, tolerance
from .proved import verified


class Integral(OnRegion):
    """lower <= the integral of the expression over the region <= upper."""

    def _shortfall(self) -> fmpq:
        return self.upper - self.lower

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("lower", "upper", "converged")}

    @property
    def lower(self) -> fmpq:
        return fmpq(self._claim.lower)

    @property
    def upper(self) -> fmpq:
        return fmpq(self._claim.upper)


def integral(expression: Any, region: Any, *, tol: Any = "1e-9", variables: Any = None) -> Integral:
    """Proved bounds, at most `tol` apart, on the integral of a real expression over a region.

    A `Simplex` with fewer vertices is a face, which is measured by its own length or area.
    """
    (function,), names, shape = functions_on([expression], region, variables, may_be_face=True)
    tree, tol = as_expression(function, names), tolerance(tol)
    public(shape).warn_if_flat()
    afford_mean(tree, shape)
    with metered():
        pieces, pair = model_on(tree, names, shape, tol / 4 / (shape.measure_ends()[1] or 1))
        lower, upper = outward(*integral_ends(pair, shape))
    return Integral(verified(IntegralClaim(names, tree, shape, lower, upper, pieces)), _tol=tol)
