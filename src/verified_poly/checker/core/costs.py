"""Estimates of work, made before it is done. They can only refuse, so no proof rests on them."""

from collections.abc import Sequence
from math import comb, prod

from flint import fmpq, fmpz, fmpz_mpoly

from .limits import spend

Sides = Sequence[tuple[fmpq, fmpq]]


def bits(p: fmpz_mpoly) -> int:
    return max(map(fmpz.bit_length, p.coeffs()), default=0)


def afford_product(p: fmpz_mpoly, q: fmpz_mpoly) -> None:
    terms = pairs = len(p) * len(q)
    if pairs > 10_000:
        degrees = [int(a + b) for a, b in zip(p.degrees(), q.degrees(), strict=True) if a + b]
        dense = comb(int(p.total_degree() + q.total_degree()) + len(degrees), len(degrees))
        terms = min(pairs, dense, prod(n + 1 for n in degrees))
    heights = bits(p), bits(q)
    spend(terms, sum(heights), pairs, min(heights))


def afford_derivatives(p: fmpz_mpoly, orders: Sequence[int]) -> None:
    growth = max(orders, default=0) * int(max(p.degrees())).bit_length()
    steps = len(p) * sum(orders)
    spend(steps // 8, bits(p) + growth, steps)


def afford_values(p: fmpz_mpoly, degree: int, box: Sides) -> None:
    growth = 4 * degree * max(end.height_bits() for ends in box for end in ends)
    spend(len(p), bits(p) + growth, 3 * len(p) * len(box), growth)


def afford_halving(pending: int, box: Sides, middle: fmpq) -> None:
    spend(pending * len(box), middle.height_bits(), 30 * len(box))


def afford_transforms(
    terms: int, height: int, degree: Sequence[int], box: Sides, repeats: int
) -> None:
    """Refuse a hopeless run of Bernstein transforms before its first step."""
    size = terms * prod(n + 1 for n in degree)
    ends = [max(end.height_bits() for end in side) + 1 for side in box]
    height += sum(n * e for n, e in zip(degree, ends, strict=True))
    spend(size, height, repeats * size * sum(degree), max(ends, default=0))


def afford_places(dim: int, degree: int, unknowns: int, multipliers: int) -> None:
    count = comb(degree + dim, dim) * unknowns
    spend(count, 64 * dim, count * (50 * multipliers + 50 + dim**2))
