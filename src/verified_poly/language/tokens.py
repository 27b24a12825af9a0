"""Splitting text into tokens, and pointing at a place in it."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError

GREEK = {
    letter: unicodedata.name(unicodedata.normalize("NFKC", letter)).split()[-1].lower()
    for letter in "αβγδεϵζηθκμµνξπρστφϕχψω"
} | {"λ": "lambda"}
# One character for one, so that positions stay true.
_LOOK_ALIKES = str.maketrans("−–‐⋅∙•∗∆⁄₀₁₂₃₄₅₆₇₈₉\ufeff\u200b", "---···*Δ/0123456789  ")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"(?P<space>[^\S\x1c-\x1f\x85]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<name>[A-Za-z][A-Za-z0-9_]*(?:\[[0-9]+\](?:_[A-Za-z0-9]+)?)?|[{''.join(GREEK)}][0-9]*)"
    r"|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<prefix>∇ *[·×]|∇(?:²|\^2)|[∇Δ])"
    r"|(?P<mark>\+/-|\*\*|//|==|[-+*/^@·×±=(),;\[\]])"
    r"|(?P<other>.)",
    re.DOTALL,
)
_SAME = {"+/-": "±", "**": "^", "==": "=", "∇^2": "Δ", "∇²": "Δ"}


class Token(NamedTuple):
    kind: str  # "number", "name", "raised", "prefix", or the mark itself
    text: str
    start: int
    after_space: bool
    after_newline: bool


def tokens(text: str) -> Iterator[Token]:
    space = newline = False
    for match in _TOKEN.finditer(text.translate(_LOOK_ALIKES)):
        kind, word = match.lastgroup or "", match[0]
        if kind == "space":
            space, newline = True, "\n" in word or "\r" in word
            continue
        if kind == "mark":
            kind = word = _SAME.get(word, word)
        elif kind == "name":
            word = spelt_out(word)
        elif kind == "raised":
            word = word.translate(_RAISED)
        elif kind == "prefix":
            word = _SAME.get(word, word.replace(" ", ""))
        elif kind == "other":
            shown = f"{printable(word).strip()} (U+{ord(word[0]):04X})".strip()
            raise InputError(f"unexpected character {shown}{pointer(text, match.start())}")
        yield Token(kind, word, match.start(), space, newline)
        space = newline = False


def spelt_out(name: str) -> str:
    """A name with its Greek letter in ASCII: μ is mu."""
    return GREEK[name[0]] + name[1:] if name[:1] in GREEK else name


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def pointer(text: str, position: int) -> str:
    """The end of a message: the position in words, and the line with a caret under it."""
    begin = text.rfind("\n", 0, position) + 1
    first = max(begin, position - 40)
    shown = printable(text[first : position + 30].split("\n")[0])
    line = f"line {text.count(chr(10), 0, position) + 1}, " if "\n" in text.strip() else ""
    return f" (at {line}column {position - begin + 1})\n  {shown}\n  {' ' * (position - first)}^"
