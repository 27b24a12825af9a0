"""Scalar operators with constant coefficients, in which a variable stands for its derivative."""

from flint import fmpq_mpoly

from ..arithmetic.reals import is_definite, quadratic_form
from ..domains.region import Region


def applied(operator: fmpq_mpoly, p: fmpq_mpoly, region: Region) -> fmpq_mpoly:
    """An operator in x, on a polynomial in s. The region's bounding box must not be flat."""
    half_widths = [(high - low) / 2 for low, high in region.bounds()]
    total = 0 * p
    for orders, coefficient in operator.terms():
        term = coefficient * p
        for axis, order in enumerate(orders):
            for _ in range(order):
                term = term.derivative(axis) / half_widths[axis]  # as x = c + h s
        total += term
    return total


def sign_of(operator: fmpq_mpoly) -> int:
    """sigma, such that the part of order 2 is -sigma times a positive definite form.

    It is 0 if the operator is not elliptic of order 2.
    """
    if operator.total_degree() != 2:
        return 0
    form = quadratic_form(operator)
    if is_definite(-form):
        return 1
    if is_definite(form):
        return -1
    return 0


def is_laplacian(operator: fmpq_mpoly) -> bool:
    """Whether it is a multiple of the Laplacian."""
    squares = sum(x * x for x in operator.context().gens())
    return operator == operator.leading_coefficient() * squares
