"""Work that is measured in a fresh process, so that its peak memory is its own."""

import os
import re
import resource
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import Any

from problems import HELMHOLTZ, LAPLACE, NINE, STOKES, TRICLINIC, Problem, dense

import verified_poly as vp

KINDS = ("exact", "ball", "interval", "symbol")
BATCHES = {
    "table": "Stokes table to degree 25, to a file",
    "solve_many": "`solve_many`: 40 of advection-diffusion, degree 30",
    "check_many": "`check_many`: 100 files of Poisson, degree 30",
}
STEPS = ("parsing", "solving", "checking", "printing", "saving", "reloading")


def fresh(function: Callable[..., dict[str, float]], *arguments: Any) -> dict[str, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def _with_peak(function: Callable[..., dict[str, float]], *arguments: Any) -> dict[str, float]:
    return function(*arguments) | {"peak": _peak()}


def _peak() -> int:
    """On Linux, getrusage would count the parent's memory too."""
    status = Path("/proc/self/status")
    if found := status.exists() and re.search(r"VmHWM:\s*(\d+)", status.read_text()):
        return int(found[1]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )


def best(call: Callable[[], Any]) -> tuple[float, Any]:
    """The best of three calls, or of fewer if they take over two seconds."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 2:
        start, result = perf_counter(), None
        result = call()
        times.append(perf_counter() - start)
    return min(times), result


def measured(call: Callable[[], Any]) -> dict[str, float]:
    seconds, result = best(call)
    if not hasattr(result, "save"):
        return {"seconds": seconds}
    with tempfile.TemporaryDirectory() as folder:
        result.save(path := os.path.join(folder, "result.json"))
        return {"seconds": seconds, "size": os.path.getsize(path)}


def of_kind(problem: Problem, kind: str) -> Callable[[], Any]:
    """The first scalar parameter is made inexact or open. If there is none, the source is scaled."""
    source, equation = problem.source(), problem.equation()
    value = {"ball": "pi", "interval": "2 +/- 0.002", "symbol": vp.Symbol("s")}.get(kind)
    name = next((k for k, v in problem.parameters.items() if not isinstance(v, list)), None)
    if value and name:
        equation = problem._replace(parameters=problem.parameters | {name: value}).equation()
    elif value:
        source *= vp.Polynomial(value, dim=3)
    return lambda: vp.solve(equation, source, prec=128)


def by_kind(problem: Problem, kind: str) -> dict[str, float]:
    return measured(of_kind(problem, kind))


def price_of_balls(problem: Problem) -> dict[str, float]:
    from racing import race, timed

    seconds = race({kind: timed(of_kind(problem, kind)) for kind in ("exact", "ball")}, 5)
    return {"ratio": seconds["ball"] / seconds["exact"]}


def _solving(problem: Problem, **options: Any) -> Callable[[], Any]:
    equation, source = problem.equation(), problem.source()
    return lambda: vp.solve(equation, source, **options)


def _evaluating() -> Callable[[], Any]:
    import numpy as np

    points = np.random.default_rng(0).uniform(-1, 1, (3, 10_000))
    return lambda: vp.table(vp.Laplace(), 10, dim=3)(*points)


# By title, a function that prepares the call to measure.
LANDMARKS: dict[str, Callable[[], Callable[[], Any]]] = {
    "Poisson, degree 40": lambda: _solving(LAPLACE._replace(degree=40)),
    "Helmholtz, k = π, degree 20, 256 bits": lambda: _solving(
        HELMHOLTZ._replace(parameters={"k": "pi"}), prec=256
    ),
    "Elasticity, 21 constants, degree 12": lambda: _solving(
        Problem("", "AnisotropicElasticity", 12, {"C": TRICLINIC})
    ),
    "Laplace kernel to degree 30": lambda: lambda: vp.kernel(vp.Laplace(), 30, dim=3),
    "Stokes kernel to degree 8": lambda: lambda: vp.kernel(STOKES.equation(), 8, dim=3),
    "Laplace table to degree 10, made and evaluated at 10,000 points": _evaluating,
}


def landmark(title: str) -> dict[str, float]:
    return measured(LANDMARKS[title]())


def life_cycle(degree: int) -> dict[str, float]:
    """Poisson's equation from text to a reloaded file. Solving and reloading include a check."""
    text = " + ".join(f"({c})*x^{i}*y^{j}*z^{k}" for (i, j, k), c in dense(degree).items())
    found: dict[str, float] = {"start": _peak()}
    found["parsing"], source = best(lambda: vp.Polynomial(text))
    found["solving"], solution = best(lambda: vp.solve_laplace(source))
    found["checking"], verdict = best(lambda: vp.check(solution))
    found["printing"], _ = best(lambda: len(str(solution.u)))
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "u.json")
        found["saving"], _ = best(lambda: solution.save(path))
        found["reloading"], loaded = best(lambda: vp.load(path))
        assert verdict and loaded.u == solution.u
        return found | {"size": os.path.getsize(path), "terms": text.count("+") + 1}


def batch(task: str, jobs: int, scale: int) -> dict[str, float]:
    """Long batches. The time includes starting the workers."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "result.json")
        source = LAPLACE._replace(degree=3 * scale).source()
        if task == "check_many":
            vp.solve_laplace(source).save(path)
        sources = [NINE[3]._replace(degree=3 * scale).source()] * 4 * scale
        start = perf_counter()
        if task == "check_many":
            assert all(vp.check_many([path] * 10 * scale, jobs=jobs))
        elif task == "solve_many":
            vp.solve_many(NINE[3].equation(), sources, jobs=jobs)
        else:
            vp.table(STOKES.equation(), scale * 5 // 2, dim=3, path=path, jobs=jobs)
        return {"seconds": perf_counter() - start}
