"""Kind `no-solution`: a row of operators w with w B = 0 and w f != 0."""

from collections.abc import Sequence
from typing import NamedTuple

from .exact import require_shapes
from .limits import require
from .polynomials import Matrix, Vector, apply, matrix_product
from .wording import system


class Refutation(NamedTuple):
    unknowns: Sequence[str]
    operator: Matrix
    source: Vector
    multiplier: Vector

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns], [self.source, self.multiplier])
        require(not any(*matrix_product([self.multiplier], self.operator)), "w B is not zero")
        require(apply([self.multiplier], self.source)[0], "w f is zero, which refutes nothing")

    def condition(self) -> str:
        """The value of w f, where f[i] is the right side of row i."""
        names = [f"f[{i + 1}]" for i in range(len(self.source))]
        return system(names, [self.multiplier], apply([self.multiplier], self.source)).strip()

    def statement(self) -> str:
        return (
            f"No polynomials for {', '.join(self.unknowns)} in the variables "
            f"{', '.join(self.source[0].ring.variables)} satisfy:\n"
            f"{system(self.unknowns, self.operator, self.source)}\n"
            f"With f for the right sides, a solution would make this zero:\n  {self.condition()}"
        )
