"""A real function on a region, as `bound`, `model`, `integral` and `norm` take it."""

from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.expressions import Expression, values_in
from ..checker.domains.region import Region
from ..domains.reading import as_region, shape_of, variables_on
from ..errors import InputError
from ..language.entries import Entry
from ..language.variables import Variables


class Functions(NamedTuple):
    functions: list[Expression]
    variables: Variables
    region: Region


def functions_on(
    things: Sequence[object], region: object, variables: object, may_be_face: bool = False
) -> Functions:
    entries, region = list(map(Entry, things)), as_region(region, may_be_quadric=False)
    names = variables_on(entries, region, variables)
    found = [entry.expression(names) for entry in entries]
    if any(value.symbols for f in found for value in values_in(f)):
        raise InputError("symbols have no size: give them values with `subs` first")
    return Functions(found, names, shape_of(region, names, may_be_face))


def one_region(box: object, region: object) -> object:
    """Two names for one argument."""
    if box is not None and region is not None:
        raise InputError("give the region once, as box or as region")
    return region if box is None else box
