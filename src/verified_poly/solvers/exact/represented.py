"""Solving through a representation (N, E): u = N g, where E g = f."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from operator import truediv

from flint import fmpz_mpoly

from ...algebra import quotients
from ...algebra.matrices import adjugate, independent_columns
from ...algebra.quotients import cancel, over_common_denominator, whole
from ...algebra.values import Value
from ...checker.arithmetic.polynomials import I_POWER, Quotient, Ring, cofactors, factors, times
from ...checker.core.limits import metered
from ...equations.system import Representation, System
from .arithmetic import Integers, without_content
from .cost import Estimate
from .differential import Operators
from .inverses import Pivot
from .shortcuts import exact_inverses
from .theorem import PivotRule, chained, default_pivot, stages


def _by_minor(system: System) -> Representation:
    """N and E from a largest square part of B whose determinant is not zero."""
    ring, (cleared, factors) = system.ring, system.cleared
    matrix = [[b.num for b in row] for row in cleared]
    rows, columns = list(range(len(matrix))), list(range(len(matrix[0])))
    minors, determinant = adjugate(ring, matrix) if rows == columns else ([], ring.zero)
    if not determinant:
        rows = independent_columns(ring, list(zip(*matrix, strict=True)))
        columns = independent_columns(ring, [matrix[i] for i in rows])
        minors, determinant = adjugate(ring, [[matrix[i][j] for j in columns] for i in rows])
    inverse = [[ring.constant(0)] * len(rows) for _ in matrix[0]]
    for j, row in zip(columns, minors, strict=True):
        inverse[j] = [whole(ring, c) * factors[i] for c, i in zip(row, rows, strict=True)]
    return Representation(rows, inverse, whole(ring, determinant))


def _shared_factors(ring: Ring, row: Sequence[fmpz_mpoly]) -> list[fmpz_mpoly]:
    if all(map(quotients.is_constant, (whole(ring, p) for p in row))):
        return []
    found = factors(reduce(fmpz_mpoly.gcd, row))
    return [p for p, count in found if len(p) > 1 for _ in range(count)]


class Solver:
    """All that depends on the operator alone."""

    def __init__(self, system: System, pivot: PivotRule = default_pivot) -> None:
        self.ring = ring = system.ring
        is_scalar = len(system.operator) == len(system.names) == 1
        with metered():
            if is_scalar:
                self.representation = Representation(
                    [0], [[ring.constant(1)]], system.operator[0][0]
                )
            else:
                self.representation = system.representation or _by_minor(system)
            self.rows, inverse, self.scalar = self.representation
            # A determinant always goes by back-substitution, so that a material's answer does
            # not jump where it happens to be isotropic.
            formulas = is_scalar or system.representation is not None
            self.stages = stages(ring, self.scalar.num, pivot, formulas)
        self.other_rows = [i for i in range(len(system.operator)) if i not in self.rows]
        self.estimate = Estimate(self.scalar, all(isinstance(s.lowest, Pivot) for s in self.stages))
        integers = Integers(ring, not self.scalar.is_real())
        self.invert = chained(integers, list(exact_inverses(integers, self.stages, is_scalar)))
        factor = whole(ring, self.scalar.den)
        cleared = [over_common_denominator(ring, [b * factor for b in row]) for row in inverse]
        self.denominators = [den for _, den in cleared]
        is_complex = any(p.degrees()[I_POWER] > 0 for row, _ in cleared for p in row)
        arithmetic = Integers(ring, is_complex)
        # A factor that a whole row of N shares is applied last, and so only once.
        shared = [_shared_factors(ring, row) if formulas else [] for row, _ in cleared]
        inner = (
            [whole(ring, reduce(truediv, common, p)).parts for p in row]
            for (row, _), common in zip(cleared, shared, strict=True)
        )
        self.combine = Operators(arithmetic, list(inner))
        self.finish = [
            [Operators(arithmetic, [[whole(ring, p).parts]]) for p in common] for common in shared
        ]
        self.is_identity = is_scalar and self.scalar.den.is_constant()

    def potential(self, f: Value) -> Quotient:
        """g, up to E's denominator, for the midpoint of f."""
        ring, mid = self.ring, quotients.project(f.ball.mid, self.ring)
        if not mid:
            return mid
        self.estimate.afford(mid.num, f.degree, f.height)
        num, den = self.invert(mid.num, mid.den)
        return Quotient(ring, num, den if den.is_constant() else ring.reduce(den))

    def solve(self, source: Sequence[Value]) -> list[Quotient]:
        """Fields that solve the rows of the representation. Other rows are the caller's to test."""
        ring = self.ring
        potentials = [self.potential(source[i]) for i in self.rows]
        if self.is_identity:
            ((num, den),) = ((g.num, g.den) for g in potentials)
            if not self.scalar.den.is_one():
                factor, den = cofactors(den, self.scalar.den)
                num = times(num, factor)
            return [self._tidy(num, den)]
        numerators, common = over_common_denominator(ring, potentials)
        fields = self.combine(*numerators)
        for j, operators in enumerate(self.finish):
            for operator in operators:
                (fields[j],) = operator(fields[j])
        common, *fields = without_content([common, *fields])
        pairs = zip(fields, self.denominators, strict=True)
        return [self._tidy(num, den * common) for num, den in pairs]

    def _tidy(self, num: fmpz_mpoly, den: fmpz_mpoly) -> Quotient:
        """Integer factors may stay: they go when a coefficient is read."""
        if den.is_constant():
            return Quotient(self.ring, num, den)
        return cancel(Quotient(self.ring, num, self.ring.reduce(den)))


solver_for = lru_cache(maxsize=256)(Solver)
