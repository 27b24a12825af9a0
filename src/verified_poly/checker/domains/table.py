"""The regions that a certificate may hold."""

from typing import Annotated

from .box import BoxRegion
from .ellipsoid import EllipsoidRegion
from .polygon import HoledRegion, PolygonRegion
from .region import Region
from .simplex import SimplexRegion

REGIONS = (BoxRegion, SimplexRegion, PolygonRegion, EllipsoidRegion)
KnownRegion = Annotated[Region, lambda reader, data: reader.either(REGIONS, data)]
AnyRegion = Annotated[
    Region, lambda reader, data: reader.either((*REGIONS, HoledRegion), data)
]  # version 3
