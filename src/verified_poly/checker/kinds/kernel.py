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


def places(vector: Vector) -> list[tuple[int, Exponents, int]]:
    """The terms of a vector, as keys that sort by degree, then exponents, then unknown."""
    return [(sum(key), key, j) for j, entry in enumerate(vector) for key in entry.parts]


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
        greatest = set()
        for k, member in enumerate(self.basis, 1):
            with Condition("kernel 1", f"in member {k}".__str__):
                require(any(member), "a member of the basis is zero")
                require_solution(self.operator, member, self._zeros())
                greatest.add(top := max(places(member)))
                require(top[0] <= self.degree, f"its degree is {top[0]}, above {self.degree}")
        with Condition("kernel 2"):
            require(
                len(greatest) == len(self.basis), "independence: two members share a greatest term"
            )
        # Any solution also solves w B u = 0, so its greatest term is no multiple of the least
        # term of w B. The terms that remain bound the dimension from above.
        with Condition("kernel 3"):
            rows = matrix_product(self.multipliers, self.operator)
            least = [min(places(row)) for row in rows if any(row)]
            free = sum(
                not any(j == k and all(map(le, lead, key)) for _, lead, k in least)
                for key in monomials(self.ring.dim, self.degree)
                for j in range(len(self.unknowns))
            )
            require(
                len(self.basis) == free,
                f"completeness: the basis has {len(self.basis)} members, and there may be {free}",
            )

    def _zeros(self) -> Vector:
        return [self.ring.nothing] * len(self.operator)

    def statement(self) -> Statement:
        most = MOST_SHOWN if len(self.basis) <= MOST_SHOWN else -1
        members = [f"\n  ({', '.join(show(p, most) for p in member)})" for member in self.basis]
        return Statement(
            f"The certificate's {len(self.basis)} members are a basis, over the complex numbers, "
            f"of all polynomials for {', '.join(self.unknowns)}, of degree at most {self.degree} "
            f"in {', '.join(self.ring.variables)}, that satisfy:\n"
            f"{system(self.unknowns, self.operator, self._zeros())}"
            + f"\nThey are:{''.join(members)}"
            * (0 < len(members) <= most)
        )
