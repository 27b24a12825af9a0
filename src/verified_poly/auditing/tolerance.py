"""The audit's rules for each coefficient of the residual.

It must be small beside the terms that formed it. A large homogeneous solution inflates those, so it
must also be what rounding them to doubles can leave, or else small beside the problem itself.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq

from ..checker.arithmetic.balls import Ball, point
from ..checker.arithmetic.polynomials import Exponents, Matrix, Vector, apply
from ..checker.arithmetic.sizes import root_above, squared_moduli
from ..equations.system import System
from ..errors import InputError
from ..language.printing import monomial, rounded

SWAMPED = "the answer holds a homogeneous solution so large that it hides the source"
_HALF_ULP = fmpq(1, 2**53)


def short(value: fmpq, digits: int = 3, direction: int = 0) -> str:
    """A rounded decimal without trailing zeros."""
    return re.sub(
        r"(\.[0-9]*[1-9])0*(?=e|$)|\.0+(?=e|$)", r"\1", rounded(value, digits, direction)[0]
    )


class Miss(NamedTuple):
    share: fmpq  # of the terms that formed it
    size: fmpq
    row: int
    key: Exponents

    def describe(self, system: System) -> str:
        names = [
            block.name + (f", component {k + 1}" if block.shape else "")
            for block in system.rows
            for k in range(block.size)
        ]
        term = monomial(system.ring.variables, self.key[: system.ring.dim]) or "1"
        return (
            f"row {self.row + 1} ({names[self.row]}): the coefficient of {term} is off by "
            f"{short(self.size)} (relative {short(self.share)})"
        )


def formed_terms(operator: Matrix, fields: Vector) -> Vector:
    """B u, with no term allowed to cancel another."""
    return apply([[b.absolute for b in row] for row in operator], [u.absolute for u in fields], 1)


class Tolerance(NamedTuple):
    rtol: fmpq
    atol: fmpq

    def allows(self, size: fmpq, formed: fmpq, natural: Callable[[], fmpq] | None = None) -> bool:
        """`natural` gives the size of the terms that a plain solution of the problem forms."""
        if size > self.atol + self.rtol * formed:
            return False
        if natural is None or size <= self.atol + _HALF_ULP * formed:
            return True
        return size <= self.atol + root_above(self.rtol) * natural()

    def misses(
        self,
        operator: Matrix,
        fields: Vector,
        source: Vector,
        residual: Sequence[Ball] | None = None,
        natural: Callable[[], fmpq] | None = None,
    ) -> list[Miss]:
        """The coefficients that fail, worst first."""
        if residual is None:
            residual = [point(f - b) for f, b in zip(source, apply(operator, fields), strict=True)]
        formed = formed_terms(operator, fields)
        found = []
        for row, (ball, terms, f) in enumerate(zip(residual, formed, source, strict=True)):
            scales = squared_moduli(terms + f.absolute)
            for key, square in squared_moduli(ball.magnitude()).items():
                size, scale = root_above(square), root_above(scales.get(key, fmpq(0)))
                if not self.allows(size, scale, natural):
                    found.append(Miss(size / (scale or size), size, row, key))
        return sorted(found, reverse=True)


def checked_tolerance(rtol: fmpq, atol: fmpq) -> Tolerance:
    if min(rtol, atol) < 0:
        raise InputError("rtol and atol must be >= 0")
    return Tolerance(rtol, atol)
