"""A run of the checker's that makes up each piece when it is asked for one."""

from flint import fmpq, fmpq_mpoly

from ...algebra.arbs import dyadic, shortened
from ...checker.arithmetic.constants import bits_below, pi_within
from ...checker.arithmetic.reals import multiplied
from ...checker.estimates.models import Piece, Run, Taken
from .interpolation import truncated


class Proposing(Run):
    aim: fmpq  # for the error of each step
    is_auxiliary = False  # whether the piece only serves to keep an operand away from 0

    def approximation(self, function: str, operand: Piece) -> fmpq_mpoly:
        """A polynomial near an analytic function of the operand."""
        raise NotImplementedError

    def take(self, function: str, *operands: Piece) -> Taken:
        self.model.append(Piece(r := self._proposed(function, *operands), self.aim))
        self.taken += 1
        return Taken(len(self.model) - 1, r, bits_below(self.aim) + 48)

    def settle(self, index: int, bound: fmpq) -> Piece:
        # Transcendental conditions need a margin, since each checker encloses its own constants.
        self.model[index] = self.model[index]._replace(error=shortened(bound * 1025 / 1024, 12))
        return self.model[index]

    def least_modulus(self, p: fmpq_mpoly) -> fmpq:
        self.is_auxiliary = True
        try:
            return super().least_modulus(p)
        finally:
            self.is_auxiliary = False

    def _proposed(self, function: str, *operands: Piece) -> fmpq_mpoly:
        if function == "pi":
            unit = dyadic(1, -bits_below(self.aim) - 16)
            return (pi_within(bits_below(unit))[0] / unit).floor() * unit + 0 * self.coordinates[0]
        if function == "*":
            product = multiplied(operands[0].polynomial, operands[1].polynomial)
            return truncated(product, self.aim / 4)
        return self.approximation(function, operands[0])
