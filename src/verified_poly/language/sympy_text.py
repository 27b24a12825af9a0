"""SymPy expressions as text of our own language."""

from typing import Any

from flint import fmpz

from ..algebra.numbers import from_python, valid_name
from ..algebra.operations import FUNCTIONS
from ..errors import InputError
from .tokens import spelt_out


def is_sympy(thing: object) -> bool:
    return any(cls.__module__.startswith("sympy.") for cls in type(thing).__mro__)


def to_text(expression: Any, binary: bool = False) -> str:
    import sympy
    from sympy.core.function import AppliedUndef

    def text(e: Any) -> str:
        if isinstance(e, sympy.Poly):
            return text(e.as_expr())
        if isinstance(e, sympy.Equality):
            return f"{text(e.lhs)} = {text(e.rhs)}"
        if isinstance(e, sympy.MatrixBase):
            return f"[{', '.join(map(text, e))}]"
        if isinstance(e, sympy.Rational):
            return f"({fmpz(int(e.p))}/{fmpz(int(e.q))})"
        if isinstance(e, sympy.Float):
            value = None if binary or e._prec > 53 else from_python(float(e))
            return f"({value.rational})" if value else text(sympy.Rational(e))
        if isinstance(e, sympy.Symbol):
            return valid_name(spelt_out(e.name), "a SymPy symbol")
        if isinstance(e, AppliedUndef):
            if not all(isinstance(argument, sympy.Symbol) for argument in e.args):
                raise InputError(f"the arguments of {e} must be plain variables")
            return valid_name(spelt_out(e.func.__name__), "an unknown")
        if isinstance(e, sympy.Derivative):
            orders = "".join(f", {text(x)}, {text(n)}" for x, n in e.variable_count)
            return f"diff({text(e.expr)}{orders})"
        for cls, sign in ((sympy.Add, " + "), (sympy.Mul, "*"), (sympy.Pow, "^")):
            if isinstance(e, cls):
                return f"({sign.join(map(text, e.args))})"
        if isinstance(e, sympy.Function) and e.func.__name__ in FUNCTIONS and len(e.args) == 1:
            return f"{e.func.__name__}({text(e.args[0])})"
        for known, word in ((sympy.I, "I"), (sympy.pi, "pi"), (sympy.E, "exp(1)")):
            if e is known:
                return word
        raise InputError(f"{str(e)[:60]} is not a polynomial, a finite number or a derivative")

    try:
        return text(expression)
    except RecursionError:
        raise InputError("this SymPy expression is nested too deeply: expand it first") from None


def symbol_names(expression: Any) -> set[str]:
    return {spelt_out(str(symbol)) for symbol in expression.free_symbols}
