"""Ellipsoids: where e = (x - c)^T A (x - c) - r is at most 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.reals import (
    Point,
    Real,
    at_origin,
    composed,
    context_for,
    height,
    is_definite,
    quadratic_form,
    roots,
    scaled_coordinates,
    value_at,
)
from ..core.conditions import Condition, require
from ..core.limits import spend
from ..statements.formulas import polynomial_text
from .charts import Chart, Radial
from .region import Measure, Region
from .sides import Shell, Side


class CentredForm(NamedTuple):
    inverse: fmpq_mat  # of A
    centre: Point
    r: fmpq


def centred_form(e: fmpq_mpoly) -> CentredForm:
    inverse = quadratic_form(e).inv()
    slopes = fmpq_mat([[-at_origin(e.derivative(k)) / 2] for k in range(inverse.nrows())])
    centre = (inverse * slopes).entries()
    return CentredForm(inverse, centre, -e(*centre))


def _half_width(square: fmpq) -> fmpq:
    """The root if it is rational, else the least m 2^e above it with m <= 1024."""
    below, above = roots(square, 0)
    if below == above:
        return above
    exponent = (square.p.bit_length() - square.q.bit_length()) // 2 - 12
    while (m := (square / fmpq(4) ** exponent).floor().isqrt() + 1) > 1024:
        exponent += 1
    return m * fmpq(2) ** exponent


@dataclass(frozen=True)
class EllipsoidRegion(Region):
    quadric: Real

    method = "ellipsoid"

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        with Condition("region 3"):
            require(
                self.quadric.total_degree() == 2 and is_definite(quadratic_form(self.quadric)),
                "the quadric is no ellipsoid's: its part of degree 2 must be positive definite",
            )
            require(centred_form(self.quadric).r > 0, "the ellipsoid has no interior")

    def text(self, variables: Sequence[str]) -> str:
        in_full = polynomial_text(self.quadric, len(self.quadric))
        return f"({', '.join(variables)}) with {in_full} <= 0"

    def bounds(self) -> Box:
        inverse, centre, r = centred_form(self.quadric)
        widths = (_half_width(r * inverse[k, k]) for k in range(len(centre)))
        return [(c - h, c + h) for c, h in zip(centre, widths, strict=True)]

    def holds(self, at: Point) -> bool:
        return value_at(self.quadric, at) <= 0

    def measure(self) -> Measure:
        inverse, centre, r = centred_form(self.quadric)
        dim = len(centre)
        unit_ball = prod((fmpq(2, n) for n in range(dim, 0, -2)), start=fmpq(1))
        return Measure(m=unit_ball, a=r**dim * inverse.det(), k=dim // 2)

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """Pizzetti's formula, in s, where the centre is 0."""
        inverse, centre, r = centred_form(self.scaled_quadric())
        dim = len(centre)
        axes = range(dim)
        total, k = fmpq(0), 0
        while p:
            total += at_origin(p)
            k += 1
            spend(len(p), height(p), len(p) * dim**2)
            parts = (inverse[i, j] * p.derivative(i).derivative(j) for i in axes for j in axes)
            p = sum(parts, 0 * p) * r / (2 * k * (dim + 2 * k))
        return total

    def charts(
        self, variables: tuple[str, ...], triangles: Sequence[Sequence[int]]
    ) -> Sequence[Chart]:
        """Each takes a face of the bounding box, and the rays from the centre through it."""
        require(not triangles, "only a polygon has triangles")
        context, (_, centre, r) = context_for(variables), centred_form(self.quadric)
        widths = [(high - low) / 2 for low, high in self.bounds()]
        reach = [abs(c) + h for c, h in zip(centre, widths, strict=True)]
        t_1, *others = context.gens()
        weight = prod(widths, start=fmpq(1)) * (2 * t_1) ** len(others)
        found = []
        for axis, sign in product(range(len(widths)), (-1, 1)):
            on_cube = [2 * t - 1 for t in others]
            on_cube.insert(axis, context.constant(sign))
            v = [h * s for h, s in zip(widths, on_cube, strict=True)]
            q = composed(self.quadric, [c + x for c, x in zip(centre, v, strict=True)]) / r + 1
            found.append(Chart(v, weight, Radial(self.quadric, centre, reach, t_1, q)))
        return found

    def boundary(self, variables: tuple[str, ...]) -> Sequence[Side]:
        def place() -> str:
            return f"where {polynomial_text(self.quadric, len(self.quadric))} = 0"

        box = self.bounds()
        return [Shell(place, self.quadric, scaled_coordinates(variables, box), box)]

    def has_corners(self) -> bool:
        return False

    def has_value_at(self, at: Point) -> bool:
        return self.holds(at)

    def scaled_quadric(self) -> fmpq_mpoly:
        variables = self.quadric.context().names()
        return composed(self.quadric, scaled_coordinates(variables, self.bounds()))
