"""Splitting text into tokens."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from .advice import for_character
from .pointers import pointer, printable

GREEK = {
    letter: unicodedata.name(unicodedata.normalize("NFKC", letter)).split()[-1].lower()
    for letter in "αβγδεϵζηθκμµνξπρστφϕχψω"
} | {"λ": "lambda"}
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"(?P<space>[^\S\x1c-\x1f\x85]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+|[dD][+-]?[0-9]++(?![A-Za-z]))?)"
    r"|(?P<name>x\([0-9]{1,3}\)"
    rf"|[A-Za-z][A-Za-z0-9_]*(?:\[[0-9]+\](?:_[A-Za-z0-9]+)?)?|[{''.join(GREEK)}][0-9]*)"
    r"|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<prefix>∇ *[·×]|[∇Δ]|∂_[A-Za-z][A-Za-z0-9]*)"
    r"|(?P<mark>\+/-|\*\*|//|==|[-+*/^@·∘×±=(),;\[\]])"
    r"|(?P<other>.)",
    re.DOTALL,
)
_SAME = {"+/-": "±", "**": "^", "==": "="}


class Token(NamedTuple):
    kind: str  # "number", "name", "raised", "prefix", or the mark itself
    text: str
    start: int
    after_space: bool
    after_newline: bool


def tokens(text: str) -> Iterator[Token]:
    space = newline = False
    for match in _TOKEN.finditer(text):
        kind, word = match.lastgroup or "", match[0]
        if kind == "space":
            space, newline = True, "\n" in word or "\r" in word
            continue
        if kind == "mark":
            kind = word = _SAME.get(word, word)
        elif kind == "name":
            word = spelt_out(word)
        elif kind == "raised":
            word = word.translate(RAISED)
        elif kind == "prefix":
            word = word.replace(" ", "")
        elif kind == "other":
            shown = f"{printable(word).strip()} (U+{ord(word[0]):04X})".strip()
            place = pointer(text, match.start())
            raise InputError(f"unexpected character {shown}{for_character(word)}{place}")
        yield Token(kind, word, match.start(), space, newline)
        space = newline = False


def spelt_out(name: str) -> str:
    """A name with its Greek letter in ASCII: μ is mu."""
    return GREEK[name[0]] + name[1:] if name[:1] in GREEK else name
