"""Commands about a function on a region."""

from argparse import Namespace
from typing import Any

import verified_poly as vp

from ...errors import InputError
from ...language.entries import NO_FORMULA, Entry
from ...language.variables import usual_names
from ...results.fields import entries_of, fields_of
from ..inputs import region_from, text_of
from ..reporting import report_aimed
from .saved import loaded


def _functions(argument: str, options: Namespace) -> dict[str, Any]:
    """Text, or by name the chosen components of a saved solution."""
    if not argument.lower().endswith(".json"):
        return {"": text_of(argument)}
    fields = fields_of(result := loaded(argument))
    if isinstance(result, vp.EnclosedSolution):
        raise InputError(NO_FORMULA)
    if fields is None:
        raise InputError(f"{argument!r} holds no polynomial solution")
    entries = dict(entries_of(fields))
    name, _, part = (options.field or min(fields) * (len(fields) == 1)).partition(".")
    found = {key: p for key, p in entries.items() if name in (key, key.partition("[")[0])}
    if (
        not found
        or part not in ("", "real", "imag")
        or (len(found) > 1 and options.command != "norm")
    ):
        raise InputError(f"choose one of {', '.join(entries)} with --field, or its .real or .imag")
    return {key: getattr(p, part) if part else p for key, p in found.items()}


def _run(options: Namespace, argument: str, *names: str) -> int:
    (function,) = _functions(argument, options).values()
    extra = {name: getattr(options, name) for name in ("tol", "variables", *names)}
    return report_aimed(
        options, getattr(vp, options.command)(function, region_from(options, True), **extra)
    )


def bound(options: Namespace) -> int:
    return _run(options, options.polynomial, "max_cells")


def model(options: Namespace) -> int:
    return _run(options, options.expression)


def integral(options: Namespace) -> int:
    return _run(options, options.expression)


def norm(options: Namespace) -> int:
    components = list(_functions(options.expression, options).values())
    if (
        isinstance(text := components[0], str)
        and (entry := Entry(text)).items()
        and usual_names(entry.names())
    ):
        components = [
            item.thing for item in entry.items() or ()
        ]  # a vector, since it is no interval
    extra = {name: getattr(options, name) for name in ("weight", "tol", "max_cells", "variables")}
    found = vp.norm(components, options.kind, region_from(options, options.kind != "l1"), **extra)
    return report_aimed(options, found)
