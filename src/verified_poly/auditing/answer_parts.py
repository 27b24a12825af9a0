"""What the readers of answer files share: their result, a field's terms, and located errors."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, NoReturn

from ..algebra.values import Value
from ..errors import InputError

LONE = ""  # the name of a field that the answer does not name
Terms = dict[tuple[int, ...], Value]


class Origin(NamedTuple):
    prefix: str  # names the file, if it is known
    line: int


class Names(NamedTuple):
    """What the problem calls its variables, if that is known, and its fields."""

    variables: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()


NO_NAMES = Names()


class Answer(dict[str, Any]):
    """Fields by name. `places` says where each begins, for faults that only the equation shows."""

    def __init__(self) -> None:
        self.places: dict[str, Origin] = {}

    def add(self, name: str, field: object, line: int) -> None:
        if name in self:
            fail(line, f"the field {name!r:.30} occurs twice; keep one")
        self[name], self.places[name] = field, Origin("", line)


def fail(line: int, cause: object) -> NoReturn:
    raise InputError(f"line {line}: {cause}") from None


@contextmanager
def located(place: Origin | None) -> Iterator[None]:
    """Give errors their place. The parser counts lines from the start of the text that it got."""
    try:
        yield
    except InputError as error:
        if place is None:
            raise
        message, line = str(error), place.line
        if inner := re.search(r"\(at line ([0-9]+), ", message):
            message, line = message.replace(inner[0], "(at ", 1), line + int(inner[1]) - 1
        raise InputError(f"{place.prefix}line {line}: {message}") from None


def add_term(terms: Terms, key: tuple[int, ...], coefficient: Value) -> None:
    if key in terms:
        raise InputError(f"the exponents {key!s:.60} occur twice in one field; keep one")
    if not key or len(key) != len(next(iter(terms), key)):
        raise InputError("every term needs one exponent for each variable")
    terms[key] = coefficient
