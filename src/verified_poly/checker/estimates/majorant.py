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
        """For all symbols in the cells and each f in `source`, some u in `solution` has B u = f.

        By condition 4, B N g = f whenever E g = f in the witness's rows; the others are 0.
        """
        self._require_shapes(operator, solution)
        potentials = list(map(Ball, self.potential, self.majorant))
        require_balls(potentials, number="majorant 2")
        with Condition("majorant 3"):
            for i, f in enumerate(source):
                is_zero = not f.mid and not f.rad
                require(i in self.rows or is_zero, f"the witness ignores source row {i + 1}")
        self._require_inverse(operator)
        used_source = [source[i] for i in self.rows]
        for box in boxes:
            with Condition("majorant 5", on_cell(self.scalar.ring.symbols, box)):
                self._verify_on(box, used_source, potentials, solution)

    def _require_shapes(self, operator: Matrix, solution: Balls) -> None:
        rows = list(self.rows)
        with Condition("syntax"):
            lengths = {len(v) for v in (*self.inverse, self.potential, self.majorant)}
            require(
                len(self.inverse) == len(solution) and lengths == {len(rows)},
                "N, the potential or the majorant has the wrong shape",
            )
            require(
                len(self.pivot) == self.scalar.ring.dim,
                "the pivot needs one exponent for each variable",
            )
        with Condition("majorant 1"):
            require(
                rows and rows == sorted(set(rows)) and rows[-1] < len(operator),
                "the witness's rows are not an increasing list of rows of the operator",
            )

    def _require_inverse(self, operator: Matrix) -> None:
        """Entry (i, l) of B N is E if i = rows[l], and 0 otherwise."""
        with Condition("majorant 4"):
            for i, row in enumerate(matrix_product(operator, self.inverse)):
                for j, entry in zip(self.rows, row, strict=True):
                    wanted = self.scalar if i == j else self.scalar.ring.nothing
                    if entry - wanted:
                        where = f"row {i + 1} of B N is not E times 1"
                        raise Rejected(f"{where}: {difference(wanted, entry)}")

    def _verify_on(self, box: Box, source: Balls, potentials: Balls, solution: Balls) -> None:
        """E h = f - E g has a solution with |h| <= M, and N (g + h) lies in `solution`.

        If A M >= |f - E g|, then solving for the pivot's term of E h maps the set |h| <= M into
        itself. So that map has a fixed point, by Brouwer's theorem.
        """
        ring = self.scalar.ring
        scalar = enclose(self.scalar, box)
        inverse = [[enclose(entry, box) for entry in row] for row in self.inverse]
        pivot = ring.key(self.pivot)
        with Condition("majorant 5.1"):
            e = scalar.mid.terms().get(pivot, fmpq(0))
            rho = scalar.rad.terms().get(pivot, fmpq(0))
            require(rho < abs(e), lambda: f"the pivot may vanish: it is {span(e, rho)}")
        with Condition("majorant 5.2"):
            # A is the pivot's lower bound |e| - rho, less upper bounds on all other terms of E.
            margin = ring.from_terms({pivot: 2 * abs(e)}) - scalar.magnitude()
            allowed, defects = [], []
            for f, (g, majorant) in zip(source, potentials, strict=True):
                (room,) = apply([[margin]], [majorant], i_squared=1)
                (image,) = apply_balls([[scalar]], [point(g)])
                allowed.append(Ball(ring.nothing, room))
                defects.append(f.minus(image))
            require_inside(allowed, defects, "the majorant is too small for the residual")
        with Condition("majorant 5.3"):
            reason = "the witness does not place a solution inside the returned balls"
            require_inside(solution, apply_balls(inverse, potentials), reason)
