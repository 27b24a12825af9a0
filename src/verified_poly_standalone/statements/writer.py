"""Names, numbers, polynomials and boxes in words."""

from collections.abc import Iterable, Sequence

from ..polynomials import Key, Poly, Rational
from ..quotients import Quotient
from ..reading import Interval, Intervals, Names
from .decimals import Rounding, cut_form, exact_form, leading_digits, rounded_form

LISTED = 12  # the most terms of a polynomial, or members of a list, that are written out
QUOTE = "`"


def quoted(name: str) -> str:
    """Every name is written so, which keeps it apart from the words. See `claims.unquoted`."""
    return f"{QUOTE}{name}{QUOTE}"


def summed(terms: Iterable[str]) -> str:
    return " + ".join(terms).replace(" + -", " - ") or "0"


def braced(items: Iterable[str]) -> str:
    return "{" + "; ".join(items) + "}"


def braced_if_several(items: list[str]) -> str:
    return items[0] if len(items) == 1 else braced(items)


def powers(generators: Sequence[str], exponents: Key) -> list[str]:
    return [x if e == 1 else f"{x}^{e}" for x, e in zip(generators, exponents, strict=True) if e]


class Writer:
    """Writes the parts of one statement, and remembers what its closing notes must say."""

    def __init__(self, names: Names) -> None:
        self.variables = [quoted(name) for name in names.variables]
        self.symbols = [quoted(name) for name in names.symbols]
        self.unknowns = [quoted(name) for name in names.unknowns]
        self.abridged = False  # whether anything was rounded, cut or replaced
        self.has_radius = False
        self.cut_numbers: dict[str, dict[Rational, int]] = {}  # by their text, counted from 1

    def number(self, value: Rational, rounding: Rounding = Rounding.CUT) -> str:
        """Exact if it is short. A bound is rounded in the direction that weakens the claim."""
        if not value:
            return "0"
        sign, size = ("-", -value) if value < 0 else ("", value)
        digits = leading_digits(size)
        if text := exact_form(size, digits):
            return sign + text
        self.abridged = True
        if rounding is not Rounding.CUT:
            away = rounding is (Rounding.DOWN if value < 0 else Rounding.UP)
            return sign + rounded_form(digits, away_from_zero=away)
        # Different numbers with the same first digits must not look equal.
        text = cut_form(digits)
        alike = self.cut_numbers.setdefault(text, {})
        ordinal = alike.setdefault(size, len(alike) + 1)
        return sign + text + (f"#{ordinal}" if ordinal > 1 else "")

    def at_most(self, bound: Rational) -> str:
        return self.number(bound, Rounding.UP)

    def at_least(self, bound: Rational) -> str:
        return self.number(bound, Rounding.DOWN)

    def between(self, bounds: Interval, middle: str) -> str:
        return f"{self.at_least(bounds.low)} <= {middle} <= {self.at_most(bounds.high)}"

    def point(self, point: Iterable[Rational]) -> str:
        return f"({', '.join(map(self.number, point))})"

    def box(self, generators: list[str], box: Intervals) -> str:
        """Long ends are cut, not rounded: rounding inwards would empty a narrow side."""
        sides = zip(generators, box, strict=True)
        return ", ".join(f"{x} in [{self.number(a)}, {self.number(b)}]" for x, (a, b) in sides)

    def size(self, description: str) -> str:
        """What stands for something too long to write."""
        self.abridged = True
        return f"<{description}>"

    def term(self, p: Poly, monomial: Key, factors: list[str]) -> str:
        """The coefficient of the monomial in p, times the factors."""
        real = self.number(p.get((*monomial, 0), 0))
        part = self.number(p.get((*monomial, 1), 0))
        imaginary = {"1": "I", "-1": "-I"}.get(part, f"{part}*I")
        if part == "0":
            coefficient = real
        elif real == "0":
            coefficient = imaginary
        else:
            coefficient = f"({summed([real, imaginary])})"
        if factors and coefficient in ("1", "-1"):
            return coefficient.removesuffix("1") + "*".join(factors)
        return "*".join([coefficient, *factors])

    def polynomial(self, p: Poly, whole: bool = False, variables: list[str] | None = None) -> str:
        """p, or its size if it is long and not wanted whole."""
        monomials = {key[:-1] for key in p}
        if len(monomials) > LISTED and not whole:
            return self.size(f"polynomial of {len(monomials)} terms")
        generators = (variables or self.variables) + self.symbols
        ordered = sorted(monomials, reverse=True)
        return summed(self.term(p, monomial, powers(generators, monomial)) for monomial in ordered)

    def quotient(self, value: Quotient, whole: bool = False) -> str:
        num = self.polynomial(value.num, whole)
        return num if value.den is None else f"({num})/({self.polynomial(value.den, whole)})"

    def derivative(self, unknown: str, orders: Key) -> str:
        pairs = zip(self.variables, orders, strict=True)
        by = [x if order == 1 else f"{x}, {order}" for x, order in pairs if order]
        return f"diff({unknown}, {', '.join(by)})" if by else unknown

    def operator(self, b: Quotient, unknown: str) -> str:
        """The operator applied to the unknown, with every term."""
        d, terms = len(self.variables), []
        for monomial in sorted({key[:-1] for key in b.num}, reverse=True):
            factors = [*powers(self.symbols, monomial[d:]), self.derivative(unknown, monomial[:d])]
            terms.append(self.term(b.num, monomial, factors))
        num = summed(terms)
        return num if b.den is None else f"({num})/({self.polynomial(b.den, whole=True)})"

    def fields(self, values: Iterable[str]) -> str:
        """Each unknown, with its value."""
        pairs = zip(self.unknowns, values, strict=True)
        return braced_if_several([f"{unknown} = {value}" for unknown, value in pairs])

    def nonzero(self, denominators: Iterable[Poly]) -> list[str]:
        """The conditions on the symbols, once each. They narrow the claim, so they are whole."""
        conditions = (f"{self.polynomial(den, whole=True)} != 0" for den in denominators)
        return list(dict.fromkeys(conditions))

    def choices(self) -> str:
        """The quantifier over the balls that were written so far."""
        return ", for every choice within the radii" if self.has_radius else ""
