"""Running an expression on one cell, where it may have a kink or end at a root: `cell` 1 to 7."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ..arithmetic.balls import Box
from ..arithmetic.constants import erf_within
from ..arithmetic.reals import (
    at_origin,
    composed,
    cube,
    is_semidefinite,
    quadratic_form,
    roots,
    scaled_coordinates,
    value_at,
)
from ..arithmetic.tensors import afford_cells, bernstein, dense, size
from ..core.conditions import Condition, require
from ..core.limits import spend
from ..domains.charts import Chart
from ..expressions.analytic import Expression, RealBall
from ..expressions.trees import Binary, Call, Operation, Power, fold, length
from .models import Piece, Run, Taken

_ZERO = fmpq(0)
_ROOT_BITS = 64
_RISING = ("exp", "atan", "sinh", "tanh", "erf")
ROUGH_STEPS = (*_RISING, "sin", "cos", "atan2", "cosh", "log", "/", "sqrt", "^", "xlogx")


def coefficient_span(p: fmpq_mpoly) -> tuple[fmpq, fmpq]:
    """The least and the greatest Bernstein coefficient, between which p stays on the cube."""
    if p.is_constant():
        return at_origin(p), at_origin(p)
    coefficients, whole = dense(p), cube(p.context().nvars())
    afford_cells(coefficients, [whole])
    return bernstein(coefficients, whole).span()


def is_sum_of_squares(p: fmpq_mpoly) -> bool:
    """Plainly so: term by term, or as a quadratic form in (x, 1)."""
    if all(c > 0 and not any(n % 2 for n in key) for key, c in p.terms()):
        return True
    if p.total_degree() != 2:
        return False
    slopes = [at_origin(p.derivative(k)) / 2 for k in range(p.context().nvars())]
    rows = [[*row, slope] for row, slope in zip(quadratic_form(p).tolist(), slopes, strict=True)]
    return is_semidefinite(fmpq_mat([*rows, [*slopes, at_origin(p)]]))


def negated(a: Piece) -> Piece:
    return Piece(-a.polynomial, a.error)


def halved(a: Piece) -> Piece:
    return Piece(a.polynomial / 2, a.error / 2)


class CellRun(Run):
    """A search finds the nulls too, by overriding `is_rough`."""

    def __init__(self, model: Sequence[Piece | None], chart: Chart, cell: Box) -> None:
        context = chart.weight.context()
        self.chart = chart.at(scaled_coordinates(context.names(), cell))
        super().__init__([], self.chart.coordinates)
        self.model = list(model)  # type: ignore[arg-type]  # `take` passes on no null
        self.zero = context.constant(0)
        self.done: list[tuple[Expression, Piece]] = []  # each node with its pair, in postfix order
        self._spans: dict[int, tuple[fmpq_mpoly, tuple[fmpq, fmpq]]] = {}

    def pair(self, expression: Expression) -> Piece:
        if self.chart.radial:
            self._ray  # noqa: B018 (its pieces come first)
        return fold(expression, self.pair_of)

    def weight(self) -> Piece:
        found = Piece(self.chart.weight, _ZERO)
        for _ in self.axes if self.chart.radial else ():
            found = self.step("*", found, self._ray[0])
        return found

    def take(self, function: str, *operands: Piece) -> Taken:
        with Condition("model 1"):
            require(all(self.model[self.taken : self.taken + 1]), "a step lacks its piece")
        return super().take(function, *operands)

    def is_rough(self, _step: str, *_operands: Piece) -> bool:
        """Takes the next entry, if it is null."""
        is_null = self.taken < len(self.model) and self.model[self.taken] is None
        self.taken += is_null
        return is_null

    # Pairs.

    def constant(self, a: fmpq | int, error: fmpq = _ZERO) -> Piece:
        return Piece(self.zero + a, error)

    def hull(self, a: fmpq, b: fmpq) -> Piece:
        return self.constant((a + b) / 2, abs(b - a) / 2)

    def span(self, p: fmpq_mpoly) -> tuple[fmpq, fmpq]:
        if id(p) not in self._spans:
            self._spans[id(p)] = p, coefficient_span(p)  # keeping p keeps its id its own
        return self._spans[id(p)][1]

    def ends(self, a: Piece) -> tuple[fmpq, fmpq]:
        """L <= the function <= U on the cell."""
        least, most = self.span(a.polynomial)
        return least - a.error, most + a.error

    def pair_of(self, node: Expression, operands: Sequence[Piece]) -> Piece:
        step = node.label if isinstance(node, Operation) else ""
        if isinstance(step, str) and step in ROUGH_STEPS and self.is_rough(step, *operands):
            found = self.rough(step, *operands)
        else:
            found = super().pair_of(node, operands)
        self.done.append((node, found))
        return found

    # On an ellipsoid.

    @cached_property
    def _ray(self) -> tuple[Piece, Piece]:
        """rho and w = t_1 rho."""
        radial = self.chart.radial
        assert radial
        rho = self.step("reciprocal", self.step("sqrt", Piece(radial.q, _ZERO)))
        return rho, self.step("*", Piece(radial.t_1, _ZERO), rho)

    def ball(self, leaf: RealBall) -> Piece:
        """By Horner's rule in w, since x = centre + w v."""
        radial = self.chart.radial
        if radial is None:
            return super().ball(leaf)
        context = leaf.mid.context()
        moved = composed(
            leaf.mid, [c + x for c, x in zip(radial.centre, context.gens(), strict=True)]
        )
        by_degree: list[dict[tuple[int, ...], fmpq]] = [
            {} for _ in range(max(moved.total_degree(), 0) + 1)
        ]
        for key, c in moved.terms():
            by_degree[sum(key)][key] = c
        found, *others = (
            Piece(composed(context.from_dict(terms), self.coordinates), _ZERO)
            for terms in by_degree[::-1]
        )
        for a in others:
            found = self.step("+", self.step("*", found, self._ray[1]), a)
        return Piece(found.polynomial, found.error + value_at(leaf.rad, radial.reach))

    # Signs.

    def is_nonnegative(self, last: int) -> bool:
        """Whether the part of the expression that ends at this place of `done` is shown so."""
        if self.ends(self.done[last][1])[0] >= 0:
            return True
        first = last + 1 - length(self.done[last][0])
        spend(1, 0, 30 * (last - first))
        shown: list[bool] = []  # for the operands that wait
        for place in range(first, last + 1):
            node, pair = self.done[place]
            start = len(shown) - (len(node.operands) if isinstance(node, Operation) else 0)
            shown[start:] = [self._follows(place, shown[start:]) or self.ends(pair)[0] >= 0]
        return shown[0]

    def _follows(self, place: int, operands: Sequence[bool]) -> bool:
        """Whether a node is nonnegative by its kind, given which of its operands are."""
        match self.done[place][0]:
            case RealBall(mid, rad) if not rad and is_sum_of_squares(mid):
                return True
            case RealBall(mid, rad) if self.chart.radial and not rad:
                e = self.chart.radial.quadric
                factor, rest = divmod(mid, e)
                are_numbers = factor.is_constant() and rest.is_constant()
                return bool(are_numbers and at_origin(factor) <= 0 <= at_origin(rest))
            case Power(_, n):
                return n % 2 == 0 or operands[0]
            case Call("abs" | "sqrt" | "exp" | "cosh") | Binary("^"):
                return True
            case Call("sinh" | "tanh" | "atan" | "erf") | Binary("+" | "*" | "/" | "min"):
                return all(operands)
            case Call("sin"):
                return operands[0] and self.ends(self.done[place - 1][1])[1] <= 3
            case Binary("max"):
                return any(operands)
        return False

    def first_is_nonnegative(self, operands: int) -> bool:
        """Of the operands of the node that is being run."""
        last = len(self.done) - 1
        return self.is_nonnegative(last - length(self.done[last][0]) * (operands - 1))

    # The new steps.

    def step(self, step: str, *operands: Piece) -> Piece:
        match step:
            case "abs":
                return self.modulus(*operands)
            case "min" | "max":
                return self.extreme(step, *operands)
            case "^":
                base, exponent = operands
                return self.step("exp", self.step("*", self.step("log", base), exponent))
            case "xlogx":
                return self.step("*", self.step("log", *operands), *operands)
            case "erf":
                with Condition("cell 2"):
                    return self.erf(*operands)
            case "atan2":
                with Condition("cell 3"):
                    return self.angle(*operands)
        return super().step(step, *operands)

    def modulus(self, a: Piece) -> Piece:
        """| |f| - |p| | <= alpha, and 0 <= |p| <= M."""
        least, most = self.span(a.polynomial)
        if least >= 0 or most <= 0:
            return a if least >= 0 else negated(a)
        half = max(most, -least) / 2
        return self.constant(half, half + a.error)

    def extreme(self, step: str, a: Piece, b: Piece) -> Piece:
        """Twice the greater is a + b + |a - b|."""
        gap = self.step("-", a, b)
        least, most = self.ends(gap)
        if least >= 0 or most <= 0:
            return a if (least >= 0) == (step == "max") else b
        return halved(
            self.step("+" if step == "max" else "-", self.step("+", a, b), self.modulus(gap))
        )

    def erf(self, a: Piece) -> Piece:
        """|erf p - r| <= |erf p(0) - r(0)| + drift + beta sum ||d_k p||.

        For (r - erf p)' = r' - g p' along a ray, where g = 2 e^(-p^2)/sqrt(pi) is within beta of q.
        The error function has no slope above 2.
        """
        p, alpha = a
        index, r, bits = self.take("erf", a)
        factor = self.step("/", self.constant(2), self.step("sqrt", self.step("pi")))
        square = self.step("*", Piece(p, _ZERO), Piece(p, _ZERO))
        q, beta = self.step("*", factor, self.step("exp", negated(square)))
        value, error = erf_within(at_origin(p), bits)
        slopes = sum((size(p.derivative(k)) for k in self.axes), _ZERO)
        bound = abs(at_origin(r) - value) + error + self.drift(r, p, scale=1, slope=q)
        return self.settle(index, bound + beta * slopes + 2 * alpha)

    def margins(self, y: Piece, x: Piece) -> list[fmpq]:
        """How far the point stays to the right, above, below, left and not below, and left and below."""
        (least_y, most_y), (least_x, most_x) = self.ends(y), self.ends(x)
        is_upper = most_x < 0 and self.first_is_nonnegative(2)
        return [
            least_x,
            least_y,
            -most_y,
            -most_x if is_upper else _ZERO,
            -most_x if most_y < 0 else _ZERO,
        ]

    def angle(self, y: Piece, x: Piece) -> Piece:
        margins = self.margins(y, x)
        require(max(margins) > 0, "the point is not shown to stay off the cut of atan2")
        case = margins.index(max(margins))
        if case == 0:
            return self.step("atan", self.step("/", y, x))
        pi = self.step("pi") if case in (1, 3) else negated(self.step("pi"))
        if case in (1, 2):
            return self.step("-", halved(pi), self.step("atan", self.step("/", x, y)))
        return self.step("+", pi, self.step("atan", self.step("/", y, x)))

    # Rough steps, which use only the operand's ends.

    def value(self, function: str, a: fmpq) -> tuple[fmpq, fmpq]:
        """Numbers below and above a function's value."""
        r, eta = self.step(function, self.constant(a))
        return at_origin(r) - eta, at_origin(r) + eta

    def rising(self, function: str, least: fmpq, most: fmpq) -> Piece:
        return self.hull(self.value(function, least)[0], self.value(function, most)[1])

    def rough(self, step: str, *operands: Piece) -> Piece:
        if step in ("sin", "cos", "atan2"):
            return self.constant(0, fmpq(22, 7) if step == "atan2" else fmpq(1))
        least, most = self.ends(operands[step == "/"])
        if step in _RISING:
            return self.rising(step, least, most)
        if step == "cosh":
            return self.rising(step, max(least, -most, _ZERO), max(most, -least))
        if step in ("log", "/"):
            with Condition("cell 4"):
                is_apart = least > 0 or (step == "/" and most < 0)
                require(is_apart, "the operand is not shown to stay away from 0")
            if step == "log":
                return self.rising(step, least, most)
            return self.step("*", operands[0], self.hull(1 / least, 1 / most))
        with Condition("cell 5"):
            require(self.first_is_nonnegative(len(operands)), "the operand may be negative")
        if step == "sqrt":
            return self.hull(
                roots(max(least, _ZERO), _ROOT_BITS).below, roots(most, _ROOT_BITS).above
            )
        return self.rough_power(most, operands[1]) if step == "^" else self.rough_xlogx(most)

    def rough_power(self, most: fmpq, exponent: Piece) -> Piece:
        """0 <= a^b <= U^b, which falls with b if U <= 1, and else rises."""
        least_exponent, most_exponent = self.ends(exponent)
        with Condition("cell 6"):
            require(least_exponent > 0, "the exponent is not shown to be positive")
        if not most:
            return self.constant(0)
        worst = self.constant(least_exponent if most <= 1 else most_exponent)
        r, eta = self.step("^", self.constant(most), worst)
        return self.hull(_ZERO, at_origin(r) + eta)

    def rough_xlogx(self, most: fmpq) -> Piece:
        """It falls from 0 as far as 1/e."""
        with Condition("cell 7"):
            require(most <= fmpq(1, 3), "the operand of xlogx may be above 1/3")
        return self.hull(most * self.value("log", most)[0], _ZERO) if most else self.constant(0)
