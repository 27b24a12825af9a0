"""Judging another program's answer by its residual."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from flint import fmpq

from ..algebra.operations import in_ring
from ..algebra.quotients import whole
from ..algebra.value import Value, exact
from ..checker.approximate import Approximate, Correction, Distance, squared_size
from ..checker.balls import Ball, Box, enclose, point, root_above
from ..checker.bernstein import cells
from ..checker.enclosure import residuals
from ..checker.exact import Exact
from ..checker.limits import metered
from ..checker.reading import number
from ..checker.wording import sides
from ..equations.lookup import as_equation
from ..equations.problem import Problem, pose
from ..equations.system import System
from ..errors import InputError, Undecided
from ..language.geometry import read_box, read_rational
from ..language.own_symbols import in_own_symbols
from ..results.result import ProblemResult, as_polynomials, verified
from ..solvers.enclosures import solve_in_balls
from ..solvers.subdivision import Cell, MayVanish, hull, separate
from ..solvers.systems import solve_exactly
from .fields import GivenFields
from .hints import hints, largest_part, noise_level
from .tolerance import Miss, Tolerance, short

_PREC = 192
_SHOWN = 5
DEFAULT_RTOL = "1e-13"


class Audit(ProblemResult):
    """True if the answer passes. The bounds are proved whether it passes or not."""

    _claim: Approximate
    _tolerance: Tolerance

    @classmethod
    def _restored(cls, claim: Any, labels: dict[str, Any]) -> Self:
        audit = super()._restored(claim, labels)
        limits = (number(labels.get("rtol", f"1/{10**13}")), number(labels.get("atol", "0")))
        audit.__dict__["_tolerance"] = _tolerance(*limits)
        return audit

    def _labels(self) -> dict[str, Any]:
        return super()._labels() | {k: str(v) for k, v in self._tolerance._asdict().items()}

    @cached_property
    def _residual(self) -> list[Ball]:
        claim = self._claim
        return over_cells(
            claim.operator,
            claim.source,
            claim.answer,
            list(cells(claim.intervals, claim.subdivision)),
        )

    @cached_property
    def _midpoints(self) -> tuple[list[list[Any]], list[Any], list[Any]]:
        claim = self._claim
        centre = [((low + high) / 2,) * 2 for low, high in claim.intervals]
        operator = [[enclose(b, centre).mid for b in row] for row in claim.operator]
        return operator, [u.mid for u in claim.answer], [f.mid for f in claim.source]

    @cached_property
    def _misses(self) -> list[Miss]:
        misses = self._tolerance.misses(*self._midpoints, self._residual)
        noise = noise_level(*self._midpoints[1:])
        return sorted(misses, key=lambda miss: miss.size < noise)

    @property
    def ok(self) -> bool:
        """Whether each coefficient of the residual is within atol + rtol * (the terms forming it)."""
        return not self._misses

    def __bool__(self) -> bool:
        return self.ok

    @property
    def exact(self) -> bool:
        """Whether the residual is identically zero. A bound of 0 on a flat box is not enough."""
        return not any(map(any, self._residual))

    @property
    def residual_bound(self) -> fmpq:
        return self._claim.residual_bound

    @property
    def error_bound(self) -> fmpq | None:
        """A bound on the distance to some exact solution; None if none was found."""
        return self._claim.distance.bound if self._claim.distance else None

    @property
    @in_own_symbols
    def residual(self) -> tuple[Any, ...]:
        """f - B u, as a Polynomial for each row."""
        return tuple(as_polynomials(self._residual))

    @property
    def hints(self) -> list[str]:
        """Likely causes of a failure. They are guesses, not proved."""
        if self.ok:
            return []
        return hints(self._problem, self._tolerance, *self._midpoints, self._misses)

    def __str__(self) -> str:
        if self.exact:
            return f"{self._heading()}\nPASS: the answer is exact."
        return "\n".join([self._heading(), *self._judgement(), *self._bounds()])

    def _judgement(self) -> Iterator[str]:
        rtol, atol = (short(limit, direction=1) for limit in self._tolerance)
        yield f"{'PASS' if self.ok else 'FAIL'} at rtol = {rtol}, atol = {atol}."
        yield from (f"  {miss.describe(self._problem.system)}" for miss in self._misses[:_SHOWN])
        if len(self._misses) > _SHOWN:
            yield f"  and {len(self._misses) - _SHOWN} more"
        yield from (f"Hint: {hint}" for hint in self.hints)
        source = largest_part(self._midpoints[2])
        if self.ok and 0 < source <= 2 * largest_part([r.magnitude() for r in self._residual]):
            yield (
                "Caution: the residual is about as large as the source, or larger. "
                "It passes only because the tolerance allows that much."
            )

    def _bounds(self) -> Iterator[str]:
        box = self._claim.box
        where = "in each coefficient" if box is None else f"for {sides(self.variables, box)}"
        yield f"Proved: the residual is at most {short(self.residual_bound, direction=1)} {where}."
        if self.error_bound is None:
            yield "No exact solution was found to compare with."
        else:
            distance = short(self.error_bound, direction=1)
            yield f"Proved: an exact solution differs by at most {distance} {where}."


def _tolerance(rtol: fmpq, atol: fmpq) -> Tolerance:
    if min(rtol, atol) < 0:
        raise InputError("rtol and atol must be >= 0")
    return Tolerance(rtol, atol)


def regular_cells(system: System, prec: int) -> Cell:
    """Cells of the parameters' intervals on which the operator's denominators are not zero."""
    denominators = [whole(b.ring, b.den) for row in system.operator for b in row]
    try:
        return separate([q for q in denominators if not q.is_numeric()], system.intervals(prec))
    except MayVanish as error:
        raise Undecided(
            f"the operator is undefined somewhere in the interval of {', '.join(error.symbols)}. "
            "Give a narrower one"
        ) from None


def over_cells(
    operator: Any, source: Sequence[Ball], fields: Sequence[Ball], boxes: Sequence[Box]
) -> list[Ball]:
    found = [residuals(operator, source, fields, box) for box in boxes]
    return list(map(hull, zip(*found, strict=True)))


@in_own_symbols
def audit(
    equation: Any,
    source: Any,
    answer: Any,
    *,
    rtol: Any = DEFAULT_RTOL,
    atol: Any = 0,
    box: Any = None,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
    divergence: Any = None,
) -> Audit:
    """Judge an answer by its residual, so that any valid solution passes.

    `answer` maps fields to text, dicts of exponents, SymPy or NumPy coefficient arrays, or is the
    path of a JSON or CSV file. A float in it means its exact binary value. The bounds are on
    coefficients, or on values if a `box` is given.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    tolerance = _tolerance(read_rational(rtol, "rtol"), read_rational(atol, "atol"))
    given = GivenFields(equation, answer, binary=True, variables=variables)
    problem = pose(equation, source, dim, variables, divergence, given.entries(), given.length())
    system, ring = problem.system, problem.system.ring
    values = given.values(system, _PREC)
    if len(ring.symbols) > len(system.inexact) or any(v.symbols for v in values):
        raise InputError("an audit measures numbers: give values for the symbols first")
    region = None if box is None else read_box(box, ring.variables)
    fields, right = (
        [in_ring(v.at(_PREC), ring) for v in vector] for vector in (values, problem.source)
    )
    tree = regular_cells(system, _PREC)
    with metered():
        base, correction, enclosure = _nearby(
            problem, right, fields, [c.box for c in tree.leaves()]
        )
        intervals = enclosure.intervals if enclosure else tree.box
        subdivision = enclosure.subdivision if enclosure else tree.subdivision()
        found = (
            residuals(system.operator, right, fields, cell)
            for cell in cells(intervals, subdivision)
        )
        bound = root_above(max(squared_size(residual, region) for residual in found))
        distance = None
        if base is not None:
            offset = [u.minus(point(b)) for u, b in zip(fields, base, strict=True)]
            if correction:
                offset = list(map(Ball.minus, offset, correction.solution))
            distance = Distance(root_above(squared_size(offset, region)), base, correction)
    claim = Approximate(
        system.names,
        system.operator,
        intervals,
        right,
        fields,
        subdivision,
        region,
        bound,
        distance,
    )
    return Audit(verified(claim), _problem=problem, _tolerance=tolerance)


def _nearby(
    problem: Problem, right: list[Ball], fields: list[Ball], boxes: list[Box]
) -> tuple[Any, Any, Any]:
    """A base and a correction that add up to an exact solution, and the correction's enclosure.

    If solutions are not unique, the answer itself is corrected, to stay near its choice among them.
    """
    system = problem.system
    base = [system.ring.constant(0) if system.unique else u.mid for u in fields]
    residual = over_cells(system.operator, right, list(map(point, base)), boxes)
    if problem.is_exact:
        claim = solve_exactly(system, [exact(r.mid) for r in residual])
        if not isinstance(claim, Exact):
            return None, None, None
        return [a + b for a, b in zip(base, claim.solution, strict=True)], None, None
    try:
        enclosure = solve_in_balls(system, list(map(Value, residual)), 64, _PREC)
    except Undecided:
        return None, None, None
    return base, Correction(enclosure.source, enclosure.solution, enclosure.witness), enclosure
