"""The errors that verified_poly raises. All derive from `Error`."""

from typing import Any

from .checker.limits import Error, LimitExceeded

__all__ = ["Error", "InputError", "LimitExceeded", "NoSolution", "Undecided"]


class InputError(Error, ValueError):
    """The input does not describe a problem. The message names the cause and the mend."""


class Undecided(Error):
    """Nothing was proved either way. This does not mean that the claim is false."""


class NoSolution(Error):
    """There is no polynomial solution. `check` proves that from `certificate`."""

    def __init__(self, message: str, certificate: dict[str, Any]) -> None:
        super().__init__(message)
        self.certificate = certificate

    def __reduce__(self) -> tuple[Any, ...]:
        return NoSolution, (str(self), self.certificate)
