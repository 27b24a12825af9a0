"""Right inverses S of an operator's lowest-order part. Each returns (v, D) with E v = D h."""

from collections.abc import Callable, Sequence
from math import comb
from typing import NamedTuple

from flint import fmpz_mpoly

from ..algebra.matrices import adjugate
from ..algebra.quotients import monomial, whole
from ..checker.core.polynomials import Exponents, Ring
from .arithmetic import Arithmetic, P
from .cost import Levels
from .differential import Operators, Terms

Inverse = Callable[[P], tuple[P, P]]


def horner(
    arithmetic: Arithmetic[P], levels: Sequence[P], divisors: Sequence[P], factor: P | None
) -> tuple[P, P]:
    """The sum over j of (-factor)^j levels[j] / (divisors[0] ... divisors[j]), as a fraction."""
    weights, denominator = arithmetic.weights(divisors)
    total = levels[-1] * weights[-1]
    for level, weight in zip(levels[-2::-1], weights[-2::-1], strict=True):
        total = arithmetic.reduce(level * weight - (total if factor is None else total * factor))
    return arithmetic.reduce(total), denominator


class Pivot(NamedTuple):
    """Integrate, and divide by the coefficient. For order 0 this only divides."""

    key: Exponents
    divisor: fmpz_mpoly

    def inverse(self, arithmetic: Arithmetic[P]) -> Inverse[P]:
        divisor = arithmetic.lift(self.divisor)
        variables = [k for k, order in enumerate(self.key) for _ in range(order)]

        def solve(h: P) -> tuple[P, P]:
            total = divisor
            for variable in variables:
                scale, h = arithmetic.integral(h, variable)
                total *= scale
            return h, total

        return solve


class Advective(NamedTuple):
    """The paper's series in b . r, for the operator b . grad with b . b = `divisor`."""

    terms: Terms
    form: fmpz_mpoly
    divisor: fmpz_mpoly

    def inverse(self, arithmetic: Arithmetic[P]) -> Inverse[P]:
        advect = Operators(arithmetic, [[self.terms]])
        form, square = arithmetic.lift(self.form), arithmetic.lift(self.divisor)

        def solve(h: P) -> tuple[P, P]:
            levels = Levels()
            while h:
                levels.keep(h)
                (h,) = advect(h)
            divisors = [square * (k + 1) for k in range(len(levels))]
            total, denominator = horner(arithmetic, levels, divisors, form)
            return arithmetic.reduce(total * form), denominator

        return solve


class Radial(NamedTuple):
    """The paper's series in r_A^2 = `form` / `determinant`, for `constant` times div(A grad)^m.

    On a source of degree n in d variables, the coefficient of r^(2l + 2m) lap^l is
        (-1)^l C(l + m - 1, l) / (2^(l + m) (l + m)! prod_{j < l + m} (2n + d + 2m - 2 - 2j)).
    For m = 2 this is the paper's second approach to the bilaplacian, corrected, in closed form.
    """

    terms: Terms
    m: int
    active: Sequence[int]
    form: fmpz_mpoly
    determinant: fmpz_mpoly
    constant: fmpz_mpoly

    @property
    def divisor(self) -> fmpz_mpoly:
        return self.determinant * self.constant

    def inverse(self, arithmetic: Arithmetic[P]) -> Inverse[P]:
        m, index = self.m, len(arithmetic.ring.gens) - 1
        laplacian = Operators(arithmetic, [[self.terms]])
        form, determinant = arithmetic.lift(self.form), arithmetic.lift(self.determinant)
        one, constant = arithmetic.lift(arithmetic.ring.one), arithmetic.lift(self.constant)
        form = arithmetic.regrade(form, 1)

        def solve(h: P) -> tuple[P, P]:
            levels, h = Levels(), arithmetic.grade(h, self.active, len(self.active) - 1)
            while h:
                levels.keep(h)
                h = arithmetic.regrade(laplacian(h)[0], -2)
            total, denominator = h, one
            for k in reversed(range(len(levels) + m - 1)):
                if (level := k - m + 1) >= 0:
                    total += levels[level] * (denominator * ((-1) ** level * comb(k, level)))
                # Integrating by the grading divides each term by its own 2n + d + ...
                scale, total = arithmetic.integral(total, index)
                divisor = determinant * (2 * (k + 1) * scale)
                (weight,), divisor = arithmetic.weights([divisor if k else divisor * constant])
                total = arithmetic.reduce(total * (form * weight))
                denominator = arithmetic.reduce(denominator * divisor)
            return arithmetic.ungrade(total), denominator

        return solve


def formula(ring: Ring, lowest: Terms) -> Advective | Radial | None:
    """The paper's right inverse of a homogeneous operator, if it has one."""
    order = sum(next(iter(lowest)))
    active = [k for k in range(ring.dim) if any(key[k] for key in lowest)]
    symbol = sum((c * monomial(ring, key) for key, c in lowest.items()), ring.zero)
    if order == 1:
        square = ring.reduce(sum((c * c for c in lowest.values()), ring.zero))
        return Advective(lowest, symbol, square) if square else None
    if order == 0 or order % 2:
        return None
    squared = sum((ring.gens[k] ** 2 for k in active), ring.zero)
    constant = lowest[min(lowest)]
    if max(min(lowest)) == order and _is_power(symbol, constant, squared, order // 2):
        return Radial(whole(ring, squared).parts, order // 2, active, squared, ring.one, constant)
    if order > 2:
        return None
    hessian = [[symbol.derivative(i).derivative(j) for j in active] for i in active]
    cofactors, determinant = adjugate(ring, hessian)
    if not determinant:
        return None
    gens = [ring.gens[k] for k in active]
    form = sum(
        (
            2 * c * x * y
            for row, x in zip(cofactors, gens, strict=True)
            for c, y in zip(row, gens, strict=True)
        ),
        ring.zero,
    )
    shared = form.gcd(determinant)
    return Radial(lowest, 1, active, form / shared, determinant / shared, ring.one)


def _is_power(symbol: fmpz_mpoly, constant: fmpz_mpoly, base: fmpz_mpoly, m: int) -> bool:
    """Whether symbol = constant * base^m, without forming a power far larger than the symbol."""
    power = constant
    for _ in range(m):
        power *= base
        if len(power) > len(symbol):
            return False
    return power == symbol
