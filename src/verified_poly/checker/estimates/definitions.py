"""Constants such as pi, as symbols with intervals: `identities` 1 to 3."""

from collections.abc import Collection, Sequence
from typing import Annotated, NamedTuple

from flint import fmpq, fmpz, fmpz_mpoly

from ..arithmetic.balls import Box, as_number, enclose
from ..arithmetic.polynomials import Exponents, Quotient, Ring
from ..arithmetic.reals import at_origin, context_for
from ..core.conditions import Condition, require
from ..core.reading import Reader
from ..expressions.analytic import FUNCTIONS, Expression, Pi, RealBall
from ..expressions.trees import Call
from .models import Piece, Run


def _read_function(_: Reader, data: object) -> str:
    require(type(data) is str and data in ("pi", *FUNCTIONS), "unknown function")
    return str(data)


class Definition(NamedTuple):
    symbol: int
    function: Annotated[str, _read_function]
    argument: Quotient
    model: Sequence[Piece]


def ends_on(q: Quotient, box: Box) -> tuple[fmpq, fmpq]:
    """m and r with |q - m| <= r on the box, for a real quotient in the symbols."""
    ball = enclose(q, box)
    return as_number(ball.mid), as_number(ball.rad)


def positions_in(q: Quotient) -> set[int]:
    """Of the variables, symbols and i that occur."""
    return {k for p in (q.num, q.den) for k, n in enumerate(p.degrees()) if n > 0}


def defining_expression(function: str, argument: Quotient, box: Box) -> Expression:
    context = context_for(argument.ring.variables)
    mid, rad = ends_on(argument, box)  # it must exist, even for pi
    if function == "pi":
        return Pi()
    return Call(function, RealBall(context.constant(mid), context.constant(rad)))


def intervals_of(ring: Ring, definitions: Sequence[Definition]) -> Box:
    """An interval for each symbol. That of a constant holds its value.

    A free symbol gets [1, 1], where the lengths of normals are tested.
    """
    box = [(fmpq(1), fmpq(1))] * len(ring.symbols)
    defined: set[int] = set()  # positions among the generators
    for symbol, function, argument, model in definitions:
        place = f"in the definition of {ring.symbols[symbol]}"
        with Condition("identities 1", place):
            require(ring.dim + symbol not in defined, "it has two")
            require(
                positions_in(argument) <= defined, "an argument holds more than earlier constants"
            )
            require(function != "pi" or not argument, "pi takes no argument")
        with Condition("identities 2", place):
            expression = defining_expression(function, argument, box)
            p, alpha = Run(model, context_for(ring.variables).gens())(expression)
            require(p.is_constant(), "the model is not constant")
        value = at_origin(p)
        box[symbol] = (value - alpha, value + alpha)
        defined.add(ring.dim + symbol)
    return box


def is_nonzero(ring: Ring, p: fmpz_mpoly, constants: Collection[int], box: Box) -> bool:
    """True only if p stays a nonzero polynomial in the free symbols, at the constants' values.

    Collected by its monomials in the free symbols and i, p has real polynomials in the constants
    as coefficients. It is enough that the enclosure of one of them leaves out 0.
    """
    positions = {ring.dim + symbol for symbol in constants}
    coefficients: dict[Exponents, dict[Exponents, fmpz]] = {}
    for key, c in p.terms():
        of_constants = tuple(n if k in positions else 0 for k, n in enumerate(key))
        of_others = tuple(0 if k in positions else n for k, n in enumerate(key))
        coefficients.setdefault(of_others, {})[of_constants] = c
    for terms in coefficients.values():
        mid, rad = ends_on(Quotient(ring, ring.context.from_dict(terms), ring.one), box)
        if rad < abs(mid):
            return True
    return False
