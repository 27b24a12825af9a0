"""An approximation as code. Its powers would cancel in doubles, so it is summed in Chebyshev form."""

import itertools
from collections.abc import Sequence
from functools import partial

from flint import fmpq, fmpz

from ..algebra.numbers import nearest_float
from ..checker.arithmetic.tensors import chebyshev, dense
from ..results.approximants import Expansion
from .code import Language


def _literal(language: Language, value: fmpq | float) -> str:
    return language.number(
        repr(float(value) if isinstance(value, float) else nearest_float(value)), None
    )


def series_function(
    language: Language, name: str, xs: Sequence[str], series: Expansion
) -> tuple[list[str], float]:
    """The function, and the sum of the moduli of its coefficients, which its rounding errors scale with."""
    values, shape, den = chebyshev(dense(series.polynomial))
    number, body, names = partial(_literal, language), [], ["s0"]
    for k, (x, length, (low, high)) in enumerate(zip(xs, shape, series.box, strict=True)):
        own = [f"t{k}_{n}" for n in range(length)]
        names += own[1:]
        body += [
            f"{t} = ({x} - {number((low + high) / 2)})/{number((high - low) / 2)}" for t in own[1:2]
        ]
        body += [
            f"{own[n]} = 2*{own[1]}*{own[n - 1]} - {own[n - 2] if n > 2 else 1}"
            for n in range(2, length)
        ]
    body.append(f"s0 = {number(0.0)}")
    for key, c in zip(itertools.product(*map(range, shape)), values, strict=True):
        if abs(c) * 2**1000 > den:
            body.append(
                "*".join(
                    [
                        f"s0 = s0 + {number(fmpq(c, den))}",
                        *(f"t{k}_{n}" for k, n in enumerate(key) if n),
                    ]
                )
            )
    names += ["a", "b"] * bool(series.poles)
    for corner, poles in series.poles.items():
        for offset, residue in poles:
            for part, x, at, shift in zip(
                "ab", xs, corner, (offset.real, offset.imag), strict=True
            ):
                body.append(f"{part} = ({x} - {number(at)}) - {number(shift)}")
            body.append(
                f"s0 = s0 + ({number(residue.real)}*a + {number(residue.imag)}*b)/(a*a + b*b)"
            )
    total = nearest_float(fmpq(sum(map(abs, values), fmpz(0)), den))
    total += sum(abs(c / offset) for poles in series.poles.values() for offset, c in poles)
    return language.function(name, xs, names, False, body), total
