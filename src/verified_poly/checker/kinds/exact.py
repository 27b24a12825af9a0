"""Kind `exact`: B u = f, identically."""

from typing import NamedTuple

from flint import fmpq, fmpz_mpoly

from ..arithmetic.polynomials import Matrix, Quotient, Ring, Vector, ring_of
from ..arithmetic.systems import denominators, require_shapes, require_solution
from ..core.claims import Statement
from ..core.conditions import Condition, require
from ..core.reading import Unknowns
from ..statements import wording


class ExactClaim(NamedTuple):
    unknowns: Unknowns
    operator: Matrix
    source: Vector
    solution: Vector

    kind, version, scope = "exact", 1, ("variables", "symbols")  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.operator[0][0].ring

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns, self.solution], [self.source])
        with Condition("exact 1"):
            require_solution(self.operator, self.solution, self.source)

    def consequences(self) -> list["ExactClaim"]:
        """If the one symbol is in no denominator and not in B, each of its powers gives a claim."""
        quotients = denominators(self.operator, self.source, self.solution)
        require(
            len(self.ring.symbols) == 1
            and all(b.is_numeric() for row in self.operator for b in row)
            and all(q.den.is_constant() for q in quotients),
            "the claim is no sum over the powers of one symbol",
        )
        ring, height = ring_of(self.ring.variables, ()), len(self.source)
        count = 1 + int(max(0, *(f.num.degrees()[ring.dim] for f in quotients)))
        operator = [[_by_powers(b, ring, 1)[0] for b in row] for row in self.operator]
        columns = [_by_powers(q, ring, count) for q in (*self.source, *self.solution)]
        return [
            ExactClaim(self.unknowns, operator, row[:height], row[height:])
            for row in zip(*columns, strict=True)
        ]

    def statement(self) -> Statement:
        scope = f"for all {', '.join(self.ring.variables)}"
        if self.ring.symbols:
            scope += f" and all complex {', '.join(self.ring.symbols)}"
        if excluded := wording.exclusions(denominators(self.operator, self.source, self.solution)):
            scope += f" with {' and '.join(excluded)}"
        return Statement(
            f"The certificate's polynomials for {', '.join(self.unknowns)} satisfy, exactly and "
            f"{scope}:\n{wording.system(self.unknowns, self.operator, self.source)}\n"
            f"They are:\n{wording.fields(self.unknowns, self.solution)}",
            fmpq(0),
        )


def _by_powers(q: Quotient, ring: Ring, count: int) -> list[Quotient]:
    """The coefficients of the symbol's powers, all below `count`. Halving keeps the work inside FLINT."""
    images = (*ring.gens[: ring.dim], ring.grading, ring.i, ring.zero)
    pieces = [q.num.compose(*images, ctx=ring.context)]
    for level in reversed(range((count - 1).bit_length())):
        power, halves = ring.grading ** (1 << level), list[fmpz_mpoly]()
        for p in pieces:
            high, low = divmod(p, power)
            halves += low, high
        pieces = halves[: -(-count >> level)]
    den = ring.one * q.den.leading_coefficient()
    return [Quotient(ring, p, den) for p in pieces]
