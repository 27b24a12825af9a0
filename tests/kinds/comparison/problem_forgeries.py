"""Forged certificates of kind `comparison`: the syntax, the problem and its poles (1 to 3)."""

from forging import DROP, EPS, XY, X, forge
from kinds.comparison.forgeries import (
    AROUND,
    BESIDE,
    BRICK,
    BULGE,
    CORNER,
    DISC,
    EXACT,
    FLAT,
    HIGH,
    HIGH_VALUE,
    LAPLACE,
    LAST,
    LIGHTNING,
    LINEAR,
    POLE,
    ROD,
    SIDES,
    SPACE,
    SPAN,
    TENTH,
    TILT,
    UNIT,
    good,
    problem,
    with_misfit,
)
from kinds.function_tools import ELL, XYZ, box, ellipsoid, points, polygon, postfix, simplex

# One variable. The solution is 1 - s^2, on [0, 4].

forge("comparison 1", "simplex (true)", ROD, region=simplex("0, 4"))
forge("comparison 1", "flat box (true)", HIGH, region=box("1 1"))
forge(
    "comparison 1",
    "four variables (true)",
    problem(box("0 1, 0 1, 0 1, 0 1"), f"1 + {LAPLACE} - z^2 - w^2", "1", "1", "1", "1"),
)
forge("comparison 1", "end without its witness", with_misfit(TILT, 0), witness__sides__1=DROP)
forge("comparison 1", "end without its data (true)", ROD, boundary__1=DROP)
forge("comparison 1", "data for a third end (true)", ROD, boundary=ROD["boundary"][:1] * 3)
forge(
    "comparison 1",
    "witness for a third end (true)",
    ROD,
    witness__sides=ROD["witness"]["sides"][:1] * 3,
)
forge(
    "comparison 1",
    "radius in the source (true)",
    with_misfit(EXACT, TENTH),
    right=postfix(X, "1/2 ~ eps"),
    radius="1",
)
forge(
    "comparison 1", "radius in the last data (true)", BULGE, boundary__1=postfix(X, "0, 0 ~ eps, +")
)
forge(
    "comparison 2",
    "operator of order 1",
    HIGH,
    operator=X("x + 1"),
    boundary__1=postfix(X, "11/10"),
)
forge(
    "comparison 2",
    "operator of order 0",
    HIGH,
    operator=[[[2], "0"], [[0], "1"]],
    boundary__1=postfix(X, "11/10"),
)
forge("comparison 2", "operator of order 4", HIGH, operator=X("eps x^4 - x^2 + 1"))
forge("comparison 2", "zero operator", LINEAR, operator=[], boundary__1=postfix(X, "11/10"))

# Boxes and polygons, without poles.

SKEW = good(
    "mixed derivative",
    problem(box("0 4, 0 1"), "x^2 + x y + y^2", "1", "x y", "1 + s + t + s t", "2 - t^2"),
)
forge(
    "region 2",
    "polygon that crosses itself (true)",
    with_misfit(problem(polygon("0 0, 2 0, 0 2, 1 2"), LAPLACE, "0", "0", "0", FLAT, **AROUND), 0),
)
forge("comparison 1", "side left out", with_misfit(LAST, 0), witness__sides__5=DROP)
forge(
    "comparison 1",
    "side left out with its data (true)",
    with_misfit(LAST, 0),
    witness__sides__5=DROP,
    boundary__5=DROP,
)
forge("comparison 1", "box with one flat side (true)", SIDES, region=box("0 4, 1 1"))
forge("comparison 2", "wave operator", SIDES, operator=XY("-1 x^2 + eps y^2"))
forge(
    "comparison 2",
    "heat operator",
    problem(box("0 1, 0 1"), "y - x^2", "0", "0; 0; 0; 1", "0", FLAT),
)
forge(
    "comparison 2",
    "degenerate operator with a positive diagonal (true)",
    SKEW,
    operator=XY("x^2 + 2 x y + y^2"),
    right=postfix(XY, "2"),
)
forge("comparison 2", "operator of total order 3", SIDES, operator=XY(f"{LAPLACE} + eps x^2 y"))

# Ellipsoids, and boxes in space.

forge(
    "comparison 1",
    "ellipsoid with two sides (true)",
    SPAN,
    boundary=SPAN["boundary"] * 2,
    witness__sides=SPAN["witness"]["sides"] * 2,
)
forge(
    "comparison 2",
    "only the last minor of the operator is negative",
    BRICK,
    operator=XYZ(f"{SPACE} + 6/5 x y + 6/5 y z + 6/5 x z"),
    right=postfix(XYZ, "6/5 x + 6/5 y + 6/5 z"),
)
forge("region 3", "outside of a disc", DISC, region=ellipsoid(XY("4 - x^2 - y^2")))

# Poles. On the square, the solution is 0, and the approximation reaches -1/3 at (1, 0).

for name, place in {
    "pole inside the polygon": "1/2 1/2",
    "pole inside, level with a side": "1/2 1",
    "pole inside, below a side": "1 1/2",
}.items():
    forge(
        "comparison 3",
        name,
        problem(ELL, LAPLACE, "0", "0", "0", FLAT, poles=f"3 3 1 0, {place} {EPS} 0", **AROUND),
    )
forge(
    "comparison 3",
    "pole inside a clockwise triangle",
    problem(CORNER, LAPLACE, "0", "0", "0", FLAT, poles="1/2 1/2 0 1", **AROUND),
)
forge(
    "comparison 3",
    "pole inside a box",
    problem(UNIT, LAPLACE, "0", "0", "0", FLAT, poles="0 0 1 0"),
)
# These three cannot keep their distance in 8.1 either.
forge("comparison 3", "pole on a side", LIGHTNING, poles__0=["3/2", "1", "1", "0"])
forge("comparison 3", "pole at a vertex", LIGHTNING, poles__0=["1", "1", "1", "0"])
forge("comparison 3", "pole on a side of a box", POLE, poles__0__0="1")
for name, operator in {
    "unequal second derivatives": "-1 x^2 - 100 y^2",
    "a mixed derivative": f"{LAPLACE} + x y",
    "a drift": f"{LAPLACE} + 100 y",
    "a reaction": f"{LAPLACE} + 100",
    "a tiny reaction (true)": f"{LAPLACE} + eps",
}.items():
    forge(
        "comparison 3",
        f"poles with an operator that does not annihilate them: {name}",
        BESIDE,
        operator=XY(operator),
    )
forge("comparison 3", "poles with u on the right", BESIDE, right=postfix(XY, "-100, u, *"))
forge("comparison 3", "pole by a disc", DISC, poles=points("3 0 9 0"))
forge("comparison 3", "pole by a rod", ROD, poles=points("5 0 9 0"))
forge("comparison 3", "pole by a brick", BRICK, poles=points("3 0 9 0"))

# Syntax.

forge("syntax", "u in boundary data", ROD, boundary__0=["u"])
forge("syntax", "comparison whose unknown is a variable", ROD, unknown="x")
forge("syntax", "unknown that is no name", ROD, unknown="u[1]")
forge("syntax", "unknown's name as a step", LINEAR, unknown="v", right__0="v")
forge("syntax", "complex operator of a comparison", ROD, operator=X("-1 x^2 + eps i"))
forge("syntax", "negative rad in a source", ROD, right=postfix(X, "1/2 ~ -1 eps"))
forge("syntax", "pole of three numbers", POLE, poles=points("4 0 1"))
forge("syntax", "integral of one number", HIGH_VALUE, integral=["4"])
forge("syntax", "comparison without the key integral", ROD, integral=DROP)
forge("syntax", "value's point too long", HIGH_VALUE, values__0__point=["1", "1"])
forge("syntax", "comparison without a nearby model", ROD, witness__nearby_model=DROP)

# The unknown's name, and a slope on triangles.

forge("syntax", "the unknown is a number", ROD, unknown=1)
forge("syntax", "the unknown is I", ROD, unknown="I")

# Ellipticity.

forge(
    "comparison 2",
    "mixed derivative alone (true)",
    SIDES,
    operator=XY("x y"),
    right=postfix(XY, "1"),
)
forge(
    "comparison 2", "indefinite with a positive determinant", BRICK, operator=XYZ("y^2 + z^2 - x^2")
)

# F must be defined wherever the proof uses it, even if its derivative or its value hides that.

forge("comparison 3", "poles with a u that cancels (true)", POLE, right=postfix(XY, "u, u, -"))

# Poles whose terms nearly cancel, or that barely vary on the region.

forge(
    "comparison 3",
    "poles inside that cancel (true)",
    problem(UNIT, LAPLACE, "0", "0", "0", FLAT, poles="0 0 1 0, 0 0 -1 0"),
)

# A ray from the pole meets the boundary at vertices, or several times.

for name, vertices, around, place in (
    ("a diamond, level with its vertices", "1 0, 0 1, -1 0, 0 -1", "-1 1, -1 1", "0 0"),
    (
        "a spiral",
        "0 0, 5 0, 5 5, 0 5, 0 2, 3 2, 3 3, 1 3, 1 4, 4 4, 4 1, 0 1",
        "0 5, 0 5",
        "2 5/2",
    ),
):
    forge(
        "comparison 3",
        f"pole inside {name}",
        problem(
            polygon(vertices), LAPLACE, "0", "0", "0", FLAT, poles=f"{place} 1 0", around=around
        ),
    )
