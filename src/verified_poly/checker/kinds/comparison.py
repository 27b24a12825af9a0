"""Kind `comparison`: the solution of L u = F(x, u), u = g, lies within an error of an approximation."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Annotated, Any, NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.polynomials import Ring, ring_of
from ..arithmetic.reals import (
    Place,
    Point,
    Real,
    TwoNumbers,
    in_cube,
    is_definite,
    multiplied,
    quadratic_form,
    scaled_coordinates,
    value_at,
)
from ..core.claims import Statement
from ..core.conditions import Condition, Rejected, require
from ..core.reading import NAME, Reader
from ..domains.region import Region
from ..domains.sides import Segment, Side
from ..domains.table import KnownRegion
from ..estimates.bernstein import require_span
from ..estimates.boundaries import SideWitness, require_misfit, working_bits
from ..estimates.models import Piece, Run
from ..estimates.poles import Pole, Walk, poles_at
from ..estimates.ranges import Range
from ..expressions.analytic import (
    Expression,
    Unknown,
    UnreservedVariables,
    WithoutUnknown,
    WithUnknown,
    differentiated,
    has_radius,
    has_unknown,
    require_unreserved,
)
from ..statements.comparison import theorem
from ..statements.reasons import short_of
from ..statements.wording import coordinates
from .integral import integral_ends

_ZERO = fmpq(0)


def _read_unknown(reader: Reader, data: Any) -> str:
    require(type(data) is str and re.fullmatch(NAME, data), "the unknown needs a name")
    require(data not in ("I", *reader.ring.names), "a name is repeated, or is I")
    return require_unreserved((data,))[0]


def applied(operator: fmpq_mpoly, p: fmpq_mpoly, region: Region) -> fmpq_mpoly:
    """An operator in x, on a polynomial in s."""
    total = 0 * p
    for key, c in operator.terms():
        term = c * p
        for k, (low, high) in enumerate(region.bounds()):
            for _ in range(key[k]):
                term = term.derivative(k) * 2 / (high - low)
        total += term
    return total


def sign_of(operator: fmpq_mpoly) -> int:
    """sigma, or 0 if the operator is not elliptic of order 2."""
    form = quadratic_form(operator)
    return (operator.total_degree() == 2) * (is_definite(-form) - is_definite(form))


def is_laplacian(operator: fmpq_mpoly) -> bool:
    squares = sum(x * x for x in operator.context().gens())
    return operator == operator.leading_coefficient() * squares


def takes_poles(operator: fmpq_mpoly, right: Expression, sides: Sequence[Side]) -> bool:
    """Whether the equation is Poisson's, between straight sides in the plane."""
    is_polygonal = all(isinstance(side, Segment) for side in sides)
    return is_polygonal and is_laplacian(operator) and not has_unknown(right)


class PointValue(NamedTuple):
    point: Place
    lower: fmpq
    upper: fmpq


class Witness(NamedTuple):
    misfit: fmpq
    margin: fmpq
    peak: fmpq
    barrier: Real
    barrier_range: Range
    slope_range: Range
    residual_range: Range
    nearby_model: Sequence[Piece]
    slope_model: Sequence[Piece]
    right_model: Sequence[Piece]
    sides: Sequence[SideWitness]


class ComparisonClaim(NamedTuple):
    variables: UnreservedVariables
    unknown: Annotated[str, _read_unknown]
    operator: Real
    right: WithUnknown
    region: KnownRegion
    boundary: Sequence[WithoutUnknown]
    polynomial: Real
    poles: Sequence[Pole]
    error: fmpq
    radius: fmpq
    values: Sequence[PointValue]
    integral: TwoNumbers | None
    witness: Witness

    kind, version, scope = "comparison", 2, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return ring_of(self.variables, ())

    def approximation(self, at: Point) -> fmpq:
        return value_at(self.polynomial, in_cube(at, self.region.bounds())) + poles_at(
            self.poles, at
        )

    def verify(self) -> None:
        region, own = self.region, self.witness
        region.verify(len(self.variables))
        with Condition("comparison 1"):
            require(len(self.variables) <= 3, "the domain is not allowed")
            sides = region.boundary(self.variables)
        self._verify_problem(sides)
        with Condition("comparison 4"):
            require(own.margin > 0 and own.misfit >= 0, "the margin or the misfit is negative or 0")
            least = own.misfit * own.peak
            require(least <= self.error, lambda: short_of("error", self.error, least))
            require(self.error <= self.radius, "the error exceeds the radius")
        with Condition("comparison 5", lambda: "for the barrier"):
            own.barrier_range.verify(own.barrier, region, fmpq(1), own.peak)
        xs, w = scaled_coordinates(self.variables, region.bounds()), own.barrier
        with Condition("comparison 6", lambda: "for the slope"):
            slope = differentiated(self.right, self.variables, Unknown())
            near = Piece(self.polynomial, self.radius)
            if has_unknown(slope):
                Run(own.nearby_model, xs, near)(self.right)
            else:
                require(not own.nearby_model, "the nearby model must be empty")
            p, alpha = Run(own.slope_model, xs, near)(slope)
            push = sign_of(self.operator) * (applied(self.operator, w, region) - multiplied(p, w))
            own.slope_range.verify(push - alpha * w, region, own.margin, None)
        with Condition("comparison 7", lambda: "for the residual"):
            p, alpha = Run(own.right_model, xs, Piece(self.polynomial, _ZERO))(self.right)
            room = own.misfit * own.margin - alpha
            residual = applied(self.operator, self.polynomial, region) - p
            own.residual_range.verify(residual, region, -room, room)
        self._verify_outputs(list(self._walks(sides)))

    def _verify_problem(self, sides: Sequence[Side]) -> None:
        with Condition("comparison 1"):
            count = len(sides)
            require(
                len(self.boundary) == len(self.witness.sides) == count, f"there are {count} sides"
            )
            require(not has_radius(self.right, *self.boundary), "a leaf has a radius")
        with Condition("comparison 2"):
            require(sign_of(self.operator), "the operator is not elliptic of order 2")
        with Condition("comparison 3"):
            is_poisson = takes_poles(self.operator, self.right, sides)
            require(
                is_poisson or not self.poles, "poles are only for Poisson's equation on a polygon"
            )
            for pole in (pole for pole in self.poles if self.region.holds(pole[:2])):
                raise Rejected(f"the pole at {coordinates(pole[:2])} lies in the closed domain")

    def _walks(self, sides: Sequence[Side]) -> Iterator[Walk]:
        region, misfit = self.region, self.witness.misfit
        bits = working_bits(region, self.poles, misfit)
        triples = zip(sides, self.boundary, self.witness.sides, strict=True)
        for number, (side, data, own) in enumerate(triples, 1):
            with Condition("comparison 8", f"on side {number}".__str__):
                p, alpha = Run(own.model, side.coordinates)(data)
                q = side.restricted(self.polynomial) - p
                yield require_misfit(own, q, self.poles, side, region, misfit - alpha, bits)

    def integral_ends(self, walks: Sequence[Walk]) -> tuple[fmpq, fmpq]:
        least, most = integral_ends(Piece(self.polynomial, self.error), self.region)
        flux, slack = sum(own.flux for own in walks), sum(own.flux_error for own in walks)
        return least + flux - slack, most + flux + slack

    def _verify_outputs(self, walks: Sequence[Walk]) -> None:
        for at, lower, upper in self.values:
            with Condition("comparison 9", partial(coordinates, at)):
                require(
                    self.region.has_value_at(at), "the point is outside the domain, or a corner"
                )
                value = self.approximation(at)
                require_span(value - self.error, value + self.error, lower, upper, "values")
        if self.integral:
            with Condition("comparison 10"):
                require_span(*self.integral_ends(walks), *self.integral, "integrals")

    def statement(self) -> Statement:
        return Statement(theorem(self))
