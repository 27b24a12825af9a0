"""From claims to JSON. The checker reads what this writes, so it need not be trusted."""

import json
from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..algebra.quotients import whole
from ..checker.core.polynomials import I_POWER, NAMES, Quotient
from ..checker.core.proofs import FORMAT

Spelling = Callable[[Quotient], Any]


def _terms(q: Quotient) -> list[list[Any]]:
    den, terms = q.den.leading_coefficient(), list[list[Any]]()
    for key, c in zip(q.num.monoms(), q.num.coeffs(), strict=True):
        exponents, text = list(map(int, key[NAMES])), str(fmpq(c, den))
        # An imaginary part comes just before the real part of the same monomial.
        if key[I_POWER]:
            terms.append([exponents, "0", text])
        elif terms and terms[-1][0] == exponents:
            terms[-1][1] = text
        else:
            terms.append([exponents, text])
    return terms


def _encoded(thing: Any, spell: Spelling) -> Any:
    if isinstance(thing, Quotient):
        if thing.den.is_constant():
            return spell(thing)
        above, below = (spell(whole(thing.ring, p)) for p in (thing.num, thing.den))
        return {"numerator": above, "denominator": below}
    if isinstance(thing, fmpq_mpoly):
        return [[list(map(int, key)), str(c)] for key, c in thing.terms()]
    if hasattr(thing, "_asdict"):
        head = {"method": thing.method} if hasattr(thing, "method") else {}
        head |= {key: list(getattr(thing.ring, key)) for key in getattr(thing, "scope", ())}
        return head | {name: _encoded(value, spell) for name, value in thing._asdict().items()}
    if isinstance(thing, list | tuple | range):
        return [_encoded(item, spell) for item in thing]
    return str(thing) if isinstance(thing, fmpq) else thing


def certificate_of(claim: Any, labels: dict[str, Any], spell: Spelling = _terms) -> dict[str, Any]:
    head = {"format": FORMAT, "version": claim.version, "kind": claim.kind, "labels": labels}
    return head | dict(_encoded(claim, spell))


def one_line(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), check_circular=False) + "\n"


def encoded(record: Any) -> Any:
    return _encoded(record, _terms)
