"""Rejections, which name the numbered condition of the format that failed."""

from collections.abc import Callable

from .limits import Error


class Rejected(Error):
    """A certificate does not prove its claim. The claim may still be true."""

    condition = place = ""

    def __str__(self) -> str:
        number = "" if self.condition in ("", "syntax") else f"[{self.condition}] "
        place = f"{self.place}: " if self.place else ""
        return f"{number}{place}{self.args[0]}"


def require(holds: object, reason: str | Callable[[], str]) -> None:
    if not holds:
        raise Rejected(reason if isinstance(reason, str) else reason())


class Condition:
    """A rejection inside this block is one of this condition, unless an inner block has named it.

    A place that is costly to word is given as a function, which only a rejection calls.
    """

    def __init__(self, number: str, place: str | Callable[[], str] = "") -> None:
        self.number, self.place = number, place

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, Rejected):
            error.condition = error.condition or self.number
            place = self.place if isinstance(self.place, str) else self.place()
            error.place = ", ".join(filter(None, (place, error.place)))
