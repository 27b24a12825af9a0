"""Typed text may leave shapes open. This tries guesses at them until one makes sense."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

from ..algebra.values import operate
from ..errors import InputError, is_ambiguous
from ..language.calculus import Calculus, Tensor
from ..language.entries import Entry, infer
from ..language.evaluate import Evaluator
from ..language.grammar.parser import Program
from ..language.variables import Variables
from .parameters import lifted
from .rows import build
from .system import Block, unknown_names


class _Reading(NamedTuple):
    """One guess at what the text leaves open."""

    vectors: frozenset[str]  # unknowns of unstated shape, taken as vectors
    intervals: frozenset[str]  # parameters written [a, b], taken as intervals
    inline: str  # where [a, b] in the text is an interval


class Readings(NamedTuple):
    statements: list[tuple[str, list[Program], bool]]
    unknowns: dict[str, int | None]
    parameters: dict[str, Tensor]
    pairs: set[str]  # the parameters that were written [a, b]
    symbols: set[str]

    def variables(self, entries: Sequence[Entry], length: int | None, dim: int | None) -> Variables:
        """The first variables in which the text makes sense."""
        programs = [side for _, sides, _ in self.statements for side in sides]
        found, declared = self.words()
        failures: list[tuple[int, InputError]] = []
        # The source's length comes first in every reading: curl(u) also makes sense in 2D.
        for reading in self._guesses() if length else ():
            variables = infer(entries, dim, length, found, ignored=declared)
            if self._attempt(self._calculus(variables, ()), (), reading, failures):
                return variables
        for reading in self._guesses():
            lengths = list(self.unknowns.values())
            tensors = [v for name, v in self.parameters.items() if name not in reading.intervals]
            lengths += [len(v) for v in tensors if isinstance(v, list)]
            if reading.inline == "never":
                lengths += [s.operands for p in programs for s in p.steps if s.operation == "list"]
            for guess in [*dict.fromkeys(filter(None, lengths)), None, *[1] * ("y" in declared)]:
                variables = infer(entries, dim, guess, found, ignored=declared)
                if self._attempt(self._calculus(variables, ()), (), reading, failures):
                    return variables
        raise max(failures, key=lambda failure: failure[0])[1]

    def words(self) -> tuple[set[str], set[str]]:
        """The names that may hold variables, and those that are declared as something else."""
        declared = {*self.parameters, *self.unknowns}
        words = self._names() - declared
        return words | {word.rpartition("_")[2] for word in words}, declared

    def system(self, variables: Variables, symbols: tuple[str, ...]) -> Any:
        failures: list[tuple[int, InputError]] = []
        for reading in self._guesses():
            calculus = self._calculus(variables, symbols)
            if system := self._attempt(calculus, symbols, reading, failures):
                return system
        raise max(failures, key=lambda failure: failure[0])[1]

    def _guesses(self) -> Iterator[_Reading]:
        def subsets(names: list[str]) -> list[frozenset[str]]:
            choices = islice(product(*([None, name] for name in names)), 32)
            return [frozenset(filter(None, choice)) for choice in choices]

        unsized = [name for name, size in self.unknowns.items() if size is None]
        options = product(("never", "in products"), subsets(sorted(self.pairs)), subsets(unsized))
        return (_Reading(*option[::-1]) for option in islice(options, 128))

    def _names(self) -> set[str]:
        return {name for _, sides, _ in self.statements for side in sides for name in side.names()}

    def uses_space(self) -> bool:
        steps = (step for _, sides, _ in self.statements for side in sides for step in side.steps)
        calls = (step.detail for step in steps if step.operation in ("call", "nabla"))
        return not {"lap", "grad", "div", "curl"}.isdisjoint(calls)

    def is_read_anew(self, variables: Variables) -> bool:
        """Whether the first release gave this text another meaning."""
        for reading in self._guesses():
            calculus, failures = self._calculus(variables, ()), list[tuple[int, InputError]]()
            system = self._attempt(calculus, (), reading, failures)
            if calculus.is_read_anew or any(is_ambiguous(e) for _, e in failures):
                return True
            if system:
                break
        return False

    def _calculus(self, variables: Variables, symbols: tuple[str, ...]) -> Calculus:
        return Calculus(variables, [*self.symbols, *symbols, *self.unknowns])

    def _evaluator(self, calculus: Calculus, intervals: str) -> Evaluator:
        return Evaluator(calculus, {}, intervals)

    def _built(
        self,
        evaluator: Evaluator,
        parameters: dict[str, Tensor],
        blocks: list[Block],
        symbols: tuple[str, ...],
    ) -> Any:
        calculus = evaluator.calculus
        evaluator.names = lifted(calculus, parameters) | unknown_names(calculus, blocks)
        system = build(evaluator, self.statements, blocks, symbols)
        system.parameters = parameters
        return system

    def _attempt(
        self,
        calculus: Calculus,
        symbols: tuple[str, ...],
        reading: _Reading,
        failures: list[tuple[int, InputError]],
    ) -> Any:
        sizes = {name: len(calculus.space) for name in reading.vectors}
        sizes |= {name: size for name, size in self.unknowns.items() if size}
        blocks = [Block(name, (sizes[name],) if name in sizes else ()) for name in self.unknowns]
        evaluator = self._evaluator(calculus, reading.inline)
        evaluator.context = self._names
        try:
            if clash := {*self.parameters, *self.unknowns}.intersection(calculus.variables):
                raise InputError(f"the name {min(clash)} clashes with a variable; set variables")
            if reading.vectors and not calculus.space:
                raise InputError("there is no space variable: t is time. Set dim or variables")
            parameters = dict(self.parameters)
            parameters.update(
                (name, operate("hull", *parameters[name])) for name in reading.intervals
            )
            return self._built(evaluator, parameters, blocks, symbols)
        except InputError as error:
            failures.append((evaluator.progress, error))
            return None
