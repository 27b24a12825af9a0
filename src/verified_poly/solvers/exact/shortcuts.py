"""Faster ways to Theorem 1's exact answer. None of them changes it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import groupby

from flint import fmpz, fmpz_mpoly

from ...algebra.quotients import monomial, whole
from ...checker.arithmetic.polynomials import content
from .arithmetic import Integers
from .cost import Levels
from .differential import Operators
from .inverses import Advective, Inverse, Pivot, Radial, weighted
from .theorem import Series, cancelling, chained, split

Fraction = tuple[fmpz_mpoly, fmpz_mpoly]
_HIGH_DEGREE = 60


def exact_inverses(
    integers: Integers, stages: Sequence[Series], is_answer: bool
) -> Iterator[Inverse[fmpz_mpoly]]:
    """Inverses to run in turn. Cancelling one short series pays only if more work follows."""
    for (is_unit, _), group in groupby(stages, lambda stage: (_is_unit(stage), stage.rest)):
        if is_unit:
            inverse = _in_one_pass(integers, list(group))
            yield inverse if is_answer and not stages[1:] else cancelling(integers, inverse)
        else:
            yield from (cancelling(integers, _fastest(integers, stage)) for stage in group)


def _is_unit(stage: Series) -> bool:
    return isinstance(stage.lowest, Pivot) and not any(stage.lowest.key)


def _fastest(integers: Integers, stage: Series) -> Inverse[fmpz_mpoly]:
    if isinstance(stage.lowest, Advective) and len(set(map(sum, stage.rest))) == 1:
        return _by_degrees(integers, stage)
    if isinstance(stage.lowest, Radial) and not stage.rest:
        return _from_cauchy_data(integers, stage.lowest)
    return stage.inverse(integers)


def _in_one_pass(integers: Integers, stages: Sequence[Series]) -> Inverse[fmpz_mpoly]:
    """For factors d + c L with the same L: one power series in L inverts their product."""
    ring, step = integers.ring, Operators(integers, [[stages[0].rest]])
    in_turn = chained(integers, [cancelling(integers, s.inverse(integers)) for s in stages])

    @lru_cache(maxsize=32)
    def weights_for(count: int) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
        (series, denominator), *others = (
            integers.weights([stage.lowest.divisor] * count, -stage.content) for stage in stages
        )
        for weights, below in others:
            series = [weighted(integers, series[: j + 1], weights[j::-1]) for j in range(count)]
            denominator = integers.reduce(denominator * below)
        shared = reduce(fmpz.gcd, map(content, series), content(denominator))
        return [w / shared for w in series], denominator / shared

    def solve(source: fmpz_mpoly) -> Fraction:
        levels, h = Levels[fmpz_mpoly](), source
        while h:
            levels.keep(h)
            if 2 * len(levels) > _HIGH_DEGREE or levels.is_full:
                return in_turn(source, ring.one)
            (h,) = step(h)
        weights, denominator = weights_for(len(levels))
        return weighted(integers, levels, weights), denominator

    return solve


def _by_degrees(integers: Integers, stage: Series) -> Inverse[fmpz_mpoly]:
    """Feed the series its source from the top degree down, so that each term has few degrees."""
    ring, first = integers.ring, stage.lowest.inverse(integers)
    rest = Operators(integers, [[{key: -c * stage.content for key, c in stage.rest.items()}]])
    gap = 2 * (sum(next(iter(stage.rest))) - 1)

    def solve(source: fmpz_mpoly) -> Fraction:
        graded = integers.grade(source, range(ring.dim), 0)
        least, h = int(graded.degrees()[-1]) + 2, ring.zero
        levels, divisors, below = Levels[fmpz_mpoly](), [], ring.one
        while graded or h:
            least = max(least - gap, 0)
            piece, graded = divmod(graded, ring.grading**least)
            if h := integers.reduce(h + integers.ungrade(piece) * below):
                level, divisor = integers.cancel(*first(h))
                levels.keep(level)
                divisors.append(divisor)
                (h,), below = rest(level), integers.reduce(below * divisor)
        weights, denominator = integers.weights(divisors)
        return weighted(integers, levels, weights), denominator

    return solve


def _from_cauchy_data(integers: Integers, radial: Radial) -> Inverse[fmpz_mpoly]:
    """For few terms of high degree, the formula gives only the lowest powers of one variable.

    Back-substitution gives the rest. The formula alone passes over the answer once for each degree.
    """
    ring, formula = integers.ring, radial.inverse(integers)
    base = sum((c * monomial(ring, key) for key, c in radial.terms.items()), ring.zero)
    operator = whole(ring, radial.constant * base**radial.m)
    if len(radial.active) < 3 or not (operator.is_numeric() and operator.is_real()):
        return formula

    def solve(source: fmpz_mpoly) -> Fraction:
        degrees = source.degrees()
        if (highest := max(degrees[: ring.dim])) < _HIGH_DEGREE:
            return formula(source)
        z, order = min(radial.active, key=degrees.__getitem__), 2 * radial.m
        pivot, power = tuple(order * (k == z) for k in range(ring.dim)), ring.gens[z] ** order
        if pivot not in operator.parts or 16 * len({key[z] for key in source.monoms()}) > highest:
            return formula(source)
        data, below = integers.cancel(*radial.inverse(integers, lambda p: p % power)(source))
        if not (left := source * below - Operators(integers, [[operator.parts]])(data)[0]):
            return data, below
        more, factor = split(ring, operator.parts, lambda _: pivot, False).inverse(integers)(left)
        return data * factor + more, below * factor

    return solve
