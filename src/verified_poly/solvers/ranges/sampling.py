"""Expressions at points: rigorously in balls, or quickly on NumPy arrays."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from flint import arb, fmpq, fmpq_mpoly

from ...algebra.arbs import from_arb, precision, to_arb
from ...algebra.constants import ball_power
from ...algebra.numbers import nearest_float
from ...checker.arithmetic.reals import Point, composed, value_at
from ...checker.arithmetic.tensors import chebyshev, dense
from ...checker.expressions.analytic import AnalyticLeaf, Expression, RealBall, Unknown, balls_in
from ...checker.expressions.trees import Binary, Call, Power, fold
from ...optional import library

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


def as_float(value: fmpq, kind: Any = float) -> Any:
    """In a NumPy type, which may be wider than a double."""
    high = nearest_float(value)
    return high if kind is float else kind(high) + kind(nearest_float(value - from_float(high)))


def from_float(value: Any) -> fmpq:
    return fmpq(*map(int, value.as_integer_ratio()))


def chebyshev_array(p: fmpq_mpoly, kind: Any = float) -> Any:
    values, shape, den = chebyshev(dense(p))
    numbers = [as_float(fmpq(c, den), kind) if c else 0 for c in values]
    return library("numpy").array(numbers, kind).reshape(shape)


def chebyshev_values(coefficients: Any, points: Sequence[Any]) -> Any:
    """At points of the cube, given as a flat array for each variable."""
    np, chunks = library("numpy"), []
    step = max(2**21 * len(coefficients) // coefficients.size // len(coefficients), 16)
    for start in range(0, max(len(points[0]), 1), step):
        values = None
        for s, length in zip(points, coefficients.shape, strict=True):
            table = np.polynomial.chebyshev.chebvander(s[start : start + step], length - 1)
            values = (
                np.tensordot(table, coefficients, 1)
                if values is None
                else np.einsum("pk,pk...->p...", table, values)
            )
        chunks.append(values)
    return np.concatenate(chunks)


def approx_values(p: fmpq_mpoly, points: Sequence[Any]) -> Any:
    return chebyshev_values(chebyshev_array(p), points)


def approx_function(
    expression: Expression, coordinates: Sequence[fmpq_mpoly], points: Sequence[Any]
) -> Callable[[Any], Any]:
    """An expression at points of the cube, as a function of the unknown's values there."""
    np = library("numpy")
    known = {
        id(x): approx_values(composed(x.mid, coordinates), points) for x in balls_in(expression)
    }

    def function(u: Any) -> Any:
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
