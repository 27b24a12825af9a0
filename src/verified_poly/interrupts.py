"""Ctrl-C. The command line lets it kill the process, since FLINT does not yield to Python."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


@contextmanager
def handled_by(handler: Any, instead_of: Any) -> Iterator[None]:
    changed = False
    if signal.getsignal(signal.SIGINT) is instead_of:
        with suppress(ValueError):  # only the main thread may set a handler
            signal.signal(signal.SIGINT, handler)
            changed = True
    try:
        yield
    finally:
        if changed:
            signal.signal(signal.SIGINT, instead_of)


def with_cleanup() -> Any:
    """Inside this, Ctrl-C raises KeyboardInterrupt, so that files and workers are cleaned up."""
    return handled_by(signal.default_int_handler, signal.SIG_DFL)
