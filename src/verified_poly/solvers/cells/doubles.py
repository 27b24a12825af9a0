"""Chebyshev interpolation in doubles, which is far quicker in several variables. It is not rigorous."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from flint import fmpq, fmpq_mpoly, fmpz

from ...algebra.numbers import nearest_float
from ...checker.arithmetic.tensors import Dense, dense
from ...domains.sampling import Array
from ..ranges.interpolation import trimmed

_FUNCTIONS: dict[str, Callable[[Array], Array]] = {
    "reciprocal": np.reciprocal,
    "atan": np.arctan,
    "erf": np.vectorize(math.erf),
}
_NOISE = 2.0**-46  # of the values, times the operand's size
_RANGE = 2**200


@cache
def _matrices(nodes: int, length: int) -> tuple[Array, Array]:
    """From powers to values at the nodes, and from those to Chebyshev coefficients."""
    angles = (np.arange(nodes) + 0.5) * np.pi / nodes
    transform = np.cos(np.outer(np.arange(nodes), angles)) * 2 / nodes
    transform[0] /= 2
    return np.cos(angles)[:, None] ** np.arange(length), transform


def _turned(array: Array, matrices: list[Array]) -> Array:
    for matrix in matrices:
        array = np.tensordot(array, matrix, (0, 1))
    return array


def approx_interpolated(
    function: str, p: fmpq_mpoly, error: fmpq, most: int
) -> tuple[fmpq_mpoly, bool] | None:
    """As `interpolated`; or None, if doubles have too few digits."""
    powers = dense(p)
    if not (
        fmpq(1, _RANGE) < error < _RANGE and max(map(abs, powers.values)) < powers.den * _RANGE
    ):
        return None
    den, allowed = int(powers.den), nearest_float(error)
    operand = np.array([int(c) / den for c in powers.values]).reshape(powers.shape)
    shape = [1 if n == 1 else min(max(8, n + 2), most) for n in powers.shape]
    while True:
        pairs = list(map(_matrices, shape, powers.shape))
        with np.errstate(all="ignore"):
            values = (_FUNCTIONS.get(function) or getattr(np, function))(
                _turned(operand, [a for a, _ in pairs])
            )
        if not abs(values).max() * _NOISE * (1 + abs(operand).sum()) < allowed:
            return None
        series = _turned(values, [b for _, b in pairs])
        tails = [
            abs(series.take([-2, -1], axis)).sum() if n > 1 else 0 for axis, n in enumerate(shape)
        ]
        grown = [
            min(n * 3 // 2, most) if tail > allowed else n
            for n, tail in zip(shape, tails, strict=True)
        ]
        if grown == shape:
            break
        shape = grown
    units = 8 * series.size / max(allowed, max(tails) / 64)
    scale = 2 ** max(math.frexp(units)[1], 0)
    whole = Dense([int(c) for c in (series * float(scale)).ravel()], shape, fmpz(scale))  # type: ignore[misc]
    return trimmed(
        whole, max(error, fmpq(*(max(tails) / 64 + 0.0).as_integer_ratio())), p.context()
    ), max(tails) <= allowed
