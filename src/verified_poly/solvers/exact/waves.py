"""Sources with exponentials, by Theorem 1: B(d)[p exp(a.x)] = exp(a.x) B(d + a) p."""

from collections.abc import Sequence
from functools import partial

from ...algebra.constants import spelt
from ...algebra.quotients import cancel, is_constant, monomial, project, whole
from ...algebra.values import exact, generator, substitute
from ...algebra.waves import Wave, tidied
from ...checker.arithmetic.polynomials import Matrix, Quotient
from ...checker.arithmetic.waves import Exponent, Space, Waves, quotient_of
from ...checker.kinds.exact import ExactClaim
from ...checker.statements.wording import show
from ...equations.system import Block, Representation, System
from ...errors import InputError, Undecided
from ...problem.waves import Row
from .represented import Solver
from .systems import solve_exactly


def linear_operator(rows: Sequence[Row], count: int, space: Space) -> Matrix:
    """The matrix of operators, for rows that are linear with constant coefficients."""
    ring, matrix = space.ring, []
    for row in rows:
        entries = [ring.nothing] * count
        for key, w in row.left.items():
            if len(key) > 1:
                raise InputError(
                    "this equation is nonlinear, so it cannot be solved for. "
                    "`manufacture` takes it, and `enclose` may"
                )
            if key and ((q := w.plain) is None or not is_constant(q)):
                raise InputError(
                    "this equation has a variable coefficient; only constant ones can be solved for"
                )
            if key and q:
                entries[key[0].unknown] += q * whole(ring, monomial(ring, key[0].orders))
        matrix.append(list(map(cancel, entries)))
    return matrix


def plain_system(
    unknowns: Sequence[Block], operator: Matrix, representation: Representation | None
) -> System:
    rows = [Block("the equation", (len(operator),))]
    return System(unknowns, rows, operator, [None] * len(operator), {}, representation)


def representation_of(
    unknowns: Sequence[Block], known: Representation | None, operator: Matrix
) -> Representation | None:
    """Found once, before any shift, so that each shifted one can be simplified."""
    ring = operator[0][0].ring
    if known:
        inverse = [[project(b, ring) for b in row] for row in known.inverse]
        return Representation(known.rows, inverse, project(known.scalar, ring))
    solver = Solver(plain_system(unknowns, operator, None))
    return None if solver.other_rows else solver.representation


def shifted(space: Space, b: Quotient, a: Exponent) -> Quotient:
    ring = space.ring
    slopes = ((x, space.slope(a, k)) for k, x in enumerate(ring.variables))
    images = {x: generator(ring, x) + exact(slope) for x, slope in slopes if slope}
    return tidied(space, project(substitute(exact(b), images).ball.mid, ring))


def particular_fields(
    unknowns: Sequence[Block], known: Representation | None, rows: Sequence[Row], space: Space
) -> list[Wave]:
    operator = linear_operator(rows, sum(block.size for block in unknowns), space)
    representation = representation_of(unknowns, known, operator)
    sources = [row.right - row.left[()] if () in row.left else row.right for row in rows]
    fields: list[Waves] = [{} for _ in operator[0]]
    for a in {a: None for w in sources for a in w.terms}:
        move = partial(shifted, space, a=a)
        moved = representation and Representation(
            representation.rows,
            [list(map(move, row)) for row in representation.inverse],
            move(representation.scalar),
        )
        system = plain_system(unknowns, [list(map(move, row)) for row in operator], moved)
        claim = solve_exactly(system, [exact(w.terms.get(a, space.ring.nothing)) for w in sources])
        if not isinstance(claim, ExactClaim):
            raise Undecided(
                "no solution was found: the source does not meet the compatibility conditions of this "
                f"system, in its terms with exp({spelt(show(quotient_of(space.ring, a)))})"
            )
        for field, q in zip(fields, claim.solution, strict=True):
            field[a] = q
    return [Wave(space, terms).tidy() for terms in fields]
