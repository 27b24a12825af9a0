"""The audit's rule: each coefficient of the residual is judged against the terms that formed it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..checker.arithmetic.balls import Ball, point
from ..checker.arithmetic.polynomials import Exponents, Matrix, Vector, apply
from ..checker.arithmetic.sizes import root_above, squared_moduli
from ..equations.system import System
from ..errors import InputError
from ..language.printing import monomial, rounded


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


class Tolerance(NamedTuple):
    rtol: fmpq
    atol: fmpq

    def misses(
        self,
        operator: Matrix,
        fields: Vector,
        source: Vector,
        residual: Sequence[Ball] | None = None,
    ) -> list[Miss]:
        """The coefficients that fail, worst first."""
        if residual is None:
            residual = [point(f - b) for f, b in zip(source, apply(operator, fields), strict=True)]
        sizes = [[b.absolute for b in row] for row in operator]
        formed = apply(sizes, [u.absolute for u in fields], 1)
        found = []
        for row, (ball, terms, f) in enumerate(zip(residual, formed, source, strict=True)):
            scales = squared_moduli(terms + f.absolute)
            for key, square in squared_moduli(ball.magnitude()).items():
                size, scale = root_above(square), root_above(scales.get(key, fmpq(0)))
                if size > self.atol + self.rtol * scale:
                    found.append(Miss(size / (scale or size), size, row, key))
        return sorted(found, reverse=True)


def checked_tolerance(rtol: fmpq, atol: fmpq) -> Tolerance:
    if min(rtol, atol) < 0:
        raise InputError("rtol and atol must be >= 0")
    return Tolerance(rtol, atol)
