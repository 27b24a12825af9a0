"""Evaluation on NumPy arrays. It is fast and NOT rigorous, unless correct rounding is asked for."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..checker.balls import Ball
from ..checker.polynomials import Quotient
from ..errors import InputError, Undecided
from ..optional import require
from .linear import blocks
from .numbers import nearest_float, warn
from .quotients import split_complex

# Values are spoilt when rounding may cost more than this share of the largest of them.
_TOLERATED = 1e-9
_CACHED_NUMBERS = 1 << 17


def _require_numbers(polynomials: Sequence[Quotient]) -> type:
    if not all(q.is_numeric() for q in polynomials):
        raise InputError(
            "symbols have no numerical value: give them one with a solution's `subs`, or in the equation"
        )
    return float if all(q.is_real() for q in polynomials) else complex


def _coordinates(point: Sequence[Any]) -> tuple[list[Any], tuple[int, ...]]:
    np = require("numpy")
    try:
        arrays = [np.asarray(x, complex if np.iscomplexobj(x) else float) for x in point]
        arrays = np.broadcast_arrays(*arrays)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the coordinates must be arrays of numbers that broadcast: {error}"
        ) from None
    return [x.ravel() for x in arrays], arrays[0].shape


def _powers(x: Any, highest: int, kind: Any) -> Any:
    """A row for each power. NumPy's `vander` fills columns, which is several times slower."""
    np = require("numpy")
    rows = np.ones((highest + 1, len(x)), kind)
    for n in range(highest):
        np.multiply(rows[n], x, out=rows[n + 1])
    return rows


class Doubles:
    """`matrix` has a row of correctly rounded coefficients for each polynomial, by `exponents`."""

    def __init__(self, polynomials: Sequence[Quotient]) -> None:
        np = require("numpy")
        kind, dim = _require_numbers(polynomials), polynomials[0].ring.dim
        terms = [q.terms() for q in polynomials]
        keys = sorted({key[:dim] for t in terms for key in t}, key=lambda key: (sum(key), key))
        column = {key: k for k, key in enumerate(keys)}
        self.exponents = np.array(keys, int).reshape(len(keys), dim)
        self.matrix = np.zeros((len(polynomials), len(keys)), kind)
        for row, t in zip(self.matrix, terms, strict=True):
            for key, c in t.items():
                (row.imag if key[-2] else row.real)[column[key[:dim]]] = nearest_float(c)
        # A table's matrix is mostly zeros: polynomials that share no monomial get their own product.
        supports = [{column[key[:dim]] for key in t} for t in terms]
        groups = [
            (rows, sorted(set().union(*(supports[i] for i in rows)))) for rows in blocks(supports)
        ]
        self._products = [
            (np.array(rows), self.exponents[used].T, self.matrix[np.ix_(rows, used)])
            for rows, used in groups
            if used
        ]

    def approx_values(self, point: Sequence[Any]) -> Any:
        """Values with a leading axis for the polynomials. Warns if cancellation may spoil them."""
        np = require("numpy")
        arrays, shape = _coordinates(point)
        count, kind = arrays[0].size, np.result_type(*arrays)
        values = np.zeros((len(self.matrix), count), np.result_type(self.matrix, kind))
        highest = self.exponents.max(axis=0, initial=0)
        widest = max([int(highest.max()) + 1, *(m.shape[1] for _, _, m in self._products)])
        step, largest = max(_CACHED_NUMBERS // widest, 64), np.zeros(len(values))
        with np.errstate(all="ignore"):
            for start in range(0, count, step):
                powers = [
                    _powers(x[start : start + step], n, kind)
                    for x, n in zip(arrays, highest, strict=True)
                ]
                for rows, exponents, matrix in self._products:
                    monomials = powers[0][exponents[0]]
                    for table, column in zip(powers[1:], exponents[1:], strict=True):
                        monomials *= table[column]
                    values[rows, start : start + step] = block = matrix @ monomials
                    largest[rows] = np.fmax(largest[rows], abs(block).max(axis=1))
            if count:
                corner = np.array([np.fmax.reduce(abs(x)) for x in arrays])
                reach = abs(self.matrix) @ np.prod(corner**self.exponents, axis=1)
                if not np.all((reach * 2.0**-52 <= _TOLERATED * largest) & np.isfinite(largest)):
                    self._warn_if_spoilt(arrays, largest)
        return values.reshape(len(values), *shape)

    def _warn_if_spoilt(self, arrays: list[Any], largest: Any) -> None:
        """The quick bound took the worst coordinates together; this takes each point as it is."""
        np = require("numpy")
        sample = np.stack([abs(x[:: max(len(x) // 256, 1)]) for x in arrays], axis=-1)
        sizes = abs(self.matrix) @ np.prod(sample[None] ** self.exponents[:, None], axis=-1)
        reach = np.fmax.reduce(sizes, axis=1)
        if not np.all((reach * 2.0**-52 <= _TOLERATED * largest) & np.isfinite(largest)):
            warn(
                "cancellation or overflow may have spoilt these floats: the terms are far larger "
                "than their sum. Pass rounded=True for correctly rounded values",
                RuntimeWarning,
            )


def rounded_values(polynomials: Sequence[Quotient], point: Sequence[Any]) -> Any:
    """The nearest doubles to the exact values at the points' exact binary coordinates."""
    np = require("numpy")
    arrays, shape = _coordinates(point)
    if not all(x.dtype == float and np.isfinite(x).all() for x in arrays):
        raise InputError("correct rounding needs real, finite coordinates")
    values = np.zeros((len(polynomials), arrays[0].size), _require_numbers(polynomials))
    points = [[fmpq(*x.as_integer_ratio()) for x in p] for p in np.transpose(arrays).tolist()]
    for row, q in zip(values, polynomials, strict=True):
        unused = [fmpq(0)] * (len(q.ring.gens) - q.ring.dim)
        for target, part in zip((row.real, row.imag), split_complex(q), strict=True):
            if part:
                p = fmpq_mpoly(part.num) / part.den.leading_coefficient()
                target[:] = [nearest_float(p(*at, *unused)) for at in points]
    return values.reshape(len(polynomials), *shape)


def require_settled(balls: Sequence[Ball]) -> None:
    """Require both ends of each ball to round to one double, unless the ball holds zero."""
    for mid, rad in ((ball.mid.terms(), ball.rad.terms()) for ball in balls if ball.rad):
        for key, radius in rad.items():
            low, high = mid.get(key, 0) - radius, mid.get(key, 0) + radius
            is_negligible = low <= 0 <= high and radius * 2**53 < max(
                map(abs, mid.values()), default=0
            )
            if nearest_float(low) != nearest_float(high) and not is_negligible:
                raise Undecided(
                    "these balls are too wide to round to one double each. Raise prec, or save "
                    "the table as JSON Lines, which keeps the radii"
                )
