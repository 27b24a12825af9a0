"""The numbers and the digest of a statement, by the rules of the format and against Fractions."""

import re
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest
from flint import fmpq
from forgeries import VALID
from forging import EPS, XK, XY, X, ball, edit, over, up
from kinds.function_tools import postfix
from kinds.identities.forgeries import claim

from verified_poly.checker.core.proofs import read
from verified_poly.checker.statements.digests import with_digest
from verified_poly.checker.statements.formulas import between, decimal_ends
from verified_poly.checker.statements.wording import number, rounded_bound, sides

LONG = Fraction(2, 3) + EPS**2


def stated(data, **changes):
    return with_digest(read(edit(data, **changes)).statement).text


def flint(value):
    return fmpq(*Fraction(value).as_integer_ratio())


@pytest.mark.parametrize("width", [Fraction(1, 3), Fraction(1, 10**15), EPS])
def test_bounds_are_rounded_outward_and_stay_close(width):
    for sign, power in product((1, -1), range(-5, 4)):
        scale = Fraction(10) ** power
        low = sign * LONG * scale
        high = low + width * scale
        a, b = map(Fraction, between(flint(low), "f", flint(high)).split(" <= f <= "))
        assert a < low < high < b and b - a < (high - low) * Fraction(101, 100)


@pytest.mark.parametrize(
    ("lower", "upper", "texts"),
    [
        ("174839/5", "70007/2", "34967.8 35003.5"),
        ("1/8", "1/2", "0.125 0.500"),
        ("-1/3", "1/3", "-0.33333333333333334 0.33333333333333334"),
        ("0", "1/4", "0 0.25"),
        ("-2", "30000000000", "-2 30000000000"),
        ("1/3", "1/3", "1/3 1/3"),
        ("1e-30", "1/8", "1.00e-30 1.25e-1"),
        ("1e30", "1.5e30", "1.0e30 1.5e30"),
        (1 - EPS, 1 + EPS, f"0.{'9' * 30} 1.{'0' * 29}1"),
    ],
)
def test_a_pair_of_bounds_is_in_decimals_of_one_length(lower, upper, texts):
    assert " ".join(decimal_ends(flint(lower), flint(upper))) == texts


def test_any_pair_of_bounds_is_rounded_outward():
    sizes = [0, 1, LONG, 1 - EPS**2, 10**12 - LONG, Fraction(1, 10**4), EPS / 7, LONG / EPS]
    for low, high in combinations_with_replacement(sorted([*sizes, *(-c for c in sizes)]), 2):
        a, b = map(Fraction, decimal_ends(flint(low), flint(high)))
        assert a <= low <= high <= b and (a > 0, b < 0) == (low > 0, high < 0)
        assert low == high or b - a < (high - low) * Fraction(101, 100)


def test_a_rounded_bound_comes_with_its_value():
    for value in LONG, -LONG, 10 * LONG, 10**40 * LONG, 5 - EPS:
        text, shown = rounded_bound(flint(value))
        assert Fraction(text) == Fraction(str(shown)) > value


def test_a_number_is_exact_or_is_marked():
    for sign, power in product((1, -1), (-70, -20, 0, 1, 70)):
        scale = sign * Fraction(10) ** power
        for value in scale, scale * (1 + EPS):
            assert Fraction(number(flint(value))) == value
        text = number(flint(scale * LONG))
        assert "..." in text and 0 < 1 - Fraction(text.replace("...", "")) / (scale * LONG) < 1e-14


@pytest.mark.parametrize("low", [5, -5, 5 - EPS, LONG, -LONG])
def test_a_narrow_interval_is_printed_within_itself(low):
    text = sides(["k"], [(flint(low), flint(low + EPS))])
    mid, rad = re.fullmatch(r"k in \[(\S+) \+/- (\S+)\]", text).groups()
    slack = Fraction(1, 10**14) * ("..." in mid)
    assert abs(Fraction(mid.replace("...", "")) - low - EPS / 2) <= slack
    assert Fraction(rad) == EPS / 2


def many(count, last, name="x"):
    return " + ".join([*(f"{name}^{n}" for n in range(1, count)), str(last)])


def poles(count, last):
    return [["9", str(k), "1", "0"] for k in range(count - 1)] + [["8", "8", "1", str(last)]]


BOUND, EXACT = VALID["bound: two cells"], VALID["exact: Helmholtz"]
SYMBOLIC = edit(EXACT, variables=["x"], symbols=["k"])
POLES, KERNEL = VALID["comparison: value with poles"], VALID["kernel: harmonic"]
SHORTENED = {
    "a bound": lambda c: stated(BOUND, upper=str(LONG + c * EPS**2)),
    "a coefficient": lambda c: stated(BOUND, polynomial=ball(X, str(LONG + c * EPS**2))),
    "a polynomial": lambda c: stated(BOUND, polynomial=ball(X, many(13, c))),
    "300 terms": lambda c: stated(BOUND, polynomial=ball(X, many(300, c))),
    "radii": lambda c: stated(BOUND, polynomial=ball(X, "1", many(13, c))),
    "a denominator": lambda c: stated(SYMBOLIC, source=[over(XK("1"), XK(many(13, c, "k")))]),
    "a formula": lambda c: stated(claim("x", "", f"u = {c}" + ", x, +" * 30, "u = u")),
    "a constant's function": lambda c: stated(
        claim("x", f"r = {['sin', 'cos'][c - 2]} 1", "u = r" + ", x, +" * 30, "u = u")
    ),
    "poles": lambda c: stated(POLES, poles=poles(13, c), error="1", values=[]),
    "members": lambda c: stated(KERNEL, basis=[[XY(f"{c} x^{n}")] for n in range(13)]),
}


@pytest.mark.parametrize("name", SHORTENED)
def test_what_is_left_out_goes_into_the_digest(name):
    (first, _, one), (second, _, other) = (SHORTENED[name](c).rpartition("\n") for c in (2, 3))
    assert first == second or name == "a denominator"  # which is also excluded, in full
    assert one != other and re.search("Digest.* [0-9a-f]{16}", one)


def test_what_is_shown_in_full_needs_no_digest():
    for text in (
        stated(BOUND, upper="1/1000000000", polynomial=ball(X, many(12, up(1)))),
        stated(KERNEL, basis=[[XY(f"x^{n}")] for n in range(12)]),
        stated(claim("x", "r = sqrt 2", "u = r" + ", x, +" * 29 + ", ^2", "u = u")),
        stated(VALID["bound: plain leaf"], expression=postfix(X, many(12, 1))),
        stated(POLES, poles=poles(12, 1), error="1", values=[]),
    ):
        assert "Digest" not in text and "as in the certificate" not in text
