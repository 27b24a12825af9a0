"""Between an equation and the rows of a claim of kind `identities`."""

from collections.abc import Collection, Sequence

from ..algebra.constants import CONSTANTS
from ..algebra.numbers import Symbol
from ..checker.core.conditions import require
from ..equations.equation import Equation
from ..equations.system import Block
from ..language.expanding import Jet, wave_text
from ..language.printing import join
from ..language.variables import Variables
from ..problem.waves import Row, WaveProblem
from .identities import is_same_row


def require_rows(problem: WaveProblem, unknowns: Sequence[str], rows: Sequence[Row]) -> None:
    """The rows must hold the problem's equations, and its conditions among others."""
    require(
        problem.problem.rows.components == list(unknowns), "its unknowns are not the certificate's"
    )
    everywhere = [row for row in rows if not row.where]
    require(len(everywhere) == len(problem.lefts), "its equation differs")
    for left, right, row in zip(problem.lefts, problem.rights, everywhere, strict=True):
        require(left.is_same(row.left), "its equation differs")
        require(right is None or not right - row.right, "its source differs")
    for condition in problem.conditions:
        require(any(is_same_row(condition, row) for row in rows), "it lacks one of the conditions")


def equation_of(
    rows: Sequence[Row], open_rows: Collection[int], unknowns: Sequence[Block], variables: Variables
) -> Equation:
    """The rows that hold everywhere, typed out. The open ones take their source later."""
    components = [name for block in unknowns for name in block.names()]

    def derivative(jet: Jet) -> str:
        orders = "".join(f", {x}, {n}" for x, n in zip(variables, jet.orders, strict=True) if n)
        return f"diff({components[jet.unknown]}{orders})" if orders else components[jet.unknown]

    def line(k: int, row: Row) -> str:
        left = join((wave_text(w), "*".join(map(derivative, key))) for key, w in row.left.items())
        left = left if any(row.left) else f"{left} + 0*{components[0]}"
        return left if k in open_rows else f"{left} = {wave_text(row.right)}"

    names = {name for row in rows for w in (row.right, *row.left.values()) for name in w.names}
    return Equation(
        "; ".join(line(k, row) for k, row in enumerate(rows) if not row.where),
        unknowns=[block.name + f"[{block.size}]" * bool(block.shape) for block in unknowns],
        parameters={name: Symbol(name) for name in names.difference(variables, CONSTANTS)},
        variables=variables,
    )
