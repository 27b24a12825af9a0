"""Reading an equation's parameters and unknowns."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import product
from typing import Any

from ..algebra.numbers import valid_name
from ..algebra.values import Value
from ..errors import InputError
from ..language.calculus import Calculus
from ..language.entries import Entry
from ..language.grammar.parser import Program
from ..language.grammar.tokens import spelt_out
from ..language.printing import is_same
from ..language.tensors import Tensor, shape


def lifted(
    calculus: Calculus, parameters: Mapping[str, Tensor], symmetric: bool = False
) -> dict[str, Tensor]:
    """Parameters with a symbol for each inexact entry.

    Twin intervals in a matrix vary on their own, unless only its `symmetric` part matters.
    """

    def lift(value: Tensor, name: str) -> Tensor:
        if not isinstance(value, list):
            return calculus.lift(value, name)
        result = [lift(v, f"{name}{'_' * name[-1].isdigit()}{k + 1}") for k, v in enumerate(value)]
        if shape(value) == (len(value),) * 2:
            for i, j in product(range(len(value)), repeat=2):
                a, b = value[i][j], value[j][i]
                if i < j and (symmetric or not a.is_wide) and is_same(a, b):
                    result[j][i] = result[i][j]
        return result

    return {name: lift(value, name) for name, value in parameters.items()}


def read_parameter(
    name: str, entry: Entry, rank: int | None, symbols: Mapping[str, Value] = {}
) -> Tensor:
    """A number, or nested lists of them. Past `rank` levels, [a, b] is an interval."""
    items = None if rank == 0 else entry.items()
    if items is None:
        try:
            return entry.value((), symbols)
        except InputError as error:
            raise InputError(f"in the parameter {name}: {error}") from None
    if rank is None:
        rank = 1 if isinstance(entry.thing, list) and _has_texts(entry) else 2
    result = [read_parameter(name, item, rank - 1, symbols) for item in items]
    if not result or len({shape(row) for row in result}) > 1:
        raise InputError(
            f"the parameter {name} must be a list of numbers, or of rows of one length"
        )
    return result


def _has_texts(entry: Entry) -> bool:
    return any(isinstance(item.thing, Program) for item in entry.items() or ())


def listed(texts: object) -> str:
    return f"[{', '.join(map(listed, texts))}]" if isinstance(texts, list) else str(texts)


def read_unknowns(unknowns: Any) -> dict[str, int | None]:
    with suppress(TypeError):
        unknowns = unknowns if isinstance(unknowns, str) else ", ".join(unknowns)
    found: dict[str, int | None] = {}
    for word in str(unknowns).replace(",", " ").split() or [""]:
        match = re.fullmatch(r"([^\[\]]+)(?:\[([1-9][0-9]?)\])?", word)
        name = spelt_out(match[1]) if match else word
        if not match or name in found:
            raise InputError(f'unknowns are distinct names, as in "u[2], p"; got {unknowns!r}')
        found[valid_name(name, "an unknown")] = int(match[2]) if match[2] else None
    return found
