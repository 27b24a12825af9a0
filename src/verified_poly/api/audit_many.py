"""Audits of a whole table of answers, and of a Trefftz basis."""

import re
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_mat

from ..algebra.numbers import nearest_float
from ..auditing.listings import Listed, read_listing
from ..checker.arithmetic.polynomials import Vector
from ..checker.core.limits import metered
from ..equations.lookup import as_equation
from ..errors import InputError
from ..parallel import progress
from ..results.audit_lists import Audits, complexity
from ..results.fields import entries_of
from ..solvers.exact.orthogonal import real_rows
from .audit import DEFAULT_RTOL, audit
from .kernel import kernel

_DEPENDENT = 1e-10  # the least singular value that counts, for members scaled to 1


def _audited(equation: object, listing: Sequence[Listed], **options: Any) -> list[Any]:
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
        names = max((found.variables for found in audits), key=len)
        pairs = zip(audits, listing, strict=True)
        return [
            found if found.variables == names else one(e, variables=names) for found, e in pairs
        ]


def audit_table(
    equation: object,
    answers: object,
    *,
    rtol: object = DEFAULT_RTOL,
    atol: object = 0,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
) -> Audits:
    """`audit` for many sources: a dict from source to answer, a list of pairs, or a file."""
    equation = as_equation(equation, unknowns, parameters, variables)
    listing = read_listing(answers, "source")
    audits = _audited(
        equation,
        listing,
        rtol=rtol,
        atol=atol,
        dim=dim,
        variables=variables,
        coordinates=coordinates,
    )
    return Audits(audits, [entry.place for entry in listing])


def audit_basis(
    equation: object,
    members: object,
    degree: int,
    *,
    rtol: object = DEFAULT_RTOL,
    atol: object = 0,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
) -> Audits:
    """Whether a list or a file of members is a basis of the solutions of B u = 0 up to a degree."""
    equation = as_equation(equation, unknowns, parameters, variables)
    listing = read_listing(members, "member")
    if sourced := [entry.place for entry in listing if entry.source is not None]:
        raise InputError(f"{sourced[0]}: a member of a basis has no source")
    audits = _audited(
        equation,
        listing,
        rtol=rtol,
        atol=atol,
        dim=dim,
        variables=variables,
        coordinates=coordinates,
    )
    places, true = (
        [e.place for e in listing],
        kernel(equation, degree, variables=audits[0].variables, coordinates=coordinates),
    )
    theirs = [[ball.mid for ball in found.claim.answer] for found in audits]
    if high := [
        p for p, found in zip(places, audits, strict=True) if complexity(found)[2] > degree
    ]:
        return Audits(audits, places, [f"The degree is above {degree} at {high[0]}."])
    if not all(audits):
        return Audits(audits, places)
    is_exact, ours = all(found.exact for found in audits), list(true.claim.basis)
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
    import numpy as np

    is_complex = not all(q.is_real() for member in members for q in member)
    with metered():
        rows = [row for row in real_rows(members, is_complex)[1] if any(row)]
    if is_exact or not rows:
        return int(fmpq_mat(rows).rank() if rows else 0) // (1 + is_complex)
    scaled = [_scaled(row) for row in rows]
    return int(np.linalg.matrix_rank(scaled, _DEPENDENT)) // (1 + is_complex)


def _scaled(row: Sequence[fmpq]) -> list[float]:
    largest = max(map(abs, row))
    return [nearest_float(c / largest) for c in row]
