"""Reading the fields that a user gives: an answer to audit, or a chosen solution."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..algebra.values import Value
from ..checker.core.limits import within
from ..equations.equation import (
    Equation,
    readings_of,
    source_names,
    stated_variables,
    system_of,
    variables_for,
)
from ..equations.lookup import named
from ..equations.named import Named, evaluated, is_vector
from ..equations.problem import read_block
from ..equations.system import Block, System, grouped
from ..errors import InputError
from ..io.json_lines import Node
from ..io.tables import Table
from ..language.entries import Entry
from ..language.grammar.parser import Program
from ..language.grammar.tokens import spelt_out
from ..language.variables import given
from ..results.fields import fields_of
from .answer_files import Piped, is_path, parse_text, read_answer
from .answer_parts import LONE, NO_NAMES, Names, Place, located


class GivenFields:
    """Fields by name, held until the variables are known."""

    def __init__(self, equation: Equation, thing: Any, binary: bool, variables: Any) -> None:
        self.equation, self._is_vector = equation, _unknowns(equation)
        self._whole: dict[str, Entry] = {}
        self._components: dict[str, dict[int, Entry]] = {}  # of fields given as u[1], u[2], ...
        self._places: dict[tuple[str, int | None], Place | None] = {}
        places: Mapping[str, Place] = {}
        if is_path(thing) or isinstance(thing, Piped | Table | Node):
            stated = given(None, variables)[1] or stated_variables(equation) or ()
            thing = read_answer(thing, Names(stated, tuple(self._is_vector)))
            places = thing.places
        elif isinstance(thing, str) and "=" in thing:
            thing = parse_text(thing)
        elif (fields := fields_of(thing)) is not None:
            thing = fields
        if not (isinstance(thing, Mapping) and thing and all(isinstance(k, str) for k in thing)):
            thing = {LONE: thing}
        for label, field in thing.items():
            with located(places.get(label)):
                for pair in self._named(label, field):
                    self._add(*pair, binary, places.get(label))

    def _named(self, label: str, field: Any) -> list[tuple[str, Any]]:
        """A field without a name is the only unknown, or a list of all of them, as ([y, x], 0)."""
        names = list(self._is_vector)
        if label.partition("[")[0] != LONE:
            return [(label, field)]
        if len(names) == 1:
            return [(names[0] + label, field)]
        if _is_list(field) and 0 < len(field) <= len(names) and _is_list(field[0]):
            return list(zip(names, field, strict=False))
        raise InputError(f"this equation has several fields: name them, as {', '.join(names)}")

    def _add(self, label: str, field: Any, binary: bool, place: Place | None) -> None:
        match = re.fullmatch(r"(.+)\[([0-9]{1,9})\]", label)
        name, k = (
            (match[1], int(match[2])) if match and label not in self._is_vector else (label, None)
        )
        name = self._spelling(name)
        is_mixed = name in (self._components if k is None else self._whole)
        if is_mixed or (name, k) in self._places:
            raise InputError(
                f"the field {name} is given twice: give it whole, or each component once"
            )
        if k == 0:
            raise InputError("components count from 1, and a scalar field has none")
        self._places[name, k] = place
        if k is None:
            self._whole[name] = Entry(_from_arrays(field, self._is_vector[name]), binary)
        else:
            within("dimension", k)
            self._components.setdefault(name, {})[k] = Entry(_from_arrays(field, False), binary)

    def _spelling(self, name: str) -> str:
        """The unknown that a name means, in any case that leaves no doubt."""
        if name in self._is_vector:
            return name
        matches = [n for n in self._is_vector if n.lower() == spelt_out(name).lower()]
        if len(matches) != 1:
            known = ", ".join(self._is_vector)
            raise InputError(f"there is no field {name!r:.40}; the fields are {known}")
        return matches[0]

    def entries(self) -> list[Entry]:
        return [*self._whole.values(), *(e for c in self._components.values() for e in c.values())]

    def length(self) -> int | None:
        """The length of a vector among the fields."""
        is_typed = not isinstance(self.equation, Named)  # curl(u) takes a scalar or a vector
        vectors = (
            entry.items()
            for name, entry in self._whole.items()
            if self._is_vector[name] or (is_typed and is_vector(entry))
        )
        highest = max((k for parts in self._components.values() for k in parts), default=0)
        # Components that are zero may be left out, so a low count settles nothing.
        return next((len(items) for items in vectors if items), highest if highest > 2 else None)

    def values(self, system: System, prec: int) -> list[Value]:
        equation, variables = self.equation, system.ring.variables
        found: dict[str, Any] = {}
        values: list[Value] = []
        for block in system.unknowns:
            if block.name in self._whole or block.name in self._components:
                rows = self._read(block, variables)
            elif isinstance(equation, Named) and block.name in equation.derivable:
                rows = evaluated(equation, equation.derivable[block.name], variables, found, prec)
            else:
                raise InputError(f"the field {block.name} is missing: give it, even if it is 0")
            found[block.name] = rows if block.shape else rows[0]
            values += rows
        return values

    def tensors(self, variables: tuple[str, ...]) -> dict[str, Any]:
        """By name, each given field as a formula, or a list of them."""
        names = {**source_names(self.equation), **readings_of(self.equation).parameters}
        names = source_names(self.equation) if isinstance(self.equation, Named) else names
        found = {}
        for name, entry in self._whole.items():
            with located(self._places[name, None]):
                found[name] = entry.tensor(variables, names)
        for name, parts in self._components.items():
            count = max(*parts, len([x for x in variables if x != "t"]))
            found[name] = [
                parts.get(k + 1, Entry(0)).formula(variables, names) for k in range(count)
            ]
        return found

    def longest_list(self) -> int | None:
        """The length of a vector among the fields, or within them, as in curl([0, 0, x*y])."""
        programs = [e.thing for e in self._whole.values() if isinstance(e.thing, Program)]
        lengths = (step.operands for p in programs for step in p.steps if step.operation == "list")
        return self.length() or max(lengths, default=None)

    def _read(self, block: Block, variables: tuple[str, ...]) -> list[Value]:
        name, names = block.name, source_names(self.equation)
        if name in self._whole:
            with located(self._places[name, None]):
                return read_block(block.shape, self._whole[name], variables, names, name)
        rows = read_block(block.shape, Entry(0), variables, names, name)
        for k, entry in self._components[name].items():
            with located(self._places[name, k]):
                if k > block.size:
                    raise InputError(
                        f"{name} has no component {k} in the variables ({', '.join(variables)})"
                    )
                (rows[k - 1],) = read_block((), entry, variables, names, f"{name}[{k}]")
        return rows


def chosen_unknowns(equation: Any, fields: Any, unknowns: Any) -> Any:
    """The unknowns of typed text are the fields' names, unless they are stated."""
    if unknowns is not None or not isinstance(equation, str) or named(equation):
        return unknowns
    if isinstance(fields, Piped) or (is_path(fields) and os.path.isfile(fields)):
        return _unknowns_in_file(equation, fields)
    labels = (
        re.findall(r"(?:^|[;\n])\s*([^\W\d]\w*)[\[\]0-9]*\s*=", fields)
        if isinstance(fields, str)
        else fields
    )
    is_named = isinstance(labels, Mapping) or isinstance(fields, str)
    names = [x.partition("[")[0] for x in labels if isinstance(x, str)] if is_named else []
    return list(dict.fromkeys(names)) or None


def _unknowns_in_file(equation: str, file: Any) -> list[str] | None:
    """A file's labels may differ in case from the unknown's name, so only the equation's words count."""
    with suppress(InputError):  # reported when the file is read with the equation's names
        names = list(dict.fromkeys(x.partition("[")[0] for x in read_answer(file, NO_NAMES)))
        is_used = all(re.search(rf"(?<!\w){re.escape(x)}(?![^\W_])", equation) for x in names)
        if is_used and not {x.lower() for x in names} <= {"u", LONE}:
            return names
    return None


def as_lists(blocks: Sequence[Block], values: Sequence[Value]) -> dict[str, Any]:
    pairs = zip(blocks, grouped(blocks, values), strict=True)
    return {block.name: list(field) if block.shape else field for block, field in pairs}


def _unknowns(equation: Equation) -> dict[str, bool]:
    """For each unknown, whether it is a vector."""
    if isinstance(equation, Named):
        return {name: name in equation.vectors for name in readings_of(equation).unknowns}
    # Typed text may make sense only in variables that the caller gives later.
    with suppress(InputError):
        system = system_of(equation, variables_for(equation, (), None, None))
        return {block.name: bool(block.shape) for block in system.unknowns}
    return {name: bool(size) for name, size in readings_of(equation).unknowns.items()}


def _is_list(thing: Any) -> bool:
    return isinstance(thing, list | tuple) and not isinstance(thing, Program)


def _from_arrays(field: Any, has_components: bool) -> Any:
    """A NumPy array holds coefficients, c[i, j] of x^i y^j; for a vector, c[component, i, j]."""
    is_array = getattr(field, "ndim", 0) > 0 and hasattr(field, "nonzero")
    if _is_list(field) or (is_array and has_components):
        return [part if _is_list(part) else _from_arrays(part, False) for part in field]
    if not is_array:
        return field
    # The constant term is always there, so that a zero array still tells its dimension.
    keys = [(0,) * field.ndim] * bool(field.size) + list(zip(*(field != 0).nonzero(), strict=True))
    return {tuple(map(int, key)): field[key] for key in keys}
