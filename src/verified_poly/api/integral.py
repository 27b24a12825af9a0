"""`integral`: proved bounds on an integral."""

from flint import fmpq

from ..algebra.arbs import outward
from ..checker.core.limits import metered
from ..checker.kinds.integral import IntegralClaim, integral_ends
from ..domains.table import public
from ..language.analytic import as_analytic
from ..problem.functions import functions_on
from ..results.integrals import Integral
from ..results.proved import verified
from ..solvers.ranges.means import afford_mean
from ..solvers.ranges.models import model_on
from .aims import Outcome, least_size, sampled_sizes, searched, tolerance


def integral(
    expression: object, region: object, *, tol: object = None, variables: object = None
) -> Integral:
    """Proved bounds, at most `tol` apart, on the integral of a real expression over a region.

    With no `tol`, it aims at 1e-9 of the integral. A `Simplex` with fewer vertices is a face, which
    is measured by its own length or area.
    """
    (function,), names, shape = functions_on([expression], region, variables, may_be_face=True)
    tree, measure = as_analytic(function, names), shape.measure_ends()[1]
    public(shape).require_measure()
    afford_mean(tree, shape)

    def search(aim: fmpq) -> tuple[Integral, Outcome]:
        with metered():
            pieces, pair = model_on(tree, names, shape, aim / 4 / measure)
            lower, upper = outward(*integral_ends(pair, shape))
        claim = IntegralClaim(names, tree, shape, lower, upper, pieces)
        return Integral(verified(claim), _tol=aim), Outcome(upper - lower, least_size(lower, upper))

    def estimate() -> fmpq:
        sizes = sampled_sizes([tree], shape)
        return measure * sum(sizes, fmpq(0)) / len(sizes) / 2

    return searched(search, None if tol is None else tolerance(tol), estimate)
