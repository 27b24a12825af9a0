"""Valid and forged certificates: bound of version 2, with the conditions on range witnesses."""

from fractions import Fraction

from forging import DROP, EPS, XY, X, down, edit, forge, up, valid
from kinds.function_tools import (
    CHEBYSHEV,
    ELL,
    XYZ,
    Run,
    S,
    begin,
    box,
    cells,
    ellipsoid,
    interval,
    modelled,
    multipliers,
    piece,
    plain,
    points,
    polygon,
    postfix,
    scaled,
    simplex,
    triangles,
)

VARIABLES = {X: "x", XY: "x y", XYZ: "x y z"}


def claim(spell, expression, region, lower, upper, witness, model=()):
    witness = witness if witness["method"] == "plain" else modelled(witness, model)
    base = begin("bound", VARIABLES[spell], expression=postfix(spell, expression), region=region)
    return interval(base, lower, upper, witness=witness)


def tight(rule, name, base, slack=""):
    """A valid certificate, and forgeries of each bound. Those named in `slack` stay true."""
    valid(f"bound: {name}", base)
    for key, moved in (("lower", up), ("upper", down)):
        mark = " (true)" * (key in slack)
        forge(rule, f"{name}, {key} bound moved in{mark}", base, **{key: moved(base[key])})
    return base


def groups(*parts):
    parts = [{"lower": str(a), "upper": str(b), "subdivision": list(k)} for a, b, *k in parts]
    return {"method": "groups", "parts": parts}


def image(rows):
    return {"method": "ball", "map": points(rows)}


# Plain witnesses.

PLAIN = tight(
    "bound 3", "plain leaf", claim(X, "x^2 ~ 1/10", box("-2 2"), "-1/10", "41/10", plain(1, 0, 0))
)
tight(
    "bound 3", "plain leaf on a flat box", claim(XY, "x y ~ x", box("-2 -2, 0 1"), -4, 2, plain(0))
)
forge("bound 2", "plain witness with a gap", PLAIN, region=box("0 4"), witness=plain(1, 0))
forge("bound 4", "plain witness on a simplex (true)", PLAIN, region=simplex("-2, 2"))
forge("bound 4", "plain witness on an ellipsoid (true)", PLAIN, region=ellipsoid(X("x^2 - 4")))
forge("bound 4", "plain witness on a polygon (true)", claim(XY, "x", ELL, 0, 2, plain(0)))
forge("bound 4", "plain witness of the first leaf", PLAIN, expression=[*PLAIN["expression"], "exp"])
forge("bound 4", "plain witness of a sum (true)", claim(X, "x, 0, +", box("0 1"), 0, 1, plain(0)))
forge("bound 4", "plain witness of pi (true)", claim(X, "pi", box("0 1"), 3, 4, plain(0)))

# Chebyshev coefficients, and cells.

SADDLE = claim(XY, "x y - x + 3 ~ 1/10", box("-2 2, 0 2"), "9/10", "51/10", CHEBYSHEV)
tight("range 2", "Chebyshev saddle", SADDLE)
tight("range 2", "Chebyshev square", claim(X, "x^2", simplex("-1, 1"), 0, 1, CHEBYSHEV))
tight("range 2", "Chebyshev zero", claim(XY, "0", ELL, 0, 0, CHEBYSHEV))
tight(
    "range 2",
    "Chebyshev product",
    claim(X, "x, ^2", box("-1 1"), 0, 1, CHEBYSHEV, [piece(S("1/2"), "1/2")]),
)
CELLS = tight(
    "range 3",
    "cells of the cube",
    claim(X, "x^2 ~ 1/10", box("-1 3"), "-1/10", "91/10", cells(1, 1, 0, 0, 0)),
)
tight(
    "range 3",
    "cells around a disc",
    claim(XY, "y^2", ellipsoid(XY("x^2 + y^2 - 4")), 0, 4, cells(2, 0, 0)),
)
tight("range 3", "cells of a constant", claim(XY, "-2", ELL, -2, -2, cells(0)))
forge("range 3", "cells in the other order (true)", CELLS, witness__range=cells(1, 0, 1, 0, 0))
forge("range 3", "cells hold at the corners only", CELLS, witness__range=cells(0), lower="9/10")
forge("range 1", "last cell left out", CELLS, witness__range=cells(1, 1, 0, 0), upper="11/10")
forge("range 1", "no cells", CELLS, witness__range=cells(), upper="0")
forge("range 1", "cell after the end (true)", CELLS, witness__range=cells(1, 1, 0, 0, 0, 0))
forge("range 1", "cube lacks that side (true)", CELLS, witness__range=cells(2, 0, 0), lower="-9")

EXP = Run(postfix(X, "x, exp"), scaled([("0", "1")]), 6)
ENDS = EXP.p([Fraction(-1)]) - EXP.alpha, EXP.p([Fraction(1)]) + EXP.alpha
RISING = tight(
    "range 3",
    "exponential",
    claim(X, "x, exp", box("0 1"), *ENDS, cells(0), EXP.model),
    "lower upper",
)
forge("model 5", "model of another exponential", RISING, expression=postfix(X, "2 x, exp"))
forge("model 1", "model left out (true)", RISING, witness__model=[])
forge(
    "region 2",
    "bound on a crossed polygon (true)",
    claim(XY, "x", polygon("0 0, 2 0, 0 2, 1 2"), 0, 2, CHEBYSHEV),
)
forge("region 1", "bound on a face (true)", claim(XY, "x", simplex("0 0, 2 1"), 0, 2, CHEBYSHEV))
forge(
    "region 3",
    "bound on a hyperbola",
    claim(XY, "x", ellipsoid(XY("x^2 - y^2 - 1")), -1, 1, CHEBYSHEV),
)

# Groups.

CUBE, OUTER, MIDDLE = box("-1 1, -1 1, -1 1"), (-1, 1, 0), (0, 2, 2, 0, 0)
GROUPS = tight(
    "range 4",
    "two groups",
    claim(XYZ, "1 + x z + 2 y^2 ~ 1/2", CUBE, "-1/2", "9/2", groups(OUTER, MIDDLE)),
)
CHAIN = tight(
    "range 4", "chain of variables", claim(XYZ, "x z + y z", CUBE, -2, 2, groups((-2, 2, 0)))
)
ABSENT = tight("range 4", "group of the last variable", claim(XY, "y", ELL, 0, 2, groups(OUTER)))
tight("range 4", "no groups", claim(X, "3", box("0 1"), 3, 3, groups()))
forge("range 4", "group left out", GROUPS, witness__range=groups(OUTER), upper="5/2")
forge(
    "range 4",
    "group too many",
    GROUPS,
    witness__range=groups(OUTER, MIDDLE, (0, -1, 0)),
    upper="7/2",
)
forge("range 4", "chain split in two (true)", CHAIN, witness__range=groups((-2, 2, 0), (0, 0, 0)))
forge(
    "range 4",
    "group for an absent variable (true)",
    ABSENT,
    witness__range=groups(OUTER, (0, 0, 0)),
)
forge("range 3", "groups swapped (true)", GROUPS, witness__range=groups(MIDDLE, OUTER))
forge(
    "range 3",
    "group's lower bound raised",
    GROUPS,
    witness__range__parts__0__lower=up(-1),
    lower=up("-1/2"),
)
forge(
    "range 3",
    "group's upper bound lowered",
    GROUPS,
    witness__range__parts__1__upper=down(2),
    upper=down("9/2"),
)
forge(
    "range 3",
    "side counted within its group (true)",
    GROUPS,
    witness__range__parts__1__subdivision=[1, 0, 0],
)
forge("range 1", "group with a gap (true)", GROUPS, witness__range__parts__1__subdivision=[2, 0])

# Simplices. On each of these regions, the bounding box would give wider bounds.

CORNER, FAN = simplex("0 0, 2 0, 0 2"), "012 023 034 045"
TRIANGLE = tight("range 3", "triangle", claim(XY, "x + y", CORNER, 0, 2, triangles("012")))
tight(
    "range 2", "Chebyshev triangle", claim(XY, "x + y", CORNER, 0, 2, triangles("012", CHEBYSHEV))
)
tight(
    "range 3",
    "cells of a triangle",
    claim(XY, "x y", CORNER, 0, 1, triangles("012", cells(2, 0, 0))),
)
SOLID = simplex("1 0 0, 0 0 1, 0 1 0, 0 0 0")
tight("range 3", "tetrahedron", claim(XYZ, "x + 2 y + 3 z", SOLID, 0, 3, triangles("0123")))
SHAPE = tight("range 3", "polygon", claim(XY, "x + y", ELL, 0, 3, triangles(FAN)))
CLOCKWISE = valid(
    "bound: clockwise polygon",
    SHAPE,
    region__vertices=ELL["vertices"][::-1],
    witness__range=triangles("501 512 523 534"),
)
STRAIGHT = valid(
    "bound: straight angle",
    claim(XY, "x + y", polygon("0 0, 1 0, 2 0, 0 2"), 0, 2, triangles("013 123")),
)
KITE = valid(
    "bound: thin triangle",
    claim(XY, "x + y", polygon(f"0 0, 2 0, {up(1)} 1, 0 2"), 0, up(2), triangles("013 123")),
)

forge("range 1", "simplices of a box (true)", TRIANGLE, region=box("0 1, 0 1"))
forge(
    "range 1",
    "simplices of an ellipsoid (true)",
    TRIANGLE,
    region=ellipsoid(XY("x^2 + y^2 - 1")),
    lower="-2",
)
forge(
    "range 1",
    "triangle with a gap in its cells (true)",
    TRIANGLE,
    witness__range=triangles("012", cells(1, 0)),
)
forge(
    "range 3",
    "fails in the last triangle only",
    SHAPE,
    expression=postfix(XY, "y - x"),
    lower="-2",
    upper=down(2),
)
forge("range 5", "triangles that leave a gap", KITE, witness__range=triangles("013"), upper="2")
forge(
    "range 5",
    "gap and overlap of equal area",
    claim(XY, "x + y", polygon("0 0, 2 0, 2 2, 0 2"), 0, 2, triangles("013 130")),
)
forge("range 5", "inner triangle left out (true)", SHAPE, witness__range=triangles("123 345 501"))
forge("range 5", "polygon without triangles", SHAPE, witness__range=triangles(""), upper="0")
forge("range 5", "triangle given twice (true)", SHAPE, witness__range=triangles(f"{FAN} 012"))
forge("range 5", "polygon covered twice (true)", SHAPE, witness__range=triangles(f"{FAN} {FAN}"))
forge("range 5", "triangle over the notch (true)", SHAPE, witness__range=triangles(f"{FAN} 243"))
forge(
    "range 5",
    "negative triangle with the right edges (true)",
    SHAPE,
    witness__range=triangles("234 245 250 201"),
)
forge(
    "range 5",
    "triangles against the orientation (true)",
    CLOCKWISE,
    witness__range=triangles("105 215 325 435"),
)
forge("range 5", "triangle of area 0 (true)", STRAIGHT, witness__range=triangles("012 023"))
forge("range 5", "edge spans two sides (true)", STRAIGHT, witness__range=triangles("023"))
forge("range 5", "triangle with a missing vertex (true)", KITE, witness__range=triangles("413 123"))
forge("range 5", "part with four vertices (true)", KITE, witness__range=triangles("0123"))
forge("range 5", "simplex in another order (true)", TRIANGLE, witness__range=triangles("120"))
forge("range 5", "simplex given twice (true)", TRIANGLE, witness__range=triangles("012 012"))
forge("range 5", "simplex without a part", TRIANGLE, witness__range=triangles(""), upper="0")
forge(
    "range 5",
    "simplex collapsed to an edge",
    TRIANGLE,
    expression=postfix(XY, "y"),
    witness__range=triangles("011"),
    upper="0",
)
forge(
    "range 5",
    "edge for a simplex",
    TRIANGLE,
    expression=postfix(XY, "y"),
    witness__range=triangles("01"),
    upper="0",
)

# Multipliers. In scaled coordinates, the ellipse is the unit disc.

E, MINUS_E = "1/4 x^2 - 1/2 x + y^2 - 3/4", "-1/4 x^2 + 1/2 x - y^2 + 3/4"
ELLIPSE, QUARTERS = ellipsoid(XY(E)), [1, 2, 0, 0, 2, 0, 0]
BOWL = tight(
    "range 6",
    "multiplier for the upper bound",
    claim(XY, E, ELLIPSE, -1, 0, multipliers(QUARTERS, *["0 1"] * 4)),
)
DOME = tight(
    "range 6",
    "multiplier for the lower bound",
    claim(XY, MINUS_E, ELLIPSE, 0, 1, multipliers(QUARTERS, *["1 0"] * 4)),
)
SLOPE = tight(
    "range 6",
    "multipliers raise the degree",
    claim(XY, "x", ELLIPSE, -1, 3, multipliers(QUARTERS, "1 0", "1 0", "0 1", "0 1")),
)
NOTCH = [1, 0, 1, 0, 1, 0, 2, 0, 2, 0, 2, 0, 0]  # the last cell is [3/4, 1] x [3/4, 1]
DROPPED = valid(
    "bound: dropped cell", BOWL, lower="-2", witness__range=multipliers(NOTCH, *["0 1"] * 6, None)
)
ROUND = ellipsoid(XYZ("x^2 + y^2 + z^2 - 1"))
HIGH = valid(
    "bound: cell dropped in a higher degree",
    claim(XYZ, "z^10", ROUND, -1, 1, multipliers(NOTCH, *["0 0"] * 6, None)),
)

forge("range 1", "multipliers on a box (true)", SLOPE, region=box("-1 3, -1 1"))
forge("range 1", "multipliers on a polygon (true)", SLOPE, region=ELL)
forge(
    "range 1",
    "multipliers with a gap",
    SLOPE,
    witness__range=multipliers([1, 2, 0, 0], "0 0", "0 0"),
    upper="1",
)
forge(
    "range 6",
    "dropped cell that meets the region",
    SLOPE,
    witness__range=multipliers([1, 0, 0], "0 0", None),
    upper="1",
)
forge(
    "range 6",
    "dropped cell with its corners outside",
    SLOPE,
    witness__range=multipliers([0], None),
    upper="0",
)
forge(
    "range 6",
    "dropped cell that touches the region (true)",
    claim(
        XY,
        "x",
        ellipsoid(XY("x^2 + x y + y^2 - 3")),
        -2,
        2,
        multipliers([1, 0, 1, 0, 2, 0, 2, 0, 0], *["0 0"] * 4, None),
    ),
)
forge("range 6", "cell dropped in too low a degree (true)", HIGH, expression=postfix(XYZ, "z^8"))
forge(
    "range 6",
    "entries in reverse (true)",
    DROPPED,
    witness__range=multipliers(NOTCH, None, *["0 1"] * 6),
)
forge(
    "range 6",
    "cells without entries",
    SLOPE,
    witness__range=multipliers(QUARTERS, "0 0", "0 0"),
    upper="1",
)
forge("range 6", "entry too many (true)", BOWL, witness__range=multipliers(QUARTERS, *["0 1"] * 5))
forge(
    "range 6",
    "negative multiplier for the lower bound",
    BOWL,
    lower=up(-1),
    witness__range=multipliers(QUARTERS, *[f"{-EPS} 1"] * 4),
)
forge(
    "range 6",
    "negative multiplier for the upper bound",
    DOME,
    upper=down(1),
    witness__range=multipliers(QUARTERS, *[f"1 {-EPS}"] * 4),
)
forge(
    "range 6",
    "multipliers swapped (true)",
    BOWL,
    witness__range=multipliers(QUARTERS, *["1 0"] * 4),
)

# The image of a ball.

DISC, UNIT = ellipsoid(XY("4 x^2 + 4 y^2 - 4")), image("1 0, 0 1")
LEVEL = tight("range 7", "ball", claim(XY, "y ~ 1/2", DISC, "-3/2", "3/2", UNIT))
TILTED = claim(
    XY, "y - 3/4 x", ellipsoid(XY("25/16 x^2 - 3/2 x y + y^2 - 1")), -1, 1, image("1 0, 3/5 4/5")
)
tight("range 7", "tilted ball", TILTED)
tight(
    "range 7",
    "ball in one variable",
    claim(X, "2 x^2 - 4 x + 1", ellipsoid(X("x^2 - 2 x")), -1, 1, image("-1")),
)
tight(
    "range 7",
    "ball with even powers",
    claim(XY, "x^2 + y^2", DISC, "-3/2", "3/2", UNIT),
    "lower upper",
)
tight("range 7", "ball with a constant", claim(XY, "x + 2", DISC, -3, 3, UNIT), "lower")
tight("range 7", "ball in space", claim(XYZ, "z^3", ROUND, -1, 1, image("1 0 0, 0 1 0, 0 0 1")))
tight(
    "range 7",
    "ball with every parity",
    claim(XYZ, "x + y - z + y z", ROUND, -4, 4, image("1 0 0, 0 1 0, 0 0 1")),
    "lower upper",
)
valid("bound: larger ball", LEVEL, witness__range=image("0 3, 1 0"))

LEVEL = edit(LEVEL, expression=postfix(XY, "y"))
forge("range 1", "ball for a box (true)", LEVEL, region=box("-1 1, -1 1"))
forge("range 1", "ball for a simplex (true)", LEVEL, region=simplex("-1 -1, 1 -1, 0 1"))
forge(
    "range 7",
    "ball shrunk along its last axis",
    interval(LEVEL, up(-1), down(1)),
    witness__range=image(f"1 0, 0 {down(1)}"),
)
forge(
    "range 7",
    "ball shrunk along its first axis",
    interval(LEVEL, up(-1), down(1)),
    witness__range=image(f"0 1, {down(1)} 0"),
)
forge(
    "range 7",
    "ball that ignores r",
    interval(LEVEL, "-1/2", "1/2"),
    witness__range=image("1/2 0, 0 1/2"),
)
forge(
    "range 7",
    "sheared ball with unit columns",
    interval(LEVEL, "-4/5", "4/5"),
    witness__range=image("1 3/5, 0 4/5"),
)
forge("range 7", "singular map", interval(LEVEL, 0, 0), witness__range=image("9 9, 0 0"))
forge(
    "range 7",
    "transposed map (true)",
    interval(TILTED, -9, 9),
    witness__range=image("1 3/5, 0 4/5"),
)

# Syntax.

forge("syntax", "u in a bound", PLAIN, expression=["u"])
forge("syntax", "bound of version 2 marked as 1", PLAIN, version=1)
forge("syntax", "range witness for a bound's witness", SADDLE, witness=CHEBYSHEV)
forge("syntax", "plain witness for a range witness", SADDLE, witness__range=plain(0))
forge("syntax", "modelled witness without a model", SADDLE, witness__model=DROP)
forge("syntax", "Chebyshev witness with a subdivision", SADDLE, witness__range__subdivision=[0])
forge(
    "syntax",
    "groups within a simplex",
    TRIANGLE,
    witness__range=triangles("012", groups((-9, 9, 0))),
)
forge("syntax", "negative vertex of a part", KITE, witness__range__parts__0__vertices=[0, 1, -1])
forge("syntax", "one multiplier", BOWL, witness__range__cells__0=["1"])
forge("syntax", "map lacks a row", LEVEL, witness__range=image("1 0"))
forge("syntax", "map with a long row", LEVEL, witness__range=image("1 0 0, 0 1 0"))

# Polynomials and regions with the least that they can hold, and a first cell that is dropped.

for witness in cells(0), multipliers([0], "0 0"), UNIT:
    ZERO = valid(f"bound: zero by {witness['method']}", claim(XY, "0", DISC, 0, 0, witness))
SEGMENT = valid(
    "bound: a segment as a simplex", claim(X, "x", simplex("3, 1"), 1, 3, triangles("01"))
)
valid("bound: a variable named X", SEGMENT, variables=["X"])

CORNER = [1, 1, 1, 2, 2, 2, *[0] * 7]  # the first cell is [-1, -3/4] x [-1, -3/4]
FIRST = claim(XY, "x", DISC, -1, 1, multipliers(CORNER, None, *["0 0"] * 6))
valid("bound: first cell dropped", FIRST)
forge("range 6", "false after a dropped cell", FIRST, upper="1/2")

forge("region 2", "polygon without vertices", ZERO, region={"method": "polygon", "vertices": []})
forge(
    "syntax",
    "boolean exponent after an equal number",
    edit(FIRST, expression=postfix(XY, "x y")),
    expression__0__mid__0__0=[1, True],
)
