"""Kind `bound`, version 1 (bound.md)."""

from dataclasses import dataclass

from ..balls import Ball, read_ball
from ..bernstein import verify_on_cells
from ..cells import cells_of
from ..polynomials import is_real
from ..reading import Interval, Intervals, JsonObject, naturals, read_bounds, read_box, read_names
from ..rejection import require
from ..statements.claims import Claim
from ..statements.writer import Writer


@dataclass(frozen=True)
class BoundOnBox(Claim):
    ball: Ball
    box: Intervals
    bounds: Interval

    def words(self, writer: Writer) -> str:
        chain = writer.between(self.bounds, self.ball.words(writer))
        every = " and every polynomial in that ball" if self.ball.rad else ""
        return f"{chain} for all {writer.box(writer.variables, self.box)}{every}"


def verify(data: JsonObject) -> BoundOnBox:
    names = read_names(data, 1, "polynomial box lower upper subdivision")
    ball = read_ball(data["polynomial"], names)
    box = read_box(data["box"], names.d)
    bounds = read_bounds(data)
    require(is_real(ball.mid) and is_real(ball.rad), "bound 1: the ball is not real")
    cells = cells_of(box, naturals(data["subdivision"]), "bound 2")
    verify_on_cells(ball, cells, bounds, names)
    return BoundOnBox(names, ball, box, bounds)
