"""Enclosures of norms. The sup norm rests on a certified bound; the others are exact sums."""

from math import prod
from typing import Any, NamedTuple

from flint import fmpq

from ...algebra.integrals import moment
from ...algebra.quotients import split_complex
from ...algebra.value import Value
from ...checker.core.balls import Box
from ...checker.core.limits import metered
from ...checker.core.polynomials import Quotient
from ...checker.lemmas.sizes import root_above, squared_moduli
from ...errors import InputError
from ...language.entries import Entry, infer
from ...language.geometry import read_rational
from ...language.variables import given
from .bound import attained, bounded, on_box


class Norm(NamedTuple):
    """lower <= the norm <= upper, for every polynomial in the balls."""

    lower: fmpq
    upper: fmpq

    def __reduce__(self) -> tuple[Any, ...]:
        from ...pickling import restore

        return restore, ("norm", *((int(end.p), int(end.q)) for end in self))


def _root(square: fmpq) -> Norm:
    # Both ends share a denominator, so that a sum of many roots stays short.
    return Norm(fmpq(((square.p * square.q) << 128).isqrt(), square.q << 64), root_above(square))


def norm(
    polynomial: Any,
    kind: str,
    box: Any = None,
    *,
    weight: Any = None,
    tol: Any = "1e-9",
    max_cells: int = 10_000,
    variables: Any = None,
) -> Norm:
    """The "sup", "L2" or "H1" norm on a box, or "l1": the sum of |c_a| weight^a.

    For a tuple, sup is the largest over its components, and the others sum over them. `weight` is
    one number, or one for each variable. `tol` and `max_cells` are those of `bound`.
    """
    if kind not in ("sup", "L2", "H1", "l1"):
        raise InputError(f'unknown norm {kind!r}: choose "sup", "L2", "H1" or "l1"')
    components = list(polynomial) if isinstance(polynomial, list | tuple) else [polynomial]
    if not components or (box is None and kind != "l1"):
        raise InputError(f"the {kind} norm needs a polynomial and a box, such as [(0, 1), (0, 1)]")
    if kind == "l1":
        found = _l1(list(map(Entry, components)), 1 if weight is None else weight, variables)
        return Norm(*(sum(ends, fmpq(0)) for ends in zip(*found, strict=True)))
    if weight is not None:
        raise InputError(f"the {kind} norm takes no weight: multiply the polynomial instead")
    values, sides = on_box(components, box, variables)
    if kind == "sup":
        found = [_sup(value, sides, tol, max_cells) for value in values]
        return Norm(*map(max, zip(*found, strict=True)))
    if kind == "H1":
        values += [value.diff(x) for value in values for x in value.ring.variables]
    with metered():
        centre = _root(sum((_integral(v.ball.mid, sides, False) for v in values), fmpq(0)))
        radius = root_above(sum((_integral(v.ball.rad, sides, True) for v in values), fmpq(0)))
    return Norm(max(centre.lower - radius, fmpq(0)), centre.upper + radius)


def _integral(q: Quotient, box: Box, absolute: bool) -> fmpq:
    """The integral of |q(x)|^2, or of |q(|x|)|^2."""
    real, imaginary = split_complex(q)
    terms = (real * real + imaginary * imaginary).terms()
    return sum((c * moment(box, key[: len(box)], absolute) for key, c in terms.items()), fmpq(0))


def _sup(value: Value, box: Box, tol: Any, max_cells: int) -> Norm:
    found = bounded(value, box, tol, max_cells, modulus=True)
    reached = max(abs(mid) - rad for mid, rad in attained(found))
    return Norm(max(reached, fmpq(0)), max(found.upper, -found.lower))


def _l1(entries: list[Entry], weight: Any, variables: Any) -> list[Norm]:
    items = Entry(weight).items()
    names = given(None, variables)[1] or infer(entries, len(items) if items else None)
    values = [entry.value(names) for entry in entries]
    weights = [read_rational(w, "a weight") for w in items or [weight] * len(names)]
    if any(v.symbols for v in values) or len(weights) != len(names) or min(weights) <= 0:
        raise InputError(
            "the l1 norm needs numerical coefficients, and a weight > 0 for each variable"
        )
    return [_weighted_sum(value, weights) for value in values]


def _weighted_sum(value: Value, weights: list[fmpq]) -> Norm:
    mid, rad = value.ball
    nearest = {key: c for key, c in (mid.absolute - rad).terms().items() if c > 0}

    def total(q: Quotient, end: int) -> fmpq:
        terms = squared_moduli(q).items()
        return sum((_root(c)[end] * prod(map(pow, weights, key)) for key, c in terms), fmpq(0))

    return Norm(total(value.ring.from_terms(nearest), 0), total(value.ball.magnitude(), 1))
