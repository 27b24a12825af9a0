"""Which problems a table holds, and solving them in batches."""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import chain, product
from math import comb
from typing import Any

from ..algebra.quotients import monomial, whole
from ..algebra.values import constant, exact
from ..checker.arithmetic.polynomials import Exponents
from ..checker.core.limits import spend
from ..equations.equation import Equation
from ..equations.system import System
from ..errors import InputError
from ..language.variables import Variables
from ..problem.polynomial import PolynomialProblem
from ..results.proved import verified
from ..results.solutions import Solution, entries
from ..solvers.exact.represented import solver_for
from ..solvers.exact.systems import solve_exactly

TABLE_FORMAT = "verified-poly-table"
Key = tuple[Exponents, int]  # a monomial, and which component of the source it is
_TAG = "entry_"


class Plan:
    """Which problems a table holds, in order: by degree, then x before y, then by component."""

    def __init__(self, equation: Equation, variables: Variables, degree: int, prec: int) -> None:
        self.equation, self.variables, self.degree, self.prec = equation, variables, degree, prec
        system = self.system
        self.rows = [i for i, right in enumerate(system.right) if right is None]
        if not self.rows or any(system.right):
            raise InputError("a table supplies the source: drop the equation's right side")
        self.count = comb(degree + len(variables), degree) * len(self.rows)
        spend(self.count, 64 * len(variables), 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self.equation, self.variables, self.degree, self.prec)

    @cached_property
    def system(self) -> System:
        return self.equation.system(self.variables)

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
        labels = {"equation": self.equation.label(), "variables": list(self.variables)}
        labels |= {"degree": self.degree, "prec": self.prec}  # type: ignore[dict-item]
        return {"format": TABLE_FORMAT, "version": 1, "count": self.count, "labels": labels}

    def problem(self, key: Key) -> PolynomialProblem:
        ring = self.system.ring
        source = [constant(0, ring)] * len(self.system.right)
        source[self.rows[key[1]]] = exact(whole(ring, monomial(ring, key[0])))
        return PolynomialProblem(self.equation, self.system, source)

    def holds(self, key: Key, solution: object) -> bool:
        """Whether a result is this table's entry for the key."""
        if not isinstance(solution, Solution) or solution.variables != self.variables:
            return False
        pairs = zip(solution.problem.source, self.problem(key).source, strict=False)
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
    the powers of one extra symbol, and the checker takes them apart on first use."""

    def __init__(self, plan: Plan, keys: list[Key]) -> None:
        self.plan, self.keys = plan, keys
        system = plan.system
        is_whole = system.representation or len(solver_for(system).rows) == len(system.right)
        if system.ring.symbols or not is_whole or _TAG in (*plan.variables, *system.names):
            self.solutions = [Solution.of(plan.problem(key), plan.prec) for key in keys]
            return
        system = plan.equation.system(plan.variables, (_TAG,))
        terms: list[dict[Exponents, int]] = [{} for _ in system.right]
        for tag, (key, k) in enumerate(keys):
            terms[plan.rows[k]][(*key, tag, 0, 0)] = 1
        ring = system.ring
        source = [exact(whole(ring, ring.context.from_dict(row))) for row in terms]
        for f in source:  # finding these would take passes over the terms
            f.degree, f.height = sum(keys[-1][0]), 1
        self.batch = verified(solve_exactly(system, source))

    @cached_property
    def solutions(self) -> list[Solution]:
        poses = (partial(self.plan.problem, key) for key in self.keys)
        return entries(self.batch.consequences(), self.plan.system.unknowns, poses)

    def __getstate__(self) -> dict[str, Any]:
        """A proof does not cross between processes, so the claim goes, and is judged again."""
        return {k: v.claim if k == "batch" else v for k, v in vars(self).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({k: verified(v) if k == "batch" else v for k, v in state.items()})
