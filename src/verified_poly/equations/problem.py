"""A problem: an equation in given variables, with a right side for every row."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from ..algebra.values import Value, constant
from ..checker.arithmetic.polynomials import Ring
from ..errors import InputError, NotPolynomial, warn
from ..language import variables as naming
from ..language.calculus import describe
from ..language.entries import Entry, HasValue, value_of
from ..language.printing import is_same
from ..language.variables import Variables
from .equation import (
    Equation,
    is_zero_by_default,
    readings_of,
    source_length,
    source_names,
    system_of,
    variables_for,
)
from .system import Block, System, grouped

_NOT_CARTESIAN = {"theta", "phi", "time", "tau"}


class Problem(NamedTuple):
    equation: Equation
    system: System
    source: Sequence[Value]

    @property
    def is_exact(self) -> bool:
        return not self.system.inexact and all(f.is_exact for f in self.source)

    def shaped(self, rows: Sequence[Any]) -> Any:
        """Arrange one item for each row in the shape that `pose` takes a source in."""
        system = self.system
        blocks = grouped(system.rows, rows)
        pairs = zip(self.source, system.right, strict=True)
        if system.open_blocks and all(own is None or own.equals(f) for f, own in pairs):
            blocks = [blocks[k] for k in system.open_blocks]
        return blocks[0] if len(blocks) == 1 else tuple(blocks)


def system_for(
    equation: Equation,
    dim: Any,
    variables: Any,
    entries: Sequence[Entry] = (),
    length: int | None = None,
) -> System:
    dim, names = naming.given(dim, variables)
    names = names or variables_for(equation, entries, length, dim)
    if not _NOT_CARTESIAN.isdisjoint(names) and readings_of(equation).uses_space():
        warn(f"lap, grad, div and curl are Cartesian in all of ({', '.join(names)}) but a t")
    return system_of(equation, names)


@lru_cache(maxsize=256)
def _scalar_system(equation: Equation, ring: Ring) -> System | None:
    """The system, if any polynomial of this ring is a whole source for it as it stands.

    For a small problem, working that out again would cost a quarter of the solve.
    """
    with suppress(InputError):
        system = pose(equation, constant(1, ring)).system
        if system.ring is ring and not ring.symbols and list(system.right) == [None]:
            return system
    return None


def pose(
    equation: Equation,
    source: Any,
    dim: Any = None,
    variables: Any = None,
    divergence: Any = None,
    others: Sequence[Entry] = (),
    length: int | None = None,
) -> Problem:
    """`others` and `length` come from further input, such as an answer, that shares the variables."""
    if isinstance(source, HasValue) and dim is variables is divergence is length is None:
        ring = value_of(source).ring
        if not others and (system := _scalar_system(equation, ring)):
            return Problem(equation, system, [value_of(source)])
    entry = None if source is None else Entry(source)
    extra = [] if divergence is None else [Entry(divergence)]
    if entry is not None:
        others, length = [entry, *others], source_length(equation, entry) or length
    system = system_for(equation, dim, variables, [*others, *extra], length)
    variables, names = system.ring.variables, source_names(equation)
    if entry is None and is_zero_by_default(equation):
        rows = [own or constant(0).with_variables(variables) for own in system.right]
    else:
        rows = _rows(system, entry, variables, names)
    if extra:
        if not system.optional:
            raise InputError(
                "only Stokes and Brinkman take a divergence; type other constraints out"
            )
        rows[-1] = extra[0].value(variables, names)
    return with_source(equation, system, rows)


def with_source(equation: Equation, system: System, rows: Sequence[Value]) -> Problem:
    symbols = {name for f in rows for name in f.symbols}
    if not symbols.issubset(system.ring.symbols) or symbols & system.inexact.keys():
        system = system_of(equation, system.ring.variables, tuple(sorted(symbols)))
    problem = Problem(equation, system, rows)
    if len(system.inexact) < len(system.ring.symbols) and not problem.is_exact:
        raise NotPolynomial(
            "symbols and inexact numbers cannot be mixed in one problem. "
            "Make the inexact number a symbol too, and give all values later with `subs`"
        )
    return problem


def _rows(
    system: System, source: Entry | None, variables: Variables, names: Mapping[str, Value]
) -> list[Value]:
    if source is None:
        if system.open_blocks:
            raise InputError(
                "a source is needed: give one, or end the equation with = and its source"
            )
        return [own for own in system.right if own is not None]
    blocks = [system.rows[k] for k in system.open_blocks]
    items = source.items()
    try:
        if blocks:
            given = iter(read_blocks(blocks, source, variables, names, "the source"))
            return [next(given) if own is None else own for own in system.right]
    except InputError:
        if items is None or len(items) != len(system.rows) or items[0].items() is None:
            raise
    rows = read_blocks(system.rows, source, variables, names, "the source")
    fixed = len(rows) - system.optional
    if not all(
        own is None or is_same(own, f) for own, f in zip(system.right[:fixed], rows, strict=False)
    ):
        raise InputError(
            "the source contradicts a right side that the equation already has. "
            "Leave the = out of an equation whose source comes later"
        )
    return rows


def read_blocks(
    blocks: Sequence[Block],
    entry: Entry,
    variables: Variables,
    names: Mapping[str, Value],
    role: str,
) -> list[Value]:
    """One entry for each block, or one for each component."""
    items = entry.items()
    if len(blocks) == 1:
        return read_block(blocks[0].shape, entry, variables, names, role)
    if items is None or len(items) != len(blocks):
        return read_block((sum(block.size for block in blocks),), entry, variables, names, role)
    return [
        f
        for k, (block, item) in enumerate(zip(blocks, items, strict=True), 1)
        for f in read_block(
            block.shape, item, variables, names, f"entry {k} of {role}, for {block.name},"
        )
    ]


def read_block(
    shape: tuple[int, ...],
    entry: Entry,
    variables: Variables,
    names: Mapping[str, Value],
    role: str,
) -> list[Value]:
    items = entry.items()
    if not shape and not isinstance(entry.thing, list):
        return [entry.value(variables, names)]
    if items is None:
        value = entry.value(variables, names)
        if shape == (1,) or not value:
            return [value or constant(0, value.ring)] * Block("", shape).size
    elif shape and len(items) == shape[0]:
        return [f for item in items for f in read_block(shape[1:], item, variables, names, role)]
    got = "a scalar" if items is None else f"a list of {len(items)}"
    raise InputError(
        f"{role} must be {describe(shape)} in the variables ({', '.join(variables)}), not {got}"
    )
