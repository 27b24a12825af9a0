"""Valid and forged certificates: enclosure, symbolic witness."""

from forging import (
    DROP,
    XAB,
    XK,
    XY,
    X,
    ball,
    down,
    edit,
    forge,
    grid,
    over,
    row,
    symbolic,
    up,
    valid,
)
from kinds.enclosure.majorant_forgeries import DIV_CURL, ENCLOSURE, NOTHING, PARAMETER, WITH_K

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
