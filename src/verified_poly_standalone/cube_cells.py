"""Bernstein coefficients of real polynomials on the cells of the cube, by halving."""

import operator
from collections.abc import Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from .bernstein import binomial_weights, expand_axis
from .limits import hold, spend, spend_integers
from .polynomials import put
from .reals import Real, Terms, along


class OnCell(NamedTuple):
    """For each polynomial, `scale` times its coefficient at every index. The scale is positive."""

    tables: list[Terms]
    scale: int


def casteljau(line: list[int]) -> list[int]:
    """2^n times the coefficients on the lower and the upper half, which share the middle one."""
    lower, upper = [], []
    for k in reversed(range(len(line))):
        lower.append(line[0] << k)
        upper.append(line[-1] << k)
        line = list(map(operator.add, line, line[1:]))
    return lower + upper[-2::-1]


def on_cube(polys: list[Real], degrees: list[int]) -> OnCell:
    scale = prod(p.den for p in polys)
    tables = [{key: c * (scale // p.den) for key, c in p.terms.items()} for p in polys]
    for axis, n in enumerate(degrees):
        weights = binomial_weights(n)
        tables = [expand_axis(table, axis, weights, a=-1, b=1, q=1) for table in tables]
        scale *= weights[0]
    indices = list(product(*(range(n + 1) for n in degrees)))  # zeros must be tested too
    return OnCell([{j: table.get(j, 0) for j in indices} for table in tables], scale)


def halves(cell: OnCell, axis: int, n: int) -> tuple[OnCell, OnCell]:
    """The lower and the upper half, along an axis on which the degree is n."""
    indices = cell.tables[0].keys()
    both = [along(table, axis, casteljau, growth=n) for table in cell.tables]
    lower = [{j: table[j] for j in indices} for table in both]
    upper = [{j: table[put(j, axis, j[axis] + n)] for j in indices} for table in both]
    return OnCell(lower, cell.scale << n), OnCell(upper, cell.scale << n)


def on_cells(polys: list[Real], subdivision: list[int]) -> Iterator[OnCell]:
    """The coefficients, in common degrees, on each cell of a valid subdivision."""
    degrees = [max(column) for column in zip(*(p.degrees() for p in polys), strict=True)]
    count = prod(n + 1 for n in degrees)
    size = sum(p.size for p in polys) + 4 * sum(degrees)
    hold(count, size)
    spend_integers(len(polys) * count * (sum(degrees) + 20 * len(degrees)), size)
    stack = [on_cube(polys, degrees)]
    for k in subdivision:
        cell = stack.pop()
        spend(5 + count * len(polys))
        if k == 0:
            yield cell
            continue
        hold(count, (len(stack) + 2) * (size + cell.scale.bit_length()))
        lower, upper = halves(cell, k - 1, degrees[k - 1])
        stack += [upper, lower]
