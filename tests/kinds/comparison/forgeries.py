"""Valid certificates of kind `comparison`, and the tools from which its forgeries are made.

Where a problem has a polynomial solution, its boundary data are that polynomial, so that the
independent test knows the solution. An approximation u + εw then attains every inequality.
"""

import cmath
from fractions import Fraction

from forging import XY, X, down, edit, ring, up, valid
from kinds.function_tools import (
    CHEBYSHEV,
    CLEAR,
    ELL,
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
    points,
    polygon,
    postfix,
    scaled,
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
LINEAR = good(
    "reaction on the right", problem(box("0 4"), "x^2", "u, 1, -", "1", "11/10", "1", slope="1")
)
# Only the residual, or only the last side, limits the misfit.
BULGE = good(
    "residual alone", problem(box("0 4"), "-1 x^2", "1/2", ARCH, "11/10 - 11/10 s^2", "2 - s^2")
)
TILT = good(
    "one end alone", problem(box("0 4"), "-1 x^2", "0", "0", "-1/20 - 1/20 s", f"{up(1)} - eps s^2")
)

# Right sides with models. In the first, only the error of pi separates the numbers from 0.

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

# Boxes and polygons, without poles.

FLAT = f"{up(1)} - eps s^2"  # a barrier that leaves the error all but equal to the misfit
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
RIPPLE = problem(box("-1 1, -1 1"), LAPLACE, "0", "0; 0; 0; x - x^3", "0", FLAT, depth=3)
good("sides in eight pieces", RIPPLE)
LAST = good(
    "misfit on the last side",
    problem(ELL, LAPLACE, "0", "0; 0; 0; 0; 0; 2 y - y^2", "0", FLAT, **AROUND),
)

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

# Poles. On the square, the solution is 0, and the approximation reaches -1/3 at (1, 0).

UNIT = box("-1 1, -1 1")
POLE = good(
    "pole at three half-widths", problem(UNIT, LAPLACE, "0", "0", "0", FLAT, poles="4 0 1 0")
)
good("pole for a multiple of the Laplacian", POLE, operator=XY("3 x^2 + 3 y^2"))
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

# Values.

ABOVE, BELOW = Fraction(11, 10), Fraction(9, 10)
HIGH_VALUE = good(
    "values and an integral from above",
    HIGH,
    values=[value(HIGH, "0", ABOVE), value(HIGH, "1", ABOVE)],
    integral=["4", "24/5"],
)
good("value in scaled coordinates", ROD, values=[value(ROD, "3", Fraction(37, 40))])
good(
    "values on sides of a polygon",
    SHAPE,
    values=[value(SHAPE, "1 3/2", Fraction(17, 10)), value(SHAPE, "1/2 1", Fraction(27, 40))],
)
good("value on a circle", DISC, values=[value(DISC, "6/5 8/5", TENTH)])
good("value on a face", BRICK, values=[value(BRICK, "2 1 1/2", 1)])

# Integrals. On the polygon, that of P is 9/4, and the error is 9/20.
# On the disc, the mean of P is 13/20, and the error is 1/5.

good("integral over a polygon", SHAPE, integral=["9/10", "18/5"])

# Syntax.

good("unknown with another name", LINEAR, unknown="v")

# The unknown's name, and a slope on triangles.

good("slope on triangles", WEDGE, witness__slope_range=triangles("012"))
