"""Kind `dirichlet`: Poisson's equation holds, and so does a boundary condition on a quadric."""

from typing import NamedTuple

from ..arithmetic.polynomials import Matrix, Quotient, Ring
from ..arithmetic.systems import require_solution
from ..core.claims import Statement
from ..core.conditions import Condition, require
from ..statements.reasons import difference
from ..statements.wording import EXACT, MAY_BE_EMPTY, show, system, unused_name


class DirichletClaim(NamedTuple):
    source: Quotient
    boundary: Quotient
    quadric: Quotient
    solution: Quotient
    cofactor: Quotient

    kind, version, scope = "dirichlet", 1, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.source.ring

    def laplacian(self) -> Matrix:
        ring = self.ring
        squares = sum((x * x for x in ring.gens[: ring.dim]), ring.zero)
        return [[Quotient(ring, squares, ring.one)]]

    def verify(self) -> None:
        with Condition("dirichlet 1"):
            require(
                self.quadric.is_real() and self.quadric.num.total_degree() == 2,
                "the quadric is not a real polynomial of degree 2",
            )
        with Condition("dirichlet 2"):
            require_solution(self.laplacian(), [self.solution], [self.source])
        with Condition("dirichlet 3"):
            misfit = self.solution - self.boundary
            multiple = self.quadric * self.cofactor
            reason = "u minus the boundary data is not the quadric times the cofactor"
            require(misfit.equals(multiple), lambda: f"{reason}: {difference(misfit, multiple)}")

    def statement(self) -> Statement:
        variables = self.ring.variables
        u = unused_name("u", variables)
        return Statement(
            f"The certificate's polynomial {u} in {', '.join(variables)} satisfies, "
            f"exactly:\n{system([u], self.laplacian(), [self.source])} everywhere\n"
            f"  {u} = {show(self.boundary)} wherever {EXACT.quotient(self.quadric)} = 0\n"
            f"{MAY_BE_EMPTY}\n"
            f"It is {u} = {show(self.solution)}"
        )
