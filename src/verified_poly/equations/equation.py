"""Typed equations, which are also the base of the named ones."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import islice, product
from typing import Any, NamedTuple

from ..algebra.numbers import valid_name
from ..algebra.value import Value, operate, substitute
from ..checker.limits import within
from ..errors import InputError, warn
from ..language import variables as naming
from ..language.calculus import Calculus, Tensor, each, flatten, shape
from ..language.derivatives import equations_in_our_grammar
from ..language.entries import Entry, infer, symbol_values
from ..language.evaluate import Evaluator
from ..language.juxtaposition import is_ambiguous
from ..language.own_symbols import HasSymbols, found_in, marked
from ..language.parser import CALCULUS, Program
from ..language.printing import definition, is_same
from ..language.statements import parse_equations
from ..language.tokens import spelt_out
from ..language.variables import Variables
from ..polynomial import as_number
from .operators import as_text, is_sympy_equation
from .rows import build
from .system import Block, System, unknown_names


class _Reading(NamedTuple):
    """One guess at what the text leaves open."""

    vectors: frozenset[str]  # unknowns of unstated shape, taken as vectors
    intervals: frozenset[str]  # parameters written [a, b], taken as intervals
    inline: str  # where [a, b] in the text is an interval


class Equation(HasSymbols):
    """A linear equation or system with constant coefficients.

    `equation` is text such as "lap(u) + k^2*u = x", a SymPy equation, or the operator itself: a
    dict from orders of derivatives to coefficients, or a list of rows of such dicts. An equation
    without "=" takes its source later.
    """

    name = "Equation"
    _zero_by_default = False  # as in SymPy, where a bare expression means "= 0"

    def __init__(
        self,
        equation: Any,
        *,
        unknowns: Any = None,
        parameters: Mapping[Any, Any] | None = None,
        variables: Any = None,
        dim: int | None = None,
    ) -> None:
        self._read_text(equation, unknowns, parameters, variables, dim)
        self._zero_by_default = is_sympy_equation(equation)
        marked(self, found_in([equation, variables]))
        for caution in {c for _, sides in self._statements for s in sides for c in s.cautions}:
            warn(caution)

    def _read_text(
        self, equation: Any, unknowns: Any, parameters: Any, variables: Any, dim: Any
    ) -> None:
        if not isinstance(parameters, Mapping | None):
            raise InputError('parameters must be a dict, such as {"k": 2}')
        given = {spelt_out(str(name)): value for name, value in (parameters or {}).items()}
        self._dim, self._variables = naming.given(dim, variables)
        if not isinstance(equation, str):
            equation, unknowns, self._variables, given = as_text(
                equation, unknowns, self._dim, self._variables, given
            )
        within("file_size", len(equation))
        self._unknowns = _read_unknowns("u" if unknowns is None else unknowns)
        fields = {*self._unknowns, "f"}.difference(given, self._variables or ())
        text, doubts, variables = equations_in_our_grammar(equation, fields, given, self._variables)
        if variables != self._variables:
            self._dim, self._variables = naming.given(self._dim, variables)
        self._statements = parse_equations(text, fields, doubts)
        self._parameters: dict[str, Tensor] = {}
        self._pairs: set[str] = set()
        for name, value in given.items():
            entry = Entry(value)
            self._parameters[valid_name(name, "a parameter")] = read_parameter(name, entry, None)
            if isinstance(entry.thing, Program) and shape(self._parameters[name]) == (2,):
                self._pairs.add(name)
        names = [*self._parameters, *self._unknowns, *(self._variables or ()), *CALCULUS]
        if clash := [name for name in names if names.count(name) > 1]:
            raise InputError(
                f"the name {clash[0]} clashes: it is two of parameter, unknown, variable and function"
            )

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: each(as_number, value) for name, value in self._parameters.items()}

    @cached_property
    def _symbols(self) -> set[str]:
        return {s for value in self._parameters.values() for v in flatten(value) for s in v.symbols}

    def _label(self) -> dict[str, Any]:
        """JSON from which `labels.equation_from` builds an equal equation."""
        parameters = {name: each(definition, value) for name, value in self._parameters.items()}
        label = self._identity(parameters)
        return label | {"symbols": sorted(self._symbols)} if self._symbols else label

    def _identity(self, parameters: dict[str, Any]) -> dict[str, Any]:
        sizes = (f"{name}[{size}]" if size else name for name, size in self._unknowns.items())
        # A bare [a, b] is left for the text to decide, so a sure interval is written as a product.
        intervals = {k: f"1*{v}" for k, v in parameters.items() if v[0] == "[" and v[-1] == "]"}
        pairs = {name: listed(parameters[name]) for name in self._pairs}
        return {
            "text": "; ".join(text for text, _ in self._statements),
            "unknowns": ", ".join(sizes),
            "parameters": parameters | intervals | pairs,
            "variables": self._variables and list(self._variables),
            "dim": self._dim,
        }

    @cached_property
    def _key(self) -> str:
        return json.dumps(self._label(), sort_keys=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Equation) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __str__(self) -> str:
        lines = (text if len(sides) > 1 else f"{text} = f" for text, sides in self._statements)
        return "; ".join(lines) + self._with_values()

    def _with_values(self) -> str:
        values = [f"{name} = {listed(each(definition, v))}" for name, v in self._parameters.items()]
        values = [text for text in values if len(set(text.split(" = "))) > 1]
        return f", with {', '.join(values)}" if values else ""

    def __repr__(self) -> str:
        label = self._label()
        options = "".join(
            f", {k}={v!r}" for k, v in label.items() if v and k not in ("text", "symbols")
        )
        return f"Equation({label['text']!r}{options})"

    def _substituted(self, images: Mapping[str, Value], size: int) -> "Equation":
        return self._with_parameters(
            {
                name: each(lambda v: substitute(v, images).with_variables(()), value)
                for name, value in self._sized(size).items()
            }
        )

    def _sized(self, size: int) -> dict[str, Tensor]:
        return self._parameters

    def _with_parameters(self, parameters: dict[str, Tensor]) -> "Equation":
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__, _parameters=parameters)
        for cached in ("_key", "_symbols"):
            twin.__dict__.pop(cached, None)
        return twin

    def _source_names(self) -> dict[str, Value]:
        """What a source may mention besides the variables."""
        scalars = {name: v for name, v in self._parameters.items() if isinstance(v, Value)}
        return symbol_values(self._symbols) | scalars

    def _source_length(self, source: Entry) -> int | None:
        """The number of space dimensions that a source's shape suggests."""
        items = source.items()
        if items and sum(self._is_open(sides) for _, sides in self._statements) != 1:
            items = next(filter(None, (item.items() for item in items)), None)
        return len(items) if items else None

    def _choose(self, entries: Sequence[Entry], length: int | None, dim: int | None) -> Variables:
        """The first variables in which the text makes sense."""
        if self._variables and dim in (None, len(self._variables)):
            return self._variables
        dim = dim or self._dim
        programs = [side for _, sides in self._statements for side in sides]
        declared = {*self._parameters, *self._unknowns}
        words = self._names() - declared
        found = words | {word.rpartition("_")[2] for word in words}
        failures: list[tuple[int, InputError]] = []
        # The source's length comes first in every reading: curl(u) also makes sense in 2D.
        for reading in self._readings() if length else ():
            variables = infer(entries, dim, length, found, ignored=declared)
            if self._attempt(self._calculus(variables, ()), (), reading, failures):
                return variables
        for reading in self._readings():
            lengths = list(self._unknowns.values())
            tensors = [v for name, v in self._parameters.items() if name not in reading.intervals]
            lengths += [len(v) for v in tensors if isinstance(v, list)]
            if reading.inline == "never":
                lengths += [s.operands for p in programs for s in p.steps if s.operation == "list"]
            for guess in [*dict.fromkeys(filter(None, lengths)), None, *[1] * ("y" in declared)]:
                variables = infer(entries, dim, guess, found, ignored=declared)
                if self._attempt(self._calculus(variables, ()), (), reading, failures):
                    return variables
        raise max(failures, key=lambda failure: failure[0])[1]

    def _system(self, variables: Variables, symbols: tuple[str, ...] = ()) -> System:
        if self._variables not in (None, variables) or self._dim not in (None, len(variables)):
            stated = self._variables or f"dim={self._dim}"
            raise InputError(f"the equation was made with {stated}, so it cannot take {variables}")
        return _compiled(self, variables, symbols)

    def _compile(self, variables: Variables, symbols: tuple[str, ...]) -> System:
        failures: list[tuple[int, InputError]] = []
        for reading in self._readings():
            calculus = self._calculus(variables, symbols)
            if system := self._attempt(calculus, symbols, reading, failures):
                return system
        raise max(failures, key=lambda failure: failure[0])[1]

    def _readings(self) -> Iterator[_Reading]:
        def subsets(names: list[str]) -> list[frozenset[str]]:
            choices = islice(product(*([None, name] for name in names)), 32)
            return [frozenset(filter(None, choice)) for choice in choices]

        unsized = [name for name, size in self._unknowns.items() if size is None]
        options = product(("never", "in products"), subsets(sorted(self._pairs)), subsets(unsized))
        return (_Reading(*option[::-1]) for option in islice(options, 128))

    def _is_open(self, sides: list[Program]) -> bool:
        if len(sides) == 1:
            return True
        taken = "f" in (*self._parameters, *self._unknowns, *(self._variables or ()))
        return not taken and any("f" in side.names() for side in sides)

    def _rows(self) -> list[tuple[str, list[Program], bool]]:
        return [(text, sides, self._is_open(sides)) for text, sides in self._statements]

    def _names(self) -> set[str]:
        return {name for _, sides in self._statements for side in sides for name in side.names()}

    def _uses_space(self) -> bool:
        steps = (step for _, sides in self._statements for side in sides for step in side.steps)
        calls = (step.detail for step in steps if step.operation in ("call", "nabla"))
        return not {"lap", "grad", "div", "curl"}.isdisjoint(calls)

    def _is_read_anew(self, variables: Variables) -> bool:
        """Whether the first release gave this text another meaning."""
        for reading in self._readings():
            calculus, failures = self._calculus(variables, ()), list[tuple[int, InputError]]()
            system = self._attempt(calculus, (), reading, failures)
            if calculus.is_read_anew or any(is_ambiguous(e) for _, e in failures):
                return True
            if system:
                break
        return False

    def _calculus(self, variables: Variables, symbols: tuple[str, ...]) -> Calculus:
        return Calculus(variables, [*self._symbols, *symbols, *self._unknowns])

    def _attempt(
        self,
        calculus: Calculus,
        symbols: tuple[str, ...],
        reading: _Reading,
        failures: list[tuple[int, InputError]],
    ) -> System | None:
        sizes = {name: len(calculus.space) for name in reading.vectors}
        sizes |= {name: size for name, size in self._unknowns.items() if size}
        blocks = [Block(name, (sizes[name],) if name in sizes else ()) for name in self._unknowns]
        evaluator = Evaluator(calculus, {}, reading.inline)
        evaluator.context = self._names
        try:
            if clash := {*self._parameters, *self._unknowns}.intersection(calculus.variables):
                raise InputError(f"the name {min(clash)} clashes with a variable; set variables")
            parameters = dict(self._parameters)
            parameters.update(
                (name, operate("hull", *parameters[name])) for name in reading.intervals
            )
            evaluator.names = lifted(calculus, parameters) | unknown_names(calculus, blocks)
            system = build(evaluator, self._rows(), blocks, symbols)
            system.parameters = parameters
            return system
        except InputError as error:
            failures.append((evaluator.progress, error))
            return None


@lru_cache(maxsize=256)
def _compiled(equation: Equation, variables: Variables, symbols: tuple[str, ...]) -> System:
    return equation._compile(variables, symbols)


def lifted(
    calculus: Calculus, parameters: Mapping[str, Tensor], symmetric: bool = False
) -> dict[str, Tensor]:
    """Parameters with a symbol for each inexact entry.

    Twin intervals in a matrix vary on their own, unless only its `symmetric` part matters.
    """

    def lift(value: Tensor, name: str) -> Tensor:
        if not isinstance(value, list):
            return calculus.lift(value, name)
        result = [lift(v, f"{name}{'_' * name[-1].isdigit()}{k + 1}") for k, v in enumerate(value)]
        if shape(value) == (len(value),) * 2:
            for i, j in product(range(len(value)), repeat=2):
                a, b = value[i][j], value[j][i]
                if i < j and (symmetric or not a.is_wide) and is_same(a, b):
                    result[j][i] = result[i][j]
        return result

    return {name: lift(value, name) for name, value in parameters.items()}


def read_parameter(
    name: str, entry: Entry, rank: int | None, symbols: Mapping[str, Value] | None = None
) -> Tensor:
    """A number, or nested lists of them. Past `rank` levels, [a, b] is an interval."""
    items = None if rank == 0 else entry.items()
    if items is None:
        try:
            return entry.value((), symbols)
        except InputError as error:
            raise InputError(f"in the parameter {name}: {error}") from None
    if rank is None:
        rank = 1 if isinstance(entry.thing, list) and _has_texts(entry) else 2
    result = [read_parameter(name, item, rank - 1, symbols) for item in items]
    if not result or len({shape(row) for row in result}) > 1:
        raise InputError(
            f"the parameter {name} must be a list of numbers, or of rows of one length"
        )
    return result


def _has_texts(entry: Entry) -> bool:
    return any(isinstance(item.thing, Program) for item in entry.items() or ())


def listed(texts: Any) -> str:
    return f"[{', '.join(map(listed, texts))}]" if isinstance(texts, list) else str(texts)


def _read_unknowns(unknowns: Any) -> dict[str, int | None]:
    with suppress(TypeError):
        unknowns = unknowns if isinstance(unknowns, str) else ", ".join(unknowns)
    found: dict[str, int | None] = {}
    for word in str(unknowns).replace(",", " ").split() or [""]:
        match = re.fullmatch(r"([^\[\]]+)(?:\[([1-9][0-9]?)\])?", word)
        name = spelt_out(match[1]) if match else word
        if not match or name in found:
            raise InputError(f'unknowns are distinct names, as in "u[2], p"; got {unknowns!r}')
        found[valid_name(name, "an unknown")] = int(match[2]) if match[2] else None
    return found
