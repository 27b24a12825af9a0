"""Forged certificates of kind `comparison`: condition 8, on the boundary misfit."""

from fractions import Fraction

from forging import DROP, EPS, XY, down, forge
from kinds.comparison.forgeries import (
    BESIDE,
    BRICK,
    DISC,
    FLAT,
    LAPLACE,
    LAST,
    LIGHTNING,
    MODELS,
    POLE,
    RIPPLE,
    ROD,
    SIDES,
    SPACE,
    SPAN,
    TENTH,
    TURNED,
    UNIT,
    WEDGE,
    good,
    problem,
    tighter,
    with_misfit,
)
from kinds.function_tools import (
    CHEBYSHEV,
    CLEAR,
    ST,
    STV,
    XYZ,
    box,
    ellipsoid,
    piece,
    points,
    postfix,
)

# Boxes and polygons, without poles.

RAMP = good(
    "misfit on the last piece",
    problem(box("-1 1, -1 1"), LAPLACE, "0", "0; 0; 0; 1 + x", "0", FLAT, depth=1),
)
DATA = good(
    "model of the data",
    problem(box("0 1, 0 1"), LAPLACE, "0", "1/4 x, exp, 1/4 y, cos, *", "9/8 + 9/64 s", FLAT),
)
forge("comparison 8.1", "changed data", SIDES, boundary__3=postfix(XY, "x + eps"))
forge(
    "comparison 8.1",
    "sides of a box in another order",
    SIDES,
    boundary=[SIDES["boundary"][k] for k in (0, 2, 3, 1)],
)
forge("comparison 8.1", "changed vertex", WEDGE, region__vertices__0=[str(EPS), "0"])
forge("comparison 8.1", "misfit on the last side lowered", with_misfit(LAST, 1 - 2 * EPS))
forge("comparison 8.1", "misfit on the last piece lowered", with_misfit(RAMP, 2 - 9 * EPS))
forge(
    "comparison 8.1",
    "piece left out",
    with_misfit(RAMP, 1),
    witness__sides__3__bound__subdivision=[1, 0],
)
forge(
    "comparison 8.1",
    "side without pieces",
    with_misfit(RAMP, 0),
    witness__sides__3__bound__subdivision=[],
)
forge(
    "comparison 8.1",
    "piece too many (true)",
    RAMP,
    witness__sides__3__bound__subdivision=[1, 0, 0, 0],
)
forge(
    "comparison 8.1",
    "side halved along s_2 (true)",
    RAMP,
    witness__sides__3__bound__subdivision=[2, 0, 0],
)
forge("comparison 8.1", "pieces too long (true)", RIPPLE, witness__sides__3__bound__subdivision=[0])
forge("comparison 8.1", "error of the data's model dropped (true)", tighter(DATA))
forge(
    "comparison 8.1",
    "side's model holds s_2 (true)",
    with_misfit(MODELS, TENTH),
    radius="1",
    witness__sides__0__model=[piece(ST("1/4 + 1/2 s + 1/4 s^2 + eps t"), EPS)],
)
forge(
    "comparison 8.1",
    "cofactor on a polygon (true)",
    WEDGE,
    witness__sides__0__bound={"method": "cofactor", "cofactor": []},
)
forge(
    "comparison 8.1",
    "range witness on a box in the plane (true)",
    SIDES,
    witness__sides__0__bound=CHEBYSHEV,
)

# Ellipsoids, and boxes in space.

BALL = good(
    "shifted ball",
    problem(
        ellipsoid(XYZ("x^2 + y^2 + z^2 - 2 z")),
        SPACE,
        "6",
        "0",
        "11/10 - s^2 - t^2 - v^2",
        FLAT,
        cofactor="-1",
        around="-1 1, -1 1, 0 2",
    ),
)
forge("comparison 8.2", "misfit on a sphere lowered", with_misfit(BALL, TENTH - EPS))
forge(
    "comparison 8.2",
    "changed data on a circle",
    DISC,
    boundary=[postfix(XY, "-1 eps")],
    witness__sides__0__bound__cofactor=ST("-11/40"),
)
forge(
    "comparison 8.2",
    "changed quadric",
    BALL,
    region=ellipsoid(XYZ("4/3 x^2 + 4/3 x y + 4/3 y^2 + z^2 - 2 z")),
)
forge(
    "comparison 8.2", "negated cofactor (true)", BALL, witness__sides__0__bound__cofactor=STV("1")
)
forge("comparison 8.2", "error of the model on an ellipsoid dropped (true)", tighter(SPAN))
forge(
    "comparison 8.2",
    "range witness on an ellipsoid (true)",
    with_misfit(DISC, 1),
    radius="2",
    witness__sides__0__bound=CHEBYSHEV,
)
# A wrong method breaks the condition for the region's own method.
PIECES, COFACTOR = {"method": "pieces", "subdivision": [0]}, {"method": "cofactor", "cofactor": []}
forge("comparison 8.2", "pieces on a circle (true)", DISC, witness__sides__0__bound=PIECES)
forge("comparison 8.3", "pieces on a face (true)", BRICK, witness__sides__5__bound=PIECES)
forge("comparison 8.3", "cofactor at an end (true)", ROD, witness__sides__0__bound=COFACTOR)

# Poles. On the square, the solution is 0, and the approximation reaches -1/3 at (1, 0).

forge("comparison 8.1", "pole's misfit lowered", with_misfit(POLE, Fraction(1, 3) - EPS))
forge("comparison 8.1", "pole within three half-widths (true)", POLE, poles__0__0=down(4))
forge("comparison 8.1", "second pole not counted", POLE, poles=points("4 0 1 0, 5 0 1/1000 0"))
forge("comparison 8.1", "imaginary residue not counted", POLE, poles=points("4 0 1 0, 0 5 0 1"))
for name, base in {"a polygon": LIGHTNING, "a triangle": TURNED, "a box": BESIDE}.items():
    misfit = Fraction(base["witness"]["misfit"]) / CLEAR * (1 - Fraction(1, 2**30))
    forge(
        "comparison 8.1", f"misfit with poles by {name} lowered (true)", with_misfit(base, misfit)
    )
forge("comparison 8.1", "conjugate residue", LIGHTNING, poles__0__3="1/30")
forge("comparison 8.1", "pole left out", LIGHTNING, poles__1=DROP)
forge("comparison 8.1", "changed vertex with poles", LIGHTNING, region__vertices__3=["5/4", "5/4"])
forge(
    "comparison 8.1",
    "piece left out with poles (true)",
    TURNED,
    witness__sides__1__bound__subdivision=[1, 0],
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
