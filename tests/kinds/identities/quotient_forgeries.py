"""Forged certificates of kind `identities`: conditions 3 and 4, on denominators and operands."""

from kinds.identities.forgeries import CLOSE, FOUR, ROOT, SIN, E, forge, near

# Condition 3.

NOTHING = "r^2 - 2 / r^2 - 2"
forge(3, "a denominator that is zero at the constant", "x", ROOT, f"u = {NOTHING}", "u = 0")
forge(
    3,
    "resonance at the constant",
    "x",
    ROOT,
    "u = 1 / 2 - r^2, r x, sin, *",
    "u_xx, 2, u, *, + = r x, sin",
)
forge(3, "a zero denominator on the left", "x", ROOT, SIN, f"u, {NOTHING}, + = u")
forge(3, "a zero denominator on the right", "x", ROOT, SIN, f"u = u, {NOTHING}, +")
forge(
    3,
    "a zero denominator in a cofactor",
    "x",
    ROOT,
    "u = x",
    "u = 0 | cofactor 1 / r^2 - 2: r^2 x - 2 x",
)
forge(
    3,
    "a zero denominator in a surface",
    "x",
    ROOT,
    "u = x",
    "u = 0 | cofactor r^2 - 2: x / r^2 - 2",
)
forge(
    3,
    "a zero denominator in a length",
    "x",
    f"k, {ROOT}",
    "u = x",
    "u = 0 | plane x: x | length r^2 k - 2 k / r^2 k - 2 k: 0",
)
forge(
    3,
    "a zero denominator in a normal's cofactor",
    "x",
    ROOT,
    "u = x",
    "n_x = 1 | plane x: x | length 1: 0 / r^2 - 2",
)
forge(
    3, "a zero denominator in a field that is not used", "x", ROOT, f"{SIN}; v = {NOTHING}", "u = u"
)
forge(
    3,
    "each coefficient of a denominator is zero",
    "x",
    f"k, {ROOT}",
    "u = 1 / r^2 k - 2 k + i r^2 - 2 i",
    "u_x = 0",
)
forge(
    3,
    "a denominator that is zero by no relation",
    "x",
    f"{E}, a = log e",
    "u = 1 / a - 1",
    "a - 1, u, * = 1",
)
forge(
    3, "a zero denominator in an operand", "x", "pi, a = sin pi", "u = x / a, exp", "a, u_x, * = u"
)
forge(3, "an interval that ends at a pole (true)", CLOSE, definitions__0__model=near("22/7", "1/7"))

# Condition 4.

forge(4, "a square in an operand", "x", "", "u = x + eps x^2, exp", "u_x = u")
forge(4, "a product of variables in an operand (true)", "x y", "", "u = x y, exp", "u_x = y, u, *")
forge(4, "an operand of several steps (true)", "x", "", "u = x, 1, +, exp", "u_x = u")
forge(4, "a function of a function", "x", "", "u = x, sin, exp", "u_x = u")
forge(4, "a power as an operand (true)", "x", "", "u = 2, ^2, cosh", "u_x = 0")
forge(4, "an unknown as an operand (true)", "x", "", "u = x", "u, sin = x, sin")
forge(
    4,
    "a normal as an operand (true)",
    "x",
    "",
    "u = x",
    "n_x, sinh = 1, sinh | plane x: x | length 1: 0",
)
forge(4, "two terms in an operand's denominator", "x", "k", "u = x / k + eps, exp", "k, u_x, * = u")
forge(
    4, "a complex denominator in an operand", "x", "k", "u = x / k + eps i k, exp", "k, u_x, * = u"
)
forge(4, "a square in an operand on the right", "x", "", SIN, "u = x + eps x^2, sin")
forge(
    4,
    "a square in an operand in a cofactor (true)",
    "x",
    "",
    "u = x",
    "u = 0 | plane x: x | cofactor x^2, cos: x",
)
forge(4, "a square in a field that is not used (true)", "x", "", f"{SIN}; v = x^2, sin", "u = u")

# Several constants, denominators or variables at once.

forge(
    3,
    "vanishing denominator before another",
    "x",
    "r = sqrt 4",
    "u = 1 / r - 2; v = 1 / r",
    "u = u",
)

# A quotient is judged as it is written, before anything cancels.

forge(4, "an i that cancels in an operand (true)", "x", "k", "u = i k x / i k, exp", "u_x = u")
forge(4, "a sum that cancels in an operand (true)", "x", "k", "u = k x + x / k + 1, exp", "u_x = u")
forge(4, "zero over a sum as an operand (true)", "x", "k", "u = 0 / k + 1, exp", "u = 1")

# With r^2 = 4, the ring has zero divisors: (r - 2)(r + 2) vanishes, and only one factor is 0.

forge(3, "a zero divisor over itself", "x", FOUR, "u = r + 2", "u, r - 2 / r - 2, * = 0")
