"""Poisson's equation with Dirichlet data on an ellipsoid, where the solution is a polynomial."""

from math import comb
from typing import Any

from flint import fmpq, fmpq_mat

from ..algebra import linear
from ..algebra.quotients import cancel, degree, padded, whole
from ..checker import dirichlet as checked
from ..checker.kernel import monomials
from ..checker.limits import metered, spend
from ..checker.polynomials import Quotient, apply
from ..errors import InputError
from ..language.entries import Entry, infer
from ..language.own_symbols import in_own_symbols
from ..language.variables import given
from ..polynomial import Polynomial
from ..results.result import Result, as_polynomials, verified


class DirichletSolution(Result):
    """lap(u) = source everywhere, and u = boundary wherever domain = 0."""

    _claim: checked.Dirichlet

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
        key = padded(q.ring, [(k == i) + (k == j) for k in range(dim)])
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
        cofactor = _cofactor(laplacian, q, f - apply([[laplacian]], [g])[0])
        claim = checked.Dirichlet(f, g, q, cancel(g + q * cofactor), cofactor)
    return DirichletSolution(verified(claim))


def _cofactor(laplacian: Quotient, q: Quotient, residual: Quotient) -> Quotient:
    """h with lap(q h) = residual. On each degree, from the top, h -> lap(q_2 h) is invertible."""
    ring, dim = q.ring, q.ring.dim
    top = ring.from_terms({key: c for key, c in q.terms().items() if sum(key) == 2})
    parts = range(1 + (not residual.is_real()))
    count = comb(max(degree(residual), 0) + dim, dim)
    # Unless the domain is a ball, each degree's determinant adds to the height of all below it.
    is_ball = not top - laplacian * ring.constant(max(top.terms().values()))
    spend(count, 10 * max(degree(residual), 0) ** (1 if is_ball else 2), count * 10**4)
    cofactor = ring.constant(0)
    while residual:
        n = degree(residual)
        keys = [
            padded(ring, (*key, n - sum(key)), k) for key in monomials(dim - 1, n) for k in parts
        ]
        images = (
            apply([[laplacian]], [top * whole(ring, ring.context.from_dict({key: 1}))])[0]
            for key in keys
        )
        target = {key: c for key, c in residual.terms().items() if sum(key[:dim]) == n}
        weights = linear.solve([image.terms() for image in images], target) or {}
        step = ring.from_terms({keys[k]: c for k, c in weights.items()})
        assert step, "the maximum principle makes the map invertible"
        cofactor += step
        residual = cancel(residual - apply([[laplacian]], [q * step])[0])
    return cofactor
