"""Theorem 1: with E = E_q + R and a right inverse S of E_q, S sum (-R S)^j inverts E."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpz_mpoly

from ...algebra.quotients import whole
from ...checker.arithmetic.polynomials import Exponents, Ring, factors
from .arithmetic import Arithmetic, P
from .cost import Levels
from .differential import Operators, OperatorTerms
from .inverses import Advective, Inverse, Pivot, Radial, formula, weighted

PivotRule = Callable[[OperatorTerms], Exponents]


class Series(NamedTuple):
    """An operator split as (what `lowest` inverts) + `content` * `rest`."""

    lowest: Pivot | Advective | Radial
    rest: OperatorTerms
    content: fmpz_mpoly

    def inverse(self, arithmetic: Arithmetic[P]) -> Inverse[P]:
        first = self.lowest.inverse(arithmetic)
        rest = Operators(arithmetic, [[self.rest]])
        ratio = arithmetic.lift(-self.content)
        is_division = isinstance(self.lowest, Pivot)

        def batch(h: P) -> tuple[P, P, int, P]:
            """The sum of as many terms as fit in memory, their number, and what is left to solve."""
            levels, divisors = Levels[P](), []
            while h and not levels.is_full:
                level, divisor = first(h) if is_division else arithmetic.cancel(*first(h))
                levels.keep(level)
                divisors.append(divisor)
                (h,) = rest(level)
            weights, denominator = arithmetic.weights(divisors, ratio)
            return weighted(arithmetic, levels, weights), denominator, len(levels), h

        def solve(h: P) -> tuple[P, P]:
            total, denominator, done, h = batch(h)
            while h:
                more, below, count, h = batch(h)
                weight = arithmetic.lift((-self.content) ** done)
                total = arithmetic.reduce(total * below + more * weight)
                denominator, done = arithmetic.reduce(denominator * below), done + count
                Levels.afford(total)
            return total, denominator

        return first if not self.rest and isinstance(self.lowest, Radial | Advective) else solve


def lowest_part(terms: OperatorTerms) -> OperatorTerms:
    order = min(map(sum, terms))
    return {key: c for key, c in terms.items() if sum(key) == order}


def corners(terms: OperatorTerms) -> list[Exponents]:
    """Terms that are least in some graded order, and so can be pivots. The default comes first."""
    keys = list(lowest_part(terms))
    others = (max(keys, key=lambda key: (key[k], key)) for k in range(len(keys[0])))  # noqa: B023
    return list(dict.fromkeys([min(keys), *others]))


def default_pivot(terms: OperatorTerms) -> Exponents:
    return min(lowest_part(terms))


def split(
    ring: Ring, terms: OperatorTerms, pivot: PivotRule = default_pivot, formulas: bool = True
) -> Series:
    """Use the paper's formula for the lowest part if there is one, and else back-substitution."""
    inverted = lowest_part(terms)
    lowest: Pivot | Advective | Radial | None = formula(ring, inverted) if formulas else None
    if lowest is None:
        key = pivot(terms)
        lowest, inverted = Pivot(key, terms[key]), {key: terms[key]}
    rest = {key: c for key, c in terms.items() if key not in inverted}
    content = reduce(fmpz_mpoly.gcd, rest.values(), ring.zero) or ring.one
    return Series(lowest, {key: c / content for key, c in rest.items()}, content)


def stages(
    ring: Ring, operator: fmpz_mpoly, pivot: PivotRule = default_pivot, formulas: bool = True
) -> list[Series]:
    """Series to run in turn. Factors with a term of order 0 go first, which is only faster:
    their inverses are unique and commute with everything, so the answer is Theorem 1's."""
    pieces = [operator]
    if 4 < len(operator) <= 200 and 2 < operator.total_degree() <= 40:
        origin, units = (0,) * ring.dim, []
        for factor, count in factors(operator):
            parts = whole(ring, factor).parts
            units += [factor] * count * (origin in parts and len(parts) > 1)
        core = reduce(fmpz_mpoly.__truediv__, units, operator)
        pieces = [*units, core]
        if units and list(whole(ring, core).parts) == [origin]:
            pieces = [*units[1:], units[0] * core]
    return [split(ring, whole(ring, factor).parts, pivot, formulas) for factor in pieces]


def cancelling(arithmetic: Arithmetic[P], inverse: Inverse[P]) -> Inverse[P]:
    return lambda h: arithmetic.cancel(*inverse(h))


def chained(
    arithmetic: Arithmetic[P], inverses: Sequence[Inverse[P]]
) -> Callable[[P, P], tuple[P, P]]:
    """The whole inverse, from one numerator and denominator to another."""

    def solve(h: P, denominator: P) -> tuple[P, P]:
        for inverse in inverses:
            h, more = inverse(h)
            denominator = arithmetic.reduce(denominator * more)
        return h, denominator

    return solve
