"""From JSON to claims. Anything that the format does not allow is rejected here."""

import json
import re
from collections.abc import Callable
from typing import Any, NoReturn

from flint import fmpq, fmpz

from .approximate import Approximate, Correction, Distance
from .balls import Ball, Box
from .bound import Bound
from .dirichlet import Dirichlet
from .enclosure import Enclosure, Majorant, Response, Symbolic
from .exact import Exact
from .kernel import Kernel
from .limits import Rejected, require, spend, within
from .no_solution import Refutation
from .polynomials import Exponents, Quotient, ring_of

FORMAT, VERSION = "verified-poly", 1
Claim = Exact | Enclosure | Approximate | Kernel | Refutation | Bound | Dirichlet
KINDS: dict[str, type[Claim]] = {
    "exact": Exact,
    "enclosure": Enclosure,
    "approximate": Approximate,
    "kernel": Kernel,
    "no-solution": Refutation,
    "bound": Bound,
    "dirichlet": Dirichlet,
}
METHODS = {"majorant": Majorant, "symbolic": Symbolic}
WITH_SYMBOLS = Exact, Enclosure, Approximate
NAME = r"[A-Za-z][A-Za-z0-9_]{0,31}"
_NUMBER = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


def parse_json(text: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "a key occurs twice in one JSON object")
        return dict(pairs)

    def inexact(_: str) -> NoReturn:
        raise Rejected('the file holds a float; numbers are strings such as "1/10"')

    within("file_size", len(text))
    try:
        return json.loads(
            text, object_pairs_hook=unique, parse_float=inexact, parse_constant=inexact
        )
    except (ValueError, RecursionError) as error:
        raise Rejected(f"this is not valid JSON: {error}") from None


def _list(data: Any) -> list[Any]:
    require(type(data) is list, "a list is expected")
    return list(data)


def _natural(data: Any) -> int:
    require(type(data) is int and data >= 0, "a whole number >= 0 is expected")
    within("degree", data)
    return int(data)


def _naturals(data: Any) -> Exponents:
    return tuple(map(_natural, _list(data)))


def number(data: Any) -> fmpq:
    match = _NUMBER.fullmatch(data) if type(data) is str else None
    if match is None:
        raise Rejected('a number written as "p" or "p/q", with q > 0, is expected')
    within("digits", len(data))
    return fmpq(fmpz(match[1]), fmpz(match[2] or 1))


def _names(data: Any, pattern: str, taken: tuple[str, ...]) -> tuple[str, ...]:
    names = tuple(_list(data))
    require(
        all(type(name) is str and re.fullmatch(pattern, name) for name in names),
        "a name is not an ASCII letter followed by at most 31 letters, digits or underscores",
    )
    require(len({*names, *taken, "I"}) == len(names + taken) + 1, "a name is repeated, or is I")
    within("dimension", len(names))
    return names


def _object(data: Any, keys: tuple[str, ...]) -> list[Any]:
    require(type(data) is dict and set(data) == set(keys), f"the keys must be {', '.join(keys)}")
    return [data[key] for key in keys]


def _box(data: Any, length: int) -> Box:
    box = [tuple(map(number, _list(side))) for side in _list(data)]
    require([len(side) for side in box] == [2] * length, f"{length} pairs of ends are expected")
    require(all(low <= high for low, high in box), "an interval is empty")
    return [(low, high) for low, high in box]


def _each(read: Callable[[Any], Any]) -> Callable[[Any], list[Any]]:
    return lambda data: [read(item) for item in _list(data)]


class _Reader:
    def __init__(self, variables: tuple[str, ...], symbols: tuple[str, ...]) -> None:
        self.ring = ring = ring_of(variables, symbols)
        # A field is read according to its annotation, or else its name.
        self.by_type: dict[Any, Callable[[Any], Any]] = {
            int: _natural,
            fmpq: number,
            Quotient: self.quotient,
            Ball: lambda data: self.record(Ball, data),
        }
        self.by_name: dict[str, Callable[[Any], Any]] = {
            "unknowns": lambda data: _names(data, NAME + r"(\[[1-9][0-9]{0,2}\])?", ring.names),
            "intervals": lambda data: _box(data, len(symbols)),
            "box": lambda data: _box(data, ring.dim),
            "witness": self.witness,
            "responses": _each(lambda data: self.record(Response, data)),
            "distance": lambda data: self.record(Distance, data),
            "correction": lambda data: self.record(Correction, data),
            "exponents": _naturals,
        }

    def typed(self, annotation: Any) -> Callable[[Any], Any]:
        return self.by_type.get(annotation) or _each(self.typed(annotation.__args__[0]))

    def record(self, cls: Any, data: Any) -> Any:
        fields: list[Any] = []
        for name, value in zip(cls._fields, _object(data, cls._fields), strict=True):
            annotation = cls.__annotations__[name]
            if value is None and type(None) in getattr(annotation, "__args__", ()):
                fields.append(None)
                continue
            try:
                fields.append((self.by_name.get(name) or self.typed(annotation))(value))
            except Rejected as error:
                raise Rejected(f"in {name}: {error}") from None
        return cls(*fields)

    def witness(self, data: Any) -> Any:
        require(type(data) is dict and data.get("method") in list(METHODS), "unknown method")
        rest = {key: value for key, value in data.items() if key != "method"}
        return self.record(METHODS[data["method"]], rest)

    def polynomial(self, data: Any) -> Quotient:
        terms: dict[Exponents, fmpq] = {}
        spend(len(_list(data)), len(self.ring.names) * 8, 0)
        for term in data:
            require(len(_list(term)) in (2, 3), "a term is [exponents, re] or [exponents, re, im]")
            key = _naturals(term[0])
            require(len(key) == len(self.ring.names), "a term has the wrong number of exponents")
            require((*key, 0, 0) not in terms, "a monomial occurs twice")
            for power, part in enumerate(term[1:]):
                terms[*key, power, 0] = number(part)
        return self.ring.from_terms(terms)

    def quotient(self, data: Any) -> Quotient:
        if type(data) is not dict:
            return self.polynomial(data)
        num, den = map(self.polynomial, _object(data, ("numerator", "denominator")))
        require(
            list(den.parts) == [(0,) * self.ring.dim] and max(den.num.degrees()[:-2]) > 0,
            "a denominator must be nonzero, and hold a symbol but no variable",
        )
        return num * Quotient(self.ring, den.den, den.num)


def read(data: Any) -> Claim:
    require(type(data) is dict and data.get("format") == FORMAT, "this is not a certificate")
    require(
        type(data.get("version")) is int and data["version"] == VERSION,
        f"unknown format version: this release reads version {VERSION}",
    )
    require(data.get("kind") in list(KINDS), f"unknown kind: it must be one of {', '.join(KINDS)}")
    cls = KINDS[data["kind"]]
    body = {key: data[key] for key in data if key not in ("format", "version", "kind", "labels")}
    variables = _names(body.pop("variables", None), NAME, ())
    require(variables, "there are no variables")
    symbols = _names(body.pop("symbols", None), NAME, variables) if cls in WITH_SYMBOLS else ()
    claim: Claim = _Reader(variables, symbols).record(cls, body)
    return claim
