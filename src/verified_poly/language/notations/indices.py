"""Coordinates by index: x[0] as in C and FEniCS, x[1] as in Julia, x(1) as in MATLAB."""

import re
from collections.abc import Collection

from ...errors import ambiguous

_INDEXED = re.compile(r"x[\[(]([0-9]{1,3})[\])]")
_PLAIN = re.compile(r"(x_?[0-9]+|[xyz])+")


def is_indexed(name: str) -> bool:
    return bool(_INDEXED.fullmatch(name))


def _letter(position: int) -> str:
    return "xyz"[position] if position < 3 else f"x{position + 1}"


def position(name: str, context: Collection[str], size: int | None) -> int:
    """Which space variable is meant, from 0. `context` holds all names of the same input."""
    k = int(name[2:-1])
    is_alone = not any(
        _PLAIN.fullmatch(other) or (is_indexed(other) and other[1] != name[1]) for other in context
    )
    if name[1] == "(":
        if is_alone and "x(1)" in context and "x(0)" not in context:
            return k - 1
        raise ambiguous(f"write {_letter(max(k - 1, 0))} for a coordinate, or {k}*x for a product")
    indices = {int(other[2:-1]) for other in context if is_indexed(other)}
    if is_alone and 0 in indices:
        return k
    if is_alone and max(indices) == size:
        return k - 1
    if not k:
        raise ambiguous("x is a vector in x[0], and a coordinate elsewhere. Write x, y, z only")
    raise ambiguous(
        f"{name} is {_letter(k)} if indices count from 0, and {_letter(k - 1)} if they count "
        "from 1. Write the one that you mean"
    )


def implied(names: Collection[str]) -> set[str]:
    """The usual variables that indexed names call for, where no dimension is stated."""
    return {_letter(position(name, names, None)) for name in sorted(names) if is_indexed(name)}
