"""Many answers in one file: lines of text, JSON, or CSV with a column that tells them apart."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..errors import InputError
from ..io.comments import is_error_cell, spreadsheet_error, without_comments
from ..io.files import read_text
from ..io.json_lines import Node, json_values
from ..io.tables import Row, Table, doubtful_comment, has_header, read_table
from .answer_files import Piped, is_path


class Listed(NamedTuple):
    place: str
    source: Any
    answer: Any


def read_listing(thing: Any, label: str) -> list[Listed]:
    """`label` is "source", or "member" for answers that have none."""
    where = ""
    if is_path(thing) or (isinstance(thing, str) and thing.lower().endswith(".jsonl")):
        thing, where = read_text(thing), f"{os.fspath(thing)}: "
    if isinstance(thing, Piped | str):
        entries = _from_text(thing if isinstance(thing, str) else thing.text, label)
    else:
        entries = _from_python(thing, label)
    try:
        found = [entry._replace(place=where + entry.place) for entry in entries]
    except InputError as error:
        raise InputError(f"{where}{error}") from None
    if not found:
        raise InputError(f"{where}no answers were found, so nothing was audited")
    return found


def _from_python(thing: object, label: str) -> Iterator[Listed]:
    if not isinstance(thing, Iterable) or (label == "member" and isinstance(thing, Mapping)):
        raise InputError("give a list of answers, or the path of a file")
    for k, item in enumerate(thing.items() if isinstance(thing, Mapping) else thing, 1):
        if label == "member":
            yield Listed(f"member {k}", None, item)
        elif isinstance(item, tuple | list) and len(item) == 2:
            yield Listed(f"entry {k}", *item)
        else:
            raise InputError(f"entry {k} must be a pair (source, answer)")


def _from_text(text: str, label: str) -> Iterator[Listed]:
    def is_header(titles: list[str]) -> bool:
        return len(titles) > 1 and label in map(str.lower, titles)

    if re.match(r"(\s*#.*\n)*+\s*(\[\s*)?\{", text):
        yield from _from_json(re.sub(r"(?m)^\s*?#.*", "", text), label)
    elif has_header(text, is_header):
        yield from _from_table(read_table(text, is_header), label)
    else:
        yield from _from_lines(without_comments(text), label)


def _from_lines(text: str, label: str) -> Iterator[Listed]:
    for k, line in enumerate(text.splitlines(), 1):
        if not line.strip():
            continue
        source, arrow, answer = line.rpartition("->")
        if label == "source" and not (arrow and source.strip()):
            raise InputError(f"line {k}: write SOURCE -> ANSWER, or use CSV with a column `source`")
        yield Listed(f"line {k}", source.strip() or None, Piped(answer))


def _from_json(text: str, label: str) -> Iterator[Listed]:
    def as_text(node: Node) -> Any:
        return list(map(as_text, node.data)) if isinstance(node.data, list) else node.data

    values = json_values(text)
    nodes = [n for value in values for n in (value.data if type(value.data) is list else [value])]
    for count, node in enumerate(nodes, 1):
        place, source = f"entry {count}", None
        if label == "source":
            if not isinstance(node.data, dict) or node.data.keys() != {"source", "answer"}:
                raise InputError(f'{place} must have the keys "source" and "answer", and no others')
            source, node = as_text(node.data["source"]), node.data["answer"]
        yield Listed(place, source, Piped(node.data) if type(node.data) is str else node)


def _from_table(table: Table, label: str) -> Iterator[Listed]:
    """Each row is a whole answer; or, without a column for that, a term of one."""
    assert table.header is not None
    titles = [title.lower() for title in table.header.cells]
    column, groups = titles.index(label), dict[str, list[Row]]()

    def without_label(row: Row) -> Row:
        return row._replace(cells=row.cells[:column] + row.cells[column + 1 :])

    for row in table.rows:
        name = row.cells[column]
        if is_error_cell(name) or not name:
            cause = spreadsheet_error(name) if name else f"this has no {label}"
            raise InputError(f"line {row.line}: {cause}")
        if row.is_comment:
            raise doubtful_comment(row)
        if label == "source" and "answer" in titles:
            yield Listed(f"line {row.line}", name, Piped(row.cells[titles.index("answer")]))
        else:
            groups.setdefault(name, []).append(without_label(row))
    for name, rows in groups.items():
        terms = table._replace(header=without_label(table.header), rows=rows)
        yield Listed(f"the rows of {label} {name}", name if label == "source" else None, terms)
