"""Checking a table, an entry at a time."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..certificates.matching import Meant
from ..certificates.proving import prove_data, refusing
from ..certificates.verdict import Verdict
from ..checker.core.conditions import Rejected
from ..checker.core.reading import parse_json
from ..equations.lookup import is_outdated
from ..parallel import progress
from .streaming import read_count, read_plan, require_count, require_entry
from .table import Table


def prove_table(
    header: dict[str, Any], lines: Iterator[str], meant: Meant, keep: bool
) -> tuple[Verdict, Any]:

    count, plan, kept = read_count(header), None, list[Any]()
    if isinstance(header.get("labels"), dict) and header["labels"].get("equation"):
        with refusing("a label does not match the table"):
            labels = header["labels"]
            if not is_outdated(labels["equation"], tuple(labels["variables"])):
                plan = read_plan(header)
    first, found, kinds = "", 0, Counter[str]()
    with progress(count, "solution") as advance:
        for found, line in enumerate(lines, 1):
            try:
                finding = prove_data(parse_json(line), meant)
                result = finding.result
                if plan is not None:
                    require_entry(plan, found - 1, result)
            except Rejected as error:
                raise Rejected(f"entry {found}: {error}") from None
            first = first or finding.verdict().statement
            kinds[result.kind] += 1
            kept += [result] * keep
            advance(1)
    require_count(found, count)
    scope = f", one for each monomial source of degree at most {plan.degree}" if plan else ""
    tally = ", ".join(f"{n} {kind}" for kind, n in kinds.items())
    verdict = Verdict(
        "table", f"All {count} certificates hold ({tally}){scope}. The first: {first}"
    )
    return verdict, Table(plan, kept.copy) if plan else kept
