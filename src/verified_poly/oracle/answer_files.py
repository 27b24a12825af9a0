"""Answers in JSON, CSV or plain text. An error names the line."""

import csv
import json
import json.scanner
import os
import re
from collections.abc import Callable
from typing import Any, NoReturn

from ..algebra.numbers import from_decimal
from ..algebra.value import UNIT, Value, constant
from ..checker.limits import Rejected, within
from ..checker.reading import FORMAT, read
from ..errors import InputError
from ..files import Path, read_text
from ..language.entries import Entry
from ..results.labels import problem_from
from ..results.result import ProblemResult

LONE = ""  # the name of a field that the file does not name


def read_answer(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        return parse_answer(text, os.path.splitext(path)[1].lower())
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def parse_answer(text: str, suffix: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError("line 1: the file is empty")
    if suffix == ".json" or text.lstrip().startswith("{"):
        return _Json(text).fields()
    if suffix in (".csv", ".tsv"):
        return _csv(text)
    return {LONE: Entry(text).thing}


def _fail(line: int, cause: str) -> NoReturn:
    raise InputError(f"line {line}: {cause}")


def _number(line: int, thing: Any) -> Value:
    if isinstance(thing, bool) or not isinstance(thing, int | float | str):
        _fail(line, f"a coefficient must be a number or a string, not {thing!r:.30}")
    try:
        return Entry(thing, binary=True).value(())
    except InputError as error:
        _fail(line, f"the coefficient {thing!r:.30} is not a number: {str(error).splitlines()[0]}")


def _add(
    line: int, terms: dict[tuple[int, ...], Value], key: tuple[int, ...], value: Value
) -> None:
    if key in terms:
        _fail(line, f"the exponents {key} occur twice in one field; keep one")
    if len(key) != len(next(iter(terms), key)) or not key:
        _fail(line, "every term needs one exponent for each variable")
    terms[key] = value


class _Json:
    """Python's own scanner, made to note where each list, object and string begins."""

    def __init__(self, text: str) -> None:
        self.text, self.starts = text, dict[int, int]()
        decoder: Any = json.JSONDecoder(object_pairs_hook=self._unique)
        for name in ("parse_array", "parse_object"):
            setattr(decoder, name, self._noting(getattr(decoder, name)))
        decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
        try:
            self.data = decoder.decode(text)
        except json.JSONDecodeError as error:
            _fail(error.lineno, f"this is not valid JSON: {error.msg}")
        except RecursionError:
            _fail(1, "the JSON is nested far too deeply")
        except InputError:
            raise
        except ValueError:
            _fail(1, "an integer is too long for JSON; write it as a string")

    def _noting(self, parse: Callable[..., Any]) -> Callable[..., Any]:
        def noted(place: tuple[str, int], *rest: Any) -> Any:
            thing, end = parse(place, *rest)
            self.starts[id(thing)] = place[1]
            return thing, end

        return noted

    def _unique(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                line = self.text.count("\n", 0, self.text.rfind(json.dumps(key)) + 1) + 1
                _fail(line, f"the key {key!r:.30} occurs twice; keep one")
            found[key] = value
        return found

    def _line(self, container: Any, text: Any = None) -> int:
        start = self.starts.get(id(container), 0)
        if isinstance(text, str):
            start = max(start, self.text.find(json.dumps(text, ensure_ascii=False), start))
        return self.text.count("\n", 0, start) + 1

    def _guarded(self, container: Any, text: Any, action: Callable[[], Any]) -> Any:
        """Counting lines is slow, so it waits for an error."""
        try:
            return action()
        except InputError as error:
            _fail(self._line(container, text), str(error).removeprefix("line 0: "))

    def fields(self) -> dict[str, Any]:
        data = self.data
        if isinstance(data, dict) and data.get("format") == FORMAT:
            return _from_certificate(data)
        if isinstance(data, dict) and data and all(key[:1].isalpha() for key in data):
            return {name: self._field(value, data, 1) for name, value in data.items()}
        return {LONE: self._field(data, data, 1)}

    def _field(self, data: Any, parent: Any, depth: int) -> Any:
        terms: dict[tuple[int, ...], Value] = {}
        if isinstance(data, dict):
            for key, c in data.items():
                self._guarded(data, key, lambda key=key, c=c: _json_term(terms, _key(key), [c]))  # type: ignore[misc]
        elif isinstance(data, list) and (not data or any(map(_is_term, data)) or not depth):
            for term in data:
                if not isinstance(term, list) or len(term) not in (2, 3):
                    _fail(
                        self._line(term if isinstance(term, list) else data),
                        "a term is [exponents, re] or [exponents, re, im]",
                    )
                self._guarded(term, None, lambda term=term: _json_term(terms, term[0], term[1:]))  # type: ignore[misc]
        elif isinstance(data, list):
            return [self._field(part, data, 0) for part in data]
        else:
            return self._guarded(parent, data, lambda: Entry(data, binary=True).thing)
        return terms or 0


def _is_term(data: Any) -> bool:
    return (
        isinstance(data, list)
        and len(data) > 1
        and isinstance(data[0], list)
        and not any(isinstance(n, list) for n in data[0])
    )


def _key(text: str) -> Any:
    return (
        [int(n) for n in re.findall("[0-9]+", text)]
        if re.fullmatch(r"[(\[]?(\s*[0-9]{1,9}\s*(,|\s|(?=[)\]]|$)))+[)\]]?", text)
        else text
    )


def _json_term(terms: dict[tuple[int, ...], Value], key: Any, parts: list[Any]) -> None:
    if not isinstance(key, list) or not all(type(n) is int and n >= 0 for n in key):
        _fail(0, f"the exponents {key!r:.40} must be whole numbers >= 0")
    real, imaginary = (_number(0, part) for part in [*parts, 0][:2])
    _add(0, terms, tuple(key), real + imaginary * UNIT if imaginary else real)


def _from_certificate(data: dict[str, Any]) -> dict[str, Any]:
    try:
        claim: Any = read(data)
        if not hasattr(claim, "solution") or not hasattr(claim, "operator"):
            raise Rejected("it holds no solution of an equation")
        claim.verify()
    except Rejected as error:
        _fail(1, f"this certificate cannot serve as an answer: {error}")
    return ProblemResult(claim, _problem=problem_from(claim, {}))._as_fields(claim.solution)


_COLUMNS = {
    **dict.fromkeys(("coefficient", "coeff", "coef", "c", "value", "re", "real"), "re"),
    **dict.fromkeys(("im", "imag", "imaginary"), "im"),
    **dict.fromkeys(("field", "unknown"), "field"),
    "component": "component",
}
_AXES = {"x": 1, "y": 2, "z": 3, "i": 1, "j": 2, "k": 3, "t": 1000}
_HEADER = "a header such as field,component,x,y,coefficient"


def _axis(name: str) -> int | None:
    return int(name[1:]) if re.fullmatch("x[1-9][0-9]?", name) else _AXES.get(name)


def _header(lines: list[str]) -> tuple[int, str, list[str]]:
    """The first line that names a coefficient and an exponent. Titles may come before it."""
    for number, line in enumerate(lines[:200], 1):
        for separator in ",;\t|":
            names = [cell.strip(" \"'#\xa0\t").lower() for cell in line.split(separator)]
            if any(_COLUMNS.get(name) == "re" for name in names) and any(map(_axis, names)):
                roles = [_COLUMNS.get(name) or _axis(name) for name in names if name]
                if None in roles or len(set(roles)) < len(roles):
                    _fail(number, f"a column is unknown or repeated; use {_HEADER}")
                return number, separator, [_COLUMNS.get(name, name) for name in names]
    _fail(1, f"no header was found; the file needs {_HEADER}")


def _csv(text: str) -> dict[str, Any]:
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    first, separator, names = _header(lines)
    axes = sorted(filter(_axis, names), key=lambda name: _axis(name) or 0)
    order = [_axis(name) for name in axes if name != "t"]
    if order != list(range(1, len(order) + 1)):
        _fail(first, "the column of a variable is missing: x, y, z must come without gaps")
    found: dict[str, dict[int | None, dict[tuple[int, ...], Value]]] = {}
    rows = list(_rows(lines, first, separator, names))
    numbers = [row.get(part, "") for _, row in rows for part in ("re", "im")]
    has_decimal_comma = any("," in n and not _GROUPED.fullmatch(n) for n in numbers)
    for line, row in rows:
        name, component = _place(line, row.get("field", LONE), row.get("component", ""))
        key = tuple(_whole(line, row[axis], f"the exponent of {axis}") for axis in axes)
        value = _cell(line, row["re"], has_decimal_comma)
        if row.get("im"):
            value += _cell(line, row["im"], has_decimal_comma) * UNIT
        components = found.setdefault(name, {})
        _add(line, components.setdefault(component, {}), key, value)
        if None in components and len(components) > 1:
            _fail(line, f"give every row of the field {name} a component, or none")
    if not found or LONE in found and len(found) > 1:
        _fail(first, "there are no terms, or some rows lack their field")
    return {
        name: parts.get(None)
        or [parts.get(k, 0) for k in range(1, max(len(order), *filter(None, parts)) + 1)]
        for name, parts in found.items()
    }


_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,.][0-9]{3})+")


def _rows(lines: list[str], first: int, separator: str, names: list[str]) -> Any:
    for number, line in enumerate(lines[first:], first + 1):
        try:
            cells = [
                c.strip()
                for c in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            ]
        except csv.Error as error:
            _fail(number, f"this is not CSV: {error}")
        if not any(cells) or cells[0].startswith("#") or line == lines[first - 1]:
            continue
        cells += [""] * (len(names) - len(cells))
        if any(cell for k, cell in enumerate(cells) if k >= len(names) or not names[k]):
            _fail(number, "there are more cells than columns. With decimal commas, separate by ;")
        yield number, dict(zip(names, cells, strict=False))


def _whole(line: int, text: str, role: str) -> int:
    if not (match := re.fullmatch(r"\+?([0-9]{1,9})([.,]0{1,2})?", text)):
        _fail(line, f"{role} must be a whole number >= 0, not {text!r:.30}")
    return int(match[1])


def _place(line: int, field: str, component: str) -> tuple[str, int | None]:
    if match := re.fullmatch(r"(\w+)\[([0-9]+)\]", field):
        field, component = match[1], match[2]
    k = _whole(line, component, "the component") if component else None
    if k == 0:
        _fail(line, "components count from 1; leave the cell empty for a scalar field")
    within("dimension", k or 0)
    return field, k


def _cell(line: int, text: str, has_decimal_comma: bool) -> Value:
    text = text.replace("−", "-")
    if _GROUPED.fullmatch(text) and ("," in text) != has_decimal_comma:
        _fail(
            line,
            f"{text} could have a decimal mark or a thousands separator; write it without doubt",
        )
    if has_decimal_comma:
        text = text.replace(",", ".")
    if re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][+-]?[0-9]+)?", text):
        return constant(from_decimal(text.lower().replace("d", "e")))
    if not text or re.search(r"[0-9]\s+[0-9]", text):
        _fail(line, f"the coefficient {text!r:.30} is not a number")
    return _number(line, text)
