"""Witnesses that a polynomial in s lies between two bounds on a region: `range` 1 to 7.

Each `verify` returns only if lower <= p <= upper all over the region, which must be verified.
An upper bound of None is none.
"""

import operator
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.polynomials import Exponents
from ..arithmetic.reals import (
    Point,
    ReadPoint,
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
    """On the cube, each product of Chebyshev polynomials is at most 1 in modulus."""

    method, scope = "chebyshev", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, _: Region, lower: fmpq, upper: Upper) -> None:
        centre, radius = spread(p)
        with Condition("range 2"):
            require_span(centre - radius, centre + radius, lower, upper, "Chebyshev bounds")


class Cells(NamedTuple):
    """On a cell, p is a convex combination of its Bernstein coefficients."""

    subdivision: Sequence[int]

    method, scope = "cells", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, _: Region, lower: fmpq, upper: Upper) -> None:
        with Condition("range 3"):
            require_between(p, 0 * p, _cells(p, self.subdivision), lower, upper)


def grouped_terms(p: fmpq_mpoly) -> list[fmpq_mpoly]:
    """p less its constant, as sums that share no variable."""
    groups: list[set[int]] = []
    for term_axes in {frozenset(k for k, n in enumerate(key) if n) for key in p.monoms()}:
        if not term_axes:
            continue
        touched = [group for group in groups if group & term_axes]
        groups = [group for group in groups if not group & term_axes]
        groups.append(set(term_axes).union(*touched))

    sums = []
    for group in sorted(groups, key=min):
        others = set(range(p.context().nvars())) - group
        sums.append(p.subs(dict.fromkeys(others, 0)) - at_origin(p))
    return sums


class Group(NamedTuple):
    lower: fmpq
    upper: fmpq
    subdivision: Sequence[int]


class Groups(NamedTuple):
    """p is its constant plus its groups of terms, and each group has bounds on the cube."""

    parts: Sequence[Group]

    method, scope = "groups", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, _: Region, lower: fmpq, upper: Upper) -> None:
        sums = grouped_terms(p)
        boxes = [_cells(p, part.subdivision) for part in self.parts]
        with Condition("range 4"):
            require(len(sums) == len(self.parts), f"the polynomial has {len(sums)} groups")
            for q, its_cells, part in zip(sums, boxes, self.parts, strict=True):
                with Condition("range 3"):
                    require_between(q, 0 * q, its_cells, part.lower, part.upper)
            least = sum((part.lower for part in self.parts), at_origin(p))
            most = sum((part.upper for part in self.parts), at_origin(p))
            require_span(least, most, lower, upper, "sums of the parts")


def collapsed(corners: Sequence[Point], gens: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """Duffy's map from the cube onto a simplex: v_0 + t_1 (v_1 - v_0) + t_1 t_2 (v_2 - v_1) ..."""
    context = gens[0].context()
    images = [context.constant(x) for x in corners[0]]
    weight = context.constant(1)
    for s, (a, b) in zip(gens, pairwise(corners), strict=True):
        weight *= (1 + s) / 2
        images = [image + (y - x) * weight for image, x, y in zip(images, a, b, strict=True)]
    return images


class Part(NamedTuple):
    vertices: Sequence[int]
    witness: Chebyshev | Cells


class Simplices(NamedTuple):
    """The simplices cover the region, and each is the image of the cube."""

    parts: Sequence[Part]

    method, scope = "simplices", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, region: Region, lower: fmpq, upper: Upper) -> None:
        with Condition("range 1"):
            corners = region.scaled_vertices()
        with Condition("range 5"):
            region.require_cover([part.vertices for part in self.parts])
        for number, (vertices, witness) in enumerate(self.parts, 1):
            images = collapsed([corners[k] for k in vertices], p.context().gens())
            with Condition("range 5", f"in part {number}"):
                witness.verify(composed(p, images), region, lower, upper)


class Multipliers(NamedTuple):
    """On the region e <= 0. So p + a e <= p <= p - b e there, for a cell's a, b >= 0."""

    subdivision: Sequence[int]
    cells: Sequence[TwoNumbers | None]

    method, scope = "multipliers", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, region: Region, lower: fmpq, upper: Upper) -> None:
        e = _quadric_of(region)
        boxes = _cells(p, self.subdivision)
        degree = exponents(p, e)
        dense_p, _ = dense_ball(p, 0 * p, boxes, degree)
        dense_e, _ = dense_ball(e, 0 * e, boxes, degree)
        with Condition("range 6"):
            require(len(boxes) == len(self.cells), "each cell needs one entry")
        for cell, multipliers in zip(boxes, self.cells, strict=True):
            with Condition("range 6", on_cell(p.context().names(), cell)):
                e_j = bernstein(dense_e, cell)
                if multipliers is None:
                    require(e_j.least() > 0, "a dropped cell may meet the region")
                    continue
                a, b = multipliers
                require(a >= 0 and b >= 0, "a multiplier is negative")
                p_j = bernstein(dense_p, cell)
                least = p_j.plus(a, e_j).least()
                most = p_j.plus(-b, e_j).greatest()
                require_span(least, most, lower, upper)


def size_on_ball(p: fmpq_mpoly) -> fmpq:
    """N with |p| <= N on the unit ball.

    p is a sum of terms y_2^a_2 ... y_d^a_d P_a(y_1, y_2^2, ..., y_d^2), with each a_k 0 or 1, and
    the monomial is at most 1 in modulus. Every argument of P_a on the ball is reached from the
    cube, by y_1 = s_1 and y_k^2 = (1 - s_1^2) ... (1 - s_(k-1)^2) s_k^2.
    """
    context = p.context()
    parts: dict[Exponents, dict[Exponents, fmpq]] = {}  # P_a, by a
    for (first, *others), c in p.terms():
        parities = tuple(n % 2 for n in others)
        key = (first, *(n // 2 for n in others))
        parts.setdefault(parities, {})[key] = c

    images = [context.gen(0)]
    room = 1 - context.gen(0) ** 2  # 1, less the squares of the coordinates so far
    for s in context.gens()[1:]:
        square = multiplied(room, s * s)
        images.append(square)
        room -= square
    sizes = (size(composed(context.from_dict(terms), images)) for terms in parts.values())
    return sum(sizes, fmpq(0))


class OnBall(NamedTuple):
    """The region lies in the image of the unit ball under a matrix M, where |p| has a bound."""

    map: Sequence[ReadPoint]

    method, scope = "ball", ()  # type: ignore[misc]

    def verify(self, p: fmpq_mpoly, region: Region, lower: fmpq, upper: Upper) -> None:
        e = _quadric_of(region)
        gens = p.context().gens()
        with Condition("syntax"):
            require(len(self.map) == len(gens), "the map needs a row for each variable")
        with Condition("range 7"):
            images = [sum(map(operator.mul, row, gens), 0 * p) for row in self.map]  # M y
            # e = s^T A s - r. If (M y)^T A (M y) >= r |y|^2, then e(M y) <= 0 only for |y| <= 1.
            r = -at_origin(e)
            room = composed(e, images) - r * sum(y * y for y in gens)
            require(is_semidefinite(quadratic_form(room)), "the ball's image misses the region")
            bound = size_on_ball(composed(p, images))
            require_span(-bound, bound, lower, upper, "bounds on the ball")


Range = Chebyshev | Cells | Groups | Simplices | Multipliers | OnBall
