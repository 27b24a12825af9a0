"""Certified bases of homogeneous solutions."""

from collections.abc import Mapping
from typing import Any

from ..algebra.values import constant
from ..certificates.matching import Meant
from ..domains.reading import dimension_of, read_domain, variables_of
from ..equations.lookup import as_equation
from ..equations.problem import Problem, system_for
from ..errors import InputError, Undecided
from ..io.files import Path, replacing
from ..language.sympy_symbols import in_users_symbols
from ..limiting import whole_number
from ..solvers.exact.kernels import find_kernel
from ..solvers.exact.orthogonal import orthogonalised
from .fields import Fields, named_entries
from .linear import ProblemResult, by_unknown
from .members import Basis, HasBasis, basis_of, is_npz, write_npz
from .proved import as_polynomials, verified


class Kernel(ProblemResult, HasBasis):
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
    @in_users_symbols
    def members(self) -> list[Fields]:
        """Each member of the basis, in order of degree, as fields that evaluate, plot and export."""
        caption, blocks = self._caption(), self._problem.system.unknowns
        return [Fields(by_unknown(blocks, as_polynomials(u)), caption) for u in self._claim.basis]

    @property
    def basis(self) -> list[dict[str, Any]]:
        """The members, as plain dicts."""
        return list(map(dict, self.members))

    def __len__(self) -> int:
        return self.dimension

    def __bool__(self) -> bool:
        return True  # an empty basis is a result too

    @in_users_symbols
    def _as_basis(self) -> Basis:
        meaning = (
            f"For a zero source, this is a basis of its solutions of degree at most {self.degree}."
        )
        rows = list(map(as_polynomials, self._claim.basis))
        return Basis(self.equation, self._problem.system, rows, meaning)

    def save(self, path: Path) -> None:
        """The certificate; or, for a name that ends in .npz, correctly rounded doubles."""
        if not is_npz(path):
            super().save(path)
            return
        with replacing(path) as stream:
            write_npz(stream, basis_of(self), {})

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


@in_users_symbols
def kernel(
    equation: Any,
    degree: int,
    *,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
    orthogonal_on: Any = None,
) -> Kernel:
    """A basis, proved independent and complete, of the solutions of B u = 0 up to a degree.

    With a region as `orthogonal_on`, the members are exactly orthogonal in L2 there, and the mean
    square of each is between 1/2 and 2.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    degree = whole_number(degree, "degree", 0, "degree")
    if orthogonal_on is not None and dim is variables is None:
        variables = variables_of(orthogonal_on)
        dim = dimension_of(orthogonal_on)
    system = system_for(equation, dim, variables)
    if any(system.right):
        raise InputError("a kernel is for a zero source: drop the equation's right side")
    if system.ring.symbols:
        raise Undecided(
            "a kernel's dimension turns on exact relations among the parameters. "
            f"Give exact values for {', '.join(system.ring.symbols)}"
        )
    problem = Problem(equation, system, [constant(0, system.ring)] * len(system.operator))
    domain = None if orthogonal_on is None else read_domain(orthogonal_on, system.ring.variables)
    claim = find_kernel(system, degree)
    if domain is not None:
        claim = claim._replace(basis=orthogonalised(claim.basis, domain))
    return Kernel(verified(claim), _problem=problem)
