"""Kind `dirichlet` (dirichlet.md)."""

from dataclasses import dataclass

from ..limits import spend
from ..polynomials import Poly, add, is_real, put, times
from ..quotients import read_quotient
from ..reading import JsonObject, read_names
from ..rejection import require
from ..statements.claims import MAY_BE_EMPTY, Claim
from ..statements.writer import Writer, summed

KEYS = "source boundary quadric solution cofactor"


@dataclass(frozen=True)
class Dirichlet(Claim):
    f: Poly
    g: Poly
    q: Poly
    u: Poly

    def words(self, writer: Writer) -> str:
        unknown = "u"
        while unknown in self.names.variables:
            unknown += "_"
        laplacian = summed(f"diff({unknown}, {x}, 2)" for x in writer.variables)
        return (
            f"{unknown} = {writer.polynomial(self.u)} solves "
            f"{laplacian} = {writer.polynomial(self.f)} everywhere, and "
            f"{unknown} = {writer.polynomial(self.g)} "
            f"wherever {writer.polynomial(self.q, whole=True)} = 0 ({MAY_BE_EMPTY})"
        )


def verify(data: JsonObject) -> Dirichlet:
    names = read_names(data, 1, KEYS)
    # There are no symbols, so there are no denominators.
    f, g, q, u, h = (read_quotient(data[key], names).num for key in KEYS.split())
    require(is_real(q), "dirichlet 1: q is not real")
    require(max(map(sum, q), default=0) == 2, "dirichlet 1: q is not quadratic")
    spend(names.d**2)
    laplacian: Poly = {put(names.one, k, 2): 1 for k in range(names.d)}
    require(times(laplacian, u, names.d) == f, "dirichlet 2: the Laplacian of u is not f")
    require(u == add(g, times(q, h)), "dirichlet 3: u - g is not q h")
    return Dirichlet(names, f, g, q, u)
