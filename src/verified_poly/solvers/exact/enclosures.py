"""Enclosures: choosing a witness, and raising the precision until the accuracy is delivered."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

from flint import fmpq, fmpz

from ...algebra.operations import in_ring
from ...algebra.quotients import whole
from ...algebra.values import Value
from ...checker.arithmetic.balls import Ball, Box, enclose
from ...checker.arithmetic.polynomials import NAMES, Exponents, Quotient, matrix_product
from ...checker.core.limits import LIMITS, LimitExceeded, metered, within
from ...checker.estimates.majorant import Majorant
from ...checker.estimates.symbolic import Symbolic
from ...checker.kinds.enclosure import EnclosureClaim
from ...checker.statements.wording import decimal
from ...equations.system import System
from ...errors import Undecided
from ...limiting import limits
from .differential import OperatorTerms
from .inverses import Pivot
from .majorant import by_majorant, real_pivot
from .represented import Solver, solver_for
from .subdivision import Cell, MayVanish, separate
from .symbolic import by_symbols
from .theorem import corners

_GUARD_BITS = 64
_PRINTING_BITS = 3  # beyond `prec`, which rounding to an `arb` or a decimal may cost
_AIM_BEYOND = 35  # bits beyond `prec`, so that one more round is enough
_NARROW_BITS = 8  # fewer bits than this say nothing of how many more are needed
_LEAST_GAIN = 4  # a round that gains fewer bits has met the inputs' own width
_MOST_FOR_A_DIVISOR, _MOST_FOR_A_ZERO = 4096, 8192  # extra bits, to tell such a number from 0
# Past these, the symbolic witness gives way to the majorant, which is quick but wider.
_SYMBOLIC_TERMS, _SYMBOLIC_WORK = 1_000_000, 20_000_000_000


def accuracy(fields: Sequence[Ball], enough: int | None = None) -> int | None:
    """The bits to which every coefficient is known; None if all are exact.

    A coefficient that may be zero is measured against the largest one. With `enough`, those
    that have so many bits count as exact, which is far quicker.
    """
    worst, largest, widest = None, fmpq(0), fmpq(0)
    for mid, rad in fields:
        below, beneath = (abs(q.den.leading_coefficient()) for q in (mid, rad))
        largest = max(largest, fmpq(max(map(abs, mid.num.coeffs()), default=0), below))
        unsure = fmpz(0)
        for key in rad.num.monoms() if enough is None else _short_of(mid, rad, enough):
            radius = _size(rad, key)
            ratio = _size(mid, key) * beneath // (radius * below)
            if not ratio:
                unsure = max(unsure, radius)
            elif worst is None or ratio < worst:
                worst = ratio
        widest = max(widest, fmpq(unsure, beneath))
    if widest:
        relative = (largest / widest).floor()
        worst = relative if worst is None else min(worst, relative)
    return None if worst is None else max(worst.bit_length() - 1, 0)


def _short_of(mid: Quotient, rad: Quotient, bits: int) -> list[Exponents]:
    """The real and imaginary parts that are not known to so many bits."""
    slack = mid.absolute - rad * rad.ring.constant(1 << bits)
    signed = slack.num if slack.den.leading_coefficient() > 0 else -slack.num
    return [signed.monomial(k) for k, c in enumerate(signed.coeffs()) if c < 0]


def _size(q: Quotient, key: Exponents) -> fmpz:
    """The larger part of a monomial's numerator."""
    return max(abs(q.num[*key[NAMES], 0, 0]), abs(q.num[*key[NAMES], 1, 0]))


def solve_in_balls(
    system: System, source: Sequence[Value], prec: int, start: int = 0
) -> EnclosureClaim:
    """A claim, which the caller must verify. The working precision is at least `start`."""
    attempts = _Attempts(system, source, prec, max(start, prec + _GUARD_BITS))
    if not attempts.wide:
        return attempts.run(attempts.majorant)[0]
    quick = None
    if (accuracy(attempts.wide) or 0) > prec + _NARROW_BITS:
        quick, reached = attempts.run(attempts.majorant)
        if reached:
            return quick
    given = LIMITS.get()
    budget = {"terms": min(given.terms, _SYMBOLIC_TERMS), "work": min(given.work, _SYMBOLIC_WORK)}
    with suppress(LimitExceeded), limits(**budget), metered():
        return attempts.run(attempts.symbolic)[0]
    return quick or attempts.run(attempts.majorant)[0]


@lru_cache(maxsize=64)
def _solver_with(system: System, corner: int) -> Solver:
    def rule(terms: OperatorTerms) -> Exponents:
        options = corners(terms)
        return options[min(corner, len(options) - 1)]

    return Solver(system, rule) if corner else solver_for(system)


Witnessed = tuple[list[Ball], Majorant | Symbolic, Cell]


class _Attempts:
    def __init__(self, system: System, source: Sequence[Value], prec: int, start: int) -> None:
        self.system, self.source, self.prec, self.start = system, source, prec, start
        inputs = [*(number for number, _ in system.inexact.values()), *source]
        self.wide = [value.at(start) for value in inputs if value.is_wide]
        self.is_refinable = any(value.recipe for value in inputs)
        self._require_full_rank()

    def _require_full_rank(self) -> None:
        system, solver = self.system, solver_for(self.system)
        (rows, inverse, _), others = solver.representation, solver.other_rows
        needed = [
            [row[k] for k, i in enumerate(rows) if self.source[i] or not k] for row in inverse
        ]
        leaks = others and any(
            map(any, matrix_product([system.operator[i] for i in others], needed))
        )
        if leaks or any(self.source[i] for i in others):
            raise Undecided(
                "the rows of this system are dependent, so a solution may need exact relations "
                "that balls leave open. Give exact numbers, or in the source, symbols"
            )

    def run(
        self, method: Callable[[list[Ball], Box, int], Witnessed]
    ) -> tuple[EnclosureClaim, bool]:
        """The last claim, and whether it is known to have the accuracy that was asked for."""
        system, working, before = self.system, self.start, -_LEAST_GAIN
        while True:
            source = [in_ring(f.at(working), system.ring) for f in self.source]
            box = system.intervals(working)
            try:
                fields, witness, cells = method(source, box, working)
            except (MayVanish, Undecided) as error:
                if (
                    self.is_refinable
                    and not self.wide
                    and working < self.prec + _MOST_FOR_A_DIVISOR
                ):
                    working *= 4
                    continue
                raise self._breakdown(error, box) from None
            problem = system.names, system.operator, box, source
            claim = EnclosureClaim(*problem, fields, cells.subdivision(), witness)
            if self.wide and isinstance(witness, Symbolic) and not self.is_refinable:
                return claim, False
            bits = accuracy(fields, enough=self.prec + _PRINTING_BITS)
            if bits is None or bits >= self.prec + _PRINTING_BITS:
                return claim, True
            if self.wide and bits < before + _LEAST_GAIN:
                return claim, bits >= self.prec
            if not bits and working > self.prec + _MOST_FOR_A_ZERO:  # every coefficient may be zero
                return claim, False
            before, working = (
                bits,
                working + max(self.prec + _AIM_BEYOND - bits, working * (bits < _NARROW_BITS)),
            )
            within("precision", working - 2 * _GUARD_BITS - self.prec)

    def _breakdown(self, error: Exception, box: Box) -> Undecided:
        symbols = self.system.ring.symbols
        blamed = error.symbols if isinstance(error, MayVanish) else symbols
        named = [
            f"{name} in [{decimal(low, upward=False)}, {decimal(high)}]"
            for name, (low, high) in zip(symbols, box, strict=True)
            if name in blamed
        ]
        return Undecided(
            f"the method divides by a quantity that may be zero for {', '.join(named)}. Give a "
            "narrower interval, or split it and solve the value where that vanishes exactly"
        )

    def _regular(self, box: Box, more: Sequence[Quotient] = ()) -> tuple[Solver, Cell]:
        """A solver that divides by nothing that may vanish, and cells that show it."""
        ring = self.system.ring
        denominators = [whole(ring, b.den) for row in self.system.operator for b in row]
        failure = None
        for corner in range(len(corners(solver_for(self.system).scalar.parts))):
            solver = _solver_with(self.system, corner)
            divisors = [whole(ring, ring.reduce(s.lowest.divisor)) for s in solver.stages]
            try:
                needed = {tuple(q.num.terms()): q for q in (*denominators, *divisors, *more)}
                return solver, separate([q for q in needed.values() if not q.is_numeric()], box)
            except MayVanish as error:
                failure = failure or error
                if not isinstance(solver.stages[-1].lowest, Pivot):
                    break
        assert failure is not None
        raise failure

    def symbolic(self, source: list[Ball], box: Box, working: int) -> Witnessed:
        solver, cells = self._regular(box)
        return *by_symbols(solver, source, cells, working), cells

    def majorant(self, source: list[Ball], box: Box, working: int) -> Witnessed:
        solver, ring = solver_for(self.system), self.system.ring

        def clearance(pivot: Exponents) -> fmpq:
            mid, rad = (q.terms() for q in enclose(whole(ring, solver.scalar.parts[pivot]), box))
            return max((abs(c) - rad.get(key, 0) for key, c in mid.items()), default=fmpq(-1))

        pivot = max(corners(solver.scalar.parts), key=clearance)
        inverse, scalar, _ = real_pivot(solver, pivot)
        more = [whole(ring, q.den) for row in (*inverse, [scalar]) for q in row]
        solver, cells = self._regular(box, [*more, whole(ring, scalar.parts[pivot])])
        return *by_majorant(solver, pivot, source, cells, working), cells
