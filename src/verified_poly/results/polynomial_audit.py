"""An audit of a polynomial answer to a problem with constant coefficients."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from flint import fmpq

from ..algebra.values import exact
from ..auditing.hints import hints, largest_part, noise_level
from ..auditing.residuals import over_cells
from ..auditing.tolerance import SWAMPED, Miss, formed_terms, short
from ..checker.arithmetic.balls import Ball, enclose
from ..checker.estimates.bernstein import cells
from ..checker.kinds.approximate import ApproximateClaim
from ..checker.kinds.exact import ExactClaim
from ..checker.statements.wording import sides
from ..equations.system import System
from ..language.sympy_symbols import in_users_symbols
from ..solvers.exact.systems import solve_exactly
from .audits import Audit
from .intervals import End
from .linear import ProblemResult
from .proved import as_polynomials

_SHOWN = 5


class PolynomialAudit(Audit, ProblemResult):
    claim: ApproximateClaim
    _parts = ("equation", "source", "answer", "bounds")
    _caveat = "It bounds a residual, and does not say that the answer solves the equation. "

    @cached_property
    def _residual(self) -> list[Ball]:
        claim = self.claim
        return over_cells(
            claim.operator,
            claim.source,
            claim.answer,
            list(cells(claim.intervals, claim.subdivision)),
        )

    @cached_property
    def _midpoints(self) -> tuple[list[list[Any]], list[Any], list[Any]]:
        claim = self.claim
        centre = [((low + high) / 2,) * 2 for low, high in claim.intervals]
        operator = [[enclose(b, centre).mid for b in row] for row in claim.operator]
        return operator, [u.mid for u in claim.answer], [f.mid for f in claim.source]

    @cached_property
    def _natural_size(self) -> fmpq:
        """The largest of the source's terms, and of those that our own solution forms."""
        (operator, _, source), posed = self._midpoints, self.problem.system
        system = System(posed.unknowns, posed.rows, operator, posed.right, {})
        claim = solve_exactly(system, list(map(exact, source)))
        formed = formed_terms(operator, claim.solution) if isinstance(claim, ExactClaim) else []
        return largest_part([*source, *formed])

    @cached_property
    def _misses(self) -> list[Miss]:
        natural = (lambda: self._natural_size) if any(self._midpoints[2]) else None
        misses = self._tolerance.misses(*self._midpoints, self._residual, natural)
        noise = noise_level(*self._midpoints[1:])
        return sorted(misses, key=lambda miss: miss.size < noise)

    @property
    def ok(self) -> bool:
        return not self._misses

    @property
    def exact(self) -> bool:
        """Whether the residual is identically zero. A bound of 0 on a flat box is not enough."""
        return not any(map(any, self._residual))

    @property
    def residual_bound(self) -> End:
        return End.upper(self.claim.residual_bound)

    @property
    def error_bound(self) -> End | None:
        return End.upper(self.claim.distance.bound) if self.claim.distance else None

    @property
    @in_users_symbols
    def residual(self) -> tuple[Any, ...]:
        """f - B u, as a Polynomial for each row."""
        return tuple(as_polynomials(self._residual))

    @property
    def hints(self) -> list[str]:
        if self.ok:
            return []
        if not self._tolerance.misses(*self._midpoints, self._residual):
            return [SWAMPED]
        return hints(self.problem, self._tolerance, *self._midpoints, self._misses)

    def __str__(self) -> str:
        return "\n".join(
            [self._heading(), *self._judgement(), *(() if self.exact else self._bounds())]
        )

    def _misses_in_words(self) -> Iterator[str]:
        yield from (miss.describe(self.problem.system) for miss in self._misses[:_SHOWN])
        if len(self._misses) > _SHOWN:
            yield f"and {len(self._misses) - _SHOWN} more"

    def _bounds(self) -> Iterator[str]:
        box = self.claim.box
        where = "in each coefficient" if box is None else f"for {sides(self.variables, box)}"
        yield f"Proved: the residual is at most {short(self.residual_bound, direction=1)} {where}."
        if self.error_bound is None:
            yield "No exact solution was found to compare with."
        else:
            distance = short(self.error_bound, direction=1)
            yield f"Proved: an exact solution differs by at most {distance} {where}."
