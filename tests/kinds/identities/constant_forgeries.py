"""Forged certificates of kind `identities`: conditions 1 and 2, on constants."""

from fractions import Fraction

from forging import EPS, X, over, ring
from kinds.function_tools import PI, piece
from kinds.identities.forgeries import EXP, ROOT, SIN_PI, STRING, SURD, E, claim, forge, near, valid

# Constants, and their normalizations and relations.

GROWTH = valid("e", "x", E, EXP, "u = e | plane x: x - 1")
NESTED = valid(
    "nested roots", "x", f"{ROOT}, w = sqrt 1 + r", "u = w x, exp", "u_xxxx, 2, u_xx, *, - = u"
)

# Condition 1.

TWICE = claim("x", "r = sqrt 2, w = sqrt 3", "u = r^2", "u = 3")
forge(1, "two definitions of one symbol", TWICE, definitions__1__symbol=0)
forge(1, "one definition twice (true)", SURD, definitions=SURD["definitions"] * 2)
forge(1, "a complex argument", "x", "r = sqrt 2 + eps i", "u = r^2", "u = 2")
forge(1, "a variable in an argument", "x", "r = sqrt 2 + eps x", "u = r^2", "u_x = 0")
forge(1, "a free symbol in an argument (true)", "x", "k, r = sqrt 2 + eps k", "u = r", "u_x = 0")
forge(
    1,
    "a free symbol in an argument's denominator (true)",
    "x",
    "k, w = exp 1 / 1 + eps k",
    "u = w",
    "u_x = 0",
)
forge(1, "a constant in its own argument", "x", "r = sqrt r^2 + 1", "u = 1", "u = 1")
forge(1, "a later constant in an argument (true)", NESTED, definitions=NESTED["definitions"][::-1])
forge(1, "pi with an argument (true)", "x", "pi = pi eps", SIN_PI, "u = 0 | plane x: x - 1")

# Condition 2, and the models.

forge(
    2,
    "an argument's denominator is 0",
    "x",
    f"{ROOT}, w = sin 1",
    "u = w",
    "u_x = 0",
    definitions__1__argument=over(ring("x r w")("1"), ring("x r w")("r^2 - 2")),
)
forge(
    2,
    "an argument's denominator may be 0 (true)",
    "x",
    "pi, w = sin 1 / pi - 3",
    "u = w",
    "u_x = 0",
    definitions__0__model=near("22/7", "1/7"),
    definitions__1__model=near(0, 10**9) * 2,
)
forge(
    2,
    "a model that is not constant (true)",
    GROWTH,
    definitions__0__model=[piece(X("3 + eps x"), 1)],
)
forge("model 1", "no model (true)", STRING, definitions__0__model=[])
forge("model 1", "a piece left over (true)", STRING, definitions__0__model=near(3, 1) * 2)
forge(
    "model 9",
    "an interval that just misses pi (true)",
    STRING,
    definitions__0__model=near("22/7", Fraction(int((Fraction(22, 7) - PI) / EPS)) * EPS),
)
forge(
    "model 9",
    "a model of pi that is not constant (true)",
    STRING,
    definitions__0__model=[piece(X("3 + eps x"), 1)],
)
forge(
    "model 4",
    "a wrong interval hides a zero denominator",
    "x",
    "r = sqrt 3",
    "u = r^2 - 2 / r^2 - 2",
    "u = 0",
    definitions__0__argument=ring("x r")("2"),
)
forge(
    "model 4",
    "the negative root (true)",
    "x",
    "r = sqrt 4",
    "u = r^2",
    "u = 4",
    definitions__0__model=near(-2, "1/8") + near("-1/2", "1/8"),
)
forge(
    "model 4",
    "the root of a negative number",
    "x",
    "r = sqrt 1",
    "u = r^2",
    "u = -1",
    definitions__0__argument=ring("x r")("-1"),
)
forge(
    "model 5",
    "a model that ignores its argument's radius (true)",
    "x",
    "pi, g = exp pi",
    "u = g",
    "u_x = 0",
    definitions__0__model=near("355/113", "1/100"),
)
for number, function in (3, "tan"), (5, "exp"), (6, "log"), (7, "cos"), (8, "atan"):
    base = claim("x", f"w = {function} 4/3", "u = w", "u_x = 0", short=2 * (function == "tan"))
    forge(f"model {number}", f"an understated error of {function} (true)", base)

# Several constants, denominators or variables at once.

TWO = claim("x", "r = sqrt 4, s = sqrt 9", "u = s^2", "u = 9")
forge(
    1, "second symbol defined twice", TWO, definitions=[*TWO["definitions"], TWO["definitions"][1]]
)

# A quotient is judged as it is written, before anything cancels.

forge(
    1,
    "a free symbol that cancels in an argument (true)",
    "x",
    f"k, {ROOT}",
    "u = r^2",
    "u = 2",
    definitions__0__argument=over(ring("x k r")("2 k"), ring("x k r")("k")),
)
forge(
    1,
    "an i that cancels in an argument (true)",
    "x",
    "pi, r = sin 1",
    "u = r",
    "u_x = 0",
    definitions__1__argument=over(ring("x pi r")("i pi"), ring("x pi r")("i pi")),
)
forge(
    1,
    "a complex denominator under the zero argument of pi (true)",
    "x",
    f"{ROOT}, pi",
    "u = pi, sin",
    "u = 0",
    definitions__1__argument=over([], ring("x r pi")("i r")),
)

# With r^2 = 4, the ring has zero divisors: (r - 2)(r + 2) vanishes, and only one factor is 0.

forge(
    "model 3",
    "the root of zero (true)",
    claim("x", "r = sqrt 1", "u = r^2", "u = 0"),
    definitions__0__argument=[],
    definitions__0__model=near(0, 1) * 2,
)
