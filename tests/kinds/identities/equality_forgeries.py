"""Forged certificates of kind `identities`: condition 7, that the sides are equal."""

from forging import ring
from kinds.identities.forgeries import (
    BOWL,
    CIRCLE,
    EXP,
    FLUX,
    FOUR,
    PAIR,
    ROOT,
    SIN,
    SIN_PI,
    STRING,
    E,
    forge,
    valid,
)

# Surfaces and normals.

DISC = valid(
    "a wave as a cofactor",
    "x y",
    "",
    f"u = {CIRCLE}, x, sin, *, y, +",
    f"u = y | cofactor x, sin: {CIRCLE}",
)

# Condition 7.

forge(7, "a changed frequency", "x", "", "u = x + eps x, sin", "u_xx, u, + = 0")
forge(
    7,
    "a term moved to another frequency",
    "x",
    "",
    "u = x, sin, 2 x, sin, +",
    "u = 1 + eps, x, sin, *, 1 - eps, 2 x, sin, *, +",
)
forge(7, "a changed phase", "x", "", SIN, "u = x + eps, sin")
forge(7, "an imaginary residual", "x", "", SIN, "u_xx, u, + = eps i")
forge(7, "sinh taken for sin", "x", "", "u = x, sinh", "u_xx, u, + = 0")
forge(7, "a derivative with the wrong sign", "x", "", "u = x, cos", "u_x = x, sin")
forge(7, "a changed power", "x", "", EXP, "u, ^3 = 2 x, exp")
forge(7, "exchanged fields", PAIR, fields=PAIR["fields"][::-1])
forge(7, "a derivative by the wrong variable", PAIR, identities__1__left__0__orders=[1, 0])
forge(7, "sin(pi x) claimed to vanish at x = 1/2", "x", "pi", SIN_PI, "u = 0 | plane x: x - 1/2")
forge(
    7,
    "a negative quarter period with the wrong sign",
    "x",
    "pi",
    SIN_PI,
    "u = 1 | plane x: x + 1/2",
)
forge(7, "a real multiple of pi taken for a period", "x", "pi", "u = x + 2 pi, exp", "u = x, exp")
forge(7, "pi squared taken for a period", "x", "pi", "u = pi^2 x, sin", "u = 0 | plane x: x - 1")
forge(
    7,
    "a free symbol taken for an integer",
    "x",
    "k, pi",
    "u = k pi x, sin",
    "u = 0 | plane x: x - 1",
)
forge(7, "a free symbol taken for pi", STRING, symbols=["p"], definitions=[])
forge(
    7,
    "a definition that does not match its use",
    "x",
    "r = sqrt 2 + eps",
    "u = r x, sin",
    "u_xx, 2, u, *, + = 0",
)
forge(
    7,
    "an exponential with a changed argument",
    "x",
    "e = exp 1 + eps",
    EXP,
    "u = e | plane x: x - 1",
)
forge(
    7,
    "an exponential with a second term in its argument",
    "x",
    "pi, e = exp 1 + eps pi",
    EXP,
    "u = e | plane x: x - 1",
)
forge(7, "cosh taken for exp", "x", "e = cosh 1", EXP, "u = e | plane x: x - 1")
forge(7, "an imaginary exponent taken for e", "x", E, "u = i x, exp", "u = e | plane x: x - 1")
forge(7, "a root's denominator ignored", "x", "pi, w = sqrt 2 / 1 + eps pi", "u = w^2", "u = 2")
forge(
    7,
    "an exponential of a negative number (true)",
    "x",
    "e = exp -1",
    EXP,
    "u = e | plane x: x + 1",
)
forge(
    7,
    "two exponentials out of order (true)",
    "x",
    f"h = exp 1/2, {E}",
    EXP,
    "u = e h | plane x: x - 3/2",
)
forge(7, "a root's relation in an exponent (true)", "x", ROOT, "u = r^2 x, exp", "u = 2 x, exp")
forge(7, "a root of a quotient (true)", "x", "pi, w = sqrt 1 / pi", "u = pi w^2", "u = 1")
forge(7, "a sixth of pi (true)", "x", "pi", SIN_PI, "u = 1/2 | plane x: x - 1/6")
forge(
    7, "a changed surface", DISC, identities__0__where__0__polynomial=ring("x y")(f"{CIRCLE} - eps")
)
forge(7, "a changed plane", "x", "pi", SIN_PI, "u = 0 | plane x: x - 1 - eps")
forge(7, "a plane on the wrong side", "x", E, EXP, "u = e | plane x: x + 1")
forge(7, "a plane's slope ignored", "x", "", "u = x", "u = 1 | plane x: x + eps x - 1")
forge(7, "a dropped surface", STRING, identities__2__where=[])
forge(7, "a plane put in before the derivative", "x", "", SIN, "u_x = 0 | plane x: x")
forge(7, "planes out of turn (true)", "x y", "", SIN, "u = 0 | plane y: y | plane x: x - y")
forge(7, "a wrong cofactor (true)", DISC, identities__0__where__0__cofactor__1="cos")
forge(7, "a negated cofactor (true)", "x y", "", BOWL, f"u = 1 | cofactor -1: {CIRCLE}")
forge(
    7,
    "a dropped term of a condition",
    "x y",
    "",
    BOWL,
    f"u_x, n_x, * = 2 | cofactor 2: {CIRCLE} | length 2: 4",
)
forge(
    7,
    "an inward normal taken for the outward one",
    "x y",
    "",
    BOWL,
    f"{FLUX} = 2 | cofactor -2: 1 - x^2 - y^2 | length 2: -4",
)
forge(7, "the gradient taken for the normal", "x", "", SIN, "n_x = 2 | plane x: 2 x | length 2: 0")
forge(7, "two errors that cancel", "x", "", SIN, "u = u, eps, +", "u, eps, + = u")

# A quotient is judged as it is written, before anything cancels.

forge(7, "a root's argument that cancels (true)", "x", "pi, r = sqrt 2 pi / pi", "u = r^2", "u = 2")
forge(
    7,
    "an exponential's argument that cancels (true)",
    "x",
    "pi, e = exp pi / pi",
    "u = e",
    "u = 1, exp",
)

# With r^2 = 4, the ring has zero divisors: (r - 2)(r + 2) vanishes, and only one factor is 0.

forge(7, "the other root of 4", "x", FOUR, "u = r", "u = -2")
forge(7, "a zero divisor taken for 0", "x", FOUR, "u = r + 2", "u, ^2 = 0")
forge(
    7,
    "a zero divisor hidden by a common denominator",
    "x",
    FOUR,
    "u = r + 2",
    "u, 1 / r + 2, + = 1 / r + 2",
)

# Branches.

forge(
    7,
    "the root of a square, taken for its negative base",
    "x",
    "pi, r = sqrt pi^2 - 8 pi + 16",
    "u = r",
    "u = pi - 4",
)
forge(7, "atan taken to undo tan", "x", "w = tan 2, a = atan w", "u = a", "u = 2")

# Exponents.

forge(7, "1/pi taken for pi", "x", "pi", "u = x / pi, sin", "u = 0 | plane x: x - 1")
forge(
    7,
    "a period that a plane makes depend on a symbol",
    "x",
    "k, pi",
    "u = pi x, sin",
    "u = 0 | plane x: x - k",
)
forge(
    7,
    "an odd multiple of pi that a float would make even",
    "x",
    "pi",
    "u = pi x, cos",
    f"u = 1 | plane x: x - {10**30 + 1}",
)
forge(7, "two names of pi, counted once", "x", "pi, p = pi 0", "u = pi + p, cos", "u = -1")

# Surfaces and normals.

forge(
    7,
    "one plane twice, taken for a point",
    "x y",
    "",
    "u = x y",
    "u = 0 | plane x: x - y | plane y: y - x",
)
forge(
    7,
    "two planes on one axis (true)",
    "x y",
    "",
    "u = y",
    "u = 0 | plane x: x - y | plane x: x",
)
