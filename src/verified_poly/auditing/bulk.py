"""Audits of a whole table of answers, and of a Trefftz basis."""

import re
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_mat

from ..algebra.numbers import nearest_float
from ..api.audit import DEFAULT_RTOL, audit
from ..checker.arithmetic.polynomials import Vector
from ..checker.core.limits import metered
from ..equations.heading import heading
from ..equations.lookup import as_equation
from ..errors import InputError
from ..optional import library
from ..parallel import progress
from ..results.fields import entries_of
from ..results.kernels import kernel
from ..results.linear import problem_of
from ..results.proved import claim_of
from ..solvers.exact.orthogonal import real_rows
from .listings import Listed, read_listing

_NAMED = 10
_DEPENDENT = 1e-10  # the least singular value that counts, for members scaled to 1


class Audits(Sequence[Any]):
    """An `Audit` for each answer, in their order. True if all pass, and nothing is missing."""

    def __init__(
        self,
        audits: Sequence[Any],
        places: Sequence[str],
        faults: Sequence[str] = (),
        remarks: Sequence[str] = (),
    ) -> None:
        self._audits, self._places = list(audits), list(places)
        self._faults, self._remarks = list(faults), list(remarks)

    def __reduce__(self) -> tuple[Any, ...]:
        from ..pickling import restore

        return restore, ("audits", self._audits, self._places, self._faults, self._remarks)

    def __len__(self) -> int:
        return len(self._audits)

    def __getitem__(self, index: Any) -> Any:
        return self._audits[index]

    def _failing(self) -> list[int]:
        failing = (k for k, own in enumerate(self) if not own.ok)
        return sorted(failing, key=lambda k: _complexity(self[k]))

    @property
    def failures(self) -> list[Any]:
        """The audits that fail, with the simplest source first."""
        return [self[k] for k in self._failing()]

    @property
    def ok(self) -> bool:
        return not self._faults and all(self)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        failing = self._failing()
        lines = [f"{len(self) - len(failing)} of {len(self)} answers pass.", *self._faults]
        lines[0] = f"{'PASS' if self.ok else 'FAIL'}: {lines[0]}"
        if not failing:
            return "\n".join([heading(*problem_of(self[0])[:2]), *lines, *self._remarks])
        first, *others = failing
        source = ", ".join(map(str, _sources(self[first])))
        lines += [
            f"The simplest that fails is {self._places[first]}, with the source {source:.200}:"
        ]
        lines += [str(self[first]), *(f"Also failing: {self._places[k]}" for k in others[:_NAMED])]
        return "\n".join(lines + [f"and {len(others) - _NAMED} more"] * (len(others) > _NAMED))


def _sources(own: Any) -> list[Any]:
    return [p for _, p in entries_of({"f": own.source})]


def _complexity(own: Any) -> tuple[int, ...]:
    claim = claim_of(own)
    sizes = [[ball.mid.parts for ball in part] for part in (claim.source, claim.answer)]
    return tuple(
        n
        for parts in sizes
        for n in (max((sum(key) for p in parts for key in p), default=-1), sum(map(len, parts)))
    )


def _audited(equation: Any, listing: Sequence[Listed], **options: Any) -> list[Any]:
    """All in the same variables: a source in x alone belongs to a table in 3D too."""

    def one(entry: Listed, **more: Any) -> Any:
        try:
            source = 0 if entry.source is None else entry.source
            found = audit(equation, source, entry.answer, **(options | more))
        except InputError as error:
            cause = re.sub(r"^-: (line \d+: )?", "", str(error))  # its own lines are not the file's
            raise InputError(f"{entry.place}: {cause}") from None
        if found.kind != "approximate":
            raise InputError(f"{entry.place}: only polynomials go in bulk; use audit for this one")
        advance(not more)
        return found

    with progress(len(listing), "answer") as advance:
        audits = list(map(one, listing))
        names = max((own.variables for own in audits), key=len)
        pairs = zip(audits, listing, strict=True)
        return [own if own.variables == names else one(e, variables=names) for own, e in pairs]


def audit_table(
    equation: Any,
    answers: Any,
    *,
    rtol: Any = DEFAULT_RTOL,
    atol: Any = 0,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Audits:
    """`audit` for many sources: a dict from source to answer, a list of pairs, or a file."""
    equation = as_equation(equation, unknowns, parameters, variables)
    listing = read_listing(answers, "source")
    audits = _audited(equation, listing, rtol=rtol, atol=atol, dim=dim, variables=variables)
    return Audits(audits, [entry.place for entry in listing])


def audit_basis(
    equation: Any,
    members: Any,
    degree: int,
    *,
    rtol: Any = DEFAULT_RTOL,
    atol: Any = 0,
    dim: int | None = None,
    variables: Any = None,
    unknowns: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Audits:
    """Whether a list or a file of members is a basis of the solutions of B u = 0 up to a degree."""
    equation = as_equation(equation, unknowns, parameters, variables)
    listing = read_listing(members, "member")
    if sourced := [entry.place for entry in listing if entry.source is not None]:
        raise InputError(f"{sourced[0]}: a member of a basis has no source")
    audits = _audited(equation, listing, rtol=rtol, atol=atol, dim=dim, variables=variables)
    places, true = (
        [e.place for e in listing],
        kernel(equation, degree, variables=audits[0].variables),
    )
    theirs = [[ball.mid for ball in claim_of(own).answer] for own in audits]
    if high := [p for p, own in zip(places, audits, strict=True) if _complexity(own)[2] > degree]:
        return Audits(audits, places, [f"The degree is above {degree} at {high[0]}."])
    if not all(audits):
        return Audits(audits, places)
    is_exact, ours = all(own.exact for own in audits), list(claim_of(true).basis)
    rank, faults = _rank(theirs, is_exact), []
    if rank < len(theirs):
        k = bisect_left(
            range(len(theirs)), True, key=lambda n: _rank(theirs[: n + 1], is_exact) <= n
        )
        faults.append(f"They are dependent: {places[k]} is in the span of those before it.")
    if rank < len(ours):
        k = bisect_left(
            range(len(ours) - 1), True, key=lambda n: _rank(theirs + ours[: n + 1], is_exact) > rank
        )
        missing = ", ".join(f"{name} = {p}" for name, p in entries_of(true.basis[k]))
        faults.append(
            f"They are incomplete: they span {rank} of {len(ours)} dimensions, and miss {missing}."
        )
    elif rank > len(ours):
        faults.append(
            f"They span {rank} dimensions, and the solutions only {len(ours)}; lower rtol or atol."
        )
    remarks = [f"They are a basis of the solutions of degree at most {degree}."] * (not faults)
    remarks += [
        "The members are not exact, so their rank is taken in floats: it is not proved."
    ] * (not is_exact)
    return Audits(audits, places, faults, remarks)


def _rank(members: Sequence[Vector], is_exact: bool) -> int:
    """Rounded members are all independent in exact arithmetic, so floats must judge them."""
    is_complex = not all(q.is_real() for member in members for q in member)
    with metered():
        rows = [row for row in real_rows(members, is_complex)[1] if any(row)]
    if is_exact or not rows:
        return int(fmpq_mat(rows).rank() if rows else 0) // (1 + is_complex)
    scaled = [_scaled(row) for row in rows]
    return int(library("numpy").linalg.matrix_rank(scaled, _DEPENDENT)) // (1 + is_complex)


def _scaled(row: Sequence[fmpq]) -> list[float]:
    largest = max(map(abs, row))
    return [nearest_float(c / largest) for c in row]
