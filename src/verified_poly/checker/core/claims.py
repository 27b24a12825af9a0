"""What each kind of claim provides."""

from typing import NamedTuple, Protocol

from flint import fmpq

from ..arithmetic.polynomials import Ring


class Statement(NamedTuple):
    text: str
    residual_bound: fmpq | None = None


class Claim(Protocol):
    """A record, which also has a `kind`, a `version` and a `scope`. It may hold other claims."""

    @property
    def ring(self) -> Ring: ...

    def verify(self) -> None:
        """Raise Rejected unless each condition of the kind's page holds."""

    def statement(self) -> Statement: ...


def method_of(record: object) -> str:
    """Of a record that is one of several shapes. mypy sees no class attribute of a NamedTuple."""
    return str(record.method)  # type: ignore[attr-defined]
