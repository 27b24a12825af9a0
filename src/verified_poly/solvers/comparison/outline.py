"""A polygon in floats, and where its poles and samples go. The polygon has about unit size.

Every point is an offset from its own corner, so that one at 1e-30 from it is not lost.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from ...algebra.arbs import dyadic, log2
from ...algebra.chebyshev import as_float
from ...checker.arithmetic.balls import Box
from ...checker.arithmetic.reals import Point
from ...checker.core.limits import within
from ...checker.domains.sides import Segment
from ...domains.sampling import Array
from ...errors import Undecided
from ..ranges.witnesses import image_of

_SMOOTHEST = 2.5  # the exponent of a corner's singularity, at most
_CANDIDATES = 400  # along a side, for the poles that line it
_SAMPLE_PHASE = np.pi / 2
_WORK_OF_A_PAIR = 100_000  # of sides, in finding room for those poles


class Points(NamedTuple):
    corner: Array
    offset: Array


class Samples(NamedTuple):
    corner: Array
    offset: Array
    side: Array
    t: Array  # from -1 to 1 along the side


class Poles(NamedTuple):
    corner: Array
    offset: Array
    distance: Array  # from the polygon, roughly


def differences(
    outline: "Outline", samples: Samples | Points, poles: Poles, kind: Any = complex
) -> Array:
    between = (outline.corners[:, None] - outline.corners[poles.corner]).astype(kind)
    found = samples.offset.astype(kind)[:, None] - poles.offset
    found += between[samples.corner]
    return np.asarray(found)


class Outline:
    def __init__(self, sides: Sequence[Segment], box: Box) -> None:
        self.centre = [(low + high) / 2 for low, high in box]
        self.radius = dyadic(1, log2(max(high - low for low, high in box)))
        ends = [[image_of(s.coordinates, (fmpq(t), fmpq(0))) for t in (-1, 1)] for s in sides]
        self.vertices = list(dict.fromkeys(chain(*ends)))
        self.ends = np.array([list(map(self.vertices.index, pair)) for pair in ends])
        self.corners = np.array([self._scaled(v) for v in self.vertices])
        self.starts, stops = self.corners.astype(complex)[self.ends.T]
        self.spans = stops - self.starts
        if abs(self.spans).min() < 1e-12:
            raise Undecided("a side is over 1e12 times shorter than the polygon: leave it out")
        signs = np.array([side.sign for side in sides])
        self.normals = -1j * signs * self.spans / abs(self.spans)
        leaving, back = np.zeros((2, len(ends)), complex)
        for (first, last), span, sign in zip(self.ends, self.spans, signs, strict=True):
            first, last = (first, last)[::sign]
            leaving[first], back[last] = sign * span, -sign * span
        self.angles = np.angle(back / leaving) % (2 * np.pi)
        self.bisectors = -leaving / abs(leaving) * np.exp(0.5j * self.angles)
        self.openings = np.sin(np.minimum(np.pi - self.angles / 2, np.pi / 2))
        longest = np.minimum(0.75 * (abs(leaving) + abs(back)), 0.75)
        self.reaches = self._room(
            self.corners.astype(complex), self.bisectors, 0.9 * self.openings, longest
        )

    def _scaled(self, at: Point) -> Array:
        x, y = (
            as_float((a - c) / self.radius, np.longdouble)
            for a, c in zip(at, self.centre, strict=True)
        )
        return np.asarray(x + 1j * np.clongdouble(y))

    def distances(self, z: Array) -> Array:
        shares = np.clip(((z[:, None] - self.starts) / self.spans).real, 0, 1)
        return np.asarray(abs(z[:, None] - self.starts - shares * self.spans).min(axis=1))

    def _room(
        self, starts: Array, directions: Array, share: Array | float, longest: Array
    ) -> Array:
        """How far one can go, with the boundary at a share of that distance or more."""
        low, high = np.log(longest) - 24, np.log(longest) + 0.05
        for _ in range(11):
            middle = (low + high) / 2
            is_free = self.distances(starts + np.exp(middle) * directions) >= share * np.exp(middle)
            low, high = np.where(is_free, middle, low), np.where(is_free, high, middle)
        return np.asarray(np.exp(low))

    @cached_property
    def _linings(self) -> list[Array]:
        """For points of each side, how far out a pole should be: halfway across a narrow gap, and
        nearer than the mirror image of any other corner."""
        within("work", _WORK_OF_A_PAIR * len(self.ends) ** 2)
        found, shares = [], (np.arange(_CANDIDATES) + 0.5) / _CANDIDATES
        for ends, start, span, normal in zip(
            self.ends, self.starts, self.spans, self.normals, strict=True
        ):
            z, corners = start + shares * span, self.corners.astype(complex)
            mirrored = 0.6 * abs(z[:, None] - np.delete(corners, ends)).min(axis=1)
            heights = self._room(z, normal, 0.99, mirrored)
            lengths = abs(z[:, None] - corners[ends])
            is_covered = (lengths < 0.4 * self.reaches[ends]) & (self.angles[ends] > np.pi)
            # Poles in a gap serve two sides, so they stand closer.
            spacings = np.where(heights < 0.95 * mirrored, 0.55, 0.9) * 2 * np.pi
            found.append(np.array([z, heights, spacings])[:, ~is_covered.any(axis=1)])
        return found

    def poles(self, depths: Array, density: float, limits: Sequence[float]) -> Poles:
        """For errors near exp(-depth) at each corner, and exp(-density) elsewhere.

        The clustering is that of Herremans, Huybrechs and Trefethen (2023).
        """
        corners, offsets, distances = [], [], []
        for k, (depth, angle) in enumerate(zip(depths, self.angles, strict=True)):
            outside, exponent = 2 - angle / np.pi, min(np.pi / angle, _SMOOTHEST)
            count = min(int(np.ceil(depth**2 / (np.pi**2 * outside * exponent))), 10**5)
            decay = (
                np.pi
                * np.sqrt(outside / exponent)
                * (np.sqrt(count) - np.sqrt(np.arange(count) + 1))
            )
            lengths = self.reaches[k] * np.exp(-decay)
            corners += [k] * count
            offsets += list(lengths * self.bisectors[k])
            distances += list(lengths * self.openings[k])
        placed = self.corners.astype(complex)[np.array(corners, int)] + np.array(offsets, complex)
        for (corner, _), normal, lining, limit in zip(
            self.ends, self.normals, self._linings, limits, strict=True
        ):
            heights = np.minimum(lining[1].real, limit)
            for z, height, spacing in zip(lining[0], heights, lining[2].real, strict=True):
                pole = z + height * normal
                if abs(placed - pole).min(initial=np.inf) >= height * min(spacing / density, 1):
                    placed = np.append(placed, pole)
                    corners.append(corner)
                    offsets.append(pole - complex(self.corners[corner]))
                    distances.append(height)
        return Poles(np.array(corners, int), np.array(offsets, complex), np.array(distances))

    def samples(self, poles: Poles, degree: int) -> Samples:
        """At equal steps of the phase of the poles and the polynomials, twice as many as a fit needs."""
        parts, perimeter = [], abs(self.spans).sum()
        for side, pair in enumerate(self.ends):
            for sign, (corner, other) in (-1, pair), (1, pair[::-1]):
                span = self.corners[other] - self.corners[corner]
                nearest = min(
                    poles.distance[poles.corner == corner].min(initial=1) / float(abs(span)),
                    1 / (degree + 9) ** 2,
                )
                octaves = np.log2(4 / nearest)
                shares = np.union1d(
                    np.geomspace(nearest / 8, 0.5, int(3 * octaves)), np.linspace(0, 0.5, 33)
                )
                gaps = differences(self, Points(np.full(len(shares), corner), shares * span), poles)
                phase = abs(np.angle(gaps[1:] / gaps[:-1])).sum(axis=1)
                phase += np.diff(np.arcsin(np.sqrt(shares))) * (
                    4 + degree * min(4 * float(abs(span)) / perimeter + 0.5, 2)
                )
                phase[1:] += np.diff(np.log(shares[1:])) * 0.7
                total = np.concatenate([[0], np.cumsum(phase)])
                steps = np.linspace(
                    0, total[-1], 2 * int(total[-1] / _SAMPLE_PHASE + 1), endpoint=False
                )
                shares = np.interp(steps, total, shares).astype(np.longdouble)
                whole = np.ones(len(shares), int)
                parts.append((corner * whole, shares * span, side * whole, sign * (1 - 2 * shares)))
        return Samples(*map(np.concatenate, zip(*parts, strict=True)))
