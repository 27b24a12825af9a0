"""The formulas of kind `identities`: their leaves, and the waves that they come to."""

from collections.abc import Callable, Sequence
from typing import Annotated, NamedTuple

from ..arithmetic.polynomials import Quotient
from ..arithmetic.waves import WAVE_FUNCTIONS, Space, Waves, is_affine
from ..core.conditions import Condition, Rejected, require
from ..core.reading import Reader
from .grammar import Grammar
from .trees import Binary, Call, Power, Tree, fold, postfix


class Exact(NamedTuple):
    quotient: Quotient


class Derivative(NamedTuple):
    unknown: int
    orders: Sequence[int]


class Normal(NamedTuple):
    normal: int  # which component


WaveLeaf = Exact | Derivative | Normal
WaveFormula = Tree[WaveLeaf]


def _is_open_leaf(step: object) -> bool:
    return type(step) is dict and "numerator" not in step


def _read_closed_leaf(reader: Reader, step: object) -> WaveLeaf:
    require(type(step) is not str, "unknown step in a formula")
    require(not _is_open_leaf(step), "an unknown or a normal may not occur here")
    return Exact(reader.quotient(step))


def _read_leaf(reader: Reader, step: object) -> WaveLeaf:
    if not _is_open_leaf(step):
        return _read_closed_leaf(reader, step)
    if type(step) is dict and "normal" in step:
        normal: Normal = reader.record(Normal, step)
        require(normal.normal < reader.ring.dim, "no such variable")
        return normal
    derivative: Derivative = reader.record(Derivative, step)
    require(len(derivative.orders) == reader.ring.dim, "no such variable")
    return derivative


_CLOSED = Grammar("a formula", ("+", "-", "*"), WAVE_FUNCTIONS, _read_closed_leaf)
_OPEN = Grammar("a formula", ("+", "-", "*"), WAVE_FUNCTIONS, _read_leaf)
Closed = Annotated[WaveFormula, _CLOSED.read]
Open = Annotated[WaveFormula, _OPEN.read]


def require_affine_operands(formula: WaveFormula) -> None:
    with Condition("identities 4"):
        for node in postfix(formula):
            if isinstance(node, Call):
                is_fit = isinstance(node.argument, Exact) and is_affine(node.argument.quotient)
                require(is_fit, f"the operand of {node.function} is not one affine quotient")


def waves_of(
    space: Space,
    formula: WaveFormula,
    open_leaf: Callable[[Derivative | Normal], Waves] | None = None,
) -> Waves:
    """For a formula that has passed `require_affine_operands`."""

    def act(node: WaveFormula, operands: Sequence[Waves]) -> Waves:
        match node:
            case Exact():
                return {(): node.quotient}
            case Derivative() | Normal() if open_leaf:
                return open_leaf(node)
            case Power():
                return space.power(operands[0], node.exponent)
            case Call(argument=Exact(quotient)) if node.function in WAVE_FUNCTIONS:
                return space.function(node.function, quotient)
            case Binary("+"):
                return space.sum(operands[0], operands[1])
            case Binary("-"):
                return space.sum(operands[0], operands[1], -1)
            case Binary("*"):
                return space.product(operands[0], operands[1])
        raise Rejected("unknown step in a formula")

    return fold(formula, act)


def derivatives_of(space: Space, fields: Sequence[Waves]) -> Callable[[int, Sequence[int]], Waves]:
    """A function from an unknown and orders to that derivative, which keeps the steps on the way."""
    known: dict[tuple[int, ...], Waves] = {}

    def derivative(unknown: int, orders: Sequence[int]) -> Waves:
        found = fields[unknown]
        reached = [0] * len(orders)
        for axis, order in enumerate(orders):
            for _ in range(order):
                reached[axis] += 1
                key = (unknown, *reached)
                if key not in known:
                    known[key] = space.derivative(found, axis)
                found = known[key]
        return found

    return derivative
