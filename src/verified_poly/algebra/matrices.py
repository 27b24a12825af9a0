"""Determinants, adjugates and ranks of matrices of polynomials."""

from collections.abc import Sequence
from functools import cache

from flint import fmpz_mpoly

from ..checker.arithmetic.polynomials import Ring, times
from ..checker.core.limits import spend
from .quotients import common_factor

Entries = Sequence[Sequence[fmpz_mpoly]]


def adjugate(ring: Ring, matrix: Entries) -> tuple[list[list[fmpz_mpoly]], fmpz_mpoly]:
    """The adjugate and the determinant, without division, so that I needs no special care."""
    size = len(matrix)
    if size <= 6:
        return _by_minors(ring, matrix)
    # Faddeev and LeVerrier's recurrence: its only divisions are exact, and by integers.
    current = [[ring.one if i == j else ring.zero for j in range(size)] for i in range(size)]
    for step in range(1, size + 1):
        product = [[ring.zero] * size for _ in range(size)]
        for i, row in enumerate(matrix):
            for k, entry in enumerate(row):
                for j in range(size if entry else 0):
                    product[i][j] += ring.reduce(times(entry, current[k][j]))
        trace = sum((product[i][i] for i in range(size)), ring.zero) / step
        if step < size:
            current = [[trace * (i == j) - product[i][j] for j in range(size)] for i in range(size)]
    return current, trace


def _by_minors(ring: Ring, matrix: Entries) -> tuple[list[list[fmpz_mpoly]], fmpz_mpoly]:
    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> fmpz_mpoly:
        result = ring.zero if rows else ring.one
        for k, j in enumerate(columns):
            if entry := matrix[rows[0]][j]:
                result += (-1) ** k * times(entry, minor(rows[1:], columns[:k] + columns[k + 1 :]))
        return ring.reduce(result)

    every = tuple(range(len(matrix)))
    without = [every[:k] + every[k + 1 :] for k in every]
    cofactors = [[(-1) ** (i + j) * minor(without[j], without[i]) for j in every] for i in every]
    return cofactors, minor(every, every)


def independent_columns(ring: Ring, matrix: Entries) -> list[int]:
    """The earliest columns that are independent over the field of fractions."""
    rows, found = [list(row) for row in matrix], []
    for j in range(len(rows[0])):
        spend(0, 0, len(rows) * len(matrix[0]))
        pivot = min((row for row in rows if row[j]), key=lambda row: len(row[j]), default=None)
        if pivot is not None:
            found.append(j)
            rows = [_eliminated(ring, row, pivot, j) for row in rows if row is not pivot]
    return found


def _eliminated(
    ring: Ring, row: list[fmpz_mpoly], pivot: list[fmpz_mpoly], j: int
) -> list[fmpz_mpoly]:
    if not row[j]:
        return row
    row = [
        ring.reduce(times(a, pivot[j]) - times(b, row[j])) for a, b in zip(row, pivot, strict=True)
    ]
    shared = ring.zero
    for entry in row:
        shared = common_factor(shared, entry)
    return [entry / shared for entry in row] if shared else row
