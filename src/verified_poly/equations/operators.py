"""Operators built in Python or SymPy, written out as typed equations."""

import re
from collections.abc import Mapping
from itertools import repeat
from typing import Any

from ..algebra.values import Value
from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.polynomials import Quotient
from ..errors import InputError
from ..language.entries import Entry, infer, symbol_values
from ..language.grammar.tokens import spelt_out
from ..language.notations.sympy_text import is_sympy, symbol_names, to_text
from ..language.printing import definition
from ..language.variables import Variables, given

Typed = tuple[str, Any, Variables, dict[str, Any]]  # text, unknowns, variables, parameters


def as_text(
    thing: Any,
    unknowns: Any,
    dim: int | None,
    variables: Variables | None,
    parameters: dict[str, Any],
) -> Typed:
    several = isinstance(thing, list | tuple)
    parts = list(thing) if several else [thing]
    if is_sympy_equation(thing):
        return _from_sympy(parts, unknowns, variables, parameters)
    rows = parts if several else [parts]
    if not rows or not all(
        isinstance(r, list | tuple) and r and len(r) == len(rows[0]) for r in rows
    ):
        raise InputError(
            "an equation is text, a SymPy equation, a dict such as {(2, 0): 1, (0, 2): 1}, "
            "or a list of rows of such dicts, all of one length"
        )
    entries = [[Entry(b) for b in row] for row in rows]
    variables = variables or infer([entry for row in entries for entry in row], dim)
    count = len(rows[0])
    unknowns = unknowns or ("u" if count == 1 else f"u[{count}]")
    names = _components(unknowns)
    if len(names) != count:
        raise InputError(f"the operator has {count} columns, but there are {len(names)} unknowns")
    lines = [" + ".join(map(_terms, row, names, repeat(variables))) for row in entries]
    symbols = symbol_values({s for row in entries for e in row for s in e.value(variables).symbols})
    text = lines[0] if len(lines) == 1 else f"[{', '.join(lines)}]"
    return text, unknowns, variables, parameters | symbols


def _applied() -> Any:
    from sympy.core.function import AppliedUndef

    return AppliedUndef


def _components(unknowns: Any) -> list[str]:
    names = []
    for word in (
        (unknowns if isinstance(unknowns, str) else " ".join(unknowns)).replace(",", " ").split()
    ):
        stem, _, size = word.rstrip("]").partition("[")
        names += [f"{stem}[{k + 1}]" for k in range(int(size[:3]))] if size.isdigit() else [word]
    return names


def _terms(entry: Entry, unknown: str, variables: Variables) -> str:
    symbol = entry.value(variables)
    ring, terms = symbol.ring, []
    for key in symbol.ball.mid.parts | symbol.ball.rad.parts:
        parts = (Quotient(ring, q.parts.get(key, ring.zero), q.den) for q in symbol.ball)
        coefficient = Value(Ball(*parts))
        if isinstance(entry.thing, Mapping) and key in entry.thing:  # so that pi stays pi
            coefficient = Entry(entry.thing[key]).value(())
        orders = "".join(f", {x}, {n}" for x, n in zip(variables, key, strict=True) if n)
        term = f"diff({unknown}{orders})" if orders else unknown
        text = definition(coefficient)
        if not coefficient.is_exact:  # in an equation, [a, b] could be a vector
            text = re.sub(r"\[([-0-9/]+), ([-0-9/]+)\]", r"((\1 + \2)/2 +/- (\2 - \1)/2)", text)
        terms.append(term if text == "1" else f"({text})*{term}")
    return " + ".join(terms) or f"0*{unknown}"


def _from_sympy(
    equations: list[Any], unknowns: object, variables: Variables | None, parameters: dict[str, Any]
) -> Typed:
    functions = sorted({f for equation in equations for f in equation.atoms(_applied())}, key=str)
    if len({f.args for f in functions}) > 1:
        raise InputError("all unknown functions must have the same arguments, in the same order")
    texts = [to_text(equation) for equation in equations]
    text = "; ".join(
        f"{t} = 0" if _has_known_terms(e) else t for t, e in zip(texts, equations, strict=True)
    )
    variables = variables or given(None, functions[0].args)[1] or ()
    names = {name for equation in equations for name in symbol_names(equation)}
    if strangers := names - {*variables, *parameters}:
        raise InputError(
            f"unknown name {min(strangers)!r}: give it in parameters, as a number or a vp.Symbol"
        )
    return text, unknowns or [spelt_out(f.func.__name__) for f in functions], variables, parameters


def _has_known_terms(expression: Any) -> bool:
    """A bare expression means "= 0". One without such terms may take a source in its place."""
    if getattr(expression, "is_Equality", False):
        return False
    rest = expression.subs(dict.fromkeys(expression.atoms(_applied()), 0)).doit().expand()
    return any(x != 0 for x in (list(rest) if getattr(rest, "is_Matrix", False) else [rest]))


def is_sympy_equation(thing: Any) -> bool:
    parts = list(thing) if isinstance(thing, list | tuple) else [thing]
    return bool(parts) and all(is_sympy(part) and part.atoms(_applied()) for part in parts)
