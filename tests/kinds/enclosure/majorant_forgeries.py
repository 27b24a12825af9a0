"""Valid and forged certificates: enclosure, majorant witness."""

from typing import Any

from forging import (
    XK,
    XY,
    Json,
    X,
    ball,
    down,
    edit,
    forge,
    grid,
    majorant,
    over,
    row,
    start,
    symbolic,
    up,
    valid,
)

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
