"""Answers in CSV: a header, then one term to a row."""

import csv
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import fmpq

from ..algebra.numbers import from_decimal
from ..algebra.value import UNIT, Value, constant
from ..errors import InputError
from ..language.entries import Entry
from .answer_parts import LONE, Answer, Place, Terms, add_term, fail, located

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
_LONGEST_TITLE = 200
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,.][0-9]{3})+")
_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[ed][+-]?[0-9]+)?"
_REAL = rf"{_DECIMAL}(?://?{_DECIMAL})?"
# Not the whole language: there a date, or Fortran's 1.0-100, would be a subtraction.
_NUMBER = re.compile(
    rf"(?P<real>[+-]?{_REAL}(?=[+-]|$))?(?:(?P<sign>[+-]|^)(?P<imag>{_REAL})?\*?(?P<unit>im|[ij]))?"
)


class _Header(NamedTuple):
    line: int
    separator: str
    names: list[str]


def has_header(text: str) -> bool:
    header = _header(text.split("\n", _LONGEST_TITLE))
    return header is not None and all(map(_role, filter(None, header.names)))


def parse_csv(text: str) -> Answer:
    lines = text.split("\n")
    header = _header(lines) or fail(1, f"no header was found; the file needs {_EXAMPLE}")
    with located(Place("", header.line)):
        axes = _axes(header.names)
    rows = list(_rows(lines, header))
    if not rows:
        fail(header.line, "no term follows the header; for zero, give one with coefficient 0")
    numbers = (row.get(part, "") for _, row in rows for part in ("re", "im"))
    has_decimal_comma = any("," in n and not _GROUPED.fullmatch(n) for n in numbers)
    answer = Answer()
    for line, row in rows:
        with located(Place("", line)):
            name = _name(row)
            key = tuple(_whole(row[axis], f"the exponent of {axis}") for axis in axes)
            value = _coefficient(row["re"], has_decimal_comma)
            if row.get("im"):
                value += _coefficient(row["im"], has_decimal_comma) * UNIT
            if name not in answer:
                answer.add(name, {}, line)
            add_term(answer[name], key, value)
    answer.update({name: _polynomial(terms, axes) for name, terms in answer.items()})
    return answer


def _role(name: str) -> str | int | None:
    """What a column holds: a word of `_COLUMNS`, or the number of an axis."""
    if re.fullmatch("x[1-9][0-9]{0,2}", name):
        return int(name[1:])
    return _COLUMNS.get(name) or _AXES.get(name)


def _header(lines: list[str]) -> _Header | None:
    """The first line that names a coefficient and an exponent, preferably with nothing unknown."""
    found = []
    for number, line in enumerate(lines[:_LONGEST_TITLE], 1):
        for separator in ",;\t| ":
            cells = line.lstrip("# ").split() if separator == " " else line.split(separator)
            names = [cell.strip(" \"'#\xa0\t\ufeff").lower() for cell in cells]
            roles = [_role(name) for name in names if name]
            if "re" in roles and any(isinstance(role, int) for role in roles):
                header = _Header(number, separator, [_COLUMNS.get(name, name) for name in names])
                found.append((None in roles, header))
    return min(found)[1] if found else None


def _axes(names: list[str]) -> list[str]:
    """The columns of exponents, in the order of their variables."""
    seen: dict[Any, str] = {}
    for name in filter(None, names):
        role = _role(name)
        if role is None or role in seen:
            fault = "unknown" if role is None else "repeated"
            raise InputError(f"the column {name!r:.30} is {fault}; use {_EXAMPLE}")
        seen[role] = name
    axes = sorted(role for role in seen if isinstance(role, int))
    if any(axis not in (k, _AXES["t"]) for k, axis in enumerate(axes, 1)):
        raise InputError("the column of a variable is missing: x, y, z must come without gaps")
    return [seen[axis] for axis in axes]


def _rows(lines: list[str], header: _Header) -> Iterator[tuple[int, dict[str, str]]]:
    first, separator, names = header
    for number, line in enumerate(lines[first:], first + 1):
        if line.lstrip().startswith("#") or line == lines[first - 1]:
            continue
        try:
            reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
            cells = line.split() if separator == " " else [c.strip() for c in next(reader, [])]
        except csv.Error as error:
            fail(number, f"this is not CSV: {error}")
        # A first column without a name holds row numbers, as pandas and R write them.
        if any(cell for k, cell in enumerate(cells) if k >= len(names) or (k and not names[k])):
            fail(number, "there are more cells than columns. With decimal commas, separate by ;")
        if any(cells):
            yield number, dict(zip(names, cells + [""] * len(names), strict=False))


def _whole(text: str, role: str) -> int:
    if not (match := re.fullmatch(r"\+?([0-9]{1,9})([.,]0{1,2})?", text)):
        # NumPy's savetxt writes 12 as 1.200000000000000000e+01.
        if re.fullmatch(r"[0-9]\.[0-9]{1,30}[eE]\+0[0-8]", text) and from_decimal(text).q == 1:
            return int(from_decimal(text).p)
        raise InputError(f"{role} must be a whole number >= 0, not {text!r:.30}")
    return int(match[1])


def _name(row: dict[str, str]) -> str:
    """u, or u[2] for a component."""
    name = row.get("field", LONE)
    if "field" in row and not name:
        raise InputError("this row lacks its field; name it in every row")
    return f"{name}[{_whole(row['component'], 'the component')}]" if row.get("component") else name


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


def _polynomial(terms: Terms, axes: list[str]) -> Any:
    """Columns x, y, z and t name their variables. Columns i, j, k or x1, x2, ... go by position."""
    return Entry(terms).value(tuple(axes)) if set(axes) <= set("xyzt") else terms
