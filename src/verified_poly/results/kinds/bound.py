"""Proved bounds of a polynomial on a box."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from flint import fmpq

from ...algebra.value import DEFAULT_PREC, Value
from ...certificates.labels import defined, definitions
from ...checker.core.balls import Box
from ...checker.core.conditions import require
from ...checker.core.limits import LIMITS, metered
from ...checker.core.reading import read_number
from ...checker.kinds.bound import BoundClaim
from ...checker.wording import decimal, rounded_bound
from ...errors import InputError
from ...language.entries import Entry, infer
from ...language.geometry import read_box, read_rational
from ...language.own_symbols import in_own_symbols
from ...language.variables import given
from ...limiting import whole_number
from ...polynomial import Polynomial, wrap
from ...solvers.bounds import Point, search_bounds, value_at
from ..base import Result, verified

_GUARD_BITS = 32


class Bound(Result):
    """lower <= p <= upper on the box, for every polynomial in p's balls."""

    _parts = ("polynomial", "box")
    _value: Value
    _tol: fmpq | None
    _points: list[Point]

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        corner = [str(low) for low, _ in claim.box]
        points = [tuple(map(read_number, p)) for p in labels.get("points", [corner, corner])]
        require(
            len(points) == 2
            and all(a <= x <= b for p in points for x, (a, b) in zip(p, claim.box, strict=True)),
            "its points are not two points of the box",
        )
        value = defined(claim.polynomial, labels.get("polynomial"))
        tol = read_number(labels["tol"]) if "tol" in labels else None
        return {"_value": value, "_tol": tol, "_points": points}

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("lower", "upper", "gap", "converged")}

    def _labels(self) -> dict[str, Any]:
        points = [list(map(str, point)) for point in self._points]
        tol = {} if self._tol is None else {"tol": str(self._tol)}
        return {"polynomial": definitions([self._value])[0], **tol, "points": points}

    @property
    def lower(self) -> fmpq:
        return fmpq(self._claim.lower)

    @property
    def upper(self) -> fmpq:
        return fmpq(self._claim.upper)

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
        return [value_at(self._claim.polynomial, at) for at in self._points]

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
        _, radius = value_at(ball, tuple(max(-low, high) for low, high in box))
        prec = DEFAULT_PREC + _GUARD_BITS + tol.q.bit_length() + radius.ceil().bit_length()
        ball, aim = value.at(min(prec, LIMITS.get().precision)), tol / 2
    with metered():
        root, (lower, negated), points = search_bounds(ball, box, aim, max_cells, modulus)
    claim = BoundClaim(ball, box, lower, -negated, root.subdivision())
    return Bound(verified(claim), _value=value, _tol=tol, _points=points)


@in_own_symbols
def bound(
    polynomial: Any, box: Any, *, tol: Any = "1e-9", max_cells: int = 10_000, variables: Any = None
) -> Bound:
    """Proved bounds of a real polynomial on a box [(low, high), ...], each within `tol` of the
    true extreme. If `max_cells` runs out, the bounds are wider and `converged` is false."""
    (value,), sides = on_box([polynomial], box, variables)
    return bounded(value, sides, tol, max_cells)


def attained(bound: Bound) -> list[tuple[fmpq, fmpq]]:
    return bound._attained
