"""Constants such as pi and sqrt(2), as symbols. A name depends only on its definition."""

import re
import sys
from collections.abc import Iterable, Mapping
from hashlib import sha256
from math import prod
from typing import Any, NamedTuple

from flint import acb, arb, fmpq, fmpz_mpoly

from ..checker.arithmetic.polynomials import Quotient, factors, ring_of
from ..checker.core.limits import within
from ..checker.statements.wording import show
from ..errors import InputError, Undecided
from .arbs import precision
from .quotients import NUMBERS, cancel, generator, project, split_complex, used, whole
from .values import UNIT, Value, constant, exact

PREFIX = "constant_"


class Constant(NamedTuple):
    function: str
    argument: Quotient
    text: str
    depth: int


CONSTANTS = {"pi": Constant("pi", NUMBERS.nothing, "pi", 0)}


def symbol(name: str) -> Quotient:
    return generator(ring_of((), (name,)), name)


def alone(q: Quotient) -> Quotient:
    """A quotient without variables, in the ring of its own symbols."""
    return project(q, ring_of((), tuple(sorted(used(q)))))


def spelt(text: str) -> str:
    return re.sub(rf"\b{PREFIX}\w+", lambda name: CONSTANTS[name[0]].text, text)


def in_order(names: Iterable[str]) -> list[str]:
    """The constants among the names, with all that they rest on, each after those."""
    found, pending = set[str](), [name for name in names if name in CONSTANTS]
    while pending:
        found.add(name := pending.pop())
        pending += used(CONSTANTS[name].argument) - found
    return sorted(found, key=lambda name: (CONSTANTS[name].depth, name))


def ball_power(base: Any, n: int) -> Any:
    """arb's own power fails on a ball around 0."""
    found = base
    for digit in f"{n:b}"[1:]:
        found = found * found * base if digit == "1" else found * found
    return found


def in_balls(q: Quotient, at: Mapping[str, Any] | None = None) -> Any:
    """An `arb` or an `acb`, at FLINT's present precision."""
    values = {"I": acb(0, 1), **(at or {})}
    for name in used(q) - values.keys():
        if name not in CONSTANTS:
            raise InputError(f"the symbol {name} has no numerical value: give it one with `subs`")
        function, argument, _, _ = CONSTANTS[name]
        values[name] = arb.pi() if name == "pi" else getattr(in_balls(argument), function)()

    def value(p: fmpz_mpoly) -> Any:
        names = (*q.ring.names, "I")
        terms = (
            prod(
                (ball_power(values[x], int(n)) for x, n in zip(names, key, strict=False) if n),
                start=arb(c),
            )
            for key, c in p.terms()
        )
        return sum(terms, arb(0))

    return value(q.num) / value(q.den)


def sign_at_constants(q: Quotient) -> int:
    for bits in (128, 4096) if q else ():
        with precision(bits):
            if (value := in_balls(q)) > 0 or value < 0:
                return 1 if value > 0 else -1
    if q:
        raise Undecided(f"{spelt(show(q)):.200} may be 0: simplify it")
    return 0


def _in_full(q: Quotient) -> str:
    """`show` cuts long numbers short, which would give two constants one name."""
    text = show(q, sys.maxsize)
    if "..." not in text:
        return text
    return str(q.num) if q.den.is_one() else f"({q.num})/({q.den})"


def _defined(function: str, argument: Quotient) -> Value:
    argument = alone(cancel(argument))
    inner = _in_full(argument)
    name = PREFIX + sha256(f"{function} {inner}".encode()).hexdigest()[:20]
    depth = 1 + max((CONSTANTS[x].depth for x in used(argument)), default=0)
    within("nesting", 200 * depth)
    CONSTANTS.setdefault(name, Constant(function, argument, f"{function}({spelt(inner)})", depth))
    return exact(symbol(name))


def _rational_root(number: fmpq) -> Value:
    whole_part, found = number.p * number.q, constant(1 / fmpq(number.q))
    is_small = whole_part.bit_length() < 80
    for prime, count in whole_part.factor() if is_small else [(whole_part, 1)]:
        if count % 2 and prime.is_square():
            found *= constant(fmpq(prime.isqrt()))
        elif count % 2:
            found *= _defined("sqrt", NUMBERS.constant(fmpq(prime)))
        found *= constant(fmpq(prime) ** (count // 2))
    return found


def square_root(q: Quotient) -> Value | None:
    """Some root of a real quotient; None if it would be a root of a free symbol."""
    ring, p = q.ring, q.num * q.den
    if not p:
        return constant(0)
    outside, inside = ring.one, ring.one
    for factor, count in factors(p):
        outside, inside = outside * factor ** (count // 2), inside * factor ** (count % 2)
    content = (p / (outside**2 * inside)).leading_coefficient()
    rest, sign = whole(ring, inside), 1 if content > 0 else -1
    if not used(rest) <= CONSTANTS.keys():
        return None
    found = exact(cancel(Quotient(ring, outside, q.den))) * _rational_root(fmpq(abs(content)))
    if not inside.is_one():
        rest_sign = sign_at_constants(rest)
        found, sign = found * _defined("sqrt", rest if rest_sign > 0 else -rest), sign * rest_sign
    return found if sign > 0 else found * UNIT


def _exponential(q: Quotient) -> Value:
    if not q.den.is_constant():
        return _defined("exp", q)
    found = constant(1)
    for key, c in q.terms().items():
        is_small = abs(c.p) <= 1000
        base = _defined("exp", q.ring.from_terms({key: fmpq(1, c.q) if is_small else abs(c)}))
        found *= base ** (int(c.p) if is_small else 1 if c > 0 else -1)
    return found


def _circular(name: str, q: Quotient) -> Value:
    turns = (exact(q) / exact(symbol("pi"))).rational
    if turns is None or turns.q not in (1, 2, 3, 4, 6):
        is_negative = q.num.leading_coefficient() * q.den.leading_coefficient() < 0
        found = _defined(name, -q if is_negative else q)
        return -found if is_negative and name == "sin" else found
    turns += fmpq(name == "cos", 2)
    share = min(turns - turns.floor(), turns.ceil() - turns)
    # The square of the sine, in quarters, by the angle's share of pi.
    size = {0: 0, 6: 1, 4: 2, 3: 3, 2: 4}[int(share.q) if share else 0]
    return (
        _rational_root(fmpq(size, 4)) * constant((-1) ** int(turns.floor() % 2))
        if size
        else constant(0)
    )


def at_constant(name: str, q: Quotient) -> Value:
    """A function at a number that holds constants and no free symbol, exactly."""
    real, imaginary = split_complex(q := cancel(q))
    z, half = exact(q), constant(fmpq(1, 2))
    if name in ("tan", "tanh"):
        return at_constant(name.replace("tan", "sin"), q) / at_constant(
            name.replace("tan", "cos"), q
        )
    if name == "exp":
        turn = _circular("cos", imaginary) + UNIT * _circular("sin", imaginary)
        return _exponential(real) * turn
    if name in ("sinh", "cosh"):
        a, b = at_constant("exp", q), at_constant("exp", -q)
        return (a - b if name == "sinh" else a + b) * half
    if name in ("sin", "cos"):
        if not imaginary:
            return _circular(name, real)
        found = at_constant(f"{name}h", (z * UNIT).ball.mid)
        return -UNIT * found if name == "sin" else found
    if imaginary or (name == "log" and sign_at_constants(real) <= 0):
        raise InputError(f"{name} needs a {'positive' if name == 'log' else 'real'} argument here")
    if name == "sqrt":
        root = square_root(real) or constant(0)
        return -root if min(map(sign_at_constants, split_complex(root.ball.mid))) < 0 else root
    return constant(0) if z.rational == int(name == "log") else _defined(name, real)
