"""Kind `enclosure`, with its two witnesses (enclosure.md)."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..balls import ZERO_BALL, Ball, act, all_contain, enclose, read_ball, read_balls
from ..bernstein import bernstein
from ..cells import cells_of
from ..polynomials import (
    Key,
    Poly,
    absolute,
    add,
    has_variable,
    is_real,
    subtract,
    times,
    times_by_parts,
)
from ..quotients import Quotient, dot_equals, read_matrix, read_quotient
from ..reading import (
    Intervals,
    JsonObject,
    Names,
    by_method,
    keyed,
    listed,
    natural,
    naturals,
    read_box,
    read_names,
)
from ..rejection import require
from ..statements.claims import Claim
from ..statements.writer import Writer
from ..systems import System, read_system

KEYS = "symbols unknowns operator intervals source solution subdivision witness"
WITNESSES = {
    "majorant": "rows inverse scalar pivot potential majorant",
    "symbolic": "denominator numerators responses",
}


@dataclass(frozen=True)
class Enclosure(Claim):
    system: System
    intervals: Intervals
    f: list[Ball]
    u: list[Ball]

    def words(self, writer: Writer) -> str:
        given = for_every_source(writer, self.system, self.intervals, self.f)
        solution = writer.fields(ball.words(writer) for ball in self.u)
        radius = max((r for ball in self.u for r in ball.rad.values()), default=0)
        return (
            f"{given}, an exact polynomial solution lies in {solution}, "
            f"whose largest radius is {writer.number(radius)}"
        )


def for_every_source(writer: Writer, system: System, intervals: Intervals, f: list[Ball]) -> str:
    symbols = f"all real {writer.box(writer.symbols, intervals)} and " if intervals else ""
    equations = system.equations(writer, [ball.words(writer) for ball in f])
    return f"for {symbols}every source in {equations}"


def verify_majorant(claim: Enclosure, cells: list[Intervals], witness: JsonObject) -> None:
    """Show that h -> (f - E g - (E - pivot) h)/pivot maps the set |h| <= M into itself."""
    names, system, f = claim.names, claim.system, claim.f
    rows = naturals(witness["rows"])
    inverse = read_matrix(witness["inverse"], names, rows=system.n, columns=len(rows))
    scalar = read_quotient(witness["scalar"], names)
    gamma = (*naturals(witness["pivot"], names.d), *names.one[names.d :])
    potential = listed(witness["potential"], len(rows))
    majorant = listed(witness["majorant"], len(rows))

    require(rows, "majorant 1: no rows")
    require(all(a < b for a, b in pairwise(rows)), "majorant 1: the rows do not increase")
    require(all(i < system.m for i in rows), "majorant 1: a row does not exist")
    balls = [  # the page's (g_l, M_l)
        read_ball({"mid": mid, "rad": rad}, names, "majorant 2")
        for mid, rad in zip(potential, majorant, strict=True)
    ]
    for i, row in enumerate(system.rows):
        require(i in rows or f[i] == ZERO_BALL, "majorant 3: a row left out has a source")
        for target, column in zip(rows, zip(*inverse, strict=True), strict=True):
            entry = scalar if i == target else Quotient({})
            is_entry = dot_equals(row, column, entry, derive=0)
            require(is_entry, "majorant 4: B N is not E on the rows")

    for cell in cells:
        E = enclose(scalar, cell, names, "majorant 5")
        e, rho = Fraction(E.mid.get(gamma, 0)), E.rad.get(gamma, 0)
        require(rho < abs(e), "majorant 5.1: the pivot may vanish")
        A = subtract({gamma: 2 * abs(e)}, E.reach())
        for i, (g, M) in zip(rows, balls, strict=True):
            room = Ball({}, times_by_parts(A, M, names.d))
            defect = f[i].minus(E.times(Ball(g, {}), names.d))
            require(room.contains(defect), "majorant 5.2: A M does not bound f - E g")
        image = act(inverse, balls, cell, names, "majorant 5")
        require(all_contain(claim.u, image), "majorant 5.3: U does not contain N (g, M)")


class Response(NamedTuple):
    """Q/D solves the system whose source is x^alpha in one row."""

    row: int
    alpha: Key
    Q: list[Poly]


def read_first_form(value: object, names: Names) -> Poly:
    num, den = read_quotient(value, names)
    require(den is None, "symbolic 1: a quotient has the second form")
    return num


def read_numerators(value: object, names: Names) -> list[Poly]:
    return [read_first_form(item, names) for item in listed(value, len(names.unknowns))]


def read_response(value: object, names: Names) -> Response:
    data = keyed(value, "row exponents numerators")
    alpha = tuple(naturals(data["exponents"], names.d))
    return Response(natural(data["row"]), alpha, read_numerators(data["numerators"], names))


def verify_symbolic(claim: Enclosure, cells: list[Intervals], witness: JsonObject) -> None:
    """Show that U holds (P + the sum of t Q)/D for all |t| <= rho, which solves the system."""
    names, system, f, d = claim.names, claim.system, claim.f, claim.names.d
    D = read_first_form(witness["denominator"], names)
    P = read_numerators(witness["numerators"], names)
    responses = [read_response(item, names) for item in listed(witness["responses"])]

    require(D and is_real(D), "symbolic 1: D is zero or not real")
    require(not has_variable(D, names), "symbolic 1: a variable occurs in D")
    wanted = sorted({(i, key[:d]) for i, ball in enumerate(f) for key in ball.rad})
    given = [(response.row, response.alpha) for response in responses]
    require(given == wanted, "symbolic 2: not the responses f asks for")
    right = [Quotient(times(D, ball.mid)) for ball in f]
    require(system.maps([Quotient(p) for p in P], right), "symbolic 3: B P is not D f")

    polys = [D, *P]
    radii: list[Poly] = []  # the rho of each response
    for row, alpha, Q in responses:
        unit = times(D, {alpha + names.one[d:]: 1})
        right = [Quotient(unit if i == row else {}) for i in range(system.m)]
        require(system.maps([Quotient(q) for q in Q], right), "symbolic 3: B Q is not D x^alpha")
        parts = {key[-1]: c for key, c in f[row].rad.items() if key[:d] == alpha}
        radii.append({(*names.one[:-1], power_of_i): c for power_of_i, c in parts.items()})
        polys += Q

    for cell in cells:
        # Both conditions are homogeneous, so the common positive scale plays no part.
        entries = bernstein(polys, [cell] * len(polys), first=d).entries
        values = [D_j.get(names.one, 0) for D_j, *_ in entries]
        require(min(values) > 0 or max(values) < 0, "symbolic 4.1: D may vanish")
        for D_j, *numerators in entries:
            for k, U in enumerate(claim.u):
                P_j, *Q_j = numerators[k :: system.n]
                pairs = zip(radii, Q_j, strict=True)
                spread = add(*(times_by_parts(rho, absolute(q)) for rho, q in pairs))
                inside = Ball(D_j, {}).times(U).contains(Ball(P_j, spread))
                require(inside, "symbolic 4.2: U does not contain a Bernstein quotient")


def verify_enclosure(system: System, data: JsonObject) -> Enclosure:
    """Conditions 1 to 3, which also serve the correction of an `approximate` certificate."""
    names = system.names
    f = read_balls(data["source"], names, system.m)
    u = read_balls(data["solution"], names, system.n)
    intervals = read_box(data["intervals"], len(names.symbols))
    claim = Enclosure(names, system, intervals, f, u)
    cells = cells_of(intervals, naturals(data["subdivision"]), "enclosure 1")
    for cell in cells:
        act(system.rows, [ZERO_BALL] * system.n, cell, names, "enclosure 2")  # <B> must exist
    method, witness = by_method(data["witness"], WITNESSES)
    verify_witness = {"majorant": verify_majorant, "symbolic": verify_symbolic}[method]
    verify_witness(claim, cells, witness)
    return claim


def verify(data: JsonObject) -> Enclosure:
    names = read_names(data, 1, KEYS)
    return verify_enclosure(read_system(data, names), data)
