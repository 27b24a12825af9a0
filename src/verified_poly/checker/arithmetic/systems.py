"""Systems B u = f: their shapes, their solutions and their residuals."""

from collections.abc import Sequence, Sized

from ..core.conditions import Condition, Rejected, require
from ..statements.reasons import difference, escape
from .balls import Ball, Balls, Box, apply_balls, enclose
from .polynomials import Matrix, Quotient, Vector, apply

_SYNTAX = Condition("syntax")


def require_shapes(operator: Matrix, columns: Sequence[Sized], rows: Sequence[Sized]) -> None:
    """Each of `columns` has an entry for each unknown, and each of `rows` for each equation."""
    with _SYNTAX:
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
        if not left.equals(right):
            raise Rejected(f"row {row} does not hold: {difference(right, left)}")


def require_inside(outer: Balls, inner: Balls, reason: str) -> None:
    for k, (claimed, derived) in enumerate(zip(outer, inner, strict=True), 1):
        if not claimed.contains(derived):
            raise Rejected(f"{reason}, in entry {k}: {escape(claimed, derived)}")


def denominators(operator: Matrix, *vectors: Vector) -> list[Quotient]:
    return [q for vector in (*operator, *vectors) for q in vector]


def residuals(operator: Matrix, source: Balls, fields: Balls, box: Box) -> list[Ball]:
    """Balls around f - B u. This also proves that no denominator of B vanishes on the box."""
    balls = [[enclose(entry, box) for entry in row] for row in operator]
    return list(map(Ball.minus, source, apply_balls(balls, fields)))
