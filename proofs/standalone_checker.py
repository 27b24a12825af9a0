"""A second checker for verified-poly certificates, written from docs/format/ alone.

    python proofs/standalone_checker.py FILE...

Exit status: 0 if every file is proved, 1 if one is not, 2 if one cannot be read. The file shares
no code with the package and needs only the standard library. A refusal starts with the rule it
applies: "syntax", "limit", or a numbered condition of the page such as "majorant 5.2". An
acceptance starts with the kind and states the claim, on one line.
"""

import json
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from fractions import Fraction
from hashlib import sha256
from itertools import accumulate, pairwise, product
from math import comb, lcm, perm, prod
from typing import Any, NamedTuple, TypeVar

MAX_DEGREE = 10_000  # of one exponent, and of a kernel
MAX_DIGITS = 200_000  # of one integer
MAX_TERMS = 1_000_000  # of one computed polynomial
MAX_WORK = 300_000_000  # for one certificate, in steps of roughly a microsecond

NUMBER = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,31}")
UNKNOWN = re.compile(NAME.pattern + r"(\[[1-9][0-9]{0,2}\])?")
KEYS = {
    "exact": "symbols unknowns operator source solution",
    "enclosure": "symbols unknowns operator intervals source solution subdivision witness",
    "approximate": "symbols unknowns operator intervals source subdivision answer box "
    "residual_bound distance",
    "kernel": "unknowns operator degree basis multipliers",
    "no-solution": "unknowns operator source multiplier",
    "bound": "polynomial box lower upper subdivision",
    "dirichlet": "source boundary quadric solution cofactor",
}

# A polynomial maps keys to nonzero rationals. A key lists the exponents of the variables, of the
# symbols, and last of i (0 or 1). So each value is one "part", and equal polynomials compare equal.
Key = tuple[int, ...]
Rational = Fraction | int
Poly = dict[Key, Rational]
Box = list[tuple[Fraction, Fraction]]
Claim = tuple[object, ...]  # the verified values that a statement is about
T = TypeVar("T")


class Quotient(NamedTuple):
    num: Poly
    den: Poly | None = None  # None in the first form


class Ball(NamedTuple):
    mid: Poly
    rad: Poly


class Rejected(Exception):
    """The certificate is not accepted, for the reason given."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


# ---- Limits. They can only refuse, so soundness does not depend on these estimates.

WORK: ContextVar[int] = ContextVar("WORK", default=0)


def spend(steps: int, size: int = 0) -> None:
    """Charge, before doing them, for operations on fractions of `size` bits."""
    WORK.set(WORK.get() + steps * (1 + size * size // 2_000_000))
    require(WORK.get() <= MAX_WORK, f"limit: more than MAX_WORK = {MAX_WORK} steps")


def bits(values: Iterable[Rational]) -> int:
    return max((c.numerator.bit_length() + c.denominator.bit_length() for c in values), default=0)


# ---- Polynomials and balls


def collect(terms: Iterable[tuple[Key, Rational]]) -> Poly:
    out: Poly = {}
    for key, c in terms:
        out[key] = out[key] + c if key in out else c
        if len(out) > MAX_TERMS:
            raise Rejected(f"limit: more than MAX_TERMS = {MAX_TERMS} terms")
    return {key: c for key, c in out.items() if c}


def add(*polys: Poly) -> Poly:
    spend(4 * sum(map(len, polys)), max((bits(p.values()) for p in polys), default=0))
    return collect(term for p in polys for term in p.items())


def scaled(factor: Rational, p: Poly) -> Poly:
    return {key: factor * c for key, c in p.items() if factor}


def absolute(p: Poly) -> Poly:
    return {key: -c if c < 0 else c for key, c in p.items()}


def nonnegative(p: Poly) -> bool:
    return all(c >= 0 for c in p.values())


def real(p: Poly) -> bool:
    return not any(key[-1] for key in p)


def times(p: Poly, q: Poly, derive: int = 0, i_squared: int = -1) -> Poly:
    """p q, where the first `derive` generators of p differentiate instead of multiplying."""

    def terms() -> Iterable[tuple[Key, Rational]]:
        for (a, c), (b, d) in product(p.items(), q.items()):
            factor = prod(map(perm, b[:derive], a[:derive]))  # zero if an order exceeds a degree
            if factor:
                key = [b[k] - a[k] if k < derive else b[k] + a[k] for k in range(len(a) - 1)]
                sign = i_squared if a[-1] and b[-1] else 1
                yield (*key, a[-1] ^ b[-1]), c * d * (sign * factor)

    if p and q:
        order = max(sum(a[:derive]) for a in p)
        size = bits(p.values()) + bits(q.values()) + order * MAX_DEGREE.bit_length()
        spend(len(p) * len(q) * (4 + len(next(iter(p)))), size)
    return collect(terms())


def ball_times(a: Ball, b: Ball, derive: int = 0) -> Ball:
    outer = times(add(absolute(a.mid), a.rad), b.rad, derive, +1)
    return Ball(times(a.mid, b.mid, derive), add(outer, times(a.rad, absolute(b.mid), derive, +1)))


def minus(a: Ball, b: Ball) -> Ball:
    return Ball(add(a.mid, scaled(-1, b.mid)), add(a.rad, b.rad))


def contains(outer: Ball, inner: Ball) -> bool:
    gap = absolute(add(outer.mid, scaled(-1, inner.mid)))
    return nonnegative(add(outer.rad, scaled(-1, add(gap, inner.rad))))


def dot_is(row: Sequence[Quotient], column: Sequence[Quotient], rhs: Quotient, derive: int) -> bool:
    """Whether row . column = rhs. Denominators hold no variable, so derivatives pass them by."""

    def by(p: Poly, den: Poly | None) -> Poly:
        return p if den is None else times(p, den)

    terms = [Quotient(scaled(-1, rhs.num), rhs.den)]
    for a, b in zip(row, column, strict=True):
        terms.append(Quotient(times(a.num, b.num, derive), by(a.den, b.den) if a.den else b.den))
    num: Poly = {}
    den: Poly | None = None
    for term in terms:
        if term.den == den:
            num = add(num, term.num)
        elif term.num:
            num = add(by(num, term.den), by(term.num, den))
            den = by(den, term.den) if den else term.den
    return not num


# ---- Cells and Bernstein coefficients


def cells(box: Box, subdivision: object, rule: str) -> list[Box]:
    stack, out = [box], []
    for k in listed(subdivision, natural):
        require(stack, f"{rule}: the subdivision goes on after its last cell")
        require(k <= len(box), f"{rule}: the subdivision halves a side that does not exist")
        top = stack.pop()
        if k == 0:
            out.append(top)
            continue
        low, high = top[k - 1]
        spend(10 + len(box), bits((low, high)))
        for half in ((low + high) / 2, high), (low, (low + high) / 2):
            stack.append([*top[: k - 1], half, *top[k:]])
    require(not stack, f"{rule}: the subdivision leaves a gap")
    return out


def expand(p: Poly, axis: int, n: int, a: int, b: int, weights: list[int], q: int) -> Poly:
    """q^n W times the Bernstein coefficients on (a/q, b/q), given weights[k] = W / C(n, k)."""
    lines: dict[Key, list[int]] = {}
    for key, value in p.items():
        line = lines.setdefault(key[:axis] + key[axis + 1 :], [0] * (n + 1))
        line[n - key[axis]] = int(value) * q ** (n - key[axis])
    out: Poly = {}
    for rest, line in lines.items():
        taylor = []  # each synthetic division by (x - a) leaves one coefficient of the shift
        for k in range(n + 1):
            line = list(accumulate(line, lambda high, c: high * a + c))
            taylor.append(line.pop() * (b - a) ** k * weights[k])
        for j in range(n + 1):  # p_j = sum of C(j, k) taylor[k], by Pascal's rule
            if taylor[0]:
                out[(*rest[:axis], j, *rest[axis:])] = taylor[0]
            taylor = [c + d for c, d in pairwise(taylor)]
    return out


def bernstein(polys: list[Poly], boxes: list[Box], first: int) -> tuple[int, list[list[Poly]]]:
    """Expand each polynomial on its box, in common degrees, in the generators from `first` on.

    Returns a positive scale and, for every index j, the list of scale * p_j. Working with
    integers over one scale saves a gcd at each step.
    """
    axes = range(first, first + len(boxes[0]))
    degrees = [max((key[axis] for p in polys for key in p), default=0) for axis in axes]
    indices = prod(n + 1 for n in degrees)
    others = sum(max(1, len({key[:first] + key[axes.stop :] for key in p})) for p in polys)
    require(indices * others <= MAX_TERMS, f"limit: more than MAX_TERMS = {MAX_TERMS} terms")
    scale = 1
    for den in {c.denominator for p in polys for c in p.values()}:
        spend(1 + scale.bit_length() * den.bit_length() // 200_000)
        scale = lcm(scale, den)
    polys = [{key: c.numerator * (scale // c.denominator) for key, c in p.items()} for p in polys]
    for axis, n, sides in zip(axes, degrees, zip(*boxes, strict=True), strict=True):
        width = bits(end for side in sides for end in side)
        size = max(bits(p.values()) for p in polys) + n * (width + 2)
        spend(indices * others * (5 + n * (2_000 + size * (1 + width // 200)) // 10_000))
        q = lcm(*(end.denominator for side in sides for end in side))
        binomials = [comb(n, k) for k in range(n + 1)]
        whole = lcm(*binomials)
        weights = [whole // c for c in binomials]
        polys = [
            expand(p, axis, n, int(a * q), int(b * q), weights, q)
            for p, (a, b) in zip(polys, sides, strict=True)
        ]
        scale *= q**n * whole
    # Every index gets an entry, since a coefficient that is zero must be tested too.
    out: dict[Key, list[Poly]] = {
        j: [{} for _ in polys] for j in product(*(range(n + 1) for n in degrees))
    }
    for slot, p in enumerate(polys):
        for key, c in p.items():
            out[key[first : axes.stop]][slot][key[:first] + (0,) * len(axes) + key[axes.stop :]] = c
    return scale, list(out.values())


def bernstein_balls(ball: Ball, box: Box) -> tuple[int, list[Ball]]:
    scale, pairs = bernstein(list(ball), [box, [(abs(a), abs(b)) for a, b in box]], 0)
    return scale, [Ball(mid, rad) for mid, rad in pairs]


def size_at_most(balls: Iterable[Ball], box: Box | None, bound: Fraction) -> bool:
    for ball in balls:
        scale, pieces = (1, [ball]) if box is None else bernstein_balls(ball, box)
        most = (bound * scale) ** 2
        for mid, rad in pieces:
            squares = collect((key[:-1], c * c) for key, c in add(absolute(mid), rad).items())
            if any(square > most for square in squares.values()):
                return False
    return bound >= 0  # squaring lost the sign


# ---- Syntax


def integer(text: str) -> int:
    """int(text), in pieces that stay below any setting of CPython's digit limit."""
    require(len(text) <= MAX_DIGITS, f"limit: more than MAX_DIGITS = {MAX_DIGITS} digits")
    if len(text) <= 600:
        return int(text)
    if text[0] == "-":
        return -integer(text[1:])
    half = len(text) // 2
    return int(integer(text[:-half]) * 10**half + integer(text[-half:]))


def natural(value: Any) -> int:
    require(type(value) is int and value >= 0, "syntax: expected a natural")
    return int(value)


def number(value: object) -> Fraction:
    match = NUMBER.fullmatch(value) if isinstance(value, str) else None
    if match is None:
        raise Rejected("syntax: expected a number")
    num, den = integer(match[1]), integer(match[2] or "1")
    require(den, "syntax: a number has the denominator zero")
    spend(1, bits((num, den)))
    return Fraction(num, den)


def listed(value: Any, read: Callable[[Any], T], length: int | None = None) -> list[T]:
    require(isinstance(value, list), "syntax: expected a list")
    require(length in (None, len(value)), f"syntax: expected a list of length {length}")
    return [read(item) for item in value]


def keyed(value: Any, keys: str, optional: str = "") -> None:
    good = isinstance(value, dict) and set(value) - set(optional.split()) == set(keys.split())
    require(good, f"syntax: expected an object with the keys {keys}")


def names(value: object, pattern: re.Pattern[str]) -> list[str]:
    def name(text: Any) -> str:
        require(isinstance(text, str) and pattern.fullmatch(text), "syntax: expected a name")
        require(text != "I", "syntax: I is not a name")
        return str(text)

    return listed(value, name)


def read_box(value: object, sides: int) -> Box:
    box = [(low, high) for low, high in listed(value, lambda v: listed(v, number, 2), sides)]
    require(all(low <= high for low, high in box), "syntax: a side of a box has low > high")
    return box


def read_header(data: dict[str, Any], form: str, keys: str) -> None:
    require(data.get("format") == form, "syntax: unknown format")
    require(type(data.get("version")) is int and data["version"] == 1, "syntax: unknown version")
    keyed(data, f"format version {keys}", "labels")
    pending = [data.get("labels")]  # labels mean nothing here, but the ban on floats covers them
    while pending:
        value = pending.pop()
        spend(1)
        require(not isinstance(value, float), "syntax: a float")
        if isinstance(value, dict | list):
            pending.extend(value.values() if isinstance(value, dict) else value)


class Certificate:
    """Reads the shared keys. Each kind's method checks its conditions and returns its claim."""

    def __init__(self, data: Any) -> None:
        require(isinstance(data, dict), "syntax: a certificate is an object")
        kind = data.get("kind")
        require(isinstance(kind, str) and kind in KEYS, "syntax: unknown kind")
        read_header(data, "verified-poly", f"kind variables {KEYS[kind]}")
        variables, symbols = names(data["variables"], NAME), names(data.get("symbols", []), NAME)
        unknowns = names(data.get("unknowns", []), UNKNOWN)
        everything = variables + symbols + unknowns
        require(variables, "syntax: no variables")
        require(len(set(everything)) == len(everything), "syntax: a name occurs twice")
        self.data: dict[str, Any] = data
        self.variables, self.symbols, self.unknowns = variables, symbols, unknowns
        self.nv, self.ns, self.n = len(variables), len(symbols), len(unknowns)
        self.one: Key = (0,) * (self.nv + self.ns + 1)  # the key of the real constant term
        self.B = self.matrix(data.get("operator", []), None, self.n)
        self.m = len(self.B)
        if "operator" in data:
            require(any(b.num for row in self.B for b in row), "syntax: the operator is zero")

    def polynomial(self, value: object) -> Poly:
        out: Poly = {}
        seen: set[Key] = set()
        for term in listed(value, lambda v: v):
            require(isinstance(term, list) and len(term) in (2, 3), "syntax: expected a term")
            exponents = tuple(listed(term[0], natural, self.nv + self.ns))
            require(exponents not in seen, "syntax: a monomial occurs twice")
            seen.add(exponents)
            out |= {(*exponents, part): c for part, c in enumerate(map(number, term[1:])) if c}
        small = all(max(key) <= MAX_DEGREE for key in out)
        require(small, f"limit: an exponent above MAX_DEGREE = {MAX_DEGREE}")
        return out

    def has_variable(self, p: Poly) -> bool:
        return any(any(key[: self.nv]) for key in p)

    def has_symbol(self, p: Poly) -> bool:
        return any(any(key[self.nv : -1]) for key in p)

    def quotient(self, value: Any) -> Quotient:
        if not isinstance(value, dict):
            return Quotient(self.polynomial(value))
        keyed(value, "numerator denominator")
        den = self.polynomial(value["denominator"])
        require(not self.has_variable(den), "syntax: a variable in a denominator")
        require(self.has_symbol(den), "syntax: no symbol in a denominator")  # so it is not zero
        return Quotient(self.polynomial(value["numerator"]), den)

    def matrix(self, value: object, rows: int | None, columns: int) -> list[list[Quotient]]:
        return listed(value, lambda row: listed(row, self.quotient, columns), rows)

    def numeric(self, value: object, rule: str) -> Poly:
        num, den = self.quotient(value)
        require(den is None and not self.has_symbol(num), f"{rule}: not numeric")
        return num

    def ball(self, value: Any, rule: str = "ball") -> Ball:
        keyed(value, "mid rad")
        ball = Ball(self.numeric(value["mid"], rule), self.numeric(value["rad"], rule))
        require(nonnegative(ball.rad), f"{rule}: a negative radius")
        return ball

    # ---- Enclosing on a cell

    def substitute(self, p: Poly, point: list[Fraction]) -> Poly:
        degree = max((sum(key[self.nv : -1]) for key in p), default=0)
        spend(len(p) * (4 + 4 * self.ns), bits(p.values()) + degree * bits(point))
        terms = []
        for key, c in p.items():
            powers = prod(s**e for s, e in zip(point, key[self.nv : -1], strict=True))
            terms.append((key[: self.nv] + (0,) * self.ns + key[-1:], c * powers))
        return collect(terms)

    def enclose(self, value: Quotient, cell: Box, rule: str) -> Ball:
        centre = [(low + high) / 2 for low, high in cell]
        far = [abs(low + high) / 2 + (high - low) / 2 for low, high in cell]
        upper = self.substitute(absolute(value.num), far)
        lower = self.substitute(absolute(value.num), [abs(c) for c in centre])
        ball = Ball(self.substitute(value.num, centre), add(upper, scaled(-1, lower)))
        if value.den is None:
            return ball
        require(real(value.den), f"{rule}: a denominator is not real")
        m, r = (Fraction(p.get(self.one, 0)) for p in self.enclose(Quotient(value.den), cell, rule))
        require(r < abs(m), f"{rule}: a denominator may vanish")
        unit: Poly = {self.one: 1 / (m * m - r * r)}
        return ball_times(ball, Ball(scaled(m, unit), scaled(r, unit)))

    def act(self, ops: list[list[Quotient]], balls: list[Ball], cell: Box, rule: str) -> list[Ball]:
        """<ops> applied to balls. Every entry is enclosed, even one that meets a zero ball."""
        out = []
        for row in ops:
            spend(50 * len(row) * (1 + self.ns))
            pairs = zip(row, balls, strict=True)
            terms = [ball_times(self.enclose(op, cell, rule), b, self.nv) for op, b in pairs]
            out.append(Ball(add(*(t.mid for t in terms)), add(*(t.rad for t in terms))))
        return out

    def solves(self, u: list[Quotient], f: list[Quotient]) -> bool:
        return all(dot_is(row, u, rhs, self.nv) for row, rhs in zip(self.B, f, strict=True))

    def times_operator(self, w: list[Quotient]) -> list[Poly]:
        """The row w B, in the kinds that have no symbols and hence no denominators."""
        pairs = list(zip(w, self.B, strict=True))
        return [add(*(times(a.num, row[j].num) for a, row in pairs)) for j in range(self.n)]

    # ---- The kinds

    def exact(self) -> Claim:
        f = listed(self.data["source"], self.quotient, self.m)
        u = listed(self.data["solution"], self.quotient, self.n)
        require(self.solves(u, f), "exact 1: B u is not f")
        return f, u

    def enclosure(self) -> Claim:
        return self.enclosed(self.data)

    def enclosed(self, data: dict[str, Any]) -> tuple[Box, list[Ball], list[Ball]]:
        """Check the source, solution and witness in `data`: this certificate, or its correction."""
        f, u = (
            listed(data["source"], self.ball, self.m),
            listed(data["solution"], self.ball, self.n),
        )
        intervals = read_box(self.data["intervals"], self.ns)
        pieces = cells(intervals, self.data["subdivision"], "enclosure 1")
        for cell in pieces:
            self.act(self.B, [Ball({}, {})] * self.n, cell, "enclosure 2")
        witness = data["witness"]
        method = witness.get("method") if isinstance(witness, dict) else None
        require(method in ("majorant", "symbolic"), "syntax: unknown method")
        (self.majorant if method == "majorant" else self.symbolic)(witness, f, u, pieces)
        return intervals, f, u

    def majorant(self, data: Any, f: list[Ball], u: list[Ball], pieces: list[Box]) -> None:
        keyed(data, "method rows inverse scalar pivot potential majorant")
        rows = listed(data["rows"], natural)
        inverse = self.matrix(data["inverse"], self.n, len(rows))
        scalar = self.quotient(data["scalar"])
        pivot = (*listed(data["pivot"], natural, self.nv), *self.one[self.nv :])
        g, most = (listed(data[key], lambda v: v, len(rows)) for key in ("potential", "majorant"))
        require(rows, "majorant 1: no rows")
        require(all(a < b for a, b in pairwise(rows)), "majorant 1: the rows do not increase")
        require(all(i < self.m for i in rows), "majorant 1: a row does not exist")
        balls = [
            self.ball({"mid": a, "rad": b}, "majorant 2") for a, b in zip(g, most, strict=True)
        ]
        for i, row in enumerate(self.B):
            require(i in rows or f[i] == Ball({}, {}), "majorant 3: a row left out has a source")
            for target, column in zip(rows, zip(*inverse, strict=True), strict=True):
                entry = scalar if i == target else Quotient({})
                require(dot_is(row, column, entry, 0), "majorant 4: B N is not E on the rows")
        for cell in pieces:
            op = self.enclose(scalar, cell, "majorant 5")
            e, rho = Fraction(op.mid.get(pivot, 0)), op.rad.get(pivot, 0)
            require(rho < abs(e), "majorant 5.1: the pivot may vanish")
            a = add({pivot: 2 * abs(e)}, scaled(-1, add(absolute(op.mid), op.rad)))
            for i, ball in zip(rows, balls, strict=True):
                room = Ball({}, times(a, ball.rad, self.nv, +1))
                defect = minus(f[i], ball_times(op, Ball(ball.mid, {}), self.nv))
                require(contains(room, defect), "majorant 5.2: A M does not bound f - E g")
            image = self.act(inverse, balls, cell, "majorant 5")
            require(all(map(contains, u, image)), "majorant 5.3: U does not contain N (g, M)")

    def symbolic(self, data: Any, f: list[Ball], u: list[Ball], pieces: list[Box]) -> None:
        def first_form(value: object) -> Poly:
            num, den = self.quotient(value)
            require(den is None, "symbolic 1: a quotient has the second form")
            return num

        def response(value: Any) -> tuple[int, Key, list[Poly]]:
            keyed(value, "row exponents numerators")
            alpha = tuple(listed(value["exponents"], natural, self.nv))
            return natural(value["row"]), alpha, listed(value["numerators"], first_form, self.n)

        keyed(data, "method denominator numerators responses")
        d, p = first_form(data["denominator"]), listed(data["numerators"], first_form, self.n)
        responses = listed(data["responses"], response)
        require(d and real(d), "symbolic 1: D is zero or not real")
        require(not self.has_variable(d), "symbolic 1: a variable occurs in D")
        wanted = sorted({(i, key[: self.nv]) for i, ball in enumerate(f) for key in ball.rad})
        require([r[:2] for r in responses] == wanted, "symbolic 2: not the responses f asks for")
        rhs = [Quotient(times(d, ball.mid)) for ball in f]
        require(self.solves([Quotient(x) for x in p], rhs), "symbolic 3: B P is not D f")
        polys, radii = [d, *p], []
        for i, alpha, q in responses:
            unit = times(d, {alpha + self.one[self.nv :]: 1})
            rhs = [Quotient(unit if row == i else {}) for row in range(self.m)]
            require(self.solves([Quotient(x) for x in q], rhs), "symbolic 3: B Q is not D x^alpha")
            parts = [(key, c) for key, c in f[i].rad.items() if key[: self.nv] == alpha]
            radii.append({self.one[:-1] + key[-1:]: c for key, c in parts})
            polys += q
        for cell in pieces:
            # Both conditions are homogeneous, so the common positive scale plays no part.
            _, expanded = bernstein(polys, [cell] * len(polys), self.nv)
            ds = [entry[0].get(self.one, 0) for entry in expanded]
            require(min(ds) > 0 or max(ds) < 0, "symbolic 4.1: D may vanish")
            for (d_j, *rest), (k, ball) in product(expanded, enumerate(u)):
                p_j, *q_j = rest[k :: self.n]
                spread = (times(rho, absolute(q), 0, +1) for rho, q in zip(radii, q_j, strict=True))
                inside = contains(ball_times(Ball(d_j, {}), ball), Ball(p_j, add(*spread)))
                require(inside, "symbolic 4.2: U does not contain a Bernstein quotient")

    def approximate(self) -> Claim:
        data = self.data
        f, v = listed(data["source"], self.ball, self.m), listed(data["answer"], self.ball, self.n)
        box = None if data["box"] is None else read_box(data["box"], self.nv)
        bound = number(data["residual_bound"])
        intervals = read_box(data["intervals"], self.ns)
        pieces = cells(intervals, data["subdivision"], "approximate 1")
        for cell in pieces:
            residual = map(minus, f, self.act(self.B, v, cell, "approximate 1"))
            require(size_at_most(residual, box, bound), "approximate 1: the residual is too large")
        claim = intervals, f, v, box, bound
        distance = data["distance"]
        if distance is None:
            return claim
        keyed(distance, "bound base correction")
        bound = number(distance["bound"])
        base = listed(
            distance["base"], lambda b: Ball(self.numeric(b, "approximate 2"), {}), self.n
        )
        source, w = [Ball({}, {})] * self.m, [Ball({}, {})] * self.n
        if distance["correction"] is not None:
            keyed(distance["correction"], "source solution witness")
            _, source, w = self.enclosed(distance["correction"])  # condition 3
        for cell in pieces:
            defect = map(minus, f, self.act(self.B, base, cell, "approximate 1"))
            require(all(map(contains, source, defect)), "approximate 4: F does not contain f - B b")
        error = map(minus, map(minus, v, base), w)
        require(size_at_most(error, box, bound), "approximate 5: the distance is too large")
        return *claim, bound

    def kernel(self) -> Claim:
        def places(polys: Iterable[Poly]) -> list[tuple[int, Key, int]]:
            """Spelled so that Python's order on tuples is the order on places."""
            return [(sum(key[:-1]), key[:-1], j) for j, p in enumerate(polys) for key in p]

        degree = natural(self.data["degree"])
        require(degree <= MAX_DEGREE, f"limit: a degree above MAX_DEGREE = {MAX_DEGREE}")
        basis = self.matrix(self.data["basis"], None, self.n)
        multipliers = self.matrix(self.data["multipliers"], None, self.m)
        greatest = set()
        for u in basis:
            require(any(x.num for x in u), "kernel 1: a member is zero")
            require(self.solves(u, [Quotient({})] * self.m), "kernel 1: B u is not zero")
            greatest.add(top := max(places(x.num for x in u)))
            require(top[0] <= degree, "kernel 1: a member's degree is above N")
        require(len(greatest) == len(basis), "kernel 2: two members share their greatest place")
        least = {min(row) for w in multipliers if (row := places(self.times_operator(w)))}
        # Divisors of an uncovered place are uncovered. So it suffices to grow the uncovered
        # places degree by degree, and to stop once they outnumber the members.
        count, layer = 0, {(self.one[:-1], j) for j in range(self.n)}
        for _ in range(degree + 1):
            for _, gamma, k in least:
                spend(len(layer) * self.nv)
                layer = {(a, j) for a, j in layer if j != k or any(map(int.__lt__, a, gamma))}
            count += len(layer)
            if count > len(basis):
                break
            spend(len(layer) * self.nv**2)
            layer = {((*a[:k], e + 1, *a[k + 1 :]), j) for a, j in layer for k, e in enumerate(a)}
        require(count == len(basis), "kernel 3: members and uncovered places differ in number")
        return degree, basis

    def no_solution(self) -> Claim:
        f = listed(self.data["source"], self.quotient, self.m)
        w = listed(self.data["multiplier"], self.quotient, self.m)
        require(not any(self.times_operator(w)), "no-solution 1: w B is not zero")
        require(not dot_is(w, f, Quotient({}), self.nv), "no-solution 2: w f is zero")
        return (f,)

    def bound(self) -> Claim:
        data = self.data
        ball, box = self.ball(data["polynomial"]), read_box(data["box"], self.nv)
        lower, upper = number(data["lower"]), number(data["upper"])
        require(real(ball.mid) and real(ball.rad), "bound 1: the ball is not real")
        for cell in cells(box, data["subdivision"], "bound 2"):
            scale, balls = bernstein_balls(ball, cell)
            pairs = [(mid.get(self.one, 0), rad.get(self.one, 0)) for mid, rad in balls]
            require(lower * scale <= min(m - r for m, r in pairs), "bound 3: lower is too high")
            require(max(m + r for m, r in pairs) <= upper * scale, "bound 3: upper is too low")
        return ball, box, lower, upper

    def dirichlet(self) -> Claim:
        f, g, q, u, h = (self.quotient(self.data[key]).num for key in KEYS["dirichlet"].split())
        require(real(q), "dirichlet 1: q is not real")
        require(
            max((sum(key[:-1]) for key in q), default=0) == 2, "dirichlet 1: q is not quadratic"
        )
        spend(self.nv**2)
        laplacian: Poly = {(*self.one[:k], 2, *self.one[k + 1 :]): 1 for k in range(self.nv)}
        require(times(laplacian, u, self.nv) == f, "dirichlet 2: the Laplacian of u is not f")
        require(u == add(g, times(q, h)), "dirichlet 3: u - g is not q h")
        return f, g, q, u


# ---- Statements. They are written after the verdict and spend no work, so they cannot change it.

EXACT_DIGITS = 60  # a fraction or a terminating decimal with no more digits is written exactly
KEPT_DIGITS = 15  # of any other number
LISTED = 12  # the most terms of a polynomial, or members of a basis, that are written out


def leading(num: int, den: int) -> tuple[str, int, bool]:
    """Over EXACT_DIGITS digits of num/den > 0, the first one's exponent, and whether more follow."""
    shift = EXACT_DIGITS + 3 - (num.bit_length() - den.bit_length()) * 30103 // 100_000  # log10(2)
    power = 5 ** abs(shift) << abs(shift)
    digits, rest = divmod(num * power, den) if shift > 0 else divmod(num, den * power)
    return str(digits), len(str(digits)) - 1 - shift, rest > 0


def decimal(digits: str, exponent: int, mark: str = "") -> str:
    """Write d.ddd times 10^exponent, with `mark` after the last digit."""
    point, suffix = (exponent + 1, "") if -5 < exponent < 9 else (1, f"e{exponent}")
    digits = "0" * (1 - point) + (digits if mark else digits.rstrip("0")).ljust(point, "0")
    point = max(point, 1)
    return f"{digits[:point]}.{digits[point:]}".rstrip(".") + mark + suffix


def summed(terms: Iterable[str]) -> str:
    return " + ".join(terms).replace(" + -", " - ") or "0"


def spelled(value: Any) -> str:
    """An unambiguous text for the digest. Hexadecimal takes linear time and has no digit limit."""
    if isinstance(value, dict):
        return "{" + ",".join(f"{key}:{spelled(value[key])}" for key in sorted(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(spelled, value)) + "]"
    return "none" if value is None else f"{value.numerator:x}/{value.denominator:x}"


class Statement:
    """Each kind's method words the claim that the method of `Certificate` by that name returns."""

    def __init__(self, certificate: Certificate) -> None:
        self.c = certificate
        self.abridged = False  # whether anything was rounded, shortened or replaced
        self.has_radius = False

    def text(self, method: str, claim: Claim) -> str:
        c = self.c
        groups = {"variables": c.variables, "symbols": c.symbols, "unknowns": c.unknowns}
        named = "; ".join(f"{role} {', '.join(group)}" for role, group in groups.items() if group)
        text = f"{getattr(self, method)(*claim)} ({named})"
        if self.has_radius:
            text += "; +- gives the radii of each coefficient's real and imaginary parts"
        if self.abridged:
            # Of all values: a rounded bound has no mark, so the digest must tell which one it is.
            digest = sha256(spelled((c.B, claim)).encode()).hexdigest()
            text += f"; abridged, digest of the exact values {digest}"
        return text

    def number(self, value: Rational, direction: int = 0) -> str:
        """Exact if short. Else rounded up (+1), rounded down (-1), or cut and marked "..." (0)."""
        if not value:
            return "0"
        sign, num, den = "-" if value < 0 else "", abs(value.numerator), value.denominator
        digits, exponent, more = leading(num, den)
        forms = []
        if max(num, den) < 10**EXACT_DIGITS and num * den < 10**EXACT_DIGITS:
            forms.append(str(abs(value)))
        if not more and len(digits.rstrip("0")) <= EXACT_DIGITS:
            forms.append(decimal(digits, exponent))
        if forms:
            return sign + min(forms, key=len)
        self.abridged = True
        away = direction == (-1 if sign else 1)
        kept = str(int(digits[:KEPT_DIGITS]) + away)  # a carry makes it one digit longer
        return sign + decimal(kept, exponent + len(kept) - KEPT_DIGITS, "" if direction else "...")

    def term(self, p: Poly, monomial: Key, unknown: str) -> str:
        a, b = (self.number(p.get((*monomial, part), 0)) for part in (0, 1))
        imaginary = b[:-1] + "I" if b in ("1", "-1") else f"{b}*I"
        factor = a if b == "0" else imaginary if a == "0" else f"({summed([a, imaginary])})"
        powers = list(zip(self.c.variables + self.c.symbols, monomial, strict=True))
        derive = self.c.nv if unknown else 0
        rest = [x if e == 1 else f"{x}^{e}" for x, e in powers[derive:] if e]
        if unknown:
            orders = [x if e == 1 else f"{x}, {e}" for x, e in powers[:derive] if e]
            rest.append(f"diff({unknown}, {', '.join(orders)})" if orders else unknown)
        if rest and factor in ("1", "-1"):
            return factor[:-1] + "*".join(rest)
        return "*".join([factor, *rest])

    def polynomial(self, p: Poly, unknown: str = "", whole: bool = False) -> str:
        """p, or the operator p applied to `unknown`."""
        monomials = {key[:-1] for key in p}
        if len(monomials) > LISTED and not whole:
            self.abridged = True
            return f"<polynomial of {len(monomials)} terms>"
        return summed(self.term(p, monomial, unknown) for monomial in sorted(monomials)[::-1])

    def entry(self, value: Quotient | Ball, unknown: str = "") -> str:
        first = self.polynomial(value[0], unknown, whole=bool(unknown))
        if not value[1]:
            return first
        second = self.polynomial(value[1], whole=bool(unknown))
        if isinstance(value, Quotient):
            return f"({first})/({second})"
        self.has_radius = True
        return f"({first}) +- ({second})"

    def equations(self, f: Sequence[Quotient | Ball]) -> str:
        rows = []
        for row, rhs in zip(self.c.B, f, strict=True):
            pairs = zip(row, self.c.unknowns, strict=True)
            left = summed(self.entry(b, name) for b, name in pairs if b.num or b.den)
            rows.append(f"{left} = {self.entry(rhs)}")
        return rows[0] if len(rows) == 1 else "{" + "; ".join(rows) + "}"

    def fields(self, u: Sequence[Quotient | Ball]) -> str:
        rows = [f"{name} = {self.entry(x)}" for name, x in zip(self.c.unknowns, u, strict=True)]
        return rows[0] if len(rows) == 1 else "{" + "; ".join(rows) + "}"

    def ranges(self, generators: list[str], box: Box) -> str:
        """Long ends are cut, not rounded: rounding inwards would empty a narrow side."""
        sides = zip(generators, box, strict=True)
        return ", ".join(f"{x} in [{self.number(a)}, {self.number(b)}]" for x, (a, b) in sides)

    def given(self, intervals: Box, f: list[Ball]) -> str:
        symbols = f"all real {self.ranges(self.c.symbols, intervals)} and " if intervals else ""
        return f"for {symbols}every source in {self.equations(f)}"

    def exact(self, f: list[Quotient], u: list[Quotient]) -> str:
        text = f"{self.fields(u)} solves {self.equations(f)}"
        if self.c.symbols:
            text += f" for all complex {', '.join(self.c.symbols)} at which no denominator vanishes"
        return text

    def enclosure(self, intervals: Box, f: list[Ball], u: list[Ball]) -> str:
        radius = max((r for ball in u for r in ball.rad.values()), default=0)
        return (
            f"{self.given(intervals, f)}, an exact polynomial solution lies in {self.fields(u)}, "
            f"whose largest radius is {self.number(radius)}"
        )

    def approximate(
        self,
        intervals: Box,
        f: list[Ball],
        v: list[Ball],
        box: Box | None,
        residual: Fraction,
        distance: Fraction | None = None,
    ) -> str:
        text = f"{self.given(intervals, f)}, and every answer in {self.fields(v)}, "
        text += f"the residual is at most {self.number(residual, +1)}"
        if distance is not None:
            text += f" and an exact polynomial solution is within {self.number(distance, +1)}"
            text += " of the answer"
        if box is None:
            return f"{text}, in the modulus of each coefficient"
        return f"{text}, in the modulus of each component for {self.ranges(self.c.variables, box)}"

    def kernel(self, degree: int, basis: list[list[Quotient]]) -> str:
        self.abridged |= len(basis) > LISTED
        members = f"<{len(basis)} members>"
        if len(basis) <= LISTED:
            members = f"[{', '.join(map(self.fields, basis))}]"
        return (
            f"the polynomial solutions of {self.equations([Quotient({})] * self.c.m)} of degree "
            f"at most {degree} have, over the complex numbers, the basis {members}"
        )

    def no_solution(self, f: list[Quotient]) -> str:
        return f"no polynomials satisfy {self.equations(f)}"

    def bound(self, ball: Ball, box: Box, lower: Fraction, upper: Fraction) -> str:
        chain = f"{self.number(lower, -1)} <= {self.entry(ball)} <= {self.number(upper, +1)}"
        every = " and every polynomial in that ball" if ball.rad else ""
        return f"{chain} for all {self.ranges(self.c.variables, box)}{every}"

    def dirichlet(self, f: Poly, g: Poly, q: Poly, u: Poly) -> str:
        name = "u"
        while name in self.c.variables:
            name += "_"
        laplacian = summed(f"diff({name}, {x}, 2)" for x in self.c.variables)
        return (
            f"{name} = {self.polynomial(u)} solves {laplacian} = {self.polynomial(f)} everywhere, "
            f"and {name} = {self.polynomial(g)} wherever {self.polynomial(q)} = 0"
        )


# ---- Entry points


def judge(data: object, state: bool) -> tuple[bool, str]:
    WORK.set(0)
    try:
        certificate = Certificate(data)
        kind = certificate.data["kind"]
        method = kind.replace("-", "_")
        claim = getattr(certificate, method)()
    except Rejected as reason:
        return False, str(reason)
    except MemoryError:
        return False, "limit: out of memory"
    try:
        return True, f"{kind}: {Statement(certificate).text(method, claim) if state else ''}"
    except Exception as error:  # such as MemoryError; the verdict stands
        return True, f"{kind}: the claim holds but could not be written ({type(error).__name__})"


def check(data: object) -> tuple[bool, str]:
    """The verdict on a parsed certificate, with its claim or the reason for refusing it."""
    return judge(data, state=True)


def parse(text: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "syntax: a key occurs twice")
        return dict(pairs)

    def no_float(_: str) -> None:
        raise Rejected("syntax: a float")

    try:
        return json.loads(
            text,
            object_pairs_hook=unique,
            parse_int=integer,
            parse_float=no_float,
            parse_constant=no_float,
        )
    except ValueError as error:
        raise Rejected(f"syntax: not JSON ({error})") from None
    except (RecursionError, MemoryError):
        raise Rejected("limit: the JSON is nested too deeply or is too large") from None


def check_text(text: str) -> tuple[bool, str]:
    """The verdict on the text of a certificate or of a table."""
    WORK.set(0)
    text = text.removeprefix("\ufeff")
    # Not splitlines(): it also splits at characters that a JSON string may hold.
    lines = [line for line in text.split("\n") if line.strip(" \t\r")]
    try:
        header = parse(lines[0]) if lines else None
    except Rejected:
        header = None  # perhaps a certificate on several lines; if not, it fails again below
    where = first = ""
    try:
        if not (isinstance(header, dict) and header.get("format") == "verified-poly-table"):
            return check(parse(text))
        read_header(header, "verified-poly-table", "count")
        require(0 < natural(header["count"]) == len(lines) - 1, "table: the count is wrong")
        for position, line in enumerate(lines[1:], 1):
            where = f" (certificate {position})"
            proved, message = judge(parse(line), state=position == 1)
            require(proved, message)
            first = first or message
    except Rejected as reason:
        return False, f"{reason}{where}"
    return True, f"table: all {len(lines) - 1} certificates hold; the first is {first}"


def main(paths: list[str]) -> int:
    if not paths or paths[0] in ("-h", "--help"):
        print("usage: standalone_checker.py FILE...", file=sys.stderr)
        return 2
    status = 0
    for path in paths:
        try:
            with open(path, "rb") as file:
                raw = file.read()
            text = raw.decode(json.detect_encoding(raw))
        except (OSError, UnicodeError) as error:
            print(f"{path}: cannot be read: {error}", file=sys.stderr)
            status = 2
            continue
        proved, message = check_text(text)
        print(f"{path}: {'proved' if proved else 'NOT PROVED'}: {message}")
        status = max(status, 0 if proved else 1)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
