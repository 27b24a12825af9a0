"""Forgeries aimed at the steps of the proof of `comparison` that are easiest to get wrong."""

from fractions import Fraction

from forging import EPS, XY, X, forge
from kinds.comparison.forgeries import (
    BRICK,
    DISC,
    FLAT,
    HIGH,
    LAPLACE,
    POLE,
    SIDES,
    SQUARE,
    UNIT,
    anywhere,
    problem,
    with_misfit,
)
from kinds.function_tools import (
    XYZ,
    S,
    box,
    multipliers,
    piece,
    points,
    polygon,
    postfix,
)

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
    HIGH,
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
forge("comparison 3", "poles with a u that cancels (true)", POLE, right=postfix(XY, "u, u, -"))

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

# Poles whose terms nearly cancel, or that barely vary on the region.

HUGE = 10**40
forge(
    "comparison 8.1",
    "dipole with huge residues",
    with_misfit(problem(UNIT, LAPLACE, "0", "0", "0", FLAT), Fraction(1, 10)),
    radius="1",
    poles=points(f"4 0 {HUGE} 0, {4 + Fraction(1, HUGE)} 0 {-HUGE} 0"),
)
forge("comparison 8.1", "far pole with a huge residue", POLE, poles=points(f"{HUGE} 0 {HUGE} 0"))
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

forge(
    "comparison 9",
    "point where the data jump at a straight angle",
    problem(
        polygon("0 0, 1 0, 2 0, 0 2"), LAPLACE, "0", "0; 1; 0; 0", "0", FLAT, around="0 2, 0 2"
    ),
    values=anywhere("1 0"),
)
