"""The formulas of kind `identities`, as Coq text."""

import re
from collections.abc import Sequence
from typing import Any

from ...errors import InputError
from .writing import (
    Polynomial,
    PolynomialWriter,
    Quotient,
    Summand,
    WrittenQuotient,
    descending,
    read_terms,
    write_sum,
)

# A formula is kept as its summands, so that a long sum needs few brackets.
Sum = list[Summand]
ONE: Sum = [(False, "1")]

_NAME = re.compile(r"[A-Za-z]\w*")
_ATOM = re.compile(r"\w+")


def real_quotient(quotient: WrittenQuotient) -> Quotient:
    if isinstance(quotient, list):
        return _real(quotient), None
    return _real(quotient["numerator"]), _real(quotient["denominator"])


def _real(terms: list[list[Any]]) -> Polynomial:
    real, imaginary = read_terms(terms)
    if imaginary:
        raise InputError(
            "Coq checks identities with real coefficients only, and this certificate has a complex "
            "one; state the problem with sin and cos, or its real and imaginary parts one by one"
        )
    return real


def negated(a: Sum) -> Sum:
    return [(not negative, text) for negative, text in a]


def factor(a: Sum) -> Summand:
    return a[0] if len(a) == 1 else (False, f"({write_sum(a)})")


def product(a: Sum, b: Sum) -> Sum:
    if not a or not b:
        return []
    (minus, left), (other, right) = factor(a), factor(b)
    return [(minus != other, "\n* ".join(text for text in (left, right) if text != "1") or "1")]


def operand(a: Sum) -> str:
    text = write_sum(a)
    return text if _ATOM.fullmatch(text) else f"({text})"


def power(a: Sum, n: int) -> Sum:
    text = write_sum(a)
    return [(False, f"{text}^{n}" if _NAME.fullmatch(text) else f"({text})^{n}")]


class FormulaWriter(PolynomialWriter):
    """Writes formulas in the shape that `check_identities` reads, and notes their denominators."""

    def __init__(
        self, variables: list[str], symbols: list[str], free: list[int], fields: list[str]
    ) -> None:
        super().__init__(variables, symbols)
        self._free = free
        self._applied = [" ".join([u, *(symbols[k] for k in free), *variables]) for u in fields]
        # Each denominator written so far, and whether a free symbol occurs in it.
        self.denominators: dict[str, bool] = {}

    def has_free_symbol(self, quotient: Quotient) -> bool:
        d = len(self._variables)
        return any(e[d + k] for p in quotient for e in p or () for k in self._free)

    def summands(self, p: Polynomial) -> Sum:
        return [self.term(exponents, p[exponents]) for exponents in descending(p)]

    def divided(self, a: Sum, denominator: Polynomial | None) -> Sum:
        if denominator is None or not a or (divisor := self.summands(denominator)) == ONE:
            return a
        if any(map(any, denominator)):
            self.denominators[write_sum(divisor)] = self.has_free_symbol((denominator, None))
        negative, text = factor(a)
        return [(negative, f"{text}\n/ {operand(divisor)}")]

    def quotient(self, quotient: Quotient) -> Sum:
        return self.divided(self.summands(quotient[0]), quotient[1])

    def formula(self, steps: list[Any], normal: Sequence[Sum] = ()) -> Sum:
        stack: list[Sum] = []
        for step in steps:
            if step in ("+", "-", "*"):
                b, a = stack.pop(), stack.pop()
                stack.append(
                    product(a, b) if step == "*" else a + (b if step == "+" else negated(b))
                )
            elif isinstance(step, str):
                stack.append([(False, f"{step} {operand(stack.pop())}")])
            elif isinstance(step, int):
                stack.append(power(stack.pop(), step))
            elif "unknown" in step:
                applied = self._applied[step["unknown"]]
                stack.append([(False, self.derivative(applied, step["orders"]))])
            elif "normal" in step:
                stack.append(normal[step["normal"]])
            else:
                stack.append(self.quotient(real_quotient(step)))
        return stack.pop()
