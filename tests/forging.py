"""Tools for certificates written from docs/format/ alone, for testing any checker.

VALID and VALID_TEXT must be accepted. FORGED and FORGED_TEXT must be rejected. BREAKS names, for
each forgery, the rule of the page that it breaks. Where it can, a forgery breaks that rule only,
makes a false claim, and misses by eps = 10^-30. Those marked "(true)" claim something true, which
their data do not prove. The inequalities of the valid certificates are mostly attained exactly.
"""

import json
from fractions import Fraction
from typing import Any

Json = dict[str, Any]

VALID: dict[str, Json] = {}
FORGED: dict[str, Json] = {}
FORGED_TEXT: dict[str, str] = {}
BREAKS: dict[str, str] = {}

EPS = Fraction(1, 10**30)
DROP = object()


def ring(generators: str) -> Any:
    """A function that spells polynomials such as "1/4 x^2 - 3 i y + eps"."""

    def spell(text: str) -> list[Any]:
        terms: dict[tuple[int, ...], list[Fraction]] = {}
        for term in text.replace(" - ", " + -1 ").split(" + "):
            powers, value = dict.fromkeys([*generators.split(), "i"], 0), Fraction(1)
            for factor in term.split():
                name, _, power = factor.partition("^")
                if name in powers:
                    powers[name] += int(power or 1)
                else:
                    value *= EPS if name == "eps" else Fraction(name)
            *exponents, part = powers.values()
            terms.setdefault(tuple(exponents), [Fraction(0)] * 2)[part] += value
        return [
            [list(e), str(a), *([str(b)] if b else [])] for e, (a, b) in terms.items() if a or b
        ]

    return spell


X, XY, XK, XAB = ring("x"), ring("x y"), ring("x k"), ring("x a b")


def over(numerator: Any, denominator: Any) -> Json:
    return {"numerator": numerator, "denominator": denominator}


def ball(spell: Any, mid: str, rad: str = "0") -> Json:
    return {"mid": spell(mid), "rad": spell(rad)}


def grid(spell: Any, text: str) -> list[Any]:
    """A matrix: commas between entries, semicolons between rows."""
    return [[spell(entry) for entry in row.split(",")] for row in text.split(";")]


def row(spell: Any, text: str) -> list[Any]:
    return [spell(entry) for entry in text.split(",")]


def up(value: Any) -> str:
    return str(Fraction(value) + EPS)


def down(value: Any) -> str:
    return str(Fraction(value) - EPS)


def edit(base: Json, **changes: Any) -> Json:
    """A copy with changes. The name a__0__b stands for the path ["a"][0]["b"]."""
    copy: Json = json.loads(json.dumps(base))
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("__"))
        target: Any = copy
        for step in steps:
            target = target[step]
        if value is DROP:
            del target[last]
        else:
            target[last] = json.loads(json.dumps(value))
    return copy


def valid(name: str, base: Json, /, **changes: Any) -> Json:
    assert name not in VALID
    VALID[name] = edit(base, **changes)
    return VALID[name]


def forge(rule: str, name: str, base: Json, /, **changes: Any) -> None:
    name = f"{'syntax' if rule == 'syntax' else base['kind']}: {name}"
    assert name not in BREAKS
    FORGED[name], BREAKS[name] = edit(base, **changes), rule


def forge_text(rule: str, name: str, text: str) -> None:
    FORGED_TEXT[f"text: {name}"], BREAKS[f"text: {name}"] = text, rule


def start(kind: str, variables: str, **keys: Any) -> Json:
    head = {"format": "verified-poly", "version": 1, "kind": kind}
    return {**head, "variables": variables.split(), **keys}


def majorant(spell: Any, inverse: str, scalar: str, pivot: list[int], g: str, m: str) -> Json:
    return {
        "method": "majorant",
        "rows": list(range(g.count(",") + 1)),
        "inverse": grid(spell, inverse),
        "scalar": spell(scalar),
        "pivot": pivot,
        "potential": row(spell, g),
        "majorant": row(spell, m),
    }


def symbolic(spell: Any, d: str, p: str, *responses: tuple[int, list[int], str]) -> Json:
    return {
        "method": "symbolic",
        "denominator": spell(d),
        "numerators": row(spell, p),
        "responses": [
            {"row": i, "exponents": e, "numerators": row(spell, q)} for i, e, q in responses
        ],
    }
