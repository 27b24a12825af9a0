"""Many tasks, in order: here, on worker processes, or on any executor."""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from .checker.core.limits import LIMITS, Limits
from .errors import Error, InputError
from .interrupts import postponed, with_cleanup
from .limiting import limits, whole_number

T = TypeVar("T")
_RESTARTS = 3
_WATCH_SECONDS = 0.5
_OPEN_BARS: list[object] = []  # only the outermost task shows one


class WorkerLost(Error):
    """Workers died again and again. Finished work is kept."""


@contextmanager
def progress(total: int | None, unit: str) -> Iterator[Callable[[int], object]]:
    """A function that advances a bar, which shows after a second if stderr is a terminal."""
    if _OPEN_BARS or sys.stderr is None or not sys.stderr.isatty():
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, delay=1, leave=False) as bar:
        _OPEN_BARS.append(bar)
        try:
            yield bar.update
        finally:
            _OPEN_BARS.remove(bar)


def _run(given: Limits, function: Callable[..., T], task: Sequence[Any]) -> T:
    with limits(**given._asdict()):
        return function(*task)


def _start_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end if that is gone."""
    import threading
    import time

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
        threading.Thread(target=watch, daemon=True).start()


class _Pool:
    """Our own workers, which start on the first task. The parent ends them."""

    def __init__(self, jobs: int) -> None:
        self.jobs = jobs
        self.executor: Any = None

    def submit(self, *arguments: Any) -> Any:
        if self.executor is None:
            self._start()
        with postponed():
            return self.executor.submit(*arguments)

    def _start(self) -> None:
        from multiprocessing import resource_tracker

        from loky import ProcessPoolExecutor
        from loky.backend import resource_tracker as lokys_tracker

        # A tracker unblocks the signals once it has started, so each starts by itself.
        for tracker in (lokys_tracker, resource_tracker) if os.name == "posix" else ():
            with postponed():
                tracker.ensure_running()
        with postponed():
            self.executor = ProcessPoolExecutor(
                self.jobs, initializer=_start_worker, initargs=(os.getpid(),)
            )

    def close(self) -> None:
        with postponed():
            if self.executor is not None:
                self.executor.shutdown(kill_workers=True)
            self.executor = None


def _is_lost(error: BaseException) -> bool:
    """Dask's errors for a dead worker or scheduler are no BrokenExecutor, and Dask may be absent."""
    names = {cls.__name__ for cls in type(error).__mro__}
    return bool(names & {"BrokenExecutor", "KilledWorker", "CancelledError", "CommClosedError"})


def ordered_map(
    function: Callable[..., T],
    tasks: Iterable[Sequence[Any]],
    jobs: int = 1,
    executor: object = None,
) -> Generator[T, None, None]:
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
    function: Callable[..., T],
    tasks: Sequence[Sequence[Any]],
    jobs: int,
    executor: object,
    unit: str,
) -> list[T]:
    results = []
    with progress(len(tasks), unit) as advance:
        for result in ordered_map(function, tasks, jobs, executor):
            results.append(result)
            advance(1)
    return results


def _distributed(
    function: Callable[..., T], tasks: Iterator[Sequence[Any]], jobs: int, executor: Any
) -> Generator[T, None, None]:
    pool, failures = executor or _Pool(jobs), 0
    window = 4 * jobs if executor is None else 256
    running: deque[list[Any]] = deque()  # pairs of a task and its future, if it has one

    def stop() -> None:
        if executor is None:
            pool.close()
        for _, future in running if executor else ():
            if future:
                future.cancel()

    with with_cleanup(), ExitStack() as cleanup:
        cleanup.callback(stop)
        while True:
            while len(running) < window and (task := next(tasks, None)) is not None:
                running.append([task, None])
            if not running:
                return
            try:
                for pair in running:
                    pair[1] = pair[1] or pool.submit(_run, LIMITS.get(), function, pair[0])
                result = running[0][1].result()
            except BaseException as error:
                if not _is_lost(error):
                    raise
                if executor is not None or (failures := failures + 1) > _RESTARTS:
                    raise WorkerLost(
                        "the workers keep dying, perhaps for lack of memory. Use fewer jobs"
                    ) from None
                pool.close()
                for pair in running:
                    if pair[1] and not (pair[1].done() and pair[1].exception() is None):
                        pair[1] = None
                continue
            running.popleft()
            failures = 0
            yield result
