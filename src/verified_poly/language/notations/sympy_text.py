"""SymPy expressions as text of our own language."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from ...algebra.numbers import from_python, valid_name
from ...algebra.operations import FUNCTIONS
from ...errors import InputError
from ..grammar.tokens import spelt_out

_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a text holds together
_MORE_FUNCTIONS = {
    "Abs",
    "Min",
    "Max",
    "erf",
    "erfc",
    "atan2",
    "sec",
    "csc",
    "cot",
    "sech",
    "csch",
    "coth",
}
_MORE_FUNCTIONS |= {"asin", "acos", "asinh", "acosh", "atanh"}


def is_sympy(thing: object) -> bool:
    return any(str(cls.__module__).startswith("sympy.") for cls in type(thing).__mro__)


def is_variable(thing: object) -> bool:
    """A Symbol, or a coordinate of sympy.vector."""
    return bool(getattr(thing, "is_Symbol", False)) or type(thing).__name__ == "BaseScalar"


def name_of(symbol: Any) -> str:
    """The coordinates N.x of sympy.vector and N_x of sympy.physics are both x."""
    if type(symbol).__name__ == "CoordinateSym":
        return str("xyz"[symbol._id[1]])
    is_coordinate = type(symbol).__name__ == "BaseScalar"
    return spelt_out(str(symbol).rpartition(".")[2] if is_coordinate else str(symbol.name))


def as_lists(thing: Any) -> list[Any] | None:
    """The entries of a matrix, an array or a vector. One row or one column is a vector."""
    if getattr(thing, "is_Vector", False) and hasattr(thing, "to_matrix"):
        require_one_frame([thing])
        systems = list(thing.separate())
        return list(thing.to_matrix(systems[0])) if systems else [0, 0, 0]
    if getattr(thing, "is_Matrix", False) and min(thing.shape) < 2:
        return list(thing)
    return list(thing.tolist()) if hasattr(thing, "tolist") and thing.shape else None


def condition_text(condition: object, variables: Sequence[str]) -> str:
    """From Eq(u(0), 1), or from a pair such as (u(x).diff(x).subs(x, 0), 1), as in dsolve's `ics`."""
    import sympy

    if not isinstance(condition, tuple):
        condition = condition.args if isinstance(condition, sympy.Equality) else (condition, 0)
    sides = (
        s if isinstance(s, str) else to_text(sympy.sympify(s), at=variables) for s in condition
    )
    return " = ".join(sides)


def to_text(expression: object, binary: bool = False, at: Sequence[str] | None = None) -> str:
    """With `at`, the problem's variables, an unknown keeps its arguments."""
    from decimal import Decimal

    import sympy
    from sympy.core.function import AppliedUndef

    def text(e: object, least: int = _SUM) -> str:
        words, tightness = written(e)
        return words if tightness >= least else f"({words})"

    def rational(number: fmpq) -> tuple[str, int]:
        return str(number), _SUM if number < 0 else _ATOM if number.q == 1 else _PRODUCT

    def at_a_point(e: object) -> str:
        values: dict[Any, Any] = {}
        while isinstance(e, sympy.Subs):
            values, e = values | dict(zip(e.variables, e.point, strict=True)), e.expr
        by, function = (e.variables, e.expr) if isinstance(e, sympy.Derivative) else ((), e)
        if not isinstance(function, AppliedUndef) or not set(by) <= set(function.args):
            raise InputError(
                f"{str(e)[:60]} is no derivative of an unknown: give this condition as text"
            )
        names = at if at and len(at) == len(function.args) else list(map(str, function.args))
        suffix = "".join(names[function.args.index(x)] for x in by)
        arguments = ", ".join(text(x.xreplace(values)) for x in function.args)
        return f"{spelt_out(function.func.__name__)}{'_' * bool(by)}{suffix}({arguments})"

    def written(e: object) -> tuple[str, int]:
        if isinstance(e, list):
            return f"[{', '.join(map(text, e))}]", _ATOM
        if entries := as_lists(e):
            return written(sympy.sympify(entries))
        if isinstance(e, sympy.Poly):
            return written(e.as_expr())
        if isinstance(e, sympy.Equality):
            return f"{text(e.lhs)} = {text(e.rhs)}", _SUM
        if isinstance(e, sympy.Rational):
            return rational(fmpq(int(e.p), int(e.q)))
        if isinstance(e, sympy.Float):
            is_double = sys.float_info.min < abs(e) < sys.float_info.max
            number = (
                None if binary else from_python(float(e) if is_double else 0)
            )  # if it is rounded
            if number is not None and (e._prec > 53 or not is_double):
                number = from_python(Decimal(str(e)))
            value = None if number is None else number.rational
            return written(sympy.Rational(e)) if value is None else rational(value)
        if is_variable(e):
            return valid_name(name_of(e), "a SymPy symbol"), _ATOM
        if at is not None and isinstance(e, AppliedUndef | sympy.Derivative | sympy.Subs):
            return at_a_point(e), _ATOM
        if isinstance(e, AppliedUndef):
            if not all(map(is_variable, e.args)):
                raise InputError(f"the arguments of {e} must be plain variables")
            return valid_name(spelt_out(e.func.__name__), "an unknown"), _ATOM
        if isinstance(e, sympy.Derivative):
            orders = (f", {text(x)}" + f", {text(n)}" * (n != 1) for x, n in e.variable_count)
            return f"diff({text(e.expr)}{''.join(orders)})", _ATOM
        if isinstance(e, sympy.Add):
            return " + ".join(map(text, e.args[::-1])).replace(" + -", " - "), _SUM
        if isinstance(e, sympy.Mul):
            first, *rest = e.args
            factors = "*".join(text(factor, _PRODUCT) for factor in rest)
            lead = text(first, _SUM if first.is_Rational else _PRODUCT)
            return ("-" if lead == "-1" else f"{lead}*") + factors, _PRODUCT - (lead[0] == "-")
        if isinstance(e, sympy.Pow):
            return "^".join(text(part, _ATOM) for part in e.args), _POWER
        if isinstance(e, sympy.Function) and e.func.__name__ in FUNCTIONS and len(e.args) == 1:
            return f"{e.func.__name__}({text(e.args[0])})", _ATOM
        if isinstance(e, sympy.Expr) and type(e).__name__ in _MORE_FUNCTIONS:
            return f"{type(e).__name__}({', '.join(map(text, e.args))})", _ATOM
        for known, word in ((sympy.I, "I"), (sympy.pi, "pi"), (sympy.E, "exp(1)")):
            if e is known:
                return word, _ATOM
        raise InputError(f"{str(e)[:60]} is not a polynomial, a finite number or a derivative")

    try:
        return text(expression)
    except RecursionError:
        raise InputError("this SymPy expression is nested too deeply: expand it first") from None


def require_one_frame(expressions: Iterable[Any]) -> None:
    """N.x and M.y would both be taken for our coordinates, though M may be moved or curved."""
    frames = {frame for expression in expressions for frame in _frames(expression)}
    if len(frames) > 1:
        raise InputError(
            f"this mixes the coordinate systems {', '.join(sorted(map(str, frames)))}. "
            "Write it in one, with sympy.vector.express(..., variables=True)"
        )
    for frame in (frame for frame in frames if hasattr(frame, "lame_coefficients")):
        if any(factor != 1 for factor in frame.lame_coefficients()):
            raise InputError(
                f"the coordinate system {frame} is not Cartesian: write this in one that is"
            )


def _frames(expression: Any) -> set[Any]:
    coordinates = filter(is_variable, expression.free_symbols)
    found = {getattr(x, "system", None) or getattr(x, "frame", None) for x in coordinates}
    is_vector = getattr(expression, "is_Vector", False) and hasattr(expression, "to_matrix")
    return found.union(expression.separate() if is_vector else ()) - {None}


def symbols_of(expression: Any) -> dict[str, Any]:
    """By our names for them. SymPy keeps two symbols of one name apart, so they are refused."""
    found: dict[str, Any] = {}
    require_one_frame([expression])
    for symbol in filter(is_variable, expression.free_symbols):
        if found.setdefault(name_of(symbol), symbol) != symbol:
            raise InputError(
                f"this holds two different SymPy symbols named {name_of(symbol)}, perhaps with "
                "different assumptions. Use one of them throughout"
            )
    return found


def symbol_names(expression: object) -> set[str]:
    return set(symbols_of(expression))
