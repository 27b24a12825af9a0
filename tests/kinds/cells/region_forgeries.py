"""Valid and forged certificates of version 3: the conditions on holes."""

from forging import DROP, EPS, XY
from kinds.cells.forgeries import (
    bound,
    cell,
    cover,
    forge,
    holed,
    integral,
    stated,
    tight,
    valid,
    wide,
)
from kinds.function_tools import XYZ, piece, simplex

SQUARE, NOTCHED = "0 0, 8 0, 8 8, 0 8", "0 0, 8 0, 8 8, 4 4, 0 8"
WHOLE = {"method": "whole", "model": []}
BIG, LEFT = "1 1, 7 1, 7 7, 1 7", "1 1, 3 1, 3 3, 1 3"

# A checker may name `region` 2 for these.
NOT_SIMPLE = [
    "hole that crosses itself",
    "hole with a vertex twice",
    "flat hole",
    "hole of two vertices",
    "hole of no vertices (true)",
    "outer polygon that crosses itself",
]


def area(*rings):
    """A whole needs no triangles, so nothing but the region can be at fault."""
    return wide(stated("integral", XY, "1", holed(*rings), WHOLE, 0, 0))


for name, (good, bad) in {
    "hole with a vertex on a side": ([f"4 {EPS}, 5 2, 3 2"], ["4 0, 5 2, 3 2"]),
    "hole with a vertex on a vertical side": ([f"{EPS} 4, 2 3, 2 5"], ["0 4, 2 3, 2 5"]),
    "hole with a vertex on the last vertical": ([f"{8 - EPS} 4, 6 3, 6 5"], ["8 4, 6 3, 6 5"]),
    "hole along a vertical side": ([f"{EPS} 3, 2 4, {EPS} 5"], ["0 3, 2 4, 0 5"]),
    "hole along a level side": ([f"3 {EPS}, 5 {EPS}, 4 2"], ["3 0, 5 0, 4 2"]),
    "hole at a vertex": ([f"{EPS} {EPS}, 2 1, 1 2"], ["0 0, 2 1, 1 2"]),
    "hole across a side": (["6 3, 7 4, 6 5"], ["6 3, 9 4, 6 5"]),
    "hole beside the region": (["1 3, 3 4, 1 5"], ["11 3, 13 4, 11 5"]),
    "hole above the region": (["3 1, 4 3, 5 1"], ["3 11, 4 13, 5 11"]),
    "hole around the region": ([BIG], ["-1 -1, 9 -1, 9 9, -1 9"]),
    "hole that is the region": ([f"{EPS} {EPS}, 7 1, 7 7, 1 7"], [SQUARE]),
    "holes with a common vertex": ([LEFT, f"{3 + EPS} 3, 5 4, 4 5"], [LEFT, "3 3, 5 4, 4 5"]),
    "vertex on a hole's vertical side": ([LEFT, f"{3 + EPS} 2, 5 1, 5 3"], [LEFT, "3 2, 5 1, 5 3"]),
    "holes along a vertical side": (
        [LEFT, f"{3 + EPS} 2, 5 3, {3 + EPS} 4"],
        [LEFT, "3 2, 5 3, 3 4"],
    ),
    "holes that overlap": ([LEFT, "4 2, 5 2, 2 5"], [LEFT, "2 2, 5 2, 2 5"]),
    "holes that cross with no vertex inside": (
        ["1 3, 7 3, 7 4, 1 4", "3 5, 4 5, 4 7, 3 7"],
        ["1 3, 7 3, 7 4, 1 4", "3 1, 4 1, 4 7, 3 7"],
    ),
    "hole twice": ([LEFT], [LEFT, LEFT]),
    "hole in an earlier hole": (["1 1, 7 1, 7 7, 6 2", "3 3, 4 3, 3 4"], [BIG, "3 3, 4 3, 3 4"]),
    "hole in a later hole": (["3 3, 3 4, 4 3", "1 1, 7 1, 7 7, 6 2"], ["3 3, 3 4, 4 3", BIG]),
    "hole that crosses itself": (["1 1, 3 1, 4 4, 1 3"], ["1 1, 3 1, 1 3, 4 4"]),
    "hole with a vertex twice": (["1 1, 3 1, 3 2, 1 3"], ["1 1, 3 1, 3 1, 1 3"]),
    "flat hole": ([f"1 1, 2 {2 + EPS}, 3 3"], ["1 1, 2 2, 3 3"]),
    "hole of two vertices": (["1 1, 3 1, 2 2"], ["1 1, 3 1"]),
}.items():
    valid(f"all but a {name}", area(SQUARE, *good))
    forge("region 4", name, area(SQUARE, *bad))

NOTCH = valid("hole level with a notch", area(NOTCHED, "1 4, 2 3, 2 5"))
forge("region 4", "hole in a notch", area(NOTCHED, "4 5, 5 7, 3 7"))
forge("region 4", "hole across a notch", area(NOTCHED, "1 5, 4 1, 7 5"))
forge("region 4", "side of a hole through a vertex", area(NOTCHED, "1 4, 4 1, 7 4"))
forge("region 4", "outer polygon that crosses itself", area("0 0, 8 8, 8 0, 0 9", "1 3, 2 4, 1 5"))
forge("region 4", "no hole (true)", area(SQUARE))
forge("region 4", "hole of no vertices (true)", NOTCH, region__holes=[[]])
SOLID = holed("0 0 0, 8 0 0, 0 8 0", "1 1 0, 2 1 0, 1 2 0")
forge(
    "region 4", "holes in three variables", wide(stated("integral", XYZ, "1", SOLID, WHOLE, 0, 0))
)

# The square has the area 64 and the centre (4, 4), and the hole has 4 and (2, 2).
for name, rings in {
    "counterclockwise": (SQUARE, LEFT),
    "clockwise in counterclockwise": (SQUARE, "1 1, 1 3, 3 3, 3 1"),
    "counterclockwise in clockwise": ("0 0, 0 8, 8 8, 8 0", LEFT),
}.items():
    base = stated("integral", XY, "x", holed(*rings), WHOLE, 248, 248)
    tight(f"whole with a hole, {name}", base, "both")
forge("integral 2", "whole with its hole counted", base, lower="256", upper="256")
forge("integral 2", "whole with its hole added", base, lower="264", upper="264")
CRUDE = {"method": "whole", "model": [piece(XY("24 + 32 x"), 8)]}
tight(
    "whole with an error", stated("integral", XY, "x, ^2", holed(SQUARE, LEFT), CRUDE, 1024, 1984)
)

# A frame, in which the triangles 345 and 354 would fill the hole.
FRAME, AROUND = holed("0 0, 6 0, 0 6", "1 1, 2 1, 1 2"), "014 043 125 154 203 235"
AREA = tight("frame", integral("1", FRAME, XY, triangles=AROUND), "both")
tight("moment of a frame", integral("x y^2", FRAME, XY, triangles=AROUND), "both")
tight("range on a frame", bound("x - 2 y", FRAME, XY, triangles=AROUND), "both")
BACKWARDS = holed("0 0, 0 6, 6 0", "1 1, 1 2, 2 1")
valid("clockwise frame", integral("x", BACKWARDS, XY, triangles="025 053 214 245 103 134"))
for name, triangles in {
    "cell in a hole counted": f"{AROUND} 345",
    "hole ignored": "012",
    "hole counted twice": "012 345",
    "hole taken off by a clockwise triangle (true)": "012 354",
    "triangle of a frame left out": AROUND[4:],
    "frame covered twice": f"{AROUND} {AROUND}",
}.items():
    forge("cover 1", name, integral("1", FRAME, XY, triangles=triangles))

FACE = simplex("0 0, 3 4")
forge("region 1", "bound on a face (true)", stated("bound", XY, "1", FACE, cover(cell()), 1, 1))
forge("syntax", "holed region without its holes", AREA, region__holes=DROP)
forge("syntax", "polygon with holes", AREA, region__method="polygon")
forge("syntax", "hole with a point of one number", AREA, region__holes__0__0=["1"])
forge("syntax", "holes that are points", AREA, region__holes=FRAME["holes"][0])
forge("syntax", "holes in version 2 (true)", NOTCH, version=2, witness=[])
