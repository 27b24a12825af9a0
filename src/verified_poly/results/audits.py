"""What every audit answers."""

from collections.abc import Iterator
from typing import Any

from ..auditing.tolerance import Tolerance, checked_tolerance, short
from ..checker.core.reading import read_number
from .intervals import End
from .proved import Result


class Audit(Result):
    """True if the answer passes. The residual and its bounds are proved whether it passes or not."""

    _tolerance: Tolerance
    # Each kind of audit has these from the kind of problem that it judges.
    equation: Any
    source: Any
    variables: Any
    dim: Any

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        limits = map(read_number, (labels.get("rtol", f"1/{10**13}"), labels.get("atol", "0")))
        return super()._from_labels(claim, labels) | {"_tolerance": checked_tolerance(*limits)}

    def labels(self) -> dict[str, Any]:
        return super().labels() | {k: str(v) for k, v in self._tolerance._asdict().items()}

    def facts(self) -> dict[str, Any]:
        names = ("ok", "exact", "hints", "residual_bound", "error_bound")
        return super().facts() | {name: getattr(self, name) for name in names}

    @property
    def ok(self) -> bool:
        """Whether each coefficient of the residual is within the tolerance."""
        raise NotImplementedError

    @property
    def exact(self) -> bool:
        """Whether the residual is identically zero."""
        raise NotImplementedError

    @property
    def residual(self) -> tuple[Any, ...]:
        """The right side less the left, for each row."""
        raise NotImplementedError

    @property
    def residual_bound(self) -> End:
        raise NotImplementedError

    @property
    def error_bound(self) -> End | None:
        """A bound on the distance to some exact solution; None if none was found."""
        return None

    @property
    def hints(self) -> list[str]:
        """Likely causes of a failure. They are guesses, not proved."""
        raise NotImplementedError

    def __bool__(self) -> bool:
        return self.ok

    def _misses_in_words(self) -> Iterator[str]:
        raise NotImplementedError

    def _judgement(self) -> list[str]:
        if self.exact:
            return ["PASS: the answer is exact."]
        rtol, atol = (short(limit, direction=1) for limit in self._tolerance)
        return [
            f"{'PASS' if self.ok else 'FAIL'} at rtol = {rtol}, atol = {atol}.",
            *(f"  {line}" for line in self._misses_in_words()),
            *(f"Hint: {hint}" for hint in self.hints),
        ]
