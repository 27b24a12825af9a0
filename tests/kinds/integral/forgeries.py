"""Valid and forged certificates: integral."""

from fractions import Fraction

from forging import XY, X, down, forge, ring, up, valid
from kinds.function_tools import (
    ELL,
    PI_ABOVE,
    PI_BELOW,
    XYZ,
    Run,
    S,
    begin,
    box,
    ellipsoid,
    interval,
    piece,
    polygon,
    postfix,
    roots,
    scaled,
    simplex,
)

XYZW = ring("x y z w")
VARIABLES = {X: "x", XY: "x y", XYZ: "x y z", XYZW: "x y z w"}


def claim(spell, expression, region, lower, upper, model=()):
    base = begin("integral", VARIABLES[spell], expression=postfix(spell, expression), region=region)
    return interval(base, lower, upper, witness=list(model))


def tight(name, base, is_true=False):
    """A valid certificate, and forgeries of each bound."""
    valid(f"integral: {name}", base)
    for key, moved in (("lower", up), ("upper", down)):
        mark = " (true)" * is_true
        forge("integral 1", f"{name}, {key} bound moved in{mark}", base, **{key: moved(base[key])})
    return base


def irrational(name, spell, expression, region, *ends):
    """The two ends come from the two bounds on the measure. Neither serves for both."""
    lower, upper = sorted(ends)
    base = valid(f"integral: {name}", claim(spell, expression, region, lower, upper))
    forge("integral 1", f"{name}, at its upper end", base, lower=str(upper))
    forge("integral 1", f"{name}, at its lower end", base, upper=str(lower))
    return base


# Rational measures.

PARABOLA = tight("interval", claim(X, "x^2", box("0 3"), 9, 9))
tight("box with a radius", claim(XY, "x y^2 ~ 1/10", box("0 2, -1 2"), "27/5", "33/5"))
tight("flat box", claim(XY, "x + 1 ~ 1", box("0 2, 1 1"), 0, 0))
tight("segment", claim(X, "x", simplex("3, 1"), 4, 4))
tight("interval as an ellipsoid", claim(X, "x^2", ellipsoid(X("x^2 - 2 x - 3")), "28/3", "28/3"))
TRIANGLE = tight("triangle", claim(XY, "x^2 y", simplex("0 0, 0 1, 2 0"), "2/15", "2/15"))
tight("tetrahedron", claim(XYZ, "x y z", simplex("0 0 1, 0 1 0, 1 0 0, 0 0 0"), "1/720", "1/720"))
SHAPE = tight("polygon", claim(XY, "x y", ELL, "7/4", "7/4"))
CLOCKWISE = tight(
    "clockwise polygon", claim(XY, "x", polygon("2 1, 2 0, 0 0, 0 2, 1 2, 1 1"), "5/2", "5/2")
)
EDGE = tight("edge", claim(XY, "x y", simplex("0 0, 3 4"), 20, 20))
tight("edge along an axis", claim(XY, "x y", simplex("0 3, 2 3"), 6, 6))
tight("edge in space", claim(XYZ, "z", simplex("0 0 0, 1 2 2"), 3, 3))
FACE = tight(
    "face in a plane of the axes", claim(XYZ, "x z", simplex("0 0 2, 1 0 2, 0 1 2"), "1/3", "1/3")
)

forge("integral 1", "mean for the integral", interval(PARABOLA, 3, 3))
forge("integral 1", "box enlarged", PARABOLA, region=box(f"0 {up(3)}"))
forge("integral 1", "bounds swapped", interval(PARABOLA, 10, 8))
forge("integral 1", "polygon taken for its bounding box", interval(SHAPE, 4, 4))
forge("integral 1", "area with a sign", interval(CLOCKWISE, "-5/2", "-5/2"))
forge("integral 1", "changed vertex", SHAPE, region__vertices__3=["1", up(1)])
forge("integral 1", "edge given the measure 0", interval(EDGE, 0, 0))

# Irrational measures.

DISC, PIS = ellipsoid(XY("x^2 + y^2 - 1")), (PI_BELOW, PI_ABOVE)
irrational("diagonal", XY, "2 x", simplex("0 0, 1 1"), *roots(2, 256))
irrational(
    "slanted face", XYZ, "-6 x", simplex("1 0 0, 0 1 0, 0 0 1"), *(-a for a in roots(3, 256))
)
AREA = irrational("disc", XY, "1", DISC, *PIS)
irrational("negative on a disc", XY, "-24 x^2 y^2", DISC, *(-pi for pi in PIS))
irrational(
    "tilted and shifted ellipse",  # its centre is (1, 0), and the mean of x y is -1/2
    XY,
    "-1 x y",
    ellipsoid(XY("x^2 - 2 x + x y - y + y^2 - 2")),
    *(a * pi / 2 for a, pi in zip(roots(12, 256), PIS, strict=True)),
)
irrational(
    "ellipsoid",
    XYZ,
    "z^4",
    ellipsoid(XYZ("4 x^2 + y^2 + z^2 - 1")),
    *(Fraction(2, 35) * pi for pi in PIS),
)
irrational(
    "ball in four variables",
    XYZW,
    "12 w^2",
    ellipsoid(XYZW("x^2 + y^2 + z^2 + w^2 - 1")),
    *(pi**2 for pi in PIS),
)
forge("integral 1", "wrong pi", interval(AREA, "355/113", "22/7"))
forge(
    "integral 1", "pi to more than 256 bits (true)", AREA, lower=str(PI_BELOW + Fraction(1, 2**300))
)

# Models.

CRUDE = tight("crude model", claim(X, "x, ^2", box("-1 1"), 0, 2, [piece(S("1/2"), "1/2")]), True)
RUN = Run(postfix(X, "1, 4 + x^2, /"), scaled([("0", "1")]), 6)
MEAN = sum(c / (n + 1) for (n,), c in RUN.p.terms.items() if n % 2 == 0)
ARC = claim(X, "1, 4 + x^2, /", box("0 1"), MEAN - RUN.alpha, MEAN + RUN.alpha, RUN.model)
tight("rational function", ARC, True)
forge("integral 1", "model's error dropped", interval(CRUDE, 1, 1))
forge("model 1", "model left out (true)", ARC, witness=[])
forge("model 3", "model of another expression", ARC, expression=postfix(X, "1, 4 + 2 x^2, /"))
forge("model 3", "pole on a flat box", claim(X, "1, x, /", box("0 0"), 0, 0, [piece(S("1"), 1)]))

forge("region 1", "face of one vertex (true)", interval(EDGE, 0, 0), region=simplex("0 0"))
forge("region 1", "edge of length 0 (true)", interval(EDGE, 0, 0), region=simplex("1 1, 1 1"))
forge(
    "region 1", "collinear face (true)", interval(FACE, 0, 0), region=simplex("0 0 0, 1 1 1, 2 2 2")
)
forge("region 1", "vertex too many", TRIANGLE, region=simplex("0 0, 0 1, 2 0, 2 1"))
forge("region 2", "areas that cancel", claim(XY, "1", polygon("0 0, 2 0, 0 2, 2 2"), 0, 0))
forge(
    "region 2", "area counted twice", claim(XY, "1", polygon("0 0, 1 0, 0 1, 0 0, 1 0, 0 1"), 1, 1)
)
forge("region 3", "outside of a disc", AREA, region=ellipsoid(XY("1 - x^2 - y^2")))
forge("syntax", "u in an integral", PARABOLA, expression=["u"])
forge("syntax", "integral of version 1", PARABOLA, version=1)
