"""Waves: sums of quotients times exponentials of affine forms. `identities` has the rules."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from flint import fmpq, fmpz_mpoly

from ..core.limits import METER, spend, within
from .polynomials import I_POWER, Quotient, Ring, times

Monomial = tuple[tuple[str, int], ...]  # names, in order, with nonzero powers
Exponent = tuple[tuple[Monomial, int, int], ...]  # each with a numerator and a denominator
Waves = dict[Exponent, Quotient]
WAVE_FUNCTIONS = ("exp", "sin", "cos", "sinh", "cosh")


def as_exponent(terms: Mapping[Monomial, fmpq]) -> Exponent:
    return tuple(sorted((m, int(c.p), int(c.q)) for m, c in terms.items() if c))


def terms_of(a: Exponent) -> dict[Monomial, fmpq]:
    return {m: fmpq(p, q) for m, p, q in a}


def is_affine(q: Quotient) -> bool:
    is_single = len(q.den) == 1 and not q.den.degrees()[I_POWER]
    return is_single and all(sum(key[: q.ring.dim]) <= 1 for key in q.num.monoms())


def exponent_of(q: Quotient) -> Exponent:
    ((below, den),), names = q.den.terms(), (*q.ring.names, "I")

    def monomial(key: Sequence[int]) -> Monomial:
        return tuple(
            sorted((x, int(a - b)) for x, a, b in zip(names, key, below, strict=False) if a != b)
        )

    return as_exponent({monomial(key): fmpq(c, den) for key, c in q.num.terms()})


@lru_cache(maxsize=4096)
def quotient_of(ring: Ring, a: Exponent) -> Quotient:
    names, powers = (*ring.names, "I", ""), [dict(m) for m, _, _ in a]
    below = [max([0, *(-own.get(x, 0) for own in powers)]) for x in names]
    keys = (tuple(own.get(x, 0) + n for x, n in zip(names, below, strict=True)) for own in powers)
    above = ring.from_terms(dict(zip(keys, terms_of(a).values(), strict=True)))
    return Quotient(ring, above.num, above.den * ring.context.from_dict({tuple(below): 1}))


@lru_cache(maxsize=1 << 14)
def exponent_sum(a: Exponent, b: Exponent) -> Exponent:
    first, second = terms_of(a), terms_of(b)
    return as_exponent({m: first.get(m, 0) + second.get(m, fmpq(0)) for m in first | second})


def raised(q: Quotient, n: int) -> Quotient:
    """q is one term."""
    within("degree", abs(n))
    above, below = (q.num, q.den) if n >= 0 else (q.den, q.num)
    return Quotient(q.ring, above ** abs(n), below ** abs(n))


def with_image(q: Quotient, power: fmpz_mpoly, image: Quotient) -> Quotient:
    """Put an image for a generator, or for its square, in the numerator. By Horner's rule."""
    ring, rest, parts = q.ring, q.num, []
    while rest:
        spend(len(rest), 0, len(rest))
        rest, part = divmod(rest, power)
        parts.append(part)
    found = ring.nothing
    for part in reversed(parts):
        found = (found * image if found else found) + Quotient(ring, part, ring.one)
    return Quotient(ring, found.num, times(found.den, q.den))


class Space:
    """Arithmetic on waves, given each constant's name, function and argument, in order."""

    def __init__(self, ring: Ring, constants: Sequence[tuple[str, str, Quotient]]) -> None:
        self.ring, self.i = ring, Quotient(ring, ring.i, ring.one)
        self.units: list[tuple[Monomial, fmpq, Quotient | None]] = []  # exp(step * monomial), or i
        self.squares: list[tuple[fmpz_mpoly, Quotient]] = []
        for name, function, argument in constants:
            s, is_polynomial = ring.gens[ring.names.index(name)], argument.den.is_constant()
            if function == "pi":
                self.units.append((tuple(sorted([("I", 1), (name, 1)])), fmpq(1, 2), None))
            elif function == "sqrt" and is_polynomial:
                self.squares.insert(0, (s * s, argument))
            elif function == "exp" and is_polynomial and len(argument.num) == 1:
                ((m, step),) = terms_of(exponent_of(argument)).items()
                self.units += [(m, step, Quotient(ring, s, ring.one))] * (step > 0)
        self.normal = lru_cache(maxsize=4096)(self._normal)
        self.slope = lru_cache(maxsize=4096)(self._slope)

    def _normal(self, a: Exponent) -> tuple[Exponent, Quotient | None]:
        terms, factor = terms_of(a), None
        for m, step, value in self.units:
            if n := int((terms.get(m, 0) / step).floor()):
                terms[m] -= n * step
                own = raised(value, n) if value else raised(self.i, n % 4)
                factor = (factor or self.ring.constant(1)) * own
        return as_exponent(terms), factor

    def _slope(self, a: Exponent, axis: int) -> Quotient:
        q = quotient_of(self.ring, a)
        return Quotient(self.ring, q.num.derivative(axis), q.den)

    def gathered(self, terms: Iterable[tuple[Exponent, Quotient]]) -> Waves:
        found: Waves = {}
        for a, q in terms:
            a, factor = self.normal(a)
            q = q * factor if factor else q
            found[a] = found[a] + q if a in found else q
        if METER.get():
            spend(len(found), 0, 100 * len(found) + sum(len(q.num) for q in found.values()))
        return {a: q for a, q in found.items() if q}

    def sum(self, a: Waves, b: Waves, sign: int = 1) -> Waves:
        return self.gathered([*a.items(), *((c, q if sign > 0 else -q) for c, q in b.items())])

    def product(self, a: Waves, b: Waves) -> Waves:
        spend(len(a) * len(b), 0, 400 * len(a) * len(b))
        return self.gathered(
            (exponent_sum(c, d), p * q) for c, p in a.items() for d, q in b.items()
        )

    def power(self, a: Waves, n: int) -> Waves:
        found = a
        for digit in f"{n:b}"[1:]:
            found = self.product(found, found)
            found = self.product(found, a) if digit == "1" else found
        return found

    def derivative(self, w: Waves, axis: int) -> Waves:
        def slope(a: Exponent, q: Quotient) -> Quotient:
            own, factor = Quotient(self.ring, q.num.derivative(axis), q.den), self.slope(a, axis)
            return own + q * factor if factor else own

        return self.gathered((a, slope(a, q)) for a, q in w.items())

    def function(self, name: str, argument: Quotient) -> Waves:
        half = self.ring.constant(fmpq(1, 2))
        if name == "exp":
            return self.gathered([(exponent_of(argument), half + half)])
        argument = argument * self.i if name in ("sin", "cos") else argument
        first = -half * self.i if name == "sin" else half
        second = -first if name in ("sin", "sinh") else first
        return self.gathered([(exponent_of(argument), first), (exponent_of(-argument), second)])

    def on_plane(self, w: Waves, plane: Quotient, axis: int) -> Waves:
        x, slope = self.ring.gens[axis], plane.num.derivative(axis)
        image = Quotient(self.ring, x * slope - plane.num, slope)
        moved = ((with_image(quotient_of(self.ring, a), x, image), q) for a, q in w.items())
        return self.gathered((exponent_of(a), with_image(q, x, image)) for a, q in moved)

    def reduced(self, q: Quotient) -> Quotient:
        for square, argument in self.squares:
            q = with_image(q, square, argument)
        return q

    def vanishes(self, w: Waves) -> bool:
        return not any(map(self.reduced, w.values()))
