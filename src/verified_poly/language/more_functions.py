"""Further functions: those that are written with others, and those that only cells can follow."""

from collections.abc import Sequence
from functools import reduce

from ..algebra.expressions import Expression, opened
from ..algebra.operations import ends
from ..algebra.values import Value, constant
from ..checker.expressions.trees import Binary, Call
from ..errors import InputError
from .scalars import Scalars

# In our own language, for the arguments a and b. Each holds on the function's whole real domain.
DEFINITIONS = {
    "sec": "1/cos(a)",
    "csc": "1/sin(a)",
    "cot": "cos(a)/sin(a)",
    "sech": "1/cosh(a)",
    "csch": "1/sinh(a)",
    "coth": "1/tanh(a)",
    "asin": "2*atan(a/(1 + sqrt(1 - a^2)))",
    "acos": "pi/2 - asin(a)",
    "asinh": "log(a + sqrt(a^2 + 1))",
    "acosh": "log(a + sqrt(a^2 - 1))",
    "atanh": "log((1 + a)/(1 - a))/2",
    "log10": "log(a)/log(10)",
    "log2": "log(a)/log(2)",
    "log1p": "log(1 + a)",
    "expm1": "exp(a) - 1",
    "erfc": "1 - erf(a)",
    "hypot": "sqrt(a^2 + b^2)",
}
_ON_RATIONALS = {"abs": abs, "min": min, "max": max}
# Of a constant outside this, the definition would give a complex number on a branch of its own.
_REAL_DOMAINS = {"asin": (-1, 1), "acos": (-1, 1), "atanh": (-1, 1), "acosh": (1, None)}


def require_arguments(name: str, arguments: Sequence[Expression]) -> None:
    wanted = 2 if name in ("atan2", "hypot", "min", "max") else 1
    if len(arguments) != wanted and not (name in ("min", "max") and len(arguments) > 2):
        raise InputError(f"{name} takes {wanted} argument{'s' * (wanted - 1)}")
    first = arguments[0]
    if name in _REAL_DOMAINS and isinstance(first, Value) and first.is_constant:
        (low, high), span = _REAL_DOMAINS[name], ends(first.ball)
        if span is None or span[0] < low or (high is not None and span[1] > high):
            raise InputError(f"{name} is not real at this number")


def piecewise(scalars: Scalars, name: str, arguments: Sequence[Expression]) -> Expression:
    """abs, min, max, erf or atan2."""
    arguments = list(map(scalars.lower, arguments))
    numbers = [a.rational if isinstance(a, Value) else None for a in arguments]
    if name in _ON_RATIONALS and None not in numbers:
        return constant(_ON_RATIONALS[name](*numbers))  # type: ignore[operator]
    for argument in arguments:
        scalars.beyond(argument, name, f"{name} is taken only by bound, integral and norm")
    first, *others = map(opened, arguments)
    return reduce(lambda a, b: Binary(name, a, b), others, first) if others else Call(name, first)
