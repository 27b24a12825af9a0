"""An equation as the package understood it, rebuilt from its operator."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from ..algebra.values import Value
from ..checker.statements.wording import left_sides
from ..language.printing import definition
from ..language.tensors import Tensor, describe, flatten, shape
from .equation import Equation
from .system import System

_LONGEST = 200  # characters of a right side


def heading(equation: Equation, system: System, source: Sequence[Value] = ()) -> str:
    """The user's text, and beside it the variables, the shapes and the rows that it came to."""
    variables = system.ring.variables
    return "\n".join(
        [
            title(equation, system, source),
            f"Dimension {len(variables)}: {', '.join(variables)}",
            *as_read(system, source),
        ]
    )


def title(equation: Equation, system: System, source: Sequence[Value]) -> str:
    departs = system.optional and source and source[-1]  # the text says div(u) = 0
    return f"{equation.name}: {equation}" + ", but with a prescribed divergence" * bool(departs)


def as_read(system: System, source: Sequence[Value] = ()) -> list[str]:
    """In ASCII. `source` has an entry for each row, if it is known."""
    shapes = [f"{block.name} is {describe(block.shape)}" for block in system.unknowns]
    shapes += [f"{name} is {_kind(value)}" for name, value in system.parameters.items()]
    rows = zip(left_sides(system.names, system.operator), _rights(system, source), strict=True)
    lines = [f"Read as follows, where {', '.join(shapes)}:"]
    lines += [f"  {left} = {right}" for left, right in rows]
    for name, (number, k) in system.inexact.items():
        is_real = all(part.is_real() for part in number.ball)
        part = "" if is_real else ("the real part of ", "the imaginary part of ")[k]
        lines.append(f"  with {name} {'in' if number.is_wide else '='} {part}{_short(number)}")
    return lines


def _kind(value: Tensor) -> str:
    entries = flatten(value)
    is_wide = any(entry.is_wide for entry in entries)
    if shape(value):
        return describe(shape(value)) + " of intervals" * is_wide
    return "an interval" if is_wide else "symbolic" if value.symbols else "a number"


def _rights(system: System, source: Sequence[Value]) -> list[str]:
    name = "source" if "f" in (*system.names, *system.ring.names, *system.parameters) else "f"
    numbers, is_lone = count(1), sum(right is None for right in system.right) == 1
    return [
        name + f"[{next(numbers)}]" * (not is_lone)
        if right is None
        else _short(source[i] if source else right)
        for i, right in enumerate(system.right)
    ]


def _short(value: Value) -> str:
    terms = len(value.ball.mid.num)
    text = definition(value) if terms < _LONGEST else ""
    return text if 0 < len(text) <= _LONGEST else f"({terms} terms of degree up to {value.degree})"


def about(equation: Equation, system: System, source: Sequence[Value] = ()) -> dict[str, Any]:
    """The heading, for programs."""
    variables = system.ring.variables
    read = "\n".join(as_read(system, source))
    return {
        "equation": str(equation),
        "as_read": read,
        "dim": len(variables),
        "variables": variables,
    }
