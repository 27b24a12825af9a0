"""The trusted part. It imports only FLINT and the standard library, and ignores labels.

`reading.read` turns JSON into a claim, and `judge` proves the claim or raises `Rejected`.
"""

from flint import fmpq

from .approximate import Approximate
from .enclosure import Enclosure
from .exact import Exact
from .reading import Claim
from .wording import with_digest


def judge(claim: Claim) -> tuple[str, fmpq | None]:
    """Verify a claim. Return what was proved, in words, and a bound on the residual if any."""
    claim.verify()
    if isinstance(claim, Enclosure):
        bound = claim.residual_bound()
        return with_digest(lambda: claim.statement(bound)), bound
    if isinstance(claim, Approximate):
        return with_digest(claim.statement), claim.residual_bound
    return with_digest(claim.statement), fmpq(0) if isinstance(claim, Exact) else None
