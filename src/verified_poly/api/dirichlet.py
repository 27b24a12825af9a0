"""`dirichlet`: Poisson's equation on an ellipsoid, solved exactly."""

import re
from typing import cast

from flint import fmpq, fmpq_mat

from ..algebra.constants import CONSTANTS
from ..algebra.expressions import ONE, Expression, Linear, combined, opened
from ..algebra.quotients import cancel, degree, used, whole
from ..algebra.values import Value, exact
from ..algebra.wave_floats import approx_quotient
from ..checker.arithmetic.polynomials import Quotient, ring_of
from ..checker.core.limits import metered
from ..checker.kinds.dirichlet import DirichletClaim
from ..domains.ellipsoid import Ellipsoid
from ..equations.catalogue import Laplace
from ..errors import InputError
from ..language.entries import Entry, infer
from ..language.expanding import wave_of
from ..language.sympy_symbols import in_users_symbols
from ..language.variables import choose, given
from ..problem.conditions import Condition, Surface
from ..problem.problem import Problem, read_problem
from ..results.dirichlet import DirichletSolution
from ..results.identities import Identities
from ..results.proved import verified
from ..solvers.exact.dirichlet import find_cofactor
from .solve_waves import solved_with_waves

_NO_QUADRIC = "the domain must be a real polynomial of degree 2, such as x^2 + 4*y^2 - 1"


def _require_ellipsoid(q: Quotient) -> None:
    dim, terms = q.ring.dim, q.terms()
    if degree(q) != 2 or not q.is_real():
        raise InputError(_NO_QUADRIC)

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
    source: object,
    boundary: object = 0,
    domain: object = None,
    *,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
) -> DirichletSolution | Identities:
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
    if "t" in names:
        raise InputError("dirichlet takes no time variable: name it otherwise")
    problem, ring = (
        read_problem(Laplace(), variables=names, coordinates=coordinates),
        ring_of(names, ()),
    )
    values = [entry.expression(names) for entry in entries]
    if domain is None:
        values[2] = exact(whole(ring, sum((x * x for x in ring.gens[: ring.dim]), -ring.one)))
    if not all(isinstance(v, Value) and v.is_exact and not v.symbols for v in values):
        return _with_constants(problem, *values)
    f, g, q = (cast(Value, value).ball.mid for value in values)
    _require_ellipsoid(q)
    with metered():
        cofactor = find_cofactor(q, f, g)
        claim = DirichletClaim(f, g, q, cancel(g + q * cofactor), cofactor)
    return DirichletSolution(verified(claim))


def _with_constants(
    problem: Problem, f: Expression, g: Expression, quadric: Expression
) -> Identities:
    q = wave_of(quadric, problem.variables).plain
    if q is None or degree(q) != 2 or not q.is_real():
        raise InputError(_NO_QUADRIC)
    if not used(q).difference(problem.variables, CONSTANTS):
        _require_ellipsoid(approx_quotient(q))
    value = combined("-", Linear({0: ONE}), opened(g))
    condition = Condition("u = boundary", value, [Surface("domain = 0", quadric)])
    return solved_with_waves(problem._replace(source=[f], conditions=[condition]))
