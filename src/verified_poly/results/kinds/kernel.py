"""Certified bases of homogeneous solutions."""

from collections.abc import Mapping
from typing import Any

from ...algebra.value import constant
from ...certificates.matching import Meant
from ...equations.lookup import as_equation
from ...equations.problem import Problem, system_for
from ...errors import InputError, Undecided
from ...language.own_symbols import in_own_symbols
from ...limiting import whole_number
from ...solvers.kernels import find_kernel
from ..base import as_polynomials, verified
from ..fields import Fields, named_entries
from ..posed import ProblemResult, by_unknown


class Kernel(ProblemResult):
    """A basis of all solutions of B u = 0 whose fields have degree at most `degree`."""

    _parts = ("equation", "source", "degree")

    def _match(self, meant: Meant) -> list[str]:
        return [*super()._match(meant), "source"] if meant.equation else super()._match(meant)

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {"dimension": self.dimension, "basis": self.basis}

    @property
    def degree(self) -> int:
        return int(self._claim.degree)

    @property
    def dimension(self) -> int:
        return len(self._claim.basis)

    @property
    @in_own_symbols
    def members(self) -> list[Fields]:
        """Each member of the basis, in order of degree, as fields that evaluate, plot and export."""
        caption, blocks = self._caption(), self._problem.system.unknowns
        return [Fields(by_unknown(blocks, as_polynomials(u)), caption) for u in self._claim.basis]

    @property
    def basis(self) -> list[dict[str, Any]]:
        """The members, as plain dicts."""
        return list(map(dict, self.members))

    def __str__(self) -> str:
        members = [
            ", ".join(
                f"{n} = {p}"
                for name, field in member.items()
                for n, p in named_entries(name, field)
            )
            for member in self.basis
        ]
        summary = (
            f"Proved: with a zero source, the solutions of degree at most {self.degree} "
            f"have dimension {self.dimension}{', and these are a basis' * bool(members)}."
        )
        return "\n".join([self._heading(), *members, summary])


@in_own_symbols
def kernel(
    equation: Any,
    degree: int,
    *,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Kernel:
    """A basis, proved independent and complete, of the solutions of B u = 0 up to a degree."""
    equation = as_equation(equation, unknowns, parameters, variables)
    degree = whole_number(degree, "degree", 0, "degree")
    system = system_for(equation, dim, variables)
    if any(system.right):
        raise InputError("a kernel is for a zero source: drop the equation's right side")
    if system.ring.symbols:
        raise Undecided(
            "a kernel's dimension turns on exact relations among the parameters. "
            f"Give exact values for {', '.join(system.ring.symbols)}"
        )
    problem = Problem(equation, system, [constant(0, system.ring)] * len(system.operator))
    return Kernel(verified(find_kernel(system, degree)), _problem=problem)
