"""Kind `identities` (identities.md): its conditions, in the page's order."""

import operator
from itertools import pairwise
from typing import NamedTuple

from ..balls import Ball, NumberBall, constant_term, enclose
from ..expressions import (
    NOT_ALLOWED,
    Arithmetic,
    Exact,
    Expression,
    Function,
    Leaf,
    Normal,
    Pi,
    Power,
    Step,
    Unknown,
)
from ..laurent import free_of, over_monomial, slope_of
from ..limits import spend
from ..maps import diagonal
from ..models import Model, run
from ..polynomials import Key, Poly, has_variable, is_real, times
from ..quotients import Quotient
from ..reading import Interval, JsonObject, Names
from ..rejection import Rejected, require
from ..vectors import ONE, ZERO
from ..waves import Definition, Wave, Waves
from .identities_claim import Equality, Identities
from .identities_syntax import CofactorSurface, Identity, Plane, Surface, read

ARITHMETIC = {"+": Waves.plus, "-": Waves.minus, "*": Waves.times}


def is_real_quotient(value: Quotient) -> bool:
    return all(map(is_real, value.polynomials()))


class Constants:
    """An interval for each symbol that is defined so far."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.free = set(range(len(names.symbols)))
        self.intervals = [Interval(ONE, ONE) for _ in names.symbols]  # 6 takes 1 for a free symbol

    def has_free(self, value: Quotient) -> bool:
        d = self.names.d
        return any(key[d + j] for p in value.polynomials() for key in p for j in self.free)

    def enclose(self, value: Quotient, rule: str) -> NumberBall:
        """The (m, r) of a real quotient with no variable."""
        spend(50 + 20 * len(self.intervals))
        return constant_term(enclose(value, self.intervals, self.names, rule), self.names)

    def define(self, definition: Definition, model: Model) -> None:
        """1 and 2: the constant is within alpha of p."""
        d, (symbol, function, argument) = self.names.d, definition
        require(symbol in self.free, "identities 1: a symbol has two definitions")
        require(is_real_quotient(argument), "identities 1: an argument is not real")
        variable = has_variable(argument.num, self.names)
        require(not variable, "identities 1: an argument holds a variable")
        require(not self.has_free(argument), "identities 1: an argument holds an undefined symbol")
        require(function != "pi" or not argument.num, "identities 1: pi has an argument")

        m, r = self.enclose(argument, "identities 2")
        one = (0,) * (d + 1)
        leaf = Leaf(Ball({one: m} if m else {}, {one: r} if r else {}))
        expression: Expression = [Pi()] if function == "pi" else [leaf, Function(function)]
        p, alpha = run(expression, model, diagonal([ZERO] * d, [ONE] * d))
        require(not p.degree(), "identities 2: a constant's model is not constant")
        self.intervals[symbol] = Interval(p.at_zero() - alpha, p.at_zero() + alpha)
        self.free.remove(symbol)

    def verify_denominator(self, den: Poly) -> None:
        """3. As a polynomial in the free symbols and i, it has a coefficient with r < |m|."""
        outer = {self.names.d + j for j in self.free} | {len(self.names.one) - 1}
        coefficients: dict[Key, Poly] = {}
        for key, c in den.items():
            in_constants = tuple(0 if k in outer else e for k, e in enumerate(key))
            monomial = tuple(map(operator.sub, key, in_constants))
            coefficients.setdefault(monomial, {})[in_constants] = c
        balls = (self.enclose(Quotient(p), "identities 3") for p in coefficients.values())
        require(any(r < abs(m) for m, r in balls), "identities 3: a denominator may be zero")


def exponent_of(value: Quotient, names: Names, reason: str) -> Poly:
    """An affine quotient, with each term divided by the denominator."""
    den = value.den or {names.one: 1}
    linear = all(sum(key[: names.d]) <= 1 for key in value.num)
    require(linear and len(den) == 1 and is_real(den), reason)
    ((monomial, c),) = den.items()
    return times({names.one: ONE / c}, over_monomial(value.num, monomial))


def operand_exponent(before: Step, names: Names) -> Poly:
    """Condition 4, for the step before a function. In postfix order, its operand ends there."""
    if not isinstance(before, Exact):
        raise Rejected("identities 4: an operand is no quotient")
    return exponent_of(before.quotient, names, "identities 4: an operand is not affine")


def verify_operands(formula: Expression, names: Names) -> None:
    """Condition 4."""
    for before, step in pairwise(formula):
        if isinstance(step, Function):
            operand_exponent(before, names)


class Substitution(NamedTuple):
    """On a plane, x_axis has this value."""

    axis: int
    value: Poly


def verify_surface(surface: Surface, names: Names) -> Substitution | None:
    """Condition 5. For a plane c x_k + l = 0, returns x_k = -l/c."""
    require(is_real_quotient(surface.q), "identities 5: a surface is not real")
    require(has_variable(surface.q.num, names), "identities 5: a surface holds no variable")
    if not isinstance(surface, Plane):
        return None
    q = exponent_of(surface.q, names, "identities 5: a plane is not affine")
    c = slope_of(q, surface.axis)
    require(set(c) == {names.one}, "identities 5: the axis has no nonzero rational coefficient")
    value = times({names.one: -ONE / c[names.one]}, free_of(q, surface.axis))
    return Substitution(surface.axis, value)


def verify_normal(identity: Identity, waves: Waves, constants: Constants) -> list[Wave]:
    """6. c^2 + g q is the squared length of q's gradient. Returns the unit normal's components."""
    if identity.normal is None:
        return []
    names, (length, cofactor) = constants.names, identity.normal
    require(len(identity.where) == 1, "identities 6: a normal needs exactly one surface")
    real = is_real_quotient(length) and is_real_quotient(cofactor)
    require(real, "identities 6: the length or the cofactor is not real")
    require(not has_variable(length.num, names), "identities 6: the length holds a variable")
    q, c, g = map(waves.quotient, (identity.where[0].q, length, cofactor))
    require(not waves.vanishes(c), "identities 6: the length vanishes")
    gradient = [waves.diff(q, k) for k in range(names.d)]
    gap = waves.plus(waves.power(c, 2), waves.times(g, q))
    for slope in gradient:
        gap = waves.minus(gap, waves.power(slope, 2))
    require(waves.vanishes(gap), "identities 6: the length is not that of the gradient")
    m, r = constants.enclose(length, "identities 6")
    require(r < m, "identities 6: the length may not be positive")
    reciprocal = waves.quotient(Quotient(length.den or {names.one: 1}, length.num))
    return [waves.times(slope, reciprocal) for slope in gradient]


class Evaluator:
    """The values of formulas that meet condition 4."""

    def __init__(self, names: Names, waves: Waves, fields: list[Expression]) -> None:
        self.names, self.waves, self.fields = names, waves, fields
        self.known: dict[Unknown, Wave] = {}  # each is worked out once, and only if it is used

    def derivative(self, step: Unknown) -> Wave:
        field = Unknown(step.position, (0,) * self.names.d)
        if field not in self.known:  # a field holds no unknown, so this call goes no deeper
            self.known[field] = self.value(self.fields[step.position], normal=[])
        if step not in self.known:
            wave = self.known[field]
            for k, order in enumerate(step.orders):
                for _ in range(order):
                    wave = self.waves.diff(wave, k)
            self.known[step] = wave
        return self.known[step]

    def value(self, formula: Expression, normal: list[Wave]) -> Wave:
        waves = self.waves
        stack: list[Wave] = []
        for k, step in enumerate(formula):
            spend(5)
            match step:
                case Exact(quotient):
                    stack.append(waves.quotient(quotient))
                case Unknown():
                    stack.append(self.derivative(step))
                case Normal(axis):
                    stack.append(normal[axis])
                case Arithmetic(sign):
                    w, v = stack.pop(), stack.pop()
                    stack.append(ARITHMETIC[sign](waves, v, w))
                case Power(n):
                    stack.append(waves.power(stack.pop(), n))
                case Function(name):
                    stack[-1] = waves.function(name, operand_exponent(formula[k - 1], self.names))
                case _:
                    raise Rejected(NOT_ALLOWED)
        return stack[0]


def holds(identity: Identity, evaluator: Evaluator, constants: Constants) -> bool:
    """Verify 4 to 6, and return 7: whether left - right - the sum of h q vanishes on the planes."""
    names, waves = evaluator.names, evaluator.waves
    curved = [surface for surface in identity.where if isinstance(surface, CofactorSurface)]
    for formula in identity.left, identity.right, *(surface.h for surface in curved):
        verify_operands(formula, names)
    substitutions = [verify_surface(surface, names) for surface in identity.where]
    normal = verify_normal(identity, waves, constants)

    gap = waves.minus(
        evaluator.value(identity.left, normal), evaluator.value(identity.right, normal)
    )
    for q, h in curved:
        gap = waves.minus(gap, waves.times(evaluator.value(h, normal), waves.quotient(q)))
    for substitution in substitutions:
        if substitution is not None:
            gap = waves.on_plane(gap, substitution.axis, substitution.value)
    return waves.vanishes(gap)


def verify(data: JsonObject) -> Identities:
    certificate = read(data)
    names, denominators = certificate.names, certificate.denominators
    constants = Constants(names)
    for definition, model in certificate.definitions:
        constants.define(definition, model)
    for den in denominators:
        constants.verify_denominator(den)
    for field in certificate.fields:
        verify_operands(field, names)

    definitions = [definition for definition, _ in certificate.definitions]
    waves = Waves(names, definitions)
    for den in sorted(denominators, key=lambda p: max(map(sum, p))):
        waves.inverse(den)  # low degrees first, since they may divide the others
    evaluator = Evaluator(names, waves, certificate.fields)
    for ordinal, identity in enumerate(certificate.identities, 1):
        reason = f"identities 7: the sides of identity {ordinal} may differ"
        require(holds(identity, evaluator, constants), reason)

    lengths = [each.normal.length for each in certificate.identities if each.normal is not None]
    return Identities(
        names,
        definitions,
        # A denominator narrows the claim even if it occurs only in a cofactor.
        nonzero=[den for den in denominators if constants.has_free(Quotient(den))],
        positive=[length for length in lengths if constants.has_free(length)],
        fields=certificate.fields,
        equalities=[
            Equality(left, right, [surface.q for surface in where], normal is not None)
            for left, right, where, normal in certificate.identities
        ],
    )
