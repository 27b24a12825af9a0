"""The enclosed solution of a boundary value problem."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from ..certificates.matching import Meant
from ..checker.arithmetic.reals import Point, at_origin
from ..checker.core.conditions import require
from ..checker.expressions.analytic import Expression, RealBall
from ..checker.expressions.trees import Binary, are_same
from ..checker.statements.comparison import problem_lines
from ..checker.statements.formulas import between
from ..checker.statements.wording import coordinates, decimal
from ..domains.domain import Domain
from ..domains.reading import as_region
from ..domains.table import public
from ..equations.boundary_problems import boundary_data, domain_of
from ..equations.equation import source_names
from ..equations.semilinear import semilinear
from ..io.files import Path
from ..language.analytic import as_expression
from ..language.entries import Entry
from ..language.printing import rounded
from ..polynomial import is_array, require_point
from ..solvers.comparison.problem import BoundaryProblem
from .approximants import Approximant, Expansion, HasSeries
from .functions import WithTolerance


class Interval(NamedTuple):
    lower: fmpq
    upper: fmpq

    def __repr__(self) -> str:
        """Rounded outward."""
        return "[{}, {}]".format(*between(self.lower, "_", self.upper).split(" <= _ <= "))

    def __reduce__(self) -> tuple[Any, ...]:
        from ..pickling import restore

        return restore, ("interval", *((int(end.p), int(end.q)) for end in self))


def _are_opposite(a: Expression, b: Expression) -> bool:
    """Whether they are opposite polynomials, or one is spelt as 0 less the other."""
    if isinstance(a, RealBall) and isinstance(b, RealBall):
        return a.mid == -b.mid
    for first, second in ((a, b), (b, a)):
        match first:
            case Binary("-", RealBall(mid), negated) if not mid and are_same(negated, second):
                return True
    return False


class EnclosedSolution(WithTolerance, HasSeries):
    """A solution exists within `error` of an approximation, on the whole domain."""

    _parts = ("equation", "source", "domain", "boundary data")

    @property
    def _problem(self) -> BoundaryProblem:
        return BoundaryProblem.of(self._claim)

    def _match(self, meant: Meant) -> list[str]:
        claim, names = self._claim, self.variables
        if set(meant.given()) - {"kind", "dimension"}:
            meant.require_usual(names)
        meant.require_domain(claim.region, names)
        if meant.equation is not None:
            _, operator, right = semilinear(meant.equation, names, meant.source)
            sign = 1 if operator == claim.operator else -1
            require(sign * operator == claim.operator, "its operator differs")
            agree = are_same if sign == 1 else _are_opposite
            require(agree(right, claim.right), "its right side differs, or is spelt otherwise")
        elif meant.source is not None:
            own = as_expression(Entry(meant.source).formula(names), names)
            require(are_same(own, claim.right), "its right side differs, or is spelt otherwise")
        if meant.boundary is not None:
            self._match_boundary(meant)
        return ["source"] * (meant.equation is not None)

    def _match_boundary(self, meant: Meant) -> None:
        """A list follows the sides of the caller's domain, which may come in another order."""
        claim, names = self._claim, self.variables
        shape = claim.region if meant.domain is None else domain_of(as_region(meant.domain), names)
        known = source_names(meant.equation) if meant.equation else {}

        def by_middle(region: Any, data: Sequence[Expression]) -> dict[Point, Expression]:
            return {
                tuple(map(at_origin, side.coordinates)): g
                for side, g in zip(region.boundary(names), data, strict=True)
            }

        ours = by_middle(shape, boundary_data(meant.boundary, shape, names, known))
        require(
            all(are_same(ours[at], g) for at, g in by_middle(claim.region, claim.boundary).items()),
            "its boundary data differ, or are spelt otherwise",
        )

    def _facts(self) -> dict[str, Any]:
        values = [own._asdict() for own in self.values]
        facts = {"error": self.error, "radius": self.radius, "converged": self.converged}
        return facts | {"values": values, "integral": self.integral and self.integral._asdict()}

    def _shortfall(self) -> fmpq:
        return self.error

    def _obstacle(self) -> str:
        problem = self._problem
        if jumps := problem.jumps():
            at, jump = max(jumps, key=lambda pair: pair[1])
            return (
                f"the boundary data jump by about {rounded(jump, 3)[0]} at the corner {coordinates(at)}, "
                "and no continuous approximation comes nearer than half of that"
            )
        if self._claim.poles:
            return "more poles gained nothing. A fit reaches about 15 digits, and fewer at a sharp notch"
        return "polynomials of an affordable degree come no nearer, as at corners, edges and thin layers"

    @property
    def error(self) -> fmpq:
        """|u - the approximation| is at most this, throughout."""
        return fmpq(self._claim.error)

    @property
    def radius(self) -> fmpq | None:
        """No other solution stays within this of the approximation. None if there is no other at all."""
        return None if self._problem.is_linear else fmpq(self._claim.radius)

    @property
    def domain(self) -> Domain:
        return public(self._claim.region)

    @property
    def points(self) -> list[tuple[fmpq, ...]]:
        return [tuple(own.point) for own in self._claim.values]

    @property
    def values(self) -> list[Interval]:
        """u at each of `points`."""
        return [Interval(own.lower, own.upper) for own in self._claim.values]

    @property
    def integral(self) -> Interval | None:
        return Interval(*self._claim.integral) if self._claim.integral else None

    @cached_property
    def _approximant(self) -> Approximant:
        return Approximant(self._claim)

    def _series(self) -> Expansion:
        claim, poles = self._claim, self._approximant.anchored_poles
        heading = [
            *problem_lines(*self._problem),
            f"In the domain, the exact approximation is within {decimal(self.error)} of the solution.",
        ]
        return Expansion(claim.unknown, claim.polynomial, claim.region.bounds(), poles, heading)

    def __call__(self, *point: Any) -> Any:
        """An `arb` that holds u at a point, or at all points of the domain within balls.

        On NumPy arrays: the approximation in floats, which is NOT rigorous, and NaN outside the domain.
        """
        require_point(point, self.variables)
        if any(map(is_array, point)):
            return self._approximant.approx_values(point)
        return self._approximant.ball(point)

    def plot(self, path: Path | None = None, *, at: Any = None) -> Any:
        """The approximation beside its misfit on the boundary, as a Matplotlib figure. Not rigorous.

        In 3D, `at` gives the slice, as in {"z": 0}.
        """
        from ..plotting.enclosures import plot_enclosed

        return plot_enclosed(self._approximant, path, at)
