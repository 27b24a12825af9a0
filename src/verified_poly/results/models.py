"""A polynomial within a proved distance of an analytic expression."""

from typing import Any

from flint import fmpq

from ..algebra.arbs import outward
from ..checker.arithmetic.reals import as_quotient, composed, context_for, scaled_coordinates
from ..checker.arithmetic.tensors import size
from ..checker.core.limits import metered
from ..checker.expressions.analytic import plain_leaf
from ..checker.kinds.model import ModelClaim
from ..checker.statements.formulas import formula
from ..checker.statements.wording import decimal
from ..language.analytic import as_expression
from ..language.sympy_symbols import in_users_symbols
from ..polynomial import Polynomial
from ..solvers.ranges.interpolation import truncated
from ..solvers.ranges.models import model_on
from .approximants import Expansion, HasSeries
from .functions import OnRegion, functions_on, tolerance
from .proved import as_polynomials, verified


class Model(OnRegion, HasSeries):
    """The expression is analytic on the region, and within `error` of `polynomial` there."""

    def _shortfall(self) -> fmpq:
        return self.error

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("polynomial", "error", "converged")}

    def _series(self) -> Expansion:
        claim, box = self._claim, self._claim.region.bounds()
        p = composed(claim.polynomial, scaled_coordinates(claim.variables, box))
        heading = (
            f"The exact polynomial is within {decimal(self.error)} of {formula(claim.expression)}"
        )
        return Expansion(
            "p", p, box, {}, [heading, f"for all {claim.region.text(claim.variables)}"]
        )

    @property
    @in_users_symbols
    def polynomial(self) -> Polynomial:
        return as_polynomials([as_quotient(self._claim.polynomial)])[0]

    @property
    def error(self) -> fmpq:
        return fmpq(self._claim.error)


@in_users_symbols
def model(expression: Any, region: Any, *, tol: Any = "1e-9", variables: Any = None) -> Model:
    """A polynomial that is proved to be within `tol` of a real analytic expression on a region.

    The expression must be analytic on the region's bounding box. If `tol` is out of reach, the
    error is larger and `converged` is false.
    """
    (function,), names, shape = functions_on([expression], region, variables)
    tree, tol, box = as_expression(function, names), tolerance(tol), shape.bounds()
    with metered():
        pieces, (p, alpha) = model_on(tree, names, shape, tol / 2)
        is_exact = plain_leaf(tree) is not None and not alpha
        short = p if is_exact else truncated(p, max(tol - alpha, alpha) * 3 / 4)
        pairs = zip(context_for(names).gens(), box, strict=True)
        own = composed(
            short, [(2 * x - a - b) / (b - a) if a < b else 0 * x for x, (a, b) in pairs]
        )
        error = outward(fmpq(0), size(short - p) + alpha)[1]
    return Model(verified(ModelClaim(names, tree, shape, own, error, pieces)), _tol=tol)
