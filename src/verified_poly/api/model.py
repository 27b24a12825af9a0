"""`model`: a polynomial within a proved distance of an analytic expression."""

from flint import fmpq

from ..algebra.arbs import outward
from ..algebra.expressions import require_smooth
from ..checker.arithmetic.reals import composed, context_for
from ..checker.arithmetic.tensors import size
from ..checker.core.limits import metered
from ..checker.expressions.analytic import plain_leaf
from ..checker.kinds.model import ModelClaim
from ..errors import InputError
from ..language.analytic import as_analytic
from ..language.sympy_symbols import in_users_symbols
from ..problem.functions import functions_on
from ..results.models import Model
from ..results.proved import verified
from ..solvers.ranges.interpolation import truncated
from ..solvers.ranges.models import model_on
from ..solvers.ranges.routes import is_of_version_2
from ..solvers.ranges.sampling import sampled_sizes
from .aims import Outcome, searched, tolerance


@in_users_symbols
def model(
    expression: object, region: object, *, tol: object = None, variables: object = None
) -> Model:
    """A polynomial that is proved to be within `tol` of a real analytic expression on a region.

    The expression must be analytic on the region's bounding box. If `tol` is out of reach, the
    error is larger and `converged` is false. With no `tol`, it aims at 1e-9 of the function's size.
    """
    (function,), names, shape = functions_on([expression], region, variables)
    tree, pairs = (
        as_analytic(function, names),
        zip(context_for(names).gens(), shape.bounds(), strict=True),
    )
    require_smooth(function, "one polynomial")
    if not is_of_version_2(shape):
        raise InputError(
            "a model holds on the whole bounding box, so it takes no hole: give the outer region"
        )
    scaled = [(2 * x - a - b) / (b - a) if a < b else 0 * x for x, (a, b) in pairs]
    sampled = max(sampled_sizes([tree], shape)) if tol is None else fmpq(0)

    def search(aim: fmpq) -> tuple[Model, Outcome]:
        with metered():
            pieces, (p, alpha) = model_on(tree, names, shape, aim / 2, is_cautious=False)
            is_exact = plain_leaf(tree) is not None and not alpha
            short = p if is_exact else truncated(p, max(aim - alpha, alpha) * 3 / 4)
            error = outward(fmpq(0), size(short - p) + alpha)[1]
            claim = ModelClaim(names, tree, shape, composed(short, scaled), error, pieces)
        peak = size(short) / 4 if shape.fills_bounds() else fmpq(0)  # which samples may miss
        return Model(verified(claim), _tol=aim), Outcome(error, max(sampled, peak - error))

    return searched(search, None if tol is None else tolerance(tol), lambda: sampled)
