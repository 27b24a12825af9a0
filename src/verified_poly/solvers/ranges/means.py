"""Refusing a hopeless mean of a polynomial's power before it is expanded."""

from ...checker.domains.region import Region
from ...checker.expressions.analytic import Expression, plain_leaf
from ...domains.table import public

_SAMPLE = 50


def afford_mean(expression: Expression, region: Region, power: int = 1) -> None:
    if not (leaf := plain_leaf(expression)):
        return
    domain = public(region)
    for k in range(min(len(leaf.mid), _SAMPLE)):
        domain.afford_mean([power * int(n) for n in leaf.mid.monomial(k)])
