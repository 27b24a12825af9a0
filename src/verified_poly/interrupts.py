"""Ctrl-C and SIGTERM. The command line lets them kill the process, since FLINT does not yield."""

import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, NoReturn

_ENDING = (signal.SIGINT, signal.SIGTERM)
_HANDLED = [n for n in signal.Signals if n.name in ("SIGINT", "SIGTERM", "SIGALRM")]


@contextmanager
def handled_by(handler: Any, instead_of: Any, number: int = signal.SIGINT) -> Iterator[None]:
    changed = False
    if signal.getsignal(number) is instead_of:
        with suppress(ValueError):  # only the main thread may set a handler
            signal.signal(number, handler)
            changed = True
    try:
        yield
    finally:
        if changed:
            signal.signal(number, instead_of)


def _terminate(number: int, _: object) -> NoReturn:
    raise SystemExit(128 + number)


@contextmanager
def with_cleanup() -> Iterator[None]:
    """Inside this, both signals raise, so that files and workers are cleaned up."""
    with (
        handled_by(signal.default_int_handler, signal.SIG_DFL),
        handled_by(_terminate, signal.SIG_DFL, signal.SIGTERM),
    ):
        yield


@contextmanager
def held_back() -> Iterator[None]:
    """Python's handlers of Ctrl-C, SIGTERM and timers run at the end, for code that loses what they raise.

    Blocking the signals would not do: another thread would receive them, and the handlers run anyway.
    """
    received: dict[int, None] = {}

    def note(number: int, _: object) -> None:
        received[number] = None

    try:
        with ExitStack() as handlers:
            for number in _HANDLED:
                if callable(usual := signal.getsignal(number)):
                    handlers.enter_context(handled_by(note, usual, number))
            yield
    finally:
        for waiting in received:
            signal.raise_signal(waiting)


@contextmanager
def postponed() -> Iterator[None]:
    """Both signals wait until the end. Threads and processes started here inherit that."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
