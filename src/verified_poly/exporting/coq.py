"""Write an `exact` certificate as a Coq theorem that the checker in proofs/coq proves.

Nothing here has to be trusted: the file states its claim in ordinary real analysis, and the proof
reads the certificate back from that statement.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from ..checker.core.reading import read_number
from ..errors import InputError

__all__ = ["coq_theorem"]

_Exponents = tuple[int, ...]
_Polynomial = dict[_Exponents, fmpq]
_Complex = tuple[_Polynomial, _Polynomial]
# A real numerator and denominator. The denominator is None for a polynomial.
_Quotient = tuple[_Polynomial, _Polynomial | None]
# Whether the summand is subtracted, and its text.
_Summand = tuple[bool, str]

_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_COMPONENT = re.compile(r"([A-Za-z][A-Za-z0-9_]*)\[([0-9]+)\]")

# Coq's keywords, the names that the file uses, and names that a reader would take for Coq's own.
_RESERVED_WORDS = """
    as at by cofix else end exists exists2 fix for forall fun if in is let match mod of return
    struct then using where with IF Prop SProp Set Type Axiom CoFixpoint Definition Eval Fixpoint
    Hypothesis Inline Notation Parameter Proof Qed Theorem Variable
    Derive Derive_n has_all_partials run_checker
    C False I IZR N O PI Q R S True Z nat pow
"""
_RESERVED = frozenset(_RESERVED_WORDS.split())

_WIDTH = 100
# Longer sums are bracketed in groups, because coqc recurses once for each summand.
_GROUP = 64

_HEADER = """\
(* Written by verified_poly. Build proofs/coq, then check this file with
     coqc -Q proofs/coq VerifiedPoly FILE.v

   Derive_n (fun x => f) n x is the n-th derivative of f by x.
   has_all_partials d u says that every iterated partial derivative of u exists on all of R^d. *)

From Coquelicot Require Import Derive.
From VerifiedPoly Require Import Verify.
Local Open Scope R_scope.
"""


def coq_theorem(certificate: dict[str, Any], name: str = "solution") -> str:
    """Return a Coq file that states and proves the claim of a checked `exact` certificate.

    The theorem is called `name`. Symbols become real numbers, with a hypothesis that each
    denominator is nonzero. A complex equation is split into real and imaginary parts. A name that
    Coq reserves or that is already in use gets underscores at its end.
    """
    if not isinstance(name, str) or not _IDENTIFIER.fullmatch(name):
        raise InputError(
            f"the theorem's name must be an ASCII letter followed by letters, digits and "
            f"underscores, not {name!r}"
        )
    if certificate.get("kind") != "exact":
        raise InputError(
            f"only a certificate of kind 'exact' can be exported to Coq, "
            f"not one of kind {certificate.get('kind')!r}"
        )
    operator = [[_parts(entry) for entry in row] for row in certificate["operator"]]
    source = [_parts(entry) for entry in certificate["source"]]
    solution = [_parts(entry) for entry in certificate["solution"]]
    entries = [*source, *solution, *(entry for row in operator for entry in row)]
    is_complex = any(imaginary for _, (imaginary, _) in entries)
    parts = range(2 if is_complex else 1)

    names = _Names()
    theorem = names.fresh(name)
    variables = [names.fresh(variable) for variable in certificate["variables"]]
    symbols = [names.fresh(symbol) for symbol in certificate["symbols"]]
    suffixes = ("_re", "_im") if is_complex else ("",)
    fields = [[names.fresh(u, suffix) for suffix in suffixes] for u in certificate["unknowns"]]
    writer = _Writer(variables, symbols)

    definitions = [
        writer.definition(field[part], value[part], unknown, part if is_complex else None)
        for unknown, field, value in zip(certificate["unknowns"], fields, solution, strict=True)
        for part in parts
    ]
    equations = [
        writer.equation(_real_row(row, fields, part), right[part])
        for row, right in zip(operator, source, strict=True)
        for part in parts
    ]
    statement = writer.theorem(theorem, [u for field in fields for u in field], equations)
    return "\n".join([_HEADER, *definitions, statement])


class _Names:
    """Hands out Coq identifiers that are not reserved and differ from each other."""

    def __init__(self) -> None:
        self._taken = set(_RESERVED)

    def fresh(self, name: str, suffix: str = "") -> str:
        component = _COMPONENT.fullmatch(name)
        if not component and not _IDENTIFIER.fullmatch(name):
            raise InputError(f"the certificate has an invalid name: {name!r}")
        identifier = ("_".join(component.groups()) if component else name) + suffix
        while identifier in self._taken:
            identifier += "_"
        self._taken.add(identifier)
        return identifier


def _read(terms: list[list[Any]]) -> _Complex:
    parts: _Complex = ({}, {})
    for exponents, *numbers in terms:
        for part, c in zip(parts, map(read_number, numbers), strict=False):
            if c:
                part[tuple(map(int, exponents))] = c
    return parts


def _products(*products: tuple[int, _Polynomial, _Polynomial]) -> _Polynomial:
    """The sum of sign * p * q over the given (sign, p, q)."""
    total: _Polynomial = {}
    for sign, p, q in products:
        for a, c in p.items():
            for b, d in q.items():
                exponents = tuple(i + j for i, j in zip(a, b, strict=True))
                total[exponents] = total.get(exponents, 0) + sign * c * d
    return {exponents: c for exponents, c in total.items() if c}


def _parts(quotient: Any) -> tuple[_Quotient, _Quotient]:
    """The real and imaginary parts of a quotient, for real values of the symbols."""
    if isinstance(quotient, list):
        real, imaginary = _read(quotient)
        return (real, None), (imaginary, None)
    (a, b), (c, d) = _read(quotient["numerator"]), _read(quotient["denominator"])
    if not d:
        return (a, c), (b, c)
    norm = _products((1, c, c), (1, d, d))
    return (_products((1, a, c), (1, b, d)), norm), (_products((1, b, c), (-1, a, d)), norm)


def _real_row(
    row: Sequence[tuple[_Quotient, _Quotient]], fields: Sequence[Sequence[str]], part: int
) -> list[tuple[_Quotient, str]]:
    """One part of a row of B u, as real operators with the real fields that they act on."""
    terms = []
    for (real, (imaginary, denominator)), field in zip(row, fields, strict=True):
        terms.append((real, field[part]))
        if imaginary:
            signed = {e: c if part else -c for e, c in imaginary.items()}
            terms.append(((signed, denominator), field[1 - part]))
    return terms


def _descending(monomials: Iterable[_Exponents]) -> list[_Exponents]:
    return sorted(monomials, key=lambda exponents: (sum(exponents), exponents), reverse=True)


def _sum(summands: Sequence[_Summand]) -> str:
    """A sum, with a newline wherever `_fill` may break it."""
    if not summands:
        return "0"
    if len(summands) > _GROUP:
        starts = range(0, len(summands), _GROUP)
        return _sum([(False, f"({_sum(summands[i : i + _GROUP])})") for i in starts])
    (negative, first), *rest = summands
    tail = "".join(f"\n{'-' if minus else '+'} {text}" for minus, text in rest)
    return ("-" if negative else "") + first + tail


def _fill(text: str, indent: int) -> str:
    """Join the lines of `text` as far as they fit, and indent them."""
    first, *pieces = text.split("\n")
    lines = [" " * indent + first]
    for piece in pieces:
        # Leaves room for the connective that may follow.
        if len(lines[-1]) + len(piece) + 4 <= _WIDTH:
            lines[-1] += " " + piece
        else:
            lines.append(" " * (indent + 2) + piece)
    return "\n".join(lines)


class _Writer:
    """Writes formulas in the shape that the tactic `run_checker` reads."""

    def __init__(self, variables: list[str], symbols: list[str]) -> None:
        self._variables = variables
        self._symbols = symbols
        # Those written so far, in order. The theorem assumes that they are nonzero.
        self._denominators: dict[str, None] = {}

    def definition(self, field: str, value: _Quotient, unknown: str, part: int | None) -> str:
        meaning = (
            unknown if part is None else f"The {('real', 'imaginary')[part]} part of {unknown}"
        )
        comment = "" if meaning == field else f"(* {meaning} *)\n"
        parameters = f" ({' '.join(self._symbols)} : R)" if self._symbols else ""
        return (
            f"{comment}Definition {field}{parameters} := fun {' '.join(self._variables)} : R =>\n"
            f"{_fill(self._quotient(value), 2)}.\n"
        )

    def equation(self, row: list[tuple[_Quotient, str]], source: _Quotient) -> str:
        left = [term for operator, field in row for term in self._action(operator, field)]
        return _fill(f"{_sum(left)}\n= {self._quotient(source)}", 4)

    def theorem(self, name: str, fields: list[str], equations: list[str]) -> str:
        """The theorem, once the definitions and the equations have been written."""
        lines = [f"Theorem {name} :"]
        if self._symbols:
            lines.append(f"  forall {' '.join(self._symbols)} : R,")
            fields = [f"({' '.join([field, *self._symbols])})" for field in fields]
        lines += [_fill(f"{denominator} <> 0 ->", 2) for denominator in self._denominators]
        exist = " /\\\n".join(f"has_all_partials {len(self._variables)} {u}" for u in fields)
        lines += [
            _fill(f"({exist}) /\\" if len(fields) > 1 else f"{exist} /\\", 2),
            f"  forall {' '.join(self._variables)} : R,",
            " /\\\n".join(equations) + ".",
            "Proof. run_checker. Qed.\n",
        ]
        return "\n".join(lines)

    def _term(self, exponents: _Exponents, coefficient: fmpq, *last: str) -> _Summand:
        d = len(self._variables)
        powers = [
            *zip(self._symbols, exponents[d:], strict=True),
            *zip(self._variables, exponents[:d], strict=True),
        ]
        factors = [*(x if n == 1 else f"{x}^{n}" for x, n in powers if n), *last]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        return coefficient < 0, " * ".join(factors)

    def _polynomial(self, p: _Polynomial) -> str:
        return _sum([self._term(exponents, p[exponents]) for exponents in _descending(p)])

    def _quotient(self, quotient: _Quotient) -> str:
        numerator, denominator = quotient
        if denominator is None or not numerator:
            return self._polynomial(numerator)
        divisor = self._polynomial(denominator)
        self._denominators[divisor] = None
        return f"({self._polynomial(numerator)})\n/ ({divisor})"

    def _derivative(self, field: str, orders: _Exponents) -> str:
        text = " ".join([field, *self._symbols, *self._variables])
        for x, n in reversed(list(zip(self._variables, orders, strict=True))):
            if n:
                text = f"Derive_n (fun {x} => {text}) {n} {x}"
        return text

    def _action(self, operator: _Quotient, field: str) -> list[_Summand]:
        """One summand for each derivative in the operator."""
        numerator, denominator = operator
        d = len(self._variables)
        coefficients: dict[_Exponents, _Polynomial] = {}
        for exponents, c in numerator.items():
            coefficients.setdefault(exponents[:d], {})[(0,) * d + exponents[d:]] = c
        summands = []
        for orders in _descending(coefficients):
            p, derivative = coefficients[orders], self._derivative(field, orders)
            if denominator is not None:
                summands.append((False, f"{self._quotient((p, denominator))} * {derivative}"))
            elif len(p) > 1:
                summands.append((False, f"({self._polynomial(p)}) * {derivative}"))
            else:
                [(exponents, c)] = p.items()
                summands.append(self._term(exponents, c, derivative))
        return summands
