"""Plain monomials and their sums, kept out of FLINT until complete, so that reading is linear."""

from typing import NamedTuple

from flint import fmpq

from ..algebra.values import Value, exact
from ..checker.arithmetic.polynomials import Ring
from ..checker.core.limits import within

_BITS = 64
ONE = fmpq(1)


class Term(NamedTuple):
    coefficient: fmpq
    exponents: int  # one field of _BITS bits for each variable, and then one for I
    degree: int

    def times(self, other: "Term") -> "Term":
        a, b = self.coefficient, other.coefficient
        if b is not ONE:
            within("digits", (a.height_bits() + b.height_bits()) * 3 // 10)
            a *= b
        return Term(a, self.exponents + other.exponents, self.degree + other.degree)

    def power(self, n: int) -> "Term":
        within("degree", self.degree * n)
        c = self.coefficient
        if c is not ONE:
            within("digits", max(c.height_bits() - 1, 1) * n * 3 // 10)
            c **= n
        return Term(c, self.exponents * n, self.degree * n)


def variable(index: int) -> Term:
    return Term(ONE, 1 << _BITS * index, 1)


class Sum:
    """Terms by their packed exponents, and the summands that are not plain terms."""

    def __init__(self) -> None:
        self.terms: dict[int, fmpq] = {}
        self.others: list[Value] = []

    def add(self, summand: Term | Value) -> None:
        if isinstance(summand, Value):
            self.others.append(summand)
            return
        within("degree", summand.degree)
        earlier = self.terms.get(summand.exponents)
        value = summand.coefficient
        self.terms[summand.exponents] = value if earlier is None else earlier + value

    def plain(self, ring: Ring) -> Value:
        terms: dict[tuple[int, ...], fmpq] = {}
        shifts, mask = range(0, _BITS * ring.dim, _BITS), (1 << _BITS) - 1
        for packed, c in self.terms.items():
            turns = packed >> _BITS * ring.dim
            key = (*[packed >> shift & mask for shift in shifts], turns % 2, 0)
            terms[key] = terms.get(key, 0) + (-c if turns & 2 else c)
        return exact(ring.from_terms(terms))
