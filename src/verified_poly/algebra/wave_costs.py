"""Refusing a hopeless power or derivative of a wave before its first step."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import islice
from math import comb
from typing import Any

from flint import fmpq, fmpq_mat

from ..checker.arithmetic.polynomials import Ring
from ..checker.arithmetic.waves import Waves
from ..checker.core.limits import within

_SAMPLE, _LOW_POWER, _HIGH_ORDER = 8, 8, 1000
_WORK_OF_A_PAIR = 12_000  # what `Space.product` spends, at least


def _dimension(points: Sequence[Mapping[Hashable, Any]]) -> int:
    """Of their affine hull. Sums of n of them then take C(n + dimension, n) values or more."""
    keys = list({key: 0 for point in points for key in point})
    return int(fmpq_mat([[1, *(point.get(key, 0) for key in keys)] for point in points]).rank()) - 1


def afford_power(ring: Ring, w: Waves, n: int) -> None:
    if n <= _LOW_POWER or not w:
        return
    exponents: list[dict[Hashable, Any]] = []
    terms: list[dict[Hashable, Any]] = []
    for a, q in islice(w.items(), _SAMPLE):
        exponents.append({m: fmpq(p, d) for m, p, d in a if any(x in ring.variables for x, _ in m)})
        for k in range(0, len(q.num), max(len(q.num) // _SAMPLE, 1)):
            terms.append(exponents[-1] | dict(enumerate(q.num.monomial(k)[: ring.dim])))
    within("terms", comb(n + _dimension(terms or [{}]), n))
    within("work", _WORK_OF_A_PAIR * comb(n // 2 + _dimension(exponents), n // 2) ** 2)


def afford_derivative(w: Waves, order: int) -> None:
    """Every step on the way is kept, and under an exponential none is zero."""
    if order > _HIGH_ORDER:
        sizes = (max(len(q.num), int(q.num.total_degree())) for a, q in w.items() if a)
        within("terms", order * sum(sizes))
