"""Commands that start from a saved solution."""

import json
import sys
from argparse import Namespace
from pathlib import PurePath
from typing import Any

import verified_poly as vp

from ...errors import InputError
from ...files import write_text
from ...results.fields import Fields, fields_of
from ..inputs import assignments, text_of


def loaded(path: str) -> tuple[Any, Fields]:
    result = vp.load(PurePath(path.removeprefix("@")))
    if (fields := fields_of(result)) is None:
        raise InputError(
            f"{path!r} holds no solution; make one with `verified-poly solve ... -o FILE`"
        )
    return result, fields


def export(options: Namespace) -> int:
    result, _ = loaded(options.file)
    text = vp.export(result, options.language, name=options.name, field=options.field)
    if options.output:
        write_text(options.output, text)
    if options.json:
        print(json.dumps({"text": text}))
    elif not options.output:
        sys.stdout.write(text)
    return 0


def plot(options: Namespace) -> int:
    result, _ = loaded(options.file)
    result.plot(options.output, box=text_of(options.box), at=assignments(options.at, "--at"))
    done = f"Wrote {options.output} (floating point, not rigorous)."
    print(json.dumps({"file": options.output}) if options.json else done)
    return 0
