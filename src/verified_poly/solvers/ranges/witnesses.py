"""Range witnesses: for each way to cover a domain, a cheap one and a searched one."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ...checker.arithmetic.reals import (
    Point,
    at_origin,
    composed,
    cube,
    exponents,
)
from ...checker.arithmetic.tensors import spread
from ...checker.domains.region import Region
from ...checker.estimates.ranges import (
    Cells,
    Chebyshev,
    Group,
    Groups,
    Multipliers,
    OnBall,
    Part,
    Range,
    Simplices,
    grouped_terms,
    size_on_ball,
)
from ...domains.domain import Cover, Domain
from ...domains.table import public
from .bounds import Constrained, Found, Goal, Patch, search


class Ranged(NamedTuple):
    witness: Range
    lower: fmpq
    upper: fmpq
    points: Sequence[Point] = ()  # in s, where the polynomial comes near each end


def _cheap_on_cube(p: fmpq_mpoly, _: Domain) -> Ranged:
    centre, radius = spread(p)
    return Ranged(Chebyshev(), centre - radius, centre + radius)


def _cheap_on_simplices(p: fmpq_mpoly, domain: Domain) -> Ranged:
    maps = domain.simplex_maps(p.context().gens())
    spreads = [spread(composed(p, part.images)) for part in maps]
    witness = Simplices([Part(part.vertices, Chebyshev()) for part in maps])
    return Ranged(witness, min(c - r for c, r in spreads), max(c + r for c, r in spreads))


def _cheap_under_quadric(p: fmpq_mpoly, domain: Domain) -> Ranged:
    rows, gens = domain.ball_map(), p.context().gens()
    images = [sum(map(operator.mul, row, gens), 0 * p) for row in rows]
    bound = size_on_ball(composed(p, images))
    return Ranged(OnBall(rows), -bound, bound)


def _ranged(witness: Range, found: Found) -> Ranged:
    return Ranged(witness, found.lower, found.upper, [at for _, at in found.reached])


def in_groups(p: fmpq_mpoly, goal: Goal) -> Ranged:
    """Sums that share no variable are bounded apart."""
    sums, dim = grouped_terms(p), p.context().nvars()
    share = goal._replace(
        tol=goal.tol / len(sums), max_cells=max(goal.max_cells // len(sums), 1), modulus=False
    )
    parts, points = [], [[fmpq(-1)] * dim, [fmpq(-1)] * dim]
    for q in sums:
        found = search([patch := Patch(q, 0 * q, cube(dim))], share)
        parts.append(Group(found.lower, found.upper, patch.root.subdivision()))
        for point, (_, at) in zip(points, found.reached, strict=True):
            point[:] = [x if n else y for n, x, y in zip(exponents(q), at, point, strict=True)]
    lower, upper = (
        sum(ends, at_origin(p)) for ends in zip(*((g.lower, g.upper) for g in parts), strict=True)
    )
    return Ranged(Groups(parts), lower, upper, points)


def _searched_on_cube(p: fmpq_mpoly, domain: Domain, goal: Goal) -> Ranged:
    if len(grouped_terms(p)) > 1 and not goal.share:
        return in_groups(p, goal)
    found = search([whole := Patch(p, 0 * p, cube(domain.dim))], goal)
    return _ranged(Cells(whole.root.subdivision()), found)


def _searched_on_simplices(p: fmpq_mpoly, domain: Domain, goal: Goal) -> Ranged:
    maps, box = domain.simplex_maps(p.context().gens()), cube(domain.dim)
    patches = [
        Patch(composed(p, images), 0 * p, box, partial(image_of, images)) for _, images in maps
    ]
    found = search(patches, goal)
    pairs = zip(maps, patches, strict=True)
    parts = [Part(part.vertices, Cells(patch.root.subdivision())) for part, patch in pairs]
    return _ranged(Simplices(parts), found)


def _searched_under_quadric(p: fmpq_mpoly, domain: Domain, goal: Goal) -> Ranged:
    found = search([patch := Constrained(p, domain.region.scaled_quadric())], goal)
    looks = (found.looks[cell] for cell in patch.root.leaves())
    pairs = [(ends[0].multiplier, ends[1].multiplier) if ends else None for ends in looks]
    return _ranged(Multipliers(patch.root.subdivision(), pairs), found)


class _Finders(NamedTuple):
    cheap: Callable[[fmpq_mpoly, Domain], Ranged]
    searched: Callable[[fmpq_mpoly, Domain, Goal], Ranged]


_FINDERS: dict[Cover, _Finders] = {
    "cube": _Finders(_cheap_on_cube, _searched_on_cube),
    "simplices": _Finders(_cheap_on_simplices, _searched_on_simplices),
    "quadric": _Finders(_cheap_under_quadric, _searched_under_quadric),
}


def cheap_range(p: fmpq_mpoly, region: Region) -> Ranged:
    """Without a search. It is tight for a residual, which has many small terms."""
    domain = public(region)
    return _FINDERS["cube" if p.is_constant() else domain.cover()].cheap(p, domain)


def searched_range(p: fmpq_mpoly, region: Region, goal: Goal) -> Ranged:
    domain = public(region)
    return _FINDERS[domain.cover()].searched(p, domain, goal)


def image_of(images: Sequence[fmpq_mpoly], at: Point) -> Point:
    return tuple(image(*at) for image in images)
