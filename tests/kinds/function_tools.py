"""Tools for certificates of version 2, written from docs/format/functions.md alone.

Most certificates are small enough to spell out. `Run` makes the models of the others, and can
understate the error of any one piece while everything after it stays consistent.
"""

import cmath
import math
from fractions import Fraction
from functools import cache
from itertools import product

import mpmath
from forging import EPS, ball, edit, ring, start

XYZ, S, ST, STV = ring("x y z"), ring("s"), ring("s t"), ring("s t v")
CHEBYSHEV = {"method": "chebyshev"}
CLEAR = 1 + Fraction(1, 2**16)  # a factor that keeps clear of the margins of 2^-20

mp = mpmath.mp.clone()
mp.prec = 500


def exactly(function, value):
    """A function's value at a rational, to 500 bits."""
    value = Fraction(value)
    return rational(getattr(mp, function)(mp.mpf(value.numerator) / value.denominator))


def rational(value):
    return Fraction(*mpmath.libmp.to_rational(value._mpf_))


PI = rational(+mp.pi)
PI_BELOW, PI_ABOVE = (Fraction(f(PI * 2**256), 2**256) for f in (math.floor, math.ceil))


def roots(a, bits):
    """The page's lower and upper roots of a rational."""
    p, q = Fraction(a).as_integer_ratio()
    n = math.isqrt(p * q * 4**bits)
    return Fraction(n, q * 2**bits), Fraction(n + (n * n < p * q * 4**bits), q * 2**bits)


def begin(kind, variables, **keys):
    return start(kind, variables, version=2, **keys)


def points(text):
    """Points, or other rows of numbers: spaces between numbers, commas between rows."""
    return [row.split() for row in text.split(",")]


def box(text):
    return {"method": "box", "sides": points(text)}


def simplex(text):
    return {"method": "simplex", "vertices": points(text)}


def polygon(text):
    return {"method": "polygon", "vertices": points(text)}


def ellipsoid(quadric):
    return {"method": "ellipsoid", "quadric": quadric}


ELL = polygon("0 0, 2 0, 2 1, 1 1, 1 2, 0 2")
WORDS = {"pi", "u", "+", "-", "*", "/", "sqrt", "exp", "log", "sin", "cos", "tan", "atan"}
WORDS |= {"sinh", "cosh", "tanh"}


def postfix(spell, text):
    """An expression such as "x + 1 ~ 1/10, ^2, exp". A leaf's rad follows the tilde."""

    def step(word):
        if word in WORDS:
            return word
        return int(word[1:]) if word[0] == "^" else ball(spell, *word.split(" ~ "))

    return [step(word.strip()) for word in text.split(",")]


def piece(polynomial, error):
    return {"polynomial": polynomial, "error": str(error)}


def cells(*subdivision):
    return {"method": "cells", "subdivision": list(subdivision)}


def plain(*subdivision):
    return {"method": "plain", "subdivision": list(subdivision)}


def modelled(witness, model=()):
    return {"method": "modelled", "model": list(model), "range": witness}


def triangles(text, witness=None):
    parts = [[int(k) for k in part] for part in text.split()]
    return {
        "method": "simplices",
        "parts": [{"vertices": part, "witness": witness or cells(0)} for part in parts],
    }


def multipliers(subdivision, *entries):
    entries = [entry and entry.split() for entry in entries]
    return {"method": "multipliers", "subdivision": subdivision, "cells": entries}


def interval(base, lower, upper, **changes):
    return edit(base, lower=str(lower), upper=str(upper), **changes)


@cache
def _chebyshev(n):
    """s^n, as pairs of an order and a coefficient."""
    return [
        (n - 2 * k, Fraction(math.comb(n, k) * (2 if 2 * k < n else 1), 2**n))
        for k in range(n // 2 + 1)
    ]


class Poly:
    """A real polynomial in `dim` variables."""

    def __init__(self, dim, terms=()):
        self.dim, self.terms = dim, {}
        for key, c in terms:
            key = tuple(key)
            self.terms[key] = self.terms[key] + c if key in self.terms else Fraction(c)
        self.terms = {key: c for key, c in self.terms.items() if c}

    def lift(self, other):
        return other if isinstance(other, Poly) else Poly(self.dim, [((0,) * self.dim, other)])

    def __add__(self, other):
        return Poly(self.dim, [*self.terms.items(), *self.lift(other).terms.items()])

    def __mul__(self, other):
        if not isinstance(other, Poly):
            return Poly(self.dim, ((key, c * other) for key, c in self.terms.items()))
        pairs = product(self.terms.items(), other.terms.items())
        return Poly(self.dim, ((map(int.__add__, j, k), a * b) for (j, a), (k, b) in pairs))

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other):
        return self + other * -1

    def __pow__(self, n):
        return math.prod([self] * (n - 1), start=self) if n else self.lift(1)

    def __call__(self, values):
        """The value at numbers, or at polynomials."""
        return sum(
            (
                math.prod((x**n for x, n in zip(values, key, strict=True) if n), start=c)
                for key, c in self.terms.items()
            ),
            values[0] * 0,
        )

    def diff(self, k):
        terms = ((key, c) for key, c in self.terms.items() if key[k])
        return Poly(self.dim, (((*e[:k], e[k] - 1, *e[k + 1 :]), c * e[k]) for e, c in terms))

    @property
    def degree(self):
        return max(map(sum, self.terms), default=0)

    @property
    def constant(self):
        return self.terms.get((0,) * self.dim, Fraction(0))

    def chebyshev(self):
        terms = (
            ([n for n, _ in choice], math.prod((a for _, a in choice), start=c))
            for key, c in self.terms.items()
            for choice in product(*map(_chebyshev, key))
        )
        return Poly(self.dim, terms)

    def norm(self):
        return sum(map(abs, self.chebyshev().terms.values()), Fraction(0))

    def span(self):
        """The bounds that the witness "chebyshev" attains."""
        centre = self.chebyshev().constant
        reach = self.norm() - abs(centre)
        return centre - reach, centre + reach

    def spelled(self):
        return [[list(key), str(c)] for key, c in self.terms.items()]


def generators(dim):
    return [Poly(dim, [([int(j == k) for j in range(dim)], 1)]) for k in range(dim)]


def scaled(sides):
    """The map x(s) onto a box."""
    ends = [tuple(map(Fraction, side)) for side in sides]
    pairs = zip(generators(len(ends)), ends, strict=True)
    return [s * ((b - a) / 2) + (a + b) / 2 for s, (a, b) in pairs]


def act(operator, p, widths):
    """An operator in x, applied to p in coordinates with these half-widths."""
    total = p * 0
    for key, c in operator.terms.items():
        part = p * c
        for k, n in enumerate(key):
            for _ in range(n):
                part = part.diff(k) * (1 / Fraction(widths[k]))
        total += part
    return total


def pole_integral(vertices, poles):
    """The integral of Re sum c/(z - w) over a polygon, and the sum of its terms' moduli."""
    terms, area = [], 0
    for (ax, ay), (bx, by) in zip(vertices, [*vertices[1:], vertices[0]], strict=True):
        area += ax * by - ay * bx
        for x, y, re, im in poles:
            a, b = complex(ax - x, ay - y), complex(bx - x, by - y)
            factor = complex(re, im) * cmath.log(b / a) / complex(bx - ax, by - ay)
            terms += [factor * a.real * b.imag, -factor * a.imag * b.real]
    return math.fsum(t.real for t in terms) * (1 if area > 0 else -1), sum(map(abs, terms))


def _taylor(name, a, k):
    """The k-th Taylor coefficient at a."""
    if name == "reciprocal":
        return (-1) ** k / a ** (k + 1)
    if k == 0 or name == "exp":
        return getattr(math, name)(a) / math.factorial(k)
    if name in ("sin", "cos"):
        return getattr(math, name)(a + k * math.pi / 2) / math.factorial(k)
    if name == "sqrt":
        return _taylor(name, a, k - 1) * (1.5 - k) / (k * a)
    return -((-1) ** k) / k * (a**-k if name == "log" else ((a - 1j) ** -k).imag)


def growth(a):
    return Fraction(2) ** math.ceil(max(a * Fraction("1.44"), a * Fraction("1.45")))


class Run:
    """Runs an expression at the map x(s), and makes up a model with pieces of the given degree.

    The piece at position `short` claims slightly less than its bound.
    """

    def __init__(self, expression, x, degree=2, u=None, short=None):
        self.x, self.degree, self.short, self.model = x, degree, short, []
        self.axes, stack = range(len(x)), []
        for step in expression:
            if isinstance(step, dict):
                mid, rad = (Poly(len(x), step[key]) for key in ("mid", "rad"))
                stack.append((mid(x), rad([p.norm() for p in x])))
            elif step in ("u", "pi"):
                stack.append(u if step == "u" else self.pi())
            elif step in ("+", "-", "*", "/"):
                right = stack.pop()
                stack.append(self.arithmetic(step, stack.pop(), right))
            elif isinstance(step, int):
                stack.append(self.power(stack.pop(), step))
            else:
                stack.append(getattr(self, step)(*stack.pop()))
        [(self.p, self.alpha)] = stack

    def take(self, r, bound, is_exact=False):
        if len(self.model) == self.short:
            bound = Fraction(math.ceil(bound / EPS**2) - 10**20) * EPS**2
        elif not is_exact:
            bound = Fraction(math.floor(bound * CLEAR * 2**48) + 1, 2**48)
        self.model.append(piece(r.spelled(), bound))
        return r, bound

    def cut(self, p):
        terms = ((key, c) for key, c in p.terms.items() if sum(key) <= self.degree)
        return Poly(p.dim, ((key, Fraction(round(c * 2**20), 2**20)) for key, c in terms))

    def series(self, name, p):
        r, rest = p * 0, p - p.constant
        for k in range(self.degree, -1, -1):
            r = self.cut(r * rest + Fraction(_taylor(name, float(p.constant), k)))
        return r

    def arithmetic(self, sign, left, right):
        (p, a), (q, b) = left, self.reciprocal(*right) if sign == "/" else right
        if sign in "+-":
            return p + q if sign == "+" else p - q, a + b
        whole, bound = p * q, p.norm() * b + q.norm() * a + a * b
        if not (p.degree and q.degree):
            return whole, bound
        r = self.cut(whole)
        return self.take(r, (r - whole).norm() + bound, is_exact=True)

    def power(self, base, n):
        pair = base
        for digit in bin(n)[3:]:
            pair = self.arithmetic("*", pair, pair)
            if digit == "1":
                pair = self.arithmetic("*", pair, base)
        return pair

    def reciprocal(self, p, a):
        r = self.series("reciprocal", p)
        delta = (r * p - 1).norm() + r.norm() * a
        assert delta < 1
        return self.take(r, r.norm() * delta / (1 - delta))

    def with_reciprocal(self, r, p, bound):
        """Takes r and then the reciprocal of p, although the bound on r depends on the second."""
        place, self.model = len(self.model), [*self.model, None]
        t, tau = self.reciprocal(p, 0)
        second = self.model.pop()
        del self.model[place]
        pair = self.take(r, bound(t.norm() + tau))
        self.model.append(second)
        return pair

    def sqrt(self, p, a):
        r = self.series("sqrt", p)
        return self.with_reciprocal(r, r, lambda m: ((r * r - p).norm() + a) * m)

    def log(self, p, a):
        r = self.series("log", p)
        v = exactly("exp", r.constant)
        first = abs(v - p.constant) / min(v, p.constant)
        source = sum((p * r.diff(k) - p.diff(k)).norm() for k in self.axes)
        return self.with_reciprocal(r, p, lambda m: first + m * source + m * a / (1 - m * a))

    def exp(self, p, a):
        r, (low, high) = self.series("exp", p), p.span()
        gap = abs(r.constant - exactly("exp", p.constant))
        gap += sum((r.diff(k) - r * p.diff(k)).norm() for k in self.axes)
        return self.take(r, growth(high - low) * gap + growth(high + a) * a)

    def circle(self, p, a):
        r, t = self.series("sin", p), self.series("cos", p)
        a += abs(r.constant - exactly("sin", p.constant))
        a += abs(t.constant - exactly("cos", p.constant))
        for k in self.axes:
            a += (r.diff(k) - t * p.diff(k)).norm() + (t.diff(k) + r * p.diff(k)).norm()
        return self.take(r, a), self.take(t, a)

    def sin(self, p, a):
        return self.circle(p, a)[0]

    def cos(self, p, a):
        return self.circle(p, a)[1]

    def tan(self, p, a):
        return self.arithmetic("/", *self.circle(p, a))

    def atan(self, p, a):
        r = self.series("atan", p)
        sine, cosine = exactly("sin", r.constant), exactly("cos", r.constant)
        a += abs(sine - p.constant * cosine) / (cosine + p.constant * sine)
        return self.take(
            r, a + sum(((p * p + 1) * r.diff(k) - p.diff(k)).norm() for k in self.axes)
        )

    def hyperbola(self, p, a):
        both = self.exp(p, a), self.exp(p * -1, a)
        return [self.arithmetic(sign, *both) for sign in "-+"]

    def sinh(self, p, a):
        return tuple(part * Fraction(1, 2) for part in self.hyperbola(p, a)[0])

    def cosh(self, p, a):
        return tuple(part * Fraction(1, 2) for part in self.hyperbola(p, a)[1])

    def tanh(self, p, a):
        return self.arithmetic("/", *self.hyperbola(p, a))

    def pi(self):
        return self.take(self.x[0].lift(Fraction(355, 113)), Fraction(355, 113) - PI)
