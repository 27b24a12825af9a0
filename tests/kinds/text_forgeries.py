"""What only the text of a file can show."""

import json
from typing import Any

from forging import FORGED, forge_text
from kinds.bound.forgeries import LINE
from kinds.enclosure.majorant_forgeries import PLAIN
from kinds.syntax_forgeries import UNIT

TEXT = json.dumps(UNIT)
FALSE = json.dumps(FORGED["exact: changed coefficient"])


def table(count: Any, *lines: str, **changes: Any) -> str:
    header = {"format": "verified-poly-table", "version": 1, "count": count, "labels": {}}
    return "\n".join([json.dumps({**header, **changes}), *lines]) + "\n"


VALID_TEXT = {
    "certificate on several lines": json.dumps(PLAIN, indent=1),
    "table": table(2, TEXT, json.dumps(LINE)),
    "table without a final newline": table(1, TEXT).strip(),
}

forge_text("syntax", "duplicate key, same value", TEXT[:-1] + ', "version": 1}')
forge_text("syntax", "duplicate key, last one true", '{"solution": [[]], ' + TEXT[1:])
forge_text("syntax", "duplicate key, first one true", TEXT[:-1] + ', "solution": [[]]}')
forge_text("syntax", "duplicate key, escaped", TEXT[:-1] + ', "\\u006bind": "exact"}')
forge_text(
    "syntax", "duplicate key in a ball", json.dumps(LINE).replace('"rad"', '"rad": [], "rad"')
)
forge_text("syntax", "duplicate key in labels", TEXT[:-1] + ', "labels": {"a": 1, "a": 1}}')
for value in ["1.0", "1e0", "01", "+1"]:
    forge_text("syntax", f"version {value}", TEXT.replace('"version": 1', f'"version": {value}'))
for value in ["0.5", "1e3", "NaN", "Infinity", "-Infinity"]:
    forge_text("syntax", f"{value} in labels", TEXT[:-1] + f', "labels": {{"a": [{value}]}}}}')
forge_text("syntax", "float exponent", TEXT.replace("[1]", "[1.0]"))
forge_text(
    "syntax", "version of 5000 digits", TEXT.replace('"version": 1', '"version": ' + "1" * 5000)
)
forge_text("limit", "exponent of 5000 digits", TEXT.replace("[0]", "[" + "1" * 5000 + "]"))
forge_text("limit", "deep nesting", TEXT.replace("[0]", "[" * 100_000 + "]" * 100_000))
forge_text("limit", "deep nesting, never closed", '{"a":' * 100_000)
forge_text("syntax", "truncated", TEXT[:-1])
forge_text("syntax", "truncated in the middle", TEXT[: len(TEXT) // 2])
forge_text("syntax", "empty", "")
forge_text("syntax", "blank lines only", "\n \r\n")
forge_text("syntax", "null", "null")
forge_text("syntax", "list of certificates", f"[{TEXT}]")
forge_text("syntax", "trailing text", TEXT + " x")
forge_text("syntax", "trailing comma", TEXT[:-1] + ",}")
forge_text("syntax", "second certificate without a header", f"{TEXT}\n{FALSE}\n")
forge_text("table", "table truncated", table(2, TEXT))
forge_text("table", "table with a header only", table(1))
forge_text("table", "table with a line too many", table(1, TEXT, TEXT))
forge_text("syntax", "table truncated inside a line", table(2, TEXT, TEXT[:-1]))
forge_text("exact 1", "table whose first certificate is false", table(2, FALSE, TEXT))
forge_text("exact 1", "table whose last certificate is false", table(2, TEXT, FALSE))
forge_text("syntax", "table inside a table", table(1, table(0).strip()))
forge_text("syntax", "table of unknown version", table(1, TEXT, version=2))
forge_text("syntax", "table with a boolean count", table(True, TEXT))
forge_text("syntax", "table with a float count", table(1.0, TEXT))
forge_text("syntax", "table with an extra key", table(1, TEXT, comment=""))
forge_text(
    "syntax", "table with a duplicate count", table(1, TEXT).replace("{", '{"count": 2, ', 1)
)
forge_text(
    "syntax", "table with a duplicate key in a line", table(1, TEXT[:-1] + ', "version": 1}')
)
