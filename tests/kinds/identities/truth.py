"""A test of the claim of a certificate of kind identities, which ignores cofactors and models.

Both sides are enclosed in complex intervals, with derivatives from Taylor series. A point of a
surface is a small box, which Krawczyk's test shows to hold one. Where none is found, as on a
singular surface, the identity passes. A denominator counts as 0 if it cancels to 100 digits.
"""

import math
import random
from contextlib import suppress
from fractions import Fraction
from itertools import product

import mpmath
from kinds.function_truth import Refuted, Unsure, apply_interval, enclose, iv, refute

mp = mpmath.mp.clone()
mp.prec = iv.prec
ZERO, ONE, UNIT = iv.mpf(0), iv.mpf(1), iv.mpc(0, 1)
TINY = mp.mpf(2) ** -340


def is_true(certificate) -> bool:
    """False only if the claim is surely false, or has no meaning."""
    rng, tested = random.Random(0), 0
    try:
        for attempt in range(12):
            with suppress(Unsure):
                Sample(certificate, rng, attempt).test()
                tested += 1
            if tested == 2:
                break
        with suppress(Unsure):
            Sample(certificate, rng, None).test()
    except Refuted:
        return False
    return True


def is_nonzero(z):
    return any(abs(part).a > 16 * part.delta.b for part in (z.real, z.imag))


def middle(x):
    return mp.make_mpf(x.mid._mpi_[0])


def dot(a, b):
    return sum(p * q for p, q in zip(a, b, strict=True))


def quotients(data):
    """Every quotient of the second form, at any depth."""
    if isinstance(data, dict) and "denominator" in data:
        yield data
    elif isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from quotients(part)


def occurring(quotient):
    """The positions of the variables and symbols that it holds."""
    parts = quotient.values() if isinstance(quotient, dict) else [quotient]
    keys = (key for part in parts for key, *c in part if any(map(Fraction, c)))
    return {k for key in keys for k, n in enumerate(key) if n}


# A polynomial in the variables, or a Taylor series, is a dict from exponents to coefficients.


def evaluate(p, x):
    return sum(
        math.prod((t**n for t, n in zip(x, key, strict=True) if n), start=c) for key, c in p.items()
    )


def derivative(p, orders):
    return {
        tuple(map(int.__sub__, key, orders)): c * factor
        for key, c in p.items()
        if (factor := math.prod(map(math.perm, key, orders)))
    }


def gradient(p, dim):
    return [derivative(p, [int(j == k) for j in range(dim)]) for k in range(dim)]


def cycle(name, z):
    """The function's derivatives at z, over one period."""
    if abs(z).b > 10**6:
        raise Unsure
    if name == "exp":
        return [iv.exp(z)]
    if name in ("sinh", "cosh"):
        a, b = iv.exp(z), iv.exp(-z)
        return [(a - b) / 2, (a + b) / 2][:: 1 if name == "sinh" else -1]
    sine, cosine = iv.sin(z), iv.cos(z)
    return [sine, cosine, -sine, -cosine] if name == "sin" else [cosine, -sine, -cosine, sine]


class Series:
    """Taylor series at x, with just the terms that derivatives of these orders need."""

    def __init__(self, x, orders=()):
        if any(math.prod(n + 1 for n in key) > 200 for key in orders):
            raise Unsure
        self.x, self.origin = x, (0,) * len(x)
        self.keys = {self.origin}.union(*(product(*(range(n + 1) for n in key)) for key in orders))

    def expand(self, p):
        parts = ((key, derivative(p, key)) for key in self.keys)
        return {
            key: evaluate(q, self.x) / math.prod(map(math.factorial, key)) for key, q in parts if q
        }

    def add(self, a, b):
        return a | {key: a[key] + c if key in a else c for key, c in b.items()}

    def multiply(self, a, b):
        total = {}
        for (j, p), (k, q) in product(a.items(), b.items()):
            if (key := tuple(map(int.__add__, j, k))) in self.keys:
                total[key] = total[key] + p * q if key in total else p * q
        return total

    def power(self, a, n):
        if n == 1:
            return a
        half = self.power(self.multiply(a, a), n // 2)
        return self.multiply(half, a) if n % 2 else half

    def compose(self, name, a):
        values = cycle(name, a.get(self.origin, ZERO))
        rest = {key: c for key, c in a.items() if any(key)}
        total, term, n = {}, {self.origin: ONE}, 0
        while term:
            factor = values[n % len(values)] / math.factorial(n)
            total = self.add(total, {key: c * factor for key, c in term.items()})
            term, n = self.multiply(term, rest), n + 1
        return total

    def run(self, formula, leaf):
        stack = []
        for step in formula:
            if step in ("+", "-", "*"):
                b, a = stack.pop(), stack.pop()
                b = {key: -c for key, c in b.items()} if step == "-" else b
                stack.append(self.multiply(a, b) if step == "*" else self.add(a, b))
            elif isinstance(step, int):
                stack.append(self.power(stack.pop(), step))
            elif isinstance(step, str):
                stack.append(self.compose(step, stack.pop()))
            else:
                stack.append(self.expand(leaf(step)))
        [result] = stack
        return result


def right_inverse(rows):
    """Columns in the span of the rows, whose products with them are the identity matrix."""
    columns = list(rows)
    for j, row in enumerate(rows):
        pivot = dot(row, columns[j])
        if abs(pivot) <= TINY * dot(row, row):
            return None
        columns[j] = top = [c / pivot for c in columns[j]]
        for k, column in enumerate(columns):
            if k != j:
                share = dot(row, column)
                columns[k] = [a - share * b for a, b in zip(column, top, strict=True)]
    return columns


def common_zero(equations, x):
    """A box that holds a zero of all these real polynomials, by Newton's method from x; or None."""
    rough = [{key: middle(c) for key, c in p.items()} for p in equations]
    slopes = [gradient(p, len(x)) for p in rough]
    for _ in range(30):
        columns = right_inverse([[mp.mpf(evaluate(q, x)) for q in row] for row in slopes])
        if columns is None:
            return None
        values = [evaluate(p, x) for p in rough]
        steps = [dot(values, row) for row in zip(*columns, strict=True)]
        x = [t - step for t, step in zip(x, steps, strict=True)]
        if max(map(abs, steps)) < TINY:
            break
    # With F for the equations and C for the columns, t - F(x + C t) maps [-r, r]^m into itself.
    x, columns = list(map(iv.mpf, x)), [list(map(iv.mpf, column)) for column in columns]
    r = 4 * max(abs(evaluate(p, x)).b for p in equations)
    spread = [iv.mpf([-r.b, r.b])] * len(equations)
    box = [t + dot(spread, row) for t, *row in zip(x, *columns, strict=True)]
    for j, p in enumerate(equations):
        row = [evaluate(q, box) for q in gradient(p, len(x))]
        if not sum(abs(dot(row, c) - int(j == k)) for k, c in enumerate(columns)).b < 0.5:
            return None
    return box


class Sample:
    """The claim at one choice of the free symbols.

    They are all positive at attempt 0, all negative at 1, mixed after that, and all 0 for None.
    """

    def __init__(self, data, rng, attempt):
        self.data, self.rng, self.dim = data, rng, len(data["variables"])
        constants = {entry["symbol"] for entry in data["definitions"]}
        self.free = {self.dim + k for k in range(len(data["symbols"])) if k not in constants}
        self.values, self.is_generic = dict.fromkeys(self.free, ZERO), attempt is not None
        for k in sorted(self.free) if self.is_generic else ():
            sign = (1, -1)[attempt] if attempt < 2 else rng.choice([1, -1]) * attempt / 2
            self.values[k] = iv.mpf(sign * rng.uniform(0.5, 2))
        for entry in data["definitions"]:
            self.define(self.dim + entry["symbol"], entry["function"], entry["argument"])

    def define(self, k, function, argument):
        refute(any(j < self.dim for j in occurring(argument)))
        if not occurring(argument) <= self.values.keys():
            raise Unsure
        z = self.number(argument)
        if z.imag != 0 or abs(z).b > 10**6:
            raise Unsure
        value = +iv.pi if function == "pi" else apply_interval(function, z.real)
        refute(is_nonzero(self.values.setdefault(k, value) - value))

    def terms(self, polynomial):
        for key, re, *im in polynomial:
            c = enclose(re) + UNIT * enclose(*im) if any(map(Fraction, im)) else enclose(re)
            if c != 0:
                powers = (self.values[k] ** n for k, n in enumerate(key) if n and k >= self.dim)
                yield tuple(key[: self.dim]), math.prod(powers, start=c)

    def denominator(self, quotient):
        terms = [c for _, c in self.terms(quotient["denominator"])]
        total = sum(terms, ZERO)
        if not is_nonzero(total):
            coefficients = [enclose(c) for _, *parts in quotient["denominator"] for c in parts]
            size = sum(map(abs, terms + coefficients), ZERO)
            refute(self.is_generic and abs(total).b <= (size * iv.mpf(TINY)).a)
            raise Unsure
        return total

    def polynomial(self, quotient):
        if isinstance(quotient, dict):
            below = self.denominator(quotient)
            return {key: c / below for key, c in self.polynomial(quotient["numerator"]).items()}
        total = {}
        for key, c in self.terms(quotient):
            total[key] = total[key] + c if key in total else c
        return total

    def number(self, quotient):
        return self.polynomial(quotient).get((0,) * self.dim, ZERO)

    def test(self):
        identities = self.data["identities"]
        for quotient in quotients([self.data["fields"], identities]):
            self.denominator(quotient)
        for length in (entry["normal"]["length"] for entry in identities if entry["normal"]):
            if occurring(length) & self.free and not self.number(length).real.a > 0:
                raise Unsure
        for identity in identities:
            with suppress(Unsure):
                self.compare(identity)

    def point(self, surfaces):
        parts = [{key: c.real for key, c in q.items()} for q in surfaces]
        parts += [{key: c.imag for key, c in q.items()} for q in surfaces]
        equations = [p for p in parts if any(c != 0 for c in p.values())]
        for _ in range(2):
            x = [self.rng.uniform(-2, 2) for _ in range(self.dim)]
            if not equations:
                return list(map(iv.mpf, x))
            if box := common_zero(equations, list(map(mp.mpf, x))):
                return box
        raise Unsure

    def normal(self, surfaces, x, k):
        refute(len(surfaces) != 1)
        slopes = [(ZERO + evaluate(q, x)).real for q in gradient(surfaces[0], self.dim)]
        length = iv.sqrt(sum(c**2 for c in slopes))
        if not is_nonzero(length):
            raise Unsure
        return slopes[k] / length

    def compare(self, identity):
        surfaces = [self.polynomial(surface["polynomial"]) for surface in identity["where"]]
        x, formula = self.point(surfaces), [*identity["left"], *identity["right"], "-"]
        orders = {}
        for step in formula:
            if isinstance(step, dict) and "unknown" in step:
                orders.setdefault(step["unknown"], []).append(step["orders"])
        fields = {
            j: Series(x, wanted).run(self.data["fields"][j], self.polynomial)
            for j, wanted in orders.items()
        }
        plain = Series(x)

        def leaf(step):
            if isinstance(step, list) or "numerator" in step:
                return self.polynomial(step)
            if "normal" in step:
                return {plain.origin: self.normal(surfaces, x, step["normal"])}
            c = fields[step["unknown"]].get(tuple(step["orders"]), ZERO)
            return {plain.origin: c * math.prod(map(math.factorial, step["orders"]))}

        refute(is_nonzero(plain.run(formula, leaf).get(plain.origin, ZERO)))
