"""Valid and forged certificates: no-solution."""

from forging import XY, forge, grid, ring, row, start, valid

GRADIENT = valid(
    "no-solution: not a gradient",
    start("no-solution", "x y"),
    unknowns=["u"],
    operator=grid(XY, "x; y"),
    source=row(XY, "y, x + eps x"),
    multiplier=row(XY, "y, -1 x"),
)
TURNED = valid(
    "no-solution: complex",
    GRADIENT,
    operator=grid(XY, "x; i x"),
    source=row(XY, "1, 1 + i"),
    multiplier=row(XY, "1, i"),
)
valid(
    "no-solution: source in a zero row",
    GRADIENT,
    operator=grid(XY, "x; 0"),
    multiplier=row(XY, "0, 1"),
)
CURL = valid(
    "no-solution: not a curl",
    start("no-solution", "x y z"),
    unknowns=["u[1]", "u[2]", "u[3]"],
    operator=grid(ring("x y z"), "0, -1 z, y; z, 0, -1 x; -1 y, x, 0"),
    source=row(ring("x y z"), "0, 0, z^2"),
    multiplier=row(ring("x y z"), "x, y, z"),
)

forge(
    "no-solution 1",
    "w B is not zero",
    GRADIENT,
    source=row(XY, "y, x"),
    multiplier=row(XY, "y, eps x - x"),
)
forge(
    "no-solution 1",
    "w B is not zero in the last column",
    GRADIENT,
    unknowns=["u", "v"],
    operator=grid(XY, "x, 0; y, eps"),
)
forge(
    "no-solution 1",
    "w B is zero if i^2 = +1",
    TURNED,
    source=row(XY, "1, i"),
    multiplier=row(XY, "1, -1 i"),
)
forge(
    "no-solution 1",
    "w B is zero if w differentiates B",
    GRADIENT,
    source=row(XY, "y, x"),
    multiplier=row(XY, "y, 0"),
)
forge("no-solution 2", "w f is zero", GRADIENT, source=row(XY, "y, x"))
forge("no-solution 2", "w f is zero since i^2 = -1", TURNED, source=row(XY, "1, i"))
forge("no-solution 2", "w f is zero, though not as a product", GRADIENT, source=row(XY, "1, 0"))
forge("no-solution 2", "w is zero", GRADIENT, source=row(XY, "y, x"), multiplier=[[], []])
forge("no-solution 2", "f has only zero terms", GRADIENT, source=[[[[0, 1], "0"]], []])


ONE = row(XY, "1")
forge("no-solution 1", "one row", GRADIENT, operator=grid(XY, "x"), source=ONE, multiplier=ONE)
