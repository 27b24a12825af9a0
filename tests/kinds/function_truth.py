"""A test of the claim of a certificate of version 2 or 3, which ignores the witness.

Values at sample points are enclosed in intervals, and small polynomials are integrated exactly.
Other integrals come from Gauss rules of two orders, with a wide allowance for their difference and
for rounding; or, where there may be a kink, from intervals over slices of the region.
A claim about something that is no region passes, since nothing can be sampled.
"""

import math
import operator
import random
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

import numpy as np
from kinds.function_tools import Poly, act, generators, mp, pole_integral, roots, scaled
from mpmath.ctx_iv import MPIntervalContext

iv = MPIntervalContext()
iv.prec = 400
BINARY = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
HALF = Fraction(1, 2)
KINKED_BINARY = {"min", "max", "^", "atan2"}
KINKED = KINKED_BINARY | {"abs", "erf", "xlogx", "sqrt"}


class Refuted(Exception):
    """The claim is surely false."""


class Unsure(Exception):
    """This part of the test can tell nothing."""


def is_true(certificate) -> bool:
    """False only if the claim is surely false."""
    try:
        with suppress(Unsure):
            KINDS[certificate["kind"]](certificate, len(certificate["variables"]))
    except Refuted:
        return False
    return True


def refute(condition):
    if condition:
        raise Refuted


def numbers(rows):
    return [[Fraction(c) for c in row] for row in rows]


def enclose(value):
    if not isinstance(value, Fraction | int | str):
        return value
    value = Fraction(value)
    return iv.mpf(value.numerator) / value.denominator


def below(a, b):
    """Whether surely a < b, for intervals or rationals."""
    return enclose(a).b < enclose(b).a


def within(value, lower, upper):
    refute(below(value, lower) or below(upper, value))


def evaluator(p):
    """An interval for the value at a point, in integers until the last step."""
    scale = math.lcm(*(c.denominator for c in p.terms.values()))
    tops = [max((key[k] for key in p.terms), default=0) for k in range(p.dim)]
    terms = {key: c.numerator * (scale // c.denominator) for key, c in p.terms.items()}

    def value(point):
        rest, denominator = terms, scale
        for x, top in zip(point, tops, strict=True):
            (a, b), merged = x.as_integer_ratio(), {}
            powers = {n: a**n * b ** (top - n) for n in {key[0] for key in rest}}
            for key, c in rest.items():
                merged[key[1:]] = merged.get(key[1:], 0) + c * powers[key[0]]
            rest, denominator = merged, denominator * b**top
        return iv.mpf(rest.get((), 0)) / denominator

    return value


# Regions.


def eliminate(matrix):
    """The determinant and the inverse of a positive definite matrix."""
    n, determinant = len(matrix), Fraction(1)
    rows = [[*row, *(Fraction(j == k) for j in range(n))] for k, row in enumerate(matrix)]
    for k in range(n):
        if (pivot := rows[k][k]) <= 0:
            raise Unsure
        determinant, top = determinant * pivot, [c / pivot for c in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, top, strict=True)] for row in rows]
        rows[k] = top
    return determinant, [row[n:] for row in rows]


def minus(a, b):
    return [p - q for p, q in zip(a, b, strict=True)]


def dot(a, b):
    return sum(p * q for p, q in zip(a, b, strict=True))


def between(a, b, share):
    return [p + (q - p) * share for p, q in zip(a, b, strict=True)]


def turn(a, b, c):
    (p, q), (r, s) = minus(b, a), minus(c, a)
    return p * s - q * r


def on_segment(a, b, point):
    return dot(minus(a, point), minus(b, point)) <= 0 and turn(a, b, point) == 0


@cache
def gauss(n):
    nodes, weights = np.polynomial.legendre.leggauss(n)
    return (nodes + 1) / 2, weights / 2


def grid(n, dim):
    """A Gauss rule on the unit cube: an array for each coordinate, and the weights."""
    nodes, weights = (np.meshgrid(*[part] * dim) for part in gauss(n))
    return [t.ravel() for t in nodes], math.prod(weights).ravel()


def simplex_mean(p, vertices):
    n = len(vertices) - 1
    t, edges = generators(n), [minus(v, vertices[0]) for v in vertices[1:]]
    p = p([dot(t, column) + c for c, *column in zip(vertices[0], *edges, strict=True)])
    return sum(
        c * math.factorial(n) * math.prod(map(math.factorial, key)) / math.factorial(n + sum(key))
        for key, c in p.terms.items()
    )


def simplex_rule(vertices, n):
    nodes, weights = grid(n, len(vertices) - 1)
    corners, share = np.array(vertices, float)[:, :, None], 1
    x = corners[0]
    for k, t in enumerate(nodes):
        weights, share = weights * share * (k + 1), share * t
        x = x + share * (corners[k + 1] - corners[k])
    return x, weights


class Region:
    """Each has its bounding box `sides`, its `measure`, and a `rule` whose weights sum to 1."""

    def __init__(self, data, dim):
        self.dim, self.rng, self.patches = dim, random.Random(0), 1
        self.read(data)

    def share(self):
        return Fraction(self.rng.randrange(1, 64), 64)


class Box(Region):
    def read(self, data):
        self.sides = numbers(data["sides"])
        self.measure = enclose(math.prod(b - a for a, b in self.sides))
        if self.dim == 2:
            (a, b), (c, d) = self.sides
            self.vertices = [[a, c], [b, c], [b, d], [a, d]]

    def point(self, shares):
        return [a + (b - a) * t for (a, b), t in zip(self.sides, shares, strict=True)]

    def samples(self):
        corners = [t for t, _ in zip(product((0, 1), repeat=self.dim), range(8), strict=False)]
        others = [[self.share() for _ in self.sides] for _ in range(5)]
        return list(map(self.point, [*corners, [HALF] * self.dim, *others]))

    def __contains__(self, point):
        return all(a <= x <= b for x, (a, b) in zip(point, self.sides, strict=True))

    def faces(self, point):
        return [k for k in range(2 * self.dim) if point[k // 2] == self.sides[k // 2][k % 2]]

    def edge(self):
        for k in range(2 * self.dim):
            for t in (HALF, 1 - Fraction(1, 2**120), self.share())[: 3 if self.dim > 1 else 1]:
                yield k, [self.point(k % 2 if j == k // 2 else t for j in range(self.dim))]

    def mean(self, p):
        def power(n, a, b):
            return sum(a**k * b ** (n - k) for k in range(n + 1)) / (n + 1)

        return sum(
            c * math.prod(power(n, *side) for n, side in zip(key, self.sides, strict=True))
            for key, c in p.terms.items()
        )

    def rule(self, n):
        nodes, weights = grid(n, self.dim)
        pairs = zip(nodes, self.sides, strict=True)
        return np.array([float(a) + float(b - a) * t for t, (a, b) in pairs]), weights


class Simplex(Region):
    def read(self, data):
        self.vertices = numbers(data["vertices"])
        if len(self.vertices) < 2:
            raise Unsure
        self.sides = [[min(x), max(x)] for x in zip(*self.vertices, strict=True)]
        edges = [minus(v, self.vertices[0]) for v in self.vertices[1:]]
        gram = eliminate([[dot(a, b) for a in edges] for b in edges])[0]
        self.measure = iv.sqrt(enclose(gram)) / math.factorial(len(edges))

    def samples(self):
        found = [between(self.vertices[k - 1], v, HALF) for k, v in enumerate(self.vertices)]
        inner = [between(self.rng.choice(self.vertices), v, self.share()) for v in found * 2]
        return self.vertices + found + inner

    def mean(self, p):
        return simplex_mean(p, self.vertices)

    def rule(self, n):
        return simplex_rule(self.vertices, n)


class Polygon(Region):
    def read(self, data):
        self.vertices = v = numbers(data["vertices"])
        if self.dim != 2 or len(v) < 3:
            raise Unsure
        self.sides = [[min(x), max(x)] for x in zip(*v, strict=True)]
        self.edges = list(zip(v, v[1:] + v[:1], strict=True))
        self.fan = [(turn(v[0], a, b) / 2, [v[0], a, b]) for a, b in self.edges[1:-1]]
        self.area, self.patches = sum(area for area, _ in self.fan), len(self.fan)
        self.measure = enclose(abs(self.area))
        if not self.area:
            raise Unsure

    def samples(self):
        v = self.vertices[:: 1 + len(self.vertices) // 12]
        inner = [between(between(*self.rng.sample(v, 2), HALF), a, self.share()) for a in v]
        return v + [point for point in inner if point in self]

    def faces(self, point):
        return [k for k, (a, b) in enumerate(self.edges) if on_segment(a, b, point)]

    def __contains__(self, point):
        level = ((a, b) for a, b in self.edges if (a[1] > point[1]) != (b[1] > point[1]))
        crossings = sum((turn(a, b, point) > 0) == (b[1] > a[1]) for a, b in level)
        return crossings % 2 == 1 or bool(self.faces(point))

    def edge(self):
        for k, (a, b) in list(enumerate(self.edges))[:: 1 + len(self.edges) // 12]:
            yield from ((k, [between(a, b, t)]) for t in (HALF, self.share() ** 3))

    def mean(self, p):
        return sum(area * simplex_mean(p, corners) for area, corners in self.fan) / self.area

    def rule(self, n):
        rules = [(float(a / self.area), *simplex_rule(corners, n)) for a, corners in self.fan]
        return np.hstack([x for _, x, _ in rules]), np.hstack([a * w for a, _, w in rules])


class Holed(Polygon):
    def read(self, data):
        super().read(data)
        for vertices in data["holes"]:
            hole = Polygon({"vertices": vertices}, self.dim)
            self.vertices, self.edges = self.vertices + hole.vertices, self.edges + hole.edges
        self.fan = [(area, v) for v in self.triangles() if (area := turn(*v) / 2)]
        self.area, self.patches = sum(area for area, _ in self.fan), len(self.fan)
        self.measure = enclose(abs(self.area))
        if not self.area:
            raise Unsure

    def triangles(self):
        """From vertical slabs, so that no node of a rule lies in a hole."""
        for left, right in pairwise(sorted({x for x, _ in self.vertices})):
            crossings = sorted(
                [between(a, b, (x - a[0]) / (b[0] - a[0])) for x in (left, right)]
                for a, b in self.edges
                if min(a[0], b[0]) <= left < max(a[0], b[0])
            )
            for (a, b), (d, c) in zip(crossings[::2], crossings[1::2], strict=True):
                yield from ([a, b, c], [a, c, d])


class Ellipsoid(Region):
    def read(self, data):
        self.quadric = e = Poly(self.dim, data["quadric"])
        axes = range(self.dim)
        if e.degree != 2:
            raise Unsure
        determinant, inverse = eliminate(
            [[e.diff(j).diff(k).constant / 2 for j in axes] for k in axes]
        )
        self.centre = [-dot(row, [e.diff(k).constant for k in axes]) / 2 for row in inverse]
        self.r = -e(self.centre)
        if self.r <= 0:
            raise Unsure
        self.spread = [[self.r * c for c in row] for row in inverse]
        widths = [self.width(self.spread[k][k]) for k in axes]
        self.sides = [[c - h, c + h] for c, h in zip(self.centre, widths, strict=True)]
        self.measure = iv.sqrt(enclose(self.r**self.dim / determinant)) * (1 + self.dim % 2)
        for n in range(self.dim, 1, -2):
            self.measure *= 2 * iv.pi / n

    @staticmethod
    def width(a):
        root, above = roots(a, 16)
        if root == above:
            return root
        unit = Fraction(2) ** ((a.numerator.bit_length() - a.denominator.bit_length()) // 2 - 12)
        while (m := math.isqrt(math.floor(a / unit**2)) + 1) > 1024:
            unit *= 2
        return m * unit

    def rays(self):
        """Pairs of points just inside and just outside, among them the ends in each variable."""
        mixed = [(b - a) * self.share() for a, b in self.sides]
        for ray in [*self.spread[:3], mixed]:
            for sign in (1, -1):
                end = [c + sign * x for c, x in zip(self.centre, ray, strict=True)]
                a = self.r / (self.quadric(end) + self.r)
                shares = set(roots(a, 0))
                if len(shares) > 1:
                    bits = 32 + max(0, a.denominator.bit_length() - a.numerator.bit_length())
                    n = math.isqrt(math.floor(a * 4**bits))
                    shares = Fraction(n, 2**bits), Fraction(n + 1, 2**bits)
                yield [between(self.centre, end, t) for t in shares]

    def samples(self):
        ends = [pair[0] for pair in self.rays()]
        return [self.centre, *ends, *(between(self.centre, x, self.share()) for x in ends[-3:])]

    def __contains__(self, point):
        return self.quadric(point) <= 0

    def faces(self, point):
        return [0] * (self.quadric(point) == 0)

    def edge(self):
        return ((0, pair) for pair in self.rays())

    def mean(self, p):
        """From the moments of the normal distribution of the same shape."""

        @cache
        def moment(key):
            if not any(key):
                return 1
            k = next(k for k, n in enumerate(key) if n)
            key = (*key[:k], key[k] - 1, *key[k + 1 :])
            return sum(
                n * self.spread[k][j] * moment((*key[:j], n - 1, *key[j + 1 :]))
                for j, n in enumerate(key)
                if n
            )

        p = p([s + c for s, c in zip(generators(self.dim), self.centre, strict=True)])
        return sum(
            c * moment(key) / math.prod(range(self.dim + 2, self.dim + sum(key) + 1, 2))
            for key, c in p.terms.items()
        )

    def rule(self, n):
        if self.dim > 3:
            raise Unsure
        (nodes, weights), angles = gauss(n), np.pi * np.arange(2 * n) / n
        sphere, shares = np.array([np.cos(angles), np.sin(angles)]), np.full(2 * n, 0.5 / n)
        if self.dim == 1:
            sphere, shares = np.array([[-1.0, 1.0]]), np.full(2, 0.5)
        if self.dim == 3:
            z = 2 * nodes - 1
            sphere = np.vstack([np.kron(sphere, np.sqrt(1 - z * z)), np.tile(z, 2 * n)])
            shares = np.kron(shares, weights)
        try:
            x = np.linalg.cholesky(np.array(self.spread, float)) @ np.kron(sphere, nodes)
        except np.linalg.LinAlgError:
            raise Unsure from None
        weights = np.kron(shares, weights * self.dim * nodes ** (self.dim - 1))
        return x + np.array(self.centre, float)[:, None], weights


def read_region(data, dim):
    shapes = {"box": Box, "simplex": Simplex, "polygon": Polygon, "ellipsoid": Ellipsoid}
    return (shapes | {"holed": Holed})[data["method"]](data, dim)


# Expressions.


def fold(steps, leaf, apply):
    stack = []
    for step in steps:
        if isinstance(step, tuple):
            stack.append(leaf(*step))
        else:
            count = 0 if step in ("pi", "u") else 2 if step in {*BINARY, *KINKED_BINARY} else 1
            stack.append(apply(step, *[stack.pop() for _ in range(count)][::-1]))
    return stack[0]


def apply_interval(step, a=None, b=None):
    if step == "pi":
        return +iv.pi
    refute(step == "/" and b.a == b.b == 0)
    refute((step == "sqrt" and a.b < 0) or (step == "log" and a.b <= 0))
    if (step == "/" and 0 in b) or (step in ("sqrt", "log") and a.a <= 0):
        raise Unsure
    if step in BINARY:
        return BINARY[step](a, b)
    if isinstance(step, int):
        return a**step
    if step == "atan":
        return iv.atan2(a, 1)
    if step not in ("sqrt", "log") and not abs(a).b < 10**9:
        raise Unsure
    if step in ("sinh", "cosh", "tanh"):
        e = iv.exp(a)
        return {"sinh": (e - 1 / e) / 2, "cosh": (e + 1 / e) / 2, "tanh": 1 - 2 / (e * e + 1)}[step]
    return getattr(iv, step)(a)


def apply_kinked(step, a=None, b=None):
    """Also the steps of version 3. An interval need only hold the values that are defined."""
    if step not in KINKED:
        return apply_interval(step, a, b)
    if step == "abs":
        return abs(a)
    if step in ("min", "max"):
        pick = min if step == "min" else max
        return iv.mpf([pick(a.a, b.a), pick(a.b, b.b)])
    if step == "erf":
        ends = [mp.erf(mp.make_mpf(end)) for end in a._mpi_]
        return iv.mpf(ends) + iv.mpf([-1, 1]) / 2**390
    if step == "atan2":
        if b.a > 0 or a.a > 0 or a.b < 0:
            return iv.atan2(a, b)
        return +iv.pi if a.a == a.b and b.b < 0 else iv.pi * iv.mpf([-1, 1])
    refute(a.b < 0 or (step == "^" and a.b == 0 and b.b <= 0))
    if step == "sqrt":
        return iv.sqrt(iv.mpf([max(a.a, 0), a.b]))
    if a.b == 0:
        return iv.mpf(0)
    if a.a > 0:
        return a * iv.log(a) if step == "xlogx" else apply_interval("exp", b * iv.log(a))
    if step == "xlogx":
        return iv.mpf([-0.37, max((a.b * iv.log(a.b)).b, 0)])
    if b.a <= 0:
        raise Unsure
    return iv.mpf([0, apply_interval("exp", b * iv.log(a.b)).b])


def span(member, sides):
    """An interval for the values of a member on a box."""
    x = [iv.mpf([enclose(a).a, enclose(b).b]) for a, b in sides]

    def leaf(p):
        small(p, p.degree)
        powers = ((c, zip(x, key, strict=True)) for key, c in p.terms.items())
        return sum(
            (enclose(c) * math.prod(t**n for t, n in pairs) for c, pairs in powers), x[0] * 0
        )

    return fold(member, leaf, apply_kinked)


def sliced_mean(region, member, power):
    """The mean of a power of a member, since Gauss rules can agree and yet miss a kink."""
    count = {1: 16, 2: 4}.get(region.dim, 1) if isinstance(region, Box) else 1
    ends = [[a + (b - a) * Fraction(k, count) for k in range(count + 1)] for a, b in region.sides]
    boxes = product(*map(pairwise, ends))
    return sum(span(member, sides) ** power for sides in boxes) / count**region.dim


def has_kinks(data, member):
    return data["version"] == 3 and any(step in KINKED for step in member)


class Expression:
    def __init__(self, steps, dim):
        self.dim = dim
        self.steps = [
            (Poly(dim, step["mid"]), Poly(dim, step["rad"])) if isinstance(step, dict) else step
            for step in steps
        ]
        leaves = [step for step in self.steps if isinstance(step, tuple)]
        self.at = {p: cache(evaluator(p)) for leaf in leaves for p in leaf}
        self.count = sum(bool(rad.terms) for _, rad in leaves)

    def choices(self):
        """For a few members, the sign that each inexact leaf gives its radius."""
        patterns = [(0, 0), (1, 1), (-1, -1), (1, -1), (-1, 1)][: 1 + 2 * self.count]
        return [[pattern[k % 2] for k in range(self.count)] for pattern in patterns]

    def value(self, point, signs):
        """The value of the member that moves each leaf as far as it can at this point."""
        signs = iter(signs)

        def leaf(mid, rad):
            reach = next(signs) * self.at[rad](tuple(map(abs, point))) if rad.terms else 0
            return self.at[mid](tuple(point)) + reach

        return fold(self.steps, leaf, apply_kinked)

    def values(self, point):
        found = []
        for signs in self.choices():
            with suppress(Unsure):
                found.append(self.value(point, signs))
        return found

    def members(self):
        """Lists of steps, in which each leaf is a 1-tuple of a polynomial."""
        for signs in map(iter, self.choices()):
            yield [
                (step[0] + step[1] * next(signs) if step[1].terms else step[0],)
                if isinstance(step, tuple)
                else step
                for step in self.steps
            ]


def small(p, degree):
    """Whether exact work at this degree is quick."""
    if math.comb(degree + p.dim, p.dim) > 40:
        raise Unsure
    return p


def as_polynomial(member, u=None):
    def apply(step, a=None, b=None):
        if step == "u":
            return u
        if step in ("+", "-", "*"):
            return BINARY[step](small(a, a.degree + b.degree * (step == "*")), b)
        if isinstance(step, int):
            return small(a, max(a.degree, 1) * step) ** step
        raise Unsure

    p = fold(member, lambda p: small(p, p.degree), apply)
    return small(p, p.degree)


SLOPES = {
    "sqrt": lambda a: 0.5 / np.sqrt(a),
    "exp": np.exp,
    "log": lambda a: 1 / a,
    "sin": np.cos,
    "cos": lambda a: -np.sin(a),
    "tan": lambda a: np.cos(a) ** -2,
    "atan": lambda a: 1 / (1 + a * a),
    "sinh": np.cosh,
    "cosh": np.sinh,
    "tanh": lambda a: np.cosh(a) ** -2,
}


def tabulate(p, x):
    """Values at the columns of x, and the sums of the terms' moduli."""
    if not p.terms:
        return np.zeros((2, x.shape[1]))
    keys, coefficients = np.array(list(p.terms)), np.array(list(p.terms.values()), float)
    terms = 1
    for row, exponents in zip(x, keys.T, strict=True):
        terms = terms * np.vander(row, exponents.max() + 1, increasing=True).T[exponents]
    return np.array([coefficients @ terms, abs(coefficients) @ abs(terms)])


def as_floats(member, x, axes=()):
    """Rows for the values and the derivatives, and rows of sizes that scale their rounding."""

    def leaf(p):
        return np.stack([tabulate(q, x) for q in (p, *map(p.diff, axes))], axis=1)

    def times(f, g):
        return np.vstack([f[:1] * g[:1], f[1:] * g[0] + f[0] * g[1:]])

    def chain(function, slope, a, size):
        value, factor = function(a[0]), slope(a[0])
        bend = abs(slope(a[0] + 1e-8 * size[0]) - factor) * 1e8
        sizes = [abs(value) + abs(factor) * size[0], *(abs(factor) * size[1:] + bend * abs(a[1:]))]
        return np.array([[value, *(factor * a[1:])], sizes])

    def apply(step, a=None, b=None):
        if step == "pi":
            return leaf(Poly(len(x), [([0] * len(x), math.pi)]))
        if step in ("+", "-"):
            return np.array([BINARY[step](a[0], b[0]), a[1] + b[1]])
        if step == "/":
            b = chain(lambda t: 1 / t, lambda t: -(t**-2), *b)
        if step in BINARY:
            return np.array([times(a[0], b[0]), times(a[1], b[1])])
        if isinstance(step, int):
            return chain(lambda t: t**step, lambda t: step * t ** (step - 1), *a)
        return chain(getattr(np, step.replace("atan", "arctan")), SLOPES[step], *a)

    return fold(member, leaf, apply)


def quadrature(region, integrand, degree, terms):
    """An interval for the mean. The rules are exact for polynomials of the given degree."""
    n, means = degree // 2 + region.dim + (12 if region.dim < 3 else 3), []
    if (n + 3) ** region.dim * region.patches * (terms + 20) > 1_000_000:
        raise Unsure
    try:
        with np.errstate(all="raise", under="ignore"):
            for x, weights in map(region.rule, (n, n + 3)):
                values, sizes = integrand(x)
                means.append(weights @ values)
            slack = 1000 * abs(means[0] - means[1]) + 1e-11 * (abs(weights) @ sizes) + 1e-300
    except (FloatingPointError, OverflowError):
        raise Unsure from None
    # Rules that disagree have not resolved the integrand, and their difference bounds nothing.
    if not abs(means[0] - means[1]) <= 1e-7 * (abs(weights) @ abs(values)):
        raise Unsure
    return iv.mpf(float(means[1])) + iv.mpf([-float(slack), float(slack)])


def mean(region, member, axes=None):
    """The mean of a member; or, with axes, that of its square and the squares of those derivatives."""
    with suppress(Unsure):
        p = as_polynomial(member)
        if axes is not None:
            p = sum(q * q for q in (small(p, 2 * p.degree), *map(p.diff, axes)))
        return enclose(region.mean(p))

    def integrand(x):
        both = as_floats(member, x, axes or ())
        return both[:, 0] if axes is None else (both**2).sum(axis=1)

    def degree(step, a=0, b=0):
        if isinstance(step, int):
            return a * step
        return max(a, b) if step in ("+", "-") else a + b

    top = fold(member, lambda p: p.degree, degree) * (1 if axes is None else 2)
    terms = sum(len(step[0].terms) if isinstance(step, tuple) else 3 for step in member)
    return quadrature(region, integrand, top, terms * (1 + len(axes or ())))


# Kinds.


def bound(data, dim):
    f = Expression(data["expression"], dim)
    for point in read_region(data["region"], dim).samples():
        for value in f.values(point):
            within(value, data["lower"], data["upper"])


def model(data, dim):
    f, p = Expression(data["expression"], dim), evaluator(Poly(dim, data["polynomial"]))
    for point in read_region(data["region"], dim).samples():
        near = p(point)
        refute(any(below(data["error"], abs(value - near)) for value in f.values(point)))


def integral(data, dim):
    f, region = Expression(data["expression"], dim), read_region(data["region"], dim)
    refute(below(data["upper"], data["lower"]))
    for point in region.samples()[:5]:
        f.values(point)
    for member in f.members():
        value = sliced_mean(region, member, 1) if has_kinks(data, member) else mean(region, member)
        within(value * region.measure, data["lower"], data["upper"])


def norm(data, dim):
    keys, lower, upper = data["norm"], data["lower"], data["upper"]
    refute(below(upper, lower) or below(upper, 0))
    if keys["method"] == "l1":
        return l1(keys, dim, lower, upper)
    region = read_region(keys["region"], dim)
    components = [Expression(steps, dim) for steps in keys["components"]]
    if keys["method"] == "sup":
        return sup(region, components, lower, upper)
    axes = range(dim if keys["method"] == "H1" else 0)

    def square(member):
        if has_kinks(data, member) and not axes:
            return sliced_mean(region, member, 2)
        return mean(region, member, axes)

    squares = [list(map(square, f.members())) for f in components]
    for pick in min, max:
        total = sum(pick(options, key=lambda value: value.a) for options in squares)
        within(iv.sqrt(abs(total * region.measure)), lower, upper)
    return None


def sup(region, components, lower, upper):
    for f, point in product(components, region.samples()):
        refute(any(below(upper, abs(value)) for value in f.values(point)))
    # Samples cannot refute a lower bound, but intervals over the whole bounding box can.
    refute(
        all(
            any(below(abs(span(member, region.sides)), lower) for member in f.members())
            for f in components
        )
    )


def l1(keys, dim, lower, upper):
    weights, least, most = [Fraction(w) for w in keys["weights"]], 0, 0
    for ball in keys["components"]:
        mid, rad = (
            {tuple(key): [abs(Fraction(c)) for c in (*parts, 0)[:2]] for key, *parts in ball[name]}
            for name in ("mid", "rad")
        )
        for key in mid | rad:
            pairs = list(zip(mid.get(key, (0, 0)), rad.get(key, (0, 0)), strict=True))
            weight = enclose(Poly(dim, [(key, 1)])(weights))
            least += weight * iv.sqrt(enclose(sum(max(m - r, 0) ** 2 for m, r in pairs)))
            most += weight * iv.sqrt(enclose(sum((m + r) ** 2 for m, r in pairs)))
    within(least, lower, upper)
    within(most, lower, upper)


class Comparison:
    def __init__(self, data, dim):
        self.data, self.dim, self.error = data, dim, Fraction(data["error"])
        self.region = region = read_region(data["region"], dim)
        self.poles, self.p = numbers(data["poles"]), Poly(dim, data["polynomial"])
        self.boundary = [Expression(steps, dim) for steps in data["boundary"]]
        self.centres = [(a + b) / 2 for a, b in region.sides]
        self.widths = [(b - a) / 2 for a, b in region.sides]
        self.at = evaluator(self.p)
        refute(self.error < 0)
        if isinstance(region, Simplex) or not all(self.widths) or (self.poles and dim != 2):
            raise Unsure
        self.scale = math.lcm(*(c.denominator for pole in self.poles for c in pole))
        self.whole = [[int(c * self.scale) for c in pole] for pole in self.poles]
        for test in self.singularities, self.misfit, self.values, self.integral, self.solution:
            with suppress(Unsure):
                test()

    def scaled(self, point):
        return [(x - c) / h for x, c, h in zip(point, self.centres, self.widths, strict=True)]

    def approximation(self, point):
        value = self.at(self.scaled(point))
        if not self.poles:
            return value
        unit, total = math.lcm(*(x.denominator for x in point)), 0
        x, y = (int(c * unit) * self.scale for c in point)
        for p, q, a, b in self.whole:
            dx, dy = x - p * unit, y - q * unit
            if not (dx or dy):
                raise Unsure
            total += ((a * dx + b * dy) * unit << 200) // (dx * dx + dy * dy)
        return value + iv.mpf([total, total + len(self.poles)]) / 2**200

    def singularities(self):
        """A solution is bounded, and so is whatever is near it."""
        residues = {}
        for x, y, a, b in self.poles:
            re, im = residues.get((x, y), (0, 0))
            residues[x, y] = re + a, im + b
        (a, b), (c, d) = (self.region.sides * 2)[:2]
        for (x, y), residue in residues.items():
            refute(any(residue) and a <= x <= b and c <= y <= d and [x, y] in self.region)

    def misfit(self):
        for k, places in self.region.edge():
            for g in self.boundary[k : k + 1]:
                for signs in g.choices():
                    refute(below(self.error, self.gap(g, signs, places)))

    def gap(self, g, signs, places):
        """The misfit at one place, or less than that between two which bracket a curved side."""
        # The data need not be defined off their side.
        with suppress(Unsure, *[Refuted] * (len(places) - 1)):
            gaps = [self.approximation(x) - g.value(x, signs) for x in places]
            return abs(gaps[0]) - 1000 * abs(gaps[0] - gaps[-1])
        return 0

    def values(self):
        for entry in self.data["values"]:
            [point], lower, upper = numbers([entry["point"]]), entry["lower"], entry["upper"]
            refute(point not in self.region or below(upper, lower))
            near = self.approximation(point)
            within(near, Fraction(lower) - self.error, Fraction(upper) + self.error)
            if len(faces := self.region.faces(point)) == 1 and faces[0] < len(self.boundary):
                for value in self.boundary[faces[0]].values(point):
                    within(value, lower, upper)

    def integral(self):
        if self.data["integral"] is None:
            return
        [(lower, upper)], region = numbers([self.data["integral"]]), self.region
        refute(upper < lower)
        centres, widths = (np.array(row, float)[:, None] for row in (self.centres, self.widths))
        total = region.measure * quadrature(
            region,
            lambda x: tabulate(self.p, (x - centres) / widths),
            self.p.degree,
            len(self.p.terms),
        )
        if self.poles:
            if isinstance(region, Ellipsoid):
                raise Unsure
            value, size = pole_integral(region.vertices, self.poles)
            total += value + iv.mpf([-1e-9, 1e-9]) * size
        reach = region.measure * enclose(self.error)
        within(total, enclose(lower) - reach, enclose(upper) + reach)

    def solution(self):
        """If all sides have one polynomial that solves the equation, it is a known solution."""
        right, region = Expression(self.data["right"], self.dim), self.region
        u, *others = [as_polynomial(next(g.members())) for g in self.boundary] or [None]
        if u is None or any(g.terms != u.terms for g in others):
            return
        image = act(Poly(self.dim, self.data["operator"]), u, [1] * self.dim)
        if image.terms != as_polynomial(next(right.members()), u).terms:
            return

        def order(step, a=0, b=0):
            if step == "u" or isinstance(step, int):
                return 1 if step == "u" else a * step
            return a + b if step == "*" else max(a, b)

        # Unless F is affine in u, the claim speaks only of solutions within the radius.
        if fold(right.steps, lambda *_: 0, order) > 1:
            distance = sum(map(abs, (u(scaled(region.sides)) - self.p).terms.values()))
            if self.poles or distance > Fraction(self.data["radius"]):
                return
        for point in region.samples():
            refute(below(self.error, abs(self.approximation(point) - enclose(u(point)))))
        for entry in self.data["values"]:
            within(u(numbers([entry["point"]])[0]), entry["lower"], entry["upper"])
        if self.data["integral"] is not None:
            within(enclose(region.mean(u)) * region.measure, *self.data["integral"])


KINDS = {
    "bound": bound,
    "model": model,
    "integral": integral,
    "norm": norm,
    "comparison": Comparison,
}
