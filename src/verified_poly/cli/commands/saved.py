"""Commands that start from a saved solution."""

import json
import sys
from argparse import Namespace
from pathlib import PurePath
from typing import Any

import verified_poly as vp

from ...errors import InputError
from ...files import write_text
from ...results.approximants import HasSeries
from ...results.fields import fields_of
from ..inputs import assignments, region_from


def loaded(path: str) -> Any:
    result = vp.load(PurePath(path.removeprefix("@")))
    if fields_of(result) is None and not isinstance(result, HasSeries):
        raise InputError(
            f"{path!r} holds no solution; make one with `verified-poly solve ... -o FILE`"
        )
    return result


def export(options: Namespace) -> int:
    result = loaded(options.file)
    text = vp.export(result, options.language, name=options.name, field=options.field)
    if options.output:
        write_text(options.output, text)
    if options.json:
        print(json.dumps({"text": text}))
    elif not options.output:
        sys.stdout.write(text)
    return 0


def plot(options: Namespace) -> int:
    result = loaded(options.file)
    region, at = region_from(options), assignments(options.at, "--at")
    if isinstance(result, vp.Model) or (region and not fields_of(result)):
        raise InputError("plot draws a solution, and an enclosed one only on its own domain")
    result.plot(options.output, at=at, **({} if region is None else {"box": region}))
    done = f"Wrote {options.output} (floating point, not rigorous)."
    print(json.dumps({"file": options.output}) if options.json else done)
    return 0
