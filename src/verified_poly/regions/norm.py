"""Enclosures of norms. The sup norm rests on a certified bound; the others are exact sums."""

from math import prod
from typing import Any, NamedTuple

from flint import fmpq

from ..algebra.integrals import moment
from ..algebra.quotients import split_complex
from ..algebra.value import Value
from ..checker.balls import Box, root_above, squared_moduli
from ..checker.limits import metered
from ..checker.polynomials import Quotient
from ..errors import InputError
from ..language.entries import Entry, infer
from ..language.geometry import read_rational
from ..language.variables import given
from ..polynomial import wrap
from .bound import bound, on_box


class Norm(NamedTuple):
    """lower <= the norm <= upper, for every polynomial in the balls."""

    lower: fmpq
    upper: fmpq


def _root(square: fmpq) -> Norm:
    upper = root_above(square)
    return Norm(square / upper if upper else upper, upper)


def norm(
    polynomial: Any,
    kind: str,
    box: Any = None,
    *,
    weight: Any = 1,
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
        found = [_l1(Entry(p), weight, variables) for p in components]
        return Norm(*(sum(ends, fmpq(0)) for ends in zip(*found, strict=True)))
    pairs = [on_box(p, box, variables) for p in components]
    if kind == "sup":
        return Norm(*map(max, zip(*(_sup(*pair, tol, max_cells) for pair in pairs), strict=True)))
    values, sides = [value for value, _ in pairs], pairs[0][1]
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
    found = bound(wrap(value), box, tol=tol, max_cells=max_cells)
    reached = max(abs(mid) - rad for mid, rad in found._attained)
    return Norm(max(reached, fmpq(0)), max(found.upper, -found.lower))


def _l1(entry: Entry, weight: Any, variables: Any) -> Norm:
    items = Entry(weight).items()
    value = entry.value(given(None, variables)[1] or infer([entry], items and len(items) or None))
    weights = [read_rational(w, "a weight") for w in items or [weight] * value.ring.dim]
    if value.symbols or len(weights) != value.ring.dim or min(weights) <= 0:
        raise InputError(
            "the l1 norm needs numerical coefficients, and a weight > 0 for each variable"
        )
    mid, rad = value.ball
    nearest = {key: c for key, c in (mid.absolute - rad).terms().items() if c > 0}

    def total(q: Quotient, end: int) -> fmpq:
        terms = squared_moduli(q).items()
        return sum((_root(c)[end] * prod(map(pow, weights, key)) for key, c in terms), fmpq(0))

    return Norm(total(value.ring.from_terms(nearest), 0), total(value.ball.magnitude(), 1))
