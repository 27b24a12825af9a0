"""Adjusting the limits, and the checks on whole-number arguments."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from operator import index

from .checker.core.limits import LIMITS, Limits, within
from .errors import InputError


def whole_number(value: object, name: str, least: int, limit: str | None = None) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or index(value) < least:
        raise InputError(f"{name} must be a whole number, at least {least}; got {value!r}")
    if limit:
        within(limit, index(value))
    return index(value)


@contextmanager
def limits(**changes: int) -> Iterator[Limits]:
    """Change limits for this thread, inside a `with` block, which receives those in force.

    The names are degree, terms, dimension, digits, nesting, precision, file_size, memory, work.
    """
    for name, value in changes.items():
        if name not in Limits._fields:
            raise InputError(f"there is no limit {name!r}; they are {', '.join(Limits._fields)}")
        changes[name] = whole_number(value, f"the limit {name}", 1)
    token = LIMITS.set(LIMITS.get()._replace(**changes))
    try:
        yield LIMITS.get()
    finally:
        LIMITS.reset(token)


@contextmanager
def uncollected() -> Iterator[None]:
    """For making millions of small lists without cycles, which the collector would keep scanning."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
