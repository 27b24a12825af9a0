"""The two arithmetics that the engine runs in: FLINT's integer polynomials, and balls."""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from operator import mul
from typing import Any, Protocol, Self, TypeVar

from flint import acb, arb, fmpz, fmpz_mpoly

from ..checker.core.balls import Ball
from ..checker.core.polynomials import I_POWER, Exponents, Ring
from ..errors import Undecided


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

    def integral(self, p: P, variable: int) -> tuple[Any, P]:
        """An integer s, and s times the integral."""

    def weights(self, divisors: Sequence[P]) -> tuple[list[P], P]:
        """w and D such that w[j] / D is 1 over the product of divisors[: j + 1]."""

    def grade(self, p: P, active: Sequence[int], offset: int) -> P:
        """Give each term the grade 2 n + offset, where n is its degree in the active variables."""

    def regrade(self, p: P, change: int) -> P: ...

    def ungrade(self, p: P) -> P: ...

    def cancel(self, p: P, denominator: P) -> tuple[P, P]: ...


_FEW_TERMS = 50


def without_content(polynomials: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """Divide by the shared integer factor, since FLINT is four times as fast below 62 bits."""
    if max(map(len, polynomials)) < _FEW_TERMS:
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

    def weights(self, divisors: Sequence[fmpz_mpoly]) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
        products = [self.ring.one, self.reduce(divisors[-1])]
        for divisor in divisors[-2::-1]:
            products.append(self.reduce(products[-1] * divisor))
        return products[-2::-1], products[-1]

    def grade(self, p: fmpz_mpoly, active: Sequence[int], offset: int) -> fmpz_mpoly:
        images = [self.graded_gens[k] if k in active else x for k, x in enumerate(self.ring.gens)]
        return p.compose(*images) * self.grading_power(offset)

    def regrade(self, p: fmpz_mpoly, change: int) -> fmpz_mpoly:
        return p * self.grading_power(change) if change > 0 else p / self.grading_power(-change)

    def ungrade(self, p: fmpz_mpoly) -> fmpz_mpoly:
        return p.subs({len(self.ring.gens) - 1: 1})

    def cancel(self, p: fmpz_mpoly, denominator: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        if len(p) >= _FEW_TERMS:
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

    def __mul__(self, other: Any) -> "BallPolynomial":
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
        self, divisors: Sequence[BallPolynomial]
    ) -> tuple[list[BallPolynomial], BallPolynomial]:
        weight, weights = arb(1), []
        for divisor in divisors:
            weight = weight / divisor.terms[0]
            if not weight.is_finite():
                raise Undecided("the method divides by a ball that may hold zero")
            weights.append(BallPolynomial({0: weight}))
        return weights, BallPolynomial({0: arb(1)})

    def grade(self, p: BallPolynomial, active: Sequence[int], offset: int) -> BallPolynomial:
        def grade_of(key: int) -> int:
            return 2 * sum(key >> _BITS * k & _MASK for k in active) + offset

        return BallPolynomial(
            {key + (grade_of(key) << self.grades): c for key, c in p.terms.items()}
        )

    def regrade(self, p: BallPolynomial, change: int) -> BallPolynomial:
        step = change << self.grades
        return BallPolynomial({key + step: c for key, c in p.terms.items()})

    def ungrade(self, p: BallPolynomial) -> BallPolynomial:
        mask = (1 << self.grades) - 1  # a term's grade follows from its monomial, so none collide
        return BallPolynomial({key & mask: c for key, c in p.terms.items()})

    def cancel(
        self, p: BallPolynomial, denominator: BallPolynomial
    ) -> tuple[BallPolynomial, BallPolynomial]:
        return p, denominator
