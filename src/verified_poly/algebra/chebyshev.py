"""Polynomials on the cube, in floating point, by their Chebyshev series. Nothing here is rigorous."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..checker.arithmetic.tensors import chebyshev, dense
from .numbers import nearest_float


def as_float(value: fmpq, kind: Any = float) -> Any:
    """In a NumPy type, which may be wider than a double."""
    high = nearest_float(value)
    return high if kind is float else kind(high) + kind(nearest_float(value - from_float(high)))


def from_float(value: Any) -> fmpq:
    return fmpq(*map(int, value.as_integer_ratio()))


def chebyshev_array(p: fmpq_mpoly, kind: Any = float) -> Any:
    import numpy as np

    values, shape, den = chebyshev(dense(p))
    numbers = [as_float(fmpq(c, den), kind) if c else 0 for c in values]
    return np.array(numbers, kind).reshape(shape)


def chebyshev_values(coefficients: Any, points: Sequence[Any]) -> Any:
    """At points of the cube, given as a flat array for each variable."""
    import numpy as np

    chunks: list[Any] = []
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
