"""A polynomial with constants such as pi, as one leaf."""

from ...algebra.expressions import Expression
from ...algebra.values import DEFAULT_PREC, Value
from ...checker.arithmetic.reals import real_part, value_at
from ...checker.core.limits import LIMITS
from ...checker.domains.region import Region
from ...checker.expressions import analytic
from ...checker.expressions.analytic import RealBall
from ...errors import InputError
from ...language.analytic import as_analytic
from ...language.variables import Variables
from .bounds import Goal

_GUARD_BITS = 32


def as_one_ball(
    function: Expression, names: Variables, region: Region, goal: Goal
) -> tuple[analytic.Expression, Goal]:
    """A polynomial with constants such as pi becomes one leaf, whose rounding takes half of tol."""
    if not isinstance(function, Value):
        return as_analytic(function, names), goal
    if not all(part.is_real() for part in function.ball):
        raise InputError(
            "a complex polynomial has no lower or upper bound: bound its .real and .imag"
        )
    ball = function.ball
    if function.recipe:
        # Rounding must stay far below tol even where the constants or the box are huge.
        radius = value_at(real_part(ball.rad), [max(-low, high) for low, high in region.bounds()])
        prec = DEFAULT_PREC + _GUARD_BITS + goal.tol.q.bit_length() + radius.ceil().bit_length()
        ball, goal = function.at(min(prec, LIMITS.get().precision)), goal._replace(tol=goal.tol / 2)
    return RealBall(*map(real_part, ball)), goal
