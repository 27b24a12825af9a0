"""Simplices, and their faces."""

from collections.abc import Sequence
from math import factorial, prod

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ..arithmetic.reals import Point, Roots, composed, context_for, roots
from ..core.conditions import Condition, Rejected, require
from ..core.limits import spend
from .charts import Chart, simplex_chart
from .polytope import PolytopeRegion
from .region import Measure
from .sides import Side


class SimplexRegion(PolytopeRegion):
    method = "simplex"

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        with Condition("region 1"):
            least = 2 if may_be_face else dim + 1
            require(least <= len(self.vertices) <= dim + 1, f"a simplex needs {dim + 1} vertices")
            spend(dim, sum(x.height_bits() for v in self.vertices for x in v), dim**3)
            require(self.measure().a, "the simplex is flat: its vertices are not independent")

    def _edges(self) -> fmpq_mat:
        """From the first vertex, one to a row."""
        first, *others = self.vertices
        return fmpq_mat([[x - a for x, a in zip(v, first, strict=True)] for v in others])

    def holds(self, at: Point) -> bool:
        """Not for a face."""
        offset = fmpq_mat([[x - a] for x, a in zip(at, self.vertices[0], strict=True)])
        shares = self._edges().transpose().solve(offset).entries()
        return min(shares) >= 0 and sum(shares) <= 1

    def measure(self) -> Measure:
        edges = self._edges()
        gram = edges * edges.transpose()
        return Measure(m=fmpq(1, factorial(edges.nrows())), a=gram.det())

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """On the unit simplex of dimension n, t^a has the mean n! a!/(|a| + n)!."""
        first, *others = self.scaled_vertices()
        n = len(others)
        images = [p.context().constant(a) for a in first]
        for vertex, t in zip(others, p.context().gens()[:n], strict=True):
            images = [s + (b - a) * t for s, a, b in zip(images, first, vertex, strict=True)]
        terms = composed(p, images).terms()
        parts = (c * prod(map(factorial, key)) / factorial(sum(key) + n) for key, c in terms)
        return factorial(n) * sum(parts, fmpq(0))

    def is_face(self) -> bool:
        return len(self.vertices) <= len(self.vertices[0])

    def charts(
        self, variables: tuple[str, ...], triangles: Sequence[Sequence[int]]
    ) -> Sequence[Chart]:
        require(not triangles, "only a polygon has triangles")
        return [simplex_chart(self.vertices, context_for(variables), fmpq(1))]

    def chart_factor(self) -> Roots:
        return roots(self.measure().a, 256)

    def boundary(self, variables: tuple[str, ...]) -> Sequence[Side]:
        raise Rejected("the domain is not allowed: the format gives a simplex no sides")

    def require_cover(self, parts: Sequence[Sequence[int]]) -> None:
        whole = list(range(len(self.vertices)))
        require(list(map(list, parts)) == [whole], "the one part must be the simplex")
