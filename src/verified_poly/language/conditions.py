"""Finding the boundary and initial conditions in a text, and taking each apart."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, pairwise

from ..errors import InputError, ambiguous
from .grammar.juxtaposition import is_field
from .grammar.tokens import spelt_out
from .variables import Variables, split_name

_KEYWORD = re.compile(r"(?<![\w\\])(?:on|at)(?!\w)")
_USE = re.compile(
    r"(?<![A-Za-z_\\])([A-Za-z][A-Za-z0-9_]*(?:\[[0-9]+\])?(?:_\{?[a-z0-9]+\}?)?|[^\x00-\x7f])(['′’″‴]*)"
)
_NAME = re.compile(r"\s*[^\W\d]\w*\s*")


def _pieces(text: str, marks: str) -> list[tuple[int, int]]:
    """The spans between marks that stand outside all brackets."""
    depth, cuts = 0, [-1]
    for match in re.finditer(f"[()\\[\\]{{}}{marks}]", text):
        depth += (match[0] in "([{") - (match[0] in ")]}")
        if depth == 0 and match[0] in marks:
            cuts.append(match.start())
    return [(a + 1, b) for a, b in pairwise([*cuts, len(text)])]


def split_at(text: str, marks: str) -> list[str]:
    return [text[a:b].strip() for a, b in _pieces(text, marks)]


def _uses(text: str, unknowns: Collection[str]) -> Iterator[tuple[int, int, list[str] | None]]:
    """For each use of an unknown: where its arguments start and end, and those arguments."""
    for match in _USE.finditer(text):
        if is_field(spelt_out(re.sub("[{}]", "", match[1])), unknowns):
            rest = text[match.end() : match.end() + 500]
            depths = accumulate((c in "([") - (c in ")]") for c in rest)
            length = next((k + 1 for k, depth in enumerate(depths) if depth <= 0), 0)
            arguments = (
                split_at(rest[1 : length - 1], ",") if rest[:1] in "([" and length > 1 else None
            )
            yield match.end(), match.end() + length * bool(arguments), arguments


def _is_at_a_point(text: str, unknowns: Collection[str], constants: Collection[str]) -> bool:
    def is_fixed(argument: str) -> bool:
        return not _NAME.fullmatch(argument) or spelt_out(argument) in ("pi", *constants)

    found = [arguments for _, _, arguments in _uses(text, unknowns)]
    return (
        bool(found)
        and "=" in text
        and all(arguments and any(map(is_fixed, arguments)) for arguments in found)
    )


def split_conditions(
    text: str, unknowns: Collection[str], constants: Collection[str]
) -> tuple[str, list[str]]:
    """The text with blanks for its conditions, and those conditions."""
    if not re.search(r"\b(on|at)\b|[(\[].*[;,\n]|[;,\n].*[(\[]", text[:100_000], re.S):
        return text, []
    spans: list[tuple[int, int]] = []
    has_surface = False
    for start, end in _pieces(text, ";,\n"):
        piece = text[start:end]
        is_free = not any(_uses(piece, unknowns))
        if has_surface and text[start - 1] == "," and is_free and piece.strip():
            spans[-1] = spans[-1][0], end
            continue
        has_surface = any(
            word[0] not in (*unknowns, *constants) for word in _KEYWORD.finditer(piece)
        )
        if has_surface or _is_at_a_point(piece, unknowns, constants):
            spans.append((start, end))
    rest = text
    for start, end in spans:
        rest = rest[:start] + " " * (end - start) + rest[end:]
    return rest, [" ".join(text[a:b].split()) for a, b in spans]


def argument_count(conditions: Iterable[str], unknowns: Collection[str]) -> int | None:
    """The number of variables, if a condition is written as u(x, 0)."""
    found = (
        arguments for text in conditions for _, _, arguments in _uses(text, unknowns) if arguments
    )
    return next(map(len, found), None)


def taken_apart(
    text: str, unknowns: Collection[str], variables: Variables
) -> list[tuple[str, list[str]]]:
    """Equations of two sides, each with the equations of its place. In a chain, each equals the last."""
    text = text.replace("==", "=")
    if keyword := _KEYWORD.search(text):
        body, where = text[: keyword.start()], text[keyword.end() :]
        place = split_at(re.sub(r"\b(and|or)\b", ",", where), ",")
        if len(place) > 1 and (keyword[0] == "on" or place != split_at(where, ",")):
            each = "; ".join(f"{body}on {surface}" for surface in place)
            meeting = f"{body}at {', '.join(place)}"
            raise ambiguous(
                f"write {each!r:.200} for each surface, or {meeting!r:.200} for where they meet"
            )
        if any(equality.count("=") != 1 or re.search("[<>]", equality) for equality in place):
            raise InputError(
                f"in {text!r:.80}, the place must be equations, as in x^2 + y^2 = 1 or x = 0, y = 0"
            )
        chain_of = [(side, place) for side in split_at(body, "=")]
    else:
        chain_of = [_without_arguments(side, unknowns, variables) for side in split_at(text, "=")]
    if len(chain_of) < 2 or not all(side.strip() for side, _ in chain_of):
        raise InputError(f"the condition {text!r:.80} needs an =, with something on each side")
    *firsts, (last, at_last) = chain_of
    if any(place and at_last and place != at_last for _, place in firsts):
        raise _two_places()
    return [(f"{side} = {last}", place or at_last) for side, place in firsts]


def _without_arguments(
    side: str, unknowns: Collection[str], variables: Variables
) -> tuple[str, list[str]]:
    places = set()
    for start, end, arguments in reversed(list(_uses(side, unknowns))):
        if len(arguments or ()) != len(variables):
            raise InputError(f"{side!r:.80} needs an argument for each of ({', '.join(variables)})")
        pairs = [
            (x, argument)
            for x, argument in zip(variables, arguments or (), strict=True)
            if argument != x
        ]
        if any(
            split_name(word, variables)
            for _, argument in pairs
            for word in re.findall(r"[A-Za-z]\w*", argument)
        ):
            raise ambiguous(
                f"in {side!r:.80}, each argument must be a number or its own variable, in the order "
                f"({', '.join(variables)}). Write a product with *, or a condition as u = 0 on x = y"
            )
        places.add(tuple(f"{x} = {argument}" for x, argument in pairs))
        side = f"{side[:start]} {side[end:]}"
    if len(places) > 1:
        raise _two_places()
    return side, list(places.pop()) if places else []


def _two_places() -> InputError:
    return InputError(
        "a condition holds at one place, so it cannot relate two, as a periodic one does"
    )
