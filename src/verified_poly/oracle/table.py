"""A certified solution for every monomial up to a degree."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, product
from math import comb
from typing import IO, Any

from ..algebra import floats
from ..algebra.quotients import monomial, whole
from ..algebra.value import constant, exact
from ..checker.exact import Exact
from ..checker.limits import spend
from ..checker.polynomials import Exponents, Quotient
from ..equations.equation import Equation
from ..equations.lookup import as_equation
from ..equations.problem import Problem, system_for
from ..equations.reading import as_read, heading
from ..equations.system import System
from ..errors import InputError
from ..files import Path, replacing, require_json_name
from ..language.own_symbols import HasSymbols, in_own_symbols, marked
from ..language.variables import Variables
from ..limiting import whole_number
from ..optional import require
from ..parallel import ordered_map, progress
from ..results.evaluation import Evaluation, lone_or_all
from ..results.result import verified
from ..results.solution import Solution, solved
from ..results.writing import one_line
from ..solvers.represented import solver_for
from ..solvers.systems import solve_exactly

TABLE_FORMAT = "verified-poly-table"
Key = tuple[Exponents, int]  # a monomial, and which component of the source it is
_TAG = "entry_"


class Plan:
    """Which problems a table holds, in order: by degree, then x before y, then by component."""

    def __init__(self, equation: Equation, variables: Variables, degree: int, prec: int) -> None:
        self.equation, self.variables, self.degree, self.prec = equation, variables, degree, prec
        system = self.system
        self.rows = [i for i, own in enumerate(system.right) if own is None]
        if not self.rows or any(system.right):
            raise InputError("a table supplies the source: drop the equation's right side")
        self.count = comb(degree + len(variables), degree) * len(self.rows)
        spend(self.count, 64 * len(variables), 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self.equation, self.variables, self.degree, self.prec)

    @cached_property
    def system(self) -> System:
        return self.equation._system(self.variables)

    @cached_property
    def keys(self) -> list[Key]:
        by_degree: list[list[Exponents]] = [[(n,)] for n in range(self.degree + 1)]
        for _ in self.variables[1:]:
            by_degree = [
                [(n - k,) + rest for k in range(n + 1) for rest in by_degree[k]]
                for n in range(self.degree + 1)
            ]
        return list(product(chain.from_iterable(by_degree), range(len(self.rows))))

    def header(self) -> dict[str, Any]:
        labels = {"equation": self.equation._label(), "variables": list(self.variables)}
        labels |= {"degree": self.degree, "prec": self.prec}  # type: ignore[dict-item]
        return {"format": TABLE_FORMAT, "version": 1, "count": self.count, "labels": labels}

    def problem(self, key: Key) -> Problem:
        ring = self.system.ring
        source = [constant(0, ring)] * len(self.system.right)
        source[self.rows[key[1]]] = exact(whole(ring, monomial(ring, key[0])))
        return Problem(self.equation, self.system, source)

    def holds(self, key: Key, solution: Any) -> bool:
        """Whether a result is this table's entry for the key."""
        if not isinstance(solution, Solution) or solution.variables != self.variables:
            return False
        pairs = zip(solution._problem.source, self.problem(key).source, strict=False)
        same_prec = solution.prec == (self.prec if self.system.inexact else None)
        return (
            solution.equation == self.equation and same_prec and all(a.equals(b) for a, b in pairs)
        )

    def chunks(self, start: int = 0) -> Iterator[tuple["Plan", list[Key]]]:
        """Runs of keys that make tasks of a similar, modest size."""
        while start < self.count:
            degree = sum(self.keys[start][0])
            terms = comb(degree + len(self.variables), degree) * len(self.system.names) // 8
            size = 4 if self.system.ring.symbols else max(min(20_000 // (terms + 1), 400), 4)
            yield self, self.keys[start : (start := start + size)]


class Chunk:
    """Solutions for some keys. Exact ones are solved and checked at once, as the coefficients of
    the powers of one extra symbol, and are taken apart, and checked again, on first use."""

    def __init__(self, plan: Plan, keys: list[Key]) -> None:
        self.plan, self.keys = plan, keys
        system = plan.system
        is_whole = system.representation or len(solver_for(system).rows) == len(system.right)
        if system.ring.symbols or not is_whole or _TAG in (*plan.variables, *system.names):
            self.solutions = [solved(plan.problem(key), plan.prec) for key in keys]
            return
        system = plan.equation._system(plan.variables, (_TAG,))
        terms: list[dict[Exponents, int]] = [{} for _ in system.right]
        for tag, (key, k) in enumerate(keys):
            terms[plan.rows[k]][key + (tag, 0, 0)] = 1
        ring = system.ring
        source = [exact(whole(ring, ring.context.from_dict(row))) for row in terms]
        for f in source:  # finding these would take passes over the terms
            f.degree, f.height = sum(keys[-1][0]), 1
        self.batch = verified(solve_exactly(system, source))

    @cached_property
    def solutions(self) -> list[Solution]:
        assert isinstance(self.batch, Exact)
        system = self.plan.system
        ring, columns = system.ring, []
        for field in self.batch.solution:
            pieces: list[dict[Exponents, Any]] = [{} for _ in self.keys]
            for key, c in zip(field.num.monoms(), field.num.coeffs(), strict=True):
                pieces[key[-3]][key[:-3] + key[-2:]] = c
            den = ring.one * field.den.leading_coefficient()
            columns.append([Quotient(ring, ring.context.from_dict(piece), den) for piece in pieces])
        found = []
        for key, *fields in zip(self.keys, *columns, strict=True):
            problem = self.plan.problem(key)
            claim = Exact(
                system.names, system.operator, [f.ball.mid for f in problem.source], fields
            )
            found.append(Solution(verified(claim), _problem=problem))
        return found


class Table(Sequence[Solution], HasSymbols):
    """Index by position, by exponents, or for a system by exponents and a component from 0."""

    def __init__(self, plan: Plan, entries: Callable[[], list[Solution]]) -> None:
        self._plan, self._entries = plan, entries
        self._evaluations: dict[Any, Evaluation] = {}

    @cached_property
    def _solutions(self) -> list[Solution]:
        return marked(self._entries(), self._sympy_symbols)

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self._plan, self._solutions.copy)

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
            rows = [solution._components for solution in self._solutions]
            self._evaluations[key] = Evaluation(self._plan.system.unknowns, rows, key)
        return lone_or_all(self._evaluations[key](point, rounded))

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

        np, names = require("numpy"), self._plan.system.names
        balls = [p._value.ball for solution in self._solutions for p in solution._components]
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

    def _heading(self) -> str:
        return heading(self.equation, self._plan.system)

    def __repr__(self) -> str:
        return (
            f"{self._heading()}\n"
            f"{len(self)} proved solutions, for the monomials of degree at most {self.degree}."
        )


def is_npz(path: Path) -> bool:
    return os.fspath(path).lower().endswith(".npz")


@in_own_symbols
def table(
    equation: Any,
    degree: int,
    *,
    dim: int | None = None,
    variables: Any = None,
    prec: int = 53,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
    path: Path | None = None,
    jobs: int = 1,
    executor: Any = None,
) -> Table:
    """A certified solution for each monomial up to a degree, in each component of the source.

    With a `path`, entries stream to JSON Lines, and the same call resumes an interrupted run.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    degree, prec = (
        whole_number(degree, "degree", 0, "degree"),
        whole_number(prec, "prec", 2, "precision"),
    )
    plan = Plan(equation, system_for(equation, dim, variables).ring.variables, degree, prec)
    if path is not None and not is_npz(path):
        from .table_files import stream

        require_json_name(path)
        return stream(plan, path, jobs, executor)
    # In memory, the whole table must fit: its last solutions are the largest.
    scalar = solver_for(plan.system)
    typical = monomial(plan.system.ring, [degree // len(plan.variables) + 1] * len(plan.variables))
    scalar.estimate.afford(typical, degree, 0, plan.count // 16 + 1)
    chunks = []
    with progress(plan.count, "solution") as advance:
        for chunk in ordered_map(Chunk, plan.chunks(), jobs, executor):
            chunks.append(chunk)
            advance(len(chunk.keys))
    result = Table(plan, lambda: [solution for chunk in chunks for solution in chunk.solutions])
    if path is not None:
        result.save(path)
    return result
