"""Results about a function on a region, and the reading of both."""

import sys
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from flint import fmpq

from ..algebra.values import Value
from ..certificates.matching import Meant
from ..checker.arithmetic.constants import bits_below
from ..checker.core.limits import within
from ..checker.core.reading import read_number
from ..checker.domains.region import Region as Shape
from ..checker.statements.formulas import formula
from ..checker.statements.wording import decimal
from ..domains.domain import Domain
from ..domains.reading import as_region, dimension_of, shape_of, variables_of
from ..domains.table import public
from ..errors import InputError
from ..language.analytic import polynomial_or_formula
from ..language.entries import Entry, infer
from ..language.formulas import Scalar
from ..language.geometry import read_rational
from ..language.variables import Variables, given
from .proved import Result


def variables_on(
    entries: Sequence[Entry],
    region: Any,
    variables: Any,
    names: Iterable[str] = (),
    ignored: Collection[str] = (),
) -> Variables:
    """Text takes its dimension from the region; a Polynomial or an Ellipsoid keeps its own variables."""
    has_own = any(
        e.variables or (isinstance(e.thing, Value) and e.thing.ring.variables) for e in entries
    )
    stated = given(None, variables)[1] or (None if has_own else variables_of(region))
    dim = None if has_own and not isinstance(region, Domain) else dimension_of(region)
    return stated or infer(entries, dim, names=names, ignored=ignored)


def functions_on(
    functions: Sequence[Any], region: Any, variables: Any, may_be_face: bool = False
) -> tuple[list[Scalar], Variables, Shape]:
    entries, region = list(map(Entry, functions)), as_region(region, may_be_quadric=False)
    names = variables_on(entries, region, variables)
    found = [polynomial_or_formula(entry, names) for entry in entries]
    if any(isinstance(f, Value) and f.symbols for f in found):
        raise InputError("symbols have no size: give them values with `subs` first")
    return found, names, shape_of(region, names, may_be_face)


def tolerance(tol: Any, may_be_zero: bool = False) -> fmpq:
    number = read_rational(tol, "tol")
    if number < 0 or not (number or may_be_zero):
        raise InputError(f"tol must be {'>=' if may_be_zero else '>'} 0")
    within("precision", bits_below(number))
    return number


class WithTolerance(Result):
    """The tolerance that was asked for is a label."""

    _tol: fmpq | None

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        return {"_tol": read_number(labels["tol"]) if "tol" in labels else None}

    def _labels(self) -> dict[str, Any]:
        return {} if self._tol is None else {"tol": str(self._tol)}

    def _shortfall(self) -> fmpq:
        """What the tolerance is on."""
        raise NotImplementedError

    def _obstacle(self) -> str:
        return "the degrees that are affordable, or the widths of balls, allow no better"

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(self._claim.ring.variables)

    @property
    def converged(self) -> bool:
        """Whether the tolerance was met. What is stated is proved either way."""
        return self._shortfall() <= (self._tol or 0)

    def __str__(self) -> str:
        text = f"Proved: {super().__str__()}"
        if self._tol is None or self.converged:
            return text
        return f"{text}\nThis falls short of tol = {decimal(self._tol)}: {self._obstacle()}."


class OnRegion(WithTolerance):
    _parts: tuple[str, ...] = ("function", "domain")

    def _shape(self) -> Shape:
        return self._claim.region  # type: ignore[no-any-return]

    def _match(self, meant: Meant) -> list[str]:
        meant.require_domain(self._shape(), self.variables)
        return []

    @property
    def region(self) -> Domain:
        return public(self._shape())

    @property
    def expression(self) -> str:
        """The function, as it was read."""
        return formula(self._claim.expression, most=sys.maxsize)
