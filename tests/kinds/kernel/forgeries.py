"""Valid and forged certificates: kernel."""

from forging import DROP, XY, X, forge, grid, row, start, valid

KERNEL = start("kernel", "x y", unknowns=["u"], degree=2, multipliers=grid(XY, "1"))
HARMONIC = valid(
    "kernel: harmonic",
    KERNEL,
    operator=grid(XY, "x^2 + y^2"),
    basis=grid(XY, "1; x + y; y; x y; x^2 - y^2"),
)
EMPTY = valid("kernel: no members", KERNEL, operator=grid(XY, "x^2 + y^2 + 1"), degree=7, basis=[])
LINEAR = valid(
    "kernel: no multipliers", HARMONIC, degree=1, basis=grid(XY, "1; x; y"), multipliers=[]
)
HOLOMORPHIC = valid(
    "kernel: complex",
    KERNEL,
    operator=grid(XY, "x + i y"),
    basis=grid(XY, "i; x + i y; x^2 + 2 i x y - y^2"),
)
FIELDS = valid(
    "kernel: system",
    KERNEL,
    unknowns=["u", "v"],
    degree=1,
    operator=grid(XY, "x, y; y, -1 x"),
    basis=grid(XY, "1, 1; 1, 0; x, -1 y; y, x"),
    multipliers=grid(XY, "1, 0; 0, 1"),
)
COMBINED = valid(
    "kernel: rows combined, one to zero",
    KERNEL,
    operator=grid(XY, "y; x + y"),
    basis=grid(XY, "1"),
    multipliers=grid(XY, "1, 0; -1, 1; x + y, -1 y; 0, 0; x, 0"),
)
FREE = valid(
    "kernel: an unknown is free",
    KERNEL,
    variables=["x"],
    unknowns=["u", "v"],
    degree=1,
    operator=grid(X, "x, 0"),
    basis=grid(X, "1, 0; 0, 1; 0, x"),
    multipliers=grid(X, "1"),
)
GRADED = valid(
    "kernel: degree comes before the lexicographic order",
    KERNEL,
    operator=grid(XY, "x y"),
    basis=grid(XY, "1; y; x; x^2; y^2 + x"),
)
valid(
    "kernel: the least place covers",
    KERNEL,
    operator=grid(XY, "y^2 + x"),
    basis=grid(XY, "1; y; y^2 - 2 x"),
)
valid("kernel: degree zero", LINEAR, degree=0, basis=[[[[[0, 0], "1"], [[5, 0], "0"]]]])

forge("kernel 1", "member is zero", HARMONIC, basis__3=[[]])
forge("kernel 1", "member has only zero terms", HARMONIC, basis__3=[[[[1, 1], "0"]]])
forge("kernel 1", "member altered", HARMONIC, basis__4=row(XY, "x^2 - y^2 + eps y^2"))
forge("kernel 1", "member conjugated", HOLOMORPHIC, basis__1=row(XY, "x - i y"))
forge("kernel 1", "member fails the last row", FIELDS, basis__3=row(XY, "y + eps y, x"))
forge("kernel 1", "member of too high a degree", HARMONIC, basis__4=row(XY, "x^3 - 3 x y^2"))
forge("kernel 1", "total degree too high", LINEAR, basis__2=row(XY, "x y"))
forge("kernel 1", "degree too high in the last field", FREE, basis__2=row(X, "0, x^2"))
forge("kernel 2", "member repeated", HARMONIC, basis__4=row(XY, "x y"))
forge("kernel 2", "member repeated times i", HARMONIC, basis__4=row(XY, "i x y"))
forge("kernel 2", "member is a sum of two", HARMONIC, basis__4=row(XY, "x y + 1"))
forge("kernel 2", "zero term hides a repeat", HARMONIC, basis__4=[[[[1, 1], "1"], [[2, 0], "0"]]])
forge("kernel 2", "same greatest monomial (true)", HARMONIC, basis__2=row(XY, "x"))
forge("kernel 2", "same greatest entry (true)", FIELDS, basis__1=row(XY, "0, 1"))
forge("kernel 2", "same greatest place by degree (true)", GRADED, basis__2=row(XY, "y^2"))
forge("kernel 3", "member dropped", HARMONIC, basis__4=DROP)
forge("kernel 3", "constant dropped", HARMONIC, basis__0=DROP)
forge("kernel 3", "all members dropped", HARMONIC, basis=[])
forge("kernel 3", "degree raised", HARMONIC, degree=3)
forge("kernel 3", "multiplier dropped (true)", FIELDS, multipliers__1=DROP)
forge("kernel 3", "zero multiplier covers nothing", HARMONIC, basis=[], multipliers=grid(XY, "0"))
forge("kernel 3", "a place covers its own entry only", FREE, basis__2=DROP)
forge("kernel 3", "covering needs every exponent", GRADED, basis=grid(XY, "1; y; x; y^2"))
forge(
    "kernel 3",
    "a place covered twice counts once",
    HARMONIC,
    basis__4=DROP,
    multipliers=grid(XY, "1; 2"),
)
forge(
    "kernel 3", "place of w taken for that of w B", HARMONIC, basis=[], multipliers=grid(XY, "1; x")
)
forge("kernel 3", "no members and no multipliers (true)", EMPTY, multipliers=[])
