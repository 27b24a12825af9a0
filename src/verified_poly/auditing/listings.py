"""Many answers in one file: lines of text, JSON, or CSV with a column that tells them apart."""

import csv
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..errors import InputError
from ..io.files import read_text
from ..language.comments import without_comments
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


def _from_python(thing: Any, label: str) -> Iterator[Listed]:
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
    text = "\n".join(text.lstrip("\ufeff").splitlines())
    without_comments(text)  # it refuses a spreadsheet's error, which would drop its row here
    lines = list(enumerate(text.splitlines(), 1))
    lines = [
        (k, line)
        for k, line in lines
        if line.strip(" \t,;") and not re.match(r'\s*"?(#|sep=.$)', line)
    ]
    if re.match(r"\s*(\[\s*)?\{", "\n".join(line for _, line in lines[:2])):
        yield from _from_json("\n".join(line for _, line in lines), label)
        return
    for start, (_, line) in enumerate(lines[:2]):  # a title may stand above the header
        if match := re.search(rf'(?:^|([,;\t]))\s*"?{label}"?\s*(?:([,;\t])|$)', line, re.I):
            yield from _from_csv(lines[start:], match[1] or match[2] or ",", label)
            return
    for k, line in lines:
        source, arrow, answer = line.partition("#")[0].rpartition("->")
        if label == "source" and not (arrow and source.strip()):
            raise InputError(f"line {k}: write SOURCE -> ANSWER, or use CSV with a column `source`")
        yield Listed(f"line {k}", source.strip() or None, Piped(answer))


def _from_json(text: str, label: str) -> Iterator[Listed]:
    """Each answer keeps its own text, which its reader judges as it would a whole file."""
    decoder, gap = json.JSONDecoder(parse_float=str, parse_int=str), re.compile(r"[\s,\[\]]*")
    position, count = 0, 0

    def past(pattern: str) -> bool:
        nonlocal position
        match = re.compile(rf"\s*{pattern}\s*").match(text, position)
        position = match.end() if match else position
        return bool(match)

    while (position := gap.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        start, place, parts = position, f"entry {(count := count + 1)}", {}
        try:
            end = decoder.raw_decode(text, start)[1]
            while label == "source" and past("[{,]"):
                key, position = decoder.raw_decode(text, position)
                past(":")
                value, stop = decoder.raw_decode(text, position)
                if key in parts:
                    raise ValueError(f"{key} is given twice")
                parts[key], position = value if key == label else text[position:stop], stop
        except (ValueError, RecursionError) as error:
            raise InputError(f"{place} is not valid JSON: {error}") from None
        if label == "source" and parts.keys() != {"source", "answer"}:
            raise InputError(f'{place} must have the keys "source" and "answer", and no others')
        answer, position = parts.get("answer", text[start:end]), end
        yield Listed(
            place, parts.get(label), Piped(json.loads(answer) if answer[0] == '"' else answer)
        )


def _from_csv(lines: list[tuple[int, str]], mark: str, label: str) -> Iterator[Listed]:
    def cells(k: int, line: str) -> list[str]:
        try:
            return next(csv.reader([line], delimiter=mark, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {k}: {error}") from None

    header = cells(*lines[0])
    titles = [title.strip().lower() for title in header]
    if label not in titles:
        raise InputError(f"line {lines[0][0]}: the header needs a column `{label}`")
    column, groups = titles.index(label), dict[str, list[list[str]]]()
    for k, line in lines[1:]:
        row = cells(k, line)
        if len(row) <= column or not (name := row.pop(column).strip()):
            raise InputError(f"line {k} has no {label}")
        if label == "source" and "answer" in titles:
            (answer,) = row[titles.index("answer") - (column < titles.index("answer")) :][:1] or [
                ""
            ]
            yield Listed(f"line {k}", name, Piped(answer))
        else:
            groups.setdefault(name, [header[:column] + header[column + 1 :]]).append(row)
    for name, rows in groups.items():
        text = "\n".join(mark.join(f'"{c}"' if mark in c else c for c in row) for row in rows)
        yield Listed(
            f"the rows of {label} {name}", name if label == "source" else None, Piped(text)
        )
