"""Running an expression with a model (functions.md, "The `model` conditions").

Names are the page's: operands are (p, alpha) and (q, beta), and pieces are (r, eta) and (t, tau).
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from .balls import Ball
from .expressions import NOT_ALLOWED, Arithmetic, Expression, Function, Leaf, Pi, Power, Unknown
from .irrationals import above_exp, near_exp, near_pi, near_sin_cos, precision
from .limits import MAX_FACTOR_BITS, TOO_MANY_DIGITS, bits, spend
from .maps import Map, composed
from .reading import keyed, listed, number
from .reals import Real, read_real
from .rejection import Rejected, require
from .vectors import HALF, ONE, ZERO, total


class Pair(NamedTuple):
    """A polynomial in s, and how far from it a function may be on the cube. Also a piece."""

    p: Real
    error: Fraction


Model = list[Pair]


def read_piece(value: object, d: int) -> Pair:
    piece = keyed(value, "polynomial error")
    return Pair(read_real(piece["polynomial"], d), number(piece["error"]))


def read_model(value: object, d: int) -> Model:
    return [read_piece(item, d) for item in listed(value)]


def plus(a: Pair, b: Pair) -> Pair:
    spend(5, bits([a.error, b.error]))
    return Pair(a.p + b.p, a.error + b.error)


def negated(a: Pair) -> Pair:
    return Pair(-a.p, a.error)


def minus(a: Pair, b: Pair) -> Pair:
    return plus(a, negated(b))


def halved(a: Pair) -> Pair:
    return Pair(a.p * HALF, a.error / 2)


class Steps:
    """The steps that take pieces, in the order of the model."""

    def __init__(self, model: Sequence[Pair | None]) -> None:
        self.unused = list(reversed(model))

    def take(self) -> Pair:
        piece = self.unused.pop() if self.unused else None
        if piece is None:
            raise Rejected("model 1: a step lacks a piece")
        return piece

    def take_null(self) -> bool:
        """Take the next entry if it is null, which only a cell's model allows."""
        found = bool(self.unused) and self.unused[-1] is None
        if found:
            self.unused.pop()
        return found

    def product(self, a: Pair, b: Pair) -> Pair:
        """2. ||r - p q|| + ||p|| beta + ||q|| alpha + alpha beta <= eta.

        If p or q is constant, no piece is taken, and the result is p q with the other three terms.
        """
        (p, alpha), (q, beta) = a, b
        piece = self.take() if p.degree() and q.degree() else None
        # Powers of a constant take no pieces, so nothing else would stop their growth.
        require(max(p.size, q.size, bits([alpha, beta])) <= MAX_FACTOR_BITS, TOO_MANY_DIGITS)
        spend(20, bits([alpha, beta]))
        error = alpha * beta
        if beta:
            error += p.norm() * beta
        if alpha:
            error += q.norm() * alpha
        if piece is None:
            return Pair(p * q, error)
        r, eta = piece
        require((r - p * q).norm() + error <= eta, "model 2: a product's error")
        return piece

    def reciprocal(self, a: Pair) -> Pair:
        """3. delta = ||1 - r p|| + ||r|| alpha < 1, and ||r|| delta/(1 - delta) <= eta."""
        p, alpha = a
        r, eta = self.take()
        size = r.norm()
        delta = (r * p - 1).norm() + size * alpha
        require(delta < 1, "model 3: the operand may vanish")
        require(size * delta / (1 - delta) <= eta, "model 3: a reciprocal's error")
        return Pair(r, eta)

    def quotient(self, a: Pair, b: Pair) -> Pair:
        return self.product(a, self.reciprocal(b))

    def power(self, a: Pair, n: int) -> Pair:
        result = a
        for digit in f"{n:b}"[1:]:
            result = self.product(result, result)
            if digit == "1":
                result = self.product(result, a)
        return result

    def sqrt(self, a: Pair) -> Pair:
        """4. With M >= 1/|r| and delta = ||r^2 - p|| + alpha: delta M^2 < 1 and delta M <= eta."""
        p, alpha = a
        r, eta = self.take()
        t, tau = self.reciprocal(Pair(r, ZERO))
        M = t.norm() + tau
        delta = (r * r - p).norm() + alpha
        require(r.at_zero() > 0, "model 4: the root is not positive")
        require(delta * M**2 < 1, "model 4: the operand may not be positive")
        require(delta * M <= eta, "model 4: a root's error")
        return Pair(r, eta)

    def exp(self, a: Pair) -> Pair:
        """5. E(2R) (|r(0) - exp p(0)| + sum ||r_k - r p_k||) + E(c + R + alpha) alpha <= eta.

        Here c is p's constant Chebyshev coefficient, R = ||p - c||, and r_k is a derivative.
        """
        p, alpha = a
        r, eta = self.take()
        c, R = p.chebyshev()
        growth = above_exp(2 * R)
        start = near_exp(p.at_zero(), eta / growth)
        start_error = abs(r.at_zero() - start.mid) + start.rad
        defect = total((r.diff(k) - r * p.diff(k)).norm() for k in range(p.d))
        operand_error = above_exp(c + R + alpha) * alpha
        error = growth * (start_error + defect) + operand_error
        require(error <= eta, "model 5: an exponential's error")
        return Pair(r, eta)

    def log(self, a: Pair) -> Pair:
        """6. |v - p(0)|/min(v, p(0)) + M sum ||p r_k - p_k|| + M alpha/(1 - M alpha) <= eta.

        Here M >= 1/|p| and v = exp r(0).
        """
        p, alpha = a
        r, eta = self.take()
        t, tau = self.reciprocal(Pair(p, ZERO))
        M = t.norm() + tau
        p_0 = p.at_zero()
        require(p_0 > 0 and M * alpha < 1, "model 6: the operand may not be positive")
        v = near_exp(r.at_zero(), p_0 * eta / (1 + abs(eta)) ** 2)
        require(v.mid > v.rad, "model 6: a logarithm's error")
        # The first term is max(v/p(0), p(0)/v) - 1, and each ratio takes the worse end of v.
        start_error = max((v.mid + v.rad) / p_0, p_0 / (v.mid - v.rad)) - 1
        defect = total((p * r.diff(k) - p.diff(k)).norm() for k in range(p.d))
        operand_error = M * alpha / (1 - M * alpha)
        require(start_error + M * defect + operand_error <= eta, "model 6: a logarithm's error")
        return Pair(r, eta)

    def sin_cos(self, a: Pair) -> tuple[Pair, Pair]:
        """7. |r(0) - sin p(0)| + |t(0) - cos p(0)| + defect + alpha <= min(eta, tau).

        The defect is the sum of ||r_k - t p_k|| + ||t_k + r p_k||.
        """
        p, alpha = a
        r, eta = self.take()
        t, tau = self.take()
        allowed = min(eta, tau)
        start = near_sin_cos(p.at_zero(), allowed)
        error = alpha
        error += abs(r.at_zero() - start.sine) + start.error
        error += abs(t.at_zero() - start.cosine) + start.error
        for k in range(p.d):
            error += (r.diff(k) - t * p.diff(k)).norm()
            error += (t.diff(k) + r * p.diff(k)).norm()
        require(error <= allowed, "model 7: the error of a sine and a cosine")
        return Pair(r, eta), Pair(t, tau)

    def atan(self, a: Pair) -> Pair:
        """8. |S - p(0) C|/(C + p(0) S) + sum ||(1 + p^2) r_k - p_k|| + alpha <= eta.

        Here S = sin r(0) and C = cos r(0), the page's a and b.
        """
        p, alpha = a
        r, eta = self.take()
        p_0 = p.at_zero()
        require(abs(r.at_zero()) <= 2, "model 8: |r(0)| is above 2")
        S, C, each_error = near_sin_cos(r.at_zero(), min(eta, ONE) / (1 + abs(p_0)))
        slack = each_error * (1 + abs(p_0))  # it raises the numerator and lowers the denominator
        above = abs(S - p_0 * C) + slack
        below = C + p_0 * S - slack
        require(below > 0, "model 8: r(0) may be on another branch")
        weight = p * p + 1
        defect = total((weight * r.diff(k) - p.diff(k)).norm() for k in range(p.d))
        require(above / below + defect + alpha <= eta, "model 8: an arctangent's error")
        return Pair(r, eta)

    def pi(self) -> Pair:
        """9. r is constant, and |r - pi| <= eta."""
        r, eta = self.take()
        require(not r.degree(), "model 9: the piece for pi is not constant")
        pi = near_pi(precision(eta))
        require(abs(r.at_zero() - pi.mid) + pi.rad <= eta, "model 9: the error of pi")
        return Pair(r, eta)

    def twice_sinh_cosh(self, a: Pair) -> tuple[Pair, Pair]:
        rising = self.exp(a)
        falling = self.exp(negated(a))
        return minus(rising, falling), plus(rising, falling)


ARITHMETIC: dict[str, Callable[[Steps, Pair, Pair], Pair]] = {
    "+": lambda _, a, b: plus(a, b),
    "-": lambda _, a, b: minus(a, b),
    "*": Steps.product,
    "/": Steps.quotient,
}
FUNCTIONS: dict[str, Callable[[Steps, Pair], Pair]] = {
    "sqrt": Steps.sqrt,
    "exp": Steps.exp,
    "log": Steps.log,
    "sin": lambda steps, a: steps.sin_cos(a)[0],
    "cos": lambda steps, a: steps.sin_cos(a)[1],
    "tan": lambda steps, a: steps.quotient(*steps.sin_cos(a)),
    "atan": Steps.atan,
    "sinh": lambda steps, a: halved(steps.twice_sinh_cosh(a)[0]),
    "cosh": lambda steps, a: halved(steps.twice_sinh_cosh(a)[1]),
    "tanh": lambda steps, a: steps.quotient(*steps.twice_sinh_cosh(a)),
}


def run(expression: Expression, model: Model, x: Map, u: Pair | None = None) -> Pair:
    """Return (p, alpha): the expression is analytic at x(s), and within alpha of p(s), on the cube."""
    d, steps = len(x.origin), Steps(model)
    reach = [total(abs(v[k]) for v in [x.origin, *x.columns]) for k in range(d)]  # >= |x_k(s)|
    stack: list[Pair] = []
    for step in expression:
        match step:
            case Leaf(Ball(mid, rad)):
                stack.append(Pair(composed(Real.of(d, mid), x), Real.of(d, rad).at(reach)))
            case Pi():
                stack.append(steps.pi())
            case Unknown() if u is not None:
                stack.append(u)
            case Arithmetic(sign):
                b, a = stack.pop(), stack.pop()
                stack.append(ARITHMETIC[sign](steps, a, b))
            case Power(n):
                stack.append(steps.power(stack.pop(), n))
            case Function(name):
                stack.append(FUNCTIONS[name](steps, stack.pop()))
            case _:
                raise Rejected(NOT_ALLOWED)
    require(not steps.unused, "model 1: a piece is left over")
    return stack[0]
