"""The statement of a claim of kind `identities`."""

from collections.abc import Sequence
from typing import Protocol

from ..arithmetic.polynomials import Quotient, Ring
from ..core.limits import within
from ..estimates.definitions import Definition, positions_in
from ..expressions.identities import Identity, Plane
from ..expressions.trees import leaves, length
from ..expressions.wave_formulas import Exact, Normal, WaveFormula, WaveLeaf
from . import wording
from .digests import note, note_hidden
from .formulas import Printer
from .wording import Notation

_STEPS_PER_TERM = 5  # a formula is cut short at so many times as many steps as a polynomial's terms


class Stated(Protocol):
    """What the statement reads of the claim."""

    @property
    def ring(self) -> Ring: ...
    @property
    def definitions(self) -> Sequence[Definition]: ...
    @property
    def unknowns(self) -> Sequence[str]: ...
    @property
    def fields(self) -> Sequence[WaveFormula]: ...
    @property
    def identities(self) -> Sequence[Identity]: ...
    def quotients(self) -> list[Quotient]: ...


def _exact_notation(claim: Stated) -> Notation:
    """Each constant is written as its definition, in full, so that no name can mislead."""
    spellings: dict[str, str] = {}
    notation = Notation(spellings, is_exact=True)
    for definition in claim.definitions:
        name = claim.ring.symbols[definition.symbol]
        if definition.function == "pi":
            spellings[name] = "pi"
        else:
            argument = notation.quotient(definition.argument)
            within("file_size", len(argument) * 100)  # nested definitions can grow exponentially
            spellings[name] = f"{definition.function}({argument})"
        # The name may occur in a polynomial that only the digest holds.
        note(f"{name} = {spellings[name]}", is_shown=True)
    return notation


def _normal_name(claim: Stated) -> str:
    return wording.unused_name("n", [*claim.ring.names, *claim.unknowns])


def _formula_text(claim: Stated, formula: WaveFormula, exact: Notation, most: int) -> str:
    """A formula that holds an unknown or the normal has all its terms."""
    notation = exact._replace(is_exact=False)
    is_open = not all(isinstance(leaf, Exact) for leaf in leaves(formula))

    def leaf_text(leaf: WaveLeaf) -> str:
        if isinstance(leaf, Exact) and is_open:
            return notation.quotient(leaf.quotient)
        if isinstance(leaf, Exact):
            return notation.show(leaf.quotient, most)
        if isinstance(leaf, Normal):
            return f"{_normal_name(claim)}[{leaf.normal + 1}]"
        name = claim.unknowns[leaf.unknown]
        return wording.derivative_text(name, claim.ring.variables, leaf.orders)

    text = Printer(leaf_text).infix(formula)
    if is_open or length(formula) <= _STEPS_PER_TERM * most:
        return text
    note_hidden(text)
    return f"<{length(formula)} steps, as in the certificate>"


def identity_lines(claim: Stated, most: int = wording.MOST_SHOWN) -> list[str]:
    exact = _exact_notation(claim)
    lines = []
    for identity in claim.identities:
        left = _formula_text(claim, identity.left, exact, most)
        right = _formula_text(claim, identity.right, exact, most)
        surfaces = [exact.quotient(surface.polynomial) for surface in identity.where]
        line = f"{left} = {right}"
        if surfaces:
            line += " wherever " + " and ".join(f"{q} = 0" for q in surfaces)
        if identity.normal:
            line += f", where {_normal_name(claim)} is the unit normal towards {surfaces[0]} > 0"
        lines.append(line)
    return lines


def assumptions(claim: Stated) -> str:
    """What the free symbols must satisfy, as words to follow a variable; or nothing."""
    ring = claim.ring
    constants = {definition.symbol for definition in claim.definitions}
    free = {ring.dim + k: name for k, name in enumerate(ring.symbols) if k not in constants}
    if not free:
        return ""

    # A factor or a length without a free symbol is no assumption: conditions 3 and 6 prove it.
    def is_free(q: Quotient) -> bool:
        return not positions_in(q).isdisjoint(free)

    exact = _exact_notation(claim)
    factors = filter(is_free, wording.denominator_factors(claim.quotients()))
    conditions = wording.nonzero_conditions(factors, exact)
    lengths = [identity.normal.length for identity in claim.identities if identity.normal]
    conditions += dict.fromkeys(f"{exact.quotient(c)} > 0" for c in lengths if is_free(c))

    scope = f"all real {', '.join(free.values())}"
    return f"{scope} with {' and '.join(conditions)}" if conditions else scope


def _may_be_empty(identity: Identity) -> bool:
    """Only the whole space and a single plane are known to have a point."""
    is_one_plane = len(identity.where) == 1 and isinstance(identity.where[0], Plane)
    return bool(identity.where) and not is_one_plane


def identities_text(claim: Stated) -> str:
    scope = f"all real {', '.join(claim.ring.variables)}"
    if assumed := assumptions(claim):
        scope += f" and {assumed}"
    opening = "The certificate's fields satisfy" if claim.unknowns else "These hold"
    lines = [f"{opening}, exactly and for {scope}:"]
    lines += [f"  {line}" for line in identity_lines(claim)]
    if claim.unknowns:
        lines.append("They are:")
    exact = _exact_notation(claim)
    for name, field in zip(claim.unknowns, claim.fields, strict=True):
        lines.append(f"  {name} = {_formula_text(claim, field, exact, wording.MOST_SHOWN)}")
    if any(map(_may_be_empty, claim.identities)):
        lines.append(wording.MAY_BE_EMPTY)
    return "\n".join(lines)
