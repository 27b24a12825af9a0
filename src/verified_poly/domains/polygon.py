"""Simple polygons, and those with holes."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Any, cast

from flint import fmpq, fmpq_poly

from ..algebra.chebyshev import approx_values
from ..checker.arithmetic.polynomials import Exponents
from ..checker.arithmetic.reals import Point, context_for
from ..checker.core.limits import spend
from ..checker.domains.plane import around, signed_area, turn
from ..checker.domains.polygon import HoledRegion, PolygonRegion
from ..checker.statements.wording import coordinates
from ..errors import InputError
from ..io.point_tables import Wanted
from ..language.variables import Variables
from .cells import Cell, Vector, polygon_cell
from .domain import Domain
from .polytope import Polytope
from .rings import read_rings
from .sampling import SLACK, Array, chebyshev_grid, flat_path, joined
from .triangulation import triangles


class Polygon(Polytope):
    """A simple polygon: its vertices in either order, as a list, as text or in a file.

    It may also be Shapely's polygon, WKT, GeoJSON, or the boundary of a planar mesh. Those may have
    holes, and so may `outer - hole`.
    """

    region: PolygonRegion

    def __init__(self, vertices: object, holes: Iterable[object] = ()) -> None:
        wanted = Wanted("xy", 2, is_ring=True)
        self._set_rings(
            [ring for thing in (vertices, *holes) for ring in read_rings(thing, wanted)]
        )

    def _set_rings(self, rings: Sequence[Sequence[Point]]) -> None:
        for points in rings:
            if len(points[0]) != 2:
                raise InputError(
                    f"a polygon's vertices have 2 coordinates, and these have {len(points[0])}. "
                    "In a file, a header such as x,y picks the columns"
                )
            if len(set(points)) > 2 and not any(turn(points[0], a, b) for a, b in pairwise(points)):
                first, last = (coordinates(end(map(tuple, points))) for end in (min, max))
                raise InputError(
                    f"the polygon has no area: all its vertices lie between {first} and {last}"
                )
        if len(rings) == 1:
            self._set(
                PolygonRegion(rings[0]), "List the vertices in their order along the boundary"
            )
        else:
            self._set(
                HoledRegion(rings[0], rings[1:]),
                "Each hole must lie strictly inside, and apart from the others",
            )

    def _arguments(self) -> list[Any]:
        outer, *holes = (
            [list(map(str, vertex)) for vertex in ring] for ring in self.region.rings()
        )
        return [outer, holes] if holes else [outer]

    def __repr__(self) -> str:
        return " - ".join(
            Domain.__repr__(self.of(PolygonRegion(ring))) for ring in self.region.rings()
        )

    @property
    def holes(self) -> list["Polygon"]:
        return [self.of(PolygonRegion(ring)) for ring in self.region.rings()[1:]]

    def as_polygon(self) -> "Polygon":
        return self

    def without(self, holes: Sequence[Domain]) -> "Polygon":
        polygons = [cast(Polygon, hole.as_polygon()) for hole in holes]
        if any(hole.holes for hole in polygons):
            raise InputError("a hole cannot have a hole: the island in it would be a region apart")
        found = object.__new__(Polygon)
        found._set_rings([*self.region.rings(), *(hole.vertices for hole in polygons)])
        return found

    def _sides(self) -> list[tuple[Vector, Vector]]:
        """With the region to their left."""
        points = list(map(tuple, self.region.points))
        return [(points[i], points[j]) for i, j in self.region.edges]

    def triangles(self) -> Sequence[Sequence[int]]:
        return triangles(tuple(tuple(map(tuple, ring)) for ring in self.region.rings()))

    def _simplices(self) -> Sequence[Sequence[int]]:
        way = 1 if signed_area(self.vertices) > 0 else -1
        return [triangle[::way] for triangle in self.triangles()]

    def for_enclosure(self) -> Domain:
        if self.holes:
            raise InputError(
                "enclose takes no region with holes: bound, integral, norm and potential do"
            )
        return self

    def joined(self, may_join: Callable[[int, int], bool]) -> tuple["Polygon", Sequence[int]]:
        at, count = self.vertices, len(self.vertices)
        kept = [
            k
            for k in range(count)
            if turn(at[k - 1], at[k], at[(k + 1) % count]) or not may_join(k - 1, k)
        ]
        return Polygon.of(PolygonRegion([at[k] for k in kept])), kept

    def outline(self) -> Hashable:
        rings = (
            self.of(PolygonRegion(ring)).joined(lambda _, __: True)[0]
            for ring in self.region.rings()
        )
        return "polygon", frozenset(
            frozenset(side) for ring in rings for side in around(ring.vertices)
        )

    def monomial_mean(self, key: Exponents, variables: Variables) -> fmpq:
        """`mean` would expand the monomial in two variables; along a side one is enough."""
        total, terms = fmpq_poly(), sum(key) + 2
        for start, end in self._sides():
            x, y = (fmpq_poly([a, b - a]) for a, b in zip(start, end, strict=True))
            bits = terms * (1 + sum(c.height_bits() for c in (*start, *end)))
            spend(terms, bits, 10 * terms, bits)
            total += x ** (key[0] + 1) * y ** key[1] * y[1]
        return fmpq(total.integral()(1)) / (key[0] + 1) / self.region.measure().m

    def cell(self) -> Cell:
        return polygon_cell(self._sides())

    def approx_inner_points(self, count: int, evens: Sequence[bool]) -> list[Array]:
        maps = self.simplex_maps(context_for(("s", "t")).gens())
        grid = chebyshev_grid(max(int(count / len(maps) ** 0.35), 8), evens)
        return joined([[approx_values(image, grid) for image in part.images] for part in maps])

    def approx_inside(self, points: Sequence[Array]) -> Array:
        """By the angle that the boundary turns through, seen from each point."""
        import numpy as np

        z = points[0] + 1j * points[1]
        angle, is_on_side = 0, False
        corners = self._approx_corners() @ [1, 1j]
        for a, b in ((corners[i], corners[j]) for i, j in self.region.edges):
            angle = angle + np.angle((b - z) * (a - z).conj())
            share = np.clip(((z - a) / (b - a)).real, 0, 1)
            is_on_side |= abs(z - a - share * (b - a)) <= SLACK
        return np.asarray(is_on_side | (abs(angle) > np.pi))

    def approx_side_paths(self, places: Array) -> list[list[Array]]:
        return [flat_path(places, 2)] * len(self.vertices)
