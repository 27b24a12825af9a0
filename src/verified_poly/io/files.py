"""Reading text as people save it, and writing a file whole or not at all."""

import io
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import IO, Any

from ..checker.core.limits import within
from ..errors import Error, InputError, warn
from ..interrupts import with_cleanup

Path = str | os.PathLike[str]
_INPUTS: ContextVar[list[os.stat_result] | None] = ContextVar("inputs", default=None)
_CODE = (".c", ".h", ".cpp", ".f", ".f90", ".jl", ".py", ".m", ".tex", ".v")


class FileError(InputError, OSError):
    """A file could not be read or written."""


@contextmanager
def explained(action: str, path: Any) -> Iterator[None]:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"a file's path is needed, not {path!r:.60}")
    try:
        yield
    except OSError as error:
        if isinstance(error, Error | BrokenPipeError):
            raise
        raise FileError(
            f"cannot {action} {os.fspath(path)!r:.200}: {error.strerror or error}. "
            f"Check the path{', its permissions and the free space' * (action == 'write')}"
        ) from None


@contextmanager
def inputs_protected() -> Iterator[None]:
    """Inside this, a file that has been read cannot be written."""
    token = _INPUTS.set([])
    try:
        yield
    finally:
        _INPUTS.reset(token)


def require_no_input(path: Path) -> None:
    if os.path.isfile(path) and any(
        os.path.samestat(os.stat(path), s) for s in _INPUTS.get() or ()
    ):
        raise InputError(
            f"{os.fspath(path)!r:.200} is an input of this command, and would be lost. "
            "Give the output another name"
        )


def _decoded(raw: Any) -> IO[str]:
    if (inputs := _INPUTS.get()) is not None:
        with suppress(OSError):
            inputs.append(os.fstat(raw.fileno()))
    return io.TextIOWrapper(raw, json.detect_encoding(raw.peek(4)[:4]), errors="replace")


def read_standard_input() -> str:
    if sys.stdin is None:
        raise InputError("- stands for the standard input, which is closed")
    if not hasattr(getattr(sys.stdin, "buffer", None), "peek"):
        return read_limited(sys.stdin)
    with explained("read", "-"), _decoded(sys.stdin.buffer) as stream:
        return read_limited(stream)


@contextmanager
def open_text(path: Path) -> Iterator[IO[str]]:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and any line ends."""
    with explained("read", path), open(path, "rb") as raw:
        yield _decoded(raw)


def read_limited(stream: IO[str], line: bool = False) -> str:
    """The rest of a stream, or its next line, unless that is over the limit."""
    pieces, size = [], 0
    while piece := (stream.readline if line else stream.read)(1 << 22):
        within("file_size", size := size + len(piece))
        pieces.append(piece)
        if line and piece.endswith("\n"):
            break
    return "".join(pieces)


def nonblank_lines(stream: IO[str]) -> Iterator[str]:
    lines = iter(lambda: read_limited(stream, line=True), "")
    return (line for line in lines if line.strip(" \t\r\n"))


def read_text(path: Path) -> str:
    with open_text(path) as stream:
        return read_limited(stream)


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A stream whose content takes the path's place only once all of it is on the disk."""
    with explained("write", path), with_cleanup():
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            with open(path, "wb") as stream:
                yield stream
            return
        require_no_input(path)
        target = os.path.realpath(path)
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise PermissionError("the file is read-only")
        temporary = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
        try:
            with open(temporary, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(FileNotFoundError):
                os.chmod(temporary, os.stat(target).st_mode)
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                os.unlink(temporary)


def require_json_name(path: Path) -> None:
    with explained("write", path):
        if (suffix := os.path.splitext(path)[1].lower()) in (".csv", ".npy", ".npz", ".mat"):
            raise InputError(
                f"this is saved as JSON, not as {suffix}: end the name in .json or .jsonl"
            )
        if suffix in _CODE:
            warn(f"this saves a certificate, in JSON. For {suffix} text, use export on it")


def write_text(path: Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode())
