"""The words of a statement. They are built from what was checked, never from a label."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz_mpoly

from .balls import Ball, Box
from .polynomials import Matrix, Quotient, bits, content, factors


def decimal(value: fmpq, upward: bool = True) -> str:
    """The number itself if it is short; else 17 digits, rounded up or down."""
    if value.height_bits() <= 24:
        return str(value)
    shift = 17 - len(str(abs(value.p))) + len(str(value.q))
    scaled = value * fmpq(10) ** shift
    rounded = scaled.ceil() if upward else scaled.floor()
    digits = str(abs(rounded))
    mantissa = f"{digits[0]}.{digits[1:]}".rstrip("0").rstrip(".")
    return f"{'-' * (value < 0)}{mantissa}e{len(digits) - 1 - shift}".removesuffix("e0")


def sides(names: Sequence[str], box: Box) -> str:
    """Ends are rounded inward, so what holds on the box holds on what is printed."""
    return ", ".join(
        f"{name} in [{decimal(low)}, {decimal(high, upward=False)}]"
        if max(low.height_bits(), high.height_bits()) <= 24 or high - low > abs(low) / 10**12
        else f"{name} in the certificate's narrow interval near {decimal(low)}"
        for name, (low, high) in zip(names, box, strict=True)
    )


def _short(p: fmpz_mpoly) -> bool:
    return len(p) <= 12 and bits(p) <= 100


def _quotient(num: fmpz_mpoly, den: fmpz_mpoly) -> str:
    if not (_short(num) and _short(den)):
        return f"<{len(num)} terms, as in the certificate>"
    shared = content(num).gcd(content(den))
    if den.leading_coefficient() < 0:
        shared = -shared
    num, den = num / shared, den / shared
    above = f"({num})" if len(num) > 1 else str(num)
    return above if den.is_one() else f"{above}/{den if den.is_constant() else f'({den})'}"


def show(p: Quotient | Ball) -> str:
    if isinstance(p, Ball):
        return "<balls, as in the certificate>" if p.rad else show(p.mid)
    text = _quotient(p.num, p.den)
    return text[1:-1] if text[0] == "(" and "/" not in text else text


def system(unknowns: Sequence[str], operator: Matrix, right: Sequence[Quotient | Ball]) -> str:
    """The equations, one to a line, with every term of the operator spelt out."""
    lines = []
    for row, source in zip(operator, right, strict=True):
        terms = []
        for name, entry in zip(unknowns, row, strict=True):
            for key, part in entry.parts.items():
                pairs = zip(entry.ring.variables, key, strict=True)
                by = "".join(f", {x}, {n}" if n > 1 else f", {x}" for x, n in pairs if n)
                factor = {"1": "", "-1": "-"}.get(c := _quotient(part, entry.den), f"{c}*")
                terms.append(factor + (f"diff({name}{by})" if by else name))
        lines.append(f"  {' + '.join(terms).replace('+ -', '- ') or 0} = {show(source)}")
    return "\n".join(lines)


def exclusions(quotients: Iterable[Quotient]) -> list[str]:
    """Conditions on the symbols under which no denominator vanishes."""
    found = set()
    for den in (q.den for q in quotients if not q.den.is_constant()):
        if len(den) > 1 and (den.total_degree() > 100 or len(den) > 500 or bits(den) > 2000):
            found.add("each denominator in the certificate != 0")
            continue
        for factor in (f for f, _ in factors(den) if any(f.degrees()[:-2])):
            constant = factor[(0,) * factor.context().nvars()]
            head, slope = factor - constant, factor.leading_coefficient()
            if len(head) == 1 and _short(factor):
                found.add(f"{head / slope} != {fmpq(-constant, slope)}")
            else:
                found.add(f"{_quotient(factor, factor**0)} != 0")
    return sorted(found)
