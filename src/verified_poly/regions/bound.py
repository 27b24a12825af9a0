"""Proved bounds of a polynomial on a box, by halving where Bernstein coefficients overshoot."""

from functools import cached_property
from heapq import heappop, heappush
from itertools import count, product
from typing import Any, Self

from flint import fmpq

from ..algebra.value import Value, constant, substitute
from ..checker import bound as checked
from ..checker.balls import Ball, Box
from ..checker.bernstein import degrees, on_cells
from ..checker.limits import LimitExceeded, metered, require
from ..checker.reading import number
from ..checker.wording import decimal
from ..errors import InputError
from ..language.entries import Entry, infer
from ..language.geometry import read_box, read_rational
from ..language.variables import given
from ..limiting import whole_number
from ..parallel import progress
from ..polynomial import Polynomial, wrap
from ..results.labels import defined, definitions
from ..results.result import Result, verified
from ..solvers.subdivision import Cell

Point = tuple[fmpq, ...]
_ZERO = fmpq(0)


class Bound(Result):
    """lower <= p <= upper on the box, for every polynomial in p's balls."""

    _claim: checked.Bound
    _value: Value
    _tol: fmpq
    _points: list[Point]

    @classmethod
    def _restored(cls, claim: Any, labels: dict[str, Any]) -> Self:
        corner = [str(low) for low, _ in claim.box]
        points = [tuple(map(number, p)) for p in labels.get("points", [corner, corner])]
        require(
            len(points) == 2
            and all(a <= x <= b for p in points for x, (a, b) in zip(p, claim.box, strict=True)),
            "its points are not two points of the box",
        )
        value = defined(claim.polynomial, labels.get("polynomial"))
        return cls(claim, _value=value, _tol=number(labels.get("tol", "0")), _points=points)

    def _labels(self) -> dict[str, Any]:
        points = [list(map(str, point)) for point in self._points]
        return {
            "polynomial": definitions([self._value])[0],
            "tol": str(self._tol),
            "points": points,
        }

    @property
    def lower(self) -> fmpq:
        return self._claim.lower

    @property
    def upper(self) -> fmpq:
        return self._claim.upper

    @property
    def polynomial(self) -> Polynomial:
        return wrap(self._value)

    @property
    def box(self) -> list[tuple[fmpq, fmpq]]:
        return list(self._claim.box)

    @cached_property
    def _attained(self) -> list[tuple[fmpq, fmpq]]:
        """The midpoint and the radius of p at the lowest and at the highest point found."""
        p = Value(self._claim.polynomial)
        images = (
            dict(zip(p.ring.variables, map(constant, at), strict=True)) for at in self._points
        )
        balls = (substitute(p, image).ball for image in images)
        return [
            (sum(mid.terms().values(), _ZERO), sum(rad.terms().values(), _ZERO))
            for mid, rad in balls
        ]

    @property
    def gap(self) -> fmpq:
        """Each bound is within this of the true extreme."""
        (low, below), (high, above) = self._attained
        return max(low - below - self.lower, self.upper - high - above)

    @property
    def converged(self) -> bool:
        """Whether `gap` is within the tolerance. The bounds are proved either way."""
        return self.gap <= self._tol

    def __str__(self) -> str:
        text = f"Proved: {super().__str__()}\nEach bound is within {decimal(self.gap)} of the true extreme"
        if self.converged:
            return text + "."
        return f"{text}: the budget ran out before tol = {decimal(self._tol)}. Raise max_cells."


class _Range:
    """On one cell: proved ends, the best corners, and the side that most needs halving."""

    def __init__(self, p: Ball, cell: Cell, degree: list[int]) -> None:
        self.cell, box = cell, cell.box
        ((mid, rad), weights), *_ = on_cells(p, box, [0])
        mids, rads, scale = mid.terms(), rad.terms(), weights.terms()
        self.highs = self.lows = {key: mids.get(key, _ZERO) / w for key, w in scale.items()}
        self.radius = _ZERO
        if rads:
            radii = {key: rads.get(key, _ZERO) / w for key, w in scale.items()}
            self.highs = {key: c + radii[key] for key, c in self.lows.items()}
            self.lows = {key: c - radii[key] for key, c in self.lows.items()}
            self.radius = max(radii.values())
        self.degree = degree
        sides = [{0: low, n: high} for n, (low, high) in zip(degree, box, strict=True)]
        corners = {
            (*key, 0, 0): tuple(side[k] for side, k in zip(sides, key, strict=True))
            for key in product(*sides)
        }
        # The upper end is kept negated, so that both ends are minima.
        self.ends = min(self.lows.values()), -max(self.highs.values())
        self.corners = [
            min((self.lows[key], at) for key, at in corners.items()),
            min((-self.highs[key], at) for key, at in corners.items()),
        ]

    def axis(self, end: int) -> int:
        values = (self.lows, self.highs)[end]

        def overshoot(axis: int) -> fmpq:
            def moved(key: tuple[int, ...], step: int) -> fmpq:
                return values[*key[:axis], key[axis] + step, *key[axis + 1 :]]

            n, (low, high) = self.degree[axis], self.cell.box[axis]
            bends = (
                abs(moved(k, -1) - 2 * c + moved(k, 1))
                for k, c in values.items()
                if 0 < k[axis] < n
            )
            kink = self.radius / 2 ** self.cell.depths[axis] if n and low < 0 < high else 0
            return n * max(bends, default=_ZERO) + kink

        return max(range(len(self.degree)), key=overshoot)


def _search(p: Ball, box: Box, tol: fmpq, max_cells: int) -> tuple[Cell, list[fmpq], list[Point]]:
    degree, root, order = degrees(p, 0, len(box)), Cell(box), count()
    first = _Range(p, root, degree)
    best, heaps = first.corners, [[(end, next(order), first)] for end in first.ends]

    def worst(end: int) -> _Range:
        while heaps[end][0][2].cell.halves:
            heappop(heaps[end])
        return heaps[end][0][2]

    with progress(None, "cell") as advance:
        for _ in range(max_cells - 1):
            gap, end = max((best[end][0] - worst(end).ends[end], end) for end in (0, 1))
            if gap <= tol:
                break
            parent = worst(end)
            try:
                halves = [_Range(p, half, degree) for half in parent.cell.halve(parent.axis(end))]
            except LimitExceeded:
                parent.cell.axis, parent.cell.halves = 0, []
                break
            parent.lows = parent.highs = {}
            for half, end in product(halves, (0, 1)):
                best[end] = min(best[end], half.corners[end])
                heappush(heaps[end], (half.ends[end], next(order), half))
            advance(1)
    return root, [worst(end).ends[end] for end in (0, 1)], [at for _, at in best]


def on_box(polynomial: Any, box: Any, variables: Any) -> tuple[Value, Box]:
    """Text takes its dimension from the box; a Polynomial keeps its own."""
    entry, sides = Entry(polynomial), Entry(box).items()
    dim = len(sides) if sides and not isinstance(polynomial, Polynomial) else None
    value = entry.value(given(None, variables)[1] or infer([entry], dim))
    if value.symbols:
        raise InputError("symbols have no size: give them values with `subs` first")
    return value, read_box(box, value.ring.variables)


def bound(
    polynomial: Any, box: Any, *, tol: Any = "1e-9", max_cells: int = 10_000, variables: Any = None
) -> Bound:
    """Proved bounds of a real polynomial on a box [(low, high), ...], each within `tol` of the
    true extreme. If `max_cells` runs out, the bounds are wider and `converged` is false."""
    value, sides = on_box(polynomial, box, variables)
    tol, max_cells = read_rational(tol, "tol"), whole_number(max_cells, "max_cells", 1)
    if tol < 0:
        raise InputError("tol must be >= 0")
    if not all(part.is_real() for part in value.ball):
        raise InputError(
            "a complex polynomial has no lower or upper bound: bound its .real and .imag"
        )
    ball = value.at(tol.q.bit_length() + 128)
    with metered():
        root, (lower, negated), points = _search(ball, sides, tol, max_cells)
    claim = checked.Bound(ball, sides, lower, -negated, root.subdivision())
    return Bound(verified(claim), _value=value, _tol=tol, _points=points)
