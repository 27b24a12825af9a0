"""The statement of a claim of kind `identities`."""

import re
import sys
from collections.abc import Sequence
from typing import Any

from ..arithmetic.polynomials import Quotient
from ..core.limits import within
from ..estimates.definitions import positions_in
from ..expressions.formula_steps import Derivative, FormulaSteps, Normal
from . import wording
from .formulas import infix


def jet_text(name: str, variables: Sequence[str], orders: Sequence[int]) -> str:
    by = "".join(
        f", {x}, {n}" if n > 1 else f", {x}" for x, n in zip(variables, orders, strict=True) if n
    )
    return f"diff({name}{by})" if by else name


def _formula_text(claim: Any, steps: FormulaSteps, normal: str, most: int) -> str:
    is_open = any(isinstance(step, Derivative | Normal) for step in steps)

    def leaf(step: Any) -> str:
        if isinstance(step, Quotient):
            return wording.show(step, sys.maxsize if is_open else most)
        if isinstance(step, Normal):
            return f"{normal}[{step.normal + 1}]"
        return jet_text(claim.unknowns[step.unknown], claim.variables, step.orders)

    text = infix(steps, leaf)
    return (
        text
        if is_open or len(steps) <= 5 * most
        else wording.replaced(text, f"<{len(steps)} steps, as in the certificate>")
    )


def with_constants(claim: Any, text: str) -> str:
    """Each constant's name gives way to its definition, so that no name can mislead."""
    known: dict[str, str] = {}

    def spelt(text: str) -> str:
        return re.sub(
            r"(?<![\w.])[A-Za-z]\w*(?![\w(\[])", lambda word: known.get(word[0], word[0]), text
        )

    for symbol, function, argument, _ in claim.definitions:
        inner = spelt(wording.show(argument, sys.maxsize))
        within("file_size", len(inner) * 100)
        name, function = map(wording.in_digest, (claim.symbols[symbol], function))
        known[name] = "pi" if function == "pi" else f"{function}({inner})"
    return spelt(text)


def identity_lines(claim: Any, most: int = wording.MOST_SHOWN) -> list[str]:
    taken = {*claim.ring.names, *(name.partition("[")[0] for name in claim.unknowns)}
    n, lines = next(name for k in range(999) if (name := "n" + "_" * k) not in taken), []
    for left, right, where, normal in claim.identities:
        line = " = ".join(
            with_constants(claim, _formula_text(claim, side, n, most)) for side in (left, right)
        )
        surfaces = [
            with_constants(claim, wording.show(own.polynomial, sys.maxsize)) for own in where
        ]
        line += f" wherever {' = 0 and '.join(surfaces)} = 0" if where else ""
        lines.append(
            line + (f", where {n} is the unit normal towards {surfaces[0]} > 0" if normal else "")
        )
    return lines


def assumptions(claim: Any) -> str:
    """What the free symbols must satisfy, as words to follow a variable; or nothing."""
    constants = {claim.symbols[own.symbol] for own in claim.definitions}
    free = [name for name in claim.symbols if name not in constants]

    def is_free(q: Quotient) -> bool:
        return any(k < len(q.ring.names) and q.ring.names[k] in free for k in positions_in(q))

    dens = (q for q in claim.quotients() if is_free(Quotient(q.ring, q.ring.one, q.den)))
    found = [
        text for text in wording.exclusions(dens) if {*free, "each"} & set(re.findall(r"\w+", text))
    ]
    lengths = (own.normal.length for own in claim.identities if own.normal)
    found += dict.fromkeys(f"{wording.show(c, sys.maxsize)} > 0" for c in lengths if is_free(c))
    text = (
        f"all real {', '.join(free)}"
        + f" with {with_constants(claim, ' and '.join(found))}" * bool(found)
    )
    return text * bool(free)


def identities_text(claim: Any) -> str:
    scope = " and ".join(
        filter(None, (f"all real {', '.join(claim.variables)}", assumptions(claim)))
    )
    fields = (
        f"  {name} = {with_constants(claim, _formula_text(claim, steps, '', wording.MOST_SHOWN))}"
        for name, steps in zip(claim.unknowns, claim.fields, strict=True)
    )
    return "\n".join(
        [
            f"The certificate's fields satisfy, exactly and for {scope}:",
            *(f"  {line}" for line in identity_lines(claim)),
            "They are:",
            *fields,
        ]
    )
