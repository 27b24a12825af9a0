"""Fields as expressions of UFL, the form language of FEniCSx and Firedrake."""

import keyword
import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from ..algebra.value import exact
from ..exp_polynomial import free_symbols_of
from ..language.entries import value_of
from ..polynomial import wrap
from ..results.fields import Entries


def in_python(text: str, names: Mapping[str, str], library: str, number: str = "{}") -> str:
    """Text that we printed, with other spellings of its names, functions and whole numbers."""

    def word(match: re.Match[str]) -> str:
        own = match[0]
        if own[0] == "^":
            return f"**{own[1:]}"
        return number.format(own) if own.isdigit() else names.get(own, library + own)

    return re.sub(r"\^[0-9]+|[0-9]+|[A-Za-z]\w*", word, text)


def _text(p: Any) -> str:
    """The midpoint of a ball stands for it."""
    return str(p if p.is_exact else wrap(exact(value_of(p).ball.mid)))


def ufl_module(name: str, entries: Entries, comments: Sequence[str]) -> str:
    variables = entries[0][1].variables
    others = [
        *["t"] * ("t" in variables),
        *sorted({x for _, p in entries for x in free_symbols_of(p)}),
    ]
    spelling = {x: f"x[{k}]" for k, x in enumerate(x for x in variables if x != "t")}
    taken = {"x", "ufl", *keyword.kwlist}
    for own in others:
        spelling[own] = next(s for k in range(999) if (s := own + "_" * k) not in taken)
        taken.add(spelling[own])
    arguments, spelling = (
        ", ".join(["x", *(spelling[own] for own in others)]),
        spelling | {"I": "1j"},
    )
    lines = [
        *comments,
        "# x is ufl.SpatialCoordinate(mesh). This is in doubles, and not rigorous.",
        "import ufl",
    ]
    for stem, group in groupby(entries, lambda entry: entry[0].partition("[")[0]):
        names, parts = zip(*group, strict=True)
        texts = [f"ufl.as_ufl({in_python(_text(p), spelling, 'ufl.')})" for p in parts]
        value = (
            texts[0]
            if names[0] == stem
            else "ufl.as_vector([\n" + "".join(f"        {t},\n" for t in texts) + "    ])"
        )
        identifier = re.sub(r"\W", "", stem.replace(" ", "_"))
        lines += ["", "", f"def {name}_{identifier}({arguments}):", f"    return {value}"]
    return "\n".join(lines) + "\n"
