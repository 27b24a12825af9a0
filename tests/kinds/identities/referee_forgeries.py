"""Forgeries aimed at the steps of the proof of `identities` that are easiest to get wrong.

They are spelt as in forgeries.py.
"""

from forging import over, ring
from kinds.identities.forgeries import FLUX, ROOT, claim, forge, near


def doubt(rule, name, *texts, **changes):
    forge(rule, f"doubt {name}", *texts, **changes)


FOUR = "r = sqrt 4"

# A quotient is judged as it is written, before anything cancels.

doubt(
    1,
    "a free symbol that cancels in an argument (true)",
    "x",
    f"k, {ROOT}",
    "u = r^2",
    "u = 2",
    definitions__0__argument=over(ring("x k r")("2 k"), ring("x k r")("k")),
)
doubt(
    1,
    "an i that cancels in an argument (true)",
    "x",
    "pi, r = sin 1",
    "u = r",
    "u_x = 0",
    definitions__1__argument=over(ring("x pi r")("i pi"), ring("x pi r")("i pi")),
)
doubt(
    1,
    "a complex denominator under the zero argument of pi (true)",
    "x",
    f"{ROOT}, pi",
    "u = pi, sin",
    "u = 0",
    definitions__1__argument=over([], ring("x r pi")("i r")),
)
doubt(4, "an i that cancels in an operand (true)", "x", "k", "u = i k x / i k, exp", "u_x = u")
doubt(4, "a sum that cancels in an operand (true)", "x", "k", "u = k x + x / k + 1, exp", "u_x = u")
doubt(4, "zero over a sum as an operand (true)", "x", "k", "u = 0 / k + 1, exp", "u = 1")
doubt(5, "an i that cancels in a plane (true)", "x", "k", "u = x", "u = 0 | plane x: i k x / i k")
doubt(
    6,
    "an i that cancels in a length (true)",
    "x",
    "k",
    "u = x",
    "n_x = 1 | plane x: x | length i k / i k: 0",
)
doubt(
    6,
    "a pole at 1 that cancels in a length (true)",
    "x",
    "k",
    "u = x",
    "n_x = 1 | plane x: x | length k - 1 / k - 1: 0",
)
doubt(7, "a root's argument that cancels (true)", "x", "pi, r = sqrt 2 pi / pi", "u = r^2", "u = 2")
doubt(
    7,
    "an exponential's argument that cancels (true)",
    "x",
    "pi, e = exp pi / pi",
    "u = e",
    "u = 1, exp",
)

# With r^2 = 4, the ring has zero divisors: (r - 2)(r + 2) vanishes, and only one factor is 0.

doubt(3, "a zero divisor over itself", "x", FOUR, "u = r + 2", "u, r - 2 / r - 2, * = 0")
doubt(7, "the other root of 4", "x", FOUR, "u = r", "u = -2")
doubt(7, "a zero divisor taken for 0", "x", FOUR, "u = r + 2", "u, ^2 = 0")
doubt(
    7,
    "a zero divisor hidden by a common denominator",
    "x",
    FOUR,
    "u = r + 2",
    "u, 1 / r + 2, + = 1 / r + 2",
)
doubt(
    "model 3",
    "the root of zero (true)",
    claim("x", "r = sqrt 1", "u = r^2", "u = 0"),
    definitions__0__argument=[],
    definitions__0__model=near(0, 1) * 2,
)

# Branches.

doubt(
    7,
    "the root of a square, taken for its negative base",
    "x",
    "pi, r = sqrt pi^2 - 8 pi + 16",
    "u = r",
    "u = pi - 4",
)
doubt(7, "atan taken to undo tan", "x", "w = tan 2, a = atan w", "u = a", "u = 2")

# Exponents.

doubt(7, "1/pi taken for pi", "x", "pi", "u = x / pi, sin", "u = 0 | plane x: x - 1")
doubt(
    7,
    "a period that a plane makes depend on a symbol",
    "x",
    "k, pi",
    "u = pi x, sin",
    "u = 0 | plane x: x - k",
)
doubt(
    7,
    "an odd multiple of pi that a float would make even",
    "x",
    "pi",
    "u = pi x, cos",
    f"u = 1 | plane x: x - {10**30 + 1}",
)
doubt(7, "two names of pi, counted once", "x", "pi, p = pi 0", "u = pi + p, cos", "u = -1")

# Surfaces and normals.

doubt(
    7,
    "one plane twice, taken for a point",
    "x y",
    "",
    "u = x y",
    "u = 0 | plane x: x - y | plane y: y - x",
)
doubt(
    7,
    "two planes on one axis (true)",
    "x y",
    "",
    "u = y",
    "u = 0 | plane x: x - y | plane x: x",
)
doubt(
    6,
    "a normal to an empty surface (true)",
    "x y",
    "",
    "u = x",
    "n_x, ^2, n_y, ^2, + = 1 | cofactor 1: x^2 + y^2 + 1 | length 2: 4",
)
doubt(
    6,
    "a normal to a doubled circle",
    "x y",
    "",
    "u = x",
    f"{FLUX} = 0 | cofactor 0: x^4 + 2 x^2 y^2 + y^4 - 2 x^2 - 2 y^2 + 1"
    " | length 1: 16 x^2 + 16 y^2",
)
doubt(
    6,
    "a length that is zero at 1 (true)",
    "x",
    "k",
    "u = x",
    "n_x = 1 | cofactor 0: k x - x | length k - 1: 0",
)
doubt(
    6,
    "a length that is negative at 1 (true)",
    "x",
    "k",
    "u = x",
    "n_x = -1 | cofactor 0: k x | length -1 k: 0",
)
