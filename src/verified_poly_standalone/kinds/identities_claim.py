"""The claim of kind `identities`, and its words."""

from dataclasses import dataclass
from typing import NamedTuple

from ..expressions import Expression, holds_unknown
from ..polynomials import Poly
from ..quotients import Quotient
from ..statements.claims import MAY_BE_EMPTY, Claim
from ..statements.infix import infix
from ..statements.writer import Writer, braced
from ..waves import Definition

LISTED_STEPS = 60  # the most steps of a formula without unknowns that are written out


def formula_words(writer: Writer, formula: Expression) -> str:
    if len(formula) > LISTED_STEPS and not holds_unknown(formula):
        return writer.size(f"formula of {len(formula)} steps")
    return infix(writer, formula)


def definition_words(writer: Writer, definition: Definition) -> str:
    symbol, function, argument = definition
    if function == "pi":
        return f"{writer.symbols[symbol]} = the number pi"
    return f"{writer.symbols[symbol]} = {function}({writer.quotient(argument, whole=True)})"


class Equality(NamedTuple):
    """An identity, without its witnesses."""

    left: Expression
    right: Expression
    surfaces: list[Quotient]
    has_normal: bool

    def words(self, writer: Writer) -> str:
        text = f"{formula_words(writer, self.left)} = {formula_words(writer, self.right)}"
        text += f" at every real ({', '.join(writer.variables)})"
        surfaces = [writer.quotient(q, whole=True) for q in self.surfaces]
        if surfaces:
            # Each surface may have points, and yet the surfaces together have none.
            conditions = " and ".join(f"{{{q} = 0}}" for q in surfaces)
            text += f" with {conditions} ({MAY_BE_EMPTY})"
        if self.has_normal:
            normal = ", ".join(f"normal.{x}" for x in writer.variables)
            text += f", where ({normal}) is the unit normal that points to {{{surfaces[0]} > 0}}"
        return text


@dataclass(frozen=True)
class Identities(Claim):
    definitions: list[Definition]
    nonzero: list[Poly]  # the conditions on the free symbols
    positive: list[Quotient]
    fields: list[Expression]
    equalities: list[Equality]

    def words(self, writer: Writer) -> str:
        for symbol, function, _ in self.definitions:
            if function == self.names.symbols[symbol] == "pi":
                writer.symbols[symbol] = "pi"  # it is the number, so it needs no quotes
        clauses = []
        if self.definitions:
            constants = braced(definition_words(writer, each) for each in self.definitions)
            clauses.append(f"with the constants {constants}")
        defined = {definition.symbol for definition in self.definitions}
        if free := [name for j, name in enumerate(writer.symbols) if j not in defined]:
            positive = (f"{writer.quotient(c, whole=True)} > 0" for c in self.positive)
            conditions = [*writer.nonzero(self.nonzero), *dict.fromkeys(positive)]
            restriction = f" with {braced(conditions)}" if conditions else ""
            clauses.append(f"for all real ({', '.join(free)}){restriction}")
        pairs = zip(writer.unknowns, self.fields, strict=True)
        fields = braced(f"{name} = {formula_words(writer, field)}" for name, field in pairs)
        subject = f"the fields {fields} satisfy" if self.fields else "it holds that"
        clauses.append(f"{subject} {braced(each.words(writer) for each in self.equalities)}")
        return (
            f"{', '.join(clauses)}; I is the imaginary unit, and only diff(...) is a derivative; "
            "nothing is claimed about uniqueness"
        )
