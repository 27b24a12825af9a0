"""`potential`, at one target or at many."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import acb, arb

from ..checker.statements import wording
from ..domains.cells import Vector
from ..equations.lookup import as_equation
from ..errors import InputError, ambiguous
from ..language.points import is_one_point, read_points
from ..limiting import whole_number
from ..parallel import ordered_map, progress
from ..polynomial import wrap
from ..potentials.problem import Potential
from ..problem.coordinates import require_cartesian

_BATCH = 8
Packed = tuple[int, int, int, int]


def _packed(ball: arb) -> Packed:
    """FLINT's balls do not pickle, and an exponent may be too large for a rational."""
    (m, e), (r, f) = ball.mid().man_exp(), ball.rad().man_exp()
    return int(m), int(e), int(r), int(f)


def _unpacked(m: int, e: int, r: int, f: int) -> arb:
    spare = 31 - r.bit_length()  # the radius goes in half a unit low, and is rounded up
    return arb((m, e), ((r << spare) - 1, f - spare)) if r else arb((m, e))


def _batch(recipe: Sequence[Any], targets: Sequence[Vector], prec: int) -> list[list[list[Packed]]]:
    problem = Potential(*recipe)
    return [
        [[_packed(value.real), _packed(value.imag)] for value in problem.at(target, prec)]
        for target in targets
    ]


def values_at(
    problem: Potential,
    targets: Sequence[Vector],
    prec: object,
    jobs: int = 1,
    executor: object = None,
) -> list[list[arb | acb]]:
    """For each target, the components."""
    prec = whole_number(prec, "prec", 2, "precision")
    if wrong := {len(target) for target in targets} - {problem.dim}:
        raise InputError(
            f"a target has {min(wrong)} coordinates, and the cell has {problem.dim}: "
            f"give ({', '.join(problem.variables)}), or in a file name the columns so"
        )
    if problem.layer == "double" and (near := list(filter(problem.may_be_on_element, targets))):
        raise ambiguous(
            f"the target {wording.coordinates(near[0])} lies beside the element, and may be the "
            "rounding of a point on it, where the double layer jumps. Give it in fractions: on the "
            "element, or beside it"
        )
    rows: list[list[arb | acb]] = []
    with progress(len(targets), "target") as advance:
        if jobs == 1 and executor is None:
            for target in targets:
                rows.append(problem.at(target, prec))
                advance(1)
            return rows
        density = list(map(wrap, problem.density))
        diff = () if problem.axis is None else problem.variables[problem.axis]
        source = density if problem.green.is_vector else density[0]
        recipe = (
            problem.green.equation,
            source,
            problem.region,
            problem.layer,
            diff,
            problem.variables,
        )
        tasks = ((recipe, targets[k : k + _BATCH], prec) for k in range(0, len(targets), _BATCH))
        for batch in ordered_map(_batch, tasks, jobs, executor):
            pairs = ([[_unpacked(*part) for part in value] for value in row] for row in batch)
            rows += ([a if problem.is_real else acb(a, b) for a, b in row] for row in pairs)
            advance(len(batch))
    return rows


def potential(
    equation: object,
    density: object,
    region: object,
    *,
    at: object,
    layer: str | None = None,
    diff: object = (),
    prec: int = 53,
    variables: object = None,
    coordinates: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    jobs: int = 1,
    executor: object = None,
) -> Any:
    """A ball, good to `prec` bits, around the integral of G(at - y) density(y) over the region.

    G is the fundamental solution with B G = -delta, such as 1/(4 pi r). The result is an `arb`, an
    `acb` if anything is complex, and a tuple for a system. For a list or a file of targets it is a
    list. `layer` is "single" or "double", on a segment or a triangle. `diff` names a variable.
    """
    problem = Potential(
        as_equation(equation, None, parameters), density, region, layer, diff, variables
    )
    require_cartesian(problem.green.equation.rows(problem.variables), coordinates)
    if isinstance(at, list | tuple) and not at:
        return []
    is_lone = is_one_point(at)
    targets = read_points([at] if is_lone else at, problem.variables)
    rows = values_at(problem, list(map(tuple, targets)), prec, jobs, executor)
    values = [tuple(row) if problem.green.is_vector else row[0] for row in rows]
    return values[0] if is_lone else values
