"""A statement gives each part of its claim, and so does a rejection of its cause.

The expected words are written from the certificates. Most of these are edited, and are not judged.
"""

from fractions import Fraction

import pytest
from forgeries import FORGED, VALID
from forging import XK, XY, X, ball, edit, grid, over, ring, row
from kinds.function_tools import box, ellipsoid, postfix, simplex
from kinds.identities.forgeries import claim

from verified_poly.checker.core.conditions import Rejected
from verified_poly.checker.core.proofs import judge, read
from verified_poly.checker.core.reading import parse_json

THIRTEEN = " + ".join(f"x^{n}" for n in range(14, 1, -1))
XARS = ring("x a r s")
CHOICE = "for every choice of coefficients"


def edited(name, **changes):
    return edit(VALID[name], **changes)


def with_symbol(**changes):
    keys = {"operator": grid(XK, "x"), "source": row(XK, "0"), "solution": row(XK, "0")}
    return edited("exact: Helmholtz", variables=["x"], symbols=["k"], **keys | changes)


def function(text, spell=X, **changes):
    return edited("bound: plain leaf", expression=postfix(spell, text), **changes)


# A certificate, and the parts of its statement. One that starts with ! must not occur.
PARTS = {
    "operator": (
        edited("exact: Helmholtz", operator=grid(XY, "x^2 y + 3 y + 2 i y - 4")),
        "  diff(u, x, 2, y) + (2*I + 3)*diff(u, y) - 4*u = x^2\n",
        "u = 1/4*x^2 - 1/8",
    ),
    "denominators": (
        with_symbol(
            solution=[over(XK("x"), XK("2 k - 3"))], source=[over(XK("1"), XK("k^2 + k + 1"))]
        ),
        "for all x and all complex k with k != 3/2 and k^2 + k + 1 != 0:",
        "u = x/(2*k - 3)",
    ),
    "a row without terms": (
        with_symbol(operator=grid(XK, "x; 0"), source=row(XK, "0, 0")),
        "  0 = 0\n",
    ),
    "enclosure": (
        VALID["enclosure: majorant, parameter"],
        "For every k in [1, 3] and every source",
        "diff(u, x) + k*u = x\n",
        "radius is at most 3/4,",
        "u = [1/2 +/- 1/2]*x + [-1/4 +/- 3/4]\n",
    ),
    "a radius in one unknown": (
        edited(
            "enclosure: majorant, inexact source",
            unknowns=["u", "v"],
            operator=grid(X, "1, 1"),
            solution=[ball(X, "0"), ball(X, "0", "2/7 x")],
        ),
        "For every source",
        "radius is at most 2/7,",
        "  u = 0\n  v = [0 +/- 2/7]*x\n",
    ),
    "no radius": (VALID["enclosure: majorant, interval of one point"], "radius is at most 0,"),
    "a residual": (
        VALID["approximate: residual only"],
        "The certificate's answer leaves a residual of at most 1/10 ",
        "No exact solution is claimed",
        "largest modulus of a coefficient",
    ),
    "a distance on a box": (
        edited("approximate: no residual", box=[["-1", "2"]], distance__bound="3/7"),
        "lies within 3/7.",
        "modulus of a component for x in [-1, 2]",
    ),
    "an answer in balls": (
        edited("approximate: residual only", answer=[ball(X, "1", "1")]),
        "For every source",
    ),
    "an audit with a symbol": (VALID["approximate: denominator, two cells"], "For every k in ["),
    "kernel": (
        VALID["kernel: harmonic"],
        "5 members",
        "degree at most 2 in x, y",
        "diff(u, y, 2) = 0\n",
        ":\n  (1)\n  (x + y)\n  (y)\n  (x*y)\n  (x^2 - y^2)",
    ),
    "one member": (edited("kernel: harmonic", basis=grid(XY, "7")), "\n  (7)"),
    "twelve members": (edited("kernel: harmonic", basis=[row(XY, "7")] * 12), "\n  (7)" * 12),
    "no solution": (VALID["no-solution: not a gradient"], "diff(f[1], y) - diff(f[2], x) = -1e-30"),
    "a ball in an expression": (
        function("x ~ 1/10, pi, *, sin"),
        "-0.1 <= f(x) <= 4.1 for all x in [-2, 2],",
        "f(x) = sin((x + [0 +/- 1/10])*pi)\n",
        CHOICE,
    ),
    "signs": (function("1, -1 x, 2, *, /, 0, x, -, ^2, +"), "= 1/(-x*2) + (-x)^2", f"!{CHOICE}"),
    "a long quadric": (function("x", region=ellipsoid(X(THIRTEEN))), f"(x) with {THIRTEEN} <= 0"),
    "model": (VALID["model: box"], "|f(x, y) - p(x, y)| <= 2, for all x in [-2, 1], y in [0, 5]"),
    "an integral over a face": (
        edited("integral: triangle", region=simplex("0 1, 2 3"), lower="1", upper="2"),
        "1 <= the integral of f(x, y) <= 2, over (x, y) in the simplex with vertices (0, 1), (2, 3), by",
    ),
    "an integral over a simplex": (VALID["integral: triangle"], "!length or area"),
    "L2": (
        VALID["norm: L2 of a ramp"],
        "3 <= the L2 norm of f(x) <= 3, over x in [0, 3]",
        "f(x) = x",
    ),
    "H1": (VALID["norm: H1 of a ramp"], "first derivatives", "!components"),
    "sup": (VALID["norm: sup of the second component"], "any one component"),
    "l1": (
        VALID["norm: l1 with weights"],
        "(x, y) = (2, 1/3)",
        "= (3*x^2*y - 1, -9*y)",
        f"!{CHOICE}",
    ),
    "l1 with one ball": (edited("norm: l1 with weights", norm__components__0__rad=XY("1")), CHOICE),
    "sup with one ball": (
        edited("norm: sup of the second component", norm__components__0=[ball(X, "1", "1")]),
        CHOICE,
        "any one component",
    ),
    "a linear problem": (
        edited(
            "comparison: rod",
            values=[{"point": ["3"], "lower": "4", "upper": "5"}],
            integral=["6", "7"],
        ),
        "-diff(u, x, 2) = 1/2\n",
        "u = -1/4*x^2 + x on its boundary",
        "exactly one solution u. It is within 1/5 ",
        "4 <= u(3) <= 5\n",
        "6 <= the integral of u <= 7\n",
        "is -11/10*x'^2 + 6/5, where x' is x scaled from [0, 4] to [-1, 1].",
        "continuous up to the boundary.",
        "maximum principle",
    ),
    "a nonlinear problem": (
        edited("comparison: rod", unknown="w", right=["u", 2], boundary__1=postfix(X, "7")),
        "-diff(w, x, 2) = w^2\n",
        "w = -1/4*x^2 + x where x = 0\n  w = 7 where x = 4\n",
        "!exactly one",
    ),
    "poles": (
        VALID["comparison: value with poles"],
        "on the side from (0, 2) to (0, 0)",
        "real part of (1/20 - 1/30*I)/(x + I*y - (7/4 + 7/4*I)) + (-1 + 2*I)/(x + I*y - (4 + 1*I)).",
        "but for the vertices.",
    ),
    "twelve scaled terms": (
        edited("comparison: rod", polynomial=X(THIRTEEN.removeprefix("x^14 + "))),
        "is x'^13 + x'^12 + ",
    ),
    "a brick": (VALID["comparison: brick"], "but for the edges."),
    "a disc": (VALID["comparison: disc"], "continuous up to the boundary."),
    "a flat side": (
        edited("comparison: plate", region=box("0 1, 2 3")),
        "x in [0, 1], y in [2, 3]",
    ),
    "derivatives": (
        claim("x y", "", "u = x, sin", "u_xxy, u, + = 0"),
        "for all real x, y:\n  diff(u, x, 2, y) + u = 0\n",
        "u = sin(x)",
    ),
    "constants": (
        claim("x", "pi, r = sqrt 2, s = exp r", "u = s x", "u = pi"),
        "for all real x:\n  u = pi\n",
        "u = exp(sqrt(2))*x",
    ),
    "free symbols": (
        claim(
            "x y",
            "a, b, r = sqrt 2",
            "u = 1 / a r + a",
            "n_y = 1 / b r + 1 | plane y: a y - 1 | length a r: 0",
        ),
        "all real a, b with a != 0 and b*sqrt(2) != -1 and a*sqrt(2) > 0:",
        "n[2] = 1/(b*sqrt(2) + 1) wherever a*y - 1 = 0, where n is the unit normal towards a*y - 1 > 0",
    ),
    "a long definition and a long length": (
        edit(
            claim("x", "a, r = sqrt 2, s = exp r", "u = s", "u = 0 | plane x: x | length a: 0"),
            definitions__1__argument=XARS(THIRTEEN.replace("x", "r")),
            identities__0__normal__length=XARS(THIRTEEN.replace("x", "a")),
        ),
        f"exp({THIRTEEN})".replace("x^", "sqrt(2)^"),
        f"{THIRTEEN.replace('x', 'a')} > 0",
    ),
    "a constant length": (
        claim("x", "a, r = sqrt 2", "u = 1 / r", "n_x = 1 | plane x: x | length r + i: 0"),
        "all real a:",
    ),
    "a denominator too large to factor": (
        claim("x", "a", "u = 1 / a^101 + 1", "u = u"),
        "a with a^101 != -1:",
    ),
    "two surfaces": (
        claim("x y", "", "u = x", "u = 0 | plane x: x | plane y: y - 1"),
        "u = 0 wherever x = 0 and y - 1 = 0\n",
    ),
    "long equations": (
        claim("x", "", "u = x", f"u, {THIRTEEN}, *{', x, +' * 30} = 0 | cofactor 1: {THIRTEEN}"),
        f"u*({THIRTEEN}){' + x' * 30} = 0 wherever {THIRTEEN} = 0",
    ),
}


@pytest.mark.parametrize("name", PARTS)
def test_a_statement_gives_each_part(name):
    data, *parts = PARTS[name]
    text = read(data).statement().text
    assert [part for part in parts if (part.lstrip("!") in text) == part.startswith("!")] == []


@pytest.mark.parametrize(
    ("data", "bound"),
    [
        (VALID["exact: Helmholtz"], 0),
        (VALID["approximate: residual only"], Fraction(1, 10)),
        # k u = 0 with u = 1 leaves k, whose modulus is largest in the first cell.
        (
            edited(
                "enclosure: majorant, negative pivot, three cells",
                source=[ball(XK, "0")],
                solution=[ball(XK, "1")],
            ),
            3,
        ),
    ],
)
def test_a_statement_bounds_the_residual(data, bound):
    assert Fraction(str(read(data).statement().residual_bound)) == bound


def wrong_source(text):
    return edited("exact: Helmholtz", source=row(XY, f"x^2 + {text}"))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            wrong_source("5 x^2 y"),
            "row 1 does not hold: the coefficient of x^2*y is claimed to be 5, and comes to 0",
        ),
        (wrong_source("1"), "the coefficient of 1 is"),
        (
            edited("enclosure: majorant, parameter", solution=[ball(XK, "1/2 x", "1/2 x")]),
            "] for k in [1, 3]: the witness does not place a solution inside the returned balls, in "
            "entry 1: the coefficient of 1 is claimed to lie in 0, and comes to [-1/4 +/- 3/4]",
        ),
        (edited("kernel: harmonic", basis__1=row(XY, "0")), "] in member 2: "),
        (FORGED["comparison: last end below its data"], "] on side 2: "),
        (FORGED["bound: triangle, lower bound moved in"], "] in part 1, for x in [-1, 1], y in"),
        (
            edited("bound: two cells", upper="1/2"),
            "span [0, 1], outside the claimed bounds [0, 1/2]",
        ),
        (edited("model: box", error="1"), "bound 1 on the error is below what can be proved, 2"),
        (claim("x", "", "u = x, exp", "u = u", "u = 0"), "in identity 2: "),
        (claim("x", "", "u = 2 x, exp", "u = 0"), "differ by 1 times exp(2*x)"),
        (edited("exact: Helmholtz", version=99), "unknown format version"),
        (edited("exact: Helmholtz", version=0), "unknown format version"),
        ("{", "not valid JSON"),
    ],
)
def test_a_rejection_names_its_place_and_its_values(data, words):
    with pytest.raises(Rejected) as caught:
        judge(read(parse_json(data) if isinstance(data, str) else data))
    assert words in str(caught.value)
