"""Applying operators, for the solvers. The checker has its own, so that no fault is shared."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Generic

from flint import fmpz_mpoly

from ...checker.arithmetic.polynomials import Exponents
from .arithmetic import Arithmetic, P

OperatorTerms = Mapping[Exponents, fmpz_mpoly]  # the coefficient of each derivative


class Operators(Generic[P]):
    """A matrix of operators, compiled to a list of derivatives and a sum for each row.

    Terms whose coefficients agree up to sign are added first, and multiplied once.
    """

    def __init__(
        self, arithmetic: Arithmetic[P], matrix: Sequence[Sequence[OperatorTerms]]
    ) -> None:
        self.reduce, self.zero = arithmetic.reduce, arithmetic.lift(arithmetic.ring.zero)
        self.steps: list[tuple[int, int]] = []  # differentiate this slot by this variable
        self._slots: dict[tuple[int, Exponents], int] = {}
        self._count = len(matrix[0])
        self.rows: list[list[tuple[P | None, int, list[int], list[int]]]] = []
        for row in matrix:
            groups: dict[Hashable, tuple[fmpz_mpoly, list[int], list[int]]] = {}
            for j, terms in enumerate(row):
                for key, c in terms.items():
                    size = c if c.leading_coefficient() > 0 else -c
                    _, plus, minus = groups.setdefault(tuple(size.terms()), (size, [], []))
                    (plus if size is c else minus).append(self._slot(j, key))
            signed = [(c, a, b) if a else (-c, b, a) for c, a, b in groups.values()]
            self.rows.append(
                [(None if c.is_one() else arithmetic.lift(c), a[0], a[1:], b) for c, a, b in signed]
            )

    def _slot(self, column: int, key: Exponents) -> int:
        slot, reached = column, [0] * len(key)
        for variable, order in enumerate(key):
            for _ in range(order):
                reached[variable] += 1
                place = column, tuple(reached)
                if place not in self._slots:
                    self._slots[place] = self._count + len(self.steps)
                    self.steps.append((slot, variable))
                slot = self._slots[place]
        return slot

    def __call__(self, *fields: P) -> list[P]:
        slots = list(fields)
        for slot, variable in self.steps:
            slots.append((p := slots[slot]) and p.derivative(variable))
        results = []
        for row in self.rows:
            total = self.zero
            for factor, first, plus, minus in row:
                part = slots[first]
                for slot in plus:
                    part += slots[slot]
                for slot in minus:
                    part -= slots[slot]
                if part and factor is not None:
                    part *= factor
                total = total + part if total else part
            results.append(self.reduce(total))
        return results
