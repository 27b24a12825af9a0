"""Exact integrals of polynomials."""

from collections.abc import Callable, Sequence
from math import factorial, prod

from flint import fmpq

from ..checker.balls import Ball, Box
from ..checker.polynomials import Exponents, Quotient
from .matrices import adjugate
from .quotients import cancel, over_common_denominator, whole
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
    mid, rad = value.ball
    return Value(
        Ball(
            _weighted(mid, lambda k: moment(box, k)), _weighted(rad, lambda k: abs(moment(box, k)))
        )
    )


def over_simplex(value: Value, vertices: Sequence[Sequence[fmpq]]) -> Value:
    """Map to the unit simplex, where x^a integrates to a! / (|a| + d)!."""
    ring, (origin, *others) = value.ring, vertices
    edges = [[ring.constant(v[i] - origin[i]) for v in others] for i in range(ring.dim)]
    gens = [generator(ring, name) for name in ring.variables]
    images = {
        name: total([constant(start), *(exact(e) * x for e, x in zip(row, gens, strict=True))])
        for name, start, row in zip(ring.variables, origin, edges, strict=True)
    }
    rows = [over_common_denominator(ring, row) for row in edges]
    volume = abs(
        fmpq(
            adjugate(ring, [row for row, _ in rows])[1].leading_coefficient(),
            prod(den.leading_coefficient() for _, den in rows),
        )
    )

    def weight(key: Exponents) -> fmpq:
        return volume * fmpq(prod(map(factorial, key)), factorial(sum(key) + ring.dim))

    return Value(
        Ball(*(_weighted(q, weight) for q in substitute(value, images).in_ring(ring).ball))
    )
