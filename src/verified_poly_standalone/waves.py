"""Waves: sums of terms q exp(a) (identities.md, "Waves").

A symbol has a negative power only if it divides a denominator or is an exponential. So it is not 0.
"""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from .laurent import exact_quotient, free_of, over_monomial, replaced, slope_of, sparse_product
from .limits import hold, spend
from .polynomials import Key, Poly, Rational, add, is_nonnegative, put, scaled, times
from .quotients import Quotient
from .reading import Names
from .reals import Real
from .vectors import HALF, ONE


class Definition(NamedTuple):
    """The symbol at this position is function(argument), or pi."""

    symbol: int
    function: str
    argument: Quotient


class Amplitude(NamedTuple):
    """The q of a term. The factors of its denominator are kept apart, so that sums can share them."""

    num: Real
    den: Counter[int]  # the power of each of `Waves.factors`; never changed in place


Exponent = frozenset[tuple[Key, Rational]]  # the items of a `Poly`
Term = tuple[Exponent, Amplitude]
Wave = dict[Exponent, Amplitude]  # each term is normalized, and no numerator is zero


class Period(NamedTuple):
    """The generator is exp(b m)."""

    generator: int
    b: Rational
    m: Key


class Root(NamedTuple):
    generator: int
    square: Real


class Exponential(NamedTuple):
    """The function c i^outer exp(i^inner a) of a."""

    c: Fraction
    outer: int
    inner: int


EXPONENTIALS = {  # each function is the sum of its list
    "exp": [Exponential(ONE, 0, 0)],
    "sin": [Exponential(HALF, 3, 1), Exponential(HALF, 1, 3)],
    "cos": [Exponential(HALF, 0, 1), Exponential(HALF, 0, 3)],
    "sinh": [Exponential(HALF, 0, 0), Exponential(-HALF, 0, 2)],
    "cosh": [Exponential(HALF, 0, 0), Exponential(HALF, 0, 2)],
}


class Waves:
    """The arithmetic of waves, under definitions that meet condition 1."""

    def __init__(self, names: Names, definitions: list[Definition]) -> None:
        self.one = names.one
        self.generators = len(names.one)
        self.i = self.generators - 1  # its position among the generators
        self.factors: list[Poly] = []  # each divides a denominator, or a length's numerator
        self.inverses: dict[Exponent, Amplitude] = {}
        self.periods: list[Period] = []
        self.roots: list[Root] = []
        for symbol, function, (num, den) in definitions:
            k = names.d + symbol
            if function == "pi":
                i_pi = put(put(self.one, k, 1), self.i, 1)
                self.periods.append(Period(self.i, HALF, i_pi))
            elif function == "exp" and den is None and len(num) == 1 and is_nonnegative(num):
                ((m, b),) = num.items()
                self.periods.append(Period(k, b, m))
            elif function == "sqrt" and den is None:
                self.roots.append(Root(k, Real.of(self.generators, num)))

    # ---- Amplitudes

    def monomial(self, k: int, n: int) -> Poly:
        """The n-th power of generator k."""
        if k == self.i:
            return {put(self.one, k, n % 2): 1 if n % 4 < 2 else -1}
        return {put(self.one, k, n): 1}

    def amplitude(self, p: Poly) -> Amplitude:
        return Amplitude(Real.of(self.generators, p), Counter())

    def inverse(self, p: Poly) -> Amplitude:
        """1/p. Dividing out the known factors only keeps common denominators small."""
        terms = frozenset(p.items())
        if terms in self.inverses:
            return self.inverses[terms]
        content = (*(min(key[k] for key in p) for k in range(self.i)), 0)
        rest = over_monomial(p, content)
        den = Counter[int]()
        for j, factor in enumerate(self.factors):
            while quotient := exact_quotient(rest, factor):
                rest = quotient
                den[j] += 1
        if set(rest) != {self.one}:
            den[len(self.factors)] = 1
            self.factors.append(rest)
            rest = {self.one: 1}
        num = over_monomial({self.one: ONE / rest[self.one]}, content)
        self.inverses[terms] = Amplitude(Real.of(self.generators, num), den)
        return self.inverses[terms]

    def amplitude_product(self, p: Amplitude, q: Amplitude) -> Amplitude:
        spend(10 + len(p.den) + len(q.den))
        return Amplitude(sparse_product(p.num, q.num), p.den + q.den)

    def numerator_over(self, q: Amplitude, den: Counter[int]) -> Real:
        """The numerator of q, over a multiple of its denominator."""
        num = q.num
        for j, power in (den - q.den).items():
            factor = Real.of(self.generators, self.factors[j])
            for _ in range(power):
                num = sparse_product(num, factor)
        return num

    def amplitude_sum(self, p: Amplitude, q: Amplitude) -> Amplitude:
        count = len(p.num.terms) + len(q.num.terms)
        spend(10 + len(p.den) + len(q.den) + count * self.generators // 20)
        den = p.den | q.den
        return Amplitude(self.numerator_over(p, den) + self.numerator_over(q, den), den)

    # ---- Waves

    def normalized(self, a: Poly, q: Amplitude) -> Term:
        """q exp(a) = q s^n exp(a - n b m), for each generator s = exp(b m)."""
        spend(10 + len(a) * self.generators + len(self.periods) * self.generators // 10)
        for generator, b, m in self.periods:
            n = a[m] // b if m in a else 0  # any whole n is right; the floor gives a normal form
            if n:
                a = add(a, {m: -n * b})
                q = self.amplitude_product(q, self.amplitude(self.monomial(generator, n)))
        return frozenset(a.items()), q

    def collected(self, terms: Iterable[Term]) -> Wave:
        """The sum of terms that are normalized."""
        wave: Wave = {}
        for a, q in terms:
            spend(2)
            wave[a] = self.amplitude_sum(wave[a], q) if a in wave else q
            hold(len(wave), 64 * self.generators * (2 + len(a)))
        return {a: q for a, q in wave.items() if q.num.terms}

    def quotient(self, value: Quotient) -> Wave:
        q = self.amplitude(value.num)
        if value.den is not None:
            q = self.amplitude_product(q, self.inverse(value.den))
        return self.collected([(frozenset(), q)])

    def function(self, name: str, a: Poly) -> Wave:
        terms = []
        for c, outer, inner in EXPONENTIALS[name]:
            exponent = times(self.monomial(self.i, inner), a)
            q = self.amplitude(scaled(c, self.monomial(self.i, outer)))
            terms.append(self.normalized(exponent, q))
        return self.collected(terms)

    def plus(self, v: Wave, w: Wave) -> Wave:
        return self.collected([*v.items(), *w.items()])

    def minus(self, v: Wave, w: Wave) -> Wave:
        return self.plus(v, {a: Amplitude(-q.num, q.den) for a, q in w.items()})

    def times(self, v: Wave, w: Wave) -> Wave:
        spend(50 * len(v) * len(w))
        return self.collected(
            self.normalized(add(dict(a), dict(b)), self.amplitude_product(p, q))
            for (a, p), (b, q) in product(v.items(), w.items())
        )

    def power(self, w: Wave, n: int) -> Wave:
        result = w
        for digit in f"{n:b}"[1:]:
            result = self.times(result, result)
            if digit == "1":
                result = self.times(result, w)
        return result

    def diff(self, w: Wave, k: int) -> Wave:
        """(q exp a)' = (q' + q a') exp a, and denominators hold no variable."""
        spend(5)
        terms = [(a, Amplitude(q.num.diff(k), q.den)) for a, q in w.items()]
        for a, q in w.items():
            slope = self.amplitude(slope_of(dict(a), k))
            terms.append((a, self.amplitude_product(q, slope)))
        return self.collected(terms)

    def on_plane(self, w: Wave, k: int, value: Poly) -> Wave:
        """w with `value` for x_k. The value is affine, so the exponents stay so."""
        x_k, terms = Real.of(self.generators, value), []
        for a, q in w.items():
            exponent = add(free_of(dict(a), k), times(slope_of(dict(a), k), value))
            terms.append(self.normalized(exponent, Amplitude(replaced(q.num, k, 1, x_k), q.den)))
        return self.collected(terms)

    def vanishes(self, w: Wave) -> bool:
        """Whether each numerator is 0, once each root's square is replaced by its argument."""
        for num, _ in w.values():
            for k, square in reversed(self.roots):
                least = min((key[k] for key in num.terms), default=0)
                if least < 0:  # that power belongs to the denominator
                    num = sparse_product(num, Real.of(self.generators, self.monomial(k, -least)))
                num = replaced(num, k, 2, square)
            if num.terms:
                return False
        return True
