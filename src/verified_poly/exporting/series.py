"""An approximation as code. Its powers would cancel in doubles, so it is summed in Chebyshev form."""

from collections.abc import Sequence

from flint import fmpq

from ..algebra.numbers import nearest_float
from ..results.approximants import Expansion
from .arranging import Frame, series
from .code import Language, declared, part_lines


def series_function(
    language: Language, name: str, xs: Sequence[str], expansion: Expansion
) -> tuple[list[str], float]:
    """The function, and the sum of the moduli of its coefficients, which its rounding errors scale with."""

    def number(value: fmpq | float) -> str:
        return language.number(
            repr(value if isinstance(value, float) else nearest_float(value)), None
        )

    part = series(expansion.polynomial, Frame.of(expansion.box))
    body = part_lines(language, xs, part, is_complex=False)
    total = nearest_float(sum(map(abs, part.coefficients.terms().values()), fmpq(0)))
    for corner, poles in expansion.poles.items():
        for offset, residue in poles:
            for gap, x, at, shift in zip("ab", xs, corner, (offset.real, offset.imag), strict=True):
                body.append(f"{gap} = ({x} - {number(at)}) - {number(shift)}")
            body.append(
                f"s0 = s0 + ({number(residue.real)}*a + {number(residue.imag)}*b)/(a*a + b*b)"
            )
            total += abs(residue / offset)
    return declared(language, name, xs, False, body), total
