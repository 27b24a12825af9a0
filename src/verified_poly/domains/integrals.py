"""Integrals of polynomials, which are exact but for the region's measure."""

from collections.abc import Callable

from flint import fmpq, fmpq_mpoly

from ..algebra.quotients import cancel, whole
from ..algebra.values import Value, constant, pi
from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.polynomials import Exponents, Quotient
from ..checker.arithmetic.reals import context_for
from ..checker.core.limits import metered
from ..checker.domains.region import Measure


def _as_value(measure: Measure) -> Value:
    root = constant(measure.a).under("sqrt")
    return constant(measure.m) * root * pi() ** measure.k


def integral_by_means(value: Value, size: Measure, mean_of: Callable[[fmpq_mpoly], fmpq]) -> Value:
    """`mean_of` takes a real polynomial in x."""
    ring, (mid, rad), measure = value.ring, value.ball, _as_value(size)

    def mean(terms: dict[Exponents, fmpq]) -> fmpq:
        return mean_of(context_for(ring.variables).from_dict(terms))

    def by_constants(q: Quotient) -> dict[Exponents, dict[Exponents, fmpq]]:
        groups: dict[Exponents, dict[Exponents, fmpq]] = {}
        for key, c in whole(ring, q.num).terms().items():
            groups.setdefault((0,) * ring.dim + key[ring.dim :], {})[key[: ring.dim]] = c
        return groups

    if not measure:
        return constant(0, ring)
    with metered():
        centres = {rest: mean(terms) for rest, terms in by_constants(mid).items()}
        # Each coefficient varies on its own.
        radii = {
            rest: sum((abs(mean({key: c})) for key, c in terms.items()), fmpq(0))
            for rest, terms in by_constants(rad).items()
        }
    pairs = (centres, mid), (radii, rad)
    found = (cancel(ring.from_terms(sums) * Quotient(ring, ring.one, q.den)) for sums, q in pairs)
    return Value(Ball(*found)) * measure
