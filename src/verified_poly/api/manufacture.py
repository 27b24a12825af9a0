"""Manufactured solutions for any equation: choose the fields, and get the certified source."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..algebra.waves import Wave, common_space
from ..auditing.given_fields import GivenFields, chosen_unknowns
from ..checker.arithmetic.polynomials import ring_of
from ..checker.core.limits import metered
from ..equations.conditions import Row, all_conditions, condition_rows, shaped_waves, variables_with
from ..equations.equation import Equation
from ..equations.general import General, general_of
from ..equations.lookup import as_equation
from ..equations.named import Named, evaluated_generally, flux_text
from ..errors import InputError
from ..exp_polynomial import as_function
from ..language.calculus import Tensor, describe
from ..language.entries import Entry
from ..language.expanding import wave_of
from ..language.formulas import FormulaCalculus, FormulaEvaluator
from ..language.grammar.statements import parse_equations
from ..language.notations.derivatives import equations_in_our_grammar
from ..language.sympy_symbols import in_users_symbols
from ..results.identities import Identities, certified, nested
from ..solvers.exact.surfaces import Place, left_sides_at


class Chosen(NamedTuple):
    general: General
    tensors: dict[str, Tensor]  # each field, as a formula or a list of them
    waves: list[Wave]
    conditions: list[Row]


def chosen_fields(
    equation: Equation,
    given: GivenFields,
    conditions: Any,
    dim: Any,
    variables: Any,
    others: Sequence[Entry] = (),
    length: int | None = None,
) -> Chosen:
    texts = all_conditions(equation, conditions)
    names = variables_with(
        equation,
        texts,
        [*given.entries(), *others],
        given.longest_list() or length,
        dim,
        variables,
        is_settled=True,
    )
    tensors = given.tensors(names)
    general = general_of(
        equation,
        names,
        {
            name: len(t) if isinstance(t, list) else 0
            for name, t in tensors.items()
            if isinstance(t, list) or wave_of(t, names)
        },
    )
    waves = []
    for block in general.unknowns:
        if (
            block.name not in tensors
            and isinstance(equation, Named)
            and block.name in equation.derivable
        ):
            tensors[block.name] = evaluated_generally(
                equation, equation.derivable[block.name], FormulaCalculus(names), tensors
            )
        if block.name not in tensors:
            raise InputError(f"the field {block.name} is missing: give it, even if it is 0")
        if (found := shaped_waves(tensors[block.name], [block], names)) is None:
            raise InputError(
                f"{block.name} must be {describe(block.shape)} in the variables ({', '.join(names)})"
            )
        if block.shape and not isinstance(tensors[block.name], list):
            tensors[block.name] = [tensors[block.name]] * block.size
        waves += found
    return Chosen(general, tensors, waves, condition_rows(texts, general))


def rests_of(waves: Sequence[Wave], rows: Sequence[Row]) -> list[Wave]:
    """For each row, the left side less the right, as far as it shows on the row's surfaces."""
    space = common_space(
        [*(w.ring for w in waves), *(ring for row in rows for ring in row.rings())]
    )
    left_side = left_sides_at(space, [w.into(space) for w in waves])
    with metered():
        moved = (row.into(space) for row in rows)
        return [
            Wave(space, Place(space, row.where).divided((left_side(row) - row.right).terms)[1])
            for row in moved
        ]


def manufactured_rows(chosen: Chosen, strict: bool) -> tuple[list[Row], Any]:
    """The rows that the fields satisfy, and the shape of their source."""
    general, _, waves, conditions = chosen
    zero = Wave.of(ring_of(general.variables, ()).nothing)
    sources = rests_of(waves, [Row(left, zero) for left in general.lefts])
    texts = [block.name for block in general.rows for _ in range(block.size)]
    for text, own, source in zip(texts, general.rights, sources, strict=True):
        if strict and None in general.rights and own is not None and (gap := source - own):
            raise InputError(
                f"the fields violate the constraint {text}: its sides differ by {as_function(gap)!s:.200}. "
                "Choose other fields, or pass strict=False (--all-rows) to get every row's right side"
            )
    for row, gap in zip(conditions, rests_of(waves, conditions), strict=True):
        if gap:
            place = " and ".join(f"{as_function(Wave.of(q))} = 0" for q in row.where)
            raise InputError(
                f"the fields are not shown to meet the condition where {place:.200}: its sides differ "
                f"by {as_function(gap)!s:.200} there. Choose other fields, or change the condition"
            )
    return [*map(Row, general.lefts, sources), *conditions], general.source_shape(
        is_whole=not strict
    )


@in_users_symbols
def manufacture(
    equation: Any,
    fields: Any,
    *,
    conditions: Any = None,
    strict: bool = True,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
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
    given = GivenFields(equation, fields, binary=False, variables=variables)
    chosen = chosen_fields(equation, given, conditions, dim, variables)
    return certified(chosen.general.components, chosen.waves, *manufactured_rows(chosen, strict))


def general_source(equation: Equation, fields: Any, strict: bool, dim: Any, variables: Any) -> Any:
    given = GivenFields(equation, fields, binary=False, variables=variables)
    rows, shape = manufactured_rows(chosen_fields(equation, given, None, dim, variables), strict)
    return nested(shape, lambda k: as_function(rows[k].right))


def general_flux(
    equation: Equation, fields: Any, normal: Any, formula: str | None, dim: Any, variables: Any
) -> Any:
    direction = None if normal is None else Entry(normal)
    given = GivenFields(equation, fields, binary=False, variables=variables)
    length = len(direction.items() or ()) or None if direction else None
    general, tensors, _, _ = chosen_fields(equation, given, None, dim, variables, length=length)
    calculus = FormulaCalculus(general.variables)
    if isinstance(equation, Named):
        found = evaluated_generally(equation, formula or flux_text(equation), calculus, tensors)
    else:
        text, doubts, _ = equations_in_our_grammar(
            formula or "", tensors, general.names, general.variables
        )
        program = parse_equations(text, tensors, doubts)[0][1][-1]
        found = FormulaEvaluator(calculus, {**general.names, **tensors}, "never").run(program)
    if direction is not None:
        found = calculus.dot(found, direction.tensor(general.variables, general.names))
    return nested(found, lambda own: as_function(wave_of(own, general.variables)))
