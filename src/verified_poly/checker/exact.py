"""Kind `exact`: B u = f, identically."""

from collections.abc import Sequence, Sized
from typing import NamedTuple

from .limits import Rejected, require
from .polynomials import Matrix, Quotient, Vector, apply
from .wording import exclusions, fields, show, system


def require_shapes(operator: Matrix, columns: Sequence[Sized], rows: Sequence[Sized]) -> None:
    """Each of `columns` has an entry for each unknown, and each of `rows` for each equation."""
    require(any(any(row) for row in operator), "the operator is zero, or has no rows")
    require(
        len({len(vector) for vector in (*operator, *columns)}) == 1,
        "a row of the operator or a list of fields does not have one entry for each unknown",
    )
    require(
        all(len(vector) == len(operator) for vector in rows),
        "a list does not have one entry for each row of the operator",
    )


def require_solution(operator: Matrix, u: Vector, source: Vector) -> None:
    for row, (left, right) in enumerate(zip(apply(operator, u), source, strict=True), 1):
        if residual := left - right:
            raise Rejected(f"row {row} does not hold: its residual is {show(residual)}, not 0")


def denominators(operator: Matrix, *vectors: Vector) -> list[Quotient]:
    return [q for vector in (*operator, *vectors) for q in vector]


class Exact(NamedTuple):
    unknowns: Sequence[str]
    operator: Matrix
    source: Vector
    solution: Vector

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, self.solution], [self.source])
        require_solution(self.operator, self.solution, self.source)

    def statement(self) -> str:
        ring = self.solution[0].ring
        scope = f"for all {', '.join(ring.variables)}"
        if ring.symbols:
            scope += f" and all complex {', '.join(ring.symbols)}"
        if excluded := exclusions(denominators(self.operator, self.source, self.solution)):
            scope += f" with {' and '.join(excluded)}"
        return (
            f"The certificate's polynomials for {', '.join(self.unknowns)} satisfy, exactly and "
            f"{scope}:\n{system(self.unknowns, self.operator, self.source)}\n"
            f"They are:\n{fields(self.unknowns, self.solution)}"
        )
