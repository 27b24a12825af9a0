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
        return EnclosureClaim(
            unknowns=parent.unknowns,
            operator=parent.operator,
            intervals=parent.intervals,
            source=self.source,
            solution=self.solution,
            subdivision=parent.subdivision,
            witness=self.witness,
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
        """Some exact solution is within `distance.bound` of each answer in V.

        The correction solves B w = r, within W, for every r in F. As F holds f - B b, some b + w
        is an exact solution, and its distance from an answer lies in V - b - W.
        """
        base = list(map(point, distance.base))
        require_shapes(self.operator, [base], [])
        require_balls(base, number="approximate 2")

        covered: Balls = [point(self.ring.nothing)] * len(self.source)  # F
        offset = list(map(Ball.minus, self.answer, base))  # V - b - W
        if distance.correction is not None:
            correction = distance.correction.claim(self)
            with Condition("approximate 3", "in the correction"):
                correction.verify()
            covered = correction.source
            offset = list(map(Ball.minus, offset, correction.solution))

        for cell in boxes:
            with Condition("approximate 4", on_cell(self.ring.symbols, cell)):
                residual = residuals(self.operator, self.source, base, cell)
                reason = "the base's residual is neither zero nor covered by a correction"
                require_inside(covered, residual, reason)
        with Condition("approximate 5"):
            self._require_size(offset, distance.bound, "distance")

    def _require_size(self, balls: Balls, bound: fmpq, name: str) -> None:
        """Squares are compared, so that no root is rounded."""
        square = squared_size(balls, self.box)
        require(
            bound >= 0 and square <= bound**2, lambda: short_of(name, bound, root_above(square))
        )

    def statement(self) -> Statement:
        ring = self.ring
        if self.box is None:
            size = "the largest modulus of a coefficient"
        else:
            box = wording.sides(ring.variables, self.box)
            size = f"the largest modulus of a component for {box}"

        has_radius = any(ball.rad for ball in (*self.source, *self.answer))
        if ring.symbols or has_radius:
            opening = f"{wording.for_all(ring.symbols, self.intervals)}, the"
        else:
            opening = "The"

        if self.distance is None:
            distance = "No exact solution is claimed to exist"
        else:
            bound = wording.decimal(self.distance.bound)
            distance = f"An exact polynomial solution lies within {bound}"

        return Statement(
            f"{opening} certificate's answer leaves a residual of at most "
            f"{wording.decimal(self.residual_bound)} in these equations for "
            f"{', '.join(self.unknowns)} in {', '.join(ring.variables)}:\n"
            f"{wording.system(self.unknowns, self.operator, self.source)}\n"
            f"The answer is:\n{wording.fields(self.unknowns, self.answer)}\n"
            f"{distance}. Size means {size}.",
            self.residual_bound,
        )
