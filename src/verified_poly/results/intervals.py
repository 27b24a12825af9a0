"""Pairs of proved bounds, and the exact numbers at their ends."""

import math
import operator
import re
from collections.abc import Callable, Iterator
from numbers import Number, Real
from typing import Any

from flint import arb, fmpq, fmpz

from ..algebra.numbers import as_printed, from_decimal, is_float, nearest_float
from ..algebra.operations import ends
from ..algebra.values import DEFAULT_PREC
from ..checker.statements.formulas import decimal_ends
from ..errors import InputError
from ..language.entries import Entry
from ..language.printing import rounded
from ..pickling import restore

_MOST_DIGITS = 400  # of any double's range, which a format may ask for


def _exact(other: Any) -> Any:
    """A float is the decimal that it prints as."""
    is_finite = is_float(other) and abs(other) < float("inf")
    return (
        from_decimal(as_printed(other)) if is_finite and not isinstance(other, complex) else other
    )


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[["End", Any], Any]:
    def method(self: "End", other: object) -> Any:
        if not isinstance(other := _exact(other), Number | fmpq | fmpz | arb):
            return NotImplemented
        return (
            compare(0.0, other) if isinstance(other, float) else compare(fmpq(self), _plain(other))
        )

    return method


def _arithmetic(combine: Callable[[Any, Any], Any]) -> tuple[Callable[["End", Any], Any], ...]:
    def kept(found: object) -> Any:
        return End(found) if isinstance(found, fmpq) else found

    return (
        lambda self, other: kept(combine(fmpq(self), _plain(_exact(other)))),
        lambda self, other: kept(combine(_plain(_exact(other)), fmpq(self))),
    )


def _plain(other: Any) -> Any:
    is_fraction = type(other).__name__ == "Fraction"
    return (
        fmpq(other.numerator, other.denominator)
        if is_fraction
        else fmpq(other)
        if isinstance(other, End)
        else other
    )


class End(fmpq):
    """An `fmpq` that also meets floats. `float` and `format` round a bound outward."""

    direction = 0

    @classmethod
    def upper(cls, value: fmpq) -> "End":
        found = cls(value)
        found.direction = 1
        return found

    @classmethod
    def lower(cls, value: fmpq) -> "End":
        found = cls(value)
        found.direction = -1
        return found

    __lt__, __le__, __gt__, __ge__ = map(
        _comparison, (operator.lt, operator.le, operator.gt, operator.ge)
    )
    __eq__, __ne__ = map(_comparison, (operator.eq, operator.ne))
    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)

    def __hash__(self) -> int:
        return hash(fmpq(self))

    def __neg__(self) -> "End":
        return End(-fmpq(self))

    def __abs__(self) -> "End":
        return End(abs(fmpq(self)))

    def __float__(self) -> float:
        near = nearest_float(self)
        is_inward = self.direction * (fmpq(self) - fmpq(*near.as_integer_ratio())) > 0
        return math.nextafter(near, self.direction * math.inf) if is_inward else near

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, ("end", int(self.p), int(self.q), self.direction)

    def __format__(self, spec: str) -> str:
        import decimal

        if not re.search(r"[eEfFgG%]$|\.[0-9]+$", spec):
            return format(str(self), spec)
        modes = decimal.ROUND_HALF_EVEN, decimal.ROUND_CEILING, decimal.ROUND_FLOOR
        spec = spec if "." in spec else f"{spec[:-1]}.6{spec[-1]}"
        with decimal.localcontext(rounding=modes[self.direction]):
            text = format(
                decimal.Decimal(rounded(fmpq(self), _MOST_DIGITS, self.direction)[0]), spec
            )
        return re.sub(r"(?<=[eE][-+])(?=[0-9]\b)", "0", text)  # as a float's exponent is


Real.register(End)  # so that pytest.approx takes it


class Interval:
    """lower <= a number <= upper. It unpacks and compares as that pair, and prints rounded outward."""

    def __init__(self, lower: object, upper: object) -> None:
        pair = vars(self)["_pair"] = ends_of(lower)[0], ends_of(upper)[1]
        if pair[0] > pair[1]:
            raise InputError("this interval is reversed: write the lower end first")

    def _ends(self) -> tuple[fmpq, fmpq]:
        pair: tuple[fmpq, fmpq] = vars(self)["_pair"]
        return pair

    @property
    def lower(self) -> End:
        return End.lower(self._ends()[0])

    @property
    def upper(self) -> End:
        return End.upper(self._ends()[1])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an interval is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, ("interval", *((int(end.p), int(end.q)) for end in self))

    def __iter__(self) -> Iterator[End]:
        return iter((self.lower, self.upper))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __eq__(self, other: object) -> bool:
        return (
            tuple(self) == tuple(other) if isinstance(other, Interval | tuple) else NotImplemented
        )

    def __lt__(self, other: "Interval | tuple[Any, ...]") -> bool:
        return tuple(self) < tuple(other) if isinstance(other, Interval | tuple) else NotImplemented

    def __le__(self, other: "Interval | tuple[Any, ...]") -> bool:
        return (
            tuple(self) <= tuple(other) if isinstance(other, Interval | tuple) else NotImplemented
        )

    def __gt__(self, other: "Interval | tuple[Any, ...]") -> bool:
        return tuple(self) > tuple(other) if isinstance(other, Interval | tuple) else NotImplemented

    def __ge__(self, other: "Interval | tuple[Any, ...]") -> bool:
        return (
            tuple(self) >= tuple(other) if isinstance(other, Interval | tuple) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __contains__(self, thing: object) -> bool:
        """For a number, a formula such as "pi/4", or the whole of a ball or an interval."""
        lower, upper = self._ends()
        return excess(thing, lower, upper) <= 0

    def __float__(self) -> float:
        """The midpoint, which is not rigorous."""
        return nearest_float(sum(self._ends(), fmpq(0)) / 2)

    def __format__(self, spec: str) -> str:
        return f"[{self.lower:{spec}}, {self.upper:{spec}}]" if spec else str(self)

    def __repr__(self) -> str:
        return "[{}, {}]".format(*decimal_ends(*self._ends()))


def excess(thing: Any, lower: fmpq, upper: fmpq) -> End | float:
    """How far a number or a ball reaches beyond two ends. A float may mean its decimal or its bits."""
    if is_float(thing) and not math.isfinite(thing):
        return math.inf
    readings = [thing, fmpq(*map(int, thing.as_integer_ratio()))] if is_float(thing) else [thing]
    spans = (ends_of(x, 2 * max(lower.height_bits(), upper.height_bits())) for x in readings)
    return End.upper(min(max(lower - low, high - upper) for low, high in spans))


def ends_of(thing: object, bits: int = 0) -> tuple[fmpq, fmpq]:
    """Of an interval, a ball or a real number."""
    if isinstance(thing, Interval):
        return fmpq(thing.lower), fmpq(thing.upper)
    if isinstance(thing, fmpq):
        return fmpq(thing), fmpq(thing)
    found = ends(Entry(as_printed(thing)).value(()).at(bits + DEFAULT_PREC))
    if found is None:
        raise InputError(f"{thing!r:.60} is not a real number, a real ball or an interval")
    return found


def unpickled(lower: tuple[int, int], upper: tuple[int, int]) -> Interval:
    return Interval(fmpq(*lower), fmpq(*upper))


def unpickled_end(p: int, q: int, direction: int) -> End:
    found = End(p, q)
    found.direction = direction
    return found
