"""The public regions. Their coordinates are exact, and the checker's own tests accept them."""

import re
from itertools import pairwise
from typing import Any

from flint import fmpq

from .algebra.value import exact
from .checker.arithmetic.reals import Point, as_quotient, real_part
from .checker.core.claims import method_of
from .checker.core.conditions import Rejected
from .checker.core.limits import metered, within
from .checker.domains.polygons import around, turn
from .checker.domains.regions import BoxRegion, EllipsoidRegion, PolygonRegion, SimplexRegion
from .checker.domains.regions import Region as Shape
from .checker.statements.wording import coordinates
from .errors import InputError, warn
from .language.entries import Entry, HasValue, infer, value_of
from .language.geometry import FOR_VERTICES, read_box
from .language.grammar.parser import Program
from .language.notations.sympy_text import is_sympy
from .language.variables import Variables, choose, given
from .language.vertices import is_file_name, read_points

_RELATION = re.compile(r"<=?|≤|==?")


class Region:
    """Immutable, closed and bounded."""

    _shape: Shape

    def _set(self, shape: Shape, mend: str = "") -> None:
        vars(self)["_shape"] = shape
        within("dimension", self.dim)
        try:
            with metered():
                if isinstance(shape, SimplexRegion):
                    shape.verify(self.dim, may_be_face=True)
                else:
                    shape.verify(self.dim)
        except Rejected as error:
            raise InputError(f"{error.args[0]}. {mend}") from None

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a region is immutable")

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        shape = self._shape
        if isinstance(shape, EllipsoidRegion):
            return shape.quadric.context().nvars()
        return len(shape.sides if isinstance(shape, BoxRegion) else shape.vertices[0])

    def _arguments(self) -> list[Any]:
        return [[[str(x) for x in row] for row in self._shape[0]]]  # type: ignore[union-attr]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        rows = (
            f"({', '.join(map(str, row))}{',' * (len(row) == 1)})" for row in self._arguments()[0]
        )
        return f"{type(self).__name__}([{', '.join(rows)}])"

    def __reduce__(self) -> tuple[Any, ...]:
        from .pickling import restore

        return restore, ("region", method_of(self._shape), *self._arguments())


class Box(Region):
    """A pair (low, high) for each variable. A plain list of pairs means the same."""

    def __init__(self, sides: Any) -> None:
        count = len(Entry(sides).items() or ()) or 1
        self._set(BoxRegion(read_box(sides, choose((), dim=count))))

    @property
    def sides(self) -> list[tuple[fmpq, fmpq]]:
        return list(self._shape.bounds())


class _HasVertices(Region):
    @property
    def vertices(self) -> list[tuple[fmpq, ...]]:
        return list(map(tuple, self._shape[0]))  # type: ignore[arg-type]


def _afford_vertices(count: int) -> None:
    within("work", 600 * count**2)  # what the checker allows for pairs of sides


def _open(vertices: Any, variables: str = "xyz") -> list[Point]:
    points = read_points(vertices, "vertices", variables, _afford_vertices)
    return points[:-1] if len(points) > 2 and points[0] == points[-1] else points


class Simplex(_HasVertices):
    """A segment, a triangle, a tetrahedron, ...: its vertices, as a list, as text or in a file.

    With fewer than dim + 1 vertices it is a face, which only integrals and layers take.
    """

    def __init__(self, vertices: Any) -> None:
        self._set(SimplexRegion(_open(vertices)), "Check its vertices")


class Polygon(_HasVertices):
    """A simple polygon: its vertices in either order, as a list, as text or in a file."""

    def __init__(self, vertices: Any) -> None:
        points = _open(vertices, "xy")
        if len(points[0]) != 2:
            raise InputError(
                f"a polygon's vertices have 2 coordinates, and these have {len(points[0])}. "
                "In a file, a header such as x,y picks the columns"
            )
        if len(set(points)) > 2 and not any(turn(points[0], a, b) for a, b in pairwise(points)):
            first, last = (coordinates(end(map(tuple, points))) for end in (min, max))
            raise InputError(
                f"the polygon has no area: all its vertices lie between {first} and {last}"
            )
        self._set(PolygonRegion(points), "List the vertices in their order along the boundary")


class Ellipsoid(Region):
    """Where a quadric is <= 0: "x^2 + 4*y^2 - 1", or "x^2 + 4*y^2 <= 1"."""

    def __init__(self, quadric: Any, variables: Any = None) -> None:
        sides = _RELATION.split(quadric, 1) if isinstance(quadric, str) else [quadric]
        if getattr(quadric, "rel_op", None) in ("<", "<=", "=="):
            sides = [quadric.lhs, quadric.rhs]
        entries, names = list(map(Entry, sides)), given(None, variables)[1]
        left, *right = (entry.value(names or infer(entries)) for entry in entries)
        value = left - right[0] if right else left
        if not value.is_exact or value.symbols or not value.ball.mid.is_real():
            raise InputError("an ellipsoid needs exact real coefficients, such as 1/3 or 0.25")
        if names is None and isinstance(entries[0].thing, Program) and value.names == {"x"}:
            value = value.with_variables(("x",))
        mend = f"Write it as in x^2 + 4*y^2 - 1. The variables here are ({', '.join(value.ring.variables)})"
        self._set(EllipsoidRegion(real_part(value.ball.mid)), mend)

    @property
    def quadric(self) -> Any:
        from .polynomial import wrap

        return wrap(exact(as_quotient(self._shape[0])))  # type: ignore[arg-type]

    def _arguments(self) -> list[Any]:
        return [str(self.quadric), list(self.quadric.variables)]

    def __repr__(self) -> str:
        return f"Ellipsoid({str(self.quadric)!r})"


CLASSES: dict[str, Any] = {
    "box": Box,
    "simplex": Simplex,
    "polygon": Polygon,
    "ellipsoid": Ellipsoid,
}


def public(shape: Shape) -> Region:
    region: Region = object.__new__(CLASSES[method_of(shape)])
    vars(region)["_shape"] = shape
    return region


def dimension_of(region: Any) -> int | None:
    return region.dim if isinstance(region, Region) else len(Entry(region).items() or ()) or None


def own_variables(region: Any) -> Variables | None:
    """An ellipsoid's. Other regions take those of the problem."""
    return region.quadric.variables if isinstance(region, Ellipsoid) else None


def shape_of(region: Any, variables: Variables, may_be_face: bool = False) -> Shape:
    if not isinstance(region, Region):
        return BoxRegion(read_box(region, variables))
    shape, listed = region._shape, ", ".join(variables)
    if region.dim != len(variables):
        raise InputError(
            f"the region has {region.dim} coordinates, and the variables are ({listed})"
        )
    if isinstance(shape, SimplexRegion) and len(shape.vertices) <= region.dim and not may_be_face:
        raise InputError(
            f"a simplex in ({listed}) needs {region.dim + 1} vertices. Only an integral takes a face"
        )
    if isinstance(region, Ellipsoid):
        return EllipsoidRegion(
            real_part(value_of(region.quadric).with_variables(variables).ball.mid)
        )
    return shape


def warn_if_flat(shape: Shape) -> None:
    if not shape.measure()[0]:
        warn(
            "the box is flat, so its measure is 0. For an integral over a face, give it as a Simplex"
        )


def as_region(thing: Any, may_be_quadric: bool = True) -> Any:
    """An inequality is an ellipsoid, and a file holds a polygon. A domain may also be a quadric alone."""
    if is_file_name(thing):
        return Polygon(thing)
    if isinstance(thing, str) and re.search(r",[^()]*\)\s*\(", thing):
        raise InputError(f"these pairs may be vertices or a box's sides. {FOR_VERTICES}")
    is_text = isinstance(thing, str) and not re.match(r"\s*(\[|\(\s*[(\[][^()]*,)", thing)
    is_scalar = isinstance(thing, HasValue) or (is_sympy(thing) and not hasattr(thing, "shape"))
    is_relation = _RELATION.search(thing) if is_text else hasattr(thing, "rel_op")
    if is_relation or (may_be_quadric and (is_text or is_scalar)):
        return Ellipsoid(thing)
    if not isinstance(thing, Region) and len(Entry(thing).items() or ()) > 3:
        Box(thing)  # a polygon's vertices fail here, before they are taken for many variables
    return thing


def as_polygon(shape: Shape) -> Shape:
    """A triangle or a rectangle as a polygon; any other region as it is."""
    if isinstance(shape, SimplexRegion) and len(shape.vertices) - 1 == len(shape.vertices[0]) == 2:
        return PolygonRegion(shape.vertices)
    if isinstance(shape, BoxRegion) and len(shape.sides) == 2:
        (a, b), (c, d) = shape.sides
        return PolygonRegion([(a, c), (b, c), (b, d), (a, d)])
    return shape


def is_same_set(first: Shape, second: Shape) -> bool:
    """Whatever the order of the vertices, or a quadric's scale."""

    def key(shape: Shape) -> Any:
        if isinstance(shape, EllipsoidRegion):
            return shape.quadric / shape.quadric.leading_coefficient()
        if isinstance(shape, PolygonRegion):
            return set(map(frozenset, around(list(map(tuple, shape.vertices)))))
        return (
            list(shape.sides) if isinstance(shape, BoxRegion) else set(map(tuple, shape.vertices))
        )

    a, b = as_polygon(first), as_polygon(second)
    return method_of(a) == method_of(b) and bool(key(a) == key(b))
