"""From a certificate's postfix list to a tree."""

from collections.abc import Callable, Collection
from typing import Generic, NamedTuple

from ..core.conditions import require
from ..core.limits import within
from ..core.reading import Reader, read_list
from .trees import Binary, Call, L, Power, Tree


class Grammar(NamedTuple, Generic[L]):
    """What a format allows, beside powers. `read_leaf` gets every other step, and may reject it."""

    noun: str
    operators: Collection[str]
    functions: Collection[str]
    read_leaf: Callable[[Reader, object], L]

    def read(self, reader: Reader, data: object) -> Tree[L]:
        stack: list[Tree[L]] = []

        def operand() -> Tree[L]:
            require(stack, "a step lacks an operand")
            return stack.pop()

        for step in read_list(data):
            if type(step) is int:
                require(step >= 2, "a power must be at least 2")
                within("degree", step)
                stack.append(Power(operand(), step))
            elif type(step) is str and step in self.functions:
                stack.append(Call(step, operand()))
            elif type(step) is str and step in self.operators:
                right = operand()
                left = operand()
                stack.append(Binary(step, left, right))
            else:
                stack.append(self.read_leaf(reader, step))
        require(len(stack) == 1, f"{self.noun} must leave one value")
        return stack[0]
