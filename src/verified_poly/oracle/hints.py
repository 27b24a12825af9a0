"""Guesses at why an answer fails: each tries a common slip, and asks whether that explains it."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from flint import fmpq

from ..algebra import quotients
from ..algebra.value import Value
from ..checker.polynomials import Matrix, Quotient, Vector, apply
from ..equations.problem import Problem
from ..language.printing import complex_terms, rounded
from .tolerance import Miss, Tolerance

_NEAR = fmpq(1, 10**9)


def hints(
    problem: Problem,
    tolerance: Tolerance,
    operator: Matrix,
    fields: Vector,
    source: Vector,
    misses: Sequence[Miss],
) -> list[str]:
    if not tolerance.misses(operator, fields, source):
        return ["the answer fits the middle of the inputs' balls, but not all of them; raise rtol"]
    if misses[0].share < fmpq(1, 10**6):
        return ["the errors are tiny, as from rounding or single precision; if so, raise rtol"]
    largest = max((abs(c) for u in fields for c in u.terms().values()), default=0)
    if max(miss.size for miss in misses) < largest * fmpq(1, 10**12):
        return ["only terms far below the largest fail, as rounding leaves in place of 0; set atol"]
    guesses = _Guesses(
        problem, Tolerance(max(tolerance.rtol, _NEAR), tolerance.atol), operator, fields, source
    )
    found = list(guesses.whole()) or [*guesses.parts(), *guesses.swaps()]
    system = problem.system
    if system.open_blocks:
        names = [block.name for block in system.rows for _ in range(block.size)]
        violated = dict.fromkeys(names[m.row] for m in misses if system.right[m.row] is not None)
        found += [f"the constraint {name} is violated" for name in violated]
    return found


def _ratio(target: Vector, part: Vector) -> Quotient | None:
    """The factor that takes `part` to `target`, judging by the largest coefficient of `target`."""
    ring = part[0].ring
    terms = [complex_terms(q, ring.dim) for q in target]
    places = [(abs(c[0]) + abs(c[1]), i, key) for i, t in enumerate(terms) for key, c in t.items()]
    if not places:
        return None
    _, i, key = max(places)
    if key not in part[i].parts:
        return None
    above, below = (Quotient(ring, q.parts[key], q.den) for q in (target[i], part[i]))
    return above * quotients.reciprocal(below)


def _is_near(factor: Quotient, value: fmpq) -> bool:
    gap = factor - factor.ring.constant(value)
    return all(abs(c) <= _NEAR * abs(value) for c in gap.terms().values())


def _number(factor: Quotient) -> str:
    real, imag = (
        re.sub(r"\.?0+$", "", t) if "." in t and "e" not in t else t
        for t, _ in (rounded(c, 8) for c in complex_terms(factor, 0)[()])
    )
    return real if imag == "0" else f"({real} + {imag}*I)"


class _Guesses:
    def __init__(
        self,
        problem: Problem,
        tolerance: Tolerance,
        operator: Matrix,
        fields: Vector,
        source: Vector,
    ) -> None:
        self.problem, self.tolerance = problem, tolerance
        self.operator, self.fields, self.source = operator, fields, source
        self.ring = problem.system.ring

    def passes(self, operator: Matrix, fields: Vector) -> bool:
        return not self.tolerance.misses(operator, fields, self.source)

    def whole(self) -> Iterator[str]:
        factor = _ratio(self.source, apply(self.operator, self.fields))
        if (
            factor
            and not _is_near(factor, fmpq(1))
            and self.passes(self.operator, [u * factor for u in self.fields])
        ):
            if _is_near(factor, fmpq(-1)):
                yield "the sign is flipped: the answer solves for -f. Check the sign convention"
            else:
                times = _number(quotients.reciprocal(factor))
                yield f"the answer is off by a constant factor: it is {times} times a solution"

    def parts(self) -> Iterator[str]:
        """One group of the operator's terms, of one order in one unknown, has a wrong factor."""
        ring, start = self.ring, 0
        residual = [
            f - b for f, b in zip(self.source, apply(self.operator, self.fields), strict=True)
        ]
        for block in self.problem.system.unknowns:
            columns = range(start, start := start + block.size)
            orders = {sum(key) for row in self.operator for j in columns for key in row[j].parts}
            for order in sorted(orders):
                group = [
                    [
                        ring.from_terms(
                            {
                                k: c
                                for k, c in b.terms().items()
                                if j in columns and sum(k[: ring.dim]) == order
                            }
                        )
                        for j, b in enumerate(row)
                    ]
                    for row in self.operator
                ]
                extra = _ratio(residual, apply(group, self.fields))
                if extra is None:
                    continue
                changed = [
                    [b + g * extra for b, g in zip(*rows, strict=True)]
                    for rows in zip(self.operator, group, strict=True)
                ]
                if self.passes(changed, self.fields):
                    yield self._explain(
                        f"the terms of order {order} in {block.name}", extra + ring.constant(1)
                    )

    def _explain(self, terms: str, factor: Quotient) -> str:
        if _is_near(factor, fmpq(-1)):
            return f"the answer fits if {terms} change sign. Check the sign convention"
        for name, value in self.problem.equation._parameters.items():
            p = quotients.rational(value.ball.mid) if isinstance(value, Value) else None
            if p and _is_near(factor, 1 / p):
                return f"the answer fits if {terms} lack a factor {name}: was {name} used for {name}^2?"
            if p and (_is_near(factor, p) or _is_near(factor, p * p)):
                return f"the answer fits if {terms} gain a factor: was {name}^2 used for {name}?"
        return f"the answer fits if {terms} are multiplied by {_number(factor) if factor else 0}"

    def swaps(self) -> Iterator[str]:
        ring = self.ring
        for a, b in combinations(range(min(ring.dim, 6)), 2):
            gens = list(ring.gens)
            gens[a], gens[b] = gens[b], gens[a]
            if self.passes(
                self.operator, [Quotient(ring, u.num.compose(*gens), u.den) for u in self.fields]
            ):
                yield f"the variables {ring.variables[a]} and {ring.variables[b]} look swapped"
