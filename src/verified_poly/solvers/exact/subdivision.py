"""Trees of halved boxes, and subdivisions on which given polynomials stay away from zero."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from ...algebra.quotients import used
from ...checker.arithmetic.balls import Ball, Box, enclose, point
from ...checker.arithmetic.polynomials import Exponents, Quotient
from ...checker.core.conditions import Rejected

_MOST_CELLS, _DEEPEST = 2000, 200


class Cell:
    def __init__(self, box: Box, depths: Sequence[int] | None = None) -> None:
        self.box, self.depths = box, depths or [0] * len(box)
        self.axis, self.halves = 0, list[Cell]()

    def halve(self, axis: int) -> list["Cell"]:
        low, high = self.box[axis]
        depths = [n + (k == axis) for k, n in enumerate(self.depths)]
        self.axis = axis + 1
        self.halves = [
            Cell([*self.box[:axis], half, *self.box[axis + 1 :]], depths)
            for half in ((low, (low + high) / 2), ((low + high) / 2, high))
        ]
        return self.halves

    def nodes(self) -> Iterator["Cell"]:
        pending = [self]
        while pending:
            yield (cell := pending.pop())
            pending += reversed(cell.halves)

    def leaves(self) -> list["Cell"]:
        return [cell for cell in self.nodes() if not cell.halves]

    def subdivision(self) -> list[int]:
        return [cell.axis for cell in self.nodes()]


class MayVanish(Exception):
    def __init__(self, polynomial: Quotient) -> None:
        self.symbols = sorted(used(polynomial))


def excludes_zero(q: Quotient, box: Box) -> bool:
    try:
        return not enclose(q, box).contains(point(q.ring.constant(0)))
    except Rejected:
        return False


def loosest_axis(q: Quotient, cell: Cell) -> int:
    """The side whose width costs the enclosure of q most."""

    def spread(axis: int) -> fmpq:
        centres = [((a + b) / 2,) * 2 if k != axis else (a, b) for k, (a, b) in enumerate(cell.box)]
        return sum(enclose(q, centres).rad.terms().values(), fmpq(0))

    return max(range(len(cell.box)), key=spread)


def separate(polynomials: Sequence[Quotient], box: Box) -> Cell:
    """Halve until each polynomial's enclosure on each cell excludes zero, or raise MayVanish."""
    root = Cell(box)
    pending, count = [root], 1
    while pending:
        cell = pending.pop()
        failing = next((q for q in polynomials if not excludes_zero(q, cell.box)), None)
        if failing is not None:
            if (count := count + 1) > _MOST_CELLS or sum(cell.depths) > _DEEPEST:
                raise MayVanish(failing)
            pending += cell.halve(loosest_axis(failing, cell))
    return root


def covering_ball(balls: Sequence[Ball]) -> Ball:
    """The smallest ball around several."""
    if len(balls) == 1:
        return balls[0]
    ring, zero = balls[0].mid.ring, fmpq(0)
    lows = [(ball.mid - ball.rad).terms() for ball in balls]
    highs = [(ball.mid + ball.rad).terms() for ball in balls]
    keys: set[Exponents] = set().union(*lows, *highs)
    low = ring.from_terms({key: min(t.get(key, zero) for t in lows) for key in keys})
    high = ring.from_terms({key: max(t.get(key, zero) for t in highs) for key in keys})
    half = ring.constant(fmpq(1, 2))
    return Ball((low + high) * half, (high - low) * half)
