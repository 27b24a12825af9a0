"""The rules of `model`, against the page's formulas in mpmath, and the page's derivatives."""

from fractions import Fraction
from itertools import product
from unittest.mock import patch

import pytest
from flint import fmpq
from kinds.function_tools import exactly, growth, mp, rational

from verified_poly.checker.arithmetic.reals import context_for
from verified_poly.checker.core.conditions import Rejected
from verified_poly.checker.estimates import models
from verified_poly.checker.estimates.models import Piece, Run
from verified_poly.checker.expressions.analytic import Pi

S = context_for(("s",)).gen(0)
TINY, ROUGH = Fraction(1, 2**200), Fraction(1, 16)


def flint(value):
    return fmpq(*Fraction(value).as_integer_ratio())


def piece(value, error=0):
    return Piece(flint(value) + 0 * S, flint(error))


class Recorded(Run):
    """Any bound will do. The last is kept, and so is what each piece was taken for."""

    asked = ()

    def take(self, function, *operands):
        self.asked += ((function, *operands),)
        return super().take(function, *operands)

    def settle(self, index, bound):
        self.bound = Fraction(str(bound))
        return self.model[index]


def bound_of(function, p, *model):
    run = Recorded([piece(*pair) for pair in model], [S])
    run.step(function, piece(p))
    return run.bound


def left_side(function, p, r, t=0):
    """Of conditions 5 to 8, for constants."""
    if function == "exp":
        return abs(r - exactly("exp", p))
    if function == "log":
        return abs((v := exactly("exp", r)) - p) / min(v, p)
    if function == "sin":
        return abs(r - exactly("sin", p)) + abs(t - exactly("cos", p))
    a, b = exactly("sin", r), exactly("cos", r)
    return abs(a - p * b) / (b + p * a)


def off_by(dx, dy):
    """An enclosure of the exponential that is as far off as it says."""

    def exponential(real, imaginary, _):
        size, angle = exactly("exp", str(real)), str(imaginary)
        x, y = size * exactly("cos", angle) + dx * ROUGH, size * exactly("sin", angle) + dy * ROUGH
        return flint(x), flint(y), flint(ROUGH)

    return patch.object(models, "exponential", exponential)


@pytest.mark.parametrize(
    "row",
    [
        *["exp 0 2", "exp 1 2", "log 1 1", "log 3 -1", "sin 1 0 0", "sin 1 2 2"],
        *["atan 0 1", "atan 0 -1/9", "atan 1 0", "atan -3 -1/9", "atan 3 3/2"],
    ],
)
def test_a_rough_exponential_cannot_lower_a_bound(row):
    function, (p, *rs) = row.split()[0], map(Fraction, row.split()[1:])
    model = [(r, 1) for r in (*rs, *[1 / p for _ in rs if function == "log"])]
    turns = [(Fraction(3, 5) * a, Fraction(4, 5) * b) for a, b in product((-1, 1), repeat=2)]
    for dx, dy in (1, 0), (-1, 0), (0, 1), (0, -1), *turns:
        with off_by(dx, dy):
            assert bound_of(function, p, *model) >= left_side(function, p, *rs) - TINY


@pytest.mark.parametrize("function", ["log", "atan"])
def test_an_exponential_that_may_vanish_is_no_divisor(function):
    one, p = fmpq(1), int(function == "log")
    with patch.object(models, "exponential", lambda *_: (one, 0 * one, one)):  # noqa: SIM117
        with pytest.raises(Rejected):
            bound_of(function, p, (0, 1), (1, 0))


@pytest.mark.parametrize(
    ("function", "p", "rs", "errors"),
    [
        ("log", TINY, [-138], [1]),
        ("log", 1 / TINY, [138], [1]),
        ("log", 1, [-138], [2**200]),
        ("sin", 1, [0, 0], [1, TINY]),
        ("sin", 1, [0, 0], [TINY, 1]),
        ("atan", 1 / TINY, [TINY], [2**199]),
    ],
)
def test_constants_are_sharp_enough_for_the_pages_margin(function, p, rs, errors):
    model = [*zip(rs, errors, strict=True), (1 / Fraction(p), 0)]
    assert abs(bound_of(function, p, *model) - left_side(function, p, *rs)) < min(errors) / 2**21


def test_thousands_of_bits_of_pi_keep_within_the_pages_margin():
    with mp.workprec(4000):
        true = rational(+mp.pi)
    error = Fraction(1, 2**3000)
    for sign in 1, -1:
        Run([piece(true + sign * error * (1 - Fraction(1, 2**20)), error)], [S])(Pi())
        with pytest.raises(Rejected):
            Run([piece(true + sign * error * (1 + TINY), error)], [S])(Pi())


def test_the_exponential_is_sharp_enough_for_a_wide_argument():
    true = growth(200) * exactly("exp", -50)
    run = Recorded([piece(0, true)], [S])
    run.step("exp", Piece(100 * S - 50, fmpq(0)))
    assert true <= run.bound < true + true / 2**21


def test_a_search_is_told_what_each_piece_is_for():
    a, b, one = Piece(1 + S / 9, fmpq(0)), Piece(S, fmpq(0)), piece(1)
    for step, operands, asked in [
        ("*", [a, b], [("*", a, b)]),
        ("pi", [], [("pi",)]),
        ("sqrt", [a], [("sqrt", a), ("reciprocal", one)]),
        ("log", [a], [("log", a), ("reciprocal", a)]),
        ("cos", [a], [("sin", a), ("cos", a)]),
        *((name, [a], [(name, a)]) for name in ("exp", "atan")),
    ]:
        (run := Recorded([one, one], [S])).step(step, *operands)
        assert list(run.asked) == asked
