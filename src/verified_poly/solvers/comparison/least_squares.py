"""Least squares for nearly dependent columns."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from ...domains.sampling import Array

_POOLS, _TURN = ThreadpoolController(), RLock()


@contextmanager
def on_one_thread() -> Iterator[None]:
    """BLAS threads wait for each other by spinning: ten times slower, if one core is busy."""
    with _TURN, _POOLS.limit(limits=1, user_api="blas"):  # in turns, to restore the right count
        yield


def fitted(matrix: Array, targets: Array, damping: Any = 3e-15) -> Array:
    """Coefficients for each column of targets. Damping keeps them small where they are free."""
    rows, count = matrix.shape
    scales = np.sqrt(np.einsum("ij,ij->j", matrix, matrix))
    scales[scales == 0] = 1
    whole = np.zeros((rows + count, count + targets.shape[1]), order="F")
    np.divide(matrix, scales, out=whole[:rows, :count])
    whole[:rows, count:] = targets
    whole[rows + np.arange(count), np.arange(count)] = (
        np.maximum(damping / scales, 1e-15) if np.ndim(damping) else damping
    )
    triangle = np.asarray(np.linalg.qr(whole, "r"))[:count]
    return np.asarray(np.linalg.solve(triangle[:, :count], triangle[:, count:]) / scales[:, None])
