"""Making a table, in memory or on disk."""

from collections.abc import Mapping
from typing import Any

from ..algebra.quotients import monomial
from ..equations.lookup import as_equation
from ..io.files import Path, require_json_name
from ..language.sympy_symbols import in_users_symbols
from ..limiting import whole_number
from ..parallel import ordered_map, progress
from ..problem.polynomial import system_for
from ..results.members import is_npz
from ..solvers.exact.represented import solver_for
from ..tables.plan import Chunk, Plan
from ..tables.streaming import stream
from ..tables.table import Table


@in_users_symbols
def table(
    equation: object,
    degree: int,
    *,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    prec: int = 53,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
    path: Path | None = None,
    jobs: int = 1,
    executor: object = None,
) -> Table:
    """A certified solution for each monomial up to a degree, in each component of the source.

    With a `path`, entries stream to JSON Lines, and the same call resumes an interrupted run.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    degree, prec = (
        whole_number(degree, "degree", 0, "degree"),
        whole_number(prec, "prec", 2, "precision"),
    )
    plan = Plan(
        equation, system_for(equation, dim, variables, coordinates).ring.variables, degree, prec
    )
    if path is not None and not is_npz(path):
        require_json_name(path)
        return stream(plan, path, jobs, executor)
    # In memory, the whole table must fit: its last solutions are the largest.
    scalar = solver_for(plan.system)
    typical = monomial(plan.system.ring, [degree // len(plan.variables) + 1] * len(plan.variables))
    scalar.estimate.afford(typical, degree, 0, plan.count // 16 + 1)
    chunks = []
    with progress(plan.count, "solution") as advance:
        for chunk in ordered_map(Chunk, plan.chunks(), jobs, executor):
            chunks.append(chunk)
            advance(len(chunk.keys))
    result = Table(plan, lambda: [solution for chunk in chunks for solution in chunk.solutions])
    if path is not None:
        result.save(path)
    return result
