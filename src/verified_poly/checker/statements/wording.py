"""The words of a statement. They are built from what was checked, never from a label."""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from hashlib import sha256

from flint import fmpq, fmpz_mpoly

from ..arithmetic.balls import Ball, Box
from ..arithmetic.polynomials import NAMES, Matrix, Quotient, content, factors
from ..core.claims import Statement
from ..core.costs import bits

MOST_SHOWN, _MOST_DIGESTED, _LONGEST_NUMBER = 12, 200, 50
# While a statement is made: each exact value in it, and whether it is shown in full.
_VALUES: ContextVar[list[tuple[str, bool]] | None] = ContextVar("values", default=None)


def with_digest(statement: Callable[[], Statement]) -> Statement:
    """The statement, and a digest of its exact values if it does not show them all."""
    values: list[tuple[str, bool]] = []
    token = _VALUES.set(values)
    try:
        found = statement()
    finally:
        _VALUES.reset(token)
    if all(is_shown for _, is_shown in values):
        return found
    digest = sha256(repr(values).encode()).hexdigest()[:16]
    note = f"Some values are rounded or cut short here. Digest of the exact ones: {digest}."
    return found._replace(text=f"{found.text}\n{note}")


def _noted(exact: str, shown: str, is_whole: bool) -> str:
    if (values := _VALUES.get()) is not None:
        values.append((exact, is_whole))
    return shown


def _digits(value: fmpq, count: int, upward: bool) -> tuple[str, str, fmpq]:
    """About `count` digits with a point, the exponent to follow them, and their value."""
    shift = count - len(str(abs(value.p))) + len(str(value.q))
    scaled = value * fmpq(10) ** shift
    rounded = scaled.ceil() if upward else scaled.floor()
    digits = str(abs(rounded))
    mantissa = f"{'-' * (value < 0)}{digits[0]}.{digits[1:]}"
    return mantissa, f"e{len(digits) - 1 - shift}".removesuffix("e0"), rounded / fmpq(10) ** shift


def rounded_bound(value: fmpq, upward: bool = True, count: int = 17) -> tuple[str, fmpq]:
    """The number itself if it is short; else 17 digits, rounded up or down. And their value."""
    if value.height_bits() <= 24:
        return str(value), value
    mantissa, exponent, shown = _digits(value, count, upward)
    return mantissa.rstrip("0").rstrip(".") + exponent, shown


def decimal(value: fmpq, upward: bool = True, count: int = 17) -> str:
    text, shown = rounded_bound(value, upward, count)
    return _noted(str(value), text, shown == value)


def number(value: fmpq, longest: int = _LONGEST_NUMBER) -> str:
    """Exactly, as a fraction or a decimal; or, if both are long, cut short with dots."""
    text = exact = str(value)
    if len(exact) > 16:
        mantissa, exponent, shown = _digits(value, max(longest - 6, 17), value < 0)
        if shown == value:
            text = min(exact, mantissa.rstrip("0").rstrip(".") + exponent, key=len)
        elif len(exact) > longest:
            return _noted(exact, f"{mantissa[:18]}...{exponent}", False)
    return _noted(exact, text, True)


def sides(names: Sequence[str], box: Box) -> str:
    """Ends are rounded inward, so what holds on the box holds on what is printed."""
    return ", ".join(
        f"{name} in [{decimal(low)}, {decimal(high, upward=False)}]"
        if max(low.height_bits(), high.height_bits()) <= 24 or high - low > abs(low) / 10**12
        else f"{name} in [{number((low + high) / 2)} +/- {number((high - low) / 2)}]"
        for name, (low, high) in zip(names, box, strict=True)
    )


def _sum(terms: Iterable[tuple[str, str]]) -> str:
    """Of pairs of a coefficient and what it multiplies."""
    texts = ({"1": "", "-1": "-"}.get(c, f"{c}*") + rest if rest else c for c, rest in terms)
    return " + ".join(texts).replace("+ -", "- ") or "0"


def _polynomial(p: Quotient, rad: Quotient | None = None) -> str:
    names, mids, rads = (*p.ring.names, "I"), p.terms(), rad.terms() if rad else {}

    dim = p.ring.dim

    def term(key: tuple[int, ...]) -> tuple[str, str]:
        c = number(mids.get(key, fmpq(0)), 0 if key in rads else _LONGEST_NUMBER)
        pairs = list(zip(names, key, strict=False))
        powers = (x if n == 1 else f"{x}^{n}" for x, n in pairs[dim:] + pairs[:dim] if n)
        return f"[{c} +/- {number(rads[key], 0)}]" if key in rads else c, "*".join(powers)

    return _sum(map(term, sorted(mids | rads, reverse=True)))


def _lowest(q: Quotient) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    shared = content(q.num).gcd(content(q.den)) * (1 if q.den.leading_coefficient() > 0 else -1)
    return q.num / shared, q.den / shared


def _quotient(q: Quotient) -> str:
    """In brackets if it is a sum, so that it can be a factor."""
    if q.den.is_constant():
        return f"({_polynomial(q)})" if len(q.num) > 1 else _polynomial(q)
    above, below = (Quotient(q.ring, p, q.ring.one) for p in _lowest(q))
    return f"{_quotient(above)}/({_polynomial(below)})"


def show(p: Quotient | Ball, most: int = MOST_SHOWN) -> str:
    mid, rad = p if isinstance(p, Ball) else (p, None)
    count = max(len(mid.num), len(mid.den), len(rad.num) if rad else 0)
    if count <= most:
        return _polynomial(mid, rad) if mid.den.is_constant() else _quotient(mid)
    parts = [q for q in (mid, rad) if q and count <= _MOST_DIGESTED and _VALUES.get() is not None]
    text = f"<{count} {'balls' if rad else 'terms'}, as in the certificate>"
    return _noted(str(list(map(_lowest, parts))), text, not parts)


def fields(names: Sequence[str], values: Sequence[Quotient | Ball]) -> str:
    return "\n".join(f"  {name} = {show(p)}" for name, p in zip(names, values, strict=True))


def left_sides(unknowns: Sequence[str], operator: Matrix) -> list[str]:
    """Every term of the operator is spelt out."""

    def terms(name: str, entry: Quotient) -> Iterable[tuple[str, str]]:
        for key, part in entry.parts.items():
            pairs = zip(entry.ring.variables, key, strict=True)
            by = "".join(f", {x}, {n}" if n > 1 else f", {x}" for x, n in pairs if n)
            yield (
                _quotient(Quotient(entry.ring, part, entry.den)),
                f"diff({name}{by})" if by else name,
            )

    return [
        _sum(term for pair in zip(unknowns, row, strict=True) for term in terms(*pair))
        for row in operator
    ]


def system(unknowns: Sequence[str], operator: Matrix, right: Sequence[Quotient | Ball]) -> str:
    """The equations, one to a line."""
    return fields(left_sides(unknowns, operator), right)


def for_all(symbols: Sequence[str], intervals: Box) -> str:
    parameters = f"every {sides(symbols, intervals)} and " if symbols else ""
    return f"For {parameters}every source in the certificate's balls"


def exclusions(quotients: Iterable[Quotient]) -> list[str]:
    """Conditions on the symbols under which no denominator vanishes."""
    found = set()
    for ring, den in ((q.ring, q.den) for q in quotients if not q.den.is_constant()):
        if len(den) > 1 and (den.total_degree() > 100 or len(den) > 500 or bits(den) > 2000):
            found.add("each denominator in the certificate != 0")
            continue
        for factor in (f for f, _ in factors(den) if any(f.degrees()[NAMES])):
            constant = factor[(0,) * factor.context().nvars()]
            head, slope = factor - constant, factor.leading_coefficient()
            if len(head) == 1:
                found.add(f"{head / slope} != {number(fmpq(-constant, slope))}")
            else:
                found.add(f"{_quotient(Quotient(ring, factor, ring.one))} != 0")
    return sorted(found)


def coordinates(at: Sequence[fmpq]) -> str:
    return f"({', '.join(map(number, at))})"


def replaced(exact: str, shown: str) -> str:
    return _noted(exact, shown, False)


def in_digest(exact: str) -> str:
    """A word that is shown in full where it occurs, though it may occur only in what is left out."""
    return _noted(exact, exact, True)
