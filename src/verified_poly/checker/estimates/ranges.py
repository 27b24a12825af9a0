"""Witnesses that a polynomial in s lies between two bounds on a region: `range` 1 to 7."""

import operator
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.reals import (
    Place,
    Point,
    TwoNumbers,
    at_origin,
    composed,
    cube,
    exponents,
    is_semidefinite,
    multiplied,
    quadratic_form,
)
from ..arithmetic.tensors import bernstein, size, spread
from ..core.conditions import Condition, require
from ..domains.region import Region
from ..statements.reasons import on_cell
from .bernstein import cells, dense_ball, require_between, require_span

Upper = fmpq | None


def _cells(p: fmpq_mpoly, subdivision: Sequence[int]) -> list[Box]:
    with Condition("range 1"):
        return list(cells(cube(p.context().nvars()), subdivision))


def _quadric_of(region: Region) -> fmpq_mpoly:
    with Condition("range 1"):
        return region.scaled_quadric()


class Chebyshev(NamedTuple):
    method, scope = "chebyshev", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, _: Region, lower: fmpq, upper: Upper) -> None:
        centre, radius = spread(p)
        with Condition("range 2"):
            require_span(centre - radius, centre + radius, lower, upper, "Chebyshev bounds")


class Cells(NamedTuple):
    subdivision: Sequence[int]

    method, scope = "cells", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, _: Region, lower: fmpq, upper: Upper) -> None:
        with Condition("range 3"):
            require_between(p, 0 * p, _cells(p, self.subdivision), lower, upper)


def grouped_terms(p: fmpq_mpoly) -> list[fmpq_mpoly]:
    """p less its constant, as sums that share no variable."""
    groups: list[set[int]] = []
    for axes in {frozenset(k for k, n in enumerate(key) if n) for key in p.monoms()} - {
        frozenset()
    }:
        groups = [g for g in groups if not g & axes] + [
            set(axes).union(*(g for g in groups if g & axes))
        ]
    others = [set(range(p.context().nvars())) - group for group in sorted(groups, key=min)]
    return [p.subs(dict.fromkeys(axes, 0)) - at_origin(p) for axes in others]


class Group(NamedTuple):
    lower: fmpq
    upper: fmpq
    subdivision: Sequence[int]


class Groups(NamedTuple):
    parts: Sequence[Group]

    method, scope = "groups", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, _: Region, lower: fmpq, upper: Upper) -> None:
        sums, boxes = grouped_terms(p), [_cells(p, part.subdivision) for part in self.parts]
        with Condition("range 4"):
            require(len(sums) == len(self.parts), f"the polynomial has {len(sums)} groups")
            for q, own, part in zip(sums, boxes, self.parts, strict=True):
                with Condition("range 3"):
                    require_between(q, 0 * q, own, part.lower, part.upper)
            least = sum((part.lower for part in self.parts), at_origin(p))
            most = sum((part.upper for part in self.parts), at_origin(p))
            require_span(least, most, lower, upper, "sums of the parts")


def collapsed(corners: Sequence[Point], gens: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """Duffy's map from the cube onto a simplex."""
    images, weight = [x + 0 * gens[0] for x in corners[0]], gens[0] ** 0
    for s, (a, b) in zip(gens, pairwise(corners), strict=True):
        weight *= (1 + s) / 2
        images = [image + (y - x) * weight for image, x, y in zip(images, a, b, strict=True)]
    return images


class Part(NamedTuple):
    vertices: Sequence[int]
    witness: Chebyshev | Cells


class Simplices(NamedTuple):
    parts: Sequence[Part]

    method, scope = "simplices", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, region: Region, lower: fmpq, upper: Upper) -> None:
        with Condition("range 1"):
            corners = region.scaled_vertices()
        with Condition("range 5"):
            region.require_cover([part.vertices for part in self.parts])
        for number, (vertices, witness) in enumerate(self.parts, 1):
            images = collapsed([corners[k] for k in vertices], p.context().gens())
            with Condition("range 5", f"in part {number}".__str__):
                witness.verify(composed(p, images), region, lower, upper)


class Multipliers(NamedTuple):
    subdivision: Sequence[int]
    cells: Sequence[TwoNumbers | None]

    method, scope = "multipliers", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, region: Region, lower: fmpq, upper: Upper) -> None:
        e, boxes = _quadric_of(region), _cells(p, self.subdivision)
        own, quadric = (dense_ball(q, 0 * q, boxes, exponents(p, e))[0] for q in (p, e))
        with Condition("range 6"):
            require(len(boxes) == len(self.cells), "each cell needs one entry")
        for cell, pair in zip(boxes, self.cells, strict=True):
            with Condition("range 6", on_cell(p.context().names(), cell)):
                signs = bernstein(quadric, cell)
                if pair is None:
                    require(min(signs.values) > 0, "a dropped cell may meet the region")
                    continue
                require(min(pair) >= 0, "a multiplier is negative")
                values = bernstein(own, cell)
                least, most = (
                    values.plus(pair[0], signs).span()[0],
                    values.plus(-pair[1], signs).span()[1],
                )
                require_span(least, most, lower, upper)


def size_on_ball(p: fmpq_mpoly) -> fmpq:
    """A bound on the unit ball, which the map below reaches from the cube."""
    context, parts = p.context(), dict[tuple[int, ...], dict[tuple[int, ...], fmpq]]()
    for (first, *others), c in p.terms():
        parts.setdefault(tuple(n % 2 for n in others), {})[first, *(n // 2 for n in others)] = c
    images, room = [context.gen(0)], 1 - context.gen(0) ** 2
    for s in context.gens()[1:]:
        images.append(multiplied(room, s * s))
        room -= images[-1]
    return sum((size(composed(context.from_dict(q), images)) for q in parts.values()), fmpq(0))


class OnBall(NamedTuple):
    map: Sequence[Place]

    method, scope = "ball", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, region: Region, lower: fmpq, upper: Upper) -> None:
        e, gens = _quadric_of(region), p.context().gens()
        with Condition("syntax"):
            require(len(self.map) == len(gens), "the map needs a row for each variable")
        with Condition("range 7"):
            images = [sum(map(operator.mul, row, gens), 0 * p) for row in self.map]
            room = composed(e, images) + at_origin(e) * sum(y * y for y in gens)
            require(is_semidefinite(quadratic_form(room)), "the ball's image misses the region")
            bound = size_on_ball(composed(p, images))
            require_span(-bound, bound, lower, upper, "bounds on the ball")


Range = Chebyshev | Cells | Groups | Simplices | Multipliers | OnBall
