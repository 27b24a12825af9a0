"""Extending an expression to where a power's base or a logarithm's argument is 0."""

from collections.abc import Sequence

from flint import fmpq

from ..checker.arithmetic.reals import at_origin
from ..checker.expressions.analytic import Expression, RealBall, balls_in, exact_leaf, has_radius
from ..checker.expressions.trees import Binary, Call, Power, are_same, fold


def closed(expression: Expression) -> Expression:
    """exp(log(a)*c) becomes a^c, and a*log(a) becomes xlogx(a). Both are the same where a > 0."""
    return fold(expression, _rebuilt)


def _rebuilt(node: Expression, operands: Sequence[Expression]) -> Expression:
    match node, *operands:
        case Call("exp"), Binary("*", Call("log", base), exponent) if _may_be_power(exponent):
            return Binary("^", base, exponent)
        case Call(function), argument:
            return Call(function, argument)
        case Power(_, n), base:
            return Power(base, n)
        case Binary("*"), a, b:
            return _with_xlogx(a, b) or _with_xlogx(b, a) or Binary("*", a, b)
        case Binary(operator), a, b:
            return Binary(operator, a, b)
    return node


def _may_be_power(exponent: Expression) -> bool:
    return all(ball.mid.is_constant() and ball.rad.is_constant() for ball in balls_in(exponent))


def _with_xlogx(factor: Expression, logarithm: Expression) -> Expression | None:
    """factor * logarithm, if the factor holds the logarithm's argument, or a power of it."""
    match logarithm:
        case Call("log", Call("sqrt", RealBall() as a)):
            half = _with_xlogx(factor, Call("log", a))
            return half and Binary("/", half, _number(a, 2))
        case Call("log", a):
            pass
        case _:
            return None
    if has_radius(a):  # each of its two places could stand for another member
        return None
    match factor:
        case RealBall(mid, rad) if isinstance(a, RealBall) and not (rad or a.mid.is_constant()):
            quotient, rest = divmod(mid, a.mid)
            return None if rest else _times(exact_leaf(quotient), Call("xlogx", a))
        case Call("sqrt", base) if are_same(base, a) and (balls := balls_in(a)):
            return Binary("*", _number(balls[0], 2), Call("xlogx", factor))
        case Binary("^", base, RealBall(c, rad)) if (
            are_same(base, a) and not rad and at_origin(c) > 0
        ):
            return _times(exact_leaf(1 / at_origin(c) + 0 * c), Call("xlogx", factor))
        case Binary("*", other, RealBall() as last) if found := _with_xlogx(last, logarithm):
            return Binary("*", other, found)
    return Call("xlogx", a) if are_same(factor, a) else None


def _number(like: RealBall, n: int) -> RealBall:
    return exact_leaf(0 * like.mid + fmpq(n))


def _times(leaf: RealBall, other: Expression) -> Expression:
    return other if leaf.mid.is_one() else Binary("*", leaf, other)
