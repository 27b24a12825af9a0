"""The statement of a `comparison`: a theorem about a boundary value problem."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq_mpoly

from . import wording
from .formulas import between, formula, polynomial_text, region_text
from .lemmas.expressions import Steps, differentiated
from .lemmas.polygons import around
from .lemmas.reals import as_quotient
from .lemmas.regions import EllipsoidRegion, PolygonRegion, Region

_CLASSICAL = (
    "Classical theorems assumed: the maximum principle, Perron's method and Schauder's interior "
    "estimates (Gilbarg and Trudinger), and iteration between sub- and supersolutions (Sattinger)."
)


def _side_names(region: Region, variables: Sequence[str]) -> list[str]:
    if isinstance(region, PolygonRegion):
        pairs = around(list(map(wording.coordinates, region.vertices)))
        return [f"on the side from {a} to {b}" for a, b in pairs]
    pairs = list(zip(variables, region.bounds(), strict=True))  # type: ignore[arg-type]
    return [f"where {x} = {wording.number(end)}" for x, ends in pairs for end in ends]  # type: ignore[arg-type]


def problem_lines(
    variables: Sequence[str],
    u: str,
    operator: fmpq_mpoly,
    right: Steps,
    region: Region,
    boundary: Sequence[Steps],
) -> list[str]:
    lines = [
        f"{wording.left_sides([u], [[as_quotient(operator)]])[0]} = {formula(right, u)}",
        f"inside the domain of all {region_text(region, variables)}",
    ]
    if all(list(data) == list(boundary[0]) for data in boundary):
        return [*lines, f"{u} = {formula(boundary[0])} on its boundary"]
    pairs = zip(boundary, _side_names(region, variables), strict=True)
    return lines + [f"{u} = {formula(data)} {where}" for data, where in pairs]


def theorem(claim: Any) -> str:
    u, variables, region = claim.unknown, claim.variables, claim.region
    problem = problem_lines(variables, u, claim.operator, claim.right, region, claim.boundary)
    lines = ["The problem", *(f"  {line}" for line in problem)]
    error = wording.decimal(claim.error)
    if "u" in differentiated(claim.right, variables, None):
        radius = wording.decimal(claim.radius, upward=False)
        lines.append(
            f"has a solution {u} within {error} of the certificate's approximation, throughout. "
            f"No other solution stays within {radius} of that approximation."
        )
    else:
        lines.append(
            f"has exactly one solution {u}. It is within {error} of the certificate's "
            "approximation, throughout."
        )
    lines += [f"  {between(a, u + wording.coordinates(at), b)}" for at, a, b in claim.values]
    if claim.integral:
        lines.append(f"  {between(claim.integral[0], f'the integral of {u}', claim.integral[1])}")
    pairs = zip(variables, region.bounds(), strict=True)
    scale = ", ".join(f"{x} from [{', '.join(map(wording.number, side))}]" for x, side in pairs)
    poles = f"<{len(claim.poles)} poles, as in the certificate>"
    poles = wording.replaced(str(list(map(list, claim.poles))), poles) if claim.poles else ""
    lines.append(
        f"The approximation is {polynomial_text(claim.polynomial)}, with {scale} scaled to [-1, 1]"
        + f", plus the real part of {poles}" * bool(poles)
        + "."
    )
    has_corners = len(variables) > 1 and not isinstance(region, EllipsoidRegion)
    corners = "the vertices" if len(variables) == 2 else "the edges"
    lines.append(
        "A solution is bounded, twice continuously differentiable inside, and continuous up to "
        f"the boundary{f' but for {corners}' * has_corners}."
    )
    return "\n".join([*lines, _CLASSICAL])
