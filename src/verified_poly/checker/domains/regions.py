"""Regions, each with its bounding box, its measure, and the mean of a polynomial in s over it."""

from collections.abc import Sequence
from math import factorial, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.constants import pi_ends
from ..arithmetic.reals import (
    Place,
    Point,
    Real,
    at_origin,
    composed,
    height,
    in_cube,
    is_definite,
    quadratic_form,
    roots,
    scaled_coordinates,
    value_at,
)
from ..core.conditions import Condition, require
from ..core.limits import spend
from ..core.reading import VariableBox
from ..estimates.models import Piece, Run
from ..expressions.analytic import Expression
from .polygons import around, holds, require_simple, signed_area

_ZERO, _ONE = fmpq(0), fmpq(1)
Measure = tuple[fmpq, fmpq, int]  # m, a and k, for m * sqrt(a) * pi^k


def _hull(vertices: Sequence[Point]) -> Box:
    return [(min(xs), max(xs)) for xs in zip(*vertices, strict=True)]


def _cube_mean(p: fmpq_mpoly) -> fmpq:
    even = ((key, c) for key, c in p.terms() if not any(n % 2 for n in key))
    return sum((c / prod(n + 1 for n in key) for key, c in even), _ZERO)


class BoxRegion(NamedTuple):
    sides: VariableBox

    method, scope = "box", ()  # type: ignore[misc]

    def verify(self, dim: int) -> None:
        pass

    def bounds(self) -> Box:
        return self.sides

    def measure(self) -> Measure:
        return prod((high - low for low, high in self.sides), start=_ONE), _ONE, 0

    def mean(self, p: fmpq_mpoly) -> fmpq:
        return _cube_mean(p)

    def holds(self, at: Point) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(at, self.sides, strict=True))


class SimplexRegion(NamedTuple):
    vertices: Sequence[Place]

    method, scope = "simplex", ()  # type: ignore[misc]

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        with Condition("region 1"):
            least = 2 if may_be_face else dim + 1
            require(least <= len(self.vertices) <= dim + 1, f"a simplex needs {dim + 1} vertices")
            spend(dim, sum(x.height_bits() for v in self.vertices for x in v), dim**3)
            require(self.measure()[1], "the simplex is flat: its vertices are not independent")

    def edges(self) -> fmpq_mat:
        first, *others = self.vertices
        return fmpq_mat([[x - a for x, a in zip(v, first, strict=True)] for v in others])

    def bounds(self) -> Box:
        return _hull(self.vertices)

    def measure(self) -> Measure:
        edges = self.edges()
        return fmpq(1, factorial(edges.nrows())), (edges * edges.transpose()).det(), 0

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """On the unit simplex of dimension n, t^a has the mean n! a!/(|a| + n)!."""
        first, *others = (in_cube(v, self.bounds()) for v in self.vertices)
        gens, n = p.context().gens(), len(others)
        images = [
            sum(((v[k] - a) * t for v, t in zip(others, gens, strict=False)), a + 0 * p)
            for k, a in enumerate(first)
        ]
        terms = composed(p, images).terms()
        parts = (c * prod(map(factorial, key)) / factorial(sum(key) + n) for key, c in terms)
        return factorial(n) * sum(parts, _ZERO)

    def holds(self, at: Point) -> bool:
        offset = fmpq_mat([[x - a] for x, a in zip(at, self.vertices[0], strict=True)])
        shares = self.edges().transpose().solve(offset).entries()
        return min(shares) >= 0 and sum(shares) <= 1


class PolygonRegion(NamedTuple):
    vertices: Sequence[Place]

    method, scope = "polygon", ()  # type: ignore[misc]

    def verify(self, dim: int) -> None:
        with Condition("region 2"):
            require(dim == 2 and len(self.vertices) >= 3, "a polygon needs 3 vertices in the plane")
            require_simple(self.vertices)

    def bounds(self) -> Box:
        return _hull(self.vertices)

    def measure(self) -> Measure:
        return abs(signed_area(self.vertices)), _ONE, 0

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """By Green's theorem, from a primitive in the first variable."""
        box, primitive, t = self.bounds(), p.integral(0), p.context().gen(0)
        corners, total = [in_cube(v, box) for v in self.vertices], _ZERO
        for a, b in around(corners):
            line = [(x + y) / 2 + (y - x) / 2 * t for x, y in zip(a, b, strict=True)]
            total += (b[1] - a[1]) and (b[1] - a[1]) * _cube_mean(composed(primitive, line))
        return total / signed_area(corners)

    def holds(self, at: Point) -> bool:
        return holds(self.vertices, at)


def _half_width(square: fmpq) -> fmpq:
    """The root if it is rational, else the least m 2^e above it with m <= 1024."""
    below, above = roots(square, 0)
    exponent = (square.p.bit_length() - square.q.bit_length()) // 2 - 12
    while below != above and (m := (square / fmpq(4) ** exponent).floor().isqrt() + 1) > 1024:
        exponent += 1
    return above if below == above else m * fmpq(2) ** exponent


class EllipsoidRegion(NamedTuple):
    quadric: Real

    method, scope = "ellipsoid", ()  # type: ignore[misc]

    def verify(self, dim: int) -> None:
        with Condition("region 3"):
            require(
                self.quadric.total_degree() == 2 and is_definite(quadratic_form(self.quadric)),
                "the quadric is no ellipsoid's: its part of degree 2 must be positive definite",
            )
            require(self.shape()[2] > 0, "the ellipsoid has no interior")

    def shape(self) -> tuple[fmpq_mat, Point, fmpq]:
        """The inverse of A, the centre c, and r."""
        e, inverse = self.quadric, quadratic_form(self.quadric).inv()
        slopes = fmpq_mat([[-at_origin(e.derivative(k)) / 2] for k in range(inverse.nrows())])
        centre = (inverse * slopes).entries()
        return inverse, centre, -e(*centre)

    def bounds(self) -> Box:
        inverse, centre, r = self.shape()
        widths = (_half_width(r * inverse[k, k]) for k in range(len(centre)))
        return [(c - h, c + h) for c, h in zip(centre, widths, strict=True)]

    def scaled(self) -> fmpq_mpoly:
        """e in s."""
        return composed(
            self.quadric, scaled_coordinates(self.quadric.context().names(), self.bounds())
        )

    def measure(self) -> Measure:
        inverse, centre, r = self.shape()
        dim = len(centre)
        ball = prod((fmpq(2, n) for n in range(dim, 0, -2)), start=_ONE)
        return ball, r**dim * inverse.det(), dim // 2

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """Pizzetti's formula, in s, where the centre is 0."""
        inverse, centre, r = EllipsoidRegion(self.scaled()).shape()
        axes, total, k = range(len(centre)), _ZERO, 0
        while p:
            total, k = total + at_origin(p), k + 1
            spend(len(p), height(p), len(p) * len(axes) ** 2)
            parts = (inverse[i, j] * p.derivative(i).derivative(j) for i in axes for j in axes)
            p = sum(parts, 0 * p) * r / (2 * k * (len(axes) + 2 * k))
        return total

    def holds(self, at: Point) -> bool:
        return value_at(self.quadric, at) <= 0


Region = BoxRegion | SimplexRegion | PolygonRegion | EllipsoidRegion


def measure_ends(region: Region) -> list[fmpq]:
    m, a, k = region.measure()
    return [m * root * pi**k for root, pi in zip(roots(a, 256), pi_ends(), strict=True)]


def run_on(
    region: Region, variables: tuple[str, ...], model: Sequence[Piece], steps: Expression
) -> Piece:
    return Run(model, scaled_coordinates(variables, region.bounds()))(steps)
