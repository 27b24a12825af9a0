"""An equation that is polynomial in its unknowns' derivatives, with waves as coefficients."""

import itertools
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from ..algebra.quotients import split_complex
from ..algebra.values import constant, exact, substitute
from ..algebra.waves import Wave
from ..checker.arithmetic.polynomials import Quotient, ring_of
from ..errors import InputError
from ..language.calculus import Calculus, Tensor, each, flatten, shape
from ..language.entries import Entry, infer, symbol_values
from ..language.evaluate import Evaluator
from ..language.expanding import Differential, expanded, wave_of
from ..language.formulas import FormulaCalculus, FormulaEvaluator, Jet, jets_of, waits
from ..language.grammar.parser import Program
from ..language.variables import Variables, given
from .equation import (
    Equation,
    readings_of,
    source_names,
    stated_dim,
    stated_variables,
    system_of,
    variables_for,
)
from .explicit import Explicit
from .named import Named
from .readings import Readings
from .system import Block, Representation, System, grouped, unknown_names

_SOURCE = 1 << 30  # the components of f count as unknowns from this index on


class General(NamedTuple):
    variables: Variables
    unknowns: Sequence[Block]
    rows: Sequence[Block]
    lefts: Sequence[Differential]
    rights: Sequence[Wave | None]  # None where the source is to come
    names: Mapping[str, Tensor]  # what a source, a field or a condition may mention
    representation: Representation | None = None
    optional: int = 0

    @property
    def components(self) -> list[str]:
        return [name for block in self.unknowns for name in block.names()]

    def source_shape(self, is_whole: bool) -> Any:
        """The rows' numbers, nested as a source is: those of the open equations, or of all."""
        blocks = grouped(self.rows, range(len(self.lefts)))
        starts = [0, *accumulate(block.size for block in self.rows)]
        is_open = [self.rights[k] is None for k in starts[:-1]]
        found = (
            blocks if is_whole or not any(is_open) else list(itertools.compress(blocks, is_open))
        )
        return found[0] if len(found) == 1 else tuple(found)


def sides_apart(evaluator: Evaluator, sides: Sequence[Program]) -> Tensor:
    """The side with the unknowns, less the other."""
    calculus, (left, right) = evaluator.calculus, map(evaluator.run, sides)
    if not any(jet.unknown < _SOURCE for x in flatten(left) for jet in jets_of(x)):
        left, right = right, left
    return calculus.add(left, calculus.negate(right))


def rows_of(expression: Tensor, variables: Variables, text: str) -> list[Differential]:
    if any(map(waits, flatten(expression))):
        raise InputError("a differential operator has nothing to act on: write lap(u), or (Δ + 1)u")
    found = [expanded(x, variables) for x in flatten(expression)]
    if not any(0 <= jet.unknown < _SOURCE for row in found for key in row for jet in key):
        raise InputError(
            f"no unknown occurs in {text}. It is u, unless unknowns= (--unknowns) names others"
        )
    return found


def known_apart(row: Differential, variables: Variables) -> tuple[Differential, Wave]:
    """The terms with an unknown, and what they equal."""
    zero = Wave.of(ring_of(variables, ()).nothing)
    return Differential({key: w for key, w in row.items() if key}), -row.get((), zero)


def _solved_for_source(
    evaluator: Evaluator, text: str, sides: Sequence[Program]
) -> tuple[Tensor, list[Differential]]:
    calculus, indices = evaluator.calculus, itertools.count(_SOURCE)
    evaluator.resolved["f"] = constant(0)
    without = sides_apart(evaluator, sides)
    evaluator.resolved["f"] = each(lambda _: calculus.unknown(next(indices)), without)
    found = []
    for k, row in enumerate(rows_of(sides_apart(evaluator, sides), calculus.variables, text)):
        factor = row.pop((Jet(_SOURCE + k, (0,) * len(calculus.variables)),), None)
        if factor is None or any(jet.unknown >= _SOURCE for key in row for jet in key):
            raise InputError(f"the source f may only be added, times a nonzero constant, in {text}")
        found.append(row.times(Differential({(): -factor.inverse()})).tidy())
    return without, found


class _FormulaReadings(Readings):
    def _calculus(self, variables: Variables, symbols: tuple[str, ...]) -> Calculus:
        return FormulaCalculus(variables)

    def _evaluator(self, calculus: Calculus, intervals: str) -> Evaluator:
        return FormulaEvaluator(calculus, {}, intervals)

    def _built(
        self,
        evaluator: Evaluator,
        parameters: dict[str, Tensor],
        blocks: list[Block],
        symbols: tuple[str, ...],
    ) -> General:
        variables, rows, lefts, rights = evaluator.calculus.variables, [], [], list[Wave | None]()
        evaluator.names = parameters | unknown_names(evaluator.calculus, blocks)
        for text, sides, is_open in self.statements:
            if is_open and len(sides) > 1:
                expression, found = _solved_for_source(evaluator, text, sides)
            else:
                expression = evaluator.run(sides[0]) if is_open else sides_apart(evaluator, sides)
                found = rows_of(expression, variables, text)
            rows.append(Block(text, shape(expression)))
            pairs = [(row, None) if is_open else known_apart(row, variables) for row in found]
            lefts += [left for left, _ in pairs]
            rights += [right for _, right in pairs]
        return General(
            variables, blocks, rows, lefts, rights, symbol_values(self.symbols) | parameters
        )


def _from_system(system: System, names: Mapping[str, Tensor]) -> General:
    """The symbols that stood for inexact parameters give way to exact constants."""
    variables, images = system.ring.variables, {}
    for name, (number, k) in system.inexact.items():
        own = wave_of(number, variables).plain
        assert own is not None
        images[name] = exact(split_complex(own)[k])

    def exactly(q: Quotient) -> Quotient:
        return substitute(exact(q), images).with_variables(variables).ball.mid

    def left(row: Sequence[Quotient]) -> Differential:
        entries = enumerate(map(exactly, row))
        parts = (
            (Jet(j, key), Quotient(b.ring, c, b.den))
            for j, b in entries
            for key, c in b.parts.items()
        )
        return Differential({(jet,): Wave.of(c) for jet, c in parts}).tidy()

    representation = None
    if own_form := system.representation:
        inverse = [list(map(exactly, row)) for row in own_form.inverse]
        representation = Representation(own_form.rows, inverse, exactly(own_form.scalar))
    rights = [None if own is None else wave_of(own, variables) for own in system.right]
    lefts = list(map(left, system.operator))
    return General(
        variables,
        system.unknowns,
        system.rows,
        lefts,
        rights,
        names,
        representation,
        system.optional,
    )


def general_variables(
    equation: Equation,
    entries: Sequence[Entry],
    length: int | None,
    dim: Any,
    variables: Any,
    is_settled: bool = False,
) -> Variables:
    """`is_settled` if the entries are fields, whose shapes leave nothing to guess."""
    dim, names = given(dim, variables)
    if isinstance(equation, Named | Explicit):
        return names or variables_for(equation, entries, length, dim)
    stated, dim = stated_variables(equation), dim or stated_dim(equation)
    if stated and (names not in (None, stated) or dim not in (None, len(stated))):
        raise InputError(
            f"the equation was made with the variables ({', '.join(stated)}), and takes no others"
        )
    readings = _FormulaReadings(*readings_of(equation))
    if names or stated or dim or (is_settled and not any(map(shape, readings.parameters.values()))):
        words, declared = readings.words()
        return names or stated or infer(entries, dim, length, words, ignored=declared)
    return readings.variables(entries, length, dim)


def general_of(
    equation: Equation, variables: Variables, sizes: Mapping[str, int] | None = None
) -> General:
    """`sizes` has the lengths of unknowns, where given fields settle them: 0 for a scalar."""
    if isinstance(equation, Named | Explicit):
        return _from_system(system_of(equation, variables), source_names(equation))
    return _typed(equation, variables, tuple((sizes or {}).items()))


@lru_cache(maxsize=64)
def _typed(equation: Equation, variables: Variables, sizes: tuple[tuple[str, int], ...]) -> General:
    readings = readings_of(equation)
    unknowns = {name: size or dict(sizes).get(name) for name, size in readings.unknowns.items()}
    found: General = _FormulaReadings(*readings._replace(unknowns=unknowns)).system(variables, ())
    return found
