"""Expressions at points: rigorously in balls, or quickly on NumPy arrays."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import arb, fmpq, fmpq_mpoly

from ...algebra.arbs import from_arb, precision, to_arb
from ...algebra.constants import ball_power
from ...algebra.numbers import nearest_float
from ...checker.arithmetic.reals import Point, composed, value_at
from ...checker.arithmetic.tensors import chebyshev, dense
from ...checker.expressions.analytic import Leaf, Steps, fold, plain_leaf
from ...language.formulas import ARITHMETIC
from ...optional import library


def evaluated_steps(
    steps: Steps, leaf: Callable[[Any], Any], call: Callable[[str, Any], Any]
) -> Any:
    def act(step: Any, *operands: Any) -> Any:
        if not operands:
            return leaf(step)
        if isinstance(step, int):
            return ball_power(operands[0], step)
        return ARITHMETIC[step](*operands) if step in ARITHMETIC else call(step, *operands)

    return fold(steps, act)


def ball_at(steps: Steps, at: Point, bits: int) -> tuple[fmpq, fmpq]:
    """A midpoint and a radius, which for one polynomial are exact."""
    if own := plain_leaf(steps):
        return value_at(own.mid, at), value_at(own.rad, list(map(abs, at)))

    def leaf(step: Any) -> arb:
        if step == "pi":
            return arb.pi()
        return to_arb(value_at(step.mid, at), value_at(step.rad, list(map(abs, at))), bits)

    with precision(bits):
        return from_arb(evaluated_steps(steps, leaf, lambda name, x: getattr(x, name)()))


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
    steps: Steps, coordinates: Sequence[fmpq_mpoly], points: Sequence[Any]
) -> Callable[[Any], Any]:
    """An expression at points of the cube, as a function of the unknown's values there."""
    np = library("numpy")
    known = {
        id(x): approx_values(composed(x.mid, coordinates), points)
        for x in steps
        if isinstance(x, Leaf)
    }

    def function(u: Any) -> Any:
        def leaf(step: Any) -> Any:
            return known[id(step)] if isinstance(step, Leaf) else u if step == "u" else np.pi

        with np.errstate(all="ignore"):
            found = evaluated_steps(
                steps, leaf, lambda name, x: getattr(np, name.replace("atan", "arctan"))(x)
            )
        return found + np.zeros(len(points[0]))

    return function
