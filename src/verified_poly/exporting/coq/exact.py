"""Kind `exact`. The proof reads the certificate back from the statement."""

from collections.abc import Sequence
from typing import Any

from .writing import (
    DERIVE_N,
    HAS_ALL_PARTIALS,
    Exponents,
    Names,
    Polynomial,
    PolynomialWriter,
    Quotient,
    Summand,
    descending,
    fill,
    header,
    real_parts,
    write_sum,
)

_HEADER = header("Exact", DERIVE_N, HAS_ALL_PARTIALS)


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
    writer = Writer(variables, symbols)

    definitions = [
        writer.definition(field[part], value[part], unknown, part if is_complex else None)
        for unknown, field, value in zip(certificate["unknowns"], fields, solution, strict=True)
        for part in parts
    ]
    equations = [
        writer.equation(real_row(row, fields, part), right[part])
        for row, right in zip(operator, source, strict=True)
        for part in parts
    ]
    statement = writer.theorem(name, [u for field in fields for u in field], equations)
    return "\n".join([_HEADER, *definitions, statement])


def real_row(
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


class Writer(PolynomialWriter):
    """Writes formulas in the shape that the tactic `run_checker` reads."""

    def __init__(self, variables: list[str], symbols: list[str]) -> None:
        super().__init__(variables, symbols)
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

    def _quotient(self, quotient: Quotient) -> str:
        numerator, denominator = quotient
        if denominator is None or not numerator:
            return self.polynomial(numerator)
        divisor = self.polynomial(denominator)
        self._denominators[divisor] = None
        return f"({self.polynomial(numerator)})\n/ ({divisor})"

    def _action(self, operator: Quotient, field: str) -> list[Summand]:
        """One summand for each derivative in the operator."""
        numerator, denominator = operator
        d = len(self._variables)
        coefficients: dict[Exponents, Polynomial] = {}
        for exponents, c in numerator.items():
            coefficients.setdefault(exponents[:d], {})[(0,) * d + exponents[d:]] = c
        applied = " ".join([field, *self._symbols, *self._variables])
        summands = []
        for orders in descending(coefficients):
            p, derivative = coefficients[orders], self.derivative(applied, orders)
            if denominator is not None:
                summands.append((False, f"{self._quotient((p, denominator))} * {derivative}"))
            elif len(p) > 1:
                summands.append((False, f"({self.polynomial(p)}) * {derivative}"))
            else:
                [(exponents, c)] = p.items()
                summands.append(self.term(exponents, c, derivative))
        return summands
