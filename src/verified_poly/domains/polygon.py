"""Simple polygons."""

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

from flint import fmpq, fmpq_poly

from ..algebra.chebyshev import approx_values
from ..checker.arithmetic.polynomials import Exponents
from ..checker.arithmetic.reals import context_for
from ..checker.core.limits import spend
from ..checker.domains.plane import around, signed_area, turn
from ..checker.domains.polygon import PolygonRegion
from ..checker.statements.wording import coordinates
from ..errors import InputError
from ..io.point_tables import Wanted
from ..language.variables import Variables
from .cells import Cell, polygon_cell
from .domain import Domain
from .polytope import Polytope, read_vertices
from .sampling import SLACK, Array, chebyshev_grid, flat_path, joined
from .triangulation import triangles


class Polygon(Polytope):
    """A simple polygon: its vertices in either order, as a list, as text or in a file."""

    def __init__(self, vertices: object) -> None:
        points = read_vertices(vertices, Wanted("xy", 2, is_ring=True))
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
        self._set(PolygonRegion(points), "List the vertices in their order along the boundary")

    def _simplices(self) -> Sequence[Sequence[int]]:
        return triangles(tuple(self.region.scaled_vertices()))

    def for_enclosure(self) -> Domain:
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
        corners = self.joined(lambda _, __: True)[0].vertices
        return "polygon", frozenset(map(frozenset, around(corners)))

    def monomial_mean(self, key: Exponents, variables: Variables) -> fmpq:
        """`mean` would expand the monomial in two variables; along a side one is enough."""
        total, terms = fmpq_poly(), sum(key) + 2
        for start, end in around(self.vertices):
            x, y = (fmpq_poly([a, b - a]) for a, b in zip(start, end, strict=True))
            bits = terms * (1 + sum(c.height_bits() for c in (*start, *end)))
            spend(terms, bits, 10 * terms, bits)
            total += x ** (key[0] + 1) * y ** key[1] * y[1]
        return fmpq(total.integral()(1)) / (key[0] + 1) / signed_area(self.vertices)

    def cell(self) -> Cell:
        return polygon_cell(self.vertices)

    def approx_inner_points(self, count: int, evens: Sequence[bool]) -> list[Array]:
        maps = self.simplex_maps(context_for(("s", "t")).gens())
        grid = chebyshev_grid(max(int(count / len(maps) ** 0.35), 8), evens)
        return joined([[approx_values(image, grid) for image in part.images] for part in maps])

    def approx_inside(self, points: Sequence[Array]) -> Array:
        """By the angle that the boundary turns through, seen from each point."""
        import numpy as np

        z = points[0] + 1j * points[1]
        angle, is_on_side = 0, False
        for a, b in around(list(self._approx_corners() @ [1, 1j])):
            angle = angle + np.angle((b - z) * (a - z).conj())
            share = np.clip(((z - a) / (b - a)).real, 0, 1)
            is_on_side |= abs(z - a - share * (b - a)) <= SLACK
        return np.asarray(is_on_side | (abs(angle) > np.pi))

    def approx_side_paths(self, places: Array) -> list[list[Array]]:
        return [flat_path(places, 2)] * len(self.vertices)
