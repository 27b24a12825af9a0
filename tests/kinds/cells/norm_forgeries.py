"""Valid and forged certificates of version 3: norms."""

from forging import DROP, EPS, XY, X
from kinds.cells.forgeries import (
    BOTH_SIDES,
    CELL,
    UNIT,
    cell,
    cover,
    expression,
    follow,
    forge,
    head,
    tight,
    valid,
)
from kinds.function_tools import box, piece, roots, simplex


def norm(method, components, region, witness, lower, upper, spell=X):
    components = [expression(spell, text) for text in components.split(";")]
    keys = {"method": method, "region": region, "components": components, "witness": witness}
    return head("norm", spell, lower, upper, norm=keys)


def sup(components, region=UNIT, **options):
    first, *rest = components.split(";")
    text = f"{first}, abs" + "".join(f", {c}, abs, max" for c in rest)
    return norm("sup", components, region, *follow("sup", X, text, region, **options))


def squares(method, components, entries, region, spell=X, **options):
    first, *rest = entries.split(";")
    text = f"{first}, ^2" + "".join(f", {e}, ^2, +" for e in rest)
    witness, low, high = follow("integral", spell, text, region, **options)
    lower, upper = roots(max(low, 0), 128)[0], roots(high, 128)[1]
    return norm(method, components, region, witness, lower, upper, spell)


LINE = tight("sup of a negative part", sup("-2 x ~ 1/4", plan=[(1, "1/3"), CELL, CELL]), "both")
PAIR = tight("sup of the last component", sup("x; 2; -3 - x"), "both")
ARCH = tight("sup between corners", sup("4 x - 4 x^2"), "")
tight("sup at a corner of a part", sup("4 x - 4 x^2", parts=[1, 0, 0]), "both")
KINK = valid("sup with a lower bound of 0", sup("x ~ 1", BOTH_SIDES), lower="0")
forge("norm 5", "value reached at an inner coefficient", ARCH, lower="2")
forge("norm 5", "value reached without the error", LINE, lower="2")
forge("norm 5", "lower bound from a rough pair", sup("0, sin!"), lower=str(EPS))
forge("norm 5", "sup of the first component", PAIR, lower="1", upper="1")
forge("norm 5", "sup without the modulus", LINE, lower="0", upper="1/4")
forge("norm 5", "components added", PAIR, lower="7", upper="7")
forge("cover 3", "sup with a part left out", PAIR, norm__witness__entries__0__subdivision=[1, 0])

RAMP = tight("L2", squares("L2", "x", "x", box("0 3")), "both")
tight("L2 of two components", squares("L2", "3 ~ 1/4; x, abs", "3 ~ 1/4; x, abs", box("0 2")))
tight("L2 on a triangle", squares("L2", "y", "y", simplex("0 0, 2 0, 0 3"), XY), "both")
SLOPE = tight("H1", squares("H1", "x", "x; 1", box("0 3")), "both")
ORDER = squares("H1", "x y; 2 y", "x y; 2 y; y; x; 0; 2", box("-1 1, 0 1"), XY)
tight("H1 of two components", ORDER)
LOOSE = valid("L2 with a negative integral below", squares("L2", "0 ~ 1", "0 ~ 1", UNIT))
valid("L2 with a negative lower bound", RAMP, lower="-9")
EXACT = {"method": "whole", "model": [piece(X("9/4 + 9/2 x + 9/4 x^2"), 0)]}
WHOLE = tight("L2 by a whole", norm("L2", "x", box("0 3"), EXACT, 3, 3), "both")
tight("H1 by a whole", norm("H1", "x", box("0 3"), EXACT, *roots(12, 128)), "both")
forge("norm 6", "negative upper bound", RAMP, lower="-4", upper="-3")
forge("norm 6", "square of the norm", RAMP, lower="9", upper="9")
forge("norm 6", "L2 passed off as H1", SLOPE, lower="3", upper="3")
forge("norm 6", "root of the modulus of a negative integral", LOOSE, lower="1")
forge("cover 3", "whole of an abs (true)", WHOLE, norm__components=[expression(X, "x, abs")])
forge("cover 3", "subdivided L2 (true)", RAMP, norm__witness__entries__0__subdivision=[1, 0, 0])
CUSP = norm("H1", "x, sqrt", UNIT, cover(cell([None] * 3)), 0, 99)
forge("cell 4", "H1 of a root at 0", CUSP)
for method in "sup", "L2":
    face = norm(method, "1", simplex("0 0, 1 0"), cover(cell()), 1, 1, XY)
    forge("region 1", f"{method} on a face (true)", face)

for text in "x, abs", "x, erf", "x, xlogx", "x, 1, min", "x, 1, max", "x, 1, ^", "x, 1, atan2":
    forge("syntax", f"H1 of {text}", SLOPE, norm__components=[expression(X, text)])
forge("syntax", "norm of no components", RAMP, norm__components=[], lower="0")
forge("syntax", "sup by a whole", PAIR, norm__witness={"method": "whole", "model": []})
forge("syntax", "sup with a point", KINK, norm__point=["0"])
forge("syntax", "l1 in version 3", RAMP, norm__method="l1")
forge("syntax", "norm without a witness", RAMP, norm__witness=DROP)
