"""Auditing an answer with sin, cos or exp, or one that must meet conditions."""

from typing import Any

from ..algebra.constants import CONSTANTS
from ..api.manufacture import chosen_fields, rests_of
from ..certificates.identities import identities_claim
from ..checker.core.limits import metered
from ..domains.reading import shape_of
from ..domains.table import public
from ..equations.conditions import equation_rows
from ..equations.equation import Equation, source_length
from ..errors import InputError
from ..language.entries import Entry
from ..results.proved import verified
from ..results.wave_audit import IdentityAudit
from .given_fields import GivenFields
from .tolerance import Tolerance


def general_audit(
    equation: Equation,
    source: Any,
    given: GivenFields,
    conditions: Any,
    tolerance: Tolerance,
    box: Any,
    dim: Any,
    variables: Any,
    divergence: Any,
) -> IdentityAudit:
    extra = [Entry(thing) for thing in (source, divergence) if thing is not None]
    length = source_length(equation, Entry(source)) if source is not None else None
    general, _, waves, on_surfaces = chosen_fields(
        equation, given, conditions, dim, variables, extra, length
    )
    rows = [*equation_rows(equation, general, source, divergence), *on_surfaces]
    if any(
        w.names.difference(general.variables, CONSTANTS)
        for w in (*waves, *(x for row in rows for x in (row.right, *row.left.values())))
    ):
        raise InputError("an audit measures numbers: give values for the symbols first")
    residuals = [(-rest).tidy() for rest in rests_of(waves, rows)]
    with metered():
        claim = identities_claim(general.components, waves, rows, residuals)
    region = None if box is None else public(shape_of(box, general.variables))
    more = {
        "_tolerance": tolerance,
        "_region": region,
        "_shape": general.source_shape(is_whole=False),
    }
    return IdentityAudit(verified(claim), **more)
