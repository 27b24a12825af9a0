"""Numbers in decimal notation."""

from enum import Enum
from fractions import Fraction
from typing import NamedTuple

EXACT_DIGITS = 60  # a fraction or a terminating decimal with no more digits is written exactly
KEPT_DIGITS = 15  # of any other number


class Rounding(Enum):
    DOWN = -1
    CUT = 0  # the digits stop, and "..." says so
    UP = 1


class Digits(NamedTuple):
    """A positive number is d.ddd... times 10^exponent."""

    text: str
    exponent: int
    more_follow: bool


def leading_digits(size: Fraction | int) -> Digits:
    """More than EXACT_DIGITS digits of a positive number."""
    num, den = size.numerator, size.denominator
    magnitude = (num.bit_length() - den.bit_length()) * 30103 // 100_000  # that is log10(2)
    shift = EXACT_DIGITS + 3 - magnitude
    power = 5 ** abs(shift) << abs(shift)
    digits, rest = divmod(num * power, den) if shift > 0 else divmod(num, den * power)
    text = str(digits)
    return Digits(text, len(text) - 1 - shift, rest > 0)


def decimal(digits: str, exponent: int, mark: str = "") -> str:
    """Write d.ddd times 10^exponent, with `mark` after the last digit."""
    point, suffix = (exponent + 1, "") if -5 < exponent < 9 else (1, f"e{exponent}")
    if not mark:
        digits = digits.rstrip("0")
    digits = "0" * (1 - point) + digits.ljust(point, "0")
    point = max(point, 1)
    return f"{digits[:point]}.{digits[point:]}".rstrip(".") + mark + suffix


def exact_form(size: Fraction | int, digits: Digits) -> str | None:
    """The shorter of the fraction and the decimal, unless both are long."""
    num, den = size.numerator, size.denominator
    forms = []
    if max(num, den) < 10**EXACT_DIGITS and num * den < 10**EXACT_DIGITS:
        forms.append(str(size))
    if not digits.more_follow and len(digits.text.rstrip("0")) <= EXACT_DIGITS:
        forms.append(decimal(digits.text, digits.exponent))
    return min(forms, key=len, default=None)


def rounded_form(digits: Digits, *, away_from_zero: bool) -> str:
    kept = str(int(digits.text[:KEPT_DIGITS]) + away_from_zero)
    carry = len(kept) - KEPT_DIGITS
    return decimal(kept, digits.exponent + carry)


def cut_form(digits: Digits) -> str:
    return decimal(digits.text[:KEPT_DIGITS], digits.exponent, "...")
