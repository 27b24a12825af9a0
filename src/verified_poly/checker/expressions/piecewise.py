"""The expressions of version 3, which may have kinks, and may end where a root's argument is 0."""

from typing import Annotated

from ..core.conditions import require
from . import analytic
from .analytic import Expression, read_known_leaf, require_unreserved
from .grammar import Grammar
from .trees import Operation, postfix

OPERATORS = ("min", "max", "^", "atan2")
FUNCTIONS = ("abs", "erf", "xlogx")

_GRAMMAR = Grammar(
    "an expression",
    (*analytic.OPERATORS, *OPERATORS),
    (*analytic.FUNCTIONS, *FUNCTIONS),
    read_known_leaf,
)


def _unreserved(names: tuple[str, ...]) -> tuple[str, ...]:
    require(not {*OPERATORS, *FUNCTIONS} & set(names), "a name is that of a function")
    return require_unreserved(names)


Piecewise = Annotated[Expression, _GRAMMAR.read]
PiecewiseVariables = Annotated[
    tuple[str, ...], lambda reader, _: _unreserved(reader.ring.variables)
]


def new_steps(*expressions: Expression) -> set[str]:
    """Those that version 2 lacks."""
    labels = {
        node.label for tree in expressions for node in postfix(tree) if isinstance(node, Operation)
    }
    return {step for step in (*OPERATORS, *FUNCTIONS) if step in labels}
