"""Certificates written from docs/format.md alone, for testing any checker.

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


# ---- exact

EXACT = start("exact", "x y", symbols=[], unknowns=["u"])
HELMHOLTZ = valid(
    "exact: Helmholtz",
    EXACT,
    operator=grid(XY, "x^2 + y^2 + 4"),
    source=row(XY, "x^2"),
    solution=row(XY, "1/4 x^2 - 1/8"),
)
STOKES = valid(
    "exact: Stokes",
    EXACT,
    unknowns=["u[1]", "u[2]", "p"],
    operator=grid(XY, "x^2 + y^2, 0, -1 x; 0, x^2 + y^2, -1 y; x, y, 0"),
    source=row(XY, "2 - y, 2 - x, 0"),
    solution=row(XY, "y^2, x^2, x y"),
)
COMPLEX = valid(
    "exact: complex",
    EXACT,
    operator=grid(XY, "i y + x^2"),
    source=row(XY, "1 + 2 i"),
    solution=row(XY, "i y + x^2 + i x^2"),
)
MIXED = valid(
    "exact: mixed derivative",
    EXACT,
    operator=grid(XY, "3 x^2 y"),
    source=row(XY, "108 x^2 y^2"),
    solution=row(XY, "x^4 y^3 + x y^9"),
)
WAVENUMBER = valid(
    "exact: symbol in denominators",
    EXACT,
    variables=["x"],
    symbols=["k"],
    operator=grid(XK, "x^2 + k^2"),
    source=row(XK, "x^2"),
    solution=[over(XK("k^2 x^2 - 2"), XK("k^4"))],
)
RATIONAL = valid(
    "exact: a different denominator everywhere",
    EXACT,
    variables=["x"],
    symbols=["a", "b"],
    unknowns=["u", "v"],
    operator=[[over(XAB("x"), XAB("a")), over(XAB("1"), XAB("b + i"))]],
    source=[over(XAB("b + i + a"), XAB("a b^2 + i a b"))],
    solution=[over(XAB("x"), XAB("b")), over(XAB("2"), XAB("2 b"))],
)
ZERO_ROW = valid(
    "exact: one row of the operator is zero",
    HELMHOLTZ,
    operator=grid(XY, "x^2 + y^2 + 4; 0"),
    source=row(XY, "x^2, 0"),
)
valid(
    "exact: unusual spellings",
    HELMHOLTZ,
    solution=[[[[0, 0], "-002/016", "-0"], [[7, 7], "0/5"], [[2, 0], "25/100", "0"]]],
)
valid(
    "exact: unusual names",
    STOKES,
    variables=["i", "A" + "_9" * 15 + "z"],
    unknowns=["I[1]", "u[999]", "u"],
)
valid(
    "exact: zero terms do not occur",
    WAVENUMBER,
    solution__0__denominator=[[[0, 4], "1"], [[3, 0], "0"]],
)
LONG = valid(
    "exact: 5000 digits",
    EXACT,
    operator=grid(XY, "x"),
    source=[[[[0, 0], "-2" + "0" * 4998 + "2/7"]]],
    solution=[[[[1, 0], "-4" + "0" * 4998 + "4/14"]]],
)

forge("exact 1", "changed coefficient", HELMHOLTZ, solution=row(XY, "1/4 x^2 - 1/8 + eps"))
forge("exact 1", "changed imaginary part", HELMHOLTZ, solution=row(XY, "1/4 x^2 - 1/8 + eps i"))
forge("exact 1", "changed source", HELMHOLTZ, source=row(XY, "x^2 + eps y"))
forge("exact 1", "term missing from the source", STOKES, source__0=XY("2"))
forge("exact 1", "changed operator", HELMHOLTZ, operator=grid(XY, "x^2 + y^2 + 4 + eps x"))
forge("exact 1", "velocity is not divergence-free", STOKES, solution__0=XY("y^2 + eps x"))
forge("exact 1", "middle row is wrong", STOKES, source__1=XY("2 - x + eps"))
forge("exact 1", "last unknown is wrong", STOKES, solution__2=XY("x y + eps x"))
forge("exact 1", "holds if i^2 = +1", COMPLEX, source=row(XY, "3 + 2 i"))
forge("exact 1", "holds without factorials", MIXED, source=row(XY, "3 x^2 y^2"))
forge(
    "exact 1",
    "holds if operators multiply",
    MIXED,
    solution=row(XY, "1"),
    source=row(XY, "3 x^2 y"),
)
forge("exact 1", "holds at k = 1 only", WAVENUMBER, solution__0__denominator=XK("k^3"))
forge("exact 1", "holds without denominators", WAVENUMBER, source=row(XK, "k^4 x^2"))
forge("exact 1", "conjugated denominator", RATIONAL, operator__0__1__denominator=XAB("b - i"))
forge("exact 1", "source in a zero row", ZERO_ROW, source__1=XY("eps"))
forge("exact 1", "last of 5000 digits", LONG, source__0__0__1="-2" + "0" * 4998 + "3/7")

valid(
    "exact: long numbers multiply",
    EXACT,
    operator=[[[[[0, 0], "-1" + "0" * 2499 + "1"]]]],
    source=[[[[0, 0], "9" * 5000]]],
    solution=[[[[0, 0], "-" + "9" * 2500]]],
)

valid("exact: a long spelling of -1/8", HELMHOLTZ, solution__0__1__1="-" + "0" * 5000 + "1/8")

# ---- enclosure, majorant witness

ENCLOSURE = start("enclosure", "x", symbols=[], unknowns=["u"], intervals=[], subdivision=[0])
WITH_K = edit(ENCLOSURE, symbols=["k"], intervals=[["1", "3"]])
PLAIN = valid(
    "enclosure: majorant, inexact source",
    ENCLOSURE,
    operator=grid(X, "x + 2"),
    source=[ball(X, "x", "1/10 x")],
    solution=[ball(X, "1/2 x - 1/4", "1/20 x + 1/40")],
    witness=majorant(X, "1", "x + 2", [0], "1/2 x - 1/4", "1/20 x + 1/40"),
)
PARAMETER = valid(
    "enclosure: majorant, parameter",
    WITH_K,
    operator=grid(XK, "x + k"),
    source=[ball(XK, "x")],
    solution=[ball(XK, "1/2 x - 1/4", "1/2 x + 3/4")],
    witness=majorant(XK, "1", "x + k", [0], "1/2 x - 1/4", "1/2 x + 3/4"),
)
valid(
    "enclosure: majorant, interval of one point",
    PARAMETER,
    intervals=[["2", "2"]],
    solution__0__rad=[],
    witness__majorant=[[]],
)
SPLIT = valid(
    "enclosure: majorant, negative pivot, three cells",
    PARAMETER,
    intervals=[["-3", "-1"]],
    subdivision=[1, 1, 0, 0, 0],
    source=[ball(XK, "1")],
    solution=[ball(XK, "-1/2", "1/2")],
    witness=majorant(XK, "1", "x + k", [0], "-1/2", "1/2"),
)
IN_B = valid(
    "enclosure: majorant, denominator in B",
    WITH_K,
    operator=[[over(XK("x^2"), XK("k"))]],
    source=[ball(XK, "2")],
    solution=[ball(XK, "2 x^2", "x^2")],
    witness=majorant(XK, "k", "x^2", [2], "x^2", "0"),
)
IN_E = valid(
    "enclosure: majorant, denominator in E",
    IN_B,
    solution=[ball(XK, "3/2 x^2", "3/2 x^2")],
    witness=majorant(XK, "1", "0", [2], "3/2 x^2", "3/2 x^2"),
    witness__scalar=over(XK("x^2"), XK("k")),
)
IN_N = valid(
    "enclosure: majorant, negative denominator in N",
    IN_B,
    operator=grid(XK, "k x^2"),
    intervals=[["-3", "-1"]],
    solution=[ball(XK, "-2/3 x^2", "1/3 x^2")],
    witness__inverse=[[over(XK("1"), XK("k"))]],
)
SQUARE = valid(
    "enclosure: majorant, square of a negative symbol",
    IN_B,
    operator=[[over(XK("x^2"), XK("k^2"))]],
    intervals=[["-5", "-3"]],
    solution=[ball(XK, "16 x^2", "9 x^2")],
    witness__inverse=grid(XK, "k^2"),
)
BOTH = valid(
    "enclosure: majorant, N and g both inexact",
    IN_B,
    source=[ball(XK, "2", "2")],
    solution=[ball(XK, "2 x^2", "4 x^2")],
    witness__majorant=row(XK, "x^2"),
)
COMPLEX_E = valid(
    "enclosure: majorant, complex pivot",
    ENCLOSURE,
    operator=grid(X, "2 + i"),
    source=[ball(X, "-1 + 2 i", "3")],
    solution=[ball(X, "i", "2 + i")],
    witness=majorant(X, "1", "2 + i", [0], "i", "2 + i"),
)
COMPLEX_N = valid(
    "enclosure: majorant, complex N",
    ENCLOSURE,
    operator=grid(X, "x - i x"),
    source=[ball(X, "0", "1 + i")],
    solution=[ball(X, "0", "x + i x")],
    witness=majorant(X, "1/2 + 1/2 i", "x", [1], "0", "x + i x"),
)
DIV_CURL = valid(
    "enclosure: majorant, system",
    ENCLOSURE,
    variables=["x", "y"],
    unknowns=["u", "v"],
    operator=grid(XY, "x, y; y, -1 x"),
    source=[ball(XY, "2", "1"), ball(XY, "4", "2")],
    solution=[ball(XY, "2 x", "x"), ball(XY, "-4 x", "2 x")],
    witness=majorant(XY, "x, y; y, -1 x", "x^2 + y^2", [2, 0], "x^2, 2 x^2", "1/2 x^2, x^2"),
)
ONE_ROW = valid(
    "enclosure: majorant, first row left out",
    DIV_CURL,
    source__0=ball(XY, "0"),
    solution__0=ball(XY, "0"),
    witness=majorant(XY, "y; -1 x", "x^2 + y^2", [2, 0], "2 x^2", "x^2"),
    witness__rows=[1],
)
NOTHING = valid(
    "enclosure: majorant, zero source",
    PARAMETER,
    source=[ball(XK, "0")],
    solution=[ball(XK, "0")],
    witness=majorant(XK, "1", "x + k", [0], "0", "0"),
)
valid("enclosure: zero terms leave a ball numeric", NOTHING, source__0__mid=[[[0, 1], "0"]])

forge(
    "ball",
    "symbol in a mid (true)",
    WITH_K,
    operator=grid(XK, "1"),
    source=[ball(XK, "k")],
    solution=[ball(XK, "2", "1")],
    witness=symbolic(XK, "1", "k"),
)
forge("ball", "symbol in a rad (true)", NOTHING, solution=[ball(XK, "0", "k")])
forge("ball", "mid has the second form (true)", NOTHING, source__0__mid=over([], XK("k")))
forge("ball", "rad has the second form (true)", NOTHING, solution__0__rad=over([], XK("k")))
forge("ball", "negative radius hides a source", NOTHING, source=[ball(XK, "eps", "-1 eps")])
forge("ball", "negative imaginary radius", NOTHING, source=[ball(XK, "eps i", "-1 eps i")])
forge(
    "enclosure 1",
    "gap in the subdivision (true)",
    PARAMETER,
    intervals=[["1", "5"]],
    subdivision=[1, 0],
)
forge("enclosure 1", "gap hides a pole", SPLIT, intervals=[["-3", "1"]], subdivision=[1, 0])
forge("enclosure 1", "empty subdivision", PLAIN, subdivision=[], solution=[ball(X, "0")])
forge("enclosure 1", "one cell too many (true)", PARAMETER, subdivision=[0, 0])
forge("enclosure 1", "halves a missing side (true)", PARAMETER, subdivision=[2, 0, 0])
forge("enclosure 1", "halves a box with no sides (true)", PLAIN, subdivision=[1, 0, 0])
forge(
    "enclosure 2",
    "denominator of B vanishes at an end",
    IN_B,
    intervals=[["0", "2"]],
    solution=[ball(XK, "x^2", "x^2")],
)
forge(
    "enclosure 2",
    "denominator of B vanishes in the last cell",
    IN_B,
    intervals=[["-3", "1/2"]],
    subdivision=[1, 0, 0],
    solution=[ball(XK, "0", "3 x^2")],
)
forge(
    "enclosure 2",
    "complex denominator in B (true)",
    IN_B,
    operator__0__0__denominator=XK("k + i"),
    witness__inverse=grid(XK, "k + i"),
    solution__0__mid=XK("2 x^2 + i x^2"),
)
forge(
    "enclosure 2",
    "zero over a vanishing denominator",
    NOTHING,
    operator=[[XK("x + k")], [over([], XK("k - 2"))]],
    source=[ball(XK, "0")] * 2,
)
forge(
    "majorant 1",
    "no rows (true)",
    NOTHING,
    witness__rows=[],
    witness__inverse=[[]],
    witness__potential=[],
    witness__majorant=[],
)
forge(
    "majorant 1",
    "row repeated",
    PLAIN,
    source=[ball(X, "2")],
    solution=[ball(X, "2")],
    witness=majorant(X, "1, 1", "x + 2", [0], "1, 1", "0, 0"),
    witness__rows=[0, 0],
)
forge(
    "majorant 1",
    "rows decrease (true)",
    DIV_CURL,
    witness=majorant(XY, "y, x; -1 x, y", "x^2 + y^2", [2, 0], "2 x^2, x^2", "x^2, 1/2 x^2"),
    witness__rows=[1, 0],
)
forge(
    "majorant 1",
    "row equal to m (true)",
    NOTHING,
    witness=majorant(XK, "1, 0", "x + k", [0], "0, 0", "0, 0"),
)
forge(
    "majorant 2",
    "negative M",
    ENCLOSURE,
    operator=grid(X, "x + 1"),
    source=[ball(X, "0", "eps")],
    solution=[ball(X, "0")],
    witness=majorant(X, "1", "x + 1", [1], "0", "-1 eps"),
)
forge(
    "majorant 2",
    "negative imaginary M",
    ENCLOSURE,
    operator=grid(X, "x + 1"),
    source=[ball(X, "0", "eps i")],
    solution=[ball(X, "0")],
    witness=majorant(X, "1", "x + 1", [1], "0", "-1 eps i"),
)
CONSTANTS = edit(NOTHING, operator=grid(XK, "x^2"), witness=majorant(XK, "x", "x^3", [3], "0", "0"))
forge("majorant 2", "symbol in g (true)", CONSTANTS, witness__potential=row(XK, "k"))
forge("majorant 2", "symbol in M (true)", CONSTANTS, witness__majorant=row(XK, "k"))
forge("majorant 2", "g has the second form (true)", NOTHING, witness__potential=[over([], XK("k"))])
forge("majorant 3", "mid in a row left out", ONE_ROW, source__0=ball(XY, "eps"))
forge("majorant 3", "rad in a row left out", ONE_ROW, source__0=ball(XY, "0", "eps i"))
forge(
    "majorant 4",
    "wrong N",
    IN_B,
    witness__inverse=grid(XK, "k - eps"),
    solution__0__mid=XK("2 x^2 - eps x^2"),
)
forge(
    "majorant 4",
    "N right at the centre only",
    IN_B,
    witness__inverse=grid(XK, "2"),
    solution__0__rad=[],
)
forge("majorant 4", "changed operator", PLAIN, operator=grid(X, "x + 2 - eps"))
forge(
    "majorant 4",
    "B N has an entry off the diagonal",
    ENCLOSURE,
    unknowns=["u", "v"],
    operator=grid(X, "1, eps; 0, 1"),
    source=[ball(X, "1")] * 2,
    solution=[ball(X, "1")] * 2,
    witness=majorant(X, "1, 0; 0, 1", "1", [0], "1, 1", "0, 0"),
)
forge(
    "majorant 4",
    "B N is not zero in a row left out",
    PLAIN,
    operator=grid(X, "x + 2; eps"),
    source=[ball(X, "x", "1/10 x"), ball(X, "0")],
)
forge(
    "majorant 5",
    "denominator of N vanishes",
    IN_N,
    intervals=[["-1", "1"]],
    solution=[ball(XK, "0")],
)
forge(
    "majorant 5",
    "complex denominator in N (true)",
    NOTHING,
    witness__inverse=[[over(XK("k + i"), XK("k + i"))]],
)
forge(
    "majorant 5",
    "denominator of E vanishes (true)",
    NOTHING,
    witness__scalar=over(XK("x k - 2 x + k^2 - 2 k"), XK("k - 2")),
)
forge("majorant 5.1", "pivot may vanish", PARAMETER, intervals=[["0", "4"]])
forge("majorant 5.1", "pivot just reaches zero (true)", NOTHING, intervals=[["0", "2"]])
forge("majorant 5.1", "pivot is absent (true)", NOTHING, witness__pivot=[2])
forge(
    "majorant 5.1",
    "pivot is imaginary (true)",
    NOTHING,
    witness=majorant(XK, "i", "i x + i k", [0], "0", "0"),
)


def with_m(base: Json, rad: Any, index: int = 0) -> Json:
    """M and the radius of U changed together, so that condition 5.3 still holds."""
    return edit(base, **{f"witness__majorant__{index}": rad, f"solution__{index}__rad": rad})


forge("majorant 5.2", "M too small", with_m(PLAIN, X("1/20 x + 1/40 - eps")))
forge("majorant 5.2", "M too small in its top term", with_m(PLAIN, X("1/20 x - eps x + 1/40")))
forge("majorant 5.2", "M suffices if A has the wrong sign", with_m(PLAIN, X("1/20 x")))
forge(
    "majorant 5.2", "M suffices without the radius of E", with_m(PARAMETER, XK("1/2 x + 3/4 - eps"))
)
forge("majorant 5.2", "M too small for a denominator", with_m(IN_E, XK("3/2 x^2 - eps x^2")))
forge("majorant 5.2", "M too small in the last cell only", with_m(SPLIT, XK("1/2 - eps")))
forge("majorant 5.2", "M suffices if i^2 = -1 (true)", with_m(COMPLEX_E, X("2 - eps + i")))
forge("majorant 5.2", "M ignores the pivot's imaginary part", with_m(COMPLEX_E, X("3/2")))
forge(
    "majorant 5.2",
    "last M too small",
    DIV_CURL,
    witness__majorant__1=XY("x^2 - eps x^2"),
    solution__1__rad=XY("2 x - 2 eps x"),
)
forge("majorant 5.2", "widened parameter", PARAMETER, intervals=[[down(1), "3"]])
forge("majorant 5.2", "widened source", PLAIN, source__0__rad=X("1/10 x + eps x"))
forge(
    "majorant 5.2",
    "source widened by a new monomial",
    PLAIN,
    source__0__rad=X("1/10 x + eps i x^2"),
)
forge("majorant 5.2", "changed source", PLAIN, source__0__mid=X("x + eps"))
forge(
    "majorant 5.2",
    "A M is negative where the defect is zero",
    ENCLOSURE,
    operator=grid(X, "x + 1"),
    source=[ball(X, "1")],
    solution=[ball(X, "0", "x")],
    witness=majorant(X, "1", "x + 1", [1], "0", "x"),
)
forge(
    "majorant 5.2",
    "residual contains zero but U holds no solution",
    ENCLOSURE,
    operator=grid(X, "x + 1"),
    source=[ball(X, "x")],
    solution=[ball(X, "x - 3/2", "1/2 x")],
    witness=majorant(X, "1", "x + 1", [0], "x - 3/2", "1/2 x"),
)
forge("majorant 5.3", "shrunk radius", PLAIN, solution__0__rad=X("1/20 x + 1/40 - eps"))
forge("majorant 5.3", "midpoint moved up", PLAIN, solution__0__mid=X("1/2 x - 1/4 + eps"))
forge("majorant 5.3", "midpoint moved down", PLAIN, solution__0__mid=X("1/2 x - 1/4 - eps"))
forge(
    "majorant 5.3",
    "midpoint has a new monomial",
    PLAIN,
    solution__0__mid=X("1/2 x - 1/4 + eps i x^3"),
)
forge("majorant 5.3", "radius of N dropped", IN_B, solution__0__rad=XK("x^2 - eps x^2"))
forge(
    "majorant 5.3", "radius of a reciprocal dropped", IN_N, solution__0__rad=XK("1/3 x^2 - eps x^2")
)
forge(
    "majorant 5.3",
    "second order of a symbol dropped",
    SQUARE,
    solution__0__rad=XK("9 x^2 - eps x^2"),
)
forge("majorant 5.3", "product of radii dropped", BOTH, solution__0__rad=XK("4 x^2 - eps x^2"))
forge("majorant 5.3", "U suffices if i^2 = -1", COMPLEX_N, solution__0__rad=X("x - eps x + i x"))
forge("majorant 5.3", "shrunk imaginary radius", COMPLEX_N, solution__0__rad=X("x + i x - eps i x"))
forge("majorant 5.3", "last unknown shrunk", DIV_CURL, solution__1__rad=XY("2 x - eps x"))
forge(
    "majorant 5.3",
    "U too small in the last cell only",
    IN_B,
    subdivision=[1, 0, 0],
    intervals=[["1", up(3)]],
)

TWISTED = valid(
    "enclosure: majorant, complex inexact N",
    IN_B,
    operator__0__0__numerator=XK("1/2 x^2 - 1/2 i x^2"),
    source=[ball(XK, "2 - 2 i")],
    solution=[ball(XK, "4 x^2", "2 x^2 + 2 i x^2")],
    witness=majorant(XK, "k + i k", "x^2", [2], "x^2 - i x^2", "0"),
)
forge(
    "majorant 5.3",
    "radius of N suffices if i^2 = -1",
    TWISTED,
    solution__0__rad=XK("2 x^2 - eps x^2 + 2 i x^2"),
)
forge(
    "enclosure 2",
    "denominator of B vanishes in the first cell",
    IN_B,
    intervals=[["-1/2", "3"]],
    subdivision=[1, 0, 0],
    solution=[ball(XK, "0", "3 x^2")],
)
forge(
    "majorant 4",
    "B N is wrong in its first column only",
    DIV_CURL,
    witness__inverse__0__0=XY("x - eps x"),
    solution__0=ball(XY, "2 x - 2 eps x", "x - eps x"),
)
forge(
    "majorant 5.2",
    "first M too small",
    DIV_CURL,
    witness__majorant__0=XY("1/2 x^2 - eps x^2"),
    solution__0__rad=XY("x - 2 eps x"),
)
forge(
    "majorant 5.3",
    "U too small in the first cell only",
    IN_B,
    subdivision=[1, 0, 0],
    intervals=[[down(1), "3"]],
)

# ---- enclosure, symbolic witness

SHARP = valid(
    "enclosure: symbolic",
    PARAMETER,
    solution=[ball(XK, "2/3 x - 5/9", "1/3 x + 4/9")],
    witness=symbolic(XK, "k^2", "k x - 1"),
)
NEGATIVE = valid(
    "enclosure: symbolic, negative D", SHARP, witness=symbolic(XK, "-1 k^2", "1 - k x")
)
RESPONSES = valid(
    "enclosure: symbolic, responses",
    SHARP,
    source=[ball(XK, "x", "1/10 x + 1/5")],
    solution=[ball(XK, "7/10 x - 2/3", "2/5 x + 19/30")],
    witness=symbolic(XK, "k^2", "k x - 1", (0, [0], "k"), (0, [1], "k x - 1")),
)
HUMP = valid(
    "enclosure: symbolic, needs two cells",
    WITH_K,
    operator=grid(XK, "k^2 + 1"),
    intervals=[["-1", "1"]],
    subdivision=[1, 0, 0],
    source=[ball(XK, "1")],
    solution=[ball(XK, "3/4", "1/4")],
    witness=symbolic(XK, "k^2 + 1", "1"),
)
POLE = valid(
    "enclosure: symbolic, negative symbol, two cells",
    HUMP,
    operator=grid(XK, "k"),
    intervals=[["-3", "-1"]],
    solution=[ball(XK, "-2/3", "1/3")],
    witness=symbolic(XK, "k", "1"),
)
HIGH_Q = valid(
    "enclosure: symbolic, a response sets the degree",
    WITH_K,
    operator=[[over(XK("1"), XK("k"))]],
    source=[ball(XK, "0", "1")],
    solution=[ball(XK, "0", "3")],
    witness=symbolic(XK, "1", "0", (0, [0], "k")),
)
COMPLEX_Q = valid(
    "enclosure: symbolic, complex, no symbols",
    ENCLOSURE,
    operator=grid(X, "1 + i"),
    source=[ball(X, "2 i", "1 + i")],
    solution=[ball(X, "1 + i", "1 + i")],
    witness=symbolic(X, "2", "2 + 2 i", (0, [0], "1 - i")),
)
IMAGINARY = valid(
    "enclosure: symbolic, imaginary radius",
    ENCLOSURE,
    operator=grid(X, "1"),
    source=[ball(X, "0", "i")],
    solution=[ball(X, "0", "i")],
    witness=symbolic(X, "1", "0", (0, [0], "1")),
)
BY_Y, BY_X, BY_1 = (0, [0, 2], "2 y^2, 0"), (0, [1, 0], "2 x, 0"), (1, [0, 0], "-1, 1")
TRIANGLE = valid(
    "enclosure: symbolic, system",
    DIV_CURL,
    operator=grid(XY, "1, 1; 0, 2"),
    source=[ball(XY, "1", "x + 3 y^2"), ball(XY, "4", "2")],
    solution=[ball(XY, "-1", "x + 3 y^2 + 1"), ball(XY, "2", "1")],
    witness=symbolic(XY, "2", "-2, 4", BY_Y, BY_X, BY_1),
)
TWO = valid(
    "enclosure: symbolic, two symbols",
    ENCLOSURE,
    symbols=["a", "b"],
    intervals=[["1", "2"], ["1/3", "1"]],
    subdivision=[2, 0, 1, 0, 0],
    operator=grid(XAB, "a b^2 x"),
    source=[ball(XAB, "2")],
    solution=[ball(XAB, "19/2 x", "17/2 x")],
    witness=symbolic(XAB, "a b^2", "2 x"),
)

ZEROS = edit(NOTHING, witness=symbolic(XK, "1", "0"))
forge("enclosure 2", "symbolic, denominator of B vanishes", HIGH_Q, intervals=[["0", "3"]])
forge(
    "symbolic 1", "D has the second form (true)", ZEROS, witness__denominator=over(XK("k"), XK("k"))
)
forge("symbolic 1", "P has the second form (true)", ZEROS, witness__numerators=[over([], XK("k"))])
forge(
    "symbolic 1",
    "Q has the second form (true)",
    HIGH_Q,
    witness__responses__0__numerators=[over(XK("k^2"), XK("k"))],
)
forge("symbolic 1", "D is complex (true)", ZEROS, witness__denominator=XK("1 + eps i"))
forge("symbolic 1", "D is zero", SHARP, witness=symbolic(XK, "0", "0"), solution=[ball(XK, "0")])
forge(
    "symbolic 1",
    "variable in D",
    ENCLOSURE,
    operator=grid(X, "x + 1"),
    source=[ball(X, "x")],
    solution=[ball(X, "0", "1 + x^2")],
    witness=symbolic(X, "1 + x", "x^2 - x + 1"),
)
forge("symbolic 1", "variable in D (true)", ZEROS, witness__denominator=XK("1 + eps x"))
forge(
    "symbolic 2",
    "response dropped",
    RESPONSES,
    witness__responses__0=DROP,
    solution=[ball(XK, "7/10 x - 3/5", "2/5 x + 1/2")],
)
forge("symbolic 2", "no response for a new radius", SHARP, source__0__rad=XK("eps"))
forge(
    "symbolic 2",
    "no response for an imaginary radius",
    IMAGINARY,
    witness__responses=[],
    solution__0__rad=[],
)
forge(
    "symbolic 2",
    "no response for the last row",
    TRIANGLE,
    witness__responses__2=DROP,
    solution__1__rad=[],
)
forge(
    "symbolic 2",
    "response repeated (true)",
    IMAGINARY,
    witness=symbolic(X, "1", "0", (0, [0], "1"), (0, [0], "1")),
    solution__0__rad=X("2 i"),
)
forge("symbolic 2", "response to a zero radius (true)", IMAGINARY, source__0__rad=[[[0], "0"]])
forge(
    "symbolic 2",
    "responses sorted by degree (true)",
    TRIANGLE,
    witness=symbolic(XY, "2", "-2, 4", BY_X, BY_Y, BY_1),
)
forge(
    "symbolic 2",
    "responses not sorted by row (true)",
    TRIANGLE,
    witness=symbolic(XY, "2", "-2, 4", BY_1, BY_Y, BY_X),
)
forge(
    "symbolic 3",
    "wrong P",
    SHARP,
    witness__numerators=row(XK, "k x - 1 + eps"),
    solution=[ball(XK, "2/3 x - 5/9 + 5/9 eps", "1/3 x + 4/9 - 4/9 eps")],
)
forge("symbolic 3", "symbolic, changed source", SHARP, source__0__mid=XK("x + eps x"))
forge("symbolic 3", "P wrong in the last row", TRIANGLE, source__1__mid=XY("4 + eps"))
forge(
    "symbolic 3",
    "wrong Q",
    HIGH_Q,
    witness=symbolic(XK, "1", "0", (0, [0], "k - eps")),
    solution__0__rad=XK("3 - eps"),
)
forge(
    "symbolic 3",
    "last Q is not zero in another row",
    TRIANGLE,
    witness__responses__2__numerators=row(XY, "0, 1"),
    solution__0__rad=XY("x + 3 y^2"),
)
forge(
    "symbolic 4.1",
    "D changes sign",
    POLE,
    intervals=[["-1", "1"]],
    subdivision=[0],
    solution=[ball(XK, "0", "1")],
)
forge(
    "symbolic 4.1",
    "D changes sign in the last cell",
    POLE,
    intervals=[["-3", "1"]],
    solution=[ball(XK, "0", "1")],
)
forge(
    "symbolic 4.1",
    "D is zero on a point interval",
    POLE,
    intervals=[["0", "0"]],
    witness=symbolic(XK, "k^2", "k"),
)
forge(
    "symbolic 4.1", "D just reaches zero from above (true)", ZEROS, witness__denominator=XK("k - 1")
)
forge(
    "symbolic 4.1", "D just reaches zero from below (true)", ZEROS, witness__denominator=XK("k - 3")
)
forge(
    "symbolic 4.1", "an inner D_j is zero (true)", ZEROS, witness__denominator=XK("k^2 - 4 k + 5")
)
forge("symbolic 4.2", "symbolic, shrunk radius", SHARP, solution__0__rad=XK("1/3 x + 4/9 - eps"))
forge("symbolic 4.2", "fails at the first j only", SHARP, solution__0__mid=XK("2/3 x - 5/9 + eps"))
forge("symbolic 4.2", "fails at the last j only", SHARP, solution__0__mid=XK("2/3 x - 5/9 - eps"))
forge(
    "symbolic 4.2",
    "fails at an inner j only",
    HUMP,
    intervals=[["-1/2", "1/2"]],
    subdivision=[0],
    solution=[ball(XK, "4/5")],
)
forge(
    "symbolic 4.2",
    "shrunk radius, negative D",
    NEGATIVE,
    solution__0__rad=XK("1/3 x - eps x + 4/9"),
)
forge("symbolic 4.2", "symbolic, widened parameter", SHARP, intervals=[["1", up(3)]])
forge("symbolic 4.2", "second symbol widened", TWO, intervals__1=[down("1/3"), "1"])
forge("symbolic 4.2", "fails in the last cell only", POLE, solution__0__mid=XK("-2/3 + eps"))
forge(
    "symbolic 4.2",
    "responses cancel without absolute values",
    RESPONSES,
    solution__0__rad=XK("2/5 x + 19/30 - eps"),
)
forge("symbolic 4.2", "degree of a response ignored", HIGH_Q, solution__0__rad=XK("3 - eps"))
forge(
    "symbolic 4.2",
    "spread suffices if i^2 = -1",
    COMPLEX_Q,
    operator=grid(X, "1 - i"),
    source__0__mid=X("2"),
    witness__responses__0__numerators=row(X, "1 + i"),
    solution__0__rad=X("1 - eps + i"),
)
forge("symbolic 4.2", "imaginary spread dropped", IMAGINARY, solution__0__rad=X("i - eps i"))
forge("symbolic 4.2", "symbolic, last unknown shrunk", TRIANGLE, solution__1__rad=XY("1 - eps"))

# ---- approximate

AUDIT = start(
    "approximate",
    "x",
    symbols=[],
    unknowns=["u"],
    intervals=[],
    subdivision=[0],
    box=None,
    distance=None,
)
RESIDUAL = valid(
    "approximate: residual only",
    AUDIT,
    operator=grid(X, "x + 2"),
    source=[ball(X, "x")],
    answer=[ball(X, "1/2 x - 1/5")],
    residual_bound="1/10",
)
PERFECT = valid(
    "approximate: no residual",
    RESIDUAL,
    answer=[ball(X, "1/2 x - 1/4")],
    residual_bound="0",
    distance={"bound": "0", "base": row(X, "1/2 x - 1/4"), "correction": None},
)
NEAR = valid(
    "approximate: distance without a correction",
    RESIDUAL,
    distance=PERFECT["distance"],
    distance__bound="1/20",
)
MODULUS = valid(
    "approximate: complex modulus",
    AUDIT,
    operator=grid(X, "i"),
    source=[ball(X, "-1 + i", "i")],
    answer=[ball(X, "-1 - i", "1 + i")],
    residual_bound="5",
)
ON_BOX = valid(
    "approximate: box",
    AUDIT,
    variables=["x", "y"],
    operator=grid(XY, "x^2"),
    source=[ball(XY, "x + y + 2")],
    answer=[ball(XY, "x^2")],
    box=[["0", "1"], ["-1", "2"]],
    residual_bound="3",
)
INNER = valid(
    "approximate: inner Bernstein coefficient",
    RESIDUAL,
    source=[ball(X, "x^2 - x")],
    answer=[ball(X, "0")],
    box=[["0", "1"]],
    residual_bound="1/2",
)
LEFT = valid(
    "approximate: radius on a negative box",
    INNER,
    source=[ball(X, "0", "x + 1")],
    box=[["-2", "1"]],
    residual_bound="3",
)
PAIR = valid(
    "approximate: system, distance on a box",
    AUDIT,
    unknowns=["u", "v"],
    operator=grid(X, "1, 0; 0, 2"),
    source=[ball(X, "1"), ball(X, "2 x")],
    answer=[ball(X, "1"), ball(X, "2 x", "x")],
    box=[["0", "2"]],
    residual_bound="8",
    distance={"bound": "4", "base": row(X, "1, x"), "correction": None},
)
CELLS = valid(
    "approximate: denominator, two cells",
    AUDIT,
    symbols=["k"],
    intervals=[["-3", "-1"]],
    subdivision=[1, 0, 0],
    operator=[[over(XK("1"), XK("k"))]],
    source=[ball(XK, "0")],
    answer=[ball(XK, "1")],
    residual_bound="1",
)
CORRECTED = valid(
    "approximate: majorant correction",
    AUDIT,
    symbols=["k"],
    intervals=[["1", "3"]],
    operator=grid(XK, "x + k"),
    source=[ball(XK, "x")],
    answer=[ball(XK, "1/2 x - 1/4")],
    residual_bound="1/2",
    distance={
        "bound": "3/4",
        "base": row(XK, "1/2 x - 1/4"),
        "correction": {
            "source": [ball(XK, "0", "1/2 x + 1/4")],
            "solution": [ball(XK, "0", "1/2 x + 3/4")],
            "witness": majorant(XK, "1", "x + k", [0], "0", "1/2 x + 3/4"),
        },
    },
)
BY_SYMBOLS = valid(
    "approximate: symbolic correction, box",
    CORRECTED,
    box=[["-1", "0"]],
    residual_bound="3/4",
    distance__bound="5/4",
    distance__correction__witness=symbolic(XK, "k^2", "0", (0, [0], "k"), (0, [1], "k x - 1")),
)
SHIFTED = valid(
    "approximate: correction with a midpoint",
    AUDIT,
    operator=grid(X, "2"),
    source=[ball(X, "2")],
    answer=[ball(X, "0")],
    residual_bound="2",
    distance={
        "bound": "1",
        "base": row(X, "1/2"),
        "correction": {
            "source": [ball(X, "1")],
            "solution": [ball(X, "1/2")],
            "witness": symbolic(X, "2", "1"),
        },
    },
)

forge("approximate 1", "lowered residual bound", RESIDUAL, residual_bound=down("1/10"))
forge("approximate 1", "negated residual bound", RESIDUAL, residual_bound="-1/10")
forge("approximate 1", "negative bound on no residual", PERFECT, residual_bound=down(0))
forge("approximate 1", "changed answer", RESIDUAL, answer__0__mid=X("1/2 x - 1/5 + eps"))
forge("approximate 1", "radius of the answer dropped", RESIDUAL, answer__0__rad=X("eps"))
forge("approximate 1", "radius of the source dropped", RESIDUAL, source__0__rad=X("eps"))
forge("approximate 1", "bound holds for each part alone", MODULUS, residual_bound=down(5))
forge("approximate 1", "enlarged box", ON_BOX, box__1=["-1", up(2)])
forge("approximate 1", "coefficient bound used on a box", ON_BOX, residual_bound="1")
forge("approximate 1", "box bound used for coefficients", INNER, box=None)
forge("approximate 1", "bound holds at the corners only", INNER, residual_bound="0")
forge(
    "approximate 1", "bound below a Bernstein coefficient (true)", INNER, residual_bound=down("1/2")
)
forge("approximate 1", "radius expanded without absolute values", LEFT, residual_bound=down(3))
forge("approximate 1", "residual too large in the last row", PAIR, residual_bound=down(8))
forge("approximate 1", "residual too large in the last cell", CELLS, residual_bound=down(1))
forge("approximate 1", "gap in the subdivision", CELLS, subdivision=[1, 0], residual_bound="1/2")
forge("approximate 1", "empty subdivision", RESIDUAL, subdivision=[], residual_bound="0")
forge("approximate 1", "denominator vanishes", CELLS, intervals=[["-1", "1"]], subdivision=[0])
forge(
    "approximate 1",
    "denominator vanishes, zero answer",
    CELLS,
    intervals=[["-2", "0"]],
    answer=[ball(XK, "0")],
)
forge(
    "ball", "negative radius in the answer", RESIDUAL, answer__0__rad=X("-1/20"), residual_bound="0"
)
STILL = edit(
    CELLS, operator=grid(XK, "x"), distance={"bound": "9", "base": [[]], "correction": None}
)
forge("approximate 2", "symbol in the base (true)", STILL, distance__base=row(XK, "k"))
forge("approximate 2", "base has the second form (true)", STILL, distance__base=[over([], XK("k"))])
# Condition 3 is broken through a condition of the correction's own.
forge(
    "majorant 5.3",
    "correction's radius shrunk",
    CORRECTED,
    distance__correction__solution__0__rad=XK("1/2 x + 3/4 - eps"),
    distance__bound=down("3/4"),
)
forge(
    "majorant 4",
    "correction for another operator",
    CORRECTED,
    distance__correction__witness__scalar=XK("k"),
    distance__correction__witness__majorant=row(XK, "1/2 x + 1/4"),
    distance__correction__solution__0__rad=XK("1/2 x + 1/4"),
    distance__bound="1/2",
)
forge(
    "symbolic 4.2",
    "symbolic correction shrunk",
    BY_SYMBOLS,
    distance__correction__solution__0__rad=XK("1/2 x + 3/4 - eps"),
    distance__bound=down("5/4"),
)
forge(
    "approximate 4",
    "base is not a solution",
    NEAR,
    distance__base=row(X, "1/2 x - 1/4 + eps"),
    distance__bound=down("1/20"),
)
forge(
    "approximate 4",
    "base fails in the last row",
    PAIR,
    distance__base__1=X("x + eps x"),
    distance__bound=down(4),
)
forge(
    "approximate 4",
    "inexact source, no correction",
    NEAR,
    source__0__rad=X("eps"),
    residual_bound="1",
)
forge(
    "approximate 4", "correction removed", CORRECTED, distance__correction=None, distance__bound="0"
)
forge("approximate 4", "F too small", CORRECTED, source__0__rad=XK("eps"))
forge(
    "approximate 4",
    "F has the wrong sign",
    SHIFTED,
    distance__correction={
        "source": [ball(X, "-1")],
        "solution": [ball(X, "-1/2")],
        "witness": symbolic(X, "2", "-1"),
    },
    distance__bound="0",
)
forge(
    "approximate 4",
    "F too small in the last cell only (true)",
    CORRECTED,
    intervals=[["1", up(3)]],
    subdivision=[1, 0, 0],
    residual_bound="1",
    distance__bound="9",
    distance__correction__solution__0__rad=XK("x + 2"),
    distance__correction__witness__majorant=row(XK, "x + 2"),
)
forge("approximate 5", "lowered distance", NEAR, distance__bound=down("1/20"))
forge("approximate 5", "negated distance", NEAR, distance__bound="-1/20")
forge("approximate 5", "negative bound on no distance", PERFECT, distance__bound=down(0))
forge("approximate 5", "radius of W dropped", CORRECTED, distance__bound=down("3/4"))
forge("approximate 5", "W added, not subtracted", SHIFTED, distance__bound=down(1))
forge("approximate 5", "distance too large in the last unknown", PAIR, distance__bound=down(4))
forge("approximate 5", "distance ignores the box", BY_SYMBOLS, distance__bound=down("5/4"))

valid(
    "approximate: coefficients are not summed",
    ON_BOX,
    source=[ball(XY, "x + y + 3")],
    box=None,
    residual_bound="1",
)
forge(
    "approximate 1",
    "residual too large in the first row",
    PAIR,
    answer__0=ball(X, "9 + eps"),
    distance=None,
)
forge(
    "approximate 1",
    "residual too large in the first cell",
    CELLS,
    intervals=[["1", "3"]],
    residual_bound=down(1),
)
forge(
    "approximate 4",
    "F too small in the first cell only (true)",
    FORGED["approximate: F too small in the last cell only (true)"],
    intervals=[[down(1), "3"]],
)

# ---- kernel

KERNEL = start("kernel", "x y", unknowns=["u"], degree=2, multipliers=grid(XY, "1"))
HARMONIC = valid(
    "kernel: harmonic",
    KERNEL,
    operator=grid(XY, "x^2 + y^2"),
    basis=grid(XY, "1; x + y; y; x y; x^2 - y^2"),
)
EMPTY = valid("kernel: no members", KERNEL, operator=grid(XY, "x^2 + y^2 + 1"), degree=7, basis=[])
LINEAR = valid(
    "kernel: no multipliers", HARMONIC, degree=1, basis=grid(XY, "1; x; y"), multipliers=[]
)
HOLOMORPHIC = valid(
    "kernel: complex",
    KERNEL,
    operator=grid(XY, "x + i y"),
    basis=grid(XY, "i; x + i y; x^2 + 2 i x y - y^2"),
)
FIELDS = valid(
    "kernel: system",
    KERNEL,
    unknowns=["u", "v"],
    degree=1,
    operator=grid(XY, "x, y; y, -1 x"),
    basis=grid(XY, "1, 1; 1, 0; x, -1 y; y, x"),
    multipliers=grid(XY, "1, 0; 0, 1"),
)
COMBINED = valid(
    "kernel: rows combined, one to zero",
    KERNEL,
    operator=grid(XY, "y; x + y"),
    basis=grid(XY, "1"),
    multipliers=grid(XY, "1, 0; -1, 1; x + y, -1 y; 0, 0; x, 0"),
)
FREE = valid(
    "kernel: an unknown is free",
    KERNEL,
    variables=["x"],
    unknowns=["u", "v"],
    degree=1,
    operator=grid(X, "x, 0"),
    basis=grid(X, "1, 0; 0, 1; 0, x"),
    multipliers=grid(X, "1"),
)
GRADED = valid(
    "kernel: degree comes before the lexicographic order",
    KERNEL,
    operator=grid(XY, "x y"),
    basis=grid(XY, "1; y; x; x^2; y^2 + x"),
)
valid(
    "kernel: the least place covers",
    KERNEL,
    operator=grid(XY, "y^2 + x"),
    basis=grid(XY, "1; y; y^2 - 2 x"),
)
valid("kernel: degree zero", LINEAR, degree=0, basis=[[[[[0, 0], "1"], [[5, 0], "0"]]]])

forge("kernel 1", "member is zero", HARMONIC, basis__3=[[]])
forge("kernel 1", "member has only zero terms", HARMONIC, basis__3=[[[[1, 1], "0"]]])
forge("kernel 1", "member altered", HARMONIC, basis__4=row(XY, "x^2 - y^2 + eps y^2"))
forge("kernel 1", "member conjugated", HOLOMORPHIC, basis__1=row(XY, "x - i y"))
forge("kernel 1", "member fails the last row", FIELDS, basis__3=row(XY, "y + eps y, x"))
forge("kernel 1", "member of too high a degree", HARMONIC, basis__4=row(XY, "x^3 - 3 x y^2"))
forge("kernel 1", "total degree too high", LINEAR, basis__2=row(XY, "x y"))
forge("kernel 1", "degree too high in the last field", FREE, basis__2=row(X, "0, x^2"))
forge("kernel 2", "member repeated", HARMONIC, basis__4=row(XY, "x y"))
forge("kernel 2", "member repeated times i", HARMONIC, basis__4=row(XY, "i x y"))
forge("kernel 2", "member is a sum of two", HARMONIC, basis__4=row(XY, "x y + 1"))
forge("kernel 2", "zero term hides a repeat", HARMONIC, basis__4=[[[[1, 1], "1"], [[2, 0], "0"]]])
forge("kernel 2", "same greatest monomial (true)", HARMONIC, basis__2=row(XY, "x"))
forge("kernel 2", "same greatest entry (true)", FIELDS, basis__1=row(XY, "0, 1"))
forge("kernel 2", "same greatest place by degree (true)", GRADED, basis__2=row(XY, "y^2"))
forge("kernel 3", "member dropped", HARMONIC, basis__4=DROP)
forge("kernel 3", "constant dropped", HARMONIC, basis__0=DROP)
forge("kernel 3", "all members dropped", HARMONIC, basis=[])
forge("kernel 3", "degree raised", HARMONIC, degree=3)
forge("kernel 3", "multiplier dropped (true)", FIELDS, multipliers__1=DROP)
forge("kernel 3", "zero multiplier covers nothing", HARMONIC, basis=[], multipliers=grid(XY, "0"))
forge("kernel 3", "a place covers its own entry only", FREE, basis__2=DROP)
forge("kernel 3", "covering needs every exponent", GRADED, basis=grid(XY, "1; y; x; y^2"))
forge(
    "kernel 3",
    "a place covered twice counts once",
    HARMONIC,
    basis__4=DROP,
    multipliers=grid(XY, "1; 2"),
)
forge(
    "kernel 3", "place of w taken for that of w B", HARMONIC, basis=[], multipliers=grid(XY, "1; x")
)
forge("kernel 3", "no members and no multipliers (true)", EMPTY, multipliers=[])

# ---- no-solution

GRADIENT = valid(
    "no-solution: not a gradient",
    start("no-solution", "x y"),
    unknowns=["u"],
    operator=grid(XY, "x; y"),
    source=row(XY, "y, x + eps x"),
    multiplier=row(XY, "y, -1 x"),
)
TURNED = valid(
    "no-solution: complex",
    GRADIENT,
    operator=grid(XY, "x; i x"),
    source=row(XY, "1, 1 + i"),
    multiplier=row(XY, "1, i"),
)
valid(
    "no-solution: source in a zero row",
    GRADIENT,
    operator=grid(XY, "x; 0"),
    multiplier=row(XY, "0, 1"),
)
CURL = valid(
    "no-solution: not a curl",
    start("no-solution", "x y z"),
    unknowns=["u[1]", "u[2]", "u[3]"],
    operator=grid(ring("x y z"), "0, -1 z, y; z, 0, -1 x; -1 y, x, 0"),
    source=row(ring("x y z"), "0, 0, z^2"),
    multiplier=row(ring("x y z"), "x, y, z"),
)

forge(
    "no-solution 1",
    "w B is not zero",
    GRADIENT,
    source=row(XY, "y, x"),
    multiplier=row(XY, "y, eps x - x"),
)
forge(
    "no-solution 1",
    "w B is not zero in the last column",
    GRADIENT,
    unknowns=["u", "v"],
    operator=grid(XY, "x, 0; y, eps"),
)
forge(
    "no-solution 1",
    "w B is zero if i^2 = +1",
    TURNED,
    source=row(XY, "1, i"),
    multiplier=row(XY, "1, -1 i"),
)
forge(
    "no-solution 1",
    "w B is zero if w differentiates B",
    GRADIENT,
    source=row(XY, "y, x"),
    multiplier=row(XY, "y, 0"),
)
forge("no-solution 2", "w f is zero", GRADIENT, source=row(XY, "y, x"))
forge("no-solution 2", "w f is zero since i^2 = -1", TURNED, source=row(XY, "1, i"))
forge("no-solution 2", "w f is zero, though not as a product", GRADIENT, source=row(XY, "1, 0"))
forge("no-solution 2", "w is zero", GRADIENT, source=row(XY, "y, x"), multiplier=[[], []])
forge("no-solution 2", "f has only zero terms", GRADIENT, source=[[[[0, 1], "0"]], []])

# ---- bound

BOUND = start("bound", "x", subdivision=[0])
PARABOLA = valid(
    "bound: two cells",
    BOUND,
    polynomial=ball(X, "x^2"),
    box=[["-1", "1"]],
    lower="0",
    upper="1",
    subdivision=[1, 0, 0],
)
LINE = valid(
    "bound: three cells",
    BOUND,
    polynomial=ball(X, "1/3 x + 1"),
    box=[["-1/2", "3/7"]],
    lower="5/6",
    upper="8/7",
    subdivision=[1, 0, 1, 0, 0],
)
WIDE = valid(
    "bound: radius on a negative box",
    BOUND,
    polynomial=ball(X, "1", "x + 1"),
    box=[["-2", "1"]],
    lower="-2",
    upper="4",
)
NULL = valid("bound: zero polynomial", PARABOLA, polynomial=ball(X, "0"), upper="0")
POINT = valid("bound: box of one point", PARABOLA, box=[["-2/3", "-2/3"]], lower="4/9", upper="4/9")
SADDLE = valid(
    "bound: two variables",
    BOUND,
    variables=["x", "y"],
    polynomial=ball(XY, "x y^2 - x", "1/10"),
    box=[["1", "2"], ["-2", "2"]],
    lower="-21/10",
    upper="61/10",
    subdivision=[2, 1, 0, 0, 0],
)
RAISED = valid(
    "bound: the radius sets the degree",
    BOUND,
    polynomial=ball(X, "x - x^2", "1/100 x^3"),
    box=[["0", "1"]],
    lower="-1/100",
    upper="1/3",
)
valid("bound: zero imaginary part", PARABOLA, polynomial__mid=[[[2], "1", "0"]])

forge("ball", "negative radius", PARABOLA, polynomial__rad=X("-1 eps"), upper=down(1))
forge("bound 1", "complex mid", PARABOLA, polynomial__mid=X("x^2 + eps i"))
forge("bound 1", "complex rad", PARABOLA, polynomial__rad=X("eps i"))
forge("bound 2", "gap in the subdivision", LINE, subdivision=[1, 0, 1, 0], upper="11/10")
forge("bound 2", "empty subdivision", LINE, subdivision=[], upper="0")
forge("bound 2", "one cell too many (true)", LINE, subdivision=[1, 0, 0, 0])
forge("bound 2", "halves after the end (true)", LINE, subdivision=[0, 1, 0])
forge("bound 2", "halves a missing side (true)", LINE, subdivision=[2, 0, 0])
forge("bound 3", "raised lower bound", LINE, lower=up("5/6"))
forge("bound 3", "lowered upper bound", LINE, upper=down("8/7"))
forge("bound 3", "box enlarged to the left", LINE, box=[[down("-1/2"), "3/7"]])
forge("bound 3", "box enlarged to the right", LINE, box=[["-1/2", up("3/7")]])
forge("bound 3", "bounds swapped", LINE, lower="8/7", upper="5/6")
forge("bound 3", "lower bound holds at the ends only", PARABOLA, subdivision=[0], lower="1")
forge("bound 3", "subdivision too coarse (true)", PARABOLA, subdivision=[0])
forge("bound 3", "zero coefficient skipped", PARABOLA, lower=up(0))
forge(
    "bound 3",
    "fails in the middle cell only",
    PARABOLA,
    box=[["-3", "5"]],
    upper="25",
    lower=up(0),
    subdivision=[1, 1, 0, 0, 0],
)
forge(
    "bound 3",
    "holds if the upper half comes first (true)",
    PARABOLA,
    box=[["-1", "3"]],
    upper="9",
    subdivision=[1, 0, 1, 0, 0],
)
valid(
    "bound: the lower half comes first",
    PARABOLA,
    box=[["-1", "3"]],
    upper="9",
    subdivision=[1, 1, 0, 0, 0],
)
forge("bound 3", "radius dropped below", WIDE, lower=up(-2))
forge("bound 3", "radius dropped above", WIDE, upper=down(4))
forge("bound 3", "zero polynomial above zero", NULL, lower=up(0), upper="1")
forge("bound 3", "zero polynomial below zero", NULL, lower="-1", upper=down(0))
forge("bound 3", "wrong value at a point", POINT, upper=down("4/9"), lower="0")
forge("bound 3", "second side enlarged", SADDLE, box__1=["-2", up(2)], lower="-3")
forge("bound 3", "wrong side halved (true)", SADDLE, subdivision=[1, 0, 0])
forge("bound 3", "zero term raises the degree (true)", RAISED, polynomial__rad=[[[3], "0"]])

BELOW = valid(
    "bound: both ends negative",
    BOUND,
    polynomial=ball(X, "2 x", "x"),
    box=[["-2", "-1"]],
    lower="-6",
    upper="-1",
)
forge("bound 3", "radius at a negative upper end", BELOW, upper=down(-1))

valid(
    "bound: coprime denominators",
    BOUND,
    polynomial=ball(X, "1/3 x + 1/5", "1/7"),
    box=[["0", "1"]],
    lower="2/35",
    upper="71/105",
)

# ---- dirichlet

DISC = valid(
    "dirichlet: disc",
    start("dirichlet", "x y"),
    source=[],
    boundary=XY("x^2"),
    quadric=XY("x^2 + y^2 - 1"),
    solution=XY("1/2 x^2 - 1/2 y^2 + 1/2"),
    cofactor=XY("-1/2"),
)
valid(
    "dirichlet: complex data",
    DISC,
    source=XY("8 i x"),
    boundary=XY("y"),
    solution=XY("i x^3 + i x y^2 - i x + y"),
    cofactor=XY("i x"),
)
valid(
    "dirichlet: hyperbola",
    DISC,
    boundary=[],
    quadric=XY("x y - 1"),
    solution=XY("x y - 1"),
    cofactor=XY("1"),
)
valid(
    "dirichlet: interval",
    DISC,
    variables=["x"],
    source=X("2"),
    boundary=X("x"),
    quadric=X("x^2 - 1"),
    solution=X("x^2 + x - 1"),
    cofactor=X("1"),
)

GIVEN = edit(DISC, boundary=DISC["solution"], cofactor=[])
forge("dirichlet 1", "complex quadric (true)", GIVEN, quadric=XY("x^2 + y^2 - 1 + eps i"))
forge("dirichlet 1", "quadric of degree 1 (true)", GIVEN, quadric=XY("x"))
forge("dirichlet 1", "quadric of total degree 3 (true)", GIVEN, quadric=XY("x^2 + eps x^2 y"))
forge("dirichlet 1", "quadric is zero (true)", GIVEN, quadric=[])
forge("dirichlet 1", "quadratic term is zero (true)", GIVEN, quadric=[[[2, 0], "0"], [[0, 0], "1"]])
forge("dirichlet 2", "changed source", DISC, source=XY("eps"))
forge("dirichlet 2", "Laplacian in the first variable only", DISC, source=XY("1"))
forge("dirichlet 2", "boundary data taken as the solution", DISC, solution=XY("x^2"), cofactor=[])
forge("dirichlet 3", "changed boundary data", DISC, boundary=XY("x^2 + eps i"))
forge("dirichlet 3", "changed solution", DISC, solution=XY("1/2 x^2 - 1/2 y^2 + 1/2 + eps x"))
forge("dirichlet 3", "changed quadric", DISC, quadric=XY("x^2 + y^2 - 1 - eps"))
forge("dirichlet 3", "negated cofactor (true)", DISC, cofactor=XY("1/2"))

# ---- Syntax. Most of these would be proved if they were read leniently.

UNIT = valid(
    "exact: u' = 1",
    EXACT,
    variables=["x"],
    operator=grid(X, "x"),
    source=row(X, "1"),
    solution=row(X, "x"),
)
UNIT_K = edit(
    UNIT, symbols=["k"], operator=grid(XK, "x"), source=row(XK, "1"), solution=row(XK, "x")
)

for what, value in {"unknown": 2, "zero": 0, "boolean": True, "string": "1", "float": 1.0}.items():
    forge("syntax", f"{what} version", UNIT, version=value)
forge("syntax", "unknown format", UNIT, format="verified_poly")
forge("syntax", "table format on a certificate", UNIT, format="verified-poly-table")
forge("syntax", "unknown kind", UNIT, kind="Exact")
forge("syntax", "kind is a list", UNIT, kind=["exact"])
forge("syntax", "keys of another kind", UNIT, kind="no-solution")
forge("syntax", "symbols in a kernel", HARMONIC, symbols=[])
forge("syntax", "symbols in a no-solution", GRADIENT, symbols=[])
forge("syntax", "symbols in a bound", LINE, symbols=[])
forge("syntax", "unknowns in a dirichlet", DISC, unknowns=["u"])

for base in UNIT, PLAIN, RESIDUAL, HARMONIC, GRADIENT, LINE, DISC:
    forge("syntax", f"extra key in {base['kind']}", base, comment="")
    for key in base:
        forge("syntax", f"{base['kind']} without {key}", base, **{key: DROP})
for what, base, path, inner in [
    ("a quotient", WAVENUMBER, "solution__0", WAVENUMBER["solution"][0]),
    ("a ball", PLAIN, "source__0", PLAIN["source"][0]),
    ("a majorant witness", PLAIN, "witness", PLAIN["witness"]),
    ("a symbolic witness", SHARP, "witness", SHARP["witness"]),
    ("a response", HIGH_Q, "witness__responses__0", HIGH_Q["witness"]["responses"][0]),
    ("a distance", NEAR, "distance", NEAR["distance"]),
    ("a correction", SHIFTED, "distance__correction", SHIFTED["distance"]["correction"]),
]:
    forge("syntax", f"labels inside {what}", base, **{f"{path}__labels": {}})
    forge("syntax", f"{what} is a string", base, **{path: ""})
    for key in inner:
        forge("syntax", f"{what} without {key}", base, **{f"{path}__{key}": DROP})

for value in [
    "1.0",
    "1e0",
    "+1",
    " 1",
    "1\n",
    "1/1/1",
    "-1/-1",
    "1/",
    "/1",
    "",
    "0_1",
    "0x1",
    "--1",
    "\u0661",
    "\uff11",
    "1/0",
    "0/0",
    "1/00",
    "NaN",
    1,
    1.0,
    True,
    None,
    ["1"],
]:
    forge("syntax", f"number {value!a}", UNIT, source__0__0__1=value)
forge("syntax", "imaginary part is an integer", UNIT, source=[[[[0], "1", 0]]])
forge("syntax", "imaginary part is null", UNIT, source=[[[[0], "1", None]]])
forge("syntax", "lower is an integer", PARABOLA, lower=0)
forge("syntax", "upper is infinite", PARABOLA, upper="1/0")
forge("syntax", "residual bound is null", RESIDUAL, residual_bound=None)
forge("syntax", "distance bound is an integer", NEAR, distance__bound=1)

for value in ["I", "", "1x", "_x", "x y", "x\n", "x" * 33, "x[1]", "\u00e9", 1, None, ["x"]]:
    forge("syntax", f"variable {value!a}", UNIT, variables=[value])
forge("syntax", "look-alike Cyrillic variable", HELMHOLTZ, variables=["x", "\u0445"])
for value in ["I", "k[1]", "\u043a"]:
    forge("syntax", f"symbol {value!a}", UNIT_K, symbols=[value])
for value in ["I", "u[0]", "u[01]", "u[1000]", "u[]", "u[1][1]", "u[1]\n", "[1]", "u[\u0661]", 1]:
    forge("syntax", f"unknown {value!a}", UNIT, unknowns=[value])
forge("syntax", "variables is a string", UNIT, variables="x")
forge("syntax", "symbols is null", UNIT, symbols=None)
forge(
    "syntax",
    "no variables",
    UNIT,
    variables=[],
    operator=[[[[[], "1"]]]],
    source=[[]],
    solution=[[]],
)
forge("syntax", "variable twice", HELMHOLTZ, variables=["x", "x"])
forge("syntax", "symbol twice", RATIONAL, symbols=["a", "a"])
forge("syntax", "unknown twice", STOKES, unknowns=["u[1]", "u[1]", "p"])
forge("syntax", "symbol named as a variable", UNIT_K, symbols=["x"])
forge("syntax", "unknown named as a variable", UNIT, unknowns=["x"])
forge("syntax", "unknown named as a symbol", UNIT_K, unknowns=["k"])

for what, value in {"boolean": True, "string": "1", "float": 1.0, "null": None}.items():
    forge("syntax", f"{what} exponent", UNIT, solution=[[[[value], "1"]]])
forge(
    "syntax",
    "negative exponent",
    UNIT,
    operator=grid(X, "1"),
    source=[[[[-1], "1"]]],
    solution=[[[[-1], "1"]]],
)
forge("syntax", "negative exponent in a zero term", UNIT, solution=[[[[1], "1"], [[-1], "0"]]])
forge("syntax", "too many exponents", UNIT, solution=[[[[1, 0], "1"]]])
forge("syntax", "no exponent for the symbol", UNIT_K, solution=row(X, "x"))
forge("syntax", "exponents is an integer", UNIT, solution=[[[1, "1"]]])
forge("syntax", "term without a coefficient", UNIT, solution=[[[[1], "1"], [[0]]]])
forge("syntax", "term with four entries", UNIT, solution=[[[[1], "1", "0", "0"]]])
forge("syntax", "duplicate monomial, if summed", UNIT, solution=[[[[1], "1/2"], [[1], "1/2"]]])
forge("syntax", "duplicate monomial, if one wins", UNIT, solution=[[[[1], "1"], [[1], "1"]]])
forge("syntax", "duplicate monomial with a zero term", UNIT, solution=[[[[1], "0"], [[1], "1"]]])
forge("syntax", "polynomial is null", ZERO_ROW, source__1=None)
forge("syntax", "polynomial is an empty object", ZERO_ROW, source__1={})
forge("syntax", "polynomial is an empty string", ZERO_ROW, source__1="")

forge("syntax", "identically zero denominator", UNIT_K, solution=[over([], [])])
forge("syntax", "denominator has only zero terms", UNIT_K, solution=[over([], [[[0, 1], "0"]])])
forge("syntax", "constant denominator", UNIT_K, solution=[over(XK("2 x"), XK("2"))])
forge("syntax", "denominator without symbols to use", UNIT, solution=[over(X("x"), X("1"))])
forge(
    "syntax",
    "variable in a denominator",
    UNIT_K,
    source=[over(XK("1"), XK("k x"))],
    solution=[over(XK("x"), XK("k x"))],
)
forge("syntax", "nested quotient", UNIT_K, solution=[over(over(XK("k^2 x"), XK("k")), XK("k"))])

forge("syntax", "operator has no rows", UNIT, operator=[], source=[])
forge("syntax", "no unknowns", UNIT, unknowns=[], operator=[[]], source=[[]], solution=[])
forge("syntax", "zero operator", UNIT, operator=[[[]]], source=[[]])
forge("syntax", "operator has only zero terms", UNIT, operator=[[[[[1], "0"]]]], source=[[]])
forge(
    "syntax", "operator is zero over a symbol", UNIT_K, operator=[[over([], XK("k"))]], source=[[]]
)
forge("syntax", "ragged operator", STOKES, operator__2__2=DROP)
forge("syntax", "fewer unknowns than columns", STOKES, unknowns__2=DROP)
forge("syntax", "source omits the divergence", STOKES, source__2=DROP, solution__0=XY("y^2 + x"))
forge("syntax", "source too long", UNIT, source=row(X, "1, 1"))
forge("syntax", "solution too long", UNIT, solution=row(X, "x, 0"))
forge("syntax", "solution too short", STOKES, solution__2=DROP, source=row(XY, "2, 2, 0"))

forge("syntax", "empty box", PARABOLA, box=[["1", "-1"]])
forge("syntax", "box just empty", NULL, box=[[up(1), "1"]])
forge("syntax", "empty interval", NOTHING, intervals=[["3", "1"]])
forge("syntax", "empty box in an audit", INNER, box=[["1", "0"]])
forge("syntax", "box with no sides", NULL, box=[], subdivision=[0])
forge("syntax", "audit box with no sides", RESIDUAL, box=[])
forge("syntax", "box with a side too many", LINE, box=[["-1/2", "3/7"], ["0", "1"]])
forge("syntax", "box is null in a bound", LINE, box=None)
forge("syntax", "side with three ends", PARABOLA, box=[["-1", "1", "2"]])
forge("syntax", "side is a string", NULL, box=["01"])
forge("syntax", "no interval for the symbol", NOTHING, intervals=[])
forge("syntax", "interval without a symbol", PLAIN, intervals=[["0", "1"]])
forge("syntax", "negative subdivision entry", PARABOLA, subdivision=[-1, 0, 0])
forge("syntax", "boolean subdivision entries", PARABOLA, subdivision=[True, False, False])
forge("syntax", "unknown method", PLAIN, witness__method="krawczyk")
forge("syntax", "method of the other witness", PLAIN, witness__method="symbolic")
forge("syntax", "witness is null", PLAIN, witness=None)
forge("syntax", "polynomial in place of a ball", NOTHING, source=[[]])
forge("syntax", "too few solution balls", DIV_CURL, solution__1=DROP)
forge("syntax", "too many source balls", NOTHING, source=[ball(XK, "0"), ball(XK, "1")])
forge("syntax", "negative row", NOTHING, witness__rows=[-1])
forge("syntax", "boolean row", NOTHING, witness__rows=[False])
forge("syntax", "pivot has an entry for the symbol", PARAMETER, witness__pivot=[0, 0])
forge("syntax", "boolean pivot", PLAIN, witness__pivot=[False])
forge("syntax", "N has too few rows", DIV_CURL, witness__inverse__1=DROP)
forge("syntax", "N has too many columns", NOTHING, witness__inverse=grid(XK, "1, 0"))
forge("syntax", "too few potentials", DIV_CURL, witness__potential__1=DROP)
forge("syntax", "too many majorants", NOTHING, witness__majorant=[[], []])
forge("syntax", "too many numerators", SHARP, witness__numerators=row(XK, "k x - 1, 0"))
forge(
    "syntax", "response has too few numerators", TRIANGLE, witness__responses__0__numerators__1=DROP
)
forge(
    "syntax",
    "response has an exponent for the symbol",
    HIGH_Q,
    witness__responses__0__exponents=[0, 0],
)
forge("syntax", "response has a boolean row", HIGH_Q, witness__responses__0__row=False)
forge("syntax", "response has a boolean exponent", HIGH_Q, witness__responses__0__exponents=[False])
forge("syntax", "answer too short", PAIR, answer__1=DROP)
forge("syntax", "base too short", PAIR, distance__base__1=DROP)
forge("syntax", "distance is false", RESIDUAL, distance=False)
forge("syntax", "correction is an empty object", NEAR, distance__correction={})
forge("syntax", "correction has no source balls", SHIFTED, distance__correction__source=[])
forge("syntax", "negative degree", HARMONIC, degree=-1, basis=[])
forge("syntax", "boolean degree", LINEAR, degree=True)
forge("syntax", "member too short", FREE, basis__0__1=DROP)
forge("syntax", "kernel multiplier too short", COMBINED, multipliers__0__1=DROP)
forge("syntax", "multiplier too long", GRADIENT, multiplier=row(XY, "y, -1 x, 1"))

forge("syntax", "unknown method on a symbolic witness", SHARP, witness__method="Symbolic")
forge(
    "syntax",
    "last variable in one term of a denominator",
    UNIT_K,
    variables=["x", "y"],
    operator=grid(ring("x y k"), "x"),
    source=[[]],
    solution=[over([], ring("x y k")("k + y"))],
)

# ---- Absurd work. The claims are false as well, so a checker without limits must also say no.

forge("limit", "exponent of 10^9", PARABOLA, polynomial__mid=[[[10**9], "2"]])
forge(
    "limit",
    "derivative of order 10^9",
    UNIT,
    operator=[[[[[10**9], "1"]]]],
    solution=[[[[10**9], "1"]]],
)
forge("limit", "symbol to the power 10^9", SQUARE, operator=[[[[[0, 10**9], "1"]]]])
forge("limit", "degree of 10^5", HARMONIC, degree=10**5)
forge(
    "limit",
    "2^40 Bernstein coefficients",
    NULL,
    variables=[f"x{k}" for k in range(40)],
    polynomial__mid=[[[1] * 40, "1"]],
    box=[["0", "1"]] * 40,
)

# ---- What only the text of a file can show

TEXT = json.dumps(UNIT)
FALSE = json.dumps(FORGED["exact: changed coefficient"])


def table(count: Any, *lines: str, **changes: Any) -> str:
    header = {"format": "verified-poly-table", "version": 1, "count": count, "labels": {}}
    return "\n".join([json.dumps({**header, **changes}), *lines]) + "\n"


VALID_TEXT = {
    "certificate on several lines": json.dumps(PLAIN, indent=1),
    "table": table(2, TEXT, json.dumps(LINE)),
    "table without a final newline": table(1, TEXT).strip(),
}

forge_text("syntax", "duplicate key, same value", TEXT[:-1] + ', "version": 1}')
forge_text("syntax", "duplicate key, last one true", '{"solution": [[]], ' + TEXT[1:])
forge_text("syntax", "duplicate key, first one true", TEXT[:-1] + ', "solution": [[]]}')
forge_text("syntax", "duplicate key, escaped", TEXT[:-1] + ', "\\u006bind": "exact"}')
forge_text(
    "syntax", "duplicate key in a ball", json.dumps(LINE).replace('"rad"', '"rad": [], "rad"')
)
forge_text("syntax", "duplicate key in labels", TEXT[:-1] + ', "labels": {"a": 1, "a": 1}}')
for value in ["1.0", "1e0", "01", "+1"]:
    forge_text("syntax", f"version {value}", TEXT.replace('"version": 1', f'"version": {value}'))
for value in ["0.5", "1e3", "NaN", "Infinity", "-Infinity"]:
    forge_text("syntax", f"{value} in labels", TEXT[:-1] + f', "labels": {{"a": [{value}]}}}}')
forge_text("syntax", "float exponent", TEXT.replace("[1]", "[1.0]"))
forge_text(
    "syntax", "version of 5000 digits", TEXT.replace('"version": 1', '"version": ' + "1" * 5000)
)
forge_text("limit", "exponent of 5000 digits", TEXT.replace("[0]", "[" + "1" * 5000 + "]"))
forge_text("limit", "deep nesting", TEXT.replace("[0]", "[" * 100_000 + "]" * 100_000))
forge_text("limit", "deep nesting, never closed", '{"a":' * 100_000)
forge_text("syntax", "truncated", TEXT[:-1])
forge_text("syntax", "truncated in the middle", TEXT[: len(TEXT) // 2])
forge_text("syntax", "empty", "")
forge_text("syntax", "blank lines only", "\n \r\n")
forge_text("syntax", "null", "null")
forge_text("syntax", "list of certificates", f"[{TEXT}]")
forge_text("syntax", "trailing text", TEXT + " x")
forge_text("syntax", "trailing comma", TEXT[:-1] + ",}")
forge_text("syntax", "second certificate without a header", f"{TEXT}\n{FALSE}\n")
forge_text("table", "table truncated", table(2, TEXT))
forge_text("table", "table with a header only", table(1))
forge_text("table", "table with a line too many", table(1, TEXT, TEXT))
forge_text("syntax", "table truncated inside a line", table(2, TEXT, TEXT[:-1]))
forge_text("exact 1", "table whose first certificate is false", table(2, FALSE, TEXT))
forge_text("exact 1", "table whose last certificate is false", table(2, TEXT, FALSE))
forge_text("syntax", "table inside a table", table(1, table(0).strip()))
forge_text("syntax", "table of unknown version", table(1, TEXT, version=2))
forge_text("syntax", "table with a boolean count", table(True, TEXT))
forge_text("syntax", "table with a float count", table(1.0, TEXT))
forge_text("syntax", "table with an extra key", table(1, TEXT, comment=""))
forge_text(
    "syntax", "table with a duplicate count", table(1, TEXT).replace("{", '{"count": 2, ', 1)
)
forge_text(
    "syntax", "table with a duplicate key in a line", table(1, TEXT[:-1] + ', "version": 1}')
)
