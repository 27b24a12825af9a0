"""Kind `approximate` (approximate.md)."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ..balls import ZERO_BALL, Ball, act, all_contain, differences, read_balls
from ..bernstein import Expansion, bernstein_balls
from ..cells import cells_of
from ..polynomials import squared_moduli
from ..quotients import read_numeric
from ..reading import Intervals, JsonObject, keyed, listed, naturals, number, read_box, read_names
from ..rejection import require
from ..statements.claims import Claim
from ..statements.writer import Writer
from ..systems import System, read_system
from .enclosure import for_every_source, verify_enclosure

KEYS = "symbols unknowns operator intervals source subdivision answer box residual_bound distance"


@dataclass(frozen=True)
class Approximate(Claim):
    system: System
    intervals: Intervals
    f: list[Ball]
    answer: list[Ball]
    box: Intervals | None
    residual_bound: Fraction
    distance: Fraction | None = None

    def words(self, writer: Writer) -> str:
        text = for_every_source(writer, self.system, self.intervals, self.f)
        text += f", and every answer in {writer.fields(v.words(writer) for v in self.answer)}"
        text += f", the residual is at most {writer.at_most(self.residual_bound)}"
        if self.distance is not None:
            distance = writer.at_most(self.distance)
            text += f" and an exact polynomial solution is within {distance} of the answer"
        if self.box is None:
            return f"{text}, in the modulus of each coefficient"
        box = writer.box(writer.variables, self.box)
        return f"{text}, in the modulus of each component for {box}"


def size_at_most(balls: list[Ball], box: Intervals | None, bound: Fraction) -> bool:
    """Whether a^2 + b^2 <= bound^2 for each coefficient a + ib of |mid| + rad.

    With a box, the coefficients are those of the Bernstein balls there.
    """
    for ball in balls:
        scale, entries = Expansion(1, [ball]) if box is None else bernstein_balls(ball, box)
        most = (bound * scale) ** 2
        for entry in entries:
            if not all(square <= most for square in squared_moduli(entry.reach()).values()):
                return False
    return bound >= 0  # squaring lost the sign


def verify_distance(claim: Approximate, cells: list[Intervals], data: JsonObject) -> Fraction:
    """Conditions 2 to 5: b + W holds an exact solution, and |V - b - W| <= the bound returned."""
    names, system = claim.names, claim.system
    distance = keyed(data["distance"], "bound base correction")
    bound = number(distance["bound"])
    base = [
        Ball(read_numeric(item, names, "approximate 2"), {})
        for item in listed(distance["base"], system.n)
    ]
    F, W = [ZERO_BALL] * system.m, [ZERO_BALL] * system.n
    if distance["correction"] is not None:
        keys = keyed(distance["correction"], "source solution witness")
        shared = {key: data[key] for key in ("intervals", "subdivision")}
        correction = verify_enclosure(system, {**keys, **shared})  # condition 3
        F, W = correction.f, correction.u
    for cell in cells:
        defect = differences(claim.f, act(system.rows, base, cell, names, "approximate 1"))
        require(all_contain(F, defect), "approximate 4: F does not contain f - B b")
    error = differences(differences(claim.answer, base), W)
    require(size_at_most(error, claim.box, bound), "approximate 5: the distance is too large")
    return bound


def verify(data: JsonObject) -> Approximate:
    names = read_names(data, 1, KEYS)
    system = read_system(data, names)
    f = read_balls(data["source"], names, system.m)
    answer = read_balls(data["answer"], names, system.n)
    box = None if data["box"] is None else read_box(data["box"], names.d)
    bound = number(data["residual_bound"])
    intervals = read_box(data["intervals"], len(names.symbols))

    cells = cells_of(intervals, naturals(data["subdivision"]), "approximate 1")
    for cell in cells:
        residual = differences(f, act(system.rows, answer, cell, names, "approximate 1"))
        require(size_at_most(residual, box, bound), "approximate 1: the residual is too large")
    claim = Approximate(names, system, intervals, f, answer, box, bound)
    if data["distance"] is None:
        return claim
    return replace(claim, distance=verify_distance(claim, cells, data))
