"""A certified solution for every monomial up to a degree."""

import os
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import IO, Any

from ..algebra import floats
from ..certificates.writing import one_line
from ..equations.equation import Equation
from ..equations.reading import as_read, heading
from ..files import Path, replacing, require_json_name
from ..language.entries import value_of
from ..language.own_symbols import HasSymbols, kept_symbols, marked
from ..language.variables import Variables
from ..optional import library
from ..polynomial import Polynomial
from ..results.evaluation import Evaluation, lone_or_all
from ..results.fields import entries_of
from ..results.kinds.solution import Solution
from .plan import Key, Plan


class Table(Sequence[Solution], HasSymbols):
    """Index by position, by exponents, or for a system by exponents and a component from 0."""

    def __init__(self, plan: Plan, entries: Callable[[], list[Solution]]) -> None:
        self._plan, self._entries = plan, entries
        self._evaluations: dict[Any, Evaluation] = {}

    @cached_property
    def _solutions(self) -> list[Solution]:
        return marked(self._entries(), self._sympy_symbols)

    def __reduce__(self) -> tuple[Any, ...]:
        from ..pickling import restore

        return restore, ("table", self._plan.header(), self._solutions), kept_symbols(self)

    @property
    def equation(self) -> Equation:
        return self._plan.equation

    @property
    def variables(self) -> Variables:
        return self._plan.variables

    @property
    def degree(self) -> int:
        return self._plan.degree

    @property
    def sources(self) -> list[Key]:
        """For each entry, the exponents of its monomial and the component that holds it."""
        return list(self._plan.keys)

    def __len__(self) -> int:
        return self._plan.count

    @cached_property
    def _positions(self) -> dict[Key, int]:
        return {key: position for position, key in enumerate(self._plan.keys)}

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, tuple):
            return self._solutions[index]
        is_scalar = len(self._plan.rows) == 1 and not isinstance(index[0], tuple)
        key = (index, 0) if is_scalar else index
        if key not in self._positions:
            raise KeyError(f"{index} is not in the table; its first key is {self._plan.keys[0]}")
        return self._solutions[self._positions[key]]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self._solutions == other._solutions

    def __call__(self, *point: Any, diff: Any = (), rounded: bool = False) -> Any:
        """As a solution evaluates, with a leading axis for the entries."""
        key = diff if isinstance(diff, str) else tuple(diff)
        if key not in self._evaluations:
            rows = self._components()
            self._evaluations[key] = Evaluation(self._plan.system.unknowns, rows, key)
        return lone_or_all(self._evaluations[key](point, rounded))

    def _components(self) -> list[list[Polynomial]]:
        return [[p for _, p in entries_of(solution.fields)] for solution in self._solutions]

    def save(self, path: Path) -> None:
        """JSON Lines of certificates; or, for a name that ends in .npz, correctly rounded doubles."""
        with replacing(path) as stream:
            if is_npz(path):
                self._write_npz(stream)
                return
            require_json_name(path)
            stream.write(one_line(self._plan.header()).encode())
            for solution in self._solutions:
                stream.write(one_line(solution.certificate).encode())

    def _write_npz(self, stream: IO[bytes]) -> None:
        """As NumPy's `savez_compressed` would, but without the dense coefficients in memory."""
        from zipfile import ZIP_DEFLATED, ZipFile

        np, names = library("numpy"), self._plan.system.names
        balls = [value_of(p).ball for row in self._components() for p in row]
        doubles = floats.Doubles([ball.mid for ball in balls])
        floats.require_settled(balls)
        small = {
            "exponents": doubles.exponents,
            "source_exponents": [key for key, _ in self._plan.keys],
            "source_components": [k for _, k in self._plan.keys],
            "fields": names,
            "variables": self.variables,
            "equation": str(self.equation),
            "as_read": "\n".join(as_read(self._plan.system)),
        }
        header = {"descr": np.dtype(doubles.kind).str, "fortran_order": False}
        header["shape"] = len(self), len(names), len(doubles.exponents)
        with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
            with archive.open("coefficients.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array_header_1_0(member, header)
                member.writelines(row.tobytes() for row in doubles.dense_rows())
            for name, array in small.items():
                with archive.open(f"{name}.npy", "w") as member:
                    np.lib.format.write_array(member, np.asarray(array))

    def __repr__(self) -> str:
        return (
            f"{heading(self.equation, self._plan.system)}\n"
            f"{len(self)} proved solutions, for the monomials of degree at most {self.degree}."
        )


def is_npz(path: Path) -> bool:
    return os.fspath(path).lower().endswith(".npz")


def plan_of(table: Table) -> Plan:
    return table._plan
