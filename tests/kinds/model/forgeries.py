"""Valid and forged certificates: model, with the conditions on regions, models and expressions."""

import math
from fractions import Fraction

from forging import DROP, EPS, XY, X, ball, down, edit, forge, up, valid
from kinds.function_tools import (
    CLEAR,
    ELL,
    PI,
    PI_BELOW,
    XYZ,
    Run,
    S,
    begin,
    box,
    ellipsoid,
    exactly,
    generators,
    piece,
    points,
    polygon,
    postfix,
    scaled,
    simplex,
)

HALF = Fraction(1, 2)


def claim(expression, polynomial, error, *pieces):
    """On [-1, 1], where x = s. Each piece is a pair of a polynomial and an error."""
    return begin(
        "model",
        "x",
        expression=postfix(X, expression),
        region=box("-1 1"),
        polynomial=X(polynomial),
        error=str(error),
        witness=[piece(S(r), eta) for r, eta in pieces],
    )


def single(expression, r, eta, *others):
    """The claim that the first piece makes."""
    return edit(claim(expression, "0", eta, (str(r), eta), *others), polynomial=S(str(r)))


def made(expression, degree=2, short=None):
    """On a box in the plane, with a model from `Run` and the least error that it proves."""
    region, steps = box("0 1, -1/4 1/4"), postfix(XY, expression)
    run, (x, y) = Run(steps, scaled(region["sides"]), degree, short=short), generators(2)
    return begin(
        "model",
        "x y",
        expression=steps,
        region=region,
        polynomial=run.p([2 * x - 1, 4 * y]).spelled(),
        error=str(run.alpha),
        witness=run.model,
    )


def tight(name, base, is_true=False, **changes):
    """A valid certificate, and the forgery that lowers its error."""
    base = valid(f"model: {name}", base, **changes)
    forge(
        "distance 1",
        f"{name}, error lowered" + " (true)" * is_true,
        base,
        error=down(base["error"]),
    )
    return base


# Regions. The distance of a coordinate from 0 shows the bounding box.

LINE = claim("x", "0", 1)
PLANE = edit(LINE, variables=["x", "y"], expression=postfix(XY, "x"), error="2")
SPACE = edit(LINE, variables=["x", "y", "z"], expression=postfix(XYZ, "z"), error="2")

tight("box", PLANE, region=box("-2 1, 0 5"))
tight("flat box", PLANE, region=box("2 2, 0 5"))
tight("segment", LINE, region=simplex("1, -1/2"))
TRIANGLE = tight("triangle", PLANE, region=simplex("0 0, 2 1, 1 3"))
TETRAHEDRON = tight("tetrahedron", SPACE, region=simplex("0 0 0, 0 1 0, 1 0 0, 1 1 2"))
SHAPE = tight("polygon", PLANE, region=ELL)
valid("model: clockwise polygon", SHAPE, region__vertices=ELL["vertices"][::-1])
valid("model: polygon with a straight angle", SHAPE, region=polygon("0 0, 1 0, 2 0, 0 2"))
valid(
    "model: polygon with two sides on one line",
    SHAPE,
    region=polygon("-1 0, 0 0, 1/2 1, 1 0, 2 0, 1/2 2"),
)
valid(
    "model: polygon that nearly touches itself",
    SHAPE,
    region=polygon(f"0 0, 2 0, 2 2, 1 {EPS}, 0 2"),
)
DISC = tight("tilted ellipse", PLANE, region=ellipsoid(XY("x^2 + x y + y^2 - 3")))
tight("shifted ellipsoid", SPACE, region=ellipsoid(XYZ("x^2 + 2 y^2 + 3 z^2 - 6 z")))
tight("rational half-width", LINE, region=ellipsoid(X("9 x^2 - 1")), error="1/3")
tight("rounded half-width", LINE, True, region=ellipsoid(X("x^2 - 2")), error="725/512")
tight("half-width below 1", LINE, True, region=ellipsoid(X("x^2 - 99999/100000")))
tight("half-width above 1", LINE, True, region=ellipsoid(X("x^2 - 1 - eps")), error="513/512")
tight("large half-width", LINE, True, region=ellipsoid(X("x^2 - 20000000")), error="4480")

forge("region 1", "collinear triangle (true)", TRIANGLE, region=simplex("0 0, 1 1, 2 2"))
forge("region 1", "repeated vertex of a simplex (true)", TRIANGLE, region=simplex("0 0, 2 1, 0 0"))
forge(
    "region 1", "simplex with four vertices (true)", TRIANGLE, region=simplex("0 0, 2 0, 0 2, 2 2")
)
forge("region 1", "face outside an integral (true)", TRIANGLE, region=simplex("0 0, 2 1"))
forge("region 1", "simplex of one point (true)", LINE, region=simplex("1"))
forge(
    "region 1", "flat tetrahedron (true)", TETRAHEDRON, region=simplex("0 0 0, 1 0 1, 0 1 1, 1 1 2")
)

for name, vertices in {
    "polygon of two vertices": "0 0, 2 1",
    "side of length 0": "0 0, 2 0, 2 0, 0 2",
    "first vertex repeated at the end": "0 0, 2 0, 0 2, 0 0",
    "flat polygon": "0 0, 1 1, 2 2",
    "side that doubles back": "0 0, 2 0, 1 0, 1 2",
    "last side doubles back": "2 0, 1 0, 1 2, 0 0",
    "polygon that crosses itself": "0 0, 2 0, 0 2, 1 2",
    "last side crosses another": "0 0, 1 0, 0 2, 2 2",
    "polygon that barely crosses itself": f"0 0, 2 0, 2 2, 1 {-EPS}, 0 2",
    "vertex on another side": "0 0, 2 0, 2 2, 1 0, 0 2",
    "vertex visited twice": "0 0, 2 0, 1 1, 2 2, 0 2, 1 1",
    "sides that overlap": "-1 0, 2 0, 2 2, 1 0, 0 0, -1 2",
    "polygon that goes round twice": "0 0, 2 0, 0 2, 0 0, 2 0, 0 2",
    "star that always turns left": "0 2, -1 -2, 2 1, -2 1, 1 -2",
}.items():
    forge("region 2", f"{name} (true)", SHAPE, region=polygon(vertices))
forge("region 2", "polygon in space (true)", SPACE, region=polygon("0 0 0, 1 0 0, 0 1 2"))
forge("region 2", "polygon on a line (true)", LINE, region=polygon("0, 1, -1"))

for name, quadric in {
    "quadric of degree 1": "x - 1",
    "quadric of degree 3": "x^2 + y^2 - 1 + eps x^3",
    "quadric of degree 2 in each variable": "x^2 + y^2 - 1 - eps x^2 y^2",
    "zero quadric": "0",
    "hyperbola": "x^2 - eps y^2 - 1",
    "indefinite quadric with a positive diagonal": "x^2 + 2 x y + eps x y + y^2 - 1",
    "strip": "x^2 + 2 x y + y^2 - 1",
    "quadric without x": "y^2 - 1",
    "outside of a disc": "1 - x^2 - y^2",
    "negative definite quadric": "-1 - x^2 - y^2",
    "ellipse of one point (true)": "x^2 - 2 x + 1 + y^2",
    "empty ellipse (true)": "x^2 + y^2 + eps",
}.items():
    forge("region 3", name, DISC, region=ellipsoid(XY(quadric)))
forge(
    "region 3",
    "only the last minor is negative",
    SPACE,
    region=ellipsoid(XYZ("x^2 + y^2 + z^2 - 6/5 x y - 6/5 y z - 6/5 x z - 1")),
)

# Steps without a piece, and the distance.

tight("Chebyshev norm", claim("4 x^3 - 3 x + 2", "2", 1))
tight("radius of a leaf", claim("x ~ 1/3 x^2 + 1/2", "x", "11/6"), region=box("-2 1"))
tight("sum", claim("x ~ 1/3, x^2 ~ 1/5, +", "x^2 + x", "8/15"))
tight("difference", claim("x ~ 1/3, x^2 ~ 1/5, -", "x - x^2", "8/15"))
tight("constant times a leaf", claim("-2 ~ 1/3, -3 x ~ 1/5, *", "6 x", "22/15"))
tight("leaf times a constant", claim("3 x ~ 1/5, 2 ~ 1/3, *", "6 x", "22/15"))
tight("zero times a leaf", claim("0 ~ 1/3, 3 x, *", "0", 1))
tight("power of a constant", claim("2 ~ 1, ^5", "32", 211))
tight("constant on a flat side", claim("x, x, *", "0", 4), region=box("2 2"))
SHIFTED = valid("model: exact on a shifted box", claim("x^2", "x^2", 0), region=box("1 5"))
forge("distance 1", "changed polynomial", SHIFTED, polynomial=X("x^2 + eps x"))
forge("distance 1", "polynomial given in s", SHIFTED, polynomial=X("4 x^2 + 12 x + 9"))
forge("distance 1", "negative error", SHIFTED, error=down(0))
forge("distance 1", "operands of a difference swapped", claim("x, 1, -", "1 - x", 0))
forge("distance 1", "box enlarged", LINE, region=box(f"-1 {up(1)}"))

# Products and powers.

SQUARE = tight("product", single("x, x, *", HALF, HALF))
FIFTH = valid("model: fifth power", claim("x, ^5", "x^5", 0, ("s^2", 0), ("s^4", 0), ("s^5", 0)))
valid("model: sixth power", claim("x, ^6", "x^6", 0, ("s^2", 0), ("s^3", 0), ("s^6", 0)))
tight("product with radii", single("x ~ 1/2, 2 x ~ 1/3, *", "2 s^2", "3/2"))

forge("model 1", "product without a piece (true)", SQUARE, witness=[])
forge("model 1", "piece left over (true)", SQUARE, witness=SQUARE["witness"] * 2)
forge("model 1", "piece for a leaf (true)", single("x", "s", 0))
forge("model 1", "piece for a product with a constant (true)", single("2, x, *", "2 s", 0))
forge("model 1", "power lacks its last piece", FIFTH, witness__2=DROP, polynomial=X("x^4"))
forge("model 2", "product's error lowered", single("x, x, *", HALF, down(HALF)))
forge("model 2", "product's radii lowered", single("x ~ 1/2, 2 x ~ 1/3, *", "2 s^2", down("3/2")))
forge("model 2", "changed product", single("x, x, *", "s^2 + eps s", 0))
forge("model 2", "negative error of a piece", single("x, x, *", "s^2", -EPS))
forge(
    "model 2",
    "power by other steps (true)",
    claim("x, ^6", "x^6", 0, ("s^2", 0), ("s^4", 0), ("s^6", 0)),
)
forge("model 2", "piece given in x (true)", single("x, ^2", "s^2", 0), region=box("0 2"))

# Reciprocals.

tight("reciprocal", single("1, 2 + 1/2 x ~ 1/2, /", HALF, HALF))
tight("negative reciprocal", single("1, x - 2, /", -HALF, HALF))
valid("model: division by a constant", claim("x, 3, /", "1/3 x", 0, ("1/3", 0)))
forge("model 1", "division by a constant without a piece (true)", claim("x, 3, /", "1/3 x", 0))
forge("model 3", "reciprocal's error lowered", single("1, 2 + 1/2 x ~ 1/2, /", HALF, down(HALF)))
forge("model 3", "reciprocal across zero", single("1, x, /", 1, 1000))
forge("model 3", "zero as a reciprocal", single("1, x, /", 0, 1000))
forge("model 3", "divisor vanishes at an end", single("1, 1 + x, /", 1, 10**40))
forge("model 3", "divisor's radius reaches zero", single("1, 1 ~ 1, /", 1, 10**40))
forge("model 3", "division by zero", claim("0, 0, /", "0", 0, ("0", 0)))

# Square roots. The bound is nearly sharp when the operand nearly vanishes.

ROOT, NEARLY = "1/4 + 1/8 x ~ 1/16, sqrt", 1 - EPS**2
valid("model: square root", single(ROOT, HALF, "3/8", ("2", 0)))
valid("model: exact square root", single("x^2 + 4 x + 4, sqrt", "s + 2", 0, ("1/2", HALF)))
valid("model: root of nearly zero", single(f"1 + {NEARLY} x, sqrt", 1, NEARLY, ("1", 0)))
forge("model 1", "root without its reciprocal (true)", single(ROOT, HALF, "3/8"))
forge("model 4", "root's error lowered (true)", single(ROOT, HALF, down("3/8"), ("2", 0)))
forge("model 4", "root's error too low", single(f"1 + {NEARLY} x, sqrt", 1, 1 - 2 * EPS, ("1", 0)))
forge("model 4", "negative root", single("4, sqrt", -2, 0, ("-1/2", 0)))
forge("model 4", "root of zero at an end", single("1/4 + 1/4 x, sqrt", HALF, 1, ("2", 0)))
forge("model 4", "root of a negative member", single("1/4 ~ 1/4 + eps, sqrt", HALF, 1, ("2", 0)))
forge("model 4", "root ignores its reciprocal's error", single("4, sqrt", 3, "1/2", ("1/10", 1)))
forge("model 3", "root that changes sign", single("x^2 + x + 1/4, sqrt", "s + 1/2", 0, ("1", 9)))

# Exponentials. Each valid error is CLEAR times its bound.

for name, expression, r, bound in (
    ("exp of a variable", "x, exp", 1, 8),
    ("exp of a radius", "0 ~ 1/2, exp", 1, 1),
    ("exp with 1.45 for a positive exponent", "69/200 x, exp", 1, Fraction(69, 50)),
    (
        "exp with 1.44 for a negative exponent",
        "-1 ~ 153/500, exp",
        0,
        exactly("exp", -1) + Fraction("0.306"),
    ),
    ("exp of an even operand", "1/2 x^2, exp", 1, 2),
):
    valid(f"model: {name}", single(expression, r, Fraction(round(bound * CLEAR * 2**40), 2**40)))
    forge(
        "model 5",
        f"{name}, error lowered (true)",
        single(expression, r, Fraction(int(bound / EPS) - 1) * EPS),
    )

DIGITS = Fraction(1, 10**100)
E_BELOW, PI_CUT = (value - value % DIGITS for value in (exactly("exp", 1), PI))
valid("model: e to 100 digits", single("1, exp", E_BELOW, DIGITS))
forge("model 5", "e with a wrong last digit", single("1, exp", E_BELOW - DIGITS, DIGITS))
forge("model 5", "exp too high at the centre", single("0, exp", "9/8", down("1/8")))
forge("model 5", "exp too low at the centre", single("0, exp", "7/8", down("1/8")))
forge("model 5", "exp without the factor for growth", single("x, exp", 1, "17/10"))
forge("model 5", "exp passes a radius on unchanged", single("0 ~ 1/2, exp", 1, "16/25"))

# Logarithms.

for name, expression, tau in (
    ("log of a variable", "1 + 1/2 x, log", 1),
    ("log of a radius", "1 ~ 1/2, log", 0),
):
    valid(f"model: {name}", single(expression, 0, CLEAR, ("1", tau)))
    forge("model 6", f"{name}, error lowered (true)", single(expression, 0, down(1), ("1", tau)))
    forge("model 6", f"{name}, error too low", single(expression, 0, "69/100", ("1", tau)))
forge("model 1", "log without its reciprocal (true)", single("1, log", 0, 1))
forge("model 6", "log too high at the centre", single("1, log", HALF, down(HALF), ("1", 0)))
forge("model 6", "log too low at the centre", single("1, log", -HALF, down(HALF), ("1", 0)))
forge("model 6", "log of a negative number", single("-1, log", 0, 9, ("-1", 0)))
forge("model 6", "log of a radius that reaches zero", single("1 ~ 1, log", 0, 9, ("1", 0)))
forge("model 6", "log of a radius that passes zero", single("1 ~ 2, log", 0, 9, ("1", 0)))
forge("model 3", "log of zero at an end", single("1 + x, log", 0, 99, ("1", 9)))

# Sines and cosines. Near 0 the bound on the sine is nearly sharp.


def circle(expression, r, eta, t, tau):
    answer, error = (r, eta) if expression.endswith("sin") else (t, tau)
    return edit(claim(expression, "0", error, (r, eta), (t, tau)), polynomial=S(answer))


SMALL = Fraction(1, 10**20)
valid("model: sine of a variable", circle("1/2 x, sin", "0", HALF * CLEAR, "1", 7))
valid("model: cosine of a radius", circle("0 ~ 1/2, cos", "0", 7, "1", HALF * CLEAR))
forge("model 1", "sine without its cosine (true)", single("0, sin", 0, 1))
forge("model 7", "wrong sine at the centre", circle("0, sin", "1/8", down("1/8"), "1", 1))
forge("model 7", "wrong cosine at the centre", circle("0, cos", "0", 1, "7/8", down("1/8")))
forge("model 7", "sine with the wrong slope", circle(f"{SMALL} x, sin", "0", down(SMALL), "1", 1))
forge("model 7", "cosine with the wrong slope", circle("0, cos", "0", 1, "1 + 1/8 s", down("1/8")))
forge("model 7", "sine drops a radius", circle(f"0 ~ {SMALL}, sin", "0", down(SMALL), "1", 1))
forge("model 7", "unused cosine too tight (true)", circle("1/2 x, sin", "0", 1, "1", down(HALF)))
forge("model 7", "unused sine too tight (true)", circle("1/2 x, cos", "0", down(HALF), "1", 1))
forge("model 7", "cosine given first", single("0, sin", 1, HALF, ("0", HALF)))
forge("model 7", "sine of the opposite angle", circle("1/8 x, sin", "-1/8 s", "1/5", "1", "1/5"))

# Arctangents.

valid("model: atan of a variable", single("1/2 x, atan", 0, HALF * CLEAR))
valid("model: atan starting at 2", single("10, atan", 2, "3/5"))
valid("model: atan starting at -2", single("-10, atan", -2, "3/5"))
forge("model 8", "atan starting above 2 (true)", single("10, atan", up(2), "3/5"))
forge("model 8", "atan starting below -2 (true)", single("-10, atan", down(-2), "3/5"))
forge("model 8", "atan a full turn away", single("0, atan", "710/113", "1/100"))
forge("model 8", "atan half a turn away", single("-10, atan", "167/100", "1/100"))
forge("model 8", "wrong atan at the centre", single("0, atan", -SMALL, down(SMALL)))
forge("model 8", "atan with the wrong slope", single(f"{SMALL} x, atan", 0, down(SMALL)))
forge("model 8", "atan drops a radius", single(f"0 ~ {SMALL}, atan", 0, down(SMALL)))

# Pi.

valid("model: pi from above", single("pi", "22/7", "1/790"))
valid("model: pi to 100 digits", single("pi", PI_CUT, DIGITS))
forge("model 1", "pi without a piece (true)", claim("pi", "3", 1))
forge("model 9", "wrong pi, too high", single("pi", "22/7", "1/791"))
forge("model 9", "wrong pi, too low", single("pi", 3, "14159265358979323846/100000000000000000000"))
forge("model 9", "wrong pi in the last digit", single("pi", PI_CUT - DIGITS, DIGITS))
forge("model 9", "rational pi", single("pi", PI_CUT, 0))
forge("model 9", "pi with a slope", single("pi", "22/7 + s", "1/790"))
forge("model 9", "pi with a tiny slope (true)", single("pi", "22/7 + eps s", "1/790"))

# Every function, at an operand for which each term of its bound counts. The numbers are the
# conditions of its pieces, in order.

OPERAND = "1/2 + 1/4 x - 1/8 y ~ 1/1000"
for function, rules in {
    "sqrt": "43",
    "exp": "5",
    "log": "63",
    "sin": "77",
    "cos": "77",
    "tan": "7732",
    "atan": "8",
    "sinh": "55",
    "cosh": "55",
    "tanh": "5532",
    "^3": "22",
    "x + y + 3, /": "32",
    "pi, *": "9",
}.items():
    text, has_slack = f"{OPERAND}, {function}", function != "^3"
    tight(f"leaf, {function}", made(text), has_slack)
    for k, rule in enumerate(rules):
        name = f"leaf, {function}, with piece {k + 1} too tight" + " (true)" * has_slack
        forge(f"model {rule}", name, made(text, short=k))

NESTED = "1/4 x, sin, y, *, exp, 2 + y, log, pi, +, sqrt, /"
tight("nested functions", made(NESTED), True)
EXP, SINE = made("1/4 x, exp", 4), made("1/4 x, sin", 4)
forge("model 5", "model of another expression", EXP, expression=postfix(XY, "1/5 x, exp"))
forge("model 5", "model of another variable", EXP, expression=postfix(XY, "1/4 x + 1/8 y, exp"))
forge("model 5", "model of another box", EXP, region=box("0 4, -1/4 1/4"))
forge("model 8", "model of another function", EXP, expression__1="atan")
forge("distance 1", "sine passed off as the cosine", SINE, expression__1="cos")
forge("distance 1", "sinh passed off as cosh", made("1/4 x, sinh"), expression__1="cosh")

# Syntax.

LEAF = ball(X, "x")
for name, expression in {
    "empty expression": [],
    "expression leaves two values": [LEAF, LEAF],
    "sum lacks an operand": [LEAF, "+"],
    "operand comes too late": [LEAF, "+", LEAF],
    "function lacks an operand": ["exp", LEAF],
    "power lacks an operand": [2, LEAF],
    "first power": [LEAF, 1],
    "zeroth power": [LEAF, 0],
    "negative power": [LEAF, -2],
    "power that is a truth value": [LEAF, True],
    "power that is a string": [LEAF, "2"],
    "unknown function": [LEAF, "abs"],
    "function in capitals": [LEAF, "Exp"],
    "variable as a step": ["x"],
    "u in a model": ["u"],
    "nested expression": [[LEAF]],
    "null step": [LEAF, None],
    "leaf for an expression": LEAF,
    "negative rad in a leaf": [ball(X, "x", "-1 eps")],
    "negative term in a positive rad": [ball(X, "0", "1/2 - eps x^2")],
    "complex leaf": [ball(X, "x + eps i")],
    "leaf with a zero imaginary part": [{"mid": [[[1], "1", "0"]], "rad": []}],
    "leaf without rad": [{"mid": X("x")}],
    "leaf with another key": [{**LEAF, "method": "leaf"}],
    "leaf in two variables": [ball(XY, "x")],
    "leaf with a repeated term": [{"mid": X("1/2 x") * 2, "rad": []}],
}.items():
    forge("syntax", name, LINE, expression=expression)

forge("syntax", "model of version 1", LINE, version=1)
forge("syntax", "model of version 3", LINE, version=3)
forge("syntax", "model with symbols", LINE, symbols=[])
forge("syntax", "model without a witness", LINE, witness=DROP)
forge("syntax", "complex polynomial of a model", LINE, polynomial=X("eps i"))
forge("syntax", "piece without an error", SQUARE, witness__0__error=DROP)
forge("syntax", "complex piece", SQUARE, witness__0__polynomial=X("1/2 + eps i"))
forge("syntax", "unknown region", LINE, region__method="ball")
forge("syntax", "region without a method", LINE, region__method=DROP)
forge("syntax", "region with the keys of two methods", LINE, region__vertices=points("0, 1"))
forge("syntax", "region's box is reversed", LINE, region=box("1 -1"))
forge("syntax", "region's box lacks a side", PLANE, region=box("0 1"))
forge("syntax", "vertex lacks a coordinate", TRIANGLE, region__vertices__2=["1"])
forge("syntax", "complex quadric of a region", DISC, region=ellipsoid(XY("x^2 + y^2 - 1 + eps i")))


TINY = Fraction(1, 10**500)

# Nothing cancels.

forge("distance 1", "equal leaves with radii cancel", claim("x ~ 1, x ~ 1, -", "0", 0))
forge("model 3", "x over x", claim("x, x, /", "1", 0, ("1", 0), ("1", 0)))
forge("model 6", "zero times a missing log", claim("0, -1, log, *", "0", 0, ("0", 1), ("-1", 0)))
forge(
    "model 4",
    "root of a square on the negative axis",
    claim("x - 2, ^2, sqrt", "x - 2", 0, ("s^2 - 4 s + 4", 0), ("s - 2", 0), ("-1/2", "1/2")),
)

# Singular points.

forge(
    "model 3",
    "tan across its pole",
    claim(f"{PI_BELOW / 2} + 1/8 x, tan", "0", 99, ("1", "1/7"), ("0", "1/7"), ("1", 99)),
)
forge(
    "model 4",
    "root of zero on a flat box",
    single("x, sqrt", EPS, 1, (str(1 / EPS), 0)),
    region=box("0 0"),
)

# Numbers beyond the range or the precision of a float.

forge("model 5", "exp that underflows", single("-1000, exp", 0, TINY))
forge(
    "model 6",
    "log of a number that rounds to 1",
    single(f"{1 + EPS}, log", 0, TINY, ("1", 2 * EPS)),
)
forge(
    "model 7",
    "sine of a rounded argument",
    circle(
        f"{10**23}, sin",
        str(Fraction(math.sin(1e23))),
        "1/1000",
        str(Fraction(math.cos(1e23))),
        "1/1000",
    ),
)
forge("model 7", "sine of nearly pi", circle(f"{PI_BELOW}, sin", "0", EPS**3, "-1", EPS**3))
forge("model 8", "atan of a huge number", single(f"{10**20}, atan", exactly("atan", 10**40), EPS))
