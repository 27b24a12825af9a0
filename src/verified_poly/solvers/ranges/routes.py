"""Claims about a function on a region: by one polynomial where that serves, and else cell by cell.

One polynomial gives a claim of version 2, which also says that the function is analytic.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from flint import fmpq, fmpz

from ...algebra import expressions
from ...algebra.arbs import outward
from ...checker.arithmetic.constants import bits_below
from ...checker.arithmetic.reals import Point, roots
from ...checker.core.limits import metered
from ...checker.domains.region import Region
from ...checker.domains.table import REGIONS
from ...checker.estimates.covers import Cover, Whole
from ...checker.estimates.integrals import integral_ends
from ...checker.expressions.analytic import Expression, plain_leaf
from ...checker.expressions.piecewise import new_steps
from ...checker.kinds.by_cells import (
    CellBoundClaim,
    CellH1,
    CellIntegralClaim,
    CellL2,
    CellNormClaim,
    CellSup,
    largest_modulus,
    sum_of_squares,
    with_slopes,
)
from ...checker.kinds.integral import IntegralClaim
from ...checker.kinds.norm import H1, L2, NormClaim
from ...checker.kinds.region_bound import RegionBoundClaim
from ...errors import InputError, LimitExceeded, Undecided
from ...language.closures import closed
from ...language.variables import Variables
from ...problem.functions import Functions
from ..cells.integrals import covered_integral
from ..cells.ranges import Covered, covered_range
from .bounds import Goal
from .function_bounds import bound_claim
from .leaves import as_one_ball
from .models import model_on
from .norms import real_parts, squares_claim, sup_claim
from .sampling import sampled_sizes

T = TypeVar("T")
_FINEST = fmpq(1, 2**64)  # what cells aim at for a tolerance of 0


def is_of_version_2(region: Region) -> bool:
    return type(region) in REGIONS


def _by_one_polynomial(search: Callable[[], T], functions: Sequence[Expression]) -> T | None:
    """None where cells may do what it does not. They do nothing for a polynomial that is too large."""
    if new_steps(*functions):
        return None
    try:
        with metered():
            return search()
    except (InputError, Undecided, LimitExceeded):
        if all(map(plain_leaf, functions)):
            raise
    return None


def _range(expression: Expression, names: Variables, region: Region, goal: Goal) -> Covered:
    """With ends that are short decimals."""
    tol, size = goal.tol or _FINEST, max(sampled_sizes([expression], region))
    with metered():
        found = covered_range(expression, names, region, goal._replace(tol=tol * 7 / 8), size)
    unit = fmpz(10) ** (bits_below(tol) * 31 // 100 + 3)
    return found._replace(
        lower=fmpq((found.lower * unit).floor(), unit),
        upper=fmpq((found.upper * unit).ceil(), unit),
    )


def bounded(
    function: expressions.Expression, names: Variables, region: Region, goal: Goal
) -> tuple[RegionBoundClaim | CellBoundClaim, list[Point]]:
    """And where the function comes near each bound."""
    expression, aim = as_one_ball(function, names, region, goal)
    search = partial(bound_claim, expression, names, region, aim)
    if is_of_version_2(region) and (found := _by_one_polynomial(search, [expression])):
        return found
    cover, lower, upper, points = _range(expression := closed(expression), names, region, aim)
    return CellBoundClaim(names, expression, region, lower, upper, cover), points


def _whole(
    expression: Expression, names: Variables, region: Region, tol: fmpq
) -> tuple[Whole, fmpq, fmpq] | None:
    def search() -> tuple[Whole, fmpq, fmpq]:
        pieces, pair = model_on(
            expression, names, region, tol / 4 / (region.measure_ends()[1] or 1)
        )
        return Whole(pieces), *integral_ends(pair, region)

    return _by_one_polynomial(search, [expression])


def integrated(
    expression: Expression, names: Variables, region: Region, tol: fmpq
) -> IntegralClaim | CellIntegralClaim:
    if found := _whole(expression, names, region, tol):
        whole, ends = found[0], outward(*found[1:])
        if is_of_version_2(region):
            return IntegralClaim(names, expression, region, *ends, whole.model)
        return CellIntegralClaim(names, expression, region, *ends, whole)
    with metered():
        cover, lower, upper = covered_integral(expression := closed(expression), names, region, tol)
    return CellIntegralClaim(names, expression, region, *outward(lower, upper), cover)


def sup_norm(given: Functions, goal: Goal) -> NormClaim | CellNormClaim:
    functions, names, region = given
    components = [as_one_ball(function, names, region, goal)[0] for function in functions]
    if is_of_version_2(region) and (
        found := _by_one_polynomial(lambda: sup_claim(*given, goal), components)
    ):
        return found
    components = list(map(closed, components))
    largest = largest_modulus(components)
    cover, _, upper, _ = _range(largest, names, region, goal._replace(ends=(1,), tol=goal.tol / 2))
    lower = max(cover.extremes(largest, region, names).reached, fmpq(0))
    return CellNormClaim(names, outward(lower, upper)[0], upper, CellSup(region, components, cover))


def square_norm(given: Functions, has_slopes: bool, tol: fmpq) -> NormClaim | CellNormClaim:
    components, (_, names, region) = real_parts(given), given
    if has_slopes:
        for function in given.functions:
            expressions.require_smooth(function, "the H1 norm")
    if is_of_version_2(region):
        found = _by_one_polynomial(
            lambda: squares_claim(given, H1 if has_slopes else L2, tol), components
        )
        if found:
            return found
    entries = (
        with_slopes(components, names)
        if has_slopes
        else (components := list(map(closed, components)))
    )
    square, tol = sum_of_squares(entries), tol or _FINEST
    sizes = sampled_sizes([square], region)
    estimate = roots(region.measure_ends()[1] * sum(sizes, fmpq(0)) / len(sizes), 8).below
    witness: Cover | Whole
    for _ in range(3):  # the square's tolerance follows the norm, which only a search tells
        allowed = tol * max(estimate, tol / 2)
        if whole := _whole(square, names, region, allowed):
            witness, least, most = whole
        else:
            with metered():
                witness, least, most = covered_integral(square, names, region, allowed)
        bits = bits_below(tol) + 16
        lower, upper = roots(max(least, fmpq(0)), bits).below, roots(most, bits).above
        if upper - lower <= tol * 15 / 16 or most - least > allowed:
            break
        estimate = min(estimate / 2, lower or upper / 64)
    norm = (CellH1 if has_slopes else CellL2)(region, components, witness)
    lower, upper = outward(lower, upper)
    return CellNormClaim(names, max(lower, fmpq(0)), upper, norm)
