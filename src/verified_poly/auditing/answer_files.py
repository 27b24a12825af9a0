"""Answers in JSON, CSV or plain text. An error names the line."""

import os
import re
from functools import partial
from typing import NamedTuple

from ..errors import InputError
from ..io.comments import without_comments
from ..io.files import Path, read_text
from ..io.json_lines import Node, json_values
from ..io.tables import Table, has_header, read_table
from ..language.grammar.parser import parse
from .answer_csv import answer_in_table, names_terms
from .answer_json import answer_in_json
from .answer_parts import LONE, NO_NAMES, Answer, Names, Origin, fail, located

SUFFIXES = (".json", ".csv", ".tsv", ".txt")
_ASSIGNMENT = re.compile(r"(^|[;,\n])[^\S\n]*(\w+(?:\[[0-9]+\])?)[^\S\n]*=")


class Piped(NamedTuple):
    """The content of an answer file that has no name of its own."""

    text: str


def is_path(thing: object) -> bool:
    """No polynomial ends in a suffix such as .out, so an existing file is meant."""
    if not isinstance(thing, str):
        return isinstance(thing, os.PathLike)
    has_suffix = re.search(r"\.[A-Za-z][A-Za-z0-9]*\Z", thing[-20:])
    return thing.lower().endswith(SUFFIXES) or bool(has_suffix and os.path.isfile(thing))


def read_answer(source: Path | Piped | Table | Node, names: Names) -> Answer:
    """From a file, or from the part of a listing that holds one answer."""
    if isinstance(source, Table):
        return answer_in_table(source, names)
    if isinstance(source, Node):
        return answer_in_json(source)
    text, path = (source.text, "-") if isinstance(source, Piped) else (read_text(source), source)
    prefix = f"{os.fspath(path)}: "
    try:
        answer = parse_answer(text, os.path.splitext(path)[1].lower(), names)
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    answer.places = {name: Origin(prefix, place.line) for name, place in answer.places.items()}
    return answer


def parse_answer(text: str, suffix: str, names: Names = NO_NAMES) -> Answer:
    """The suffix names the format. Under any other suffix, the content does."""
    if not text.strip():
        fail(1, "the file is empty")
    if suffix == ".json" or re.match(r'\s*(\{\s*["}]|\[\s*(\{\s*"|\[\s*\[|"))', text):
        values = json_values(text)
        if len(values) != 1:
            fail(
                values[-1].line if values else 1,
                "one JSON value is needed. For many, use audit-table",
            )
        return answer_in_json(values[0])
    is_header = partial(names_terms, names=names)
    if suffix in (".csv", ".tsv") or has_header(text, is_header):
        return answer_in_table(read_table(text, is_header), names)
    return parse_text(text)


def parse_text(text: str) -> Answer:
    """One field, or statements such as `u = [y, x]; p = 0`. From # on, a line is a comment."""
    text = without_comments(text)
    before, *pieces = _ASSIGNMENT.split(text)
    statements = list(zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True))
    if before.strip() or not statements:
        statements, before = [("", LONE, before), *statements], ""
    answer, line = Answer(), 1 + before.count("\n")
    for separator, name, field in statements:
        line += separator.count("\n") + field.count("\n", 0, len(field) - len(field.lstrip()))
        if name == LONE and pieces:
            fail(line, "this text belongs to no field: write name = polynomial")
        field = field.lstrip()
        with located(Origin("", line)):
            program = parse(field.rstrip("; \t\n"))
        answer.add(name, program, line)
        line += field.count("\n")
    return answer
