"""From claims to JSON. The checker reads what this writes, so it need not be trusted."""

import json
from typing import Any

from flint import fmpq

from ..algebra.quotients import whole
from ..checker.bound import Bound
from ..checker.dirichlet import Dirichlet
from ..checker.polynomials import Quotient, Ring
from ..checker.reading import FORMAT, KINDS, METHODS, VERSION, WITH_SYMBOLS, Claim

_KIND_NAMES = {cls: name for name, cls in KINDS.items()}
_METHOD_NAMES = {cls: name for name, cls in METHODS.items()}


def kind_of(claim: Claim) -> str:
    return _KIND_NAMES[type(claim)]


def ring_of_claim(claim: Claim) -> Ring:
    if isinstance(claim, Bound):
        return claim.polynomial.mid.ring
    return claim.source.ring if isinstance(claim, Dirichlet) else claim.operator[0][0].ring


def _terms(q: Quotient) -> list[list[Any]]:
    den, terms = q.den.leading_coefficient(), list[list[Any]]()
    for key, c in zip(q.num.monoms(), q.num.coeffs(), strict=True):
        exponents, text = list(map(int, key[:-2])), str(fmpq(c, den))
        # An imaginary part comes just before the real part of the same monomial.
        if key[-2]:
            terms.append([exponents, "0", text])
        elif terms and terms[-1][0] == exponents:
            terms[-1][1] = text
        else:
            terms.append([exponents, text])
    return terms


def _encoded(thing: Any) -> Any:
    if isinstance(thing, Quotient):
        if thing.den.is_constant():
            return _terms(thing)
        above, below = (_terms(whole(thing.ring, p)) for p in (thing.num, thing.den))
        return {"numerator": above, "denominator": below}
    if hasattr(thing, "_asdict"):
        method = {"method": _METHOD_NAMES[type(thing)]} if type(thing) in _METHOD_NAMES else {}
        return method | {name: _encoded(value) for name, value in thing._asdict().items()}
    if isinstance(thing, list | tuple | range):
        return list(map(_encoded, thing))
    return str(thing) if isinstance(thing, fmpq) else thing


def certificate_of(claim: Claim, labels: dict[str, Any]) -> dict[str, Any]:
    ring = ring_of_claim(claim)
    head = {"format": FORMAT, "version": VERSION, "kind": kind_of(claim), "labels": labels}
    head["variables"] = list(ring.variables)
    if isinstance(claim, WITH_SYMBOLS):
        head["symbols"] = list(ring.symbols)
    return head | dict(_encoded(claim))


def one_line(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), check_circular=False) + "\n"
