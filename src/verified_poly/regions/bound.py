"""Proved bounds of a polynomial on a box, by halving where Bernstein coefficients overshoot."""

from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import count, product
from typing import Any, Self

from flint import fmpq

from ..algebra.value import DEFAULT_PREC, Value, constant, substitute
from ..checker import bound as checked
from ..checker.balls import Ball, Box
from ..checker.bernstein import degrees, on_cells
from ..checker.limits import LIMITS, LimitExceeded, metered, require
from ..checker.reading import number
from ..checker.wording import decimal, rounded_bound
from ..errors import InputError
from ..language.entries import Entry, infer
from ..language.geometry import read_box, read_rational
from ..language.own_symbols import in_own_symbols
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
    _tol: fmpq | None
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
        tol = number(labels["tol"]) if "tol" in labels else None
        return cls(claim, _value=value, _tol=tol, _points=points)

    def _labels(self) -> dict[str, Any]:
        points = [list(map(str, point)) for point in self._points]
        tol = {} if self._tol is None else {"tol": str(self._tol)}
        return {"polynomial": definitions([self._value])[0], **tol, "points": points}

    @property
    def lower(self) -> fmpq:
        return self._claim.lower

    @property
    def upper(self) -> fmpq:
        return self._claim.upper

    @property
    @in_own_symbols
    def polynomial(self) -> Polynomial:
        """With wide coefficients, the certificate's balls, which are what `gap` speaks of."""
        return wrap(Value(self._claim.polynomial) if self._value.is_wide else self._value)

    @property
    def box(self) -> list[tuple[fmpq, fmpq]]:
        return list(self._claim.box)

    @cached_property
    def _attained(self) -> list[tuple[fmpq, fmpq]]:
        """The midpoint and the radius of p at the lowest and at the highest point found."""
        return [_evaluate(self._claim.polynomial, at) for at in self._points]

    @property
    def gap(self) -> fmpq:
        """Each bound is within this of the true extreme, taken over all polynomials in p's balls."""
        return self._gap(self.lower, self.upper)

    def _gap(self, lower: fmpq, upper: fmpq) -> fmpq:
        (low, below), (high, above) = self._attained
        if not self._value.is_wide:
            # The radii are rounding errors, as of pi: p is one unknown member, not all of them.
            below, above = -below, -above
        return max(low - below - lower, upper - high - above)

    @property
    def converged(self) -> bool:
        """Whether `gap` is within the tolerance. The bounds are proved either way."""
        return self.gap <= (self._tol or 0)

    def __str__(self) -> str:
        printed = rounded_bound(self.lower, upward=False)[1], rounded_bound(self.upper)[1]
        text = (
            f"Proved: {super().__str__()}\n"
            f"Each bound is within {decimal(self._gap(*printed))} of the true extreme"
            + " over all polynomials in the balls"
            * self._value.is_wide
        )
        if self._tol is None or self.converged:
            return text + "."
        return (
            f"{text}: the budget ran out before tol = {decimal(self._tol)}. "
            "Raise max_cells, tol or the limits on work and precision."
        )


def _evaluate(p: Ball, at: Point) -> tuple[fmpq, fmpq]:
    images = dict(zip(p.mid.ring.variables, map(constant, at), strict=True))
    mid, rad = substitute(Value(p), images).ball
    return sum(mid.terms().values(), _ZERO), sum(rad.terms().values(), _ZERO)


class _Range:
    """On one cell, for each end: a proved bound, the best corner, and the side to halve next.

    The coefficients are not kept: thousands of waiting cells would fill the memory.
    """

    def __init__(self, p: Ball, cell: Cell, degree: list[int]) -> None:
        self.cell, box = cell, cell.box
        ((mid, rad), weights), *_ = on_cells(p, box, [0])
        mids, rads, scale = mid.terms(), rad.terms(), weights.terms()
        lows = highs = {key: mids.get(key, _ZERO) / w for key, w in scale.items()}
        if rads:
            radii = {key: rads.get(key, _ZERO) / w for key, w in scale.items()}
            highs = {key: c + radii[key] for key, c in lows.items()}
            lows = {key: c - radii[key] for key, c in lows.items()}
            self.axes = [_axis(end, box, degree) for end in (lows, highs)]
        else:
            self.axes = [_axis(lows, box, degree)] * 2
        sides = [{0: low, n: high} for n, (low, high) in zip(degree, box, strict=True)]
        corners = {
            (*key, 0, 0): tuple(side[k] for side, k in zip(sides, key, strict=True))
            for key in product(*sides)
        }
        # The upper end is kept negated, so that both ends are minima.
        self.ends = min(lows.values()), -max(highs.values())
        self.corners = [
            min((lows[key], at) for key, at in corners.items()),
            min((-highs[key], at) for key, at in corners.items()),
        ]


def _axis(values: dict[tuple[int, ...], fmpq], box: Box, degree: list[int]) -> int:
    """The side along which the coefficients bend most. Without bends, the corners are extreme."""

    def overshoot(axis: int) -> fmpq:
        def moved(key: tuple[int, ...], step: int) -> fmpq:
            return values[*key[:axis], key[axis] + step, *key[axis + 1 :]]

        n = degree[axis]
        bends = (
            abs(moved(k, -1) - 2 * c + moved(k, 1)) for k, c in values.items() if 0 < k[axis] < n
        )
        return n * max(bends, default=_ZERO)

    axes = [k for k, (low, high) in enumerate(box) if degree[k] and low < high]
    return max(axes, key=overshoot) if len(axes) > 1 else max(axes, default=0)


def _search(
    p: Ball, box: Box, tol: fmpq, max_cells: int, modulus: bool
) -> tuple[Cell, list[fmpq], list[Point]]:
    degree, root, order = degrees(p, 0, len(box)), Cell(box), count()
    first = _Range(p, root, degree)
    best, heaps = first.corners, [[(end, next(order), first)] for end in first.ends]

    def worst(end: int) -> _Range:
        while heaps[end][0][2].cell.halves:
            heappop(heaps[end])
        return heaps[end][0][2]

    with progress(None, "cell") as advance:
        for _ in range(max_cells - 1):
            reached = [min(best)[0]] * 2 if modulus else [value for value, _ in best]
            gap, end = max((reached[end] - worst(end).ends[end], end) for end in (0, 1))
            if gap <= tol:
                break
            parent = worst(end)
            try:
                halves = [_Range(p, half, degree) for half in parent.cell.halve(parent.axes[end])]
            except LimitExceeded:
                parent.cell.axis, parent.cell.halves = 0, []
                break
            for half, end in product(halves, (0, 1)):
                best[end] = min(best[end], half.corners[end])
                heappush(heaps[end], (half.ends[end], next(order), half))
            advance(1)
    return root, [worst(end).ends[end] for end in (0, 1)], [at for _, at in best]


def on_box(polynomials: Sequence[Any], box: Any, variables: Any) -> tuple[list[Value], Box]:
    """Text takes its dimension from the box; a Polynomial keeps its own."""
    entries, sides = list(map(Entry, polynomials)), Entry(box).items()
    dim = len(sides) if sides and not any(isinstance(p, Polynomial) for p in polynomials) else None
    names = given(None, variables)[1] or infer(entries, dim)
    values = [entry.value(names) for entry in entries]
    if any(value.symbols for value in values):
        raise InputError("symbols have no size: give them values with `subs` first")
    return values, read_box(box, names)


def bounded(value: Value, box: Box, tol: Any, max_cells: Any, modulus: bool = False) -> Bound:
    """With `modulus`, only the end that is farther from zero is brought within `tol`."""
    tol, max_cells = read_rational(tol, "tol"), whole_number(max_cells, "max_cells", 1)
    if tol < 0:
        raise InputError("tol must be >= 0")
    if not all(part.is_real() for part in value.ball):
        raise InputError(
            "a complex polynomial has no lower or upper bound: bound its .real and .imag"
        )
    ball, aim = value.ball, tol
    if value.recipe:
        # Rounding must stay far below tol even where the constants or the box are huge.
        _, radius = _evaluate(ball, tuple(max(-low, high) for low, high in box))
        prec = DEFAULT_PREC + 32 + tol.q.bit_length() + radius.ceil().bit_length()
        ball, aim = value.at(min(prec, LIMITS.get().precision)), tol / 2
    with metered():
        root, (lower, negated), points = _search(ball, box, aim, max_cells, modulus)
    claim = checked.Bound(ball, box, lower, -negated, root.subdivision())
    return Bound(verified(claim), _value=value, _tol=tol, _points=points)


@in_own_symbols
def bound(
    polynomial: Any, box: Any, *, tol: Any = "1e-9", max_cells: int = 10_000, variables: Any = None
) -> Bound:
    """Proved bounds of a real polynomial on a box [(low, high), ...], each within `tol` of the
    true extreme. If `max_cells` runs out, the bounds are wider and `converged` is false."""
    (value,), sides = on_box([polynomial], box, variables)
    return bounded(value, sides, tol, max_cells)
