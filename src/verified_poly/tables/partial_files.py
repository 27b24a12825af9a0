"""A file that grows under a name of its own, and that only one run at a time can hold."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import IO

from ..errors import InputError, warn
from ..io.files import require_no_input


def _lock(file: IO[bytes]) -> bool:
    """The system frees the lock however the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError as error:
        warn(f"this disk cannot lock files ({error.strerror}): start no other run on the same file")
    return True


def _held(path: str) -> IO[bytes]:
    while True:
        file = open(path, "a+b")  # noqa: SIM115 (the caller closes it)
        if not _lock(file):
            file.close()
            raise InputError(
                f"another run is writing {path!r}. Wait for it, or give this output another name"
            )
        # The run that held it may have renamed it since we opened it.
        if os.path.exists(path) and os.path.samestat(os.fstat(file.fileno()), os.stat(path)):
            return file
        file.close()


def _finally(file: IO[bytes], action: Callable[[], None]) -> None:
    """Rename or remove a file while it is still locked; on Windows, once it is closed."""
    try:
        action()
    except PermissionError:
        file.close()
        action()


def append(file: IO[bytes], data: bytes) -> None:
    """All of it or, if the disk is full, none."""
    size = os.fstat(file.fileno()).st_size
    try:
        file.write(data)
        file.flush()
    except OSError:
        os.ftruncate(file.fileno(), size)
        raise


@contextmanager
def growing(target: str, header: bytes) -> Iterator[IO[bytes]]:
    """TARGET.partial, read up to the end of its header. On success it takes the target's name."""
    path = f"{target}.partial"
    for name in (target, path):
        require_no_input(name)
    with _held(path) as file:
        file.seek(0)
        if header.startswith(start := file.read(len(header))):
            try:
                append(file, header[len(start) :])
                yield file
                os.fsync(file.fileno())
            except BaseException:
                if os.fstat(file.fileno()).st_size <= len(header):
                    _finally(file, lambda: os.unlink(path))
                raise
            _finally(file, lambda: os.replace(path, target))
            return
        kept = next(name for n in count(1) if not os.path.lexists(name := f"{path}.{n}"))
        _finally(file, lambda: os.replace(path, kept))
    warn(f"{path!r} was left by a run with other arguments. It is kept as {kept!r}")
    with growing(target, header) as file:
        yield file
