"""The format's range witnesses, as terms of Coq's type `witness`.

Each of those shows one inequality, so a range gives two. A newline marks where a line may break.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ...checker.core.reading import read_number
from .reals import ring, terms_of
from .writing import Exponents

# The names that these terms use, which an export must not hide.
WORDS = "Cell Cells Chebyshev Cut Disc Frac Halve Int Multiplier Outside Part Squares horner"


def number(c: fmpq) -> str:
    top = str(c.p) if c >= 0 else f"({c.p})"
    return f"Int {top}" if c.q == 1 else f"Frac {top} {c.q}"


def formula(p: fmpq_mpoly) -> str:
    return _horner(terms_of(p), p.context().nvars())


def _horner(terms: dict[Exponents, fmpq], dim: int) -> str:
    """With the last variable outermost."""
    if not any(map(any, terms)):
        return number(sum(terms.values(), fmpq(0)))
    rows: list[dict[Exponents, fmpq]] = [{} for _ in range(max(e[-1] for e in terms) + 1)]
    for exponents, c in terms.items():
        rows[exponents[-1]][exponents[:-1]] = c
    entries = ";\n".join(_horner(row, dim - 1) for row in rows)
    return entries if len(rows) == 1 else f"horner {dim - 1}\n[{entries}]"


def tree(subdivision: Sequence[int], leaves: Iterable[str], fork: str = "Halve") -> str:
    """Built from the last cell back, since a subdivision may be deeper than Python recurses."""
    cells = iter(leaves)
    nodes = [k or next(cells) for k in subdivision]
    stack: list[str] = []
    for node in reversed(nodes):
        if isinstance(node, int):
            node = f"({fork} {node - 1}\n{stack.pop()}\n{stack.pop()})"
        stack.append(node)
    return stack.pop()


def _degrees(*polynomials: fmpq_mpoly) -> str:
    highest = (max(0, *column) for column in zip(*(p.degrees() for p in polynomials), strict=True))
    return f"[{'; '.join(map(str, highest))}]%nat"


def cells(subdivision: Sequence[int], *polynomials: fmpq_mpoly) -> str:
    """Bernstein coefficients, in the highest degrees that the polynomials have."""
    return f"Cells {_degrees(*polynomials)}\n{tree(subdivision, repeat('Cell'), 'Cut')}"


def twice(witness: str) -> str:
    return f"(let w := {witness} in\n(w, w))"


def both_ends(witness: dict[str, Any], p: fmpq_mpoly, e: fmpq_mpoly, ends: Sequence[fmpq]) -> str:
    """The witnesses for both bounds of p."""
    lower, upper = (
        one_end(witness, p, e, end, sign) for end, sign in zip(ends, (1, -1), strict=True)
    )
    return twice(lower) if lower == upper else f"({lower},\n{upper})"


def one_end(witness: dict[str, Any], p: fmpq_mpoly, e: fmpq_mpoly, end: fmpq, sign: int) -> str:
    """A witness that sign * (p - end) >= 0 on the cube, where e <= 0."""
    chebyshev = f"Chebyshev {p.context().nvars()}"
    match witness["method"]:
        case "chebyshev":
            return chebyshev
        case "cells":
            return cells(witness["subdivision"], p)
        case "multipliers":
            degrees = _degrees(p, e)
            leaves = (
                f"(Multiplier {degrees} ({number(read_number(pair[sign < 0]))}))"
                if pair
                else f"(Outside {degrees})"
                for pair in witness["cells"]
            )
            return tree(witness["subdivision"], leaves)
        case "groups":
            text = chebyshev
            for q, part in zip(_groups(p), witness["parts"], strict=True):
                excess = sign * (q - read_number(part["lower" if sign > 0 else "upper"]))
                evidence = cells(part["subdivision"], q)
                text = f"Part ({formula(excess)})\n({evidence})\n({text})"
            return text
        case _:
            rows = [list(map(read_number, row)) for row in witness["map"]]
            return _disc(sign * (p - end), e, fmpq_mat(rows))


def _groups(p: fmpq_mpoly) -> Iterator[fmpq_mpoly]:
    """The sums that share no variable, in the order of their first variables."""
    terms = terms_of(p)
    groups: list[set[int]] = []
    for exponents in terms:
        if axes := {k for k, n in enumerate(exponents) if n}:
            joined = axes.union(*(group for group in groups if group & axes))
            groups = [*(group for group in groups if not group & axes), joined]
    for group in sorted(groups, key=min):
        yield p.context().from_dict({e: c for e, c in terms.items() if any(e[k] for k in group)})


def _disc(p: fmpq_mpoly, e: fmpq_mpoly, matrix: fmpq_mat) -> str:
    def images(m: fmpq_mat) -> list[fmpq_mpoly]:
        s, t = p.context().gens()
        return [m[k, 0] * s + m[k, 1] * t for k in range(2)]

    a, b = images(matrix.inv())
    terms = terms_of(p.compose(*images(matrix)))
    folded = ring(3).from_dict({(i, j // 2, j % 2): c for (i, j), c in terms.items()})
    inside = squares(1 - a * a - b * b, -1 / e[0, 0], e)
    return f"Disc ({formula(a)})\n({formula(b)})\n({formula(folded)})\n({inside})"


def squares(p: fmpq_mpoly, multiplier: fmpq, e: fmpq_mpoly) -> str:
    """p + multiplier * e is a constant plus a semidefinite form in two variables."""
    rest, found = p + multiplier * e, []
    for k, exponents in enumerate([(2, 0), (0, 2)]):
        if weight := rest[exponents]:
            root = rest.derivative(k) / (2 * weight)
            rest -= weight * root * root
            found.append(f"({number(weight)},\n{formula(root)})")
    pairs = ";\n".join(found)
    return f"Squares ({number(multiplier)})\n[{pairs}]"
