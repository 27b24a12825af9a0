"""Expressions, in the words of a statement."""

import re
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Ball
from ..arithmetic.reals import as_quotient
from ..expressions.analytic import AnalyticLeaf, Expression, RealBall, Unknown, has_radius
from ..expressions.trees import Binary, Call, L, Power, Tree, fold
from . import wording

_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly each binds


class _Text(NamedTuple):
    text: str
    binding: int

    def bracketed(self, needed: int) -> str:
        return self.text if self.binding >= needed else f"({self.text})"


def polynomial_text(p: fmpq_mpoly, most: int = wording.MOST_SHOWN) -> str:
    return wording.show(as_quotient(p), most)


def formula(expression: Expression, unknown: str = "u", most: int = wording.MOST_SHOWN) -> str:
    def leaf_text(leaf: AnalyticLeaf) -> str:
        if isinstance(leaf, RealBall):
            return wording.show(Ball(as_quotient(leaf.mid), as_quotient(leaf.rad)), most)
        return unknown if isinstance(leaf, Unknown) else "pi"

    return Printer(leaf_text).infix(expression)


class Printer(NamedTuple, Generic[L]):
    leaf_text: Callable[[L], str]  # which may be a sum or a product

    def infix(self, tree: Tree[L]) -> str:
        """With the brackets that it needs."""
        return fold(tree, self._text_of).text

    def _text_of(self, node: Tree[L], operands: Sequence[_Text]) -> _Text:
        if isinstance(node, Power):
            return _Text(f"{operands[0].bracketed(_ATOM)}^{node.exponent}", _POWER)
        if isinstance(node, Call):
            return _Text(f"{node.function}({operands[0].text})", _ATOM)
        if isinstance(node, Binary):
            return _joined(operands[0], node.operator, operands[1])
        return _with_binding(self.leaf_text(node))


def _with_binding(text: str) -> _Text:
    if re.fullmatch(r"[\w\[\]]+|diff\([^()]*\)", text):
        return _Text(text, _ATOM)
    is_sum = " " in text or text.startswith("-")
    return _Text(text, _SUM if is_sum else _PRODUCT)


def _joined(a: _Text, operator: str, b: _Text) -> _Text:
    binding = _SUM if operator in ("+", "-") else _PRODUCT
    must_bind_tighter = operator in ("-", "/") or b.text.startswith("-")
    right = b.bracketed(binding + 1 if must_bind_tighter else binding)
    if (a.text, operator) in (("0", "-"), ("-1", "*")):
        return _Text(f"-{right}", _SUM)
    symbol = f" {operator} " if binding == _SUM else operator
    if a.text.startswith("-") and " " not in a.text:  # -a*b needs no brackets, but is signed
        return _Text(a.text + symbol + right, _SUM)
    return _Text(a.bracketed(binding) + symbol + right, binding)


def choices(*expressions: Expression) -> str:
    return "\nThis holds for every choice of coefficients within their balls." * has_radius(
        *expressions
    )


def between(lower: fmpq, middle: str, upper: fmpq) -> str:
    """With enough digits to show how near the bounds are to each other."""
    ratio = abs(upper) / (upper - lower) if lower < upper else fmpq(0)
    count = min(max(len(str(ratio.floor())) + 4, 17), 1000)
    a, b = wording.decimal(lower, False, count), wording.decimal(upper, True, count)
    return f"{_with_zeros(a)} <= {middle} <= {_with_zeros(b)}"


def _with_zeros(text: str) -> str:
    """0.0123 for 1.23e-2."""
    match = re.fullmatch(r"(-?)([0-9])\.?([0-9]*)e-([1-3])", text)
    return f"{match[1]}0.{'0' * (int(match[4]) - 1)}{match[2]}{match[3]}" if match else text


def function_name(variables: Sequence[str], stem: str = "f") -> str:
    name = next(name for n in range(999) if (name := stem + "_" * n) not in variables)
    return f"{name}({', '.join(variables)})"
