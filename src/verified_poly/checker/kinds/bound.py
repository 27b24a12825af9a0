"""Kind `bound`: lower <= p <= upper on a box."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Ball, Box, require_balls
from ..arithmetic.polynomials import Ring
from ..arithmetic.reals import real_part
from ..core.claims import Statement
from ..core.conditions import Condition, require
from ..core.reading import VariableBox
from ..estimates.bernstein import cells, require_between
from ..statements.formulas import between, function_name
from ..statements.wording import show, sides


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
        mid, rad = map(real_part, self.polynomial)
        require_on_box(mid, rad, self.box, self.subdivision, self.lower, self.upper)

    def statement(self) -> Statement:
        variables = self.ring.variables
        p = function_name(variables, "p")
        return Statement(
            f"{between(self.lower, p, self.upper)} for all {sides(variables, self.box)}, "
            f"where\n  {p} = {show(self.polynomial)}"
        )


def require_on_box(
    mid: fmpq_mpoly, rad: fmpq_mpoly, box: Box, subdivision: Sequence[int], lower: fmpq, upper: fmpq
) -> None:
    """lower <= p <= upper on the box, for each p whose coefficients are within `rad` of `mid`'s."""
    with Condition("bound 2"):
        boxes = list(cells(box, subdivision))
    with Condition("bound 3"):
        require_between(mid, rad, boxes, lower, upper)
