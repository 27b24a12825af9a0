"""An equation as L u = F(x, u), where L holds the derivatives and has constant coefficients."""

from typing import Any

from flint import fmpq, fmpq_mpoly

from ..algebra.quotients import cancel
from ..algebra.values import Value, constant, exact
from ..checker.arithmetic.polynomials import Quotient
from ..checker.arithmetic.reals import context_for
from ..checker.expressions.analytic import Expression
from ..checker.kinds.comparison import sign_of
from ..errors import InputError
from ..language.analytic import as_expression
from ..language.calculus import Calculus
from ..language.entries import Entry
from ..language.formulas import (
    Formula,
    FormulaCalculus,
    FormulaEvaluator,
    Jet,
    Scalar,
    combined,
    fold,
    leaf_or_combined,
    steps_of,
    waits,
)
from ..language.variables import Variables
from .equation import (
    Equation,
    is_zero_by_default,
    readings_of,
    require_no_conditions,
    source_names,
    stated_variables,
    system_of,
)
from .explicit import Explicit
from .named import Named

_Split = tuple[dict[tuple[int, ...], fmpq], Scalar]  # the derivatives' coefficients, and the rest


def _split(a: Scalar, unknown: str) -> _Split:
    def act(step: Any, *operands: _Split) -> _Split:
        if isinstance(step, Jet) and any(step.orders):
            return {step.orders: fmpq(1)}, constant(0)
        rests = [rest for _, rest in operands]
        rest = leaf_or_combined(step, *rests)
        if not any(terms for terms, _ in operands):
            return {}, rest
        if step in ("+", "-"):
            (a, _), (b, _) = operands
            sign = 1 if step == "+" else -1
            return {key: a.get(key, 0) + sign * b.get(key, fmpq(0)) for key in a | b}, rest
        own = int(step == "*" and not operands[0][0])
        other = operands[-1 - own]
        factor = other[1].rational if isinstance(other[1], Value) and not other[0] else None
        if step not in ("*", "/") or factor is None:
            raise InputError(
                f"each derivative of {unknown} may only be multiplied by an exact real constant, such "
                "as 2 or 1/3. Divide by a common factor such as pi, if there is one"
            )
        if isinstance(rests[own], Value) and not rests[own]:
            rest = rests[own]
        return {
            key: c * (factor if step == "*" else 1 / factor) for key, c in operands[own][0].items()
        }, rest

    return fold(steps_of(a), act)


def _typed_sides(equation: Equation, variables: Variables, source: Any) -> tuple[str, Any, Any]:
    readings, calculus = readings_of(equation), FormulaCalculus(variables)
    (unknown, size), *others = readings.unknowns.items()
    if size or others or len(readings.statements) > 1:
        raise _no_system()
    ((_, sides, is_open),) = readings.statements
    names = readings.parameters | {unknown: calculus.unknown(0)}
    if is_open and source is None and not is_zero_by_default(equation):
        raise InputError(
            "the equation has no right side: end it with one, as in = 1, or give a source"
        )
    if source is not None and not is_open:
        raise InputError("the equation has its right side already, so it takes no source")
    given = Entry(source or 0).formula(variables, names)
    evaluator = FormulaEvaluator(calculus, names | ({"f": given} if is_open else {}), "never")
    evaluator.context = lambda: {name for side in sides for name in side.names()}
    left, right = (*map(evaluator.run, sides), given)[:2]
    return unknown, left, right


def _named_sides(equation: Equation, variables: Variables, source: Any) -> tuple[str, Any, Any]:
    system, calculus = system_of(equation, variables), Calculus(variables)
    if len(system.names) > 1 or len(system.operator) > 1:
        raise _no_system()
    if source is None:
        raise InputError(f"{equation.name} needs a source, as in enclose(equation, 1, ...)")
    calculus.inexact, symbol = system.inexact, system.operator[0][0]
    left: Scalar = constant(0)
    for key, part in symbol.parts.items():
        factor = calculus.lower(exact(cancel(Quotient(symbol.ring, part, symbol.den))))
        left = combined("+", left, combined("*", factor, Formula(Jet(0, key))))
    return system.names[0], left, Entry(source).formula(variables, source_names(equation))


def _no_system() -> InputError:
    return InputError(
        "a system cannot be enclosed: the maximum principle needs one equation for one scalar unknown. "
        "Boundary data go in boundary (--boundary)"
    )


def semilinear(
    equation: Equation, variables: Variables, source: Any
) -> tuple[str, fmpq_mpoly, Expression]:
    """The unknown, L and F."""
    require_no_conditions(equation)
    if stated_variables(equation) not in (None, variables):
        raise InputError(
            f"the equation was made with other variables than ({', '.join(variables)})"
        )
    read = _named_sides if isinstance(equation, Named | Explicit) else _typed_sides
    unknown, *sides = read(equation, variables, source)
    if any(isinstance(side, list) for side in sides):
        raise _no_system()
    if any(map(waits, sides)):
        raise InputError("a differential operator has nothing to act on: write lap(u), or (Δ + 1)u")
    if unknown in variables:
        raise InputError(f"{unknown} is the unknown, so it cannot name a variable")
    (left, before), (right, after) = sorted(
        (_split(side, unknown) for side in sides), key=lambda own: not own[0]
    )
    context = context_for(variables)
    operator = context.from_dict(left) - context.from_dict(right)
    if not sign_of(operator):
        order = int(max(operator.total_degree(), 0))
        cause = "its second-order part is not definite" if order == 2 else f"its order is {order}"
        raise InputError(
            f"the operator is not elliptic of order 2 in ({', '.join(variables)}): {cause}. "
            "Only such an operator, like -lap(u), has the maximum principle that an enclosure rests on"
        )
    return unknown, operator, as_expression(combined("-", after, before), variables)
