"""Results about a linear system: their equation, their source and their heading."""

from collections.abc import Sequence
from typing import Any

from ..certificates.labels import problem_from, problem_labels
from ..certificates.matching import Meant
from ..equations.equation import Equation
from ..equations.explicit import Explicit
from ..equations.heading import about, as_read, heading, title
from ..equations.named import Named
from ..equations.system import Block
from ..language.printing import definition
from ..language.sympy_symbols import in_users_symbols
from ..polynomial import Polynomial, wrap
from ..problem.polynomial import PolynomialProblem
from .fields import Caption
from .proved import Result

_OUTDATED = (
    "Caution: its label was NOT verified. The text there has two readings, and may mean another "
    "problem than the one stated above."
)


class ProblemResult(Result):
    problem: PolynomialProblem
    _parts: tuple[str, ...] = ("equation", "source")

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        return {"problem": problem_from(claim, labels)}

    def labels(self) -> dict[str, Any]:
        return problem_labels(self.problem)

    def remark_on(self, labels: dict[str, Any]) -> str:
        """A typed equation's text is not repeated: a stranger could make it read as a sentence."""
        equation, system, _ = self.problem
        if isinstance(equation, Explicit):
            return _OUTDATED * ("equation" in labels)
        if isinstance(equation, Named):
            return f"Its label was verified too. {title(*self.problem)}."
        return "Its label was verified too." + "".join(
            f" The interval of {name} holds "
            + ("the real part of ", "the imaginary part of ")[k] * (not number.ball.mid.is_real())
            + f"{definition(number)}."
            for name, (number, k) in system.inexact.items()
            if number.recipe
        )

    def _match(self, meant: Meant) -> list[str]:
        return meant.require_system(self.claim)

    def facts(self) -> dict[str, Any]:
        return about(*self.problem)

    @property
    def equation(self) -> Equation:
        return self.problem.equation

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(self.claim.ring.variables)

    @property
    def dim(self) -> int:
        return len(self.variables)

    @property
    @in_users_symbols
    def source(self) -> Any:
        """A Polynomial, or a tuple of them, in the shape that `solve` takes."""
        return self.problem.shaped(list(map(wrap, self.problem.source)))

    def _heading(self) -> str:
        return heading(*self.problem)

    def _caption(self) -> Caption:
        _, system, source = self.problem
        return Caption(title(*self.problem), self.variables, as_read(system, source))


def by_unknown(blocks: Sequence[Block], components: Sequence[Polynomial]) -> dict[str, Any]:
    stream = iter(components)
    return {block.name: block.take(stream) for block in blocks}
