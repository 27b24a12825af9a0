"""Forged certificates of kind `identities`: conditions 5 and 6, on surfaces and normals."""

from forging import ring
from kinds.identities.forgeries import BOWL, CIRCLE, FLUX, NEUMANN, ROOT, SIN, forge, near

# Condition 5.

forge(5, "a complex surface (true)", "x y", "", "u = x + i y", "u = 0 | cofactor 1: x + i y")
forge(
    5,
    "a complex denominator in a surface (true)",
    "x",
    "k",
    "u = x",
    "u = 0 | cofactor k + i: x / k + i",
)
forge(5, "a complex plane (true)", "x", "", "u = x", "u = -1 i | plane x: x + i")
forge(5, "a surface that is a number (true)", "x", "", "u = 1", "u = 0 | cofactor 1: 1")
forge(5, "a surface that is a symbol (true)", "x", "k", "u = k", "u = 0 | cofactor 1: k")
forge(5, "a surface that is zero (true)", "x", "", "u = 1", "u = 1 | cofactor 1: 0")
forge(
    5,
    "a variable that is only in a zero term (true)",
    "x",
    "",
    "u = 1",
    "u = 0 | cofactor 1: 1",
    identities__0__where__0__polynomial=[[[0], "1"], [[1], "0"]],
)
forge(5, "a plane that is curved in its axis", "x", "", SIN, "u = 0 | plane x: x + eps x^2")
forge(
    5,
    "a plane that is curved in another variable (true)",
    "x y",
    "",
    "u = x",
    "u = y^2 | plane x: x - y^2",
)
forge(5, "a plane without its axis", "x y", "", SIN, "u = 0 | plane x: y")
forge(5, "a free symbol, which may be 0, as a plane's slope", "x", "k", SIN, "u = 0 | plane x: k x")
forge(5, "a slope that is zero at the constant", "x", ROOT, SIN, "u = 0 | plane x: r^2 x - 2 x")
forge(5, "a slope that is nearly rational", "x", "pi", "u = x", "u = 1 | plane x: x + eps pi x - 1")
forge(5, "a slope with a denominator (true)", "x", "k", SIN, "u = 0 | plane x: x / k")
forge(
    5,
    "two terms in a plane's denominator (true)",
    "x",
    "k",
    SIN,
    "u = 0 | plane x: k x + x / k + 1",
)

# Condition 6.

forge(6, "a normal without a surface (true)", "x", "", SIN, "u = u | length 1: 0")
forge(
    6, "a normal to two surfaces", "x y", "", SIN, "n_x = 1 | plane x: x | plane y: y | length 1: 0"
)
forge(
    6, "a complex length (true)", "x", "k", SIN, "u = u | cofactor 0: x^2 + k^2 | length 2 i k: 4"
)
forge(
    6,
    "a complex cofactor of a normal (true)",
    "x",
    ROOT,
    SIN,
    "n_x = 1 | plane x: x | length 1: i r^2 - 2 i",
)
forge(
    6,
    "a variable in a length (true)",
    "x",
    "k",
    SIN,
    "u = u | cofactor 0: x^2 + k x | length 2 x + k: 0",
)
forge(
    6, "a length that is zero (true)", "x y", "", SIN, "u = u | cofactor 0: x^2 + y^2 | length 0: 4"
)
forge(
    6,
    "a length that vanishes, with a free symbol (true)",
    "x y",
    f"k, {ROOT}",
    SIN,
    "u = u | cofactor 0: x^2 + y^2 | length r^2 k - 2 k: 4",
)
forge(6, "a changed length", "x", "", SIN, "1 + eps, n_x, * = 1 | plane x: x | length 1 + eps: 0")
forge(
    6,
    "a changed cofactor of a normal (true)",
    NEUMANN,
    identities__0__normal__cofactor=ring("x y")("4 + eps"),
)
forge(
    6,
    "an ellipse has no constant length",
    "x y",
    "",
    SIN,
    f"n_x = x | cofactor 0: {CIRCLE} + eps y^2 | length 2: 4",
)
forge(
    6, "a negative length", "x y", "", BOWL, f"{FLUX} = -2 | cofactor -2: {CIRCLE} | length -2: 4"
)
forge(
    6,
    "a length that is negative at the constant",
    "x",
    "pi",
    SIN,
    "n_x = 1 | cofactor 0: 3 x - pi x | length 3 - pi: 0",
)
forge(
    6,
    "a length with a negative denominator",
    "x",
    "pi",
    SIN,
    "n_x = 1 | cofactor 0: x / 3 - pi | length 1 / 3 - pi: 0",
)
forge(
    6,
    "a length whose interval ends at 0 (true)",
    "x",
    "pi",
    SIN,
    "n_x = 1 | cofactor 0: pi x - 3 x | length pi - 3: 0",
    definitions__0__model=near("22/7", "1/7"),
)
forge(
    6,
    "a length that is zero by no relation",
    "x",
    "pi, a = sin pi",
    SIN,
    "n_x = 1 | cofactor 0: a x | length a: 0",
)

# Syntax.

forge(
    6,
    "a length that is never positive",
    "x y",
    "k",
    BOWL,
    f"{FLUX} = -2 | cofactor -2: {CIRCLE} | length -2 k / k: 4",
)

# Several constants, denominators or variables at once.

forge(
    6,
    "length that holds one variable of two (true)",
    "x y",
    "",
    "u = x",
    "n_x = 1 | plane x: x | length 1 + x: -2 - x",
)

# A quotient is judged as it is written, before anything cancels.

forge(5, "an i that cancels in a plane (true)", "x", "k", "u = x", "u = 0 | plane x: i k x / i k")
forge(
    6,
    "an i that cancels in a length (true)",
    "x",
    "k",
    "u = x",
    "n_x = 1 | plane x: x | length i k / i k: 0",
)
forge(
    6,
    "a pole at 1 that cancels in a length (true)",
    "x",
    "k",
    "u = x",
    "n_x = 1 | plane x: x | length k - 1 / k - 1: 0",
)

# Surfaces and normals.

forge(
    6,
    "a normal to an empty surface (true)",
    "x y",
    "",
    "u = x",
    "n_x, ^2, n_y, ^2, + = 1 | cofactor 1: x^2 + y^2 + 1 | length 2: 4",
)
forge(
    6,
    "a normal to a doubled circle",
    "x y",
    "",
    "u = x",
    f"{FLUX} = 0 | cofactor 0: x^4 + 2 x^2 y^2 + y^4 - 2 x^2 - 2 y^2 + 1"
    " | length 1: 16 x^2 + 16 y^2",
)
forge(
    6,
    "a length that is zero at 1 (true)",
    "x",
    "k",
    "u = x",
    "n_x = 1 | cofactor 0: k x - x | length k - 1: 0",
)
forge(
    6,
    "a length that is negative at 1 (true)",
    "x",
    "k",
    "u = x",
    "n_x = -1 | cofactor 0: k x | length -1 k: 0",
)
