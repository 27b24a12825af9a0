"""An operator as a matrix on coefficients, for systems that no representation serves.

In the basis x^a / a!, the entries are the operator's own coefficients. A complex unknown is two
real ones: `part` is 0 for the real and 1 for the imaginary part.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import comb, factorial, prod
from operator import add, sub
from typing import NamedTuple

from flint import fmpq

from ...checker.arithmetic.polynomials import I_POWER, Exponents, Matrix, Quotient, Ring
from ...checker.core.limits import spend
from ...checker.kinds.kernel import monomials


class RealTerm(NamedTuple):
    """The real or imaginary part of one term of a vector. Sorts in the order of the certificate format."""

    degree: int
    key: Exponents
    entry: int
    part: int


Column = dict[RealTerm, fmpq]


def _factorial(key: Exponents) -> int:
    return prod(map(factorial, key))


class Macaulay:
    def __init__(self, operator: Matrix, is_complex: bool) -> None:
        self.ring: Ring = operator[0][0].ring
        self.parts = range(1 + is_complex)
        self.terms = [[list(b.terms().items()) for b in row] for row in operator]
        self.height, self.width = len(operator), len(operator[0])

    def places(self, count: int, degree: int) -> list[RealTerm]:
        size = comb(degree + self.ring.dim, degree) * count
        spend(size * 10, 0, size * 3000)
        keys = monomials(self.ring.dim, degree)
        return sorted(
            RealTerm(sum(k), k, j, p) for k in keys for j in range(count) for p in self.parts
        )

    def _moved(
        self,
        place: RealTerm,
        terms: Sequence[list[tuple[Exponents, fmpq]]],
        move: Callable[[int, int], int],
    ) -> Column:
        column = {}
        for entry, polynomial in enumerate(terms):
            for key, c in polynomial:
                moved = tuple(map(move, place.key, key))
                if min(moved) >= 0:
                    turns = key[I_POWER] + place.part
                    column[RealTerm(sum(moved), moved, entry, turns % 2)] = -c if turns == 2 else c
        return column

    def image(self, place: RealTerm) -> Column:
        """B applied to one basis polynomial in one unknown."""
        return self._moved(place, [row[place.entry] for row in self.terms], sub)

    def multiple(self, place: RealTerm) -> Column:
        """One row of B, times one derivative."""
        return self._moved(place, self.terms[place.entry], add)

    def coordinates(self, vector: Sequence[Quotient]) -> Column:
        dim = self.ring.dim
        return {
            RealTerm(sum(key[:dim]), key[:dim], i, key[I_POWER]): c * _factorial(key[:dim])
            for i, f in enumerate(vector)
            for key, c in f.terms().items()
        }

    def operators(self, column: Iterable[tuple[RealTerm, fmpq]], count: int) -> list[Quotient]:
        entries: list[dict[Exponents, fmpq]] = [{} for _ in range(count)]
        for place, c in column:
            entries[place.entry][self.ring.key(place.key, place.part)] = c
        return [self.ring.from_terms(terms) for terms in entries]

    def fields(self, column: Iterable[tuple[RealTerm, fmpq]]) -> list[Quotient]:
        return self.operators(((p, c / _factorial(p.key)) for p, c in column), self.width)


def combination(
    places: Sequence[RealTerm], weights: Mapping[int, fmpq]
) -> Iterator[tuple[RealTerm, fmpq]]:
    return ((places[k], c) for k, c in weights.items())
