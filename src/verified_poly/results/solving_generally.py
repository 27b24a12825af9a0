"""`solve`, for sources with sin, cos and exp, for constants beside symbols, and for conditions."""

from typing import Any

from ..algebra.waves import common_space
from ..checker.arithmetic.polynomials import Ring, ring_of
from ..checker.core.limits import metered
from ..equations.conditions import Posed
from ..equations.general import General
from ..limiting import whole_number
from ..solvers.exact.conditions import fields_meeting
from ..solvers.exact.waves import particular_fields
from .identities import Identities, certified


def solved_generally(posed: Posed, degree: Any = None) -> Identities:
    general, rows = posed
    space = common_space(
        [
            ring_of(general.variables, ()),
            *(ring for row in rows for ring in row.rings()),
            *_rings_of(general),
        ]
    )
    rows, count = [row.into(space) for row in rows], len(general.lefts)
    highest = None if degree is None else whole_number(degree, "degree", 0, "degree")
    with metered():
        if len(rows) > count:
            fields, highest = fields_meeting(general, rows, space, highest)
        else:
            fields = particular_fields(general, rows, space)
    is_whole = any(
        own is not None and own - row.right for own, row in zip(general.rights, rows, strict=False)
    )
    return certified(general.components, fields, rows, general.source_shape(is_whole), highest)


def _rings_of(general: General) -> list[Ring]:
    own = general.representation
    return [own.scalar.ring, *(b.ring for row in own.inverse for b in row)] if own else []
