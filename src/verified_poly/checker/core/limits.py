"""Limits on size and work. FLINT aborts when it cannot allocate, so costs are estimated first."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Error(Exception):
    """The base of every error that verified_poly raises."""


class LimitExceeded(Error):
    """The work was refused because of its size. This says nothing of the problem itself."""


class Limits(NamedTuple):
    degree: int = 100_000
    terms: int = 5_000_000
    dimension: int = 200
    digits: int = 1_000_000
    nesting: int = 10_000
    precision: int = 200_000
    file_size: int = 250_000_000
    memory: int = 300_000_000
    work: int = 200_000_000_000


LIMITS = ContextVar("limits", default=Limits())  # noqa: B039 (a tuple is immutable)
# The work done so far. Outside `metered` it is None, and callers skip their estimates.
METER: ContextVar[list[int] | None] = ContextVar("meter", default=None)


def within(name: str, needed: int) -> None:
    allowed = getattr(LIMITS.get(), name)
    if needed > allowed:
        amount = f"{needed:,}" if needed < 10**18 else "more than 10^18"
        raise LimitExceeded(
            f"over the limit on {name}: this needs {amount} and the limit is {allowed:,}. "
            f"Raise it with `with vp.limits({name}=...)` or `--limit {name}=...`"
        )


@contextmanager
def metered() -> Iterator[None]:
    token = METER.set(METER.get() or [0])
    try:
        yield
    finally:
        METER.reset(token)


def spend(terms: int, bits: int, steps: int, factor_bits: int = 0) -> None:
    """Allow a result of `terms` numbers of `bits` bits, made by `steps` multiplications.

    A unit of work is roughly a nanosecond. The constant pays for the Python around each call.
    """
    within("terms", terms)
    within("digits", bits * 3 // 10)
    within("memory", terms * (bits // 8 + 32))
    meter = METER.get() or [0]
    meter[0] += 5000 + steps * (30 + bits // 64 * min(1 + factor_bits // 64, 200))
    within("work", meter[0])
