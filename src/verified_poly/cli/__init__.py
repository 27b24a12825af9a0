"""The command line. Exit status: 0 proved, 1 not proved or refuted, 2 bad input or over a limit."""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from ..interrupts import handled_by


def program() -> None:
    """`main`, as a process of its own."""
    gc.set_threshold(100_000)  # we make few cycles, and searching for them slows start and exit
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    with handled_by(signal.SIG_DFL, signal.default_int_handler), warnings.catch_warnings():
        warnings.showwarning = _show_warning
        sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115 (it lasts until the exit)
        if sys.stdout is None:
            print(
                "verified-poly: error: cannot write the output: stdout is closed", file=sys.stderr
            )
            return 2
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")
        try:
            status = _run(sys.argv[1:] if arguments is None else arguments)
            sys.stdout.flush()
        except KeyboardInterrupt:
            print("verified-poly: interrupted", file=sys.stderr)
            return 130
        except OSError as error:
            # Python flushes stdout again as it exits, and that must not fail a second time.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                return 141
            print(
                f"verified-poly: error: cannot write the output: {error.strerror}", file=sys.stderr
            )
            return 2
    return status


def _show_warning(message: object, *_: Any, **__: Any) -> None:
    print(f"verified-poly: warning: {message}", file=sys.stderr)


def _run(arguments: Sequence[str]) -> int:
    from .arguments import parse

    try:
        options = parse(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    from . import commands

    return commands.run(options)
