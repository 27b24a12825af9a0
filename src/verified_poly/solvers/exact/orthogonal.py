"""Exact Gram-Schmidt on a region. A complex member counts as two real ones: u and i u."""

from collections.abc import Sequence
from functools import cache
from operator import add

from flint import fmpq, fmpq_mat

from ...algebra.arbs import dyadic, log2
from ...checker.arithmetic.polynomials import I_POWER, Exponents, Matrix, Vector
from ...checker.core.limits import metered, spend
from ...checker.kinds.kernel import places
from ...domains.domain import Domain
from ...errors import InputError

Column = tuple[int, int, Exponents]  # the unknown, the power of i, and a monomial


def real_rows(members: Sequence[Vector], is_complex: bool) -> tuple[list[Column], list[list[fmpq]]]:
    """The coefficients of each member u, followed by those of i u if `is_complex`."""
    sparse: list[dict[Column, fmpq]] = []
    for member in members:
        plain = {
            (j, int(key[I_POWER]), tuple(map(int, key[: q.ring.dim]))): c
            for j, q in enumerate(member)
            for key, c in q.terms().items()
        }
        turned = {(j, 1 - part, key): -c if part else c for (j, part, key), c in plain.items()}
        sparse += [plain, turned] if is_complex else [plain]
    columns = sorted(set().union(*sparse))
    spend(len(sparse) * len(columns), 64, len(sparse) ** 2 * len(columns))
    return columns, [[row.get(column, fmpq(0)) for column in columns] for row in sparse]


def orthogonalised(basis: Matrix, domain: Domain) -> Matrix:
    """Each member loses its share of those with a smaller greatest term, so it keeps its own."""
    if not domain.region.measure().m:
        raise InputError("the region is flat, so every member is zero in L2 there")
    if not basis:
        return basis
    ring, is_complex = basis[0][0].ring, not all(q.is_real() for u in basis for q in u)

    @cache
    def moment(key: Exponents) -> fmpq:
        return domain.monomial_mean(key, ring.variables)

    with metered():
        columns, rows = real_rows(sorted(basis, key=lambda u: max(places(u))), is_complex)
        spend(len(columns) ** 2, 64, 100 * len(columns) ** 2)
        mass = fmpq_mat(
            [
                [moment(tuple(map(add, a[2], b[2]))) if a[:2] == b[:2] else 0 for b in columns]
                for a in columns
            ]
        )
        given, count = fmpq_mat(rows), len(rows)
        units = [[fmpq(i == j) for j in range(count)] for i in range(count)]
        mixes, squares = _gram_schmidt(units, given * mass * given.transpose())
        found = (fmpq_mat(mixes) * given).tolist()
    members = []
    for row, square in list(zip(found, squares, strict=True))[:: 1 + is_complex]:
        scale = dyadic(1, -(log2(square) // 2))
        scale /= 2 if square * scale**2 > 2 else 1
        terms: list[dict[Exponents, fmpq]] = [{} for _ in basis[0]]
        for (j, part, key), c in zip(columns, row, strict=True):
            terms[j][ring.key(key, part)] = c * scale
        members.append(list(map(ring.from_terms, terms)))
    return members


def _gram_schmidt(rows: list[list[fmpq]], mass: fmpq_mat) -> tuple[list[list[fmpq]], list[fmpq]]:
    """By halves, which leaves the work to products of matrices. Also gives the mean squares."""
    if len(rows) == 1:
        return rows, [(fmpq_mat(rows) * mass * fmpq_mat(rows).transpose())[0, 0]]
    done, squares = _gram_schmidt(rows[: len(rows) // 2], mass)
    first, rest = fmpq_mat(done), fmpq_mat(rows[len(done) :])
    bits = sum(square.height_bits() for square in squares)
    spend(len(done) * mass.nrows(), bits, len(done) ** 2 * mass.nrows(), bits)
    products = (rest * mass * first.transpose()).tolist()
    shares = fmpq_mat([[c / s for c, s in zip(row, squares, strict=True)] for row in products])
    more, others = _gram_schmidt((rest - shares * first).tolist(), mass)
    return done + more, squares + others
