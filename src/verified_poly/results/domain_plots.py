"""A picture of an enclosed solution beside its misfit on the boundary. It is not rigorous."""

from collections.abc import Iterator
from typing import Any

from ..algebra.numbers import nearest_float
from ..checker.domains.regions import EllipsoidRegion
from ..checker.statements.comparison import problem_lines
from ..io.files import Path
from ..optional import library
from ..shapes import public
from ..solvers.comparison.problem import BoundaryProblem
from ..solvers.ranges.sampling import approx_function, approx_values
from ..solvers.ranges.witnesses import ball_map
from .approximants import Approximant
from .plotting import draw, plane, saved, titled_figure

_ALONG_A_SIDE = 600


def _boundary_points(problem: BoundaryProblem) -> Iterator[tuple[Any, list[Any]]]:
    """For each side, places from 0 to 1 along it, and the points of the cube that its map takes there."""
    np, region, dim = library("numpy"), problem.region, len(problem.variables)
    places = (1 - np.cos(np.linspace(0, np.pi, _ALONG_A_SIDE))) / 2
    if not isinstance(region, EllipsoidRegion):
        # In 3D a path winds over the face, whichever two coordinates it has.
        paths = [2 * places - 1, np.cos(23 * np.pi * places), np.cos(37 * np.pi * places)]
        yield from [(places, paths[:dim])] * len(problem.boundary)
        return
    angle, height = (2 if dim < 3 else 40) * np.pi * places, (2 * places - 1) * (dim == 3)
    ring = np.sqrt(1 - height**2)
    sphere = (
        [ring * np.cos(angle), ring * np.sin(angle), height][:dim]
        if dim > 1
        else [np.sign(places - 0.5)]
    )
    rows = np.array([list(map(nearest_float, row)) for row in ball_map(region.scaled(), 64)])
    yield places, list(rows @ np.array(sphere))


def plot_enclosed(approximant: Approximant, path: Path | None, at: Any) -> Any:
    np, claim = library("numpy"), approximant.claim
    problem = BoundaryProblem.of(claim)
    free, fixed, grid, inside = plane(claim.variables, public(claim.region), at)
    point = [grid[free.index(x)] if x in free else nearest_float(fixed[x]) for x in claim.variables]
    values = approximant.approx_values(point)
    equation, *rest = problem_lines(*problem)
    notes = [f"{name} = {value}" for name, value in fixed.items()]
    figure = titled_figure(path, [equation, "; ".join(rest)], notes, 1, 2)
    draw(figure.add_subplot(1, 2, 1, title=claim.unknown), free, grid, values, np.isfinite(values))
    axes = figure.add_subplot(1, 2, 2, title="approximation minus boundary data", xlabel="side")
    for k, (side, data, (places, cube)) in enumerate(
        zip(problem.sides, problem.boundary, _boundary_points(problem), strict=True), 1
    ):
        own = approximant.approx_at([approx_values(x, cube) for x in side.coordinates])
        axes.plot(
            k - 0.5 + places, own - approx_function(data, side.coordinates, cube)(0), linewidth=0.6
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
