"""The derivative of a tree, node for node as in the two tables of the format page.

Nothing is simplified, since a model has a piece for each step. None stands for a void derivative.
"""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple

from flint import fmpq

from ..core.limits import spend
from .trees import Binary, Call, L, Power, Tree, fold, length

_WORK_OF_A_NODE = 30


class ChainRule(NamedTuple, Generic[L]):
    """`of_leaf` gives a leaf's derivative, and `number` the leaf for a number."""

    of_leaf: Callable[[L], Tree[L] | None]
    number: Callable[[fmpq], L]

    def derivative(self, tree: Tree[L]) -> Tree[L]:
        slope = fold(tree, self._of_node)
        if slope is None:
            return self.number(fmpq(0))
        # Shared branches make it cheap to build, but a walk may meet quadratically many nodes.
        count = length(slope)
        spend(count, 0, _WORK_OF_A_NODE * count)
        return slope

    def _of_node(self, node: Tree[L], slopes: Sequence[Tree[L] | None]) -> Tree[L] | None:
        if isinstance(node, Binary):
            return self._of_binary(node, slopes[0], slopes[1])
        if isinstance(node, Power):
            return _product(self._of_power(node.base, node.exponent), slopes[0])
        if isinstance(node, Call):
            return _product(self._of_function(node.function, node.argument), slopes[0])
        return self.of_leaf(node)

    def _of_binary(self, node: Binary[L], da: Tree[L] | None, db: Tree[L] | None) -> Tree[L] | None:
        a, b = node.left, node.right
        match node.operator:
            case "+":
                return _sum(da, db)
            case "-":
                return self._difference(da, db)
            case "*":
                return _sum(_product(da, b), _product(a, db))
            case "/":
                first = _quotient(da, b)
                second = _quotient(_product(a, db), Power(b, 2))
                return self._difference(first, second)
        raise ValueError(f"{node.operator} is no operator")

    def _of_power(self, a: Tree[L], n: int) -> Tree[L]:
        lowered = a if n == 2 else Power(a, n - 1)
        return Binary("*", self.number(fmpq(n)), lowered)

    def _of_function(self, function: str, a: Tree[L]) -> Tree[L]:
        one = self.number(fmpq(1))
        match function:
            case "sqrt":
                return Binary("/", self.number(fmpq(1, 2)), Call("sqrt", a))
            case "exp":
                return Call("exp", a)
            case "log":
                return Binary("/", one, a)
            case "sin":
                return Call("cos", a)
            case "cos":
                return Binary("-", self.number(fmpq(0)), Call("sin", a))
            case "tan":
                return Binary("/", one, Power(Call("cos", a), 2))
            case "atan":
                return Binary("/", one, Binary("+", one, Power(a, 2)))
            case "sinh":
                return Call("cosh", a)
            case "cosh":
                return Call("sinh", a)
            case "tanh":
                return Binary("/", one, Power(Call("cosh", a), 2))
        raise ValueError(f"{function} has no rule for its derivative")

    def _difference(self, a: Tree[L] | None, b: Tree[L] | None) -> Tree[L] | None:
        if b is None:
            return a
        return Binary("-", self.number(fmpq(0)) if a is None else a, b)


def _sum(a: Tree[L] | None, b: Tree[L] | None) -> Tree[L] | None:
    if a is None:
        return b
    return a if b is None else Binary("+", a, b)


def _product(a: Tree[L] | None, b: Tree[L] | None) -> Tree[L] | None:
    return None if a is None or b is None else Binary("*", a, b)


def _quotient(a: Tree[L] | None, b: Tree[L]) -> Tree[L] | None:
    return None if a is None else Binary("/", a, b)
