"""Forged certificates of kind `comparison`: conditions 4 to 7, and the models and ranges that they use."""

from forging import EPS, XY, X, down, forge, up
from kinds.comparison.forgeries import (
    ARCH,
    BRATU,
    BRICK,
    BULGE,
    DISC,
    EXACT,
    HALF,
    HIGH,
    HIGH_VALUE,
    MODELS,
    ROD,
    SIDES,
    TENTH,
    TILT,
    good,
    problem,
    tighter,
    with_misfit,
)
from kinds.function_tools import ST, XYZ, S, box, cells, multipliers, piece, postfix, triangles

# One variable. The solution is 1 - s^2, on [0, 4].

DRIFT = good("drift", problem(box("0 2"), "-1 x^2 + x", "1", "x", "23/20 + 21/20 s", "3/2 + 1/2 s"))
# cos(pi x/2) solves this problem too.
RESONANT = problem(
    box("-1 1"), "-1 x^2", "pi, ^2, 1/4, *, u, *", "0", "0", "1", slope="pi, ^2, 1/4, *, 1, *"
)
forge("comparison 4", "negative margin at resonance", RESONANT)
forge("comparison 4", "margin 0 (true)", EXACT, witness__margin="0")
forge("comparison 4", "negative misfit", with_misfit(EXACT, -EPS))
forge("comparison 4", "error lowered", ROD, error=down("1/5"))
forge("comparison 4", "misfit for the error", ROD, error="1/10")
forge("comparison 4", "radius below the error (true)", ROD, radius=down("1/5"))
forge(
    "range 2",
    "barrier that dips at the ends",
    ROD,
    witness__barrier=S("2 - eps - s^2"),
    witness__peak=down(2),
    error=str((2 - EPS) / 10),
)
forge(
    "range 3",
    "barrier that dips inside (true)",
    with_misfit(HIGH, HALF),
    witness__barrier=S("1 - eps + eps s^2"),
    witness__barrier_range=cells(1, 0, 0),
    witness__margin="1/2",
    radius="1",
)
forge("range 2", "peak lowered", ROD, witness__peak=down(2), error=str((2 - EPS) / 10))
forge(
    "range 2",
    "negative barrier at resonance",
    RESONANT,
    witness__barrier=S("-1"),
    witness__margin="2",
)
forge(
    "range 2",
    "margin raised",
    ROD,
    witness__margin=str(HALF + 5 * EPS),
    polynomial=S("6/5 + eps - 11/10 s^2 - eps s^2"),
)
forge("range 2", "margin taken in s (true)", ROD, witness__margin="2")
forge(
    "range 2",
    "margin against the drift (true)",
    with_misfit(DRIFT, 9),
    operator=X("-1 x^2 - x"),
    radius="99",
)
forge("range 2", "margin at resonance", RESONANT, witness__margin=str(EPS))
forge(
    "range 2",
    "slope without the operator's sign",
    RESONANT,
    operator=X("x^2"),
    right__2=postfix(X, "-1/4")[0],
    witness__margin="2",
)
forge(
    "range 1",
    "simplices for a barrier on a box (true)",
    ROD,
    witness__barrier_range=triangles("01"),
)
forge("range 1", "slope's cells with a gap (true)", ROD, witness__slope_range=cells(1, 0))
forge("range 1", "residual's cells with a gap (true)", ROD, witness__residual_range=cells(1, 0))
forge(
    "range 2",
    "residual above its bound",
    ROD,
    right=postfix(X, "1/2 - 2 eps"),
    boundary=[postfix(X, f"{ARCH} - 4 eps x + eps x^2")] * 2,
)
forge(
    "range 2",
    "residual below its bound",
    ROD,
    right=postfix(X, "3/5 + 2 eps"),
    boundary=[postfix(X, "1/5 + 6/5 x - 3/10 x^2 + 4 eps x - eps x^2")] * 2,
)
forge("range 2", "residual alone, misfit lowered (true)", tighter(BULGE))
forge("range 2", "changed operator", EXACT, operator=X("-1 x^2 - eps x^2"))
forge("range 2", "last end below its data", TILT, boundary__1=postfix(X, "1/10"))
forge("range 2", "last end, misfit lowered", with_misfit(TILT, TENTH - EPS))
forge(
    "range 3",
    "first end above its data",
    HIGH,
    boundary__0=postfix(X, "1 - eps"),
    witness__sides__0__bound=cells(0),
)
forge("range 1", "end's cells with a gap (true)", ROD, witness__sides__1__bound=cells(1, 0))

# Right sides with models. In the first, only the error of pi separates the numbers from 0.

PI_SLOPE = good(
    "irrational slope",
    problem(box("0 1"), "-1 x^2", "0, pi, u, *, -", "0", "1/10", "2", slope="0, pi, 1, *, -"),
)
PI_SOURCE = good(
    "irrational source", problem(box("0 1"), "-1 x^2 + 1", "pi", "355/113", "355/113", "1")
)
PI_DATA = good(
    "irrational data", problem(box("0 1"), "-1 x^2 + 1", "355/113", "pi", "355/113", "1")
)
forge(
    "range 2",
    "slope's error dropped (true)",
    PI_SLOPE,
    witness__margin=up(PI_SLOPE["witness"]["margin"]),
)
forge("range 2", "source's error dropped (true)", tighter(PI_SOURCE))
forge("range 2", "data's error dropped (true)", tighter(PI_DATA))
forge(
    "model 9",
    "wrong pi in the data",
    with_misfit(PI_DATA, EPS),
    witness__sides__0__model__0__error=str(EPS),
    witness__sides__1__model__0__error=str(EPS),
)
forge(
    "model 9", "wrong pi in the slope (true)", PI_SLOPE, witness__slope_model=[piece(S("4"), HALF)]
)
forge("model 1", "source's model left out (true)", PI_SOURCE, witness__right_model=[])
forge(
    "comparison 6",
    "nearby model for a linear problem (true)",
    PI_SLOPE,
    witness__nearby_model=PI_SLOPE["witness"]["right_model"],
)
forge("comparison 6", "nearby model without u (true)", ROD, witness__nearby_model=[piece([], 0)])
# Besides 0, this problem has a solution that rises to 2.95.
SQUARE = good(
    "two solutions",
    problem(
        box("-1 1"), "-1 x^2", "u, ^2", "0", "0", "2 - s^2", slope="2, u, *, 1, *", radius="1/4"
    ),
)
forge("range 2", "slope bounded at the approximation alone", SQUARE, radius="3")
forge("range 2", "radius raised (true)", SQUARE, radius=up("1/4"))
forge("range 2", "slope bounded within the error alone", with_misfit(SQUARE, "1/8"), radius="3")
AT_CENTRE = BRATU["witness"]["right_model"]
forge(
    "model 5",
    "slope's model at the approximation alone (true)",
    BRATU,
    witness__slope_model=AT_CENTRE,
)
forge(
    "model 5",
    "nearby model at the approximation alone (true)",
    BRATU,
    witness__nearby_model=AT_CENTRE,
)
forge("model 1", "nearby model left out (true)", BRATU, witness__nearby_model=[])
forge("model 1", "slope's model left out (true)", BRATU, witness__slope_model=[])
forge("model 5", "model of another approximation", BRATU, polynomial=S("7/50 - 7/50 s^2 + 1/10 s"))

# Boxes and polygons, without poles.

forge(
    "model 2",
    "side of a box runs downwards (true)",
    MODELS,
    witness__sides__0__model=[piece(ST("1/4 - 1/2 s + 1/4 s^2"), 0)],
)
forge("model 1", "piece of a side's model left out (true)", MODELS, witness__sides__3__model=[])

# Ellipsoids, and boxes in space.

forge("range 2", "changed data on the last face", BRICK, boundary__5=postfix(XYZ, "x y + eps"))
forge(
    "range 2",
    "faces in another order",
    BRICK,
    boundary=[BRICK["boundary"][k] for k in (0, 2, 4, 1, 3, 5)],
)
forge(
    "range 6",
    "barrier that dips on a circle",
    DISC,
    witness__barrier=ST("2 - eps - s^2 - t^2"),
    witness__peak=down(2),
    error=str((2 - EPS) / 10),
)

# Ellipticity.

# The operator's own term of order 0 has the wrong sign. The solution is 1 - cos(x)/cos(2), which
# reaches 3.4, although 1 has no residual and misses the data by 1.
forge(
    "range 2",
    "operator past its first eigenvalue",
    problem(box("-2 2"), "-1 x^2 + 1", "1", "0", "1", "1"),
    operator=X("-1 x^2 - 1"),
    right=postfix(X, "-1"),
)

# F must be defined wherever the proof uses it, even if its derivative or its value hides that.

forge(
    "model 6",
    "logarithm of a negative approximation, whose slope exists",
    problem(box("0 1"), "-1 x^2 + 2", "-2", "-1", "-1", "1"),
    right=postfix(X, "u, log, 2, -"),
    witness__nearby_model=[piece([], 1), piece(S("-1"), 0)],
    witness__slope_model=[piece(S("-1"), 0)],
    witness__right_model=[piece([], EPS), piece(S("-1"), 0)],
    witness__margin="1",
    witness__misfit=str(EPS),
    error=str(EPS),
    radius=str(EPS),
)
forge(
    "model 3",
    "source with a pole that the slope lacks",
    HIGH_VALUE,
    right=postfix(X, "1, 0, x - 1, /, +"),
    witness__right_model=[piece(S("1"), 9)],
)
# Besides 0, this problem has a positive solution that stays below 1/4.
forge(
    "model 4",
    "root of u at 0",
    SQUARE,
    right=postfix(X, "u, sqrt, 1/2, *"),
    witness__nearby_model=[piece(S("1/2"), 1), piece(S("2"), 0)],
)
forge(
    "model 3",
    "radius that reaches a pole in u (true)",
    problem(box("0 1"), "-1 x^2 + 1", "1", "1", "1", "1"),
    right=postfix(X, "1, u, /"),
    radius="1",
    witness__nearby_model=[piece(S("1"), 99)],
)

# The data must be analytic on the closed side.

forge(
    "model 3",
    "data that are unbounded at a vertex",
    with_misfit(SIDES, 99),
    radius="999",
    boundary__2=postfix(XY, "1, x, /"),
    witness__sides__2__model=[piece([], 9)],
)

# Where only a lower bound is asked for, the other tests stay.

forge(
    "range 3",
    "slope's group with a false upper bound (true)",
    SQUARE,
    witness__margin="1/2",
    witness__slope_range={
        "method": "groups",
        "parts": [{"lower": "0", "upper": "0", "subdivision": [1, 0, 0]}],
    },
)
forge(
    "range 6",
    "slope's unused multiplier is negative (true)",
    DISC,
    witness__slope_range=multipliers([0], "0 -1"),
)

# With sigma = -1, the barrier's push is 1/2, and no more.
forge(
    "range 2",
    "margin too large for an operator of the other sign (true)",
    problem(box("0 4"), "x^2", "-1/2", ARCH, "6/5 - 11/10 s^2", "2 - s^2"),
    witness__margin=up("1/2"),
)
