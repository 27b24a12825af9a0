"""A certified solution, and the one path by which every problem becomes one."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from operator import sub
from typing import Any, Self

from ..algebra.quotients import project, whole
from ..algebra.value import Value, exact, substitute
from ..checker import no_solution
from ..checker.balls import point
from ..checker.enclosure import Enclosure
from ..checker.exact import Exact, denominators
from ..checker.limits import metered
from ..checker.wording import exclusions
from ..equations.explicit import Explicit
from ..equations.named import Named
from ..equations.problem import Problem, with_source
from ..equations.reading import as_read, title
from ..errors import InputError, NoSolution
from ..files import Path
from ..language import printing
from ..language.entries import Entry
from ..language.own_symbols import in_own_symbols
from ..language.tokens import spelt_out
from ..language.variables import space
from ..limiting import whole_number
from ..polynomial import Polynomial, wrap
from ..solvers.represented import solver_for
from ..solvers.systems import solve_exactly
from .evaluation import Evaluation, lone_or_all
from .result import ProblemResult, Refutation, as_polynomials, named_entries, verified


def solved(problem: Problem, prec: Any = 53) -> "Solution":
    prec = whole_number(prec, "prec", 2, "precision")
    if not problem.is_exact:
        from ..solvers.enclosures import solve_in_balls

        enclosure = solve_in_balls(problem.system, problem.source, prec)
        return Solution(verified(enclosure), _problem=problem, _prec=prec)
    claim = verified(solve_exactly(problem.system, problem.source))
    if isinstance(claim, no_solution.Refutation):
        raise NoSolution(
            "there is no polynomial solution. With f for the right sides of the rows, one would "
            f"make this zero:\n  {claim.condition()}",
            Refutation(claim, _problem=problem).certificate,
        )
    return Solution(claim, _problem=problem)


class Solution(ProblemResult):
    """Fields that the checker has proved to solve a problem. Each is also an attribute: `.u`."""

    _claim: Exact | Enclosure
    _prec = 53

    @classmethod
    def _restored(cls, claim: Any, labels: dict[str, Any]) -> Self:
        solution = super()._restored(claim, labels)
        solution.__dict__["_prec"] = whole_number(labels.get("prec", 53), "prec", 2, "precision")
        return solution

    def _labels(self) -> dict[str, Any]:
        return super()._labels() | ({"prec": self._prec} if self.prec else {})

    @cached_property
    def _components(self) -> list[Polynomial]:
        return as_polynomials(self._claim.solution, self._prec)

    @property
    def fields(self) -> dict[str, Any]:
        return self._as_fields(self._claim.solution, self._prec)

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.fields

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in self._fields:
            return self._fields[name]
        raise AttributeError(f"this solution has no field or attribute {name!r}")

    @cached_property
    def unique(self) -> bool | None:
        """Whether there is no other polynomial solution; with symbols, for generic values.

        None if that holds for generic values in the parameters' balls, but is not proved for all.
        """
        system = self._problem.system
        if system.unique and isinstance(self._claim, Enclosure) and self._claim.intervals:
            from ..solvers.uniqueness import is_unique_throughout

            return is_unique_throughout(system, self._claim.intervals) or None
        return system.unique

    @property
    def prec(self) -> int | None:
        """The accuracy in bits that was asked for; None for an exact solution."""
        return self._prec if isinstance(self._claim, Enclosure) else None

    @cached_property
    def accuracy(self) -> int | None:
        """The bits to which every coefficient is known; None if all are exact.

        It is below `prec` only where an input is a wide interval.
        """
        from ..solvers.enclosures import accuracy

        return accuracy(self._claim.solution) if isinstance(self._claim, Enclosure) else None

    @property
    @in_own_symbols
    def potentials(self) -> dict[str, Any]:
        """g with E g = f and u = N g, or Maxwell's A and phi. Empty if none gave these fields."""
        return dict(self._potentials)

    @cached_property
    def _potentials(self) -> dict[str, Any]:
        equation, system, source = self._problem
        if len(system.operator) == len(system.names) == 1:
            return {"g": self._components[0]}
        solver = solver_for(system)
        if isinstance(self._claim, Exact):
            if any(map(sub, solver.solve(source), self._claim.solution)):
                return {}
            scale = exact(whole(system.ring, solver.scalar.den))
            g = [exact(solver.potential(source[i])) * scale for i in solver.rows]
        else:
            gaps = map(sub, solved(self._problem, self._prec)._components, self._components)
            if not all(d._value.ball.contains(point(d._value.ring.constant(0))) for d in gaps):
                return {}
            scalar = Explicit(["g_"], [[solver.scalar]], system.inexact)
            problems = (
                Problem(scalar, scalar._compile(self.variables, ()), [source[i]])
                for i in solver.rows
            )
            g = [solved(problem, self._prec)._components[0]._value for problem in problems]
        found: dict[str, Any] = {"g": g}
        if isinstance(equation, Named):
            size = space(self.variables)
            values = equation._evaluate(
                equation.potentials, self.variables, {"g": g[:size]}, self._prec + 64
            )
            names = (text.split()[0] for text in equation.potentials.split(";"))
            found = dict(zip(names, values, strict=True))
            found.update(zip("h", filter(None, g[size:]), strict=False))
        return {name: frozen(value, self.variables, self._prec) for name, value in found.items()}

    @in_own_symbols
    def subs(
        self, values: Mapping[Any, Any] | None = None, /, *, prec: int = 53, **more: Any
    ) -> "Solution":
        """A certified solution with values for symbols. An excluded value is refused."""
        equation, system, source = self._problem
        symbols = set(system.ring.symbols) - system.inexact.keys()
        images: dict[str, Value] = {}
        for name, thing in {**(values or {}), **more}.items():
            images.update(_images(spelt_out(getattr(name, "name", name)), Entry(thing), symbols))
        if not isinstance(self._claim, Exact):
            return self
        self._refuse_excluded(self._claim, {k: v for k, v in images.items() if v.is_exact})
        equation = equation._substituted(images, space(self.variables))
        rows = [substitute(f, images).with_variables(self.variables) for f in source]
        problem = with_source(equation, equation._system(self.variables), rows)
        if not all(image.is_exact for image in images.values()):
            return solved(problem, prec)
        ring = problem.system.ring
        fields = [
            project(substitute(exact(u), images).ball.mid, ring) for u in self._claim.solution
        ]
        right = [project(f.ball.mid, ring) for f in rows]
        claim = Exact(system.names, problem.system.operator, right, fields)
        return Solution(verified(claim), _problem=problem)

    def _refuse_excluded(self, claim: Exact, images: Mapping[str, Value]) -> None:
        quotients = denominators(claim.operator, claim.source, claim.solution)
        if not all(substitute(exact(whole(q.ring, q.den)), images) for q in quotients):
            raise InputError(
                f"this value is excluded: the solution needs {' and '.join(exclusions(quotients))}. "
                "Solve the equation again with that value instead"
            )

    def __call__(self, *point: Any, diff: Any = (), rounded: bool = False) -> Any:
        """The field's value, as `Polynomial` evaluates; a dict if there are several fields."""
        values = Evaluation(self._problem.system.unknowns, [self._components], diff)(point, rounded)
        return lone_or_all({name: value[0] for name, value in values.items()})

    def plot(self, path: Path | None = None, *, box: Any = None, at: Any = None) -> Any:
        """A Matplotlib figure of the fields and the source, saved if a path is given. Not rigorous.

        `at` fixes variables, as in {"z": 0}. `box` has a side for each of the one or two others.
        """
        from .plotting import plot

        source, fields = self._entries()
        _, system, right = self._problem
        intro, *rows = map(str.strip, as_read(system, right))
        titles = [title(*self._problem), f"{intro} {'; '.join(rows)}"]
        return plot(fields + source, titles, path, box, at)

    def _entries(self) -> list[list[tuple[str, Polynomial]]]:
        fields = [
            pair for name, field in self._fields.items() for pair in named_entries(name, field)
        ]
        source, name = self.source, "J" if self.equation.name == "Maxwell" else "f"
        if self._problem.system.optional and isinstance(source[0], tuple):
            return [[*named_entries(name, source[0]), ("div(u)", source[1])], fields]
        return [named_entries("right side" if name in self._fields else name, source), fields]

    def _summary(self) -> str:
        claim = self._claim
        if isinstance(claim, Exact):
            with metered():
                excluded = exclusions(denominators(claim.operator, claim.source, claim.solution))
            text = "Proved exactly" + (f" for {' and '.join(excluded)}" if excluded else "") + "."
        else:
            text = "Proved: for all inputs in their balls, an exact solution lies in these."
            if self.accuracy is not None and self.accuracy < self._prec:
                text += f"\nOnly {self.accuracy} of the {self._prec} bits asked for are delivered."
                _, system, source = self._problem
                if any(v.is_wide for v in (*(n for n, _ in system.inexact.values()), *source)):
                    text += (
                        " Each interval varies on its own, the source's apart from the operator's."
                    )
        if self.unique is None:
            return text
        is_symbolic = isinstance(claim, Exact) and bool(claim.source[0].ring.symbols)
        remark = "There are other polynomial solutions."
        if self.unique:
            remark = f"The polynomial solution is unique{' for generic values' * is_symbolic}."
        return f"{text}\nOutside the certificate: {remark}"

    def _text(self, most_terms: int | None = None) -> str:
        def shown(p: Polynomial) -> str:
            count = len(p._value.ball.mid.num)
            return (
                f"<{count} terms of degree up to {p.degree}>"
                if most_terms and count > most_terms
                else str(p)
            )

        lines = [f"{name} = {shown(p)}" for group in self._entries() for name, p in group]
        return "\n".join([self._heading(), *lines, self._summary()])

    def __str__(self) -> str:
        return self._text()

    def _repr_latex_(self) -> str:
        source, fields = self._entries()
        return f"$${printing.latex_lines(source + fields, self._heading())}$$"


def frozen(value: Any, variables: tuple[str, ...], prec: int = 53) -> Any:
    """Nested lists of values, as nested tuples of polynomials."""
    if isinstance(value, list):
        return tuple(frozen(entry, variables, prec) for entry in value)
    return wrap(value.with_variables(variables), prec)


def _images(name: str, entry: Entry, symbols: set[str]) -> Iterator[tuple[str, Value]]:
    """A list stands for the entries of a vector or symmetric matrix that one symbol named."""
    if name in symbols:
        yield name, entry.value(())
        return
    items = entry.items()
    if items is None or not any(symbol.startswith(name) for symbol in symbols):
        known = ", ".join(sorted(symbols)) or "none"
        raise InputError(f"{name!r} is not a symbol of this solution; its symbols are: {known}")
    first = int(name[-1]) if name[-1].isdigit() else 1
    for k, item in list(enumerate(items, 1))[first - 1 :]:
        yield from _images(f"{name}{k}", item, symbols)
