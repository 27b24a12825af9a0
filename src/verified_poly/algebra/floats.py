"""Evaluation on NumPy arrays. It is fast and NOT rigorous, unless correct rounding is asked for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..checker.arithmetic.balls import Ball
from ..checker.arithmetic.polynomials import I_POWER, Quotient
from ..errors import InputError, Undecided, warn
from ..optional import library
from .linear import blocks
from .numbers import from_python, nearest_float
from .quotients import split_complex

# Values are spoilt when rounding may cost more than this share of the largest of them.
_TOLERATED = 1e-9
_CACHED_NUMBERS = 1 << 17
_SPARSEST = 4  # entries of a matrix for each one that is not zero


def _require_numbers(polynomials: Sequence[Quotient]) -> type:
    if not all(q.is_numeric() for q in polynomials):
        raise InputError(
            "symbols have no numerical value: give them one with a solution's `subs`, or in the equation"
        )
    return float if all(q.is_real() for q in polynomials) else complex


def flat_coordinates(point: Sequence[Any], exactly: bool = False) -> tuple[list[Any], Any]:
    """Flat arrays, and a function that gives rows of values their shape and their mask."""
    np = library("numpy")
    masked = [x for x in point if isinstance(x, np.ndarray) and hasattr(x, "mask")]
    plain = [x.filled(0) if hasattr(x, "filled") else x for x in point]
    try:
        kinds = [object if exactly else complex if np.iscomplexobj(x) else float for x in plain]
        arrays = np.broadcast_arrays(*map(np.asarray, plain, kinds))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the coordinates must be arrays of numbers that broadcast: {error}"
        ) from None

    def shaped(values: Any) -> Any:
        values = values.reshape(len(values), *arrays[0].shape)
        if not masked:
            return values
        mask = reduce(np.logical_or, map(np.ma.getmaskarray, masked))
        return np.ma.masked_array(values, np.broadcast_to(mask, values.shape).copy())

    return [x.ravel() for x in arrays], shaped


def _powers(x: Any, highest: int, kind: Any) -> Any:
    """A row for each power. NumPy's `vander` fills columns, which is several times slower."""
    np = library("numpy")
    rows = np.ones((highest + 1, len(x)), kind)
    for n in range(highest):
        np.multiply(rows[n], x, out=rows[n + 1])
    return rows


class Doubles:
    """Correctly rounded coefficients. Memory is in step with the nonzero terms."""

    def __init__(self, polynomials: Sequence[Quotient]) -> None:
        np = library("numpy")
        self.kind, dim = _require_numbers(polynomials), polynomials[0].ring.dim
        seen: dict[tuple[int, ...], int] = {}
        rows = []
        for q in polynomials:
            row: dict[int, Any] = {}
            for key, c in q.terms().items():
                k, number = seen.setdefault(key[:dim], len(seen)), nearest_float(c)
                row[k] = row.get(k, 0) + (number * 1j if key[I_POWER] else number)
            rows.append((np.array(list(row), int), np.array(list(row.values()), self.kind)))
        keys = sorted(seen, key=lambda key: (sum(key), key))
        column = np.argsort([seen[key] for key in keys])
        self.exponents = np.array(keys, int).reshape(len(keys), dim)
        self._rows = [(column[used], numbers) for used, numbers in rows]

    def dense_rows(self) -> Iterator[Any]:
        """For each polynomial, its coefficients by `exponents`."""
        np = library("numpy")
        for used, numbers in self._rows:
            row = np.zeros(len(self.exponents), self.kind)
            row[used] = numbers
            yield row

    @cached_property
    def _products(self) -> list[tuple[Any, Any, Any]]:
        """Rows, exponents and a matrix, for groups of polynomials that share many monomials."""
        np = library("numpy")
        pending, products = list(blocks([used for used, _ in self._rows])), []
        while pending:
            group = pending.pop()
            every = np.concatenate([self._rows[i][0] for i in group])
            columns = np.unique(every)
            if len(group) * len(columns) > max(_CACHED_NUMBERS, _SPARSEST * len(every)):
                pending += group[: len(group) // 2], group[len(group) // 2 :]
            elif len(columns):
                matrix = np.zeros((len(group), len(columns)), self.kind)
                for row, (used, numbers) in zip(
                    matrix, (self._rows[i] for i in group), strict=True
                ):
                    row[np.searchsorted(columns, used)] = numbers
                products.append((np.array(group), self.exponents[columns].T, matrix))
        return products

    def _reach(self, sizes: Any) -> Any:
        """For each polynomial, the largest sum of its terms' moduli at some points."""
        np = library("numpy")
        reach = np.zeros(len(self._rows))
        for rows, exponents, matrix in self._products:
            powers = (x ** n[:, None] for x, n in zip(sizes, exponents, strict=True))
            reach[rows] = np.fmax.reduce(abs(matrix) @ reduce(np.multiply, powers), axis=1)
        return reach

    def approx_values(self, point: Sequence[Any]) -> Any:
        """Values with a leading axis for the polynomials. Warns if cancellation may spoil them."""
        np = library("numpy")
        arrays, shaped = flat_coordinates(point)
        count, kind = arrays[0].size, np.result_type(*arrays)
        values = np.zeros((len(self._rows), count), np.result_type(self.kind, kind))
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
                self._warn_if_spoilt(arrays, largest)
        return shaped(values)

    def _warn_if_spoilt(self, arrays: list[Any], largest: Any) -> None:
        """A quick bound takes the worst coordinates together; a second takes points as they are."""
        np = library("numpy")
        corner = [np.fmax.reduce(abs(x), keepdims=True) for x in arrays]
        sample = [abs(x[:: max(len(x) // 256, 1)]) for x in arrays]
        if not any(
            np.all((self._reach(at) * 2.0**-52 <= _TOLERATED * largest) & np.isfinite(largest))
            for at in (corner, sample)
        ):
            warn(
                "cancellation or overflow may have spoilt these floats: the terms are far larger "
                "than their sum. Pass rounded=True for correctly rounded values",
                RuntimeWarning,
            )


def _exactly(coordinate: Any) -> fmpq:
    with suppress(InputError, ValueError, OverflowError):
        if isinstance(coordinate, float):
            return fmpq(*coordinate.as_integer_ratio())
        value = from_python(coordinate, binary=True)
        if value is not None and value.rational is not None:
            return value.rational
    raise InputError("correct rounding needs real, finite coordinates")


def rounded_values(polynomials: Sequence[Quotient], point: Sequence[Any]) -> Any:
    """The nearest doubles to the exact values at the points' exact binary coordinates."""
    np = library("numpy")
    arrays, shaped = flat_coordinates(point, exactly=True)
    values = np.zeros((len(polynomials), arrays[0].size), _require_numbers(polynomials))
    points = [list(map(_exactly, at)) for at in zip(*arrays, strict=True)]
    for row, q in zip(values, polynomials, strict=True):
        unused = [fmpq(0)] * (len(q.ring.gens) - q.ring.dim)
        for target, part in zip((row.real, row.imag), split_complex(q), strict=True):
            if part:
                p = fmpq_mpoly(part.num) / part.den.leading_coefficient()
                target[:] = [nearest_float(p(*at, *unused)) for at in points]
    return shaped(values)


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
