"""Kind `exact` (exact.md)."""

from dataclasses import dataclass
from itertools import chain

from ..quotients import Quotient, read_quotients
from ..reading import JsonObject, read_names
from ..rejection import require
from ..statements.claims import Claim
from ..statements.writer import Writer, braced
from ..systems import System, read_system


@dataclass(frozen=True)
class Exact(Claim):
    system: System
    f: list[Quotient]
    u: list[Quotient]

    def words(self, writer: Writer) -> str:
        solution = writer.fields(map(writer.quotient, self.u))
        equations = self.system.equations(writer, [writer.quotient(f_i) for f_i in self.f])
        text = f"{solution} solves {equations}"
        if writer.symbols:
            text += f" for all complex {', '.join(writer.symbols)}"
        entries = chain(*self.system.rows, self.f, self.u)
        if conditions := writer.nonzero(entry.den for entry in entries if entry.den):
            text += f" with {braced(conditions)}"
        return text


def verify(data: JsonObject) -> Exact:
    names = read_names(data, 1, "symbols unknowns operator source solution")
    system = read_system(data, names)
    f = read_quotients(data["source"], names, system.m)
    u = read_quotients(data["solution"], names, system.n)
    require(system.maps(u, f), "exact 1: B u is not f")
    return Exact(names, system, f, u)
