"""What simplices and polygons share."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..algebra.numbers import nearest_float
from ..checker.arithmetic.reals import Point
from ..checker.domains.polytope import PolytopeRegion
from ..checker.estimates.ranges import collapsed
from .domain import Cover, Domain, SimplexMap
from .sampling import Array


class Polytope(Domain):
    region: PolytopeRegion

    def _arguments(self) -> list[Any]:
        return [[list(map(str, vertex)) for vertex in self.vertices]]

    def _simplices(self) -> Sequence[Sequence[int]]:
        raise self._lacks("a triangulation")

    def _approx_corners(self) -> Array:
        """In s, one to a row."""
        import numpy as np

        rows = [list(map(nearest_float, at)) for at in self.region.scaled_vertices()]
        return np.array(rows)

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return len(self.region.vertices[0])

    @property
    def vertices(self) -> list[tuple[fmpq, ...]]:
        return list(map(tuple, self.region.vertices))

    def some_point(self) -> Point:
        return self.region.vertices[0]

    def probes(self) -> Sequence[Point]:
        return self.region.scaled_vertices()

    def corners(self) -> Sequence[Point]:
        return self.vertices

    def cover(self) -> Cover:
        return "simplices"

    def simplex_maps(self, gens: Sequence[fmpq_mpoly]) -> list[SimplexMap]:
        corners = self.region.scaled_vertices()
        return [
            SimplexMap(list(part), collapsed([corners[k] for k in part], gens))
            for part in self._simplices()
        ]
