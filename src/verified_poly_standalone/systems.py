"""The operator matrix B of the kinds of version 1."""

from dataclasses import dataclass

from .polynomials import Poly, add, times
from .quotients import Matrix, Quotient, dot_equals, read_matrix
from .reading import JsonObject, Names
from .rejection import require
from .statements.writer import Writer, braced_if_several, summed


@dataclass(frozen=True)
class System:
    """B, which has m rows and n columns."""

    names: Names
    rows: Matrix

    @property
    def m(self) -> int:
        return len(self.rows)

    @property
    def n(self) -> int:
        return len(self.names.unknowns)

    def maps(self, u: list[Quotient], f: list[Quotient]) -> bool:
        """Whether B u = f."""
        equations = zip(self.rows, f, strict=True)
        return all(dot_equals(row, u, f_i, self.names.d) for row, f_i in equations)

    def multiplied_by(self, w: list[Quotient]) -> list[Poly]:
        """The row w B, in the kinds that have no symbols and hence no denominators."""
        pairs = list(zip(w, self.rows, strict=True))
        return [add(*(times(w_i.num, row[j].num) for w_i, row in pairs)) for j in range(self.n)]

    def equations(self, writer: Writer, right_sides: list[str]) -> str:
        """B u = f in words, with every term of B."""
        equations = []
        for row, right in zip(self.rows, right_sides, strict=True):
            entries = zip(row, writer.unknowns, strict=True)
            left = summed(writer.operator(b, unknown) for b, unknown in entries if b.num or b.den)
            equations.append(f"{left} = {right}")
        return braced_if_several(equations)


def read_system(data: JsonObject, names: Names) -> System:
    rows = read_matrix(data["operator"], names, columns=len(names.unknowns))
    require(any(b.num for row in rows for b in row), "syntax: the operator is zero")
    return System(names, rows)
