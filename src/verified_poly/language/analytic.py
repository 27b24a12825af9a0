"""From what a user gives to the real expressions that certificates hold."""

from typing import Any

from ..algebra.value import Value
from ..checker.arithmetic.reals import real_part
from ..checker.expressions.analytic import Leaf, Steps
from ..errors import InputError, NotPolynomial
from .entries import Entry
from .formulas import Jet, Scalar, steps_of
from .variables import Variables

_LONGEST_SPELT_RECIPE = 400
_PREC = 256


def as_steps(a: Scalar, variables: Variables) -> Steps:
    def converted(step: Any) -> Any:
        if isinstance(step, Jet):
            return "u"
        if not isinstance(step, Value):
            return step
        if step.symbols:
            raise InputError("symbols have no size: give them values with `subs` first")
        ball = step.with_variables(variables).at(_PREC)
        if not all(part.is_real() for part in ball):
            raise InputError("this needs a real function, and a complex number occurs in it")
        return Leaf(*map(real_part, ball))

    is_long = isinstance(a, Value) and len(a.recipe) > _LONGEST_SPELT_RECIPE
    return [converted(step) for step in ((a,) if is_long else steps_of(a))]


def polynomial_or_formula(entry: Entry, variables: Variables) -> Scalar:
    try:
        return entry.value(variables)
    except NotPolynomial:
        found: Scalar = entry.formula(variables)
        return found
