"""Cells as trees of flat facets, with rational orthogonal frames."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

Vector = tuple[fmpq, ...]
_TRIED_NORMALS = 6  # those of a box


def dot(a: Sequence[fmpq], b: Sequence[fmpq]) -> fmpq:
    return sum((x * y for x, y in zip(a, b, strict=True)), fmpq(0))


def minus(a: Sequence[fmpq], b: Sequence[fmpq]) -> Vector:
    return tuple(x - y for x, y in zip(a, b, strict=True))


def across(v: Vector, frame: Sequence[Vector]) -> Vector:
    """The part of v that is orthogonal to the frame."""
    for e in frame:
        share = dot(v, e) / dot(e, e)
        v = minus(v, [share * x for x in e])
    return v


class Cell(NamedTuple):
    vertices: Sequence[Vector]
    frame: Sequence[Vector]
    facets: Sequence[tuple["Cell", Vector]]  # each with an outward normal, of any length

    def foot(self, target: Vector) -> Vector:
        """From the target to the nearest point of the cell's line, plane or space."""
        return across(minus(self.vertices[0], target), self.frame)

    def margin(self, target: Vector) -> fmpq:
        """For a convex cell: positive if the foot is inside, and zero on the boundary."""
        return min(dot(minus(facet.vertices[0], target), normal) for facet, normal in self.facets)

    def misses(self, target: Vector) -> bool:
        """True if the foot is plainly outside. For a convex cell, whenever it is outside."""
        offsets = [minus(vertex, target) for vertex in self.vertices]
        normals = [*self.frame, *(normal for _, normal in self.facets[:_TRIED_NORMALS])]
        shadows = ([dot(offset, normal) for offset in offsets] for normal in normals)
        return any(max(shadow) < 0 or min(shadow) > 0 for shadow in shadows)

    def count_edges(self) -> int:
        return 1 if len(self.frame) < 2 else sum(facet.count_edges() for facet, _ in self.facets)


def convex_cell(vertices: Sequence[Vector]) -> Cell:
    """A simplex, or a box."""
    frame: list[Vector] = []
    for vertex in vertices:
        if any(e := across(minus(vertex, vertices[0]), frame)):
            frame.append(e)
    centre = [sum(xs, fmpq(0)) / len(vertices) for xs in zip(*vertices, strict=True)]
    facets = map(convex_cell, _facets(vertices, len(frame)))
    return Cell(
        vertices, frame, [(f, across(minus(f.vertices[0], centre), f.frame)) for f in facets]
    )


def _facets(vertices: Sequence[Vector], dim: int) -> Iterator[list[Vector]]:
    if len(vertices) == dim + 1:
        yield from ([v for v in vertices if v != out] for out in vertices if dim)
        return
    for k, xs in enumerate(zip(*vertices, strict=True)):
        if min(xs) < max(xs):
            yield from ([v for v in vertices if v[k] == end] for end in (min(xs), max(xs)))


def normal_of(vertices: Sequence[Vector]) -> Vector:
    """To the right of a segment from a to b; (b - a) x (c - a) for a triangle."""
    u, v = (minus(vertex, vertices[0]) for vertex in (vertices[1], vertices[-1]))
    if len(u) == 2:
        return u[1], -u[0]
    return tuple(u[i] * v[j] - u[j] * v[i] for i, j in ((1, 2), (2, 0), (0, 1)))


def polygon_cell(sides: Sequence[tuple[Vector, Vector]]) -> Cell:
    """From its sides, with the region to their left."""
    facets = [(convex_cell(ends), normal_of(ends)) for ends in sides]
    return Cell([start for start, _ in sides], [(fmpq(1), fmpq(0)), (fmpq(0), fmpq(1))], facets)
