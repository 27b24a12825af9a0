"""Sums of terms such as 3/8*x^2*y, which is what long texts are, read without tokens."""

import re
from typing import NamedTuple

from flint import fmpq

from ...algebra.values import Value, exact
from ...checker.arithmetic.polynomials import Exponents, Ring, Whole
from ...checker.core.limits import within
from ...limiting import uncollected

_POWER = r"(?:x[0-9]{1,3}|[xyzt])(?:\^[0-9]{1,9})?"
# Any other text is caught by the last group, so that the matches leave no gap.
_TERM = re.compile(
    r"[ \r\n]*+([-+])[ \r\n]*+(?=[(0-9xyzt])"
    r"(?:(\(-?)?([0-9]{1,600})(?:/([1-9][0-9]{0,599}))?(?(2)\))(?:\*(?=[xyzt])|(?![xyzt])))?"
    rf"({_POWER}(?:\*{_POWER})*+)?(?=[ \r\n]*+(?:[-+]|\Z))|(.+)",
    re.DOTALL,
)
_FEW_TERMS = 20


class PlainSum(NamedTuple):
    coefficients: list[tuple[int, int]]
    factors: list[list[str]]  # of each term
    powers: dict[str, tuple[str, int]]  # each factor's name and exponent

    def names(self) -> set[str]:
        return {name for name, _ in self.powers.values()}

    def value(self, ring: Ring) -> Value:
        """Each name must be a variable of the ring."""
        places = {text: (ring.variables.index(x), n) for text, (x, n) in self.powers.items()}
        terms: dict[Exponents, tuple[Whole, Whole]] = {}
        repeated = []
        with uncollected():
            for coefficient, factors in zip(self.coefficients, self.factors, strict=True):
                exponents = [0] * len(ring.gens)
                for place, n in map(places.__getitem__, factors):
                    exponents[place] += n
                if terms.setdefault(key := tuple(exponents), coefficient) is not coefficient:
                    repeated.append((key, coefficient))
            for key, (p, q) in repeated:
                total = fmpq(*terms[key]) + fmpq(p, q)
                terms[key] = total.p, total.q
            within("degree", max(map(sum, terms)))
            return exact(ring.from_fractions(terms))


def plain_sum(text: str) -> PlainSum | None:
    within("file_size", len(text))
    if text.count("+") + text.count("-") < _FEW_TERMS:
        return None
    text = text.strip(" \r\n").replace("**", "^")
    with uncollected():
        terms = _TERM.findall(text if text[0] in "+-" else "+" + text)
        if terms[-1][-1]:
            return None
        coefficients = [
            (-int(p or 1) if (sign == "-") != (bracket == "(-") else int(p or 1), int(q or 1))
            for sign, bracket, p, q, _, _ in terms
        ]
        factors: list[list[str]] = [term[4].split("*") if term[4] else [] for term in terms]
    pieces = {factor: factor.partition("^") for factor in set().union(*factors)}
    return PlainSum(coefficients, factors, {f: (x, int(n or 1)) for f, (x, _, n) in pieces.items()})
