"""A potential as it was read, and its value at one target."""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpq_mpoly

from ..algebra.arbs import precision, to_arb
from ..algebra.numbers import Written, significant_digits
from ..checker.arithmetic.polynomials import I_POWER
from ..checker.core.limits import LIMITS, metered, spend, within
from ..checker.statements.wording import coordinates
from ..domains.box import Box
from ..domains.cells import Vector, dot, minus, normal_of
from ..domains.domain import Domain
from ..domains.reading import as_region, read_domain
from ..equations.equation import Equation
from ..errors import InputError
from ..language.entries import Entry
from ..language.printing import definition, rounded
from ..language.variables import given
from ..polynomial import read_orders
from ..problem.sources import read_polynomials
from .greens import Green
from .quadrature import integral_of
from .radial import DYADIC
from .reduction import Edge, Integrand, edges_of, space

_GUARD_BITS = 32
_NORMALS = {2: "to the right of the segment, seen from its first end", 3: "along (B - A) x (C - A)"}


class Part(NamedTuple):
    """One summand: a weight of the kernel, times a ball, times a sum of integrals on edges."""

    weight: int
    ball: acb
    edges: list[Edge]


def _rounding_of(x: fmpq) -> fmpq:
    """How far a decimal of three digits or more may be from the number that was rounded or cut to it."""
    digits = significant_digits(x.text) if isinstance(x, Written) else 0
    if digits < 3:
        return fmpq(0)
    unit = (
        rounded(abs(x), digits, 1)[1]
        - rounded(abs(x) * (1 - fmpq(1, 10 ** (digits + 2))), digits, -1)[1]
    )
    return max(unit, abs(x) / 2**50 * (digits >= 15))


class Potential:
    def __init__(
        self,
        equation: Equation,
        density: object,
        region: object,
        layer: object,
        diff: object,
        variables: object,
    ) -> None:
        region = as_region(region, may_be_quadric=False)
        region = region if isinstance(region, Domain) else Box(region)
        self.dim, self.layer, self.region = region.dim, layer, region
        if self.dim not in (2, 3):
            raise InputError(
                f"potentials are in 2D and 3D, and the cell has {self.dim} coordinates"
            )
        self.variables = given(self.dim, variables)[1] or tuple("xyz"[: self.dim])
        if "t" in self.variables:
            raise InputError("a potential takes no time variable: name t otherwise")
        domain = read_domain(region, self.variables, may_be_face=True)
        if not domain.region.measure().m:
            raise InputError(
                "the cell is flat. For a layer, give a Simplex and layer=single or double"
            )
        self.cell, self.green = domain.cell(), Green(equation, self.variables)
        self._require_fitting_layer()
        shape = (self.dim,) * self.green.is_vector
        self.density = read_polynomials(shape, Entry(density), self.variables, "the density")
        if any(f.symbols for f in self.density):
            raise InputError("a potential is a number: give values for the symbols first")
        self.is_real = self.green.is_real and all(q.is_real() for f in self.density for q in f.ball)
        self.axis = self._axis(diff)

    def _require_fitting_layer(self) -> None:
        if self.layer not in (None, "single", "double"):
            raise InputError(f'layer is "single" or "double", not {self.layer!r:.40}')
        if self.layer and self.green.is_vector:
            raise InputError("layers are for laplace and helmholtz only")
        if len(self.cell.frame) != self.dim - bool(self.layer):
            raise InputError(
                "a layer lies on a Simplex: a segment in 2D, or a triangle in 3D"
                if self.layer
                else f"the cell is flat: a volume in {self.dim}D needs {self.dim + 1} vertices. "
                "For a segment in 2D or a triangle in 3D, give layer=single or double"
            )

    def _axis(self, diff: object) -> int | None:
        orders = read_orders(diff if isinstance(diff, list | tuple) else [diff], self.variables)
        if sum(order for _, order in orders) > 1:
            raise InputError(
                "diff gives first derivatives only; second ones do not exist on the cell's boundary"
            )
        return next((self.variables.index(name) for name, order in orders if order), None)

    def __str__(self) -> str:
        kernel = "dG/dn(Y)" if self.layer == "double" else "G"
        value = "V" if self.axis is None else f"diff(V, {self.variables[self.axis]})"
        density = ", ".join(map(definition, self.density))
        lines = [
            f"{self.green.equation.name}: {self.green.equation}",
            f"Dimension {self.dim}: {', '.join(self.variables)}",
            f"Values of {value}, where V(X) is the integral of {kernel} f(Y) over Y in {self.region}",
            f"  {self.green}",
            f"  f = [{density}]" if self.green.is_vector else f"  f = {density}",
        ]
        if self.layer == "double":
            lines.append(f"  n points {_NORMALS[self.dim]}; on the element itself V = 0")
        elif not self.layer:
            lines.append("  so inside the cell, V solves the equation with the source -f")
        return "\n".join([*lines, "Rigorous by Arb's ball arithmetic; there is no certificate."])

    def at(self, target: Vector, prec: int) -> list[arb | acb]:
        with metered():
            values = [self._refined(target, row, prec) for row in range(len(self.density))]
        return [value.real if self.is_real else value for value in values]

    def _refined(self, target: Vector, row: int, prec: int) -> acb:
        """The edges' integrals cancel, the more for a small k or a far target, so precision rises."""
        is_wide = self.green.is_wide or any(f.is_wide for f in self.density)
        bits, last, parts = prec + _GUARD_BITS, arb("inf"), None
        while True:
            within("precision", bits)
            with precision(bits):
                kappa, weights = self.green.kappa(bits), self.green.weights(bits)
                self._allow(target, kappa, bits)
                if parts is None or not all(f.is_exact for f in self.density):
                    parts = list(self._parts(target, row, bits))
                value = acb(0)
                for weight, ball, edges in parts:
                    value += weights[weight] * ball * sum(integral_of(e, kappa) for e in edges)
                value = acb(value.real) if self.is_real else value
                radius, size = value.rad(), value.abs_lower()
                is_zero = not size > 0 and radius * 4**prec < self._negligible(target, kappa)
                is_stalled = is_wide and radius * fmpq(101, 100) > last
                if value.is_finite() and (radius * 2**prec <= size or is_zero or is_stalled):
                    return value
                missing = prec - value.rel_accuracy_bits() + _GUARD_BITS if size > 0 else bits
            last, bits = radius, bits + max(_GUARD_BITS, missing)

    def _squared_reach(self, point: Vector) -> fmpq:
        return max(dot(d, d) for d in (minus(v, point) for v in self.cell.vertices))

    def _negligible(self, target: Vector, kappa: acb) -> arb:
        """Far below what cancellation leaves of a potential. It only decides when to stop."""
        width, far = (arb(self._squared_reach(x)).sqrt() for x in (self.cell.vertices[0], target))
        terms = [pair for f in self.density for q in f.ball for pair in q.terms().items()]
        size = sum((abs(c) * width ** int(sum(key[: self.dim])) for key, c in terms), arb(0))
        weight = self.green.weights(64)[-1].abs_upper()
        decay = (-kappa.real.max(arb(0)) * far).exp() / (1 + kappa.abs_upper() * width) ** 2
        spread = width ** len(self.cell.frame) * far ** (2 - self.dim) * (width / far) ** 2
        return arb(size * weight * decay * spread * arb(2) ** -64).mid()

    def _allow(self, target: Vector, kappa: acb, bits: int) -> None:
        degree, edges = max(0, *(f.degree for f in self.density)), self.cell.count_edges()
        terms = comb(degree + self.dim + 2, self.dim)
        height = max(x.height_bits() for v in (target, *self.cell.vertices) for x in v)
        spend(terms, (degree + 2) * (8 + 4 * height), terms * (degree + 2) ** 2 * edges)
        turns = kappa.abs_upper() * arb(self._squared_reach(self.cell.vertices[0])).sqrt()
        calls = int(float(turns.min(arb(LIMITS.get().work)))) + bits + degree
        spend(
            1, bits, 2000 * calls * edges * (8 if self.green.is_wave and self.dim == 2 else 1), bits
        )

    def _parts(self, target: Vector, row: int, bits: int) -> Iterator[Part]:
        context = space(self.dim)
        moved = [d + x for d, x in zip(context.gens(), target, strict=True)]
        for unit, power in (acb(1), 0), (acb(0, 1), 1):
            mids, rads = (
                [
                    {
                        k[: self.dim]: c
                        for k, c in f.at(bits)[n].terms().items()
                        if k[I_POWER] == power
                    }
                    for f in self.density
                ]
                for n in (0, 1)
            )
            sources = [(unit, mids)] * any(mids)
            for j, radii in enumerate(rads):  # each coefficient varies on its own
                for key, radius in radii.items():
                    lone = [{key: fmpq(1)} if i == j else {} for i in range(len(rads))]
                    sources.append((unit * to_arb(fmpq(0), radius, bits), lone))
            for ball, source in sources:
                f = [context.from_dict(terms).compose(*moved) for terms in source]
                yield from self._parts_for(f, ball, target, row)

    def _parts_for(
        self, f: list[fmpq_mpoly], ball: acb, target: Vector, row: int
    ) -> Iterator[Part]:
        d, zero = f[0].context().gens(), f[0] * 0
        direction = tuple(fmpq(k == self.axis) for k in range(self.dim))
        normal = normal_of(self.cell.vertices) if self.layer else direction
        if self.layer == "double":
            ball = ball / arb(dot(normal, normal)).sqrt()
        if self.layer and not self._is_along_element(target, dot(direction, normal)):
            yield Part(
                0, ball, edges_of(self.cell, target, self._layer(f[0], normal), {}, direction)
            )
            return
        if self.layer == "double":
            return

        def integrands(g: list[fmpq_mpoly]) -> list[Integrand]:
            if not self.green.is_vector:
                return [{self.green.radial: g[0]}]
            dyadic = d[row] * sum((a * b for a, b in zip(d, g, strict=True)), zero)
            return [{self.green.radial: g[row]}, {DYADIC[self.dim]: dyadic}]

        # A derivative moves onto the density, and leaves a term on the facets.
        inside = f if self.axis is None else [p.derivative(self.axis) for p in f]
        rim = [zero if self.axis is None else -p for p in f]
        for weight, pair in enumerate(zip(integrands(inside), integrands(rim), strict=True)):
            yield Part(weight, ball, edges_of(self.cell, target, *pair, direction))

    def _is_along_element(self, target: Vector, normal_share: fmpq) -> bool:
        """Whether a derivative is asked for on the element. It must then be along it."""
        if self.axis is None or any(self.cell.foot(target)) or self.cell.margin(target) < 0:
            return False
        if normal_share or not self.cell.margin(target):
            cause = "across the element" if normal_share else "at the element's rim"
            raise InputError(
                f"at {coordinates(target)} the derivative by {self.variables[self.axis]} is taken "
                f"{cause}, where in general it does not exist. Move the target off it, "
                "if only by 1e-30, to the side that you mean"
            )
        return True

    def may_be_on_element(self, target: Vector) -> bool:
        """Whether a target is beside the element, and its decimals may be those of a point on it."""
        normal = normal_of(self.cell.vertices)
        height = abs(dot(normal, minus(target, self.cell.vertices[0])))
        doubt = sum(
            (abs(n) * _rounding_of(x) for n, x in zip(normal, target, strict=True)), fmpq(0)
        )
        return bool(0 < height < doubt and self.cell.margin(target) >= 0)

    def _layer(self, f: fmpq_mpoly, normal: Vector) -> Integrand:
        d, kernel = f.context().gens(), self.green.radial
        if self.layer == "single":
            return {kernel: f} if self.axis is None else {kernel.down: -d[self.axis] * f}
        height = sum((x * n for x, n in zip(d, normal, strict=True)), f * 0)
        if self.axis is None:
            return {kernel.down: height * f}
        return {kernel.down.down: -d[self.axis] * height * f, kernel.down: -normal[self.axis] * f}
