"""A problem whose solution is chosen, and the rows that this solution satisfies."""

from typing import Any, NamedTuple

from ..algebra.expressions import Expression
from ..algebra.waves import Wave
from ..checker.arithmetic.polynomials import ring_of
from ..equations.equation import Equation
from ..errors import InputError
from ..exp_polynomial import as_function
from ..language.expanding import wave_of
from ..problem.problem import Problem, read_problem
from ..problem.waves import Row, wave_view
from ..solvers.exact.surfaces import rests_of
from .given_fields import GivenFields


class Chosen(NamedTuple):
    problem: Problem
    fields: list[Expression]  # by component


class Manufactured(NamedTuple):
    fields: list[Wave]
    rows: list[Row]
    source_shape: Any


def read_chosen(
    equation: Equation, fields: object, length: int | None = None, **options: Any
) -> Chosen:
    """`options` are those of `read_problem`. `length` is that of a further vector, such as a normal."""
    given = GivenFields(equation, fields, binary=False, variables=options.get("variables"))
    problem = read_problem(equation, hints=given.hints(length), **options)
    return Chosen(problem, given.components(problem.rows))


def violation(constraint: str, gap: object) -> InputError:
    return InputError(
        f"the fields violate the constraint {constraint}: its sides differ by {gap!s:.200}. "
        "Choose other fields, or pass strict=False (--all-rows) to get every row's right side"
    )


def manufactured(chosen: Chosen, strict: bool) -> Manufactured:
    view, variables = wave_view(chosen.problem), chosen.problem.variables
    waves, zero = (
        [wave_of(field, variables) for field in chosen.fields],
        Wave.of(ring_of(variables, ()).nothing),
    )
    sources = rests_of(waves, [Row(left, zero) for left in view.lefts])
    texts = [block.name for block in chosen.problem.rows.blocks for _ in range(block.size)]
    for text, fixed, source in zip(texts, view.fixed, sources, strict=True):
        if strict and None in view.fixed and fixed is not None and (gap := source - fixed):
            raise violation(text, as_function(gap))
    for row, gap in zip(view.conditions, rests_of(waves, view.conditions), strict=True):
        if gap:
            place = " and ".join(f"{as_function(Wave.of(q))} = 0" for q in row.where)
            raise InputError(
                f"the fields are not shown to meet the condition where {place:.200}: "
                f"{as_function(gap)!s:.200} is left there. Choose other fields, or change the condition"
            )
    rows = [*map(Row, view.lefts, sources), *view.conditions]
    return Manufactured(waves, rows, view.source_shape(is_whole=not strict))
