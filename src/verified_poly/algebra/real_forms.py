"""A wave as a sum of quotients times products of exp, sin and cos, as people write it."""

from functools import lru_cache
from typing import Any

from flint import fmpq

from ..checker.arithmetic.polynomials import Quotient
from ..checker.arithmetic.waves import Exponent, Monomial, as_exponent, terms_of
from .waves import Wave, tidied

Factor = tuple[str, Exponent]
Form = dict[tuple[Factor, ...], Quotient]
_PI: Monomial = (("pi", 1),)


@lru_cache(maxsize=4096)
def _as_cosine_and_sine(angle: Exponent, variables: tuple[str, ...]) -> list[tuple[Factor, int]]:
    """exp(i angle) as two factors, each times a power of i. A conjugate has the same two."""
    terms = terms_of(angle)
    lead = min(
        terms,
        key=lambda m: (
            min(
                (variables.index(x) for x, _ in m if x in variables),
                default=len(variables) + (m == _PI),
            ),
            m,
        ),
    )
    sign = -1 if terms[lead] < 0 or (lead == _PI and terms[lead] > fmpq(1, 4)) else 1
    terms = {m: sign * c for m, c in terms.items()}
    quarters = int((2 * terms.get(_PI, fmpq(0))).floor())
    phase = as_exponent(terms | {_PI: terms.get(_PI, 0) - fmpq(quarters, 2)})
    second = "cos" if phase == ((_PI, 1, 4),) else "sin"
    return [(("cos", phase), sign * quarters % 4), ((second, phase), sign * (quarters + 1) % 4)]


@lru_cache(maxsize=4096)
def _parts(
    a: Exponent, variables: tuple[str, ...], apart: bool
) -> tuple[tuple[Factor, ...], tuple[Exponent, ...]]:
    """The real exponential, and the angle: whole, or variable by variable."""
    real = tuple(term for term in a if ("I", 1) not in term[0])
    angles: dict[int, list[Any]] = {}
    for m, p, q in (term for term in a if term not in real):
        axis = min((variables.index(x) for x, _ in m if x in variables), default=-1) if apart else 0
        angles.setdefault(axis, []).append((tuple(pair for pair in m if pair[0] != "I"), p, q))
    if len(angles) > 1:
        phase = angles.pop(-1, [])
        angles[min(angles)] += phase
    return (("exp", real),) * bool(real), tuple(tuple(sorted(angles[k])) for k in sorted(angles))


def _form(w: Wave, apart: bool) -> Form:
    variables, i = w.ring.variables, w.space.i
    pending, done = {_parts(a, variables, apart): q for a, q in w.terms.items()}, Form()
    while pending:
        earlier, pending = pending, {}
        for (factors, angles), q in earlier.items():
            if not angles:
                done[factors] = done[factors] + q if factors in done else q
                continue
            for factor, turns in _as_cosine_and_sine(angles[0], variables) if q else ():
                key, share = ((*factors, factor), angles[1:]), q * i if turns % 2 else q
                share = -share if turns > 1 else share
                pending[key] = pending[key] + share if key in pending else share
    return {factors: q for factors, q in done.items() if q}


def real_form(w: Wave, is_for_code: bool = False) -> Form:
    """The shortest form. A complex wave may keep complex exponents, unless it is for code."""
    forms = [_form(w, apart=True)]
    if 2 * len(forms[0]) > len(w.terms):
        forms.append(_form(w, apart=False))
    if not is_for_code and not all(q.is_real() for q in forms[0].values()) and not w.is_real():
        forms.append({(("exp", a),) * bool(a): q for a, q in w.terms.items()})
    found = ((factors, tidied(w.space, q)) for factors, q in min(forms, key=len).items())
    return dict(
        sorted(((factors, q) for factors, q in found if q), key=lambda term: term[0], reverse=True)
    )
