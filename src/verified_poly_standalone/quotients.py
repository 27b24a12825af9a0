"""Quotients: polynomials over denominators that hold only symbols."""

from collections.abc import Sequence
from typing import NamedTuple

from .polynomials import Poly, add, has_symbol, has_variable, read_polynomial, scaled, times
from .reading import Names, keyed, listed
from .rejection import require


class Quotient(NamedTuple):
    num: Poly
    den: Poly | None = None  # None in the first form, and never zero

    def polynomials(self) -> list[Poly]:
        return [self.num] if self.den is None else [self.num, self.den]


Matrix = list[list[Quotient]]


def read_quotient(value: object, names: Names) -> Quotient:
    generators = names.d + len(names.symbols)
    if not isinstance(value, dict):
        return Quotient(read_polynomial(value, generators))
    data = keyed(value, "numerator denominator")
    den = read_polynomial(data["denominator"], generators)
    require(not has_variable(den, names), "syntax: a variable in a denominator")
    require(has_symbol(den, names), "syntax: no symbol in a denominator")  # so it is not zero
    return Quotient(read_polynomial(data["numerator"], generators), den)


def read_quotients(value: object, names: Names, length: int) -> list[Quotient]:
    return [read_quotient(item, names) for item in listed(value, length)]


def read_matrix(value: object, names: Names, *, columns: int, rows: int | None = None) -> Matrix:
    return [read_quotients(row, names, columns) for row in listed(value, rows)]


def read_numeric(value: object, names: Names, rule: str) -> Poly:
    num, den = read_quotient(value, names)
    require(den is None and not has_symbol(num, names), f"{rule}: not numeric")
    return num


def dot_equals(
    row: Sequence[Quotient], column: Sequence[Quotient], right: Quotient, derive: int
) -> bool:
    """Whether the sum of row_j o column_j is `right`, as a rational function.

    Denominators hold no variable, so derivatives pass them by.
    """

    def by(p: Poly, den: Poly | None) -> Poly:
        return p if den is None else times(p, den)

    def both(first: Poly | None, second: Poly | None) -> Poly | None:
        return second if first is None else by(first, second)

    terms = [Quotient(scaled(-1, right.num), right.den)]
    for a, b in zip(row, column, strict=True):
        terms.append(Quotient(times(a.num, b.num, derive), both(a.den, b.den)))
    gap = Quotient({})
    for term in terms:
        if term.den == gap.den:
            gap = Quotient(add(gap.num, term.num), gap.den)
        elif term.num:
            num = add(by(gap.num, term.den), by(term.num, gap.den))
            gap = Quotient(num, both(gap.den, term.den))
    return not gap.num
