"""Valid and forged certificates of version 3: covers, their charts and weights, and their syntax."""

from forging import DROP, XY, X
from kinds.cells.forgeries import (
    CELL,
    NEW,
    UNIT,
    bound,
    cell,
    cover,
    cut,
    expression,
    forge,
    integral,
    stated,
    tight,
    valid,
    wide,
)
from kinds.function_tools import ELL, XYZ, box, ellipsoid, piece, polygon, simplex

THIRDS = [(1, "1/3"), CELL, (2, "1/4"), CELL, CELL]
BRICK = tight("box", integral("x y^2 ~ 1/8", box("1 3, -1 2"), XY, plan=THIRDS), "both")
tight("flat box", integral("x ~ 1", box("0 1, 2 2"), XY), "both")
tight("radius on each cell", integral("0 ~ x", box("0 4"), plan=[(1, "1/4"), CELL, CELL]))
CORNER = simplex("1 0, 0 3, 4 1")
tight("triangle", integral("x^2 y ~ 1/8", CORNER, XY, plan=THIRDS), "both")
SOLID = simplex("0 0 0, 2 0 0, 0 3 0, 0 1 1")
tight("tetrahedron", integral("x + y z", SOLID, XYZ, plan=[(3, "1/3"), CELL, CELL]), "both")
EDGE = integral("x - 3", simplex("0 0, 1 1"), XY, plan=THIRDS)
tight("edge of irrational length", EDGE, "both")
for key, other in ("lower", "upper"), ("upper", "lower"):
    forge("integral 2", f"wrong root for the {key} bound", EDGE, **{key: EDGE[other]})
tight("face in space", integral("z^2", simplex("1 0 0, 0 1 0, 0 0 2"), XYZ), "both")
FAN = "012 023 034 045"
SHAPE = tight("polygon", integral("x^2", ELL, XY, triangles=FAN), "both")
PLAIN = tight("area of a triangle", integral("1", simplex("0 0, 2 0, 0 3"), XY), "both")
forge("integral 2", "weight without its t", PLAIN, lower="6", upper="6")
forge("integral 2", "weight without the factor", PLAIN, lower="1/2", upper="1/2")
HALVES = valid("unequal cells", integral("x", plan=[(1, "1/4"), CELL, CELL]))
forge("integral 2", "cells of equal weight", HALVES, lower="3/4", upper="3/4")

# Ellipsoids. A half-width above the root of 2 keeps the factor of the chart away from 1.
ROD, TILTED = ellipsoid(X("x^2 + 2 x - 1")), ellipsoid(XY("2 x^2 + 1/2 x y + y^2 - x - 1"))
tight("integral on an ellipsoid of one variable", integral("x^3 + 1 ~ 1/9 x", ROD))
tight("range on an ellipsoid of one variable", bound("x^2 - x ~ 1/9 x", ROD))
tight("zero on an ellipsoid", bound("0", ROD), "both")
tight("ellipse", integral("y + 2 ~ 1/9 y", TILTED, XY, plan=[(2, "1/2"), CELL, CELL]))
LENGTH = valid("length of an ellipsoid", integral("1", ROD))
forge("model 4", "root of the chart understated (true)", wide(integral("1", ROD, short=0)))
forge("model 3", "factor of the chart understated (true)", wide(integral("1", ROD, short=2)))
forge("model 2", "radius of the chart understated (true)", wide(integral("x, x, *", ROD, short=3)))
forge("model 1", "ellipsoid without its chart (true)", wide(LENGTH), witness=cover(cell(), cell()))
forge("cover 2", "chart left out", LENGTH, witness__entries__1=DROP, lower="1", upper="2")

# Triangles.
STRAIGHT = polygon("0 0, 1 0, 2 0, 0 2")
valid("vertex on a straight side", integral("1", STRAIGHT, XY, triangles="013 123"))
forge("cover 1", "flat triangle (true)", integral("1", STRAIGHT, XY, triangles="012 023"))
forge("cover 1", "side that skips a vertex (true)", integral("1", STRAIGHT, XY, triangles="023"))
for name, triangles in {
    "triangle left out": "012 023 034",
    "triangle twice": f"{FAN} 045",
    "notch filled": f"{FAN} 243",
    "triangles that cancel (true)": f"{FAN} 015 051",
    "clockwise triangles": "021 032 043 054",
    "fan that leaves the polygon (true)": "234 245 250 201",
    "triangle with a vertex twice (true)": f"{FAN} 001",
}.items():
    forge("cover 1", name, integral("1", ELL, XY, triangles=triangles))
forge("cover 1", "polygon without triangles", SHAPE, witness=cover(), lower="0", upper="0")
forge("cover 1", "vertex that is not there (true)", SHAPE, witness__triangles__0=[6, 1, 2])
forge("cover 1", "triangle of four vertices (true)", SHAPE, witness__triangles__0=[0, 1, 2, 0])
forge("cover 1", "triangle of two vertices (true)", SHAPE, witness__triangles__0=[0, 1])
for name, base in {"box": BRICK, "simplex": PLAIN, "ellipsoid": LENGTH}.items():
    forge("cover 1", f"triangles on a {name} (true)", base, witness__triangles=[[0, 1, 2]])

# Cuts.
RAMP = tight("ramp", bound("x", plan=[(1, "1/2"), CELL, CELL]), "both")
forge("cover 2", "cell left out of a range", RAMP, witness__entries__2=DROP, upper="1/2")
forge("cover 2", "cell left out", HALVES, witness__entries__2=DROP, lower="1/32", upper="1/32")
forge("cover 2", "no cells", HALVES, witness=cover(), lower="0", upper="0")
forge("cover 2", "cell too many (true)", wide(RAMP), witness=cover(cell(), cell()))
forge("cover 2", "cut after the end (true)", wide(RAMP), witness=cover(cell(), cut(1, "1/2")))
forge("cover 2", "triangle without a cell (true)", wide(SHAPE), witness__entries__3=DROP)
for side, share in (0, "1/2"), (2, "1/2"), (1, 0), (1, 1), (1, "-1/2"), (1, "3/2"):
    forge(
        "cover 2",
        f"side {side} cut at {share} (true)",
        wide(RAMP),
        witness__entries__0=cut(side, share),
    )

# Uses.
BOWL = tight("subdivided cell", bound("x^2 ~ 1/9", box("-1 1"), parts=[1, 0, 0]), "both")
tight("undivided cell", bound("x^2 y", box("-1 1, 1 2"), XY), "upper")
tight("range on a triangle", bound("x y", CORNER, XY, plan=THIRDS, parts=[2, 0, 0]), "lower")
for name, parts in {"short": [1, 0], "long": [0, 0], "empty": [], "sideless": [2, 0, 0]}.items():
    forge(
        "cover 3", f"{name} subdivision (true)", wide(BOWL), witness__entries__0__subdivision=parts
    )
forge("cover 3", "subdivided integral (true)", HALVES, witness__entries__1__subdivision=[1, 0, 0])
forge(
    "cover 3", "integral without a subdivision (true)", HALVES, witness__entries__1__subdivision=[]
)
WHOLE = stated("integral", X, "x ~ 1/4", UNIT, {"method": "whole", "model": []}, "1/4", "3/4")
tight("whole", WHOLE, "both")
for text in "x, abs", "x, 2, min", "x, 2, max":
    forge("cover 3", f"whole with {text[-3:]} (true)", wide(WHOLE), expression=expression(X, text))

# Syntax.
for name in sorted(NEW - {"^"}):
    forge("syntax", f"variable named {name}", RAMP, variables=[name])
for name in sorted(NEW):
    few = "x, " * (name not in ("abs", "erf", "xlogx")) + name
    forge("syntax", f"{name} lacks an operand", RAMP, expression=expression(X, few))
valid("variable named like a step", RAMP, variables=["Abs"])
forge("syntax", "abs of two operands", RAMP, expression=expression(X, "x, x, abs"))
forge("syntax", "u in version 3", RAMP, expression=["u"])
forge(
    "syntax", "abs in version 2", WHOLE, version=2, witness=[], expression=expression(X, "x, abs")
)
forge("syntax", "cover in version 2", HALVES, version=2)
forge("syntax", "bare model in version 3", WHOLE, witness=[])
forge("syntax", "version 4 of an integral", HALVES, version=4)
forge("syntax", "whole for a bound", RAMP, witness=WHOLE["witness"])
forge("syntax", "null in a whole", WHOLE, expression=expression(X, "x, sin"), witness__model=[None])
forge("syntax", "whole with triangles", WHOLE, witness__triangles=[])
forge("syntax", "cover without triangles", RAMP, witness__triangles=DROP)
forge("syntax", "negative vertex", SHAPE, witness__triangles__0=[-6, 1, 2])
forge("syntax", "negative side", RAMP, witness__entries__0__side=-1)
forge("syntax", "side that is true", RAMP, witness__entries__0__side=True)
forge("syntax", "share that is no string", RAMP, witness__entries__0__share=1)
forge("syntax", "cut with a model", RAMP, witness__entries__0__model=[])
forge("syntax", "cell without a subdivision", RAMP, witness__entries__1__subdivision=DROP)
forge("syntax", "null for a cell", RAMP, witness__entries__1=None)
forge("syntax", "null for a model", RAMP, witness__entries__1__model=None)
forge("syntax", "false for a null", RAMP, witness__entries__1__model=[False])
forge("syntax", "whole for a cell", RAMP, witness__entries__1=WHOLE["witness"])
forge("model 1", "null left over (true)", RAMP, witness__entries__1__model=[None])
forge("model 1", "piece left over (true)", RAMP, witness__entries__2__model=[piece([], 1)])
