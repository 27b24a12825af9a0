"""From the integral of polynomials times radial functions on a cell, exactly, to its edges.

About the foot of the target, p = p(0) + xi . grad(q), where q divides each term of p by its degree.
The divergence theorem gives  int K xi . grad(q) = int_facets K1 dq/dn - int K1 lap(q).
What is left is the integral of K alone, which is summed over the cones on the facets.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..domains.cells import Cell, Vector, dot, minus
from .radial import Radial

Integrand = Mapping[Radial, fmpq_mpoly]


class Edge(NamedTuple):
    """With s = b sqrt(metric) and R^2 = height + s^2, the integral by s, over sqrt(norms), of

    sum of K(R) p(b)  +  sum of c (K(R) - K(sqrt(base))) / (R^2 - base).

    If both ends are the same, it is the value there.
    """

    ends: tuple[fmpq, fmpq]  # of b
    metric: fmpq
    height: fmpq
    norms: fmpq
    terms: Sequence[tuple[Radial, fmpq_poly]]
    base: fmpq
    cones: Sequence[tuple[Radial, fmpq]]
    has_apex: bool = True  # without it, K(sqrt(base)) is left out


def space(dim: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("a", max(dim, 1)), "lex")


class _View:
    """A cell seen from the target. Its coordinates run along its frame, from the foot."""

    def __init__(self, cell: Cell, target: Vector, outer: Sequence[Vector], start: Vector) -> None:
        self.cell, self.target, self.foot = cell, target, cell.foot(target)
        self.context, self.offset = space(len(cell.frame)), minus(self.foot, start)
        self.images = [
            sum(
                (a * dot(e, axis) for a, e in zip(self.context.gens(), cell.frame, strict=False)),
                self.context.constant(dot(self.offset, axis)),
            )
            / dot(axis, axis)
            for axis in outer
        ]

    def restricted(self, integrand: Integrand) -> Integrand:
        moved = ((k, p.compose(*self.images, ctx=self.context)) for k, p in integrand.items() if p)
        return {kernel: p for kernel, p in moved if p}

    def edge(self, integrand: Integrand, norms: fmpq) -> Edge:
        terms = [(kernel, _univariate(p)) for kernel, p in integrand.items()]
        metric, ends = fmpq(1), [fmpq(0)]
        for e in self.cell.frame:
            metric = dot(e, e)
            ends = [dot(minus(v, self.target), e) / metric for v in self.cell.vertices]
        height = dot(self.foot, self.foot)
        return Edge((min(ends), max(ends)), metric, height, norms, terms, height, [])


def _univariate(p: fmpq_mpoly) -> fmpq_poly:
    terms = p.to_dict()
    return fmpq_poly([terms.get((n,), 0) for n in range(p.total_degree() + 1)])


def _add(integrand: dict[Radial, fmpq_mpoly], kernel: Radial, p: fmpq_mpoly) -> None:
    integrand[kernel] = integrand[kernel] + p if kernel in integrand else p


def _by_parts(view: _View, integrand: Integrand) -> tuple[Integrand, dict[Radial, fmpq]]:
    """The q that each K1 meets on the facets, and the constant that each K is left with."""
    potentials: dict[Radial, fmpq_mpoly] = {}
    constants: dict[Radial, fmpq] = {}
    for kernel, p in integrand.items():
        while p:
            terms = p.to_dict()
            if constant := terms.pop((0,) * len(view.cell.frame), None):
                constants[kernel] = constants.get(kernel, fmpq(0)) + constant
            if not terms:
                break
            kernel, q = kernel.up, view.context.from_dict({k: c / sum(k) for k, c in terms.items()})
            _add(potentials, kernel, q)
            seconds = (
                q.derivative(i).derivative(i) / dot(e, e) for i, e in enumerate(view.cell.frame)
            )
            p = -sum(seconds, view.context.constant(0))
    return potentials, constants


def _edges(
    view: _View, inside: Integrand, norms: fmpq, rim: Integrand, direction: Vector
) -> Iterator[Edge]:
    frame = view.cell.frame
    potentials, constants = _by_parts(view, inside) if len(frame) > 1 else ({}, {})
    if len(frame) < 2:
        yield view.edge(inside, norms)
    # Seen from outside, the cones' angles add up to zero, and so do the terms from their apex.
    has_apex = not (constants and view.cell.misses(view.target))
    for cell, normal in view.cell.facets if potentials or constants or rim else ():
        facet, scale = _View(cell, view.target, frame, view.foot), norms * dot(normal, normal)
        distance = dot(facet.offset, normal)
        on_facet = {kernel: p * dot(direction, normal) for kernel, p in rim.items()}
        for kernel, q in potentials.items():
            for i, e in enumerate(frame):
                _add(on_facet, kernel, q.derivative(i) * (dot(normal, e) / dot(e, e)))
        cones = [(kernel, c * distance) for kernel, c in constants.items() if c * distance]
        if len(frame) == 3:
            for kernel, c in cones:
                _add(on_facet, kernel.over_cone[has_apex], view.context.constant(c))
            yield from _edges(facet, facet.restricted(on_facet), scale, {}, direction)
        else:
            yield facet.edge(facet.restricted(on_facet), scale)._replace(
                base=dot(view.foot, view.foot),
                cones=[(kernel.up, c) for kernel, c in cones],
                has_apex=has_apex,
            )


def edges_of(
    cell: Cell, target: Vector, inside: Integrand, rim: Integrand, direction: Vector
) -> list[Edge]:
    """For the integral of `inside`, plus that of `rim` times direction . n over the facets.

    The polynomials are in y - target.
    """
    axes = [tuple(fmpq(i == j) for j in range(len(target))) for i in range(len(target))]
    view = _View(cell, target, axes, (fmpq(0),) * len(target))
    found = _edges(view, view.restricted(inside), fmpq(1), view.restricted(rim), direction)
    return [edge for edge in found if edge.terms or edge.cones]
