"""Polynomials at wide balls, where Horner's rule alone overestimates the range."""

from collections.abc import Mapping
from contextlib import suppress
from math import prod

from flint import fmpq

from ..checker.arithmetic.balls import Ball, Box, interval
from ..checker.arithmetic.reals import real_part
from ..checker.core.limits import metered
from ..checker.estimates.bernstein import degrees, dense_ball, on_cell_balls
from ..errors import LimitExceeded
from .operations import ends, in_ring
from .quotients import cancel
from .values import Value, exact, generator, substitute

_MOST_COEFFICIENTS = 200_000


def _intersection(a: Ball, b: Ball) -> Ball:
    ring, zero = a.mid.ring, fmpq(0)
    (low, high), (least, most) = (
        ((q.mid - q.rad).terms(), (q.mid + q.rad).terms()) for q in (a, in_ring(b, ring))
    )
    keys = low | high | least | most
    below = ring.from_terms({k: max(low.get(k, zero), least.get(k, zero)) for k in keys})
    above = ring.from_terms({k: min(high.get(k, zero), most.get(k, zero)) for k in keys})
    half = ring.constant(fmpq(1, 2))
    return Ball(cancel((above + below) * half), cancel((above - below) * half))


def _by_bernstein(value: Value, box: Box) -> Ball:
    mid, rad = map(real_part, value.ball)
    lows, highs = on_cell_balls(*dense_ball(mid, rad, [box]), box)
    return interval(value.ring, lows.span()[0], highs.span()[1])


def _about_centres(value: Value, images: Mapping[str, Value]) -> Ball:
    moved = {x: exact(at.ball.mid) + generator(value.ring, x) for x, at in images.items()}
    offsets = {x: Value(Ball(at.ring.nothing, at.ball.rad)) for x, at in images.items()}
    return substitute(substitute(value, moved), offsets).ball


def value_at_balls(value: Value, images: Mapping[str, Value]) -> Value:
    """Horner's ball, narrowed by a centred form: for a real problem, its Bernstein coefficients."""
    plain = substitute(value, images)
    size, spread = (
        (max(q.absolute.terms().values(), default=0) for q in plain.ball)
        if plain.ball.rad
        else (0, 0)
    )
    if spread * 2**60 <= size or not all(
        at.is_constant and not at.symbols for at in images.values()
    ):
        return plain
    box = [span for at in images.values() if (span := ends(at.ball))]
    is_real = len(box) == len(images) and all(q.is_real() for q in value.ball)
    is_small = prod(n + 1 for n in degrees(value.ball, 0, len(images))) <= _MOST_COEFFICIENTS
    with suppress(LimitExceeded), metered():
        if is_small and not value.symbols and not all(at.is_exact for at in images.values()):
            centred = _by_bernstein(value, box) if is_real else _about_centres(value, images)
            return Value(_intersection(plain.ball, centred))
    return plain
