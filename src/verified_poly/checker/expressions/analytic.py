"""Analytic expressions in postfix order, and their derivatives."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Annotated, Any, NamedTuple, TypeVar

from flint import fmpq, fmpq_mpoly

from ..arithmetic.reals import Real, context_for
from ..core.conditions import require
from ..core.limits import spend, within
from ..core.reading import Reader, read_list

T = TypeVar("T")
ARITY = dict.fromkeys(("pi", "u"), 0) | dict.fromkeys("+-*/", 2)
ARITY |= dict.fromkeys("sqrt exp log sin cos tan atan sinh cosh tanh".split(), 1)  # noqa: SIM905


class Leaf(NamedTuple):
    mid: Real
    rad: Real


Steps = Sequence[Leaf | str | int]


def arity(step: object) -> int:
    return ARITY[step] if isinstance(step, str) else int(isinstance(step, int))


def _read(reader: Reader, data: Any, has_unknown: bool = False) -> Steps:
    steps, depth = [], 0
    for step in read_list(data):
        if type(step) is dict:
            step = reader.record(Leaf, step)
            require(min(step.rad.coeffs(), default=0) >= 0, "a radius is negative")
        elif type(step) is int:
            require(step >= 2, "a power must be at least 2")
            within("degree", step)
        else:
            require(type(step) is str and step in ARITY, "unknown step in an expression")
            require(step != "u" or has_unknown, "the unknown may not occur here")
        require(depth >= arity(step), "a step lacks an operand")
        steps.append(step)
        depth += 1 - arity(step)
    require(depth == 1, "an expression must leave one value")
    return steps


def require_unreserved(names: tuple[str, ...]) -> tuple[str, ...]:
    require(not (ARITY.keys() - {"u"}) & set(names), "a name is that of pi or of a function")
    return names


OwnVariables = Annotated[
    tuple[str, ...], lambda reader, _: require_unreserved(reader.ring.variables)
]
Expression = Annotated[Steps, _read]
WithUnknown = Annotated[Steps, partial(_read, has_unknown=True)]


def fold(steps: Iterable[Any], act: Callable[..., T]) -> T:
    """`act(step, *operands)` gives each step's value."""
    stack: list[T] = []
    for step in steps:
        first = len(stack) - arity(step)
        stack[first:] = [act(step, *stack[first:])]
    return stack[0]


def plain_leaf(steps: Steps) -> Leaf | None:
    return steps[0] if len(steps) == 1 and isinstance(steps[0], Leaf) else None


def exact_leaf(p: fmpq_mpoly) -> Leaf:
    return Leaf(p, 0 * p)


# The derivative of each function, in postfix order. A number is a leaf, and ^ squares.
OUTER = {
    "sqrt": "1/2 a sqrt /",
    "exp": "a exp",
    "log": "1 a /",
    "sin": "a cos",
    "cos": "0 a sin -",
    "tan": "1 a cos ^ /",
    "atan": "1 1 a ^ + /",
    "sinh": "a cosh",
    "cosh": "a sinh",
    "tanh": "1 a cosh ^ /",
}
_Both = tuple[list[Any], list[Any]]  # an expression and its derivative, which is empty if void


def differentiated(steps: Steps, variables: tuple[str, ...], by: int | None) -> Steps:
    """By a variable's index, or for None by the unknown."""

    def number(value: str | int) -> list[Any]:
        return [exact_leaf(context_for(variables).constant(fmpq(value)))]

    def joined(sign: str, a: list[Any], b: list[Any]) -> list[Any]:
        if sign in "*/" or (a and b):
            return a and b and [*a, *b, sign]
        return [*number(0), *b, sign] if b and sign == "-" else a or b

    def slope(step: Any, a: list[Any], da: list[Any], b: list[Any], db: list[Any]) -> list[Any]:
        if isinstance(step, Leaf):
            parts = [] if by is None else [p.derivative(by) for p in step]
            return [Leaf(*parts)] if any(parts) else []
        if step in ("pi", "u"):
            return number(1) if step == "u" and by is None else []
        if step in ("+", "-"):
            return joined(step, da, db)
        if step == "*":
            return joined("+", joined("*", da, b), joined("*", a, db))
        if step == "/":
            return joined("-", joined("/", da, b), joined("/", joined("*", a, db), [*b, 2]))
        if isinstance(step, int):
            return joined("*", [*number(step), *a, *[step - 1] * (step > 2), "*"], da)
        words = {"a": a, "^": [2]} | {n: number(n) for n in ("0", "1", "1/2")}
        return joined("*", [x for w in OUTER[step].split() for x in words.get(w, [w])], da)

    def act(step: Any, first: _Both = ([], []), second: _Both = ([], [])) -> _Both:
        found = [*first[0], *second[0], step], slope(step, *first, *second)
        spend(len(found[1]), 0, sum(map(len, found)))
        return found

    return fold(steps, act)[1] or number(0)
