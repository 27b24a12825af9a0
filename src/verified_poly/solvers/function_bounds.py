"""Choosing the witness for a bound: plain cells, groups, Chebyshev's sum, or a model."""

from math import prod

from flint import fmpq, fmpq_mpoly, fmpz

from ..checker.core.balls import Box
from ..checker.kinds.region_bound import Modelled, Plain, RegionBoundClaim
from ..checker.lemmas.constants import bits_below
from ..checker.lemmas.expressions import Leaf, Steps, plain_leaf
from ..checker.lemmas.ranges import Groups, grouped_terms
from ..checker.lemmas.reals import Point, exponents, in_cube, scaled_coordinates
from ..checker.lemmas.regions import BoxRegion, Region
from ..language.variables import Variables
from .bounds import Found, Goal, Patch, search
from .models import model_on
from .ranges import Ranged, cheap_range, image_of, searched_range

# A polynomial on a box keeps version 1's plain subdivision, unless groups serve and that would take
# more Bernstein coefficients in all than this, or its degree is higher than this and no cell is needed.
PLAIN_BUDGET, PLAIN_DEGREE = 30_000, 64
_EXACT_AIM = fmpq(1, 2**128)


def _plain(leaf: Leaf, box: Box, goal: Goal) -> tuple[Plain, Found]:
    found = search([patch := Patch(*leaf, box)], goal)
    return Plain(patch.root.subdivision()), found


def _without_search(p: fmpq_mpoly, region: Region, goal: Goal) -> Ranged | None:
    """A residual of high degree is far smaller than its Bernstein coefficients."""
    if max(exponents(p)) <= (PLAIN_DEGREE if isinstance(region, BoxRegion) else PLAIN_DEGREE // 4):
        return None
    found = cheap_range(p, region)
    vertices = getattr(region, "vertices", None)
    at = in_cube(vertices[0], region.bounds()) if vertices else [fmpq(0)] * p.context().nvars()
    return found._replace(points=[at, at]) if found.upper - found.lower <= goal.tol else None


def bound_claim(
    steps: Steps, variables: Variables, region: Region, goal: Goal
) -> tuple[RegionBoundClaim, list[Point]]:
    """And the points at which the function comes near each bound."""
    leaf, xs = plain_leaf(steps), scaled_coordinates(variables, region.bounds())

    def plainly(witness: Plain, found: Found) -> tuple[RegionBoundClaim, list[Point]]:
        claim = RegionBoundClaim(variables, steps, region, found.lower, found.upper, witness)
        return claim, [at for _, at in found.reached]

    if not isinstance(region, BoxRegion):
        leaf = None
    if leaf and max(exponents(*leaf)) <= PLAIN_DEGREE and len(grouped_terms(leaf.mid)) < 2:
        return plainly(*_plain(leaf, region.bounds(), goal))
    pieces, (p, alpha) = model_on(steps, variables, region, goal.tol / 8 or _EXACT_AIM)
    own = goal._replace(
        tol=max(goal.tol - 2 * alpha, goal.tol / 2, alpha / 4) * (fmpq(7, 8) if pieces else 1)
    )
    ranged = _without_search(p, region, own)
    if leaf and (4 * alpha > goal.tol or (not ranged and len(grouped_terms(p)) < 2)):
        return plainly(*_plain(leaf, region.bounds(), goal))
    ranged = ranged or searched_range(p, region, own)
    if leaf and isinstance(ranged.witness, Groups):
        affordable = min(PLAIN_BUDGET // prod(n + 1 for n in exponents(*leaf)), goal.max_cells)
        if sum(part.subdivision.count(0) for part in ranged.witness.parts) <= affordable:
            witness, found = _plain(leaf, region.bounds(), goal._replace(max_cells=affordable))
            if found.gap() <= goal.tol:
                return plainly(witness, found)
    lower, upper = ranged.lower - alpha, ranged.upper + alpha
    if pieces:
        unit = fmpz(10) ** (bits_below(own.tol or alpha) * 31 // 100 + 3)
        lower, upper = fmpq((lower * unit).floor(), unit), fmpq((upper * unit).ceil(), unit)
    claim = RegionBoundClaim(
        variables, steps, region, lower, upper, Modelled(pieces, ranged.witness)
    )
    return claim, [image_of(xs, at) for at in ranged.points]
