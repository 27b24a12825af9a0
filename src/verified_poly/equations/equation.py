"""Typed equations, which are also the base of the named ones."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any

from ..algebra.numbers import valid_name
from ..algebra.values import Value, substitute
from ..checker.core.limits import within
from ..errors import InputError, NotPolynomial
from ..language import variables as naming
from ..language.calculus import Tensor, each, flatten, shape
from ..language.conditions import split_conditions
from ..language.entries import Entry, symbol_values
from ..language.grammar.parser import CALCULUS, Program
from ..language.grammar.statements import parse_equations
from ..language.grammar.tokens import spelt_out
from ..language.notations.derivatives import equations_in_our_grammar
from ..language.printing import definition
from ..language.sympy_symbols import HasSymbols, found_in, marked
from ..language.variables import Variables
from ..polynomial import as_number
from .operators import as_text, is_sympy_equation
from .parameters import listed, read_parameter, read_unknowns
from .readings import Readings
from .system import System


class Equation(HasSymbols):
    """A linear equation or system with constant coefficients.

    `equation` is text such as "lap(u) + k^2*u = x", a SymPy equation, or the operator itself: a
    dict from orders of derivatives to coefficients, or a list of rows of such dicts. An equation
    without "=" takes its source later.
    """

    name = "Equation"
    _pairs: set[str] = set()
    _conditions: Sequence[str] = ()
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
        self._unknowns = read_unknowns("u" if unknowns is None else unknowns)
        rest, conditions = split_conditions(equation, self._unknowns, given)
        if conditions and rest.strip(" ;,\n\r\t"):
            equation, self._conditions = rest, conditions
        fields = {*self._unknowns, "f"}.difference(given, self._variables or ())
        text, doubts, variables = equations_in_our_grammar(equation, fields, given, self._variables)
        if variables != self._variables:
            self._dim, self._variables = naming.given(self._dim, variables)
        self._statements = parse_equations(text, fields, doubts)
        self._parameters: dict[str, Tensor] = {}
        self._pairs = set()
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
            "text": "; ".join([*(text for text, _ in self._statements), *self._conditions]),
            "unknowns": ", ".join(sizes),
            "parameters": parameters | intervals | pairs,
            "variables": self._variables and list(self._variables),
            "dim": self._dim,
        }

    @cached_property
    def _key(self) -> str:
        return json.dumps(self._label(), sort_keys=True)

    def __reduce_ex__(self, protocol: Any) -> Any:
        from ..pickling import reduced_equation

        return reduced_equation(self) or super().__reduce_ex__(protocol)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from ..legacy import equation_state

        vars(self).update(equation_state(self, state))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Equation) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __str__(self) -> str:
        lines = (text if len(sides) > 1 else f"{text} = f" for text, sides in self._statements)
        return "; ".join([*lines, *self._conditions]) + self._with_values()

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
        self._require_no_conditions()
        if self._variables and dim in (None, len(self._variables)):
            return self._variables
        dim = dim or self._dim
        return self._readings.variables(entries, length, dim)

    def _system(self, variables: Variables, symbols: tuple[str, ...] = ()) -> System:
        self._require_no_conditions()
        if self._variables not in (None, variables) or self._dim not in (None, len(variables)):
            stated = self._variables or f"dim={self._dim}"
            raise InputError(f"the equation was made with {stated}, so it cannot take {variables}")
        return _compiled(self, variables, symbols)

    def _require_no_conditions(self) -> None:
        if self._conditions:
            raise NotPolynomial(
                f"{self._conditions[0]!r:.80} is a boundary or initial condition, which only solve, "
                "manufacture and audit take. For enclose, give the data as boundary"
            )

    def _compile(self, variables: Variables, symbols: tuple[str, ...]) -> System:
        system: System = self._readings.system(variables, symbols)
        return system

    @property
    def _readings(self) -> Readings:
        return Readings(self._rows(), self._unknowns, self._parameters, self._pairs, self._symbols)

    def _is_open(self, sides: list[Program]) -> bool:
        if len(sides) == 1:
            return True
        taken = "f" in (*self._parameters, *self._unknowns, *(self._variables or ()))
        return not taken and any("f" in side.names() for side in sides)

    def _rows(self) -> list[tuple[str, list[Program], bool]]:
        return [(text, sides, self._is_open(sides)) for text, sides in self._statements]


@lru_cache(maxsize=256)
def _compiled(equation: Equation, variables: Variables, symbols: tuple[str, ...]) -> System:
    return equation._compile(variables, symbols)


# What the rest of the package asks of an equation. Its methods would be public for ever.


def label_of(equation: Equation) -> dict[str, Any]:
    return equation._label()


def typed_from_label(label: Mapping[str, Any], parameters: Mapping[str, Any]) -> Equation:
    """Without warnings: the text's author has had them."""
    typed = object.__new__(Equation)
    typed._read_text(label["text"], label["unknowns"], parameters, label["variables"], label["dim"])
    return typed


def system_of(equation: Equation, variables: Variables, symbols: tuple[str, ...] = ()) -> System:
    return equation._system(variables, symbols)


def variables_for(
    equation: Equation, entries: Sequence[Entry], length: int | None, dim: int | None
) -> Variables:
    return equation._choose(entries, length, dim)


def readings_of(equation: Equation) -> Readings:
    return equation._readings


def stated_variables(equation: Equation) -> Variables | None:
    return equation._variables


def source_names(equation: Equation) -> dict[str, Value]:
    return equation._source_names()


def source_length(equation: Equation, source: Entry) -> int | None:
    return equation._source_length(source)


def is_zero_by_default(equation: Equation) -> bool:
    return equation._zero_by_default


def with_values(equation: Equation, images: Mapping[str, Value], size: int) -> Equation:
    return equation._substituted(images, size)


def own_conditions(equation: Equation) -> Sequence[str]:
    return equation._conditions


def stated_dim(equation: Equation) -> int | None:
    return equation._dim


def require_no_conditions(equation: Equation) -> None:
    equation._require_no_conditions()
