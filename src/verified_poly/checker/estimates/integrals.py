"""Bounds on integrals over a region."""

from math import prod

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.reals import multiplied, value_at
from ..domains.region import Region
from .models import Piece


def integral_ends(pair: Piece, region: Region) -> tuple[fmpq, fmpq]:
    """least <= the integral of f <= most, for any f within alpha of p all over the region.

    Here the pair is (p, alpha), with p in s. The mean of f is within alpha of that of p.
    """
    mean = region.mean(pair.polynomial)
    # A mean may have either sign, so either end of the measure may be the worse.
    measures = region.measure_ends()
    least = min((mean - pair.error) * measure for measure in measures)
    most = max((mean + pair.error) * measure for measure in measures)
    return least, most


def _absolute_moment(n: int, side: tuple[fmpq, fmpq]) -> fmpq:
    """The integral of |x|^n, whose primitive is x |x|^n / (n + 1)."""
    low, high = side
    return (high * abs(high) ** n - low * abs(low) ** n) / (n + 1)


def squared_radius_integral(rad: fmpq_mpoly, box: Box) -> fmpq:
    """The integral of rad(|x|)^2 over the box, exactly.

    It is at least that of e^2, for any e in x whose coefficients are at most `rad`'s in modulus.
    """
    square = multiplied(rad, rad)
    value_at(square, [abs(low) + abs(high) for low, high in box])  # only to meter the powers below
    return sum((c * prod(map(_absolute_moment, key, box)) for key, c in square.terms()), fmpq(0))
