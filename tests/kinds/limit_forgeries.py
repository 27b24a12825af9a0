"""Absurd work. The claims are false as well, so a checker without limits must also say no."""

from forging import forge
from kinds.bound.forgeries import NULL, PARABOLA
from kinds.enclosure.majorant_forgeries import SQUARE
from kinds.kernel.forgeries import HARMONIC
from kinds.syntax_forgeries import UNIT

forge("limit", "exponent of 10^9", PARABOLA, polynomial__mid=[[[10**9], "2"]])
forge(
    "limit",
    "derivative of order 10^9",
    UNIT,
    operator=[[[[[10**9], "1"]]]],
    solution=[[[[10**9], "1"]]],
)
forge("limit", "symbol to the power 10^9", SQUARE, operator=[[[[[0, 10**9], "1"]]]])
forge("limit", "degree of 10^5", HARMONIC, degree=10**5)
forge(
    "limit",
    "2^40 Bernstein coefficients",
    NULL,
    variables=[f"x{k}" for k in range(40)],
    polynomial__mid=[[[1] * 40, "1"]],
    box=[["0", "1"]] * 40,
)
