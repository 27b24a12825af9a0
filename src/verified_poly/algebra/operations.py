"""The operations that a definition such as `2*pi*x` is made of, on balls at a given precision."""

from collections.abc import Callable

from flint import acb, arb, fmpq

from ..checker.arithmetic.balls import Ball, interval, point
from ..checker.arithmetic.polynomials import Quotient, Ring
from ..checker.core.limits import spend, within
from ..errors import InputError, NotPolynomial, Undecided
from . import quotients
from .arbs import dyadic, from_arb, from_number, precision, to_arb, to_arbs
from .quotients import NUMBERS, cancel, is_constant, project, rational, split_complex, union

INCREASING = ("sqrt", "exp", "log", "atan", "sinh", "tanh")
FUNCTIONS = (*INCREASING, "sin", "cos", "tan", "cosh")
MIXED = (
    "symbols and inexact numbers cannot be mixed in one problem. "
    "Make the inexact number a symbol too, and give all values later with `subs`"
)


def in_ring(ball: Ball, ring: Ring) -> Ball:
    return ball if ball.mid.ring is ring else Ball(project(ball.mid, ring), project(ball.rad, ring))


def ends(ball: Ball) -> tuple[fmpq, fmpq] | None:
    """The ends of a real number's interval; None for anything else."""
    mid, rad = rational(ball.mid), rational(ball.rad)
    return None if mid is None or rad is None else (mid - rad, mid + rad)


def _together(a: Ball, b: Ball) -> tuple[Ball, Ball]:
    if (a.rad or b.rad) and not (a.mid.is_numeric() and b.mid.is_numeric()):
        raise NotPolynomial(MIXED)
    ring = union((a.mid.ring, b.mid.ring))
    return in_ring(a, ring), in_ring(b, ring)


def add(_: int, a: Ball, b: Ball) -> Ball:
    a, b = _together(a, b)
    return Ball(cancel(a.mid + b.mid), cancel(a.rad + b.rad))


def negate(_: int, a: Ball) -> Ball:
    return Ball(-a.mid, a.rad)


def subtract(prec: int, a: Ball, b: Ball) -> Ball:
    return add(prec, a, negate(prec, b)) if any(a) else negate(prec, b)


def multiply(_: int, a: Ball, b: Ball) -> Ball:
    a, b = _together(a, b)
    if a.rad and b.rad and (first := ends(a)) and (second := ends(b)):
        products = [x * y for x in first for y in second]
        return interval(a.mid.ring, min(products), max(products))
    product = Ball(*map(cancel, a.times(b)))
    within("degree", int(max(*product.mid.num.degrees(), *product.rad.num.degrees())))
    return product


def power(prec: int, a: Ball, n: int) -> Ball:
    ring = a.mid.ring
    if not a.rad or n == 0:
        return point(quotients.power(a.mid, n))
    largest = quotients.power(a.magnitude(), n)  # refuses a result that would be too large
    if not largest.num.is_constant() or not (span := ends(a)):
        result = a
        for digit in f"{n:b}"[1:]:
            result = multiply(prec, result, result)
            if digit == "1":
                result = multiply(prec, result, a)
        return result
    values = [span[0] ** n, span[1] ** n] + [fmpq(0)] * (span[0] < 0 < span[1])
    return interval(ring, min(values), max(values))


def _require_number(a: Ball, message: str) -> None:
    if not (is_constant(a.mid) and is_constant(a.rad)):
        raise NotPolynomial(message)


def invert(prec: int, a: Ball) -> Ball:
    _require_number(a, "this is not a polynomial: it divides by a variable")
    if not a.rad:
        if not a.mid:
            raise InputError("division by zero")
        return point(quotients.reciprocal(a.mid))
    if span := ends(a):
        if span[0] <= 0 <= span[1]:
            raise Undecided("the divisor may be zero: give a narrower interval")
        return interval(a.mid.ring, 1 / span[1], 1 / span[0])
    real, imaginary = parts(a)
    square = add(prec, power(prec, real, 2), power(prec, imaginary, 2))
    conjugate = add(prec, real, negate(prec, multiply(prec, imaginary, _UNIT)))
    return multiply(prec, conjugate, invert(prec, square))


def divide(prec: int, a: Ball, b: Ball) -> Ball:
    is_one = not a.rad and a.mid.num == a.mid.den
    return invert(prec, b) if is_one else multiply(prec, a, invert(prec, b))


_UNIT = point(quotients.generator(NUMBERS, "I"))


def parts(a: Ball) -> tuple[Ball, Ball]:
    real, imaginary = map(Ball, split_complex(a.mid), split_complex(a.rad))
    return real, imaginary


def widen(_: int, a: Ball, radius: Ball) -> Ball:
    """a +/- radius. Around a complex number, both parts are widened."""
    span = ends(radius)
    if span is None or span[0] < 0:
        raise InputError(
            "a radius must be a real number >= 0. For a coefficient, write (2 +/- 0.1)*x"
        )
    ring = a.mid.ring
    extra = ring.constant(span[1])
    if not a.mid.is_real():
        extra += extra * quotients.generator(ring, "I")
    return add(0, a, Ball(ring.constant(0), extra))


def hull(_: int, a: Ball, b: Ball) -> Ball:
    low, high = ends(a), ends(b)
    if low is None or high is None:
        raise InputError("the ends of an interval [a, b] must be real numbers")
    if low[0] > high[1]:
        raise InputError("this interval is reversed: write the lower end first")
    return interval(a.mid.ring, low[0], high[1])


def _with_slack(prec: int, ball: Ball) -> Ball:
    """Widen a little, so that evaluating at a higher precision gives a ball inside this one."""
    if not ball.rad:
        return ball
    return Ball(ball.mid, ball.rad + ball.mid.absolute * ball.mid.ring.constant(dyadic(1, -prec)))


def pi(prec: int) -> Ball:
    with precision(prec + 16):
        return _with_slack(prec, from_number(NUMBERS, arb.pi()))


def call(prec: int, a: Ball, name: str) -> Ball:
    _require_number(a, f"this is not a polynomial: {name} is applied to a variable")
    if not a.mid.is_numeric():
        raise InputError(f"{name} of a symbol is not a rational function: make it a symbol itself")
    spend(1, prec, 300, prec)
    ring, span = a.mid.ring, ends(a)
    if name == "log" and not any(a):
        raise InputError("log(0) is not a number")
    if name == "sqrt" and span and span[0] < 0 and span[1] <= 0:
        return multiply(prec, _UNIT, call(prec, negate(prec, a), name))
    if name == "sqrt" and span and not a.rad and (span[0].p * span[0].q).is_square():
        return point(ring.constant(fmpq(span[0].p.isqrt(), span[0].q.isqrt())))
    with precision(prec + 16):
        if span and name in INCREASING and (name not in ("sqrt", "log") or span[0] >= 0):
            images = [getattr(to_arb(end, fmpq(0), prec + 16), name)() for end in span]
            (low, below), (high, above) = map(from_arb, images)
            return _with_slack(prec, interval(ring, low - below, high + above))
        argument = next(iter(to_arbs(a, prec + 16).values()), arb(0))
        if name in ("sqrt", "log"):
            argument = acb(argument)
        return _with_slack(prec, from_number(ring, getattr(argument, name)()))


def differentiate(_: int, a: Ball, variable: str, order: int) -> Ball:
    ring = a.mid.ring
    if variable not in ring.variables:
        return point(ring.constant(0))
    index = ring.variables.index(variable)
    parts: list[Quotient] = [quotients.derivative(q, index, order) for q in a]
    return Ball(*parts)


BINARY: dict[str, Callable[[int, Ball, Ball], Ball]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "±": widen,
    "hull": hull,
}
