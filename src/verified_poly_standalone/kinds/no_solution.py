"""Kind `no-solution` (no-solution.md)."""

from dataclasses import dataclass

from ..quotients import Quotient, dot_equals, read_quotients
from ..reading import JsonObject, read_names
from ..rejection import require
from ..statements.claims import Claim
from ..statements.writer import Writer
from ..systems import System, read_system


@dataclass(frozen=True)
class NoSolution(Claim):
    system: System
    f: list[Quotient]

    def words(self, writer: Writer) -> str:
        equations = self.system.equations(writer, [writer.quotient(f_i) for f_i in self.f])
        return f"no polynomials satisfy {equations}"


def verify(data: JsonObject) -> NoSolution:
    names = read_names(data, 1, "unknowns operator source multiplier")
    system = read_system(data, names)
    f = read_quotients(data["source"], names, system.m)
    w = read_quotients(data["multiplier"], names, system.m)
    require(not any(system.multiplied_by(w)), "no-solution 1: w B is not zero")
    require(not dot_equals(w, f, Quotient({}), names.d), "no-solution 2: w f is zero")
    return NoSolution(names, system, f)
