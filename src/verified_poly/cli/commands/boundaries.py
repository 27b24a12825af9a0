"""Commands about boundary value problems."""

from argparse import Namespace

import verified_poly as vp

from ...language.vertices import read_points
from ..inputs import equation_from, points_from, region_from, space_from, text_of, texts_from
from ..reporting import report


def dirichlet(options: Namespace) -> int:
    source, boundary = text_of(options.source), text_of(options.boundary or "0")
    report(options, vp.dirichlet(source, boundary, region_from(options), **space_from(options)))
    return 0


def enclose(options: Namespace) -> int:
    extra = texts_from(options, "source", "guess", "tol") | {
        "boundary": text_of(options.boundary or "0")
    }
    extra["at"] = [at for text in options.at for at in read_points(points_from(text), "points")]
    found = vp.enclose(
        equation_from(options),
        domain=region_from(options, True),
        integral=options.integral,
        poles=not options.no_poles,
        variables=options.variables,
        **extra,
    )
    report(options, found)
    return 0
