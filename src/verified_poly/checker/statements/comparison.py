"""The statement of a `comparison`: a theorem about a boundary value problem."""

import re
from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..arithmetic.reals import as_quotient
from ..domains.region import Region
from ..expressions.analytic import Expression, Unknown, differentiated, has_unknown
from ..expressions.trees import are_same
from . import wording
from .formulas import between, formula, polynomial_text

_CLASSICAL = (
    "Classical theorems assumed: the maximum principle, Perron's method and Schauder's interior "
    "estimates (Gilbarg and Trudinger), that a bounded solution ignores boundary sets of capacity "
    "zero (Protter and Weinberger), and iteration between sub- and supersolutions (Sattinger)."
)


def problem_lines(
    variables: tuple[str, ...],
    u: str,
    operator: fmpq_mpoly,
    right: Expression,
    region: Region,
    boundary: Sequence[Expression],
) -> list[str]:
    lines = [
        f"{wording.left_sides([u], [[as_quotient(operator)]])[0]} = {formula(right, u)}",
        f"inside the domain of all {region.text(variables)}",
    ]
    if all(are_same(data, boundary[0]) for data in boundary):
        return [*lines, f"{u} = {formula(boundary[0])} on its boundary"]
    pairs = zip(boundary, region.boundary(variables), strict=True)
    return lines + [f"{u} = {formula(data)} {side.place()}" for data, side in pairs]


def _polynomial_part(claim: Any) -> str:
    text = polynomial_text(claim.polynomial)
    if len(claim.polynomial) <= wording.MOST_SHOWN:
        text = re.sub(r"(?<![\w.])[A-Za-z]\w*", r"\g<0>'", text)
    pairs = zip(claim.variables, claim.region.bounds(), strict=True)
    scales = (
        f"{x}' is {x} scaled from [{', '.join(map(wording.number, side))}]" for x, side in pairs
    )
    return f"{text}, where {' and '.join(scales)} to [-1, 1]"


def _poles_part(claim: Any) -> str:
    def complex_number(*parts: fmpq) -> str:
        return "({} + {}*I)".format(*map(wording.number, parts)).replace("+ -", "- ")

    if len(claim.poles) > wording.MOST_SHOWN:
        size = f"<{len(claim.poles)} poles, as in the certificate>"
        terms = [wording.replaced(str(list(map(list, claim.poles))), size)]
    else:
        terms = [
            f"{complex_number(a, b)}/({' + I*'.join(claim.variables)} - {complex_number(x, y)})"
            for x, y, a, b in claim.poles
        ]
    return f", plus the real part of {' + '.join(terms)}" * bool(terms)


def theorem(claim: Any) -> str:
    u, variables, region = claim.unknown, claim.variables, claim.region
    problem = problem_lines(variables, u, claim.operator, claim.right, region, claim.boundary)
    lines = ["The problem", *(f"  {line}" for line in problem)]
    error = wording.decimal(claim.error)
    if has_unknown(differentiated(claim.right, variables, Unknown())):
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
    lines.append(f"The approximation is {_polynomial_part(claim)}{_poles_part(claim)}.")
    corners = "the vertices" if len(variables) == 2 else "the edges"
    lines.append(
        "A solution is bounded, twice continuously differentiable inside, and continuous up to "
        f"the boundary{f' but for {corners}' * region.has_corners()}."
    )
    return "\n".join([*lines, _CLASSICAL])
