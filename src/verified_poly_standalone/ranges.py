"""Range witnesses (functions.md, "The `range` conditions"). Polynomials here are in s."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import ClassVar, NamedTuple, Self

from .cells import verify_subdivision
from .cube_cells import on_cells
from .domains.region import Region
from .limits import spend, spend_integers, width
from .maps import Map, collapsed_on_cube, composed
from .polynomials import Key, collect, put
from .reading import Interval, JsonObject, by_method, keyed, listed, naturals, numbers, read_bounds
from .reals import Real, Terms
from .rejection import require
from .targets import Target, require_within
from .vectors import ZERO, Vector, cleared, dot, semidefinite, total


class RangeWitness(ABC):
    method: ClassVar[str]
    keys: ClassVar[str]  # of its JSON object, besides `method`

    @classmethod
    @abstractmethod
    def read(cls, data: JsonObject, d: int) -> Self: ...

    @abstractmethod
    def subdivisions(self) -> list[list[int]]: ...

    @abstractmethod
    def verify(self, p: Real, region: Region, target: Target) -> None:
        """The method's condition, given condition 1."""

    def show(self, p: Real, region: Region, target: Target) -> None:
        """Show that p is within the target on the region."""
        suits = self.method in region.range_methods
        require(suits, f"range 1: the method {self.method} is not one for this region")
        for subdivision in self.subdivisions():
            verify_subdivision(subdivision, p.d, "range 1")
        self.verify(p, region, target)


class CubeWitness(RangeWitness):
    """One that bounds p on the whole cube, which holds the region."""

    @abstractmethod
    def verify_on_cube(self, p: Real, target: Target) -> None: ...

    def verify(self, p: Real, region: Region, target: Target) -> None:
        self.verify_on_cube(p, target)


class Chebyshev(CubeWitness):
    """2. constant - R <= p <= constant + R."""

    method, keys = "chebyshev", ""

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        return cls()

    def subdivisions(self) -> list[list[int]]:
        return []

    def verify_on_cube(self, p: Real, target: Target) -> None:
        constant, R = p.chebyshev()
        require_within(constant - R, constant + R, target, "range 2")


@dataclass(frozen=True)
class Cells(CubeWitness):
    """3. On each cell, min p_j <= p <= max p_j."""

    subdivision: list[int]

    method, keys = "cells", "subdivision"

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        return cls(naturals(data["subdivision"]))

    def subdivisions(self) -> list[list[int]]:
        return [self.subdivision]

    def verify_on_cube(self, p: Real, target: Target) -> None:
        for (table,), scale in on_cells([p], self.subdivision):
            least = Fraction(min(table.values()), scale)
            most = Fraction(max(table.values()), scale)
            require_within(least, most, target, "range 3")


class GroupPart(NamedTuple):
    bounds: Interval
    cells: Cells


def connected_groups(p: Real) -> list[set[int]]:
    """The variables that occur, joined if they share a term, in the order of their first ones."""
    groups: list[set[int]] = []
    for used in {frozenset(k for k, e in enumerate(key) if e) for key in p.terms if any(key)}:
        spend(p.d)
        joined = set(used).union(*(group for group in groups if group & used))
        groups = [group for group in groups if not group & used] + [joined]
    return sorted(groups, key=min)


@dataclass(frozen=True)
class Groups(CubeWitness):
    """4. p(0) + the sum of lower_j <= p <= p(0) + the sum of upper_j."""

    parts: list[GroupPart]

    method, keys = "groups", "parts"

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        parts = (keyed(item, "lower upper subdivision") for item in listed(data["parts"]))
        return cls([GroupPart(read_bounds(part), Cells.read(part, d)) for part in parts])

    def subdivisions(self) -> list[list[int]]:
        return [part.cells.subdivision for part in self.parts]

    def verify_on_cube(self, p: Real, target: Target) -> None:
        groups = connected_groups(p)
        require(len(self.parts) == len(groups), "range 4: there is not one part for each group")
        for group, part in zip(groups, self.parts, strict=True):
            spend(len(p.terms))
            terms = {key: c for key, c in p.terms.items() if any(key[k] for k in group)}
            part.cells.verify_on_cube(Real(p.d, terms, p.den), part.bounds)
        least = p.at_zero() + total(part.bounds.low for part in self.parts)
        most = p.at_zero() + total(part.bounds.high for part in self.parts)
        require_within(least, most, target, "range 4")


SIMPLE: list[type[CubeWitness]] = [Chebyshev, Cells]


def shapes_of(witnesses: Iterable[type[RangeWitness]]) -> dict[str, str]:
    return {witness.method: witness.keys for witness in witnesses}


def read_simple_range(value: object, d: int) -> CubeWitness:
    method, data = by_method(value, shapes_of(SIMPLE))
    return next(witness for witness in SIMPLE if witness.method == method).read(data, d)


class SimplexPart(NamedTuple):
    vertices: list[int]
    witness: CubeWitness


@dataclass(frozen=True)
class Simplices(RangeWitness):
    """5. The simplices cover the region, and each one's witness bounds p on it."""

    parts: list[SimplexPart]

    method, keys = "simplices", "parts"

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        parts = []
        for item in listed(data["parts"]):
            part = keyed(item, "vertices witness")
            vertices = naturals(part["vertices"])
            parts.append(SimplexPart(vertices, read_simple_range(part["witness"], d)))
        return cls(parts)

    def subdivisions(self) -> list[list[int]]:
        return [each for part in self.parts for each in part.witness.subdivisions()]

    def verify(self, p: Real, region: Region, target: Target) -> None:
        cells = region.simplex_cells([part.vertices for part in self.parts])
        for vertices, part in zip(cells, self.parts, strict=True):
            part.witness.verify_on_cube(collapsed_on_cube(p, vertices), target)


@dataclass(frozen=True)
class Multipliers(RangeWitness):
    """6. Where e <= 0, and for a, b >= 0: p + a e <= p <= p - b e."""

    subdivision: list[int]
    cells: list[Vector | None]  # [a, b], or None for a cell outside the region

    method, keys = "multipliers", "subdivision cells"

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        cells = [None if item is None else numbers(item, 2) for item in listed(data["cells"])]
        return cls(naturals(data["subdivision"]), cells)

    def subdivisions(self) -> list[list[int]]:
        return [self.subdivision]

    def verify(self, p: Real, region: Region, target: Target) -> None:
        one_each = len(self.cells) == self.subdivision.count(0)
        require(one_each, "range 6: there is not one entry for each cell")
        expansions = on_cells([p, region.scaled_quadric().e], self.subdivision)
        for entry, ((p_table, e_table), scale) in zip(self.cells, expansions, strict=True):
            if entry is None:
                outside = min(e_table.values()) > 0
                require(outside, "range 6: a cell that is left out may meet the region")
                continue
            require(min(entry) >= 0, "range 6: a multiplier is negative")
            (a, b), den = cleared(entry)
            size = width(p_table.values()) + width(e_table.values())
            spend_integers(4 * len(p_table), size, width([a, b, den]))
            least = min(p_j * den + a * e_table[j] for j, p_j in p_table.items())
            most = max(p_j * den - b * e_table[j] for j, p_j in p_table.items())
            scale *= den
            require_within(Fraction(least, scale), Fraction(most, scale), target, "range 6")


def ball_to_cube(terms: Terms, d: int, size: int) -> Terms:
    """Put y_1 = s_1 and y_k^2 = (1 - s_1^2) ... (1 - s_(k-1)^2) s_k^2, in terms even after y_1.

    The variables are taken from the last to the first. One more place of each key holds m, half
    the degree in the later variables, which bring the factor (1 - s_k^2)^m.
    """
    terms = {(*key, 0): c for key, c in terms.items()}
    for k in reversed(range(d)):
        most = max((key[d] for key in terms), default=0)
        spend_integers(20 * sum(key[d] + 1 for key in terms), size + most, most // 20)
        terms = collect(term for key, c in terms.items() for term in binomial_terms(key, c, k))
    return {key[:d]: c for key, c in terms.items()}


def binomial_terms(key: Key, c: int, k: int) -> Iterable[tuple[Key, int]]:
    """One term of `ball_to_cube`, times (1 - s_k^2)^m, with the m for the next variable."""
    exponents, m = key[:-1], key[-1]
    next_m = m + exponents[k] // 2 if k else 0
    for i in range(m + 1):
        sign = -1 if i % 2 else 1
        yield (*put(exponents, k, exponents[k] + 2 * i), next_m), c * (sign * comb(m, i))


@dataclass(frozen=True)
class UnitBall(RangeWitness):
    """7. The region is in the image of the unit ball under M, where |p(M y)| <= sum ||P_a||."""

    M: list[Vector]

    method, keys = "ball", "map"

    @classmethod
    def read(cls, data: JsonObject, d: int) -> Self:
        return cls([numbers(row, d) for row in listed(data["map"], d)])

    def subdivisions(self) -> list[list[int]]:
        return []

    def verify(self, p: Real, region: Region, target: Target) -> None:
        d, (e, r) = p.d, region.scaled_quadric()
        A = e.quadratic_form()
        columns = [list(column) for column in zip(*self.M, strict=True)]
        images = [[dot(row, column) for row in A] for column in columns]
        gap = [[dot(columns[i], images[j]) - r * (i == j) for j in range(d)] for i in range(d)]
        covers = semidefinite(gap) is not None
        require(covers, "range 7: the image of the unit ball may miss the region")
        q = composed(p, Map([ZERO] * d, columns))  # r > 0, so M is invertible
        P: dict[Key, Terms] = {}
        for key, c in q.terms.items():
            a = tuple(exponent % 2 for exponent in key[1:])
            even = (key[0], *(exponent - exponent % 2 for exponent in key[1:]))
            P.setdefault(a, {})[even] = c
        N = total(Real(d, ball_to_cube(P_a, d, q.size), q.den).norm() for P_a in P.values())
        require_within(-N, N, target, "range 7")


WITNESSES: list[type[RangeWitness]] = [Chebyshev, Cells, Groups, Simplices, Multipliers, UnitBall]


def read_range(value: object, d: int) -> RangeWitness:
    method, data = by_method(value, shapes_of(WITNESSES))
    return next(witness for witness in WITNESSES if witness.method == method).read(data, d)
