"""One identity of kind `identities`: its two sides, its surfaces and its normal."""

from collections.abc import Sequence
from typing import NamedTuple

from ..arithmetic.polynomials import Quotient
from .wave_formulas import Closed, Open, WaveFormula


class Plane(NamedTuple):
    """A surface whose equation is solved for the variable `axis`."""

    polynomial: Quotient
    axis: int

    method, scope = "plane", ()  # type: ignore[misc]


class Divisor(NamedTuple):
    """A surface whose polynomial, times the cofactor, is taken off the two sides' difference."""

    polynomial: Quotient
    cofactor: Closed

    method, scope = "cofactor", ()  # type: ignore[misc]


class NormalLength(NamedTuple):
    """c and g with |grad q|^2 = c^2 + g q. So the gradient has the length c where q = 0."""

    length: Quotient
    cofactor: Quotient


class Identity(NamedTuple):
    left: Open
    right: Open
    where: Sequence[Plane | Divisor]
    normal: NormalLength | None

    def formulas(self) -> list[WaveFormula]:
        cofactors = [surface.cofactor for surface in self.where if isinstance(surface, Divisor)]
        return [self.left, self.right, *cofactors]
