"""`flux` and `stress`: the boundary data for chosen fields."""

from collections.abc import Mapping
from typing import Any

from ..algebra.expressions import Expression
from ..algebra.values import DEFAULT_PREC, Value
from ..auditing.chosen import read_chosen
from ..auditing.given_fields import as_lists, chosen_unknowns
from ..equations.equation import Equation
from ..equations.lookup import as_equation
from ..equations.named import Named
from ..errors import InputError
from ..exp_polynomial import as_function
from ..language.calculus import Calculus
from ..language.entries import Entry
from ..language.evaluate import Evaluator
from ..language.expanding import wave_of
from ..language.grammar.statements import parse_equations
from ..language.notations.derivatives import equations_in_our_grammar
from ..language.sympy_symbols import in_users_symbols
from ..language.tensors import each, flatten
from ..language.variables import space
from ..limiting import whole_number
from ..problem.sources import read_block
from ..results.fields import frozen
from ..results.identities import nested


def _flux(
    equation: Equation,
    fields: object,
    normal: object,
    formula: str | None,
    prec: int,
    is_stress: bool,
    **options: Any,
) -> Any:
    is_known = (
        isinstance(equation, Named) and equation.flux_text and bool(equation.vectors) == is_stress
    )
    if formula is None and not is_known:
        raise InputError(
            "flux is known for the named diffusion equations, and stress for those of flow and elasticity. "
            'For others, give it as a formula (--flux), such as "(1 + x^2)*grad(u)"'
        )
    direction, prec = (
        None if normal is None else Entry(normal),
        whole_number(prec, "prec", 2, "precision"),
    )
    problem, components = read_chosen(
        equation, fields, len(direction and direction.items() or ()) or None, **options
    )
    variables, named = problem.variables, as_lists(problem.rows.unknowns, components)
    calculus = Calculus(variables)
    if isinstance(equation, Named):
        (found,) = equation.evaluate(formula or equation.flux_text, variables, named)
    else:
        text, doubts, _ = equations_in_our_grammar(formula or "", named, problem.names, variables)
        program = parse_equations(text, named, doubts)[0][1][-1]
        found = Evaluator(calculus, problem.names | named, "never").run(program)
    if direction is not None:
        found = calculus.dot(
            found,
            read_block((space(variables),), direction, variables, problem.names, "the normal"),
        )
    # A formula, or a field with waves, gives exact constants; else they are balls, as from `apply`.
    parts: list[Expression] = [*components, *flatten(found)]
    if all(isinstance(part, Value) and (formula is None or not part.recipe) for part in parts):
        return frozen(each(lambda v: Value(v.at(prec + DEFAULT_PREC)), found), variables, prec)
    return nested(found, lambda part: as_function(wave_of(part, variables)))


@in_users_symbols
def flux(
    equation: object,
    fields: object,
    normal: object = None,
    *,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    prec: int = 53,
    formula: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
) -> Any:
    """grad(u), or A grad(u) if the equation has A; with a normal, their dot product.

    The normal may hold polynomials, and is used as given: it is not scaled to length 1. For a
    typed equation, `formula` is the flux, such as "(1 + x^2)*grad(u)".
    """
    equation = as_equation(equation, chosen_unknowns(equation, fields, unknowns), parameters)
    return _flux(
        equation,
        fields,
        normal,
        formula,
        prec,
        False,
        dim=dim,
        variables=variables,
        coordinates=coordinates,
    )


@in_users_symbols
def stress(
    equation: object,
    fields: object,
    normal: object = None,
    *,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    prec: int = 53,
    formula: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
) -> Any:
    """Cauchy's stress, as a tuple of rows; with a normal, the traction. See `flux`."""
    equation = as_equation(equation, chosen_unknowns(equation, fields, unknowns), parameters)
    return _flux(
        equation,
        fields,
        normal,
        formula,
        prec,
        True,
        dim=dim,
        variables=variables,
        coordinates=coordinates,
    )
