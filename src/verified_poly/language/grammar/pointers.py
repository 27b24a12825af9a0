"""Pointing at a place in what the user typed, also after it has been rewritten."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Rewritten(str):
    """Text that remembers the text that it was made from."""

    before: str
    starts: list[int]  # of each edit, here
    edits: list[Edit]


def rewritten(text: str, edits: Iterable[Edit]) -> str:
    """`edits` must not overlap."""
    ordered = sorted(edits)
    if not ordered:
        return text
    pieces, starts, done, length = [], [], 0, 0
    for start, end, new in ordered:
        pieces += [text[done:start], new]
        starts.append(length := length + start - done)
        done, length = end, length + len(new)
    result = Rewritten("".join(pieces) + text[done:])
    result.before, result.starts, result.edits = text, starts, ordered
    return result


def as_typed(text: str, position: int) -> tuple[str, int]:
    """The user's own text, and the position in it."""
    while isinstance(text, Rewritten):
        if k := bisect_right(text.starts, position):
            start, end, new = text.edits[k - 1]
            past = position - text.starts[k - 1] - len(new)
            position = start if past < 0 else end + past
        text = text.before
    return text, position


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def pointer(text: str, position: int) -> str:
    """The end of a message: the position in words, and the line with a caret under it."""
    text, position = as_typed(text, position)
    begin = text.rfind("\n", 0, position) + 1
    first = max(begin, position - 40)
    shown = printable(text[first : position + 30].split("\n")[0])
    line = f"line {text.count(chr(10), 0, position) + 1}, " if "\n" in text.strip() else ""
    return f" (at {line}column {position - begin + 1})\n  {shown}\n  {' ' * (position - first)}^"
