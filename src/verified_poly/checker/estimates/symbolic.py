"""The symbolic witness of an enclosure."""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from flint import fmpq

from ..arithmetic.balls import Ball, Balls, Box, point
from ..arithmetic.polynomials import Exponents, Matrix, Quotient, Vector, total
from ..arithmetic.systems import require_inside, require_shapes, require_solution
from ..core.conditions import Condition, require
from ..core.costs import afford_transforms, bits
from ..statements.reasons import on_cell
from .bernstein import degrees, transform


class Response(NamedTuple):
    """The solution, times the denominator, for one monomial in one row of the source."""

    row: int
    exponents: Exponents
    numerators: Vector


class Symbolic(NamedTuple):
    """An exact solution for all parameters at once, bounded by its Bernstein coefficients."""

    denominator: Quotient
    numerators: Vector
    responses: Sequence[Response]

    method, scope = "symbolic", ()  # type: ignore[misc]

    def verify(self, operator: Matrix, source: Balls, solution: Balls, boxes: list[Box]) -> None:
        den, ring = self.denominator, self.denominator.ring
        solutions = [self.numerators, *(r.numerators for r in self.responses)]
        require_shapes(operator, solutions, [])
        with Condition("syntax"):
            sizes = {len(r.exponents) for r in self.responses}
            require(sizes <= {ring.dim}, "a response needs one exponent for each variable")
        everything = [den, *(u for fields in solutions for u in fields)]
        with Condition("symbolic 1"):
            require(all(u.den.is_constant() for u in everything), "a numerator is not a polynomial")
            require(
                den.is_real() and list(den.parts) == [(0,) * ring.dim],
                "the denominator is not a nonzero real polynomial in the symbols",
            )
        with Condition("symbolic 2"):
            wide = [(i, key) for i, f in enumerate(source) for key in sorted(f.rad.parts)]
            require(
                [(r.row, r.exponents) for r in self.responses] == wide,
                "the responses are not those of the source's inexact coefficients, in order",
            )
        with Condition("symbolic 3"):
            require_solution(operator, self.numerators, [den * f.mid for f in source])
            for row, key, fields in self.responses:
                unit = den * ring.from_terms({ring.key(key): fmpq(1)})
                right = [unit if i == row else ring.nothing for i in range(len(source))]
                require_solution(operator, fields, right)
        radii = [Quotient(ring, source[i].rad.parts[key], source[i].rad.den) for i, key in wide]
        degree = degrees(everything, ring.dim, len(ring.symbols))
        widest = max(_monomials(u) for u in everything)
        afford_transforms(widest, bits(den.num), degree, boxes[0], len(boxes))
        size = prod(n + 1 for n in degree)
        pieces = list(sliced([*zip(*solution, strict=True), *solutions], size))
        for box in boxes:
            weights = transform(den, ring.dim, degree, box)
            with Condition("symbolic 4.1", on_cell(ring.symbols, box)):
                require(
                    len(weights.num) == size
                    and (weights.is_nonnegative() or (-weights).is_nonnegative()),
                    "the denominator may vanish for parameters in their intervals",
                )
            for mids, rads, *rows in pieces:
                derived = []
                for column in zip(*rows, strict=True):
                    centre, *others = (transform(u, ring.dim, degree, box) for u in column)
                    spread = (q.absolute.__mul__(r, 1) for q, r in zip(others, radii, strict=True))
                    derived.append(Ball(centre, total(ring, spread)))
                with Condition("symbolic 4.2", on_cell(ring.symbols, box)):
                    require_inside(
                        [point(weights).times(ball) for ball in map(Ball, mids, rads)],
                        derived,
                        "times the denominator, the witness does not place a solution inside the balls",
                    )


def _monomials(q: Quotient) -> int:
    """How many there are in the variables. It only bears on the cost."""
    return len({key[: q.ring.dim] for key in q.num.monoms()} if q.ring.symbols else q.num)


def sliced(matrix: Matrix, growth: int) -> Iterator[Matrix]:
    """Summands of the matrix, with different powers of the first variable.

    Each term will grow into so many, and FLINT is three times as fast on what fits in the cache.
    """
    ring, entries = matrix[0][0].ring, [q.num for row in matrix for q in row]
    count = min(max(map(len, entries)) * (growth - 1) // 5000, 32)
    top = int(max(p.degrees()[0] for p in entries)) if count else 0
    for end in sorted({top * k // count for k in range(1, count)}):
        power = ring.gens[0] ** (end + 1)
        low = [[Quotient(ring, q.num % power, q.den) for q in row] for row in matrix]
        yield low
        matrix = [list(map(Quotient.__sub__, *rows)) for rows in zip(matrix, low, strict=True)]
    yield matrix
