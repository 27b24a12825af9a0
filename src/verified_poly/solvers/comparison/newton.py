"""Polynomial approximations, by Newton's method on a least-squares collocation at rising degree."""

from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly

from ...algebra.chebyshev import approx_values, from_float
from ...algebra.numbers import nearest_float
from ...checker.arithmetic.constants import bits_below
from ...checker.arithmetic.reals import context_for
from ...checker.estimates.models import Piece
from ...checker.expressions.analytic import Expression, has_unknown
from ...checker.kinds.comparison import applied
from ...checker.statements.formulas import formula
from ...domains.sampling import Array
from ...errors import Error, InputError, Undecided
from ...parallel import progress
from ..ranges.interpolation import power_of_two_below
from ..ranges.models import find_model
from ..ranges.sampling import approx_function
from .barriers import designs, find_barrier, slopes_at
from .collocation import Collocation, even_axes
from .least_squares import fitted
from .problem import Approximation, BoundaryProblem, Residual, misfit_of, residual_of

_DEGREES = (4, 8, 12, 16, 22, 28, 36, 44, 54, 66, 80, 96, 128, 180, 256, 360, 512)
_MOST_UNKNOWNS = 2600
_MOST_STEPS = 40
_LAYER_DEGREE = 4  # times the root of the Peclet number: from here on, a boundary layer is seen
_SETTLED = 1e-2  # of the solution's size: below this error, Newton's method has found something


class _Iterate(NamedTuple):
    polynomial: fmpq_mpoly
    error: float  # as sampled
    size: float
    weight: float

    @property
    def is_settled(self) -> bool:
        return self.error <= _SETTLED * self.size


class Newton:
    def __init__(self, problem: BoundaryProblem, tol: fmpq, guess: Expression | None) -> None:
        self.problem, self.tol, self.guess = problem, tol, guess
        self.evens, self.models = even_axes(problem, guess), problem.side_models(tol / 64)
        self.start = context_for(problem.variables).constant(0)
        has_factor = problem.domain.vanishing_factor() is not None
        if has_factor:
            self.start = self.models[0].pair.polynomial
        self.is_linear = problem.is_linear
        self.must_damp = not (self.is_linear or has_factor or problem.region.fills_bounds())
        if not has_unknown(problem.right):  # so that a singular source is named before any work
            find_model(problem.right, problem.coordinates, fmpq(1), region=problem.region)

    def _unit(self, basis: Collocation) -> fmpq:
        return power_of_two_below(self.tol / 2**14 / basis.degree**4)

    def _first(self, basis: Collocation) -> fmpq_mpoly:
        if self.guess is None:
            return self.start
        wanted = approx_function(self.guess, self.problem.coordinates, basis.points)(0)
        if not np.isfinite(wanted).all():
            raise InputError("the guess is not finite throughout the domain")
        gap = (wanted - approx_values(self.start, basis.points))[:, None]
        return self.start + basis.polynomial(
            fitted(basis.values, gap, 1e-4)[:, 0], self._unit(basis)
        )

    def _improved(
        self, basis: Collocation, p: fmpq_mpoly, damping: object, exact: fmpq_mpoly | None = None
    ) -> _Iterate:
        """With the exact residual of p, one more step gains digits beyond doubles."""
        problem, at = self.problem, basis.points
        right, slope = (
            approx_function(f, problem.coordinates, at) for f in (problem.right, problem.slope)
        )
        u, misfit = approx_values(p, at), basis.at_sides(problem.misfits(p, self.models))
        image = approx_values(
            applied(problem.operator, p, problem.region) if exact is None else exact, at
        )
        weight, c = basis.weight(np.nan_to_num(slope(u))), np.zeros(len(basis.keys))

        def gaps(c: Array) -> Array:
            moved = basis.values @ c
            inside = (
                image + basis.images @ c - (right(u + moved) if exact is None else slope(u) * moved)
            )
            return np.concatenate([weight * inside, misfit + basis.boundary @ c])

        rest = gaps(c)
        for _ in range(1 if self.is_linear or exact is not None else _MOST_STEPS):
            slopes, size = slope(u + basis.values @ c), np.linalg.norm(rest)
            if not (np.isfinite(size) and np.isfinite(slopes).all()):
                raise self._not_finite()
            step = -basis.solved(
                slopes, weight, rest[: len(u), None] / weight, rest[len(u) :, None], damping
            )[:, 0]
            moved = weight * (basis.images @ step - slopes * (basis.values @ step))
            promised = np.linalg.norm(rest + np.concatenate([moved, basis.boundary @ step]))
            shares = (s for s in 0.5 ** np.arange(12) if np.linalg.norm(gaps(c + s * step)) < size)
            c += next(shares, 0) * step
            rest = gaps(c)
            if not 1.02 * promised < np.linalg.norm(rest) < 0.995 * size:
                break
        error = abs(rest[: len(u)]).max() + abs(rest[len(u) :]).max(initial=0)
        return _Iterate(
            p + basis.polynomial(c, self._unit(basis)),
            error,
            abs(u + basis.values @ c).max(),
            weight,
        )

    def _refined(
        self, basis: Collocation, iterate: _Iterate, damping: object, aim: float
    ) -> _Iterate:
        """Each step gains at most a double's digits, so its residual need be no more precise."""
        for _ in range(1 + bits_below(self.tol) // 64):
            before = iterate.error
            residual = self._residual(iterate._replace(error=max(aim, before * 1e-17)))
            iterate = self._improved(basis, iterate.polynomial, damping, residual.polynomial)
            if not aim < iterate.error < before / 1e9:
                break
        return iterate

    def _not_finite(self) -> Error:
        return Undecided(
            f"{formula(self.problem.right, self.problem.unknown):.200} or its slope is not finite where "
            "Newton's method starts. Give a guess at which it is analytic throughout the domain"
        )

    def _residual(self, iterate: _Iterate) -> Residual:
        problem, tol = self.problem, min(self.tol, max(from_float(iterate.error), self.tol / 2**10))
        aim = max(tol, from_float(iterate.error) / 8) / from_float(iterate.weight) / 16
        right = find_model(
            problem.right,
            problem.coordinates,
            aim,
            Piece(iterate.polynomial, fmpq(0)),
            problem.region,
        )
        return residual_of(problem, iterate.polynomial, right)

    def _certified(self, iterate: _Iterate) -> Approximation:
        p, residual = iterate.polynomial, self._residual(iterate)
        misfit = misfit_of(self.problem, p, [], self.models, self.tol)
        barrier = find_barrier(self.problem, self.evens, p, misfit.bound, residual.bound, self.tol)
        if barrier is None:
            raise self._failure(iterate)
        return Approximation(p, [], residual, misfit, barrier)

    def _failure(self, iterate: _Iterate) -> Error:
        if self.is_linear:
            return Undecided(
                "no barrier was found (comparison 6). This method proves only a solution for which it "
                "finds one; that says nothing against a solution"
            )
        if not iterate.is_settled:
            return Undecided(
                "Newton's method came no nearer to a solution than a sampled error of "
                f"{iterate.error:.1e} (comparison 7). That says nothing against a solution; a guess may help"
            )
        return Undecided(
            f"an approximate solution of size {iterate.size:.3g} was found, but no barrier for it "
            "(comparison 6). An unstable solution has none; a guess may lead to another solution"
        )

    def approx_size(self) -> float:
        """A solution far below the guess may be rounding noise around 0."""
        basis = Collocation(self.problem, 8, self.evens)
        start = self._first(basis)
        damping = np.full(len(basis.keys), 1e-4) if self.must_damp else 3e-15
        least = 1e-3 * abs(approx_values(start, basis.points)).max()
        return float(max(self._improved(basis, start, damping).size, least))

    def approximation(self) -> Approximation:
        problem, aim = self.problem, nearest_float(self.tol) / 4
        if not self.is_linear and not problem.region.has_corners():
            aim /= 8  # without corners digits are cheap, and they buy a larger radius
        best: _Iterate | None = None
        proved: Approximation | None = None
        idle, is_stable = 0, False
        degrees = (n for n in _DEGREES if self.is_linear or n > 4)
        with progress(None, "degree") as advance:
            for degree in degrees:
                if (
                    len(Collocation.keys_for(problem, degree, self.evens)) > _MOST_UNKNOWNS
                    or idle > 2
                ):
                    break
                basis = Collocation(problem, degree, self.evens)
                damping: Any = 3e-15
                if self.must_damp:
                    # A model of F must hold beyond the polygon, so the polynomial must stay tame there.
                    damping = np.full(
                        len(basis.keys), best.error / best.size / 10 if best and best.size else 1e-2
                    )
                if (
                    best and aim < best.error < 1e-17 * best.size
                ):  # a step in doubles would spoil it
                    iterate = best
                else:
                    start = best.polynomial if best and best.is_settled else self._first(basis)
                    iterate = self._improved(basis, start, damping)
                if aim < iterate.error < 1e-15 * degree**2 * iterate.size:
                    iterate = self._refined(basis, iterate, damping, aim)
                # A thin layer shows no progress until the degree begins to resolve it.
                may_stall = (
                    iterate.is_settled
                    or degree > _LAYER_DEGREE * problem.peclet**0.5
                    and len(basis.keys) > 64
                )
                idle = idle + 1 if may_stall and best and iterate.error > 0.75 * best.error else 0
                best = iterate if best is None or iterate.error < best.error else best
                if iterate.is_settled and not is_stable:
                    is_stable = any(
                        designs(problem, self.evens, slopes_at(problem, iterate.polynomial), 1, 1)
                    )
                    if not is_stable and iterate.error < 1e-2 * _SETTLED * iterate.size:
                        raise self._failure(iterate)
                if iterate.error <= aim:
                    earlier, proved = proved, self._certified(iterate)
                    if proved.error <= self.tol * 9 / 10 or (
                        earlier and earlier.error < 2 * proved.error
                    ):
                        return min(filter(None, (earlier, proved)), key=lambda found: found.error)
                    aim = iterate.error * nearest_float(self.tol / proved.error) / 2
                advance(1)
        assert best is not None
        if not (self.is_linear or is_stable or best.error < 0.3 * best.size):
            raise self._failure(best)
        return min(filter(None, (proved, self._certified(best))), key=lambda found: found.error)
