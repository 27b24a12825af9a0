"""The proof that a problem has no polynomial solution."""

from typing import Any

from ..checker.kinds.no_solution import NoSolutionClaim
from ..errors import NoSolution
from .linear import ProblemResult


class Refutation(ProblemResult):
    claim: NoSolutionClaim
    _caveat = "It is a refutation, not a solution. "

    def facts(self) -> dict[str, Any]:
        return super().facts() | {"kind": self.kind, "message": f"Refuted: {self._reason()}"}

    def _reason(self) -> str:
        return (
            "there is no polynomial solution. With f for the right sides of the rows, one would "
            f"make this zero:\n  {self.claim.condition()}"
        )

    def brief(self) -> str:
        return f"{self._heading()}\nRefuted: {self._reason()}"

    def error(self) -> NoSolution:
        return NoSolution(self._reason(), self.certificate)
