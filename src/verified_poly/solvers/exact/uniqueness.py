"""Whether a solution is unique for every parameter in a box, and not only for generic ones."""

from ...algebra.matrices import adjugate, independent_columns
from ...algebra.quotients import conjugate, whole
from ...checker.arithmetic.balls import Box
from ...checker.arithmetic.polynomials import I_POWER, factors, times
from ...checker.core.limits import LimitExceeded, metered
from ...equations.system import System
from .subdivision import MayVanish, separate


def is_unique_throughout(system: System, box: Box) -> bool:
    """True if a full minor of B(0) vanishes nowhere on the box. False proves nothing."""
    ring, matrix = system.ring, system.order_zero()
    try:
        with metered():
            rows = independent_columns(ring, list(zip(*matrix, strict=True)))
            minor = adjugate(ring, [matrix[i] for i in rows])[1]
            pieces = [f for f, _ in factors(minor)] if minor.total_degree() <= 100 else [minor]
            moduli = (
                ring.reduce(times(f, conjugate(ring, f))) if f.degrees()[I_POWER] else f
                for f in pieces
            )
            separate([whole(ring, f) for f in moduli], box)
    except (MayVanish, LimitExceeded):
        return False
    return True
