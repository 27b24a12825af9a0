"""From a barrier to a solution near the approximation: `comparison` 4 to 6.

Let v be the approximation, with a residual of at most epsilon delta and a boundary misfit of at
most epsilon. Let 1 <= w <= W, and sigma (L w - F'(x, t) w) >= delta for every t within rho of v(x),
where epsilon W <= rho. Then v + epsilon w is a supersolution, and v - epsilon w a subsolution. So a
solution lies within epsilon W of v, and by the maximum principle no other lies within rho. The
format's page has the proof.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ...arithmetic.reals import Real, multiplied
from ...core.conditions import Condition, require
from ...estimates.boundaries import SideWitness
from ...estimates.models import Piece, Run
from ...estimates.operators import applied, sign_of
from ...estimates.ranges import Range
from ...expressions.analytic import has_unknown
from ...statements.reasons import short_of
from .approximation import Approximation
from .problem import Problem


class Witness(NamedTuple):
    misfit: fmpq  # epsilon
    margin: fmpq  # delta
    peak: fmpq  # W
    barrier: Real  # w, in s
    barrier_range: Range
    slope_range: Range
    residual_range: Range
    nearby_model: Sequence[Piece]
    slope_model: Sequence[Piece]
    right_model: Sequence[Piece]
    sides: Sequence[SideWitness]


def require_error(witness: Witness, *, error: fmpq, radius: fmpq) -> None:
    """delta > 0, epsilon >= 0, and epsilon W <= error <= rho."""
    with Condition("comparison 4"):
        require(
            witness.margin > 0 and witness.misfit >= 0, "the margin or the misfit is negative or 0"
        )
        proved = witness.misfit * witness.peak
        require(proved <= error, lambda: short_of("error", error, proved))
        require(error <= radius, "the error exceeds the radius")


def require_barrier(
    problem: Problem, approximation: Approximation, witness: Witness, *, radius: fmpq
) -> None:
    """1 <= w <= W, and sigma (L w - F'(x, t) w) >= delta for every t within rho of P(x).

    Condition 3 must hold, so that F' does not see the poles' part.
    """
    region = problem.region
    w = witness.barrier
    with Condition("comparison 5", "for the barrier"):
        witness.barrier_range.verify(w, region, fmpq(1), witness.peak)

    with Condition("comparison 6", "for the slope"):
        x = problem.coordinates()
        slope = problem.slope()
        nearby = Piece(approximation.polynomial, radius)
        if has_unknown(slope):
            # F' may exist where F does not, as 1/u does where log u does not.
            Run(witness.nearby_model, x, unknown=nearby)(problem.right)
        else:
            require(not witness.nearby_model, "the nearby model must be empty")
        p, alpha = Run(witness.slope_model, x, unknown=nearby)(slope)
        sigma = sign_of(problem.operator)
        push = sigma * (applied(problem.operator, w, region) - multiplied(p, w))
        least_push = push - alpha * w  # F' is only within alpha of p, and w > 0
        witness.slope_range.verify(least_push, region, witness.margin, None)
