"""The command: one line for each file."""

import json
import sys
from pathlib import Path

from .verdicts import check_text

PROVED, NOT_PROVED, UNREADABLE = 0, 1, 2
USAGE = "usage: standalone_checker.py FILE..."


class Unparsed(json.JSONDecoder):
    """Makes `json.loads` return a file's text, since a table is more than one JSON value."""

    def decode(self, s: str, _w: object = None) -> str:
        return s


def check_file(path: str) -> int:
    """Print the verdict on one file, and return its exit status."""
    try:
        text: str = json.loads(Path(path).read_bytes(), cls=Unparsed)
    except (OSError, UnicodeError) as error:
        print(f"{path}: cannot be read: {error}", file=sys.stderr)
        return UNREADABLE
    proved, message = check_text(text)
    print(f"{path}: {'proved' if proved else 'NOT PROVED'}: {message}")
    return PROVED if proved else NOT_PROVED


def main(paths: list[str]) -> int:
    """Return 0 if every file is proved, 2 if one cannot be read, and else 1."""
    if not paths:
        print(USAGE, file=sys.stderr)
        return UNREADABLE
    if paths[0] in ("-h", "--help"):
        print(USAGE)
        return 0
    return max(map(check_file, paths))
