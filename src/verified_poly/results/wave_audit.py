"""An audit of an answer with sin, cos or exp, or with conditions."""

from functools import cached_property
from typing import Any

from flint import acb, arb, fmpq

from ..algebra.arbs import from_arb, precision, shortened
from ..algebra.constants import in_balls
from ..algebra.quotients import monomial
from ..algebra.real_forms import real_form
from ..algebra.waves import Wave, common_space
from ..auditing.tolerance import Tolerance, checked_tolerance, short
from ..certificates.writing import encoded
from ..checker.arithmetic.polynomials import Quotient
from ..checker.arithmetic.waves import Exponent, quotient_of
from ..checker.core.conditions import Rejected
from ..checker.core.reading import Reader, read_number
from ..checker.domains.table import KnownRegion
from ..checker.expressions.trees import Binary
from ..checker.expressions.wave_formulas import WaveFormula
from ..checker.statements.identities import identity_lines
from ..domains.domain import Domain
from ..domains.reading import shape_of
from ..domains.table import public
from ..equations.conditions import Row
from ..exp_polynomial import as_function, from_wave
from ..language.expanding import Differential
from ..language.sympy_symbols import in_users_symbols
from ..solvers.exact.surfaces import Place, left_sides_at
from .identities import Identities, nested
from .norms import norm

_BITS = 256
_Sizes = dict[tuple[Exponent, tuple[int, ...]], Any]


def _operands(right: WaveFormula) -> tuple[WaveFormula, WaveFormula]:
    if not isinstance(right, Binary) or right.operator != "-":
        raise Rejected("a right side is no source less a residual")
    return right.left, right.right


def _coefficients(w: Wave) -> _Sizes:
    """As balls, by frequency and monomial. A phase is part of the coefficient."""
    found: _Sizes = {}
    for a, q in w.terms.items():
        own = tuple(term for term in a if any(x in w.ring.variables for x, _ in term[0]))
        phase = acb(
            in_balls(quotient_of(w.ring, tuple(term for term in a if term not in own)))
        ).exp()
        for key, part in q.parts.items():
            found[own, key] = found.get((own, key), 0) + phase * in_balls(
                Quotient(w.ring, part, q.den)
            )
    return found


class IdentityAudit(Identities):
    """True if the answer passes. Its certificate proves the residual, whether it passes or not."""

    _tolerance: Tolerance
    _region: Domain | None
    error_bound = None

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        for identity in claim.identities:
            _operands(identity.right)
        tolerance = checked_tolerance(*(read_number(labels[name]) for name in ("rtol", "atol")))
        region = labels.get("region") and public(
            Reader(claim.variables).read(KnownRegion, labels["region"])
        )
        return super()._from_labels(claim, labels) | {"_tolerance": tolerance, "_region": region}

    def _labels(self) -> dict[str, Any]:
        region = self._region and encoded(shape_of(self._region, self.variables))
        return (
            super()._labels()
            | {k: str(v) for k, v in self._tolerance._asdict().items()}
            | {"region": region}
        )

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {
            name: getattr(self, name) for name in ("ok", "exact", "hints", "residual_bound")
        }

    @cached_property
    def _residuals(self) -> list[Wave]:
        return [self._reading.wave(_operands(own.right)[1]) for own in self._claim.identities]

    @property
    def source(self) -> Any:
        return nested(self._shape, lambda k: as_function(self._rows[k].right + self._residuals[k]))

    @property
    @in_users_symbols
    def residual(self) -> tuple[Any, ...]:
        """The right side less the left, for each equation and then for each condition."""
        return tuple(map(as_function, self._residuals))

    @property
    def exact(self) -> bool:
        return not any(self._residuals)

    @cached_property
    def _misses(self) -> list[int]:
        """The rows with a coefficient beyond atol + rtol * (the terms that form it)."""
        found, (rtol, atol) = [], self._tolerance
        for k, (row, residual) in enumerate(zip(self._rows, self._residuals, strict=True)):
            if residual:
                with precision(_BITS):
                    sizes, own = self._sizes(row, row.right + residual), _coefficients(residual)
                    if not all(
                        abs(c).lower() <= atol + rtol * sizes.get(key, arb(0))
                        for key, c in own.items()
                    ):
                        found.append(k)
        return found

    def _sizes(self, row: Row, source: Wave) -> _Sizes:
        """Each term of the answer counts by itself, since their images may cancel."""
        space = common_space([*(w.ring for w in (*self._waves, source)), *row.rings()])
        row, fields, sizes = row.into(space), [w.into(space) for w in self._waves], _Sizes()
        zero, place, parts = Wave(space, {}), Place(space, row.where), [source.into(space)]
        choices = [fields]
        if row.where:
            choices = [
                [
                    Wave(space, {a: Quotient(space.ring, c * monomial(space.ring, key), q.den)})
                    if i == j
                    else zero
                    for i in range(len(fields))
                ]
                for j, w in enumerate(fields)
                for a, q in w.terms.items()
                for key, c in q.parts.items()
            ]
        for left_side in (left_sides_at(space, own) for own in choices):
            parts += [
                left_side(row._replace(left=Differential({key: w}))) for key, w in row.left.items()
            ]
        for part in parts:
            for key, c in _coefficients(Wave(space, place.divided(part.terms)[1])).items():
                sizes[key] = sizes.get(key, 0) + abs(c)
        return sizes

    @property
    def ok(self) -> bool:
        return not self._misses

    def __bool__(self) -> bool:
        return self.ok

    @cached_property
    def residual_bound(self) -> fmpq:
        """On the box, of the equations' residuals; or else, of the coefficients of all residuals."""
        if self._region:
            inside = [
                from_wave(w)
                for w, row in zip(self._residuals, self._rows, strict=True)
                if not row.where
            ]
            parts = (
                norm(
                    [getattr(f, part) for f in inside],
                    "sup",
                    self._region,
                    tol=self._largest / 16,
                    max_cells=200,
                )
                for part in ("real", "imag")
            )
            return sum((own.upper for own in parts), fmpq(0))
        return self._largest

    @cached_property
    def _largest(self) -> fmpq:
        with precision(_BITS):
            terms = (q for w in self._residuals for q in real_form(w).values())
            sizes = [
                abs(in_balls(Quotient(q.ring, c, q.den))) for q in terms for c in q.parts.values()
            ]
            return shortened(
                max((sum(from_arb(size), fmpq(0)) for size in sizes), default=fmpq(0)), 53
            )

    @property
    def hints(self) -> list[str]:
        """Likely causes of a failure. They are guesses, not proved."""
        rows = [
            (self._rows[k].right, self._residuals[k])
            for k in self._misses
            if not self._rows[k].where
        ]
        with precision(_BITS):
            pairs = [
                (_coefficients(left + left + rest), _coefficients(rest)) for left, rest in rows
            ]
            is_negated = all(
                abs(c) < abs(own.get(key, 0)) / 10**6
                for gap, own in pairs
                for key, c in gap.items()
            )
        found = ["the answer solves the equation with the source's sign reversed"] * bool(
            pairs and is_negated
        )
        return found + ["the equation holds, and only conditions fail"] * bool(
            self._misses and not rows
        )

    def _text(self, longest: int) -> str:
        rtol, atol = (short(limit, direction=1) for limit in self._tolerance)
        rows = [own._replace(right=_operands(own.right)[0]) for own in self._claim.identities]
        read = identity_lines(self._claim._replace(identities=rows))
        lines = [
            f"Dimension {self.dim}: {', '.join(self.variables)}",
            "Read as follows:",
            *(f"  {line}" for line in read),
        ]
        if self.exact:
            return "\n".join([*lines, "PASS: the answer is exact."])
        lines.append(f"{'PASS' if self.ok else 'FAIL'} at rtol = {rtol}, atol = {atol}.")
        lines += [
            f"  row {k + 1} has the residual {as_function(self._residuals[k])!s:.200}"
            for k in self._misses
        ]
        where = f"on {self._region}" if self._region else "in each coefficient"
        lines += [f"Hint: {hint}" for hint in self.hints]
        return "\n".join(
            [*lines, f"The residual is at most {short(self.residual_bound, direction=1)} {where}."]
        )
