"""The witness for wide balls: solve with the parameters as symbols, and bound that solution."""

from collections.abc import Sequence
from itertools import product
from math import prod

from flint import fmpq

from ..algebra.arbs import from_arb, to_arb
from ..algebra.quotients import cancel, monomial, over_common_denominator, real_denominator, whole
from ..algebra.value import exact
from ..checker.core.balls import Ball
from ..checker.core.limits import spend
from ..checker.core.polynomials import UNNAMED, Exponents, Quotient
from ..checker.lemmas.bernstein import degrees, transform
from ..checker.lemmas.symbolic import Response, Symbolic
from ..errors import Undecided
from .represented import Solver
from .subdivision import Cell

# By unknown and monomial, the ends of a coefficient's range.
Ranges = dict[tuple[int, Exponents], tuple[fmpq, fmpq]]
_ROUNDS, _MOST_CELLS = 6, 500
_ZERO = fmpq(0)


def by_symbols(
    solver: Solver, source: Sequence[Ball], cells: Cell, prec: int
) -> tuple[list[Ball], Symbolic]:
    """Halves `cells` further where that is needed, or makes the balls notably narrower."""
    ring = solver.ring
    wide = [(i, key) for i, f in enumerate(source) for key in sorted(f.rad.parts)]
    sources = [[exact(f.mid) for f in source]]
    zero = exact(ring.constant(0))
    for row, key in wide:
        unit = exact(whole(ring, monomial(ring, key)))
        sources.append([unit if i == row else zero for i in range(len(source))])
    solutions = [[cancel(real_denominator(u)) for u in solver.solve(f)] for f in sources]
    # Only the part with symbols is shared: integer denominators may stay where they are.
    shares = [whole(ring, u.den.primitive()[1]) for fields in solutions for u in fields]
    common = over_common_denominator(ring, [Quotient(ring, ring.one, s.num) for s in shares])[1]
    denominator = whole(ring, common)
    first, *others = ([cancel(u * denominator) for u in fields] for fields in solutions)
    responses = [Response(*place, fields) for place, fields in zip(wide, others, strict=True)]
    witness = Symbolic(denominator, first, responses)
    ranges = _Ranges(witness, source).refined(cells)
    fields = []
    for j in range(len(first)):
        pairs = {
            key: from_arb(to_arb((low + high) / 2, (high - low) / 2, prec))
            for (unknown, key), (low, high) in ranges.items()
            if unknown == j
        }
        fields.append(Ball(*(ring.from_terms({k: p[n] for k, p in pairs.items()}) for n in (0, 1))))
    return fields, witness


def _union(ranges: Sequence[Ranges]) -> Ranges:
    def ends(key: tuple[int, Exponents]) -> tuple[fmpq, fmpq]:
        pairs = [r.get(key, (_ZERO, _ZERO)) for r in ranges]
        return min(low for low, _ in pairs), max(high for _, high in pairs)

    return {key: ends(key) for key in set().union(*ranges)}


class _Ranges:
    def __init__(self, witness: Symbolic, source: Sequence[Ball]) -> None:
        self.witness, self.ring = witness, witness.denominator.ring
        ring = self.ring
        self.radii = [
            Quotient(ring, source[r.row].rad.parts[r.exponents], source[r.row].rad.den)
            for r in witness.responses
        ]
        self.everything = [witness.denominator, *witness.numerators]
        self.everything += [u for r in witness.responses for u in r.numerators]
        self.degree = degrees(self.everything, ring.dim, len(ring.symbols))
        self.size = prod(n + 1 for n in self.degree) * sum(len(u.parts) for u in self.everything)

    def on(self, cell: Cell) -> tuple[Ranges, Ranges] | None:
        """Proved ranges, and those attained at the corners; None if the denominator is unsure."""
        ring, dim = self.ring, self.ring.dim
        spend(self.size * max(len(self.degree), 1) ** 2, 0, self.size * 200)

        def bernstein(q: Quotient) -> Quotient:
            return transform(q, dim, self.degree, cell.box)

        weights = {
            key[ring.symbol_powers]: c
            for key, c in bernstein(self.witness.denominator).terms().items()
        }
        if (
            len(weights) < prod(n + 1 for n in self.degree)
            or len({c > 0 for c in weights.values()}) > 1
        ):
            return None
        corners = set(product(*({0, n} for n in self.degree)))
        outer: Ranges = {}
        inner: Ranges = {}
        for j, numerator in enumerate(self.witness.numerators):
            spread = ring.constant(0)
            for response, radius in zip(self.witness.responses, self.radii, strict=True):
                spread += bernstein(response.numerators[j]).absolute.__mul__(radius, 1)
            mids, rads = bernstein(numerator).terms(), spread.terms()
            for head, tail in {(key[:dim], key[UNNAMED]) for key in mids | rads}:
                pairs = {}
                for index, weight in weights.items():
                    key = head + index + tail
                    mid, rad = mids.get(key, _ZERO) / weight, rads.get(key, _ZERO) / abs(weight)
                    pairs[index] = mid - rad, mid + rad
                place = j, head + (0,) * len(self.degree) + tail
                for ranges, indices in (outer, pairs), (inner, corners):
                    ranges[place] = (
                        min(pairs[k][0] for k in indices),
                        max(pairs[k][1] for k in indices),
                    )
        return outer, inner

    def refined(self, cells: Cell) -> Ranges:
        found: dict[Cell, tuple[Ranges, Ranges]] = {}
        pending = cells.leaves()
        for _ in range(_ROUNDS):
            while pending:
                cell = pending.pop()
                if (result := self.on(cell)) is not None:
                    found[cell] = result
                elif len(found) + len(pending) > _MOST_CELLS:
                    raise Undecided("a denominator of the solution may be zero")
                else:
                    pending += self._halve(cell)
            outer, inner = (_union([pair[k] for pair in found.values()]) for k in (0, 1))
            loose = [cell for cell, (own, _) in found.items() if _is_loose(own, inner)]
            if not loose or _ == _ROUNDS - 1 or self.size * (len(found) + len(loose)) > 300_000:
                break
            for cell in loose:
                del found[cell]
                pending += self._halve(cell)
        return outer

    def _halve(self, cell: Cell) -> list[Cell]:
        def variation(axis: int) -> fmpq:
            low, high = cell.box[axis]
            return self.degree[axis] * (high - low) / (max(abs(low), abs(high)) or 1)

        return cell.halve(max(range(len(cell.box)), key=variation))


def _is_loose(outer: Ranges, attained: Ranges) -> bool:
    """Whether some range overshoots what is attained by more than a tenth of that."""
    for place, (low, high) in outer.items():
        least, most = attained[place]
        if 10 * max(least - low, high - most) > most - least:
            return True
    return False
