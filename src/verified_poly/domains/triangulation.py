"""Cutting a simple polygon into triangles of its own vertices."""

from functools import lru_cache

from flint import fmpq

from ..checker.arithmetic.reals import Point
from ..checker.core.limits import spend
from ..checker.domains.plane import around, signed_area, turn


@lru_cache(maxsize=4)  # one enclosure asks again at each degree
def triangles(vertices: tuple[Point, ...]) -> list[list[int]]:
    """By clipping ears, the one with the shortest cut first."""
    area, left, found = signed_area(vertices), list(range(len(vertices))), []

    def is_ear(ear: list[int]) -> bool:
        corners = [vertices[k] for k in ear]
        return turn(*corners) * area > 0 and not any(
            all(turn(a, b, vertices[k]) * area >= 0 for a, b in around(corners))
            for k in left
            if k not in ear
        )

    def cut(ear: list[int]) -> fmpq:
        return sum(
            ((a - b) ** 2 for a, b in zip(vertices[ear[0]], vertices[ear[2]], strict=True)), fmpq(0)
        )

    while len(left) > 2:
        spend(1, 64, 300 * len(left))
        options = ([a, b, c] for (a, b), (_, c) in around(around(left)))
        found.append(next(filter(is_ear, sorted(options, key=cut))))
        left.remove(found[-1][1])
    return found
