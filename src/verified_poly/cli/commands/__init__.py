"""Running a command. Results go to stdout; errors, warnings and progress to stderr."""

import json
import sys
from argparse import Namespace
from importlib import import_module

from ...errors import Error, NoSolution, Undecided
from ...io.files import inputs_protected
from ...limiting import limits
from ..arguments import COMMANDS
from ..inputs import assignments


def run(options: Namespace) -> int:
    try:
        changes = assignments(options.limit, "--limit")
        with (
            limits(**{name: _count(name, text) for name, text in changes.items()}),
            inputs_protected(),
        ):
            module = import_module(f".{COMMANDS[options.command].module}", __name__)
            return int(getattr(module, options.command.replace("-", "_"))(options))
    except (Error, MemoryError) as error:
        message = str(error) or "the machine ran out of memory; try a smaller problem"
        is_open = isinstance(error, Undecided | NoSolution)
        if options.json:
            print(
                json.dumps(
                    {
                        "error": type(error).__name__.replace("NotPolynomial", "InputError"),
                        "message": message,
                    }
                )
            )
        print(f"verified-poly: {'not proved' if is_open else 'error'}: {message}", file=sys.stderr)
        return 1 if is_open else 2


def _count(name: str, text: str) -> int:
    from ...language.geometry import read_rational

    number = read_rational(text, f"the limit {name}")
    return int(number.p) if number.q == 1 else 0
