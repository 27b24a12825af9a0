"""The two arithmetics that the engine runs in: FLINT's integer polynomials, and balls."""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from itertools import accumulate, repeat
from operator import mul
from typing import Any, Protocol, Self, TypeVar

from flint import acb, arb, fmpz, fmpz_mpoly

from ...checker.arithmetic.balls import Ball
from ...checker.arithmetic.polynomials import I_POWER, Exponents, Ring, content
from ...errors import Undecided


class Element(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...
    def derivative(self, variable: int, /) -> Self: ...


P = TypeVar("P", bound=Element)


class Arithmetic(Protocol[P]):
    """To divide terms by their degree, `grade` notes it as the exponent of the ring's grading."""

    ring: Ring

    def lift(self, p: fmpz_mpoly) -> P: ...

    def reduce(self, p: P) -> P: ...

    def integral(self, p: P, variable: int) -> tuple[int, P]:
        """An integer s, and s times the integral."""

    def weights(self, divisors: Sequence[P], ratio: P | None = None) -> tuple[list[P], P]:
        """w and D such that w[j] / D is ratio^j over the product of divisors[: j + 1]."""

    def over(self, p: P, divisor: P) -> tuple[P, P]:
        """p / divisor, as a numerator and a denominator."""

    def grade(self, p: P, active: Sequence[int], offset: int) -> P:
        """Give each term the grade 2 n + offset, where n is its degree in the active variables."""

    def regrade(self, p: P, change: int, divisor: int = 1) -> P:
        """A divisor goes with a negative change, and must divide every coefficient."""

    def ungrade(self, p: P) -> P: ...

    def cancel(self, p: P, denominator: P) -> tuple[P, P]: ...


_FEW_TERMS, _FEW_BITS, _WORD = 50, 46, 62


def _pays_to_cancel(denominator: fmpz_mpoly, p: fmpz_mpoly) -> bool:
    """A guess from a few coefficients. FLINT is four times as fast on those that fit a word."""
    if (last := len(p) - 1) < _FEW_TERMS:
        return False
    sample = [p.coefficient(last * k // 5) for k in range(6)]
    size = max(map(fmpz.bit_length, sample))
    saved = reduce(fmpz.gcd, sample, content(denominator)).bit_length() - 1
    return size > _FEW_BITS and saved > 2 and (size - saved < _WORD or 4 * saved > size)


def without_content(polynomials: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """Divide a denominator and its numerators by their shared integer factor, if that pays."""
    if not _pays_to_cancel(polynomials[0], max(polynomials[1:], key=len)):
        return polynomials
    pairs = [p.primitive() for p in polynomials]
    shared = reduce(fmpz.gcd, (size for size, _ in pairs))
    return [p if size == shared else p * (size // shared) for size, p in pairs]


class Integers:
    """Nothing is divided: divisors are gathered into one denominator."""

    def __init__(self, ring: Ring, is_complex: bool, i_squared: int = -1) -> None:
        self.ring, self.is_complex, self.i_squared = ring, is_complex, i_squared
        self.grading_power = cache(ring.grading.__pow__)
        self.graded_gens = [x * self.grading_power(2) for x in ring.gens]

    def lift(self, p: fmpz_mpoly) -> fmpz_mpoly:
        return p

    def reduce(self, p: fmpz_mpoly) -> fmpz_mpoly:
        return self.ring.reduce(p, self.i_squared) if self.is_complex else p

    def integral(self, p: fmpz_mpoly, variable: int) -> tuple[int, fmpz_mpoly]:
        return p.integral(variable)

    def weights(
        self, divisors: Sequence[fmpz_mpoly], ratio: fmpz_mpoly | None = None
    ) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
        def times(p: fmpz_mpoly, q: fmpz_mpoly) -> fmpz_mpoly:
            return self.reduce(p * q)

        *weights, denominator = accumulate(divisors[::-1], times, initial=self.ring.one)
        weights.reverse()
        if ratio is not None:
            powers = accumulate(repeat(ratio), times, initial=self.ring.one)
            weights = list(map(times, weights, powers))
        return weights, denominator

    def over(self, p: fmpz_mpoly, divisor: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        return p, self.reduce(divisor)

    def grade(self, p: fmpz_mpoly, active: Sequence[int], offset: int) -> fmpz_mpoly:
        images = [self.graded_gens[k] if k in active else x for k, x in enumerate(self.ring.gens)]
        graded = p.compose(*images)
        return graded * self.grading_power(offset) if offset else graded

    def regrade(self, p: fmpz_mpoly, change: int, divisor: int = 1) -> fmpz_mpoly:
        power = self.grading_power(abs(change))
        return p * power if change > 0 else p / (power * divisor)

    def ungrade(self, p: fmpz_mpoly) -> fmpz_mpoly:
        return p.subs({len(self.ring.gens) - 1: 1})

    def cancel(self, p: fmpz_mpoly, denominator: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        denominator, p = without_content([denominator, p])
        return p, denominator


_BITS = 24
_MASK = (1 << _BITS) - 1


class BallPolynomial:
    """`arb` or `acb` coefficients, by exponents packed into one integer."""

    def __init__(self, terms: dict[int, Any]) -> None:
        self.terms = terms

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "BallPolynomial") -> "BallPolynomial":
        a, b = self.terms, other.terms
        return BallPolynomial(a | {key: a[key] + c if key in a else c for key, c in b.items()})

    def __sub__(self, other: "BallPolynomial") -> "BallPolynomial":
        a, b = self.terms, other.terms
        return BallPolynomial(a | {key: a[key] - c if key in a else -c for key, c in b.items()})

    def __mul__(self, other: object) -> "BallPolynomial":
        factors = other.terms if isinstance(other, BallPolynomial) else {0: other}
        result = None
        for shift, factor in factors.items():
            part = BallPolynomial({key + shift: c * factor for key, c in self.terms.items()})
            result = part if result is None else result + part
        return result or BallPolynomial({})

    def derivative(self, variable: int) -> "BallPolynomial":
        shift = _BITS * variable
        unit, terms = 1 << shift, self.terms.items()
        return BallPolynomial(
            {key - unit: c * n for key, c in terms if (n := key >> shift & _MASK)}
        )


class Balls:
    """`enclose` bounds a polynomial in the parameters. Use this inside `precision(prec)`."""

    def __init__(self, ring: Ring, enclose: Callable[[fmpz_mpoly], Ball]) -> None:
        self.ring, self.enclose = ring, enclose
        self.grades = _BITS * (len(ring.gens) - 1)

    def from_ball(self, ball: Ball) -> BallPolynomial:
        places = [1 << _BITS * k for k in range(len(self.ring.names))]
        terms: dict[int, Any] = {}
        for q, unit in (ball.mid, arb(1)), (ball.rad, arb(0, 1)):
            real = unit / q.den.leading_coefficient()
            imaginary = acb(0, real)
            for exponents, c in zip(q.num.monoms(), q.num.coeffs(), strict=True):
                key = sum(map(mul, map(int, exponents), places))
                part = (imaginary if exponents[I_POWER] else real) * c
                terms[key] = terms[key] + part if key in terms else part
        return BallPolynomial(terms)

    def unpacked(self, p: BallPolynomial) -> dict[Exponents, arb | acb]:
        shifts = range(0, _BITS * len(self.ring.names), _BITS)
        return {tuple([key >> s & _MASK for s in shifts]): c for key, c in p.terms.items()}

    def lift(self, p: fmpz_mpoly) -> BallPolynomial:
        return self.from_ball(self.enclose(p))

    def reduce(self, p: BallPolynomial) -> BallPolynomial:
        return p

    def integral(self, p: BallPolynomial, variable: int) -> tuple[int, BallPolynomial]:
        shift = _BITS * variable
        unit, terms = 1 << shift, p.terms.items()
        return 1, BallPolynomial({key + unit: c / ((key >> shift & _MASK) + 1) for key, c in terms})

    def weights(
        self, divisors: Sequence[BallPolynomial], ratio: BallPolynomial | None = None
    ) -> tuple[list[BallPolynomial], BallPolynomial]:
        weight, weights = arb(1), []
        for divisor in divisors:
            weight = weight / divisor.terms[0]
            if not weight.is_finite():
                raise Undecided("the method divides by a ball that may hold zero")
            weights.append(BallPolynomial({0: weight}))
            weight *= 1 if ratio is None else ratio.terms.get(0, 0)
        return weights, BallPolynomial({0: arb(1)})

    def over(
        self, p: BallPolynomial, divisor: BallPolynomial
    ) -> tuple[BallPolynomial, BallPolynomial]:
        (weight,), one = self.weights([divisor])
        return p * weight, one

    def grade(self, p: BallPolynomial, active: Sequence[int], offset: int) -> BallPolynomial:
        def grade_of(key: int) -> int:
            return 2 * sum(key >> _BITS * k & _MASK for k in active) + offset

        return BallPolynomial(
            {key + (grade_of(key) << self.grades): c for key, c in p.terms.items()}
        )

    def regrade(self, p: BallPolynomial, change: int, divisor: int = 1) -> BallPolynomial:
        step = change << self.grades
        return BallPolynomial({key + step: c / divisor for key, c in p.terms.items()})

    def ungrade(self, p: BallPolynomial) -> BallPolynomial:
        mask = (1 << self.grades) - 1  # a term's grade follows from its monomial, so none collide
        return BallPolynomial({key & mask: c for key, c in p.terms.items()})

    def cancel(
        self, p: BallPolynomial, denominator: BallPolynomial
    ) -> tuple[BallPolynomial, BallPolynomial]:
        return p, denominator
