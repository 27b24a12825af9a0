"""Finding the pieces of a model. The checker's own run works out their errors."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mpoly

from ...algebra.numbers import nearest_float
from ...checker.arithmetic.constants import above_exp, bits_below
from ...checker.arithmetic.reals import (
    Point,
    at_origin,
    cube,
    roots,
    scaled_coordinates,
)
from ...checker.arithmetic.tensors import spread
from ...checker.core.conditions import Rejected
from ...checker.core.limits import within
from ...checker.domains.region import Region
from ...checker.estimates.models import Piece
from ...checker.expressions.analytic import Expression
from ...checker.statements.formulas import formula
from ...errors import Error, InputError, LimitExceeded, Undecided
from ...language.variables import Variables
from .bounds import Goal, Patch, search
from .interpolation import MOST_NODES, interpolated, power_of_two_below
from .proposing import Proposing
from .witnesses import image_of

_TRIES = 5
# By the number of variables that occur: beyond these, cells serve better than one polynomial.
_WIDEST_EXPONENT = {1: 40, 2: 12, 3: 5}
_WIDEST_RATIO = {1: 400, 2: 60, 3: 12}
_ROUGH = fmpq(1, 64)
_SIGN_GOAL = Goal(fmpq(0), 200, share=fmpq(1, 2), ends=(0,))
_NEEDS = {
    "reciprocal": "a divisor is 0",
    "sqrt": "the root's argument is not positive",
    "log": "the logarithm's argument is not positive",
}


class Singular(Exception):
    """A step is not analytic near a point, surely or for all that can be seen."""

    node: Expression

    def __init__(self, function: str, at: Point, is_sure: bool) -> None:
        self.function, self.at, self.is_sure = function, at, is_sure


class Finder(Proposing):
    is_cautious = False  # whether it gives up at once on a step that would need a high degree

    def __init__(self, coordinates: Sequence[fmpq_mpoly], unknown: Piece | None, aim: fmpq) -> None:
        super().__init__([], coordinates, unknown)
        self.aim, self.is_resolved = aim, True

    def pair_of(self, node: Expression, operands: Sequence[Piece]) -> Piece:
        try:
            return super().pair_of(node, operands)
        except Singular as error:
            error.node = node
            raise

    def approximation(self, function: str, operand: Piece) -> fmpq_mpoly:
        p = operand.polynomial
        centre, radius = spread(p)
        most, active = abs(centre) + radius, sum(n > 0 for n in p.degrees())
        if function in ("sin", "cos") and radius > 4 * active * MOST_NODES.get(active, 12):
            self.is_resolved = False  # far more waves than nodes: nothing comes nearer than 0
            return 0 * p
        least = self._away_from_zero(function, operand) if function in _NEEDS else fmpq(1)
        is_steep = function == "exp" and radius > _WIDEST_EXPONENT.get(active, 3)
        if self.is_cautious and (
            is_steep or (function in _NEEDS and most > least * _WIDEST_RATIO.get(active, 6))
        ):
            raise Undecided("one polynomial would need a high degree")
        # How much an error in the piece grows in its condition, roughly.
        if function == "reciprocal":
            error = min(fmpq(1) if self.is_auxiliary else self.aim * least, _ROUGH) / (4 * most)
        elif function == "sqrt":
            error = min(self.aim * roots(least, 8)[0], least * _ROUGH) / (8 * roots(most, 8)[1])
        else:
            growth = above_exp(2 * radius) if function == "exp" else 1 + most / least
            error = min(self.aim, _ROUGH) / (256 * growth * (1 + radius))
        bits = bits_below(error) + 2 * bits_below(least) + most.ceil().bit_length() + 32
        bits += 2 * int(max(centre + radius, fmpq(0)).ceil()) * (function == "exp")
        within("precision", bits)
        act = (lambda x: 1 / x) if function == "reciprocal" else getattr(arb, function)
        r, is_resolved = interpolated(act, p, error, bits)
        self.is_resolved &= is_resolved
        return r

    def _away_from_zero(self, function: str, operand: Piece) -> fmpq:
        """A lower bound on the operand's modulus. Raises Singular if there is none."""
        p, alpha = operand
        q = -p if function == "reciprocal" and at_origin(p) < 0 else p
        centre, radius = spread(q)
        if centre > 2 * radius + alpha:
            return centre - radius
        found = search([Patch(q, 0 * q, cube(len(self.axes)))], _SIGN_GOAL)
        if found.lower > alpha:
            return found.lower
        value, at = found.reached[0]
        is_sure = value <= -alpha
        if function == "reciprocal" and value < 0:
            inner, outer = fmpq(0), fmpq(bool(at_origin(q)))
            for _ in range(40):
                middle = (inner + outer) / 2
                inner, outer = (
                    (middle, outer) if q(*(middle * s for s in at)) > 0 else (inner, middle)
                )
            at = [outer * s for s in at]
        raise Singular(function, image_of(self.coordinates, at), is_sure)


class Modelling(NamedTuple):
    pieces: list[Piece]
    pair: Piece


def find_model(
    expression: Expression,
    coordinates: Sequence[fmpq_mpoly],
    tol: fmpq,
    unknown: Piece | None = None,
    region: Region | None = None,
    is_cautious: bool = False,
) -> Modelling:
    """A model within tol, if one is found. Any error that is carried in from balls stays."""
    aim, best, failure = tol / 4, None, None
    for _ in range(_TRIES):
        finder = Finder(coordinates, unknown, aim)
        finder.is_cautious = is_cautious
        try:
            pair = finder(expression)
        except (Singular, Rejected) as error:
            failure, aim = error, aim / 2**32
            if (
                best
                or getattr(error, "is_sure", False)
                or not finder.is_resolved
                or not finder.model
            ):
                break
            continue
        except LimitExceeded:
            if best:
                break
            raise
        has_stalled = best is not None and pair.error > best.pair.error / 2
        if best is None or pair.error < best.pair.error:
            best = Modelling(finder.model, pair)
        if pair.error <= tol or has_stalled or not finder.is_resolved or not finder.model:
            break
        aim = power_of_two_below(aim * tol / pair.error / 2)
    if best is None:
        raise _explained(failure, expression, coordinates[0].context().names(), region)
    if is_cautious and best.pair.error > tol and not finder.is_resolved:
        raise Undecided("one polynomial came no nearer")
    return best


def _explained(
    failure: Exception | None,
    expression: Expression,
    variables: Sequence[str],
    region: Region | None,
) -> Error:
    if not isinstance(failure, Singular):
        return Undecided(
            f"no polynomial was shown to be near {formula(expression):.200}: it varies too fast here, or "
            f"comes too near a singularity ({failure}). Try smaller regions"
        )
    place = ", ".join(
        f"{x} = {nearest_float(c):.6g}" for x, c in zip(variables, failure.at, strict=True)
    )
    what, need = f"{formula(failure.node):.200}", _NEEDS[failure.function]
    mend = "Keep the region away from that place"
    if region and not region.holds(failure.at):
        return Undecided(
            f"{what} is not analytic near {place}, where {need}. That is outside the region, but a "
            "model must hold on its whole bounding box. Split the region into smaller ones"
        )
    if failure.is_sure:
        return InputError(f"{what} is not analytic at {place}: {need} there. {mend}")
    return Undecided(f"{what} may not be analytic near {place}: {need} there, or nearly. {mend}")


def model_on(
    expression: Expression,
    variables: Variables,
    region: Region,
    tol: fmpq,
    is_cautious: bool = True,
) -> Modelling:
    """If it `is_cautious`, it raises `Undecided` wherever cells would serve better."""
    coordinates = scaled_coordinates(variables, region.bounds())
    return find_model(expression, coordinates, tol, region=region, is_cautious=is_cautious)
