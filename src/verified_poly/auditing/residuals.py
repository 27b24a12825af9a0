"""Residuals over all values of inexact parameters."""

from collections.abc import Sequence
from typing import Any

from ..algebra.quotients import whole
from ..checker.arithmetic.balls import Ball, Box
from ..checker.arithmetic.systems import residuals
from ..equations.system import System
from ..errors import Undecided
from ..solvers.exact.subdivision import Cell, MayVanish, covering_ball, separate


def regular_cells(system: System, prec: int) -> Cell:
    """Cells of the parameters' intervals on which the operator's denominators are not zero."""
    denominators = [whole(b.ring, b.den) for row in system.operator for b in row]
    try:
        return separate([q for q in denominators if not q.is_numeric()], system.intervals(prec))
    except MayVanish as error:
        raise Undecided(
            f"the operator is undefined somewhere in the interval of {', '.join(error.symbols)}. "
            "Give a narrower one"
        ) from None


def over_cells(
    operator: Any, source: Sequence[Ball], fields: Sequence[Ball], boxes: Sequence[Box]
) -> list[Ball]:
    found = [residuals(operator, source, fields, box) for box in boxes]
    return list(map(covering_ball, zip(*found, strict=True)))
