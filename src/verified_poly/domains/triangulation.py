"""Cutting a polygon, which may have holes, into triangles of its own vertices."""

from functools import lru_cache, reduce

from flint import fmpq, fmpz

from ..algebra.numbers import nearest_float
from ..checker.arithmetic.reals import Point
from ..checker.domains.plane import turn
from ..errors import Undecided

_LARGEST_WHOLE = 2**52  # that a double holds


@lru_cache(maxsize=4)  # one enclosure asks again at each degree
def triangles(rings: tuple[tuple[Point, ...], ...]) -> list[list[int]]:
    """Counterclockwise, by Shapely. It works in doubles, which are exact if whole numbers fit."""
    import shapely

    points = [vertex for ring in rings for vertex in ring]
    moved = [[x - start for x, start in zip(vertex, points[0], strict=True)] for vertex in points]
    common = reduce(fmpz.lcm, {x.q for vertex in moved for x in vertex})
    width = max(abs(x) for vertex in moved for x in vertex)
    scale = (
        common
        if common * width < _LARGEST_WHOLE
        else fmpq(2) ** (width.q.bit_length() - width.p.bit_length())
    )
    doubles = [tuple(nearest_float(x * scale) for x in vertex) for vertex in moved]
    numbers, stream = {at: k for k, at in enumerate(doubles)}, iter(doubles)
    outer, *holes = ([next(stream) for _ in ring] for ring in rings)
    try:
        parts = shapely.constrained_delaunay_triangles(shapely.Polygon(outer, holes)).geoms
    except shapely.errors.GEOSException:
        parts = []
    found = [[numbers[at] for at in part.exterior.coords[:3]] for part in parts]
    areas = [turn(*(points[k] for k in triangle)) for triangle in found]
    if len(found) != len(points) + 2 * len(holes) - 2 or not all(areas):
        raise Undecided(
            "this polygon could not be cut into triangles in doubles. Leave out vertices that lie on a "
            "straight side, or give coordinates of at most 15 digits"
        )
    return [
        triangle if area > 0 else triangle[::-1]
        for triangle, area in zip(found, areas, strict=True)
    ]
