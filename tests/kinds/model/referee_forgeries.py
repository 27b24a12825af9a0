"""Forgeries of `model` that a checker would accept if it simplified, or computed with floats."""

import math
from fractions import Fraction

from forging import EPS, forge
from kinds.function_tools import PI_BELOW, box, exactly
from kinds.model.forgeries import circle, claim, single

TINY = Fraction(1, 10**500)

# Nothing cancels.

forge("distance 1", "equal leaves with radii cancel", claim("x ~ 1, x ~ 1, -", "0", 0))
forge("model 3", "x over x", claim("x, x, /", "1", 0, ("1", 0), ("1", 0)))
forge("model 6", "zero times a missing log", claim("0, -1, log, *", "0", 0, ("0", 1), ("-1", 0)))
forge(
    "model 4",
    "root of a square on the negative axis",
    claim("x - 2, ^2, sqrt", "x - 2", 0, ("s^2 - 4 s + 4", 0), ("s - 2", 0), ("-1/2", "1/2")),
)

# Singular points.

forge(
    "model 3",
    "tan across its pole",
    claim(f"{PI_BELOW / 2} + 1/8 x, tan", "0", 99, ("1", "1/7"), ("0", "1/7"), ("1", 99)),
)
forge(
    "model 4",
    "root of zero on a flat box",
    single("x, sqrt", EPS, 1, (str(1 / EPS), 0)),
    region=box("0 0"),
)

# Numbers beyond the range or the precision of a float.

forge("model 5", "exp that underflows", single("-1000, exp", 0, TINY))
forge(
    "model 6",
    "log of a number that rounds to 1",
    single(f"{1 + EPS}, log", 0, TINY, ("1", 2 * EPS)),
)
forge(
    "model 7",
    "sine of a rounded argument",
    circle(
        f"{10**23}, sin",
        str(Fraction(math.sin(1e23))),
        "1/1000",
        str(Fraction(math.cos(1e23))),
        "1/1000",
    ),
)
forge("model 7", "sine of nearly pi", circle(f"{PI_BELOW}, sin", "0", EPS**3, "-1", EPS**3))
forge("model 8", "atan of a huge number", single(f"{10**20}, atan", exactly("atan", 10**40), EPS))
