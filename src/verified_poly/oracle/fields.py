"""Reading the fields that a user gives: an answer to audit, or a chosen solution."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..algebra.value import Value
from ..equations.equation import Equation
from ..equations.named import Named
from ..equations.problem import read_block
from ..equations.system import Block, System, grouped
from ..errors import InputError
from ..language.entries import Entry
from ..language.tokens import spelt_out
from ..results.solution import Solution
from .answer_files import LONE, read_answer


class GivenFields:
    """Fields by name, held until the variables are known."""

    def __init__(self, equation: Equation, thing: Any, binary: bool) -> None:
        self.equation = equation
        is_file = isinstance(thing, str) and thing.lower().endswith(
            (".json", ".csv", ".tsv", ".txt")
        )
        if is_file or isinstance(thing, os.PathLike):
            thing = read_answer(thing)
        elif isinstance(thing, Solution):
            thing = thing.fields
        names = list(getattr(equation, "_unknowns", ())) or [
            block.name for block in equation._system(equation._choose((), None, None)).unknowns
        ]
        if isinstance(thing, Mapping) and LONE in thing:
            thing = thing[LONE]
        if not (
            isinstance(thing, Mapping) and thing and all(isinstance(key, str) for key in thing)
        ):
            thing = _by_position(names, thing)
        self.entries: dict[str, Entry] = {}
        for name, field in thing.items():
            matches = [n for n in names if n.lower() == spelt_out(name).lower()]
            if name not in names and len(matches) != 1:
                raise InputError(
                    f"there is no field {name!r:.40}; the fields are {', '.join(names)}"
                )
            name = name if name in names else matches[0]
            self.entries[name] = Entry(_from_arrays(field, self._is_vector(name)), binary)

    def _is_vector(self, name: str) -> bool:
        if isinstance(self.equation, Named):
            return name in self.equation.vectors
        return bool(getattr(self.equation, "_unknowns", {}).get(name))

    def length(self) -> int | None:
        """The length of a vector among the fields."""
        lengths = (
            e.items()
            for name, e in self.entries.items()
            if self._is_vector(name) or isinstance(e.thing, list)
        )
        return next((len(items) for items in lengths if items), None)

    def values(self, system: System, prec: int) -> list[Value]:
        equation, variables = self.equation, system.ring.variables
        names, found = equation._source_names(), dict[str, Any]()
        for block in system.unknowns:
            if block.name in self.entries:
                rows = read_block(
                    block.shape, self.entries[block.name], variables, names, block.name
                )
                found[block.name] = rows if block.shape else rows[0]
            elif isinstance(equation, Named) and block.name in equation.derivable:
                (found[block.name],) = equation._evaluate(
                    equation.derivable[block.name], variables, found, prec
                )
            else:
                wanted = ", ".join(b.name for b in system.unknowns)
                raise InputError(f"the field {block.name} is missing: give a dict with {wanted}")
        return [
            v for field in found.values() for v in (field if isinstance(field, list) else [field])
        ]


def as_lists(blocks: Sequence[Block], values: Sequence[Value]) -> dict[str, Any]:
    pairs = zip(blocks, grouped(blocks, values), strict=True)
    return {block.name: list(field) if block.shape else field for block, field in pairs}


def _by_position(names: list[str], thing: Any) -> dict[str, Any]:
    if len(names) == 1:
        return {names[0]: thing}
    if (
        isinstance(thing, list | tuple)
        and isinstance(thing[0] if thing else 0, list | tuple)
        and len(thing) <= len(names)
    ):
        return dict(zip(names, thing, strict=False))
    raise InputError(f"this equation has several fields: give a dict with {', '.join(names)}")


def _from_arrays(field: Any, is_vector: bool) -> Any:
    """A NumPy array of numbers holds coefficients: c[i, j] multiplies x^i y^j."""
    if isinstance(field, list | tuple):
        return [_from_arrays(part, False) for part in field]
    if getattr(field, "ndim", 0) == 0 or not hasattr(field, "nonzero"):
        return field
    if is_vector:
        return [_from_arrays(part, False) for part in field]
    keys = [(0,) * field.ndim] * bool(field.size) + list(zip(*field.nonzero(), strict=True))
    return {tuple(map(int, key)): field[key] for key in keys}
