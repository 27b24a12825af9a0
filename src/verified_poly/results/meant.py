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
from .writing import ring_of_claim


class Meant(NamedTuple):
    equation: Equation | None = None
    source: Any = None
    dim: int | None = None
    variables: Variables | None = None

    def require_match(self, claim: Any) -> None:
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
