"""Poisson's equation with Dirichlet data on an ellipsoid, where the solution is a polynomial."""

from typing import Any

from flint import fmpq, fmpq_mat

from ...algebra.quotients import cancel, degree, whole
from ...algebra.value import exact
from ...certificates.matching import Meant
from ...checker.core.conditions import require
from ...checker.core.limits import metered
from ...checker.core.polynomials import Quotient, apply
from ...checker.kinds.dirichlet import DirichletClaim
from ...checker.kinds.exact import ExactClaim
from ...checker.lemmas.reals import real_part
from ...checker.lemmas.regions import EllipsoidRegion
from ...checker.wording import left_sides
from ...errors import InputError
from ...language.entries import Entry, infer
from ...language.own_symbols import in_own_symbols
from ...language.variables import given
from ...polynomial import Polynomial
from ...shapes import Ellipsoid
from ...solvers.dirichlet import find_cofactor
from ..base import Result, as_polynomials, verified
from ..fields import Caption, Fields, HasFields


class DirichletSolution(Result, HasFields):
    """lap(u) = source everywhere, and u = boundary wherever domain = 0."""

    _parts = ("equation", "source", "boundary data", "domain")

    def _match(self, meant: Meant) -> list[str]:
        claim = self._claim
        variables = claim.ring.variables
        meant.require_domain(EllipsoidRegion(real_part(claim.quadric)), variables)
        if meant.boundary is not None:
            own = Entry(meant.boundary).value(variables)
            require(own.equals(exact(claim.boundary)), "its boundary data differ")
        inside = ExactClaim(["u"], claim.laplacian(), [claim.source], [claim.solution])
        return meant.require_system(inside)

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("u", "source", "boundary", "domain")}

    def _as_fields(self) -> Fields:
        variables = self.u.variables
        read = [
            "Read as follows, where u is a scalar:",
            f"  {left_sides(['u'], self._claim.laplacian())[0]} = f",
            f"  u = {self.boundary} wherever {self.domain} = 0",
        ]
        caption = Caption("Dirichlet: lap(u) = f", variables, read)
        return Fields({"u": self.u}, caption, [("f", self.source)])

    @property
    @in_own_symbols
    def u(self) -> Polynomial:
        return as_polynomials([self._claim.solution])[0]

    @property
    @in_own_symbols
    def source(self) -> Polynomial:
        return as_polynomials([self._claim.source])[0]

    @property
    @in_own_symbols
    def boundary(self) -> Polynomial:
        return as_polynomials([self._claim.boundary])[0]

    @property
    @in_own_symbols
    def domain(self) -> Polynomial:
        return as_polynomials([self._claim.quadric])[0]

    def __str__(self) -> str:
        statement, _, _ = super().__str__().rpartition("\n")  # its last line may cut u short
        return f"u = {self.u}\nProved: {statement}"


def _require_ellipsoid(q: Quotient) -> None:
    dim, terms = q.ring.dim, q.terms()
    if degree(q) != 2 or not q.is_real():
        raise InputError(
            "the domain must be a real polynomial of degree 2, such as x^2 + 4*y^2 - 1"
        )

    def entry(i: int, j: int) -> fmpq:
        key = q.ring.key([(k == i) + (k == j) for k in range(dim)])
        return terms.get(key, fmpq(0)) / (1 if i == j else 2)

    # In homogeneous coordinates, the last index belongs to the constant 1.
    minors = [
        fmpq_mat([[entry(i, j) for j in range(n)] for i in range(n)]).det()
        for n in range(1, dim + 2)
    ]
    if min(minors[:-1]) <= 0:
        raise InputError(
            f"the domain is no ellipsoid in ({', '.join(q.ring.variables)}): its quadratic part "
            "must be positive definite, so that the domain is the bounded set where it is negative. "
            "If these are not your variables, set dim or variables"
        )
    if minors[-1] >= 0:
        raise InputError(
            "the domain is empty: this quadric is nowhere negative. Lower its constant"
        )


@in_own_symbols
def dirichlet(
    source: Any,
    boundary: Any = 0,
    domain: Any = None,
    *,
    dim: int | None = None,
    variables: Any = None,
) -> DirichletSolution:
    """The solution of lap(u) = source where domain < 0, with u = boundary where domain = 0.

    The domain is an ellipsoid, by default the unit ball. All data must be exact.
    """
    if isinstance(domain, Ellipsoid):
        domain = domain.quadric
    entries = [Entry(thing) for thing in (source, boundary, 0 if domain is None else domain)]
    dim, names = given(dim, variables)
    values = [entry.value(names or infer(entries, dim)) for entry in entries]
    if not all(v.is_exact and not v.symbols for v in values) or "t" in values[0].ring.variables:
        raise InputError(
            "dirichlet needs exact numbers and no time variable. The problem is linear: "
            "solve for each monomial, and combine those with your inexact coefficients"
        )
    f, g, q = (value.ball.mid for value in values)
    ring = f.ring
    laplacian = whole(ring, sum((x * x for x in ring.gens[: ring.dim]), ring.zero))
    if domain is None:
        q = laplacian - ring.constant(1)
    _require_ellipsoid(q)
    with metered():
        cofactor = find_cofactor(laplacian, q, f - apply([[laplacian]], [g])[0])
        claim = DirichletClaim(f, g, q, cancel(g + q * cofactor), cofactor)
    return DirichletSolution(verified(claim))
