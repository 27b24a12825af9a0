"""The symbolic witness of an enclosure."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from flint import fmpq

from ..core.balls import Ball, Balls, Box, point
from ..core.conditions import Condition, require
from ..core.costs import afford_transforms, bits
from ..core.polynomials import Exponents, Matrix, Quotient, Vector, total
from ..reasons import on_cell
from .bernstein import degrees, transform
from .systems import require_inside, require_shapes, require_solution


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
        widest = max(len(u.parts) for u in everything)
        afford_transforms(widest, bits(den.num), degree, boxes[0], len(boxes))
        for box in boxes:
            weights = transform(den, ring.dim, degree, box)
            with Condition("symbolic 4.1", on_cell(ring.symbols, box)):
                require(
                    len(weights.num) == prod(n + 1 for n in degree)
                    and (weights.is_nonnegative() or (-weights).is_nonnegative()),
                    "the denominator may vanish for parameters in their intervals",
                )
            derived = []
            for column in zip(*solutions, strict=True):
                centre, *others = (transform(u, ring.dim, degree, box) for u in column)
                spread = (q.absolute.__mul__(r, 1) for q, r in zip(others, radii, strict=True))
                derived.append(Ball(centre, total(ring, spread)))
            with Condition("symbolic 4.2", on_cell(ring.symbols, box)):
                require_inside(
                    [point(weights).times(ball) for ball in solution],
                    derived,
                    "times the denominator, the witness does not place a solution inside the balls",
                )
