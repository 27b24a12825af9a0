"""The words of a rejection: the place, the claimed value and the derived one. No proof uses them."""

from collections.abc import Callable, Sequence

from flint import fmpq

from ..arithmetic.balls import Ball, Box
from ..arithmetic.polynomials import Exponents, Quotient
from . import wording


def on_cell(names: Sequence[str], box: Box) -> Callable[[], str]:
    return lambda: f"for {wording.sides(names, box)}" * bool(names)


def span(mid: fmpq, rad: fmpq) -> str:
    return f"[{wording.number(mid)} +/- {wording.number(rad)}]" if rad else wording.number(mid)


def _monomial(names: Sequence[str], key: Exponents) -> str:
    return (
        "*".join(f"{x}^{n}" if n > 1 else x for x, n in zip(names, key, strict=False) if n) or "1"
    )


def difference(claimed: Quotient, derived: Quotient) -> str:
    ring, gap = claimed.ring, derived - claimed
    key = max(gap.parts)
    a, b, c = (
        wording.show(Quotient(ring, q.parts.get(key, ring.zero), q.den))
        for q in (claimed, derived, gap)
    )
    where = _monomial(ring.variables, key)
    return f"the coefficient of {where} is claimed to be {a}, and comes to {b}, a residual of {c}"


def escape(claimed: Ball, derived: Ball) -> str:
    slack = claimed.rad - derived.rad - (claimed.mid - derived.mid).absolute
    key = next(key for key, c in slack.terms().items() if c < 0)
    a, b = (span(*(q.terms().get(key, fmpq(0)) for q in ball)) for ball in (claimed, derived))
    where = _monomial((*slack.ring.names, "I"), key)
    return f"the coefficient of {where} is claimed to lie in {a}, and comes to {b}"


def short_of(name: str, claimed: fmpq, derived: fmpq) -> str:
    return (
        f"the claimed bound {wording.number(claimed)} on the {name} is below what can be proved, "
        f"{wording.number(derived)}"
    )


def outside(lower: fmpq, upper: fmpq | None, least: fmpq, most: fmpq, name: str) -> str:
    a, b, c, d = (
        "infinity" if x is None else wording.number(x) for x in (lower, upper, least, most)
    )
    return f"the {name} span [{c}, {d}], outside the claimed bounds [{a}, {b}]"
