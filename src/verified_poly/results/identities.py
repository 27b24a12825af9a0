"""Fields that are proved to satisfy equations and conditions, exactly."""

import json
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, cast

from ..algebra.constants import CONSTANTS
from ..algebra.waves import Wave
from ..certificates.identities import Reading, identities_claim, is_same_row
from ..certificates.matching import Meant
from ..checker.arithmetic.polynomials import Quotient
from ..checker.core.conditions import require
from ..checker.core.limits import metered
from ..checker.statements.identities import assumptions, identity_lines
from ..equations.conditions import Row, all_conditions, condition_rows, normal_length, right_sides
from ..equations.equation import Equation
from ..equations.general import general_of
from ..equations.system import Block, blocks_of
from ..errors import InputError
from ..exp_polynomial import as_function, with_images
from ..language.entries import Entry
from ..language.expanding import Differential
from ..language.grammar.tokens import spelt_out
from ..language.sympy_symbols import in_users_symbols
from ..limiting import whole_number
from ..solvers.exact.conditions import freedom_at
from .fields import Caption, Fields, HasFields, entries_of, named_entries
from .linear import by_unknown
from .proved import Result, verified

_BRIEF = 4000  # characters of a field


def nested(shape: Any, item: Callable[[Any], Any]) -> Any:
    return (
        tuple(nested(own, item) for own in shape)
        if isinstance(shape, list | tuple)
        else item(shape)
    )


class Identities(Result, HasFields):
    """From `solve` with sin, cos, exp or conditions, and from `manufacture`. Each field is an attribute."""

    _parts = ("equation", "source", "conditions")
    _shape: Any  # the rows' numbers, nested as the source is
    _degree: int | None = None

    @classmethod
    def _from_labels(cls, claim: Any, labels: dict[str, Any]) -> dict[str, Any]:
        everywhere = [k for k, own in enumerate(claim.identities) if not own.where]

        def checked(k: Any) -> int:
            require(
                type(k) is int and k in everywhere, "its source names a row that is no equation"
            )
            return int(k)

        shape = labels.get("source", everywhere[0] if len(everywhere) == 1 else everywhere)
        degree = (
            whole_number(labels["degree"], "degree", 0, "degree") if "degree" in labels else None
        )
        return {"_shape": nested(shape, checked), "_degree": degree}

    def _labels(self) -> dict[str, Any]:
        degree = {} if self._degree is None else {"degree": self._degree}
        return {"source": json.loads(json.dumps(self._shape))} | degree

    def _match(self, meant: Meant) -> list[str]:
        if meant.equation is meant.source is meant.conditions is None:
            return []
        meant.require_usual(self.variables)
        require(meant.equation, "give the equation too, to compare a source or conditions")
        return _matched(self, cast(Equation, meant.equation), meant)

    def _facts(self) -> dict[str, Any]:
        facts = {
            "kind": self.kind,
            "variables": self.variables,
            "as_read": "\n".join(self._as_read()),
        }
        return facts | {"source": self.source, "fields": self.fields, "freedom": self.freedom}

    @cached_property
    def _reading(self) -> Reading:
        return Reading(self._claim)

    @cached_property
    def _waves(self) -> list[Wave]:
        return list(map(self._reading.wave, self._claim.fields))

    @cached_property
    def _rows(self) -> list[Row]:
        return list(map(self._reading.row, self._claim.identities))

    @property
    def _blocks(self) -> list[Block]:
        return blocks_of(self._claim.unknowns, self._claim.ring.names)

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(self._claim.variables)

    @property
    def dim(self) -> int:
        return len(self.variables)

    @cached_property
    def _functions(self) -> list[Any]:
        return list(map(as_function, self._waves))

    @property
    @in_users_symbols
    def fields(self) -> dict[str, Any]:
        """Each is a Polynomial if it has no exponential and no constant such as pi; else an ExpPolynomial."""
        return by_unknown(self._blocks, self._functions)

    @property
    @in_users_symbols
    def source(self) -> Any:
        """In the shape that `solve` takes."""
        return nested(self._shape, lambda k: as_function(self._rows[k].right))

    def _other_attribute(self, name: str) -> Any:
        if name[:1] != "_" and name in (block.name for block in self._blocks):
            return self.fields[name]
        raise AttributeError(f"this solution has no field or attribute {name!r}")

    @property
    def degree(self) -> int | None:
        """The degree up to which the search for conditions went; None without one."""
        return self._degree

    @cached_property
    def freedom(self) -> int | None:
        """The dimension of the polynomials, up to `degree`, that may be added; None without a search."""
        if self._degree is None:
            return None
        if any(sum(jet.unknown >= 0 for jet in key) > 1 for row in self._rows for key in row.left):
            return None
        return freedom_at(self._rows, len(self._waves), self._degree)

    @in_users_symbols
    def subs(self, values: Mapping[Any, Any] | None = None, /, **more: Any) -> "Identities":
        """A certified result with exact values, or constants such as pi, for symbols."""
        images = {
            spelt_out(getattr(x, "name", x)): v for x, v in {**(values or {}), **more}.items()
        }
        if strangers := images.keys() - (set(self._claim.symbols) - CONSTANTS.keys()):
            raise InputError(f"{min(strangers)!r} is not a symbol of this solution")

        def moved(w: Wave) -> Wave:
            return with_images(w, {x: v for x, v in images.items() if x in w.names})

        def row(own: Row) -> Row:
            where = tuple(cast(Quotient, moved(Wave.of(q)).plain) for q in own.where)
            normal = normal_length(where[0]) if own.normal else None
            if normal and own.normal and Wave.of(normal.length) - moved(Wave.of(own.normal.length)):
                raise InputError("this value is excluded: the normal's length must stay positive")
            return Row(
                Differential({k: moved(w) for k, w in own.left.items()}).tidy(),
                moved(own.right),
                where,
                normal,
            )

        return certified(
            self._claim.unknowns,
            list(map(moved, self._waves)),
            list(map(row, self._rows)),
            self._shape,
            self._degree,
        )

    def _as_read(self) -> list[str]:
        return identity_lines(self._claim, 400)

    def _as_fields(self) -> Fields:
        name = "right side" if "f" in self.fields else "f"
        read = ["The fields satisfy:", *(f"  {line}" for line in identity_lines(self._claim))]
        caption = Caption("Fields and source, proved exactly", self.variables, read)
        return Fields(self.fields, caption, named_entries(name, self.source))

    def _text(self, longest: int) -> str:
        texts = ((name, str(f)) for name, f in entries_of(self.fields))
        lines = [f"Dimension {self.dim}: {', '.join(self.variables)}"]
        lines += [
            f"{name} = {t if len(t) <= longest else f'<{len(t):,} characters>'}"
            for name, t in texts
        ]
        with metered():
            scope = assumptions(self._claim)
        lines.append(f"Proved exactly{f', for {scope}' * bool(scope)}:")
        lines += [
            f"  {line}"
            for line in (self._as_read() if longest > _BRIEF else identity_lines(self._claim))
        ]
        if self.freedom is not None:
            added = f"a space of dimension {self.freedom}" if self.freedom else "nothing"
            lines.append(
                f"Outside the certificate: among polynomials of degree at most {self._degree}, {added} "
                f"may be added{', for generic values' * bool(scope)}."
            )
        return "\n".join(lines)

    def __str__(self) -> str:
        return self._text(sys.maxsize)

    def _brief(self) -> str:
        return self._text(_BRIEF)


def _matched(result: Identities, equation: Equation, meant: Meant) -> list[str]:
    sizes = {block.name: block.size * bool(block.shape) for block in result._blocks}
    general = general_of(equation, result.variables, sizes)
    require(
        general.components == list(result._claim.unknowns), "its unknowns are not the certificate's"
    )
    theirs = [row for row in result._rows if not row.where]
    rights = general.rights if meant.source is None else right_sides(general, Entry(meant.source))
    require(len(theirs) == len(rights), "its equation differs")
    for left, right, own in zip(general.lefts, rights, theirs, strict=True):
        require(left.is_same(own.left), "its equation differs")
        require(right is None or not right - own.right, "its source differs")
    texts = all_conditions(equation, meant.conditions)
    for ours in condition_rows(texts, general):
        require(
            any(is_same_row(ours, own) for own in result._rows), "it lacks one of the conditions"
        )
    return ["source"] * (None not in rights) + ["conditions"] * bool(texts)


def certified(
    names: Sequence[str], fields: list[Wave], rows: list[Row], shape: Any, degree: int | None = None
) -> Identities:
    with metered():
        claim = identities_claim(names, fields, rows)
    return Identities(verified(claim), _shape=shape, _degree=degree, _waves=fields, _rows=rows)
