"""Range witnesses: for each region, a cheap one and a searched one."""

import operator
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ...algebra.arbs import shortened
from ...checker.arithmetic.reals import (
    Point,
    at_origin,
    composed,
    cube,
    exponents,
    in_cube,
    quadratic_form,
    roots,
)
from ...checker.arithmetic.tensors import spread
from ...checker.core.limits import spend
from ...checker.domains.polygons import around, signed_area, turn
from ...checker.domains.regions import (
    BoxRegion,
    EllipsoidRegion,
    PolygonRegion,
    Region,
    SimplexRegion,
)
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
    collapsed,
    grouped_terms,
    size_on_ball,
)
from .bounds import Constrained, Found, Goal, Patch, search

_ZERO = fmpq(0)


class Ranged(NamedTuple):
    witness: Range
    lower: fmpq
    upper: fmpq
    points: Sequence[Point] = ()  # in s, where the polynomial comes near each end


@lru_cache(maxsize=4)  # one enclosure asks again at each degree
def triangles(vertices: tuple[Point, ...]) -> list[list[int]]:
    """By clipping ears, the one with the shortest cut first."""
    area, left, found = signed_area(vertices), list(range(len(vertices))), []

    def is_ear(own: list[int]) -> bool:
        corners = [vertices[k] for k in own]
        return turn(*corners) * area > 0 and not any(
            all(turn(a, b, vertices[k]) * area >= 0 for a, b in around(corners))
            for k in left
            if k not in own
        )

    def cut(own: list[int]) -> fmpq:
        return sum(
            ((a - b) ** 2 for a, b in zip(vertices[own[0]], vertices[own[2]], strict=True)), _ZERO
        )

    while len(left) > 2:
        spend(1, 64, 300 * len(left))
        options = ([a, b, c] for (a, b), (_, c) in around(around(left)))
        found.append(next(filter(is_ear, sorted(options, key=cut))))
        left.remove(found[-1][1])
    return found


def scaled_corners(region: SimplexRegion | PolygonRegion) -> tuple[Point, ...]:
    box = region.bounds()
    return tuple(tuple(in_cube(v, box)) for v in region.vertices)


def simplex_maps(
    region: SimplexRegion | PolygonRegion, gens: Sequence[fmpq_mpoly]
) -> list[tuple[list[int], list[fmpq_mpoly]]]:
    """The parts of a region, each with its map from the cube."""
    corners = scaled_corners(region)
    lists = triangles(corners) if isinstance(region, PolygonRegion) else [list(range(len(corners)))]
    return [(list(own), collapsed([corners[k] for k in own], gens)) for own in lists]


def ball_map(e: fmpq_mpoly, bits: int = 16) -> list[list[fmpq]]:
    """A triangular matrix whose image of the unit ball just holds the ellipsoid e <= 0."""
    form = quadratic_form(e) / -at_origin(e)
    rest, axes, columns = form.inv(), range(form.nrows()), []
    for k in axes:
        column = fmpq_mat([[rest[i, k]] for i in axes])
        below, above = roots(1 / rest[k, k], 0)
        root = above if below == above else shortened(roots(1 / rest[k, k], bits)[1], bits)
        columns.append((column * root).entries())
        rest -= column * column.transpose() / rest[k, k]
    return [[column[i] for column in columns] for i in axes]


def cheap_range(p: fmpq_mpoly, region: Region) -> Ranged:
    """Without a search. It is tight for a residual, which has many small terms."""
    gens = p.context().gens()
    if p.is_constant() or isinstance(region, BoxRegion):
        centre, radius = spread(p)
        return Ranged(Chebyshev(), centre - radius, centre + radius)
    if isinstance(region, EllipsoidRegion):
        rows = ball_map(region.scaled())
        bound = size_on_ball(
            composed(p, [sum(map(operator.mul, row, gens), 0 * p) for row in rows])
        )
        return Ranged(OnBall(rows), -bound, bound)
    maps = simplex_maps(region, gens)
    spreads = [spread(composed(p, images)) for _, images in maps]
    witness = Simplices([Part(own, Chebyshev()) for own, _ in maps])
    return Ranged(witness, min(c - r for c, r in spreads), max(c + r for c, r in spreads))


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
        for own, (_, at) in zip(points, found.reached, strict=True):
            own[:] = [x if n else y for n, x, y in zip(exponents(q), at, own, strict=True)]
    lower, upper = (
        sum(ends, at_origin(p)) for ends in zip(*((g.lower, g.upper) for g in parts), strict=True)
    )
    return Ranged(Groups(parts), lower, upper, points)


def searched_range(p: fmpq_mpoly, region: Region, goal: Goal) -> Ranged:
    box = cube(p.context().nvars())
    if isinstance(region, EllipsoidRegion):
        found = search([patch := Constrained(p, region.scaled())], goal)
        looks = (found.looks[cell] for cell in patch.root.leaves())
        pairs = [(own[0].multiplier, own[1].multiplier) if own else None for own in looks]
        return _ranged(Multipliers(patch.root.subdivision(), pairs), found)
    if isinstance(region, BoxRegion):
        if len(grouped_terms(p)) > 1 and not goal.share:
            return in_groups(p, goal)
        found = search([whole := Patch(p, 0 * p, box)], goal)
        return _ranged(Cells(whole.root.subdivision()), found)
    maps = simplex_maps(region, p.context().gens())
    patches = [
        Patch(composed(p, images), 0 * p, box, partial(image_of, images)) for _, images in maps
    ]
    found = search(patches, goal)
    parts = [
        Part(own, Cells(q.root.subdivision())) for (own, _), q in zip(maps, patches, strict=True)
    ]
    return _ranged(Simplices(parts), found)


def image_of(images: Sequence[fmpq_mpoly], at: Point) -> Point:
    return tuple(image(*at) for image in images)
