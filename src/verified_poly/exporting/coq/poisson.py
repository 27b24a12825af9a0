"""Read the problem of a `comparison` certificate, if it is one that Coq covers."""

import operator
from math import isqrt
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ...checker.core.reading import read_number
from ...errors import InputError
from .reals import Axis, axes_of, read_real, terms_of

_ELSEWHERE = "check this certificate with `verified-poly check` and proofs/standalone_checker.py"
_NO_POLES = "enclose again with poles=False (--no-poles), which keeps the approximation polynomial"
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


class Poisson(NamedTuple):
    """a u_xx + b u_yy = source, on an ellipse or else on the box that `axes` give."""

    a: fmpq
    b: fmpq
    source: fmpq_mpoly
    boundary: list[fmpq_mpoly]
    axes: list[Axis]
    quadric: fmpq_mpoly | None


def read_problem(certificate: dict[str, Any]) -> Poisson:
    try:
        problem = _problem(certificate)
    except InputError as error:
        if certificate["poles"]:
            raise InputError(f"{error}. Nor does Coq cover poles: {_NO_POLES}") from None
        raise
    if certificate["poles"]:
        raise InputError(f"Coq does not cover an approximation with poles; {_NO_POLES}")
    return problem


def _problem(certificate: dict[str, Any]) -> Poisson:
    region, dim = certificate["region"], len(certificate["variables"])
    if dim != 2:
        raise InputError(f"Coq covers problems in 2 dimensions only, not in {dim}; {_ELSEWHERE}")
    if region["method"] not in ("box", "ellipsoid"):
        raise InputError(
            "Coq covers rectangles and ellipses only, and this domain is a polygon; "
            f"give a rectangle as a box (--box), or {_ELSEWHERE}"
        )
    derivatives = terms_of(read_real(certificate["operator"], 2))
    if set(derivatives) != {(2, 0), (0, 2)} or "u" in certificate["right"]:
        raise InputError(
            "Coq covers Poisson's equation a*u_xx + b*u_yy = f(x, y) only, and this one has a "
            f"mixed derivative, a first derivative or a term in the unknown itself; {_ELSEWHERE}"
        )
    a, b = derivatives[2, 0], derivatives[0, 2]
    source = _polynomial(certificate["right"], "the right side")
    boundary = [_polynomial(g, "a boundary value") for g in certificate["boundary"]]
    if region["method"] == "ellipsoid":
        quadric = read_real(region["quadric"], 2)
        return Poisson(a, b, source, boundary, _bounding_box(quadric), quadric)
    xs, ys = sides = [list(map(read_number, side)) for side in region["sides"]]
    for x, g in zip(xs, boundary[:2], strict=True):
        for y, h in zip(ys, boundary[2:], strict=True):
            if g(x, y) != h(x, y):
                raise InputError(
                    f"the boundary values jump at the corner ({x}, {y}), so no solution is "
                    "continuous on the closed rectangle, and Coq's theorem would say nothing; "
                    f"give values that agree at the corners, or {_ELSEWHERE}"
                )
    return Poisson(a, b, source, boundary, axes_of(sides), None)


def _polynomial(expression: list[Any], role: str) -> fmpq_mpoly:
    stack: list[fmpq_mpoly] = []
    for step in expression:
        if isinstance(step, dict):
            stack.append(read_real(step["mid"], 2))
        elif isinstance(step, int):
            stack[-1] **= step
        elif step in _OPERATIONS:
            last = stack.pop()
            stack[-1] = _OPERATIONS[step](stack[-1], last)
        elif step == "/" and stack[-1].is_constant():
            last = stack.pop()
            stack[-1] /= last[0, 0]
        else:
            raise InputError(
                f"Coq covers polynomial data with rational coefficients only, and {role} holds "
                f"{'a division' if step == '/' else step}; give such data, or {_ELSEWHERE}"
            )
    return stack.pop()


def inverse_form(e: fmpq_mpoly) -> fmpq_mat:
    """The inverse of the matrix of e's part of degree 2."""
    return fmpq_mat([[e[2, 0], e[1, 1] / 2], [e[1, 1] / 2, e[0, 2]]]).inv()


def _bounding_box(e: fmpq_mpoly) -> list[Axis]:
    inverse = inverse_form(e)
    centre = [-(inverse[k, 0] * e[1, 0] + inverse[k, 1] * e[0, 1]) / 2 for k in range(2)]
    return [(c, _half_width(-e(*centre) * inverse[k, k])) for k, c in enumerate(centre)]


def _half_width(square: fmpq) -> fmpq:
    """The root if it is rational, and else the least m * 2^e above it with m <= 1024."""
    p, q = int(square.p), int(square.q)
    if (root := fmpq(isqrt(p), isqrt(q))) ** 2 == square:
        return root
    unit = fmpq(2) ** ((p.bit_length() - q.bit_length()) // 2 - 12)
    while (m := isqrt(int((square / unit**2).floor())) + 1) > 1024:
        unit *= 2
    return m * unit
