"""Where to cut a cell, given the operand that troubles it."""

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ...algebra.arbs import dyadic
from ...checker.arithmetic.constants import bits_below
from ...checker.estimates.covers import Cut
from .finding import Trouble

_HALF, _GRADING = fmpq(1, 2), fmpq(1, 8)
_ALONE = 64  # an axis that moves a polynomial this many times more than the others is its only one


def variations(p: fmpq_mpoly) -> list[fmpq]:
    """How much it may move along each axis."""
    axes = range(p.context().nvars())
    return [sum(map(abs, p.derivative(k).coeffs()), fmpq(0)) for k in axes]


def _along(p: fmpq_mpoly, axis: int) -> fmpq_poly:
    """On the line through the centre."""
    line = fmpq_poly()
    for key, c in p.subs({k: 0 for k in range(p.context().nvars()) if k != axis}).terms():
        line[int(key[axis])] = c
    return line


def root_between(line: fmpq_poly, low: fmpq, high: fmpq, bits: int) -> fmpq:
    """By bisection, where its signs at the ends differ."""
    is_rising = line(low) < 0
    for _ in range(bits):
        middle = (low + high) / 2
        low, high = (middle, high) if (line(middle) < 0) == is_rising else (low, middle)
    return (low + high) / 2


def cut_for(trouble: Trouble, width: fmpq) -> Cut | None:
    """`width` is the share of the cell that a kink may be left in. None if the operand is constant."""
    p = trouble.operand.polynomial
    moves = variations(p)
    most, axis = max((move, -k) for k, move in enumerate(moves))
    if not most:
        return None
    if trouble.cause == "wide" or (sum(moves) - most) * _ALONE > most:
        return Cut(1 - axis, _HALF)
    line = _along(p, -axis)
    if not trouble.operand.error and sum(moves) == most and line.degree() < 12:
        exact = [root for root, _ in line.roots() if -1 < root < 1]
        if exact:
            return Cut(1 - axis, (exact[0] + 1) / 2)
    first, last = line(fmpq(-1)), line(fmpq(1))
    if trouble.cause == "kink" and first * last < 0 and sum(moves) - most < most * width:
        return Cut(1 - axis, _beside_root(line, width))
    small, large = sorted((abs(first), abs(last)))
    if small * _ALONE < large and first * last >= 0:
        return Cut(1 - axis, _GRADING if abs(first) == small else 1 - _GRADING)
    return Cut(1 - axis, _HALF)


def _beside_root(line: fmpq_poly, width: fmpq) -> fmpq:
    """Just short of it, on the side that leaves the larger clean part. The next cut closes it in."""
    bits = bits_below(width) + 3
    unit = dyadic(1, -bits)
    share = ((root_between(line, fmpq(-1), fmpq(1), bits + 2) + 1) / 2 / unit).floor() * unit
    share += -2 * unit if share > _HALF else 3 * unit
    return share if 0 < share < 1 and bits > 5 else _HALF
