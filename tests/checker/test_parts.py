"""The checker's helpers at their edges, against Fractions and values worked by hand."""

import random
from fractions import Fraction

import pytest
from flint import fmpq

from verified_poly.checker.balls import root_above
from verified_poly.checker.wording import decimal


def fraction(q):
    return Fraction(str(q))


def test_printed_bounds_are_rounded_outward_and_tight():
    rng = random.Random(0)
    for _ in range(300):
        q = fmpq(rng.randint(-(10**30), 10**30), rng.randint(1, 10 ** rng.randint(1, 60)))
        low, high, value = Fraction(decimal(q, upward=False)), Fraction(decimal(q)), fraction(q)
        assert low <= value <= high <= low + abs(value) / 10**16


def test_roots_are_true_and_tight():
    for q in fmpq(2), fmpq(1, 3), fmpq(10**40 + 1, 7):
        assert q < root_above(q) ** 2 <= q * (1 + fmpq(1, 2**64)) ** 2
    assert root_above(fmpq(9, 49)) == fmpq(3, 7)
