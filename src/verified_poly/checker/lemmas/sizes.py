"""The largest modulus of a coefficient, or of a value on a box."""

from flint import fmpq

from ..core.balls import Balls, Box
from ..core.polynomials import NAMES, Exponents, Quotient
from .bernstein import on_cells


def squared_moduli(p: Quotient) -> dict[Exponents, fmpq]:
    squares: dict[Exponents, fmpq] = {}
    for key, c in p.terms().items():
        squares[key[NAMES]] = squares.get(key[NAMES], 0) + c * c
    return squares


def root_above(square: fmpq) -> fmpq:
    """The square root if it is rational, else a number at most 2^-64 above it, relatively."""
    scaled = (square.p * square.q) << 128
    root = scaled.isqrt()
    return fmpq(root + (root * root < scaled), square.q << 64)


def largest_square(balls: Balls) -> fmpq:
    squares = (c for ball in balls for c in squared_moduli(ball.magnitude()).values())
    return max(squares, default=fmpq(0))


def squared_size(balls: Balls, box: Box | None) -> fmpq:
    """Bound the square of the largest coefficient modulus, or of the largest modulus on a box."""
    if box is None:
        return largest_square(balls)
    largest = fmpq(0)
    for ball in balls:
        for coefficients, weights in on_cells(ball, [box]):
            scale = squared_moduli(weights)
            for key, square in squared_moduli(coefficients.magnitude()).items():
                largest = max(largest, square / scale[key])
    return largest
