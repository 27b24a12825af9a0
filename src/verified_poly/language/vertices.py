"""Lists of points, as people type them and as spreadsheets save them."""

import os
import re
from collections.abc import Callable, Sequence, Sized
from typing import Any

from ..checker.arithmetic.reals import Point
from ..errors import InputError, with_one_warning
from ..io.files import read_text
from .comments import without_comments
from .entries import Entry
from .geometry import read_rational
from .point_tables import table_rows

_GROUP = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")
_WELL_KNOWN_TEXT = re.compile(r"\s*POLYGON\s*\(\s*\(([^()]*)\)\s*\)\s*", re.I)
_LINE_OF_NUMBERS = re.compile(r'^[ \t"(\[]{0,9}[-+.\d]', re.MULTILINE)
_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xy", ".json", ".wkt")


def is_file_name(thing: Any) -> bool:
    return isinstance(thing, os.PathLike) or (
        isinstance(thing, str) and thing.lower().endswith(_SUFFIXES)
    )


@with_one_warning()
def read_points(
    thing: Any, name: str, variables: Sequence[str] = "xyz", afford: Callable[[int], object] = int
) -> list[Point]:
    """From a list, from text, or from a file. All points have one length.

    `afford` may refuse their number, before they are read.
    """
    where = ""
    if is_file_name(thing):
        thing, where = read_text(thing), f" in {os.fspath(thing)!r:.200}"
    if isinstance(thing, str):
        afford(len(_LINE_OF_NUMBERS.findall(thing)))
    elif isinstance(thing, Sized) and getattr(thing, "shape", None) != ():
        afford(len(thing))
    rows = _rows(thing, variables, where) if isinstance(thing, str) else _listed(thing, name)
    afford(len(rows))
    points: list[Point] = []
    for place, row in rows:
        try:
            points.append(tuple(read_rational(x, "a coordinate") for x in row))
        except InputError as error:
            raise InputError(f"{place}{where}: {error}") from None
        if len(row) != len(points[0]):
            raise InputError(
                f"{place}{where} has {len(row)} coordinates, and the first point has {len(points[0])}"
            )
    if not points or not points[0]:
        raise InputError(f"no {name} were found{where}: give a list such as (0,0) (1,0) (0,1)")
    return points


def _listed(thing: Any, name: str) -> list[tuple[str, Any]]:
    items = Entry(thing).items()
    if items is None:
        raise InputError(f"the {name} must be a list of points, such as [(0, 0), (1, 0), (0, 1)]")
    return [(f"point {k}", item.items() or [item]) for k, item in enumerate(items, 1)]


def _rows(text: str, variables: Sequence[str], where: str) -> list[tuple[str, Any]]:
    try:
        text = without_comments("\n".join(text.lstrip("\ufeff").splitlines()))
    except InputError as error:
        raise InputError(f"{error}{where}") from None
    # After a digit, % is a percent sign, which the reader of numbers refuses.
    lines = [
        (k, re.sub(r"(?<![\d.])%.*", "", line).strip())
        for k, line in enumerate(text.splitlines(), 1)
    ]
    lines = [(k, line) for k, line in lines if line.strip(',;\t "') and not line.startswith("sep=")]
    whole = " ".join(line for _, line in lines)
    if match := _WELL_KNOWN_TEXT.fullmatch(whole):
        return [(f"point {k}", row.split()) for k, row in enumerate(match[1].split(","), 1)]
    if whole.upper().startswith(("POLYGON", "MULTIPOLYGON")):
        raise InputError(f"only one polygon without holes is read{where}")
    if whole[:1] in ("(", "["):
        return _bracketed(whole.replace('"', ""), where)
    if len(lines) == 1 and ";" in whole and not where:
        lines = list(enumerate(whole.split(";"), 1))
    elif len(lines) == 1 and re.fullmatch(r"([^\s,]+,[^\s,]+\s+)+[^\s,]+,[^\s,]+", whole):
        lines = list(enumerate(whole.split(), 1))  # as in SVG
    return table_rows(lines, variables, where)


def _bracketed(text: str, where: str) -> list[tuple[str, Any]]:
    if re.match(r"[(\[]\s*[(\[]", text):
        text = text[1:-1]
    if rest := _GROUP.sub("", text).replace(",", " ").replace(";", " ").split():
        raise InputError(
            f"{rest[0]!r:.40} stands outside the points{where}: write them as (0,0) (1,0)"
        )
    rows = (row for group in _GROUP.findall(text) for row in group.split(";"))
    return [(f"point {k}", row.split("," if "," in row else None)) for k, row in enumerate(rows, 1)]
