"""Kind `approximate`: bounds on an answer's residual and on its distance to an exact solution."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.balls import Ball, Balls, Box, point, require_balls
from ..arithmetic.polynomials import Matrix, Ring, Vector
from ..arithmetic.sizes import root_above, squared_size
from ..arithmetic.systems import require_inside, require_shapes, residuals
from ..core.claims import Statement
from ..core.conditions import Condition, require
from ..core.reading import SymbolBox, Unknowns, VariableBox
from ..estimates.bernstein import cells
from ..estimates.majorant import Majorant
from ..estimates.symbolic import Symbolic
from ..statements import wording
from ..statements.reasons import on_cell, short_of
from .enclosure import EnclosureClaim


class Correction(NamedTuple):
    """What the file gives of an enclosure of what must be added to the base."""

    source: Balls
    solution: Balls
    witness: Majorant | Symbolic

    def claim(self, parent: "ApproximateClaim") -> EnclosureClaim:
        """Its problem is the parent's, so it cannot prove something else."""
        problem = parent.unknowns, parent.operator, parent.intervals
        return EnclosureClaim(
            *problem, self.source, self.solution, parent.subdivision, self.witness
        )


class Distance(NamedTuple):
    bound: fmpq
    base: Vector
    correction: Correction | None


class ApproximateClaim(NamedTuple):
    unknowns: Unknowns
    operator: Matrix
    intervals: SymbolBox
    source: Balls
    answer: Balls
    subdivision: Sequence[int]
    box: VariableBox | None
    residual_bound: fmpq
    distance: Distance | None

    kind, version, scope = "approximate", 1, ("variables", "symbols")  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.operator[0][0].ring

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, self.answer], [self.source])
        require_balls(self.source, self.answer)
        with Condition("approximate 1"):
            boxes = list(cells(self.intervals, self.subdivision))
        for cell in boxes:
            with Condition("approximate 1", on_cell(self.ring.symbols, cell)):
                residual = residuals(self.operator, self.source, self.answer, cell)
                self._require_size(residual, self.residual_bound, "residual")
        if self.distance is not None:
            self._verify_distance(self.distance, boxes)

    def _verify_distance(self, distance: Distance, boxes: list[Box]) -> None:
        base = list(map(point, distance.base))
        require_shapes(self.operator, [base], [])
        require_balls(base, number="approximate 2")
        offset = list(map(Ball.minus, self.answer, base))
        covered: Balls = [point(self.ring.nothing)] * len(self.source)
        if distance.correction is not None:
            with Condition("approximate 3", lambda: "in the correction"):
                (child := distance.correction.claim(self)).verify()
            covered, offset = child.source, list(map(Ball.minus, offset, child.solution))
        for cell in boxes:
            with Condition("approximate 4", on_cell(self.ring.symbols, cell)):
                reason = "the base's residual is neither zero nor covered by a correction"
                require_inside(covered, residuals(self.operator, self.source, base, cell), reason)
        with Condition("approximate 5"):
            self._require_size(offset, distance.bound, "distance")

    def _require_size(self, balls: Balls, bound: fmpq, name: str) -> None:
        square = squared_size(balls, self.box)
        require(square <= bound * abs(bound), lambda: short_of(name, bound, root_above(square)))

    def statement(self) -> Statement:
        ring, size = self.ring, "the largest modulus of a coefficient"
        if self.box is not None:
            size = (
                f"the largest modulus of a component for {wording.sides(ring.variables, self.box)}"
            )
        inexact = ring.symbols or any(ball.rad for ball in (*self.source, *self.answer))
        opening = f"{wording.for_all(ring.symbols, self.intervals)}, the" if inexact else "The"
        distance = "No exact solution is claimed to exist"
        if self.distance is not None:
            distance = (
                f"An exact polynomial solution lies within {wording.decimal(self.distance.bound)}"
            )
        return Statement(
            f"{opening} certificate's answer leaves a residual of at most "
            f"{wording.decimal(self.residual_bound)} in these equations for "
            f"{', '.join(self.unknowns)} in {', '.join(ring.variables)}:\n"
            f"{wording.system(self.unknowns, self.operator, self.source)}\n"
            f"The answer is:\n{wording.fields(self.unknowns, self.answer)}\n"
            f"{distance}. Size means {size}.",
            self.residual_bound,
        )
