"""Running an expression with a model, to a polynomial and a bound on its distance: `model` 1 to 9.

A pair (p, alpha) stands for any function f with |f - p| <= alpha on the cube. Each rule takes such
pairs, and gives one for the result. Its piece is (r, eta), and ||.|| is `size`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.constants import above_exp, bits_below, exponential, pi_within
from ..arithmetic.reals import Real, at_origin, composed, multiplied, scaled_coordinates, value_at
from ..arithmetic.tensors import size, spread
from ..core.conditions import Condition, Rejected, require
from ..core.limits import spend
from ..domains.region import Region
from ..expressions.analytic import Expression, Pi, RealBall, Unknown
from ..expressions.trees import Binary, Call, Power, fold
from ..statements.reasons import short_of

_GUARD_BITS = 30  # of constants, beyond the error that they are compared with
_ZERO = fmpq(0)


class Piece(NamedTuple):
    polynomial: Real
    error: fmpq


class Taken(NamedTuple):
    index_in_model: int
    polynomial: fmpq_mpoly
    bits: int  # to which constants are enclosed, beside this piece


class Run:
    """`coordinates` is x(s). A search finds pieces by overriding `take` and `settle`."""

    def __init__(
        self,
        model: Sequence[Piece],
        coordinates: Sequence[fmpq_mpoly],
        unknown: Piece | None = None,
    ) -> None:
        self.model = list(model)
        self.coordinates = coordinates
        self.unknown = unknown
        self.taken = 0  # pieces, so far
        self.axes = range(len(coordinates))

    def __call__(self, expression: Expression) -> Piece:
        found = fold(expression, self.pair_of)
        self.finish()
        return found

    def finish(self) -> None:
        with Condition("model 1"):
            require(self.taken == len(self.model), "a piece is left over")

    def take(self, _function: str, *_operands: Piece) -> Taken:
        """The model's next piece. Its error may be used only once `settle` has passed it."""
        with Condition("model 1"):
            require(self.taken < len(self.model), "a step lacks its piece")
        index = self.taken
        self.taken += 1
        r, eta = self.model[index]
        return Taken(index, r, bits_below(eta) + _GUARD_BITS)

    def settle(self, index: int, bound: fmpq) -> Piece:
        """The piece, given a proved bound on its polynomial's distance from the step's result."""
        eta = self.model[index].error
        require(bound <= eta, lambda: short_of(f"error of piece {index + 1}", eta, bound))
        return self.model[index]

    def pair_of(self, node: Expression, operands: Sequence[Piece]) -> Piece:
        match node:
            case RealBall():
                return self.ball(node)
            case Pi():
                return self.step("pi")
            case Unknown() if self.unknown:
                return self.unknown
            case Power():
                return self.power(operands[0], node.exponent)
            case Call():
                return self.step(node.function, *operands)
            case Binary():
                return self.step(node.operator, *operands)
        raise Rejected("this step may not occur here")

    def ball(self, leaf: RealBall) -> Piece:
        """A member of the leaf is within rad(|x|) of mid(x), and |x_k| <= ||x_k(s)||."""
        p = composed(leaf.mid, self.coordinates)
        if not leaf.rad:
            return Piece(p, _ZERO)
        reach = [size(x) for x in self.coordinates]
        return Piece(p, value_at(leaf.rad, reach))

    def power(self, base: Piece, n: int) -> Piece:
        """By squaring and multiplying, along the binary digits of n."""
        power = base
        for digit in f"{n:b}"[1:]:
            power = self.step("*", power, power)
            if digit == "1":
                power = self.step("*", power, base)
        return power

    def step(self, step: str, *operands: Piece) -> Piece:
        """An operator, a function, "reciprocal" or "pi"."""
        for _, error in operands:
            spend(1, error.height_bits(), 10, error.height_bits())
        match step:
            case "+" | "-":
                (p, alpha), (q, beta) = operands
                return Piece(p + q if step == "+" else p - q, alpha + beta)
            case "*":
                with Condition("model 2"):
                    return self.product(*operands)
            case "/":
                dividend, divisor = operands
                return self.step("*", dividend, self.step("reciprocal", divisor))
            case "reciprocal":
                with Condition("model 3"):
                    return self.reciprocal(*operands)
            case "sqrt":
                with Condition("model 4"):
                    return self.root(*operands)
            case "exp":
                with Condition("model 5"):
                    return self.exp(*operands)
            case "sinh" | "cosh" | "tanh":
                return self.hyperbolic(step, *operands)
            case "log":
                with Condition("model 6"):
                    return self.log(*operands)
            case "sin" | "cos" | "tan":
                return self.circular(step, *operands)
            case "atan":
                with Condition("model 8"):
                    return self.atan(*operands)
            case "pi":
                with Condition("model 9"):
                    return self.pi()
        raise Rejected("this step may not occur here")

    def hyperbolic(self, function: str, a: Piece) -> Piece:
        rising = self.step("exp", a)
        falling = self.step("exp", Piece(-a.polynomial, a.error))
        twice_sinh = self.step("-", rising, falling)
        twice_cosh = self.step("+", rising, falling)
        if function == "tanh":
            return self.step("/", twice_sinh, twice_cosh)
        twice = twice_sinh if function == "sinh" else twice_cosh
        return Piece(twice.polynomial / 2, twice.error / 2)

    def circular(self, function: str, a: Piece) -> Piece:
        with Condition("model 7"):
            sine, cosine = self.sine_and_cosine(a)
        if function == "tan":
            return self.step("/", sine, cosine)
        return sine if function == "sin" else cosine

    def product(self, a: Piece, b: Piece) -> Piece:
        """|f g - r| <= ||r - p q|| + ||p|| beta + ||q|| alpha + alpha beta."""
        p, alpha = a
        q, beta = b
        carried = alpha * beta
        if beta:  # a size is costly, so none is worked out to be multiplied by 0
            carried += size(p) * beta
        if alpha:
            carried += size(q) * alpha
        if p.is_constant() or q.is_constant():
            return Piece(multiplied(p, q), carried)
        index, r, _ = self.take("*", a, b)
        return self.settle(index, size(r - multiplied(p, q)) + carried)

    def reciprocal(self, a: Piece) -> Piece:
        """If |1 - r f| <= delta < 1, then f != 0 and |1/f - r| <= ||r|| delta/(1 - delta)."""
        p, alpha = a
        index, r, _ = self.take("reciprocal", a)
        largest = size(r)
        delta = size(1 - multiplied(r, p)) + largest * alpha
        require(delta < 1, "the divisor is not shown to stay away from 0")
        return self.settle(index, largest * delta / (1 - delta))

    def least_modulus(self, p: fmpq_mpoly) -> fmpq:
        """1/M, with |p| >= 1/M > 0 on the cube. So p has the sign of p(0) throughout."""
        t, tau = self.step("reciprocal", Piece(p, _ZERO))
        return 1 / (size(t) + tau)

    def root(self, a: Piece) -> Piece:
        """If r >= least > 0 and |r^2 - f| <= delta < least^2, then f > 0.

        And |sqrt f - r| = |f - r^2|/(sqrt f + r) <= delta/least.
        """
        p, alpha = a
        index, r, _ = self.take("sqrt", a)
        least = self.least_modulus(r)
        delta = size(multiplied(r, r) - p) + alpha
        require(at_origin(r) > 0 and delta < least**2, "the root is not shown to be positive")
        return self.settle(index, delta / least)

    def drift(
        self, r: fmpq_mpoly, p: fmpq_mpoly, *, scale: fmpq_mpoly | int, slope: fmpq_mpoly | int
    ) -> fmpq:
        """The sum over k of ||scale d_k r - slope d_k p||.

        As each |s_k| <= 1, it bounds scale r' - slope p' along the ray from 0 to any s in the cube.
        """
        zero = p.context().constant(0)
        total = _ZERO
        for k in self.axes:
            left = multiplied(zero + scale, r.derivative(k))
            right = multiplied(zero + slope, p.derivative(k))
            total += size(left - right)
        return total

    def exp(self, a: Piece) -> Piece:
        """|exp p - r| <= e^(2R) (|r(0) - exp p(0)| + drift), where |p - centre| <= R.

        For (r e^-p)' = (r' - r p') e^-p along a ray, on which p varies by at most 2R. And by the
        mean value theorem, |exp f - exp p| <= e^(centre + R + alpha) alpha.
        """
        p, alpha = a
        index, r, bits = self.take("exp", a)
        centre, radius = spread(p)
        growth = above_exp(2 * radius)
        # The constant's error is multiplied by the growth, so it needs that many more bits.
        value, _, error = exponential(at_origin(p), _ZERO, bits + growth.height_bits())
        offset = abs(at_origin(r) - value) + error
        bound = growth * (offset + self.drift(r, p, scale=1, slope=r))
        if alpha:
            bound += above_exp(centre + radius + alpha) * alpha
        return self.settle(index, bound)

    def log(self, a: Piece) -> Piece:
        """If p >= least > alpha, then f > 0 and |log p - r| <= |log p(0) - r(0)| + drift/least.

        For (r - log p)' = (p r' - p')/p along a ray. By the mean value theorem, the first term is
        at most |v - p(0)|/min(v, p(0)) for v = exp r(0); and |log f - log p| is at most
        alpha/(least - alpha).
        """
        p, alpha = a
        index, r, bits = self.take("log", a)
        least = self.least_modulus(p)
        start = at_origin(p)
        require(start > 0 and alpha < least, "the logarithm's argument is not shown to be positive")

        # The constant's error is divided by p(0) or by v, so it needs more bits if they are small.
        bits += bits_below(start) + 2 * int(abs(at_origin(r)).ceil())
        v, _, error = exponential(at_origin(r), _ZERO, bits)
        require(v > error, "the piece is far from the logarithm at the centre")
        offset = (abs(v - start) + error) / min(v - error, start)
        drift = self.drift(r, p, scale=p, slope=1)
        carried = alpha / (least - alpha)
        return self.settle(index, offset + drift / least + carried)

    def sine_and_cosine(self, a: Piece) -> tuple[Piece, Piece]:
        """|(t + i r) - e^(ip)| is at most its value at 0, plus the drifts of r and t.

        For ((t + i r) e^(-ip))' = ((t' + r p') + i (r' - t p')) e^(-ip) along a ray. Neither
        function has a slope above 1, so alpha is carried as it is.
        """
        p, alpha = a
        sine_index, r, sine_bits = self.take("sin", a)
        cosine_index, t, cosine_bits = self.take("cos", a)
        cosine, sine, error = exponential(_ZERO, at_origin(p), max(sine_bits, cosine_bits))
        offset = abs(at_origin(r) - sine) + abs(at_origin(t) - cosine) + 2 * error
        drift = self.drift(r, p, scale=1, slope=t) + self.drift(t, p, scale=1, slope=-r)
        bound = offset + drift + alpha
        return self.settle(sine_index, bound), self.settle(cosine_index, bound)

    def atan(self, a: Piece) -> Piece:
        """|atan p - r| <= |tan(r(0) - atan p(0))| + drift, if that angle is under pi/2 in modulus.

        For (r - atan p)' = ((1 + p^2) r' - p')/(1 + p^2) along a ray. The angle is under 3 pi/2
        as |r(0)| <= 2, and then under pi/2 as its cosine is positive. The arctangent has no slope
        above 1, so alpha is carried as it is.
        """
        p, alpha = a
        index, r, bits = self.take("atan", a)
        start = at_origin(p)
        reason = "the piece is far from the arctangent at the centre"
        require(abs(at_origin(r)) <= 2, reason)

        # The constants' error is multiplied by p(0), so they need that many more bits.
        cosine, sine, error = exponential(_ZERO, at_origin(r), bits + start.ceil().bit_length())
        error *= 1 + abs(start)
        # The angle's sine and cosine, times sqrt(1 + p(0)^2): from above, and from below.
        above = abs(sine - start * cosine) + error
        below = cosine + start * sine - error
        require(below > 0, reason)
        drift = self.drift(r, p, scale=1 + multiplied(p, p), slope=1)
        return self.settle(index, above / below + drift + alpha)

    def pi(self) -> Piece:
        index, r, bits = self.take("pi")
        require(r.is_constant(), "the piece for pi is not constant")
        value, error = pi_within(bits)
        return self.settle(index, abs(at_origin(r) - value) + error)


def run_on(
    region: Region, variables: tuple[str, ...], model: Sequence[Piece], expression: Expression
) -> Piece:
    """(p, alpha): the expression is analytic, and within alpha of p, on the bounding box."""
    return Run(model, scaled_coordinates(variables, region.bounds()))(expression)
