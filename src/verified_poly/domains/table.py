"""The public class for each of the checker's regions."""

from typing import Any

from flint import fmpq

from ..checker.domains.box import BoxRegion
from ..checker.domains.region import Region
from ..errors import InputError
from .box import Box
from .domain import Domain
from .ellipsoid import Ellipsoid
from .polygon import Polygon
from .simplex import Simplex

CLASSES: dict[str, Any] = {
    "box": Box,
    "simplex": Simplex,
    "polygon": Polygon,
    "holed": Polygon,
    "ellipsoid": Ellipsoid,
}


def public(region: Region) -> Domain:
    if region.method not in CLASSES:
        raise InputError(f"no domain is known for a region of type {region.method!r}")
    domain: Domain = CLASSES[region.method].of(region)
    return domain


def unpickled(method: str, *arguments: Any) -> Domain:
    if method == "box":  # whatever its sides look like, they were read as sides
        return Box.of(BoxRegion([(fmpq(low), fmpq(high)) for low, high in arguments[0]]))
    domain: Domain = CLASSES[method](*arguments)
    return domain
