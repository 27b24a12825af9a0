"""Valid and forged certificates: bound."""

from forging import XY, X, ball, down, forge, start, up, valid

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
