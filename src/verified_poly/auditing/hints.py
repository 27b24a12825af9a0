"""Guesses at why an answer fails: each tries a common slip, and asks whether that explains it."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from flint import fmpq

from ..algebra import quotients
from ..algebra.values import Value
from ..checker.arithmetic.polynomials import Matrix, Quotient, Vector, apply
from ..equations.catalogue import Elastodynamics, Elastostatics, PlaneStress
from ..equations.system import System
from ..language.printing import complex_terms, join
from ..problem.polynomial import PolynomialProblem
from .tolerance import Miss, Tolerance, short

_NEAR = fmpq(1, 10**6)  # loose enough that a slip shows through single precision


def hints(
    problem: PolynomialProblem,
    tolerance: Tolerance,
    operator: Matrix,
    fields: Vector,
    source: Vector,
    misses: Sequence[Miss],
) -> list[str]:
    """`operator`, `fields` and `source` are midpoints. `misses` holds for the whole balls."""
    central = tolerance.misses(operator, fields, source)
    if not central or 10 * central[0].share < misses[0].share:
        return ["the answer fits the middle of the inputs' balls, but not all of them; raise rtol"]
    noise = noise_level(fields, source)
    worst = next((miss for miss in central if miss.size >= noise), central[0])
    if worst.share < _NEAR:
        return ["the errors are tiny, as from rounding or single precision; if so, raise rtol"]
    loose = Tolerance(
        max(tolerance.rtol, _NEAR), max(tolerance.atol, noise * (worst.size >= noise))
    )
    guesses = _Guesses(problem, loose, operator, fields, source, worst)
    if found := [*guesses.whole()] or [*guesses.conjugate(), *guesses.elastic()]:
        return found
    if worst.share < 100 * _NEAR:
        return ["the errors are small, as from printing few digits; print 17, or raise rtol"]
    if worst.size < noise:
        return ["only terms far below the largest fail, as rounding leaves in place of 0; set atol"]
    violated = (
        f"the constraint {name} is violated" for name in _constraints(problem.system, misses)
    )
    return [*guesses.parts(), *guesses.components(), *guesses.swaps(), *violated]


def largest_part(vector: Vector) -> fmpq:
    return max((abs(c) for q in vector for c in q.terms().values()), default=fmpq(0))


def noise_level(fields: Vector, source: Vector) -> fmpq:
    """Errors below this are what rounding leaves in place of 0."""
    return (largest_part(source) or largest_part(fields)) / 10**12


def _constraints(system: System, misses: Sequence[Miss]) -> list[str]:
    """The failing equations that take no source, where others do."""
    is_constraint = [
        right is not None and (system.open_blocks or not right) for right in system.right
    ]
    names = [block.name for block in system.rows for _ in range(block.size)]
    sourced = {name for name, yes in zip(names, is_constraint, strict=True) if not yes}
    failing = dict.fromkeys(names[miss.row] for miss in misses)
    return [name for name in failing if sourced and name not in sourced]


def _is_near(a: Quotient, b: Quotient | int) -> bool:
    b = a.ring.constant(b) if isinstance(b, int) else b
    return largest_part([a - b]) <= 10 * _NEAR * largest_part([b])


def _number(factor: Quotient) -> str:
    parts = complex_terms(factor, 0)[()]
    size = max(map(abs, parts))
    pairs = zip(parts, ("", "I"), strict=True)
    terms = [(short(c, 7), unit) for c, unit in pairs if abs(c) > _NEAR * size]
    return f"({join(iter(terms))})" if len(terms) > 1 else join(iter(terms))


def _conjugate(q: Quotient) -> Quotient:
    return Quotient(q.ring, *(quotients.conjugate(q.ring, p) for p in (q.num, q.den)))


class _Guesses:
    def __init__(
        self,
        problem: PolynomialProblem,
        tolerance: Tolerance,
        operator: Matrix,
        fields: Vector,
        source: Vector,
        worst: Miss,
    ) -> None:
        self.problem, self.tolerance, self.worst = problem, tolerance, worst
        self.operator, self.fields, self.source = operator, fields, source
        self.ring, self.images = problem.system.ring, apply(operator, fields)

    def passes(self, operator: Matrix, fields: Vector) -> bool:
        return not self.tolerance.misses(operator, fields, self.source)

    def ratio(self, target: Vector, part: Vector) -> Quotient | None:
        """target / part at the worst coefficient, where cancellation has spoilt the least."""
        key = self.worst.key[: self.ring.dim]
        pair = target[self.worst.row], part[self.worst.row]
        if not all(key in q.parts for q in pair):
            return None
        above, below = (Quotient(self.ring, q.parts[key], q.den) for q in pair)
        return above * quotients.reciprocal(below)

    def whole(self) -> Iterator[str]:
        factor = self.ratio(self.images, self.source)
        if factor is None:
            return
        inverse = quotients.reciprocal(factor)
        if not self.passes(self.operator, [u * inverse for u in self.fields]):
            return
        if _is_near(factor, -1):
            yield "the sign is flipped: the answer solves for -f. Check the sign convention"
        else:
            yield f"the answer is off by a constant factor: it is {_number(factor)} times a solution"

    def conjugate(self) -> Iterator[str]:
        if self.passes([list(map(_conjugate, row)) for row in self.operator], self.fields):
            yield (
                "the answer fits if I is replaced by -I in the operator. Check the sign "
                "convention in time: exp(-I*omega*t) or exp(I*omega*t)"
            )

    def elastic(self) -> Iterator[str]:
        """The operator is mu lap + (lam + mu) grad div, so each slip changes only lam."""
        ring, equation = self.ring, self.problem.equation
        size = range(len(self.operator))
        if not isinstance(equation, Elastostatics | Elastodynamics | PlaneStress) or len(size) < 2:
            return
        d = [quotients.generator(ring, x) for x in ring.variables if x != "t"]

        def coefficient(b: Quotient, monomial: Quotient) -> Quotient:
            (key,) = monomial.parts
            return Quotient(ring, b.parts[key], b.den) if key in b.parts else ring.nothing

        mu, two = coefficient(self.operator[0][0], d[1] * d[1]), ring.constant(2)
        lam = coefficient(self.operator[0][1], d[0] * d[1]) - mu
        slips = {"lambda has the opposite sign. Check the sign of lambda": (-lam, ring.constant(1))}
        if isinstance(equation, PlaneStress):
            slips["the plate is in plane strain, and this equation is plane stress"] = (
                two * lam * mu,
                two * mu - lam,
            )
        elif len(size) == 2:
            slips[
                "the plate is in plane stress, and this equation is plane strain. Use PlaneStress"
            ] = two * lam * mu, two * mu + lam
        for slip, (above, below) in slips.items():
            extra = above * quotients.reciprocal(below) - lam if below else ring.nothing
            changed = [[self.operator[i][j] + extra * d[i] * d[j] for j in size] for i in size]
            if extra and self.passes(changed, self.fields):
                yield f"the answer fits if {slip}"

    def parts(self) -> Iterator[str]:
        """One group of the operator's terms, of one order in one unknown, has a wrong factor."""
        residual = [f - image for f, image in zip(self.source, self.images, strict=True)]
        for name, order, group in self._groups():
            extra = self.ratio(residual, apply(group, self.fields))
            if extra is None:
                continue
            factor = extra + self.ring.constant(1)
            changed = [
                [b + g * extra for b, g in zip(*rows, strict=True)]
                for rows in zip(self.operator, group, strict=True)
            ]
            # Almost any short answer fits once terms are dropped, so that is no evidence.
            if not _is_near(extra, -1) and self.passes(changed, self.fields):
                constant = next(b for row in group for b in row if b) if order == 0 else None
                cause = self._cause(factor, constant)
                yield f"the answer fits if the terms of order {order} in {name} {cause}"

    def _groups(self) -> Iterator[tuple[str, int, Matrix]]:
        ring, end = self.ring, 0

        def only(b: Quotient, order: int) -> Quotient:
            terms = b.terms().items()
            return ring.from_terms({k: c for k, c in terms if sum(k[: ring.dim]) == order})

        for block in self.problem.system.unknowns:
            columns = range(end, end := end + block.size)
            orders = {sum(key) for row in self.operator for j in columns for key in row[j].parts}
            for order in sorted(orders):
                group = [
                    [
                        only(b, order) if j in columns else ring.constant(0)
                        for j, b in enumerate(row)
                    ]
                    for row in self.operator
                ]
                yield block.name, order, group

    def _cause(self, factor: Quotient, constant: Quotient | None) -> str:
        """`constant` is the terms' coefficient, if they have no derivative."""
        if _is_near(factor, -1):
            return "change sign. Check the sign convention"
        equation, start = self.problem.equation, f"are multiplied by {_number(factor)}"
        for name, value in equation.text.parameters.items():
            if not isinstance(value, Value) or not value or name.endswith("_squared"):
                continue
            p = quotients.project(value.ball.mid, self.ring)
            is_squared = re.search(rf"\b{name}(\^2|\*\*2|²)", str(equation))
            if _is_near(factor * p, 1):
                slip = f"was {name} used for {name}^2?" if is_squared else f"was {name} left out?"
                return f"{start}: {slip}"
            if _is_near(factor, p * p if is_squared else p):
                return f"{start}: was {name}^2 used for {name}?"
        for square in () if constant is None else (constant, -constant):
            if _is_near(factor * factor * square, 1):
                return f"{start}: was their coefficient's square root used, as k for k^2?"
            if _is_near(factor, square):
                return f"{start}: was their coefficient squared, as k^2 for k?"
        return start

    def components(self) -> Iterator[str]:
        for k, name in enumerate(self.problem.system.names):
            flipped = [-u if j == k else u for j, u in enumerate(self.fields)]
            if name.endswith("]") and self.passes(self.operator, flipped):
                yield f"the sign of {name} is flipped"

    def swaps(self) -> Iterator[str]:
        ring = self.ring
        for a, b in combinations(range(min(ring.dim, 6)), 2):
            gens = list(ring.gens)
            gens[a], gens[b] = gens[b], gens[a]
            swapped = [Quotient(ring, u.num.compose(*gens), u.den) for u in self.fields]
            choices = swapped, self._with_components_swapped(swapped, a, b)
            if any(self.passes(self.operator, fields) for fields in choices):
                yield f"the variables {ring.variables[a]} and {ring.variables[b]} look swapped"

    def _with_components_swapped(self, fields: Vector, a: int, b: int) -> Vector:
        fields, start = list(fields), 0
        for block in self.problem.system.unknowns:
            if b < block.size:
                fields[start + a], fields[start + b] = fields[start + b], fields[start + a]
            start += block.size
        return fields
