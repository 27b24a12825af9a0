"""The tools from which certificates of version 3 are made, from docs/format/cells.md alone.

`Cell` follows the page's formulas and tests none of its conditions. So a claim has exactly the
page's bounds, and a forgery stays consistent after the step that it gets wrong.
"""

import math
from fractions import Fraction
from itertools import product

import forging
from forging import EPS, XY, X, down, edit, start, up
from kinds.function_tools import (
    XYZ,
    Poly,
    Run,
    box,
    exactly,
    generators,
    points,
    postfix,
    roots,
    scaled,
)
from kinds.function_truth import Ellipsoid, dot, eliminate, minus, numbers, turn

VARIABLES = {X: "x", XY: "x y", XYZ: "x y z"}
NEW = {"abs", "erf", "xlogx", "min", "max", "^", "atan2"}
BINARY = {"+", "-", "*", "/", "min", "max", "^", "atan2"}
HALF, UNIT, BOTH_SIDES = Fraction(1, 2), box("0 1"), box("-1 1")
CELL, SMOOTH = "cell", "cell without rough steps"
RULES = {"bound": "bound 6", "integral": "integral 2", "sup": "norm 5"}


def steps(spell, text):
    """Pairs of a step and its mark: "!" if it is rough, and "?" if its y counts as nonnegative."""
    for word in map(str.strip, text.split(",")):
        bare = word.rstrip("!?")
        yield bare if bare in NEW else postfix(spell, bare)[0], word[len(bare) :]


def expression(spell, text):
    return [step for step, _ in steps(spell, text)]


def walk(stack, plan, part):
    """The boxes that a list of cuts, each a pair of a side and a share, leaves to the cells."""
    for entry in plan:
        sides = stack.pop()
        if cut := part(entry):
            (a, b), k = sides[cut[0]], cut[0]
            middle = a + (b - a) * Fraction(cut[1])
            stack += [[*sides[:k], side, *sides[k + 1 :]] for side in ((middle, b), (a, middle))]
        yield None if cut else sides


def bernstein(p, sides=None):
    """The coefficients, each with whether it belongs to a corner."""
    degrees = [max((key[k] for key in p.terms), default=0) for k in range(p.dim)]
    pairs = zip(generators(p.dim), sides or [(-1, 1)] * p.dim, strict=True)
    terms = p([s * (b - a) + a for s, (a, b) in pairs]).terms

    def share(i, j, n):
        return Fraction(math.comb(j, i), math.comb(n, i))

    for index in product(*(range(n + 1) for n in degrees)):
        value = sum(c * math.prod(map(share, key, index, degrees)) for key, c in terms.items())
        yield Fraction(value), all(j in (0, n) for j, n in zip(index, degrees, strict=True))


def ends(p, alpha=0):
    values = [value for value, _ in bernstein(p)]
    return min(values) - alpha, max(values) + alpha


def mean(p):
    even = ((key, c) for key, c in p.terms.items() if not any(n % 2 for n in key))
    return sum((c / math.prod(n + 1 for n in key) for key, c in even), Fraction(0))


def times(pair, factor):
    return pair[0] * factor, pair[1] * abs(factor)


class Cell(Run):
    """One cell's pairs and model. On an ellipsoid, x is the chart's v."""

    def __init__(self, t, x, ellipsoid, short):
        self.t, self.x, self.ellipsoid, self.short = t, x, ellipsoid, short
        self.degree, self.model, self.axes = 2, [], range(len(x))
        if ellipsoid:
            q = self.centred(ellipsoid.quadric)(x) * (1 / ellipsoid.r) + 1
            self.rho = self.reciprocal(*self.sqrt(q, 0))
            self.w = self.arithmetic("*", (t[0], 0), self.rho)

    def centred(self, p):
        return p([s + c for s, c in zip(generators(p.dim), self.ellipsoid.centre, strict=True)])

    def constant(self, value, error=0):
        return self.x[0].lift(value), error

    def hull(self, a, b):
        return self.constant(HALF * (a + b), HALF * abs(b - a))

    def leaf(self, mid, rad):
        if not self.ellipsoid:
            return mid(self.x), rad([p.norm() for p in self.x])
        terms, pair = self.centred(mid).terms.items(), None
        for j in range(mid.degree, -1, -1):
            a = Poly(mid.dim, (term for term in terms if sum(term[0]) == j))(self.x), 0
            pair = self.arithmetic("+", self.arithmetic("*", pair, self.w), a) if pair else a
        return pair[0], pair[1] + rad([max(map(abs, side)) for side in self.ellipsoid.sides])

    def run(self, marked):
        stack = []
        for step, mark in marked:
            if isinstance(step, dict):
                stack.append(self.leaf(*(Poly(len(self.x), step[key]) for key in ("mid", "rad"))))
                continue
            count = 0 if step == "pi" else 1 + (step in BINARY)
            operands = [stack.pop() for _ in range(count)][::-1]
            if mark == "!":
                self.model.append(None)
                stack.append(self.rough(step, *operands))
            else:
                stack.append(self.smooth(step, *operands, is_above=mark == "?"))
        return stack[0]

    def smooth(self, step, a=None, b=None, is_above=False):
        if isinstance(step, int):
            return self.power(a, step)
        if step in ("+", "-", "*", "/"):
            return self.arithmetic(step, a, b)
        if step in ("min", "max"):
            return self.extremes(a, b)[step == "max"]
        if step == "^":
            return self.exp(*self.arithmetic("*", self.log(*a), b))
        if step == "xlogx":
            return self.arithmetic("*", self.log(*a), a)
        if step == "atan2":
            return self.atan2(a, b, is_above)
        return getattr(self, step)(*a or ())

    def abs(self, p, alpha):
        low, high = ends(p)
        if low >= 0 or high <= 0:
            return p if low >= 0 else p * -1, alpha
        return self.constant(max(high, -low) / 2, max(high, -low) / 2 + alpha)

    def extremes(self, a, b):
        gap, total = (self.arithmetic(sign, a, b) for sign in "-+")
        low, high = ends(*gap)
        if low >= 0 or high <= 0:
            return (b, a) if low >= 0 else (a, b)
        return [times(self.arithmetic(sign, total, self.abs(*gap)), HALF) for sign in "-+"]

    def erf(self, p, alpha):
        centre, rest, place = p.constant, p - p.constant, len(self.model)
        slope, value = (
            Fraction(2 / math.sqrt(math.pi) / math.exp(centre**2)),
            exactly("erf", centre),
        )
        r = self.cut((rest - rest * rest * centre) * slope + value)
        self.model.append(None)
        factor = self.arithmetic("/", self.constant(2), self.sqrt(*self.pi()))
        bell = self.exp(*times(self.arithmetic("*", (p, 0), (p, 0)), -1))
        q, beta = self.arithmetic("*", factor, bell)
        gap = sum((r.diff(k) - q * p.diff(k)).norm() + beta * p.diff(k).norm() for k in self.axes)
        later, self.model = self.model[place + 1 :], self.model[:place]
        pair = self.take(r, abs(r.constant - value) + gap + 2 * alpha)
        self.model += later
        return pair

    def atan2(self, y, x, is_above):
        (left, right), (bottom, top) = ends(*x), ends(*y)
        cases = [(left, 0), (bottom, HALF), (-top, -HALF)]
        cases += [(-right, 1)] * (is_above or bottom >= 0) + [(-right, -1)] * (top < 0)
        turns = max(cases, key=lambda case: case[0])[1]
        offset = times(self.pi(), turns) if turns else self.constant(0)
        if abs(turns) == HALF:
            return self.arithmetic("-", offset, self.atan(*self.arithmetic("/", x, y)))
        return self.arithmetic("+", offset, self.atan(*self.arithmetic("/", y, x)))

    def at(self, step, value, sign):
        r, eta = self.smooth(step, self.constant(value))
        return r.constant + sign * eta

    def rough(self, step, a, b=None):
        low, high = ends(*(b if step == "/" else a))
        if step in ("sin", "cos", "atan2"):
            return self.constant(0, Fraction(22, 7) if step == "atan2" else 1)
        if step == "/":
            return self.arithmetic("*", a, self.hull(1 / low, 1 / high))
        if step == "sqrt":
            return self.hull(roots(max(low, 0), 64)[0], roots(max(high, 0), 64)[1])
        if step in ("^", "xlogx") and high <= 0:
            return self.constant(0)
        if step == "^":
            z, eta = self.smooth("^", self.constant(high), self.constant(ends(*b)[high > 1]))
            return self.hull(0, z.constant + eta)
        if step == "xlogx":
            return self.hull(high * self.at("log", high, -1), 0)
        if step == "cosh":
            low, high = max(low, -high, 0), max(high, -low)
        return self.hull(self.at(step, low, -1), self.at(step, high, 1))


def charts(region, triangles, dim):
    """Functions from t to x and the weight; the square of the factor; and any ellipsoid."""

    def on_simplex(vertices, scale):
        def chart(t):
            x, share, g = [t[0].lift(c) for c in vertices[0]], 1, t[0].lift(scale)
            for k, (a, b) in enumerate(zip(vertices, vertices[1:], strict=False)):
                g, share = g * share, t[k] * share
                x = [p + share * c for p, c in zip(x, minus(b, a), strict=True)]
            return x, g

        return chart

    def on_box(t):
        sides = numbers(region["sides"])
        x = [s * (b - a) + a for s, (a, b) in zip(t, sides, strict=True)]
        return x, t[0].lift(math.prod(b - a for a, b in sides))

    def on_ellipsoid(k, sign):
        def chart(t):
            h, v = [(b - a) / 2 for a, b in shape.sides], [s * 2 - 1 for s in t[1:]]
            v.insert(k, t[0].lift(sign))
            g = t[0] ** (dim - 1) * (2 ** (dim - 1) * math.prod(h))
            return [p * c for p, c in zip(v, h, strict=True)], g

        return chart

    if region["method"] == "box":
        return [on_box], 1, None
    if region["method"] == "ellipsoid":
        shape = Ellipsoid(region, dim)
        return [on_ellipsoid(k, sign) for k in range(dim) for sign in (-1, 1)], 1, shape
    vertices = numbers(sum(region.get("holes", []), region["vertices"]))
    if region["method"] == "simplex":
        edges = [minus(v, vertices[0]) for v in vertices[1:]]
        gram = eliminate([[dot(a, b) for a in edges] for b in edges])[0]
        return [on_simplex(vertices, 1)], gram, None
    corners = [[vertices[k] for k in triangle] for triangle in triangles]
    return [on_simplex(v, turn(*v)) for v in corners], 1, None


def cut(side, share):
    return {"method": "cut", "side": side, "share": str(share)}


def cell(model=(), subdivision=(0,)):
    return {"method": "cell", "model": list(model), "subdivision": list(subdivision)}


def cover(*entries, triangles=""):
    """Each triangle is a word of hexadecimal digits."""
    triangles = [[int(k, 16) for k in word] for word in triangles.split()]
    return {"method": "cover", "triangles": triangles, "entries": list(entries)}


def holed(vertices, *holes):
    return {"method": "holed", "vertices": points(vertices), "holes": list(map(points, holes))}


def follow(use, spell, text, region, plan=None, triangles="", parts=(0,), short=None):
    """A cover, and the bounds that it gives. A plan lists the entries of each chart alike."""
    dim, witness = len(VARIABLES[spell].split()), cover(triangles=triangles)
    maps, square, shape = charts(region, witness["triangles"], dim)
    plan, total, spread, lows, highs, reached = plan or [CELL], 0, 0, [], [], []
    boxes = walk([[(0, 1)] * dim], plan, lambda e: type(e) is tuple and (e[0] - 1, e[1]))
    for chart, (entry, sides) in product(maps, list(zip(plan, boxes, strict=True))):
        if sides is None:
            witness["entries"].append(cut(*entry))
            continue
        x, g = chart(t := scaled(sides))
        run, beta = Cell(t, x, shape, short), 0
        p, alpha = run.run((step, mark * (entry == CELL)) for step, mark in steps(spell, text))
        if use == "integral":
            for _ in range(dim if shape else 0):
                g, beta = run.arithmetic("*", (g, beta), run.rho)
            volume = math.prod(b - a for a, b in sides)
            total += volume * mean(p * g)
            spread += volume * (alpha * (mean(g) + beta) + beta * p.norm())
        else:
            for part in filter(None, walk([[(-1, 1)] * dim], parts, lambda k: k and (k - 1, HALF))):
                for value, is_corner in bernstein(p, part):
                    lows.append(value - alpha)
                    highs.append(value + alpha)
                    reached += [value - alpha] * is_corner
        witness["entries"].append(cell(run.model, parts))
    if use == "integral":
        lows = highs = [(total + d) * f for d in (-spread, spread) for f in roots(square, 256)]
    return witness, max(reached) if use == "sup" else min(lows), max(highs)


def head(kind, spell, lower, upper, **keys):
    return start(kind, VARIABLES[spell], version=3, lower=str(lower), upper=str(upper), **keys)


def stated(kind, spell, text, region, witness, lower, upper):
    keys = {"expression": expression(spell, text), "region": region, "witness": witness}
    return head(kind, spell, lower, upper, **keys)


def bound(text, region=UNIT, spell=X, **options):
    return stated("bound", spell, text, region, *follow("bound", spell, text, region, **options))


def integral(text, region=UNIT, spell=X, **options):
    found = follow("integral", spell, text, region, **options)
    return stated("integral", spell, text, region, *found)


def valid(name, base, **changes):
    return forging.valid(f"{base['kind']}: cells, {name}", base, **changes)


def forge(rule, name, base, **changes):
    forging.forge(rule, f"cells, {name}", base, **changes)


def tight(name, base, sharp=""):
    """A valid certificate, and forgeries of each bound. Those named in `sharp` become false."""
    rule = RULES.get(base.get("norm", {}).get("method", base["kind"]), "norm 6")
    for key, moved in (("lower", up), ("upper", down)):
        mark = "" if key in sharp or sharp == "both" else " (true)"
        forge(rule, f"{name}, {key} bound moved in{mark}", base, **{key: moved(base[key])})
    return valid(name, base)


def wide(base, **changes):
    """With bounds so far apart that they reject nothing."""
    return edit(base, lower=str(-1 / EPS), upper=str(1 / EPS), **changes)
