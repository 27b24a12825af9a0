"""Reading points and boxes."""

import re

from flint import fmpq

from ..algebra.numbers import Written, as_printed
from ..algebra.values import Value
from ..errors import InputError, ambiguous
from .entries import Entry
from .variables import Variables

_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
FOR_VERTICES = "A plain list of pairs is a box. For vertices, use vp.Polygon or --polygon"


def _items(thing: object, count: int, wanted: str) -> list[Entry]:
    items = (thing if isinstance(thing, Entry) else Entry(thing)).items()
    if items is None or len(items) != count:
        raise InputError(wanted + (f"; got {len(items)} entries" if items is not None else ""))
    return items


def read_vector(thing: object, variables: Variables, name: str) -> list[Value]:
    wanted = f"{name} needs one number for each of ({', '.join(variables)})"
    return [item.value(()) for item in _items(thing, len(variables), wanted)]


def plain_decimal(thing: object) -> fmpq | None:
    """Without the cost of parsing, which would add up in a long list of points."""
    text = thing.strip() if isinstance(thing, str) else ""
    return Written.of(text) if _DECIMAL.fullmatch(text) else None


def read_rational(thing: object, name: str) -> fmpq:
    """For a setting, such as a tolerance: a float is the decimal that it prints as."""
    return _exact(as_printed(thing), name)


def _exact(thing: object, name: str) -> fmpq:
    number = plain_decimal(thing)
    number = Entry(thing).value(()).rational if number is None else fmpq(number)
    if number is None:
        raise InputError(
            f"{name} must be an exact real number, such as 1/3 or 1e-9, without pi or roots"
        )
    return number


def read_box(thing: object, variables: Variables) -> list[tuple[fmpq, fmpq]]:
    wanted = (
        f"a box needs a pair (low, high) of finite numbers for each of ({', '.join(variables)}), "
        "as in [[0, 1]] or [[0, 1], [0, 2]]"
    )
    box = []
    for name, side in zip(variables, _items(thing, len(variables), wanted), strict=True):
        low, high = (_exact(end, "an end of a box") for end in _items(side, 2, wanted))
        if low > high:
            hint = f". {FOR_VERTICES}" * (len(variables) > 2)
            raise InputError(f"the box is reversed in {name}: write the lower end first{hint}")
        box.append((low, high))
    if len(box) == 2 and any(low == high for low, high in box):
        (a, b), (c, d) = box
        if (a - c) * (b - d) > 0:  # as from the lower left to the upper right
            raise ambiguous(
                f"as sides, these pairs are a flat box. If they are two corners, write [[{min(a, c)}, "
                f"{max(a, c)}], [{min(b, d)}, {max(b, d)}]]; else put the fixed value in for its variable"
            )
    return box


def read_simplex(thing: object, variables: Variables) -> list[list[fmpq]]:
    dim = len(variables)
    wanted = f"a simplex needs {dim + 1} vertices, each with {dim} coordinates"
    return [
        [_exact(x, "a vertex's coordinate") for x in _items(vertex, dim, wanted)]
        for vertex in _items(thing, dim + 1, wanted)
    ]
