"""The statement of a claim of kind `identities`."""

import re
import sys
from collections.abc import Sequence
from typing import Any

from ..arithmetic.polynomials import Quotient
from ..core.limits import within
from ..estimates.definitions import positions_in
from ..expressions.trees import leaves, length
from ..expressions.wave_formulas import Exact, Normal, WaveFormula, WaveLeaf
from . import wording
from .formulas import Printer


def jet_text(name: str, variables: Sequence[str], orders: Sequence[int]) -> str:
    by = "".join(
        f", {x}, {n}" if n > 1 else f", {x}" for x, n in zip(variables, orders, strict=True) if n
    )
    return f"diff({name}{by})" if by else name


def _formula_text(claim: Any, formula: WaveFormula, normal: str, most: int) -> str:
    is_open = not all(isinstance(leaf, Exact) for leaf in leaves(formula))

    def leaf_text(leaf: WaveLeaf) -> str:
        if isinstance(leaf, Exact):
            return wording.show(leaf.quotient, sys.maxsize if is_open else most)
        if isinstance(leaf, Normal):
            return f"{normal}[{leaf.normal + 1}]"
        return jet_text(claim.unknowns[leaf.unknown], claim.variables, leaf.orders)

    text = Printer(leaf_text).infix(formula)
    if is_open or length(formula) <= 5 * most:
        return text
    return wording.replaced(text, f"<{length(formula)} steps, as in the certificate>")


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
        f"  {name} = {with_constants(claim, _formula_text(claim, field, '', wording.MOST_SHOWN))}"
        for name, field in zip(claim.unknowns, claim.fields, strict=True)
    )
    return "\n".join(
        [
            f"The certificate's fields satisfy, exactly and for {scope}:",
            *(f"  {line}" for line in identity_lines(claim)),
            "They are:",
            *fields,
        ]
    )
