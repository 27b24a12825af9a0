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
            and all(entry.is_numeric() for row in self.operator for entry in row)
            and all(q.den.is_constant() for q in quotients),
            "the claim is no sum over the powers of one symbol",
        )
        ring = ring_of(self.ring.variables, ())
        highest_power = int(max(0, *(q.num.degrees()[ring.dim] for q in quotients)))
        count = highest_power + 1
        operator = [[_by_powers(entry, ring, 1)[0] for entry in row] for row in self.operator]
        sources = zip(*(_by_powers(f, ring, count) for f in self.source), strict=True)
        solutions = zip(*(_by_powers(u, ring, count) for u in self.solution), strict=True)
        return [
            ExactClaim(self.unknowns, operator, source, solution)
            for source, solution in zip(sources, solutions, strict=True)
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
    """The coefficients of the symbol's powers, which are all below `count`.

    They lie in `ring`, which lacks the symbol, so its grading stands in for it. Splitting each
    piece into a low and a high half keeps the work inside FLINT.
    """
    images = (*ring.gens[: ring.dim], ring.grading, ring.i, ring.zero)
    pieces = [q.num.compose(*images, ctx=ring.context)]
    for level in reversed(range((count - 1).bit_length())):
        width = 2**level  # the number of powers in each half
        divisor = ring.grading**width
        halves: list[fmpz_mpoly] = []
        for piece in pieces:
            high, low = divmod(piece, divisor)
            halves += [low, high]
        needed = (count + width - 1) // width  # any further half is 0
        pieces = halves[:needed]
    den = ring.one * q.den.leading_coefficient()
    return [Quotient(ring, p, den) for p in pieces]
