"""The largest modulus of a coefficient, or of a value on a box."""

from flint import fmpq

from ..estimates.bernstein import degrees, dense_ball, on_cell_balls
from .balls import Balls, Box
from .polynomials import NAMES, Exponents, Quotient
from .reals import imaginary_part, real_part, roots
from .tensors import Dense


def squared_moduli(p: Quotient) -> dict[Exponents, fmpq]:
    squares: dict[Exponents, fmpq] = {}
    for key, c in p.terms().items():
        squares[key[NAMES]] = squares.get(key[NAMES], 0) + c * c
    return squares


def root_above(square: fmpq) -> fmpq:
    """The square root if it is rational, else a number at most 2^-64 above it, relatively."""
    return roots(square, 64)[1]


def largest_square(balls: Balls) -> fmpq:
    squares = (c for ball in balls for c in squared_moduli(ball.magnitude()).values())
    return max(squares, default=fmpq(0))


def squared_size(balls: Balls, box: Box | None) -> fmpq:
    """Bound the square of the largest coefficient modulus, or of the largest modulus on a box."""
    if box is None:
        return largest_square(balls)
    largest = fmpq(0)
    for ball in (ball for ball in balls if any(ball)):
        degree, moduli = degrees(ball, 0, len(box)), []
        for mid, rad in map(real_part, ball), map(imaginary_part, ball):
            if mid or rad:
                lows, highs = on_cell_balls(*dense_ball(mid, rad, [box], degree), box)
                moduli.append((lows, highs))
        if len(moduli) == 1:
            largest = max(largest, max(-lows.span()[0], highs.span()[1]) ** 2)
            continue
        real, imaginary = (
            Dense(
                [max(-a, b) ** 2 for a, b in zip(lows.values, highs.values, strict=True)],
                degree,
                lows.den**2,
            )
            for lows, highs in moduli
        )
        largest = max(largest, real.plus(fmpq(1), imaginary).span()[1])
    return largest
