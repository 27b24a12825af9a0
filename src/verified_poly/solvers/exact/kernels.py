"""Bases of polynomial kernels, with the multipliers that prove them complete."""

from math import comb
from operator import le

from flint import fmpq

from ...algebra import linear
from ...algebra.quotients import monomial, real_denominator
from ...checker.arithmetic.polynomials import Matrix, Quotient
from ...checker.core.limits import metered, spend
from ...checker.kinds.kernel import KernelClaim, monomials
from ...equations.system import System
from .arithmetic import Integers
from .cost import Estimate
from .differential import Operators
from .macaulay import Macaulay, RealTerm, combination
from .systems import primitive
from .theorem import default_pivot, split


def find_kernel(system: System, degree: int) -> KernelClaim:
    is_scalar = len(system.operator) == len(system.names) == 1
    with metered():
        basis, multipliers = (_by_theorem if is_scalar else _by_matrices)(system, degree)
        return KernelClaim(
            system.names, system.operator, degree, list(map(primitive, basis)), multipliers
        )


def _by_theorem(system: System, degree: int) -> tuple[Matrix, Matrix]:
    """m - S B m, for each monomial m that the pivot does not divide."""
    ring, scalar = system.ring, system.operator[0][0]
    arithmetic, pivot = Integers(ring, not scalar.is_real()), default_pivot(scalar.parts)
    invert = split(ring, scalar.parts, formulas=False).inverse(arithmetic)
    forward, estimate = Operators(arithmetic, [[scalar.parts]]), Estimate(scalar, by_pivot=True)
    count = comb(degree + ring.dim, degree)
    spend(count, 0, 100 * count)
    free = [key for key in monomials(ring.dim, degree) if not all(map(le, pivot, key))]
    free.sort(key=lambda key: (sum(key), key))
    if free:  # the whole basis is in memory at once
        typical = [degree // ring.dim + 1] * ring.dim
        estimate.afford(monomial(ring, typical), degree, 0, len(free) // 8 + 1)
    basis = []
    for key in free:
        member = Quotient(ring, monomial(ring, key), ring.one)
        if image := forward(member.num)[0]:
            member -= real_denominator(Quotient(ring, *invert(image)))
        basis.append([member])
    return basis, [[ring.constant(1)]]


def _by_matrices(system: System, degree: int) -> tuple[Matrix, Matrix]:
    is_real = all(b.is_real() for row in system.operator for b in row)
    matrix = Macaulay(system.operator, not is_real)
    places = matrix.places(matrix.width, degree)
    found = linear.dependencies([matrix.image(place) for place in places])
    basis = [
        matrix.fields(
            combination(places, {k: -c for k, c in found[free].items()} | {free: fmpq(1)})
        )
        for free in sorted(found)
        if not places[free].part
    ]
    leads: list[RealTerm] = []
    for k, place in enumerate(places):
        is_covered = any(a.entry == place.entry and all(map(le, a.key, place.key)) for a in leads)
        if k not in found and not is_covered:
            leads.append(place)
    return basis, [_multiplier(matrix, lead) for lead in leads]


def _multiplier(matrix: Macaulay, lead: RealTerm) -> list[Quotient]:
    """A row w such that the least term of w B is at `lead`."""
    places = matrix.places(matrix.height, lead.degree)
    columns = [
        {at: c for at, c in matrix.multiple(place).items() if at[:3] <= lead[:3]}
        for place in places
    ]
    weights = linear.solve(columns, {lead: fmpq(1)})
    assert weights is not None, "a pivot column is the least term of some combination of rows"
    return primitive(matrix.operators(combination(places, weights), matrix.height))
