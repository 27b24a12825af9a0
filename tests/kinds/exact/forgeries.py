"""Valid and forged certificates: exact."""

from forging import XAB, XK, XY, forge, grid, over, row, start, valid

EXACT = start("exact", "x y", symbols=[], unknowns=["u"])
HELMHOLTZ = valid(
    "exact: Helmholtz",
    EXACT,
    operator=grid(XY, "x^2 + y^2 + 4"),
    source=row(XY, "x^2"),
    solution=row(XY, "1/4 x^2 - 1/8"),
)
STOKES = valid(
    "exact: Stokes",
    EXACT,
    unknowns=["u[1]", "u[2]", "p"],
    operator=grid(XY, "x^2 + y^2, 0, -1 x; 0, x^2 + y^2, -1 y; x, y, 0"),
    source=row(XY, "2 - y, 2 - x, 0"),
    solution=row(XY, "y^2, x^2, x y"),
)
COMPLEX = valid(
    "exact: complex",
    EXACT,
    operator=grid(XY, "i y + x^2"),
    source=row(XY, "1 + 2 i"),
    solution=row(XY, "i y + x^2 + i x^2"),
)
MIXED = valid(
    "exact: mixed derivative",
    EXACT,
    operator=grid(XY, "3 x^2 y"),
    source=row(XY, "108 x^2 y^2"),
    solution=row(XY, "x^4 y^3 + x y^9"),
)
WAVENUMBER = valid(
    "exact: symbol in denominators",
    EXACT,
    variables=["x"],
    symbols=["k"],
    operator=grid(XK, "x^2 + k^2"),
    source=row(XK, "x^2"),
    solution=[over(XK("k^2 x^2 - 2"), XK("k^4"))],
)
RATIONAL = valid(
    "exact: a different denominator everywhere",
    EXACT,
    variables=["x"],
    symbols=["a", "b"],
    unknowns=["u", "v"],
    operator=[[over(XAB("x"), XAB("a")), over(XAB("1"), XAB("b + i"))]],
    source=[over(XAB("b + i + a"), XAB("a b^2 + i a b"))],
    solution=[over(XAB("x"), XAB("b")), over(XAB("2"), XAB("2 b"))],
)
ZERO_ROW = valid(
    "exact: one row of the operator is zero",
    HELMHOLTZ,
    operator=grid(XY, "x^2 + y^2 + 4; 0"),
    source=row(XY, "x^2, 0"),
)
valid(
    "exact: unusual spellings",
    HELMHOLTZ,
    solution=[[[[0, 0], "-002/016", "-0"], [[7, 7], "0/5"], [[2, 0], "25/100", "0"]]],
)
valid(
    "exact: unusual names",
    STOKES,
    variables=["i", "A" + "_9" * 15 + "z"],
    unknowns=["I[1]", "u[999]", "u"],
)
valid(
    "exact: zero terms do not occur",
    WAVENUMBER,
    solution__0__denominator=[[[0, 4], "1"], [[3, 0], "0"]],
)
LONG = valid(
    "exact: 5000 digits",
    EXACT,
    operator=grid(XY, "x"),
    source=[[[[0, 0], "-2" + "0" * 4998 + "2/7"]]],
    solution=[[[[1, 0], "-4" + "0" * 4998 + "4/14"]]],
)

forge("exact 1", "changed coefficient", HELMHOLTZ, solution=row(XY, "1/4 x^2 - 1/8 + eps"))
forge("exact 1", "changed imaginary part", HELMHOLTZ, solution=row(XY, "1/4 x^2 - 1/8 + eps i"))
forge("exact 1", "changed source", HELMHOLTZ, source=row(XY, "x^2 + eps y"))
forge("exact 1", "term missing from the source", STOKES, source__0=XY("2"))
forge("exact 1", "changed operator", HELMHOLTZ, operator=grid(XY, "x^2 + y^2 + 4 + eps x"))
forge("exact 1", "velocity is not divergence-free", STOKES, solution__0=XY("y^2 + eps x"))
forge("exact 1", "middle row is wrong", STOKES, source__1=XY("2 - x + eps"))
forge("exact 1", "last unknown is wrong", STOKES, solution__2=XY("x y + eps x"))
forge("exact 1", "holds if i^2 = +1", COMPLEX, source=row(XY, "3 + 2 i"))
forge("exact 1", "holds without factorials", MIXED, source=row(XY, "3 x^2 y^2"))
forge(
    "exact 1",
    "holds if operators multiply",
    MIXED,
    solution=row(XY, "1"),
    source=row(XY, "3 x^2 y"),
)
forge("exact 1", "holds at k = 1 only", WAVENUMBER, solution__0__denominator=XK("k^3"))
forge("exact 1", "holds without denominators", WAVENUMBER, source=row(XK, "k^4 x^2"))
forge("exact 1", "conjugated denominator", RATIONAL, operator__0__1__denominator=XAB("b - i"))
forge("exact 1", "source in a zero row", ZERO_ROW, source__1=XY("eps"))
forge("exact 1", "last of 5000 digits", LONG, source__0__0__1="-2" + "0" * 4998 + "3/7")

valid(
    "exact: long numbers multiply",
    EXACT,
    operator=[[[[[0, 0], "-1" + "0" * 2499 + "1"]]]],
    source=[[[[0, 0], "9" * 5000]]],
    solution=[[[[0, 0], "-" + "9" * 2500]]],
)

valid("exact: a long spelling of -1/8", HELMHOLTZ, solution__0__1__1="-" + "0" * 5000 + "1/8")
