"""A picture of an enclosed solution beside its misfit on the boundary. It is not rigorous."""

from typing import Any

import numpy as np

from ..algebra.chebyshev import approx_values
from ..algebra.numbers import nearest_float
from ..checker.statements.comparison import problem_lines
from ..io.files import Path
from ..results.approximants import Approximant
from ..solvers.comparison.problem import BoundaryProblem
from ..solvers.ranges.sampling import approx_function
from .fields import draw, plane, saved, titled_figure

_ALONG_A_SIDE = 600


def plot_enclosed(approximant: Approximant, path: Path | None, at: object) -> Any:
    claim = approximant.claim
    problem = BoundaryProblem.of(claim)
    free, fixed, grid, inside = plane(claim.variables, problem.domain, at)
    point = [grid[free.index(x)] if x in free else nearest_float(fixed[x]) for x in claim.variables]
    values = approximant.approx_values(point)
    equation, *rest = problem_lines(*problem)
    notes = [f"{name} = {value}" for name, value in fixed.items()]
    figure = titled_figure(path, [equation, "; ".join(rest)], notes, 1, 2)
    draw(figure.add_subplot(1, 2, 1, title=claim.unknown), free, grid, values, np.isfinite(values))
    axes = figure.add_subplot(1, 2, 2, title="approximation minus boundary data", xlabel="side")
    places = (1 - np.cos(np.linspace(0, np.pi, _ALONG_A_SIDE))) / 2
    paths = problem.domain.approx_side_paths(places)
    for k, (side, data, cube) in enumerate(
        zip(problem.sides, problem.boundary, paths, strict=True), 1
    ):
        on_side = approximant.approx_at([approx_values(x, cube) for x in side.coordinates])
        axes.plot(
            k - 0.5 + places,
            on_side - approx_function(data, side.coordinates, cube)(0),
            linewidth=0.6,
        )
    error = nearest_float(claim.error)
    axes.axhline(
        error, color="black", linestyle="--", linewidth=0.8, label=f"proved error, {error:.2g}"
    )
    axes.axhline(-error, color="black", linestyle="--", linewidth=0.8)
    axes.margins(y=0.2)
    axes.locator_params(axis="x", integer=True)
    axes.legend(loc="upper right", fontsize=8, frameon=False, borderaxespad=0)
    return saved(figure, path)
