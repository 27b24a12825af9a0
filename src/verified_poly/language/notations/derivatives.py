"""The spellings of unknown functions and their derivatives, rewritten into our one grammar."""

import re
from collections.abc import Collection
from typing import NamedTuple

from ...errors import ambiguous
from ..grammar.juxtaposition import Doubt, is_field
from ..grammar.pointers import pointer
from ..grammar.tokens import GREEK, spelt_out
from .spellings import POWER, Notations, power_of

_NAME = rf"(?:[A-Za-z][A-Za-z0-9_]*+(?:\[[0-9]+\](?:_[A-Za-z0-9]+)?)?|[{''.join(GREEK)}][0-9]*)"
_START = r"(?<![A-Za-z_])"
_VARIABLE = r"(?:x_?[0-9]{1,3}|[A-Za-z])"
_PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3}
_ABOVE = rf"(?P<d>[∂d]) *(?P<order>{POWER})? *(?P<field>{_NAME})?"
_BELOW = rf"(?P<below>(?: *(?P=d) *{_VARIABLE} *{POWER}?)+)"


class Equations(NamedTuple):
    text: str
    doubts: list[Doubt]
    variables: tuple[str, ...] | None  # as given, or as u(x, t) or u' call for


class _Derivatives(Notations):
    def __init__(
        self,
        text: str,
        unknowns: Collection[str],
        parameters: Collection[str],
        variables: tuple[str, ...] | None,
    ) -> None:
        super().__init__(text, {*unknowns, *parameters, *(variables or ()), "f"})
        self.unknowns, self.variables = unknowns, variables
        self.constants = {*unknowns, *parameters, "pi", "I"}

    def is_field(self, name: str) -> bool:
        return is_field(spelt_out(name), self.unknowns)

    def arguments(self) -> None:
        """u(x, t) is u, and names the variables. In u(0) or u(a), the parser sees a point."""
        pattern = (
            rf"{_START}({_NAME})([{''.join(_PRIMES)}]*)"
            rf"( *[(\[] *({_NAME}(?: *, *{_NAME})*) *[)\]])?"
        )
        # The arguments are only looked at, since those of lap(u) are a name to be found too.
        uses = re.finditer(rf"{_START}({_NAME})(?=[{''.join(_PRIMES)}]* *([(\[])?)", self.text)
        applied = {bool(match[2]) for match in uses if self.is_field(match[1])}
        if True not in applied:
            return

        def dropped(match: re.Match[str]) -> str | None:
            if not match[3] or not self.is_field(match[1]):
                return None
            names = tuple(spelt_out(name.strip()) for name in match[4].split(","))
            names = tuple(re.sub("^x_(?=[0-9]+$)", "x", name) for name in names)
            is_usual = all(re.fullmatch("x[0-9]+|[xyzt]", name) for name in names)
            if len(set(names) - self.constants) < len(names):
                return None
            if self.variables is None and (is_usual or False not in applied):
                self.variables = names
            if names != self.variables and is_usual:
                listed = ", ".join(self.variables or ())
                self.fail(f"the arguments of {match[1]} must be the variables ({listed})", match)
            return f"{match[1]}{match[2]} " if names == self.variables else None

        self.replace(pattern, dropped)

    def primes(self) -> None:
        def derivative(match: re.Match[str]) -> str | None:
            if not self.is_field(match[1]):
                return None
            is_in_time = "x" in self.constants or re.search(
                r"(?<![A-Za-z])t(?![A-Za-z])", self.text
            )
            self.variables = self.variables or ("t" if is_in_time else "x",)
            if len(self.variables) > 1:
                self.fail("a prime needs a single variable: write u_x or diff(u, x)", match)
            return (
                f" diff({match[1]}, {self.variables[0]}, {sum(map(_PRIMES.__getitem__, match[2]))})"
            )

        for match in re.finditer(rf"{_START}({_NAME}) *\^ *\{{?\(([0-9])\)", self.text):
            if self.is_field(match[1]):
                readings = (
                    f"write diff({match[1]}, x, {match[2]}) for a derivative; a power is not linear"
                )
                raise ambiguous(readings + pointer(self.text, match.start()))
        if any(prime in self.text for prime in _PRIMES):
            self.replace(rf"{_START}({_NAME})([{''.join(_PRIMES)}]+)", derivative)

    def _leibniz(self, match: re.Match[str]) -> str | None:
        field = match["field"]
        if match["d"] == "d" and f"d{field or ''}" in self.declared:
            return None
        if field and not self.is_field(field):
            return None
        found = re.findall(rf"{match['d']} *({_VARIABLE}) *({POWER})?", match["below"])
        orders = [(name.replace("_", ""), power_of(power)) for name, power in found]
        if sum(n for _, n in orders) != power_of(match["order"]):
            self.fail("the orders above and below differ: write diff(u, x, 2, y)", match)
        if field:
            return f" diff({field}{''.join(f', {x}, {n}' for x, n in orders)})"
        return "".join(f"∂_{x} " * n for x, n in orders)

    def operators(self) -> None:
        self.replace(rf"\\frac\s*\{{ *{_ABOVE} *\}}\s*\{{{_BELOW} *\}}", self._leibniz, "frac")
        for sign in "∂d":
            if re.search(f"/ *{sign}", self.text):
                self.replace(rf"{_START}{_ABOVE} */{_BELOW}(?![A-Za-z0-9])", self._leibniz, sign)

        def partial(match: re.Match[str]) -> str:
            names = re.findall(_VARIABLE, match[2] or match[3])
            count = power_of(match[1]) * power_of(match[4])
            if count > 1 and len(names) > 1:
                self.fail("write each derivative with its own power, as in ∂_x^2 ∂_y u", match)
            return "".join(f"∂_{name.replace('_', '')} " * count for name in names)

        usual = r"(?:x_?[0-9]{1,3}|[xyzt])+"
        self.replace(rf"∂ *({POWER})? *(?:_?({usual})|_({_VARIABLE})) *({POWER})?", partial, "∂")
        self.replace(rf"{_START}({_NAME})((?:\.dx\([0-9](?:, *[0-9])*\))+)", self._dx, ".dx(")

    @staticmethod
    def _dx(match: re.Match[str]) -> str:
        """The derivative of order 0 lets x[0] occur, since UFL counts from there."""
        by = "".join(f", x[{k}]" for k in re.findall("[0-9]", match[2]))
        return f" diff({match[1]}, x[0], 0{by})"


def equations_in_our_grammar(
    text: str,
    unknowns: Collection[str],
    parameters: Collection[str],
    variables: tuple[str, ...] | None,
) -> Equations:
    """`unknowns` includes the source f, unless that name is taken."""
    notations = _Derivatives(text, unknowns, parameters, variables)
    notations.spellings()
    notations.arguments()
    notations.primes()
    notations.operators()
    notations.brackets()
    return Equations(notations.text, notations.doubts, notations.variables)
