"""The symbolic witness of an enclosure."""

from collections.abc import Iterator, Sequence
from itertools import chain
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

_TERMS_OF_A_SLICE, _MOST_SLICES = 5000, 32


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
        """For all symbols in the cells and each f in `source`, some u in `solution` has B u = f.

        With f = mid + sum t_a x^a and |t_a| <= rho_a, that solution is (P + sum t_a Q_a)/D. If the
        Bernstein coefficients D_j have one sign, it is a convex combination of the quotients
        (P_j + sum t_a Q_aj)/D_j. So it lies in a ball if each of those does.
        """
        self._require_shapes(operator)
        radii = self._radii(source)
        self._require_solutions(operator, source)

        ring = self.denominator.ring
        polynomials = self._polynomials()
        degree = degrees(polynomials, ring.dim, len(ring.symbols))
        widest = max(map(_monomials, polynomials))
        afford_transforms(widest, bits(self.denominator.num), degree, boxes[0], len(boxes))
        count = prod(n + 1 for n in degree)  # of Bernstein coefficients

        mids = [ball.mid for ball in solution]
        rads = [ball.rad for ball in solution]
        slices = list(sliced([mids, rads, *self._solutions()], count))
        for cell in boxes:
            weights = transform(self.denominator, ring.dim, degree, cell)  # the D_j
            with Condition("symbolic 4.1", on_cell(ring.symbols, cell)):
                has_one_sign = weights.is_nonnegative() or (-weights).is_nonnegative()
                require(
                    len(weights.num) == count and has_one_sign,  # so no D_j is 0
                    "the denominator may vanish for parameters in their intervals",
                )
            for slice_mids, slice_rads, *solutions in slices:
                claimed = [point(weights).times(ball) for ball in map(Ball, slice_mids, slice_rads)]
                derived = [
                    _bernstein_ball(numerators, radii, degree, cell)
                    for numerators in zip(*solutions, strict=True)
                ]
                with Condition("symbolic 4.2", on_cell(ring.symbols, cell)):
                    require_inside(
                        claimed,
                        derived,
                        "times the denominator, the witness does not place a solution inside the balls",
                    )

    def _solutions(self) -> list[Vector]:
        """P, and then each Q."""
        return [self.numerators, *(response.numerators for response in self.responses)]

    def _polynomials(self) -> list[Quotient]:
        return [self.denominator, *chain.from_iterable(self._solutions())]

    def _require_shapes(self, operator: Matrix) -> None:
        ring = self.denominator.ring
        require_shapes(operator, self._solutions(), [])
        with Condition("syntax"):
            require(
                all(len(response.exponents) == ring.dim for response in self.responses),
                "a response needs one exponent for each variable",
            )
        with Condition("symbolic 1"):
            require(
                all(p.den.is_constant() for p in self._polynomials()),
                "a numerator is not a polynomial",
            )
            require(
                self.denominator.is_real() and list(self.denominator.parts) == [(0,) * ring.dim],
                "the denominator is not a nonzero real polynomial in the symbols",
            )

    def _radii(self, source: Balls) -> list[Quotient]:
        """rho for each response, of which each inexact coefficient of the source must have one."""
        inexact = [(i, key) for i, f in enumerate(source) for key in sorted(f.rad.parts)]
        with Condition("symbolic 2"):
            require(
                [(response.row, response.exponents) for response in self.responses] == inexact,
                "the responses are not those of the source's inexact coefficients, in order",
            )
        ring = self.denominator.ring
        return [Quotient(ring, source[i].rad.parts[key], source[i].rad.den) for i, key in inexact]

    def _require_solutions(self, operator: Matrix, source: Balls) -> None:
        """B P = D mid, and B Q = D x^a in the response's row."""
        ring = self.denominator.ring
        with Condition("symbolic 3"):
            require_solution(operator, self.numerators, [self.denominator * f.mid for f in source])
            for response in self.responses:
                monomial = ring.from_terms({ring.key(response.exponents): fmpq(1)})
                right = [ring.nothing] * len(source)
                right[response.row] = self.denominator * monomial
                require_solution(operator, response.numerators, right)


def _bernstein_ball(numerators: Vector, radii: Vector, degree: Sequence[int], cell: Box) -> Ball:
    """(P_j, sum rho |Q_j|) for all j at once, from one unknown's entry of P and of each Q."""
    ring = numerators[0].ring
    centre, *responses = (transform(p, ring.dim, degree, cell) for p in numerators)
    spreads = (q.absolute.radius_product(rho) for q, rho in zip(responses, radii, strict=True))
    return Ball(centre, total(ring, spreads))


def _monomials(q: Quotient) -> int:
    """How many there are in the variables. It only bears on the cost."""
    if not q.ring.symbols:
        return len(q.num)
    return len({key[: q.ring.dim] for key in q.num.monoms()})


def sliced(matrix: Matrix, growth: int) -> Iterator[Matrix]:
    """Summands of the matrix, with different powers of the first variable.

    Each term will grow into so many, and FLINT is three times as fast on what fits in the cache.
    """
    ring = matrix[0][0].ring
    entries = [q.num for row in matrix for q in row]
    new_terms = max(map(len, entries)) * (growth - 1)
    count = min(new_terms // _TERMS_OF_A_SLICE, _MOST_SLICES)
    top = int(max(p.degrees()[0] for p in entries)) if count else 0
    rest = matrix
    for end in sorted({top * k // count for k in range(1, count)}):
        power = ring.gens[0] ** (end + 1)
        low = [[Quotient(ring, q.num % power, q.den) for q in row] for row in rest]
        yield low
        rest = [list(map(Quotient.__sub__, *rows)) for rows in zip(rest, low, strict=True)]
    yield rest
