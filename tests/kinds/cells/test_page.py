"""Each numbered condition of docs/format/cells.md has a forgery of version 3."""

import re

from forgeries import BREAKS, FORGED
from independent import ROOT

PAGE = (ROOT / "docs" / "format" / "cells.md").read_text()


def conditions():
    found = {" ".join(pair) for pair in re.findall(r"`(bound|integral|norm)` ([0-9]+)", PAGE)}
    for section in re.split("^## ", PAGE, flags=re.M):
        heading = re.match(r"The `(\w+)` conditions", section)
        for number, name, text in re.findall(
            r"^(\d+)\. (?:\(of `(\w+)`\))?(.*(?:\n   .*)*)", section, re.M
        ):
            if "cannot fail by itself" not in text:
                found.add(f"{name or heading[1]} {number}")
    return found


def test_each_condition_has_a_forgery():
    assert {"region 4", "cover 3", "cell 2", "cell 7", "bound 6", "norm 6"} <= conditions()
    assert conditions() <= {BREAKS[name] for name, c in FORGED.items() if c.get("version") == 3}
