"""Constants such as pi, as symbols with intervals: `identities` 1 to 3."""

import operator
from collections.abc import Collection, Sequence
from typing import Annotated, Any, NamedTuple

from flint import fmpq, fmpz, fmpz_mpoly

from ..arithmetic.balls import Box, enclose
from ..arithmetic.polynomials import Quotient, Ring
from ..arithmetic.reals import at_origin, context_for
from ..core.conditions import Condition, require
from ..core.reading import Reader
from ..expressions.analytic import FUNCTIONS, Expression, Pi, RealBall
from ..expressions.trees import Call
from .models import Piece, Run


def _read_function(_: Reader, data: Any) -> str:
    require(type(data) is str and data in ("pi", *FUNCTIONS), "unknown function")
    return str(data)


class Definition(NamedTuple):
    symbol: int
    function: Annotated[str, _read_function]
    argument: Quotient
    model: Sequence[Piece]


def ends_on(q: Quotient, box: Box) -> tuple[fmpq, fmpq]:
    """The midpoint and the radius of a real quotient in the symbols."""
    mid, rad = (sum(part.terms().values(), fmpq(0)) for part in enclose(q, box))
    return mid, rad


def positions_in(q: Quotient) -> set[int]:
    """Of the variables, symbols and i that occur."""
    return {k for p in (q.num, q.den) for k, n in enumerate(p.degrees()) if n > 0}


def defining_expression(function: str, argument: Quotient, box: Box) -> Expression:
    context = context_for(argument.ring.variables)
    leaf = RealBall(*map(context.constant, ends_on(argument, box)))  # it must exist, even for pi
    return Pi() if function == "pi" else Call(function, leaf)


def intervals_of(ring: Ring, definitions: Sequence[Definition]) -> Box:
    """For each symbol. A free one gets [1, 1], where the lengths of normals are tested."""
    box, known = [(fmpq(1), fmpq(1))] * len(ring.symbols), set[int]()
    for symbol, function, argument, model in definitions:
        place = f"in the definition of {ring.symbols[symbol]}".__str__
        with Condition("identities 1", place):
            require(ring.dim + symbol not in known, "it has two")
            require(
                positions_in(argument) <= known, "an argument holds more than earlier constants"
            )
            require(function != "pi" or not argument, "pi takes no argument")
        with Condition("identities 2", place):
            expression = defining_expression(function, argument, box)
            p, alpha = Run(model, context_for(ring.variables).gens())(expression)
            require(p.is_constant(), "the model is not constant")
        box[symbol] = at_origin(p) - alpha, at_origin(p) + alpha
        known.add(ring.dim + symbol)
    return box


def is_nonzero(ring: Ring, p: fmpz_mpoly, constants: Collection[int], box: Box) -> bool:
    """Whether p stays a nonzero polynomial in the free symbols, at the constants' values."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpz]] = {}
    for key, c in p.terms():
        own = tuple(n * (k - ring.dim in constants) for k, n in enumerate(key))
        groups.setdefault(tuple(map(operator.sub, key, own)), {})[own] = c
    found = (
        ends_on(Quotient(ring, ring.context.from_dict(g), ring.one), box) for g in groups.values()
    )
    return any(rad < abs(mid) for mid, rad in found)
