"""Kind `enclosure`: for all inputs in their balls, an exact solution lies in the given balls."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from flint import fmpq

from . import wording
from .balls import (
    Ball,
    Box,
    apply_balls,
    enclose,
    point,
    require_balls,
    root_above,
    squared_moduli,
)
from .bernstein import budget, cells, degrees, transform
from .exact import require_shapes, require_solution
from .limits import require
from .polynomials import Exponents, Matrix, Quotient, Vector, apply, bits, matrix_product
from .wording import decimal, sides, system

Balls = Sequence[Ball]
_ESCAPES = "the witness does not place a solution inside the returned balls"


class Majorant(NamedTuple):
    """u = N g, where E g = f has a solution within `majorant` of `potential`."""

    rows: Sequence[int]
    inverse: Matrix
    scalar: Quotient
    pivot: Exponents
    potential: Vector
    majorant: Vector

    def verify(self, operator: Matrix, source: Balls, solution: Balls, boxes: list[Box]) -> None:
        ring, rows = self.scalar.ring, list(self.rows)
        require(
            rows and rows == sorted(set(rows)) and rows[-1] < len(operator),
            "the witness's rows are not an increasing list of rows of the operator",
        )
        require(
            len(self.inverse) == len(solution)
            and {len(v) for v in (*self.inverse, self.potential, self.majorant)} == {len(rows)},
            "N, the potential or the majorant has the wrong shape",
        )
        require(len(self.pivot) == ring.dim, "the pivot needs one exponent for each variable")
        potentials = list(map(Ball, self.potential, self.majorant))
        require_balls(potentials)
        for i, row in enumerate(matrix_product(operator, self.inverse)):
            require(i in rows or not any(source[i]), f"the witness ignores source row {i + 1}")
            for j, entry in zip(rows, row, strict=True):
                require(not (entry - self.scalar if i == j else entry), "B N is not E times 1")
        key = (*self.pivot, *[0] * (len(ring.symbols) + 2))
        for box in boxes:
            scalar = enclose(self.scalar, box)
            mid, rad = (part.terms().get(key, fmpq(0)) for part in scalar)
            require(rad < abs(mid), "the pivot may vanish for parameters in their intervals")
            # 2 |pivot| - |E| is the pivot's lower bound, less upper bounds on all other terms.
            margin = ring.from_terms({key: 2 * abs(mid)}) - scalar.magnitude()
            for i, g in zip(rows, potentials, strict=True):
                residual = source[i].minus(*apply_balls([[scalar]], [point(g.mid)]))
                allowed = Ball(ring.constant(0), *apply([[margin]], [g.rad], 1))
                require(allowed.contains(residual), "the majorant is too small for the residual")
            inverse = [[enclose(entry, box) for entry in row] for row in self.inverse]
            require(all(map(Ball.contains, solution, apply_balls(inverse, potentials))), _ESCAPES)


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

    def verify(self, operator: Matrix, source: Balls, solution: Balls, boxes: list[Box]) -> None:
        den, ring = self.denominator, self.denominator.ring
        solutions = [self.numerators, *(r.numerators for r in self.responses)]
        require_shapes(operator, solutions, [])
        everything = [den, *(u for fields in solutions for u in fields)]
        require(all(u.den.is_constant() for u in everything), "a numerator is not a polynomial")
        require(
            den.is_real() and list(den.parts) == [(0,) * ring.dim],
            "the denominator is not a nonzero real polynomial in the symbols",
        )
        wide = [(i, key) for i, f in enumerate(source) for key in sorted(f.rad.parts)]
        require(
            [(r.row, r.exponents) for r in self.responses] == wide,
            "the responses are not those of the source's inexact coefficients, in order",
        )
        require_solution(operator, self.numerators, [den * f.mid for f in source])
        for row, key, fields in self.responses:
            unit = den * ring.from_terms({(*key, *[0] * (len(ring.symbols) + 2)): fmpq(1)})
            zero = ring.constant(0)
            require_solution(
                operator, fields, [unit if i == row else zero for i in range(len(source))]
            )
        radii = [Quotient(ring, source[i].rad.parts[key], source[i].rad.den) for i, key in wide]
        degree = degrees(everything, ring.dim, len(ring.symbols))
        widest = max(len(u.parts) for u in everything)
        budget(widest, bits(den.num), degree, boxes[0], len(boxes))
        for box in boxes:
            weights = transform(den, ring.dim, degree, box)
            require(
                len(weights.num) == prod(n + 1 for n in degree)
                and (weights.is_nonnegative() or (-weights).is_nonnegative()),
                "the denominator may vanish for parameters in their intervals",
            )
            for j, ball in enumerate(solution):
                centre, *others = (transform(u[j], ring.dim, degree, box) for u in solutions)
                spread = ring.constant(0)
                for response, radius in zip(others, radii, strict=True):
                    spread += response.absolute.__mul__(radius, 1)
                require(point(weights).times(ball).contains(Ball(centre, spread)), _ESCAPES)


def residuals(operator: Matrix, source: Balls, fields: Balls, box: Box) -> list[Ball]:
    """Balls around f - B u. This also proves that no denominator of B vanishes on the box."""
    balls = [[enclose(entry, box) for entry in row] for row in operator]
    return list(map(Ball.minus, source, apply_balls(balls, fields)))


def largest_square(balls: Balls) -> fmpq:
    squares = (c for ball in balls for c in squared_moduli(ball.magnitude()).values())
    return max(squares, default=fmpq(0))


class Enclosure(NamedTuple):
    unknowns: Sequence[str]
    operator: Matrix
    intervals: Box
    source: Balls
    solution: Balls
    subdivision: Sequence[int]
    witness: Majorant | Symbolic

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, self.solution], [self.source])
        require_balls(self.source, self.solution)
        boxes = list(cells(self.intervals, self.subdivision))
        for entry in (entry for row in self.operator for entry in row):
            for box in boxes:
                enclose(Quotient(entry.ring, entry.ring.one, entry.den), box)
        self.witness.verify(self.operator, self.source, self.solution, boxes)

    def residual_bound(self) -> fmpq:
        return root_above(
            max(
                largest_square(residuals(self.operator, self.source, self.solution, box))
                for box in cells(self.intervals, self.subdivision)
            )
        )

    def statement(self, residual_bound: fmpq) -> str:
        ring = self.solution[0].mid.ring
        widest = max(
            fmpq(max(map(abs, rad.num.coeffs()), default=0), abs(rad.den.leading_coefficient()))
            for _, rad in self.solution
        )
        return (
            f"{scope(ring.symbols, self.intervals)}, these equations for {', '.join(self.unknowns)} in "
            f"{', '.join(ring.variables)} have an exact polynomial solution whose coefficients lie "
            f"in the certificate's balls:\n{system(self.unknowns, self.operator, self.source)}\n"
            f"The balls, whose largest radius is at most {decimal(widest)}, are:\n"
            f"{wording.fields(self.unknowns, self.solution)}\n"
            "For every choice within all the balls, each coefficient of the residual has modulus "
            f"at most {decimal(residual_bound)}."
        )


def scope(symbols: Sequence[str], intervals: Box) -> str:
    parameters = f"every {sides(symbols, intervals)} and " if symbols else ""
    return f"For {parameters}every source in the certificate's balls"
