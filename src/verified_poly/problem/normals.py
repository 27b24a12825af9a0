"""The normal of dn: its length, and whether it points out of the region that the surfaces bound."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ..algebra.constants import CONSTANTS, sign_at_constants, square_root
from ..algebra.quotients import cancel, degree, divided, is_constant, project
from ..algebra.values import constant, substitute
from ..algebra.waves import space_for, tidied
from ..checker.arithmetic.polynomials import Quotient
from ..checker.arithmetic.reals import Point, at_origin, quadratic_form, real_part
from ..checker.kinds.identities import NormalLength, gradient
from ..errors import InputError
from .surfaces import homogeneous_form, real_roots, typical


def is_singular(q: Quotient) -> bool:
    """Whether a quadric's gradient vanishes somewhere on it: just when its constant adds no rank."""
    if degree(q) != 2 or not q.is_numeric():
        return False
    p = real_part(q)
    return bool(homogeneous_form(p).rank() == quadratic_form(p).rank())


def normal_length(q: Quotient) -> NormalLength | None:
    """c and g with |grad q|^2 = c^2 + g q, if there are any."""
    space = space_for(q.ring)
    q = project(q, space.ring)
    g, rest = divided(sum((s * s for s in gradient(q)), space.ring.nothing), q)
    rest = tidied(space, rest)
    root = square_root(rest) if rest and is_constant(rest) else None
    if root is None or not root.ball.mid.is_real():
        return None
    c = root.ball.mid
    try:  # the checker takes each free symbol to be 1
        ones = dict.fromkeys(root.names - CONSTANTS.keys(), constant(1))
        sign = sign_at_constants(substitute(root, ones).ball.mid)
    except InputError:
        return None
    return NormalLength(c if sign > 0 else -c, cancel(g)) if sign else None


def may_point_inward(q: Quotient, parts: Sequence[Quotient], boundary: Sequence[Quotient]) -> bool:
    """Whether the side q > 0 may be the inside of a region that the irreducible `boundary` bounds.

    `parts` are q's factors. One plane, or planes that all meet, bound no region.
    """
    p, *others = typical([q, *parts, *boundary])
    pieces, surfaces = others[: len(parts)], others[len(parts) :]
    if all(piece.total_degree() == 1 for piece in pieces):
        height = p(*_middle(surfaces))
        is_cut = any(surface.total_degree() > 1 for surface in surfaces)
        return height > 0 or (not height and is_cut)
    centre = _middle(pieces)
    return (p(*centre) > 0) != _is_hole(p, centre, surfaces)


def _middle(surfaces: Sequence[fmpq_mpoly]) -> Point:
    """The point that is nearest, in least squares, to the planes and to the curved surfaces' centres."""
    dim = surfaces[0].context().nvars()
    gradients = (
        [p] if p.total_degree() == 1 else [p.derivative(k) for k in range(dim)] for p in surfaces
    )
    planes = [p for listed in gradients for p in listed if p.total_degree() == 1]
    matrix, right = fmpq_mat(dim, dim + 1), fmpq_mat(dim, 1)
    for plane in planes:
        normal = fmpq_mat([[at_origin(plane.derivative(k))] for k in range(dim)])
        row = fmpq_mat([[*normal.entries(), -at_origin(plane)]])
        matrix += normal * row / (normal.transpose() * normal)[0, 0]
    echelon, rank = matrix.rref()
    for i in range(rank):
        right[next(k for k in range(dim) if echelon[i, k]), 0] = echelon[i, dim]
    return list(right.entries())


def _is_hole(p: fmpq_mpoly, centre: Point, surfaces: Sequence[fmpq_mpoly]) -> bool:
    """Whether, along some axis through its centre, other surfaces lie beyond it on both sides."""
    for axis in range(len(centre)):
        fixed: dict[str | int, fmpq] = {k: x for k, x in enumerate(centre) if k != axis}
        lines = [surface.subs(fixed) for surface in (p, *surfaces)]
        ends, *others = (real_roots(line) if line.total_degree() > 0 else [] for line in lines)
        crossings = [t for roots in others for t in roots]
        if len(ends) > 1:
            margin = 1e-9 * (ends[-1] - ends[0])
            if min(crossings) < ends[0] - margin and max(crossings) > ends[-1] + margin:
                return True
    return False
