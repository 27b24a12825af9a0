"""Poisson's equation with Dirichlet data on an ellipsoid, where the solution is a polynomial."""

from typing import Any

from ..algebra.values import exact
from ..certificates.matching import Meant
from ..checker.arithmetic.reals import real_part
from ..checker.core.conditions import require
from ..checker.domains.ellipsoid import EllipsoidRegion
from ..checker.kinds.dirichlet import DirichletClaim
from ..checker.kinds.exact import ExactClaim
from ..checker.statements.wording import left_sides
from ..language.entries import Entry
from ..language.sympy_symbols import in_users_symbols
from ..polynomial import Polynomial
from .fields import Caption, Fields, HasFields
from .proved import Result, as_polynomials


class DirichletSolution(Result, HasFields):
    """lap(u) = source everywhere, and u = boundary wherever domain = 0."""

    claim: DirichletClaim
    _parts = ("equation", "source", "boundary data", "domain")

    def _match(self, meant: Meant) -> list[str]:
        claim = self.claim
        variables = claim.ring.variables
        meant.require_domain(EllipsoidRegion(real_part(claim.quadric)), variables)
        if meant.boundary is not None:
            data = Entry(meant.boundary).value(variables)
            require(data.equals(exact(claim.boundary)), "its boundary data differ")
        inside = ExactClaim(["u"], claim.laplacian(), [claim.source], [claim.solution])
        return meant.require_system(inside)

    def facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("u", "source", "boundary", "domain")}

    def _as_fields(self) -> Fields:
        variables = self.u.variables
        read = [
            "Read as follows, where u is a scalar:",
            f"  {left_sides(['u'], self.claim.laplacian())[0]} = f",
            f"  u = {self.boundary} wherever {self.domain} = 0",
        ]
        caption = Caption("Dirichlet: lap(u) = f", variables, read)
        return Fields({"u": self.u}, caption, [("f", self.source)])

    @property
    @in_users_symbols
    def u(self) -> Polynomial:
        return as_polynomials([self.claim.solution])[0]

    @property
    @in_users_symbols
    def source(self) -> Polynomial:
        return as_polynomials([self.claim.source])[0]

    @property
    @in_users_symbols
    def boundary(self) -> Polynomial:
        return as_polynomials([self.claim.boundary])[0]

    @property
    @in_users_symbols
    def domain(self) -> Polynomial:
        return as_polynomials([self.claim.quadric])[0]

    def __str__(self) -> str:
        statement, _, _ = super().__str__().rpartition("\n")  # its last line may cut u short
        return f"u = {self.u}\nProved: {statement}"
