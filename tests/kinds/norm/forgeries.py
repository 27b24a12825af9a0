"""Valid and forged certificates: norm."""

from fractions import Fraction

from forging import DROP, EPS, XY, X, ball, down, edit, forge, up, valid
from kinds.function_tools import (
    CHEBYSHEV,
    ELL,
    PI_ABOVE,
    PI_BELOW,
    ST,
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
    polygon,
    postfix,
    roots,
    scaled,
    simplex,
    triangles,
)

DISC, CORNER = ellipsoid(XY("x^2 + y^2 - 1")), simplex("0 0, 2 0, 0 2")


def claim(spell, method, components, lower, upper, **keys):
    if method != "l1":
        components = [postfix(spell, text) for text in components.split(";")]
    norm = {"method": method, "components": components, **keys}
    return interval(begin("norm", "x" if spell is X else "x y", norm=norm), lower, upper)


def tight(name, base, rules, slack=""):
    """A valid certificate, and forgeries of each bound. Those named in `slack` stay true."""
    valid(f"norm: {name}", base)
    for key, moved, rule in zip(("lower", "upper"), (up, down), rules, strict=True):
        mark = " (true)" * (key in slack)
        forge(rule, f"{name}, {key} bound moved in{mark}", base, **{key: moved(base[key])})
    return base


# The largest modulus.


def sup(spell, components, region, lower, upper, point, *witnesses):
    keys = {"region": region, "point": point.split(), "witnesses": list(witnesses)}
    return claim(spell, "sup", components, lower, upper, **keys)


LINE = sup(X, "2 x ~ 1/2 x", box("-2 1"), 3, 5, "-2", plain(0))
tight("sup at a negative point", LINE, ("norm 2", "bound 3"))
PAIR = sup(X, "x; 3 x^2", box("0 1"), 3, 3, "1", plain(0), modelled(cells(0)))
tight("sup of the second component", PAIR, ("norm 2", "range 3"))
CRUDE = sup(X, "x, ^2", box("0 2"), 3, 4, "2", modelled(CHEBYSHEV, [piece(S("2 s + 3/2"), "1/2")]))
tight("sup by a model", CRUDE, ("norm 2", "range 2"), "lower")
WIDE = sup(X, "5 - x ~ 1/4 x", box("0 2"), 5, "11/2", "0", modelled(CHEBYSHEV))
tight("sup of a plain component with a model", WIDE, ("norm 2", "range 2"), "upper")
FLAT = sup(
    XY,
    "x, x, *",
    box("-1 1, 3 3"),
    "1/2",
    2,
    "1 3",
    modelled(CHEBYSHEV, [piece(ST("s^2 + 1/2 t"), "1/2")]),
)
tight("sup on a flat box", FLAT, ("norm 2", "range 2"), "lower upper")
TRIANGLE = sup(XY, "x + y", CORNER, 2, 2, "1 1", modelled(triangles("012")))
tight("sup on a triangle", TRIANGLE, ("norm 2", "range 3"))
SHAPE = sup(XY, "x + y", ELL, 3, 3, "1 2", modelled(triangles("012 023 034 045")))
tight("sup on a polygon", SHAPE, ("norm 2", "range 3"))
ROUND = sup(XY, "x^2 + y^2", DISC, 1, 1, "3/5 4/5", modelled(multipliers([1, 0, 0], "0 1", "0 1")))
tight("sup on a disc", ROUND, ("norm 2", "range 6"))
valid("norm: point level with a side", SHAPE, norm__point=["1/2", "1"], lower="3/2")
LOOSE = valid("norm: lower bound 0", sup(X, "x ~ 1", box("0 1"), 0, 2, "0", plain(0)))

forge("norm 2", "lower bound from a radius", sup(X, "0 ~ 1", box("0 1"), EPS, 1, "0", plain(0)))
forge("norm 2", "components added", PAIR, lower="4", upper="4")
forge("norm 2", "point above a box", PAIR, norm__point=[up(1)], lower=up(3), upper="4")
forge("norm 2", "point below a box", LINE, norm__point=[down(-2)], lower=up(3))
forge("norm 2", "point off a flat box (true)", FLAT, norm__point=["1", up(3)])
forge(
    "norm 2", "point outside a triangle", TRIANGLE, norm__point=["1", up(1)], lower=up(2), upper="3"
)
forge("norm 2", "point behind a triangle (true)", TRIANGLE, norm__point=[down(0), "2"], lower="1")
forge("norm 2", "point in the notch", SHAPE, norm__point=[up(1), "2"], lower=up(3), upper="4")
forge("norm 2", "point on the line of a side (true)", SHAPE, norm__point=["-1", "1"], lower="0")
forge(
    "norm 2", "point outside a disc", ROUND, norm__point=["3/5", up("4/5")], lower=up(1), upper="2"
)
forge("norm 2", "point outside with the lower bound 0 (true)", LOOSE, norm__point=["2"])
forge("bound 2", "witness with a gap", PAIR, norm__witnesses__1=plain(1, 0), lower="0", upper="1")
forge("bound 3", "negative upper bound", sup(X, "0", box("0 1"), -1, -EPS, "0", plain(0)))
forge(
    "bound 4", "plain witness of a square", CRUDE, norm__witnesses=[plain(0)], lower="0", upper="2"
)
forge("model 2", "model of another square", CRUDE, norm__components=[postfix(X, "2 x, ^2")])
forge(
    "region 1",
    "sup on a face (true)",
    TRIANGLE,
    norm__region=simplex("2 0, 0 2"),
    norm__witnesses=[modelled(CHEBYSHEV)],
    upper="4",
)

# Integrals of squares.


def square(spell, method, components, region, lower, upper, *models):
    return claim(spell, method, components, lower, upper, region=region, models=list(models))


BOTH = "norm 3", "norm 3"
RAMP = tight("L2 of a ramp", square(X, "L2", "x", box("0 3"), 3, 3, []), BOTH)
VECTOR = tight(
    "L2 of two components", square(X, "L2", "3 ~ 3/10; 4 ~ 2/5", box("0 4"), 9, 11, [], []), BOTH
)
# The integral of (1 + |x|)^2 over [-1, 2] is 11, and that of (1 + x)^2 only 9.
tight(
    "L2 of a radius across zero",
    square(X, "L2", "0 ~ 1 + x", box("-1 2"), 0, roots(11, 64)[1], []),
    BOTH,
    "upper",
)
tight("L2 of a radius on a box", square(X, "L2", "2 x ~ x", box("-3 0"), 3, 9, []), BOTH)
tight(
    "L2 of a radius on a simplex",
    square(X, "L2", "0 ~ x", simplex("0, 4"), 0, 8, []),
    BOTH,
    "upper",
)
tight(
    "L2 of a radius in a sum", square(X, "L2", "0 ~ x, 0, +", box("0 4"), 0, 8, []), BOTH, "upper"
)
tight("L2 on a flat box", square(XY, "L2", "x ~ 1", box("0 1, 2 2"), 0, 0, []), BOTH)
ROOT = tight("L2 on a polygon", square(XY, "L2", "1", ELL, *roots(3, 64), []), BOTH, "lower upper")
ENDS = roots(PI_BELOW / 4, 64)[0], roots(PI_ABOVE / 4, 64)[1]
valid("norm: L2 on a disc", square(XY, "L2", "x", DISC, *ENDS, []))
forge("norm 3", "disc's upper root as the lower", square(XY, "L2", "x", DISC, ENDS[1], 1, []))
forge("norm 3", "disc's lower root as the upper", square(XY, "L2", "x", DISC, 0, ENDS[0], []))
MODEL = square(X, "L2", "x, ^2", box("-2 2"), 0, 8, [piece(S("2"), 2)])
tight("L2 by a model", MODEL, BOTH, "lower upper")

forge("norm 3", "root rounded up for the lower bound", ROOT, lower=ROOT["upper"])
forge("norm 3", "root rounded down for the upper bound", ROOT, upper=ROOT["lower"])
forge("norm 3", "negative upper bound of L2", interval(RAMP, -4, -3))
forge("norm 3", "square of the norm", interval(RAMP, 9, 9))
forge("norm 3", "component without a model", interval(VECTOR, "27/5", "33/5"), norm__models=[[]])
forge("norm 3", "model too many (true)", RAMP, norm__models=[[], []])
forge("norm 3", "radius larger than the norm", square(X, "L2", "1 ~ 3", box("0 1"), EPS, 4, []))
forge("model 1", "empty model of a square (true)", MODEL, norm__models=[[]])
forge("region 1", "L2 on a face (true)", square(XY, "L2", "1", simplex("0 0, 0 4"), 0, 2, []))
forge(
    "region 2",
    "L2 of areas that cancel",
    square(XY, "L2", "1", polygon("0 0, 2 0, 0 2, 2 2"), 0, 0, []),
)

# The integral of x^2 + 1 over [0, 3] is 12.
SLOPE = tight(
    "H1 of a ramp", square(X, "H1", "x", box("0 3"), *roots(12, 64), [], []), BOTH, "lower upper"
)
tight(
    "H1 of a radius",
    square(X, "H1", "0 ~ x", box("0 3"), 0, roots(12, 64)[1], [], []),
    BOTH,
    "upper",
)
tight("H1 of a constant", square(XY, "H1", "2", box("0 1, 0 4"), 4, 4, [], [], []), BOTH)
SQUARES = [piece(ST("t^2"), 0)]
ORDER = square(XY, "H1", "y, y, *; x, y^2, *", box("-1 1, -1 1"), *roots(Fraction(404, 45), 64))
ORDER = valid(
    "norm: H1 of two components",
    ORDER,
    norm__models=[SQUARES, [piece(ST("s t^2"), 0)], [], [], [], [piece(ST("2 s t"), 0)]],
)
forge("norm 3", "H1 without its derivatives", interval(SLOPE, 3, 3), norm__models=[[]])
forge("norm 3", "L2 passed off as H1", interval(SLOPE, 3, 3))
forge("norm 3", "derivative by s", interval(SLOPE, *roots(Fraction(63, 4), 64)))
forge("norm 3", "no model for a void derivative (true)", square(X, "H1", "2", box("0 1"), 2, 2, []))
forge(
    "model 1",
    "derivatives in another order (true)",
    ORDER,
    norm__models=[ORDER["norm"]["models"][k] for k in (0, 2, 3, 1, 4, 5)],
)

# Every rule for derivatives, written out. Any other form of one would need other pieces, or give
# other bounds.
A, B = "1/2 + 1/4 x", "2 + 1/2 x"
for name, (expression, derivative) in {
    "a sum": (f"{A}, pi, +, {B}, +", "1/4, 1/2, +"),
    "a difference": (f"pi, {A}, -, 1, -, {B}, +", "0, 1/4, -, 1/2, +"),
    "a product": (f"{A}, {B}, *, pi, *", f"1/4, {B}, *, {A}, 1/2, *, +, pi, *"),
    "a quotient": (f"{A}, {B}, /", f"1/4, {B}, /, {A}, 1/2, *, {B}, ^2, /, -"),
    "a reciprocal": (f"1, {B}, /", f"0, 1, 1/2, *, {B}, ^2, /, -"),
    "a square": (f"{A}, ^2", f"2, {A}, *, 1/4, *"),
    "a cube": (f"{A}, ^3", f"3, {A}, ^2, *, 1/4, *"),
    "a void function": ("1, exp", "0"),
    "sqrt": (f"{A}, sqrt", f"1/2, {A}, sqrt, /, 1/4, *"),
    "exp": (f"{A}, exp", f"{A}, exp, 1/4, *"),
    "log": (f"{A}, log", f"1, {A}, /, 1/4, *"),
    "sin": (f"{A}, sin, {B}, +", f"{A}, cos, 1/4, *, 1/2, +"),
    "cos": (f"{A}, cos, {B}, +", f"0, {A}, sin, -, 1/4, *, 1/2, +"),
    "tan": (f"{A}, tan", f"1, {A}, cos, ^2, /, 1/4, *"),
    "atan": (f"{A}, atan", f"1, 1, {A}, ^2, +, /, 1/4, *"),
    "sinh": (f"{A}, sinh", f"{A}, cosh, 1/4, *"),
    "cosh": (f"{A}, cosh", f"{A}, sinh, 1/4, *"),
    "tanh": (f"{A}, tanh", f"1, {A}, cosh, ^2, /, 1/4, *"),
}.items():
    runs = [Run(postfix(X, text), scaled([("0", "1")])) for text in (expression, derivative)]
    terms = sum(run.p * run.p for run in runs).terms
    below, above = roots(sum(c / (n + 1) for (n,), c in terms.items() if n % 2 == 0), 64)
    rho = roots(sum(run.alpha**2 for run in runs), 64)[1]
    models = [run.model for run in runs]
    base = square(X, "H1", expression, box("0 1"), below - rho, above + rho, *models)
    tight(f"H1 of {name}", base, BOTH, "lower upper")

# Sums of coefficients.


def l1(spell, weights, lower, upper, *components):
    balls = [ball(spell, *text.split(" ~ ")) for text in components]
    return claim(spell, "l1", balls, lower, upper, weights=weights.split())


BOTH = "norm 4", "norm 4"
SUM = tight("l1 with weights", l1(XY, "2 1/3", 8, 8, "3 x^2 y - 1", "-9 y"), BOTH)
tight("l1 of a complex ball", l1(X, "2", 10, 30, "-6 x + 8 i x ~ 3 x + 4 i x"), BOTH)
tight("l1 of a radius beyond its mid", l1(X, "1", 4, 6, "1 + 4 i ~ 2 + x"), BOTH)
tight("l1 of zero", l1(X, "1", 0, 0, "0"), BOTH)
ROOT = tight("l1 with a root", l1(X, "1", *roots(2, 64), "1 + i"), BOTH, "lower upper")
forge("norm 4", "modulus rounded up for the lower bound", ROOT, lower=ROOT["upper"])
forge("norm 4", "modulus rounded down for the upper bound", ROOT, upper=ROOT["lower"])
forge("norm 4", "components that cancel", l1(X, "1", 0, 0, "x", "-1 x"))
forge("norm 4", "weight 0 (true)", l1(X, "0", 1, 1, "x + 1"))
forge("norm 4", "negative weight (true)", l1(X, "-1", 0, 0, "x + 1"))
forge("norm 4", "negative weight of an absent variable (true)", l1(XY, f"1 {-EPS}", 1, 1, "x"))
forge("ball", "negative radius", edit(SUM, norm__components__0__rad=XY("-1 eps")), lower="0")

forge("syntax", "sup of no components", LINE, norm__components=[], norm__witnesses=[], lower="0")
forge("syntax", "L2 of no components", RAMP, norm__components=[], norm__models=[], lower="0")
forge("syntax", "l1 of no components", SUM, norm__components=[], lower="0")
forge("syntax", "u in a norm", RAMP, norm__components=[["u"]])
forge("syntax", "unknown norm", RAMP, norm__method="L1")
forge("syntax", "sup without a point", LOOSE, norm__point=DROP)
forge("syntax", "point lacks a coordinate", ROUND, norm__point=["1"])
forge("syntax", "weight too few", SUM, norm__weights=["2"])
forge("syntax", "l1 with a region", SUM, norm__region=DISC)
forge("syntax", "component without a witness", PAIR, norm__witnesses__1=DROP, lower="1", upper="1")
