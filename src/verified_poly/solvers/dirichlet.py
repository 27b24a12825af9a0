"""The cofactor that meets Dirichlet data on an ellipsoid."""

from math import comb

from ..algebra import linear
from ..algebra.quotients import cancel, degree, whole
from ..checker.core.limits import spend
from ..checker.core.polynomials import Quotient, apply
from ..checker.kinds.kernel import monomials


def find_cofactor(laplacian: Quotient, q: Quotient, residual: Quotient) -> Quotient:
    """h with lap(q h) = residual. On each degree, from the top, h -> lap(q_2 h) is invertible."""
    ring, dim = q.ring, q.ring.dim
    top = ring.from_terms({key: c for key, c in q.terms().items() if sum(key) == 2})
    parts = range(1 + (not residual.is_real()))
    count = comb(max(degree(residual), 0) + dim, dim)
    # Unless the domain is a ball, each degree's determinant adds to the height of all below it.
    is_ball = not top - laplacian * ring.constant(max(top.terms().values()))
    spend(count, 10 * max(degree(residual), 0) ** (1 if is_ball else 2), count * 10**4)
    cofactor = ring.constant(0)
    while residual:
        n = degree(residual)
        keys = [ring.key((*key, n - sum(key)), k) for key in monomials(dim - 1, n) for k in parts]
        images = (
            apply([[laplacian]], [top * whole(ring, ring.context.from_dict({key: 1}))])[0]
            for key in keys
        )
        target = {key: c for key, c in residual.terms().items() if sum(key[:dim]) == n}
        weights = linear.solve([image.terms() for image in images], target) or {}
        step = ring.from_terms({keys[k]: c for k, c in weights.items()})
        assert step, "the maximum principle makes the map invertible"
        cofactor += step
        residual = cancel(residual - apply([[laplacian]], [q * step])[0])
    return cofactor
