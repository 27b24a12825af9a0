"""From an equation's statements to the rows of its system."""

from collections.abc import Sequence
from contextlib import suppress

from ..algebra.values import Value, constant
from ..errors import InputError
from ..language.calculus import KNOWN, Linear, ShapeError, Tensor, each, flatten, shape
from ..language.evaluate import Evaluator
from ..language.grammar.parser import Program
from .system import Block, System, linear_rows, matrix_maker

_SOURCE = 1 << 30  # the components of f count as unknowns from this index on
_SOURCE_ALONE = "the source f may only be added, times a nonzero constant"


def build(
    evaluator: Evaluator,
    statements: Sequence[tuple[str, list[Program], bool]],
    unknowns: list[Block],
    symbols: Sequence[str],
) -> System:
    """Each statement has its text, its sides, and whether its source comes later."""
    calculus = evaluator.calculus
    blocks: list[Block] = []
    rows: list[Linear] = []
    right: list[Value | None] = []
    for text, sides, is_open in statements:
        if not is_open:
            expression = _difference(evaluator, text, sides)
        elif len(sides) == 1 or (len(sides[1].steps) == 1 and "f" not in sides[0].names()):
            expression = evaluator.run(sides[0])
        else:
            expression = _solved_for_source(evaluator, text, sides)
        new = linear_rows(expression)
        if all(row.keys() <= {KNOWN} for row in new):
            raise InputError(
                f"no unknown occurs in {text}. It is u, unless unknowns= (--unknowns) names others"
            )
        known = [calculus.lower(-row.get(KNOWN, constant(0))) for row in new]
        if is_open and any(known):
            mend = "end it with = 0" if len(sides) == 1 else "add them to the source f"
            raise InputError(f"{text} has terms without an unknown: {mend}, or drop them")
        blocks.append(Block(text, shape(expression)))
        rows += new
        right += [None if is_open else v.with_variables(calculus.variables) for v in known]
    extra = {name for value in right if value for name in value.symbols}
    matrix = matrix_maker(calculus, rows, [*symbols, *extra])
    operator = matrix(rows, sum(block.size for block in unknowns))
    inexact = {s: calculus.inexact[s] for s in operator[0][0].ring.symbols if s in calculus.inexact}
    return System(unknowns, blocks, operator, right, inexact)


def _difference(evaluator: Evaluator, text: str, sides: list[Program]) -> Tensor:
    calculus = evaluator.calculus
    left, right = map(evaluator.run, sides)
    if not any(isinstance(x, Linear) for x in flatten(left)):
        left, right = right, left
    try:
        return calculus.add(left, calculus.negate(right))
    except ShapeError as error:
        raise ShapeError(f"{error}, in {text}") from None


def _solved_for_source(evaluator: Evaluator, text: str, sides: list[Program]) -> Tensor:
    """What f equals. With f = 0 the statement shows the shape that f must have."""
    calculus = evaluator.calculus
    evaluator.resolved["f"] = constant(0)
    indices = iter(range(_SOURCE, 2 * _SOURCE))
    without = _difference(evaluator, text, sides)
    evaluator.resolved["f"] = each(lambda _: calculus.unknown(next(indices)), without)
    indices = iter(range(_SOURCE, 2 * _SOURCE))

    def solved(row: Linear) -> Linear:
        index = next(indices)
        sources = {j: c for j, c in row.items() if j >= _SOURCE and c}
        if sources.keys() != {index} or not sources[index].is_constant:
            raise InputError(f"{_SOURCE_ALONE}, in {text}")
        rest = Linear({j: c for j, c in row.items() if j < _SOURCE})
        return calculus.scale(constant(-1) / sources[index], rest)

    with suppress(ShapeError):
        expression = _difference(evaluator, text, sides)
        if shape(expression) == shape(without):
            return each(lambda x: solved(linear_rows(x)[0]), expression)
    raise InputError(f"{_SOURCE_ALONE}, in {text}")
