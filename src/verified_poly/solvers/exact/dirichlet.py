"""Poisson's equation on an ellipsoid, one degree at a time from the top."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial, reduce
from math import comb, factorial
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpz, fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx

from ...algebra import linear
from ...algebra.quotients import degree, whole
from ...checker.arithmetic.polynomials import Exponents, Quotient, apply
from ...checker.arithmetic.reals import real_part
from ...checker.core.limits import spend
from ...checker.kinds.kernel import monomials

P = TypeVar("P", fmpq_mpoly, fmpz_mpoly)


def _laplacian(p: P, first: int = 0) -> P:
    return sum((p.derivative(k).derivative(k) for k in range(first, p.context().nvars())), 0 * p)


def _continued(start: fmpq_mpoly) -> fmpq_mpoly:
    """Add what makes the Laplacian equal to start's second derivative by the first variable.

    With a part u_n x^n / n! for each n, u_(n+2) gains -lap(u_n): one sweep, and in integers.
    """
    (scaled, den), top = _whole(start), int(max(start.total_degree(), 0))
    context, slices = (
        fmpz_mpoly_ctx.get(start.context().names(), "lex"),
        defaultdict[int, dict[tuple[int, ...], fmpz]](dict),
    )
    for (n, *key), c in scaled.terms():
        slices[int(n)][0, *key] = c.p
    total = context.constant(0)
    for parity in {n % 2 for n in slices}:
        part = context.constant(0)
        for n in range(parity, top + 1, 2):
            part = context.from_dict(slices[n]) * factorial(n) - _laplacian(part, 1)
            total += part * (context.gen(0) ** n * (factorial(top) // factorial(n)))
    return fmpq_mpoly(total) / (den * factorial(top))


def _by_degree(p: fmpq_mpoly) -> dict[int, fmpq_mpoly]:
    groups: dict[int, dict[tuple[int, ...], fmpq]] = {}
    for key, c in p.terms():
        groups.setdefault(int(sum(key)), {})[key] = c
    return {n: p.context().from_dict(terms) for n, terms in groups.items()}


Scaled = tuple[fmpq_mpoly, fmpz]  # a polynomial with short denominators, over one long one


def _whole(p: fmpq_mpoly) -> Scaled:
    den = reduce(fmpz.lcm, {c.q for c in p.coeffs()}, fmpz(1))
    return p * den, den


class _Degree:
    """Solves lap(top h) = f for homogeneous f: a particular solution, plus the harmonic
    polynomial that makes it a multiple of top. That system is square, and far smaller than h."""

    def __init__(self, top: fmpq_mpoly, n: int) -> None:
        self.top, self.context, dim = top, top.context(), top.context().nvars()
        keys = [(*key, n - sum(key)) for key in monomials(dim - 2, n)] if dim > 1 else []
        self.keys = [(0, *key) for key in keys] + [
            (1, *key[:-1], key[-1] - 1) for key in keys if key[-1]
        ]
        self.columns = [
            (_continued(self.context.from_dict({key: 1})) % top).to_dict() for key in self.keys
        ]

    def cofactor(self, f: fmpq_mpoly) -> Scaled:
        particular = _continued(f.integral(0).integral(0))
        rest, scale = _whole(particular % self.top)
        target, harmonic, den = rest.to_dict(), 0 * f, fmpz(1)
        for block in linear.blocks(self.columns):
            rows = list({row: 0 for j in block for row in self.columns[j]})
            if any(row in target for row in rows):
                spend(len(rows) ** 2, 0, len(rows) ** 3)
                matrix = fmpq_mat([[self.columns[j].get(row, 0) for j in block] for row in rows])
                # Solving would mix the target's long numbers into the elimination.
                inverse, below = matrix.inv().numer_denom()
                found = inverse * fmpz_mat(
                    [[target[row].p if row in target else 0] for row in rows]
                )
                summand = self.context.from_dict(
                    dict(zip((self.keys[j] for j in block), found.entries(), strict=True))
                )
                common = den.lcm(below)
                harmonic, den = harmonic * (common // den) + summand * (common // below), common
        return (particular * den - _continued(harmonic) / scale) / self.top, den


def _real_cofactor(q: fmpq_mpoly, f: fmpq_mpoly, solver: Callable[[int], _Degree]) -> list[Scaled]:
    """Long denominators are kept apart, since FLINT would look for common factors at each step."""
    parts, sources = _by_degree(q), _by_degree(f)
    found: dict[int, Scaled] = {}
    for n in range(max(sources, default=-1), -1, -1):
        above = [(parts[2 - k], found[n + k]) for k in (1, 2) if 2 - k in parts and n + k in found]
        den = reduce(fmpz.lcm, (h_den for _, (_, h_den) in above), fmpz(1))
        lower = sum((part * h * (den // h_den) for part, (h, h_den) in above), 0 * q)
        if rest := sources.get(n, 0 * q) * den - _laplacian(lower):
            h, below = solver(n + 2).cofactor(rest)
            found[n] = h, den * below
    return list(found.values())


def find_cofactor(q: Quotient, f: Quotient, g: Quotient) -> Quotient:
    """h with lap(g + q h) = f, for a numeric quadric whose part of degree 2 is definite."""
    ring, dim, quadric = q.ring, q.ring.dim, real_part(q)
    laplacian = whole(ring, sum((x * x for x in ring.gens[:dim]), ring.zero))
    residual, top = f - apply([[laplacian]], [g])[0], _by_degree(quadric)[2]
    most = max(degree(residual), 0)
    count = comb(most + dim, dim)
    # Unless the domain is a ball, each degree's determinant adds to the height of all below it.
    is_ball = top == top.leading_coefficient() * real_part(laplacian)
    spend(count, 10 * most ** (1 if is_ball else 2), count * 10**4)
    groups: dict[Exponents, dict[Exponents, fmpq]] = {}
    for key, c in whole(ring, residual.num).terms().items():
        groups.setdefault(key[dim:], {})[key[:dim]] = c
    solver, total = cache(partial(_Degree, top)), ring.nothing
    for rest, terms in groups.items():
        pieces = _real_cofactor(quadric, quadric.context().from_dict(terms), solver)
        pieces = [(scaled, den * scale) for h, den in pieces for scaled, scale in [_whole(h)]]
        common = reduce(fmpz.lcm, (den for _, den in pieces), fmpz(1))
        scaled = [(h, common // den) for h, den in pieces]  # each has a degree of its own
        above = ring.context.from_dict(
            {(*key, *rest): c.p * factor for h, factor in scaled for key, c in h.terms()}
        )
        total += Quotient(ring, above, ring.one * common)
    return total * Quotient(ring, ring.one, residual.den)
