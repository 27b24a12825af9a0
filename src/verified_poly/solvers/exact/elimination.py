"""Sparse linear systems whose entries are polynomials in symbols.

The system is first solved modulo a random prime, at random values of the symbols. That finds its rank and the
few columns that matter. The system itself seeds both choices, so that no input is made for them.
An unlucky one could lose a solution, and never gives a false one.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import prod
from random import Random
from typing import Any

from flint import fmpq_mat, fmpz, fmpz_mat, nmod_mat

from ...algebra import linear
from ...algebra.quotients import whole
from ...algebra.waves import tidied
from ...checker.arithmetic.polynomials import Exponents, Quotient
from ...checker.arithmetic.waves import Space
from ...checker.core.limits import spend

Coefficient = dict[Exponents, fmpz]  # by the exponents of all generators
Column = dict[Any, Coefficient]


class Residues:
    def __init__(self, space: Space, columns: Iterable[Column]) -> None:
        total = sum(
            (abs(c) for column in columns for entry in column.values() for c in entry.values()),
            fmpz(0),
        )
        rng, ring = Random(int(total)), space.ring
        self.prime = 4 * rng.randrange(2**58, 2**59) + 1
        while True:
            self.prime += 4
            if fmpz(self.prime).is_prime():
                self.values = [rng.randrange(1, self.prime) for _ in ring.gens]
                self.monomial = cache(self._monomial)
                if self._has_roots(space):
                    return

    def _has_roots(self, space: Space) -> bool:
        prime, ring = self.prime, space.ring
        for square, argument in [(ring.i * ring.i, ring.constant(-1)), *reversed(space.squares)]:
            above = sum(int(c) * self._monomial(key) for key, c in argument.num.terms())
            value = fmpz(above * pow(int(argument.den.leading_coefficient()), -1, prime) % prime)
            if value.jacobi(prime) != 1:
                return False
            self.values[list(square.degrees()).index(2)] = int(value.sqrtmod(prime))
        return True

    def _monomial(self, key: Exponents) -> int:
        return prod(pow(x, int(n), self.prime) for x, n in zip(self.values, key, strict=True))

    def matrix(self, columns: Sequence[Column], rows: Mapping[Any, int]) -> nmod_mat:
        spend(
            len(rows) * len(columns) // 8,
            0,
            len(rows) * len(columns) * min(len(rows), len(columns)) // 60,
        )
        found = nmod_mat(len(rows), len(columns), self.prime)
        for j, column in enumerate(columns):
            for row, entry in column.items():
                found[rows[row], j] = (
                    sum(c * self.monomial(key) for key, c in entry.items()) % self.prime
                )
        return found


def _pivots(matrix: nmod_mat) -> tuple[list[int], nmod_mat]:
    echelon, rank = matrix.rref()
    found: list[int] = []
    for j in range(matrix.ncols()):
        if len(found) < rank and int(echelon[len(found), j]):
            found.append(j)
    return found, echelon


def _numbered(columns: Iterable[Column]) -> dict[Any, int]:
    return {row: i for i, row in enumerate({row: 0 for column in columns for row in column})}


def nullity(space: Space, columns: Sequence[Column]) -> int:
    """For generic values of the symbols."""
    residues, groups = (
        Residues(space, columns),
        ([columns[j] for j in block] for block in linear.blocks(columns)),
    )
    return sum(len(group) - residues.matrix(group, _numbered(group)).rank() for group in groups)


def combination_for(
    space: Space, columns: Sequence[Column], target: Column
) -> dict[int, Quotient] | None:
    """Weights of the earliest columns that give the target, or None if there are none."""
    residues, squares, rest = Residues(space, [*columns, target]), [], dict(target)
    for block in linear.blocks(columns):
        if part := {row: rest.pop(row) for j in block for row in columns[j] if row in rest}:
            group = [*(columns[j] for j in block), part]
            pivots, echelon = _pivots(residues.matrix(group, _numbered(group)))
            if pivots[-1:] == [len(block)]:
                return None
            squares.append(
                ([block[j] for i, j in enumerate(pivots) if int(echelon[i, len(block)])], part)
            )
    if rest:
        return None
    found: dict[int, Quotient] = {}
    for needed, part in squares:
        rows = _numbered(group := [columns[j] for j in needed])
        names = list(rows)
        chosen = [names[i] for i in _pivots(residues.matrix(group, rows).transpose())[0]]
        equations = [
            {k: c[row] for k, c in enumerate([*group, part]) if row in c} for row in chosen
        ]
        is_numeric = not any(
            any(key) for column in group for entry in column.values() for key in entry
        )
        found.update(
            zip(
                needed,
                (_by_matrices if is_numeric else _by_quotients)(space, equations),
                strict=True,
            )
        )
    return found


def _by_matrices(space: Space, equations: Sequence[Mapping[int, Coefficient]]) -> list[Quotient]:
    """Only the last column holds symbols, so each of their monomials is a right side of its own."""
    count = len(equations)
    keys = list({key: 0 for row in equations for key in row.get(count, {})})
    matrix, rights = fmpz_mat(count, count), fmpz_mat(count, len(keys))
    for i, row in enumerate(equations):
        for j, entry in row.items():
            for key, c in entry.items():
                (matrix if j < count else rights)[i, j if j < count else keys.index(key)] = c
    found = fmpq_mat(matrix).solve(fmpq_mat(rights)).tolist()
    return [space.ring.from_terms(dict(zip(keys, row, strict=True))) for row in found]


def _by_quotients(space: Space, equations: Sequence[Mapping[int, Coefficient]]) -> list[Quotient]:
    ring, count = space.ring, len(equations)
    rows = [
        {j: whole(ring, ring.context.from_dict(entry)) for j, entry in row.items()}
        for row in equations
    ]
    done: list[tuple[int, dict[int, Quotient]]] = []
    while rows:
        row = rows.pop(min(range(len(rows)), key=lambda i: len(rows[i].keys() - {count})))
        j = min(row.keys() - {count}, key=lambda j: len(row[j].num))
        pivot = row.pop(j)
        row = {k: tidied(space, c * Quotient(ring, pivot.den, pivot.num)) for k, c in row.items()}
        done.append((j, row))
        for other in (other for other in rows if j in other):
            factor = other.pop(j)
            for k, c in row.items():
                if rest := tidied(space, other.pop(k, ring.nothing) - factor * c):
                    other[k] = rest
    values = {count: ring.constant(-1)}
    for j, row in reversed(done):
        values[j] = ring.nothing
        for k, c in row.items():
            values[j] = tidied(space, values[j] - c * values[k])
    return [values[j] for j in range(count)]
