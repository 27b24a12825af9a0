"""What all results share: a verified claim, its certificate, saving and pickling."""

from collections.abc import Sequence
from typing import Any, Self, TypeVar

from ..algebra.value import Value
from ..checker.balls import Ball, point
from ..checker.limits import METER, Rejected
from ..checker.polynomials import Quotient
from ..checker.reading import Claim
from ..equations.equation import Equation
from ..equations.problem import Problem
from ..equations.reading import heading
from ..equations.system import grouped
from ..errors import Undecided
from ..files import Path, require_json_name, write_text
from ..language.own_symbols import HasSymbols, in_own_symbols, kept_symbols
from ..polynomial import Polynomial, wrap
from .labels import problem_from, problem_labels
from .writing import certificate_of, kind_of, one_line

C = TypeVar("C", bound=Claim)


def verified(claim: C) -> C:
    """Every answer passes the checker here before a user sees it."""
    token = METER.set(None)  # its size was allowed when it was made
    try:
        claim.verify()
    except Rejected as error:
        raise Undecided(
            f"the checker refused the solver's answer ({error}). Nothing is proved; "
            "please report this as a fault of verified_poly"
        ) from None
    finally:
        METER.reset(token)
    return claim


def as_polynomials(entries: Sequence[Quotient | Ball], prec: int = 53) -> list[Polynomial]:
    values = (Value(q if isinstance(q, Ball) else point(q)) for q in entries)
    return [wrap(v.with_variables(v.ring.variables), prec) for v in values]


class Result(HasSymbols):
    """Immutable. Subclasses add what their kind of claim means."""

    _claim: Any

    def __init__(self, claim: Claim, **more: Any) -> None:
        self.__dict__.update(more, _claim=claim)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a result is immutable")

    @classmethod
    def _restored(cls, claim: Any, labels: dict[str, Any]) -> Self:
        """The result for a verified claim. Raises if a label does not fit the claim."""
        return cls(claim)

    def _labels(self) -> dict[str, Any]:
        return {}

    @property
    def kind(self) -> str:
        return kind_of(self._claim)

    @property
    def certificate(self) -> dict[str, Any]:
        """JSON data, made afresh on each access."""
        return certificate_of(self._claim, self._labels())

    def save(self, path: Path) -> None:
        """Write the certificate. The file is complete, or else is left as it was."""
        require_json_name(path)
        write_text(path, one_line(self.certificate))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.certificate == other.certificate

    def __hash__(self) -> int:
        return hash(self.kind)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._restored, (self._claim, self._labels()), kept_symbols(self)

    def __str__(self) -> str:
        return str(self._claim.statement())

    def __repr__(self) -> str:
        return str(self)


class ProblemResult(Result):
    _problem: Problem

    @classmethod
    def _restored(cls, claim: Any, labels: dict[str, Any]) -> Self:
        return cls(claim, _problem=problem_from(claim, labels))

    def _labels(self) -> dict[str, Any]:
        return problem_labels(self._problem)

    @property
    def equation(self) -> Equation:
        return self._problem.equation

    @property
    def variables(self) -> tuple[str, ...]:
        return self._problem.system.ring.variables

    @property
    def dim(self) -> int:
        return len(self.variables)

    @property
    @in_own_symbols
    def source(self) -> Any:
        """A Polynomial, or a tuple of them, in the shape that `solve` takes."""
        return self._problem.shaped(list(map(wrap, self._problem.source)))

    @in_own_symbols
    def _as_fields(self, entries: Sequence[Quotient | Ball], prec: int = 53) -> dict[str, Any]:
        blocks = self._problem.system.unknowns
        fields = grouped(blocks, as_polynomials(entries, prec))
        return {block.name: field for block, field in zip(blocks, fields, strict=True)}

    def _heading(self) -> str:
        return heading(*self._problem)


class Refutation(ProblemResult):
    """The proof that a problem has no polynomial solution."""


def named_entries(name: str, field: Any) -> list[tuple[str, Polynomial]]:
    """A field's components, named u or u[1], u[2], ..."""
    if not isinstance(field, tuple):
        return [(name, field)]
    return [pair for k, part in enumerate(field, 1) for pair in named_entries(f"{name}[{k}]", part)]
