"""Certified bases of homogeneous solutions."""

from typing import Any

from ..certificates.matching import Meant
from ..checker.kinds.kernel import KernelClaim
from ..io.files import Path, replacing
from ..language.sympy_symbols import in_users_symbols
from .fields import Fields, named_entries
from .linear import ProblemResult, by_unknown
from .members import Basis, HasBasis, basis_of, is_npz, write_npz
from .proved import as_polynomials


class Kernel(ProblemResult, HasBasis):
    """A basis of all solutions of B u = 0 whose fields have degree at most `degree`."""

    claim: KernelClaim
    _parts = ("equation", "source", "degree")

    def _match(self, meant: Meant) -> list[str]:
        return [*super()._match(meant), "source"] if meant.equation else super()._match(meant)

    def facts(self) -> dict[str, Any]:
        return super().facts() | {"dimension": self.dimension, "basis": self.basis}

    @property
    def degree(self) -> int:
        return int(self.claim.degree)

    @property
    def dimension(self) -> int:
        return len(self.claim.basis)

    @property
    @in_users_symbols
    def members(self) -> list[Fields]:
        """Each member of the basis, in order of degree, as fields that evaluate, plot and export."""
        caption, blocks = self._caption(), self.problem.system.unknowns
        return [Fields(by_unknown(blocks, as_polynomials(u)), caption) for u in self.claim.basis]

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
        rows = list(map(as_polynomials, self.claim.basis))
        return Basis(self.equation, self.problem.system, rows, meaning)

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
