"""Barriers: w >= 1 with L w - F_u w >= a margin > 0. One exists only for a stable solution."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly

from ...algebra.arbs import dyadic, shortened
from ...algebra.chebyshev import approx_values, from_float
from ...algebra.numbers import nearest_float
from ...checker.arithmetic.tensors import size, spread
from ...checker.domains.region import Region
from ...checker.estimates.models import Piece
from ...checker.estimates.ranges import Chebyshev, Multipliers, Range
from ...checker.kinds.comparison import applied, sign_of
from ...domains.sampling import Array
from ...errors import InputError, Undecided
from ..ranges.bounds import Goal
from ..ranges.interpolation import power_of_two_below
from ..ranges.models import Modelling, find_model
from ..ranges.sampling import approx_function
from ..ranges.witnesses import Ranged, searched_range
from .collocation import Collocation
from .problem import Barrier, BoundaryProblem

_DEGREES = {1: (8, 16, 32, 64, 128), 2: (6, 12, 20, 32), 3: (4, 8, 12)}
_RADII = [dyadic(1, -n) for n in (0, 2, 4, 7, 10, 14, 20)]
_WORTH = 4  # the factor by which a larger radius may raise the error, within the tolerance
Slopes = Callable[[Sequence[Array]], Array]  # F_u at points


class _Design(NamedTuple):
    error: float
    w: fmpq_mpoly
    least: float
    margin: float


def designs(
    problem: BoundaryProblem,
    evens: Sequence[bool],
    slope_at: Slopes,
    misfit: float,
    residual: float,
) -> Iterator[_Design]:
    """At rising degree, the barrier that promises the least error, judged at sample points."""
    sign = sign_of(problem.operator)
    for degree in _DEGREES[len(evens)]:
        basis = Collocation(problem, degree, evens)
        slopes = slope_at(basis.points)
        if not np.isfinite(slopes).all():
            return
        sources = np.column_stack([np.full(len(slopes), sign), slopes])
        found = basis.solved(
            slopes, 8 * basis.weight(slopes), sources, np.zeros((len(basis.boundary), 2)), 1e-8
        )
        # w is a constant, plus a multiple of the first column, plus perhaps the second.
        values = np.column_stack([np.ones(len(slopes)), basis.values @ found])
        pushes = sign * (
            np.column_stack([0 * slopes, basis.images @ found]) - slopes[:, None] * values
        )
        dip, height = min(values[:, 1].min(), 0), abs(values[:, 1]).max()
        options = itertools.product(2.0 ** np.arange(-5, 12, 0.5) / height, (0, 1), (0, dip))
        mixes = np.array([(1 - k * low, k, second) for k, second, low in options] + [(1, 0, 0)]).T
        least, most, margin = (
            (values @ mixes).min(0),
            (values @ mixes).max(0),
            (pushes @ mixes).min(0),
        )
        # A margin that is a small share of the push would not survive a rigorous bound.
        is_fit = (least > 1e-4 * most) & (margin > 1e-3 * (pushes @ mixes).max(0))
        with np.errstate(all="ignore"):
            errors = np.where(is_fit, most * np.maximum(misfit / least, residual / margin), np.inf)
        if is_fit.any():
            k = int(np.flatnonzero(errors <= 1.02 * errors.min())[0])
            unit = power_of_two_below(from_float(least[k]) / 2**16 / degree**4)
            w = basis.polynomial(found @ mixes[1:, k], unit) + shortened(from_float(mixes[0, k]))
            yield _Design(errors[k], w, least[k], margin[k])


def _above(p: fmpq_mpoly, region: Region, sampled: float, ends: Sequence[int]) -> Ranged:
    centre, radius = spread(p)
    if centre - radius >= from_float(0.9 * sampled) and (len(ends) == 1 or radius < centre / 4):
        return Ranged(Chebyshev(), centre - radius, centre + radius)
    return searched_range(p, region, Goal(fmpq(0), 600, share=fmpq(1, 8), ends=ends))


def _proved(
    problem: BoundaryProblem, design: _Design, slope: Modelling, radius: Any, nearby: Any
) -> Barrier | None:
    region, (p, alpha), w = problem.region, slope.pair, design.w
    height = _above(w, region, design.least, (0, 1))
    push = sign_of(problem.operator) * (applied(problem.operator, w, region) - p * w) - alpha * w
    pushed = _above(push, region, design.margin, (0,))
    if min(height.lower, pushed.lower) <= 0:
        return None
    scale = shortened(1 / height.lower)
    peak, margin = shortened(height.upper * scale), shortened(pushed.lower * scale, upward=False)
    ranges = _scaled(height.witness, scale), _scaled(pushed.witness, scale)
    return Barrier(w * scale, peak, margin, radius, *ranges, nearby, slope.pieces)


def _scaled(witness: Range, scale: fmpq) -> Range:
    if not isinstance(witness, Multipliers):
        return witness
    return witness._replace(
        cells=[pair and (pair[0] * scale, pair[1] * scale) for pair in witness.cells]
    )


def find_barrier(
    problem: BoundaryProblem,
    evens: Sequence[bool],
    p: fmpq_mpoly,
    misfit: fmpq,
    residual: fmpq,
    tol: fmpq,
) -> Barrier | None:
    """With the largest radius that costs little."""
    sizes = [max(nearest_float(x), 1e-250) for x in (misfit, residual)]
    first = next(designs(problem, evens, slopes_at(problem, p), *sizes), None)
    if first is None:
        return None
    allowed = min(max(nearest_float(tol), 1.2 * first.error), _WORTH * first.error)
    least = shortened(from_float(8 * first.error))
    radii = [None] if problem.is_linear else [r for r in _RADII if r > least] + [least, least / 4]
    rough = (
        from_float(first.margin / first.least)
        / 64
        / max(size(first.w) / from_float(first.least), fmpq(1))
    )
    for radius in radii:
        near, sign = Piece(p, radius or fmpq(0)), sign_of(problem.operator)
        try:
            slope = find_model(problem.slope, problem.coordinates, rough, near, problem.region)
            for design in designs(problem, evens, _worst_slopes(slope.pair, sign), *sizes):
                if radius and radius > least and design.error > allowed:
                    break
                nearby = (
                    find_model(problem.right, problem.coordinates, rough, near).pieces
                    if radius
                    else []
                )
                barrier = _proved(problem, design, slope, radius, nearby)
                if barrier and (not radius or barrier.error(misfit, residual) * 9 / 8 <= radius):
                    return barrier
        except (InputError, Undecided):
            continue  # F is not analytic so far from the approximation
    return None


def _worst_slopes(slope: Piece, sign: int) -> Slopes:
    return lambda at: approx_values(slope.polynomial, at) + sign * nearest_float(slope.error)


def slopes_at(problem: BoundaryProblem, p: fmpq_mpoly) -> Slopes:
    return lambda at: approx_function(problem.slope, problem.coordinates, at)(approx_values(p, at))
