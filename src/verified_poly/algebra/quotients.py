"""What solvers need of exact polynomials, beyond what the checker does with them."""

import copyreg
import operator
from collections.abc import Iterable, Sequence
from math import comb, prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from ..checker.arithmetic.polynomials import I_POWER, NAMES, Quotient, Ring, content, ring_of, times
from ..checker.core.costs import bits
from ..checker.core.limits import spend, within
from ..errors import InputError

NUMBERS = ring_of((), ())


def whole(ring: Ring, p: fmpz_mpoly) -> Quotient:
    return Quotient(ring, p, ring.one)


def generator(ring: Ring, name: str) -> Quotient:
    return whole(ring, ring.i if name == "I" else ring.gens[ring.names.index(name)])


def monomial(ring: Ring, key: Sequence[int]) -> fmpz_mpoly:
    return ring.context.from_dict({ring.key(key): 1})


def used(q: Quotient) -> set[str]:
    """The variables and symbols that occur in q."""
    degrees = zip(q.ring.names, q.num.degrees(), q.den.degrees(), strict=False)
    return {name for name, above, below in degrees if above > 0 or below > 0}


def is_constant(q: Quotient) -> bool:
    """Whether no variable occurs. Symbols may."""
    return max(q.num.degrees()[: q.ring.dim], default=0) <= 0


def degree(q: Quotient) -> int:
    """The total degree in the variables; -1 for zero."""
    if max(q.num.degrees()[q.ring.dim :]) <= 0:
        return int(q.num.total_degree())
    ring = q.ring
    return int(max(sum(key[: ring.dim]) for key in q.num.monoms()))


def rational(q: Quotient) -> fmpq | None:
    if q.num.is_constant() and q.den.is_constant():
        return fmpq(q.num.leading_coefficient(), q.den.leading_coefficient())
    return None


def union(rings: Iterable[Ring]) -> Ring:
    """The smallest ring that holds the others. The one with most variables keeps its order."""
    first, *others = sorted(set(rings), key=lambda ring: (-ring.dim, ring.names))
    if not others:
        return first
    variables = dict.fromkeys(name for ring in (first, *others) for name in ring.variables)
    symbols = sorted({name for ring in (first, *others) for name in ring.symbols})
    if clash := variables.keys() & symbols:
        raise InputError(f"{min(clash)} is both a variable and a symbol; rename one of them")
    if len(variables) > first.dim and "t" in variables:
        variables["t"] = variables.pop("t")
    within("dimension", len(symbols))
    return ring_of(tuple(variables), tuple(symbols))


def project(q: Quotient, ring: Ring) -> Quotient:
    """The same polynomial in another ring, matching generators by name."""
    if q.ring is ring:
        return q
    if not q:
        return Quotient(ring, ring.zero, ring.one)
    lost = set(q.ring.variables).difference(ring.variables)
    lost |= set(q.ring.symbols).difference(ring.symbols)
    if lost and (lost := lost & used(q)):
        raise InputError(
            f"{min(lost)} occurs, but the variables are ({', '.join(ring.variables)}). "
            "Check the lengths of vectors, or set dim or variables"
        )
    return Quotient(ring, *(p.project_to_context(ring.context) for p in (q.num, q.den)))


def conjugate(ring: Ring, p: fmpz_mpoly) -> fmpz_mpoly:
    return 2 * p.subs({"I": 0}) - p


def split_complex(q: Quotient) -> tuple[Quotient, Quotient]:
    """The real and imaginary parts, with symbols taken as real."""
    q = real_denominator(q)
    imaginary, real = divmod(q.num, q.ring.i)
    return Quotient(q.ring, real, q.den), Quotient(q.ring, imaginary, q.den)


def real_denominator(q: Quotient) -> Quotient:
    if q.den.degrees()[I_POWER] == 0:
        return q
    ring, factor = q.ring, conjugate(q.ring, q.den)
    return Quotient(ring, ring.reduce(times(q.num, factor)), ring.reduce(times(q.den, factor)))


def common_factor(p: fmpz_mpoly, q: fmpz_mpoly) -> fmpz_mpoly:
    """The gcd, or only that of the contents where dividing might fill in too many terms.

    (a^n - 1)(b^n - 1) has four terms, and its quotient by (a - 1)(b - 1) has n^2.
    """
    if min(len(p), len(q)) > 1 and p != q:
        pairs = [(int(a), int(b)) for a, b in zip(p.degrees(), q.degrees(), strict=True)]
        shared = [max(pair) for pair in pairs if min(pair)]
        top = int(max(p.total_degree(), q.total_degree()))
        dense = min(prod(n + 1 for n in shared), comb(top + len(shared), top))
        dense *= min(len(p) + len(q), prod(max(pair) + 1 for pair in pairs if not min(pair)))
        if dense > max(200_000, 300 * (len(p) + len(q))):
            return p.context().constant(content(p).gcd(content(q)))
        spend(len(q), bits(q), dense * max(shared, default=0))
    return p.gcd(q)


def cancel(q: Quotient) -> Quotient:
    """Lowest terms, if affordable. A denominator without symbols becomes a positive integer."""
    if q.den.is_one():
        return q
    if q.den.degrees()[I_POWER] and (len(q.den) == 1 or not any(q.den.degrees()[NAMES])):
        q = real_denominator(q)
    if q.den.is_constant():
        shared = q.ring.one * content(q.num).gcd(content(q.den))
    else:
        shared = common_factor(q.num, q.den)
    if q.den.leading_coefficient() < 0:
        shared = -shared
    return q if shared.is_one() else Quotient(q.ring, q.num / shared, q.den / shared)


def reciprocal(q: Quotient) -> Quotient:
    """1 / q, for a nonzero q in which no variable occurs."""
    return cancel(Quotient(q.ring, q.den, q.num))


def over_common_denominator(
    ring: Ring, quotients: Sequence[Quotient]
) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
    common = ring.one
    for q in quotients:
        if q and q.den != common:
            common = times(common, q.den / common_factor(common, q.den))
    numerators = [
        q.num if not q or q.den == common else ring.reduce(times(q.num, common / q.den))
        for q in quotients
    ]
    return numerators, ring.reduce(common)


def power(q: Quotient, n: int) -> Quotient:
    return Quotient(q.ring, _power(q.ring, q.num, n), _power(q.ring, q.den, n))


def _power(ring: Ring, p: fmpz_mpoly, n: int) -> fmpz_mpoly:
    if n < 2 or not p:
        return p if n else ring.one
    degrees = [int(d) for d in p.degrees()[NAMES] if d]
    within("degree", n * max(degrees, default=0))
    height = n * (sum(map(abs, p.coeffs())) - 1).bit_length()
    within("digits", height * 3 // 10)
    dense = comb(n * int(p.total_degree()) + len(degrees), len(degrees))
    terms = min(2 * dense, 2 * prod(n * d + 1 for d in degrees))
    if min(n, len(p)) < 1000:
        terms = min(terms, comb(n + len(p) - 1, min(n, len(p) - 1)))
    spend(terms, height, terms * len(p), bits(p))
    if p.degrees()[I_POWER] == 0:
        return p**n
    result = ring.one
    for digit in f"{n:b}":
        result = ring.reduce(times(result, result))
        if digit == "1":
            result = ring.reduce(times(result, p))
    return result


def derivative(q: Quotient, variable: int, order: int = 1) -> Quotient:
    highest = int(q.num.degrees()[variable])
    if order > highest:
        return q if order == 0 else q.ring.constant(0)
    num = q.num
    if order > 8:
        spend(len(num), bits(num) + order * highest.bit_length(), order * len(num))
    for _ in range(order):
        num = num.derivative(variable)
    return Quotient(q.ring, num, q.den)


def _pack(q: Quotient) -> tuple[Any, ...]:
    """For workers: FLINT's polynomials do not pickle, nor very long decimals."""
    sides = [
        ([int(n) for key in p.monoms() for n in key], " ".join(map(hex, p.coeffs())))
        for p in (q.num, q.den)
    ]
    return _unpack, (q.ring, *sides)


def _unpack(ring: Ring, *sides: tuple[list[int], str]) -> Quotient:
    def polynomial(exponents: list[int], coefficients: str) -> fmpz_mpoly:
        keys = zip(*[iter(exponents)] * len(ring.gens), strict=True)
        numbers = (int(c, 16) for c in coefficients.split())
        return ring.context.from_dict(dict(zip(keys, numbers, strict=True)))

    return Quotient(ring, *(polynomial(*side) for side in sides))


def _ring(variables: tuple[str, ...], symbols: tuple[str, ...]) -> Ring:
    return ring_of(variables, symbols)


copyreg.pickle(Quotient, _pack)
copyreg.pickle(Ring, lambda ring: (_ring, (ring.variables, ring.symbols)))


def divided(p: Quotient, q: Quotient) -> tuple[Quotient, Quotient]:
    """h and r with p = h q + r, where q's leading monomial in the variables divides no term of r."""
    ring, lead = p.ring, max(q.parts)
    factor, scale = q.parts[lead], ring.one
    spend(
        len(p.num) * 4, bits(p.num) + bits(q.num) * max(degree(p), 1), 4 * len(p.num) * len(q.num)
    )
    while True:
        h, r = (
            _over_integers(ring, part)
            for part in divmod(fmpq_mpoly(times(p.num, scale)), fmpq_mpoly(q.num))
        )
        # FLINT does not divide by symbols, so p is scaled until they divide all that they must.
        if factor.is_constant() or not any(
            all(map(operator.ge, key, lead)) for key in r.num.monoms()
        ):
            below = Quotient(ring, ring.one, p.den * scale)
            return h * below * whole(ring, q.den), r * below
        scale = times(scale, scale * factor)


def _over_integers(ring: Ring, p: fmpq_mpoly) -> Quotient:
    return ring.from_terms(p.to_dict())
