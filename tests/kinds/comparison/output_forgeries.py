"""Forged certificates of kind `comparison`: conditions 9 and 10, on values and the integral."""

from fractions import Fraction

from forging import down, forge, up
from kinds.comparison.forgeries import (
    AROUND,
    BELOW,
    BESIDE,
    BRICK,
    CORNER,
    DISC,
    FLAT,
    HALF,
    HIGH_VALUE,
    LAPLACE,
    LIGHTNING,
    NOTCH,
    POLE,
    REACTION,
    ROD,
    SHAPE,
    TURNED,
    at,
    good,
    numbers,
    problem,
    value,
)
from kinds.function_tools import CLEAR, ELL, PI_ABOVE, PI_BELOW, box, points, pole_integral, polygon


def anywhere(point):
    return [{"point": point.split(), "lower": "-99", "upper": "99"}]


# One variable. The solution is 1 - s^2, on [0, 4].

LOW = good("approximation from below", problem(box("0 4"), *REACTION, "9/10", "1"))

# Boxes and polygons, without poles.

PLATE = good(
    "plate",
    problem(box("0 4, 0 1"), LAPLACE, "0", "x y", "6/5 + s + t + s t - 1/10 s^2", "2 - s^2"),
)
JUMP = good(
    "data that jump at a vertex", problem(CORNER, LAPLACE, "0", "0; 1; 0", "1/2", FLAT, **AROUND)
)

# Values.

LOW_VALUE = good(
    "value and an integral from below", LOW, values=[value(LOW, "4", BELOW)], integral=["16/5", "4"]
)
POINT = value(LIGHTNING, "1/2 1/3", at(NOTCH, HALF, Fraction(1, 3)))
VALUE = good("value with poles", LIGHTNING, values=[POINT])
forge("comparison 9", "narrowed value, from below", HIGH_VALUE, values__1__lower=up(1))
forge("comparison 9", "narrowed value, from above", LOW_VALUE, values__0__upper=down(1))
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

ROUND = good("integral over a disc", DISC, integral=[str(PI_BELOW * 9 / 5), str(PI_ABOVE * 17 / 5)])
forge("comparison 10", "narrowed integral, from below", HIGH_VALUE, integral__0=up(4))
forge("comparison 10", "narrowed integral, from above", LOW_VALUE, integral__1=down(4))
forge("comparison 10", "mean for the integral", HIGH_VALUE, integral=["1", "6/5"])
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

# A ray from the pole meets the boundary at vertices, or several times.

forge(
    "comparison 9",
    "point where the data jump at a straight angle",
    problem(
        polygon("0 0, 1 0, 2 0, 0 2"), LAPLACE, "0", "0; 1; 0; 0", "0", FLAT, around="0 2, 0 2"
    ),
    values=anywhere("1 0"),
)
