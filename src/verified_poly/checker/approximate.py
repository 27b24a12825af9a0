"""Kind `approximate`: bounds on an answer's residual and on its distance to an exact solution."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from .balls import Ball, Box, point, require_balls, squared_moduli
from .bernstein import cells, on_cells
from .enclosure import Balls, Enclosure, Majorant, Symbolic, largest_square, residuals, scope
from .exact import require_shapes
from .limits import require
from .polynomials import Matrix, Vector
from .wording import decimal, fields, sides, system


def squared_size(balls: Balls, box: Box | None) -> fmpq:
    """Bound the square of the largest coefficient modulus, or of the largest modulus on a box."""
    if box is None:
        return largest_square(balls)
    largest = fmpq(0)
    for ball in balls:
        for coefficients, weights in on_cells(ball, box, [0]):
            scale = squared_moduli(weights)
            for key, square in squared_moduli(coefficients.magnitude()).items():
                largest = max(largest, square / scale[key])
    return largest


class Correction(NamedTuple):
    """An enclosure of what must be added to the base, for a source that holds its residual."""

    source: Balls
    solution: Balls
    witness: Majorant | Symbolic


class Distance(NamedTuple):
    bound: fmpq
    base: Vector
    correction: Correction | None


class Approximate(NamedTuple):
    unknowns: Sequence[str]
    operator: Matrix
    intervals: Box
    source: Balls
    answer: Balls
    subdivision: Sequence[int]
    box: Box | None
    residual_bound: fmpq
    distance: Distance | None

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, self.answer], [self.source])
        require_balls(self.source, self.answer)
        for cell in cells(self.intervals, self.subdivision):
            residual = residuals(self.operator, self.source, self.answer, cell)
            self._require_size(residual, self.residual_bound, "residual")
        if self.distance is not None:
            self._verify_distance(self.distance)

    def _verify_distance(self, distance: Distance) -> None:
        base = list(map(point, distance.base))
        require_shapes(self.operator, [base], [])
        require_balls(base)
        offset = list(map(Ball.minus, self.answer, base))
        covered: Balls = [point(base[0].rad)] * len(self.source)
        if distance.correction is not None:
            covered, solution, witness = distance.correction
            problem = self.unknowns, self.operator, self.intervals
            Enclosure(*problem, covered, solution, self.subdivision, witness).verify()
            offset = list(map(Ball.minus, offset, solution))
        for cell in cells(self.intervals, self.subdivision):
            require(
                all(map(Ball.contains, covered, residuals(self.operator, self.source, base, cell))),
                "the base's residual is neither zero nor covered by a correction",
            )
        self._require_size(offset, distance.bound, "distance")

    def _require_size(self, balls: Balls, bound: fmpq, name: str) -> None:
        require(
            squared_size(balls, self.box) <= bound * abs(bound),
            f"the claimed bound {decimal(bound)} on the {name} is below what can be proved",
        )

    def statement(self) -> str:
        ring = self.answer[0].mid.ring
        size = "the largest modulus of a coefficient"
        if self.box is not None:
            size = f"the largest modulus of a component for {sides(ring.variables, self.box)}"
        inexact = ring.symbols or any(ball.rad for ball in (*self.source, *self.answer))
        opening = f"{scope(ring.symbols, self.intervals)}, the" if inexact else "The"
        distance = "No exact solution is claimed to exist"
        if self.distance is not None:
            distance = f"An exact polynomial solution lies within {decimal(self.distance.bound)}"
        return (
            f"{opening} certificate's answer leaves a residual of at most "
            f"{decimal(self.residual_bound)} in these equations for {', '.join(self.unknowns)} "
            f"in {', '.join(ring.variables)}:\n"
            f"{system(self.unknowns, self.operator, self.source)}\n"
            f"The answer is:\n{fields(self.unknowns, self.answer)}\n"
            f"{distance}. Size means {size}."
        )
