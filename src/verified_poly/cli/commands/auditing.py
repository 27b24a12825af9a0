"""Commands for testing another program."""

import json
from argparse import Namespace
from typing import Any

import verified_poly as vp

from ...auditing.chosen import read_chosen
from ...auditing.given_fields import chosen_unknowns
from ...checker.statements.identities import identity_lines
from ...equations.heading import about, heading
from ...errors import Unfit
from ...results.fields import entries_of
from ..inputs import equation_from, fields_from, region_from, space_from, text_of, texts_from
from ..reporting import plain, report


def _equation_and_fields(options: Namespace) -> tuple[Any, Any]:
    fields = fields_from(options.fields)
    options.unknowns = chosen_unknowns(options.equation, fields, options.unknowns)
    return equation_from(options), fields


def manufacture(options: Namespace) -> int:
    extra = space_from(options) | texts_from(options, "conditions")
    report(
        options,
        vp.manufacture(*_equation_and_fields(options), strict=not options.all_rows, **extra),
    )
    return 0


def apply(options: Namespace) -> int:
    equation, fields = _equation_and_fields(options)
    shared = space_from(options) | {"prec": options.prec}
    found = {"f": vp.apply(equation, fields, strict=not options.all_rows, **shared)}
    problem = read_chosen(equation, fields, **space_from(options)).problem
    variables, system = problem.variables, problem.rows.system
    space = {"variables": variables, "coordinates": options.coordinates}
    if options.normal:
        has_stress = getattr(equation, "vectors", ())
        name, function = ("traction", vp.stress) if has_stress else ("flux", vp.flux)
        normal = text_of(options.normal)
        extra = space | {"prec": options.prec, "formula": text_of(options.flux)}
        found[name] = function(equation, fields, normal, **extra)
    if isinstance(system, Unfit):
        rows = identity_lines(vp.manufacture(equation, fields, strict=False, **space).claim)
        text = "\n  ".join(
            [f"Dimension {len(variables)}: {', '.join(variables)}\nRead as follows:", *rows]
        )
        facts = {
            "equation": str(equation),
            "as_read": text,
            "dim": len(variables),
            "variables": variables,
        }
    else:
        facts, text = about(equation, system), heading(equation, system)
    if options.json:
        print(json.dumps(plain(facts | {"source": found.pop("f")} | found)))
        return 0
    print(text)
    for name, p in entries_of(found):
        print(f"{name} = {p}")
    return 0


def audit(options: Namespace) -> int:
    extra = space_from(options) | texts_from(
        options, "source", "rtol", "atol", "divergence", "conditions"
    )
    extra["box"] = region_from(options)
    found = vp.audit(equation_from(options), answer=fields_from(options.answer), **extra)
    report(options, found)
    return not found.ok


def _in_bulk(options: Namespace, function: Any, file: str, *more: Any) -> int:
    listing = fields_from(file if file == "-" else f"@{file.removeprefix('@')}")
    extra = space_from(options) | texts_from(options, "rtol", "atol")
    found = function(equation_from(options), listing, *more, **extra)
    facts = {"ok": found.ok, "passes": [audit.ok for audit in found], "text": str(found)}
    print(json.dumps(facts) if options.json else found)
    return not found.ok


def audit_table(options: Namespace) -> int:
    return _in_bulk(options, vp.audit_table, options.answers)


def audit_basis(options: Namespace) -> int:
    return _in_bulk(options, vp.audit_basis, options.members, options.degree)
