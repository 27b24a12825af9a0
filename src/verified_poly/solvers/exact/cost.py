"""An estimate of a solution's size, made before any of it is computed."""

from math import comb, gcd, prod

from flint import fmpz_mat, fmpz_mpoly

from ...checker.arithmetic.polynomials import Quotient
from ...checker.core.costs import bits
from ...checker.core.limits import spend, within
from .arithmetic import BallPolynomial, Element, P

_FEW_LEVELS, _BYTES_OF_A_BALL, _POLYNOMIALS_AT_ONCE = 8, 200, 3
_BATCH_BYTES = 100_000_000


class Estimate:
    """For the solution g of E g = f. It errs on the large side."""

    def __init__(self, scalar: Quotient, by_pivot: bool) -> None:
        self.ring, self.keys = scalar.ring, list(scalar.parts)
        self.order = min(map(sum, self.keys))
        lowest = [key for key in self.keys if sum(key) == self.order]
        self.growing = {k for key in lowest for k, n in enumerate(key) if n}
        # A formula divides by a determinant, of this degree in the operator's coefficients.
        self.growth = 1 if by_pivot or not self.order else len(self.growing)
        self.height, self.length = bits(scalar.num) + 2, len(scalar.num)
        self.symbol_degrees = [int(n) for n in scalar.num.degrees()[self.ring.symbol_powers] if n]
        self.derivatives = sum(map(sum, self.keys))
        # Whether the lowest part is b . grad, with one term in each b_k, inverted by its formula.
        are_single = all(len(scalar.parts[key]) == 1 for key in lowest)
        self.is_advective = self.order == 1 and are_single and not by_pivot

    def afford(self, f: fmpz_mpoly, degree: int, height: int, count: int = 1) -> None:
        dim, top = self.ring.dim, degree + self.order
        terms, steps = comb(top + dim, dim), top + 1
        if terms > 3000 or self.ring.symbols:
            terms, steps = self._sparse(f, degree, terms)
        terms *= count
        if self.symbol_degrees:
            terms *= self._coefficient_terms(steps)
            if self.is_advective:
                terms = min(terms, count * self._advective_terms(f, top))
        size = height + top * top.bit_length() + steps * self.height * self.growth
        spend(
            terms, size, terms * self.derivatives * (steps if self.order else 1) // 4, self.height
        )

    def _coefficient_terms(self, steps: int) -> int:
        """In the symbols, for one monomial of g: a sum of products of the operator's terms."""
        factors = steps * self.growth
        symbols, highest = len(self.symbol_degrees), max(self.symbol_degrees)
        by_degrees = prod(factors * n + 1 for n in self.symbol_degrees)
        by_terms = comb(factors + self.length - 1, factors)
        by_total_degree = comb(factors * highest * 2 + symbols, symbols)
        return max(min(by_degrees, by_terms, by_total_degree) // 4, 1)

    def _advective_terms(self, f: fmpz_mpoly, top: int) -> int:
        """In all of g, whose degree is `top`. Only the b_k occur to high powers.

        Each other term of the operator lowers the degree, so the exponents of those terms and of
        the variables sum to at most `top`. The rest is homogeneous in the b_k, of the denominator's
        degree, and the parity of each exponent is fixed.
        """
        dim, drifts = self.ring.dim, len(self.growing)
        others = self.length - drifts
        denominator_degree = top * (top + 1)
        in_drifts = comb(denominator_degree // 2 + drifts - 1, drifts - 1)
        in_source = min(len(f), prod(int(n) + 1 for n in f.degrees()[dim:]))
        return comb(top + dim + others, top) * in_drifts * in_source

    def _sparse(self, f: fmpz_mpoly, degree: int, dense: int) -> tuple[int, int]:
        """The terms of g lie on a lattice through those of f, spanned by differences of E's."""
        dim, degrees = self.ring.dim, [int(n) for n in f.degrees()]
        keys = [
            key
            for key in self.keys
            if all(n <= degrees[k] or k in self.growing for k, n in enumerate(key))
        ]
        moves = [[a - b for a, b in zip(key, keys[0], strict=True)] for key in keys]
        stride = gcd(*(n for move in moves for n in move)) or 1
        rank = fmpz_mat(moves).rank()
        steps = (
            min(degree, sum(n // stride * stride for n in degrees[:dim])) + self.order
        ) // stride
        each = comb(steps + rank, rank)
        if not self.order:
            each = min(
                each, prod(degrees[k] // stride + 1 for k in range(dim) if any(m[k] for m in moves))
            )
        copies = prod(n + 1 for n in degrees[dim:])
        divisions = steps - self.order // stride * (self.growth == 1)
        return min(len(f) * each, dense * copies), divisions + 1


def _approx_bytes(p: Element) -> int:
    if isinstance(p, BallPolynomial):
        return len(p.terms) * _BYTES_OF_A_BALL
    assert isinstance(p, fmpz_mpoly)
    sample = (p.coefficient(k).bit_length() for k in ((0, len(p) // 2, len(p) - 1) if p else ()))
    return len(p) * (sum(sample) // 24 + 48)


class Levels(list[P]):
    """The terms of a series, which are kept until it is summed. No estimate foresees their size."""

    held, is_full = 0, False

    def keep(self, level: P) -> None:
        self.append(level)
        if len(self) > _FEW_LEVELS:
            self.held += _approx_bytes(level)
            within("memory", self.held // _POLYNOMIALS_AT_ONCE)
            # Balls are divided as they come, so their series cannot be summed in parts.
            self.is_full = self.held > _BATCH_BYTES and isinstance(level, fmpz_mpoly)

    @staticmethod
    def afford(total: Element) -> None:
        within("memory", _approx_bytes(total))
