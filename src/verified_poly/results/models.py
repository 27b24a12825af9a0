"""A polynomial within a proved distance of an analytic expression."""

from typing import Any

from flint import fmpq

from ..checker.arithmetic.reals import as_quotient, composed, scaled_coordinates
from ..checker.kinds.model import ModelClaim
from ..checker.statements.formulas import formula
from ..checker.statements.wording import decimal
from ..language.sympy_symbols import in_users_symbols
from ..polynomial import Polynomial
from .approximants import Expansion, HasSeries
from .functions import OnRegion
from .intervals import End
from .proved import as_polynomials


class Model(OnRegion, HasSeries):
    """The expression is analytic on the region, and within `error` of `polynomial` there."""

    claim: ModelClaim

    @property
    def reached(self) -> fmpq:
        return fmpq(self.error)

    def facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("polynomial", "error", "converged")}

    def _series(self) -> Expansion:
        claim, box = self.claim, self.claim.region.bounds()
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
        return as_polynomials([as_quotient(self.claim.polynomial)])[0]

    @property
    def error(self) -> End:
        return End.upper(self.claim.error)
