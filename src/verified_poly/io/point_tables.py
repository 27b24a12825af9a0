"""Points in a table: which columns hold them, and which rows may be something else."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from flint import fmpq

from ..errors import InputError, ambiguous
from .cells import is_number
from .tables import LENGTHS, Row, Table, on_line, read_table

Complex = tuple[fmpq, fmpq]
_OF_A_COORDINATE = {"pos", "position", "coord", "coords", "coordinate", "point", "node", "vertex"}
_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|totale|totaal|sum|summe?|somme|suma|gesamt|mean|average|avg|"
    r"median|min|max|count|centroid|итого|合计|合計)\W*"
)


class Wanted(NamedTuple):
    """The columns to read. A header may leave out those after the first `least`."""

    names: Sequence[str]
    least: int
    is_ring: bool = False  # whether the points are one polygon's vertices, or one simplex's
    needs_header: bool = False


def _meaning(title: str) -> tuple[str, str]:
    """A column's name without its unit, and that unit: X (mm), x_mm, x/mm and posX are all x."""
    if index := re.fullmatch(r"Points[:_]([012])", title):  # ParaView's
        return "xyz"[int(index[1])], ""
    name, *unit = re.split(r"\s*[(\[/]", title, maxsplit=1)
    words = re.split(r"[\s._-]+|(?<=[a-z])(?=[A-Z])", name)
    words = [word.lower() for word in words if word.lower() not in _OF_A_COORDINATE]
    if len(words) > 1 and words[-1] in LENGTHS:
        unit.append(words.pop())
    return "_".join(words), "".join(unit).strip(" )]")


def _columns(titles: Sequence[str], name: str) -> list[int]:
    exact = [k for k, title in enumerate(titles) if title == name]
    return exact or [k for k, title in enumerate(titles) if _meaning(title)[0] == name.lower()]


def picked(titles: Sequence[str], wanted: Wanted) -> list[int]:
    """The position of each wanted column."""
    found: list[int] = []
    for name in wanted.names:
        columns = _columns(titles, name)
        if len(columns) > 1:
            raise ambiguous(
                f"{name} is column {columns[0] + 1} or column {columns[1] + 1}. Rename one"
            )
        if not columns and len(found) >= wanted.least:
            break
        if not columns:
            raise InputError(
                f"no column is named {name} in {', '.join(titles)!r:.100}. Name the columns "
                f"{', '.join(wanted.names)}, or delete this line if they come in that order"
            )
        found += columns
    return found


def heights(titles: Sequence[str], wanted: Wanted) -> list[int]:
    """In the plane, the columns named z."""
    is_plane = {"x", "y"} <= set(wanted.names) and "z" not in wanted.names
    return _columns(titles, "z") * is_plane


def points_in_table(text: str, wanted: Wanted) -> list[list[Complex]]:
    def is_header(titles: list[str]) -> bool:
        return all(_columns(titles, name) for name in wanted.names[: wanted.least])

    table = read_table(text, is_header)
    if table.header is None:
        _require_no_header(table, wanted)
        columns, flat = list(range(len(table.rows[0].cells) if table.rows else 0)), []
    else:
        with on_line(table.header.line):
            columns, flat = picked(table.header.cells, wanted), heights(table.header.cells, wanted)
            _require_one_unit(
                table.header, table.units, dict(zip(wanted.names, columns, strict=False))
            )
    rows, numbers = table.data(columns + flat)
    points = []
    for row in rows:
        with on_line(row.line):
            points.append([numbers.complex(row.cells[k]) for k in columns])
            if any(any(numbers.complex(row.cells[k])) for k in flat):
                raise InputError("this has a nonzero z, and the problem has only x and y")
    if rows:
        labels = [k for k in range(len(rows[0].cells)) if k not in columns + flat]
        _require_no_summary(rows, labels, points)
        if wanted.is_ring:
            _require_one_ring(rows, labels)
    return points


def _require_no_header(table: Table, wanted: Wanted) -> None:
    if wanted.needs_header:
        raise InputError(f"a header must name the columns {', '.join(wanted.names)}")
    for first in table.rows[:1]:
        is_counted = first.cells == [str(k) for k in range(max(len(first.cells), 2))]
        # A vertex that the last row repeats changes nothing, whichever it is.
        if is_counted and table.separator != " " and table.rows[-1].cells != first.cells:
            with on_line(first.line):
                raise ambiguous(
                    f"{','.join(first.cells)} is the first point, or the header that pandas writes. "
                    f"Put the header {','.join(wanted.names[: len(first.cells)])} above it, or in its place"
                )


def _require_one_unit(header: Row, units: Sequence[str], columns: dict[str, int]) -> None:
    lengths = [k for name, k in columns.items() if re.fullmatch("[xyz]|x[0-9]+", name)]
    found = {
        _meaning(header.cells[k])[1] or (units[k].strip("()[]") if units else "") for k in lengths
    }
    if len(found) > 1:
        listed = " and ".join(unit or "no unit" for unit in sorted(found))
        raise InputError(f"the header mixes {listed}, and nothing is converted: use one unit")


def _require_no_summary(
    rows: Sequence[Row], labels: Sequence[int], points: Sequence[Sequence[Complex]]
) -> None:
    """A row of totals is known by its label: by the word, or by standing out while it holds sums."""
    *others, last = points
    sums = [sum((x for x, _ in column), fmpq(0)) for column in zip(*others, strict=True)]
    holds_sums = len(others) > 1 and sums == [x for x, _ in last]
    for column in labels:
        cells = [row.cells[column] for row in rows]
        is_odd = [not cell or (cell.isalpha() and len(cell) > 2) for cell in cells]
        for is_usual in is_number, str.isascii:
            is_odd[-1] |= all(map(is_usual, cells[:-1])) and not is_usual(cells[-1])
        stands_out = is_odd[-1] and not any(is_odd[:-1])
        for row, cell in zip(rows, cells, strict=True):
            if _SUMMARY.fullmatch(cell.lower()) or (row is rows[-1] and holds_sums and stands_out):
                with on_line(row.line):
                    raise ambiguous(
                        f"the row {cell!r:.30} sums up the others, or is a point. "
                        "Delete it, or label it as the other points are"
                    )


def _require_one_ring(rows: Sequence[Row], labels: Sequence[int]) -> None:
    """Blank lines, comments and a column of ring numbers may all part several rings."""
    partings = {"the blank line or comment above": [str(row.block) for row in rows]}
    partings |= {f"column {k + 1}": [row.cells[k] for row in rows] for k in labels}
    for cause, keys in partings.items():
        runs = [len(list(run)) for _, run in groupby(keys)]
        if sum(length >= 3 for length in runs) > 1 and len(set(keys)) == len(runs):
            with on_line(rows[runs[0]].line):
                raise ambiguous(
                    f"by {cause}, a second ring starts here, or the first goes on. Only one ring is "
                    "read: delete the others, or else what parts them"
                )
