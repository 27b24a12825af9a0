"""What can be told of the real points of a polynomial surface."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly

from ..algebra.constants import CONSTANTS
from ..algebra.quotients import degree, is_constant, used, whole
from ..algebra.values import constant, exact, substitute
from ..algebra.wave_floats import approx_quotient
from ..checker.arithmetic.polynomials import Quotient, factors
from ..checker.arithmetic.reals import (
    at_origin,
    is_definite,
    is_semidefinite,
    quadratic_form,
    real_part,
)


def irreducible_parts(q: Quotient) -> list[tuple[Quotient, int]]:
    """With their multiplicities. A surface that is irreducible keeps the user's form."""
    found = [(whole(q.ring, p), n) for p, n in factors(q.num) if not is_constant(whole(q.ring, p))]
    return [(q, 1)] if [n for _, n in found] == [1] else found


def typical(surfaces: Sequence[Quotient]) -> list[fmpq_mpoly]:
    """With constants rounded, and for free symbols such as a length, positive values near 1."""
    symbols = sorted({x for q in surfaces for x in used(q).difference(q.ring.variables, CONSTANTS)})
    images = {name: constant(fmpq(k + 8, 7)) for k, name in enumerate(symbols)}
    return [real_part(approx_quotient(substitute(exact(q), images).ball.mid)) for q in surfaces]


def homogeneous_form(p: fmpq_mpoly) -> fmpq_mat:
    """A quadric's matrix, in the variables that occur and in 1."""
    axes, form = [k for k, n in enumerate(p.degrees()) if n > 0], quadratic_form(p)
    slopes = [at_origin(p.derivative(k)) / 2 for k in axes]
    rows = [[*(form[i, j] for j in axes), b] for i, b in zip(axes, slopes, strict=True)]
    return fmpq_mat([*rows, [*slopes, at_origin(p)]])


def real_roots(p: fmpq_mpoly) -> list[float]:
    """Of a polynomial in one of its variables."""
    line = fmpq_poly()
    for key, c in p.terms():
        line[int(sum(key))] = c
    roots: Any = line.complex_roots()
    return sorted(float(z.real.mid()) for z, _ in roots if z.imag.is_zero())


def _is_univariate(p: fmpq_mpoly) -> bool:
    return sum(n > 0 for n in p.degrees()) == 1


def is_empty(q: Quotient) -> bool:
    """Whether it is seen to have no real point."""
    if not q.is_numeric() or degree(q) < 2:
        return False
    p = real_part(q)
    if _is_univariate(p):
        return not real_roots(p)
    return degree(q) == 2 and (is_definite(form := homogeneous_form(p)) or is_definite(-form))


def is_determining(q: Quotient) -> bool:
    """Whether a polynomial that is 0 at all real points of this irreducible surface is its multiple."""
    (p,) = typical([q])
    if 1 in p.degrees():
        return True
    if _is_univariate(p):
        return len(real_roots(p)) == p.total_degree()
    return degree(q) == 2 and not (
        is_semidefinite(form := homogeneous_form(p)) or is_semidefinite(-form)
    )
