"""The largest modulus of a coefficient, or of a value on a box."""

from flint import fmpq

from ..estimates.bernstein import degrees, dense_ball, on_cell_balls
from .balls import Ball, Balls, Box
from .polynomials import NAMES, Exponents, Quotient
from .reals import imaginary_part, real_part, roots
from .tensors import Dense


def squared_moduli(p: Quotient) -> dict[Exponents, fmpq]:
    """a^2 + b^2 for each coefficient a + ib, by its monomial."""
    squares: dict[Exponents, fmpq] = {}
    for key, c in p.terms().items():
        squares[key[NAMES]] = squares.get(key[NAMES], 0) + c * c
    return squares


def root_above(square: fmpq) -> fmpq:
    """The square root if it is rational, else a number at most 2^-64 above it, relatively."""
    return roots(square, 64).above


def largest_square(balls: Balls) -> fmpq:
    """At least the square of the modulus of any coefficient of any member of the balls."""
    squares = (c for ball in balls for c in squared_moduli(ball.magnitude()).values())
    return max(squares, default=fmpq(0))


def _squared_moduli_of(lows: Dense, highs: Dense) -> Dense:
    """For each Bernstein ball, the largest square in it. The ends must share a denominator."""
    squares = [max(-low, high) ** 2 for low, high in zip(lows.values, highs.values, strict=True)]
    return Dense(squares, lows.shape, lows.den**2)


def _squared_size_on(ball: Ball, box: Box) -> fmpq:
    """At least |p|^2 on the box, for each p in the ball, which must not be 0.

    A value of p is a convex combination of its Bernstein coefficients, and the modulus is convex.
    """
    degree = degrees(ball, 0, len(box))
    ends = []
    for part in real_part, imaginary_part:
        mid, rad = part(ball.mid), part(ball.rad)
        if mid or rad:
            dense_mid, dense_rad = dense_ball(mid, rad, [box], degree)
            ends.append(on_cell_balls(dense_mid, dense_rad, box))
    if len(ends) == 1:  # then only the largest needs to be squared
        lows, highs = ends[0]
        return max(-lows.least(), highs.greatest()) ** 2
    real, imaginary = (_squared_moduli_of(lows, highs) for lows, highs in ends)
    return real.plus(fmpq(1), imaginary).greatest()


def squared_size(balls: Balls, box: Box | None) -> fmpq:
    """Bound the square of the largest coefficient modulus, or of the largest modulus on a box."""
    if box is None:
        return largest_square(balls)
    squares = (_squared_size_on(ball, box) for ball in balls if ball.mid or ball.rad)
    return max(squares, default=fmpq(0))
