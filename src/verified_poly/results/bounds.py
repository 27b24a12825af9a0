"""Proved bounds of a function on a region."""

import sys
from functools import cached_property
from typing import Any

from flint import fmpq

from ..algebra.arbs import outward
from ..algebra.values import DEFAULT_PREC, Value
from ..certificates.labels import defined, definitions
from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.reals import Point, as_quotient, real_part, value_at
from ..checker.core.conditions import require
from ..checker.core.limits import LIMITS, metered
from ..checker.core.reading import read_number
from ..checker.domains.box import BoxRegion
from ..checker.domains.region import Region as Shape
from ..checker.expressions.analytic import Expression, RealBall, plain_leaf
from ..checker.kinds.bound import BoundClaim
from ..checker.statements.formulas import formula
from ..checker.statements.wording import decimal, rounded_bound
from ..domains.table import public
from ..errors import InputError
from ..language.analytic import as_expression
from ..language.formulas import Scalar
from ..language.sympy_symbols import in_users_symbols
from ..language.variables import Variables
from ..limiting import whole_number
from ..polynomial import Polynomial, wrap
from ..solvers.ranges.bounds import Goal
from ..solvers.ranges.function_bounds import bound_claim
from ..solvers.ranges.sampling import ball_at
from .functions import OnRegion, functions_on, tolerance
from .proved import verified

_GUARD_BITS = 32


def _region(claim: Any) -> Shape:
    return BoxRegion(claim.box) if isinstance(claim, BoundClaim) else claim.region


def _expression(claim: Any) -> Expression:
    if isinstance(claim, BoundClaim):
        return RealBall(*map(real_part, claim.polynomial))
    return claim.expression  # type: ignore[no-any-return]


class Bound(OnRegion):
    """lower <= the function <= upper on the region, for every choice within its balls."""

    _value: Value | None  # if the function is a polynomial
    _points: list[Point]

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        region, leaf = _region(claim), plain_leaf(_expression(claim))
        usual = [list(map(str, public(region).some_point()))] * 2
        points = [tuple(map(read_number, p)) for p in labels.get("points", usual)]
        require(
            len(points) == 2 and all(len(p) == claim.ring.dim and region.holds(p) for p in points),
            "its points are not two points of the region",
        )
        value = defined(Ball(*map(as_quotient, leaf)), labels.get("polynomial")) if leaf else None
        return super()._from_labels(claim, labels) | {"_value": value, "_points": points}

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("lower", "upper", "gap", "converged")}

    def _labels(self) -> dict[str, Any]:
        own = {} if self._value is None else {"polynomial": definitions([self._value])[0]}
        return own | super()._labels() | {"points": [list(map(str, at)) for at in self._points]}

    def _shape(self) -> Shape:
        return _region(self._claim)

    def _shortfall(self) -> fmpq:
        return self.gap

    @property
    def lower(self) -> fmpq:
        return fmpq(self._claim.lower)

    @property
    def upper(self) -> fmpq:
        return fmpq(self._claim.upper)

    @property
    def expression(self) -> str:
        """The function, as it was read."""
        return formula(_expression(self._claim), most=sys.maxsize)

    @property
    @in_users_symbols
    def polynomial(self) -> Polynomial | None:
        """None for another function. With wide coefficients, the certificate's balls."""
        leaf = plain_leaf(_expression(self._claim))
        if self._value is None or leaf is None:
            return None
        return wrap(Value(Ball(*map(as_quotient, leaf))) if self._value.is_wide else self._value)

    @property
    def box(self) -> list[tuple[fmpq, fmpq]]:
        """The region's bounding box."""
        return list(self._shape().bounds())

    @property
    def _is_wide(self) -> bool:
        return self._value is not None and self._value.is_wide

    @cached_property
    def _attained(self) -> list[tuple[fmpq, fmpq]]:
        """The midpoint and the radius at the lowest and at the highest point found."""
        bits = 2 * max(self.lower.height_bits(), self.upper.height_bits()) + DEFAULT_PREC
        return [ball_at(_expression(self._claim), at, bits) for at in self._points]

    @property
    def gap(self) -> fmpq:
        """Each bound is within this of the true extreme, taken over all polynomials in the balls."""
        return self._gap(self.lower, self.upper)

    def _gap(self, lower: fmpq, upper: fmpq) -> fmpq:
        (low, below), (high, above) = self._attained
        if not self._is_wide:
            # The radii are rounding errors, as of pi: p is one unknown member, not all of them.
            below, above = -below, -above
        gap = max(low - below - lower, upper - high - above)
        return gap if self._value is not None else outward(fmpq(0), gap)[1]

    def __str__(self) -> str:
        printed = rounded_bound(self.lower, upward=False)[1], rounded_bound(self.upper)[1]
        text = (
            f"Proved: {self._claim.statement().text}\n"
            f"Each bound is within {decimal(self._gap(*printed))} of the true extreme"
            + " over all polynomials in the balls"
            * self._is_wide
        )
        if self._tol is None or self.converged:
            return text + "."
        return (
            f"{text}: the budget ran out before tol = {decimal(self._tol)}. "
            "Raise max_cells, tol or the limits on work and precision."
        )


def goal_for(tol: Any, max_cells: Any) -> Goal:
    return Goal(tolerance(tol, may_be_zero=True), whole_number(max_cells, "max_cells", 1))


def as_one_ball(
    function: Scalar, names: Variables, region: Shape, goal: Goal
) -> tuple[Expression, Goal]:
    """A polynomial with constants such as pi becomes one leaf, whose rounding takes half of tol."""
    if not isinstance(function, Value):
        return as_expression(function, names), goal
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


@in_users_symbols
def bound(
    polynomial: Any, box: Any, *, tol: Any = "1e-9", max_cells: int = 10_000, variables: Any = None
) -> Bound:
    """Proved bounds of a real polynomial or analytic expression on a box or another region, each
    within `tol` of the true extreme. If `max_cells` runs out, the bounds are wider and `converged`
    is false."""
    (function,), names, region = functions_on([polynomial], box, variables)
    goal, value = goal_for(tol, max_cells), function if isinstance(function, Value) else None
    expression, aim = as_one_ball(function, names, region, goal)
    with metered():
        claim, points = bound_claim(expression, names, region, aim)
    return Bound(verified(claim), _value=value, _tol=goal.tol, _points=points)
