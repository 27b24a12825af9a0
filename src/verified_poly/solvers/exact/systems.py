"""Exact solutions of any system, or the proof that there is none."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from flint import fmpq, fmpz

from ...algebra import linear, quotients
from ...algebra.values import Value
from ...checker.arithmetic.polynomials import (
    UNNAMED,
    Exponents,
    Matrix,
    Quotient,
    Vector,
    apply,
    content,
    ring_of,
)
from ...checker.core.limits import metered
from ...checker.kinds.exact import ExactClaim
from ...checker.kinds.no_solution import NoSolutionClaim
from ...equations.system import System
from ...errors import Undecided
from .macaulay import Macaulay, combination
from .represented import solver_for


def solve_exactly(system: System, source: Sequence[Value]) -> ExactClaim | NoSolutionClaim:
    """A claim, which the caller must verify."""
    ring, solver = system.ring, solver_for(system)
    right = [quotients.project(f.ball.mid, ring) for f in source]
    fields = solver.solve(source)
    others = solver.other_rows
    is_proved = system.representation is not None and not any(right[i] for i in others)
    if others and not is_proved:
        images = apply([system.operator[i] for i in others], fields)
        if any(image - right[i] for image, i in zip(images, others, strict=True)):
            with metered():
                search = _search_by_symbols if ring.symbols else _search
                return search(system.names, system.operator, right, max(f.degree for f in source))
    return ExactClaim(system.names, system.operator, right, fields)


def primitive(vector: Sequence[Quotient]) -> list[Quotient]:
    """A positive multiple whose coefficients are integers without a common factor."""
    ring = vector[0].ring
    numerators, common = quotients.over_common_denominator(ring, vector)
    shared = fmpz(0)
    for p in numerators:
        shared = shared.gcd(content(p))
    shared = shared if common.leading_coefficient() > 0 else -shared
    return [quotients.whole(ring, p / shared) for p in numerators]


def _search_by_symbols(
    names: Sequence[str], operator: Matrix, source: Vector, degree: int
) -> ExactClaim | NoSolutionClaim:
    """If only the source holds symbols, solve for the coefficient of each of their monomials."""
    ring = source[0].ring
    if open_names := {s for row in operator for b in row for s in quotients.used(b)} & set(
        ring.symbols
    ):
        raise Undecided(
            "the rows of this system are dependent, and with symbols their rank is left open. "
            f"Give exact values for {', '.join(sorted(open_names))}"
        )
    plain, dim = ring_of(ring.variables, ()), ring.dim
    numerators, common = quotients.over_common_denominator(ring, source)
    pieces: dict[Exponents, list[dict[Exponents, fmpq]]] = defaultdict(lambda: [{} for _ in source])
    for i, p in enumerate(numerators):
        for key, c in quotients.whole(ring, p).terms().items():
            pieces[key[ring.symbol_powers]][i][key[:dim] + key[UNNAMED]] = c
    matrix = [[quotients.project(b, plain) for b in row] for row in operator]
    fields = [ring.constant(0)] * len(names)
    for powers, rows in pieces.items():
        found = _search(names, matrix, list(map(plain.from_terms, rows)), degree)
        if isinstance(found, NoSolutionClaim):
            raise Undecided(
                f"there is no solution for all values of {', '.join(ring.symbols)} at once. "
                "Give exact values, to get a solution or a refutation"
            )
        factor = Quotient(ring, quotients.monomial(ring, (0,) * dim + powers), common)
        pairs = zip(fields, found.solution, strict=True)
        fields = [u + quotients.project(v, ring) * factor for u, v in pairs]
    return ExactClaim(names, operator, source, fields)


def _search(
    names: Sequence[str], operator: Matrix, source: Vector, degree: int
) -> ExactClaim | NoSolutionClaim:
    """Look for a refutation and for a solution at rising degrees. Exactly one of them exists."""
    is_real = all(q.is_real() for vector in (*operator, source) for q in vector)
    matrix = Macaulay(operator, not is_real)
    order = max(quotients.degree(b) for row in operator for b in row)
    target = matrix.coordinates(source)
    for reach in count(order):
        places = matrix.places(matrix.height, reach)
        found = linear.dependencies([matrix.multiple(place) for place in places])
        for last in sorted(found):
            weights = {k: -c for k, c in found[last].items()} | {last: fmpq(1)}
            multiplier = matrix.operators(combination(places, weights), matrix.height)
            if apply([multiplier], source)[0]:
                return NoSolutionClaim(names, operator, source, primitive(multiplier))
        places = matrix.places(matrix.width, degree + reach)
        solution = linear.solve([matrix.image(place) for place in places], target)
        if solution is not None:
            return ExactClaim(names, operator, source, matrix.fields(combination(places, solution)))
    raise AssertionError("count never ends")
