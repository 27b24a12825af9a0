"""Exact solutions of any system, or the proof that there is none."""

from collections.abc import Sequence
from itertools import count

from flint import fmpq, fmpz

from ..algebra import linear, quotients
from ..algebra.value import Value
from ..checker.exact import Exact
from ..checker.limits import metered
from ..checker.no_solution import Refutation
from ..checker.polynomials import Quotient, apply, content
from ..equations.system import System
from ..errors import Undecided
from .macaulay import Macaulay, combination
from .represented import solver_for


def solve_exactly(system: System, source: Sequence[Value]) -> Exact | Refutation:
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
                return _search(system, right, max(f.degree for f in source))
    return Exact(system.names, system.operator, right, fields)


def primitive(vector: Sequence[Quotient]) -> list[Quotient]:
    """A positive multiple whose coefficients are integers without a common factor."""
    ring = vector[0].ring
    numerators, common = quotients.over_common_denominator(ring, vector)
    shared = fmpz(0)
    for p in numerators:
        shared = shared.gcd(content(p))
    shared = shared if common.leading_coefficient() > 0 else -shared
    return [quotients.whole(ring, p / shared) for p in numerators]


def _search(system: System, source: list[Quotient], degree: int) -> Exact | Refutation:
    """Look for a refutation and for a solution at rising degrees. Exactly one of them exists."""
    if system.ring.symbols:
        raise Undecided(
            "the rows of this system are dependent, and with symbols their rank is left open. "
            f"Give exact values for {', '.join(system.ring.symbols)}"
        )
    operator = system.operator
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
                return Refutation(system.names, operator, source, primitive(multiplier))
        places = matrix.places(matrix.width, degree + reach)
        solution = linear.solve([matrix.image(place) for place in places], target)
        if solution is not None:
            return Exact(
                system.names, operator, source, matrix.fields(combination(places, solution))
            )
    raise AssertionError("count never ends")
