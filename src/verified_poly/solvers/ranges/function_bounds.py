"""Choosing the witness for a bound: plain cells, groups, Chebyshev's sum, or a model."""

from contextlib import suppress
from math import prod
from typing import cast

from flint import fmpq, fmpq_mpoly, fmpz

from ...checker.arithmetic.balls import Box
from ...checker.arithmetic.constants import bits_below
from ...checker.arithmetic.reals import Point, exponents, scaled_coordinates, value_at
from ...checker.domains.region import Region
from ...checker.estimates.ranges import grouped_terms
from ...checker.expressions.analytic import Expression, plain_leaf
from ...checker.kinds.region_bound import Modelled, Plain, RegionBoundClaim
from ...domains.table import public
from ...errors import LimitExceeded
from ...language.variables import Variables
from .bounds import Goal, Patch, search
from .models import model_on
from .witnesses import Ranged, cheap_range, image_of, searched_range

# A polynomial on a box keeps a plain subdivision, unless groups serve and that would take
# more Bernstein coefficients in all than this, or its degree is higher than this and no cell is needed.
PLAIN_BUDGET, PLAIN_DEGREE = 30_000, 64
_EXACT_AIM = fmpq(1, 2**128)
Bounded = tuple[RegionBoundClaim, list[Point]]  # and where the function comes near each bound


def _without_search(p: fmpq_mpoly, region: Region, goal: Goal) -> Ranged | None:
    """A residual of high degree is far smaller than its Bernstein coefficients."""
    if max(exponents(p)) <= (PLAIN_DEGREE if region.fills_bounds() else PLAIN_DEGREE // 4):
        return None
    found = cheap_range(p, region)
    at = public(region).probes()[0]
    return found._replace(points=[at, at]) if found.upper - found.lower <= goal.tol else None


def _may_be_flat(p: fmpq_mpoly, box: Box, goal: Goal) -> bool:
    first, last = (value_at(p, corner) for corner in zip(*box, strict=True))
    return abs(first - last) <= goal.tol


def _modelled(
    expression: Expression, variables: Variables, region: Region, goal: Goal, must_search: bool
) -> Bounded | None:
    pieces, (p, alpha) = model_on(expression, variables, region, goal.tol / 8 or _EXACT_AIM)
    if not must_search and 4 * alpha > goal.tol:  # plain cells follow a ball's width more closely
        return None
    tol = max(goal.tol - 2 * alpha, goal.tol / 2, alpha / 4) * (fmpq(7, 8) if pieces else 1)
    ranged = _without_search(p, region, goal._replace(tol=tol))
    if not (ranged or must_search or len(grouped_terms(p)) > 1):
        return None
    ranged = ranged or searched_range(p, region, goal._replace(tol=tol))
    lower, upper = ranged.lower - alpha, ranged.upper + alpha
    if pieces:
        unit = fmpz(10) ** (bits_below(tol or alpha) * 31 // 100 + 3)
        lower, upper = fmpq((lower * unit).floor(), unit), fmpq((upper * unit).ceil(), unit)
    claim = RegionBoundClaim(
        variables, expression, region, lower, upper, Modelled(pieces, ranged.witness)
    )
    return claim, [
        image_of(scaled_coordinates(variables, region.bounds()), at) for at in ranged.points
    ]


def bound_claim(
    expression: Expression, variables: Variables, region: Region, goal: Goal
) -> Bounded:
    leaf, other = plain_leaf(expression), None
    if leaf is None or not region.fills_bounds():
        return cast(Bounded, _modelled(expression, variables, region, goal, must_search=True))
    with suppress(LimitExceeded):
        is_high = max(exponents(*leaf)) > PLAIN_DEGREE
        if (is_high and _may_be_flat(leaf.mid, region.bounds(), goal)) or len(
            grouped_terms(leaf.mid)
        ) > 1:
            other = _modelled(expression, variables, region, goal, must_search=False)
    if other:
        affordable = min(PLAIN_BUDGET // prod(n + 1 for n in exponents(*leaf)), goal.max_cells)
        parts = getattr(cast(Modelled, other[0].witness).range, "parts", None)
        if not parts or sum(part.subdivision.count(0) for part in parts) > affordable:
            return other
        goal = goal._replace(max_cells=affordable)
    found = search([patch := Patch(*leaf, region.bounds())], goal)
    if other and found.gap() > goal.tol:
        return other
    claim = RegionBoundClaim(
        variables, expression, region, found.lower, found.upper, Plain(patch.root.subdivision())
    )
    return claim, [at for _, at in found.reached]
