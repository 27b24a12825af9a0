"""Kind `kernel`: a basis of all solutions of B u = 0 up to a degree."""

from collections.abc import Sequence
from math import comb
from operator import le
from typing import NamedTuple

from .exact import require_shapes, require_solution
from .limits import require, spend
from .polynomials import Exponents, Matrix, Vector, matrix_product
from .wording import MOST_SHOWN, show, system


def monomials(dim: int, degree: int) -> list[Exponents]:
    """Every tuple of `dim` exponents whose sum is at most `degree`, in lexicographic order."""
    keys: list[Exponents] = [()]
    for _ in range(dim):
        keys = [(*key, n) for key in keys for n in range(degree + 1 - sum(key))]
    return keys


def places(vector: Vector) -> list[tuple[int, Exponents, int]]:
    """The terms of a vector, as keys that sort by degree, then exponents, then unknown."""
    return [(sum(key), key, j) for j, entry in enumerate(vector) for key in entry.parts]


class Kernel(NamedTuple):
    unknowns: Sequence[str]
    operator: Matrix
    degree: int
    basis: Matrix
    multipliers: Matrix

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, *self.basis], self.multipliers)
        ring, zeros = self.operator[0][0].ring, self._zeros()
        count = comb(self.degree + ring.dim, ring.dim) * len(self.unknowns)
        spend(count, 64 * ring.dim, count * (50 * len(self.multipliers) + 50 + ring.dim**2))
        greatest = set()
        for member in self.basis:
            require(any(member), "a member of the basis is zero")
            require_solution(self.operator, member, zeros)
            greatest.add(max(places(member)))
        require(len(greatest) == len(self.basis), "independence: two members share a greatest term")
        require(all(n <= self.degree for n, _, _ in greatest), "a member's degree is too high")
        # Any solution also solves w B u = 0, so its greatest term is no multiple of the least
        # term of w B. The terms that remain bound the dimension from above.
        least = [
            min(places(row)) for row in matrix_product(self.multipliers, self.operator) if any(row)
        ]
        free = sum(
            not any(j == k and all(map(le, lead, key)) for _, lead, k in least)
            for key in monomials(ring.dim, self.degree)
            for j in range(len(self.unknowns))
        )
        require(
            len(self.basis) == free,
            f"completeness: the basis has {len(self.basis)} members, and there may be {free}",
        )

    def _zeros(self) -> Vector:
        return [self.operator[0][0].ring.constant(0)] * len(self.operator)

    def statement(self) -> str:
        most = MOST_SHOWN if len(self.basis) <= MOST_SHOWN else -1
        members = [f"\n  ({', '.join(show(p, most) for p in member)})" for member in self.basis]
        return (
            f"The certificate's {len(self.basis)} members are a basis, over the complex numbers, "
            f"of all polynomials for {', '.join(self.unknowns)}, of degree at most {self.degree} "
            f"in {', '.join(self.operator[0][0].ring.variables)}, that satisfy:\n"
            f"{system(self.unknowns, self.operator, self._zeros())}"
            + f"\nThey are:{''.join(members)}"
            * (0 < len(members) <= most)
        )
