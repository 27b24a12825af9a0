"""Tables on disk: streaming, resuming and reading."""

import os
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import IO, Any

from ..certificates.writing import one_line
from ..checker.core.conditions import Rejected, require
from ..checker.core.limits import metered
from ..checker.core.proofs import judge, read
from ..checker.core.reading import parse_json
from ..equations.lookup import from_label
from ..errors import Error, InputError
from ..interrupts import with_cleanup
from ..io.files import Path, explained, nonblank_lines, open_text
from ..language.variables import given
from ..limiting import whole_number
from ..parallel import ordered_map, progress
from ..results.proved import restored
from ..results.solutions import Solution
from .partial_files import append, growing
from .plan import Chunk, Key, Plan
from .table import Table


def _lines(plan: Plan, keys: list[Key]) -> tuple[int, bytes]:
    solutions = Chunk(plan, keys).solutions
    return len(keys), "".join(one_line(solution.certificate) for solution in solutions).encode()


def _entry(plan: Plan, position: int, line: str) -> Solution:
    with metered():
        data = parse_json(line)
        proved = judge(read(data))
        solution: Any = None
        with suppress(AttributeError, LookupError, TypeError, ValueError):
            solution = restored(proved, data["labels"])
    require_entry(plan, position, solution)
    assert isinstance(solution, Solution)
    return solution


def require_entry(plan: Plan, position: int, result: object) -> None:
    require(
        position < plan.count and plan.holds(plan.keys[position], result),
        "it is not the problem that the table's header puts there",
    )


def _resume(plan: Plan, file: IO[bytes]) -> int:
    """Keep the entries of an earlier run that still check, and return how many they are."""
    done, end = 0, file.tell()
    with suppress(Error, UnicodeError):
        while (line := file.readline()).endswith(b"\n"):
            _entry(plan, done, line.decode())
            done, end = done + 1, end + len(line)
    file.truncate(end)
    file.seek(end)
    return done


def stream(plan: Plan, path: Path, jobs: int, executor: object) -> Table:
    """Entries go to PATH.partial, which takes the name PATH once it is complete."""
    with explained("write", path), with_cleanup():
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(
                f"a table streams to a regular file, and {os.fspath(path)!r} is not one"
            )
        target, header = os.path.realpath(path), one_line(plan.header()).encode()
        with growing(target, header) as file, progress(plan.count, "solution") as advance:
            advance(done := _resume(plan, file))
            with closing(ordered_map(_lines, plan.chunks(done), jobs, executor)) as chunks:
                for count, lines in chunks:
                    append(file, lines)
                    advance(count)

    def entries() -> list[Solution]:
        with open_text(target) as text:
            lines = nonblank_lines(text)
            try:
                require(parse_json(next(lines, "")) == plan.header(), "its header differs")
                return list(read_entries(plan, lines))
            except Rejected as error:
                raise InputError(f"{target!r} changed after it was written: {error}") from None

    return Table(plan, entries)


def read_count(header: dict[str, Any]) -> int:
    require(
        header.keys() - {"labels"} == {"format", "version", "count"}, "the header has wrong keys"
    )
    require(type(header["version"]) is int and header["version"] == 1, "unknown version of a table")
    require(type(header["count"]) is int and header["count"] > 0, "a table's count must be above 0")
    return int(header["count"])


def read_plan(header: dict[str, Any]) -> Plan:
    labels = header["labels"]
    plan = Plan(
        from_label(labels["equation"]),
        given(None, labels["variables"])[1] or (),
        whole_number(labels["degree"], "degree", 0, "degree"),
        whole_number(labels["prec"], "prec", 2, "precision"),
    )
    require(plan.count == header["count"], "the count is not that of the header's degree")
    return plan


def read_entries(plan: Plan, lines: Iterator[str]) -> Iterator[Solution]:
    count = 0
    for count, line in enumerate(lines, 1):
        yield _entry(plan, count - 1, line)
    require_count(count, plan.count)


def require_count(found: int, count: int) -> None:
    require(found == count, f"the table is incomplete: it has {found} entries, not {count}")


def unpickled(header: dict[str, Any], solutions: list[Solution]) -> Table:
    return Table(read_plan(header), solutions.copy)
