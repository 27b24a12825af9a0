"""Commands for testing another program."""

import json
from argparse import Namespace

import verified_poly as vp

from ...equations.equation import system_of
from ...equations.reading import about, heading
from ...results.fields import entries_of
from ..inputs import equation_from, fields_from, region_from, space_from, text_of, texts_from
from ..reporting import plain, report


def apply(options: Namespace) -> int:
    equation, fields = equation_from(options), fields_from(options.fields)
    shared = space_from(options) | {"prec": options.prec}
    found = {"f": vp.apply(equation, fields, strict=not options.all_rows, **shared)}
    variables = entries_of(found)[0][1].variables
    if options.normal:
        has_stress = getattr(equation, "vectors", ())
        name, function = ("traction", vp.stress) if has_stress else ("flux", vp.flux)
        normal = text_of(options.normal)
        found[name] = function(equation, fields, normal, variables=variables, prec=options.prec)
    system = system_of(equation, variables)
    if options.json:
        print(json.dumps(plain(about(equation, system) | {"source": found.pop("f")} | found)))
        return 0
    print(heading(equation, system))
    for name, p in entries_of(found):
        print(f"{name} = {p}")
    return 0


def audit(options: Namespace) -> int:
    extra = space_from(options) | texts_from(options, "source", "rtol", "atol", "divergence")
    extra["box"] = region_from(options)
    found = vp.audit(equation_from(options), answer=fields_from(options.answer), **extra)
    report(options, found)
    return not found.ok
