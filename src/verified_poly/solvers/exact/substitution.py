"""Giving values to a solution's symbols."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...algebra.quotients import project, whole
from ...algebra.values import Value, exact, substitute
from ...checker.arithmetic.systems import denominators
from ...checker.kinds.exact import ExactClaim
from ...checker.statements.wording import exclusions
from ...errors import InputError, required
from ...language.entries import Entry
from ...language.grammar.tokens import spelt_out
from ...language.variables import space
from ...problem.polynomial import PolynomialProblem, with_source


def substituted(
    problem: PolynomialProblem, claim: object, values: Mapping[Any, Any]
) -> tuple[PolynomialProblem, ExactClaim | None]:
    """The problem with these values, and its solution if they are exact."""
    (equation, system, source), variables = problem, problem.system.ring.variables
    symbols = set(system.ring.symbols) - system.inexact.keys()
    images: dict[str, Value] = {}
    for name, thing in values.items():
        images.update(_images(spelt_out(getattr(name, "name", name)), Entry(thing), symbols))
    if not isinstance(claim, ExactClaim):
        return problem, None
    _refuse_excluded(claim, {k: v for k, v in images.items() if v.is_exact})
    equation = equation.with_values(images, space(variables))
    rows = [substitute(f, images).with_variables(variables) for f in source]
    problem = required(with_source(equation, equation.system(variables), rows))
    if not all(image.is_exact for image in images.values()):
        return problem, None
    ring = problem.system.ring
    fields = [project(substitute(exact(u), images).ball.mid, ring) for u in claim.solution]
    right = [project(f.ball.mid, ring) for f in rows]
    return problem, ExactClaim(system.names, problem.system.operator, right, fields)


def _refuse_excluded(claim: ExactClaim, images: Mapping[str, Value]) -> None:
    quotients = denominators(claim.operator, claim.source, claim.solution)
    if not all(substitute(exact(whole(q.ring, q.den)), images) for q in quotients):
        raise InputError(
            f"this value is excluded: the solution needs {' and '.join(exclusions(quotients))}. "
            "Solve the equation again with that value instead"
        )


def _images(name: str, entry: Entry, symbols: set[str]) -> Iterator[tuple[str, Value]]:
    """A list stands for the entries of a vector or symmetric matrix that one symbol named."""
    if name in symbols:
        yield name, entry.value(())
        return
    items = entry.items()
    if items is None or not any(symbol.startswith(name) for symbol in symbols):
        known = ", ".join(sorted(symbols)) or "none"
        raise InputError(f"{name!r} is not a symbol of this solution; its symbols are: {known}")
    first = int(name[-1]) if name[-1].isdigit() else 1
    for k, item in list(enumerate(items, 1))[first - 1 :]:
        yield from _images(f"{name}{k}", item, symbols)
