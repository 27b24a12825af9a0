"""Valid and forged certificates: comparison.

Where a problem has a polynomial solution, its boundary data are that polynomial, so that the
independent test knows the solution. An approximation u + εw then attains every inequality.
"""

import cmath
from fractions import Fraction

from forging import DROP, EPS, XY, X, down, edit, forge, ring, up, valid
from kinds.function_tools import (
    CHEBYSHEV,
    CLEAR,
    ELL,
    PI_ABOVE,
    PI_BELOW,
    ST,
    STV,
    XYZ,
    Poly,
    Run,
    S,
    act,
    begin,
    box,
    cells,
    ellipsoid,
    generators,
    multipliers,
    piece,
    points,
    pole_integral,
    polygon,
    postfix,
    scaled,
    simplex,
    triangles,
)

RINGS = {1: (X, S), 2: (XY, ST), 3: (XYZ, STV), 4: (ring("x y z w"), ring("s t v r"))}
LAPLACE, TENTH, HALF = "-1 x^2 - y^2", Fraction(1, 10), Fraction(1, 2)


def numbers(rows):
    return [[Fraction(c) for c in row] for row in rows]


def side_maps(region, x):
    s = generators(len(x))
    if region["method"] == "ellipsoid":
        return [x]
    if region["method"] == "polygon":
        starts = numbers(region["vertices"])
        return [
            [s[0] * ((b - a) / 2) + (a + b) / 2 for a, b in zip(*ends, strict=True)]
            for ends in zip(starts, starts[1:] + starts[:1], strict=True)
        ]
    along = [s[0], s[0]] if len(x) == 2 else s
    return [
        [p([*along[:k], s[0].lift(end), *along[k + 1 :]]) for p in x]
        for k in range(len(x))
        for end in (-1, 1)
    ]


def pieces(q, side, poles, depth):
    """A subdivision that keeps the poles far enough, and the largest sum of 8.1 on its cells."""
    s, t = generators(2)
    (x, h), (y, k) = ((p.constant, p.diff(0).constant) for p in side)
    if depth > 0 or any((a - x) ** 2 + (b - y) ** 2 < 9 * (h * h + k * k) for a, b, _, _ in poles):
        halves = [[(s + end) * HALF, t] for end in (-1, 1)]
        low, high = (pieces(q(m), [p(m) for p in side], poles, depth - 1) for m in halves)
        return [1, *low[0], *high[0]], max(low[1], high[1])
    if not poles:
        return [0], q.norm()
    known = q.chebyshev().terms
    series = [float(known.get((n, 0), 0)) for n in range(30)]
    for a, b, re, im in poles:
        w = complex(a - x, b - y) / complex(h, k)
        root = w * cmath.sqrt(1 - w**-2)
        for n in range(30):
            term = complex(re, im) / complex(h, k) / root / (w + root) ** n
            series[n] -= (2 if n else 1) * term.real
    return [0], Fraction(sum(map(abs, series))) * CLEAR


def problem(region, operator, right, boundary, polynomial, barrier, **options):
    """A certificate with the least misfit and error that its witnesses prove.

    `boundary` has semicolons between sides, or serves for all. The options are `slope`, which is
    F' written out; `radius`; `poles`; `cofactor`; `around`, the bounding box if the region is no
    box; `depth`, the least for each side's subdivision; and `degree`, that of the models.
    """
    x = scaled(points(options["around"]) if "around" in options else region["sides"])
    dim, degree, radius = len(x), options.get("degree", 2), Fraction(options.get("radius", 0))
    (in_x, in_s), widths = RINGS[dim], [p.diff(k).constant for k, p in enumerate(x)]
    poles = numbers(points(options["poles"])) if "poles" in options else []
    p, w, symbol = (Poly(dim, t) for t in (in_s(polynomial), in_s(barrier), in_x(operator)))
    right, slope = postfix(in_x, right), postfix(in_x, options.get("slope", "0"))
    sign = 1 if symbol.terms[(2, *[0] * (dim - 1))] < 0 else -1

    nearby = Run(right, x, degree, (p, radius)).model if "u" in slope else []
    slope, source = Run(slope, x, degree, (p, radius)), Run(right, x, degree, (p, 0))
    margin = (sign * (act(symbol, w, widths) - slope.p * w) - slope.alpha * w).span()[0]
    misfit = ((act(symbol, p, widths) - source.p).norm() + source.alpha) / margin

    maps, sides = side_maps(region, x), []
    data = [postfix(in_x, text) for text in boundary.split(";")]
    data *= 1 if ";" in boundary else len(maps)
    for g, side in zip(data, maps, strict=True):
        run = Run(g, side, degree)
        q = p([(a - b.constant) * (1 / h) for a, b, h in zip(side, x, widths, strict=True)]) - run.p
        if region["method"] == "ellipsoid":
            cofactor = in_s(options["cofactor"])
            bound = {"method": "cofactor", "cofactor": cofactor}
            size = (q - Poly(dim, region["quadric"])(x) * Poly(dim, cofactor)).norm()
        elif dim == 2:
            subdivision, size = pieces(q, side, poles, options.get("depth", 0))
            bound = {"method": "pieces", "subdivision": subdivision}
        else:
            bound, size = CHEBYSHEV, q.norm()
        sides.append({"model": run.model, "bound": bound})
        misfit = max(misfit, size + run.alpha)

    peak = w.span()[1]
    return begin(
        "comparison",
        "x y z w"[: 2 * dim],
        unknown="u",
        operator=symbol.spelled(),
        right=right,
        region=region,
        boundary=data,
        polynomial=p.spelled(),
        poles=[[str(c) for c in pole] for pole in poles],
        error=str(misfit * peak),
        radius=str(radius or misfit * peak),
        values=[],
        integral=None,
        witness={
            "misfit": str(misfit),
            "margin": str(margin),
            "peak": str(peak),
            "barrier": w.spelled(),
            **dict.fromkeys(("barrier_range", "slope_range", "residual_range"), CHEBYSHEV),
            "nearby_model": nearby,
            "slope_model": slope.model,
            "right_model": source.model,
            "sides": sides,
        },
    )


def good(name, base, **changes):
    return valid(f"comparison: {name}", base, **changes)


def with_misfit(base, misfit):
    error = Fraction(misfit) * Fraction(base["witness"]["peak"])
    return edit(base, witness__misfit=str(misfit), error=str(error))


def tighter(base):
    return with_misfit(base, down(base["witness"]["misfit"]))


def value(base, point, approximation):
    error = Fraction(base["error"])
    ends = {"lower": str(approximation - error), "upper": str(approximation + error)}
    return {"point": point.split(), **ends}


def anywhere(point):
    return [{"point": point.split(), "lower": "-99", "upper": "99"}]


# One variable. The solution is 1 - s^2, on [0, 4].

ARCH = "x - 1/4 x^2"
ROD = good("rod", problem(box("0 4"), "-1 x^2", "1/2", ARCH, "6/5 - 11/10 s^2", "2 - s^2"))
EXACT = good("exact solution", problem(box("0 4"), "-1 x^2", "1/2", ARCH, "1 - s^2", "2 - s^2"))
good("operator of the other sign", ROD, operator=X("x^2"), right=postfix(X, "-1/2"))
good(
    "cells for every range",
    ROD,
    witness__barrier_range=cells(1, 0, 0),
    witness__slope_range=cells(0),
    witness__residual_range=cells(0),
    witness__sides__0__bound=cells(0),
)
good("zero terms", ROD, operator=[[[3], "0"], [[2], "-1"]], right__0__rad=[[[1], "0"]])
# The solution of -u'' + u = 1 is 1.
REACTION = "-1 x^2 + 1", "1", "1"
HIGH = good("approximation from above", problem(box("0 4"), *REACTION, "11/10", "1"))
LOW = good("approximation from below", problem(box("0 4"), *REACTION, "9/10", "1"))
LINEAR = good(
    "reaction on the right", problem(box("0 4"), "x^2", "u, 1, -", "1", "11/10", "1", slope="1")
)
DRIFT = good("drift", problem(box("0 2"), "-1 x^2 + x", "1", "x", "23/20 + 21/20 s", "3/2 + 1/2 s"))
# Only the residual, or only the last side, limits the misfit.
BULGE = good(
    "residual alone", problem(box("0 4"), "-1 x^2", "1/2", ARCH, "11/10 - 11/10 s^2", "2 - s^2")
)
TILT = good(
    "one end alone", problem(box("0 4"), "-1 x^2", "0", "0", "-1/20 - 1/20 s", f"{up(1)} - eps s^2")
)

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

BRATU = problem(
    box("0 1"),
    "-1 x^2",
    "u, exp",
    "0",
    "7/50 - 7/50 s^2",
    "2 - s^2",
    slope="u, exp, 1, *",
    radius="1/4",
    degree=4,
)
good("Bratu's problem", BRATU)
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

FLAT = f"{up(1)} - eps s^2"  # a barrier that leaves the error all but equal to the misfit
PLATE = good(
    "plate",
    problem(box("0 4, 0 1"), LAPLACE, "0", "x y", "6/5 + s + t + s t - 1/10 s^2", "2 - s^2"),
)
SIDES = good(
    "data for each side of a box",
    problem(box("0 4, 0 1"), LAPLACE, "0", "0; 4 y; 0; x", "1 + s + t + s t", "2 - s^2"),
)
MODELS = good(
    "models along a box",
    problem(
        box("0 4, 0 1"),
        LAPLACE,
        "0",
        "x, x, *, y, y, *, -",
        "15/4 + 8 s + 4 s^2 - 1/2 t - 1/4 t^2",
        "2 - s^2",
    ),
)
SKEW = good(
    "mixed derivative",
    problem(box("0 4, 0 1"), "x^2 + x y + y^2", "1", "x y", "1 + s + t + s t", "2 - t^2"),
)
AROUND = {"around": "0 2, 0 2"}
SHAPE = good(
    "polygon",
    problem(ELL, LAPLACE, "0", "x y", "6/5 + s + t + s t - 1/10 s^2", "2 - s^2", **AROUND),
)
CORNER = polygon("0 0, 0 2, 2 0")
WEDGE = good(
    "clockwise triangle",
    problem(CORNER, LAPLACE, "0", "0; 2 x - x^2; 0", "1 + s + t + s t", "2 - s^2", **AROUND),
)
good(
    "barrier on triangles",
    WEDGE,
    witness__barrier=ST("2 - 1/4 s^2 - 1/2 s t - 1/4 t^2"),
    witness__margin="1",
    witness__barrier_range=triangles("012", cells(1, 0, 0)),
    witness__peak="3",
)
JUMP = good(
    "data that jump at a vertex", problem(CORNER, LAPLACE, "0", "0; 1; 0", "1/2", FLAT, **AROUND)
)
RIPPLE = problem(box("-1 1, -1 1"), LAPLACE, "0", "0; 0; 0; x - x^3", "0", FLAT, depth=3)
good("sides in eight pieces", RIPPLE)
LAST = good(
    "misfit on the last side",
    problem(ELL, LAPLACE, "0", "0; 0; 0; 0; 0; 2 y - y^2", "0", FLAT, **AROUND),
)
RAMP = good(
    "misfit on the last piece",
    problem(box("-1 1, -1 1"), LAPLACE, "0", "0; 0; 0; 1 + x", "0", FLAT, depth=1),
)
DATA = good(
    "model of the data",
    problem(box("0 1, 0 1"), LAPLACE, "0", "1/4 x, exp, 1/4 y, cos, *", "9/8 + 9/64 s", FLAT),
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
forge(
    "model 2",
    "side of a box runs downwards (true)",
    MODELS,
    witness__sides__0__model=[piece(ST("1/4 - 1/2 s + 1/4 s^2"), 0)],
)
forge("model 1", "piece of a side's model left out (true)", MODELS, witness__sides__3__model=[])

# Ellipsoids, and boxes in space.

DISC = problem(
    ellipsoid(XY("x^2 + y^2 - 4")),
    LAPLACE,
    "1",
    "1 - 1/4 x^2 - 1/4 y^2",
    "6/5 - 11/10 s^2 - 11/10 t^2",
    "2 - s^2 - t^2",
    cofactor="-1/40",
    around="-2 2, -2 2",
)
DISC = good("disc", DISC, witness__barrier_range=multipliers([1, 2, 0, 0, 2, 0, 0], *["1/4 0"] * 4))
SPACE = f"{LAPLACE} - z^2"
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
SPAN = good(
    "interval as an ellipsoid",
    problem(
        ellipsoid(X("x^2 - 1")),
        "-1 x^2",
        "0",
        "x, ^2, pi, +",
        "468/113",
        FLAT,
        cofactor="-1",
        around="-1 1",
    ),
)
BRICK = good(
    "brick",
    problem(
        box("0 2, 0 4, -1 1"),
        SPACE,
        "0",
        "0; 2 y z; 0; 4 x z; -1 x y; x y",
        "2 v + 2 s v + 2 t v + 2 s t v",
        FLAT,
    ),
)
good(
    "ball for the residual",
    DISC,
    witness__residual_range={"method": "ball", "map": points("1 0, 0 1")},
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
# A wrong method breaks the condition for the region's own method.
PIECES, COFACTOR = {"method": "pieces", "subdivision": [0]}, {"method": "cofactor", "cofactor": []}
forge("comparison 8.2", "pieces on a circle (true)", DISC, witness__sides__0__bound=PIECES)
forge("comparison 8.3", "pieces on a face (true)", BRICK, witness__sides__5__bound=PIECES)
forge("comparison 8.3", "cofactor at an end (true)", ROD, witness__sides__0__bound=COFACTOR)
forge("region 3", "outside of a disc", DISC, region=ellipsoid(XY("4 - x^2 - y^2")))

# Poles. On the square, the solution is 0, and the approximation reaches -1/3 at (1, 0).

UNIT = box("-1 1, -1 1")
POLE = good(
    "pole at three half-widths", problem(UNIT, LAPLACE, "0", "0", "0", FLAT, poles="4 0 1 0")
)
good("pole for a multiple of the Laplacian", POLE, operator=XY("3 x^2 + 3 y^2"))
forge("comparison 8.1", "pole's misfit lowered", with_misfit(POLE, Fraction(1, 3) - EPS))
forge("comparison 8.1", "pole within three half-widths (true)", POLE, poles__0__0=down(4))
forge("comparison 8.1", "second pole not counted", POLE, poles=points("4 0 1 0, 5 0 1/1000 0"))
forge("comparison 8.1", "imaginary residue not counted", POLE, poles=points("4 0 1 0, 0 5 0 1"))

# The data interpolate the approximation on each side, so that its terms cancel.
NOTCH = "7/4 7/4 1/20 -1/30, 4 1 -1 2"


def at(poles, x, y):
    terms = ((x - p, y - q, a, b) for p, q, a, b in numbers(points(poles)))
    return sum((a * dx + b * dy) / (dx * dx + dy * dy) for dx, dy, a, b in terms)


def fitted(region, poles, around):
    data = []
    for side in side_maps(region, scaled(points(around))):
        k = 0 if side[0].degree else 1
        s = (generators(2)[k] - side[k].constant) * (1 / side[k].diff(0).constant)
        a, b, c = (at(poles, *(p([Fraction(end), 0]) for p in side)) for end in (-1, 0, 1))
        g = s * s * ((a + c) / 2 - b) + s * ((c - a) / 2) + b
        data.append(
            " + ".join(
                f"{Fraction(round(c * 4096), 4096)} x^{i} y^{j}" for (i, j), c in g.terms.items()
            )
        )
    return problem(region, LAPLACE, "0", ";".join(data), "0", FLAT, poles=poles, around=around)


LIGHTNING = good("poles in a notch and on the line of a side", fitted(ELL, NOTCH, "0 2, 0 2"))
TURNED = good("pole by a clockwise triangle", fitted(CORNER, "2 3 1 2", "0 2, 0 2"))
BESIDE = good("pole by a box", fitted(box("0 2, 0 1"), "4 3 -1 1", "0 2, 0 1"))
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

# Values.

ABOVE, BELOW = Fraction(11, 10), Fraction(9, 10)
HIGH = good(
    "values and an integral from above",
    HIGH,
    values=[value(HIGH, "0", ABOVE), value(HIGH, "1", ABOVE)],
    integral=["4", "24/5"],
)
LOW = good(
    "value and an integral from below", LOW, values=[value(LOW, "4", BELOW)], integral=["16/5", "4"]
)
good("value in scaled coordinates", ROD, values=[value(ROD, "3", Fraction(37, 40))])
good(
    "values on sides of a polygon",
    SHAPE,
    values=[value(SHAPE, "1 3/2", Fraction(17, 10)), value(SHAPE, "1/2 1", Fraction(27, 40))],
)
good("value on a circle", DISC, values=[value(DISC, "6/5 8/5", TENTH)])
good("value on a face", BRICK, values=[value(BRICK, "2 1 1/2", 1)])
POINT = value(LIGHTNING, "1/2 1/3", at(NOTCH, HALF, Fraction(1, 3)))
VALUE = good("value with poles", LIGHTNING, values=[POINT])

forge("comparison 9", "narrowed value, from below", HIGH, values__1__lower=up(1))
forge("comparison 9", "narrowed value, from above", LOW, values__0__upper=down(1))
forge(
    "comparison 9",
    "narrowed value with poles, from below (true)",
    VALUE,
    values__0__lower=up(POINT["lower"]),
)
forge(
    "comparison 9",
    "narrowed value with poles, from above (true)",
    VALUE,
    values__0__upper=down(POINT["upper"]),
)
forge("comparison 9", "value without the poles", LIGHTNING, values=[value(LIGHTNING, "1/2 1/3", 0)])
forge(
    "comparison 9",
    "value within the misfit only",
    ROD,
    values=[{"point": ["2"], "lower": "11/10", "upper": "13/10"}],
)
for name, base, place in (
    ("point outside the domain", ROD, up(4)),
    ("point in the notch", SHAPE, f"{up(1)} {up(1)}"),
    ("point outside a disc", DISC, f"6/5 {up('8/5')}"),
    ("point at a pole", POLE, "4 0"),
    ("point at a vertex with two values", JUMP, "0 2"),
    ("point at a reflex vertex (true)", SHAPE, "1 1"),
    ("point at a corner of a box (true)", PLATE, "4 0"),
    ("point on an edge of a brick (true)", BRICK, "0 1 1"),
):
    forge("comparison 9", name, base, values=anywhere(place))

# Integrals. On the polygon, that of P is 9/4, and the error is 9/20.
# On the disc, the mean of P is 13/20, and the error is 1/5.

good("integral over a polygon", SHAPE, integral=["9/10", "18/5"])
ROUND = good("integral over a disc", DISC, integral=[str(PI_BELOW * 9 / 5), str(PI_ABOVE * 17 / 5)])
forge("comparison 10", "narrowed integral, from below", HIGH, integral__0=up(4))
forge("comparison 10", "narrowed integral, from above", LOW, integral__1=down(4))
forge("comparison 10", "mean for the integral", HIGH, integral=["1", "6/5"])
forge(
    "comparison 10", "lower end with pi from above (true)", ROUND, integral__0=str(PI_ABOVE * 9 / 5)
)
forge(
    "comparison 10",
    "upper end with pi from below (true)",
    ROUND,
    integral__1=str(PI_BELOW * 17 / 5),
)

for name, base, vertices, area in (
    ("a polygon", LIGHTNING, ELL["vertices"], 3),
    ("a clockwise triangle", TURNED, CORNER["vertices"], 2),
    ("a box", BESIDE, points("0 0, 2 0, 2 1, 0 1"), 2),
):
    centre = Fraction(pole_integral(numbers(vertices), numbers(base["poles"]))[0])
    reach, name = Fraction(base["error"]) * area, f"integral with poles over {name}"
    wide, narrow = reach * CLEAR, reach * (1 - Fraction(1, 2**30))
    base = good(name, base, integral=[str(centre - wide), str(centre + wide)])
    forge(
        "comparison 10",
        f"{name}, narrowed from below (true)",
        base,
        integral__0=str(centre - narrow),
    )
    forge(
        "comparison 10",
        f"{name}, narrowed from above (true)",
        base,
        integral__1=str(centre + narrow),
    )
    forge(
        "comparison 10",
        f"{name}, negated",
        base,
        integral=[str(-centre - wide), str(-centre + wide)],
    )

# Syntax.

forge("syntax", "u in boundary data", ROD, boundary__0=["u"])
forge("syntax", "comparison whose unknown is a variable", ROD, unknown="x")
forge("syntax", "unknown that is no name", ROD, unknown="u[1]")
forge("syntax", "unknown's name as a step", LINEAR, unknown="v", right__0="v")
good("unknown with another name", LINEAR, unknown="v")
forge("syntax", "complex operator of a comparison", ROD, operator=X("-1 x^2 + eps i"))
forge("syntax", "negative rad in a source", ROD, right=postfix(X, "1/2 ~ -1 eps"))
forge("syntax", "pole of three numbers", POLE, poles=points("4 0 1"))
forge("syntax", "integral of one number", HIGH, integral=["4"])
forge("syntax", "comparison without the key integral", ROD, integral=DROP)
forge("syntax", "value's point too long", HIGH, values__0__point=["1", "1"])
forge("syntax", "comparison without a nearby model", ROD, witness__nearby_model=DROP)
