"""From formulas to polynomials in the unknowns' derivatives, with waves as coefficients."""

import itertools
from typing import Any

from ..algebra.constants import spelt, symbol
from ..algebra.quotients import project
from ..algebra.real_forms import real_form
from ..algebra.values import Value
from ..algebra.wave_costs import afford_power
from ..algebra.waves import Wave, space_for
from ..checker.arithmetic.balls import point
from ..checker.arithmetic.polynomials import Quotient, ring_of
from ..checker.arithmetic.waves import quotient_of
from ..checker.core.limits import metered, spend
from ..errors import InputError
from .formulas import Jet, Scalar, fold, steps_of
from .printing import ball_text, join
from .variables import Variables

Jets = tuple[Jet, ...]


class Differential(dict[Jets, Wave]):
    def plus(self, other: "Differential") -> "Differential":
        return Differential(
            self | other | {key: self[key] + other[key] for key in self.keys() & other.keys()}
        )

    def times(self, other: "Differential") -> "Differential":
        found = Differential()
        spend(len(self) * len(other), 0, 500 * len(self) * len(other))
        for (first, a), (second, b) in itertools.product(self.items(), other.items()):
            key = tuple(sorted(first + second))
            found[key] = found[key] + a * b if key in found else a * b
        return found

    def negated(self) -> "Differential":
        return Differential({key: -w for key, w in self.items()})

    def tidy(self) -> "Differential":
        return Differential({key: own for key, w in self.items() if (own := w.tidy()).terms})

    def is_same(self, other: "Differential") -> bool:
        return not any(self.plus(other.negated()).values())


def expanded(a: Scalar, variables: Variables) -> Differential:
    steps = steps_of(a)
    values = [step for step in steps if isinstance(step, Value)]
    if not all(value.is_exact for value in values):
        raise InputError(
            "an interval cannot stand in a problem with sin, cos, exp, symbols or conditions. "
            "Make it a symbol"
        )
    symbols = {name for value in values for name in value.symbols} | (
        {"pi"} if "pi" in steps else set()
    )
    space = space_for(ring_of(variables, tuple(sorted(symbols))))
    one = Wave.of(space.ring.constant(1))

    def known(operand: Differential, role: str) -> Wave:
        if any(operand):
            raise InputError(
                f"an unknown stands in {role}: the equation must be polynomial in the unknowns"
            )
        return operand[()]

    def act(step: Any, *operands: Differential) -> Differential:
        if isinstance(step, Jet):
            return Differential({(step,): one})
        if not operands:
            return Differential(
                {(): Wave.of(project(symbol("pi") if step == "pi" else step.ball.mid, space.ring))}
            )
        first, last = operands[0], operands[-1]
        if isinstance(step, int):
            for w in first.values():
                afford_power(w.ring, w.terms, step)
            found = first
            for digit in f"{step:b}"[1:]:
                found = found.times(found).times(first) if digit == "1" else found.times(found)
            return found
        if step in ("+", "-"):
            return first.plus(last if step == "+" else last.negated())
        if step in ("*", "/"):
            return first.times(
                last if step == "*" else Differential({(): known(last, "a divisor").inverse()})
            )
        return Differential({(): known(first, f"the argument of {step}").under(step)})

    with metered():
        return fold(steps, act).tidy()


def wave_of(a: Scalar, variables: Variables) -> Wave:
    return expanded(a, variables).get((), Wave.of(ring_of(variables, ()).nothing))


def wave_text(w: Wave) -> str:
    """Text that reads back."""

    def text(q: Quotient) -> str:
        return ball_text(point(q), None)

    terms = (
        (text(q), "*".join(f"{name}({text(quotient_of(w.ring, a))})" for name, a in factors))
        for factors, q in real_form(w).items()
    )
    return spelt(join(terms))
