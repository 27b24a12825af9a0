"""Kind `bound`: lower <= p <= upper on a box."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from .balls import Ball, Box, interval, point, require_balls
from .bernstein import on_cells
from .limits import require
from .wording import decimal, show, sides


class Bound(NamedTuple):
    polynomial: Ball
    box: Box
    lower: fmpq
    upper: fmpq
    subdivision: Sequence[int]

    def verify(self) -> None:
        require_balls([self.polynomial])
        require(all(part.is_real() for part in self.polynomial), "the polynomial is not real")
        claimed = interval(self.polynomial.mid.ring, self.lower, self.upper)
        for coefficients, weights in on_cells(self.polynomial, self.box, self.subdivision):
            require(
                point(weights).times(claimed).contains(coefficients),
                "a Bernstein coefficient lies outside the claimed bounds",
            )

    def statement(self) -> str:
        names = self.polynomial.mid.ring.variables
        p = f"p({', '.join(names)})"
        return (
            f"{decimal(self.lower, upward=False)} <= {p} <= {decimal(self.upper)} for all "
            f"{sides(names, self.box)}, where\n  {p} = {show(self.polynomial)}"
        )
