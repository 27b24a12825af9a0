"""Exact integrals of polynomials."""

from collections.abc import Callable, Sequence
from math import factorial, prod

from flint import fmpq, fmpq_mat

from ..checker.core.balls import Ball, Box
from ..checker.core.limits import metered
from ..checker.core.polynomials import Exponents, Quotient
from .quotients import cancel, monomial, whole
from .value import Value, constant, exact, generator, substitute, total


def _weighted(q: Quotient, weight: Callable[[Exponents], fmpq]) -> Quotient:
    """The sum of q's coefficients, each times the weight of its monomial."""
    ring, sums = q.ring, dict[Exponents, fmpq]()
    for key, c in whole(ring, q.num).terms().items():
        rest = (0,) * ring.dim + key[ring.dim :]
        sums[rest] = sums.get(rest, 0) + c * weight(key[: ring.dim])
    return cancel(ring.from_terms(sums) * Quotient(ring, ring.one, q.den))


def moment(box: Box, key: Exponents, absolute: bool = False) -> fmpq:
    """The integral of a monomial, or of its absolute value."""

    def primitive(x: fmpq, n: int) -> fmpq:
        return x * (abs(x) if absolute else x) ** n / (n + 1)

    sides = (primitive(b, n) - primitive(a, n) for n, (a, b) in zip(key, box, strict=True))
    return prod(sides, start=fmpq(1))


def over_box(value: Value, box: Box) -> Value:
    def weight(key: Exponents) -> fmpq:
        return moment(box, key)

    return _with_radius(_weighted(value.ball.mid, weight), value.ball.rad, weight)


def _with_radius(mid: Quotient, rad: Quotient, weight: Callable[[Exponents], fmpq]) -> Value:
    """Each coefficient varies on its own, and its monomial's integral is `weight`."""
    return Value(Ball(mid, _weighted(rad, lambda key: abs(weight(key)))))


def over_simplex(value: Value, vertices: Sequence[Sequence[fmpq]]) -> Value:
    """Map to the unit simplex, where x^a integrates to a! / (|a| + d)!."""
    ring, (origin, *others) = value.ring, vertices
    edges = [[v[i] - origin[i] for v in others] for i in range(ring.dim)]
    gens = [generator(ring, name) for name in ring.variables]
    images = {
        name: total([constant(start), *(constant(e) * x for e, x in zip(row, gens, strict=True))])
        for name, start, row in zip(ring.variables, origin, edges, strict=True)
    }
    jacobian = abs(fmpq_mat(edges).det())

    def unit(key: Exponents) -> fmpq:
        return jacobian * fmpq(prod(map(factorial, key)), factorial(sum(key) + ring.dim))

    def integral(q: Quotient) -> Quotient:
        return _weighted(substitute(exact(q), images).in_ring(ring).ball.mid, unit)

    def weight(key: Exponents) -> fmpq:
        return sum(integral(whole(ring, monomial(ring, key))).terms().values(), fmpq(0))

    with metered():
        return _with_radius(integral(value.ball.mid), value.ball.rad, weight)
