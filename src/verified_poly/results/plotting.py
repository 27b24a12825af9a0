"""Pictures of fields, in floating point. They are not rigorous."""

import os
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from ..algebra.numbers import nearest_float
from ..errors import InputError
from ..files import Path, replacing
from ..language.geometry import read_box, read_rational
from ..optional import require
from ..polynomial import Polynomial

_SAMPLES = 161


def _slice(variables: Sequence[str], at: Any) -> tuple[tuple[str, ...], dict[str, float]]:
    """The free variables, and the values of the others: 1/2 unless given."""
    at = at or {}
    if not isinstance(at, Mapping) or not at.keys() < set(variables):
        raise InputError(
            f"at must give values to some of ({', '.join(variables)}), as in {{'z': 0}}"
        )
    free = tuple(name for name in variables if name not in at)[:2]
    fixed = (name for name in variables if name not in free)
    return free, {
        x: nearest_float(read_rational(at.get(x, "1/2"), "a slice's position")) for x in fixed
    }


def plot(
    groups: Sequence[Sequence[tuple[str, Polynomial]]],
    title: str,
    path: Path | None,
    box: Any,
    at: Any,
) -> Any:
    suffix = None if path is None else os.path.splitext(path)[1].lower()[1:]
    if suffix not in (None, "png", "svg", "pdf"):
        raise InputError("a plot's file name must end in .png, .svg or .pdf")
    make = (
        require("matplotlib.pyplot").figure if path is None else require("matplotlib.figure").Figure
    )
    np, variables = require("numpy"), groups[0][0][1].variables
    free, fixed = _slice(variables, at)
    sides = read_box([(-1, 1)] * len(free) if box is None else box, free)
    if any(low == high for low, high in sides):
        raise InputError("a side of the box has no length; fix that variable with at instead")
    grid = np.meshgrid(*(np.linspace(*map(nearest_float, side), _SAMPLES) for side in sides))
    coordinates = fixed | dict(zip(free, grid, strict=True))
    panels = []
    for name, p in (pair for group in groups for pair in group):
        values = p(*(coordinates[x] for x in variables))
        if not np.iscomplexobj(values):
            panels.append((name, values))
        else:
            panels += [(f"Re {name}", values.real)] * bool(p.real) + [(f"Im {name}", values.imag)]
    columns = (
        len(panels) if len(panels) < 4 else 2 if len(panels) == 4 else 3 if len(panels) < 10 else 4
    )
    rows = -(-len(panels) // columns)
    figure = make(figsize=(4 * columns, 3.2 * rows + 0.9), layout="constrained")
    for k, (name, values) in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, k, title=name, xlabel=free[0])
        if len(free) == 1:
            axes.plot(grid[0], values)
            continue
        reach = np.nanmax(abs(values)) or 1
        colours = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach, "rasterized": True}
        figure.colorbar(axes.pcolormesh(*grid, values, **colours), ax=axes)
        axes.set_ylabel(free[1])
    where = "".join(f"{name} = {value:g}; " for name, value in fixed.items())
    lines = textwrap.wrap(title, 42 * columns, max_lines=3)
    figure.suptitle("\n".join([*lines, f"{where}floating point, not rigorous"]), fontsize=10)
    if path is not None:
        with replacing(path) as stream:
            figure.savefig(stream, format=suffix, dpi=110)
    return figure
