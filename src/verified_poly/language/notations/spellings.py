"""Other programs' spellings, rewritten into our one grammar before it is parsed."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator
from itertools import count
from typing import NoReturn

from ...algebra.operations import FUNCTIONS
from ...errors import InputError, ambiguous
from ..grammar.juxtaposition import Doubt
from ..grammar.pointers import Edit, pointer, rewritten
from ..grammar.tokens import GREEK, RAISED

Replacement = str | Callable[[re.Match[str]], str | None]

_ALREADY_OURS = re.compile(r"[-+*/^()\[\], \n0-9xyztI]*")
_HANDLE = re.compile(r"\A\s*@\s*\(([\w, ]*)\)")
_LOOK_ALIKES = dict(zip("−–‐⋅∙•∗∆₀₁₂₃₄₅₆₇₈₉\ufeff\u200b", "---···*Δ0123456789  ", strict=True))
_NUMBER = r"(?<![\w.])((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)"
POWER = r"(?:\^ ?[0-9]{1,2}(?![0-9])|[⁰¹²³⁴-⁹]{1,2})"
_PRINTED_BARE = "|".join(sorted({*FUNCTIONS, "ln", "arctan"} - {"sqrt"}, reverse=True))
_AFTER_AN_ARGUMENT = re.compile(
    rf"\s*(?:[-+=,;)\]}}±]|\Z|[·*×]?\s*(?:{_PRINTED_BARE})(?![A-Za-z]))"
)
_COMMANDS = {
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr"), ""),
    **dict.fromkeys(("quad", "qquad", "displaystyle"), " "),
    **{name: f" {name}" for name in (*GREEK.values(), *FUNCTIONS, "ln", "arctan")},
    **{f"var{name}": f" {name}" for name in ("epsilon", "phi", "theta", "rho")},
    **{"cdot": "·", "times": "×", "pm": "±", "Delta": "Δ", "nabla": "∇", "partial": "∂"},
    **dict.fromkeys(("dfrac", "tfrac"), r"\frac"),
}
# By name, what replaces the opening bracket, the comma if there is one, and the closing bracket.
_FRACTION, _RAISED_TO = (" ((", ")/(", "))"), (" ((", ")^(", "))")
_CALLS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("pow", "power", "POWER", "Power", "Pow"), _RAISED_TO),
    "Rational": _FRACTION,
    "Eq": (" ", " = ", " "),
    **dict.fromkeys(("Constant", "as_vector", "as_matrix"), (" (", ")")),
    **{
        spelling: (f" {name}(", ")")
        for name, others in {
            **{name: f"{name.title()} {name.upper()} d{name}" for name in FUNCTIONS},
            "log": "Log LOG dlog ln",
            "atan": "ArcTan ATAN datan arctan",
            "diff": "D Diff Derivative",
            "lap": "Laplacian laplacian laplace Lap",
            "grad": "Grad Gradient gradient",
            "div": "Div Divergence divergence",
            "curl": "Curl rot",
            "dot": "Dot",
            "cross": "Cross",
            "trace": "Tr tr",
            "transpose": "Transpose",
        }.items()
        for spelling in others.split()
    },
}


class Notations:
    """`text` is rewritten in steps. A name that the user has `declared` is left alone."""

    def __init__(self, text: str, declared: Collection[str] = ()) -> None:
        if text.lstrip().startswith("$") and text.rstrip().endswith("$"):
            text = text.replace("$", " ")
        self.text, self.declared = text, declared
        self.doubts: list[Doubt] = []

    def replace(self, pattern: str, new: Replacement, needs: str = "") -> None:
        """A function may return None to keep a match. Unless `needs` occurs, nothing can match."""
        if needs in self.text:
            matches = re.finditer(pattern, self.text)
            found = ((m, m.expand(new) if isinstance(new, str) else new(m)) for m in matches)
            edits = (Edit(*m.span(), text) for m, text in found if text is not None)
            self.text = rewritten(self.text, edits)

    def refuse(self, pattern: str, readings: str, needs: str) -> None:
        if needs in self.text and (match := re.search(pattern, self.text)):
            raise ambiguous(readings + pointer(self.text, match.start()))

    def fail(self, message: str, match: re.Match[str]) -> NoReturn:
        raise InputError(message + pointer(self.text, match.start()))

    def spellings(self) -> None:
        """The first steps, which leave all brackets as they are."""
        if not self.text.isascii():
            self._unicode()
        for sign in "&", "...", "\\":  # a line that goes on
            self.replace(rf"(?<!\\){re.escape(sign)}[ \t]*\r?\n\s*&?", " ", sign)
        if "\\" in self.text:
            self._latex()
        self.replace(r"\^\s*\{\s*([0-9]+)\s*\}", r"^\1 ", "{")
        self.replace(r"_\{([\w ]{1,60})\}", lambda m: f"_{m[1].replace(' ', '')} ", "_{")
        self.replace(r"\b(?:np|numpy|math|sympy|sp|ufl|Math)\.(?=[A-Za-z])", "", ".")
        self.replace(r"\bstd::", "", "::")
        self.replace(r"(?<![0-9])\.\*", "∘", ".*")
        self.replace(r"\.(?=[*/^])|(?<![0-9.])\.\s*\Z", "", ".")
        self.refuse(
            r"\A\s*=",
            "a spreadsheet reads -x^2 as (-x)^2, a^b^c as (a^b)^c, and LOG(a) as log(a)/log(10). Write "
            "those out and drop the =; without it, they are -(x^2), a^(b^c) and the natural logarithm",
            "=",
        )
        self.refuse(
            r"\[ *[\w.]+ +[-+][\w.]+ *\]",
            "write a comma between entries, or no space before the sign",
            "[",
        )
        self.replace(r"(?<=[0-9])\*\^(?=[-+]?[0-9])", "e", "*^")
        self.replace(rf"{_NUMBER}_(?:[dwsq]p|rk|r8|real[0-9]+|4|8|16)\b", r"\1", "_")
        self.refuse(
            r"(?<![\w.])[0-9]*+\.?[0-9]*+(?<=[0-9.])f[-+]?[0-9]",
            "write 2.5e-4 for Julia's 2.5f-4, or 2.5 - 4 for C's",
            "f",
        )
        self.replace(r"(?<![\w.])([0-9]*\.[0-9]*(?:e[-+]?[0-9]+)?)f\b", self._float, "f")
        self.replace(r"(?<=\w) ?\$ ?(?=[0-9])", ", ", "$")
        self.replace(r"\bIdentity\([0-9]\)", "Id", "Identity")
        for sign in "∇Δ":
            self.replace(rf"{sign} *({POWER})", self._nabla_power, sign)

    def _nabla_power(self, match: re.Match[str]) -> str:
        n, step = power_of(match[1]), 2 if match[0][0] == "∇" else 1
        if n % step or not 1 <= n // step <= 9:
            self.fail("a power of Δ must be from 2 to 9, and a power of ∇ must be even", match)
        return "Δ" * (n // step)

    def _float(self, match: re.Match[str]) -> str:
        readings = f"write {match[1]} for C's float, or {match[1]}*f for a product"
        self._doubt("f", readings, match.start())
        return match[1]

    def _doubt(self, name: str, readings: str, position: int) -> None:
        if name in self.declared:
            raise ambiguous(readings + pointer(self.text, position))
        if all(doubt.name != name for doubt in self.doubts):
            self.doubts.append(Doubt(name, readings, 0))

    def _unicode(self) -> None:
        self.replace(f"[{''.join(_LOOK_ALIKES)}]", lambda m: _LOOK_ALIKES[m[0]])
        self.replace("[\U0001d400-\U0001d7ff]", lambda m: unicodedata.normalize("NFKC", m[0]))
        self.refuse("[0-9] *[¼-¾⅐-⅞]", "write 2 + 1/2 or 2*(1/2) for a number and a fraction", "")
        self.replace("[¼-¾⅐-⅞]", lambda m: f" ({unicodedata.normalize('NFKC', m[0])})")
        self.replace(
            r"√(?:([0-9]+)(?![\w.(^])|(?=\())", lambda m: " sqrt" + f"({m[1]})" * bool(m[1])
        )
        self.replace("[÷⁄]", "/")
        self.replace("[ₓₜ]+", lambda m: f"_{unicodedata.normalize('NFKC', m[0])} ")

    def _latex(self) -> None:
        self.replace(r"\\\\", "\n")
        self.replace(
            r"\\(?:begin|end)\{(?:equation|align|aligned|cases)\*?\}|\\[,;:! ()\[\]]|&", " "
        )
        self.replace(r"\\(?:mathbf|mathbb|boldsymbol|bm)\{I\}", " Id ")
        fonts = "mathbf|mathrm|mathit|boldsymbol|bm|vec|operatorname|text"
        self.replace(rf"\\(?:{fonts})(?:\s*\{{\s*(\\?[A-Za-z]+)\s*\}}|\s+([A-Za-z]))", r" \1\2")
        self.replace(
            r"\\(d{1,3})ot\s*\{(\\?[A-Za-z]+)\}", lambda m: f" diff({m[2]}, t, {len(m[1])})"
        )
        self.replace(
            r"\\([A-Za-z]+)",
            lambda m: (
                f" {m[1]}" if m[1][:3] == "var" and m[1] in self.declared else _COMMANDS.get(m[1])
            ),
        )
        self.replace(r"\\frac\s*([0-9])\s*([0-9])", r"\\frac{\1}{\2}")
        self.refuse(
            r"(?<![\w^.])[0-9]+\s*\\frac\{[0-9]+\}\{[0-9]+\}",
            "write + or * between a whole number and a fraction",
            "frac",
        )

    def brackets(self) -> None:
        """The last steps, for all that needs a bracket's partner."""
        if "{" in self.text:
            self._require_ended_arguments()
        names = r"\\frac\s*(?=\{)|(?<![A-Za-z_])[A-Za-z][A-Za-z0-9_]*+(?=\s*[(\[])"
        calls = [m for m in re.finditer(names, self.text) if m[0] in _CALLS or m[0][0] == "\\"]
        if calls:
            marks = _marks(self.text)
            self.text = rewritten(self.text, [e for m in calls for e in self._call(m, marks)])
        self.replace("[{}]", lambda m: "()"[m[0] == "}"])

    def _require_ended_arguments(self) -> None:
        """LaTeX prints no braces, so a function's argument may go on past them."""
        text, marks = self.text, _marks(self.text)
        for match in re.finditer(rf"(?<![A-Za-z_])({_PRINTED_BARE})\s*(\\frac\s*)?(?=\{{)", text):
            opening = match.end()
            if match[2] and opening in marks:
                opening = text.find("{", marks[opening][-1])
            if opening not in marks:
                continue
            end = marks[opening][-1]
            inner = end - len(text[opening + 1 : end].lstrip())
            is_bracketed = inner in marks and not text[marks[inner][-1] + 1 : end].strip()
            if (match[2] or not is_bracketed) and not _AFTER_AN_ARGUMENT.match(text, end + 1):
                readings = (
                    f"write {match[1]}(a)*b if its argument ends at the brace, or {match[1]}(a*b)"
                )
                raise ambiguous(readings + pointer(text, end + 1))

    def _call(self, match: re.Match[str], marks: dict[int, list[int]]) -> Iterator[Edit]:
        text, name = self.text, match[0]
        opening = next(k for k in count(match.end()) if text[k] in "([{")
        if opening not in marks or name in self.declared or (name, text[opening]) == ("D", "("):
            return
        *commas, closing = marks[opening]
        first, *between, last = _CALLS.get(name, _FRACTION)
        if name[0] == "\\":
            second = re.compile(r"\s*\{").match(text, closing + 1)
            if not second or commas or len(marks.get(second.end() - 1, ())) != 1:
                message = r"\frac needs two parts in braces, as in \frac{1}{2}"
                raise InputError(message + pointer(text, match.start()))
            yield Edit(closing, second.end(), between[0])
            (closing,) = marks[second.end() - 1]
        else:
            self._doubt(name, f"write {name}*(...) for a product, or rename {name}", match.start())
            if between and len(commas) != 1:
                raise InputError(f"{name} takes 2 arguments{pointer(text, match.start())}")
            yield from (Edit(k, k + 1, new) for k, new in zip(commas, between, strict=False))
        yield Edit(match.start(), opening + 1, first)
        yield Edit(closing, closing + 1, last)


def _marks(text: str) -> dict[int, list[int]]:
    """For each bracket that is rightly closed, the positions of its commas and of its end."""
    marks, stack = {}, list[list[int]]()
    for match in re.finditer(r"[()\[\]{},]", text):
        if match[0] in "([{":
            stack.append([match.start()])
        elif stack:
            stack[-1].append(match.start())
            if match[0] != ",":
                opening, *rest = stack.pop()
                if text[opening] + match[0] in ("()", "[]", "{}"):
                    marks[opening] = rest
    return marks


def power_of(text: str | None) -> int:
    """The n of ^n or of raised digits, and 1 for no power."""
    return int((text or "1").translate(RAISED).lstrip("^ "))


def in_our_grammar(text: str) -> tuple[str, list[Doubt], tuple[str, ...]]:
    """For a polynomial, a number or a list of them. Also the variables that MATLAB's @(y, x) names."""
    if _ALREADY_OURS.fullmatch(text) and "*^" not in text:
        return text, [], ()
    notations, handle = Notations(text), _HANDLE.match(text)
    notations.replace(_HANDLE.pattern, "", "@")
    notations.spellings()
    notations.replace(r";\s*\Z", "", ";")
    notations.brackets()
    arguments = tuple(handle[1].replace(",", " ").split()) if handle else ()
    # A lone x may be the whole point, as in x(1), and leaves the dimension open.
    return notations.text, notations.doubts, () if arguments == ("x",) else arguments
