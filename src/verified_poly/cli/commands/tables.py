"""The command that makes a table."""

import json
import sys
from argparse import Namespace

import verified_poly as vp

from ...certificates.writing import one_line
from ...equations.heading import about
from ...results.solutions import listing
from ..inputs import equation_from, space_from, workers


def table(options: Namespace) -> int:
    with workers(options) as pool:
        extra = space_from(options) | pool | {"prec": options.prec, "path": options.output}
        found = vp.table(equation_from(options), options.degree, **extra)
    plan = found.plan
    if options.json and options.output:
        facts = {"count": len(found), "file": options.output}
        print(json.dumps(about(plan.equation, plan.system) | facts))
    elif options.json:
        sys.stdout.write(one_line(plan.header()))
        sys.stdout.writelines(one_line(solution.certificate) for solution in found)
    else:
        print(found)
        for solution in () if options.output else found:
            print(", ".join(f"{name} = {p}" for name, p in listing(solution)))
    return 0
