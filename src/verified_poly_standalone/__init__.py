"""A second checker for verified-poly certificates, written from docs/format/ alone.

    python proofs/standalone_checker.py FILE...

Exit status: 0 if every file is proved, 1 if one is not, 2 if one cannot be read. The file shares
no code with the package and needs only the standard library. A refusal starts with the rule it
applies: "syntax", "limit", or a numbered condition of the page such as "majorant 5.2". An
acceptance starts with the kind and states the claim, on one line.

The file has five parts: version 1, version 2, its kind `identities`, the statements, and the
entry points.
"""

import json
import operator
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from copy import copy
from fractions import Fraction
from functools import partial
from hashlib import sha256
from itertools import accumulate, combinations, pairwise, product
from math import ceil, comb, factorial, floor, gcd, isqrt, lcm, perm, prod
from typing import Any, NamedTuple, TypeVar, cast

MAX_DEGREE = 10_000  # of one exponent, and of a kernel
MAX_DIGITS = 200_000  # of one integer
MAX_TERMS = 1_000_000  # of one computed polynomial
MAX_BITS = 8_000_000_000  # of one computed polynomial of version 2
MAX_STEPS = 50_000  # of one expression
MAX_GENERATORS = 200  # variables and symbols together, in kind `identities`
MAX_ARGUMENT = 20_000  # of the exponential function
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
KEYS_2 = {
    "bound": "expression region lower upper witness",
    "model": "expression region polynomial error witness",
    "integral": "expression region lower upper witness",
    "norm": "lower upper norm",
    "comparison": "unknown operator right region boundary polynomial poles error radius values "
    "integral witness",
    "identities": "symbols definitions unknowns fields identities",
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


def read_header(data: dict[str, Any], form: str, keys: str, version: int = 1) -> None:
    require(data.get("format") == form, "syntax: unknown format")
    known = type(data.get("version")) is int and data["version"] == version
    require(known, "syntax: unknown version")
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

    version, kinds = 1, KEYS

    def __init__(self, data: Any) -> None:
        require(isinstance(data, dict), "syntax: a certificate is an object")
        kind = data.get("kind")
        require(isinstance(kind, str) and kind in self.kinds, "syntax: unknown kind")
        read_header(data, "verified-poly", f"kind variables {self.kinds[kind]}", self.version)
        variables, symbols = names(data["variables"], NAME), names(data.get("symbols", []), NAME)
        unknowns = names(data.get("unknowns", []), UNKNOWN)
        everything = variables + symbols + unknowns
        require(variables, "syntax: no variables")
        require(len(set(everything)) == len(everything), "syntax: a name occurs twice")
        self.data: dict[str, Any] = data
        self.variables, self.symbols, self.unknowns = variables, symbols, unknowns
        self.nv, self.ns, self.n = len(variables), len(symbols), len(unknowns)
        self.one: Key = (0,) * (self.nv + self.ns + 1)  # the key of the real constant term
        system = "unknowns" in data and "operator" in data
        self.B = self.matrix(data["operator"], None, self.n) if system else []
        self.m = len(self.B)
        if system:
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
        self.bounded(ball, box, data["subdivision"], lower, upper)
        return ball, box, lower, upper

    def bounded(
        self, ball: Ball, box: Box, subdivision: object, lower: Fraction, upper: Fraction
    ) -> None:
        for cell in cells(box, subdivision, "bound 2"):
            scale, balls = bernstein_balls(ball, cell)
            pairs = [(mid.get(self.one, 0), rad.get(self.one, 0)) for mid, rad in balls]
            require(lower * scale <= min(m - r for m, r in pairs), "bound 3: lower is too high")
            require(max(m + r for m, r in pairs) <= upper * scale, "bound 3: upper is too low")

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


# ---- Version 2: real polynomials, as integers over one denominator

Terms = dict[Key, int]  # here a key lists the variables' exponents only
Vector = list[Fraction]
ZERO, ONE, HALF = Fraction(0), Fraction(1), Fraction(1, 2)


def spend_integers(count: int, size: int, factor: int = 0) -> None:
    """Charge for `count` sums of integers of `size` bits, or products by `factor` bits."""
    spend(1 + count * (100_000 + size * (60 + factor)) // 1_000_000)


def hold(count: int, size: int) -> None:
    require(count <= MAX_TERMS, f"limit: more than MAX_TERMS = {MAX_TERMS} terms")
    require(count * size <= MAX_BITS, f"limit: more than MAX_BITS = {MAX_BITS} bits")


def width(values: Iterable[int]) -> int:
    return max(map(int.bit_length, values), default=0)


def cleared(values: Sequence[Rational]) -> tuple[list[int], int]:
    """The values as integers over their least common denominator."""
    den = 1
    for each in {c.denominator for c in values}:
        spend_integers(4, den.bit_length(), each.bit_length())
        den = lcm(den, each)
    hold(len(values), den.bit_length())
    spend_integers(2 * len(values), den.bit_length(), bits(values))
    return [c.numerator * (den // c.denominator) for c in values], den


def total(values: Iterable[Rational]) -> Fraction:
    """A sum whose cost is charged as its denominator grows."""
    out = ZERO
    for value in values:
        spend_integers(30, bits([out]), bits([value]) // 8)
        out += value
    return out


def put(key: Key, axis: int, exponent: int) -> Key:
    return (*key[:axis], exponent, *key[axis + 1 :])


def gathered(terms: Iterable[tuple[Key, int]]) -> Terms:
    return cast(Terms, collect(terms))


class Real:
    """The polynomial terms/den in d variables. It is in lowest terms, and holds no zero term."""

    def __init__(self, d: int, terms: Terms, den: int = 1) -> None:
        spend(10 + len(terms) // 2)
        spend(2, den.bit_length())
        common = gcd(den, *terms.values())
        self.d, self.den = d, den // common
        self.terms = {key: c // common for key, c in terms.items() if c}
        self.size = max(width(self.terms.values()), self.den.bit_length())
        spend_integers(2 * len(terms), self.size, common.bit_length())

    @staticmethod
    def of(d: int, p: Poly) -> "Real":
        values, den = cleared(list(p.values()))
        return Real(d, {key[:d]: c for key, c in zip(p, values, strict=True)}, den)

    def lift(self, value: "Real | Rational") -> "Real":
        if isinstance(value, Real):
            return value
        return Real(self.d, {(0,) * self.d: value.numerator}, value.denominator)

    def __add__(self, other: "Real | Rational") -> "Real":
        both = self, self.lift(other)
        den, size = lcm(*(p.den for p in both)), sum(p.size for p in both)
        terms: Terms = {}
        for p in both:
            factor = den // p.den
            hold(len(p.terms), size)
            spend_integers(5 * len(p.terms), p.size, factor.bit_length() // 5)
            for key, c in p.terms.items():
                terms[key] = terms.get(key, 0) + c * factor
        return Real(self.d, terms, den)

    def __neg__(self) -> "Real":
        return Real(self.d, {key: -c for key, c in self.terms.items()}, self.den)

    def __sub__(self, other: "Real | Rational") -> "Real":
        return self + -other

    def __mul__(self, other: "Real | Rational") -> "Real":
        q = self.lift(other)
        return Real(self.d, multiply(self, q), self.den * q.den)

    def degrees(self) -> list[int]:
        return [max(column) for column in zip((0,) * self.d, *self.terms, strict=True)]

    def degree(self) -> int:
        return max(map(sum, self.terms), default=0)

    def coefficient(self, *axes: int) -> Fraction:
        """Of the product of those variables. With none, it is the value p(0)."""
        return Fraction(self.terms.get(tuple(map(axes.count, range(self.d))), 0), self.den)

    def diff(self, k: int) -> "Real":
        terms = {put(key, k, key[k] - 1): c * key[k] for key, c in self.terms.items() if key[k]}
        return Real(self.d, terms, self.den)

    def at(self, point: Vector) -> Fraction:
        terms, den, size = self.terms, self.den, self.size
        for k, (x, n) in enumerate(zip(point, self.degrees(), strict=True)):
            growth = n * bits([x])
            size += growth
            spend_integers(10 * len(terms), size, growth // 4)
            powers = {e: x.numerator**e * x.denominator ** (n - e) for e in {a[k] for a in terms}}
            terms = gathered((put(key, k, 0), c * powers[key[k]]) for key, c in terms.items())
            den *= x.denominator**n
        spend(1, size)
        return Fraction(sum(terms.values()), den)

    def chebyshev(self) -> tuple[Fraction, Fraction]:
        """The constant coefficient in the Chebyshev basis, and the sum of the others' moduli."""
        terms, den = self.terms, self.den
        for k, n in enumerate(self.degrees()):
            if n:
                terms, den = along(terms, k, partial(chebyshev_line, n=n), n), den << n
        constant = terms.get((0,) * self.d, 0)
        spend(20, self.size)
        return Fraction(constant, den), Fraction(sum(map(abs, terms.values())) - abs(constant), den)

    def norm(self) -> Fraction:
        constant, rest = self.chebyshev()
        return abs(constant) + rest


def multiply(p: Real, q: Real) -> Terms:
    """The product of the numerators: term by term, or packed into one product of integers."""
    shape = [a + b + 1 for a, b in zip(p.degrees(), q.degrees(), strict=True)]
    pairs, slots = len(p.terms) * len(q.terms), prod(shape)
    slot = (p.size + q.size + pairs.bit_length()) // 8 + 1  # bytes: any coefficient, and a sign
    hold(min(pairs, slots), 8 * slot)
    strides = [prod(shape[k + 1 :]) for k in range(p.d)]
    short, long = sorted(slot * (1 + sum(map(operator.mul, r.degrees(), strides))) for r in (p, q))
    direct = pairs * (1 + p.d // 4 + p.size * q.size // 1_000_000)
    packed = 2 * slots + (long * 3 ** short.bit_length() >> short.bit_length()) // 1_000
    spend(1 + min(direct, packed))
    if direct <= packed:
        every = product(p.terms.items(), q.terms.items())
        return gathered((tuple(map(operator.add, a, b)), c * e) for (a, c), (b, e) in every)
    hold(slots, 8 * slot)

    def pack(r: Real) -> int:
        """r at x_k = 256^(slot * strides[k])."""
        plus, less = bytearray(slots * slot), bytearray(slots * slot)
        for key, c in r.terms.items():
            at = slot * sum(map(operator.mul, key, strides))
            (plus if c > 0 else less)[at : at + slot] = abs(c).to_bytes(slot, "little")
        return int.from_bytes(plus, "little") - int.from_bytes(less, "little")

    half = 1 << 8 * slot - 1  # added to each slot, so that none borrows from the next
    offset = int.from_bytes(half.to_bytes(slot, "little") * slots, "little")
    raw = (pack(p) * pack(q) + offset).to_bytes(slots * slot, "little")
    return {
        key: int.from_bytes(raw[j * slot : (j + 1) * slot], "little") - half
        for j, key in enumerate(product(*map(range, shape)))
    }


def along(
    terms: Terms, axis: int, change: Callable[[list[int]], list[int]], growth: int, factor: int = 0
) -> Terms:
    """Change each list of coefficients in one variable. The last two numbers estimate the cost."""
    lines: dict[Key, dict[int, int]] = {}
    for key, c in terms.items():
        lines.setdefault(key[:axis] + key[axis + 1 :], {})[key[axis]] = c
    lengths, size = [max(line) + 1 for line in lines.values()], width(terms.values()) + growth
    hold(sum(lengths), size)
    spend_integers(sum(n * (n + 40) // 2 for n in lengths), size, factor)
    out: Terms = {}
    for (rest, line), n in zip(lines.items(), lengths, strict=True):
        before, after = rest[:axis], rest[axis:]
        for e, c in enumerate(change([line.get(e, 0) for e in range(n)])):
            out[(*before, e, *after)] = c
    return out


def chebyshev_line(line: list[int], n: int) -> list[int]:
    """2^n times the Chebyshev coefficients, for a degree of at most n."""
    # Horner's rule with 2s = z + 1/z. out[k] multiplies z^k and z^-k, whose sum is 2 T_k.
    out = [0]
    for e in reversed(range(len(line))):
        out += [0, 0]
        out = [2 * out[1] + (line[e] << n - e), *map(operator.add, out, out[2:])]
    return [out[0], *(2 * c for c in out[1 : len(line)])]


def taylor_shift(line: list[int], a: int) -> list[int]:
    """The coefficients of p(x + a). Each synthetic division by x - a leaves one."""
    line, out = line[::-1], []
    while line:
        line = list(accumulate(line, lambda high, c: high * a + c))
        out.append(line.pop())
    return out


def shifted(p: Real, k: int, b: Fraction, by: int | None = None) -> Real:
    """p with x_k + b for x_k, or with x_k + b x_by."""
    n = p.degrees()[k] if b else 0
    if not n:
        return p

    def regraded(terms: Terms, sign: int) -> Terms:
        """Terms of one degree in x_k and x_by together make a polynomial in x_k/x_by."""
        if by is None:
            return terms
        return {put(key, by, key[by] + sign * key[k]): c for key, c in terms.items()}

    def change(line: list[int]) -> list[int]:
        line = taylor_shift([c * powers[n - e] for e, c in enumerate(line)], b.numerator)
        return list(map(operator.mul, line, powers))

    hold(n, n * bits([b]))
    spend_integers(n, n * bits([b]), bits([b]))
    powers = list(accumulate([b.denominator] * n, operator.mul, initial=1))
    terms = along(regraded(p.terms, +1), k, change, n * bits([b]), 2 * bits([b]))
    return Real(p.d, regraded(terms, -1), p.den * powers[n])


class Map(NamedTuple):
    """s -> origin + sum of s_j columns[j]. The columns that are not zero are independent."""

    origin: Vector
    columns: list[Vector]


def diagonal(origin: Vector, scales: Vector) -> Map:
    axes = range(len(origin))
    spend(len(axes) ** 2)
    return Map(origin, [[scales[j] if k == j else ZERO for k in axes] for j in axes])


def composed(p: Real, to: Map) -> Real:
    """p at the map. Elimination splits it into shifts and shears, which work line by line."""
    spend(p.d**2)
    for k, c in enumerate(to.origin):
        p = shifted(p, k, c)
    rows = [[column[k] for column in to.columns] for k in range(p.d)]
    source: dict[int, int] = {}  # in the end x_source[j] is a multiple of s_j, and the others are 0
    for j in range(len(to.columns)):
        used = [k for k in range(p.d) if rows[k][j]]
        if used:
            i = source[j] = min(set(used) - set(source.values()))
            for k in used:
                if k != i:
                    spend(5 * p.d, bits(rows[k] + rows[i]))
                    b = rows[k][j] / rows[i][j]
                    p = shifted(p, k, b, by=i)
                    rows[k] = [x - b * y for x, y in zip(rows[k], rows[i], strict=True)]
    terms: Terms = {}
    for key, value in p.terms.items():
        new = tuple(key[source[j]] if j in source else 0 for j in range(p.d))
        if sum(new) == sum(key):
            terms[new] = value
    p = Real(p.d, terms, p.den)
    for j, n in enumerate(p.degrees()):
        if n and (x := rows[source[j]][j]) != 1:
            growth = n * bits([x])
            hold(len(p.terms), p.size + growth)
            spend_integers(2 * len(p.terms), p.size + growth, growth)
            powers = {e: x.numerator**e * x.denominator ** (n - e) for e in {a[j] for a in p.terms}}
            terms = {key: c * powers[key[j]] for key, c in p.terms.items()}
            p = Real(p.d, terms, p.den * x.denominator**n)
    return p


# ---- Irrational numbers. Each comes with a bound on its error, so the choice of a precision
# ---- decides only how narrow a margin can be confirmed.


def precision(tolerance: Fraction) -> int:
    """Binary places for an error far below 2^-20 tolerance, even after 2^32 roundings."""
    return 56 + max(0, tolerance.denominator.bit_length() - tolerance.numerator.bit_length())


def roots(a: Fraction, b: int) -> tuple[Fraction, Fraction]:
    """The page's lower and upper roots of a, to b places."""
    spend(10, bits([a]))
    square = a.numerator * a.denominator << 2 * b
    root, den = isqrt(square), a.denominator << b
    return Fraction(root, den), Fraction(root + (root * root < square), den)


def odd_series(u: Fraction, sign: int, b: int) -> int:
    """2^b atanh u (sign 1) or 2^b atan u (sign -1), within 2b + 8, for |u| <= 1/2."""
    spend_integers(2 * b, b, b // 4)
    power = (abs(u.numerator) << b) // u.denominator
    square, out, k = power * power >> b, 0, 0
    # `square` is off by under 2, so `power` stays off by under 3 and each term by under 4. There
    # are at most b/2 + 1 terms, and the tail is below 4.
    while power:
        out += sign**k * (power // (2 * k + 1))
        power, k = power * square >> b, k + 1
    return out if u > 0 else -out


def quarter_pi(b: int) -> int:
    """2^b pi/4 within 5 (2b + 8), by Machin's formula."""
    return 4 * odd_series(Fraction(1, 5), -1, b) - odd_series(Fraction(1, 239), -1, b)


def near_pi(b: int) -> tuple[Fraction, Fraction]:
    return Fraction(4 * quarter_pi(b), 1 << b), Fraction(20 * (2 * b + 8), 1 << b)


def power_series(x: Fraction, b: int) -> tuple[Vector, Fraction]:
    """The sums of x^n/n! for n = 0, 1, 2, 3 mod 4, and a bound on their four errors together."""
    require(abs(x) <= MAX_ARGUMENT, f"limit: an argument above MAX_ARGUMENT = {MAX_ARGUMENT}")
    reach = ceil(abs(x))
    b += 2 * reach  # a rounding error may grow by the factor e^|x|
    sums, term, off, error, n = [0] * 4, 1 << b, 0, 0, 0
    while n < 2 * reach or abs(term) > 1:
        spend_integers(20, b, bits([x]) // 4)
        sums[n % 4] += term
        error, n = error + off, n + 1
        term = term * x.numerator // (x.denominator * n)
        off = off * abs(x.numerator) // (x.denominator * n) + 2
    error += 2 * (abs(term) + off)  # from here on, each term is at most half the one before
    spend(20, b)
    return [Fraction(c, 1 << b) for c in sums], Fraction(error, 1 << b)


def near_exp(x: Fraction, tolerance: Fraction) -> tuple[Fraction, Fraction]:
    sums, error = power_series(x, precision(tolerance))
    return sum(sums, ZERO), error


def near_sin_cos(x: Fraction, tolerance: Fraction) -> tuple[Fraction, Fraction, Fraction]:
    """The sine, the cosine, and a bound on the error of each."""
    pi, off = near_pi(precision(tolerance / (1 + abs(x))))
    turns = round(x / (2 * pi))
    sums, error = power_series(x - 2 * turns * pi, precision(tolerance))
    return sums[1] - sums[3], sums[0] - sums[2], error + 2 * abs(turns) * off


def above_exp(a: Fraction) -> Fraction:
    """The page's E(a)."""
    require(abs(a) <= MAX_ARGUMENT, f"limit: an argument above MAX_ARGUMENT = {MAX_ARGUMENT}")
    return Fraction(2) ** ceil(max(a * 144, a * 145) / 100)


# ---- Regions


def less(a: Vector, b: Vector) -> Vector:
    return [x - y for x, y in zip(a, b, strict=True)]


def dot(a: Iterable[Fraction], b: Iterable[Fraction]) -> Fraction:
    return total(x * y for x, y in zip(a, b, strict=True))


def turn(a: Vector, b: Vector, c: Vector) -> Fraction:
    """Twice the area of the triangle, positive if it runs counterclockwise."""
    spend(20, bits(a + b + c))
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def on_segment(a: Vector, b: Vector, c: Vector) -> bool:
    spend(5)
    between = all(min(x, y) <= z <= max(x, y) for x, y, z in zip(a, b, c, strict=True))
    return between and not turn(a, b, c)


def eliminate(matrix: list[Vector]) -> tuple[Fraction, list[Vector]]:
    """The determinant and the inverse of a symmetric matrix that is positive definite.

    Otherwise the number is 0 if the matrix is positive semidefinite, and -1 if it is not.
    """
    n, determinant = len(matrix), ONE
    spend(n**3)
    rows = [[*row, *(Fraction(i == j) for j in range(n))] for i, row in enumerate(matrix)]
    for k in range(n):
        pivot = rows[k][k]
        if pivot < 0 or (not pivot and any(rows[k][k:n])):
            return -ONE, []
        determinant *= pivot
        if pivot:
            spend(10 * n * n, bits(rows[k]))
            top = [x / pivot for x in rows[k]]
            rows = [less(row, [row[k] * x for x in top]) for row in rows]
            rows[k] = top
    return determinant, [row[n:] for row in rows]


def quadratic_form(p: Real) -> list[Vector]:
    spend(p.d**3)
    return [[p.coefficient(i, j) / (1 + (i != j)) for j in range(p.d)] for i in range(p.d)]


def half_width(a: Fraction) -> Fraction:
    """The root of a > 0 if it is rational, else the least m 2^e above it with m <= 1024."""
    low, high = roots(a, 0)
    if low == high:
        return low
    unit = Fraction(2) ** ((a.numerator.bit_length() - a.denominator.bit_length()) // 2 - 12)
    while a > (1024 * unit) ** 2:
        unit *= 2
    return (isqrt(floor(a / unit**2)) + 1) * unit


def collapsed(p: Real, vertices: list[Vector]) -> Real:
    """p at v_0 + t_1 (v_1 - v_0) + t_1 t_2 (v_2 - v_1) + ..., as a polynomial in t."""
    q = composed(p, Map(vertices[0], [less(b, a) for a, b in pairwise(vertices)]))
    terms = {tuple(accumulate(key[::-1]))[::-1]: c for key, c in q.terms.items()}
    return Real(p.d, terms, q.den)


def weighted(p: Real, divisor: Callable[[Key], int]) -> Fraction:
    """The sum of the coefficients, each over its divisor. One whose divisor is 0 is left out."""
    spend(len(p.terms) * (2 + p.d))
    sums = gathered(((divisor(key),), c) for key, c in p.terms.items())
    return total(Fraction(c, n) for (n,), c in sums.items() if n) / p.den


def simplex_mean(p: Real, vertices: list[Vector]) -> Fraction:
    n = len(vertices) - 1  # t has the density n! t_1^(n-1) t_2^(n-2) ... on the unit cube
    q = collapsed(p, vertices)
    return factorial(n) * weighted(q, lambda key: prod(key[k] + n - k for k in range(n)))


class Region:
    """A region that meets the `region` conditions. Its measure is m sqrt(a) pi^k."""

    def __init__(self, c: "Analytic", value: Any, faces: bool = False) -> None:
        shapes = {"box": "sides", "simplex": "vertices", "polygon": "vertices"}
        self.method, self.d = method_of(value, shapes | {"ellipsoid": "quadric"}), c.nv
        self.m, self.a, self.k = ONE, ONE, 0
        self.vertices: list[Vector] = []  # of a simplex, a polygon, or a box in 2D
        self.quadric: Poly = {}
        self.orientation = 1
        if self.method == "box":
            self.box = read_box(value["sides"], self.d)
            spend(self.d, sum(map(bits, self.box)))
            self.m = prod((high - low for low, high in self.box), start=ONE)
            if self.d == 2:
                (x0, x1), (y0, y1) = self.box
                self.vertices = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
        elif self.method == "ellipsoid":
            self.quadric = c.real_poly(value["quadric"])
            self.verify_ellipsoid()
        else:
            self.vertices = listed(value["vertices"], c.point)
            if self.method == "simplex":
                self.verify_simplex(faces)
            else:
                self.verify_polygon()
            self.box = [(min(xs), max(xs)) for xs in zip(*self.vertices, strict=True)]
        self.centre = [(low + high) / 2 for low, high in self.box]
        self.half = [(high - low) / 2 for low, high in self.box]
        self.map = diagonal(self.centre, self.half)
        self.e = composed(Real.of(self.d, self.quadric), self.map)  # an ellipsoid's quadric, in s

    def verify_simplex(self, faces: bool) -> None:
        n = len(self.vertices) - 1
        require(n == self.d or (faces and 1 <= n < self.d), "region 1: the number of vertices")
        edges = [less(v, self.vertices[0]) for v in self.vertices[1:]]
        self.a, _ = eliminate([[dot(a, b) for b in edges] for a in edges])
        require(self.a > 0, "region 1: the vertices are affinely dependent")
        self.m = Fraction(1, factorial(n))

    def edges(self) -> list[tuple[Vector, Vector]]:
        return list(pairwise(self.vertices + self.vertices[:1]))

    def verify_polygon(self) -> None:
        n, edges = len(self.vertices), self.edges()
        require(self.d == 2 and n >= 3, "region 2: a polygon needs 2 variables and 3 vertices")
        require(all(a != b for a, b in edges), "region 2: a side has no length")
        spend(10 * n * n)
        for (i, (a, b)), (j, (c, e)) in combinations(enumerate(edges), 2):
            # Two sides meet if they cross, or if an end of one is on the other. Neighbours may
            # share only their common end. Every vertex starts a side, so the starts cover all.
            touch = (j != i + 1 and on_segment(a, b, c)) or (
                (j + 1) % n != i and on_segment(c, e, a)
            )
            cross = turn(a, b, c) * turn(a, b, e) < 0 and turn(c, e, a) * turn(c, e, b) < 0
            require(not (touch or cross), "region 2: two sides meet")
        area = total(turn(self.vertices[0], a, b) for a, b in edges) / 2
        self.m, self.orientation = abs(area), 1 if area > 0 else -1

    def verify_ellipsoid(self) -> None:
        d, e = self.d, Real.of(self.d, self.quadric)
        require(e.degree() == 2, "region 3: the quadric does not have degree 2")
        determinant, self.inverse = eliminate(quadratic_form(e))
        require(determinant > 0, "region 3: A is not positive definite")
        linear = [e.coefficient(k) for k in range(d)]
        centre = [-dot(row, linear) / 2 for row in self.inverse]
        self.r = -e.at(centre)
        require(self.r > 0, "region 3: r is not positive")
        half = [half_width(self.r * self.inverse[k][k]) for k in range(d)]
        self.box = [(c - h, c + h) for c, h in zip(centre, half, strict=True)]
        # The unit ball has the volume V_d = V_(d-2) 2 pi/d, with V_0 = 1 and V_1 = 2.
        self.m = prod((Fraction(2, n) for n in range(d, 0, -2)), start=ONE)
        spend(1, d * bits([self.r]))
        self.a, self.k = self.r**d / determinant, d // 2

    def measures(self) -> tuple[Fraction, Fraction]:
        pi, off = near_pi(320)
        below, above = floor((pi - off) * 2**256), ceil((pi + off) * 2**256)
        low, high = roots(self.a, 256)
        return (
            self.m * low * Fraction(below, 2**256) ** self.k,
            self.m * high * Fraction(above, 2**256) ** self.k,
        )

    def scaled(self, point: Vector) -> Vector:
        """The point in s, with s_k = 0 where the bounding box is flat."""
        return [
            x / h if h else ZERO for x, h in zip(less(point, self.centre), self.half, strict=True)
        ]

    def holds(self, point: Vector) -> bool:
        """Whether the point lies in the closed region, which is not a face."""
        if not all(low <= x <= high for x, (low, high) in zip(point, self.box, strict=True)):
            return False
        if self.method == "ellipsoid":
            return self.e.at(self.scaled(point)) <= 0
        if self.method == "simplex":  # solve the normal equations for barycentric coordinates
            *edges, target = (less(v, self.vertices[0]) for v in [*self.vertices[1:], point])
            _, inverse = eliminate([[dot(a, b) for b in edges] for a in edges])
            right = [dot(edge, target) for edge in edges]
            weights = [dot(row, right) for row in inverse]
            return min(weights) >= 0 and total(weights) <= 1
        if self.method == "polygon":  # count the sides that the ray to the right crosses
            crossings = 0
            for a, b in self.edges():
                if on_segment(a, b, point):
                    return True
                if (a[1] > point[1]) != (b[1] > point[1]):
                    crossings += (turn(a, b, point) > 0) == (b[1] > a[1])
            return crossings % 2 == 1
        return True

    def mean(self, p: Real) -> Fraction:
        if self.method == "box":
            return weighted(p, lambda key: prod(0 if e % 2 else e + 1 for e in key))
        if self.method == "ellipsoid":
            return self.ellipsoid_mean(p)
        v = list(map(self.scaled, self.vertices))
        if self.method == "simplex":
            return simplex_mean(p, v)
        # With signed areas, a fan of triangles adds up to the polygon even if it is not convex.
        fan = [([v[0], a, b], area) for a, b in pairwise(v[1:]) if (area := turn(v[0], a, b))]
        return total(area * simplex_mean(p, t) for t, area in fan) / total(area for _, area in fan)

    def ellipsoid_mean(self, p: Real) -> Fraction:
        d, h = self.d, self.half
        pairs = [(i, j) for i in range(d) for j in range(i, d) if self.inverse[i][j]]
        # r D, in s. Terms of odd degree never reach the centre.
        steps = [(1 + (i != j)) * self.r * self.inverse[i][j] / (h[i] * h[j]) for i, j in pairs]
        p = Real(d, {key: c for key, c in p.terms.items() if sum(key) % 2 == 0}, p.den)
        values, k = [], 0
        while p.terms:
            values.append(p.coefficient())
            k += 1
            parts = (p.diff(i).diff(j) * c for (i, j), c in zip(pairs, steps, strict=True))
            p = sum(parts, p.lift(0)) * Fraction(1, 2 * k * (d + 2 * k))
        return total(values)

    def sides(self) -> list[Map]:
        """The map x(s) of each side, in the order of the page on `comparison`."""
        if self.method == "ellipsoid":
            return [self.map]
        if self.method == "polygon":
            steps = [(a, [x / 2 for x in less(b, a)]) for a, b in self.edges()]
            return [Map([a[0] + h[0], a[1] + h[1]], [h]) for a, h in steps]
        out = []
        for k, end in product(range(self.d), (0, 1)):
            origin = [self.box[k][end] if j == k else c for j, c in enumerate(self.centre)]
            face = diagonal(origin, [ZERO if j == k else h for j, h in enumerate(self.half)])
            out.append(Map(origin, [face.columns[1 - k]]) if self.d == 2 else face)
        return out


# ---- Expressions and models

Step = Ball | str | int  # a leaf, a word, or a power
Expression = list[Step]
BINARY = ("+", "-", "*", "/")
LEAF_0, LEAF_1, LEAF_HALF, OPERAND = "leaf 0", "leaf 1", "leaf 1/2", "operand"
SLOPES: dict[str, Expression] = {  # each function's derivative, from the page's table
    "sqrt": [LEAF_HALF, OPERAND, "sqrt", "/"],
    "exp": [OPERAND, "exp"],
    "log": [LEAF_1, OPERAND, "/"],
    "sin": [OPERAND, "cos"],
    "cos": [LEAF_0, OPERAND, "sin", "-"],
    "tan": [LEAF_1, OPERAND, "cos", 2, "/"],
    "atan": [LEAF_1, LEAF_1, OPERAND, 2, "+", "/"],
    "sinh": [OPERAND, "cosh"],
    "cosh": [OPERAND, "sinh"],
    "tanh": [LEAF_1, OPERAND, "cosh", 2, "/"],
}


class Pair(NamedTuple):
    """A polynomial in s, and how far from it a function may be on the cube. Also a piece."""

    p: Real
    error: Fraction


def plain(expression: Expression) -> Ball | None:
    return expression[0] if len(expression) == 1 and isinstance(expression[0], Ball) else None


def derivative(expression: Expression, d: int, axis: int | None) -> Expression:
    """By a variable, or by u if `axis` is None. The empty list stands for void."""

    def leaf(c: Rational) -> Expression:
        return [Ball({(0,) * (d + 1): c} if c else {}, {})]

    def join(a: Expression, b: Expression, sign: str) -> Expression:
        if a and b:
            return [*a, *b, sign]
        if sign == "-" and b:
            return [*leaf(0), *b, sign]
        return a or b if sign in "+-" else []

    stack: list[tuple[Expression, Expression]] = []  # each operand, with its derivative
    for step in expression:
        if isinstance(step, Ball):
            by: Poly = {} if axis is None else {put((0,) * (d + 1), axis, 1): 1}
            ball = Ball(times(by, step.mid, d), times(by, step.rad, d))
            stack.append(([step], [ball] if ball.mid or ball.rad else []))
        elif step in ("pi", "u"):
            stack.append(([step], leaf(1) if step == "u" and axis is None else []))
        elif isinstance(step, str) and step in BINARY:
            (b, db), (a, da) = stack.pop(), stack.pop()
            if step == "*":
                slope = join(join(da, b, "*"), join(a, db, "*"), "+")
            elif step == "/":
                slope = join(join(da, b, "/"), join(join(a, db, "*"), [*b, 2], "/"), "-")
            else:
                slope = join(da, db, step)
            stack.append(([*a, *b, step], slope))
        else:
            a, da = stack.pop()
            if isinstance(step, int):
                slope = [*leaf(step), *a, *([step - 1] if step > 2 else []), "*"]
            else:
                words = {LEAF_0: leaf(0), LEAF_1: leaf(1), LEAF_HALF: leaf(HALF), OPERAND: a}
                slope = [s for word in SLOPES[step] for s in words.get(str(word), [word])]
            stack.append(([*a, step], join(slope, da, "*")))
        spend(10 + sum(map(len, stack[-1])) // 10)
    return stack[0][1] or leaf(0)


class Model:
    """The steps that take pieces. Each function's method is named as its step is."""

    def __init__(self, pieces: list[Pair]) -> None:
        self.left = pieces[::-1]

    def take(self) -> Pair:
        require(self.left, "model 1: a step lacks a piece")
        return self.left.pop()

    def product(self, a: Pair, b: Pair) -> Pair:
        (p, alpha), (q, beta) = a, b
        piece = self.take() if p.degree() and q.degree() else None
        size = max(p.size, q.size, bits([alpha, beta]))  # powers of a constant need no pieces
        require(size <= 4 * MAX_DIGITS, f"limit: more than MAX_DIGITS = {MAX_DIGITS} digits")
        spend(20, bits([alpha, beta]))
        error = (beta and p.norm() * beta) + (alpha and q.norm() * alpha) + alpha * beta
        if piece is None:
            return Pair(p * q, error)
        require((piece.p - p * q).norm() + error <= piece.error, "model 2: a product's error")
        return piece

    def reciprocal(self, a: Pair) -> Pair:
        r, eta = piece = self.take()
        size = r.norm()
        delta = (r * a.p - 1).norm() + size * a.error
        require(delta < 1, "model 3: the operand may vanish")
        require(size * delta / (1 - delta) <= eta, "model 3: a reciprocal's error")
        return piece

    def binary(self, sign: str, a: Pair, b: Pair) -> Pair:
        if sign in "+-":
            spend(5, bits([a.error, b.error]))
            return Pair(a.p + b.p if sign == "+" else a.p - b.p, a.error + b.error)
        return self.product(a, b if sign == "*" else self.reciprocal(b))

    def power(self, a: Pair, n: int) -> Pair:
        out = a
        for digit in f"{n:b}"[1:]:
            out = self.product(out, out)
            if digit == "1":
                out = self.product(out, a)
        return out

    def sqrt(self, a: Pair) -> Pair:
        r, eta = piece = self.take()
        t, tau = self.reciprocal(Pair(r, ZERO))
        most, delta = t.norm() + tau, (r * r - a.p).norm() + a.error
        require(r.coefficient() > 0, "model 4: the root is not positive")
        require(delta * most**2 < 1, "model 4: the operand may not be positive")
        require(delta * most <= eta, "model 4: a root's error")
        return piece

    def exp(self, a: Pair) -> Pair:
        (p, alpha), (r, eta) = a, self.take()
        constant, spread = p.chebyshev()
        growth = above_exp(2 * spread)
        value, off = near_exp(p.coefficient(), eta / growth)
        defect = total((r.diff(k) - r * p.diff(k)).norm() for k in range(p.d))
        error = growth * (abs(r.coefficient() - value) + off + defect)
        error += above_exp(constant + spread + alpha) * alpha
        require(error <= eta, "model 5: an exponential's error")
        return Pair(r, eta)

    def log(self, a: Pair) -> Pair:
        (p, alpha), (r, eta) = a, self.take()
        t, tau = self.reciprocal(Pair(p, ZERO))
        most, start = t.norm() + tau, p.coefficient()
        require(start > 0 and most * alpha < 1, "model 6: the operand may not be positive")
        v, off = near_exp(r.coefficient(), start * eta / (1 + abs(eta)) ** 2)
        require(v > off, "model 6: a logarithm's error")
        error = max((v + off) / start, start / (v - off)) - 1  # |v - p(0)|/min(v, p(0))
        error += most * total((p * r.diff(k) - p.diff(k)).norm() for k in range(p.d))
        require(error + most * alpha / (1 - most * alpha) <= eta, "model 6: a logarithm's error")
        return Pair(r, eta)

    def sin_cos(self, a: Pair) -> tuple[Pair, Pair]:
        (p, alpha), (r, eta), (t, tau) = a, self.take(), self.take()
        sine, cosine, off = near_sin_cos(p.coefficient(), min(eta, tau))
        error = abs(r.coefficient() - sine) + abs(t.coefficient() - cosine) + 2 * off + alpha
        for k in range(p.d):
            error += (r.diff(k) - t * p.diff(k)).norm() + (t.diff(k) + r * p.diff(k)).norm()
        require(error <= min(eta, tau), "model 7: the error of a sine and a cosine")
        return Pair(r, eta), Pair(t, tau)

    def sin(self, a: Pair) -> Pair:
        return self.sin_cos(a)[0]

    def cos(self, a: Pair) -> Pair:
        return self.sin_cos(a)[1]

    def tan(self, a: Pair) -> Pair:
        return self.binary("/", *self.sin_cos(a))

    def atan(self, a: Pair) -> Pair:
        (p, alpha), (r, eta) = a, self.take()
        start = p.coefficient()
        require(abs(r.coefficient()) <= 2, "model 8: |r(0)| is above 2")
        sine, cosine, off = near_sin_cos(r.coefficient(), min(eta, ONE) / (1 + abs(start)))
        off *= 1 + abs(start)
        below = cosine + start * sine - off
        require(below > 0, "model 8: r(0) may be on another branch")
        weight = p * p + 1
        error = (abs(sine - start * cosine) + off) / below + alpha
        error += total((weight * r.diff(k) - p.diff(k)).norm() for k in range(p.d))
        require(error <= eta, "model 8: an arctangent's error")
        return Pair(r, eta)

    def pi(self) -> Pair:
        r, eta = piece = self.take()
        require(not r.degree(), "model 9: the piece for pi is not constant")
        pi, off = near_pi(precision(eta))
        require(abs(r.coefficient() - pi) + off <= eta, "model 9: the error of pi")
        return piece

    def doubled(self, a: Pair) -> tuple[Pair, Pair]:
        """Twice the hyperbolic sine and cosine."""
        up, down = self.exp(a), self.exp(Pair(-a.p, a.error))
        return self.binary("-", up, down), self.binary("+", up, down)

    def sinh(self, a: Pair) -> Pair:
        p, alpha = self.doubled(a)[0]
        return Pair(p * HALF, alpha / 2)

    def cosh(self, a: Pair) -> Pair:
        p, alpha = self.doubled(a)[1]
        return Pair(p * HALF, alpha / 2)

    def tanh(self, a: Pair) -> Pair:
        return self.binary("/", *self.doubled(a))


def run(expression: Expression, pieces: list[Pair], x: Map, u: Pair | None = None) -> Pair:
    """Run an expression that is well formed, under the `model` conditions."""
    d, model = len(x.origin), Model(pieces)
    far = [total(abs(v[k]) for v in [x.origin, *x.columns]) for k in range(d)]
    stack: list[Pair] = []
    for step in expression:
        if isinstance(step, Ball):
            stack.append(Pair(composed(Real.of(d, step.mid), x), Real.of(d, step.rad).at(far)))
        elif isinstance(step, int):
            stack.append(model.power(stack.pop(), step))
        elif step in BINARY:
            stack[-2:] = [model.binary(step, *stack[-2:])]
        elif step in SLOPES:
            stack.append(getattr(model, step)(stack.pop()))
        else:
            stack.append(model.pi() if step == "pi" else cast(Pair, u))
    require(not model.left, "model 1: a piece is left over")
    return stack[0]


# ---- Ranges

Witness = dict[str, Any]  # an object of the certificate, with its values read
Coefficients = tuple[list[Terms], int]  # on one cell: for each polynomial, over one positive scale


def count_cells(subdivision: list[int], sides: int, rule: str) -> int:
    """Require the subdivision to be valid."""
    waiting = 1
    for k in subdivision:
        require(waiting, f"{rule}: the subdivision goes on after its last cell")
        require(k <= sides, f"{rule}: the subdivision halves a side that does not exist")
        waiting += 1 if k else -1
    require(not waiting, f"{rule}: the subdivision leaves a gap")
    return subdivision.count(0)


def casteljau(line: list[int]) -> list[int]:
    """2^n times the Bernstein coefficients on the two halves, which share the middle one."""
    lower, upper = [], []
    for k in reversed(range(len(line))):
        lower.append(line[0] << k)
        upper.append(line[-1] << k)
        line = list(map(operator.add, line, line[1:]))
    return lower + upper[-2::-1]


def on_cells(polys: list[Real], subdivision: list[int]) -> Iterator[Coefficients]:
    """The Bernstein coefficients, in common degrees, on each cell of a valid subdivision."""
    degrees = [max(ns) for ns in zip(*(p.degrees() for p in polys), strict=True)]
    count, scale = prod(n + 1 for n in degrees), prod(p.den for p in polys)
    size = sum(p.size for p in polys) + 4 * sum(degrees)
    hold(count, size)
    spend_integers(len(polys) * count * (sum(degrees) + 20 * len(degrees)), size)
    tables: list[Poly] = [{key: c * (scale // p.den) for key, c in p.terms.items()} for p in polys]
    for axis, n in enumerate(degrees):
        binomials = [comb(n, k) for k in range(n + 1)]
        whole = lcm(*binomials)
        tables = [expand(t, axis, n, -1, 1, [whole // c for c in binomials], 1) for t in tables]
        scale *= whole
    indices = list(product(*(range(n + 1) for n in degrees)))  # zeros must be tested too
    stack = [([{j: int(t.get(j, 0)) for j in indices} for t in tables], scale)]
    for k in subdivision:
        top, scale = stack.pop()
        spend(5 + count * len(polys))
        if k == 0:
            yield top, scale
            continue
        axis, n = k - 1, degrees[k - 1]
        hold(count, (len(stack) + 2) * (size + scale.bit_length()))
        both = [along(t, axis, casteljau, n) for t in top]
        stack.append(
            ([{j: t[put(j, axis, j[axis] + n)] for j in indices} for t in both], scale << n)
        )
        stack.append(([{j: t[j] for j in indices} for t in both], scale << n))


def within(
    least: Fraction, most: Fraction, lower: Fraction, upper: Fraction | None, rule: str
) -> None:
    spend(5, bits([least, most, lower, upper or 0]))
    require(lower <= least, f"{rule}: the lower bound is too high")
    require(upper is None or most <= upper, f"{rule}: the upper bound is too low")


def show_on_cube(p: Real, witness: Witness, lower: Fraction, upper: Fraction | None) -> None:
    """Conditions 2 and 3. A witness with a subdivision is taken for "cells"."""
    if "subdivision" not in witness:
        constant, spread = p.chebyshev()
        within(constant - spread, constant + spread, lower, upper, "range 2")
        return
    for (table,), scale in on_cells([p], witness["subdivision"]):
        least, most = (Fraction(end(table.values()), scale) for end in (min, max))
        within(least, most, lower, upper, "range 3")


def show_groups(p: Real, parts: list[Witness], lower: Fraction, upper: Fraction | None) -> None:
    groups: list[set[int]] = []
    for used in {frozenset(k for k, e in enumerate(key) if e) for key in p.terms if any(key)}:
        spend(p.d)
        joined = set(used).union(*(group for group in groups if group & used))
        groups = [group for group in groups if not group & used] + [joined]
    require(len(parts) == len(groups), "range 4: there is not one part for each group")
    for group, part in zip(sorted(groups, key=min), parts, strict=True):
        spend(len(p.terms))
        terms = {key: c for key, c in p.terms.items() if any(key[k] for k in group)}
        show_on_cube(Real(p.d, terms, p.den), part, part["lower"], part["upper"])
    least, most = (p.coefficient() + total(x[end] for x in parts) for end in ("lower", "upper"))
    within(least, most, lower, upper, "range 4")


def verify_cover(region: Region, parts: list[list[int]]) -> None:
    """The first half of condition 5: the simplices cover the region."""
    n = len(region.vertices)
    if region.method == "simplex":
        require(parts == [list(range(n))], "range 5: not the one part that lists every vertex")
        return
    # If the boundaries add up to the polygon's, so do the winding numbers. So each point inside
    # the polygon is in a triangle.
    edges = Counter((k, (k + 1) % n) for k in range(n))
    for part in parts:
        require(len(part) == 3 and max(part) < n, "range 5: a part does not list three vertices")
        area = turn(*(region.vertices[k] for k in part))
        require(area * region.orientation > 0, "range 5: a triangle is flat or is reversed")
        edges.update((b, a) for a, b in pairwise(part + part[:1]))
    cancel = all(count == edges[b, a] for (a, b), count in edges.items())
    require(cancel, "range 5: the triangles' edges do not leave the polygon's sides")


def show_multipliers(
    p: Real, e: Real, witness: Witness, lower: Fraction, upper: Fraction | None
) -> None:
    subdivision, entries = witness["subdivision"], witness["cells"]
    require(len(entries) == subdivision.count(0), "range 6: there is not one entry for each cell")
    for entry, ((ps, es), scale) in zip(entries, on_cells([p, e], subdivision), strict=True):
        if entry is None:
            require(min(es.values()) > 0, "range 6: a cell that is left out may meet the region")
            continue
        require(min(entry) >= 0, "range 6: a multiplier is negative")
        (a, b), den = cleared(entry)
        spend_integers(4 * len(ps), width(ps.values()) + width(es.values()), width([a, b, den]))
        least = Fraction(min(c * den + a * es[j] for j, c in ps.items()), den * scale)
        most = Fraction(max(c * den - b * es[j] for j, c in ps.items()), den * scale)
        within(least, most, lower, upper, "range 6")


def size_on_ball(p: Real, region: Region, rows: list[Vector]) -> Fraction:
    """The N of condition 7."""
    d, form = p.d, quadratic_form(region.e)
    columns = [list(column) for column in zip(*rows, strict=True)]
    images = [[dot(row, column) for row in form] for column in columns]
    gap = [[dot(columns[i], images[j]) - region.r * (i == j) for j in range(d)] for i in range(d)]
    require(eliminate(gap)[0] >= 0, "range 7: the image of the unit ball may miss the region")
    q = composed(p, Map([ZERO] * d, columns))  # r > 0, so the map is invertible
    classes: dict[Key, Terms] = {}
    for key, c in q.terms.items():  # after the exponents comes m, which is 0 at first
        even = (key[0], *(e - e % 2 for e in key[1:]), 0)
        classes.setdefault(tuple(e % 2 for e in key[1:]), {})[even] = c
    sizes = []
    for terms in classes.values():
        for k in reversed(range(d)):  # the later variables bring the factor (1 - s_k^2)^m
            most = max((key[d] for key in terms), default=0)
            spend_integers(20 * sum(key[d] + 1 for key in terms), q.size + most, most // 20)
            terms = gathered(
                (
                    (*put(key[:d], k, key[k] + 2 * i), key[d] + key[k] // 2 if k else 0),
                    c * ((-1) ** i * comb(key[d], i)),
                )
                for key, c in terms.items()
                for i in range(key[d] + 1)
            )
        sizes.append(Real(d, {key[:d]: c for key, c in terms.items()}, q.den).norm())
    return total(sizes)


def show_range(
    p: Real, region: Region, witness: Witness, lower: Fraction, upper: Fraction | None
) -> None:
    """The `range` conditions. If `upper` is None, only the lower bound is shown."""
    method, parts = witness["method"], witness.get("parts", [])
    only = {"simplices": "simplex polygon", "multipliers": "ellipsoid", "ball": "ellipsoid"}
    require(
        method not in only or region.method in only[method].split(),
        f"range 1: the method {method} is not one for this region",
    )
    for each in [witness, *(part.get("witness", part) for part in parts)]:
        count_cells(each.get("subdivision", [0]), p.d, "range 1")
    if method == "groups":
        show_groups(p, parts, lower, upper)
    elif method == "simplices":
        verify_cover(region, [part["vertices"] for part in parts])
        for part in parts:
            q = collapsed(p, [region.scaled(region.vertices[k]) for k in part["vertices"]])
            q = composed(q, diagonal([HALF] * p.d, [HALF] * p.d))
            show_on_cube(q, part["witness"], lower, upper)
    elif method == "multipliers":
        show_multipliers(p, region.e, witness, lower, upper)
    elif method == "ball":
        size = size_on_ball(p, region, witness["map"])
        within(-size, size, lower, upper, "range 7")
    else:
        show_on_cube(p, witness, lower, upper)


# ---- Poles. A pole is the list [x, y, a, b] of the page on `comparison`.

Ratio = tuple[int, int, int, int, int]  # (n0 + n1 t)/(d0 + d1 t + d2 t^2)


def pole_on_side(pole: Vector, side: Map) -> Ratio:
    """Re c/(z - z_j) at z = m + t H. The denominator is a positive multiple of |t - w|^2."""
    (x, y, hx, hy), den = cleared([*less(side.origin, pole[:2]), *side.columns[0]])
    (a, b), under = cleared(pole[2:])
    spend(30, width([x, y, hx, hy, a, b, den, under]))
    above = den * (a * x + b * y), den * (a * hx + b * hy)
    below = under * (x * x + y * y), under * 2 * (x * hx + y * hy), under * (hx * hx + hy * hy)
    common = gcd(*above, *below)
    return cast(Ratio, tuple(c // common for c in above + below))


def add_pole(line: list[int], ratio: Ratio, b: int) -> int:
    """Add 2^b times the series of a pole with |w| >= 3. Returns a bound on the sum of the errors."""
    n0, n1, d0, d1, d2 = ratio
    before = (n0 << b) // d0
    last = ((n1 << b) - d1 * before) // d0
    size = width([before, last])
    spend_integers(4 * size + 40, d0.bit_length(), size // 2)
    series = [before, last]
    while abs(last) > 8 or abs(before) > 8:  # it ends, since |d1| <= 2/3 d0 and d2 <= 1/9 d0
        before, last = last, -(d1 * last + d2 * before) // d0
        series.append(last)
    line += [0] * (len(series) - len(line))
    line[: len(series)] = map(operator.add, line, series)
    # Times the denominator over d0, the series misses the numerator by under 1 in each of its
    # places, and by under 8 beyond them. Dividing by (1 - t/w)(1 - t/conj w) again multiplies a
    # sum of moduli by at most (3/2)^2.
    return 3 * (len(series) + 8)


def show_pieces(
    q: Real, ratios: list[Ratio], subdivision: list[int], most: Fraction, misfit: Fraction
) -> None:
    """Comparison 8.1, with `most` for the misfit less alpha.

    A cell has a polynomial line/scale in its own t, and the poles that are still too near to
    expand. With poles, the scale stays 2^b, and `error` bounds the sum of the moduli of the errors
    in all coefficients. Neither halving nor the change to Chebyshev's basis increases such a sum.
    Without poles nothing is rounded.
    """
    require(not q.degrees()[1], "comparison 8.1: Q holds s_2")
    count_cells(subdivision, 1, "comparison 8.1")
    line, scale, error = [q.terms.get((e, 0), 0) for e in range(q.degree() + 1)], q.den, 0
    b = precision(misfit)
    if ratios:
        spend_integers(len(line), q.size, b)
        line, scale, error = [(c << b) // scale for c in line], 1 << b, len(line)
    stack = [(line, scale, error, ratios)]
    for k in subdivision:
        line, scale, error, poles = stack.pop()
        near = []
        for ratio in poles:
            if ratio[2] >= 9 * ratio[4]:  # |w| >= 3. Then |2w -+ 1| >= 3 holds on the halves too.
                error += add_pole(line, ratio, b)
            else:
                near.append(ratio)
        n, size = len(line) - 1, width([*line, scale])
        hold(n + 1, (len(stack) + 2) * (size + n))
        spend_integers((n + 10) ** 2, size + n)
        if k == 0:
            require(not near, "comparison 8.1: a pole is too near a cell")
            found = sum(map(abs, chebyshev_line(line, n))) + (error << n)
            require(found <= most * (scale << n), "comparison 8.1: the misfit is too small")
            continue
        spend_integers(40 * len(near), width(ratio[2] for ratio in near))
        for s in 1, -1:  # put (t + s)/2 for t
            half = taylor_shift([c << n - e for e, c in enumerate(line)], s)
            moved = [
                (4 * n0 + 2 * s * n1, 2 * n1, 4 * d0 + 2 * s * d1 + d2, 2 * (d1 + s * d2), d2)
                for n0, n1, d0, d1, d2 in near
            ]
            if ratios:
                stack.append(([c >> n for c in half], scale, error + n + 1, moved))
            else:
                stack.append((half, scale << n, 0, []))


def poles_between(poles: list[Vector], point: Vector, lower: Fraction, upper: Fraction) -> bool:
    """Whether the poles' part lies in [lower, upper] at the point. The answer is exact."""
    values = []
    for x, y, a, b in poles:
        spend(40, 4 * bits([x, y, a, b, *point]))
        x, y = point[0] - x, point[1] - y
        values.append((a * x + b * y) / (x * x + y * y))
    # The exact sum has a huge denominator, so first try one that is rounded.
    unit = 1 << precision(upper - lower)
    spend_integers(2 * len(values), unit.bit_length(), bits(values))
    low = sum(v.numerator * unit // v.denominator for v in values)
    if lower * unit <= low and low + len(values) <= upper * unit:
        return True
    return lower <= total(values) <= upper


def poles_integral(
    poles: list[Vector], region: Region, tolerance: Fraction
) -> tuple[Fraction, Fraction]:
    """The J of comparison 10, and a bound on its error.

    On the side from A to B, conj z = conj A + k (z - A) with k = conj(B - A)/(B - A). So the
    side gives (conj A + k (z_j - A)) c_j Log((B - z_j)/(A - z_j)) + c_j conj(B - A), and the last
    terms cancel around the boundary. The pole is not on the side, so Log is the principal one.
    """
    if not poles:
        return ZERO, ZERO
    items = []
    for (ax, ay), (bx, by) in region.edges():
        hx, hy = bx - ax, by - ay
        kx, ky = (hx * hx - hy * hy) / (hx * hx + hy * hy), -2 * hx * hy / (hx * hx + hy * hy)
        for x, y, a, b in poles:
            spend(200, 4 * bits([x, y, a, b, kx, ky, ax, ay]))
            px, py, qx, qy = ax - x, ay - y, bx - x, by - y
            fx, fy = ax - kx * px + ky * py, -ay - kx * py - ky * px
            # Re(f c Log/(2i)) = Im(f c)/4 log(the squared modulus) + Re(f c)/2 (the angle)
            weights = (fx * b + fy * a) / 4, (fx * a - fy * b) / 2
            square = (qx * qx + qy * qy) / (px * px + py * py)
            items.append((*weights, square, px * qx + py * qy, px * qy - py * qx))
    heaviest = 1 + max(ceil(abs(weight)) for item in items for weight in item[:2])
    places = precision(tolerance / (heaviest * len(items)))
    log_2, eighth = 2 * odd_series(Fraction(1, 3), 1, places), quarter_pi(places)
    out = error = 0
    for of_log, of_angle, square, x, y in items:
        k = square.numerator.bit_length() - square.denominator.bit_length()
        square /= Fraction(2) ** k  # now between 1/2 and 2
        log, angle = k * log_2 + 2 * odd_series((square - 1) / (square + 1), 1, places), 0
        while 2 * abs(y) > x:  # turn by pi/4 towards the positive axis, at most four times
            s = 1 if y > 0 else -1
            x, y, angle = x + s * y, y - s * x, angle + s * eighth
        angle += odd_series(y / x, -1, places)
        out += floor(of_log * log + of_angle * angle)
        error += 1 + heaviest * (2 * abs(k) + 2 + 21) * (2 * places + 8)
    return Fraction(region.orientation * out, 1 << places), Fraction(error, 1 << places)


# ---- The kinds of version 2

RANGES = {
    "chebyshev": "",
    "cells": "subdivision",
    "groups": "parts",
    "simplices": "parts",
    "multipliers": "subdivision cells",
    "ball": "map",
}


def method_of(value: Any, shapes: dict[str, str]) -> str:
    method = value.get("method") if isinstance(value, dict) else None
    require(isinstance(method, str) and method in shapes, "syntax: unknown method")
    keyed(value, f"method {shapes[str(method)]}")
    return str(method)


def record(value: Any, **readers: Callable[[Any], Any]) -> Witness:
    keyed(value, " ".join(readers))
    return {key: read(value[key]) for key, read in readers.items()}


def naturals(value: object) -> list[int]:
    return listed(value, natural)


def two_or_null(value: object) -> Vector | None:
    return None if value is None else listed(value, number, 2)


def squared_radius(rad: Real, box: Box) -> Fraction:
    """The integral of rad(|x|)^2 over the box."""
    p = rad * rad
    spend(len(p.terms) * 20 * p.d, p.size + (p.degree() + p.d) * max(map(bits, box)))
    return total(
        Fraction(c, p.den)
        * prod(
            (b * abs(b) ** e - a * abs(a) ** e) / (e + 1)
            for e, (a, b) in zip(key, box, strict=True)
        )
        for key, c in p.terms.items()
    )


class Problem(NamedTuple):
    """What a `comparison` certificate claims, besides its region."""

    operator: Poly
    right: Expression
    boundary: list[Expression]
    polynomial: Poly
    poles: list[Vector]
    error: Fraction
    radius: Fraction
    values: list[Witness]
    integral: Vector | None


class Analytic(Certificate):
    """The kinds of version 2. Each reads all its keys before it tests a condition."""

    version, kinds = 2, KEYS_2

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for name in (*self.variables, str(data.get("unknown"))):
            require(name not in ("pi", *SLOPES), "syntax: a name is that of pi or of a function")

    def real_poly(self, value: object) -> Poly:
        for term in listed(value, lambda v: v):
            require(isinstance(term, list) and len(term) == 2, "syntax: expected a real term")
        spend(10 * len(cast(list[Any], value)))
        return self.polynomial(value)

    def real(self, value: object) -> Real:
        return Real.of(self.nv, self.real_poly(value))

    def point(self, value: object) -> Vector:
        return listed(value, number, self.nv)

    def expression(self, value: object, words: tuple[str, ...] = ("pi",)) -> Expression:
        steps: list[Any] = listed(value, lambda v: v)
        require(len(steps) <= MAX_STEPS, f"limit: more than MAX_STEPS = {MAX_STEPS} steps")
        depth = 0
        for k, step in enumerate(steps):
            if isinstance(step, dict):
                steps[k] = Ball(**record(step, mid=self.real_poly, rad=self.real_poly))
                require(nonnegative(steps[k].rad), "syntax: a leaf has a negative radius")
                operands = 0
            elif type(step) is int and step >= 2:
                require(step <= MAX_DEGREE, f"limit: a power above MAX_DEGREE = {MAX_DEGREE}")
                operands = 1
            else:
                known = isinstance(step, str) and step in (*words, *BINARY, *SLOPES)
                require(known, "syntax: a step that is unknown, or is not allowed here")
                operands = 0 if step in words else 2 if step in BINARY else 1
            require(depth >= operands, "syntax: a step lacks an operand")
            depth += 1 - operands
        require(depth == 1, "syntax: an expression does not leave one value")
        return steps

    def pieces(self, value: object) -> list[Pair]:
        return listed(
            value, lambda v: Pair(*record(v, polynomial=self.real, error=number).values())
        )

    def witness(self, value: Any, shapes: dict[str, str] = RANGES) -> Witness:
        """An object of one of several shapes. A key has the same type in each that has it."""

        def part(item: object) -> Witness:
            if method == "groups":
                return record(item, lower=number, upper=number, subdivision=naturals)
            simple = {name: RANGES[name] for name in ("chebyshev", "cells")}
            return record(item, vertices=naturals, witness=lambda v: self.witness(v, simple))

        method = method_of(value, shapes)
        readers: dict[str, Callable[[Any], Any]] = {
            "method": str,
            "subdivision": naturals,
            "parts": lambda v: listed(v, part),
            "cells": lambda v: listed(v, two_or_null),
            "map": lambda v: listed(v, self.point, self.nv),
            "cofactor": self.real,
            "model": self.pieces,
            "range": self.witness,
        }
        return {key: readers[key](item) for key, item in value.items()}

    def bound_witness(self, value: object) -> Witness:
        return self.witness(value, {"plain": "subdivision", "modelled": "model range"})

    def bounds(self) -> tuple[Fraction, Fraction]:
        return number(self.data["lower"]), number(self.data["upper"])

    def show_bound(
        self, g: Expression, region: Region, witness: Witness, lower: Fraction, upper: Fraction
    ) -> Pair | None:
        """Conditions 4 and 5 of a bound. Returns the pair, if a model was run."""
        if witness["method"] == "plain":
            leaf = plain(g)
            require(leaf and region.method == "box", "bound 4: not one leaf on a box")
            self.bounded(cast(Ball, leaf), region.box, witness["subdivision"], lower, upper)
            return None
        p, alpha = pair = run(g, witness["model"], region.map)
        show_range(p, region, witness["range"], lower + alpha, upper - alpha)
        return pair

    def bound(self) -> Claim:
        g, (lower, upper) = self.expression(self.data["expression"]), self.bounds()
        witness = self.bound_witness(self.data["witness"])
        region = Region(self, self.data["region"])
        self.show_bound(g, region, witness, lower, upper)
        return g, region, lower, upper

    def model(self) -> Claim:
        data = self.data
        g, pieces = self.expression(data["expression"]), self.pieces(data["witness"])
        polynomial, error = self.real_poly(data["polynomial"]), number(data["error"])
        region = Region(self, data["region"])
        p, alpha = run(g, pieces, region.map)
        gap = composed(Real.of(self.nv, polynomial), region.map) - p
        require(gap.norm() + alpha <= error, "distance 1: the error is too small")
        return g, region, polynomial, error

    def integral(self) -> Claim:
        g, pieces = self.expression(self.data["expression"]), self.pieces(self.data["witness"])
        lower, upper = self.bounds()
        region = Region(self, self.data["region"], faces=True)
        p, alpha = run(g, pieces, region.map)
        mean = region.mean(p)
        for volume in region.measures():
            within((mean - alpha) * volume, (mean + alpha) * volume, lower, upper, "integral 1")
        return g, region, lower, upper

    def norm(self) -> Claim:
        data, (lower, upper) = self.data["norm"], self.bounds()
        shapes = dict.fromkeys(["L2", "H1"], "region components models")
        shapes |= {"sup": "region components witnesses point", "l1": "weights components"}
        method = method_of(data, shapes)
        require(listed(data["components"], lambda v: v), "syntax: a norm has no components")
        verify = {"sup": self.sup_norm, "l1": self.l1_norm}.get(method, self.square_norm)
        return method, *verify(data, lower, upper), lower, upper

    def sup_norm(self, data: Any, lower: Fraction, upper: Fraction) -> Claim:
        gs, point = listed(data["components"], self.expression), self.point(data["point"])
        witnesses = listed(data["witnesses"], self.bound_witness, len(gs))
        region = Region(self, data["region"])
        pairs = [  # condition 1
            self.show_bound(g, region, witness, -upper, upper)
            for g, witness in zip(gs, witnesses, strict=True)
        ]
        require(region.holds(point), "norm 2: the point is outside the region")
        values = [ZERO]
        for g, pair in zip(gs, pairs, strict=True):
            if leaf := plain(g):
                mid, rad = (Real.of(self.nv, p) for p in leaf)
                values.append(abs(mid.at(point)) - rad.at([abs(x) for x in point]))
            elif pair:
                values.append(abs(pair.p.at(region.scaled(point))) - pair.error)
        require(lower <= max(values), "norm 2: the lower bound is too high")
        return gs, region

    def square_norm(self, data: Any, lower: Fraction, upper: Fraction) -> Claim:
        gs = listed(data["components"], self.expression)
        models, d = listed(data["models"], self.pieces), self.nv
        region = Region(self, data["region"])
        axes = range(d if data["method"] == "H1" else 0)
        require(len(models) == len(gs) * (1 + len(axes)), "norm 3: not one model for each entry")
        entries = gs + [derivative(g, d, k) for g in gs for k in axes]
        (small, large), means, errors = region.measures(), [], []
        for g, pieces in zip(entries, models, strict=True):
            p, alpha = run(g, pieces, region.map)
            means.append(region.mean(p * p))
            if region.method == "box" and (leaf := plain(g)):
                errors.append(squared_radius(Real.of(d, leaf.rad), region.box))
            else:
                errors.append(alpha**2 * large)
        mean, rho = total(means), roots(total(errors), 64)[1]
        least = max(roots(mean * small, 64)[0] - rho, ZERO)
        within(least, roots(mean * large, 64)[1] + rho, lower, upper, "norm 3")
        return gs, region

    def l1_norm(self, data: Any, lower: Fraction, upper: Fraction) -> Claim:
        weights, balls = self.point(data["weights"]), listed(data["components"], self.ball)
        require(min(weights) > 0, "norm 4: a weight is not positive")
        ends = []
        for end, sign in enumerate((-1, +1)):
            moduli = []
            for mid, rad in balls:
                parts = add(absolute(mid), scaled(sign, rad))
                squares = collect((key[:-1], c * c) for key, c in parts.items() if c > 0)
                for key, square in squares.items():
                    spend(5 * self.nv, sum(key) * bits(weights))
                    weight = prod(w**e for w, e in zip(weights, key, strict=True))
                    moduli.append(roots(Fraction(square), 64)[end] * weight)
            ends.append(total(moduli))
        within(ends[0], ends[1], lower, upper, "norm 4")
        return balls, weights

    def comparison(self) -> Claim:
        data = self.data
        self.unknowns = names([data["unknown"]], NAME)
        require(data["unknown"] not in self.variables, "syntax: a name occurs twice")
        problem = Problem(
            self.real_poly(data["operator"]),
            self.expression(data["right"], ("pi", "u")),
            listed(data["boundary"], self.expression),
            self.real_poly(data["polynomial"]),
            listed(data["poles"], lambda v: listed(v, number, 4)),
            number(data["error"]),
            number(data["radius"]),
            listed(
                data["values"], lambda v: record(v, point=self.point, lower=number, upper=number)
            ),
            two_or_null(data["integral"]),
        )
        shapes = {"pieces": "subdivision", "cofactor": "cofactor"}
        shapes |= {name: RANGES[name] for name in ("chebyshev", "cells")}
        bound = partial(self.witness, shapes=shapes)
        witness = record(
            data["witness"],
            **dict.fromkeys(["misfit", "margin", "peak"], number),
            barrier=self.real,
            **dict.fromkeys(["barrier_range", "slope_range", "residual_range"], self.witness),
            **dict.fromkeys(["nearby_model", "slope_model", "right_model"], self.pieces),
            sides=lambda sides: listed(sides, lambda v: record(v, model=self.pieces, bound=bound)),
        )
        region = Region(self, data["region"])
        comparison = Comparison(problem, region, witness)
        sigma = comparison.verify_setting()
        linear = comparison.verify_inside(sigma)
        comparison.verify_sides()
        comparison.verify_outputs()
        return problem, region, linear


class Comparison:
    """The conditions of a `comparison` certificate, in the page's order."""

    def __init__(self, problem: Problem, region: Region, witness: Witness) -> None:
        self.problem, self.region, self.witness = problem, region, witness
        self.L, self.P = (Real.of(region.d, p) for p in (problem.operator, problem.polynomial))
        self.misfit: Fraction = witness["misfit"]

    def verify_setting(self) -> int:
        """Conditions 1 to 4. Returns sigma."""
        problem, region, witness, d = self.problem, self.region, self.witness, self.region.d
        solid = region.method != "simplex" and all(region.half)
        require(solid and d <= 3, "comparison 1: the region is not allowed")
        counts = len(region.sides()) == len(problem.boundary) == len(witness["sides"])
        require(counts, "comparison 1: there is not one entry for each side")
        steps = [step for g in [problem.right, *problem.boundary] for step in g]
        inexact = any(isinstance(step, Ball) and step.rad for step in steps)
        require(not inexact, "comparison 1: a leaf has a radius")
        require(self.L.degree() == 2, "comparison 2: L does not have degree 2")
        first = self.L.coefficient(0, 0)
        sigma = -1 if first > 0 else 1
        elliptic = eliminate(quadratic_form(self.L * -sigma))[0] > 0
        require(elliptic, "comparison 2: L is not elliptic")
        if problem.poles:
            require(d == 2 and region.method != "ellipsoid", "comparison 3: poles on this region")
            laplacian = problem.operator == {(2, 0, 0): first, (0, 2, 0): first}
            require(laplacian, "comparison 3: poles, but L is no multiple of the Laplacian")
            require("u" not in problem.right, "comparison 3: poles, but u occurs in F")
            inside = any(region.holds(pole[:2]) for pole in problem.poles)
            require(not inside, "comparison 3: a pole lies in the region")
        require(witness["margin"] > 0, "comparison 4: the margin is not positive")
        require(self.misfit >= 0, "comparison 4: the misfit is negative")
        ordered = self.misfit * witness["peak"] <= problem.error <= problem.radius
        require(ordered, "comparison 4: the error is not between misfit * peak and the radius")
        return sigma

    def operate(self, p: Real) -> Real:
        """L p. L is in x and p is in s, so each derivative is divided by a half-width."""
        out = p.lift(0)
        for key, c in self.problem.operator.items():
            term = p * c
            for k, h in enumerate(self.region.half):
                for _ in range(key[k]):
                    term = term.diff(k) * (1 / h)
            out += term
        return out

    def verify_inside(self, sigma: int) -> bool:
        """Conditions 5 to 7. Returns whether F' is free of u."""
        right, region, witness = self.problem.right, self.region, self.witness
        w, margin = witness["barrier"], witness["margin"]
        show_range(w, region, witness["barrier_range"], ONE, witness["peak"])
        slope, nearby = derivative(right, region.d, None), Pair(self.P, self.problem.radius)
        if "u" in slope:
            run(right, witness["nearby_model"], region.map, nearby)
        else:
            require(not witness["nearby_model"], "comparison 6: nearby_model is not empty")
        p, alpha = run(slope, witness["slope_model"], region.map, nearby)
        lifted = (self.operate(w) - p * w) * sigma - w * alpha
        show_range(lifted, region, witness["slope_range"], margin, None)
        p, alpha = run(right, witness["right_model"], region.map, Pair(self.P, ZERO))
        room = self.misfit * margin - alpha
        show_range(self.operate(self.P) - p, region, witness["residual_range"], -room, room)
        return "u" not in slope

    def verify_sides(self) -> None:
        """Condition 8. The region decides which of its three parts applies."""
        region, sides = self.region, self.witness["sides"]
        for x, g, side in zip(region.sides(), self.problem.boundary, sides, strict=True):
            p, alpha = run(g, side["model"], x)
            columns = [[v / h for v, h in zip(c, region.half, strict=True)] for c in x.columns]
            q = composed(self.P, Map(region.scaled(x.origin), columns)) - p
            bound, room = side["bound"], self.misfit - alpha
            if region.method == "ellipsoid":
                require(bound["method"] == "cofactor", "comparison 8.2: the method is not cofactor")
                rest = q - region.e * bound["cofactor"]
                require(rest.norm() <= room, "comparison 8.2: the misfit is too small")
            elif region.d == 2:
                require(bound["method"] == "pieces", "comparison 8.1: the method is not pieces")
                ratios = [pole_on_side(pole, x) for pole in self.problem.poles]
                show_pieces(q, ratios, bound["subdivision"], room, self.misfit)
            else:
                simple = bound["method"] in ("chebyshev", "cells")
                require(simple, "comparison 8.3: the method is neither chebyshev nor cells")
                show_range(q, region, bound, -room, room)

    def verify_outputs(self) -> None:
        """Conditions 9 and 10."""
        region, poles, error = self.region, self.problem.poles, self.problem.error
        for value in self.problem.values:
            point = value["point"]
            require(region.holds(point), "comparison 9: a point is outside the region")
            faces = sum(x in side for x, side in zip(point, region.box, strict=True))
            corner = faces > 1 if region.method == "box" else point in region.vertices
            require(not corner, "comparison 9: a point is a vertex, or lies on two faces")
            middle = self.P.at(region.scaled(point))
            low, high = value["lower"] + error - middle, value["upper"] - error - middle
            require(
                poles_between(poles, point, low, high), "comparison 9: an interval is too narrow"
            )
        if self.problem.integral is not None:
            (lower, upper), mean = self.problem.integral, region.mean(self.P)
            part, off = poles_integral(poles, region, self.misfit * region.m)
            for volume in region.measures():
                least, most = (mean - error) * volume + part, (mean + error) * volume + part
                within(least - off, most + off, lower, upper, "comparison 10")


# ---- Waves. Here a `Real` has the keys of a `Poly`, with i last, and symbols may have negative
# ---- powers. One has them only if it divides a denominator or is an exponential, so it is not 0.


class Amplitude(NamedTuple):
    """The q of a term q exp(a). Factors are kept apart, so that sums can share them."""

    num: Real
    den: Counter[int]  # the power of each of `Waves.factors`; never changed in place


Exponent = frozenset[tuple[Key, Rational]]  # the items of a `Poly`
Wave = dict[Exponent, Amplitude]  # each term is normalized, and no numerator is zero
EXPONENTIALS = {  # f(a) = sum of c i^m exp(i^n a), as a list of (c, m, n)
    "exp": [(ONE, 0, 0)],
    "sin": [(HALF, 3, 1), (HALF, 1, 3)],
    "cos": [(HALF, 0, 1), (HALF, 0, 3)],
    "sinh": [(HALF, 0, 0), (-HALF, 0, 2)],
    "cosh": [(HALF, 0, 0), (HALF, 0, 2)],
}


def sparse_product(p: Real, q: Real) -> Real:
    """p q, with i^2 = -1. Unlike `multiply`, it allows negative powers and many generators."""
    d, size = p.d, p.size + q.size
    reach = sum(max((max(map(abs, key)) for key in r.terms), default=0) for r in (p, q))
    require(reach <= 2 * MAX_DEGREE, f"limit: an exponent above MAX_DEGREE = {MAX_DEGREE}")
    require(size <= 8 * MAX_DIGITS, f"limit: more than MAX_DIGITS = {MAX_DIGITS} digits")
    spend((10 + len(p.terms) + len(q.terms)) * d // 2)
    spend(len(p.terms) * len(q.terms) * (400_000 + 5_000 * d + p.size * q.size) // 1_000_000)
    # A key becomes one integer, with digits from -reach to reach. So adding keys never carries.
    base = 2 * reach + 1
    strides = list(accumulate([base] * (d - 1), operator.mul, initial=1))
    left, right = (
        [(sum(map(operator.mul, key, strides)), c) for key, c in r.terms.items()] for r in (p, q)
    )
    sums: dict[int, int] = {}
    for a, c in left:
        for b, e in right:
            sums[a + b] = sums.get(a + b, 0) + c * e
        hold(len(sums), size + 64 * d)

    def unpacked(code: int, c: int) -> tuple[Key, int]:
        key = []
        for _ in range(d):
            code, digit = divmod(code + reach, base)
            key.append(digit - reach)
        return ((*key[:-1], 0), -c) if key[-1] == 2 else (tuple(key), c)

    spend(len(sums) * d // 2)
    return Real(d, gathered(unpacked(*term) for term in sums.items()), p.den * q.den)


def replaced(p: Real, k: int, n: int, value: Real) -> Real:
    """p with `value` for the n-th power of generator k, which has no negative power in p."""
    spend(len(p.terms) * p.d)
    layers: dict[int, Terms] = {}
    for key, c in p.terms.items():
        layers.setdefault(key[k] // n, {})[put(key, k, key[k] % n)] = c
    out = Real(p.d, layers.get(top := max(layers, default=0), {}), p.den)
    for e in reversed(range(top)):  # Horner's rule
        out = sparse_product(out, value) + Real(p.d, layers.get(e, {}), p.den)
    return out


def lowered(p: Poly, monomial: Key) -> Poly:
    """p over a real monomial."""
    spend(len(p) * len(monomial))
    return {tuple(map(operator.sub, key, monomial)): c for key, c in p.items()}


def slope_of(p: Poly, k: int) -> Poly:
    """The coefficient of x_k, in a polynomial that is affine."""
    return {put(key, k, 0): c for key, c in p.items() if key[k]}


def divided(p: Poly, q: Poly) -> Poly | None:
    """p/q, if long division leaves no remainder."""
    rest, lead, out = dict(p), max(q), []
    while rest:
        spend(10 + len(lead) + len(rest) // 10)
        top = max(rest)
        if any(map(operator.lt, top, lead)):
            return None
        term = tuple(map(operator.sub, top, lead)), Fraction(rest[top]) / q[lead]
        out.append(term)
        for key, c in times(dict([term]), q).items():
            rest[key] = rest.get(key, 0) - c
            if not rest[key]:
                del rest[key]
    return collect(out)


class Definition(NamedTuple):
    symbol: int
    function: str
    argument: Quotient


class Waves:
    """The arithmetic of waves, under definitions that meet condition 1."""

    def __init__(self, c: Certificate, definitions: list[Definition]) -> None:
        self.one, self.d = c.one, len(c.one)
        self.factors: list[Poly] = []  # each divides a denominator, or a length's numerator
        self.inverses: dict[Exponent, Amplitude] = {}
        self.periods: list[tuple[Key, Rational, int]] = []  # (m, b, k): generator k is exp(b m)
        self.squares: list[tuple[int, Real]] = []  # a generator, and its square
        for symbol, function, (num, den) in definitions:
            k = c.nv + symbol
            if function == "pi":
                self.periods.append(((*put(self.one, k, 1)[:-1], 1), HALF, self.d - 1))
            elif function == "exp" and den is None and len(num) == 1 and nonnegative(num):
                self.periods += [(m, b, k) for m, b in num.items()]
            elif function == "sqrt" and den is None:
                self.squares.append((k, Real.of(self.d, num)))

    def monomial(self, k: int, n: int) -> Poly:
        """The n-th power of generator k. The last generator is i."""
        if k == self.d - 1:
            return {put(self.one, k, n % 2): 1 if n % 4 < 2 else -1}
        return {put(self.one, k, n): 1}

    def amplitude(self, p: Poly) -> Amplitude:
        return Amplitude(Real.of(self.d, p), Counter())

    def inverse(self, p: Poly) -> Amplitude:
        """1/p. Dividing out the known factors only keeps common denominators small."""
        name = frozenset(p.items())
        if name not in self.inverses:
            content = (*(min(column) for column in list(zip(*p, strict=True))[:-1]), 0)
            p, den = lowered(p, content), Counter[int]()
            for j, factor in enumerate(self.factors):
                while rest := divided(p, factor):
                    p, den[j] = rest, den[j] + 1
            if set(p) != {self.one}:
                den[len(self.factors)] = 1
                self.factors.append(p)
                p = {self.one: 1}
            num = lowered({self.one: ONE / p[self.one]}, content)
            self.inverses[name] = Amplitude(Real.of(self.d, num), den)
        return self.inverses[name]

    def times(self, a: Amplitude, b: Amplitude) -> Amplitude:
        spend(10 + len(a.den) + len(b.den))
        return Amplitude(sparse_product(a.num, b.num), a.den + b.den)

    def plus(self, a: Amplitude, b: Amplitude) -> Amplitude:
        spend(10 + len(a.den) + len(b.den) + (len(a.num.terms) + len(b.num.terms)) * self.d // 20)
        den, nums = a.den | b.den, []
        for num, own in a, b:
            for j, n in (den - own).items():
                factor = Real.of(self.d, self.factors[j])
                for _ in range(n):
                    num = sparse_product(num, factor)
            nums.append(num)
        return Amplitude(nums[0] + nums[1], den)

    def normalized(self, a: Poly, q: Amplitude) -> tuple[Exponent, Amplitude]:
        spend(10 + len(a) * self.d + len(self.periods) * self.d // 10)
        for m, b, k in self.periods:
            if m in a and (n := a[m] // b):
                a = add(a, {m: -n * b})
                q = self.times(q, self.amplitude(self.monomial(k, n)))
        return frozenset(a.items()), q

    def wave(self, terms: Iterable[tuple[Exponent, Amplitude]]) -> Wave:
        """The sum of terms that are normalized."""
        out: Wave = {}
        for a, q in terms:
            spend(2)
            out[a] = self.plus(out[a], q) if a in out else q
            hold(len(out), 64 * self.d * (2 + len(a)))
        return {a: q for a, q in out.items() if q.num.terms}

    def quotient(self, value: Quotient) -> Wave:
        q = self.amplitude(value.num)
        return self.wave(
            [(frozenset(), self.times(q, self.inverse(value.den)) if value.den else q)]
        )

    def function(self, name: str, a: Poly) -> Wave:
        i = partial(self.monomial, self.d - 1)
        return self.wave(
            self.normalized(times(i(n), a), self.amplitude(scaled(c, i(m))))
            for c, m, n in EXPONENTIALS[name]
        )

    def binary(self, sign: str, v: Wave, w: Wave) -> Wave:
        if sign == "*":
            spend(50 * len(v) * len(w))
            return self.wave(
                self.normalized(add(dict(a), dict(b)), self.times(p, q))
                for (a, p), (b, q) in product(v.items(), w.items())
            )
        if sign == "-":
            w = {a: Amplitude(-q.num, q.den) for a, q in w.items()}
        return self.wave([*v.items(), *w.items()])

    def power(self, w: Wave, n: int) -> Wave:
        out = w
        for digit in f"{n:b}"[1:]:
            out = self.binary("*", out, out)
            if digit == "1":
                out = self.binary("*", out, w)
        return out

    def diff(self, w: Wave, k: int) -> Wave:
        """(q exp a)' = (q' + q a') exp a, and denominators hold no variable."""
        spend(5)
        terms = [(a, Amplitude(q.num.diff(k), q.den)) for a, q in w.items()]
        terms += [(a, self.times(q, self.amplitude(slope_of(dict(a), k)))) for a, q in w.items()]
        return self.wave(terms)

    def on_plane(self, w: Wave, k: int, value: Poly) -> Wave:
        """w with `value` for x_k. The value is affine, so the exponents stay so."""
        x, terms = Real.of(self.d, value), []
        for a, q in w.items():
            rest = {key: c for key, c in a if not key[k]}
            moved = add(rest, times(slope_of(dict(a), k), value))
            terms.append(self.normalized(moved, Amplitude(replaced(q.num, k, 1, x), q.den)))
        return self.wave(terms)

    def vanishes(self, w: Wave) -> bool:
        for p, _ in w.values():
            for k, square in reversed(self.squares):
                least = min((key[k] for key in p.terms), default=0)
                if least < 0:  # that power belongs to the denominator
                    p = sparse_product(p, Real.of(self.d, self.monomial(k, -least)))
                p = replaced(p, k, 2, square)
            if p.terms:
                return False
        return True


# ---- Kind `identities`


class Derivative(NamedTuple):
    unknown: int
    orders: Key


class Normal(NamedTuple):
    axis: int


Operand = Quotient | Derivative | Normal
Formula = list[Operand | str | int]


class Surface(NamedTuple):
    polynomial: Quotient
    axis: int | None  # of a plane
    cofactor: Formula  # empty for a plane


class Identity(NamedTuple):
    left: Formula
    right: Formula
    where: list[Surface]
    normal: tuple[Quotient, Quotient] | None  # the length and the cofactor


def position(value: object, count: int) -> int:
    require(natural(value) < count, "syntax: a position that does not exist")
    return natural(value)


def parts_of(value: Quotient) -> list[Poly]:
    return [value.num, value.den or {}]


def holds_unknown(formula: Formula) -> bool:
    return any(isinstance(step, Derivative) for step in formula)


class Identities(Analytic):
    """Reads every key, and then tests the conditions in the page's order."""

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        few = self.nv + self.ns <= MAX_GENERATORS
        require(few, f"limit: more than MAX_GENERATORS = {MAX_GENERATORS} variables and symbols")
        self.denominators: dict[Exponent, Poly] = {}  # all that condition 3 is about, once each
        self.definitions = listed(data["definitions"], self.definition)
        self.fields = listed(data["fields"], self.formula, self.n)
        self.claims = listed(data["identities"], self.identity)
        require(self.claims, "syntax: there is no identity")
        pis = {self.symbols[d.symbol] for d, _ in self.definitions if d.function == "pi"}
        for name in self.symbols + self.unknowns:
            require(name not in SLOPES, "syntax: a name is that of a function")
            require(name != "pi" or name in pis, "syntax: something other than pi is named pi")
        self.free = set(range(self.ns))  # the symbols that have no interval yet
        self.intervals: Box = [(ONE, ONE)] * self.ns  # lengths are tested with 1 for a free symbol
        self.derivatives: dict[Derivative, Wave] = {}

    # ---- Syntax

    def definition(self, value: Any) -> tuple[Definition, list[Pair]]:
        keyed(value, "symbol function argument model")
        require(value["function"] in ("pi", *SLOPES), "syntax: an unknown function")
        reader = copy(self)
        reader.ns = 0  # the exponents of a piece are for the variables alone
        symbol, argument = position(value["symbol"], self.ns), self.quotient(value["argument"])
        return Definition(symbol, value["function"], argument), reader.pieces(value["model"])

    def noted(self, value: object) -> Quotient:
        """A quotient of the fields or the identities."""
        out = self.quotient(value)
        spend(10 + len(self.one) * sum(map(len, parts_of(out))))
        if out.den:
            self.denominators[frozenset(out.den.items())] = out.den
        return out

    def formula(self, value: object, side: bool = False, normal: bool = False) -> Formula:
        steps: list[Any] = listed(value, lambda v: v)
        require(len(steps) <= MAX_STEPS, f"limit: more than MAX_STEPS = {MAX_STEPS} steps")
        depth = 0
        for k, step in enumerate(steps):
            operands = 0
            if isinstance(step, dict) and "unknown" in step:
                require(side, "syntax: an unknown outside the sides of an identity")
                keyed(step, "unknown orders")
                orders = tuple(listed(step["orders"], natural, self.nv))
                small = max(orders) <= MAX_DEGREE
                require(small, f"limit: an order above MAX_DEGREE = {MAX_DEGREE}")
                steps[k] = Derivative(position(step["unknown"], self.n), orders)
            elif isinstance(step, dict) and "normal" in step:
                require(normal, "syntax: a normal where there is none")
                keyed(step, "normal")
                steps[k] = Normal(position(step["normal"], self.nv))
            elif isinstance(step, dict | list):
                steps[k] = self.noted(step)
            elif type(step) is int and step >= 2:
                require(step <= MAX_DEGREE, f"limit: a power above MAX_DEGREE = {MAX_DEGREE}")
                operands = 1
            else:
                known = step in ("+", "-", "*", *EXPONENTIALS)
                require(known, "syntax: a step that is unknown, or is not allowed here")
                operands = 2 if step in BINARY else 1
            require(depth >= operands, "syntax: a step lacks an operand")
            depth += 1 - operands
        require(depth == 1, "syntax: a formula does not leave one value")
        return steps

    def surface(self, value: Any) -> Surface:
        method = method_of(value, {"plane": "polynomial axis", "cofactor": "polynomial cofactor"})
        q = self.noted(value["polynomial"])
        if method == "plane":
            return Surface(q, position(value["axis"], self.nv), [])
        return Surface(q, None, self.formula(value["cofactor"]))

    def identity(self, value: Any) -> Identity:
        keyed(value, "left right where normal")
        normal = None
        if value["normal"] is not None:
            keyed(value["normal"], "length cofactor")
            normal = self.noted(value["normal"]["length"]), self.noted(value["normal"]["cofactor"])
        left, right = (self.formula(value[k], True, normal is not None) for k in ("left", "right"))
        return Identity(left, right, listed(value["where"], self.surface), normal)

    # ---- Conditions

    def has_free(self, *polys: Poly) -> bool:
        return any(key[self.nv + j] for p in polys for key in p for j in self.free)

    def near(self, value: Quotient, rule: str) -> tuple[Fraction, Fraction]:
        """The enclosure (m, r) of a real quotient in the constants."""
        spend(50 + 20 * self.ns)
        m, r = (Fraction(p.get(self.one, 0)) for p in self.enclose(value, self.intervals, rule))
        return m, r

    def define(self, definition: Definition, pieces: list[Pair]) -> None:
        """Conditions 1 and 2."""
        symbol, function, argument = definition
        parts = parts_of(argument)
        require(symbol in self.free, "identities 1: a symbol has two definitions")
        require(all(map(real, parts)), "identities 1: an argument is not real")
        require(not self.has_variable(argument.num), "identities 1: an argument holds a variable")
        require(not self.has_free(*parts), "identities 1: an argument holds an undefined symbol")
        require(function != "pi" or not argument.num, "identities 1: pi has an argument")
        key = (0,) * (self.nv + 1)
        m, r = self.near(argument, "identities 2")
        leaf = Ball(collect([(key, m)]), collect([(key, r)]))
        steps: Expression = ["pi"] if function == "pi" else [leaf, function]
        p, alpha = run(steps, pieces, diagonal([ZERO] * self.nv, [ONE] * self.nv))
        require(not p.degree(), "identities 2: a constant's model is not constant")
        self.intervals[symbol] = p.coefficient() - alpha, p.coefficient() + alpha
        self.free.remove(symbol)

    def verify_denominator(self, den: Poly) -> None:
        """Condition 3."""
        outer = {self.nv + j for j in self.free} | {self.nv + self.ns}  # the free symbols, and i
        coefficients: dict[Key, Poly] = {}
        for key, c in den.items():
            inner = tuple(0 if k in outer else e for k, e in enumerate(key))
            coefficients.setdefault(tuple(map(operator.sub, key, inner)), {})[inner] = c
        balls = (self.near(Quotient(p), "identities 3") for p in coefficients.values())
        require(any(r < abs(m) for m, r in balls), "identities 3: a denominator may be zero")

    def exponent(self, value: Quotient, reason: str) -> Poly:
        """An affine quotient, with each term divided by the denominator."""
        den = value.den or {self.one: 1}
        linear = all(sum(key[: self.nv]) <= 1 for key in value.num)
        require(linear and len(den) == 1 and real(den), reason)
        ((monomial, c),) = den.items()
        return times({self.one: ONE / c}, lowered(value.num, monomial))

    def verify_operands(self, formula: Formula) -> None:
        """Condition 4. In postfix order, a function's operand ends just before it."""
        for before, step in pairwise(formula):
            if isinstance(step, str) and step in EXPONENTIALS:
                require(isinstance(before, Quotient), "identities 4: an operand is no quotient")
                self.exponent(cast(Quotient, before), "identities 4: an operand is not affine")

    def verify_surface(self, surface: Surface) -> tuple[int, Poly] | None:
        """Condition 5. For a plane, returns k and the value of x_k there."""
        q, k, _ = surface
        require(all(map(real, parts_of(q))), "identities 5: a surface is not real")
        require(self.has_variable(q.num), "identities 5: a surface holds no variable")
        if k is None:
            return None
        p = self.exponent(q, "identities 5: a plane is not affine")
        c = slope_of(p, k)
        require(set(c) == {self.one}, "identities 5: the axis has no nonzero rational coefficient")
        return k, times({self.one: -ONE / c[self.one]}, {m: b for m, b in p.items() if not m[k]})

    def verify_normal(self, waves: Waves, identity: Identity) -> list[Wave]:
        """Condition 6. Returns the components of the normal."""
        if identity.normal is None:
            return []
        require(len(identity.where) == 1, "identities 6: a normal needs exactly one surface")
        length, cofactor = identity.normal
        parts = parts_of(length) + parts_of(cofactor)
        require(all(map(real, parts)), "identities 6: the length or the cofactor is not real")
        require(not self.has_variable(length.num), "identities 6: the length holds a variable")
        q, c, g = map(waves.quotient, (identity.where[0].polynomial, length, cofactor))
        require(not waves.vanishes(c), "identities 6: the length vanishes")
        gradient = [waves.diff(q, k) for k in range(self.nv)]
        rest = waves.binary("+", waves.power(c, 2), waves.binary("*", g, q))
        for slope in gradient:
            rest = waves.binary("-", rest, waves.power(slope, 2))
        require(waves.vanishes(rest), "identities 6: the length is not that of the gradient")
        m, r = self.near(length, "identities 6")
        require(r < m, "identities 6: the length may not be positive")
        inverse = waves.quotient(Quotient(length.den or {self.one: 1}, length.num))
        return [waves.binary("*", slope, inverse) for slope in gradient]

    def derivative(self, waves: Waves, step: Derivative) -> Wave:
        """Each field and each derivative is worked out once, and only if it is used."""
        if step not in self.derivatives:
            if any(step.orders):
                w = self.derivative(waves, Derivative(step.unknown, (0,) * self.nv))
            else:
                w = self.value(waves, self.fields[step.unknown], [])
            for k, order in enumerate(step.orders):
                for _ in range(order):
                    w = waves.diff(w, k)
            self.derivatives[step] = w
        return self.derivatives[step]

    def value(self, waves: Waves, formula: Formula, normal: list[Wave]) -> Wave:
        """Of a formula that meets condition 4."""
        stack: list[Wave] = []
        for k, step in enumerate(formula):
            spend(5)
            if isinstance(step, Quotient):
                stack.append(waves.quotient(step))
            elif isinstance(step, Derivative):
                stack.append(self.derivative(waves, step))
            elif isinstance(step, Normal):
                stack.append(normal[step.axis])
            elif isinstance(step, int):
                stack.append(waves.power(stack.pop(), step))
            elif step in BINARY:
                stack[-2:] = [waves.binary(step, *stack[-2:])]
            else:
                operand = self.exponent(cast(Quotient, formula[k - 1]), "identities 4: not affine")
                stack[-1] = waves.function(step, operand)
        return stack[0]

    def verify_identity(self, waves: Waves, identity: Identity, ordinal: int) -> None:
        """Conditions 4 to 7."""
        left, right, where, _ = identity
        for formula in left, right, *(surface.cofactor for surface in where):
            self.verify_operands(formula)
        planes = [plane for surface in where if (plane := self.verify_surface(surface))]
        normal = self.verify_normal(waves, identity)
        difference: Formula = [*left, *right, "-"]
        for q, axis, h in where:
            if axis is None:
                difference += [*h, q, "*", "-"]
        w = self.value(waves, difference, normal)
        for k, value in planes:
            w = waves.on_plane(w, k, value)
        require(waves.vanishes(w), f"identities 7: the sides of identity {ordinal} may differ")

    def identities(self) -> Claim:
        for definition, pieces in self.definitions:
            self.define(definition, pieces)
        denominators = list(self.denominators.values())
        for den in denominators:
            self.verify_denominator(den)
        for field in self.fields:
            self.verify_operands(field)
        definitions = [definition for definition, _ in self.definitions]
        waves = Waves(self, definitions)
        for den in sorted(denominators, key=lambda p: max(map(sum, p))):
            waves.inverse(den)  # low degrees first, since they may divide the others
        for ordinal, identity in enumerate(self.claims, 1):
            self.verify_identity(waves, identity, ordinal)
        # A denominator narrows the claim even if it occurs only in a cofactor.
        nonzero = [den for den in denominators if self.has_free(den)]
        lengths = [normal[0] for *_, normal in self.claims if normal]
        positive = [c for c in lengths if self.has_free(*parts_of(c))]
        claims = [
            (left, right, [surface.polynomial for surface in where], normal is not None)
            for left, right, where, normal in self.claims
        ]
        return definitions, nonzero, positive, self.fields, claims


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
    if isinstance(value, str):
        return repr(value)
    if isinstance(value, Region):
        return spelled((value.method, value.box, value.vertices, value.quadric))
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


SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly a text binds
THEOREMS = (
    "the maximum principle, Perron's method, interior Schauder estimates, monotone iteration "
    "between a subsolution and a supersolution, and that a bounded solution does not see boundary "
    "sets of capacity zero"
)


class AnalyticStatement(Statement):
    """The claims of version 2. A name with ' or ~ in it cannot be a variable's."""

    def leaf(self, step: "Ball | Operand") -> tuple[str, int]:
        ball = cast(Ball, step)
        text = self.entry(ball)
        if ball.rad:
            return f"({text})", ATOM
        if re.fullmatch(r"[0-9]+(\.[0-9]+)?|<.*>", text) or NAME.fullmatch(text):
            return text, ATOM
        if len(ball.mid) > 1 or text[0] == "-":
            return text, SUM
        return text, PRODUCT if "*" in text or "/" in text else POWER

    def infix(self, expression: Expression | Formula) -> str:
        def operand(level: int) -> str:
            text, binds = stack.pop()
            return text if binds >= level else f"({text})"

        stack: list[tuple[str, int]] = []
        for step in expression:
            if isinstance(step, tuple):
                stack.append(self.leaf(step))
            elif isinstance(step, int):
                stack.append((f"{operand(ATOM)}^{step}", POWER))
            elif step in BINARY:
                level, sign = (SUM, f" {step} ") if step in "+-" else (PRODUCT, step)
                right = operand(level + 1)
                stack.append((operand(level) + sign + right, level))
            elif step in SLOPES:
                stack.append((f"{step}({operand(SUM)})", ATOM))
            elif step == "u":
                stack.append((self.c.unknowns[0], ATOM))
            else:
                stack.append(("pi", ATOM))
        return stack[0][0]

    def point(self, point: Vector) -> str:
        return f"({', '.join(map(self.number, point))})"

    def region(self, region: Region) -> str:
        if region.method == "box":
            return f"the box {self.ranges(self.c.variables, region.box)}"
        if region.method == "ellipsoid":
            return f"the ellipsoid {{{self.polynomial(region.quadric, whole=True)} <= 0}}"
        return f"the {region.method} with vertices {', '.join(map(self.point, region.vertices))}"

    def between(self, lower: Fraction, middle: str, upper: Fraction) -> str:
        return f"{self.number(lower, -1)} <= {middle} <= {self.number(upper, +1)}"

    def choices(self) -> str:
        return ", for every choice within the radii" if self.has_radius else ""

    def bound(self, g: Expression, region: Region, lower: Fraction, upper: Fraction) -> str:  # type: ignore[override]
        chain = self.between(lower, self.infix(g), upper)
        return f"{chain} on {self.region(region)}, where the expression is analytic{self.choices()}"

    def model(self, g: Expression, region: Region, polynomial: Poly, error: Fraction) -> str:
        return (
            f"{self.infix(g)} is analytic, and within {self.number(error, +1)} of "
            f"{self.polynomial(polynomial)}, on {self.region(region)}{self.choices()}"
        )

    def integral(self, g: Expression, region: Region, lower: Fraction, upper: Fraction) -> str:
        face = region.method == "simplex" and len(region.vertices) <= region.d
        measure = f" by its own {len(region.vertices) - 1}-dimensional measure" if face else ""
        middle = f"the integral of {self.infix(g)} over {self.region(region)}{measure}"
        return f"{self.between(lower, middle, upper)}, and the integrand is analytic there{self.choices()}"

    def norm(self, method: str, parts: Any, where: Any, lower: Fraction, upper: Fraction) -> str:
        components = "; ".join(map(self.entry if method == "l1" else self.infix, parts))
        place = (
            f"with the weights w = {self.point(where)}"
            if method == "l1"
            else f"on {self.region(where)}"
        )
        meaning = {
            "sup": "the largest modulus of a component",
            "L2": "the root of the integral of the sum of the components' squares",
            "H1": "the root of the integral of the sum of the squares of the components and of "
            "their first derivatives",
            "l1": "the sum of |c_a| w^a over all coefficients c_a of all components",
        }
        middle = f"the {method} norm of [{components}] {place}"
        return (
            f"{self.between(lower, middle, upper)}{self.choices()}; that norm is {meaning[method]}"
        )

    def approximation(self, problem: Problem, region: Region) -> str:
        primed = Statement(copy(self.c))
        primed.c.variables = [f"{x}'" for x in self.c.variables]
        text = primed.polynomial(problem.polynomial)
        self.abridged |= primed.abridged or len(problem.poles) > LISTED
        if problem.poles:
            x, y = self.c.variables
            poles = f"<{len(problem.poles)} poles>"
            if len(problem.poles) <= LISTED:
                poles = " + ".join(
                    f"({summed([a, b + '*I'])})/({x} + {y}*I - ({summed([p, q + '*I'])}))"
                    for p, q, a, b in (map(self.number, pole) for pole in problem.poles)
                )
            text += f" + Re({poles})"
        scales = zip(self.c.variables, region.centre, region.half, strict=True)
        maps = (f"{x} = {self.number(c)} + {self.number(h)}*{x}'" for x, c, h in scales)
        return f"{text}, with {', '.join(maps)}"

    def comparison(self, problem: Problem, region: Region, linear: bool) -> str:
        (u,), places = self.c.unknowns, ["the boundary"]
        if region.method == "polygon":
            places = [
                f"the side from {self.point(a)} to {self.point(b)}" for a, b in region.edges()
            ]
        elif region.method == "box":
            sides = zip(self.c.variables, region.box, strict=True)
            places = [f"{x} = {self.number(end)}" for x, side in sides for end in side]
        data = zip(problem.boundary, places, strict=True)
        boundary = ", ".join(f"{u} = {self.infix(g)} on {place}" for g, place in data)
        others = "" if linear else f" within {self.number(problem.radius, -1)} of {u}~"
        clauses = [
            f"{self.polynomial(problem.operator, u, whole=True)} = {self.infix(problem.right)} in "
            f"{self.region(region)}, with {boundary}, has a solution with "
            f"|{u} - {u}~| <= {self.number(problem.error, +1)} throughout",
            f"{u}~ = {self.approximation(problem, region)}",
            f"there is no other solution{others}",
        ]
        for value in problem.values:
            clauses.append(
                self.between(value["lower"], u + self.point(value["point"]), value["upper"])
            )
        if problem.integral is not None:
            lower, upper = problem.integral
            clauses.append(self.between(lower, f"the integral of {u} over the region", upper))
        corners = region.d > 1 and region.method != "ellipsoid"
        omitted = (
            ", except at vertices" + (" and edges" if region.d == 3 else "") if corners else ""
        )
        clauses.append(
            "a solution is bounded, is twice continuously differentiable inside, and is continuous "
            f"up to the boundary and equal to the data there{omitted}"
        )
        return "; ".join([*clauses, f"classical theorems assumed: {THEOREMS}"])


LISTED_STEPS = 60  # the most steps of a formula without unknowns that are written out


def braced(items: Iterable[str]) -> str:
    return "{" + "; ".join(items) + "}"


class IdentitiesStatement(AnalyticStatement):
    """No name can pass for notation: none has a dot, or is ever followed by a parenthesis."""

    whole = True  # whether long polynomials are written out

    def polynomial(self, p: Poly, unknown: str = "", whole: bool = False) -> str:
        return super().polynomial(p, unknown, whole or self.whole)

    def leaf(self, step: Ball | Operand) -> tuple[str, int]:
        if isinstance(step, Normal):
            return f"normal.{self.c.variables[step.axis]}", ATOM
        if isinstance(step, Derivative):
            key = step.orders + self.c.one[self.c.nv :]
            return self.polynomial({key: 1}, self.c.unknowns[step.unknown]), ATOM
        return (self.entry(step), PRODUCT) if step[1] else super().leaf(Ball(step[0], {}))

    def formula(self, formula: Formula) -> str:
        """One that holds an unknown is an operator, so every term of it is written."""
        if holds_unknown(formula):
            return self.infix(formula)
        if len(formula) > LISTED_STEPS:
            self.abridged = True
            return f"<formula of {len(formula)} steps>"
        self.whole = False
        text, self.whole = self.infix(formula), True
        return text

    def constant(self, definition: Definition) -> str:
        symbol, function, argument = definition
        value = "the number pi" if function == "pi" else f"{function}({self.entry(argument)})"
        return f"{self.c.symbols[symbol]} = {value}"

    def identity(self, left: Formula, right: Formula, where: list[Quotient], normal: bool) -> str:
        variables, surfaces = self.c.variables, list(map(self.entry, where))
        text = f"{self.formula(left)} = {self.formula(right)}"
        text += f" at every real ({', '.join(variables)})"
        if surfaces:
            text += " with " + " and ".join(f"{{{q} = 0}}" for q in surfaces)
        if normal:
            text += f", where ({', '.join(f'normal.{x}' for x in variables)}) is the unit normal"
            text += f" that points to {{{surfaces[0]} > 0}}"
        return text

    def identities(
        self,
        definitions: list[Definition],
        nonzero: list[Poly],
        positive: list[Quotient],
        fields: list[Formula],
        claims: list[tuple[Formula, Formula, list[Quotient], bool]],
    ) -> str:
        defined, clauses = {definition.symbol for definition in definitions}, []
        if definitions:
            clauses.append(f"with the constants {braced(map(self.constant, definitions))}")
        if free := [name for j, name in enumerate(self.c.symbols) if j not in defined]:
            conditions = [f"{self.polynomial(den)} != 0" for den in nonzero]
            conditions += dict.fromkeys(f"{self.entry(c)} > 0" for c in positive)
            restriction = f" with {braced(conditions)}" if conditions else ""
            clauses.append(f"for all real ({', '.join(free)}){restriction}")
        pairs = zip(self.c.unknowns, fields, strict=True)
        subject = braced(f"{name} = {self.formula(field)}" for name, field in pairs)
        verb = f"the fields {subject} satisfy" if fields else "it holds that"
        clauses.append(f"{verb} {braced(self.identity(*claim) for claim in claims)}")
        return (
            f"{', '.join(clauses)}; I is the imaginary unit, and only diff(...) is a derivative; "
            "nothing is claimed about uniqueness, or that a surface has a point"
        )


# ---- Entry points


def judge(data: object, state: bool) -> tuple[bool, str]:
    WORK.set(0)
    second = isinstance(data, dict) and data.get("version") == 2 and data.get("kind") in [*KEYS_2]
    reader, writer = (Analytic, AnalyticStatement) if second else (Certificate, Statement)
    if second and cast(dict[str, Any], data)["kind"] == "identities":
        reader, writer = Identities, IdentitiesStatement
    try:
        certificate = reader(data)
        kind = certificate.data["kind"]
        method = kind.replace("-", "_")
        claim = getattr(certificate, method)()
    except Rejected as reason:
        return False, str(reason)
    except MemoryError:
        return False, "limit: out of memory"
    try:
        statement = writer(certificate)
        return True, f"{kind}: {statement.text(method, claim) if state else ''}"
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
        print("usage: standalone_checker.py FILE...", file=sys.stdout if paths else sys.stderr)
        return 0 if paths else 2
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
