"""Judging another program's answer by its residual."""

from collections.abc import Mapping
from typing import Any

from ..algebra.operations import in_ring
from ..algebra.values import Value, exact
from ..auditing.given_fields import GivenFields
from ..auditing.residuals import over_cells, regular_cells
from ..auditing.tolerance import checked_tolerance
from ..checker.arithmetic.balls import Ball, Box, point
from ..checker.arithmetic.sizes import root_above, squared_size
from ..checker.arithmetic.systems import residuals
from ..checker.core.limits import metered
from ..checker.estimates.bernstein import cells
from ..checker.kinds.approximate import ApproximateClaim, Correction, Distance
from ..checker.kinds.exact import ExactClaim
from ..domains.reading import shape_of
from ..equations.lookup import as_equation
from ..equations.problem import Problem, pose
from ..errors import InputError, NotPolynomial, Undecided
from ..language.geometry import read_rational
from ..language.sympy_symbols import in_users_symbols
from ..results.polynomial_audit import Audit
from ..results.proved import verified
from ..solvers.exact.enclosures import solve_in_balls
from ..solvers.exact.systems import solve_exactly
from .apply import beyond_polynomials

_PREC = 192
DEFAULT_RTOL = "1e-13"


@in_users_symbols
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
    conditions: Any = None,
) -> Any:
    """Judge an answer by its residual, so that any valid solution passes.

    `answer` maps fields to text, dicts of exponents, SymPy or NumPy coefficient arrays, or is the
    path of a JSON or CSV file. A float in it means its exact binary value. The bounds are on
    coefficients, or on values if a `box` is given. Another region stands for its bounding box.
    The problem may hold sin, cos, exp and `conditions`, and be nonlinear.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    tolerance = checked_tolerance(read_rational(rtol, "rtol"), read_rational(atol, "atol"))
    given = GivenFields(equation, answer, binary=True, variables=variables)
    try:
        if conditions:
            raise NotPolynomial("there are conditions")
        problem = pose(
            equation, source, dim, variables, divergence, given.entries(), given.length()
        )
        values = given.values(problem.system, _PREC)
    except InputError as error:
        from ..auditing.wave_audits import general_audit

        arguments = equation, source, given, conditions, tolerance, box, dim, variables, divergence
        return beyond_polynomials(error, general_audit, *arguments)
    system, ring = problem.system, problem.system.ring
    if len(ring.symbols) > len(system.inexact) or any(v.symbols for v in values):
        raise InputError("an audit measures numbers: give values for the symbols first")
    region = None if box is None else shape_of(box, ring.variables).bounds()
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
    claim = ApproximateClaim(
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
        if not isinstance(claim, ExactClaim):
            return None, None, None
        return [a + b for a, b in zip(base, claim.solution, strict=True)], None, None
    try:
        enclosure = solve_in_balls(system, list(map(Value, residual)), 64, _PREC)
    except Undecided:
        return None, None, None
    return base, Correction(enclosure.source, enclosure.solution, enclosure.witness), enclosure
