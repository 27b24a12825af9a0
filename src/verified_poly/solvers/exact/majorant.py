"""The witness for narrow balls: a midpoint potential, and a majorant of what corrects it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce

from flint import acb, arb, fmpq, fmpz_mpoly

from ...algebra.arbs import dyadic, from_binary, log2, precision, rounded_ball
from ...algebra.quotients import cancel, conjugate, degree, real_denominator, whole
from ...algebra.values import Value
from ...checker.arithmetic.balls import Ball, Box, apply_balls, enclose, point
from ...checker.arithmetic.polynomials import I_POWER, Exponents, Quotient, Ring
from ...checker.core.costs import bits
from ...checker.core.limits import spend
from ...checker.estimates.majorant import Majorant
from ...errors import Undecided
from .arithmetic import BallPolynomial, Balls, Integers
from .cost import Estimate
from .differential import Operators
from .represented import Solver
from .subdivision import Cell, covering_ball
from .theorem import chained, split


@lru_cache(maxsize=64)
def real_pivot(solver: Solver, pivot: Exponents) -> tuple[list[list[Quotient]], Quotient, Quotient]:
    """N and E, scaled so that E's pivot and all denominators are real, and the scale."""
    ring, (_, inverse, scalar) = solver.ring, solver.representation
    scalar, factor = real_denominator(scalar), ring.constant(1)
    if scalar.parts[pivot].degrees()[I_POWER] > 0:
        factor = whole(ring, conjugate(ring, scalar.parts[pivot]))
    return [[real_denominator(b) * factor for b in row] for row in inverse], scalar * factor, factor


@lru_cache(maxsize=256)
def _around(q: Quotient, boxes: tuple[Box, ...], prec: int) -> Ball:
    """Kept, since each entry of a table needs the same balls around N and E."""
    return _rounded(covering_ball([enclose(q, box) for box in boxes]), prec)


def by_majorant(
    solver: Solver, pivot: Exponents, source: Sequence[Ball], cells: Cell, prec: int
) -> tuple[list[Ball], Majorant]:
    ring, boxes = solver.ring, tuple(tuple(cell.box) for cell in cells.leaves())

    def around(q: Quotient) -> Ball:
        return _around(q, boxes, prec)

    columns = [k for k, i in enumerate(solver.rows) if any(source[i])] or [0]
    rows = [solver.rows[k] for k in columns]
    inverse, scalar, scale = real_pivot(solver, pivot)
    inverse = [[row[k] for k in columns] for row in inverse]
    operator = around(scalar)
    majorise = _Majoriser(operator, pivot)
    for part in (part for i in rows for part in source[i] if part):
        majorise.estimate.afford(part.num, degree(part), 2 * prec)
    if any(pivot):
        with precision(prec):
            balls = Balls(ring, lambda p: around(whole(ring, p)))
            potentials = list(_solvers_potentials(solver, balls, [source[i] for i in rows], scale))
    else:
        potentials = [point(_approx_unique(operator.mid, source[i].mid, prec)) for i in rows]
    majorants = [
        majorise(source[i].minus(*apply_balls([[operator]], [point(g.mid)])).magnitude())
        for i, g in zip(rows, potentials, strict=True)
    ]
    widened = [Ball(g.mid, g.rad + m) for g, m in zip(potentials, majorants, strict=True)]
    fields = apply_balls([[around(b) for b in row] for row in inverse], widened)
    return fields, Majorant(rows, inverse, scalar, pivot, [g.mid for g in potentials], majorants)


def _solvers_potentials(
    solver: Solver, balls: Balls, source: Sequence[Ball], scale: Quotient
) -> Iterator[Ball]:
    """Balls around the exact solver's potentials, over `scale`.

    The majorant only proves that some potential is near, and the result must hold this one too.
    """
    ring, scalar = solver.ring, solver.scalar

    def factor(divisor: fmpz_mpoly) -> BallPolynomial:
        (weight,), _ = balls.weights([balls.lift(ring.reduce(divisor * scale.num))])
        return balls.lift(scalar.den) * weight

    # Parameters that only scale the operator, as a viscosity does, need no ball until the end.
    only_scale = whole(
        ring, scalar.num / reduce(fmpz_mpoly.gcd, scalar.parts.values())
    ).is_numeric()
    invert = chained(balls, [stage.inverse(balls) for stage in solver.stages])
    for f in source:
        g = only_scale and not f.rad and cancel(solver.potential(Value(f)))
        if g and whole(ring, g.num).is_numeric():
            yield point(whole(ring, g.num)).times(_fixed_point(ring, balls.unpacked(factor(g.den))))
        else:
            h, weight = balls.from_ball(f), factor(ring.one)
            yield _fixed_point(ring, balls.unpacked(h and invert(h, weight)[0] * weight))


def _approx_unique(operator: Quotient, f: Quotient, prec: int) -> Quotient:
    """Theorem 1's series in fixed point, for an operator whose term of order 0 is real, not 0."""
    ring, rest = f.ring, dict(operator.parts)
    divisor = rest.pop((0,) * ring.dim)
    step = Operators(Integers(ring, not operator.is_real()), [[rest]])
    # Enough places that the smallest product of coefficients keeps `prec` bits.
    smallest = min(c.bit_length() for c in operator.num.coeffs())
    places = prec + (bits(divisor) - smallest + 1) * max(degree(f), 0)
    places += max(bits(divisor) - bits(operator.den), 0)
    spend(len(f.num), places + bits(f.num), 1)
    total, term = ring.zero, f.num * (operator.den * 2**places)
    while term := term // divisor:
        total += term
        term = -step(term)[0]
    return Quotient(ring, total, f.den * 2**places)


class _Majoriser:
    """Solves (m d^pivot - |the rest of E|) M = R by back-substitution, in exact arithmetic."""

    def __init__(self, operator: Ball, pivot: Exponents) -> None:
        self.ring = ring = operator.mid.ring
        key = ring.key(pivot)
        least = abs(operator.mid.terms().get(key, fmpq(0))) - operator.rad.terms().get(key, 0)
        if least <= 0:
            raise Undecided("the pivot of the back-substitution may be zero")
        terms = {at: _short(-c) for at, c in operator.magnitude().terms().items()}
        self.margin = ring.from_terms(terms | {key: _short(least)})
        series = split(ring, self.margin.parts, lambda _: pivot, formulas=False)
        self.invert = series.inverse(Integers(ring, not self.margin.is_real(), i_squared=1))
        self.estimate = Estimate(self.margin, by_pivot=True)

    def __call__(self, residual: Quotient) -> Quotient:
        if not residual:
            return residual
        self.estimate.afford(residual.num, degree(residual), bits(residual.num))
        num, den = self.invert(residual.num)
        return Quotient(self.ring, num * self.margin.den, den * residual.den)


def _short(value: fmpq) -> fmpq:
    """Round down to 16 bits, which keeps the majorant's numbers small."""
    unit = dyadic(1, log2(value) - 16)
    return value if value.height_bits() <= 16 else (value / unit).floor() * unit


def _rounded(ball: Ball, prec: int) -> Ball:
    if not ball.rad:
        return ball
    mids, rads, zero = ball.mid.terms(), ball.rad.terms(), fmpq(0)
    pairs = {key: (mids.get(key, zero), rads.get(key, zero)) for key in mids | rads}
    return rounded_ball(ball.mid.ring, pairs, prec)


def _fixed_point(ring: Ring, terms: dict[Exponents, arb | acb]) -> Ball:
    """The same balls exactly, with a power of 2 as the common denominator."""
    parts: dict[Exponents, arb] = {}
    for key, c in terms.items():
        if isinstance(c, arb):
            parts[*key, 0, 0] = c
        else:
            parts[*key, 0, 0], parts[*key, 1, 0] = c.real, c.imag
    if not all(c.is_finite() for c in parts.values()):
        raise Undecided("the method divides by a ball that may hold zero")
    return Ball(
        from_binary(ring, {key: c.mid().man_exp() for key, c in parts.items()}),
        from_binary(ring, {key: c.rad().man_exp() for key, c in parts.items()}),
    )
