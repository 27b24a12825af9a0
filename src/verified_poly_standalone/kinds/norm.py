"""Kind `norm` (norm.md)."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod

from ..balls import Ball, read_balls
from ..derivatives import derivative
from ..domains import read_region
from ..domains.region import Region
from ..expressions import Expression, analytic_grammar, plain_leaf, read_expression
from ..irrationals import roots
from ..limits import bits, spend
from ..models import read_model, run
from ..polynomials import Poly, absolute, squared_moduli, subtract
from ..reading import (
    Interval,
    JsonObject,
    Names,
    by_method,
    listed,
    numbers,
    read_bounds,
    read_names,
)
from ..reals import Real
from ..rejection import require
from ..statements.claims import Claim
from ..statements.infix import infix
from ..statements.writer import Writer
from ..targets import require_within
from ..vectors import ZERO, Vector, total
from .bound_on_region import BoundOnRegion, read_bound_witness

PLACES = 64  # of every root
SHAPES = {
    "sup": "region components witnesses point",
    "L2": "region components models",
    "H1": "region components models",
    "l1": "weights components",
}
MEANINGS = {
    "sup": "the largest modulus of a component",
    "L2": "the root of the integral of the sum of the components' squares",
    "H1": "the root of the integral of the sum of the squares of the components and of their "
    "first derivatives",
    "l1": "the sum, over all terms of all components, of the term's modulus with the weights for "
    "the variables",
}


def norm_words(writer: Writer, method: str, parts: list[str], place: str, bounds: Interval) -> str:
    chain = writer.between(bounds, f"the {method} norm of [{'; '.join(parts)}] {place}")
    return f"{chain}{writer.choices()}; that norm is {MEANINGS[method]}"


@dataclass(frozen=True)
class NormOnRegion(Claim):
    method: str
    components: list[Expression]
    region: Region
    bounds: Interval

    def words(self, writer: Writer) -> str:
        parts = [infix(writer, component) for component in self.components]
        place = f"on {self.region.words(writer)}"
        return norm_words(writer, self.method, parts, place, self.bounds)


@dataclass(frozen=True)
class NormOfCoefficients(Claim):
    components: list[Ball]
    weights: Vector
    bounds: Interval

    def words(self, writer: Writer) -> str:
        parts = [component.words(writer) for component in self.components]
        place = f"with the weights {writer.point(self.weights)}"
        return norm_words(writer, "l1", parts, place, self.bounds)


def read_components(data: JsonObject, names: Names) -> list[Expression]:
    grammar = analytic_grammar(names.d)
    return [read_expression(item, grammar) for item in listed(data["components"])]


def verify_sup(names: Names, data: JsonObject, bounds: Interval) -> NormOnRegion:
    """1 and 2: every |g| <= upper on the region, and lower <= some |g| at the point."""
    components = read_components(data, names)
    point = numbers(data["point"], names.d)
    items = listed(data["witnesses"], len(components))
    witnesses = [read_bound_witness(item, names) for item in items]
    region = read_region(data["region"], names)

    either_sign = Interval(-bounds.high, bounds.high)
    pairs = [
        witness.show(BoundOnRegion(names, g, region, either_sign))
        for g, witness in zip(components, witnesses, strict=True)
    ]
    require(region.contains(point), "norm 2: the point is outside the region")
    values = [ZERO]
    for g, pair in zip(components, pairs, strict=True):
        if (leaf := plain_leaf(g)) is not None:
            mid = Real.of(names.d, leaf.mid).at(point)
            rad = Real.of(names.d, leaf.rad).at([abs(x) for x in point])
            values.append(abs(mid) - rad)
        elif pair is not None:
            values.append(abs(pair.p.at(region.scaled(point))) - pair.error)
    require(bounds.low <= max(values), "norm 2: the lower bound is too high")
    return NormOnRegion(names, "sup", components, region, bounds)


def verify_squares(names: Names, method: str, data: JsonObject, bounds: Interval) -> NormOnRegion:
    """3. By the triangle inequality, the norm is within sqrt(D) of sqrt(S |region|)."""
    d = names.d
    components = read_components(data, names)
    models = [read_model(item, d) for item in listed(data["models"])]
    region = read_region(data["region"], names)

    axes = range(d if method == "H1" else 0)
    one_each = len(models) == len(components) * (1 + len(axes))
    require(one_each, "norm 3: not one model for each entry")
    entries = components + [derivative(g, d, axis) for g in components for axis in axes]
    measure = region.measure().bounds()
    means, squared_errors = [], []
    for entry, model in zip(entries, models, strict=True):
        p, alpha = run(entry, model, region.x_of_s)
        means.append(region.mean(p * p))
        leaf = plain_leaf(entry)
        sharper = None if leaf is None else region.integral_of_squared_radius(Real.of(d, leaf.rad))
        squared_errors.append(alpha**2 * measure.high if sharper is None else sharper)
    S, D = total(means), total(squared_errors)
    # Each root is rounded in the direction that widens the result.
    rho = roots(D, PLACES).high
    least = max(roots(S * measure.low, PLACES).low - rho, ZERO)
    most = roots(S * measure.high, PLACES).high + rho
    require_within(least, most, bounds, "norm 3")
    return NormOnRegion(names, method, components, region, bounds)


def weighted_moduli(parts: Poly, weights: Vector) -> list[Interval]:
    """Bounds on |c| w^alpha for each term c x^alpha. Negative parts of c count as 0."""
    positive = {key: c for key, c in parts.items() if c > 0}
    moduli = []
    for alpha, square in squared_moduli(positive).items():
        spend(5 * len(weights), sum(alpha) * bits(weights))
        weight = prod(w**e for w, e in zip(weights, alpha, strict=True))
        root = roots(Fraction(square), PLACES)
        moduli.append(Interval(root.low * weight, root.high * weight))
    return moduli


def verify_l1(names: Names, data: JsonObject, bounds: Interval) -> NormOfCoefficients:
    """4. Part by part, |mid| - rad <= |c| <= |mid| + rad."""
    weights = numbers(data["weights"], names.d)
    components = read_balls(data["components"], names)
    require(min(weights) > 0, "norm 4: a weight is not positive")
    smallest, largest = [], []
    for ball in components:
        smallest += weighted_moduli(subtract(absolute(ball.mid), ball.rad), weights)
        largest += weighted_moduli(ball.reach(), weights)
    least = total(modulus.low for modulus in smallest)
    most = total(modulus.high for modulus in largest)
    require_within(least, most, bounds, "norm 4")
    return NormOfCoefficients(names, components, weights, bounds)


def verify(data: JsonObject) -> NormOnRegion | NormOfCoefficients:
    names = read_names(data, 2, "lower upper norm")
    bounds = read_bounds(data)
    method, norm = by_method(data["norm"], SHAPES)
    require(listed(norm["components"]), "syntax: a norm has no components")
    if method == "sup":
        return verify_sup(names, norm, bounds)
    if method == "l1":
        return verify_l1(names, norm, bounds)
    return verify_squares(names, method, norm, bounds)
