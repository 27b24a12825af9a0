"""The integral along an edge, by Arb's rigorous quadrature, in a variable that spreads out its peak."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from ..interrupts import held_back
from .factors import bound_near_zero, factor_at
from .radial import Radial
from .reduction import Edge

Groups = list[tuple[str, int, acb_poly]]  # a factor, a power of R and a polynomial in b
Summands = Callable[[acb], list[acb]]
_SAMPLES = (0, 0.17, 0.39, 0.58, 0.83, 1)
_MOST_CALLS = 10**8  # the cost was allowed beforehand


def _grouped(terms: Iterable[tuple[Radial, fmpq_poly]], edge: Edge, kappa: acb) -> Groups:
    """R^2 is a polynomial, so a factor needs only its lowest even and its lowest odd power."""
    square = fmpq_poly([edge.height, 0, edge.metric])
    each = [(term, p * c) for kernel, p in terms for term, c in kernel.terms]
    lowest: dict[tuple[str, int], int] = {}
    sums: dict[tuple[str, int], acb_poly] = {}
    for (factor, power, scale), p in sorted(each, key=lambda pair: pair[0].power):
        least = lowest.setdefault((factor, power % 2), power)
        more = acb_poly(p * square ** ((power - least) // 2)) * (kappa**scale if scale else acb(1))
        sums[factor, least] = sums.get((factor, least), acb_poly([])) + more
    return [(factor, power, p) for (factor, power), p in sums.items()]


def _values(groups: Groups, b: acb, r: acb, factors: dict[str, acb], kappa: acb) -> Iterator[acb]:
    for name, power, p in groups:
        if name not in factors:
            factors[name] = factor_at(name, r, kappa)
        yield p(b) * r**power * factors[name]


def _integral(summands: Summands, start: arb, end: arb) -> acb:
    """The tolerance follows the summands' sizes: their sum may cancel to zero."""
    points = (acb((start + (end - start) * share).mid()) for share in _SAMPLES)
    size = sum((value.abs_upper() for t in points for value in summands(t)), arb(0))
    if not size.is_finite():
        return acb(size)
    failures: list[BaseException] = []

    def integrand(t: acb, _: bool) -> acb:
        """python-flint drops an exception here, and goes on with a stale value."""
        try:
            if not failures:
                return sum(summands(t), acb(0))  # each summand is NaN where it is not analytic
        except BaseException as error:
            failures.append(error)
        return acb(0)  # this ends the quadrature at once

    tolerance = (size * abs(end - start) * arb(2) ** -ctx.prec).abs_upper()
    with held_back():
        found = acb.integral(integrand, start, end, abs_tol=tolerance, eval_limit=_MOST_CALLS)
    if failures:
        raise failures[0]
    return found


def _at_distance(kernel: Radial, square: fmpq, kappa: acb) -> acb:
    r, terms = (acb(square).sqrt(), kernel.terms) if square else (acb(1), kernel.at_zero.terms)
    values = (c * r**n * kappa**scale * factor_at(f, r, kappa) for (f, n, scale), c in terms)
    return sum(values, acb(0))


def _off_the_line(edge: Edge, groups: Groups, kappa: acb) -> acb:
    """s = a sinh(t), where a is the distance of the nearest pole or branch point."""
    rest = edge.base if edge.cones else fmpq(0)
    a, unit = arb(edge.height - rest).sqrt(), arb((edge.height - rest) / edge.metric).sqrt()
    cones = _grouped(((kernel, fmpq_poly([c])) for kernel, c in edge.cones), edge, kappa)
    apex = [-c * _at_distance(kernel, rest, kappa) for kernel, c in edge.cones if edge.has_apex]

    def summands(t: acb) -> list[acb]:
        sinh, cosh = t.sinh_cosh()
        b, rho = unit * sinh, a * cosh
        r = (rho * rho + rest).sqrt(analytic=True) if rest else rho
        factors: dict[str, acb] = {}
        return [
            *(value * rho for value in _values(groups, b, r, factors, kappa)),
            *(value / rho for value in chain(_values(cones, b, r, factors, kappa), apex)),
        ]

    return _integral(summands, *((end / unit).asinh() for end in edge.ends))


def _on_the_line(edge: Edge, groups: Groups, kappa: acb, sign: int) -> acb:
    """The part with s = sign exp(t). The last stretch before the target is only bounded."""
    near, far = sorted(max(sign * end, fmpq(0)) for end in edge.ends)
    if not far:
        return acb(0)
    unit = arb(edge.metric).sqrt()
    start, end, error = near * unit, far * unit, arb(0)
    if not near:
        start = (end.min(1 / (1 + kappa.abs_upper())) * arb(2) ** -ctx.prec).lower()
        for name, power, p in groups:
            for n, c in enumerate(p.coeffs()):
                if not c.is_zero():
                    excess = n + power - (name == "K1")
                    size = c.abs_upper() / unit**n * start**excess if excess >= 0 else arb("inf")
                    error += size * bound_near_zero(start, kappa)

    def summands(t: acb) -> list[acb]:
        r = t.exp()
        return [value * r for value in _values(groups, sign * r / unit, r, {}, kappa)]

    rest = arb(0, error.abs_upper())
    return _integral(summands, start.log(), end.log()) + acb(rest, rest)


def integral_of(edge: Edge, kappa: acb) -> acb:
    if edge.ends[0] == edge.ends[1]:
        total = sum((p[0] * _at_distance(k, edge.height, kappa) for k, p in edge.terms), acb(0))
    elif edge.height:
        total = _off_the_line(edge, _grouped(edge.terms, edge, kappa), kappa)
    else:
        groups = _grouped(edge.terms, edge, kappa)
        total = _on_the_line(edge, groups, kappa, 1) + _on_the_line(edge, groups, kappa, -1)
    return total / arb(edge.norms).sqrt()
