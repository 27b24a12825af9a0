"""Names, polynomials and long sums, as Coq text."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from ...checker.core.reading import read_number
from ...errors import InputError

Exponents = tuple[int, ...]
Polynomial = dict[Exponents, fmpq]
WrittenQuotient = list[list[Any]] | dict[str, list[list[Any]]]  # as a certificate holds it
_Complex = tuple[Polynomial, Polynomial]
# A real numerator and denominator. The denominator is None for a polynomial.
Quotient = tuple[Polynomial, Polynomial | None]
# Whether the summand is subtracted, and its text.
Summand = tuple[bool, str]

IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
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

DERIVE_N = "Derive_n (fun x => f) n x is the n-th derivative of f by x."
HAS_ALL_PARTIALS = (
    "has_all_partials d u says that every iterated partial derivative of u exists on all of R^d."
)


def header(module: str, *glossary: str) -> str:
    """The start of a file that uses a module of proofs/coq, with its terms explained."""
    explained = "\n   ".join(glossary)
    return (
        f"(* Written by verified_poly. Check this file with `verified-poly coq FILE.v`.\n\n"
        f"   {explained} *)\n\n"
        f"From Coquelicot Require Import Derive.\n"
        f"From VerifiedPoly Require Import {module}.\n"
        f"Local Open Scope R_scope.\n"
    )


class Names:
    """Hands out Coq identifiers that are not reserved and differ from each other."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._taken = {*_RESERVED, *reserved}

    def fresh(self, name: str, suffix: str = "") -> str:
        component = _COMPONENT.fullmatch(name)
        if not component and not IDENTIFIER.fullmatch(name):
            raise InputError(f"the certificate has an invalid name: {name!r}")
        identifier = ("_".join(component.groups()) if component else name) + suffix
        while identifier in self._taken:
            identifier += "_"
        self._taken.add(identifier)
        return identifier


def read_terms(terms: list[list[Any]]) -> _Complex:
    parts: _Complex = ({}, {})
    for exponents, *numbers in terms:
        for part, c in zip(parts, map(read_number, numbers), strict=False):
            if c:
                part[tuple(map(int, exponents))] = c
    return parts


def sum_of_products(*products: tuple[int, Polynomial, Polynomial]) -> Polynomial:
    """The sum of sign * p * q over the given (sign, p, q)."""
    total: Polynomial = {}
    for sign, p, q in products:
        for a, c in p.items():
            for b, d in q.items():
                exponents = tuple(i + j for i, j in zip(a, b, strict=True))
                total[exponents] = total.get(exponents, 0) + sign * c * d
    return {exponents: c for exponents, c in total.items() if c}


def real_parts(quotient: WrittenQuotient) -> tuple[Quotient, Quotient]:
    """The real and imaginary parts of a quotient, for real values of the symbols."""
    if isinstance(quotient, list):
        real, imaginary = read_terms(quotient)
        return (real, None), (imaginary, None)
    (a, b), (c, d) = read_terms(quotient["numerator"]), read_terms(quotient["denominator"])
    if not d:
        return (a, c), (b, c)
    norm = sum_of_products((1, c, c), (1, d, d))
    real = sum_of_products((1, a, c), (1, b, d))
    imaginary = sum_of_products((1, b, c), (-1, a, d))
    return (real, norm), (imaginary, norm)


def descending(monomials: Iterable[Exponents]) -> list[Exponents]:
    return sorted(monomials, key=lambda exponents: (sum(exponents), exponents), reverse=True)


def write_sum(summands: Sequence[Summand]) -> str:
    """A sum, with a newline wherever `fill` may break it."""
    if not summands:
        return "0"
    if len(summands) > _GROUP:
        starts = range(0, len(summands), _GROUP)
        return write_sum([(False, f"({write_sum(summands[i : i + _GROUP])})") for i in starts])
    (negative, first), *rest = summands
    tail = "".join(f"\n{'-' if minus else '+'} {text}" for minus, text in rest)
    return ("-" if negative else "") + first + tail


def fill(text: str, indent: int) -> str:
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


class PolynomialWriter:
    """Writes polynomials whose exponents are for these variables and then these symbols."""

    def __init__(self, variables: list[str], symbols: list[str]) -> None:
        self._variables = variables
        self._symbols = symbols

    def term(self, exponents: Exponents, coefficient: fmpq, *last: str) -> Summand:
        d = len(self._variables)
        powers = [
            *zip(self._symbols, exponents[d:], strict=True),
            *zip(self._variables, exponents[:d], strict=True),
        ]
        factors = [*(x if n == 1 else f"{x}^{n}" for x, n in powers if n), *last]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        return coefficient < 0, " * ".join(factors)

    def polynomial(self, p: Polynomial) -> str:
        return write_sum([self.term(exponents, p[exponents]) for exponents in descending(p)])

    def derivative(self, text: str, orders: Sequence[int]) -> str:
        for x, n in reversed(list(zip(self._variables, orders, strict=True))):
            if n:
                text = f"Derive_n (fun {x} => {text}) {n} {x}"
        return text


def invalid(why: str) -> InputError:
    """The error for a certificate that has no claim to state."""
    return InputError(f"the certificate is not valid, since {why}; run `verified-poly check` on it")
