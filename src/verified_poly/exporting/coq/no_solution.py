"""Kind `no-solution`. The equations are in the statement, and the multiplier in the proof."""

from collections.abc import Sequence
from math import lcm
from typing import Any

from .exact import Writer, real_row
from .writing import DERIVE_N, Names, Polynomial, fill, header, read_terms, real_parts

_HEADER = header(
    "NoSolution",
    DERIVE_N,
    "is_polynomial d u says that u is a polynomial in d variables, with any real coefficients.",
    '~ is "not".',
)


def theorem(certificate: dict[str, Any], name: str) -> str:
    """A complex problem is split into real and imaginary parts.

    A real one needs no complex unknowns, since their real parts would solve it too.
    """
    operator = [[real_parts(entry) for entry in row] for row in certificate["operator"]]
    source = [real_parts(entry) for entry in certificate["source"]]
    entries = [*source, *(entry for row in operator for entry in row)]
    is_complex = any(imaginary for _, (imaginary, _) in entries)

    names = Names(["is_polynomial", "Term", "multipliers"])
    name = names.fresh(name)
    variables = [names.fresh(variable) for variable in certificate["variables"]]
    suffixes = ("_re", "_im") if is_complex else ("",)
    fields = [[names.fresh(u, suffix) for suffix in suffixes] for u in certificate["unknowns"]]
    unknowns = [u for field in fields for u in field]
    writer = Writer(variables, [])
    equations = [
        writer.equation(real_row(row, fields, part), right[part])
        for row, right in zip(operator, source, strict=True)
        for part in range(len(suffixes))
    ]

    # The real and the imaginary part of w (B u - f), as operators on the real equations.
    w = [read_terms(entry) for entry in certificate["multiplier"]]
    real = [p for a, b in w for p in (a, {e: -c for e, c in b.items()})[: len(suffixes)]]
    imaginary = [p for a, b in w for p in (b, a)[: len(suffixes)]]
    multipliers = ";\n".join(_multiplier(part) for part in (real, imaginary) if any(part))
    lines = [
        f"Theorem {name} :",
        f"  forall {' '.join(unknowns)} : {'R -> ' * len(variables)}R,",
        fill("\n".join(f"is_polynomial {len(variables)} {u} ->" for u in unknowns), 2),
        f"  ~ (forall {' '.join(variables)} : R,",
        " /\\\n".join(equations) + ").",
        "Proof.",
        fill(f"check_no_solution\n([{multipliers}]%list : multipliers).", 2),
        "Qed.\n",
    ]
    return "\n".join([_HEADER, *lines])


def _multiplier(operators: Sequence[Polynomial]) -> str:
    """A multiple of the operators that has integer coefficients."""
    scale = lcm(*(int(c.q) for p in operators for c in p.values()))
    rows = (
        ";\n".join(f"Term ({c * scale}) [{'; '.join(map(str, e))}]%nat" for e, c in p.items())
        for p in operators
    )
    return "[" + ";\n".join(f"[{row}]" for row in rows) + "]"
