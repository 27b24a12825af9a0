"""Put altered certificates through both checkers, and test each accepted claim independently.

Usage: python reports/soundness/alter.py [COUNT [SEED]]
"""

import json
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

TESTS = Path(__file__).parent.parent.parent / "tests"
sys.path.insert(0, str(TESTS))

from altering import Truth, altered  # noqa: E402
from forgeries import VALID  # noqa: E402

import verified_poly as vp  # noqa: E402
import verified_poly_standalone as second  # noqa: E402

COLUMNS = ("altered", "accepted", "disagreements", "accepted but false")


def originals() -> list[dict[str, Any]]:
    """Labels are left out: only the package reads them, so there the checkers may differ."""
    saved = [json.loads(path.read_text()) for path in sorted(TESTS.glob("samples/v[0-9]/*.json"))]
    return [{k: v for k, v in c.items() if k != "labels"} for c in (*VALID.values(), *saved)]


def main(count: int = 100_000, seed: int = 0) -> int:
    rng, sources = random.Random(seed), originals()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    seen = set(map(json.dumps, sources))
    wanted = len(seen) + count
    while len(seen) < wanted:
        original = rng.choice(sources)
        data = altered(original, rng)
        if (text := json.dumps(data)) in seen:
            continue
        seen.add(text)
        accepted = bool(vp.check(data))
        faults = accepted != second.check(data)[0], accepted and not Truth(data).test()
        if any(faults):
            print(text, file=sys.stderr)
        for kind in (original["kind"], "total"):
            counts[kind].update(dict(zip(COLUMNS, map(int, (1, accepted, *faults)), strict=True)))
    print(f"| Kind | {' | '.join(c.capitalize() for c in COLUMNS)} |\n{'| --- ' * 5}|")
    for kind, row in sorted(counts.items()):
        print(f"| {kind} | {' | '.join(f'{row[c]:,}' for c in COLUMNS)} |")
    return any(counts["total"][c] for c in COLUMNS[2:])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
