"""Commands about a function on a region."""

from argparse import Namespace
from typing import Any

import verified_poly as vp

from ...errors import InputError
from ...results.fields import entries_of
from ..inputs import text_of
from ..reporting import report
from .saved import loaded


def _function(options: Namespace) -> Any:
    """Text, or one field of a saved solution."""
    if not options.polynomial.lower().endswith(".json"):
        return text_of(options.polynomial)
    entries = dict(entries_of(loaded(options.polynomial)[1]))
    name, _, part = (options.field or min(entries) * (len(entries) == 1)).partition(".")
    if name not in entries or part not in ("", "real", "imag"):
        raise InputError(f"choose one of {', '.join(entries)} with --field, or its .real or .imag")
    return getattr(entries[name], part) if part else entries[name]


def bound(options: Namespace) -> int:
    extra = {name: getattr(options, name) for name in ("tol", "max_cells", "variables")}
    report(options, vp.bound(_function(options), text_of(options.box), **extra))
    return 0
