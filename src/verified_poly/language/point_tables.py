"""Points in a table: its separator, its title and header, and its decimal commas."""

import csv
import re
from collections.abc import Sequence
from itertools import takewhile

from ..errors import InputError
from .grammar.juxtaposition import ambiguous

Row = tuple[str, list[str]]  # a place, and its cells
_NAME = re.compile(r"[A-Za-z_][\w .-]*(?:[(\[].*[)\]])?|")
_NUMBER = re.compile(r"[-+]?\.?\d[-+\d.,/eE]*")
_WITH_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_BRACKETED = re.compile(r"\( ?[\d.,]+ ?\)")
_ZERO = re.compile(r"[-+]?[0.]+([eE][-+]?\d+)?")
_UNITS = ("nm", "um", "µm", "μm", "mm", "cm", "m", "km", "in", "inch", "ft")


def table_rows(lines: list[tuple[int, str]], variables: Sequence[str], where: str) -> list[Row]:
    heading = takewhile(lambda line: not _has_numbers(line), (line for _, line in lines[:20]))
    start = max((k for k, line in enumerate(heading) if _is_header(line, variables)), default=0)
    rows = _cells(lines[start:])
    if rows and all(_NAME.fullmatch(cell) for cell in rows[0][1]):
        rows = _by_header(rows[0][1], rows[1:], variables, where)
    for place, cell in ((p, c) for p, cells in rows for c in cells if _BRACKETED.fullmatch(c)):
        raise ambiguous(
            f"{cell:.40} on {place}{where} is negative in accounts. Write it with a sign, or none"
        )
    return _with_decimal_points(rows, where)


def _has_numbers(line: str) -> bool:
    """Whether a line may be a point, which must never be dropped as a title."""
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in _cells([(0, line)])[0][1]) > 1


def _is_header(line: str, variables: Sequence[str]) -> bool:
    """Whether a line names the first two variables."""
    ((_, cells),) = _cells([(0, line)])
    return all(_NAME.fullmatch(cell) for cell in cells) and len(_named(cells, variables[:2])) > 1


def _cells(lines: list[tuple[int, str]]) -> list[Row]:
    body = "\n".join(line for _, line in lines)
    mark = next((mark for mark in ";\t," if mark in body), None)

    def split(line: str) -> list[str]:
        if mark is None:
            return line.split()
        safe = line.replace("\0", " ")[:100_000]
        return next(csv.reader([safe], delimiter=mark, skipinitialspace=True))

    rows = [(f"line {k}", [cell.strip(' "') for cell in split(line)]) for k, line in lines]
    spare = 0
    while rows and all(len(cells) > spare + 1 and not cells[-1 - spare] for _, cells in rows):
        spare += 1
    return [(place, cells[: len(cells) - spare]) for place, cells in rows]


def _plain(header: Sequence[str]) -> list[str]:
    return [re.sub(r"\s*[(\[].*", "", cell).lower() for cell in header]


def _named(header: Sequence[str], variables: Sequence[str]) -> dict[str, list[int]]:
    """For each variable, the columns of its name; or if none has any, those such as x_mm."""
    names, wanted = _plain(header), [x.lower() for x in variables]
    for words in [[name] for name in names], [re.split(r"[ ._-]+", name) for name in names]:
        found = {x: [k for k, own in enumerate(words) if x in own] for x in wanted}
        if any(found.values()):
            return {x: columns for x, columns in found.items() if columns}
    return {}


def _by_header(
    header: list[str], rows: list[Row], variables: Sequence[str], where: str
) -> list[Row]:
    named = _named(header, variables)
    for x, own in named.items():
        if len(own) > 1:
            raise ambiguous(f"{x}{where} is column {own[0] + 1} or column {own[1] + 1}. Rename one")
    columns = [k for (k,) in named.values()]
    columns = columns or [k for k, x in enumerate(_plain(header)) if x not in ("", "id", "index")]
    is_plane = {"x", "y"} <= set(variables) and "z" not in variables
    heights = _named(header, "xyz").get("z", []) * is_plane
    if rows and (units := _units(rows[0][1], columns)):
        if len(units) > 1:
            raise InputError(
                f"{rows[0][0]}{where} mixes {' and '.join(sorted(units))}: use one unit"
            )
        rows = rows[1:]
    for place, cells in rows:
        if len(cells) != len(header):
            raise InputError(
                f"{place}{where} has {len(cells)} cells, and the header has {len(header)}"
            )
        if not all(_ZERO.fullmatch(cells[k].replace(",", ".")) for k in heights):
            raise InputError(f"{place}{where} has a nonzero z, and the problem has only x and y")
    return [(place, [cells[k] for k in columns]) for place, cells in rows]


def _units(cells: list[str], columns: Sequence[int]) -> set[str]:
    found = {cell.strip("()[]") for k, cell in enumerate(cells) if k in columns}
    return found if found <= set(_UNITS) else set()


def _with_decimal_points(rows: list[Row], where: str) -> list[Row]:
    """A comma between digits is a decimal mark, unless it may part thousands."""
    commas = [cell for _, cells in rows for cell in cells if _WITH_COMMA.fullmatch(cell)]
    if not commas:
        return rows
    has_points = any("." in cell for _, cells in rows for cell in cells)
    if has_points or all(map(_GROUPED.fullmatch, commas)):
        for place, cell in ((p, c) for p, cells in rows for c in cells if _GROUPED.fullmatch(c)):
            raise ambiguous(
                f"{cell} on {place}{where} is {cell.replace(',', '.')} or {re.sub('[.,]', '', cell)}. "
                "Save the numbers with decimal points, and no marks between thousands"
            )
    return [
        (place, [c.replace(",", ".") if _WITH_COMMA.fullmatch(c) else c for c in cells])
        for place, cells in rows
    ]
