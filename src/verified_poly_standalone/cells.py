"""Subdivisions of a box (README.md, "Cells")."""

from .limits import bits, spend
from .reading import Interval, Intervals
from .rejection import require


def verify_subdivision(subdivision: list[int], sides: int, rule: str) -> None:
    """Require that it splits a box with so many sides into cells that cover it."""
    waiting = 1
    for k in subdivision:
        require(waiting, f"{rule}: the subdivision goes on after its last cell")
        require(k <= sides, f"{rule}: the subdivision halves a side that does not exist")
        waiting += 1 if k else -1
    require(not waiting, f"{rule}: the subdivision leaves a gap")


def cells_of(box: Intervals, subdivision: list[int], rule: str) -> list[Intervals]:
    verify_subdivision(subdivision, len(box), rule)
    stack, cells = [box], []
    for k in subdivision:
        top = stack.pop()
        if k == 0:
            cells.append(top)
            continue
        side = top[k - 1]
        spend(10 + len(box), bits(side))
        middle = side.centre
        for half in Interval(middle, side.high), Interval(side.low, middle):
            stack.append([*top[: k - 1], half, *top[k:]])
    return cells
