"""What is left of a row, for given fields: everywhere, or on its surfaces."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import starmap

from ...algebra.expressions import NORMAL
from ...algebra.quotients import divided, is_constant
from ...algebra.wave_costs import afford_derivative, afford_power
from ...algebra.waves import Wave, common_space
from ...checker.arithmetic.polynomials import Quotient
from ...checker.arithmetic.waves import Space, Waves, is_affine
from ...checker.core.limits import metered
from ...checker.expressions.wave_formulas import derivatives_of
from ...checker.kinds.identities import gradient, is_plane
from ...errors import InputError
from ...language.expanding import Jet
from ...problem.waves import Row


def left_sides_at(space: Space, fields: Sequence[Wave]) -> Callable[[Row], Wave]:
    """A function from a row to its left side. Rows and fields must be in the space."""
    derivative = derivatives_of(space, [w.terms for w in fields])

    def value(row: Row) -> Wave:
        def factor(jet: Jet) -> Waves:
            if jet.unknown != NORMAL or not row.normal:
                afford_derivative(fields[jet.unknown].terms, sum(jet.orders))
                return derivative(*jet)
            c = row.normal.length
            return {
                (): gradient(row.where[0])[jet.orders.index(1)] * Quotient(space.ring, c.den, c.num)
            }

        def power(jet: Jet, n: int) -> Waves:
            afford_power(space.ring, base := factor(jet), n)
            return space.power(base, n)

        terms = (
            reduce(space.product, starmap(power, Counter(key).items()), w.terms)
            for key, w in row.left.items()
        )
        return Wave(space, space.gathered(pair for term in terms for pair in term.items()))

    return value


class Place:
    """Where some polynomials vanish: planes, which are substituted in turn, and at most one more."""

    def __init__(self, space: Space, surfaces: Sequence[Quotient]) -> None:
        self.space, self.planes, curved = space, list[tuple[Quotient, int]](), []
        for q in sorted(surfaces, key=lambda q: not is_affine(q)):
            there = self.on_planes({(): q}).get((), space.ring.nothing)
            if is_constant(there):
                raise InputError(
                    "the equations of a condition's place must hold at once, and these contradict or "
                    "repeat each other. For several places, write a condition for each"
                )
            axes = [k for k in range(space.ring.dim) if is_plane(q, k)]
            if axes and not there - q:
                self.planes.append((q, axes[0]))
            else:
                curved.append((q, there))
        if len(curved) > 1:
            raise InputError(
                "a condition's place may have only one equation that is not of a coordinate plane"
            )
        self.curved = curved[0] if curved else None

    def on_planes(self, w: Waves) -> Waves:
        for plane in self.planes:
            w = self.space.on_plane(w, *plane)
        return w

    def divided(self, w: Waves) -> tuple[Waves, Waves]:
        """The cofactor of the curved surface, and what is left there."""
        w = self.on_planes(w)
        if self.curved is None:
            return {}, w
        pairs = {a: divided(q, self.curved[1]) for a, q in w.items()}
        return {a: h for a, (h, _) in pairs.items()}, {a: r for a, (_, r) in pairs.items()}


def rests_of(waves: Sequence[Wave], rows: Sequence[Row]) -> list[Wave]:
    """For each row, the left side less the right, as far as it shows on the row's surfaces."""
    space = common_space(
        [*(w.ring for w in waves), *(ring for row in rows for ring in row.rings())]
    )
    left_side = left_sides_at(space, [w.into(space) for w in waves])
    with metered():
        moved = (row.into(space) for row in rows)
        return [
            Wave(space, Place(space, row.where).divided((left_side(row) - row.right).terms)[1])
            for row in moved
        ]
