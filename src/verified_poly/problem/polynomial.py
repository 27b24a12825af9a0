"""The view of a problem that the paper's engine takes: constant coefficients and a polynomial source."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..algebra.operations import MIXED
from ..algebra.values import Value
from ..equations.equation import Equation
from ..equations.system import System, grouped
from ..errors import Unfit, required
from .problem import Problem, read_problem


class PolynomialProblem(NamedTuple):
    equation: Equation
    system: System
    source: Sequence[Value]

    @property
    def is_exact(self) -> bool:
        return not self.system.inexact and all(f.is_exact for f in self.source)

    def shaped(self, rows: Sequence[object]) -> Any:
        """Arrange one item for each row in the shape that a source is given in."""
        system = self.system
        blocks = grouped(system.rows, rows)
        pairs = zip(self.source, system.right, strict=True)
        if system.open_blocks and all(right is None or right.equals(f) for f, right in pairs):
            blocks = [blocks[k] for k in system.open_blocks]
        return blocks[0] if len(blocks) == 1 else tuple(blocks)


def operator_view(problem: Problem) -> System | Unfit:
    """The equation alone, as a matrix of operators."""
    if problem.conditions:
        return Unfit(
            f"{problem.conditions[0].text!r:.80} is a boundary or initial condition, which only solve, "
            "enclose, manufacture and audit take"
        )
    return problem.rows.system


def system_for(
    equation: Equation, dim: int | None, variables: object, coordinates: str | None = None
) -> System:
    problem = read_problem(equation, dim=dim, variables=variables, coordinates=coordinates)
    return required(operator_view(problem))


def polynomial_view(problem: Problem) -> PolynomialProblem | Unfit:
    system = operator_view(problem)
    if isinstance(system, Unfit):
        return system
    source = [f for f in problem.whole_source() if isinstance(f, Value)]
    if len(source) < len(problem.source):
        return Unfit("the source is not a polynomial")
    return with_source(problem.equation, system, source)


def with_source(
    equation: Equation, system: System, source: Sequence[Value]
) -> PolynomialProblem | Unfit:
    """The system's ring gains the source's symbols."""
    variables = system.ring.variables
    symbols = {name for f in source for name in f.symbols}
    if not symbols.issubset(system.ring.symbols) or symbols & system.inexact.keys():
        system = equation.system(variables, tuple(sorted(symbols)))
    found = PolynomialProblem(
        equation,
        system,
        [f if f.ring is system.ring else f.with_variables(variables) for f in source],
    )
    return (
        Unfit(MIXED)
        if len(system.inexact) < len(system.ring.symbols) and not found.is_exact
        else found
    )
