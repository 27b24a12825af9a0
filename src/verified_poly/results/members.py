"""What a kernel and a table share: many solutions that evaluate, save and export together."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import IO, Any, NamedTuple

from ..algebra import floats
from ..equations.equation import Equation
from ..equations.heading import as_read
from ..equations.system import System
from ..errors import InputError
from ..polynomial import Polynomial
from .evaluation import Evaluation, lone_or_all


class Basis(NamedTuple):
    equation: Equation
    system: System
    rows: Sequence[Sequence[Polynomial]]  # for each member, all components of all its fields
    meaning: str


class HasBasis:
    def _as_basis(self) -> Basis:
        raise NotImplementedError

    @cached_property
    def _evaluations(self) -> dict[Any, Evaluation]:
        return {}

    def __call__(self, *point: Any, diff: Any = (), rounded: bool = False) -> Any:
        """As a solution evaluates, with a leading axis for the members."""
        key = diff if isinstance(diff, str) else tuple(diff)
        if key not in self._evaluations:
            basis = basis_of(self)
            self._evaluations[key] = Evaluation(basis.system.unknowns, basis.rows, key)
        return lone_or_all(self._evaluations[key](point, rounded))


def basis_of(owner: HasBasis) -> Basis:
    basis = owner._as_basis()
    if not basis.rows:
        raise InputError("the basis is empty: only zero solves the equation at this degree")
    return basis


def is_npz(path: object) -> bool:
    return isinstance(path, str | os.PathLike) and os.fspath(path).lower().endswith(".npz")


def write_npz(stream: IO[bytes], basis: Basis, more: Mapping[str, Any]) -> None:
    """As NumPy's `savez_compressed` would, but without the dense coefficients in memory."""
    from zipfile import ZIP_DEFLATED, ZipFile

    import numpy as np

    names = basis.system.names
    balls = [p.value.ball for row in basis.rows for p in row]
    mids = [ball.mid for ball in balls]
    kind, (exponents, rows) = floats.kind_of(mids), floats.sparse_rows(mids)
    floats.require_settled(balls)
    small = {
        "exponents": exponents,
        **more,
        "fields": names,
        "variables": basis.system.ring.variables,
        "equation": str(basis.equation),
        "as_read": "\n".join(as_read(basis.system)),
    }
    header = {"descr": np.dtype(kind).str, "fortran_order": False}
    header["shape"] = len(basis.rows), len(names), len(exponents)
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        with archive.open("coefficients.npy", "w", force_zip64=True) as member:
            np.lib.format.write_array_header_1_0(member, header)
            for used, numbers in rows:
                dense: Any = np.zeros(len(exponents), kind)
                dense[used] = numbers
                member.write(dense.tobytes())
        for name, array in small.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.lib.format.write_array(member, np.asarray(array))
