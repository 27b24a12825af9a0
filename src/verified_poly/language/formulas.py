"""Formulas that are not polynomials: functions, quotients, and any products of unknowns."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import accumulate, chain
from typing import Any, NamedTuple, TypeVar, cast

from flint import fmpq

from ..algebra.operations import FUNCTIONS
from ..algebra.values import Value, constant, operate, run
from ..checker.core.limits import spend, within
from ..errors import InputError
from .calculus import HOLE, Calculus, ShapeError, Tensor, each, flatten
from .evaluate import Evaluator
from .grammar.parser import Step

NORMAL = -3
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
T = TypeVar("T")
_ARITY = {"pi": 0} | dict.fromkeys("+-*/", 2)
# The derivative of each function, in postfix order. A number is a leaf, and ^ squares.
_OUTER = {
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
_ARITY |= dict.fromkeys(_OUTER, 1)


def _arity(step: object) -> int:
    return _ARITY[step] if isinstance(step, str) else int(isinstance(step, int))


def fold(steps: Iterable[Any], act: Callable[..., T]) -> T:
    """`act(step, *operands)` gives each step's value."""
    stack: list[T] = []
    for step in steps:
        first = len(stack) - _arity(step)
        stack[first:] = [act(step, *stack[first:])]
    return stack[0]


class Jet(NamedTuple):
    """A derivative of an unknown."""

    unknown: int
    orders: tuple[int, ...]


class Formula:
    """Steps in postfix order, as in a certificate; but a leaf is a Value or a Jet."""

    is_exact = False

    def __init__(self, *steps: Any) -> None:
        self.steps = steps

    def jets(self) -> set[Jet]:
        return {step for step in self.steps if isinstance(step, Jet)}


Scalar = Value | Formula


def steps_of(a: Scalar) -> tuple[Any, ...]:
    """Constants such as pi, which a Value keeps as a recipe, become steps too."""
    if isinstance(a, Formula):
        return a.steps
    if not a.recipe or a.is_wide:
        return (a,)

    def act(name: str, operands: list[Scalar], options: tuple[Any, ...]) -> Scalar:
        if name == "differentiate":
            return reduce(derivative_by, [options[0]] * options[1], operands[0])
        sign = {"add": "+", "multiply": "*", "pi": "pi", "negate": "-", "invert": "/"}.get(name)
        first = {"negate": [constant(0)], "invert": [constant(1)]}.get(name, [])
        return combined(sign or options[0], *first, *operands)

    return steps_of(run(a.recipe, Value, act))


def jets_of(a: Scalar) -> set[Jet]:
    return a.jets() if isinstance(a, Formula) else set()


def _is(a: Scalar, number: int) -> bool:
    return isinstance(a, Value) and a.rational == number


def _negated(a: Scalar) -> Scalar | None:
    """b, if a is written as -b."""
    if isinstance(a, Value):
        is_negative = (
            a.is_exact and len(a.ball.mid.num) == 1 and a.ball.mid.num.leading_coefficient() < 0
        )
        return -a if is_negative and a.ball.mid.den.leading_coefficient() > 0 else None
    depths = accumulate(1 - _arity(step) for step in a.steps[1:-1])
    is_negation = a.steps[-1] == "-" and _is(a.steps[0], 0) and min(depths) > 0
    return Formula(*a.steps[1:-1]) if is_negation else None


def combined(step: str | int, *operands: Scalar) -> Scalar:
    """One step on its operands. Polynomials are worked out, and neutral operands dropped."""
    a, b = (*operands, constant(0), constant(0))[:2]
    if isinstance(a, Value) and isinstance(b, Value) and not (a.recipe or b.recipe):
        if isinstance(step, int):
            return a**step
        is_mixed = (a.symbols or b.symbols) and not (a.is_exact and b.is_exact)
        if not is_mixed and (step in ("+", "-", "*") or (step == "/" and b.is_constant)):
            return cast(Value, ARITHMETIC[step](a, b))
    if step == 0:
        return constant(1)
    if step == "/" and _is(b, 0):
        raise InputError("division by zero")
    if step == 1 or (step in ("+", "-") and _is(b, 0)) or (step in ("*", "/") and _is(b, 1)):
        return a
    if (step == "+" and _is(a, 0)) or (step == "*" and _is(a, 1)):
        return b
    if step == "+" and (subtracted := _negated(b)) is not None:
        return combined("-", a, subtracted)
    parts = list(map(steps_of, operands))
    spend(1, 0, sum(map(len, parts)) // 4)
    return Formula(*chain(*parts), step)


def _times(a: Scalar, b: Scalar) -> Scalar:
    """In a derivative, whose original already has every factor that could be singular."""
    return constant(0) if _is(a, 0) or _is(b, 0) else combined("*", a, b)


def derivative_by(a: Scalar, variable: str, variables: Sequence[str] = ()) -> Scalar:
    def act(step: Any, *operands: tuple[Scalar, Scalar]) -> tuple[Scalar, Scalar]:
        if isinstance(step, Value):
            return step, step.diff(variable)
        if isinstance(step, Jet):
            if step.unknown == NORMAL:
                raise InputError("dn is defined only on its surface, so it has no derivative")
            orders = (n + (x == variable) for n, x in zip(step.orders, variables, strict=True))
            return Formula(step), Formula(Jet(step.unknown, tuple(orders)))
        own = combined(step, *(f for f, _ in operands))
        (f, df), (g, dg) = (*operands, *[(constant(0), constant(0))] * 2)[:2]
        if _is(df, 0) and _is(dg, 0):
            return own, df
        if step in ("+", "-"):
            return own, combined(step, df, dg)
        if step == "*":
            return own, combined("+", _times(df, g), _times(f, dg))
        if step == "/":
            return own, combined("/", combined("-", df, _times(own, dg)), g)
        if isinstance(step, int):
            return own, _times(_times(constant(step), combined(step - 1, f)), df)
        words = {"a": steps_of(f), "^": [2]} | {n: [constant(fmpq(n))] for n in ("0", "1", "1/2")}
        return own, _times(
            Formula(*(x for w in _OUTER[step].split() for x in words.get(w, [w]))), df
        )

    return fold(steps_of(a), act)[1]


class FormulaCalculus(Calculus):
    """Vector calculus on formulas. An operator that waits for its operand has jets of HOLE."""

    def pi(self) -> Any:
        return Formula("pi")

    def unknown(self, index: int) -> Any:
        return Formula(Jet(index, (0,) * len(self.variables)))

    def dn(self, a: Tensor) -> Tensor:
        """The derivative along the unit normal, whose components are jets of NORMAL."""
        units = ([int(x == y) for y in self.variables] for x in self.variables)
        parts = (
            self.multiply(Formula(Jet(NORMAL, tuple(unit))), self.diff(a, x))
            for x, unit in zip(self.variables, units, strict=True)
        )
        return reduce(self.add, parts)

    def lower(self, value: Value) -> Value:
        return value

    def add(self, a: Tensor, b: Tensor) -> Tensor:
        if isinstance(a, list) or isinstance(b, list):
            return super().add(a, b)
        if waits(a) != waits(b):
            a, b = (x if waits(x) else combined("*", x, self.unknown(HOLE)) for x in (a, b))
        return combined("+", a, b)

    def negate(self, a: Tensor) -> Tensor:
        return each(lambda x: combined("-", constant(0), x), a)

    def _product(self, a: Any, b: Any) -> Any:
        if not waits(a):
            return _times(a, b) if jets_of(a) or jets_of(b) else combined("*", a, b)

        def act(step: Any, *operands: Scalar) -> Any:
            if isinstance(step, Jet) and step.unknown == HOLE:
                names = (
                    x for x, n in zip(self.variables, step.orders, strict=True) for _ in range(n)
                )
                return reduce(self.diff, names, b)
            return leaf_or_combined(step, *operands)

        return fold(a.steps, act) if jets_of(b) else combined("*", a, b)

    def diff(self, a: Tensor, variable: str, order: int = 1) -> Tensor:
        for _ in range(order):
            a = each(lambda x: derivative_by(x, variable, self.variables), a)
        return a


def leaf_or_combined(step: Any, *operands: Scalar) -> Scalar:
    if isinstance(step, Value | Jet):
        return step if isinstance(step, Value) else Formula(step)
    return combined(step, *operands)


def waits(a: Scalar) -> bool:
    return any(jet.unknown == HOLE for jet in jets_of(a))


class FormulaEvaluator(Evaluator):
    def is_operator(self, a: Tensor) -> bool:
        return any(map(waits, flatten(a)))

    def add(self, a: Any, b: Any) -> Any:
        if any(isinstance(x, Value) and not x.is_exact for x in (a, b)):  # it may meet a symbol
            return self.calculus.add(self.finished(a), self.finished(b))
        return super().add(a, b)

    def general(self, step: Step, operands: list[Tensor]) -> Tensor:
        if step.operation not in ("/", "//"):
            return super().general(step, operands)
        divisor = self._scalar(operands[1], "a divisor")
        return each(lambda x: combined("/", x, divisor), operands[0])

    def _scalar(self, a: Tensor, role: str) -> Scalar:
        if isinstance(a, list):
            raise ShapeError(f"{role} needs a scalar, not a vector")
        return a  # type: ignore[no-any-return]

    def number(self, a: Tensor, role: str) -> Value:
        if isinstance(a, Formula):
            raise InputError(f"{role} needs exact numbers here, not a formula")
        return super().number(a, role)

    def power(self, base: Tensor, exponent: Tensor) -> Tensor:
        base, exponent = self._scalar(base, "a power"), self._scalar(exponent, "an exponent")
        n = exponent.rational if isinstance(exponent, Value) else None
        if n is None or n.q > 2:
            return self.call("exp", [combined("*", exponent, self.call("log", [base]))])
        if not (isinstance(base, Value) and base.is_constant):
            within("degree", int(abs(n.p)))
        if waits(base) and n.q == 1 and n > 0:
            return reduce(self.calculus.multiply, [base] * int(n.p))
        power = combined(int(abs(n.p)), base if n.q == 1 else self.call("sqrt", [base]))
        return power if n >= 0 else combined("/", constant(1), power)

    def call(self, name: str, operands: list[Tensor]) -> Tensor:
        if name not in FUNCTIONS or len(operands) != 1:
            return super().call(name, operands)
        a = self._scalar(operands[0], name)
        if isinstance(a, Value) and a.rational is not None:
            found = operate("call", a, options=(name,))
            return found if found.is_exact else combined(name, a)
        return combined(name, a)
