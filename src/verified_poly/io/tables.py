"""The one reader of tables. It skips only lines that cannot be data, and refuses those that may be."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import NamedTuple

from ..errors import InputError, ambiguous
from .cells import Numbers, is_number
from .comments import is_error_cell, spreadsheet_error

LENGTHS = ("nm", "um", "µm", "μm", "mm", "cm", "m", "km", "in", "inch", "ft")
_UNIT = re.compile(rf"[(\[]\D*[)\]]|{'|'.join(LENGTHS)}|s|-|")
_NOT_A_TITLE = ("nan", "inf", "infinity", "na", "null", "none", "pi", "true", "false")
_MOST_TITLES, _LONGEST_HEADER = 200, 10_000
_ENDING_COMMENT = re.compile(r"(?<=[0-9.])(?:\s+(#\S*|%\s)|#\s).*")


class Row(NamedTuple):
    line: int
    cells: list[str]
    block: int = 0  # counts the blank lines and comments above it

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(("#", "%"))


class Table(NamedTuple):
    """All rows are as wide as the header. Among them are the comments that look like rows."""

    header: Row | None
    rows: list[Row]
    separator: str = ","
    units: Sequence[str] = ()

    def data(self, numeric: Collection[int]) -> tuple[list[Row], Numbers]:
        """The rows, and the reader of their numbers, once it is known which columns hold those."""
        rows = [row for row in self.rows if not _is_left_out(row, 0 in numeric)]
        return rows, Numbers((row.cells[k] for row in rows for k in numeric), self.separator)


@contextmanager
def on_line(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def read_table(text: str, is_header: Callable[[list[str]], bool]) -> Table:
    """`is_header` knows the names of the columns. A table without them has numbers only."""
    lines = text.splitlines()
    separator = _separator(lines)
    rows = list(_rows(lines, separator))
    header = _header(rows, lines, is_header)
    if header is None:
        return _without_header(rows, separator)
    titles = [row for row in rows if row.line < header.line]
    return _under(header, titles, rows[len(titles) + 1 :], separator)


def has_header(text: str, is_header: Callable[[list[str]], bool]) -> bool:
    """Whether text of an unknown format is a table: its header holds nothing but names."""
    lines = text.splitlines()
    short = [line[:_LONGEST_HEADER] for line in lines[:_MOST_TITLES]]
    header = _header(list(_rows(short, _separator(lines))), short, is_header)
    return header is not None and all(re.fullmatch(r"(\w[\w \[\]]*)?", c) for c in header.cells)


def _width(rows: Sequence[Row]) -> int:
    """The usual number of cells near the end, where there are no titles."""
    widths = Counter(len(row.cells) for row in rows[:-10:-1] if not row.is_comment)
    return max(widths, key=widths.__getitem__, default=0)


def _header(
    rows: Sequence[Row], lines: Sequence[str], is_header: Callable[[list[str]], bool]
) -> Row | None:
    """A title or a comment may hold the names too, so the header must be as wide as the data."""
    width = _width(rows)
    candidates = [
        (len(header.cells) != width, row.is_comment, header)
        for row in rows[:_MOST_TITLES]
        for header in _as_headers(row, lines)
        if is_header(header.cells)
    ]
    # Cells may be empty at the end of a row, but a comment that does not fit is only a comment.
    return min((c for c in candidates if c[:2] != (True, True)), default=(None,) * 3)[2]


def _separator(lines: Sequence[str]) -> str:
    """The one that Excel's first line names, or else that of the last lines of data."""
    if lines and (named := re.fullmatch(r'"?sep=([^"\0])"?', lines[0])):
        return named[1]
    data = (line for line in reversed(lines) if re.match(r"\s*+(?![#%]).*\d", line))
    last = [re.sub(r'"[^"]*"', "", _uncommented(line)).strip() for line in islice(data, 9)]
    last = last or list(lines[-1:])
    in_most = (mark for mark in ";|\t," if 2 * sum(mark in line for line in last) > len(last))
    return next(chain(in_most, (mark for mark in ";|\t," if mark in "".join(last[:1]))), " ")


def _uncommented(line: str) -> str:
    comment = _ENDING_COMMENT.search(line)
    is_comment = comment and not is_error_cell(comment[1] or "")
    return line[: comment.start()] if comment and is_comment else line


def _rows(lines: Sequence[str], separator: str) -> Iterator[Row]:
    block = 0
    for number, line in enumerate(lines, 1):
        if re.match(r'```|"?sep=."?$', line):
            continue
        text = " ".join(line.split()) if separator == " " else line
        try:
            cells = next(
                csv.reader([_uncommented(text)], delimiter=separator, skipinitialspace=True)
            )
        except csv.Error as error:
            raise InputError(f"line {number}: this is not CSV: {error}") from None
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        block += not cells or Row(number, cells).is_comment
        if cells:
            yield Row(number, cells, block)


def _as_headers(row: Row, lines: Sequence[str]) -> list[Row]:
    """NumPy writes a header as a comment, with whatever separator its caller typed."""
    if not row.is_comment:
        return [row]
    text = lines[row.line - 1].strip().lstrip("#% ")
    splits = re.split(r"\s*[,;|\t]\s*", text), text.split()
    return [row._replace(cells=cells) for cells in splits if cells]


def _under(header: Row, titles: Sequence[Row], rows: Sequence[Row], separator: str) -> Table:
    for title in titles:
        if len(title.cells) > 1 and all(map(is_number, title.cells)):
            raise InputError(
                f"line {header.line}: this header stands below the numbers of line {title.line}. "
                "Move it to the top"
            )
    width, units, found = len(header.cells), list[str](), []
    if rows and all(map(_UNIT.fullmatch, rows[0].cells)):
        units, rows = _padded(rows[0], width).cells, rows[1:]
    for row in _without_sure_comments(rows, width):
        # A first column without a name holds row numbers, as pandas and R write them.
        pairs = zip(header.cells[1:], row.cells[1:], strict=False)
        if len(row.cells) > width or any(cell and not title for title, cell in pairs):
            raise InputError(
                f"line {row.line}: there are more cells than named columns. "
                "With decimal commas, separate the cells by ;"
            )
        found.append(_padded(row, width))
    return Table(header, found, separator, units)


def _padded(row: Row, width: int) -> Row:
    return row._replace(cells=row.cells + [""] * (width - len(row.cells)))


def _without_sure_comments(rows: Sequence[Row], width: int) -> list[Row]:
    def may_be_row(row: Row) -> bool:
        has_numbers = len(row.cells) == width and any(map(is_number, row.cells[1:]))
        return has_numbers or is_error_cell(row.cells[0])

    return [row for row in rows if not row.is_comment or may_be_row(row)]


def _is_left_out(row: Row, starts_with_number: bool) -> bool:
    """Whether a row is a comment. Where a label or a spreadsheet's error may start so, it is not."""
    first = row.cells[0]
    if not row.is_comment:
        return False
    if starts_with_number:
        return not (is_error_cell(first) or re.fullmatch("##+", first))
    raise doubtful_comment(row)


def doubtful_comment(row: Row) -> InputError:
    first = row.cells[0]
    readings = (
        f"{first:.30} starts a comment, or is a cell. Delete the line, or the {first[0]} from it"
    )
    return InputError(
        f"line {row.line}: {spreadsheet_error(first) if is_error_cell(first) else ambiguous(readings)}"
    )


def _without_header(rows: Sequence[Row], separator: str) -> Table:
    """A line above the numbers that could name their columns is returned as their header."""
    data = [row for row in rows if not row.is_comment or is_error_cell(row.cells[0])]
    width = _width(data)
    if width > 1 and data[0].cells == [str(len(data) - 1)]:  # their count, as a title
        data = data[1:]
    start = next(
        (k for k, row in enumerate(data) if not _is_title(row, width, separator)), len(data)
    )
    if start == len(data):
        return Table(None, [], separator)
    first = data[start]
    above = [row for row in rows if row.line < first.line]
    for row in above[-1:]:
        names = " ".join(row.cells).lstrip("#% ").split() if separator == " " else row.cells
        if len(names) == width and not any(map(is_number, names)):
            return Table(row._replace(cells=names), [], separator)
    found = _without_sure_comments(
        [row for row in rows if row.line >= first.line], len(first.cells)
    )
    for row in found:
        if len(row.cells) != len(first.cells):
            raise InputError(
                f"line {row.line}: this has {len(row.cells)} cells, and line {first.line} has "
                f"{len(first.cells)}. Give all rows one length, and start any other line with #"
            )
    return Table(None, found, separator)


def _is_title(row: Row, width: int, separator: str) -> bool:
    """Whether a line cannot be a row of numbers, even one with a slip in it."""
    numbers = "".join("n" if is_number(cell) else "-" for cell in row.cells)
    first = row.cells[0]
    if not re.match(r"[^\W\d]", first) or first.lower() in _NOT_A_TITLE or "n" * width in numbers:
        return False
    is_name = separator == " " and first.isalpha() and len(first) > 2  # as in NACA 2412
    return len(numbers) != width or "n" not in numbers or is_name
