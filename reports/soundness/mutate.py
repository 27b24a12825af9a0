"""Mutate the checker, in a copy of the repository, and account for each mutant that survives.

Usage: python reports/soundness/mutate.py FOLDER [PATTERN | --control]

FOLDER keeps the results, so a second run redoes only survivors and changed functions. After
removing a test, or for figures to publish, take a new folder. PATTERN picks mutants by name.
The command fails unless survivors.toml accounts for exactly the survivors. With --control, each
function and module is tried without a change, and the command fails if any case notices.
"""

import json
import os
import re
import shutil
import signal
import sys
import tomllib
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from typing import Any

from mutants import Mutant, controls_of, mutants_of
from trials import STRONG, Bench, Tainted, forked

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
OUTCOMES = {
    "verdict": "Killed: a verdict, or the condition that it names, is wrong",
    "exception": "Killed: the checker raises or aborts",
    "test": "Killed: a unit test fails",
    "timeout": "Out of time",
    "wording": "Only words differ from the unchanged checker's",
    "cost": "Only an estimate of cost differs from the unchanged checker's",
    "unseen": "In code for words or costs, and no case shows a difference",
    "survived": "Survived",
}


def copy_into(folder: Path) -> Path:
    copy = folder / "mutated-copy"
    shutil.rmtree(copy, ignore_errors=True)
    for name in ("src/verified_poly/checker", "tests"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    return copy


class Campaign:
    """Trials in a child process, which logs each outcome. If a mutant ends it, another goes on."""

    def __init__(self, bench: Bench, log: Path) -> None:
        self.bench, self.log = bench, log
        self.index = {case.name: k for k, case in enumerate(bench.cases)}
        self.known: dict[tuple[str, str], str] = {}
        self.kills, self.recent = Counter[int](), defaultdict[str, dict[int, int]](dict)
        self.count = self.offset = 0
        log.touch()
        self.catch_up()

    def catch_up(self) -> None:
        with self.log.open("rb") as file:
            file.seek(self.offset)
            for name, digest, outcome, killer in map(json.loads, file):
                self.known[name, digest], self.count = outcome, self.count + 1
                if (k := self.index.get(killer)) is not None:
                    self.recent[name.split()[0]][k] = self.count
                    self.kills[k] += outcome in STRONG
            self.offset = file.tell()

    def record(self, mutant: Mutant, outcome: str, k: int | None) -> None:
        killer = None if k is None else self.bench.cases[k].name
        with self.log.open("a") as file:
            print(json.dumps([mutant.name, mutant.digest, outcome, killer]), file=file)
        self.catch_up()

    def outcome(self, mutant: Mutant) -> str:
        """Arithmetic that shows only in words or costs may be unsound, so it needs a reason."""
        found = self.known.get((mutant.name, mutant.digest), "survived")
        if mutant.is_soft:
            return "unseen" if found == "survived" else found
        return "survived" if found in ("wording", "cost") else found

    def order(self, mutant: Mutant) -> list[int]:
        """The function's latest killers, and then the cheap and the often successful cases."""
        bench, near = self.bench, self.recent[mutant.name.split()[0]]

        def rank(k: int) -> tuple[int, float]:
            promise = (1 + 4 * self.kills[k]) * (4 if bench.cases[k].expected == "accepted" else 1)
            return -near.get(k, 0), bench.seconds[k] / promise

        return sorted(bench.reaching(mutant), key=rank)

    def work(self, mutants: list[Mutant]) -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints as it aborts
        for number, mutant in enumerate(mutants):
            if number and not mutant.function:
                return
            try:
                found = self.bench.trial(mutant, self.order(mutant))
            except Tainted:
                if not number:  # its own doing, which is no proof of a kill
                    self.record(mutant, "survived", None)
                return
            self.record(mutant, *found)
            if not mutant.function:
                return

    def run(self, mutants: list[Mutant]) -> dict[str, str]:
        todo = [mutant for mutant in mutants if self.outcome(mutant) in ("survived", "unseen")]
        start = self.count
        while rest := todo[self.count - start :]:
            ending = forked(partial(self.work, rest))
            self.catch_up()
            if ending is not None:
                outcome = "timeout" if ending == signal.SIGPROF else "exception"
                self.record(todo[self.count - start], outcome, None)
        return {mutant.name: self.outcome(mutant) for mutant in mutants}


def is_listed(name: str, group: dict[str, Any]) -> bool:
    function, _, change = name.partition(" ")
    return any(part in change for key in (function, "*") for part in group["in"].get(key, ()))


def report(outcomes: dict[str, str], is_whole: bool) -> bool:
    parts = ("core", "lemmas", "kinds", "statements", "total")
    counts = Counter[tuple[str, str]]()
    for name, outcome in outcomes.items():
        part = next((part for part in parts if name.startswith(f"{part}/")), "lemmas")
        counts.update((row, column) for row in (outcome, "") for column in (part, "total"))
    print(f"| Outcome | {' | '.join(map(str.capitalize, parts))} |\n{'| --- ' * 6}|")
    for outcome, title in (*OUTCOMES.items(), ("", "All mutants")):
        print(f"| {title} | {' | '.join(f'{counts[outcome, part]:,}' for part in parts)} |")
    left, faults = [name for name in outcomes if outcomes[name] == "survived"], []
    print("\n| Survivors | Sort | Why |\n| --- | --- | --- |")
    for sort, groups in tomllib.loads((HERE / "survivors.toml").read_text("utf-8")).items():
        for group in groups:
            rest = [name for name in left if not is_listed(name, group)]
            count, left = len(left) - len(rest), rest
            if count:
                print(f"| {count} | {sort} | {group['why']} |")
            if count > group["count"] or (is_whole and count < group["count"]):
                faults.append(f"{count} survivors, not {group['count']}: {group['why']}")
    print(f"| {len(left)} | unexplained | |")
    faults += [f"unexplained: {name}" for name in left]
    sys.stderr.writelines(f"{fault}\n" for fault in faults)
    return bool(faults)


def main(folder: Path, pattern: str = "") -> bool:
    bench, is_control = Bench(copy_into(folder)), pattern == "--control"
    mutants = [
        mutant
        for path in sorted(bench.folder.rglob("*.py"))
        for mutant in (controls_of if is_control else mutants_of)(
            path.relative_to(bench.folder).with_suffix("").as_posix(), path.read_text("utf-8")
        )
        if is_control or re.search(pattern, mutant.name)
    ]
    campaign = Campaign(bench, folder / "results.jsonl")
    outcomes = campaign.run(mutants)
    if not is_control:
        return report(outcomes, not pattern)
    noticed = [m.name for m in mutants if campaign.known[m.name, m.digest] != "survived"]
    print(f"{len(noticed)} of {len(mutants)} controls are noticed", *noticed, sep="\n")
    return bool(noticed)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or Path(sys.argv[1]).resolve().is_relative_to(ROOT):
        sys.exit(f"{__doc__}FOLDER must lie outside the repository.")
    sys.exit(main(Path(sys.argv[1]).resolve(), *sys.argv[2:]))
