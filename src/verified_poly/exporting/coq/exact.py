"""Kind `exact`. The proof reads the certificate back from the statement."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from .writing import (
    Exponents,
    Names,
    Polynomial,
    Quotient,
    Summand,
    descending,
    fill,
    real_parts,
    write_sum,
)

_HEADER = """\
(* Written by verified_poly. Build proofs/coq, then check this file with
     coqc -Q proofs/coq VerifiedPoly FILE.v

   Derive_n (fun x => f) n x is the n-th derivative of f by x.
   has_all_partials d u says that every iterated partial derivative of u exists on all of R^d. *)

From Coquelicot Require Import Derive.
From VerifiedPoly Require Import Verify.
Local Open Scope R_scope.
"""


def theorem(certificate: dict[str, Any], name: str) -> str:
    """Symbols become real numbers, with a hypothesis that each denominator is nonzero.

    A complex equation is split into real and imaginary parts.
    """
    operator = [[real_parts(entry) for entry in row] for row in certificate["operator"]]
    source = [real_parts(entry) for entry in certificate["source"]]
    solution = [real_parts(entry) for entry in certificate["solution"]]
    entries = [*source, *solution, *(entry for row in operator for entry in row)]
    is_complex = any(imaginary for _, (imaginary, _) in entries)
    parts = range(2 if is_complex else 1)

    names = Names()
    name = names.fresh(name)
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
    statement = writer.theorem(name, [u for field in fields for u in field], equations)
    return "\n".join([_HEADER, *definitions, statement])


def _real_row(
    row: Sequence[tuple[Quotient, Quotient]], fields: Sequence[Sequence[str]], part: int
) -> list[tuple[Quotient, str]]:
    """One part of a row of B u, as real operators with the real fields that they act on."""
    terms = []
    for (real, (imaginary, denominator)), field in zip(row, fields, strict=True):
        terms.append((real, field[part]))
        if imaginary:
            signed = {e: c if part else -c for e, c in imaginary.items()}
            terms.append(((signed, denominator), field[1 - part]))
    return terms


class _Writer:
    """Writes formulas in the shape that the tactic `run_checker` reads."""

    def __init__(self, variables: list[str], symbols: list[str]) -> None:
        self._variables = variables
        self._symbols = symbols
        # Those written so far, in order. The theorem assumes that they are nonzero.
        self._denominators: dict[str, None] = {}

    def definition(self, field: str, value: Quotient, unknown: str, part: int | None) -> str:
        meaning = (
            unknown if part is None else f"The {('real', 'imaginary')[part]} part of {unknown}"
        )
        comment = "" if meaning == field else f"(* {meaning} *)\n"
        parameters = f" ({' '.join(self._symbols)} : R)" if self._symbols else ""
        return (
            f"{comment}Definition {field}{parameters} := fun {' '.join(self._variables)} : R =>\n"
            f"{fill(self._quotient(value), 2)}.\n"
        )

    def equation(self, row: list[tuple[Quotient, str]], source: Quotient) -> str:
        left = [term for operator, field in row for term in self._action(operator, field)]
        return fill(f"{write_sum(left)}\n= {self._quotient(source)}", 4)

    def theorem(self, name: str, fields: list[str], equations: list[str]) -> str:
        """The theorem, once the definitions and the equations have been written."""
        lines = [f"Theorem {name} :"]
        if self._symbols:
            lines.append(f"  forall {' '.join(self._symbols)} : R,")
            fields = [f"({' '.join([field, *self._symbols])})" for field in fields]
        lines += [fill(f"{denominator} <> 0 ->", 2) for denominator in self._denominators]
        exist = " /\\\n".join(f"has_all_partials {len(self._variables)} {u}" for u in fields)
        lines += [
            fill(f"({exist}) /\\" if len(fields) > 1 else f"{exist} /\\", 2),
            f"  forall {' '.join(self._variables)} : R,",
            " /\\\n".join(equations) + ".",
            "Proof. run_checker. Qed.\n",
        ]
        return "\n".join(lines)

    def _term(self, exponents: Exponents, coefficient: fmpq, *last: str) -> Summand:
        d = len(self._variables)
        powers = [
            *zip(self._symbols, exponents[d:], strict=True),
            *zip(self._variables, exponents[:d], strict=True),
        ]
        factors = [*(x if n == 1 else f"{x}^{n}" for x, n in powers if n), *last]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        return coefficient < 0, " * ".join(factors)

    def _polynomial(self, p: Polynomial) -> str:
        return write_sum([self._term(exponents, p[exponents]) for exponents in descending(p)])

    def _quotient(self, quotient: Quotient) -> str:
        numerator, denominator = quotient
        if denominator is None or not numerator:
            return self._polynomial(numerator)
        divisor = self._polynomial(denominator)
        self._denominators[divisor] = None
        return f"({self._polynomial(numerator)})\n/ ({divisor})"

    def _derivative(self, field: str, orders: Exponents) -> str:
        text = " ".join([field, *self._symbols, *self._variables])
        for x, n in reversed(list(zip(self._variables, orders, strict=True))):
            if n:
                text = f"Derive_n (fun {x} => {text}) {n} {x}"
        return text

    def _action(self, operator: Quotient, field: str) -> list[Summand]:
        """One summand for each derivative in the operator."""
        numerator, denominator = operator
        d = len(self._variables)
        coefficients: dict[Exponents, Polynomial] = {}
        for exponents, c in numerator.items():
            coefficients.setdefault(exponents[:d], {})[(0,) * d + exponents[d:]] = c
        summands = []
        for orders in descending(coefficients):
            p, derivative = coefficients[orders], self._derivative(field, orders)
            if denominator is not None:
                summands.append((False, f"{self._quotient((p, denominator))} * {derivative}"))
            elif len(p) > 1:
                summands.append((False, f"({self._polynomial(p)}) * {derivative}"))
            else:
                [(exponents, c)] = p.items()
                summands.append(self._term(exponents, c, derivative))
        return summands
