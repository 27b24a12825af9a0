"""The formulas of kind `identities`, and the waves that they come to."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from ..arithmetic.polynomials import Quotient
from ..arithmetic.waves import WAVE_FUNCTIONS, Space, Waves, is_affine
from ..core.conditions import Condition, require
from ..core.limits import within
from ..core.reading import Reader, read_list
from .analytic import arity, fold


class Derivative(NamedTuple):
    unknown: int
    orders: Sequence[int]


class Normal(NamedTuple):
    normal: int


FormulaSteps = Sequence[Quotient | Derivative | Normal | str | int]


def _read(reader: Reader, data: Any, is_side: bool = False) -> FormulaSteps:
    steps, depth = [], 0
    for step in read_list(data):
        if type(step) is dict and "numerator" not in step:
            require(is_side, "an unknown or a normal may not occur here")
            step = reader.record(Normal if "normal" in step else Derivative, step)
            dim = reader.ring.dim
            require(
                step.normal < dim if isinstance(step, Normal) else len(step.orders) == dim,
                "no such variable",
            )
        elif type(step) is int:
            require(step >= 2, "a power must be at least 2")
            within("degree", step)
        elif type(step) is str:
            require(step in ("+", "-", "*", *WAVE_FUNCTIONS), "unknown step in a formula")
        else:
            step = reader.quotient(step)
        require(depth >= arity(step), "a step lacks an operand")
        steps.append(step)
        depth += 1 - arity(step)
    require(depth == 1, "a formula must leave one value")
    return steps


Closed = Annotated[FormulaSteps, _read]
Open = Annotated[FormulaSteps, partial(_read, is_side=True)]


def require_affine_operands(steps: FormulaSteps) -> None:
    with Condition("identities 4"):
        for operand, step in pairwise(steps):
            if isinstance(step, str) and step in WAVE_FUNCTIONS:
                is_fit = isinstance(operand, Quotient) and is_affine(operand)
                require(is_fit, f"the operand of {step} is not one affine quotient")


def waves_of(
    space: Space, steps: FormulaSteps, leaf: Callable[[Any], Waves] | None = None
) -> Waves:
    def act(step: Any, a: Any = None, b: Any = None) -> Waves:
        if isinstance(step, Quotient):
            return {(): step}
        if isinstance(step, int):
            return space.power(a, step)
        if leaf and not isinstance(step, str):
            return leaf(step)
        if step in WAVE_FUNCTIONS:
            return space.function(step, a[()])
        return space.product(a, b) if step == "*" else space.sum(a, b, 1 if step == "+" else -1)

    return fold(steps, act)


def derivatives_of(space: Space, fields: Sequence[Waves]) -> Callable[[int, Sequence[int]], Waves]:
    """A function from an unknown and orders to that derivative, which keeps the steps on the way."""
    known: dict[tuple[int, ...], Waves] = {}

    def derivative(unknown: int, orders: Sequence[int]) -> Waves:
        found, reached = fields[unknown], [0] * len(orders)
        for axis, order in enumerate(orders):
            for reached[axis] in range(1, order + 1):  # noqa: B020
                if (key := (unknown, *reached)) not in known:
                    known[key] = space.derivative(found, axis)
                found = known[key]
        return found

    return derivative
