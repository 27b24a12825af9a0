"""Valid and forged certificates at the edges: identities."""

from kinds.identities.forgeries import claim, forge, malformed, valid

valid("a chain of three constants", "x", "r = sqrt 4, s = sqrt r, t = sqrt s", "u = t^4", "u = r")
TWO = claim("x", "r = sqrt 4, s = sqrt 9", "u = s^2", "u = 9")
forge(
    1, "second symbol defined twice", TWO, definitions=[*TWO["definitions"], TWO["definitions"][1]]
)
malformed("pi under a function's name", claim("x", "pi", "u = pi", "u = pi"), symbols=["sin"])
forge(
    3,
    "vanishing denominator before another",
    "x",
    "r = sqrt 4",
    "u = 1 / r - 2; v = 1 / r",
    "u = u",
)
forge(
    6,
    "length that holds one variable of two (true)",
    "x y",
    "",
    "u = x",
    "n_x = 1 | plane x: x | length 1 + x: -2 - x",
)
