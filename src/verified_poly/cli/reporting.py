"""Printing a result, for people or for programs."""

import sys
from argparse import Namespace
from typing import TYPE_CHECKING, Any

from ..certificates.writing import one_line
from ..results.proved import Result

if TYPE_CHECKING:
    from ..results.functions import WithTolerance


def plain(thing: object) -> Any:
    """As JSON, with polynomials and exact numbers as text."""
    if isinstance(thing, dict):
        return {name: plain(part) for name, part in thing.items()}
    if isinstance(thing, list | tuple):
        return list(map(plain, thing))
    return thing if isinstance(thing, int | None) else str(thing)


def report(options: Namespace, result: Result, is_brief: bool = False) -> None:
    """Save first, so that a closed pipe loses nothing."""
    if options.output:
        result.save(options.output)
    if options.json:
        facts = plain(result.facts()) | {"kind": result.kind}
        sys.stdout.write(one_line(facts | {"certificate": result.certificate}))
    else:
        print(result.brief() if options.output or is_brief else result)


def report_aimed(options: Namespace, result: "WithTolerance") -> int:
    """The exit status is 1 if a tolerance was given, and missed."""
    report(options, result)
    return options.tol is not None and not result.converged
