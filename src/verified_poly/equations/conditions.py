"""Conditions as rows that hold on surfaces; and a whole problem as such rows."""

import itertools
import re
from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from typing import Any, NamedTuple

from flint import fmpq_mat

from ..algebra.constants import CONSTANTS, sign_at_constants, square_root
from ..algebra.quotients import cancel, degree, divided, is_constant, project, whole
from ..algebra.values import constant, substitute
from ..algebra.waves import Wave, space_for, tidied
from ..checker.arithmetic.polynomials import Quotient, Ring, factors
from ..checker.arithmetic.reals import at_origin, quadratic_form, real_part
from ..checker.arithmetic.waves import Space
from ..checker.kinds.identities import NormalLength, gradient
from ..errors import InputError
from ..language.calculus import Tensor, describe, flatten
from ..language.conditions import argument_count, condition_texts, split_at, taken_apart
from ..language.entries import Entry
from ..language.expanding import Differential, wave_of
from ..language.formulas import NORMAL, FormulaCalculus, FormulaEvaluator
from ..language.grammar.statements import OnSurface, parse_equations
from ..language.notations.derivatives import equations_in_our_grammar
from ..language.variables import Variables, usual_names
from .equation import (
    Equation,
    is_zero_by_default,
    own_conditions,
    readings_of,
    source_length,
    source_names,
)
from .general import General, general_of, general_variables, known_apart, rows_of, sides_apart
from .named import is_vector
from .system import Block, unknown_names


class Row(NamedTuple):
    """left = right wherever all the surfaces' polynomials are 0."""

    left: Differential
    right: Wave
    where: tuple[Quotient, ...] = ()
    normal: NormalLength | None = None

    def rings(self) -> list[Ring]:
        waves = (self.right, *self.left.values())
        return [*(w.ring for w in waves), *(q.ring for q in (*self.where, *(self.normal or ())))]

    def into(self, space: Space) -> "Row":
        where = tuple(project(q, space.ring) for q in self.where)
        normal = self.normal and NormalLength(*(project(q, space.ring) for q in self.normal))
        return Row(
            Differential({k: w.into(space) for k, w in self.left.items()}),
            self.right.into(space),
            where,
            normal,
        )


def _surface(text: str, general: General) -> Quotient:
    variables = general.variables
    left, right = (
        wave_of(Entry(side).formula(variables, general.names), variables)
        for side in split_at(text, "=")
    )
    q = (left - right).tidy().plain
    if q is None or not q.is_real() or is_constant(q):
        raise InputError(
            f"{text!r:.80} is no surface: it must be a real polynomial equation in ({', '.join(variables)})"
        )
    return q


def _components(q: Quotient) -> list[Quotient]:
    """The irreducible surfaces that make it up, in the user's own form if there is just one."""
    found = [
        (whole(q.ring, p), count)
        for p, count in factors(q.num)
        if not is_constant(whole(q.ring, p))
    ]
    return [q] if [count for _, count in found] == [1] else [p for p, _ in found]


def _require_regular(q: Quotient, text: str) -> None:
    is_singular = any(
        count > 1 and not is_constant(whole(q.ring, p)) for p, count in factors(q.num)
    )
    if degree(q) == 2 and q.is_numeric():
        own = real_part(q)
        # A quadric's gradient vanishes on it just when its constant adds no rank.
        form = quadratic_form(own).tolist()
        slopes = [at_origin(own.derivative(k)) / 2 for k in range(q.ring.dim)]
        rows = [[*row, b] for row, b in zip(form, slopes, strict=True)]
        is_singular = fmpq_mat([*rows, [*slopes, at_origin(own)]]).rank() == fmpq_mat(form).rank()
    if is_singular:
        raise InputError(
            f"the gradient of {text!r:.80} vanishes on that surface, so dn has no direction there"
        )


def normal_length(q: Quotient) -> NormalLength | None:
    """c and g with |grad q|^2 = c^2 + g q, if there are any."""
    space = space_for(q.ring)
    q = project(q, space.ring)
    g, rest = divided(sum((s * s for s in gradient(q)), space.ring.nothing), q)
    rest = tidied(space, rest)
    root = square_root(rest) if rest and is_constant(rest) else None
    if root is None or not root.ball.mid.is_real():
        return None
    c = root.ball.mid
    try:  # the checker takes each free symbol to be 1
        sign = sign_at_constants(
            substitute(root, dict.fromkeys(root.names - CONSTANTS.keys(), constant(1))).ball.mid
        )
    except InputError:
        return None
    return NormalLength(c if sign > 0 else -c, cancel(g)) if sign else None


def _with_normal(left: Differential, right: Wave, q: Quotient, text: str) -> Row:
    _require_regular(q, text)
    if normal := normal_length(q):
        return Row(left, right, (q,), normal)
    if right or not all(sum(jet.unknown == NORMAL for jet in key) == 1 for key in left):
        raise InputError(
            f"the unit normal of {text!r:.80} is not a polynomial, and this condition needs its length. "
            "Write it with the surface's gradient instead, as in 2*x*u_x + 8*y*u_y = ..."
        )
    slopes = gradient(q)
    parts = (
        Differential({tuple(rest): w * Wave.of(slopes[n.orders.index(1)])})
        for (n, *rest), w in left.items()
    )
    return Row(reduce(Differential.plus, parts).tidy(), right, (q,))


def _rows_at(left: Differential, right: Wave, place: Sequence[str], general: General) -> list[Row]:
    surfaces = [_surface(text, general) for text in place]
    if any(jet.unknown == NORMAL for key in left for jet in key):
        if len(surfaces) > 1:
            raise InputError(f"dn needs one surface, and {', '.join(place):.80} are several")
        return [_with_normal(left, right, surfaces[0], place[0])]
    return [Row(left, right, where) for where in itertools.product(*map(_components, surfaces))]


def condition_rows(texts: Sequence[str], general: General) -> list[Row]:
    variables, found = general.variables, []
    unknowns, calculus = (
        [block.name for block in general.unknowns],
        FormulaCalculus(general.variables),
    )
    for body, place in (pair for text in texts for pair in taken_apart(text, unknowns, variables)):
        text, doubts, _ = equations_in_our_grammar(body, unknowns, general.names, variables)
        ((_, sides),) = parse_equations(OnSurface(text), unknowns, doubts)
        evaluator = FormulaEvaluator(
            calculus, {**general.names, **unknown_names(calculus, general.unknowns)}, "never"
        )
        for row in rows_of(sides_apart(evaluator, sides), variables, body):
            left, right = known_apart(row, variables)
            if any(sum(jet.unknown >= 0 for jet in key) != 1 for key in left):
                raise InputError(f"the condition {body!r:.80} is not linear in the unknowns")
            found += _rows_at(left, right, place, general)
    return found


def shaped_waves(
    tensor: Tensor, blocks: Sequence[Block], variables: Variables
) -> list[Wave] | None:
    sizes = [block.size for block in blocks]
    if len(blocks) > 1 and isinstance(tensor, list) and len(tensor) == len(blocks):
        parts = [
            shaped_waves(own, [block], variables) for own, block in zip(tensor, blocks, strict=True)
        ]
        return None if None in parts else [w for part in parts for w in part or ()]
    waves = [wave_of(x, variables) for x in flatten(tensor)]
    if not isinstance(tensor, list) and not waves[0]:
        return waves * sum(sizes)
    return waves if len(waves) == sum(sizes) else None


def read_waves(entry: Entry, blocks: Sequence[Block], general: General, role: str) -> list[Wave]:
    tensor = entry.tensor(general.variables, general.names)
    if (found := shaped_waves(tensor, blocks, general.variables)) is None:
        wanted = " and ".join(describe(block.shape) for block in blocks)
        raise InputError(
            f"{role} must be {wanted} in the variables ({', '.join(general.variables)})"
        )
    return found


class Posed(NamedTuple):
    general: General
    rows: list[Row]  # the equation's, and then the conditions'


def all_conditions(equation: Equation, conditions: Any) -> list[str]:
    readings = readings_of(equation)
    return [
        *own_conditions(equation),
        *condition_texts(conditions, readings.unknowns, source_names(equation)),
    ]


def variables_with(
    equation: Equation,
    texts: Sequence[str],
    entries: Sequence[Entry],
    length: int | None,
    dim: Any,
    variables: Any,
    is_settled: bool = False,
) -> Variables:
    """The conditions have a say too: u(x, 0) has two variables, and t = 0 names one."""
    declared = {*readings_of(equation).words()[1], *source_names(equation), "at"}
    words = set(re.findall(r"[A-Za-z][A-Za-z0-9]*", " ".join(texts))) - declared
    entries = [*entries, *map(Entry, usual_names(words))]
    if dim is variables is None:
        dim = argument_count(texts, readings_of(equation).unknowns)
    return general_variables(equation, entries, length, dim, variables, is_settled)


def pose_generally(
    equation: Equation,
    source: Any,
    conditions: Any,
    dim: Any,
    variables: Any,
    divergence: Any = None,
    others: Sequence[Entry] = (),
    length: int | None = None,
) -> Posed:
    texts = all_conditions(equation, conditions)
    entry, extra = (None if thing is None else Entry(thing) for thing in (source, divergence))
    length = (entry and source_length(equation, entry)) or length
    names = variables_with(
        equation, texts, [*others, *filter(None, (entry, extra))], length, dim, variables
    )
    general = general_of(equation, names)
    return Posed(
        general, [*equation_rows(equation, general, entry, extra), *condition_rows(texts, general)]
    )


def equation_rows(equation: Equation, general: General, source: Any, divergence: Any) -> list[Row]:
    source = 0 if source is None and is_zero_by_default(equation) else source
    rights = right_sides(general, None if source is None else Entry(source))
    if divergence is not None:
        if not general.optional:
            raise InputError(
                "only Stokes and Brinkman take a divergence; type other constraints out"
            )
        rights[-1:] = read_waves(Entry(divergence), [Block("", ())], general, "the divergence")
    return list(map(Row, general.lefts, rights))


def right_sides(general: General, source: Entry | None) -> list[Wave]:
    starts = accumulate((block.size for block in general.rows), initial=0)
    blocks = [
        block for block, k in zip(general.rows, starts, strict=False) if general.rights[k] is None
    ]
    if blocks and source is None:
        raise InputError("a source is needed: give one, or end the equation with = and its source")
    if source is None:
        return [own for own in general.rights if own is not None]
    items = source.items() or []
    has_all_rows = len(items) == len(general.rows) > len(blocks) and is_vector(items[0])
    if blocks and not has_all_rows:
        given = iter(read_waves(source, blocks, general, "the source"))
        return [next(given) if own is None else own for own in general.rights]
    found = read_waves(source, general.rows, general, "the source")
    fixed = general.rights[: len(found) - general.optional]
    if any(own is not None and own - w for own, w in zip(fixed, found, strict=False)):
        raise InputError(
            "the source contradicts a right side that the equation already has. "
            "Leave the = out of an equation whose source comes later"
        )
    return found
