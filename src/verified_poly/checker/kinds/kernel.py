"""Kind `kernel`: a basis of all solutions of B u = 0 up to a degree."""

from operator import le
from typing import NamedTuple

from ..arithmetic.polynomials import Exponents, Matrix, Ring, Vector, matrix_product
from ..arithmetic.systems import require_shapes, require_solution
from ..core.claims import Statement
from ..core.conditions import Condition, require
from ..core.costs import afford_places
from ..core.reading import Unknowns
from ..statements.wording import MOST_SHOWN, show, system


def monomials(dim: int, degree: int) -> list[Exponents]:
    """Every tuple of `dim` exponents whose sum is at most `degree`, in lexicographic order."""
    keys: list[Exponents] = [()]
    for _ in range(dim):
        keys = [(*key, n) for key in keys for n in range(degree + 1 - sum(key))]
    return keys


class TermPosition(NamedTuple):
    """The page's place: a monomial in one entry of a vector. Tuples sort in the page's order."""

    degree: int
    exponents: Exponents
    entry: int

    def covers(self, exponents: Exponents, entry: int) -> bool:
        return entry == self.entry and all(map(le, self.exponents, exponents))


def places(vector: Vector) -> list[TermPosition]:
    """Of its nonzero terms."""
    return [TermPosition(sum(key), key, j) for j, entry in enumerate(vector) for key in entry.parts]


class KernelClaim(NamedTuple):
    unknowns: Unknowns
    operator: Matrix
    degree: int
    basis: Matrix
    multipliers: Matrix

    kind, version, scope = "kernel", 1, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.operator[0][0].ring

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, *self.basis], self.multipliers)
        afford_places(self.ring.dim, self.degree, len(self.unknowns), len(self.multipliers))
        greatest_places = set()
        for number, member in enumerate(self.basis, 1):
            with Condition("kernel 1", f"in member {number}"):
                require(any(member), "a member of the basis is zero")
                require_solution(self.operator, member, self._zeros())
                greatest = max(places(member))
                require(
                    greatest.degree <= self.degree,
                    f"its degree is {greatest.degree}, above {self.degree}",
                )
                greatest_places.add(greatest)
        with Condition("kernel 2"):
            require(
                len(greatest_places) == len(self.basis),
                "independence: two members share a greatest term",
            )
        with Condition("kernel 3"):
            most = self._dimension_bound()
            require(
                len(self.basis) == most,
                f"completeness: the basis has {len(self.basis)} members, and there may be {most}",
            )

    def _dimension_bound(self) -> int:
        """At least the dimension of the solutions of B u = 0 up to the degree.

        A solution also solves w B u = 0, so its greatest term is no multiple of the least term of
        w B. And a space has a basis whose greatest terms all differ.
        """
        rows = matrix_product(self.multipliers, self.operator)
        least_places = [min(places(row)) for row in rows if any(row)]
        uncovered = 0
        for exponents in monomials(self.ring.dim, self.degree):
            for entry in range(len(self.unknowns)):
                if not any(least.covers(exponents, entry) for least in least_places):
                    uncovered += 1
        return uncovered

    def _zeros(self) -> Vector:
        return [self.ring.nothing] * len(self.operator)

    def statement(self) -> Statement:
        is_listed = 0 < len(self.basis) <= MOST_SHOWN
        most = MOST_SHOWN if is_listed else 0  # a member that is not listed goes into the digest
        members = [f"\n  ({', '.join(show(p, most) for p in member)})" for member in self.basis]
        listing = f"\nThey are:{''.join(members)}" if is_listed else ""
        return Statement(
            f"The certificate's {len(self.basis)} members are a basis, over the complex numbers, "
            f"of all polynomials for {', '.join(self.unknowns)}, of degree at most {self.degree} "
            f"in {', '.join(self.ring.variables)}, that satisfy:\n"
            f"{system(self.unknowns, self.operator, self._zeros())}{listing}"
        )
