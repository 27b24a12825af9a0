"""A wave with its constants rounded, as arrays and exported code need it."""

from typing import NamedTuple

from flint import acb, arb, fmpq

from ..checker.arithmetic.polynomials import Quotient, ring_of
from ..checker.arithmetic.waves import quotient_of
from .arbs import from_arb, precision, shortened
from .constants import in_balls
from .real_forms import Form

_BITS = 192
_LARGEST_FACTOR = 64  # in bits: a larger or smaller one goes into the exponential
_NEGLIGIBLE = fmpq(1, 2**900)


class RoundedTerm(NamedTuple):
    """A polynomial, times functions of affine ones."""

    polynomial: Quotient
    factors: list[tuple[str, Quotient]]


def approx_quotient(q: Quotient, scale: arb | int = 1) -> Quotient:
    ring, terms = ring_of(q.ring.variables, ()), {}
    with precision(4 * _BITS):
        for key, part in q.parts.items():
            number = acb(in_balls(Quotient(q.ring, part, q.den))) * scale
            for k, half in enumerate((number.real, number.imag)):
                terms[ring.key(key, k)] = shortened(from_arb(half)[0], _BITS)
    return ring.from_terms(terms)


def rounded_terms(form: Form) -> list[RoundedTerm]:
    terms = []
    for factors, q in form.items():
        rounded = [(name, approx_quotient(quotient_of(q.ring, a))) for name, a in factors]
        terms.append(
            _balanced(q, rounded)
            if factors[:1] and factors[0][0] == "exp"
            else _flushed(q, rounded)
        )
    return terms


def _balanced(q: Quotient, factors: list[tuple[str, Quotient]]) -> RoundedTerm:
    """exp(-1000)*exp(1000*x) would be 0 times infinity, so it becomes exp(1000*x - 1000)."""
    with precision(4 * _BITS):
        sizes = (abs(in_balls(Quotient(q.ring, part, q.den))).mid() for part in q.parts.values())
        largest = max(sizes)
        shift = largest.log().mid().floor().unique_fmpz() if largest > 0 else 0
        if abs(shift or 0) < _LARGEST_FACTOR:
            return _flushed(q, factors)
        scale = (-arb(shift)).exp()
    (_, exponent), *others = factors
    return _flushed(q, [("exp", exponent + exponent.ring.constant(fmpq(shift))), *others], scale)


def _flushed(q: Quotient, factors: list[tuple[str, Quotient]], scale: arb | int = 1) -> RoundedTerm:
    """A constant such as exp(-1000) is 0 in doubles, and so is its product with a low power."""
    p = approx_quotient(q, scale)
    kept = {key: c for key, c in p.terms().items() if abs(c) > _NEGLIGIBLE or sum(key) > 8}
    return RoundedTerm(p.ring.from_terms(kept), factors)
