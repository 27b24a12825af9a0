"""A simplex, or a face: the convex hull of n + 1 affinely independent vertices, with n <= d."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import factorial, prod
from typing import Self

from ..maps import collapsed
from ..reading import Intervals, JsonObject, listed, numbers
from ..reals import Real
from ..rejection import Rejected, require
from ..statements.writer import Writer
from ..vectors import Elimination, Vector, definite, difference, dot, gram, total
from .region import CUBE_METHODS, Measure, Region, least_box
from .sides import Facet

WRONG_COUNT = "region 1: the number of vertices"


def simplex_mean(p: Real, vertices: list[Vector]) -> Fraction:
    """Collapsed onto [0, 1]^n, the uniform measure has the density n! t_1^(n-1) t_2^(n-2) ..."""
    n = len(vertices) - 1
    q = collapsed(p, vertices)
    return factorial(n) * q.weighted_sum(lambda key: prod(key[k] + n - k for k in range(n)))


@dataclass(frozen=True)
class Simplex(Region):
    vertices: list[Vector]

    method = "simplex"
    keys = "vertices"
    range_methods = CUBE_METHODS | {"simplices"}

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        simplex = cls([numbers(item, d) for item in listed(data["vertices"])])
        require(1 <= simplex.n <= d, WRONG_COUNT)
        simplex.measure()  # which needs independent vertices
        return simplex

    @property
    def n(self) -> int:
        return len(self.vertices) - 1

    @cached_property
    def edges(self) -> list[Vector]:
        """From the first vertex."""
        return [difference(v, self.vertices[0]) for v in self.vertices[1:]]

    @cached_property
    def gram(self) -> Elimination:
        elimination = definite(gram(self.edges))
        if elimination is None:
            raise Rejected("region 1: the vertices are affinely dependent")
        return elimination

    def bounds(self) -> Intervals:
        return least_box(self.vertices)

    def measure(self) -> Measure:
        return Measure(m=Fraction(1, factorial(self.n)), a=self.gram.determinant)

    def mean(self, p: Real) -> Fraction:
        return simplex_mean(p, [self.scaled(v) for v in self.vertices])

    def along_edges(self, weights: Vector) -> Vector:
        return [dot(weights, column) for column in zip(*self.edges, strict=True)]

    def contains(self, point: Vector) -> bool:
        """The normal equations give the barycentric coordinates of the point's projection."""
        target = difference(point, self.vertices[0])
        right = [dot(edge, target) for edge in self.edges]
        weights = [dot(row, right) for row in self.gram.inverse]
        in_span = self.along_edges(weights) == target
        return in_span and min(weights) >= 0 and total(weights) <= 1

    def sides(self) -> list[Facet]:
        """The side opposite each vertex, whose barycentric coordinate grows inwards from it."""
        gradients = [self.along_edges(row) for row in self.gram.inverse]  # for v_1, ..., v_n
        normals = [[total(column) for column in zip(*gradients, strict=True)]]
        normals += [[-x for x in gradient] for gradient in gradients]
        return [self.side(opposite, normal) for opposite, normal in enumerate(normals)]

    def side(self, opposite: int, normal: Vector) -> Facet:
        vertices = [v for k, v in enumerate(self.vertices) if k != opposite]

        def words(writer: Writer) -> str:
            return f"the side with vertices {', '.join(map(writer.point, vertices))}"

        return Facet(words, vertices, [self.scaled(v) for v in vertices], normal)

    def words(self, writer: Writer) -> str:
        measure = f" by its own {self.n}-dimensional measure" if self.is_face() else ""
        return f"the simplex with vertices {', '.join(map(writer.point, self.vertices))}{measure}"

    def is_face(self) -> bool:
        return self.n < self.d

    def simplex_cells(self, parts: list[list[int]]) -> list[list[Vector]]:
        every_vertex = list(range(self.n + 1))
        require(parts == [every_vertex], "range 5: not the one part that lists every vertex")
        return [[self.scaled(v) for v in self.vertices]]
