"""The errors that verified_poly raises. All derive from `Error`."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from .checker.core.limits import Error, LimitExceeded

__all__ = ["Error", "InputError", "LimitExceeded", "NoSolution", "Undecided", "warn"]
_HELD: ContextVar[list[str] | None] = ContextVar("held", default=None)


class InputError(Error, ValueError):
    """The input does not describe a problem. The message names the cause and the mend."""


class NotPolynomial(InputError):
    """The input is beyond polynomials with plain numbers. Another reading may take it."""


class Undecided(Error):
    """Nothing was proved either way. This does not mean that the claim is false."""


class NoSolution(Error):
    """There is no polynomial solution. `check` proves that from `certificate`."""

    def __init__(self, message: str, certificate: dict[str, Any]) -> None:
        super().__init__(message)
        self.certificate = certificate

    def __reduce__(self) -> tuple[Any, ...]:
        return NoSolution, (str(self), self.certificate)


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the first frame outside this package."""
    if (held := _HELD.get()) is not None:
        held.append(message)
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("verified_poly.", "contextlib")
    ):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def with_one_warning() -> Iterator[None]:
    """For a long list, where each entry might warn."""
    held: list[str] = []
    token = _HELD.set(held)
    try:
        yield
    finally:
        _HELD.reset(token)
    if held:
        warn(held[0] + f". {len(held) - 1:,} more are alike" * (len(held) > 1))
