"""Integrals of polynomials, which are exact but for the region's measure."""

from math import prod

from flint import fmpq

from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.polynomials import Exponents, Quotient
from ..checker.arithmetic.reals import composed, context_for, scaled_coordinates
from ..checker.core.limits import metered
from ..checker.domains.regions import BoxRegion, Region
from .quotients import cancel, whole
from .value import Value, constant, operate


def _measure(region: Region) -> Value:
    m, a, k = region.measure()
    root = operate("call", constant(a), options=("sqrt",))
    return constant(m) * root * operate("pi") ** k


def over_region(value: Value, region: Region) -> Value:
    ring, (mid, rad), measure = value.ring, value.ball, _measure(region)
    context, xs = context_for(ring.variables), scaled_coordinates(ring.variables, region.bounds())

    def mean(terms: dict[Exponents, fmpq]) -> fmpq:
        p = context.from_dict(terms)
        if not isinstance(region, BoxRegion):
            return region.mean(composed(p, xs))
        # A box needs no change of variables, which would fill in a sparse polynomial.
        moments = (c * prod(map(_side_mean, key, region.sides)) for key, c in terms.items())
        return sum(moments, fmpq(0))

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


def _side_mean(n: int, side: tuple[fmpq, fmpq]) -> fmpq:
    low, high = side
    return (high ** (n + 1) - low ** (n + 1)) / ((n + 1) * (high - low))
