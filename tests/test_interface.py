"""samples/interface.txt lists the names that the manual has shown. Programs rely on each.

`python tests/test_interface.py` prints a line for every name. Add one when the manual shows it.
"""

import inspect
from pathlib import Path

import verified_poly as vp
from verified_poly import testing
from verified_poly.cli.arguments import COMMANDS, command_parser

OPERATORS = ["call", "getitem", "len", "iter", "bool", "add", "sub", "mul", "truediv", "pow", "neg"]


def arguments(name, function):
    """A line for each argument, so that a new optional one only adds a line."""
    yield f"{name}()"
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, p in enumerate(given, 1):
        stars = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "")
        place = f"{position}: " * (p.kind < p.VAR_POSITIONAL)
        yield f"{name}({place}{stars}{p.name}{f'={p.default!r}' * (p.default is not p.empty)})"


def members(name, cls):
    bases = [base.__name__ for base in cls.__mro__[1:]]
    yield from (f"{name} is {b}" for b in bases if b in vp.__all__ or b == "ValueError")
    if cls in (vp.Polynomial, vp.Symbol, vp.ComplexRational) or issubclass(cls, vp.Equation):
        yield from arguments(name, cls)
    if issubclass(cls, Exception | vp.Equation) and cls is not vp.Equation:
        yield from (
            line
            for key, value in vars(cls).items()
            if isinstance(value, classmethod)
            for line in arguments(f"{name}.{key}", getattr(cls, key))
        )
        return
    for key in sorted({*dir(cls), *inspect.get_annotations(cls)} - {"count", "index"}):
        value, is_public = inspect.getattr_static(cls, key, None), not key.startswith("_")
        if inspect.isfunction(value) and (is_public or key == "__call__"):
            yield from arguments(f"{name}.{key}", value)
        elif is_public or key.strip("_") in OPERATORS:
            yield f"{name}.{key}"


def interface():
    for module, prefix in (vp, ""), (testing, "testing."):
        for name in module.__all__:
            thing = getattr(module, name)
            yield from (members if inspect.isclass(thing) else arguments)(prefix + name, thing)
    for command in COMMANDS:
        for position, action in enumerate(command_parser(command)._actions[1:], 1):
            flags = " ".join(action.option_strings) or f"{position}: {action.dest}"
            default = "required" if action.required else f"default {action.default!r}"
            yield f"verified-poly {command} {flags}, {default}"


def test_the_interface_is_the_released_one():
    released = (Path(__file__).parent / "samples" / "interface.txt").read_text().splitlines()
    assert set(released) - set(interface()) == set(), "this breaks programs"


if __name__ == "__main__":
    print("\n".join(interface()))
