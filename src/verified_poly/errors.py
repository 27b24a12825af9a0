"""The errors that verified_poly raises. All derive from `Error`."""

import sys
import warnings
from typing import Any, TypeVar

from .checker.core.limits import Error, LimitExceeded

__all__ = ["Error", "InputError", "LimitExceeded", "NoSolution", "Undecided", "warn"]
T = TypeVar("T")
_AMBIGUOUS = "this is ambiguous: "


class InputError(Error, ValueError):
    """The input does not describe a problem. The message names the cause and the mend."""


class NotPolynomial(InputError):
    """The input is beyond the functions that this call takes."""


class Undecided(Error):
    """Nothing was proved either way. This does not mean that the claim is false."""


class NoSolution(Error):
    """There is no polynomial solution. `check` proves that from `certificate`."""

    def __init__(self, message: str, certificate: dict[str, Any]) -> None:
        super().__init__(message)
        self.certificate = certificate

    def __reduce__(self) -> tuple[Any, ...]:
        return NoSolution, (str(self), self.certificate)


class Unfit(str):
    """In place of a view of a problem: why a method cannot take it."""


def required(view: T | Unfit) -> T:
    if isinstance(view, Unfit):
        raise InputError(str(view))
    return view


def ambiguous(readings: str) -> InputError:
    """For input with two readings. The message gives a spelling of each."""
    return InputError(_AMBIGUOUS + readings)


def is_ambiguous(error: Exception) -> bool:
    return str(error).startswith(_AMBIGUOUS)


def warn(message: str) -> None:
    """Warn at the first frame outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("verified_poly.", "contextlib")
    ):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
