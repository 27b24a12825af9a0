"""The exponents that a solution may need, to meet data with sin, cos and exp on coordinate planes."""

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from ...algebra.constants import CONSTANTS, at_constant, square_root
from ...algebra.quotients import project, union, used, whole
from ...algebra.values import Value, constant, exact, substitute
from ...algebra.waves import Wave, space_for, tidied
from ...checker.arithmetic.polynomials import Quotient, Ring, factors
from ...checker.arithmetic.waves import (
    Exponent,
    Monomial,
    Space,
    as_exponent,
    is_affine,
    quotient_of,
    terms_of,
)
from ...problem.waves import Row
from .surfaces import Place
from .waves import shifted


def _roots(space: Space, p: Quotient, axis: int) -> Iterator[Value]:
    """Of the factors of degree 1 and 2 in one variable."""
    ring = space.ring
    for factor, _ in factors(p.num) if p else ():
        parts = whole(ring, factor).parts
        c, b, a = (
            exact(
                whole(ring, parts.get(tuple(n * (k == axis) for k in range(ring.dim)), ring.zero))
            )
            for n in range(3)
        )
        if (order := factor.degrees()[axis]) == 1:
            yield -c / b
        elif order == 2:
            square = tidied(space, (b * b - constant(4) * a * c).ball.mid)
            if square.is_real() and (root := square_root(square)) is not None:
                yield from ((signed - b) / (constant(2) * a) for signed in (root, -root))


def homogeneous_exponents(
    space: Space, scalar: Quotient, rows: Sequence[Row], known: Iterable[Exponent]
) -> list[Wave]:
    """Solutions exp(a) of the scalar equation that agree with a known exponential on a plane."""
    ring, found, known = space.ring, [], list(known)
    for plane, axis in (pair for row in rows for pair in Place(space, row.where).planes):
        if used(plane).intersection(ring.variables) != {ring.variables[axis]}:
            continue
        distance = exact(plane) / exact(Quotient(ring, plane.num.derivative(axis), plane.den))
        for a in {
            a: 0 for given in known for a in space.on_plane({given: ring.constant(1)}, plane, axis)
        }:
            others = {x: constant(0) for k, x in enumerate(ring.variables) if k != axis}
            along = tidied(
                space, project(substitute(exact(shifted(space, scalar, a)), others).ball.mid, ring)
            )
            for root in _roots(space, along, axis):
                q = Wave.of((exact(quotient_of(ring, a)) + root * distance).ball.mid).tidy().plain
                if q is not None and is_affine(q):
                    larger = space_for(q.ring)
                    found.append(Wave(larger, larger.function("exp", q)))
    return found


def linking_ring(space: Space, exponents: Sequence[Exponent], rows: Sequence[Row]) -> Ring:
    """With constants such as exp(pi), in which the exponentials' values on all planes can be written."""
    steps: dict[Monomial, fmpq] = {}
    for row in rows:
        for a in exponents:
            (on_planes,) = Place(space, row.where).on_planes({a: space.ring.constant(1)})
            for m, c in terms_of(on_planes).items():
                if all(x in CONSTANTS and n > 0 for x, n in m):
                    steps[m] = abs(c).gcd(steps.get(m, c))
    bases = (quotient_of(space.ring, as_exponent({m: c})) for m, c in steps.items())
    return union([space.ring, *(at_constant("exp", q).ring for q in bases)])
