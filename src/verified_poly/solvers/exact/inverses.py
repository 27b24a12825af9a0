"""Right inverses S of an operator's lowest-order part. Each returns (v, D) with E v = D h."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from math import factorial, lcm
from operator import add
from typing import NamedTuple

from flint import fmpz_mpoly

from ...algebra.matrices import adjugate
from ...algebra.quotients import monomial, whole
from ...checker.arithmetic.polynomials import Exponents, Ring
from .arithmetic import Arithmetic, P
from .cost import Levels
from .differential import Operators, OperatorTerms

Inverse = Callable[[P], tuple[P, P]]
_FEW_LEVELS = 16


def weighted(arithmetic: Arithmetic[P], levels: Sequence[P], weights: Sequence[P]) -> P:
    """The sum of the products, in pairs: levels may have no monomial in common."""
    sums = [level * weight for level, weight in zip(levels[::-1], weights[::-1], strict=True)]
    while len(sums) > _FEW_LEVELS:
        sums = [reduce(add, sums[k : k + 2]) for k in range(0, len(sums), 2)]
    return arithmetic.reduce(reduce(add, sums))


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

    terms: OperatorTerms
    form: fmpz_mpoly
    divisor: fmpz_mpoly

    def inverse(self, arithmetic: Arithmetic[P]) -> Inverse[P]:
        advect = Operators(arithmetic, [[self.terms]])
        form, square = arithmetic.lift(self.form), arithmetic.lift(self.divisor)

        @lru_cache(maxsize=32)
        def weights_for(count: int) -> tuple[list[P], P]:
            return arithmetic.weights([square * (k + 1) for k in range(count)])

        def solve(h: P) -> tuple[P, P]:
            levels = Levels[P]()
            while h:
                levels.keep(h)
                (h,) = advect(h)
            weights, denominator = weights_for(len(levels))
            total = levels[-1] * weights[-1]
            for level, weight in zip(levels[-2::-1], weights[-2::-1], strict=True):
                total = arithmetic.reduce(level * weight - total * form)
            return arithmetic.reduce(total * form), denominator

        return solve


class Radial(NamedTuple):
    """The paper's series in r_A^2 = `form` / `determinant`, for `constant` times div(A grad)^m.

    On a source of degree n in d variables, the coefficient of r^(2l + 2m) lap^l is
        (-1)^l C(l + m - 1, l) / (2^(l + m) (l + m)! prod_{j < l + m} (2n + d + 2m - 2 - 2j)).
    For m = 2 this is the paper's second approach to the bilaplacian, corrected, in closed form.
    """

    terms: OperatorTerms
    m: int
    active: Sequence[int]
    form: fmpz_mpoly
    determinant: fmpz_mpoly
    constant: fmpz_mpoly

    @property
    def divisor(self) -> fmpz_mpoly:
        return self.determinant * self.constant

    def inverse(self, arithmetic: Arithmetic[P], cut: Callable[[P], P] | None = None) -> Inverse[P]:
        """With `cut`, which takes remainders by a monomial, only that remainder of the answer."""
        m, index = self.m, len(arithmetic.ring.gens) - 1
        laplacian = Operators(arithmetic, [[self.terms]])
        form, determinant = arithmetic.lift(self.form), arithmetic.lift(self.determinant)
        one, constant = arithmetic.lift(arithmetic.ring.one), arithmetic.lift(self.constant)
        form = arithmetic.regrade(form, 1)
        # lap^l has the factor l!, and 2^l if no derivative is mixed. Without them numbers stay short.
        two = min(map(max, self.terms))

        def solve(h: P) -> tuple[P, P]:
            levels, h = Levels[P](), arithmetic.grade(h, self.active, len(self.active) - 1)
            while h:
                levels.keep(cut(h) if cut else h)
                h = arithmetic.regrade(laplacian(h)[0], -2, two * len(levels))
            total, denominator, common = h, one, lcm(*range(m, m + len(levels)))
            for k in reversed(range(len(levels) + m - 1)):
                if (level := k - m + 1) >= 0:
                    total += levels[level] * (denominator * ((-1) ** level * common // (k + 1)))
                # Integrating by the grading divides each term by its own 2n + d + ...
                scale, total = arithmetic.integral(total, index)
                divisor = determinant * (2 // two * scale)
                if not k:
                    divisor *= constant * (common * factorial(m - 1) * two**m)
                factor, divisor = arithmetic.over(form, divisor)
                total = arithmetic.reduce(cut(total * factor) if cut else total * factor)
                denominator = arithmetic.reduce(denominator * divisor)
            return arithmetic.ungrade(total), denominator

        return solve


def formula(ring: Ring, lowest: OperatorTerms) -> Advective | Radial | None:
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
