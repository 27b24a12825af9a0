"""Comparing what was found with the bounds that were claimed."""

from fractions import Fraction
from typing import NamedTuple

from .limits import bits, spend
from .reading import Interval
from .rejection import require


class AtLeast(NamedTuple):
    """A lower bound alone."""

    low: Fraction
    high: None = None


Target = Interval | AtLeast


def require_within(least: Fraction, most: Fraction, target: Target, rule: str) -> None:
    """Require low <= least, and most <= high if there is an upper bound."""
    spend(5, bits([least, most, target.low, target.high or 0]))
    require(target.low <= least, f"{rule}: the lower bound is too high")
    require(target.high is None or most <= target.high, f"{rule}: the upper bound is too low")
