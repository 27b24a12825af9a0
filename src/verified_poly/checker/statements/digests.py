"""Digests, which tell apart two statements that would otherwise read alike."""

from collections.abc import Callable
from contextvars import ContextVar
from hashlib import sha256
from typing import NamedTuple

from ..core.claims import Statement


class _Value(NamedTuple):
    exact: str
    is_shown: bool  # in full


# While a statement is made: each exact value in it, in order.
_VALUES: ContextVar[list[_Value] | None] = ContextVar("values", default=None)


def digest_of(exact: str) -> str:
    return sha256(exact.encode()).hexdigest()[:16]


def with_digest(statement: Callable[[], Statement]) -> Statement:
    """The statement, and a digest of its exact values if it does not show them all."""
    values: list[_Value] = []
    token = _VALUES.set(values)
    try:
        found = statement()
    finally:
        _VALUES.reset(token)
    if all(value.is_shown for value in values):
        return found
    digest = digest_of(repr(list(map(tuple, values))))
    remark = f"Some values are rounded or cut short here. Digest of the exact ones: {digest}."
    return found._replace(text=f"{found.text}\n{remark}")


def is_digesting() -> bool:
    return _VALUES.get() is not None


def note(exact: str, *, is_shown: bool) -> None:
    """Put a value into the digest of the statement that is being made, if there is one."""
    values = _VALUES.get()
    if values is not None:
        values.append(_Value(exact, is_shown))


def note_hidden(exact: str) -> None:
    """For a text that the statement leaves out. It may be long, so only its hash is kept."""
    note(sha256(exact.encode()).hexdigest(), is_shown=False)
