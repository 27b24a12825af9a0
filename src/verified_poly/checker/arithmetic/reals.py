"""Real polynomials and points, as the kinds of version 2 hold them."""

from collections.abc import Sequence
from functools import cache, reduce
from math import prod
from typing import Annotated, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from ..core.conditions import require
from ..core.limits import METER, spend
from ..core.reading import Reader, read_list, read_number
from .balls import Box
from .polynomials import Quotient, ring_of

Point = Sequence[fmpq]


@cache
def context_for(variables: tuple[str, ...]) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(variables, "lex")


def real_part(q: Quotient) -> fmpq_mpoly:
    """Of a numeric quotient. The projection sets I to 0."""
    p = fmpq_mpoly(q.num).project_to_context(context_for(q.ring.variables))
    return p / q.den.leading_coefficient()


def imaginary_part(q: Quotient) -> fmpq_mpoly:
    return real_part(Quotient(q.ring, q.num.derivative("I"), q.den))


def as_quotient(p: fmpq_mpoly) -> Quotient:
    ring = ring_of(p.context().names(), ())
    return ring.from_terms({ring.key(key): c for key, c in p.terms()})


def _read_real(reader: Reader, data: object) -> fmpq_mpoly:
    require(all(len(read_list(term)) == 2 for term in read_list(data)), "a term is [exponents, re]")
    return real_part(Reader(reader.ring.variables).polynomial(data))


def _read_point(reader: Reader, data: object) -> Point:
    numbers = read_list(data)
    require(len(numbers) == reader.ring.dim, "a point needs a number for each variable")
    return tuple(map(read_number, numbers))


def _read_pair(_: Reader, data: object) -> tuple[fmpq, ...]:
    numbers = read_list(data)
    require(len(numbers) == 2, "two numbers are expected")
    return tuple(map(read_number, numbers))


Real = Annotated[fmpq_mpoly, _read_real]
ReadPoint = Annotated[Point, _read_point]  # a point as the field of a record
TwoNumbers = Annotated[tuple[fmpq, fmpq], _read_pair]


def exponents(*polynomials: fmpq_mpoly) -> list[int]:
    """The highest exponent of each variable."""
    return [int(max(0, *n)) for n in zip(*(p.degrees() for p in polynomials), strict=True)]


def at_origin(p: fmpq_mpoly) -> fmpq:
    return p[(0,) * p.context().nvars()]


def height(p: fmpq_mpoly) -> int:
    """A little more than the bits of a coefficient over the common denominator."""
    numbers = p.coeffs()
    common = reduce(fmpz.lcm, {c.q for c in numbers}, fmpz(1))
    return max(map(fmpq.height_bits, numbers), default=0) + common.bit_length()


def multiplied(p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
    """p q, if the work is allowed."""
    if METER.get():
        dense = prod(a + b + 1 for a, b in zip(exponents(p), exponents(q), strict=True))
        pairs = len(p) * len(q)
        bits = height(p) + height(q)
        spend(min(pairs, dense), bits, min(pairs, 50 * dense), bits // 8)
    return p * q


def _afford_composition(p: fmpq_mpoly, images: Sequence[fmpq_mpoly]) -> None:
    degree = int(max(p.total_degree(), 0))
    growth = max(map(height, images)) + 2
    if all(len(image) <= 1 for image in images):
        terms = steps = len(p)
    else:
        powers = exponents(p)
        terms = 1
        for in_images in zip(*map(exponents, images), strict=True):  # of one new variable
            highest = sum(a * b for a, b in zip(powers, in_images, strict=True))
            terms *= min(highest, degree * max(in_images)) + 1
        steps = terms * degree
    spend(terms, height(p) + degree * growth, 4 * steps, growth)


def composed(p: fmpq_mpoly, images: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """p with an image for each variable, if the work is allowed."""
    if METER.get():
        _afford_composition(p, images)
    return p.compose(*images, ctx=images[0].context())


def value_at(p: fmpq_mpoly, at: Point) -> fmpq:
    return at_origin(composed(p, [p.context().constant(x) for x in at]))


def scaled_coordinates(variables: tuple[str, ...], box: Box) -> list[fmpq_mpoly]:
    """x(s), which maps the cube onto the box."""
    pairs = zip(context_for(variables).gens(), box, strict=True)
    return [(low + high) / 2 + (high - low) / 2 * s for s, (low, high) in pairs]


def in_cube(at: Point, box: Box) -> Point:
    """s for a point x. On a flat side it is 0."""
    pairs = zip(at, box, strict=True)
    return [(2 * x - a - b) / (b - a) if a < b else fmpq(0) for x, (a, b) in pairs]


def cube(dim: int) -> Box:
    return [(fmpq(-1), fmpq(1))] * dim


class Roots(NamedTuple):
    below: fmpq
    above: fmpq


def roots(square: fmpq, bits: int) -> Roots:
    """below <= sqrt(square) <= above, which are equal if the root is rational.

    For square = p/q >= 0, the root is sqrt(p q 4^bits)/(q 2^bits), whose numerator is rounded.
    """
    scaled = (square.p * square.q) << (2 * bits)
    floor = scaled.isqrt()
    ceiling = floor if floor * floor == scaled else floor + 1
    den = square.q << bits
    return Roots(fmpq(floor, den), fmpq(ceiling, den))


def is_semidefinite(matrix: fmpq_mat) -> bool:
    """For a symmetric matrix: no eigenvalue is negative iff det(t + M) has no negative coefficient."""
    bits = sum(c.height_bits() for c in matrix.entries())
    spend(matrix.nrows(), bits, matrix.nrows() ** 4)
    return all(c >= 0 for c in (-matrix).charpoly().coeffs())


def is_definite(matrix: fmpq_mat) -> bool:
    return is_semidefinite(matrix) and matrix.det() != 0


def quadratic_form(p: fmpq_mpoly) -> fmpq_mat:
    """The symmetric matrix of p's part of degree 2."""
    axes = range(p.context().nvars())
    return fmpq_mat([[at_origin(p.derivative(i).derivative(j)) / 2 for j in axes] for i in axes])
