"""How exported code sums a polynomial, so that its terms do not cancel in doubles.

The choices are its powers, its powers about a centre, its Chebyshev series, and a product of such
factors. Each is tried at probes: on rings about the origin and about the middle of the polynomial's
zeros, or in the user's box. This is a search, and proves nothing.
"""

import itertools
from collections.abc import Iterator, Sequence
from math import comb, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ..algebra.arbs import shortened
from ..algebra.quotients import split_complex
from ..algebra.values import constant, exact, generator, substitute
from ..checker.arithmetic.balls import Box
from ..checker.arithmetic.polynomials import Quotient
from ..checker.arithmetic.reals import Point, as_quotient, real_part, roots
from ..checker.arithmetic.tensors import chebyshev, dense
from ..errors import InputError

_HARMLESS, _INTOLERABLE = 2**12, 2**33  # as factors by which rounding errors grow
_MOST_TERMS, _MOST_FACTORED = 200_000, 5_000
_RADII = (fmpq(1, 1024), fmpq(1, 16), fmpq(1))
_DIRECTIONS = [fmpq(n, 32) for n in (31, -19, 27, 13, -29, -23, 7)]
_UNDERFLOW = fmpq(1, 2**1020)
_ZERO, _ONE = fmpq(0), fmpq(1)
Ring = list[Point]


class Part(NamedTuple):
    """A power of a sum of powers of x - centre; with radii, of Chebyshev polynomials in that frame."""

    coefficients: Quotient
    centre: Sequence[fmpq] = ()
    radii: Sequence[fmpq] = ()
    power: int = 1


Product = list[Part]


class Arranger(NamedTuple):
    box: Box | None = None
    has_series: bool = True  # whether the language can sum a Chebyshev series
    is_fixed: bool = False  # whether the powers must stay as they are

    def __call__(self, q: Quotient) -> list[Product]:
        """Products whose sum is q."""
        real, imaginary = (self.product(real_part(half)) for half in split_complex(q))
        if is_plain(real) and is_plain(imaginary):
            return [[Part(q)]]
        unit = q.ring.from_terms({q.ring.key((0,) * q.ring.dim, 1): _ONE})
        return [real] if q.is_real() else [real, [*imaginary, Part(unit)]]

    def product(self, p: fmpq_mpoly) -> Product:
        loss, best = self._best(p, may_factor=True)
        if loss > _INTOLERABLE:
            raise intolerable(self.box, self.is_fixed)
        return best

    def _best(self, p: fmpq_mpoly, may_factor: bool) -> tuple[fmpq, Product]:
        best = [Part(as_quotient(p))]
        if len(p) < 2 or p.total_degree() < 2:
            return _ONE, best
        frames = frames_for(p, self.box)
        probes = Probes(p, frames, self.box)
        least = probes.loss(best)
        for choice in (
            self._choices(p, frames, may_factor) if least > _HARMLESS and not self.is_fixed else ()
        ):
            if (loss := probes.loss(choice)) < least / 4:
                least, best = loss, choice
            if least <= _HARMLESS:
                break
        return least, best

    def _choices(
        self, p: fmpq_mpoly, frames: Sequence["Frame"], may_factor: bool
    ) -> Iterator[Product]:
        degree, dim = int(p.total_degree()), p.context().nvars()
        if may_factor and len(p) <= _MOST_FACTORED and degree <= 200:
            content, factors = p.factor()
            if [power for _, power in factors] != [1]:
                found = [(self._best(factor, False)[1][0], int(power)) for factor, power in factors]
                parts = [part._replace(power=power) for part, power in found]
                yield [Part(as_quotient(content + 0 * p)), *parts]
        grid = prod(int(n) + 1 for n in p.degrees())
        if min(grid, comb(degree + dim, dim)) <= _MOST_TERMS:
            yield from ([centred(p, frame.centre)] for frame in frames if any(frame.centre))
        if self.has_series and grid <= _MOST_TERMS:
            for centre, radii in frames:
                triples = zip(p.context().gens(), centre, radii, strict=True)
                yield [series(p.compose(*(c + r * s for s, c, r in triples)), Frame(centre, radii))]


class Frame(NamedTuple):
    centre: Sequence[fmpq]
    radii: Sequence[fmpq]

    @classmethod
    def of(cls, box: Box) -> "Frame":
        return cls([(a + b) / 2 for a, b in box], [(b - a) / 2 or _ONE for a, b in box])


def intolerable(box: Box | None, is_fixed: bool = False) -> InputError:
    mend = "Take a smaller box, or export to c, fortran, julia or numpy"
    if is_fixed or not box:
        mend = "Say where the code is to be used, with box= (--box)"
    return InputError(
        f"in doubles, the terms of this polynomial cancel to fewer than six digits in places. {mend}"
        + ", or give its symbols values with `subs` (-p)" * is_fixed
    )


def is_plain(product: Product) -> bool:
    return len(product) == 1 and not product[0].centre and product[0].power == 1


def shifted(q: Quotient, centre: Sequence[fmpq]) -> Quotient:
    """q(x + centre)."""
    pairs = zip(q.ring.variables, centre, strict=False)
    return substitute(exact(q), {x: generator(q.ring, x) + constant(c) for x, c in pairs}).ball.mid


def centred(p: fmpq_mpoly, centre: Sequence[fmpq]) -> Part:
    moved = p.compose(*(x + c for x, c in zip(p.context().gens(), centre, strict=True)))
    # A centre that is a rounded multiple zero leaves coefficients that are too small for doubles.
    kept = {key: c for key, c in moved.terms() if abs(c) > _UNDERFLOW}
    return Part(as_quotient(p.context().from_dict(kept)), centre)


def series(scaled: fmpq_mpoly, frame: Frame) -> Part:
    """From a polynomial in the frame's scaled coordinates. Terms that no double could feel are dropped."""
    values, shape, den = chebyshev(dense(scaled))
    largest, keys = max(map(abs, values)), itertools.product(*map(range, shape))
    terms = {
        key: fmpq(c, den) for key, c in zip(keys, values, strict=True) if abs(c) << 200 > largest
    }
    return Part(as_quotient(scaled.context().from_dict(terms)), *frame)


def frames_for(p: fmpq_mpoly, box: Box | None) -> list[Frame]:
    """Where the polynomial's zeros gather, and how far they spread. Centres are doubles."""
    if box:
        frame = Frame.of(box)
        return [Frame(_doubles(frame.centre), _doubles(frame.radii))]
    axes, centre, frames = range(p.context().nvars()), _by_highest_terms(p), []
    for sweep in range(2):
        for k in axes:
            if sweep or not centre[k]:
                centre[k] = _doubles([_moments(p, centre, k)[0]])[0]
        radii = [shortened(roots(2 * abs(_moments(p, centre, k)[1]), 24)[1]) or _ONE for k in axes]
        if (frame := Frame(list(centre), radii)) not in frames:
            frames.append(frame)
    return frames


def _doubles(numbers: Sequence[fmpq]) -> list[fmpq]:
    return [shortened(x, 50) if fmpq(1, 2**200) < abs(x) < 2**200 else _ZERO for x in numbers]


def _by_highest_terms(p: fmpq_mpoly) -> list[fmpq]:
    """The least shift that best cancels the terms just below the highest degree."""
    degree, context, axes = p.total_degree(), p.context(), range(p.context().nvars())
    top, below = ({k: c for k, c in p.terms() if sum(k) == n} for n in (degree, degree - 1))
    slopes = [dict(context.from_dict(top).derivative(k).terms()) for k in axes]

    def inner(a: dict[tuple[int, ...], fmpq], b: dict[tuple[int, ...], fmpq]) -> fmpq:
        return shortened(sum((c * b[key] for key, c in a.items() if key in b), _ZERO), 256)

    ridge = max(inner(a, a) for a in slopes) / 2**128
    gram = fmpq_mat([[inner(slopes[i], slopes[j]) + ridge * (i == j) for j in axes] for i in axes])
    return _doubles(gram.solve(fmpq_mat([[-inner(a, below)] for a in slopes])).entries())


def _moments(p: fmpq_mpoly, at: Sequence[fmpq], axis: int) -> tuple[fmpq, fmpq]:
    """The mean and the variance of the zeros, on a line that passes close to a point."""
    others: dict[str | int, fmpq] = {
        k: x + fmpq(k + 3, 1024) for k, x in enumerate(at) if k != axis
    }
    line = {int(key[axis]): c for key, c in p.subs(others).terms()}
    if not (n := max(line, default=0)):
        return _ZERO, _ZERO
    total, pairs = -line.get(n - 1, _ZERO) / line[n], line.get(n - 2, _ZERO) / line[n]
    return total / n, (total**2 - 2 * pairs) / n - (total / n) ** 2


class Probes:
    """Rings of points, each with the polynomial's largest modulus on it."""

    def __init__(self, p: fmpq_mpoly, frames: Sequence[Frame], box: Box | None) -> None:
        dim = p.context().nvars()
        if box:
            self.rings = [[at for share in (fmpq(1, 3), _ONE) for at in _ring(*frames[0], share)]]
        else:
            centres = {tuple(frame.centre) for frame in frames} | {(_ZERO,) * dim}
            self.rings = [_ring(centre, [_ONE] * dim, r) for centre in centres for r in _RADII]
            self.rings += [_ring(*frame, share) for frame in frames for share in (fmpq(1, 2), _ONE)]
        self.sizes = [max(abs(p(*at)) for at in ring) for ring in self.rings]

    def loss(self, product: Product) -> fmpq:
        """The most by which the sum of the terms' moduli exceeds the values nearby."""
        parts = [(part, real_part(part.coefficients.absolute)) for part in product]
        found = _ONE
        for ring, size in zip(self.rings, self.sizes, strict=True):
            for at in ring if size else ():
                reaches = [shortened(moduli(*_growth(part, at))) for part, moduli in parts]
                if len(product) > 1 or product[0].power > 1:
                    reaches = [_reach_of_product(product, reaches, at)]
                found = max(found, reaches[0] / size)
        return found


def _ring(centre: Sequence[fmpq], radii: Sequence[fmpq], share: fmpq) -> Ring:
    axes = list(enumerate(zip(centre, radii, strict=True)))
    return [
        [c + share * r * _DIRECTIONS[(turn * (k + 1) + k) % 7] for k, (c, r) in axes]
        for turn in range(4)
    ]


def _growth(part: Part, at: Point) -> list[fmpq]:
    """For each variable, a number whose n-th power is about the modulus of the n-th basis polynomial."""
    offsets = [abs(x - c) for x, c in zip(at, part.centre or [_ZERO] * len(at), strict=True)]
    if part.radii:
        scaled = (max(offset / r, _ONE) for offset, r in zip(offsets, part.radii, strict=True))
        offsets = [s + roots(s * s - 1, 16)[0] for s in scaled]
    return [shortened(offset, 12) for offset in offsets]


def _reach_of_product(product: Product, reaches: Sequence[fmpq], at: Point) -> fmpq:
    """Each factor's relative error adds to the product's."""
    values = [shortened(abs(_value(part, at))) for part in product]
    whole = prod((v**part.power for v, part in zip(values, product, strict=True)), start=_ONE)
    triples = zip(product, reaches, values, strict=True)
    return whole and whole * sum(part.power * reach / value for part, reach, value in triples)


def _value(part: Part, at: Point) -> fmpq:
    p = real_part(part.coefficients)
    offsets = [x - c for x, c in zip(at, part.centre or [_ZERO] * len(at), strict=True)]
    if not part.radii:
        return p(*offsets)
    tables = []
    for offset, r, degree in zip(offsets, part.radii, p.degrees(), strict=True):
        tables.append(table := [_ONE, offset / r])
        for _ in range(int(degree)):
            table.append(2 * table[1] * table[-1] - table[-2])
    terms = (c * prod(t[int(n)] for t, n in zip(tables, key, strict=True)) for key, c in p.terms())
    return sum(terms, _ZERO)


def common_centre(polynomials: Sequence[Quotient], box: Box | None) -> Sequence[fmpq]:
    """For a basis, whose members share their monomials. It is empty where the origin will do."""
    halves = [real_part(half) for q in polynomials for half in split_complex(q)]
    longest = sorted(halves, key=lambda p: (p.total_degree(), len(p)))[-3:]
    if len(longest[-1]) < 2:
        return ()
    frames = frames_for(longest[-1], box)
    probes = [Probes(p, frames, box) for p in longest if p]

    def loss(centre: Sequence[fmpq]) -> fmpq:
        parts = (centred(p, centre) if centre else Part(as_quotient(p)) for p in longest if p)
        return max(found.loss([part]) for found, part in zip(probes, parts, strict=True))

    if (plain := loss(())) <= _HARMLESS:
        return ()
    least, centre = min([(plain / 4, ()), *((loss(f.centre), tuple(f.centre)) for f in frames)])
    if least > _INTOLERABLE:
        raise intolerable(box)
    return centre
