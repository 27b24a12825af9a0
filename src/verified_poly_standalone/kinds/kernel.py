"""Kind `kernel` (kernel.md). It has no symbols, and hence no denominators."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import le
from typing import NamedTuple

from ..limits import limit_degree, spend
from ..polynomials import Key, Poly, put
from ..quotients import Matrix, Quotient, read_matrix
from ..reading import JsonObject, natural, read_names
from ..rejection import require
from ..statements.claims import Claim
from ..statements.writer import LISTED, Writer
from ..systems import System, read_system


@dataclass(frozen=True)
class Kernel(Claim):
    system: System
    degree: int
    basis: Matrix

    def words(self, writer: Writer) -> str:
        equations = self.system.equations(writer, ["0"] * self.system.m)
        if len(self.basis) > LISTED:
            members = writer.size(f"{len(self.basis)} members")
        else:
            listing = ", ".join(writer.fields(map(writer.quotient, u)) for u in self.basis)
            members = f"[{listing}]"
        return (
            f"the polynomial solutions of {equations} of degree at most {self.degree} "
            f"have, over the complex numbers, the basis {members}"
        )


class Place(NamedTuple):
    """The monomial x^alpha in entry j. The order of the fields gives the order of places."""

    degree: int
    alpha: Key
    j: int

    def covers(self, other: "Place") -> bool:
        return self.j == other.j and all(map(le, self.alpha, other.alpha))


def places(polys: Iterable[Poly]) -> list[Place]:
    return [Place(sum(key[:-1]), key[:-1], j) for j, p in enumerate(polys) for key in p]


def count_uncovered(system: System, least: set[Place], degree: int, enough: int) -> int:
    """The number of uncovered places up to the degree, or some number above `enough` if it is.

    Divisors of an uncovered place are uncovered, so those of each degree give those of the next.
    """
    d, count = system.names.d, 0
    layer = {Place(0, (0,) * d, j) for j in range(system.n)}
    for _ in range(degree + 1):
        for cover in least:
            spend(len(layer) * d)
            layer = {place for place in layer if not cover.covers(place)}
        count += len(layer)
        if count > enough:
            break
        spend(len(layer) * d**2)
        layer = {
            Place(place.degree + 1, put(place.alpha, k, exponent + 1), place.j)
            for place in layer
            for k, exponent in enumerate(place.alpha)
        }
    return count


def verify(data: JsonObject) -> Kernel:
    names = read_names(data, 1, "unknowns operator degree basis multipliers")
    system = read_system(data, names)
    degree = natural(data["degree"])
    limit_degree(degree, "a degree")
    basis = read_matrix(data["basis"], names, columns=system.n)
    multipliers = read_matrix(data["multipliers"], names, columns=system.m)

    greatest = set()
    for u in basis:
        require(any(u_j.num for u_j in u), "kernel 1: a member is zero")
        require(system.maps(u, [Quotient({})] * system.m), "kernel 1: B u is not zero")
        top = max(places(u_j.num for u_j in u))
        require(top.degree <= degree, "kernel 1: a member's degree is above N")
        greatest.add(top)
    require(len(greatest) == len(basis), "kernel 2: two members share their greatest place")

    rows = (places(system.multiplied_by(w)) for w in multipliers)
    least = {min(row) for row in rows if row}
    uncovered = count_uncovered(system, least, degree, enough=len(basis))
    require(uncovered == len(basis), "kernel 3: members and uncovered places differ in number")
    return Kernel(names, system, degree, basis)
