"""Refusing a hopeless mean of a polynomial's power before it is expanded."""

from math import prod

from ...checker.core.limits import within
from ...checker.domains.regions import EllipsoidRegion, Region
from ...checker.expressions.analytic import Expression, plain_leaf

_SAMPLE, _WORK_OF_A_TERM = 50, 100


def afford_mean(expression: Expression, region: Region, power: int = 1) -> None:
    """A monomial fills a grid: by moving to the region's centre, or by Pizzetti's formula."""
    if not (leaf := plain_leaf(expression)):
        return
    is_moved = [low not in (high, -high) for low, high in region.bounds()]
    for k in range(min(len(leaf.mid), _SAMPLE)):
        key = [power * int(n) for n in leaf.mid.monomial(k)]
        within("terms", prod(n * moved + 1 for n, moved in zip(key, is_moved, strict=True)))
        if isinstance(region, EllipsoidRegion):
            within("work", _WORK_OF_A_TERM * len(key) ** 2 * prod(n // 2 + 1 for n in key))
