"""A function as the terms that code in doubles sums."""

from collections.abc import Sequence

from flint import fmpq

from ..algebra.wave_floats import RoundedTerm
from ..checker.arithmetic.polynomials import Quotient, ring_of
from ..exp_polynomial import ExpPolynomial
from ..polynomial import Polynomial
from .arranging import Arranger, Part
from .code import Term


def midpoint(p: Polynomial) -> Quotient:
    """A tiny ball around zero counts as zero: at a high precision its midpoint would underflow."""
    mid, rad = p.value.ball
    radii, tiny = rad.terms(), fmpq(1, 2**1022)
    kept = {k: c for k, c in mid.terms().items() if not abs(c) <= min(radii.get(k, fmpq(0)), tiny)}
    return mid.ring.from_terms(kept)


def terms_of(arranger: Arranger, p: Polynomial | ExpPolynomial) -> Sequence[Term]:
    rounded = [RoundedTerm(midpoint(p), [])] if isinstance(p, Polynomial) else p.rounded_terms
    terms = [Term(parts, factors) for q, factors in rounded for parts in arranger(q)]
    return terms or [Term([Part(ring_of(p.variables, ()).nothing)])]
