"""Exponential polynomials whose rings grow as needed, on the checker's arithmetic."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from flint import fmpq

from ..checker.arithmetic.polynomials import Quotient, Ring, ring_of
from ..checker.arithmetic.waves import WAVE_FUNCTIONS, Exponent, Space, Waves, is_affine
from ..errors import InputError, NotPolynomial, Undecided
from .constants import CONSTANTS, at_constant, in_order
from .quotients import (
    cancel,
    conjugate,
    degree,
    is_constant,
    project,
    real_denominator,
    union,
    used,
    whole,
)


@lru_cache(maxsize=512)
def space_for(ring: Ring) -> Space:
    """With the constants that the ring's own rest on."""
    constants = in_order(ring.symbols)
    ring = ring_of(ring.variables, tuple(sorted({*ring.symbols, *constants})))
    return Space(
        ring, [(x, CONSTANTS[x].function, project(CONSTANTS[x].argument, ring)) for x in constants]
    )


def common_space(rings: Iterable[Ring]) -> Space:
    return space_for(union(rings))


def tidied(space: Space, q: Quotient) -> Quotient:
    """In lowest terms, with no i and no square root in the denominator."""
    ring = space.ring
    if not q.den.is_constant():
        q = real_denominator(q)
        for square, _ in space.squares:
            below = space.reduced(whole(ring, q.den))
            odd, even = divmod(below.num, square.sqrt())
            other = whole(ring, even - odd * square.sqrt() if odd else ring.one)
            if not (below := space.reduced(below * other)):
                raise Undecided("a denominator is 0 at the value of a square root in it")
            q = whole(ring, q.num) * other * Quotient(ring, below.den, below.num)
    return cancel(space.reduced(q))


class Wave:
    """Never mutated."""

    def __init__(self, space: Space, terms: Waves) -> None:
        self.space, self.ring, self.terms = space, space.ring, terms

    @classmethod
    def of(cls, q: Quotient) -> "Wave":
        space = space_for(q.ring)
        return cls(space, {(): project(q, space.ring)} if q else {})

    def into(self, space: Space) -> "Wave":
        if space.ring is self.ring:
            return self
        return Wave(
            space, space.gathered((a, project(q, space.ring)) for a, q in self.terms.items())
        )

    def _with(self, other: "Wave", operation: Callable[..., Waves], *more: int) -> "Wave":
        space = self.space if other.ring is self.ring else common_space((self.ring, other.ring))
        return Wave(space, operation(space, self.into(space).terms, other.into(space).terms, *more))

    def __add__(self, other: "Wave") -> "Wave":
        return self._with(other, Space.sum)

    def __sub__(self, other: "Wave") -> "Wave":
        return self._with(other, Space.sum, -1)

    def __mul__(self, other: "Wave") -> "Wave":
        return self._with(other, Space.product)

    def __neg__(self) -> "Wave":
        return Wave(self.space, {a: -q for a, q in self.terms.items()})

    def __bool__(self) -> bool:
        return not self.space.vanishes(self.terms)

    def diff(self, variable: str) -> "Wave":
        return Wave(
            self.space, self.space.derivative(self.terms, self.ring.variables.index(variable))
        )

    def tidy(self) -> "Wave":
        found = ((a, tidied(self.space, q)) for a, q in self.terms.items())
        return Wave(self.space, {a: q for a, q in found if q})

    @property
    def plain(self) -> Quotient | None:
        """The quotient, if there is no exponential."""
        return None if any(self.terms) else self.terms.get((), self.ring.nothing)

    @property
    def names(self) -> set[str]:
        found = {name for a in self.terms for m, _, _ in a for name, _ in m} - {"I"}
        return found.union(*map(used, self.terms.values()))

    def trimmed(self, variables: tuple[str, ...]) -> "Wave":
        """In these variables, and the symbols that occur."""
        if lost := self.names.intersection(self.ring.variables).difference(variables):
            raise InputError(f"{min(lost)} occurs, but the variables are ({', '.join(variables)})")
        return self.into(
            space_for(ring_of(variables, tuple(sorted(self.names.difference(variables)))))
        )

    def conjugate(self) -> "Wave":
        def mirrored(a: Exponent) -> Exponent:
            return tuple((m, -p if ("I", 1) in m else p, q) for m, p, q in a)

        pairs = (
            (
                mirrored(a),
                Quotient(self.ring, conjugate(self.ring, q.num), conjugate(self.ring, q.den)),
            )
            for a, q in self.terms.items()
        )
        return Wave(self.space, self.space.gathered(pairs))

    def real_part(self) -> "Wave":
        return (self + self.conjugate()) * Wave.of(self.ring.constant(fmpq(1, 2)))

    def is_real(self) -> bool:
        return not self - self.conjugate()

    def inverse(self) -> "Wave":
        found = self.tidy().terms
        if not found:
            raise InputError("division by zero")
        (a, q), *others = found.items()
        if others or not is_constant(q):
            raise outside_the_class("it divides by a variable")
        inverse = tidied(self.space, Quotient(self.ring, q.den, q.num))
        return Wave(
            self.space, self.space.gathered([(tuple((m, -p, d) for m, p, d in a), inverse)])
        )

    def under(self, function: str) -> "Wave":
        q = self.tidy().plain
        if q is not None and used(q) <= CONSTANTS.keys():
            return Wave.of(at_constant(function, q).ball.mid).into_variables_of(self)
        if q is None or function not in WAVE_FUNCTIONS or not is_affine(q):
            cause = f"{function} is applied to a variable or a symbol"
            if function in WAVE_FUNCTIONS:
                is_linear = q is not None and degree(q) <= 1
                cause = f"the argument of {function} " + (
                    "divides by a sum" if is_linear else "is not affine"
                )
            raise outside_the_class(cause)
        return Wave(self.space, self.space.function(function, q))

    def into_variables_of(self, other: "Wave") -> "Wave":
        return self.into(space_for(ring_of(other.ring.variables, self.ring.symbols)))


def outside_the_class(cause: str) -> InputError:
    return NotPolynomial(
        "this is not a polynomial, nor a sum of polynomials times exp, sin, cos, sinh or cosh of "
        f"affine arguments: {cause}. For another analytic function, `model` gives a polynomial near "
        "it, and `enclose` solves a boundary value problem with it"
    )
