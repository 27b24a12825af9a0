"""Answers in a table: a header, then one term to a row."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from ..algebra.values import UNIT, Value, constant
from ..errors import InputError
from ..io.cells import Numbers, is_number
from ..io.tables import Table, on_line
from ..language.entries import Entry
from .answer_parts import LONE, Answer, Names, add_term, fail

_ROLES = {
    **dict.fromkeys(("coefficient", "coeff", "coef", "c", "value", "re", "real"), "re"),
    **dict.fromkeys(("im", "imag", "imaginary"), "im"),
    **dict.fromkeys(("field", "unknown"), "field"),
    "component": "component",
    **dict.fromkeys(("", "note", "notes", "comment", "comments", "remark", "remarks"), "note"),
}
_AXES = {"x": 1, "y": 2, "z": 3, "i": 1, "j": 2, "k": 3, "t": 1000}
_EXAMPLE = "a header such as field,component,x,y,coefficient"


class _Column(NamedTuple):
    """`role` is a value of _ROLES; or "variable" or "axis", for exponents by name or by position;
    or "whole", for the coefficients of one field."""

    role: str
    position: int = 0
    field: str = ""

    @property
    def holds_exponents(self) -> bool:
        return self.role in ("variable", "axis")


_Cells = dict[_Column, str]


def names_terms(titles: Sequence[str], names: Names) -> bool:
    """Whether these are the titles of an exponent and of a coefficient."""
    columns = list(filter(None, _columns(titles, names)))
    has_coefficient = any(column.role in ("re", "whole") for column in columns)
    return has_coefficient and any(column.holds_exponents for column in columns)


def answer_in_table(table: Table, names: Names) -> Answer:
    header = table.header
    if header is None or not names_terms(header.cells, names):
        fail(1, f"no header was found; the file needs {_EXAMPLE}")
    with on_line(header.line):
        places = _places(header.cells, table, names)
        axes = sorted(column for column in places if column.holds_exponents)
        titles = [header.cells[places[axis]].lower() for axis in axes]
        variables = _variables(axes, titles, names)
    rows, numbers = table.data([k for column, k in places.items() if column.role != "field"])
    if not rows:
        fail(header.line, "no term follows the header; for zero, give one with coefficient 0")
    answer = Answer()
    for row in (row for row in rows if row.cells != header.cells):  # files may have been joined
        cells = {column: row.cells[k] for column, k in places.items()}
        with on_line(row.line):
            pairs = zip(axes, titles, strict=True)
            key = tuple(_whole(cells[axis], f"the exponent of {x}", numbers) for axis, x in pairs)
            for name, value in _coefficients(cells, numbers):
                if name not in answer:
                    answer.add(name, {}, row.line)
                add_term(answer[name], key, value)
    if variables:
        answer.update({name: Entry(terms).value(variables) for name, terms in answer.items()})
    return answer


def _columns(titles: Sequence[str], names: Names) -> list[_Column | None]:
    columns = [_column(title, names) for title in titles]
    if {"variable", "axis"} <= {column.role for column in columns if column}:
        return [_column(title, names._replace(variables=())) for title in titles]
    return columns


def _column(title: str, names: Names) -> _Column | None:
    """The problem's names come first, in their exact case."""
    word = title.lower()
    if title in names.variables:
        return _Column("variable", names.variables.index(title))
    if word in _ROLES and title not in names.fields:
        return _Column(_ROLES[word])
    if word in _AXES or re.fullmatch("x[1-9][0-9]{0,2}", word):
        return _Column("axis", _AXES.get(word) or int(word[1:]))
    for field in names.fields:
        if match := re.fullmatch(
            rf"{field}(?:_?([xyz])|_?([0-9]{{1,3}})|\[([0-9]{{1,3}})\])?", title
        ):
            k = "xyz".index(match[1]) + 1 if match[1] else match[2] or match[3]
            return _Column("whole", field=f"{field}[{int(k)}]" if k else field)
    return None


def _places(titles: Sequence[str], table: Table, names: Names) -> dict[_Column, int]:
    """An unknown column of numbers might hold exponents or imaginary parts, so it is refused."""
    places: dict[_Column, int] = {}
    for k, column in enumerate(_columns(titles, names)):
        if column in places or (not column and any(is_number(row.cells[k]) for row in table.rows)):
            fault = "is repeated" if column else "is unknown, and holds numbers"
            raise InputError(f"the column {titles[k].lower()!r:.30} {fault}; use {_EXAMPLE}")
        if column and column.role != "note":
            places[column] = k
    roles = {column.role for column in places}
    if "whole" in roles and roles & {"re", "im", "field", "component"}:
        raise InputError("give a column to each field, or one coefficient to a row, but not both")
    return places


def _variables(axes: Sequence[_Column], titles: Sequence[str], names: Names) -> tuple[str, ...]:
    """Those that the columns name. Columns i, j, k or x1, x2, ... go by position, and name none."""
    if axes[0].role == "variable":
        return tuple(names.variables[axis.position] for axis in axes)
    if any(axis.position not in (k, _AXES["t"]) for k, axis in enumerate(axes, 1)):
        raise InputError(
            "the column of a variable is missing: x, y, z must come without gaps. "
            "For other variables, name them with variables"
        )
    return tuple(titles) if set(titles) <= set("xyzt") else ()


def _coefficients(cells: _Cells, numbers: Numbers) -> Iterator[tuple[str, Value]]:
    def value(cell: str) -> Value:
        real, imaginary = numbers.complex(cell)
        return constant(real) + constant(imaginary) * UNIT if imaginary else constant(real)

    for column, cell in cells.items():
        if column.role == "whole":
            yield column.field, value(cell)
        elif column.role == "re":
            imaginary = cells.get(_Column("im"))
            yield (
                _name(cells, numbers),
                value(cell) + value(imaginary) * UNIT if imaginary else value(cell),
            )


def _whole(cell: str, role: str, numbers: Numbers) -> int:
    number, imaginary = numbers.complex(cell) if is_number(cell) else (fmpq(-1), fmpq(0))
    if imaginary or number.q != 1 or number < 0:
        raise InputError(f"{role} must be a whole number >= 0, not {cell!r:.30}")
    return int(number.p)


def _name(cells: _Cells, numbers: Numbers) -> str:
    """u, or u[2] for a component."""
    name, component = cells.get(_Column("field"), LONE), cells.get(_Column("component"))
    if _Column("field") in cells and not name:
        raise InputError("this row lacks its field; name it in every row")
    return f"{name}[{_whole(component, 'the component', numbers)}]" if component else name
