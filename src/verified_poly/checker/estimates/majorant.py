"""The majorant witness of an enclosure."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.balls import Ball, Balls, Box, apply_balls, enclose, point, require_balls
from ..arithmetic.polynomials import Exponents, Matrix, Quotient, Vector, apply, matrix_product
from ..arithmetic.systems import require_inside
from ..core.conditions import Condition, Rejected, require
from ..statements.reasons import difference, on_cell, span


class Majorant(NamedTuple):
    """u = N g, where E g = f has a solution within `majorant` of `potential`."""

    rows: Sequence[int]
    inverse: Matrix
    scalar: Quotient
    pivot: Exponents
    potential: Vector
    majorant: Vector

    method, scope = "majorant", ()  # type: ignore[misc]

    def verify(self, operator: Matrix, source: Balls, solution: Balls, boxes: list[Box]) -> None:
        ring, rows = self.scalar.ring, list(self.rows)
        with Condition("syntax"):
            require(
                len(self.inverse) == len(solution)
                and {len(v) for v in (*self.inverse, self.potential, self.majorant)} == {len(rows)},
                "N, the potential or the majorant has the wrong shape",
            )
            require(len(self.pivot) == ring.dim, "the pivot needs one exponent for each variable")
        with Condition("majorant 1"):
            require(
                rows and rows == sorted(set(rows)) and rows[-1] < len(operator),
                "the witness's rows are not an increasing list of rows of the operator",
            )
        potentials = list(map(Ball, self.potential, self.majorant))
        require_balls(potentials, number="majorant 2")
        with Condition("majorant 3"):
            for i, f in enumerate(source):
                require(i in rows or not any(f), f"the witness ignores source row {i + 1}")
        with Condition("majorant 4"):
            for i, row in enumerate(matrix_product(operator, self.inverse)):
                for j, entry in zip(rows, row, strict=True):
                    if entry - (wanted := self.scalar if i == j else ring.nothing):
                        where = f"row {i + 1} of B N is not E times 1"
                        raise Rejected(f"{where}: {difference(wanted, entry)}")
        for box in boxes:
            with Condition("majorant 5", on_cell(ring.symbols, box)):
                self._verify_on(box, [source[i] for i in rows], potentials, solution)

    def _verify_on(self, box: Box, source: Balls, potentials: Balls, solution: Balls) -> None:
        ring = self.scalar.ring
        scalar, key = enclose(self.scalar, box), ring.key(self.pivot)
        inverse = [[enclose(entry, box) for entry in row] for row in self.inverse]
        with Condition("majorant 5.1"):
            mid, rad = (part.terms().get(key, fmpq(0)) for part in scalar)
            require(rad < abs(mid), lambda: f"the pivot may vanish: it is {span(mid, rad)}")
        with Condition("majorant 5.2"):
            # 2 |pivot| - |E| is the pivot's lower bound, less upper bounds on all other terms.
            margin = ring.from_terms({key: 2 * abs(mid)}) - scalar.magnitude()
            allowed = [Ball(ring.nothing, *apply([[margin]], [g.rad], 1)) for g in potentials]
            images = (apply_balls([[scalar]], [point(g.mid)])[0] for g in potentials)
            defects = list(map(Ball.minus, source, images))
            require_inside(allowed, defects, "the majorant is too small for the residual")
        with Condition("majorant 5.3"):
            reason = "the witness does not place a solution inside the returned balls"
            require_inside(solution, apply_balls(inverse, potentials), reason)
