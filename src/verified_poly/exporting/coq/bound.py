"""Write a `bound` certificate of a polynomial on a box as a Coq theorem."""

from typing import Any

from flint import fmpq

from ...checker.core.reading import read_number
from ...errors import InputError
from . import witnesses
from .reals import axes_of, read_real, scaled, terms_of
from .writing import Names, PolynomialWriter, descending, fill, header, write_sum

_CLAIM = "The theorem bounds a polynomial on a box."
_BALLS = (
    "A coefficient that is only known to lie in an interval is one more of its arguments,",
    "so the bounds hold for every choice of those coefficients.",
)
_ELSEWHERE = "or check this certificate with `verified-poly check` and proofs/standalone_checker.py"


def theorem(certificate: dict[str, Any], name: str) -> str:
    leaf, box = _polynomial_on_box(certificate)
    sides = [list(map(read_number, side)) for side in box]
    mid, rad = (read_real(leaf[key], len(sides)) for key in ("mid", "rad"))
    lower, upper = (read_number(certificate[key]) for key in ("lower", "upper"))

    names = Names([*witnesses.WORDS.split(), "prove_bound"])
    name = names.fresh(name)
    variables = [names.fresh(variable) for variable in certificate["variables"]]
    function = names.fresh("p")
    ranges = {x: (str(low), str(high)) for x, (low, high) in zip(variables, sides, strict=True)}
    summands, mids, rads = [], terms_of(mid), terms_of(rad)
    writer = PolynomialWriter(variables, [])
    for exponents in descending({*mids, *rads}):
        if exponents in rads:
            c = names.fresh(f"c{len(ranges) - len(variables) + 1}")
            centre, radius = mids.get(exponents, 0), rads[exponents]
            ranges[c] = (f"{centre}\n- {radius}", f"{centre}\n+ {radius}")
            _, monomial = writer.term(exponents, fmpq(1))
            summands.append((False, f"{c} * {monomial}" if any(exponents) else c))
        else:
            summands.append(writer.term(exponents, mids[exponents]))

    witness = certificate.get("witness", certificate)
    if "range" in witness:
        p = scaled(mid, axes_of(sides))
        proof = witnesses.both_ends(witness["range"], p, 0 * p, (lower, upper))
    else:
        proof = witnesses.twice(witnesses.cells(witness["subdivision"], mid, rad))

    arguments = "\n".join(ranges)
    lines = [
        header("Bound", _CLAIM, *(_BALLS if rads else ())),
        fill(f"Definition {function} ({arguments} : R) :=", 0),
        fill(write_sum(summands) + ".", 2),
        f"\nTheorem {name} :",
        *(fill(f"forall {x} : R,\n{a}\n<= {x} <=\n{b} ->", 2) for x, (a, b) in ranges.items()),
        fill(f"{lower}\n<= {function} {arguments} <=\n{upper}.", 2),
        "Proof.",
        fill(f"prove_bound\n{proof}.", 2),
        "Qed.\n",
    ]
    return "\n".join(lines)


def _polynomial_on_box(certificate: dict[str, Any]) -> tuple[dict[str, Any], list[list[str]]]:
    if certificate["version"] == 1:
        return certificate["polynomial"], certificate["box"]
    region, (leaf, *steps) = certificate["region"], certificate["expression"]
    if region["method"] != "box":
        raise InputError(
            f"Coq checks bounds on boxes only, and this region is of type {region['method']!r}; "
            f"bound the function on a box that holds the region, {_ELSEWHERE}"
        )
    if steps or not isinstance(leaf, dict):
        raise InputError(
            "Coq checks bounds of polynomials only, and this expression is not one expanded "
            f"polynomial; bound a polynomial, such as that of its `model`, {_ELSEWHERE}"
        )
    return leaf, region["sides"]
