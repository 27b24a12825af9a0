"""Chebyshev polynomials on a region, as matrices of their values at many points."""

import itertools
from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mpoly

from ...algebra.arbs import nearest_whole
from ...algebra.chebyshev import approx_values, from_float
from ...algebra.numbers import nearest_float
from ...checker.arithmetic.reals import composed, context_for, exponents
from ...checker.expressions.analytic import Expression, balls_in
from ...checker.expressions.trees import are_same
from ...checker.kinds.comparison import sign_of
from ...domains.sampling import Array, chebyshev_grid, joined
from ..ranges.interpolation import from_chebyshev
from .least_squares import fitted
from .problem import BoundaryProblem


def even_axes(problem: BoundaryProblem, guess: Expression | None) -> list[bool]:
    """The mirrors of the problem. Using them makes each system several times smaller."""
    mirrors, xs, data = problem.domain.mirrors(), problem.coordinates, problem.boundary
    if not any(mirrors):
        return [False] * len(xs)
    leaves = balls_in(problem.right, *data, *([] if guess is None else [guess]))
    parts = [problem.operator, *(composed(leaf.mid, xs) for leaf in leaves)]
    return [
        pair is not None
        and are_same(data[pair[0]], data[pair[1]])
        and not any(key[k] % 2 for p in parts for key in p.monoms())
        for k, pair in enumerate(mirrors)
    ]


def _mapped(images: Sequence[fmpq_mpoly], points: Sequence[Array]) -> list[Array]:
    return [approx_values(image, points) for image in images]


class Collocation:
    """If the domain has a vanishing factor, each polynomial has it too, and no side is sampled."""

    def __init__(self, problem: BoundaryProblem, degree: int, evens: Sequence[bool]) -> None:
        self.problem, self.degree, self.keys = (
            problem,
            degree,
            self.keys_for(problem, degree, evens),
        )
        domain, context = problem.domain, context_for(problem.variables)
        factor = domain.vanishing_factor()
        self.factor = context.constant(1) if factor is None else factor
        count = degree * 5 // 4 + 5
        self.points = domain.approx_inner_points(count, evens)
        self.values = self._matrix(self.points)
        widths = problem.half_widths
        self.operator = {
            tuple(map(int, key)): nearest_float(c / prod(map(pow, widths, key)))
            for key, c in problem.operator.terms()
        }
        self.images = sum(c * self._derivative(key) for key, c in self.operator.items())
        self.on_sides: list[tuple[int, list[Array]]] = []
        placed = [[np.zeros(0)] * len(widths)]
        for number, side in enumerate(problem.sides if factor is None else ()):
            images = [side.restricted(s) for s in context.gens()]
            if not any(even and not image + 1 for even, image in zip(evens, images, strict=True)):
                self.on_sides.append((number, grid := self._side_grid(images, 2 * count, evens)))
                placed.append(_mapped(images, grid))
        self.boundary = self._matrix(joined(placed))

    @staticmethod
    def keys_for(problem: BoundaryProblem, degree: int, evens: Sequence[bool]) -> Array:
        """A box takes the exponents in a ball, which resolves every direction alike."""
        keys = np.array(
            list(itertools.product(*(range(0, degree + 1, 1 + even) for even in evens)))
        )
        order = 2 if problem.region.fills_bounds() else 1
        return np.asarray(keys[np.linalg.norm(keys, order, axis=1) <= degree + 0.5])

    def _side_grid(
        self, images: Sequence[fmpq_mpoly], count: int, evens: Sequence[bool]
    ) -> list[Array]:
        moved = [k for k, image in enumerate(images) if not image.is_constant()]
        used = [k for k, n in enumerate(exponents(*images)) if n]
        grid = chebyshev_grid(
            count if len(used) < 2 else count * 2 // 3, [evens[k] for k in moved[: len(used)]]
        )
        zero = np.zeros(len(grid[0]) if grid else 1)
        return [grid[used.index(k)] if k in used else zero for k in range(len(images))]

    def _matrix(
        self, points: Sequence[Array], orders: Sequence[int] = (0, 0, 0), factor: Any = None
    ) -> Array:
        series = np.polynomial.chebyshev
        matrix = approx_values(self.factor if factor is None else factor, points)[:, None]
        for s, order, column in zip(points, orders, self.keys.T, strict=False):
            slopes = series.chebder(np.eye(self.degree + 1), order)
            matrix = matrix * (series.chebvander(s, len(slopes) - 1) @ slopes)[:, column]
        return np.asarray(matrix)

    def _derivative(self, key: Sequence[int]) -> Array:
        """By Leibniz's rule."""
        axes, total = [k for k, n in enumerate(key) for _ in range(n)], np.zeros(())
        for choice in itertools.product((False, True), repeat=len(axes)):
            factor, orders = self.factor, list(key)
            for k in itertools.compress(axes, choice):
                factor, orders[k] = factor.derivative(k), orders[k] - 1
            if factor:
                total = total + self._matrix(self.points, orders, factor)
        return total

    def at_sides(self, polynomials: Sequence[fmpq_mpoly]) -> Array:
        return np.concatenate(
            [np.zeros(0), *(approx_values(polynomials[k], grid) for k, grid in self.on_sides)]
        )

    def weight(self, slopes: Array) -> float:
        """About the size of the solution for a unit source: what a residual costs in error."""
        stiffness = sum(
            abs(c) * (2, 0.5)[sum(key) == 1] for key, c in self.operator.items() if sum(key)
        )
        return float(
            1 / (stiffness + max(0, np.median(-sign_of(self.problem.operator) * slopes)) / 2)
        )

    def solved(
        self, slopes: Array, weight: float, inside: Array, on_sides: Array, damping: object = 3e-15
    ) -> Array:
        """Coefficients of v with L v - slopes v = inside, and v = on_sides, for each column."""
        matrix = np.vstack([weight * (self.images - slopes[:, None] * self.values), self.boundary])
        return fitted(matrix, np.vstack([weight * inside, on_sides]), damping)

    def polynomial(self, coefficients: Array, unit: fmpq) -> fmpq_mpoly:
        pairs = zip(self.keys.tolist(), coefficients, strict=True)
        terms = {tuple(key): nearest_whole(from_float(c) / unit) for key, c in pairs}
        return self.factor * from_chebyshev(terms, unit, self.factor.context())
