"""The sentences of a `comparison`: a theorem about a boundary value problem."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from ..arithmetic.reals import as_quotient
from ..domains.region import Region
from ..expressions.analytic import Expression
from ..expressions.trees import are_same
from . import wording
from .digests import note_hidden
from .formulas import formula

CLASSICAL_THEOREMS = (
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
    (left,) = wording.left_sides([u], [[as_quotient(operator)]])
    lines = [f"{left} = {formula(right, u)}", f"inside the domain of all {region.text(variables)}"]
    if all(are_same(data, boundary[0]) for data in boundary):
        return [*lines, f"{u} = {formula(boundary[0])} on its boundary"]
    pairs = zip(boundary, region.boundary(variables), strict=True)
    return lines + [f"{u} = {formula(data)} {side.place()}" for data, side in pairs]


def existence(u: str, error: fmpq, radius: fmpq | None) -> str:
    """The radius is None where there is no other solution at all."""
    near = f"within {wording.decimal(error)} of the certificate's approximation, throughout"
    if radius is None:
        return f"has exactly one solution {u}. It is {near}."
    return (
        f"has a solution {u} {near}. No other solution stays within "
        f"{wording.decimal(radius, upward=False)} of that approximation."
    )


def polynomial_part(polynomial: fmpq_mpoly, variables: Sequence[str], region: Region) -> str:
    primed = wording.Notation({x: f"{x}'" for x in variables})
    text = primed.show(as_quotient(polynomial))
    scales = [
        f"{x}' is {x} scaled from [{wording.number(low)}, {wording.number(high)}]"
        for x, (low, high) in zip(variables, region.bounds(), strict=True)
    ]
    return f"{text}, where {' and '.join(scales)} to [-1, 1]"


def _complex_number(real: fmpq, imaginary: fmpq) -> str:
    parts = wording.number(real), f"{wording.number(imaginary)}*I"
    return f"({wording.signed_sum(parts)})"


def poles_part(poles: Sequence[Sequence[fmpq]], variables: Sequence[str]) -> str:
    if not poles:
        return ""
    if len(poles) > wording.MOST_SHOWN:
        note_hidden(str(list(map(list, poles))))
        return f", plus the real part of <{len(poles)} poles, as in the certificate>"
    z = " + I*".join(variables)
    terms = [f"{_complex_number(a, b)}/({z} - {_complex_number(x, y)})" for x, y, a, b in poles]
    return f", plus the real part of {' + '.join(terms)}"


def meaning_of_solution(variables: Sequence[str], region: Region) -> str:
    exception = ""
    if region.has_corners():
        exception = " but for the vertices" if len(variables) == 2 else " but for the edges"
    return (
        "A solution is bounded, twice continuously differentiable inside, and continuous up to "
        f"the boundary{exception}."
    )
