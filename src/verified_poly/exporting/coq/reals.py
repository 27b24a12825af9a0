"""Real polynomials of a certificate: read, put in scaled coordinates, and written as Coq text."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from .writing import Exponents, PolynomialWriter, read_terms

# The centre and the half-width of a side of a box.
Axis = tuple[fmpq, fmpq]


def ring(dim: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("s", dim), "lex")


def read_real(terms: list[list[Any]], dim: int) -> fmpq_mpoly:
    return ring(dim).from_dict(read_terms(terms)[0])


def terms_of(p: fmpq_mpoly) -> dict[Exponents, fmpq]:
    return {tuple(map(int, exponents)): c for exponents, c in p.terms()}


def axes_of(sides: Sequence[Sequence[fmpq]]) -> list[Axis]:
    return [((low + high) / 2, (high - low) / 2) for low, high in sides]


def scaled(p: fmpq_mpoly, axes: Sequence[Axis]) -> fmpq_mpoly:
    return p.compose(*(c + h * s for (c, h), s in zip(axes, p.context().gens(), strict=True)))


def write_real(p: fmpq_mpoly, variables: list[str]) -> str:
    return PolynomialWriter(variables, []).polynomial(terms_of(p))


def argument(number: fmpq) -> str:
    """A number, bracketed unless it is a natural."""
    return str(number) if number >= 0 and number.q == 1 else f"({number})"
