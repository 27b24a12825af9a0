"""Reading a source or a field in the shape of its rows or unknowns."""

from collections.abc import Sequence

from ..algebra.expressions import Expression, is_number
from ..algebra.values import Value, constant
from ..checker.arithmetic.polynomials import ring_of
from ..equations.rows import Rows
from ..equations.system import Block
from ..errors import InputError, NotPolynomial
from ..language.entries import Entry, Names
from ..language.expanding import exact_images, wave_of
from ..language.printing import is_same
from ..language.tensors import describe, flatten
from ..language.tensors import shape as shape_of
from ..language.variables import Variables


def right_sides(
    rows: Rows,
    source: Entry | None,
    divergence: Entry | None,
    names: Names,
    is_zero_by_default: bool,
) -> list[Expression | None]:
    found = list(rows.rights) if source is None else _with_source(rows, source, names)
    if is_zero_by_default:
        found = [constant(0, ring_of(rows.variables, ())) if f is None else f for f in found]
    if divergence is not None:
        if not rows.optional:
            raise InputError(
                "only Stokes and Brinkman take a divergence; type other constraints out"
            )
        found[-1:] = read_block((), divergence, rows.variables, names, "the divergence")
    return found


def _with_source(rows: Rows, source: Entry, names: Names) -> list[Expression | None]:
    """A source has an entry for each open statement, or else for every statement."""
    blocks, items = [rows.blocks[k] for k in rows.open_blocks], source.items() or []
    has_all = len(items) == len(rows.blocks) > len(blocks) and items[0].is_vector()
    if blocks and not has_all:
        given = iter(read_blocks(blocks, source, rows.variables, names, "the source"))
        return [next(given) if right is None else right for right in rows.rights]
    found = read_blocks(rows.blocks, source, rows.variables, names, "the source")
    fixed = zip(rows.rights[: len(found) - rows.optional], found, strict=False)
    if not all(right is None or _agree(right, f, rows) for right, f in fixed):
        raise InputError(
            "the source contradicts a right side that the equation already has. "
            "Leave the = out of an equation whose source comes later"
        )
    return list(found)


def _agree(right: Expression, given: Expression, rows: Rows) -> bool:
    if isinstance(right, Value) and isinstance(given, Value):
        return is_same(right, given)
    images = exact_images(rows.inexact, rows.variables)
    return not wave_of(right, rows.variables, images) - wave_of(given, rows.variables)


def read_blocks(
    blocks: Sequence[Block], entry: Entry, variables: Variables, names: Names, role: str
) -> list[Expression]:
    """One entry for each block, or one for each component."""
    items = entry.items()
    if len(blocks) == 1:
        return read_block(blocks[0].shape, entry, variables, names, role)
    if items is None or len(items) != len(blocks):
        return read_block((sum(block.size for block in blocks),), entry, variables, names, role)
    return [
        f
        for k, (block, item) in enumerate(zip(blocks, items, strict=True), 1)
        for f in read_block(
            block.shape, item, variables, names, f"entry {k} of {role}, for {block.name},"
        )
    ]


def read_block(
    shape: tuple[int, ...], entry: Entry, variables: Variables, names: Names, role: str
) -> list[Expression]:
    """The components. A lone 0 stands for a zero of any shape."""
    items = entry.items()
    if not shape and not isinstance(entry.thing, list):
        return [entry.expression(variables, names)]
    if items is not None and shape and len(items) == shape[0]:
        return [f for item in items for f in read_block(shape[1:], item, variables, names, role)]
    got = f"a list of {len(items or ())}"
    if items is None:
        tensor = entry.tensor(variables, names)
        if shape_of(tensor) == shape:
            return flatten(tensor)
        if not isinstance(tensor, list) and (shape == (1,) or is_number(tensor, 0)):
            return [tensor] * Block("", shape).size
        got = describe(shape_of(tensor))
    raise InputError(
        f"{role} must be {describe(shape)} in the variables ({', '.join(variables)}), not {got}"
    )


def read_polynomials(
    shape: tuple[int, ...], entry: Entry, variables: Variables, role: str
) -> list[Value]:
    found = read_block(shape, entry, variables, {}, role)
    values = [f.with_variables(variables) for f in found if isinstance(f, Value)]
    if len(values) < len(found):
        raise NotPolynomial(f"{role} is not a polynomial")
    return values
