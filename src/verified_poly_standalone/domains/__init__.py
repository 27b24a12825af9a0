"""The regions of functions.md. A new one is a subclass of `Region`, and an entry in `REGIONS`."""

from ..reading import Names, by_method
from ..rejection import require
from .box import Box
from .ellipsoid import Ellipsoid
from .holed import Holed
from .polygon import Polygon
from .region import Region
from .simplex import WRONG_COUNT, Simplex

REGIONS: list[type[Region]] = [Box, Simplex, Polygon, Ellipsoid]


def read_region(value: object, names: Names, *, faces: bool = False, holes: bool = False) -> Region:
    """A region that meets the `region` conditions. Only version 3 allows holes."""
    shapes: list[type[Region]] = [*REGIONS, Holed] if holes else REGIONS
    method, data = by_method(value, {shape.method: shape.keys for shape in shapes})
    shape = next(shape for shape in shapes if shape.method == method)
    region = shape.read(data, names.d)
    require(faces or not region.is_face(), WRONG_COUNT)
    return region
