"""The problem L u = F(x, u) in the region, with u = g on its sides: `comparison` 1 and 2."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq_mpoly

from ...arithmetic.reals import scaled_coordinates
from ...core.conditions import Condition, require
from ...domains.region import Region
from ...domains.sides import Side
from ...estimates.operators import sign_of
from ...expressions.analytic import Expression, Unknown, differentiated, has_radius, has_unknown


class Problem(NamedTuple):
    variables: tuple[str, ...]
    unknown: str
    operator: fmpq_mpoly  # L
    right: Expression  # F
    region: Region
    boundary: Sequence[Expression]  # g, side by side

    def coordinates(self) -> list[fmpq_mpoly]:
        """x(s)."""
        return scaled_coordinates(self.variables, self.region.bounds())

    def slope(self) -> Expression:
        """F', the derivative of F by u."""
        return differentiated(self.right, self.variables, Unknown())

    def is_linear(self) -> bool:
        """True only if F is affine in u."""
        return not has_unknown(self.slope())

    def verified_sides(self, witnessed: int) -> Sequence[Side]:
        """The region's sides, if the problem is allowed. So many sides have a witness."""
        self.region.verify(len(self.variables))
        with Condition("comparison 1"):
            require(len(self.variables) <= 3, "the domain is not allowed")
            sides = self.region.boundary(self.variables)
            require(len(self.boundary) == witnessed == len(sides), f"there are {len(sides)} sides")
            require(not has_radius(self.right, *self.boundary), "a leaf has a radius")
        with Condition("comparison 2"):
            require(sign_of(self.operator) != 0, "the operator is not elliptic of order 2")
        return sides
