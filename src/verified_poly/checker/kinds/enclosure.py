"""Kind `enclosure`: for all inputs in their balls, an exact solution lies in the given balls."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.balls import Balls, enclose, require_balls
from ..arithmetic.polynomials import Matrix, Quotient, Ring
from ..arithmetic.sizes import largest_square, root_above
from ..arithmetic.systems import require_shapes, residuals
from ..core.claims import Statement
from ..core.conditions import Condition
from ..core.reading import SymbolBox, Unknowns
from ..estimates.bernstein import cells
from ..estimates.majorant import Majorant
from ..estimates.symbolic import Symbolic
from ..statements import wording
from ..statements.reasons import on_cell


def _largest_part(q: Quotient) -> fmpq:
    """Of the real and imaginary parts of a numeric quotient's coefficients, in modulus."""
    numerator = max(map(abs, q.num.coeffs()), default=0)
    return fmpq(numerator, abs(q.den.leading_coefficient()))


class EnclosureClaim(NamedTuple):
    unknowns: Unknowns
    operator: Matrix
    intervals: SymbolBox
    source: Balls
    solution: Balls
    subdivision: Sequence[int]
    witness: Majorant | Symbolic

    kind, version, scope = "enclosure", 1, ("variables", "symbols")  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.operator[0][0].ring

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, self.solution], [self.source])
        require_balls(self.source, self.solution)
        with Condition("enclosure 1"):
            boxes = list(cells(self.intervals, self.subdivision))
        for box in boxes:
            with Condition("enclosure 2", on_cell(self.ring.symbols, box)):
                for entry in chain.from_iterable(self.operator):
                    # Enclosing 1/den rejects a denominator that may vanish on the cell.
                    enclose(Quotient(entry.ring, entry.ring.one, entry.den), box)
        with Condition("enclosure 3"):
            self.witness.verify(self.operator, self.source, self.solution, boxes)

    def _residual_bound(self) -> fmpq:
        """At least the modulus of each coefficient of f - B u, for every choice in the balls."""
        squares = [
            largest_square(residuals(self.operator, self.source, self.solution, cell))
            for cell in cells(self.intervals, self.subdivision)
        ]
        return root_above(max(squares))

    def statement(self) -> Statement:
        residual = self._residual_bound()
        widest = max(_largest_part(ball.rad) for ball in self.solution)
        return Statement(
            f"{wording.for_all(self.ring.symbols, self.intervals)}, these equations for "
            f"{', '.join(self.unknowns)} in {', '.join(self.ring.variables)} have an exact "
            "polynomial solution whose coefficients lie in the certificate's balls:\n"
            f"{wording.system(self.unknowns, self.operator, self.source)}\n"
            f"The balls, whose largest radius is at most {wording.decimal(widest)}, are:\n"
            f"{wording.fields(self.unknowns, self.solution)}\n"
            "For every choice within all the balls, each coefficient of the residual has modulus "
            f"at most {wording.decimal(residual)}.",
            residual,
        )
