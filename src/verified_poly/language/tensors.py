"""Vectors and matrices, as nested lists."""

from collections.abc import Callable, Sequence
from typing import Any

Tensor = Any  # an Expression, or a list of tensors


class Jacobian(list[Any]):
    """The gradient of a vector. In b·∇u, the vector meets the derivative's index, the last."""


class Blend(list[Any]):
    """A matrix made from a Jacobian and a plain matrix, whose first index a vector would meet."""


def shape(a: Tensor) -> tuple[int, ...]:
    return (len(a), *shape(a[0])) if isinstance(a, list) else ()


def describe(dimensions: tuple[int, ...]) -> str:
    if len(dimensions) < 2:
        return f"a vector of length {dimensions[0]}" if dimensions else "a scalar"
    return f"a {' by '.join(map(str, dimensions))} matrix"


def each(function: Callable[[Any], Tensor], a: Tensor) -> Tensor:
    return [each(function, entry) for entry in a] if isinstance(a, list) else function(a)


def flatten(a: Tensor) -> list[Any]:
    return [x for entry in a for x in flatten(entry)] if isinstance(a, list) else [a]


def with_index_order(result: Tensor, operands: Sequence[Tensor], is_product: bool) -> Tensor:
    """Mark a matrix by those that it was made from, whether or not they hold an unknown."""
    if len(shape(result)) != 2 or isinstance(result, Jacobian):
        return result
    kinds = [type(a) for a in operands if len(shape(a)) == 2]
    if set(kinds) <= {list}:
        return result
    is_pure = set(kinds) == {Jacobian} and not (is_product and len(kinds) > 1)
    return Jacobian(result) if is_pure else Blend(result)
