"""Expressions at points: rigorously in balls, or quickly on NumPy arrays."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from flint import arb, fmpq, fmpq_mpoly

from ...algebra.arbs import from_arb, precision, to_arb
from ...algebra.chebyshev import approx_values
from ...algebra.constants import ball_power
from ...checker.arithmetic.reals import Point, composed, value_at
from ...checker.expressions.analytic import AnalyticLeaf, Expression, RealBall, Unknown, balls_in
from ...checker.expressions.trees import Binary, Call, Power, fold

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def _evaluated(
    expression: Expression, of_leaf: Callable[[AnalyticLeaf], Any], call: Callable[[str, Any], Any]
) -> Any:
    def act(node: Expression, operands: Sequence[Any]) -> Any:
        if isinstance(node, Power):
            return ball_power(operands[0], node.exponent)
        if isinstance(node, Call):
            return call(node.function, operands[0])
        if isinstance(node, Binary):
            return _ARITHMETIC[node.operator](*operands)
        return of_leaf(node)

    return fold(expression, act)


def ball_at(expression: Expression, at: Point, bits: int) -> tuple[fmpq, fmpq]:
    """A midpoint and a radius, which for one polynomial are exact."""

    def exactly(ball: RealBall) -> tuple[fmpq, fmpq]:
        return value_at(ball.mid, at), value_at(ball.rad, list(map(abs, at)))

    def of_leaf(leaf: AnalyticLeaf) -> arb:
        if isinstance(leaf, Unknown):
            raise TypeError("the unknown has no value here")
        return to_arb(*exactly(leaf), bits) if isinstance(leaf, RealBall) else arb.pi()

    if isinstance(expression, RealBall):
        return exactly(expression)
    with precision(bits):
        return from_arb(_evaluated(expression, of_leaf, lambda name, x: getattr(x, name)()))


def approx_function(
    expression: Expression, coordinates: Sequence[fmpq_mpoly], points: Sequence[Any]
) -> Callable[[Any], Any]:
    """An expression at points of the cube, as a function of the unknown's values there."""
    import numpy as np

    known = {
        id(x): approx_values(composed(x.mid, coordinates), points) for x in balls_in(expression)
    }

    def function(u: object) -> Any:
        def of_leaf(leaf: AnalyticLeaf) -> Any:
            if isinstance(leaf, RealBall):
                return known[id(leaf)]
            return u if isinstance(leaf, Unknown) else np.pi

        with np.errstate(all="ignore"):
            found = _evaluated(
                expression, of_leaf, lambda name, x: getattr(np, name.replace("atan", "arctan"))(x)
            )
        return found + np.zeros(len(points[0]))

    return function
