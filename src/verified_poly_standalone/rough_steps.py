"""Rough steps (cells.md): a function is bounded from the ends L and U of its operand alone."""

from collections.abc import Callable
from fractions import Fraction

from .cell_steps import constant, ends, erf, real_power
from .irrationals import roots
from .limits import bits, spend
from .models import FUNCTIONS, Pair, Steps
from .reading import Interval
from .rejection import require
from .vectors import ONE, ZERO

PLACES = 64  # of a root
ABOVE_PI = Fraction(22, 7)
BELOW_INVERSE_E = Fraction(1, 3)
SMOOTH: dict[str, Callable[[Steps, Pair], Pair]] = FUNCTIONS | {"erf": erf}


def hull(a: Fraction, b: Fraction, d: int) -> Pair:
    spend(10, bits([a, b]))
    return constant((a + b) / 2, d, abs(b - a) / 2)


def at_centre(a: Pair) -> Interval:
    """A constant that is within eta of r on the cube is within eta of r(0)."""
    return Interval(a.p.at_zero() - a.error, a.p.at_zero() + a.error)


def value(steps: Steps, name: str, a: Fraction, d: int) -> Interval:
    """Bounds on the function at a number."""
    return at_centre(SMOOTH[name](steps, constant(a, d)))


def rising(steps: Steps, name: str, operand: Interval, d: int) -> Pair:
    """f(L) <= f <= f(U), for a function that rises from L to U."""
    least = value(steps, name, operand.low, d).low
    most = value(steps, name, operand.high, d).high
    return hull(least, most, d)


def rough_function(steps: Steps, name: str, a: Pair) -> Pair:
    """For a function of one operand, but for sqrt and xlogx."""
    d = a.p.d
    if name in ("sin", "cos"):
        return constant(ZERO, d, ONE)
    L, U = ends(a)
    if name == "cosh":  # it rises with the operand's modulus
        L, U = max(L, -U, ZERO), max(U, -L)
    require(name != "log" or L > 0, "cell 4: the operand of a logarithm may not be positive")
    return rising(steps, name, Interval(L, U), d)


def rough_quotient(steps: Steps, a: Pair, b: Pair) -> Pair:
    """1/U <= 1/b <= 1/L, if L and U have one sign."""
    L, U = ends(b)
    require(L > 0 or U < 0, "cell 4: a divisor may vanish")
    return steps.product(a, hull(1 / L, 1 / U, a.p.d))


def rough_sqrt(a: Pair) -> Pair:
    """sqrt(max(L, 0)) <= sqrt(a) <= sqrt(U), for a >= 0."""
    L, U = ends(a)
    return hull(roots(max(L, ZERO), PLACES).low, roots(U, PLACES).high, a.p.d)


def rough_power(steps: Steps, a: Pair, b: Pair) -> Pair:
    """0 <= a^b <= U^b <= U^B, for a >= 0 and b > 0: U^b falls with b if U <= 1, and else rises."""
    d, U, exponent = a.p.d, ends(a).high, ends(b)
    require(exponent.low > 0, "cell 6: an exponent may not be positive")
    if not U:
        return constant(ZERO, d)
    B = exponent.low if U <= 1 else exponent.high
    return hull(ZERO, at_centre(real_power(steps, constant(U, d), constant(B, d))).high, d)


def rough_xlogx(steps: Steps, a: Pair) -> Pair:
    """U log U <= a log a <= 0, for a >= 0: the function falls from 0 to 1/e."""
    d, U = a.p.d, ends(a).high
    require(U <= BELOW_INVERSE_E, "cell 7: the operand of xlogx may be above 1/3")
    if not U:
        return constant(ZERO, d)
    return hull(U * value(steps, "log", U, d).low, ZERO, d)
