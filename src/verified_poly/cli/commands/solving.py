"""Commands that solve an equation."""

import json
from argparse import Namespace

import verified_poly as vp

from ...equations.lookup import NAMED, command_name
from ...errors import NoSolution
from ..inputs import equation_from, region_from, space_from, texts_from
from ..reporting import report


def solve(options: Namespace) -> int:
    extra = space_from(options) | texts_from(options, "source", "divergence", "rho", "conditions")
    try:
        solution = vp.solve(
            equation_from(options), prec=options.prec, degree=options.degree, **extra
        )
    except NoSolution as error:
        report(options, vp.load(error.certificate), is_brief=True)
        return 1
    report(options, solution)
    return 0


def kernel(options: Namespace) -> int:
    extra = space_from(options) | {"orthogonal_on": region_from(options)}
    report(options, vp.kernel(equation_from(options), options.degree, **extra))
    return 0


def equations(options: Namespace) -> int:
    entries = [
        {
            "name": command_name(name),
            "equation": cls.forms[0].text,
            "parameters": [
                {
                    p: str(cls.defaults.get(p, "required" if p == "C" else 1))
                    for p in form.parameters.split()
                }
                for form in cls.forms
            ],
            "example": f"verified-poly solve {command_name(name)} {cls.example}",
        }
        for name, cls in NAMED.items()
    ]
    if options.json:
        print(json.dumps(entries))
        return 0
    for entry in entries:
        forms = (
            ", ".join(f"{p} ({default})" for p, default in form.items())
            for form in entry["parameters"]
        )
        note = ", where sigma_ij = C_ijkl*d_l u_k" * ("sigma" in entry["equation"])
        print(f"{entry['name']}\n  {entry['equation']}{note}")
        print(f"  parameters (defaults): {'; or '.join(forms) or 'none'}\n  {entry['example']}\n")
    return 0
