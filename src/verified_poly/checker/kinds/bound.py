"""Kind `bound`: lower <= p <= upper on a box."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..core.balls import Ball, interval, point, require_balls
from ..core.claims import Statement
from ..core.conditions import Condition, Rejected, require
from ..core.polynomials import Quotient, Ring
from ..core.reading import VariableBox
from ..lemmas.bernstein import cells, on_cells
from ..reasons import on_cell, outside
from ..wording import decimal, show, sides


class BoundClaim(NamedTuple):
    polynomial: Ball
    box: VariableBox
    lower: fmpq
    upper: fmpq
    subdivision: Sequence[int]

    kind, version, scope = "bound", 1, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.polynomial.mid.ring

    def verify(self) -> None:
        require_balls([self.polynomial])
        with Condition("bound 1"):
            require(all(part.is_real() for part in self.polynomial), "the polynomial is not real")
        with Condition("bound 2"):
            boxes = list(cells(self.box, self.subdivision))
        claimed = interval(self.ring, self.lower, self.upper)
        for box, (coefficients, weights) in zip(
            boxes, on_cells(self.polynomial, boxes), strict=True
        ):
            with Condition("bound 3", on_cell(self.ring.variables, box)):
                if not point(weights).times(claimed).contains(coefficients):
                    raise Rejected(outside(self.lower, self.upper, *_range(coefficients, weights)))

    def statement(self) -> Statement:
        names = self.polynomial.mid.ring.variables
        p = f"p({', '.join(names)})"
        return Statement(
            f"{decimal(self.lower, upward=False)} <= {p} <= {decimal(self.upper)} for all "
            f"{sides(names, self.box)}, where\n  {p} = {show(self.polynomial)}"
        )


def _range(coefficients: Ball, weights: Quotient) -> tuple[fmpq, fmpq]:
    mid, rad = (q.terms() for q in coefficients)
    ends = [
        (mid.get(key, 0) + sign * rad.get(key, 0)) / w
        for key, w in weights.terms().items()
        for sign in (-1, 1)
    ]
    return min(ends), max(ends)
