"""Expressions as immutable trees. Whatever is no `Operation` is a leaf, of the type L.

A tree may be far deeper than Python's stack, so nothing here recurses. Trees may share branches,
and a branch counts once for each place where it stands.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar, cast

L = TypeVar("L", covariant=True)
N = TypeVar("N")  # a Tree, of any leaves
T = TypeVar("T")


class Operation(Generic[L]):
    """`==` is identity: compare two trees with `are_same`."""

    length: int  # of its postfix list

    def __post_init__(self) -> None:
        object.__setattr__(self, "length", 1 + sum(map(length, self.operands)))

    @property
    def operands(self) -> "tuple[Tree[L], ...]":
        raise NotImplementedError

    @property
    def label(self) -> str | int:
        """Its step in a postfix list."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False, repr=False)
class Power(Operation[L]):
    base: "Tree[L]"
    exponent: int  # at least 2

    @property
    def operands(self) -> "tuple[Tree[L], ...]":
        return (self.base,)

    @property
    def label(self) -> int:
        return self.exponent


@dataclass(frozen=True, eq=False, repr=False)
class Call(Operation[L]):
    function: str
    argument: "Tree[L]"

    @property
    def operands(self) -> "tuple[Tree[L], ...]":
        return (self.argument,)

    @property
    def label(self) -> str:
        return self.function


@dataclass(frozen=True, eq=False, repr=False)
class Binary(Operation[L]):
    operator: str  # +, -, * or /
    left: "Tree[L]"
    right: "Tree[L]"

    @property
    def operands(self) -> "tuple[Tree[L], ...]":
        return self.left, self.right

    @property
    def label(self) -> str:
        return self.operator


Tree: TypeAlias = L | Power[L] | Call[L] | Binary[L]


def length(tree: Tree[L]) -> int:
    return tree.length if isinstance(tree, Operation) else 1


def postfix(tree: N) -> list[N]:
    """Every node, after its operands, and those from left to right."""
    nodes: list[N] = []
    pending = [tree]
    while pending:
        node = pending.pop()
        nodes.append(node)
        if isinstance(node, Operation):
            pending += cast("tuple[N, ...]", node.operands)
    return nodes[::-1]


def leaves(tree: Tree[L]) -> Iterator[L]:
    return (node for node in postfix(tree) if not isinstance(node, Power | Call | Binary))


def fold(tree: N, act: Callable[[N, Sequence[T]], T]) -> T:
    """`act(node, the values of its operands)` gives each node's value, in postfix order."""
    values: list[T] = []
    for node in postfix(tree):
        count = len(node.operands) if isinstance(node, Operation) else 0
        first = len(values) - count
        values[first:] = [act(node, values[first:])]
    return values[0]


def are_same(first: Tree[L], second: Tree[L]) -> bool:
    """Node for node. Equal functions may well be spelt otherwise."""

    def spelling(tree: Tree[L]) -> list[tuple[type, object]]:
        return [(type(n), n.label if isinstance(n, Operation) else n) for n in postfix(tree)]

    return spelling(first) == spelling(second)
