"""Finding one cell's model: which steps are rough, and the pieces of the others."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from flint import arb, fmpq, fmpq_mpoly

from ...algebra.arbs import precision
from ...checker.arithmetic.balls import Box
from ...checker.arithmetic.constants import above_exp, bits_below
from ...checker.arithmetic.reals import roots
from ...checker.core.conditions import Rejected
from ...checker.core.limits import within
from ...checker.domains.charts import Chart
from ...checker.estimates.cells import CellRun
from ...checker.estimates.models import Piece
from ...checker.expressions.analytic import Expression
from ..ranges.interpolation import interpolated
from ..ranges.proposing import Proposing
from ..ranges.sampling import in_balls

_CLOSE = fmpq(1, 64)  # a piece with a condition on its closeness must be this near, relatively
_AT_ZERO = ("/", "log", "sqrt", "^", "xlogx")


class Reach(NamedTuple):
    """What one cell's polynomial is asked to follow."""

    nodes: int
    radius: fmpq  # of an exponent
    ratio: int  # of the ends of an operand that must stay away from 0


# By the number of variables that occur.
_REACH = {1: Reach(72, fmpq(8), 20), 2: Reach(30, fmpq(4), 6), 3: Reach(14, fmpq(2), 3)}
_LEAST_REACH = Reach(8, fmpq(1), 2)


class Trouble(NamedTuple):
    """Why a cell should be cut: an operand is wide, changes sign at a kink, or comes near 0."""

    cause: Literal["wide", "kink", "zero"]
    operand: Piece
    error: fmpq | None = None  # None if the step has no pair at all


class Undefined(Exception):
    """A step is not shown to be defined on the cell."""

    def __init__(self, step: str, operand: Piece) -> None:
        self.step, self.operand = step, operand


def _reach(p: fmpq_mpoly) -> Reach:
    return _REACH.get(max(sum(n > 0 for n in p.degrees()), 1), _LEAST_REACH)


class CellFinder(Proposing, CellRun):
    def __init__(self, chart: Chart, cell: Box, aim: fmpq) -> None:
        super().__init__([], chart, cell)
        self.aim, self.troubles = aim, list[Trouble]()
        self.node: Expression | None = None  # that is being run
        self.operand: Piece | None = None  # of the last piece

    def pair_of(self, node: Expression, operands: Sequence[Piece]) -> Piece:
        self.node, known = node, len(self.troubles)
        found = super().pair_of(node, operands)
        fresh = [trouble._replace(error=found.error) for trouble in self.troubles[known:]]
        self.troubles[known:] = fresh if found.error > self.aim else []
        return found

    # Rough steps.

    def is_rough(self, step: str, *operands: Piece) -> bool:
        is_rough = self._should_be_rough(step, *operands)
        if is_rough:
            self.model.append(None)  # type: ignore[arg-type]
            self.taken += 1
        return is_rough

    def _should_be_rough(self, step: str, *operands: Piece) -> bool:
        if step == "atan2":
            return self._is_near_cut(*operands)
        operand = operands[step == "/"]
        least, most = self.ends(operand)
        if step == "/" and most < 0:
            least, most = -most, -least
        reach = _reach(operand.polynomial)
        if step in _AT_ZERO:
            may_end = step not in ("/", "log") and (step != "^" or self.ends(operands[1])[0] > 0)
            if least <= 0 and not (may_end and self.first_is_nonnegative(len(operands))):
                raise Undefined(step, operand)
            is_hard = least * reach.ratio < most or least <= 4 * operand.error
            if is_hard:
                self.troubles.append(Trouble("zero", operand))
            if is_hard and (
                (step == "xlogx" and most > fmpq(1, 3)) or (step == "^" and not may_end)
            ):
                raise Rejected("this step has no rough pair here")
            return is_hard
        if step in ("sin", "cos"):
            is_hard = most - least > reach.nodes * 2 // 3 or operand.error > 1
        else:
            is_hard = self._steepness(step, least, most) > reach.radius or operand.error > fmpq(
                1, 2
            )
            if least < most and not is_hard and self._is_flat(step, least, most):
                return True
        if is_hard:
            self.troubles.append(Trouble("wide", operand))
        return is_hard

    def _steepness(self, step: str, least: fmpq, most: fmpq) -> fmpq:
        """As the radius of an exponent would be."""
        radius, nearest = (most - least) / 2, max(least, -most, fmpq(0))
        if step == "erf":
            return (max(least**2, most**2) - nearest**2) / 2
        return (
            2 * radius / (1 + nearest)
            if step == "atan"
            else 2 * radius
            if step == "tanh"
            else radius
        )

    def _is_flat(self, step: str, least: fmpq, most: fmpq) -> bool:
        with precision(bits_below(self.aim) + 32):
            return step != "cosh" and in_balls(step, arb(most)) - in_balls(step, arb(least)) < arb(
                self.aim
            )

    def _is_near_cut(self, y: Piece, x: Piece) -> bool:
        spans = [(self.ends(a)[1] - self.ends(a)[0], k) for k, a in enumerate((y, x))]
        width, widest = max(spans)
        is_near = max(self.margins(y, x)) * 2 <= width
        if is_near:
            self.troubles.append(Trouble("wide", (y, x)[widest]))
        return is_near

    def modulus(self, a: Piece) -> Piece:
        least, most = self.span(a.polynomial)
        if least < 0 < most:
            self.troubles.append(Trouble("kink", a))
        return super().modulus(a)

    def approximation(self, function: str, operand: Piece) -> fmpq_mpoly:
        self.operand = operand
        p, (low, high) = operand.polynomial, self.span(operand.polynomial)
        least, most, radius = max(low, -high, fmpq(0)), max(high, -low), (high - low) / 2
        if function in ("reciprocal", "sqrt", "log") and least <= operand.error:
            raise Undefined("/" if function == "reciprocal" else function, operand)
        # How much an error in the piece grows in its condition, roughly.
        if function == "reciprocal":
            error = min(_CLOSE if self.is_auxiliary else self.aim * min(least, fmpq(1)), _CLOSE) / (
                2 * most
            )
        elif function == "sqrt":
            error = min(self.aim * roots(least, 8)[0], least * _CLOSE) / (4 * roots(most, 8)[1])
        elif function == "exp":
            error = self.aim / (16 * above_exp(2 * radius))
        else:
            error = min(self.aim, _CLOSE) / (
                32 * (1 + radius) * (most / least if function == "log" else 1 + most)
            )
        bits = bits_below(error) + most.ceil().bit_length() + 2 * bits_below(least or fmpq(1)) + 24
        bits += 2 * int(max(high, fmpq(0)).ceil()) * (function == "exp")
        within("precision", bits)
        act = (lambda x: 1 / x) if function == "reciprocal" else getattr(arb, function)
        reach = _reach(p)
        first = 5 if self.is_auxiliary else 5 + bits_below(error) // 5 if reach.nodes > 20 else 6
        found = None
        if reach is not _REACH[1]:
            from .doubles import approx_interpolated

            found = approx_interpolated(function, p, error, reach.nodes)
        r, is_resolved = found or interpolated(act, p, error, bits, (first, reach.nodes))
        if not is_resolved:
            self.troubles.append(Trouble("wide", operand))
        return r
