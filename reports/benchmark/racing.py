"""Timing several sides of one problem in turns, and comparing their answers."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

import baseline
import numpy as np
from flint import fmpq
from peer import Peer, request
from problems import Problem

import verified_poly as vp

Side = Callable[[int], float]  # from a number of calls to the mean seconds of one
Name = TypeVar("Name")
_BURST = 0.05


@contextmanager
def on_one_core() -> Iterator[None]:
    """For the processes started here too. The cores of a shared machine slow down separately."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def timed(call: Callable[[], object]) -> Side:
    def side(calls: int) -> float:
        start = perf_counter()
        for _ in range(calls):
            call()
        return (perf_counter() - start) / calls

    return side


def race(sides: dict[Name, Side], rounds: int) -> dict[Name, float]:
    """The best seconds of each side. The first calls only warm up, and size the bursts."""
    calls = {name: max(int(_BURST / min(side(1), side(1))), 1) for name, side in sides.items()}
    times = [{name: side(calls[name]) for name, side in sides.items()} for _ in range(rounds)]
    return {name: min(t[name] for t in times) for name in sides}


class Race(NamedTuple):
    problem: Problem
    seconds: dict[str, float]
    agree: bool


def _peer_sides(peer: Peer | None, asked: dict[str, Any], *kinds: str) -> dict[str, Side]:
    def side(kind: str) -> Side:
        return lambda calls: peer.ask(**asked, arithmetic=kind, calls=calls)["seconds"]

    return {kind: side(kind) for kind in kinds if peer}


def _ours(fields: Iterable[Any]) -> list[list[dict[Any, fmpq]]]:
    components = [p for field in fields for p in (field if isinstance(field, tuple) else [field])]
    return [[p.real.terms(), p.imag.terms()] for p in components]


def _theirs(peer: Peer, asked: dict[str, Any]) -> list[list[dict[Any, fmpq]]]:
    components = peer.ask(**asked, arithmetic="exact", calls=0)["answer"]
    return [
        [{tuple(t[0]): fmpq(t[k]) for t in terms if len(t) > k and fmpq(t[k])} for k in (1, 2)]
        for terms in components
    ]


def _entered(problem: Problem, peer: Peer | None) -> tuple[dict[str, Side], bool]:
    """The sides that solve it, and whether their answers agree."""
    equation, source, asked = problem.equation(), problem.source(), request(problem, "solve")
    with_sympy = baseline.solver(problem)
    ours = _ours(f for name, f in vp.solve(equation, source).fields.items() if name != "rho")
    agree = ours == [
        [{key: fmpq(str(c)) for key, c in p.items() if c} for p in pair] for pair in with_sympy()
    ]
    sides = {"ours": timed(lambda: vp.solve(equation, source)), "sympy": timed(with_sympy)}
    sides |= _peer_sides(peer, asked, "exact", "float")
    return sides, agree and (not peer or ours == _theirs(peer, asked))


def solving(problems: Sequence[Problem], peer: Peer | None, rounds: int) -> list[Race]:
    """Each round takes every problem, so that no problem has all its rounds in one slow spell."""
    entries = [_entered(problem, peer) for problem in problems]
    everyone = {(k, n): side for k, (sides, _) in enumerate(entries) for n, side in sides.items()}
    seconds = race(everyone, rounds)
    return [
        Race(problems[k], {name: seconds[k, name] for name in sides}, agree)
        for k, (sides, agree) in enumerate(entries)
    ]


def tabulating(problem: Problem, peer: Peer | None, rounds: int) -> Race:
    equation, asked = problem.equation(), request(problem, "table")

    def table() -> Any:
        return vp.table(equation, problem.degree, dim=3)

    agree = not peer or _ours(entry.u for entry in table()) == _theirs(peer, asked)
    sides = {"ours": timed(table), "entries": timed(lambda: [entry.u for entry in table()])}
    return Race(problem, race(sides | _peer_sides(peer, asked, "exact", "float"), rounds), agree)


def evaluating(problem: Problem, count: int, peer: Peer | None, rounds: int) -> Race:
    table = vp.table(problem.equation(), problem.degree, dim=3)
    points = np.random.default_rng(0).uniform(-1, 1, (3, count))
    asked = request(problem, "evaluate") | {"points": points.T.tolist()}
    expected = table(*points[:, :1], rounded=True)[:, 0]
    found = [table(*points)[:, 0]]
    if peer:
        found.append(peer.ask(**asked, arithmetic="float", calls=0)["answer"])
    sides = {"ours": timed(lambda: table(*points))} | _peer_sides(peer, asked, "float")
    return Race(problem, race(sides, rounds), np.allclose(found, expected, 1e-9, 1e-14))
