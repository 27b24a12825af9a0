"""Splitting text into equations, and each of them into its sides."""

import re
from collections.abc import Collection

from ...algebra.operations import FUNCTIONS
from ...errors import InputError
from .juxtaposition import Doubt
from .parser import BINDING, CALCULUS, OPERAND_STARTS, Parser, Program, limited_tokens
from .pointers import as_typed, printable
from .tokens import Token

_SEPARATOR = re.compile("[;,]")


class OnSurface(str):
    """A condition's text, in which dn is a function."""


def parse_equations(
    text: str, unknowns: Collection[str] = (), doubts: Collection[Doubt] = ()
) -> list[tuple[str, list[Program]]]:
    """For each equation, the user's text on one line, and its one or two sides."""
    lines: list[list[Token]] = [[]]
    depth = 0
    for token in limited_tokens(text):
        if depth == 0 and token.kind in (";", ","):
            lines += [[token], []]
            continue
        if depth == 0 and token.after_newline:
            lines.append([])
        depth += (token.kind in "([") - (token.kind in ")]")
        lines[-1].append(token)
    statements: list[list[Token]] = [[]]
    for line in filter(None, lines):
        if line[0].kind in (";", ","):
            statements.append([])
        elif _continues(statements[-1], line):
            statements[-1] += line
        else:
            statements.append(line)
    if not any(statements):
        raise InputError("the equation is empty; write one such as lap(u) = x")
    statements = [statement for statement in statements if statement]
    spans = _typed_spans(text, statements)
    return [
        (span, [_side(text, unknowns, doubts, *piece) for piece in _sides(statement)])
        for span, statement in zip(spans, statements, strict=True)
    ]


def _typed_spans(text: str, statements: list[list[Token]]) -> list[str]:
    """Each statement as the user typed it, if that can stand on one line; else as rewritten."""
    starts, typed = [statement[0].start for statement in statements], as_typed(text, 0)[0]
    if not re.search(r"[\r\n]|\\\\", typed.strip()):
        ends = (_SEPARATOR.search(text, statement[-1].start + 1) for statement in statements[:-1])
        text, starts = typed, [0, *(as_typed(text, end.start())[1] for end in ends if end)]
    spans = (printable(text[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=True))
    return [" ".join(span.split()).strip(" ;,") for span in spans]


def _continues(statement: list[Token], line: list[Token]) -> bool:
    """Whether a new line goes on with the equation before it."""
    if not statement or statement[-1].kind in (*BINDING, "="):
        return True
    has_sign = any(token.kind == "=" for token in line)
    if has_sign and any(token.kind == "=" for token in statement):
        return False
    return line[0].kind not in OPERAND_STARTS


def _sides(statement: list[Token]) -> list[tuple[list[Token], int]]:
    """The tokens of each side, and where it ends."""
    end = statement[-1].start + len(statement[-1].text)
    sign = next((k for k, token in enumerate(statement) if token.kind == "="), None)
    if sign is None:
        return [(statement, end)]
    return [(statement[:sign], statement[sign].start), (statement[sign + 1 :], end)]


def _side(
    text: str, unknowns: Collection[str], doubts: Collection[Doubt], side: list[Token], end: int
) -> Program:
    functions = (*FUNCTIONS, *CALCULUS, *["dn"] * isinstance(text, OnSurface))
    return Parser(text, functions, unknowns).parse(side, end, doubts)
