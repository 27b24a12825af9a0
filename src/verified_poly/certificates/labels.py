"""Whether a claim is about a given equation and source: for labels, and for `check`'s keywords."""

from collections.abc import Sequence
from typing import Any

from ..algebra.operations import in_ring
from ..algebra.quotients import NUMBERS
from ..algebra.values import Value
from ..checker.arithmetic.balls import Ball, interval, point
from ..checker.core.conditions import Rejected, require
from ..checker.core.costs import bits
from ..checker.core.limits import LIMITS
from ..equations.equation import Equation
from ..equations.explicit import Explicit
from ..equations.lookup import from_label, is_outdated
from ..equations.system import System
from ..errors import InputError
from ..language.entries import Entry
from ..language.printing import definition
from ..language.scalars import Lifted
from ..problem.polynomial import PolynomialProblem


def _enough_bits(*balls: Ball) -> int:
    """A precision beyond the one that these balls were made at."""
    height = max((bits(p) for ball in balls for q in ball for p in (q.num, q.den)), default=0)
    return min(2 * height + 64, 4 * LIMITS.get().precision)


def covers(ball: Ball, value: Value) -> bool:
    ring = ball.mid.ring
    if not value.names <= set(ring.names):
        return False
    if not ball.rad:
        return value.equals(Value(ball))
    return not value.symbols and ball.contains(in_ring(value.at(_enough_bits(ball)), ring))


def source_balls(claim: Any) -> list[Ball]:
    zeros = [claim.operator[0][0].ring.constant(0)] * len(claim.operator)
    return [f if isinstance(f, Ball) else point(f) for f in getattr(claim, "source", zeros)]


def matching_system(equation: Equation, claim: Any, strict: bool = False) -> System:
    """The equation's system, if it is the claim's. `strict` forbids a prescribed divergence."""
    ring = claim.operator[0][0].ring
    system = equation.system(ring.variables)
    if extra := tuple(name for name in ring.symbols if name not in system.ring.symbols):
        system = equation.system(ring.variables, extra)
    require(system.names == list(claim.unknowns), "its unknowns are not the certificate's")
    require(
        system.ring is ring
        and len(system.operator) == len(claim.operator)
        and not any(
            a - b
            for rows in zip(system.operator, claim.operator, strict=True)
            for a, b in zip(*rows, strict=True)
        ),
        "its operator is not the certificate's"
        + f", whose parameters are {', '.join(ring.symbols)}" * bool(ring.symbols),
    )
    intervals = getattr(claim, "intervals", [])
    require(
        len(system.inexact) == len(intervals), "its inexact parameters are not the certificate's"
    )
    if intervals:
        prec = _enough_bits(*(interval(NUMBERS, *ends) for ends in intervals))
        for name, (low, high), (a, b) in zip(
            ring.symbols, intervals, system.intervals(prec), strict=True
        ):
            require(low <= a and b <= high, f"the certificate's interval does not hold its {name}")
    fixed = len(system.right) - system.optional * (not strict)
    for row, (fixed_right, ball) in enumerate(
        zip(system.right[:fixed], source_balls(claim), strict=False), 1
    ):
        require(
            fixed_right is None or covers(ball, fixed_right),
            f"the right side of its row {row} differs",
        )
    return system


def definitions(values: Sequence[Value]) -> list[str | None]:
    return [definition(value) if value.recipe else None for value in values]


def defined(ball: Ball, text: object) -> Value:
    """A labelled definition that lies in the ball, or else the ball itself."""
    variables = ball.mid.ring.variables
    if text is None:
        return Value(ball).with_variables(variables)
    require(isinstance(text, str), "a definition is not text")
    value = Entry(text).value(variables)
    require(covers(ball, value), "a definition does not lie in its ball")
    return value


def problem_labels(problem: PolynomialProblem) -> dict[str, Any]:
    labels = {"equation": problem.equation.label(), "source": definitions(problem.source)}
    return {name: label for name, label in labels.items() if any(label)}


def _labelled(claim: Any, labels: dict[str, Any]) -> tuple[Equation, System] | None:
    if "equation" not in labels:
        return None
    try:
        equation = from_label(labels["equation"])
        return equation, matching_system(equation, claim)
    except (InputError, Rejected):
        if is_outdated(labels["equation"], claim.operator[0][0].ring.variables):
            return None
        raise


def _unlabelled(claim: Any) -> tuple[Equation, System]:
    ring = claim.operator[0][0].ring
    pairs = zip(ring.symbols, getattr(claim, "intervals", ()), strict=False)
    inexact = {name: Lifted(Value(interval(NUMBERS, *ends)), 0) for name, ends in pairs}
    equation = Explicit(claim.unknowns, claim.operator, inexact)
    return equation, equation.system(ring.variables)


def problem_from(claim: object, labels: dict[str, Any]) -> PolynomialProblem:
    """The problem that a verified claim is about. Raises if a label does not fit the claim."""
    equation, system = _labelled(claim, labels) or _unlabelled(claim)
    balls = source_balls(claim)
    texts = labels.get("source", [None] * len(balls))
    return PolynomialProblem(
        equation, system, [defined(*pair) for pair in zip(balls, texts, strict=True)]
    )
