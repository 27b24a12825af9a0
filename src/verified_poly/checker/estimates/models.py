"""Running an expression with a model, to a polynomial and a bound on its distance: `model` 1 to 9."""

from collections.abc import Callable, Sequence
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


class Run:
    """`coordinates` is x(s). A search finds pieces by overriding `take` and `settle`."""

    def __init__(
        self,
        model: Sequence[Piece],
        coordinates: Sequence[fmpq_mpoly],
        unknown: Piece | None = None,
    ) -> None:
        self.model, self.coordinates, self.unknown = list(model), coordinates, unknown
        self.taken, self.axes = 0, range(len(coordinates))

    def __call__(self, expression: Expression) -> Piece:
        found = fold(expression, self.pair_of)
        with Condition("model 1"):
            require(self.taken == len(self.model), "a piece is left over")
        return found

    def take(self, _function: str, *_operands: Piece) -> tuple[int, fmpq_mpoly, int]:
        """The next piece's index, its polynomial, and the bits that constants need beside it."""
        with Condition("model 1"):
            require(self.taken < len(self.model), "a step lacks its piece")
        r, error = self.model[self.taken]
        self.taken += 1
        return self.taken - 1, r, bits_below(error) + _GUARD_BITS

    def settle(self, index: int, bound: fmpq) -> Piece:
        error = self.model[index].error
        require(bound <= error, lambda: short_of(f"error of piece {index + 1}", error, bound))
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
        p = composed(leaf.mid, self.coordinates)
        if not leaf.rad:
            return Piece(p, _ZERO)
        reach = [size(x) for x in self.coordinates]
        return Piece(p, value_at(leaf.rad, reach))

    def power(self, base: Piece, n: int) -> Piece:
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
        if step in ("+", "-"):
            (p, alpha), (q, beta) = operands
            return Piece(p + q if step == "+" else p - q, alpha + beta)
        if step == "/":
            return self.step("*", operands[0], self.step("reciprocal", operands[1]))
        if step in ("sinh", "cosh", "tanh"):
            ((p, alpha),) = operands
            a, b = self.step("exp", *operands), self.step("exp", Piece(-p, alpha))
            odd, even = self.step("-", a, b), self.step("+", a, b)
            q, beta = odd if step == "sinh" else even
            return self.step("/", odd, even) if step == "tanh" else Piece(q / 2, beta / 2)
        if step in ("sin", "cos", "tan"):
            with Condition("model 7"):
                both = self.sine_and_cosine(*operands)
            return self.step("/", *both) if step == "tan" else both[step == "cos"]
        number, rule = _RULES[step]
        with Condition(f"model {number}"):
            return rule(self, *operands)

    def product(self, a: Piece, b: Piece) -> Piece:
        (p, alpha), (q, beta) = a, b
        carried = (beta and size(p) * beta) + (alpha and size(q) * alpha) + alpha * beta
        if p.is_constant() or q.is_constant():
            return Piece(multiplied(p, q), carried)
        index, r, _ = self.take("*", a, b)
        return self.settle(index, size(r - multiplied(p, q)) + carried)

    def reciprocal(self, a: Piece) -> Piece:
        (p, alpha), (index, r, _) = a, self.take("reciprocal", a)
        delta = size(1 - multiplied(r, p)) + (largest := size(r)) * alpha
        require(delta < 1, "the divisor is not shown to stay away from 0")
        return self.settle(index, largest * delta / (1 - delta))

    def least_modulus(self, p: fmpq_mpoly) -> fmpq:
        t, tau = self.step("reciprocal", Piece(p, _ZERO))
        return 1 / (size(t) + tau)

    def root(self, a: Piece) -> Piece:
        (p, alpha), (index, r, _) = a, self.take("sqrt", a)
        least, delta = self.least_modulus(r), size(multiplied(r, r) - p) + alpha
        require(at_origin(r) > 0 and delta < least**2, "the root is not shown to be positive")
        return self.settle(index, delta / least)

    def drift(self, scale: fmpq_mpoly, r: fmpq_mpoly, slope: fmpq_mpoly, p: fmpq_mpoly) -> fmpq:
        """How far r is from obeying scale * grad r = slope * grad p."""
        gaps = (
            multiplied(scale, r.derivative(k)) - multiplied(slope, p.derivative(k))
            for k in self.axes
        )
        return sum(map(size, gaps), _ZERO)

    def exp(self, a: Piece) -> Piece:
        (p, alpha), (index, r, bits) = a, self.take("exp", a)
        centre, radius = spread(p)
        growth = above_exp(2 * radius)
        value, _, error = exponential(at_origin(p), _ZERO, bits + growth.height_bits())
        own = abs(at_origin(r) - value) + error + self.drift(p**0, r, r, p)
        return self.settle(
            index, growth * own + (alpha and above_exp(centre + radius + alpha) * alpha)
        )

    def log(self, a: Piece) -> Piece:
        (p, alpha), (index, r, bits) = a, self.take("log", a)
        least, start = self.least_modulus(p), at_origin(p)
        require(start > 0 and alpha < least, "the logarithm's argument is not shown to be positive")
        value, _, error = exponential(
            at_origin(r), _ZERO, bits + bits_below(start) + 2 * int(abs(at_origin(r)).ceil())
        )
        require(value > error, "the piece is far from the logarithm at the centre")
        offset = (abs(value - start) + error) / min(value - error, start)
        return self.settle(
            index, offset + self.drift(p, r, p**0, p) / least + alpha / (least - alpha)
        )

    def sine_and_cosine(self, a: Piece) -> tuple[Piece, Piece]:
        (p, alpha), (first, r, bits), (second, t, more) = (
            a,
            self.take("sin", a),
            self.take("cos", a),
        )
        cosine, sine, error = exponential(_ZERO, at_origin(p), max(bits, more))
        bound = abs(at_origin(r) - sine) + abs(at_origin(t) - cosine) + 2 * error + alpha
        bound += self.drift(p**0, r, t, p) + self.drift(p**0, t, -r, p)
        return self.settle(first, bound), self.settle(second, bound)

    def atan(self, a: Piece) -> Piece:
        (p, alpha), (index, r, bits) = a, self.take("atan", a)
        start, reason = at_origin(p), "the piece is far from the arctangent at the centre"
        require(abs(at_origin(r)) <= 2, reason)
        cosine, sine, error = exponential(_ZERO, at_origin(r), bits + start.ceil().bit_length())
        error *= 1 + abs(start)
        require((below := cosine + start * sine - error) > 0, reason)
        offset = (abs(sine - start * cosine) + error) / below
        return self.settle(index, offset + self.drift(1 + multiplied(p, p), r, p**0, p) + alpha)

    def pi(self) -> Piece:
        index, r, bits = self.take("pi")
        require(r.is_constant(), "the piece for pi is not constant")
        value, error = pi_within(bits)
        return self.settle(index, abs(at_origin(r) - value) + error)


_RULES: dict[str, tuple[int, Callable[..., Piece]]] = {
    "*": (2, Run.product),
    "reciprocal": (3, Run.reciprocal),
    "sqrt": (4, Run.root),
    "exp": (5, Run.exp),
    "log": (6, Run.log),
    "atan": (8, Run.atan),
    "pi": (9, Run.pi),
}


def run_on(
    region: Region, variables: tuple[str, ...], model: Sequence[Piece], expression: Expression
) -> Piece:
    """On the region's bounding box."""
    return Run(model, scaled_coordinates(variables, region.bounds()))(expression)
