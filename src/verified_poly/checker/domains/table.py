"""The regions that a certificate may hold."""

from typing import Annotated

from .box import BoxRegion
from .ellipsoid import EllipsoidRegion
from .polygon import PolygonRegion
from .region import Region
from .simplex import SimplexRegion

REGIONS = (BoxRegion, SimplexRegion, PolygonRegion, EllipsoidRegion)
KnownRegion = Annotated[Region, lambda reader, data: reader.either(REGIONS, data)]
