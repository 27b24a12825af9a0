"""Points of the cube, as a NumPy array for each coordinate."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array: TypeAlias = NDArray[Any]
else:
    Array = object  # NumPy loads only when it is used
SLACK = 1e-12  # how far outside a domain, in s, rounding may have put a point


def chebyshev_grid(count: int, evens: Sequence[bool]) -> list[Array]:
    import numpy as np

    line = np.cos(np.linspace(0, np.pi, count | 1))
    axes = (line[: count // 2 + 1] if even else line for even in evens)
    return [x.ravel() for x in np.meshgrid(*axes)]


def joined(groups: Sequence[Sequence[Array]]) -> list[Array]:
    import numpy as np

    return [np.concatenate(parts) for parts in zip(*groups, strict=True)]


def approx_in_cube(points: Sequence[Array]) -> Array:
    import numpy as np

    return np.asarray(np.all([abs(s) <= 1 + SLACK for s in points], axis=0))


def flat_path(places: Array, dim: int) -> list[Array]:
    """Along a flat side. In 3D it winds over the face, whichever two coordinates that has."""
    import numpy as np

    return [2 * places - 1, np.cos(23 * np.pi * places), np.cos(37 * np.pi * places)][:dim]
