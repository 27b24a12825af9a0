"""Between rows of waves and claims of kind `identities`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from functools import lru_cache, partial, reduce
from typing import Any

from flint import fmpq

from ..algebra.arbs import dyadic
from ..algebra.constants import CONSTANTS, at_constant, in_order, spelt, symbol
from ..algebra.expressions import NORMAL, Expression, Linear, rebuilt
from ..algebra.numbers import valid_name
from ..algebra.quotients import monomial, project, whole
from ..algebra.real_forms import real_form
from ..algebra.values import Value, exact, generator, substitute
from ..algebra.waves import Wave, common_space
from ..checker.arithmetic.balls import Box
from ..checker.arithmetic.polynomials import Quotient, Ring, ring_of
from ..checker.arithmetic.reals import at_origin, context_for
from ..checker.arithmetic.waves import quotient_of
from ..checker.core.conditions import Rejected
from ..checker.estimates.definitions import Definition, defining_expression, is_nonzero
from ..checker.expressions.trees import Binary, Call, Power, fold
from ..checker.expressions.wave_formulas import Derivative, Exact, Normal, WaveFormula
from ..checker.kinds.identities import Divisor, IdentitiesClaim, Identity, NormalLength, Plane
from ..checker.statements.wording import show
from ..errors import Undecided
from ..language.expanding import Differential, Jet, expanded
from ..problem.waves import Row
from ..solvers.exact.surfaces import Place, left_sides_at
from ..solvers.ranges.models import find_model

_BITS = (64, 512, 4096)


_Term = tuple[Quotient, list[WaveFormula]]  # a coefficient, and its factors


def _summed(ring: Ring, terms: Iterable[_Term]) -> WaveFormula:
    total: WaveFormula | None = None
    for q, factors in terms:
        is_negative = total is not None and len(q.num) == 1 and q.num.leading_coefficient() < 0
        q = -q if is_negative else q
        if not factors or q.num != q.den:
            factors = [Exact(q), *factors]
        term = reduce(partial(Binary, "*"), factors)
        total = term if total is None else Binary("-" if is_negative else "+", total, term)
    return Exact(ring.nothing) if total is None else total


def _terms(w: Wave) -> list[_Term]:
    return [
        (q, [Call(name, Exact(quotient_of(w.ring, a))) for name, a in calls])
        for calls, q in real_form(w).items()
    ]


def _power_of(jet: Jet, count: int) -> WaveFormula:
    leaf = Normal(jet.orders.index(1)) if jet.unknown == NORMAL else Derivative(*jet)
    return Power(leaf, count) if count > 1 else leaf


def _left_formula(ring: Ring, left: Differential) -> WaveFormula:
    terms = []
    for key in sorted(
        left,
        key=lambda key: (
            [(-sum(j.orders), j.unknown, [-n for n in j.orders]) for j in key[::-1]] or [(1, 0, [])]
        ),
    ):
        factors = [_power_of(jet, count) for jet, count in Counter(key).items()]
        terms += [(q, [*calls, *factors]) for q, calls in _terms(left[key])]
    return _summed(ring, terms)


@lru_cache(maxsize=256)
def _definitions(ring: Ring, bits: int) -> tuple[list[Definition], Box]:
    found, box, gens = (
        [],
        [(fmpq(0), fmpq(0))] * len(ring.symbols),
        context_for(ring.variables).gens(),
    )
    for name in in_order(ring.symbols):
        function, argument = CONSTANTS[name].function, project(CONSTANTS[name].argument, ring)
        pieces, (p, alpha) = find_model(
            defining_expression(function, argument, box), gens, dyadic(1, -bits)
        )
        box[k := ring.symbols.index(name)] = at_origin(p) - alpha, at_origin(p) + alpha
        found.append(Definition(k, function, argument, pieces))
    return found, box


def _with_definitions(claim: IdentitiesClaim) -> IdentitiesClaim:
    """With constants that are known well enough to show that no denominator is 0."""
    ring = claim.ring
    dens = [q.den for q in claim.quotients() if not q.den.is_constant()]
    dens += [row.normal.length.num for row in claim.identities if row.normal]
    for bits in _BITS:
        with suppress(Rejected, Undecided) if bits < _BITS[-1] else nullcontext():
            definitions, box = _definitions(ring, bits)
            constants = {definition.symbol for definition in definitions}
            dens = [den for den in dens if not is_nonzero(ring, den, constants, box)]
            if not dens:
                return claim._replace(definitions=definitions)
    raise Undecided(
        f"the answer divides by {spelt(show(whole(ring, dens[0]))):.200}, which may be 0. If it is, "
        "simplify the constants, so that the resonance can be seen"
    )


def identities_claim(
    names: Sequence[str],
    fields: Sequence[Wave],
    rows: Sequence[Row],
    residuals: Sequence[Wave] = (),
) -> IdentitiesClaim:
    """With residuals, each right side is written as the row's own, less its residual."""
    rings = [w.ring for w in (*fields, *residuals)] + [ring for row in rows for ring in row.rings()]
    space = common_space(rings)
    ring, fields, identities = space.ring, [w.into(space) for w in fields], []
    left_side = left_sides_at(space, fields)
    for k, row in enumerate(row.into(space) for row in rows):
        place, right = Place(space, row.where), row.right
        written = _summed(ring, _terms(right))
        if residuals:
            right -= residuals[k]
            written = Binary("-", written, _summed(ring, _terms(residuals[k].into(space))))
        where: list[Plane | Divisor] = [Plane(*plane) for plane in place.planes]
        if place.curved:
            cofactor = Wave(space, place.divided((left_side(row) - right).terms)[0])
            where.append(Divisor(place.curved[0], _summed(ring, _terms(cofactor))))
        identities.append(Identity(_left_formula(ring, row.left), written, where, row.normal))
    formulas = [_summed(ring, _terms(w)) for w in fields]
    return _with_definitions(
        IdentitiesClaim(ring.variables, ring.symbols, [], names, formulas, identities)
    )


class Reading:
    """A claim's formulas as waves, with our own names for its constants."""

    def __init__(self, claim: IdentitiesClaim) -> None:
        self.claim, self.images = claim, dict[str, Value]()
        defined = {claim.symbols[definition.symbol] for definition in claim.definitions}
        for name in (*claim.variables, *set(claim.symbols) - defined):
            valid_name(name, "a variable or a free symbol")
        for k, function, argument, _ in claim.definitions:
            image = (
                exact(symbol("pi"))
                if function == "pi"
                else at_constant(function, self.quotient(argument))
            )
            self.images[claim.symbols[k]] = image

    def quotient(self, q: Quotient) -> Quotient:
        moved = {
            name: v
            for name, v in self.images.items()
            if v.names != {name} or v.ball.mid.num != v.ring.gens[0]
        }
        return substitute(exact(q), moved).with_variables(self.claim.variables).ball.mid

    def differential(self, formula: WaveFormula) -> Differential:
        ring = ring_of(self.claim.variables, ())

        def converted(node: Any, operands: Sequence[Expression]) -> Expression:
            match node:
                case Normal():
                    return Linear({NORMAL: generator(ring, ring.variables[node.normal])})
                case Derivative():
                    return Linear(
                        {node.unknown: exact(whole(ring, monomial(ring, tuple(node.orders))))}
                    )
                case Exact():
                    return exact(self.quotient(node.quotient))
            return rebuilt(node, operands)

        return expanded(fold(formula, converted), self.claim.variables)

    def wave(self, formula: WaveFormula) -> Wave:
        return self.differential(formula).apart(self.claim.variables)[1]

    def row(self, identity: Identity) -> Row:
        """The right side keeps what it has without an unknown."""
        moved, known = self.differential(identity.right).apart(self.claim.variables)
        where = tuple(self.quotient(surface.polynomial) for surface in identity.where)
        normal = identity.normal and NormalLength(*map(self.quotient, identity.normal))
        return Row(
            self.differential(identity.left).plus(moved.negated()).tidy(), known, where, normal
        )


def is_same_row(ours: Row, theirs: Row) -> bool:
    def holds(surfaces: Sequence[Quotient], q: Quotient) -> bool:
        return any(not Wave.of(other) - Wave.of(q) for other in surfaces)

    is_there = len(ours.where) == len(theirs.where) and all(
        holds(theirs.where, q) for q in ours.where
    )
    return is_there and ours.left.is_same(theirs.left) and not ours.right - theirs.right
