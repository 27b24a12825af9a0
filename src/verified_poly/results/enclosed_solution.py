"""The enclosed solution of a boundary value problem."""

from functools import cached_property
from typing import Any

from flint import fmpq

from ..algebra.values import constant
from ..certificates.matching import Meant
from ..checker.core.conditions import require
from ..checker.kinds.comparison import ComparisonClaim
from ..checker.statements.comparison import problem_lines
from ..checker.statements.wording import coordinates, decimal
from ..domains.domain import Domain
from ..domains.table import public
from ..equations.equation import Equation
from ..errors import required
from ..io.files import Path
from ..language.analytic import NormalForms, as_analytic
from ..language.printing import rounded
from ..polynomial import is_array, require_point
from ..problem.boundary import Dirichlet, dirichlet_view, semilinear_view
from ..solvers.comparison.problem import BoundaryProblem
from .approximants import Approximant, Expansion, HasSeries
from .functions import WithTolerance
from .intervals import End, Interval

_LEFT_GUESS = "Newton's method left the guess: this is a solution unlike it.\n"


def _differs(part: str) -> str:
    return f"its {part} could not be shown to be the given one{'s' * part.endswith('data')}"


def _as_dict(interval: Interval) -> dict[str, fmpq]:
    return {"lower": interval.lower, "upper": interval.upper}


class EnclosedSolution(WithTolerance, HasSeries):
    """A solution exists within `error` of an approximation, on the whole domain."""

    claim: ComparisonClaim
    _parts = ("equation", "source", "domain", "boundary data", "conditions")
    _left_guess = False

    @classmethod
    def _from_labels(cls, claim: ComparisonClaim, labels: dict[str, Any]) -> dict[str, Any]:
        return super()._from_labels(claim, labels) | {
            "_left_guess": labels.get("left_guess") is True
        }

    def labels(self) -> dict[str, Any]:
        return super().labels() | ({"left_guess": True} if self._left_guess else {})

    @property
    def problem(self) -> BoundaryProblem:
        return BoundaryProblem.of(self.claim)

    def _match(self, meant: Meant) -> list[str]:
        if not set(meant.given()) - {"kind", "dimension"}:
            return []
        claim, names = self.claim, self.variables
        meant.require_domain(claim.region, names)
        equation = meant.equation or Equation(claim.unknown, unknowns=claim.unknown)
        domain = self.domain if meant.domain is None else meant.domain
        problem, forms = (
            meant.problem(equation, names, domain=domain, boundary=meant.boundary),
            NormalForms(),
        )
        if meant.equation is not None:
            _, operator, right = required(semilinear_view(problem))
            factor = claim.operator.leading_coefficient() / operator.leading_coefficient()
            require(factor * operator == claim.operator, "its operator differs")
            require(
                (constant(factor) * forms(right)).equals(forms(claim.right)), _differs("right side")
            )
        elif meant.source is not None:
            source = as_analytic(problem.whole_source()[0], names)
            require(forms(source).equals(forms(claim.right)), _differs("right side"))
        has_data = bool(problem.conditions or problem.boundary)
        if has_data:
            ours = dirichlet_view(problem).by_side(names)
            theirs = Dirichlet(self.domain, claim.boundary).by_side(names)
            agree = ours.keys() == theirs.keys() and all(
                forms(g).equals(forms(theirs[at])) for at, g in ours.items()
            )
            require(agree, _differs("boundary data"))
        return ["source"] * (meant.equation is not None) + [
            "boundary data",
            "conditions",
        ] * has_data

    def facts(self) -> dict[str, Any]:
        values = list(map(_as_dict, self.values))
        facts = {"error": self.error, "radius": self.radius, "converged": self.converged}
        return facts | {"values": values, "integral": self.integral and _as_dict(self.integral)}

    @property
    def reached(self) -> fmpq:
        return fmpq(self.error)

    def __str__(self) -> str:
        return f"{_LEFT_GUESS * self._left_guess}{super().__str__()}"

    def _obstacle(self) -> str:
        problem = self.problem
        if jumps := problem.jumps():
            at, jump = max(jumps, key=lambda pair: pair[1])
            return (
                f"the boundary data jump by about {rounded(jump, 3)[0]} at the corner {coordinates(at)}, "
                "and no continuous approximation comes nearer than half of that"
            )
        return ""

    @property
    def error(self) -> End:
        """|u - the approximation| is at most this, throughout."""
        return End.upper(self.claim.error)

    @property
    def radius(self) -> End | None:
        """No other solution stays within this of the approximation. None if there is no other at all."""
        return None if self.problem.is_linear else End.lower(self.claim.radius)

    @property
    def domain(self) -> Domain:
        return public(self.claim.region)

    @property
    def points(self) -> list[tuple[fmpq, ...]]:
        return [tuple(value.point) for value in self.claim.values]

    @property
    def values(self) -> list[Interval]:
        """u at each of `points`."""
        return [Interval(value.lower, value.upper) for value in self.claim.values]

    @property
    def integral(self) -> Interval | None:
        return Interval(*self.claim.integral) if self.claim.integral else None

    @cached_property
    def _approximant(self) -> Approximant:
        return Approximant(self.claim)

    def _series(self) -> Expansion:
        claim, poles = self.claim, self._approximant.anchored_poles
        heading = [
            *problem_lines(*self.problem),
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
