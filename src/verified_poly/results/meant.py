"""Whether a claim is about the problem that the caller means. No label has a say in this."""

from typing import Any, NamedTuple

from ..algebra.value import Value, constant
from ..checker.dirichlet import Dirichlet
from ..checker.exact import Exact
from ..checker.limits import require
from ..equations.equation import Equation
from ..equations.named import is_vector
from ..equations.problem import pose, system_for
from ..language.entries import Entry, infer
from ..language.variables import Variables
from .labels import covers, matching_system, source_balls
from .writing import kind_of, ring_of_claim

_PARTS = {
    **dict.fromkeys(("exact", "enclosure", "no-solution"), "equation, source"),
    "approximate": "equation, source, answer, bounds",
    "kernel": "equation, degree",
    "bound": "polynomial, box",
    "dirichlet": "equation, source, boundary data, domain",
}
_CAVEATS = {
    "approximate": "It bounds a residual, and does not say that the answer solves the equation. ",
    "no-solution": "It is a refutation, not a solution. ",
}


class Meant(NamedTuple):
    equation: Equation | None = None
    source: Any = None
    dim: int | None = None
    variables: Variables | None = None
    kind: str | None = None

    def comparison(self, claim: Any) -> str:
        """What `require_match` has compared, and what it has not."""
        kind, has_equation = kind_of(claim), self.equation is not None
        system = self.equation._system(ring_of_claim(claim).variables) if self.equation else None
        is_given = {
            "equation": has_equation,
            "source": self.source is not None or bool(system and not system.open_blocks),
            "dimension": self.dim is not None or self.variables is not None,
            "kind": self.kind is not None,
        }
        parts = dict.fromkeys(("dimension", *_PARTS[kind].split(", "), "kind"))
        same = [part for part in is_given if is_given[part]]
        rest = [part for part in parts if not is_given.get(part)]
        if kind in ("exact", "enclosure") and is_given["equation"] and is_given["source"]:
            verdict = "It matches the problem that was given. "
        else:
            verdict = _CAVEATS.get(kind, "") * (self.kind is None)
        text = f"{verdict}Compared, and matching: {', '.join(same)}."
        return text + f" Not compared: {', '.join(rest)}." * bool(rest)

    def require_match(self, claim: Any) -> None:
        require(self.kind in (None, kind_of(claim)), f"its kind is {kind_of(claim)}")
        variables = ring_of_claim(claim).variables
        require(self.dim in (None, len(variables)), f"its dimension is {len(variables)}")
        ours, rows = self.variables or variables, None
        if self.equation is not None or self.source is not None:
            if isinstance(claim, Dirichlet):
                claim = Exact(["u"], claim.laplacian(), [claim.source], [claim.solution])
            require(hasattr(claim, "operator"), "it is about no equation")
            ours, rows = self._read(len(variables), len(claim.operator))
        require(
            ours == variables,
            f"its variables are ({', '.join(variables)}), not ({', '.join(ours)}). "
            "If you mean those, name them with variables",
        )
        if self.equation is not None:
            matching_system(self.equation, claim, strict=rows is None)
        if rows is not None:
            balls = source_balls(claim)
            require(len(rows) == len(balls) and all(map(covers, balls, rows)), "its source differs")

    def _read(self, dim: int, height: int) -> tuple[Variables, list[Value] | None]:
        """The variables and the right sides, as `solve` reads them in this dimension.

        The certificate's own variables would let it give other meanings to the caller's words.
        """
        if self.equation is not None and self.source is None:
            return system_for(self.equation, dim, self.variables).ring.variables, None
        if self.equation is not None:
            problem = pose(self.equation, self.source, dim, self.variables)
            return problem.system.ring.variables, list(problem.source)
        entry = Entry(self.source)
        entries = [entry]
        if height > 1 and (items := entry.items()):
            entries = [e for item in items for e in (is_vector(item) and item.items() or [item])]
        variables = self.variables or infer(entries, dim)
        rows = [entry.value(variables) for entry in entries]
        return variables, rows + [constant(0)] * (height - len(rows))
