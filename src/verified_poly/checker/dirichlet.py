"""Kind `dirichlet`: Poisson's equation holds, and so does a boundary condition on a quadric."""

from typing import NamedTuple

from .exact import require_solution
from .limits import require
from .polynomials import Matrix, Quotient
from .wording import show, system


class Dirichlet(NamedTuple):
    source: Quotient
    boundary: Quotient
    quadric: Quotient
    solution: Quotient
    cofactor: Quotient

    def laplacian(self) -> Matrix:
        ring = self.source.ring
        return [[Quotient(ring, sum((x * x for x in ring.gens[: ring.dim]), ring.zero), ring.one)]]

    def verify(self) -> None:
        require(
            self.quadric.is_real() and self.quadric.num.total_degree() == 2,
            "the quadric is not a real polynomial of degree 2",
        )
        require_solution(self.laplacian(), [self.solution], [self.source])
        require(
            not self.solution - self.boundary - self.quadric * self.cofactor,
            "u minus the boundary data is not the quadric times the cofactor",
        )

    def statement(self) -> str:
        variables = self.source.ring.variables
        u = next(name for n in range(999) if (name := "u" + "_" * n) not in variables)
        return (
            f"The certificate's polynomial {u} in {', '.join(variables)} satisfies, "
            f"exactly:\n{system([u], self.laplacian(), [self.source])} everywhere\n"
            f"  {u} = {show(self.boundary)} wherever {show(self.quadric)} = 0\n"
            f"It is {u} = {show(self.solution)}"
        )
