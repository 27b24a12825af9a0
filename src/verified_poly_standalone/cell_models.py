"""Running an expression on one cell (cells.md, "The `cell` conditions")."""

from typing import NamedTuple

from .balls import Ball
from .cell_steps import absolute, atan2, constant, ends, lesser_greater, real_power, xlogx
from .charts import Chart
from .expressions import (
    NOT_ALLOWED,
    Arithmetic,
    Binary,
    Expression,
    Function,
    Leaf,
    Pi,
    Power,
    Step,
    operand_count,
)
from .limits import spend
from .models import ARITHMETIC, Pair, Steps
from .polynomials import is_nonnegative
from .reading import Intervals
from .reals import Real
from .rejection import Rejected, require
from .rough_steps import (
    ABOVE_PI,
    SMOOTH,
    rough_function,
    rough_power,
    rough_quotient,
    rough_sqrt,
    rough_xlogx,
)
from .vectors import ZERO, semidefinite

CellModel = list[Pair | None]

ROUGH_FUNCTIONS = (
    "sin",
    "cos",
    "exp",
    "atan",
    "sinh",
    "tanh",
    "erf",
    "cosh",
    "log",
    "sqrt",
    "xlogx",
)
MAY_BE_ROUGH = {Arithmetic("/"), Binary("^"), Binary("atan2"), *map(Function, ROUGH_FUNCTIONS)}
BELOW_PI = 3


class Part(NamedTuple):
    """A part of the expression: its last step, the positions of its operands, and its pair."""

    step: Step
    operands: list[int]
    pair: Pair


def is_sum_of_squares(leaf: Ball, d: int) -> bool:
    """Whether the leaf is exact, and its even terms or its matrix show it to be such a sum.

    For degree 2, just one symmetric M has mid = z^T M z with z = (x, 1).
    """
    if leaf.rad:
        return False
    mid = Real.of(d, leaf.mid)
    if is_nonnegative(leaf.mid) and all(e % 2 == 0 for key in mid.terms for e in key):
        return True
    if mid.degree() != 2:
        return False
    border = [mid.coefficient(k) / 2 for k in range(d)]
    rows = [[*row, b] for row, b in zip(mid.quadratic_form(), border, strict=True)]
    return semidefinite([*rows, [*border, mid.at_zero()]]) is not None


class CellRun:
    def __init__(self, chart: Chart, cell: Intervals, model: CellModel) -> None:
        self.chart = chart
        self.steps = Steps(model)
        self.on_chart = chart.on_cell(cell, self.steps)
        self.parts: list[Part] = []
        self.signs: list[bool] = []  # for the first parts, whether each is shown nonnegative

    def run(self, expression: Expression) -> Pair:
        """Return (p, alpha): the expression is defined on the cell, and within alpha of p there."""
        stack: list[int] = []
        for step in expression:
            spend(10)
            operands = [stack.pop() for _ in range(operand_count(step))][::-1]
            rough = not isinstance(step, Leaf) and step in MAY_BE_ROUGH and self.steps.take_null()
            pair = self.rough(step, operands) if rough else self.smooth(step, operands)
            stack.append(len(self.parts))
            self.parts.append(Part(step, operands, pair))
        return self.parts[-1].pair

    def finish(self) -> None:
        require(not self.steps.unused, "model 1: a piece is left over")

    def smooth(self, step: Step, operands: list[int]) -> Pair:
        steps = self.steps
        match step, [self.parts[k].pair for k in operands]:
            case Leaf(ball), []:
                return self.on_chart.leaf(ball)
            case Pi(), []:
                return steps.pi()
            case Arithmetic(sign), [a, b]:
                return ARITHMETIC[sign](steps, a, b)
            case Power(n), [a]:
                return steps.power(a, n)
            case Function("abs"), [a]:
                return absolute(a)
            case Function("xlogx"), [a]:
                return xlogx(steps, a)
            case Function(name), [a]:
                return SMOOTH[name](steps, a)
            case Binary("min"), [a, b]:
                return lesser_greater(a, b)[0]
            case Binary("max"), [a, b]:
                return lesser_greater(a, b)[1]
            case Binary("^"), [a, b]:
                return real_power(steps, a, b)
            case Binary("atan2"), [y, x]:
                return atan2(steps, y, x, y_nonnegative=self.shown_nonnegative(operands[0]))
        raise Rejected(NOT_ALLOWED)

    def rough(self, step: Step, operands: list[int]) -> Pair:
        steps = self.steps
        if step in (Function("sqrt"), Function("xlogx"), Binary("^")):
            shown = self.shown_nonnegative(operands[0])
            require(shown, "cell 5: an operand is not shown to be nonnegative")
        match step, [self.parts[k].pair for k in operands]:
            case Arithmetic("/"), [a, b]:
                return rough_quotient(steps, a, b)
            case Binary("^"), [a, b]:
                return rough_power(steps, a, b)
            case Binary("atan2"), [y, _]:
                return constant(ZERO, y.p.d, ABOVE_PI)
            case Function("sqrt"), [a]:
                return rough_sqrt(a)
            case Function("xlogx"), [a]:
                return rough_xlogx(steps, a)
            case Function(name), [a]:
                return rough_function(steps, name, a)
        raise Rejected(NOT_ALLOWED)

    def shown_nonnegative(self, position: int) -> bool:
        """Parts are decided in their order, so a part's operands are decided before it."""
        for part in self.parts[len(self.signs) : position + 1]:
            self.signs.append(self.nonnegative_by_form(part) or ends(part.pair).low >= 0)
        return self.signs[position]

    def nonnegative_by_form(self, part: Part) -> bool:
        signs = [self.signs[k] for k in part.operands]
        match part.step:
            case Leaf(ball):
                return self.chart.is_nonnegative(ball) or is_sum_of_squares(ball, part.pair.p.d)
            case Power(n):
                return n % 2 == 0 or all(signs)
            case Function("abs" | "sqrt" | "exp" | "cosh") | Binary("^"):
                return True
            case Function("sinh" | "tanh" | "atan" | "erf"):
                return all(signs)
            case Function("sin"):
                return all(signs) and ends(self.parts[part.operands[0]].pair).high <= BELOW_PI
            case Arithmetic("+" | "*" | "/") | Binary("min"):
                return all(signs)
            case Binary("max"):
                return any(signs)
        return False
