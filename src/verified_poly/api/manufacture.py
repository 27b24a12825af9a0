"""`manufacture`: choose the fields, and get the certified source."""

from collections.abc import Mapping
from typing import Any

from ..auditing.chosen import manufactured, read_chosen
from ..auditing.given_fields import chosen_unknowns
from ..equations.lookup import as_equation
from ..language.sympy_symbols import in_users_symbols
from ..results.identities import Identities


@in_users_symbols
def manufacture(
    equation: object,
    fields: object,
    *,
    conditions: object = None,
    strict: bool = True,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
) -> Identities:
    """The source that the chosen fields solve, with a certificate.

    The equation may have coefficients with sin, cos and exp, and be polynomial in the fields and
    their derivatives. Fields that violate a constraint or a condition are refused. With
    `strict=False`, or if no equation has a source to come, `source` has every equation's right side.
    """
    equation = as_equation(
        equation, chosen_unknowns(equation, fields, unknowns), parameters, variables
    )
    chosen = read_chosen(
        equation,
        fields,
        conditions=conditions,
        dim=dim,
        variables=variables,
        coordinates=coordinates,
    )
    found, problem = manufactured(chosen, strict), chosen.problem
    # Without an open row, the fields make new right sides, and so another equation.
    is_kept = strict and bool(problem.rows.open_blocks)
    return Identities.of(equation if is_kept else None, problem.rows.components, *found)
