"""What the tests of false answers and misreadings share."""

from fractions import Fraction

import sympy

import verified_poly as vp

x, y, z, t = sympy.symbols("x y z t")
LINE, SQUARE = [(0, 1)], [(0, 1), (0, 1)]
L_SHAPE = [(-1, -1), (1, -1), (1, 0), (0, 0), (0, 1), (-1, 1)]
L_TEXT = " ".join(f"({a},{b})" for a, b in L_SHAPE)


def fraction(q):
    return Fraction(int(q.p), int(q.q))


def expression(thing):
    return sympy.sympify(str(thing))


def same(found, true):
    return sympy.simplify(expression(found) - sympy.sympify(true)) == 0


def holds(bounds, true, width="1e-6"):
    """Whether the bounds are true and close. The slack is the error of 60 digits."""
    lower, upper = (sympy.Rational(int(q.p), int(q.q)) for q in (bounds.lower, bounds.upper))
    true = sympy.Rational(str(sympy.N(true, 60)))
    slack = abs(true) / 10**55
    return lower - slack <= true <= upper + slack and upper - lower <= sympy.Rational(width)


def unless_refused(call, *arguments, **options):
    """The call's result, or None if its input is refused."""
    try:
        return call(*arguments, **options)
    except vp.InputError:
        return None
