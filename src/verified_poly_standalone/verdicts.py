"""The verdict on a certificate or on a table: whether it is proved, and its claim or the reason."""

from .kinds import verifier
from .limits import WORK
from .reading import JsonObject, natural, parse, read_header
from .rejection import Rejected, require
from .statements.claims import statement

TABLE = "verified-poly-table"


def judge(data: object, *, state: bool) -> tuple[bool, str]:
    """The verdict. Without `state`, an acceptance gives the kind alone."""
    WORK.set(0)
    if not isinstance(data, dict):
        return False, "syntax: a certificate is an object"
    try:
        claim = verifier(data)(data)
    except Rejected as reason:
        return False, str(reason)
    except MemoryError:
        return False, "limit: out of memory"
    try:
        words = statement(claim) if state else ""
    except MemoryError:
        words = "the claim holds but could not be written (MemoryError)"
    return True, f"{data['kind']}: {words}"


def check(data: object) -> tuple[bool, str]:
    """The verdict on a parsed certificate, with its claim or the reason for refusing it."""
    return judge(data, state=True)


def table_header(lines: list[str]) -> JsonObject | None:
    """The first line, if it starts a table."""
    try:
        header = parse(lines[0]) if lines else None
    except Rejected:
        return None  # perhaps the start of a certificate on several lines
    return header if isinstance(header, dict) and header.get("format") == TABLE else None


def verify_table(header: JsonObject, lines: list[str]) -> str:
    """Verify the certificate on each line, and return the table's statement."""
    read_header(header, TABLE, 1, "count")
    require(0 < natural(header["count"]) == len(lines), "table: the count is wrong")
    first = ""
    for ordinal, line in enumerate(lines, 1):
        try:
            proved, message = judge(parse(line), state=ordinal == 1)
            require(proved, message)
        except Rejected as reason:
            raise Rejected(f"{reason} (certificate {ordinal})") from None
        first = first or message
    return f"table: all {len(lines)} certificates hold; the first is {first}"


def check_text(text: str) -> tuple[bool, str]:
    """The verdict on the text of a certificate or of a table."""
    WORK.set(0)
    text = text.removeprefix("\ufeff")
    # Not splitlines(): it also splits at characters that a JSON string may hold.
    lines = [line for line in text.split("\n") if line.strip(" \t\r")]
    header = table_header(lines)
    try:
        if header is None:
            return check(parse(text))
        return True, verify_table(header, lines[1:])
    except Rejected as reason:
        return False, str(reason)
