"""The charts of a region, and their cells (cells.md, "The `cover` conditions").

A chart maps t in [0, 1]^d into the region. On a cell, t is a polynomial in s on the cube.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import NamedTuple

from .balls import Ball
from .domains.box import Box
from .domains.ellipsoid import Ellipsoid
from .domains.holed import Holed
from .domains.polygon import Polygon, turn
from .domains.region import Region
from .domains.simplex import Simplex
from .limits import spend
from .maps import Map, collapsed, composed, diagonal
from .models import Pair, Steps, plus
from .polynomials import Key, put
from .reading import Intervals
from .reals import Real, Terms
from .rejection import Rejected, require
from .vectors import ONE, ZERO, Vector


class OnChart(NamedTuple):
    """The pairs that a chart gives on one cell. A call may take pieces of the cell's model."""

    leaf: Callable[[Ball], Pair]
    weight: Callable[[], Pair]


class Chart(ABC):
    @abstractmethod
    def on_cell(self, cell: Intervals, steps: Steps) -> OnChart:
        """Take the pieces that come before the expression's."""

    def is_nonnegative(self, leaf: Ball) -> bool:
        """Whether the region's definition shows that the leaf is nonnegative on it."""
        return False


def t_of_s(cell: Intervals) -> Map:
    return diagonal([side.centre for side in cell], [side.half_width for side in cell])


def monomial(key: Key, c: Fraction = ONE) -> Real:
    return Real(len(key), {key: c.numerator}, c.denominator)


class PolynomialChart(Chart):
    @abstractmethod
    def in_t(self, p: Real) -> Real:
        """p at x(t)."""

    @abstractmethod
    def weight(self) -> Real:
        """g, in t."""

    def on_cell(self, cell: Intervals, steps: Steps) -> OnChart:
        d, t = len(cell), t_of_s(cell)

        def in_s(p: Real) -> Real:
            return composed(self.in_t(p), t)

        def leaf(ball: Ball) -> Pair:
            """Since |x_k(s)| <= ||x_k(s)||, rad at those norms bounds the leaf's distance from mid."""
            mid, rad = in_s(Real.of(d, ball.mid)), Real.of(d, ball.rad)
            if not rad.degree():
                return Pair(mid, rad.at_zero())
            return Pair(mid, rad.at([in_s(monomial(put((0,) * d, k, 1))).norm() for k in range(d)]))

        return OnChart(leaf, lambda: Pair(composed(self.weight(), t), ZERO))


@dataclass(frozen=True)
class BoxChart(PolynomialChart):
    box: Box

    def in_t(self, p: Real) -> Real:
        sides = self.box.intervals
        return composed(p, diagonal([low for low, _ in sides], [high - low for low, high in sides]))

    def weight(self) -> Real:
        return monomial((0,) * self.box.d, self.box.measure().m)


@dataclass(frozen=True)
class SimplexChart(PolynomialChart):
    vertices: list[Vector]
    scale: Fraction  # of the weight t_1^(n-1) t_2^(n-2) ...

    def in_t(self, p: Real) -> Real:
        return collapsed(p, self.vertices)

    def weight(self) -> Real:
        n, d = len(self.vertices) - 1, len(self.vertices[0])
        return monomial(tuple(max(n - 1 - k, 0) for k in range(d)), self.scale)


@dataclass(frozen=True)
class EllipsoidChart(Chart):
    """x = c + t_1 rho v, where c + v is on a side of the bounding box and c + rho v has e = 0."""

    region: Ellipsoid
    axis: int
    sign: int

    def v_of_s(self, cell: Intervals) -> Map:
        d, h = self.region.d, self.region.half_widths
        spend(d * d)
        origin, columns = [ZERO] * d, [[ZERO] * d for _ in range(d)]
        origin[self.axis] = self.sign * h[self.axis]
        for parameter, j in enumerate((j for j in range(d) if j != self.axis), 1):
            origin[j] = h[j] * (2 * cell[parameter].centre - 1)
            columns[parameter][j] = h[j] * 2 * cell[parameter].half_width
        return Map(origin, columns)

    def along_ray(self, p: Real, v: Map) -> list[Real]:
        """a_0, ..., a_m, where p(c + lambda v) is the sum of a_j lambda^j."""
        centred = composed(p, diagonal(self.region.c, [ONE] * p.d))
        parts: list[Terms] = [{} for _ in range(p.degree() + 1)]
        for key, c in centred.terms.items():
            parts[sum(key)][key] = c
        return [composed(Real(p.d, part, centred.den), v) for part in parts]

    def on_cell(self, cell: Intervals, steps: Steps) -> OnChart:
        region, d = self.region, len(cell)
        v, t, h = self.v_of_s(cell), t_of_s(cell), region.half_widths
        q = self.along_ray(region.e_in_x, v)[2] * (1 / region.r)
        rho = steps.reciprocal(steps.sqrt(Pair(q, ZERO)))
        w = steps.product(Pair(composed(monomial(put((0,) * d, 0, 1)), t), ZERO), rho)

        def leaf(ball: Ball) -> Pair:
            """Horner's rule in w = t_1 rho. For the radius, |x_k| <= |c_k| + h_k on the region."""
            *lower, highest = self.along_ray(Real.of(d, ball.mid), v)
            pair = Pair(highest, ZERO)
            for a in reversed(lower):
                pair = plus(steps.product(pair, w), Pair(a, ZERO))
            reach = [abs(c_k) + h_k for c_k, h_k in zip(region.c, h, strict=True)]
            return Pair(pair.p, pair.error + Real.of(d, ball.rad).at(reach))

        def weight() -> Pair:
            g = monomial(put((0,) * d, 0, d - 1), 2 ** (d - 1) * prod(h, start=ONE))
            pair = Pair(composed(g, t), ZERO)
            for _ in range(d):
                pair = steps.product(pair, rho)
            return pair

        return OnChart(leaf, weight)

    def is_nonnegative(self, leaf: Ball) -> bool:
        """mu - lambda e >= 0 where e <= 0, if lambda, mu >= 0. The term x_1^2 of e is positive."""
        e = self.region.e_in_x
        mid = Real.of(e.d, leaf.mid)
        lambda_ = -mid.coefficient(0, 0) / e.coefficient(0, 0)
        mu = mid + e * lambda_
        return not leaf.rad and lambda_ >= 0 and not mu.degree() and mu.at_zero() >= 0


def triangle_charts(region: Polygon | Holed, triangles: list[list[int]]) -> list[Chart]:
    """1. If the triangles' boundaries add up to the region's, so do their winding numbers.

    Each is counterclockwise. So they lie in the region, and cover almost every point of it once.
    """
    vertices = region.vertices
    edges = Counter(region.directed_sides())
    charts: list[Chart] = []
    for triangle in triangles:
        three = len(triangle) == 3 and max(triangle) < len(vertices)
        require(three, "cover 1: a triangle does not list three vertices")
        corners = [vertices[k] for k in triangle]
        twice_area = turn(*corners)
        require(twice_area > 0, "cover 1: a triangle is flat or is clockwise")
        charts.append(SimplexChart(corners, twice_area))
        a, b, c = triangle
        edges.update([(b, a), (c, b), (a, c)])
    cancel = all(count == edges[b, a] for (a, b), count in edges.items())
    require(cancel, "cover 1: the triangles' edges do not add up to the region's sides")
    return charts


def charts_of(region: Region, triangles: list[list[int]]) -> list[Chart]:
    if isinstance(region, Polygon | Holed):
        return triangle_charts(region, triangles)
    require(not triangles, "cover 1: triangles for a region that is no polygon")
    match region:
        case Box():
            return [BoxChart(region)]
        case Simplex():
            return [SimplexChart(region.vertices, ONE)]
        case Ellipsoid():
            return [EllipsoidChart(region, k, sign) for k in range(region.d) for sign in (-1, +1)]
    raise Rejected("cover 1: the region has no charts")
