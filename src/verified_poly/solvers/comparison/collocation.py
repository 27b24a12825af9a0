"""Chebyshev polynomials on a region, as matrices of their values at many points."""

import itertools
from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mpoly

from ...algebra.arbs import nearest_whole
from ...algebra.numbers import nearest_float
from ...checker.arithmetic.reals import at_origin, composed, context_for, exponents
from ...checker.domains.regions import BoxRegion, EllipsoidRegion, PolygonRegion
from ...checker.expressions.analytic import Expression, balls_in
from ...checker.expressions.trees import are_same
from ...checker.kinds.comparison import sign_of
from ..ranges.interpolation import from_chebyshev
from ..ranges.sampling import approx_values, from_float
from ..ranges.witnesses import ball_map, simplex_maps
from .least_squares import fitted
from .problem import BoundaryProblem


def even_axes(problem: BoundaryProblem, guess: Expression | None) -> list[bool]:
    """The mirrors of the problem. Using them makes each system several times smaller."""
    region, xs = problem.region, problem.coordinates
    if isinstance(region, PolygonRegion):
        return [False] * len(xs)
    leaves = balls_in(problem.right, *problem.boundary, *([] if guess is None else [guess]))
    parts = [problem.operator, *(composed(leaf.mid, xs) for leaf in leaves)]
    if isinstance(region, EllipsoidRegion):
        parts.append(region.scaled())
    data = list(problem.boundary) * (2 * len(xs) if len(problem.boundary) == 1 else 1)
    return [
        are_same(data[2 * k], data[2 * k + 1])
        and not any(key[k] % 2 for p in parts for key in p.monoms())
        for k in range(len(xs))
    ]


def _grid(count: int, evens: Sequence[bool]) -> list[Any]:
    line = np.cos(np.linspace(0, np.pi, count | 1))
    return [
        x.ravel()
        for x in np.meshgrid(*(line[: count // 2 + 1] if even else line for even in evens))
    ]


def _mapped(images: Sequence[fmpq_mpoly], points: Sequence[Any]) -> list[Any]:
    return [approx_values(image, points) for image in images]


def _joined(groups: Sequence[Sequence[Any]]) -> list[Any]:
    return [np.concatenate(parts) for parts in zip(*groups, strict=True)]


def inner_points(problem: BoundaryProblem, count: int, evens: Sequence[bool]) -> list[Any]:
    region, gens = problem.region, context_for(problem.variables).gens()
    if isinstance(region, PolygonRegion):
        maps = simplex_maps(region, gens)
        grid = _grid(max(int(count / len(maps) ** 0.35), 8), evens)
        return _joined([_mapped(images, grid) for _, images in maps])
    grid = _grid(count, evens)
    if not isinstance(region, EllipsoidRegion):
        return grid
    room, ball = 1.0, []
    for s in grid:
        ball.append(room * s)
        room = room * np.sqrt(np.maximum(1 - s * s, 0))
    return list(
        np.array([list(map(nearest_float, row)) for row in ball_map(region.scaled())])
        @ np.array(ball)
    )


class Collocation:
    """On an ellipsoid, each polynomial has the quadric as a factor, and no side is sampled."""

    def __init__(self, problem: BoundaryProblem, degree: int, evens: Sequence[bool]) -> None:
        self.problem, self.degree, self.keys = (
            problem,
            degree,
            self.keys_for(problem, degree, evens),
        )
        region, context = problem.region, context_for(problem.variables)
        self.factor = context.constant(1)
        if isinstance(region, EllipsoidRegion):
            self.factor = region.scaled() / at_origin(region.scaled())
        count = degree * 5 // 4 + 5
        self.points = inner_points(problem, count, evens)
        self.values = self._matrix(self.points)
        widths = problem.half_widths
        self.operator = {
            tuple(map(int, key)): nearest_float(c / prod(map(pow, widths, key)))
            for key, c in problem.operator.terms()
        }
        self.images = sum(c * self._derivative(key) for key, c in self.operator.items())
        self.on_sides: list[tuple[int, list[Any]]] = []
        placed, box = [[np.zeros(0)] * len(widths)], BoxRegion(region.bounds())
        for number, side in enumerate(() if isinstance(region, EllipsoidRegion) else problem.sides):
            images = [side.restricted(s, box) for s in context.gens()]
            if not any(even and not image + 1 for even, image in zip(evens, images, strict=True)):
                self.on_sides.append((number, own := self._side_grid(images, 2 * count, evens)))
                placed.append(_mapped(images, own))
        self.boundary = self._matrix(_joined(placed))

    @staticmethod
    def keys_for(problem: BoundaryProblem, degree: int, evens: Sequence[bool]) -> Any:
        """A box takes the exponents in a ball, which resolves every direction alike."""
        keys = np.array(
            list(itertools.product(*(range(0, degree + 1, 1 + even) for even in evens)))
        )
        order = 2 if isinstance(problem.region, BoxRegion) else 1
        return keys[np.linalg.norm(keys, order, axis=1) <= degree + 0.5]

    def _side_grid(
        self, images: Sequence[fmpq_mpoly], count: int, evens: Sequence[bool]
    ) -> list[Any]:
        moved = [k for k, image in enumerate(images) if not image.is_constant()]
        used = [k for k, n in enumerate(exponents(*images)) if n]
        grid = _grid(
            count if len(used) < 2 else count * 2 // 3, [evens[k] for k in moved[: len(used)]]
        )
        zero = np.zeros(len(grid[0]) if grid else 1)
        return [grid[used.index(k)] if k in used else zero for k in range(len(images))]

    def _matrix(
        self, points: Sequence[Any], orders: Sequence[int] = (0, 0, 0), factor: Any = None
    ) -> Any:
        series = np.polynomial.chebyshev
        matrix = approx_values(self.factor if factor is None else factor, points)[:, None]
        for s, order, column in zip(points, orders, self.keys.T, strict=False):
            slopes = series.chebder(np.eye(self.degree + 1), order)
            matrix = matrix * (series.chebvander(s, len(slopes) - 1) @ slopes)[:, column]
        return matrix

    def _derivative(self, key: Sequence[int]) -> Any:
        """By Leibniz's rule."""
        axes, total = [k for k, n in enumerate(key) for _ in range(n)], 0
        for choice in itertools.product((False, True), repeat=len(axes)):
            factor, orders = self.factor, list(key)
            for k in itertools.compress(axes, choice):
                factor, orders[k] = factor.derivative(k), orders[k] - 1
            if factor:
                total = total + self._matrix(self.points, orders, factor)
        return total

    def at_sides(self, polynomials: Sequence[fmpq_mpoly]) -> Any:
        return np.concatenate(
            [np.zeros(0), *(approx_values(polynomials[k], own) for k, own in self.on_sides)]
        )

    def weight(self, slopes: Any) -> float:
        """About the size of the solution for a unit source: what a residual costs in error."""
        stiffness = sum(
            abs(c) * (2, 0.5)[sum(key) == 1] for key, c in self.operator.items() if sum(key)
        )
        return float(
            1 / (stiffness + max(0, np.median(-sign_of(self.problem.operator) * slopes)) / 2)
        )

    def solved(
        self, slopes: Any, weight: float, inside: Any, on_sides: Any, damping: Any = 3e-15
    ) -> Any:
        """Coefficients of v with L v - slopes v = inside, and v = on_sides, for each column."""
        matrix = np.vstack([weight * (self.images - slopes[:, None] * self.values), self.boundary])
        return fitted(matrix, np.vstack([weight * inside, on_sides]), damping)

    def polynomial(self, coefficients: Any, unit: fmpq) -> fmpq_mpoly:
        pairs = zip(self.keys.tolist(), coefficients, strict=True)
        terms = {tuple(key): nearest_whole(from_float(c) / unit) for key, c in pairs}
        return self.factor * from_chebyshev(terms, unit, self.factor.context())
