"""An equation known only by its matrix, as from a certificate without labels."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from ..algebra.expressions import Linear
from ..algebra.packing import plain_quotient, plain_value, quotient_from, value_from
from ..algebra.quotients import project, used
from ..algebra.values import Value, exact, substitute
from ..checker.arithmetic.polynomials import Matrix, ring_of
from ..checker.statements.wording import system
from ..errors import InputError
from ..language.entries import Entry
from ..language.printing import definition
from ..language.scalars import Lifted
from ..language.variables import Variables
from ..pickling import restore
from .equation import Equation
from .rows import Rows
from .system import Block, System, blocks_of


class Explicit(Equation):
    def __init__(
        self, names: Sequence[str], operator: Matrix, inexact: Mapping[str, Lifted]
    ) -> None:
        self._unknown_names, self._operator, self._inexact = names, operator, inexact
        self._statements, self._unknowns = [], {}
        self._variables, self._dim, self._parameters = operator[0][0].ring.variables, None, {}

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        rows = [list(map(plain_quotient, row)) for row in self._operator]
        numbers = {name: (plain_value(number), k) for name, (number, k) in self._inexact.items()}
        return restore, ("matrix", list(self._unknown_names), rows, numbers)

    @cached_property
    def symbols(self) -> set[str]:
        return set(self._operator[0][0].ring.symbols) - self._inexact.keys()

    @cached_property
    def _key(self) -> str:
        operator = [[definition(exact(b)) for b in row] for row in self._operator]
        inexact = {name: (definition(number), k) for name, (number, k) in self._inexact.items()}
        return repr((list(self._unknown_names), self._variables, operator, inexact))

    def label(self) -> dict[str, Any]:
        return {}

    def __str__(self) -> str:
        zeros = [self._operator[0][0].ring.constant(0)] * len(self._operator)
        lines = system(self._unknown_names, self._operator, zeros).splitlines()
        return "; ".join(f"{line.strip()[:-1]}f[{i}]" for i, line in enumerate(lines, 1))

    __repr__ = __str__

    def with_values(self, images: Mapping[str, Value], size: int) -> Equation:
        if not all(image.is_exact for image in images.values()):
            raise InputError("a certificate without labels takes only exact values")
        rows = [[substitute(exact(b), images).ball.mid for b in row] for row in self._operator]
        names = {name for row in rows for b in row for name in used(b)}
        ring = ring_of(self._variables, tuple(sorted(names.difference(self._variables or ()))))
        return Explicit(self._unknown_names, [[project(b, ring) for b in row] for row in rows], {})

    def source_length(self, source: Entry) -> None:
        return None

    def choose_variables(
        self,
        entries: Sequence[Entry],
        length: int | None,
        dim: int | None,
        has_fields: bool = False,
    ) -> Variables:
        return self._operator[0][0].ring.variables

    def _read_rows(
        self, variables: Variables, symbols: tuple[str, ...], sizes: Mapping[str, int]
    ) -> Rows:
        ring = ring_of(
            variables, tuple(dict.fromkeys((*self._operator[0][0].ring.symbols, *symbols)))
        )
        operator = [[project(b, ring) for b in row] for row in self._operator]
        blocks = blocks_of(self._unknown_names, ring.names)
        rows = [Block("the equation", (len(operator),) * (len(operator) > 1))]
        lefts, rights = (
            [Linear(enumerate(map(exact, row))) for row in operator],
            [None] * len(operator),
        )
        matrix = System(blocks, rows, operator, rights, self._inexact)
        return Rows(variables, blocks, rows, lefts, rights, self._inexact, matrix)


def unpickled(names: list[str], rows: list[Any], numbers: dict[str, Any]) -> Explicit:
    operator = [[quotient_from(*q) for q in row] for row in rows]
    return Explicit(
        names, operator, {name: Lifted(value_from(v), k) for name, (v, k) in numbers.items()}
    )
