"""Expressions and regions, in the words of a statement."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Ball
from ..arithmetic.reals import as_quotient
from ..core.claims import method_of
from ..domains.regions import BoxRegion, EllipsoidRegion, Region
from ..expressions.analytic import Leaf, Steps, fold
from . import wording

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2}
_POWER, _ATOM = 3, 4
_Text = tuple[str, int]  # and how tightly it binds


def _bracketed(part: _Text, needed: int) -> str:
    return part[0] if part[1] >= needed else f"({part[0]})"


def polynomial_text(p: fmpq_mpoly, most: int = wording.MOST_SHOWN) -> str:
    return wording.show(as_quotient(p), most)


def formula(steps: Steps, unknown: str = "u", most: int = wording.MOST_SHOWN) -> str:
    def leaf(step: Any) -> str:
        if isinstance(step, Leaf):
            return wording.show(Ball(*map(as_quotient, step)), most)
        return unknown if step == "u" else "pi"

    return infix(steps, leaf)


def infix(steps: Sequence[Any], leaf: Callable[[Any], str]) -> str:
    def act(step: Any, *operands: _Text) -> _Text:
        if not operands:
            text = leaf(step)
            if re.fullmatch(r"[\w\[\]]+|diff\([^()]*\)", text):
                return text, _ATOM
            return text, 1 if " " in text or text[0] == "-" else 2
        if isinstance(step, int):
            return f"{_bracketed(operands[0], _ATOM)}^{step}", _POWER
        if step not in _BINDING:
            return f"{step}({operands[0][0]})", _ATOM
        (a, b), binding = operands, _BINDING[step]
        right = _bracketed(b, binding + (step in "-/" or b[0][0] == "-"))
        if (a[0], step) in (("0", "-"), ("-1", "*")):
            return f"-{right}", 1
        is_signed_term = a[0][0] == "-" and " " not in a[0]
        left = a[0] if is_signed_term else _bracketed(a, binding)
        return (
            f"{left} {step} {right}" if binding == 1 else left + step + right,
            1 if is_signed_term else binding,
        )

    return fold(steps, act)[0]


def region_text(region: Region, variables: Sequence[str]) -> str:
    """Completes "for all ..." or "over ..."."""
    names = f"({', '.join(variables)})"
    if isinstance(region, BoxRegion):
        pairs = zip(variables, region.sides, strict=True)
        return ", ".join(f"{x} in [{', '.join(map(wording.number, side))}]" for x, side in pairs)
    if isinstance(region, EllipsoidRegion):
        return f"{names} with {polynomial_text(region.quadric, len(region.quadric))} <= 0"
    corners = ", ".join(map(wording.coordinates, region.vertices))
    return f"{names} in the {method_of(region)} with vertices {corners}"


def choices(*expressions: Steps) -> str:
    has_balls = any(isinstance(step, Leaf) and step.rad for steps in expressions for step in steps)
    return "\nThis holds for every choice of coefficients within their balls." * has_balls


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
