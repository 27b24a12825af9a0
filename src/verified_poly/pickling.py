"""Every pickle of ours names `restore` and nothing else, so that the code may move.

`restore`, its tags and their arguments are for ever. A result is checked again on its first use.
"""

from collections.abc import Callable
from typing import Any

from flint import fmpq

from .algebra.quotients import whole
from .algebra.values import Value
from .auditing.bulk import Audits
from .certificates.verdict import Verdict
from .certificates.writing import certificate_of
from .checker.arithmetic.balls import Ball
from .checker.arithmetic.polynomials import Quotient, Ring, ring_of
from .checker.core.limits import LIMITS
from .checker.core.proofs import judge, read
from .checker.core.reading import Reader
from .domains.table import CLASSES
from .equations.equation import Equation, is_zero_by_default, label_of
from .equations.explicit import Explicit, matrix_of
from .equations.lookup import NAMED, from_label
from .exp_polynomial import from_wave
from .language.entries import Entry, symbol_values, value_of
from .language.expanding import wave_of
from .language.sympy_symbols import kept_symbols
from .limiting import limits
from .polynomial import Polynomial, prec_of, wrap
from .results.enclosed_solution import Interval
from .results.fields import Caption, Fields
from .results.norms import Norm
from .results.proved import Result, claim_of, labels_of, pending, restored
from .tables.streaming import read_plan
from .tables.table import Table


def _packed(q: Quotient) -> tuple[list[int], str, str]:
    """Far quicker than a certificate's terms. Hexadecimal escapes Python's limit on digits."""
    exponents = [int(n) for key in q.num.monoms() for n in key]
    return exponents, " ".join(map(hex, q.num.coeffs())), hex(q.den.leading_coefficient())


def _unpacked(ring: Ring, exponents: list[int], coefficients: str, den: str) -> Quotient:
    keys = zip(*[iter(exponents)] * len(ring.gens), strict=True)
    numbers = (int(c, 16) for c in coefficients.split())
    num = ring.context.from_dict(dict(zip(keys, numbers, strict=True)))
    return Quotient(ring, num, ring.one * int(den, 16))


class _PackedReader(Reader):
    def polynomial(self, data: Any) -> Quotient:
        return _unpacked(self.ring, *data)


def _plain_quotient(q: Quotient) -> tuple[Any, ...]:
    sides = (_packed(whole(q.ring, p)) for p in (q.num, q.den))
    return q.ring.variables, q.ring.symbols, *sides


def _quotient(variables: Any, symbols: Any, *sides: Any) -> Quotient:
    ring = ring_of(variables, symbols)
    return Quotient(ring, *(_unpacked(ring, *side).num for side in sides))


def _plain_value(value: Value) -> list[Any]:
    """The ball, and then the recipe. A ball is a list, and an operation a tuple."""
    steps = (value.ball, *value.recipe)
    return [list(map(_plain_quotient, s)) if isinstance(s, Ball) else s for s in steps]


def _value(steps: list[Any]) -> Value:
    ball, *recipe = (Ball(*(_quotient(*q) for q in s)) if isinstance(s, list) else s for s in steps)
    return Value(ball, tuple(recipe))


def reduced_polynomial(p: Polynomial) -> tuple[Any, ...]:
    return restore, ("polynomial", _plain_value(value_of(p)), prec_of(p)), kept_symbols(p)


def reduced_equation(equation: Equation) -> tuple[Any, ...] | None:
    """None for a user's own subclass, which no label finds."""
    state = {**(kept_symbols(equation) or {}), "_zero_by_default": is_zero_by_default(equation)}
    if isinstance(equation, Explicit):
        names, operator, inexact = matrix_of(equation)
        rows = [list(map(_plain_quotient, row)) for row in operator]
        numbers = {name: (_plain_value(number), k) for name, (number, k) in inexact.items()}
        return restore, ("matrix", list(names), rows, numbers)
    is_ours = type(equation) in (Equation, *NAMED.values())
    return (restore, ("equation", label_of(equation)), state) if is_ours else None


def reduced_result(result: Result) -> tuple[Any, ...]:
    data = certificate_of(claim_of(result), labels_of(result), _packed)
    return restore, ("result", data), kept_symbols(result)


def _result(data: dict[str, Any]) -> Result:
    limits_then = LIMITS.get()._asdict()

    def make() -> Result:
        with limits(**limits_then):
            return restored(judge(read(data, _PackedReader)), data["labels"])

    return pending(data["kind"], data["labels"], make)


def _matrix(names: list[str], rows: list[Any], numbers: dict[str, Any]) -> Equation:
    operator = [[_quotient(*q) for q in row] for row in rows]
    return Explicit(names, operator, {name: (_value(v), k) for name, (v, k) in numbers.items()})


def _verdict(kind: Any, statement: str, reason: str, bound: tuple[int, int] | None) -> Verdict:
    return Verdict(kind, statement, reason, None if bound is None else fmpq(*bound))


def _norm(lower: tuple[int, int], upper: tuple[int, int], result: Result | None = None) -> Norm:
    norm = Norm(fmpq(*lower), fmpq(*upper))
    vars(norm).update({"_result": result} if result else {})
    return norm


_MAKERS: dict[str, Callable[..., Any]] = {
    "result": _result,
    "polynomial": lambda steps, prec: wrap(_value(steps), prec),
    "equation": from_label,
    "matrix": _matrix,
    "fields": lambda fields, caption, data: Fields(fields, caption and Caption(*caption), data),
    "table": lambda header, solutions: Table(read_plan(header), solutions.copy),
    "audits": Audits,
    "verdict": _verdict,
    "norm": _norm,
    "interval": lambda lower, upper: Interval(fmpq(*lower), fmpq(*upper)),
    "wave": lambda text, names, symbols: from_wave(
        wave_of(Entry(text).formula(names, symbol_values(symbols)), names)
    ),
    "region": lambda method, *arguments: CLASSES[method](*arguments),
}


def restore(tag: str, *arguments: Any) -> Any:
    return _MAKERS[tag](*arguments)
