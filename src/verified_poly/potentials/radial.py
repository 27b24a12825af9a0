"""Functions of the distance R, and the ladder K -> K1 with K1'(R) = R K(R), in exact arithmetic."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from flint import fmpq


class Term(NamedTuple):
    """R^power kappa^scale times a factor: 1, log(R), exp(-kappa R), K0(kappa R) or K1(kappa R)."""

    factor: str
    power: int
    scale: int = 0


Combination = Iterable[tuple[Term, fmpq]]
_PARTNER = {"exp": "exp", "K0": "K1", "K1": "K0"}


def _antiderivative(term: Term, c: fmpq) -> Iterator[tuple[Term, fmpq]]:
    factor, n, scale = term
    if factor == "1":
        yield (Term("log", 0, scale), c) if n == -1 else (Term("1", n + 1, scale), c / (n + 1))
    elif factor == "log":
        yield Term("log", n + 1, scale), c / (n + 1)
        yield Term("1", n + 1, scale), -c / (n + 1) ** 2
    else:
        while c:  # by parts; on our ladders it ends at n = 0, or for K0 at n = 1
            yield Term(_PARTNER[factor], n, scale - 1), -c
            c *= n - (factor == "K0")
            factor, n, scale = _PARTNER[factor], n - 1, scale - 1


def _derivative(term: Term, c: fmpq) -> Iterator[tuple[Term, fmpq]]:
    factor, n, scale = term
    yield Term(factor, n - 1, scale), c * (n - (factor == "K1"))
    if factor == "log":
        yield Term("1", n - 1, scale), c
    elif factor != "1":
        yield Term(_PARTNER[factor], n, scale + 1), -c


class Radial:
    """A sum of terms. Those of one ladder are made once, and compare by identity."""

    def __init__(self, terms: Combination) -> None:
        sums: dict[Term, fmpq] = {}
        for term, c in terms:
            sums[term] = sums.get(term, fmpq(0)) + c
        self.terms = [(term, c) for term, c in sums.items() if c]

    def _times(self, power: int, sign: int = 1) -> list[tuple[Term, fmpq]]:
        return [(term._replace(power=term.power + power), sign * c) for term, c in self.terms]

    @cached_property
    def up(self) -> "Radial":
        """An antiderivative of R K(R)."""
        return Radial(new for pair in self._times(1) for new in _antiderivative(*pair))

    @cached_property
    def down(self) -> "Radial":
        """K'(R)/R."""
        slope = Radial(new for pair in self.terms for new in _derivative(*pair))
        lower = Radial(slope._times(-1))
        lower.up = self
        return lower

    @cached_property
    def at_zero(self) -> "Radial":
        """The limit at R = 0, if there is one. Otherwise it is some constant."""
        limits = {("1", 0): 0, ("exp", 0): 0, ("K1", 1): -1}
        return Radial(
            (Term("1", 0, scale + limits[factor, n]), c)
            for (factor, n, scale), c in self.terms
            if (factor, n) in limits
        )

    @cached_property
    def over_cone(self) -> dict[bool, "Radial"]:
        """M(R)/R^3, where M' = R^2 K. Under True, M(0) = 0; under False, M decays if K does."""
        some = Radial(new for pair in self._times(2) for new in _antiderivative(*pair))
        cones = {}
        for has_apex in False, True:
            mass = Radial([*some.terms, *some.at_zero._times(0, -1) * has_apex])
            cones[has_apex] = Radial(mass._times(-3))
            cones[has_apex].up = Radial([*self.up.terms, *mass._times(-1, -1)])
        return cones


def _lone(factor: str, power: int, sign: int = 1) -> Radial:
    return Radial([(Term(factor, power), fmpq(sign))])


# By dimension, and without their constants.
LAPLACE = {2: _lone("log", 0, -1), 3: _lone("1", -1)}
HELMHOLTZ = {2: _lone("K0", 0), 3: _lone("exp", -1)}
DYADIC = {2: _lone("1", -2), 3: _lone("1", -3)}
