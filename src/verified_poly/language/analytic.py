"""From what a user gives to the real expressions that certificates hold."""

from typing import Any

from ..algebra.values import Value
from ..checker.arithmetic.reals import real_part
from ..checker.expressions.analytic import Expression, Pi, RealBall, Unknown
from ..checker.expressions.trees import Binary, Call, Power
from ..errors import InputError, NotPolynomial
from .entries import Entry
from .formulas import Jet, Scalar, fold, steps_of
from .variables import Variables

_LONGEST_SPELT_RECIPE = 400
_PREC = 256


def as_expression(a: Scalar, variables: Variables) -> Expression:
    def converted(step: Any, *operands: Expression) -> Expression:
        if isinstance(step, Jet):
            return Unknown()
        if isinstance(step, int):
            return Power(operands[0], step)
        if isinstance(step, str):
            if len(operands) == 2:
                return Binary(step, *operands)
            return Call(step, *operands) if operands else Pi()
        if step.symbols:
            raise InputError("symbols have no size: give them values with `subs` first")
        ball = step.with_variables(variables).at(_PREC)
        if not all(part.is_real() for part in ball):
            raise InputError("this needs a real function, and a complex number occurs in it")
        return RealBall(*map(real_part, ball))

    is_long = isinstance(a, Value) and len(a.recipe) > _LONGEST_SPELT_RECIPE
    return fold((a,) if is_long else steps_of(a), converted)


def polynomial_or_formula(entry: Entry, variables: Variables) -> Scalar:
    try:
        return entry.value(variables)
    except NotPolynomial:
        found: Scalar = entry.formula(variables)
        return found
