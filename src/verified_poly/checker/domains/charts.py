"""Charts: maps from parameters t in [0, 1]^d into a region, with their weights."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..arithmetic.reals import Point, composed


class Radial(NamedTuple):
    """An ellipsoid's chart is x = centre + t_1 rho v, with rho = 1/sqrt(q)."""

    quadric: fmpq_mpoly  # in x
    centre: Point
    reach: Point  # |x_k| is at most this
    t_1: fmpq_mpoly
    q: fmpq_mpoly


class Chart(NamedTuple):
    """If it is `radial`, `coordinates` is v, and the weight lacks its factor rho^d."""

    coordinates: Sequence[fmpq_mpoly]
    weight: fmpq_mpoly
    radial: Radial | None = None

    def at(self, t: Sequence[fmpq_mpoly]) -> "Chart":
        """With polynomials for its parameters."""
        radial = self.radial and self.radial._replace(t_1=t[0], q=composed(self.radial.q, t))
        return Chart([composed(x, t) for x in self.coordinates], composed(self.weight, t), radial)


def simplex_chart(corners: Sequence[Point], context: fmpq_mpoly_ctx, scale: fmpq) -> Chart:
    """v_0 + t_1 (v_1 - v_0) + t_1 t_2 (v_2 - v_1) + ..., whose Jacobian is a multiple of the weight."""
    coordinates = [context.constant(x) for x in corners[0]]
    product, weight = context.constant(1), context.constant(scale)
    for t, (a, b) in zip(context.gens(), pairwise(corners), strict=False):
        weight *= product
        product *= t
        coordinates = [
            x + (end - start) * product for x, start, end in zip(coordinates, a, b, strict=True)
        ]
    return Chart(coordinates, weight)
