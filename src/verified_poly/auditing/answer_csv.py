"""Answers in CSV: a header, then one term to a row."""

import csv
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import fmpq

from ..algebra.numbers import from_decimal
from ..algebra.value import UNIT, Value, constant
from ..errors import InputError
from ..language.comments import is_error_cell
from ..language.entries import Entry
from .answer_parts import (
    LONE,
    NO_NAMES,
    Answer,
    Names,
    Place,
    add_term,
    fail,
    located,
)

_COLUMNS = {
    **dict.fromkeys(("coefficient", "coeff", "coef", "c", "value", "re", "real"), "re"),
    **dict.fromkeys(("im", "imag", "imaginary"), "im"),
    **dict.fromkeys(("field", "unknown"), "field"),
    "component": "component",
    # Only these are ignored: an unknown column might hold imaginary parts or exponents.
    **dict.fromkeys(("note", "notes", "comment", "comments", "remark", "remarks"), "note"),
}
_AXES = {"x": 1, "y": 2, "z": 3, "i": 1, "j": 2, "k": 3, "t": 1000}
_EXAMPLE = "a header such as field,component,x,y,coefficient"
_LONGEST_TITLE, _MOST_COLUMNS = 200, 1000
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,.][0-9]{3})+")
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[ed][+-]?[0-9]+)?"
_REAL = rf"{_DECIMAL}(?://?{_DECIMAL})?"
# Not the whole language: there a date, or Fortran's 1.0-100, would be a subtraction.
_NUMBER = re.compile(
    rf"(?P<real>[+-]?{_REAL}(?=[+-]|$))?(?:(?P<sign>[+-]|^)(?P<imag>{_REAL})?\*?(?P<unit>im|[ij]))?"
)


class _Column(NamedTuple):
    role: str  # a value of _COLUMNS, "axis" for exponents, or "own" for one field's coefficients
    detail: Any = None  # the axis' number, or the field's name


_Row = dict[_Column, str]


class _Header(NamedTuple):
    line: int
    separator: str
    titles: list[str]
    columns: list[_Column | None]

    def is_known(self) -> bool:
        return all(column for column, title in zip(self.columns, self.titles, strict=True) if title)


def has_header(text: str, names: Names) -> bool:
    header = _header(text.split("\n", _LONGEST_TITLE), names)
    return header is not None and header.is_known()


def parse_csv(text: str, names: Names = NO_NAMES) -> Answer:
    lines = text.split("\n")
    header = _header(lines, names) or fail(1, f"no header was found; the file needs {_EXAMPLE}")
    with located(Place("", header.line)):
        titles = _titles(header)
        axes = sorted(column for column in titles if column.role == "axis")
        variables = _variables(axes, titles, names)
    rows = list(_rows(lines, header))
    if not rows:
        fail(header.line, "no term follows the header; for zero, give one with coefficient 0")
    numeric = [column for column in titles if column.role in ("re", "im", "own")]
    numbers = (row[column] for _, row in rows for column in numeric)
    has_decimal_comma = any("," in n and not _GROUPED.fullmatch(n) for n in numbers)
    answer = Answer()
    for line, row in rows:
        with located(Place("", line)):
            key = tuple(_whole(row[axis], f"the exponent of {titles[axis]}") for axis in axes)
            for name, value in _coefficients(row, has_decimal_comma):
                if name not in answer:
                    answer.add(name, {}, line)
                add_term(answer[name], key, value)
    if variables:
        answer.update({name: Entry(terms).value(variables) for name, terms in answer.items()})
    return answer


def _coefficients(row: _Row, has_decimal_comma: bool) -> Iterator[tuple[str, Value]]:
    for column, cell in row.items():
        if column.role == "own":
            yield column.detail, _coefficient(cell, has_decimal_comma)
        elif column.role == "re":
            value = _coefficient(cell, has_decimal_comma)
            if imaginary := row.get(_Column("im")):
                value += _coefficient(imaginary, has_decimal_comma) * UNIT
            yield _name(row), value


def _column(title: str, names: Names) -> _Column | None:
    """The problem's own names come first, in their own case."""
    word = title.lower()
    if title in names.variables:
        return _Column("axis", (0, names.variables.index(title)))
    if word in _COLUMNS and title not in names.fields:
        return _Column(_COLUMNS[word])
    if word in _AXES or re.fullmatch("x[1-9][0-9]{0,2}", word):
        return _Column("axis", (1, _AXES.get(word) or int(word[1:])))
    for field in names.fields:
        if match := re.fullmatch(
            rf"{field}(?:_?([xyz])|_?([0-9]{{1,3}})|\[([0-9]{{1,3}})\])?", title
        ):
            k = "xyz".index(match[1]) + 1 if match[1] else match[2] or match[3]
            return _Column("own", f"{field}[{int(k)}]" if k else field)
    return None


def _header(lines: list[str], names: Names) -> _Header | None:
    """The first line that names a coefficient and an exponent, preferably with nothing unknown."""
    found = []
    for number, line in enumerate(lines[:_LONGEST_TITLE], 1):
        for separator in ",;\t| ":
            cells = line.lstrip("# ").split() if separator == " " else line.split(separator)
            titles = [cell.strip(" \"'#\xa0\t\ufeff") for cell in cells[:_MOST_COLUMNS]]
            columns = [_column(title, names) for title in titles]
            if (
                len({column.detail[0] for column in columns if column and column.role == "axis"})
                > 1
            ):
                columns = [_column(title, names._replace(variables=())) for title in titles]
            roles = {column.role for column in columns if column}
            if "axis" in roles and roles & {"re", "own"}:
                found.append(_Header(number, separator, titles, columns))
    return min(found, key=lambda header: not header.is_known(), default=None)


def _titles(header: _Header) -> dict[_Column, str]:
    seen: dict[_Column, str] = {}
    for title, column in zip(header.titles, header.columns, strict=True):
        if title and (column is None or column in seen):
            fault = "unknown" if column is None else "repeated"
            raise InputError(f"the column {title.lower()!r:.30} is {fault}; use {_EXAMPLE}")
        if column:
            seen[column] = title.lower()
    roles = {column.role for column in seen}
    if "own" in roles and roles & {"re", "im", "field", "component"}:
        raise InputError("give a column to each field, or one coefficient to a row, but not both")
    return seen


def _variables(axes: list[_Column], titles: dict[_Column, str], names: Names) -> tuple[str, ...]:
    """Those that the columns name. Columns i, j, k or x1, x2, ... go by position, and name none."""
    if all(axis.detail[0] == 0 for axis in axes):
        return tuple(names.variables[axis.detail[1]] for axis in axes)
    if any(axis.detail not in ((1, k), (1, _AXES["t"])) for k, axis in enumerate(axes, 1)):
        raise InputError(
            "the column of a variable is missing: x, y, z must come without gaps. "
            "For other variables, name them with variables"
        )
    words = tuple(titles[axis] for axis in axes)
    return words if set(words) <= set("xyzt") else ()


def _is_comment(cells: list[str], header: _Header) -> bool:
    """A row whose first cell is a spreadsheet's error, such as #DIV/0! or ###, is no comment."""
    first, *others = cells or [""]
    if not first.startswith("#") or is_error_cell(first):
        return False
    is_row = len(cells) == len(header.titles) and any(map(_NUMBER.fullmatch, filter(None, others)))
    is_one_word = len(first.split()) == 1 and first != "#"
    return not (is_row and is_one_word and not _NUMBER.fullmatch(first.lstrip("#").lower() or "?"))


def _rows(lines: list[str], header: _Header) -> Iterator[tuple[int, _Row]]:
    first, separator, titles, columns = header
    for number, line in enumerate(lines[first:], first + 1):
        try:
            reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
            cells = line.split() if separator == " " else [c.strip() for c in next(reader, [])]
        except csv.Error as error:
            fail(number, f"this is not CSV: {error}")
        if line == lines[first - 1] or _is_comment(cells, header):
            continue
        if error_cell := next(filter(is_error_cell, cells[:1]), None):
            fail(number, f"{error_cell:.30} is a spreadsheet's error. Mend that cell")
        # A first column without a name holds row numbers, as pandas and R write them.
        if any(cell for k, cell in enumerate(cells) if k >= len(titles) or (k and not titles[k])):
            fail(number, "there are more cells than columns. With decimal commas, separate by ;")
        if any(cells):
            pairs = zip(columns, cells + [""] * len(titles), strict=False)
            yield number, {column: cell for column, cell in pairs if column}


def _whole(text: str, role: str) -> int:
    if not (match := re.fullmatch(r"\+?([0-9]{1,9})([.,]0{1,2})?", text)):
        # NumPy's savetxt writes 12 as 1.200000000000000000e+01.
        if re.fullmatch(r"[0-9]\.[0-9]{1,30}[eE]\+0[0-8]", text) and from_decimal(text).q == 1:
            return int(from_decimal(text).p)
        raise InputError(f"{role} must be a whole number >= 0, not {text!r:.30}")
    return int(match[1])


def _name(row: _Row) -> str:
    """u, or u[2] for a component."""
    name, component = row.get(_Column("field"), LONE), row.get(_Column("component"))
    if _Column("field") in row and not name:
        raise InputError("this row lacks its field; name it in every row")
    return f"{name}[{_whole(component, 'the component')}]" if component else name


def _coefficient(text: str, has_decimal_comma: bool) -> Value:
    plain = text.replace("−", "-").lower()
    if _GROUPED.fullmatch(plain) and ("," in plain) != has_decimal_comma:
        raise InputError(
            f"{text:.30} could have a decimal mark or a thousands separator; "
            "write all numbers with one decimal mark and no separators"
        )
    if plain.startswith("(") and plain.endswith("j)"):
        plain = plain[1:-1]
    plain = re.sub(" ?([-+/]) ?", r"\1", plain.replace(",", ".") if has_decimal_comma else plain)
    match = _NUMBER.fullmatch(plain)
    if not plain or not match:
        raise InputError(
            f"the coefficient {text!r:.30} is not a number such as -0.25, 1e-3, 1/3 or 1+2i"
        )
    value = constant(_fraction(match["real"] or "0"))
    if match["unit"]:
        value += constant(_fraction(match["sign"] + (match["imag"] or "1"))) * UNIT
    return value


def _fraction(text: str) -> fmpq:
    above, below, *_ = map(from_decimal, re.split("/+", text.replace("d", "e") + "/1"))
    if not below:
        raise InputError("a coefficient divides by zero")
    return above / below
