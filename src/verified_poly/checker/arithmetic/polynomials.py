"""Exact polynomials over Q(i), with symbols, and differential operators acting on them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from operator import add, sub

from flint import fmpq, fmpq_mpoly, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from ..core.costs import afford_derivatives, afford_product
from ..core.limits import METER, spend

Exponents = tuple[int, ...]
Whole = int | fmpz
# A key has an exponent for each of the ring's names, then for I, and last for its grading.
NAMES, I_POWER, UNNAMED = slice(None, -2), -2, slice(-2, None)


class Ring:
    """Integer polynomials in the variables, the symbols, I, and a grading that solvers borrow."""

    def __init__(self, variables: tuple[str, ...], symbols: tuple[str, ...]) -> None:
        self.variables, self.symbols = variables, symbols
        self.names = variables + symbols
        self.dim = len(variables)
        self.context = fmpz_mpoly_ctx.get((*self.names, "I", "_grading"), "lex")
        self.gens = self.context.gens()
        self.i, self.grading = self.gens[UNNAMED]
        self.symbol_powers = slice(self.dim, I_POWER)
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self.nothing = Quotient(self, self.zero, self.one)

    def key(self, powers: Sequence[int] = (), imaginary: int = 0) -> Exponents:
        """The exponents of every generator, from those of the first few."""
        return (*powers, *[0] * (len(self.names) - len(powers)), imaginary, 0)

    def reduce(self, p: fmpz_mpoly, i_squared: int = -1) -> fmpz_mpoly:
        """Replace I^2. Radii use +1, so that their real and imaginary parts never cancel."""
        return p % (self.i * self.i - i_squared) if p.degrees()[I_POWER] > 1 else p

    def constant(self, value: fmpq | int) -> "Quotient":
        return Quotient(self, self.one * value.numerator, self.one * value.denominator)

    def from_terms(self, terms: Mapping[Exponents, fmpq]) -> "Quotient":
        """Keys hold an exponent for every generator."""
        return self.from_fractions({key: (c.p, c.q) for key, c in terms.items()})

    def from_fractions(self, terms: Mapping[Exponents, tuple[Whole, Whole]]) -> "Quotient":
        """Each coefficient is a numerator and a positive denominator."""
        common: Whole = 1
        height = max((p.bit_length() for p, _ in terms.values()), default=0)
        spend(len(terms), height, 1)
        for _, q in terms.values():
            if common % q:
                multiple = fmpz(q).lcm(common)
                common = int(multiple) if type(q) is int else multiple
                spend(len(terms), height + common.bit_length(), 1, q.bit_length())
        scaled = {key: p * (common // q) for key, (p, q) in terms.items()}
        return Quotient(self, self.context.from_dict(scaled), self.one * common)


ring_of = lru_cache(maxsize=None)(Ring)


def content(p: fmpz_mpoly) -> fmpz:
    return p.content()  # type: ignore[attr-defined, no-any-return]


def factors(p: fmpz_mpoly) -> list[tuple[fmpz_mpoly, int]]:
    """The primitive irreducible factors. fmpz_mpoly.factor itself overflows on large numbers."""
    return [
        (p.context().from_dict({key: c.p for key, c in factor.terms()}), count)
        for factor, count in fmpq_mpoly(p).factor()[1]
    ]


def times(p: fmpz_mpoly, q: fmpz_mpoly) -> fmpz_mpoly:
    if q.is_one():
        return p
    if METER.get() and p and q:
        afford_product(p, q)
    return p * q


def cofactors(p: fmpz_mpoly, q: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """Return a, b with a p = b q. The gcd of polynomials is left alone: its cost is unbounded."""
    shared = p if p == q else content(p).gcd(content(q))
    return q / shared, p / shared


class Quotient:
    """num / den, where den is a nonzero polynomial in the symbols alone. Never mutated."""

    def __init__(self, ring: Ring, num: fmpz_mpoly, den: fmpz_mpoly) -> None:
        self.ring, self.num, self.den = ring, num, den

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __neg__(self) -> "Quotient":
        return Quotient(self.ring, -self.num, self.den)

    def __add__(self, other: "Quotient") -> "Quotient":
        if not self:
            return other
        return self._joined(other, add) if other else self

    def __sub__(self, other: "Quotient") -> "Quotient":
        if not self:
            return -other
        return self._joined(other, sub) if other else self

    def _joined(
        self, other: "Quotient", join: Callable[[fmpz_mpoly, fmpz_mpoly], fmpz_mpoly]
    ) -> "Quotient":
        if self.den == other.den:
            return Quotient(self.ring, join(self.num, other.num), self.den)
        a, b = cofactors(self.den, other.den)
        num = join(times(self.num, a), times(other.num, b))
        den = times(self.den, a)
        if den.degrees()[I_POWER]:
            num, den = self.ring.reduce(num), self.ring.reduce(den)
        return Quotient(self.ring, num, den)

    def equals(self, other: "Quotient") -> bool:
        if not (self and other):
            return not (self or other)
        a, b = cofactors(self.den, other.den)
        left, right = times(self.num, a), times(other.num, b)
        return left == right or not self.ring.reduce(left - right)

    def __mul__(self, other: "Quotient", i_squared: int = -1) -> "Quotient":
        num = self.ring.reduce(times(self.num, other.num), i_squared)
        return Quotient(self.ring, num, self.ring.reduce(times(self.den, other.den)))

    def radius_product(self, other: "Quotient") -> "Quotient":
        """With I^2 = +1. If |p| <= self and |q| <= other, part by part, it is at least |p q|."""
        return self.__mul__(other, 1)

    @cached_property
    def absolute(self) -> "Quotient":
        """Real and imaginary parts by their absolute values. den must be an integer."""
        num, ring = self.num, self.ring
        negative = {num.monomial(k): 2 * c for k, c in enumerate(num.coeffs()) if c < 0}
        den = ring.one * abs(self.den.leading_coefficient())
        return Quotient(ring, num - ring.context.from_dict(negative), den)

    def is_nonnegative(self) -> bool:
        """Whether every real and imaginary part is >= 0. den must be an integer."""
        signed = self.num if self.den.leading_coefficient() > 0 else -self.num
        return min(signed.coeffs(), default=0) >= 0

    def is_real(self) -> bool:
        return self._i_power <= 0

    @cached_property
    def _i_power(self) -> int:
        return max(self.num.degrees()[I_POWER], self.den.degrees()[I_POWER])

    def is_numeric(self) -> bool:
        """Whether den is an integer and no symbol occurs."""
        symbols = self.num.degrees()[self.ring.symbol_powers]
        return self.den.is_constant() and max(symbols, default=0) <= 0

    def terms(self) -> dict[Exponents, fmpq]:
        """Coefficients by the exponents of every generator. den must be an integer."""
        den = self.den.leading_coefficient()
        return {tuple(map(int, key)): fmpq(c, den) for key, c in self.num.terms()}

    @cached_property
    def parts(self) -> dict[Exponents, fmpz_mpoly]:
        """num by the exponents of the variables. Each part holds only symbols and I."""
        dim = self.ring.dim
        groups: dict[Exponents, dict[Exponents, fmpz]] = {}
        for key, c in self.num.terms():
            groups.setdefault(tuple(map(int, key[:dim])), {})[(0,) * dim + key[dim:]] = c
        return {key: self.ring.context.from_dict(group) for key, group in groups.items()}


Vector = Sequence[Quotient]
Matrix = Sequence[Vector]


def total(ring: Ring, summands: Iterable[Quotient]) -> Quotient:
    """Added in pairs, since one at a time would take quadratic time."""
    sums = [ring.nothing, *summands]
    while len(sums) > 1:
        unpaired = sums[-1:] if len(sums) % 2 else []
        sums = [a + b for a, b in zip(sums[::2], sums[1::2], strict=False)] + unpaired
    return sums[0]


def matrix_product(left: Matrix, right: Matrix) -> list[list[Quotient]]:
    ring, columns = right[0][0].ring, list(zip(*right, strict=True))
    return [[total(ring, map(Quotient.__mul__, row, c)) for c in columns] for row in left]


def apply(operator: Matrix, fields: Vector, i_squared: int = -1) -> list[Quotient]:
    """Apply a matrix of operators, in which each variable stands for its partial derivative."""
    ring = fields[0].ring
    rows = [ring.nothing] * len(operator)
    for j, field in enumerate(fields):
        if not field:
            continue
        if METER.get():
            afford_derivatives(field.num, [sum(key) for row in operator for key in row[j].parts])
        known: dict[tuple[int, int], fmpz_mpoly] = {}
        for i, row in enumerate(operator):
            num, entry = ring.zero, row[j]
            for key, coefficient in entry.parts.items():
                term = times(derivative(field.num, key, known), coefficient)
                num = num + term if num else term
            if num:
                den = times(field.den, entry.den)
                if not entry.is_real():
                    num, den = ring.reduce(num, i_squared), ring.reduce(den)
                rows[i] += Quotient(ring, num, den)
    return rows


def derivative(
    p: fmpz_mpoly, key: Exponents, known: dict[tuple[int, int], fmpz_mpoly]
) -> fmpz_mpoly:
    """Differentiate one step at a time. `known` keeps the steps, which other terms will share."""
    for variable, order in enumerate(key):
        for _ in range(order):
            if not p:
                return p
            if (step := (id(p), variable)) not in known:
                known[step] = p.derivative(variable)
            p = known[step]
    return p
