"""Valid and forged certificates: dirichlet."""

from forging import XY, X, edit, forge, start, valid

DISC = valid(
    "dirichlet: disc",
    start("dirichlet", "x y"),
    source=[],
    boundary=XY("x^2"),
    quadric=XY("x^2 + y^2 - 1"),
    solution=XY("1/2 x^2 - 1/2 y^2 + 1/2"),
    cofactor=XY("-1/2"),
)
valid(
    "dirichlet: complex data",
    DISC,
    source=XY("8 i x"),
    boundary=XY("y"),
    solution=XY("i x^3 + i x y^2 - i x + y"),
    cofactor=XY("i x"),
)
valid(
    "dirichlet: hyperbola",
    DISC,
    boundary=[],
    quadric=XY("x y - 1"),
    solution=XY("x y - 1"),
    cofactor=XY("1"),
)
valid(
    "dirichlet: interval",
    DISC,
    variables=["x"],
    source=X("2"),
    boundary=X("x"),
    quadric=X("x^2 - 1"),
    solution=X("x^2 + x - 1"),
    cofactor=X("1"),
)

GIVEN = edit(DISC, boundary=DISC["solution"], cofactor=[])
forge("dirichlet 1", "complex quadric (true)", GIVEN, quadric=XY("x^2 + y^2 - 1 + eps i"))
forge("dirichlet 1", "quadric of degree 1 (true)", GIVEN, quadric=XY("x"))
forge("dirichlet 1", "quadric of total degree 3 (true)", GIVEN, quadric=XY("x^2 + eps x^2 y"))
forge("dirichlet 1", "quadric is zero (true)", GIVEN, quadric=[])
forge("dirichlet 1", "quadratic term is zero (true)", GIVEN, quadric=[[[2, 0], "0"], [[0, 0], "1"]])
forge("dirichlet 2", "changed source", DISC, source=XY("eps"))
forge("dirichlet 2", "Laplacian in the first variable only", DISC, source=XY("1"))
forge("dirichlet 2", "boundary data taken as the solution", DISC, solution=XY("x^2"), cofactor=[])
forge("dirichlet 3", "changed boundary data", DISC, boundary=XY("x^2 + eps i"))
forge("dirichlet 3", "changed solution", DISC, solution=XY("1/2 x^2 - 1/2 y^2 + 1/2 + eps x"))
forge("dirichlet 3", "changed quadric", DISC, quadric=XY("x^2 + y^2 - 1 - eps"))
forge("dirichlet 3", "negated cofactor (true)", DISC, cofactor=XY("1/2"))
