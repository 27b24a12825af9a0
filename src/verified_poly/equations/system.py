"""An equation made explicit, in given variables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from math import prod
from typing import Any, NamedTuple, TypeVar

from flint import fmpq

from ..algebra import quotients
from ..algebra.expressions import KNOWN, Linear
from ..algebra.matrices import Entries, independent_columns
from ..algebra.operations import ends, parts
from ..algebra.values import Value
from ..checker.arithmetic.polynomials import Matrix, Quotient, Ring, ring_of
from ..errors import InputError
from ..language.calculus import Calculus
from ..language.scalars import Lifted
from ..language.tensors import Tensor

T = TypeVar("T")


class Block(NamedTuple):
    """One unknown or one equation, with its components."""

    name: str
    shape: tuple[int, ...]

    @property
    def size(self) -> int:
        return prod(self.shape)

    def names(self) -> list[str]:
        return [f"{self.name}[{k + 1}]" for k in range(self.size)] if self.shape else [self.name]

    def take(self, entries: Iterator[T]) -> Any:
        if not self.shape:
            return next(entries)
        return tuple(Block("", self.shape[1:]).take(entries) for _ in range(self.shape[0]))


def grouped(blocks: Sequence[Block], entries: Sequence[T]) -> list[Any]:
    stream = iter(entries)
    return [block.take(stream) for block in blocks]


class Representation(NamedTuple):
    """u = N g solves B u = f if E g = f, for sources that vanish outside `rows`."""

    rows: Sequence[int]
    inverse: Matrix
    scalar: Quotient


class System:
    """`right` holds each row's right side, or None where the source is to come."""

    def __init__(
        self,
        unknowns: Sequence[Block],
        rows: Sequence[Block],
        operator: Matrix,
        right: Sequence[Value | None],
        inexact: Mapping[str, Lifted],
        representation: Representation | None = None,
        optional: int = 0,
    ) -> None:
        self.unknowns, self.rows, self.operator, self.right = unknowns, rows, operator, right
        self.inexact, self.representation = inexact, representation
        self.optional = optional  # this many last rows may be given another right side
        self.parameters: Mapping[str, Tensor] = {}  # as they were read
        self.ring: Ring = operator[0][0].ring
        self.names = [name for block in unknowns for name in block.names()]
        if clash := {block.name for block in unknowns}.intersection(self.ring.names):
            raise InputError(
                f"{min(clash)} is an unknown, so it cannot name a variable or a symbol"
            )
        if not any(map(any, operator)):
            raise InputError("the operator is zero, so there is no equation. Check its parameters")

    @cached_property
    def open_blocks(self) -> list[int]:
        firsts = grouped([Block("", (block.size,)) for block in self.rows], self.right)
        return [k for k, sides in enumerate(firsts) if sides[0] is None]

    @cached_property
    def unique(self) -> bool:
        """For generic values of the symbols."""
        return len(independent_columns(self.ring, self.order_zero())) == len(self.names)

    def order_zero(self) -> Entries:
        origin = (0,) * self.ring.dim
        return [[b.parts.get(origin, self.ring.zero) for b in row] for row in self.cleared[0]]

    @cached_property
    def cleared(self) -> tuple[Matrix, list[Quotient]]:
        """The operator without denominators, and the factor that each row was multiplied by."""
        ring = self.ring
        rows = [quotients.over_common_denominator(ring, row) for row in self.operator]
        return (
            [[quotients.whole(ring, p) for p in row] for row, _ in rows],
            [quotients.whole(ring, den) for _, den in rows],
        )

    def intervals(self, prec: int) -> list[tuple[fmpq, fmpq]]:
        """For each symbol, an interval that holds the inexact number that it stands for."""
        found = (self.inexact[name] for name in self.ring.symbols)
        return [ends(parts(number.at(prec))[k]) or (fmpq(0), fmpq(0)) for number, k in found]


def unknown_names(calculus: Calculus, blocks: Sequence[Block]) -> dict[str, Tensor]:
    every = [calculus.unknown(j) for j in range(sum(block.size for block in blocks))]
    return {
        block.name: list(field) if block.shape else field
        for block, field in zip(blocks, grouped(blocks, every), strict=True)
    }


def matrix_maker(
    calculus: Calculus, rows: Sequence[Linear], symbols: Sequence[str]
) -> Callable[[Sequence[Linear], int], Matrix]:
    """A function from rows to matrices, in the ring of the symbols that `rows` uses and these."""
    used = {name for row in rows for j in row if j != KNOWN for name in row.operator(j).symbols}
    ring = ring_of(calculus.variables, tuple(sorted(used.union(symbols))))
    if clash := set(ring.symbols) & set(ring.variables):
        raise InputError(f"{min(clash)} is both a variable and a symbol; rename one of them")

    def entry(row: Linear, j: int) -> Quotient:
        q = quotients.project(row.operator(j).ball.mid, ring) if j in row else ring.constant(0)
        return quotients.cancel(quotients.real_denominator(q)) if calculus.inexact else q

    return lambda rows, columns: [[entry(row, j) for j in range(columns)] for row in rows]


def blocks_of(names: Sequence[str], taken: Sequence[str]) -> list[Block]:
    """u[1], u[2] are one vector, if nothing else is named u."""
    blocks = []
    for stem, group in groupby(names, lambda name: name.partition("[")[0]):
        members = list(group)
        vector = Block(stem, (len(members),))
        is_vector = vector.names() == members and stem not in (*names, *taken)
        blocks += [vector] if is_vector else [Block(name, ()) for name in members]
    return blocks
