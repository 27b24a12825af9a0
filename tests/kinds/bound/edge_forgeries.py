"""Valid and forged certificates at the edges: bound."""

from forging import XY, X, edit, forge, valid
from kinds.bound.region_forgeries import DISC, UNIT, claim
from kinds.function_tools import cells, multipliers, postfix, simplex, triangles

for witness in cells(0), multipliers([0], "0 0"), UNIT:
    ZERO = valid(f"bound: zero by {witness['method']}", claim(XY, "0", DISC, 0, 0, witness))
SEGMENT = valid(
    "bound: a segment as a simplex", claim(X, "x", simplex("3, 1"), 1, 3, triangles("01"))
)
valid("bound: a variable named X", SEGMENT, variables=["X"])

CORNER = [1, 1, 1, 2, 2, 2, *[0] * 7]  # the first cell is [-1, -3/4] x [-1, -3/4]
FIRST = claim(XY, "x", DISC, -1, 1, multipliers(CORNER, None, *["0 0"] * 6))
valid("bound: first cell dropped", FIRST)
forge("range 6", "false after a dropped cell", FIRST, upper="1/2")

forge("region 2", "polygon without vertices", ZERO, region={"method": "polygon", "vertices": []})
forge(
    "syntax",
    "boolean exponent after an equal number",
    edit(FIRST, expression=postfix(XY, "x y")),
    expression__0__mid__0__0=[1, True],
)
