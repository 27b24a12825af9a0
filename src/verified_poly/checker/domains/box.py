"""Boxes, which may be flat."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.reals import Point, context_for, scaled_coordinates
from ..core.conditions import require
from ..core.reading import VariableBox
from ..statements.wording import number
from .charts import Chart
from .region import Measure, Region
from .sides import Face, Segment, Side


def cube_mean(p: fmpq_mpoly) -> fmpq:
    even = ((key, c) for key, c in p.terms() if not any(n % 2 for n in key))
    return sum((c / prod(n + 1 for n in key) for key, c in even), fmpq(0))


@dataclass(frozen=True)
class BoxRegion(Region):
    sides: VariableBox

    method = "box"

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        """A box has no condition beyond its syntax."""

    def text(self, variables: Sequence[str]) -> str:
        pairs = zip(variables, self.sides, strict=True)
        return ", ".join(f"{x} in [{number(low)}, {number(high)}]" for x, (low, high) in pairs)

    def bounds(self) -> Box:
        return self.sides

    def holds(self, at: Point) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(at, self.sides, strict=True))

    def measure(self) -> Measure:
        return Measure(prod((high - low for low, high in self.sides), start=fmpq(1)))

    def mean(self, p: fmpq_mpoly) -> fmpq:
        return cube_mean(p)

    def fills_bounds(self) -> bool:
        return True

    def charts(
        self, variables: tuple[str, ...], triangles: Sequence[Sequence[int]]
    ) -> Sequence[Chart]:
        require(not triangles, "only a polygon has triangles")
        context = context_for(variables)
        pairs = zip(self.sides, context.gens(), strict=True)
        return [
            Chart(
                [low + (high - low) * t for (low, high), t in pairs],
                context.constant(self.measure().m),
            )
        ]

    def boundary(self, variables: tuple[str, ...]) -> Sequence[Side]:
        require(all(low < high for low, high in self.sides), "the box is flat")
        axes = range(len(variables))
        return [self._side(variables, axis, outward) for axis in axes for outward in (-1, 1)]

    def _side(self, variables: tuple[str, ...], axis: int, outward: int) -> Side:
        """Where one variable is least, for outward = -1, or greatest, for 1."""
        context = context_for(variables)
        low, high = self.sides[axis]
        end = high if outward > 0 else low
        surface = outward * (context.gen(axis) - end)
        coordinates = scaled_coordinates(variables, self.sides)
        coordinates[axis] = context.constant(end)

        def place() -> str:
            return f"where {variables[axis]} = {number(end)}"

        if len(variables) != 2:
            return Face(place, surface, coordinates, self.sides)
        # It points up the other axis, which is counterclockwise on the right and at the bottom.
        sign = outward if axis == 0 else -outward
        along = [x.compose(context.gen(0), context.gen(0)) for x in coordinates]
        return Segment(place, surface, along, self.sides, sign)

    def has_corners(self) -> bool:
        return len(self.sides) > 1

    def has_value_at(self, at: Point) -> bool:
        faces = [ends for x, ends in zip(at, self.sides, strict=True) if x in ends]
        return self.holds(at) and len(faces) < 2
