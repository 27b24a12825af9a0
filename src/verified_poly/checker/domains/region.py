"""What the kinds may ask of a region. A region that has no answer rejects the claim."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from flint import fmpq, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.constants import pi_ends
from ..arithmetic.reals import Point, Roots, roots
from ..core.conditions import Rejected
from .charts import Chart
from .sides import Side


class Measure(NamedTuple):
    """m * sqrt(a) * pi^k."""

    m: fmpq
    a: fmpq = fmpq(1)
    k: int = 0


class Region:
    """A closed, bounded set. Its other methods are sound only once `verify` has passed."""

    method: ClassVar[str]

    def _lacks(self, what: str) -> Rejected:
        return Rejected(f"a region of type {self.method!r} has no {what}")

    def verify(self, dim: int, may_be_face: bool = False) -> None:
        """The `region` conditions."""
        raise self._lacks("conditions")

    def text(self, variables: Sequence[str]) -> str:
        """Completes "for all ..." or "over ..."."""
        raise self._lacks("wording")

    def bounds(self) -> Box:
        """The bounding box, which defines the scaled coordinates s."""
        raise self._lacks("bounding box")

    def holds(self, at: Point) -> bool:
        raise self._lacks("test for points")

    def measure(self) -> Measure:
        raise self._lacks("measure")

    def measure_ends(self) -> tuple[fmpq, fmpq]:
        """Rationals below and above the measure."""
        m, a, k = self.measure()
        root_below, root_above = roots(a, 256)
        pi_below, pi_above = pi_ends()
        return m * root_below * pi_below**k, m * root_above * pi_above**k

    def mean(self, p: fmpq_mpoly) -> fmpq:
        """Of a polynomial in s."""
        raise self._lacks("mean")

    def is_face(self) -> bool:
        """Whether it is measured in fewer dimensions than it lies in."""
        return False

    def is_null(self) -> bool:
        """Whether its measure is 0, as that of a flat box is."""
        return self.measure().m == 0

    def fills_bounds(self) -> bool:
        """True only for a region that is the whole of its bounding box."""
        return False

    # For boundary value problems.

    def boundary(self, variables: tuple[str, ...]) -> Sequence[Side]:
        """Its sides, in the order of the format."""
        raise self._lacks("sides")

    def has_corners(self) -> bool:
        """Whether some points of the boundary lie on no open side."""
        raise self._lacks("sides")

    def has_value_at(self, at: Point) -> bool:
        """Whether the point is inside, or on an open side."""
        raise self._lacks("sides")

    # For covers.

    def charts(
        self, variables: tuple[str, ...], triangles: Sequence[Sequence[int]]
    ) -> Sequence[Chart]:
        """They cover the region. Integrals over it are their weighted ones, times `chart_factor`."""
        raise self._lacks("charts")

    def chart_factor(self) -> Roots:
        return Roots(fmpq(1), fmpq(1))

    # For range witnesses.

    def scaled_vertices(self) -> Sequence[Point]:
        raise self._lacks("vertices to make simplices from")

    def require_cover(self, parts: Sequence[Sequence[int]]) -> None:
        """The simplices with these vertices must cover the region."""
        raise self._lacks("vertices to make simplices from")

    def scaled_quadric(self) -> fmpq_mpoly:
        """e in s, which has its centre at 0. The region is where e <= 0."""
        raise self._lacks("quadric")
