"""Values: exact or ball polynomials that remember how to evaluate `pi` again, more precisely."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from math import comb, prod
from typing import Any, TypeVar

from flint import fmpq

from ..checker.arithmetic.balls import Ball, point
from ..checker.arithmetic.polynomials import Quotient, Ring, ring_of
from ..checker.core.costs import bits
from ..checker.core.limits import LIMITS, metered, spend
from ..errors import InputError, Undecided
from . import quotients
from .operations import OPERATIONS, in_ring
from .quotients import NUMBERS

DEFAULT_PREC = 128
_LONGEST_RECIPE = 2_000_000

# A recipe is a program for a stack: a Ball is pushed, and (name, *options) is an operation.
Step = Ball | tuple[Any, ...]
T = TypeVar("T")


class Value:
    """A polynomial. `recipe` is empty unless a higher precision would narrow the ball."""

    def __init__(self, ball: Ball, recipe: tuple[Step, ...] = ()) -> None:
        self.ball, self.recipe = ball, recipe if ball.rad else ()
        self.ring = ball.mid.ring

    def __reduce__(self) -> tuple[Any, ...]:
        return Value, (self.ball, self.recipe)

    def __bool__(self) -> bool:
        return any(self.ball)

    def __neg__(self) -> "Value":
        return operate("negate", self)

    def __add__(self, other: "Value") -> "Value":
        return _neutral(self, other, 0) or operate("add", self, other)

    def __sub__(self, other: "Value") -> "Value":
        return self + -other

    def __mul__(self, other: "Value") -> "Value":
        return _neutral(self, other, 1) or operate("multiply", self, other)

    def __truediv__(self, other: "Value") -> "Value":
        return self * operate("invert", other)

    def __pow__(self, n: int) -> "Value":
        return operate("power", operate("invert", self) if n < 0 else self, options=(abs(n),))

    def diff(self, variable: str, order: int = 1) -> "Value":
        return operate("differentiate", self, options=(variable, order)) if order else self

    @property
    def is_exact(self) -> bool:
        return not self.ball.rad

    @property
    def is_wide(self) -> bool:
        """Whether it has a width of its own, which no precision removes."""
        return any(
            bool(step.rad) if isinstance(step, Ball) else step[0] in ("widen", "hull")
            for step in self.recipe or (self.ball,)
        )

    @property
    def is_constant(self) -> bool:
        return all(map(quotients.is_constant, self.ball))

    @property
    def rational(self) -> fmpq | None:
        return quotients.rational(self.ball.mid) if self.is_exact else None

    @cached_property
    def names(self) -> set[str]:
        return quotients.used(self.ball.mid) | quotients.used(self.ball.rad)

    @property
    def symbols(self) -> set[str]:
        return self.names.intersection(self.ring.symbols) if self.ring.symbols else set()

    @cached_property
    def degree(self) -> int:
        return max(map(quotients.degree, self.ball))

    @cached_property
    def height(self) -> int:
        return bits(self.ball.mid.num)

    def in_ring(self, ring: Ring) -> "Value":
        return self if self.ring is ring else Value(in_ring(self.ball, ring), self.recipe)

    def with_variables(self, variables: tuple[str, ...]) -> "Value":
        """The same value in the ring of these variables and of the symbols that occur."""
        return self.in_ring(ring_of(variables, tuple(sorted(self.symbols))))

    def at(self, prec: int) -> Ball:
        if not self.recipe:
            return self.ball
        with metered():
            return in_ring(_refined(self.recipe, prec), self.ring)

    def equals(self, other: "Value") -> bool:
        """Equal polynomials, or identical balls."""
        try:
            ring = quotients.union((self.ring, other.ring))
        except InputError:
            return False
        pairs = zip(in_ring(self.ball, ring), in_ring(other.ball, ring), strict=True)
        return not any(a - b for a, b in pairs)


def _neutral(a: Value, b: Value, identity: int) -> Value | None:
    """The other operand, if one changes nothing. This keeps 1*pi + 0 out of definitions."""
    for kept, other in (a, b), (b, a):
        if kept.recipe and other.rational == identity:
            return kept.in_ring(quotients.union((a.ring, b.ring)))
    return None


def exact(q: Quotient) -> Value:
    return Value(point(q))


def constant(number: fmpq | int, ring: Ring = NUMBERS) -> Value:
    return exact(ring.constant(number))


def generator(ring: Ring, name: str) -> Value:
    return exact(quotients.generator(ring, name))


UNIT = generator(NUMBERS, "I")


def run(recipe: Sequence[Step], leaf: Callable[[Ball], T], apply: Callable[..., T]) -> T:
    """Fold a recipe: `apply(name, operands, options)` gives the result of one operation."""
    stack: list[T] = []
    for step in recipe:
        if isinstance(step, Ball):
            stack.append(leaf(step))
        else:
            start = len(stack) - OPERATIONS[step[0]][0]
            stack[start:] = [apply(step[0], stack[start:], step[1:])]
    return stack[0]


def _refined(recipe: Sequence[Step], prec: int) -> Ball:
    """Evaluate at `prec` bits, or at more if a divisor cannot be told from zero."""
    for bits_used in _rising(prec):
        try:
            return run(
                recipe,
                lambda ball: ball,
                lambda name, operands, options, p=bits_used: OPERATIONS[name][1](
                    p, *operands, *options
                ),
            )
        except Undecided as error:
            failure = error
    raise failure


def _rising(prec: int) -> Iterator[int]:
    yield prec
    yield from (p for p in (512, 4096) if prec < p <= LIMITS.get().precision)


def operate(name: str, *operands: Value, options: tuple[Any, ...] = ()) -> Value:
    recipe: tuple[Step, ...] = ()
    if name in ("pi", "call") or any(v.recipe for v in operands):
        recipe = sum((v.recipe or (v.ball,) for v in operands), recipe) + ((name, *options),)
    with metered():
        try:
            ball = OPERATIONS[name][1](DEFAULT_PREC, *(v.ball for v in operands), *options)
        except Undecided:
            if not recipe:
                raise
            ball = _refined(recipe, DEFAULT_PREC)
    return Value(ball, recipe if len(recipe) < _LONGEST_RECIPE else ())


def total(values: Sequence[Value], ring: Ring = NUMBERS) -> Value:
    """Sum in pairs, which keeps a long sum from taking quadratic time."""
    if len(values) < 2:
        return values[0] if values else constant(0, ring)
    return total(values[: len(values) // 2]) + total(values[len(values) // 2 :])


def substitute(value: Value, images: Mapping[str, Value]) -> Value:
    """Replace variables or symbols, all at once. Raises InputError if a denominator vanishes."""
    mid, rad = value.ball
    ring = value.ring

    def replaced(q: Quotient, names: Sequence[str]) -> Value:
        if not names or not q:
            return exact(q)
        gen, image = quotients.generator(ring, names[0]).num, images[names[0]]
        coefficients, rest = [], q.num
        while rest:
            rest, coefficient = divmod(rest, gen)
            coefficients.append(Quotient(ring, coefficient, q.den))
        result = constant(0, ring)
        for part in reversed(coefficients):
            result = result * image + replaced(part, names[1:])
        return result

    names = [name for name in ring.names if name in images and name in value.names]
    if not names:
        return value
    with metered():
        _allow_expansion(value, {name: images[name] for name in names})
        above = replaced(quotients.whole(ring, mid.num), names)
        result = above / replaced(quotients.whole(ring, mid.den), names)
        if rad:
            # Each coefficient varies on its own, so each radius multiplies its monomial's image.
            spread = [
                Value(Ball(ring.constant(0), Quotient(ring, part, rad.den)))
                * replaced(quotients.whole(ring, quotients.monomial(ring, key)), names)
                for key, part in rad.parts.items()
            ]
            result += total(spread)
    return result


def _allow_expansion(value: Value, images: Mapping[str, Value]) -> None:
    """Refuse a hopeless substitution at once, and not after minutes of affordable steps."""
    sizes = [q.num for image in images.values() for q in image.ball]
    degree = max(int(q.num.total_degree()) for q in value.ball)
    top = degree * max(1, *(int(p.total_degree()) for p in sizes))
    left = value.names.difference(images).union(*(image.names for image in images.values()))
    terms = comb(top + len(left), top)
    if terms > 10_000:
        spare = [
            max(len(images[name].ball.mid.num) - 1, 0) if name in images else 0
            for name in value.ring.names
        ]
        keys = (map(int, key) for q in value.ball for key in q.num.monoms())
        each = (prod(comb(n + k, k) for n, k in zip(key, spare, strict=False)) for key in keys)
        terms = min(terms, sum(each))
    spend(terms, value.height + degree * max(*map(bits, sizes), 1), terms * degree)
