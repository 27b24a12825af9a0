"""Kind `no-solution`: a row of operators w with w B = 0 and w f != 0."""

from typing import NamedTuple

from ..arithmetic.polynomials import Matrix, Ring, Vector, apply, matrix_product
from ..arithmetic.systems import require_shapes
from ..core.claims import Statement
from ..core.conditions import Condition, Rejected, require
from ..core.reading import Unknowns
from ..statements.reasons import difference
from ..statements.wording import system, unused_name


class NoSolutionClaim(NamedTuple):
    unknowns: Unknowns
    operator: Matrix
    source: Vector
    multiplier: Vector

    kind, version, scope = "no-solution", 1, ("variables",)  # type: ignore[misc]

    @property
    def ring(self) -> Ring:
        return self.operator[0][0].ring

    def verify(self) -> None:
        require_shapes(self.operator, [self.unknowns], [self.source, self.multiplier])
        with Condition("no-solution 1"):
            (row,) = matrix_product([self.multiplier], self.operator)
            for name, entry in zip(self.unknowns, row, strict=True):
                if entry:
                    raise Rejected(
                        f"w B is not zero for {name}: {difference(self.ring.nothing, entry)}"
                    )
        with Condition("no-solution 2"):
            require(apply([self.multiplier], self.source)[0], "w f is zero, which refutes nothing")

    def _source_name(self) -> str:
        return unused_name("f", [*self.ring.variables, *self.unknowns])

    def condition(self) -> str:
        """The value of w f, where f[i] is the right side of row i."""
        names = [f"{self._source_name()}[{i + 1}]" for i in range(len(self.source))]
        value = apply([self.multiplier], self.source)
        return system(names, [self.multiplier], value).strip()

    def statement(self) -> Statement:
        return Statement(
            f"No polynomials for {', '.join(self.unknowns)} in the variables "
            f"{', '.join(self.ring.variables)} satisfy:\n"
            f"{system(self.unknowns, self.operator, self.source)}\n"
            f"With {self._source_name()} for the right sides, a solution would make this zero:\n"
            f"  {self.condition()}"
        )
