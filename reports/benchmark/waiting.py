"""Where users wait: the same calls, in turns, on this source and on that of release 033445f."""

import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import workloads
from problems import Problem

import verified_poly as vp

Figures = dict[str, Any]


def _located(function: Callable[..., Figures], *arguments: Any) -> Figures:
    return function(*arguments) | {"from": Path(vp.__file__).resolve().parent.parent}


def in_release(folder: Path, function: Callable[..., Figures], *arguments: Any) -> Figures:
    sys.path.insert(0, str(folder))  # a fresh process starts with this path
    try:
        found = workloads.fresh(_located, function, *arguments)
    finally:
        del sys.path[0]
    if found.pop("from") != folder.resolve():
        raise SystemExit(f"{folder} holds no verified_poly. Give --release a release's folder src")
    return found


def in_turns(
    folder: Path, rounds: int, function: Callable[..., Figures], *arguments: Any
) -> tuple[Figures, Figures]:
    """The least of each figure, now and then."""
    pairs = [
        (workloads.fresh(function, *arguments), in_release(folder, function, *arguments))
        for _ in range(rounds)
    ]
    now, then = (
        {key: min(found[key] for found in side) for key in side[0]}
        for side in zip(*pairs, strict=True)
    )
    return now, then


def interval(problem: Problem) -> Figures:
    """The time of a solve at 2 ± 0.002, and the sum of the answer's radii."""
    seconds, solution = workloads.best(workloads.of_kind(problem, "interval"))
    terms = (term for field in solution.certificate["solution"] for term in field["rad"])
    return {"seconds": seconds, "width": float(sum(Fraction(r) for t in terms for r in t[1:]))}


def power(exponent: int) -> Figures:
    """Poisson's equation in 3D with the source x^exponent."""
    source = vp.Polynomial({(exponent, 0, 0): 1})
    return workloads.measured(lambda: vp.solve_laplace(source))
