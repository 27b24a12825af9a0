"""Balls of polynomials, and enclosing a quotient on a cell (README.md, "Shared definitions")."""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from .limits import bits, spend
from .polynomials import (
    Poly,
    absolute,
    add,
    collect,
    is_nonnegative,
    is_real,
    subtract,
    times,
    times_by_parts,
)
from .quotients import Matrix, Quotient, read_numeric
from .reading import Intervals, Names, keyed, listed
from .rejection import require
from .statements.writer import Writer


class Ball(NamedTuple):
    """The polynomials p with |p - mid| <= rad, part by part."""

    mid: Poly
    rad: Poly

    def minus(self, other: "Ball") -> "Ball":
        """(m, r) - (n, s) = (m - n, r + s)."""
        return Ball(subtract(self.mid, other.mid), add(self.rad, other.rad))

    def times(self, other: "Ball", derive: int = 0) -> "Ball":
        """(m, r) o (n, s) = (m o n, (|m| + r) s + r |n|), the radius with i^2 = +1."""
        from_other = times_by_parts(self.reach(), other.rad, derive)
        from_self = times_by_parts(self.rad, absolute(other.mid), derive)
        return Ball(times(self.mid, other.mid, derive), add(from_other, from_self))

    def contains(self, inner: "Ball") -> bool:
        """Whether |m - n| + s <= r, for this ball (m, r) and the inner one (n, s)."""
        gap = absolute(subtract(self.mid, inner.mid))
        return is_nonnegative(subtract(self.rad, add(gap, inner.rad)))

    def reach(self) -> Poly:
        """|mid| + rad, which is at least |p| for every member p."""
        return add(absolute(self.mid), self.rad)

    def words(self, writer: Writer, whole: bool = False) -> str:
        mid = writer.polynomial(self.mid, whole)
        if not self.rad:
            return mid
        writer.has_radius = True
        return f"({mid}) +- ({writer.polynomial(self.rad, whole)})"


class NumberBall(NamedTuple):
    """The real numbers within `rad` of `mid`."""

    mid: Fraction
    rad: Fraction


ZERO_BALL = Ball({}, {})


def read_ball(value: object, names: Names, rule: str = "ball") -> Ball:
    data = keyed(value, "mid rad")
    mid = read_numeric(data["mid"], names, rule)
    rad = read_numeric(data["rad"], names, rule)
    require(is_nonnegative(rad), f"{rule}: a negative radius")
    return Ball(mid, rad)


def read_balls(value: object, names: Names, length: int | None = None) -> list[Ball]:
    return [read_ball(item, names) for item in listed(value, length)]


def differences(left: list[Ball], right: list[Ball]) -> list[Ball]:
    return [a.minus(b) for a, b in zip(left, right, strict=True)]


def all_contain(outer: list[Ball], inner: list[Ball]) -> bool:
    return all(a.contains(b) for a, b in zip(outer, inner, strict=True))


def substitute(p: Poly, point: list[Fraction], names: Names) -> Poly:
    """p with the point for the symbols."""
    d, count = names.d, len(point)
    degree = max((sum(key[d:-1]) for key in p), default=0)
    spend(len(p) * (4 + 4 * count), bits(p.values()) + degree * bits(point))
    terms = []
    for key, c in p.items():
        powers = prod(s**e for s, e in zip(point, key[d:-1], strict=True))
        terms.append((key[:d] + (0,) * count + key[-1:], c * powers))
    return collect(terms)


def enclose_polynomial(p: Poly, cell: Intervals, names: Names) -> Ball:
    """<p>. For symbols s within w of the centre c, |p(s) - p(c)| <= |p|(|c| + w) - |p|(|c|)."""
    centre = [side.centre for side in cell]
    near = [abs(c) for c in centre]
    far = [c + side.half_width for c, side in zip(near, cell, strict=True)]
    rad = subtract(substitute(absolute(p), far, names), substitute(absolute(p), near, names))
    return Ball(substitute(p, centre, names), rad)


def constant_term(ball: Ball, names: Names) -> NumberBall:
    """The real constant term, which is all of a real ball with no variable."""
    return NumberBall(Fraction(ball.mid.get(names.one, 0)), Fraction(ball.rad.get(names.one, 0)))


def enclose(value: Quotient, cell: Intervals, names: Names, rule: str) -> Ball:
    """<value>. If |D - m| <= r < |m|, then |1/D - m/(m^2 - r^2)| <= r/(m^2 - r^2)."""
    numerator = enclose_polynomial(value.num, cell, names)
    if value.den is None:
        return numerator
    require(is_real(value.den), f"{rule}: a denominator is not real")
    m, r = constant_term(enclose_polynomial(value.den, cell, names), names)
    require(r < abs(m), f"{rule}: a denominator may vanish")
    below = m * m - r * r
    reciprocal = Ball({names.one: m / below}, {names.one: r / below} if r else {})
    return numerator.times(reciprocal)


def act(matrix: Matrix, balls: list[Ball], cell: Intervals, names: Names, rule: str) -> list[Ball]:
    """<matrix> applied to the balls. Every entry is enclosed, even one that meets a zero ball."""
    image = []
    for row in matrix:
        spend(50 * len(row) * (1 + len(cell)))
        terms = [
            enclose(entry, cell, names, rule).times(ball, names.d)
            for entry, ball in zip(row, balls, strict=True)
        ]
        image.append(Ball(add(*(t.mid for t in terms)), add(*(t.rad for t in terms))))
    return image
