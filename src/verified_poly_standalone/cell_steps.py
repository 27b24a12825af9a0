"""The steps that version 3 adds (cells.md, "The `cell` conditions", 1 to 3)."""

from fractions import Fraction

from .cube_cells import on_cells
from .irrationals import near_erf
from .limits import bits, spend
from .models import Pair, Steps, halved, minus, negated, plus
from .reading import Interval
from .reals import Real
from .rejection import require
from .vectors import ZERO, total


def ends(a: Pair) -> Interval:
    """L <= the function <= U, since p lies between its least and greatest Bernstein coefficients."""
    p, alpha = a
    spend(10, p.size + bits([alpha]))
    if not p.degree():
        return Interval(p.at_zero() - alpha, p.at_zero() + alpha)
    (table,), scale = next(on_cells([p], [0]))
    least, most = Fraction(min(table.values()), scale), Fraction(max(table.values()), scale)
    return Interval(least - alpha, most + alpha)


def constant(c: Fraction, d: int, error: Fraction = ZERO) -> Pair:
    return Pair(Real(d, {(0,) * d: c.numerator}, c.denominator), error)


def absolute(a: Pair) -> Pair:
    """1. |f| is within alpha of |p|, which is p, or -p, or between 0 and M."""
    least, most = ends(Pair(a.p, ZERO))
    if least >= 0:
        return a
    if most <= 0:
        return negated(a)
    M = max(most, -least)
    return constant(M / 2, a.p.d, M / 2 + a.error)


def lesser_greater(a: Pair, b: Pair) -> tuple[Pair, Pair]:
    """1. Unless a - b keeps its sign, they are (a + b -+ |a - b|)/2."""
    gap = minus(a, b)
    L, U = ends(gap)
    if L >= 0:
        return b, a
    if U <= 0:
        return a, b
    both, distance = plus(a, b), absolute(gap)
    return halved(minus(both, distance)), halved(plus(both, distance))


def real_power(steps: Steps, a: Pair, b: Pair) -> Pair:
    return steps.exp(steps.product(steps.log(a), b))


def xlogx(steps: Steps, a: Pair) -> Pair:
    return steps.product(steps.log(a), a)


def erf(steps: Steps, a: Pair) -> Pair:
    """2. |r(0) - erf p(0)| + sum (||r_k - q p_k|| + beta ||p_k||) + 2 alpha <= eta.

    Here the slope of erf at p, which is (2/sqrt(pi)) exp(-p^2) < 2, is within beta of q.
    """
    p, alpha = a
    r, eta = steps.take()
    factor = steps.quotient(constant(Fraction(2), p.d), steps.sqrt(steps.pi()))
    square = steps.product(Pair(p, ZERO), Pair(p, ZERO))
    q, beta = steps.product(factor, steps.exp(negated(square)))
    start = near_erf(p.at_zero(), eta)
    start_error = abs(r.at_zero() - start.mid) + start.rad
    defect = total((r.diff(k) - q * p.diff(k)).norm() + beta * p.diff(k).norm() for k in range(p.d))
    require(start_error + defect + 2 * alpha <= eta, "cell 2: an error function's error")
    return Pair(r, eta)


def atan2(steps: Steps, y: Pair, x: Pair, *, y_nonnegative: bool) -> Pair:
    """3. A positive margin puts (x, y) in a half-plane or a quadrant where one formula holds."""
    of_x, of_y = ends(x), ends(y)
    margins = {"right": of_x.low, "upper": of_y.low, "lower": -of_y.high}
    if y_nonnegative:
        margins["upper left"] = -of_x.high
    if of_y.high < 0:
        margins["lower left"] = -of_x.high
    case = max(margins, key=margins.__getitem__)  # the first of the greatest
    require(margins[case] > 0, "cell 3: the point may be at the origin or cross the cut")
    if case == "right":
        return steps.atan(steps.quotient(y, x))
    pi = steps.pi() if case.startswith("upper") else negated(steps.pi())
    if case.endswith("left"):
        return plus(pi, steps.atan(steps.quotient(y, x)))
    return minus(halved(pi), steps.atan(steps.quotient(x, y)))
