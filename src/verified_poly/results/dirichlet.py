"""Poisson's equation with Dirichlet data on an ellipsoid, where the solution is a polynomial."""

import re
from collections.abc import Sequence
from typing import Any, cast

from flint import fmpq, fmpq_mat

from ..algebra.constants import CONSTANTS
from ..algebra.quotients import cancel, degree, used, whole
from ..algebra.values import Value, exact
from ..algebra.waves import Wave
from ..certificates.matching import Meant
from ..checker.arithmetic.polynomials import Quotient, ring_of
from ..checker.arithmetic.reals import real_part
from ..checker.core.conditions import require
from ..checker.core.limits import metered
from ..checker.domains.ellipsoid import EllipsoidRegion
from ..checker.kinds.dirichlet import DirichletClaim
from ..checker.kinds.exact import ExactClaim
from ..checker.statements.wording import left_sides
from ..domains.ellipsoid import Ellipsoid
from ..equations.general import general_of
from ..errors import InputError
from ..exp_polynomial import approx_quotient
from ..language.analytic import polynomial_or_formula
from ..language.entries import Entry, infer
from ..language.expanding import Differential, wave_of
from ..language.formulas import Jet
from ..language.sympy_symbols import in_users_symbols
from ..language.variables import Variables, choose, given
from ..polynomial import Polynomial
from ..solvers.exact.dirichlet import find_cofactor
from .fields import Caption, Fields, HasFields
from .proved import Result, as_polynomials, verified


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
    @in_users_symbols
    def u(self) -> Polynomial:
        return as_polynomials([self._claim.solution])[0]

    @property
    @in_users_symbols
    def source(self) -> Polynomial:
        return as_polynomials([self._claim.source])[0]

    @property
    @in_users_symbols
    def boundary(self) -> Polynomial:
        return as_polynomials([self._claim.boundary])[0]

    @property
    @in_users_symbols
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


@in_users_symbols
def dirichlet(
    source: Any,
    boundary: Any = 0,
    domain: Any = None,
    *,
    dim: int | None = None,
    variables: Any = None,
) -> Any:
    """The solution of lap(u) = source where domain < 0, with u = boundary where domain = 0.

    The domain is an ellipsoid, by default the unit ball. With symbols, or constants such as pi,
    the result is `Identities`.
    """
    if isinstance(domain, str) and re.search("[<≤=]", domain):
        domain = Ellipsoid(domain, variables or (dim and choose((), dim=dim)))
    if isinstance(domain, Ellipsoid):
        domain = domain.quadric
    entries = [Entry(thing) for thing in (source, boundary, 0 if domain is None else domain)]
    dim, names = given(dim, variables)
    names = names or infer(entries, dim)
    values = [polynomial_or_formula(entry, names) for entry in entries]
    if "t" in names:
        raise InputError("dirichlet takes no time variable: name it otherwise")
    if not all(isinstance(v, Value) and v.is_exact and not v.symbols for v in values):
        return _with_constants(values, names, domain is None)
    f, g, q = (cast(Value, value).ball.mid for value in values)
    ring = f.ring
    laplacian = whole(ring, sum((x * x for x in ring.gens[: ring.dim]), ring.zero))
    if domain is None:
        q = laplacian - ring.constant(1)
    _require_ellipsoid(q)
    with metered():
        cofactor = find_cofactor(q, f, g)
        claim = DirichletClaim(f, g, q, cancel(g + q * cofactor), cofactor)
    return DirichletSolution(verified(claim))


def _with_constants(data: Sequence[Any], names: Variables, is_ball: bool) -> Any:
    from ..equations.catalogue import Laplace
    from ..equations.conditions import Posed, Row
    from .solving_generally import solved_generally

    general, (f, g, surface) = general_of(Laplace(), names), (wave_of(own, names) for own in data)
    ring = ring_of(names, ())
    q = (
        whole(ring, sum((x * x for x in ring.gens[: ring.dim]), -ring.one))
        if is_ball
        else surface.plain
    )
    if q is None or degree(q) != 2 or not q.is_real():
        raise InputError(
            "the domain must be a real polynomial of degree 2, such as x^2 + 4*y^2 - 1"
        )
    if not used(q).difference(names, CONSTANTS):
        _require_ellipsoid(approx_quotient(q))
    value = Differential({(Jet(0, (0,) * len(names)),): Wave.of(ring.constant(1))})
    return solved_generally(Posed(general, [Row(general.lefts[0], f), Row(value, g, (q,))]))
