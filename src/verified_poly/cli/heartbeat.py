"""A line on the terminal that shows that a long command is still at work."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, cast

from ..parallel import OPEN_BARS

_DELAY = 2
_CLEAR = "\r\033[K"


class _Output:
    """The standard output, whose first words end the heartbeat."""

    def __init__(self, stop: Callable[[], None]) -> None:
        self.stream, self.stop = sys.stdout, stop

    def __getattr__(self, name: str) -> Any:
        self.stop()
        return getattr(self.stream, name)


@contextmanager
def heartbeat(command: str) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    done, start = threading.Event(), time.monotonic()

    def beat() -> None:
        if os.name == "posix":
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        if done.wait(_DELAY):
            return
        while not done.is_set():
            if not OPEN_BARS:
                seconds = time.monotonic() - start
                print(
                    f"{_CLEAR}{command}: working, {seconds:.0f} s\r",
                    end="",
                    file=sys.stderr,
                    flush=True,
                )
            done.wait(1)
        print(_CLEAR, end="", file=sys.stderr, flush=True)

    def stop() -> None:
        done.set()
        thread.join()

    (thread := threading.Thread(target=beat, daemon=True)).start()
    try:
        with redirect_stdout(cast(Any, _Output(stop))):
            yield
    finally:
        stop()
