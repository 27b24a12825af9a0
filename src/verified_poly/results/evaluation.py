"""Evaluating the fields of one solution, or of many at once."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from ..algebra import floats
from ..equations.system import Block, grouped
from ..polynomial import Polynomial, is_array, require_point


class Evaluation:
    """`rows` holds, for each solution, all components of all its fields."""

    def __init__(
        self, blocks: Sequence[Block], rows: Sequence[Sequence[Polynomial]], diff: Any
    ) -> None:
        orders = (diff,) if isinstance(diff, str) else tuple(diff)
        self.blocks = blocks
        self.rows = [[p.diff(*orders) if orders else p for p in row] for row in rows]
        self.mids = [p.value.ball.mid for row in self.rows for p in row]

    @cached_property
    def _on_arrays(self) -> Callable[[Sequence[Any]], Any]:
        from ..algebra.array_values import ArrayValues

        return ArrayValues(self.mids)

    def __call__(self, point: Sequence[Any], rounded: bool) -> dict[str, Any]:
        """By field, its values for each solution: an array or a list."""
        require_point(point, self.rows[0][0].variables)
        if not any(map(is_array, point)):
            values = [
                grouped(self.blocks, [p(*point, rounded=rounded) for p in row]) for row in self.rows
            ]
            return {block.name: [row[k] for row in values] for k, block in enumerate(self.blocks)}
        array = floats.rounded_values(self.mids, point) if rounded else self._on_arrays(point)
        array = array.reshape(len(self.rows), len(self.rows[0]), *array.shape[1:])
        fields, start = {}, 0
        for block in self.blocks:
            fields[block.name] = array[
                :, slice(start, start + block.size) if block.shape else start
            ]
            start += block.size
        return fields


def lone_or_all(fields: dict[str, Any]) -> Any:
    return next(iter(fields.values())) if len(fields) == 1 else fields
