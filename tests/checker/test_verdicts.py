"""The trusted checker alone: which certificates it accepts, in which words, and at what cost.

Which ones it must accept is known from the format's page. The words and the estimated costs in
verdicts.txt are the checker's own, kept so that none changes unnoticed. After a deliberate change,
write the file again with `PYTHONPATH=tests python tests/checker/test_verdicts.py`, and read the diff.
"""

import json
from pathlib import Path

from forgeries import FORGED, FORGED_TEXT, VALID

from verified_poly.checker import judge
from verified_poly.checker.limits import LIMITS, LimitExceeded, Limits, Rejected, metered
from verified_poly.checker.reading import parse_json, read

RECORD = Path(__file__).with_name("verdicts.txt")
SAMPLES = sorted((Path(__file__).parent.parent / "samples" / "v1").glob("*.json"))
TRUE = {name: json.dumps(c) for name, c in VALID.items()} | {p.name: p.read_text() for p in SAMPLES}
FALSE = {name: json.dumps(c) for name, c in FORGED.items()} | FORGED_TEXT


class Gauge:
    """A limit that is never reached, and adds up what was asked of it."""

    total = 0

    def __lt__(self, needed):
        self.total += needed
        return False


def proof(text):
    gauges = Limits(*(Gauge() for _ in Limits._fields))
    token = LIMITS.set(gauges)
    try:
        with metered():
            statement, bound = judge(read(parse_json(text)))
    finally:
        LIMITS.reset(token)
    return f"{statement}\n  (residual {bound}; costs {[int(g.total) for g in gauges]})"


def refusal(text):
    try:
        with metered():
            judge(read(parse_json(text)))
    except (Rejected, LimitExceeded) as error:
        return str(error)
    raise AssertionError("a forgery was accepted")


def entries():
    for name, text in TRUE.items():
        yield f"{name}: {proof(text)}"
    for name, text in FALSE.items():
        # Python's own words on bad JSON change from version to version.
        yield f"{name}: {''.join(refusal(text).partition('valid JSON: ')[:2])}".strip()


def test_verdicts():
    for found, kept in zip(entries(), RECORD.read_text().split("\n\n"), strict=True):
        assert found == kept.strip()


if __name__ == "__main__":
    RECORD.write_text("\n\n".join(entries()) + "\n")
