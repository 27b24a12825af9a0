"""Reading the fields that a user gives: an answer to audit, or a chosen solution."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..algebra.expressions import Expression
from ..checker.core.limits import within
from ..equations.equation import Equation
from ..equations.lookup import named
from ..equations.named import Named
from ..equations.rows import Rows
from ..equations.system import Block, grouped
from ..errors import InputError
from ..io.json_lines import Node
from ..io.tables import Table
from ..language.entries import Entry
from ..language.grammar.parser import Program
from ..language.grammar.tokens import spelt_out
from ..language.tensors import Tensor, flatten
from ..language.variables import Variables, given, space
from ..problem.problem import Hints
from ..problem.sources import read_block
from ..results.fields import fields_of
from .answer_files import Piped, is_path, parse_text, read_answer
from .answer_parts import LONE, NO_NAMES, Names, Origin, located


class GivenFields:
    """Fields by name, held until the variables are known."""

    def __init__(self, equation: Equation, thing: Any, binary: bool, variables: object) -> None:
        self.equation, self._is_vector = equation, _unknowns(equation)
        self._whole: dict[str, Entry] = {}
        self._components: dict[str, dict[int, Entry]] = {}  # of fields given as u[1], u[2], ...
        self._places: dict[tuple[str, int | None], Origin | None] = {}
        places: Mapping[str, Origin] = {}
        if is_path(thing) or isinstance(thing, Piped | Table | Node):
            stated = given(None, variables)[1] or equation.stated_variables or ()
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

    def _add(self, label: str, field: object, binary: bool, place: Origin | None) -> None:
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

    def hints(self, length: int | None = None) -> Hints:
        """What the fields say of the problem's variables and shapes."""
        return Hints(self._entries(), self._length() or length, self._sizes)

    def _entries(self) -> list[Entry]:
        return [*self._whole.values(), *(e for c in self._components.values() for e in c.values())]

    def _length(self) -> int | None:
        """The length of a vector among the fields, or within them, as in curl([0, 0, x*y])."""
        is_typed = not isinstance(self.equation, Named)  # curl(u) takes a scalar or a vector
        vectors = (
            entry.items()
            for name, entry in self._whole.items()
            if self._is_vector[name] or (is_typed and entry.is_vector())
        )
        highest = max((k for parts in self._components.values() for k in parts), default=0)
        # Components that are zero may be left out, so a low count settles nothing.
        programs = [e.thing for e in self._whole.values() if isinstance(e.thing, Program)]
        inner = (
            s.operands
            for p in programs
            for s in p.steps
            if s.operation == "list" and s.operands > 2
        )
        return next(
            (len(items) for items in vectors if items),
            highest if highest > 2 else max(inner, default=None),
        )

    def _sizes(self, variables: Variables) -> dict[str, int]:
        if isinstance(self.equation, Named):
            return {}
        found = {
            name: max(*parts, space(variables))
            for name, parts in self._components.items()
            if max(parts) > 1
        }
        for name, entry in self._whole.items():
            with located(self._places[name, None]):
                found[name] = entry.length(variables, self.equation.names_for_data()) or 0
        return {name: size for name, size in found.items() if size}

    def components(self, rows: Rows) -> list[Expression]:
        """Of all unknowns, in their order."""
        equation, found = self.equation, list[Expression]()
        for k, block in enumerate(rows.unknowns):
            if block.name in self._whole or block.name in self._components:
                found += self._read(block, rows.variables, equation.names_for_data(rows))
            elif isinstance(equation, Named) and block.name in equation.derivable:
                known = as_lists(rows.unknowns[:k], found)
                found += flatten(
                    equation.evaluate(equation.derivable[block.name], rows.variables, known)
                )
            else:
                raise InputError(f"the field {block.name} is missing: give it, even if it is 0")
        return found

    def _read(
        self, block: Block, variables: Variables, names: Mapping[str, Tensor]
    ) -> list[Expression]:
        name = block.name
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


def as_lists(blocks: Sequence[Block], values: Sequence[Expression]) -> dict[str, Any]:
    pairs = zip(blocks, grouped(blocks, values), strict=True)
    return {block.name: list(field) if block.shape else field for block, field in pairs}


def _unknowns(equation: Equation) -> dict[str, bool]:
    """For each unknown, whether it is a vector."""
    if isinstance(equation, Named):
        return {name: name in equation.vectors for name in equation.text.unknowns}
    # Typed text may make sense only in variables that the caller gives later.
    with suppress(InputError):
        rows = equation.rows(equation.choose_variables((), None, None))
        return {block.name: bool(block.shape) for block in rows.unknowns}
    return {name: bool(size) for name, size in equation.text.unknowns.items()}


def _is_list(thing: object) -> bool:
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
