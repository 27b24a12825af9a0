"""Many tasks, in order: here, on worker processes, or on any executor."""

import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from .checker.limits import LIMITS, Limits
from .errors import Error, InputError
from .interrupts import with_cleanup
from .limiting import limits, whole_number

T = TypeVar("T")
_RESTARTS = 3


class WorkerLost(Error):
    """Workers died again and again. Finished work is kept."""


@contextmanager
def progress(total: int | None, unit: str) -> Iterator[Callable[[int], object]]:
    """A function that advances a bar, which shows after a second if stderr is a terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, delay=1, leave=False) as bar:
        yield bar.update


def _run(given: Limits, function: Callable[..., T], task: Sequence[Any]) -> T:
    with limits(**given._asdict()):
        return function(*task)


class _Pool:
    """Our own workers. They never see Ctrl-C: the parent ends them."""

    def __init__(self, jobs: int) -> None:
        from loky import ProcessPoolExecutor

        self.executor = ProcessPoolExecutor(
            jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
        )

    def submit(self, *arguments: Any) -> Any:
        if not hasattr(signal, "pthread_sigmask"):
            return self.executor.submit(*arguments)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])  # workers inherit it
        try:
            return self.executor.submit(*arguments)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def close(self) -> None:
        self.executor.shutdown(kill_workers=True)


def ordered_map(
    function: Callable[..., T], tasks: Iterable[Sequence[Any]], jobs: int = 1, executor: Any = None
) -> Iterator[T]:
    """`function(*task)` for each task. If one of our workers dies, unfinished tasks run again."""
    jobs = whole_number(jobs, "jobs", 1)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(
            "executor must be a concurrent.futures executor, such as client.get_executor()"
        )
    if executor is None and jobs == 1:
        return (function(*task) for task in tasks)
    return _distributed(function, iter(tasks), jobs, executor)


def collected(
    function: Callable[..., T], tasks: Sequence[Sequence[Any]], jobs: int, executor: Any, unit: str
) -> list[T]:
    results = []
    with progress(len(tasks), unit) as advance:
        for result in ordered_map(function, tasks, jobs, executor):
            results.append(result)
            advance(1)
    return results


def _distributed(
    function: Callable[..., T], tasks: Iterator[Sequence[Any]], jobs: int, executor: Any
) -> Iterator[T]:
    from concurrent.futures import BrokenExecutor

    pool, failures = executor or _Pool(jobs), 0
    window = 4 * jobs if executor is None else 256
    running: deque[list[Any]] = deque()  # pairs of a task and its future, if it has one
    try:
        with with_cleanup():
            while True:
                while len(running) < window and (task := next(tasks, None)) is not None:
                    running.append([task, None])
                if not running:
                    return
                try:
                    for pair in running:
                        pair[1] = pair[1] or pool.submit(_run, LIMITS.get(), function, pair[0])
                    result = running[0][1].result()
                except BrokenExecutor:
                    if executor is not None or (failures := failures + 1) > _RESTARTS:
                        raise WorkerLost(
                            "the workers keep dying, perhaps for lack of memory. Use fewer jobs"
                        ) from None
                    pool.close()
                    pool = _Pool(jobs)
                    for pair in running:
                        if pair[1] and not (pair[1].done() and pair[1].exception() is None):
                            pair[1] = None
                    continue
                running.popleft()
                failures = 0
                yield result
    finally:
        if executor is None:
            pool.close()
        else:
            for _, future in running:
                if future:
                    future.cancel()
