"""An equation known only by its matrix, as from a certificate without labels."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from ..algebra.quotients import project, used
from ..algebra.values import Value, exact, substitute
from ..checker.arithmetic.polynomials import Matrix, ring_of
from ..checker.statements.wording import system
from ..errors import InputError
from ..language.entries import Entry
from ..language.printing import definition
from ..language.variables import Variables
from .equation import Equation
from .system import Block, System, blocks_of


class Explicit(Equation):
    def __init__(
        self, names: Sequence[str], operator: Matrix, inexact: dict[str, tuple[Value, int]]
    ) -> None:
        self._unknown_names, self._operator, self._inexact = names, operator, inexact
        self._statements, self._unknowns = [], {}
        self._variables, self._dim, self._parameters = operator[0][0].ring.variables, None, {}
        self._symbols = set(operator[0][0].ring.symbols) - inexact.keys()

    @cached_property
    def _key(self) -> str:
        operator = [[definition(exact(b)) for b in row] for row in self._operator]
        inexact = {name: (definition(number), k) for name, (number, k) in self._inexact.items()}
        return repr((list(self._unknown_names), self._variables, operator, inexact))

    def _label(self) -> dict[str, Any]:
        return {}

    def __str__(self) -> str:
        zeros = [self._operator[0][0].ring.constant(0)] * len(self._operator)
        lines = system(self._unknown_names, self._operator, zeros).splitlines()
        return "; ".join(f"{line.strip()[:-1]}f[{i}]" for i, line in enumerate(lines, 1))

    __repr__ = __str__

    def _substituted(self, images: Mapping[str, Value], size: int) -> Equation:
        if not all(image.is_exact for image in images.values()):
            raise InputError("a certificate without labels takes only exact values")
        rows = [[substitute(exact(b), images).ball.mid for b in row] for row in self._operator]
        names = {name for row in rows for b in row for name in used(b)}
        ring = ring_of(self._variables, tuple(sorted(names.difference(self._variables or ()))))
        return Explicit(self._unknown_names, [[project(b, ring) for b in row] for row in rows], {})

    def _source_length(self, source: Entry) -> None:
        return None

    def _choose(self, entries: Sequence[Entry], length: int | None, dim: int | None) -> Variables:
        return self._operator[0][0].ring.variables

    def _compile(self, variables: Variables, symbols: tuple[str, ...]) -> System:
        own = self._operator[0][0].ring.symbols
        ring = ring_of(variables, (*own, *(name for name in symbols if name not in own)))
        operator = [[project(b, ring) for b in row] for row in self._operator]
        blocks = blocks_of(self._unknown_names, ring.names)
        rows = [Block("the equation", (len(operator),) * (len(operator) > 1))]
        return System(blocks, rows, operator, [None] * len(operator), self._inexact)


def matrix_of(equation: Explicit) -> tuple[Sequence[str], Matrix, dict[str, tuple[Value, int]]]:
    """The arguments that make it."""
    return equation._unknown_names, equation._operator, equation._inexact
