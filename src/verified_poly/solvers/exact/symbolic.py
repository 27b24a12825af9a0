"""The witness for wide balls: solve with the parameters as symbols, and bound that solution."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import chain, cycle, product
from math import prod
from operator import itemgetter, mul
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mpoly

from ...algebra.arbs import rounded_ball
from ...algebra.quotients import cancel, monomial, over_common_denominator, real_denominator, whole
from ...algebra.values import exact
from ...checker.arithmetic.balls import Ball
from ...checker.arithmetic.polynomials import I_POWER, Exponents, Quotient, Vector, total
from ...checker.core.limits import spend
from ...checker.estimates.bernstein import degrees, transform
from ...checker.estimates.symbolic import Response, Symbolic, sliced
from ...errors import Undecided
from .represented import Solver
from .subdivision import Cell

_ROUNDS, _MOST_CELLS = 6, 500


class Ranges(NamedTuple):
    """The ends of each coefficient's range, over one denominator."""

    lows: list[fmpz]
    highs: list[fmpz]
    den: fmpz


Found = list[list[Ranges]]  # for each piece, what `_Piece.on` gives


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
    search = _Search(witness, source)
    terms: list[dict[Exponents, tuple[fmpq, fmpq]]] = [{} for _ in first]
    for piece, (lows, highs, den) in zip(search.pieces, search.refined(cells), strict=True):
        for key, low, high in zip(piece.keys, lows, highs, strict=True):
            terms[piece.unknown][key] = fmpq(low + high, 2 * den), fmpq(high - low, 2 * den)
    return [rounded_ball(ring, of_unknown, prec) for of_unknown in terms], witness


def _over(den: fmpz, ranges: Ranges) -> Ranges:
    if (factor := den // ranges.den) == 1:
        return ranges
    return Ranges([c * factor for c in ranges.lows], [c * factor for c in ranges.highs], den)


def _union(first: Ranges, second: Ranges) -> Ranges:
    if first is second:
        return first
    den = first.den.lcm(second.den)
    a, b = _over(den, first), _over(den, second)
    return Ranges(list(map(min, a.lows, b.lows)), list(map(max, a.highs, b.highs)), den)


def _is_loose(outer: Ranges, attained: Ranges) -> bool:
    """Whether some range overshoots what is attained by more than a tenth of that."""
    lows, highs, _ = _over(attained.den, outer)
    rows = zip(lows, highs, attained.lows, attained.highs, strict=True)
    return any(10 * max(a - low, high - b) > b - a for low, high, a, b in rows)


class _Piece:
    """Some of an unknown's coefficients: real parts in FLINT's order, then imaginary ones."""

    def __init__(self, unknown: int, column: Vector, radii: Vector) -> None:
        self.unknown, self.centre, self.ring = unknown, column[0], column[0].ring
        self.responses = [pair for pair in zip(column[1:], radii, strict=True) if pair[0]]
        ring, spread = self.ring, self._spread(lambda u: u)
        keys = {*self.centre.num.monoms(), *spread.num.monoms()}
        heads = {(key[: ring.dim], key[I_POWER]) for key in keys}
        self.supports = [
            ring.context.from_dict(
                {ring.key(head): 1 for head, i_power in heads if i_power == part}
            )
            for part in (0, 1)
        ]
        self.keys = [
            ring.key(key[: ring.dim], part)
            for part in (0, 1)
            for key in self.supports[part].monoms()
        ]

    def _spread(self, change: Callable[[Quotient], Quotient]) -> Quotient:
        return total(self.ring, (change(u).absolute.__mul__(r, 1) for u, r in self.responses))

    def on(self, bernstein: Callable[[Quotient], Quotient], weights: "_Weights") -> list[Ranges]:
        """Proved ranges, and those attained at the corners."""
        centre = bernstein(self.centre if weights.sign > 0 else -self.centre)
        spread = self._spread(bernstein)
        ends = [centre - spread, centre + spread] if spread else [centre]
        numerators, common = over_common_denominator(self.ring, ends)
        den = common.leading_coefficient()
        tables = [self._ratios(num if den > 0 else -num, weights) for num in numerators]
        return [
            Ranges(
                [min(pick(row)) * weights.scale for row in tables[0]],
                [max(pick(row)) * weights.scale for row in tables[-1]],
                abs(den) * weights.common,
            )
            for pick in (tuple, weights.corners)
        ]

    def _ratios(self, p: fmpz_mpoly, weights: "_Weights") -> list[tuple[fmpz, ...]]:
        """For each key, the Bernstein coefficients over their weights, times `weights.common`."""
        count, coefficients = len(weights.factors), list[fmpz]()
        imaginary, real = divmod(p, self.ring.i) if self.supports[1] else (self.ring.zero, p)
        for part, support in zip((real, imaginary), self.supports, strict=True):
            if len(part) == count * len(support):
                coefficients += part.coeffs()
            else:  # doubling and adding 1 everywhere makes FLINT list the zeros too
                coefficients += [c >> 1 for c in (2 * part + support * weights.ones).coeffs()]
        return list(zip(*[map(mul, coefficients, cycle(weights.factors))] * count, strict=True))


class _Weights:
    """The Bernstein coefficients of the denominator on a cell, if all have one sign."""

    def __init__(self, q: Quotient, degree: Sequence[int]) -> None:
        self.sign = 1 if q.num.leading_coefficient() > 0 else -1
        self.scale, moduli = q.den.leading_coefficient(), list(map(abs, q.num.coeffs()))
        self.ones = q.ring.context.from_dict(dict.fromkeys(q.num.monoms(), 1))
        self.common = reduce(fmpz.lcm, moduli)
        self.factors = [self.common // c for c in moduli]
        indices = product(*(range(n + 1) for n in degree))
        ends = [k for k, at in enumerate(indices) if all(map(_is_end, at, degree))]
        self.corners = itemgetter(0, *ends)


def _is_end(index: int, degree: int) -> bool:
    return index in (0, degree)


class _Search:
    def __init__(self, witness: Symbolic, source: Sequence[Ball]) -> None:
        self.denominator, ring = witness.denominator, witness.denominator.ring
        solutions = [witness.numerators, *(r.numerators for r in witness.responses)]
        everything = [self.denominator, *chain.from_iterable(solutions)]
        self.degree = degrees(everything, ring.dim, len(ring.symbols))
        self.count = prod(n + 1 for n in self.degree)
        radii = [
            Quotient(ring, source[row].rad.parts[key], source[row].rad.den)
            for row, key, _ in witness.responses
        ]
        self.pieces = [
            _Piece(j, column, radii)
            for rows in sliced(solutions, self.count)
            for j, column in enumerate(zip(*rows, strict=True))
        ]
        sizes = (len(p.keys) + sum(len(u.num) for u, _ in p.responses) for p in self.pieces)
        self.size = self.count * (1 + sum(sizes))

    def on(self, cell: Cell, wider: Found | None) -> Found | None:
        """None if the denominator is unsure. Ranges that a wider cell attains are kept."""
        spend(self.size * max(len(self.degree), 1) ** 2, 0, self.size * 200)

        def bernstein(q: Quotient) -> Quotient:
            return transform(q, q.ring.dim, self.degree, cell.box)

        q = bernstein(self.denominator)
        if len(q.num) < self.count or not (q.is_nonnegative() or (-q).is_nonnegative()):
            return None
        weights = _Weights(q, self.degree)
        return [
            wider[k] if wider and wider[k][0] == wider[k][1] else piece.on(bernstein, weights)
            for k, piece in enumerate(self.pieces)
        ]

    def refined(self, cells: Cell) -> list[Ranges]:
        found: dict[Cell, Found] = {}
        pending: list[tuple[Cell, Found | None]] = [(cell, None) for cell in cells.leaves()]
        for _ in range(_ROUNDS):
            while pending:
                cell, wider = pending.pop()
                if (result := self.on(cell, wider)) is not None:
                    found[cell] = result
                elif len(found) + len(pending) > _MOST_CELLS:
                    raise Undecided("a denominator of the solution may be zero")
                else:
                    pending += ((half, None) for half in self._halve(cell))
            by_piece = list(zip(*found.values(), strict=True))
            outer, inner = (
                [reduce(_union, (pair[k] for pair in pairs)) for pairs in by_piece] for k in (0, 1)
            )
            loose = [
                cell
                for cell, on_cell in found.items()
                if any(
                    _is_loose(pair[0], known) for pair, known in zip(on_cell, inner, strict=True)
                )
            ]
            if not loose or _ == _ROUNDS - 1 or self.size * (len(found) + len(loose)) > 300_000:
                break
            for cell in loose:
                wider = found.pop(cell)
                pending += ((half, wider) for half in self._halve(cell))
        return outer

    def _halve(self, cell: Cell) -> list[Cell]:
        def variation(axis: int) -> fmpq:
            low, high = cell.box[axis]
            return self.degree[axis] * (high - low) / (max(abs(low), abs(high)) or 1)

        return cell.halve(max(range(len(cell.box)), key=variation))
