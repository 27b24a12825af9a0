"""What an audit found."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from flint import fmpq

from ..auditing.hints import hints, largest_part, noise_level
from ..auditing.residuals import over_cells
from ..auditing.tolerance import Miss, Tolerance, checked_tolerance, short
from ..checker.arithmetic.balls import Ball, enclose
from ..checker.core.reading import read_number
from ..checker.estimates.bernstein import cells
from ..checker.statements.wording import sides
from ..language.sympy_symbols import in_users_symbols
from .linear import ProblemResult
from .proved import as_polynomials

_SHOWN = 5


class Audit(ProblemResult):
    """True if the answer passes. The bounds are proved whether it passes or not."""

    _tolerance: Tolerance
    _parts = ("equation", "source", "answer", "bounds")
    _caveat = "It bounds a residual, and does not say that the answer solves the equation. "

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        limits = map(read_number, (labels.get("rtol", f"1/{10**13}"), labels.get("atol", "0")))
        return super()._from_labels(claim, labels) | {"_tolerance": checked_tolerance(*limits)}

    def _facts(self) -> dict[str, Any]:
        names = ("ok", "exact", "hints", "residual_bound", "error_bound")
        return super()._facts() | {name: getattr(self, name) for name in names}

    def _labels(self) -> dict[str, Any]:
        return super()._labels() | {k: str(v) for k, v in self._tolerance._asdict().items()}

    @cached_property
    def _residual(self) -> list[Ball]:
        claim = self._claim
        return over_cells(
            claim.operator,
            claim.source,
            claim.answer,
            list(cells(claim.intervals, claim.subdivision)),
        )

    @cached_property
    def _midpoints(self) -> tuple[list[list[Any]], list[Any], list[Any]]:
        claim = self._claim
        centre = [((low + high) / 2,) * 2 for low, high in claim.intervals]
        operator = [[enclose(b, centre).mid for b in row] for row in claim.operator]
        return operator, [u.mid for u in claim.answer], [f.mid for f in claim.source]

    @cached_property
    def _misses(self) -> list[Miss]:
        misses = self._tolerance.misses(*self._midpoints, self._residual)
        noise = noise_level(*self._midpoints[1:])
        return sorted(misses, key=lambda miss: miss.size < noise)

    @property
    def ok(self) -> bool:
        """Whether each coefficient of the residual is within atol + rtol * (the terms forming it)."""
        return not self._misses

    def __bool__(self) -> bool:
        return self.ok

    @property
    def exact(self) -> bool:
        """Whether the residual is identically zero. A bound of 0 on a flat box is not enough."""
        return not any(map(any, self._residual))

    @property
    def residual_bound(self) -> fmpq:
        return fmpq(self._claim.residual_bound)

    @property
    def error_bound(self) -> fmpq | None:
        """A bound on the distance to some exact solution; None if none was found."""
        return self._claim.distance.bound if self._claim.distance else None

    @property
    @in_users_symbols
    def residual(self) -> tuple[Any, ...]:
        """f - B u, as a Polynomial for each row."""
        return tuple(as_polynomials(self._residual))

    @property
    def hints(self) -> list[str]:
        """Likely causes of a failure. They are guesses, not proved."""
        if self.ok:
            return []
        return hints(self._problem, self._tolerance, *self._midpoints, self._misses)

    def __str__(self) -> str:
        if self.exact:
            return f"{self._heading()}\nPASS: the answer is exact."
        return "\n".join([self._heading(), *self._judgement(), *self._bounds()])

    def _judgement(self) -> Iterator[str]:
        rtol, atol = (short(limit, direction=1) for limit in self._tolerance)
        yield f"{'PASS' if self.ok else 'FAIL'} at rtol = {rtol}, atol = {atol}."
        yield from (f"  {miss.describe(self._problem.system)}" for miss in self._misses[:_SHOWN])
        if len(self._misses) > _SHOWN:
            yield f"  and {len(self._misses) - _SHOWN} more"
        yield from (f"Hint: {hint}" for hint in self.hints)
        source = largest_part(self._midpoints[2])
        if self.ok and 0 < source <= 2 * largest_part([r.magnitude() for r in self._residual]):
            yield (
                "Caution: the residual is about as large as the source, or larger. "
                "It passes only because the tolerance allows that much."
            )

    def _bounds(self) -> Iterator[str]:
        box = self._claim.box
        where = "in each coefficient" if box is None else f"for {sides(self.variables, box)}"
        yield f"Proved: the residual is at most {short(self.residual_bound, direction=1)} {where}."
        if self.error_bound is None:
            yield "No exact solution was found to compare with."
        else:
            distance = short(self.error_bound, direction=1)
            yield f"Proved: an exact solution differs by at most {distance} {where}."
