"""A function as one expression in doubles, for muparser and UFL."""

from collections.abc import Sequence

from ..algebra.numbers import ComplexRational
from ..checker.arithmetic.polynomials import Quotient
from ..language import printing
from .arranging import Part
from .code import Term, chebyshev_lines, double

_LONGEST_CHAIN = 16


def balanced(terms: Sequence[str]) -> str:
    """A sum in nested brackets. UFL recurses through a chain of terms, and a long one overflows its stack."""
    if len(terms) <= _LONGEST_CHAIN:
        return printing.join((term, "") for term in terms)
    return f"({balanced(terms[: len(terms) // 2])}) + ({balanced(terms[len(terms) // 2 :])})"


class Writer:
    """`lines` gathers the assignments that Chebyshev series need beforehand."""

    def __init__(self, xs: Sequence[str]) -> None:
        self.xs, self.lines = xs, list[str]()

    def __call__(self, terms: Sequence[Term]) -> str:
        if len(terms) == 1 and not terms[0].factors and [p.power for p in terms[0].parts] == [1]:
            return self._sum(terms[0].parts[0])
        return balanced(list(map(self._product, terms)))

    def _product(self, term: Term) -> str:
        parts = (
            f"({self._sum(part)})" + f"^{part.power}" * (part.power > 1) for part in term.parts
        )
        return "*".join(
            [*parts, *(f"{name}({self._powers(a, self.xs)})" for name, a in term.factors)]
        )

    def _sum(self, part: Part) -> str:
        if part.radii:
            lines, terms = chebyshev_lines(
                self.xs, part, lambda c: f"({double(c)})", f"T{len(self.lines)}_"
            )
            self.lines += lines
            return balanced(terms)
        pairs = zip(self.xs, part.centre, strict=False)
        offsets = [f"({x} - {double(c)})".replace("- -", "+ ") if c else x for x, c in pairs]
        return self._powers(part.coefficients, offsets or self.xs)

    def _powers(self, q: Quotient, xs: Sequence[str]) -> str:
        def term(c: ComplexRational, power: str) -> str:
            number = f"({double(c.real)} + {double(c.imag)}*I)" if c.imag else double(c.real)
            return f"{number}*{power}" if power else number

        terms = printing.complex_terms(q, len(xs))
        keys = printing.graded(terms)
        return balanced([term(ComplexRational(*terms[k]), printing.monomial(xs, k)) for k in keys])
