"""Syntax. Most of these would be proved if they were read leniently."""

from forging import DROP, XK, XY, X, ball, edit, forge, grid, over, ring, row, up, valid
from kinds.approximate.forgeries import INNER, NEAR, PAIR, RESIDUAL, SHIFTED
from kinds.bound.forgeries import LINE, NULL, PARABOLA
from kinds.dirichlet.forgeries import DISC
from kinds.enclosure.majorant_forgeries import DIV_CURL, NOTHING, PARAMETER, PLAIN
from kinds.enclosure.symbolic_forgeries import HIGH_Q, SHARP, TRIANGLE
from kinds.exact.forgeries import EXACT, HELMHOLTZ, RATIONAL, STOKES, WAVENUMBER, ZERO_ROW
from kinds.kernel.forgeries import COMBINED, FREE, HARMONIC, LINEAR
from kinds.no_solution.forgeries import GRADIENT

UNIT = valid(
    "exact: u' = 1",
    EXACT,
    variables=["x"],
    operator=grid(X, "x"),
    source=row(X, "1"),
    solution=row(X, "x"),
)
UNIT_K = edit(
    UNIT, symbols=["k"], operator=grid(XK, "x"), source=row(XK, "1"), solution=row(XK, "x")
)

for what, value in {"unknown": 2, "zero": 0, "boolean": True, "string": "1", "float": 1.0}.items():
    forge("syntax", f"{what} version", UNIT, version=value)
forge("syntax", "unknown format", UNIT, format="verified_poly")
forge("syntax", "table format on a certificate", UNIT, format="verified-poly-table")
forge("syntax", "unknown kind", UNIT, kind="Exact")
forge("syntax", "kind is a list", UNIT, kind=["exact"])
forge("syntax", "keys of another kind", UNIT, kind="no-solution")
forge("syntax", "symbols in a kernel", HARMONIC, symbols=[])
forge("syntax", "symbols in a no-solution", GRADIENT, symbols=[])
forge("syntax", "symbols in a bound", LINE, symbols=[])
forge("syntax", "unknowns in a dirichlet", DISC, unknowns=["u"])

for base in UNIT, PLAIN, RESIDUAL, HARMONIC, GRADIENT, LINE, DISC:
    forge("syntax", f"extra key in {base['kind']}", base, comment="")
    for key in base:
        forge("syntax", f"{base['kind']} without {key}", base, **{key: DROP})
for what, base, path, inner in [
    ("a quotient", WAVENUMBER, "solution__0", WAVENUMBER["solution"][0]),
    ("a ball", PLAIN, "source__0", PLAIN["source"][0]),
    ("a majorant witness", PLAIN, "witness", PLAIN["witness"]),
    ("a symbolic witness", SHARP, "witness", SHARP["witness"]),
    ("a response", HIGH_Q, "witness__responses__0", HIGH_Q["witness"]["responses"][0]),
    ("a distance", NEAR, "distance", NEAR["distance"]),
    ("a correction", SHIFTED, "distance__correction", SHIFTED["distance"]["correction"]),
]:
    forge("syntax", f"labels inside {what}", base, **{f"{path}__labels": {}})
    forge("syntax", f"{what} is a string", base, **{path: ""})
    for key in inner:
        forge("syntax", f"{what} without {key}", base, **{f"{path}__{key}": DROP})

for value in [
    "1.0",
    "1e0",
    "+1",
    " 1",
    "1\n",
    "1/1/1",
    "-1/-1",
    "1/",
    "/1",
    "",
    "0_1",
    "0x1",
    "--1",
    "\u0661",
    "\uff11",
    "1/0",
    "0/0",
    "1/00",
    "NaN",
    1,
    1.0,
    True,
    None,
    ["1"],
]:
    forge("syntax", f"number {value!a}", UNIT, source__0__0__1=value)
forge("syntax", "imaginary part is an integer", UNIT, source=[[[[0], "1", 0]]])
forge("syntax", "imaginary part is null", UNIT, source=[[[[0], "1", None]]])
forge("syntax", "lower is an integer", PARABOLA, lower=0)
forge("syntax", "upper is infinite", PARABOLA, upper="1/0")
forge("syntax", "residual bound is null", RESIDUAL, residual_bound=None)
forge("syntax", "distance bound is an integer", NEAR, distance__bound=1)

for value in ["I", "", "1x", "_x", "x y", "x\n", "x" * 33, "x[1]", "\u00e9", 1, None, ["x"]]:
    forge("syntax", f"variable {value!a}", UNIT, variables=[value])
forge("syntax", "look-alike Cyrillic variable", HELMHOLTZ, variables=["x", "\u0445"])
for value in ["I", "k[1]", "\u043a"]:
    forge("syntax", f"symbol {value!a}", UNIT_K, symbols=[value])
for value in ["I", "u[0]", "u[01]", "u[1000]", "u[]", "u[1][1]", "u[1]\n", "[1]", "u[\u0661]", 1]:
    forge("syntax", f"unknown {value!a}", UNIT, unknowns=[value])
forge("syntax", "variables is a string", UNIT, variables="x")
forge("syntax", "symbols is null", UNIT, symbols=None)
forge(
    "syntax",
    "no variables",
    UNIT,
    variables=[],
    operator=[[[[[], "1"]]]],
    source=[[]],
    solution=[[]],
)
forge("syntax", "variable twice", HELMHOLTZ, variables=["x", "x"])
forge("syntax", "symbol twice", RATIONAL, symbols=["a", "a"])
forge("syntax", "unknown twice", STOKES, unknowns=["u[1]", "u[1]", "p"])
forge("syntax", "symbol named as a variable", UNIT_K, symbols=["x"])
forge("syntax", "unknown named as a variable", UNIT, unknowns=["x"])
forge("syntax", "unknown named as a symbol", UNIT_K, unknowns=["k"])

for what, value in {"boolean": True, "string": "1", "float": 1.0, "null": None}.items():
    forge("syntax", f"{what} exponent", UNIT, solution=[[[[value], "1"]]])
forge(
    "syntax",
    "negative exponent",
    UNIT,
    operator=grid(X, "1"),
    source=[[[[-1], "1"]]],
    solution=[[[[-1], "1"]]],
)
forge("syntax", "negative exponent in a zero term", UNIT, solution=[[[[1], "1"], [[-1], "0"]]])
forge("syntax", "too many exponents", UNIT, solution=[[[[1, 0], "1"]]])
forge("syntax", "no exponent for the symbol", UNIT_K, solution=row(X, "x"))
forge("syntax", "exponents is an integer", UNIT, solution=[[[1, "1"]]])
forge("syntax", "term without a coefficient", UNIT, solution=[[[[1], "1"], [[0]]]])
forge("syntax", "term with four entries", UNIT, solution=[[[[1], "1", "0", "0"]]])
forge("syntax", "duplicate monomial, if summed", UNIT, solution=[[[[1], "1/2"], [[1], "1/2"]]])
forge("syntax", "duplicate monomial, if one wins", UNIT, solution=[[[[1], "1"], [[1], "1"]]])
forge("syntax", "duplicate monomial with a zero term", UNIT, solution=[[[[1], "0"], [[1], "1"]]])
forge("syntax", "polynomial is null", ZERO_ROW, source__1=None)
forge("syntax", "polynomial is an empty object", ZERO_ROW, source__1={})
forge("syntax", "polynomial is an empty string", ZERO_ROW, source__1="")

forge("syntax", "identically zero denominator", UNIT_K, solution=[over([], [])])
forge("syntax", "denominator has only zero terms", UNIT_K, solution=[over([], [[[0, 1], "0"]])])
forge("syntax", "constant denominator", UNIT_K, solution=[over(XK("2 x"), XK("2"))])
forge("syntax", "denominator without symbols to use", UNIT, solution=[over(X("x"), X("1"))])
forge(
    "syntax",
    "variable in a denominator",
    UNIT_K,
    source=[over(XK("1"), XK("k x"))],
    solution=[over(XK("x"), XK("k x"))],
)
forge("syntax", "nested quotient", UNIT_K, solution=[over(over(XK("k^2 x"), XK("k")), XK("k"))])

forge("syntax", "operator has no rows", UNIT, operator=[], source=[])
forge("syntax", "no unknowns", UNIT, unknowns=[], operator=[[]], source=[[]], solution=[])
forge("syntax", "zero operator", UNIT, operator=[[[]]], source=[[]])
forge("syntax", "operator has only zero terms", UNIT, operator=[[[[[1], "0"]]]], source=[[]])
forge(
    "syntax", "operator is zero over a symbol", UNIT_K, operator=[[over([], XK("k"))]], source=[[]]
)
forge("syntax", "ragged operator", STOKES, operator__2__2=DROP)
forge("syntax", "fewer unknowns than columns", STOKES, unknowns__2=DROP)
forge("syntax", "source omits the divergence", STOKES, source__2=DROP, solution__0=XY("y^2 + x"))
forge("syntax", "source too long", UNIT, source=row(X, "1, 1"))
forge("syntax", "solution too long", UNIT, solution=row(X, "x, 0"))
forge("syntax", "solution too short", STOKES, solution__2=DROP, source=row(XY, "2, 2, 0"))

forge("syntax", "empty box", PARABOLA, box=[["1", "-1"]])
forge("syntax", "box just empty", NULL, box=[[up(1), "1"]])
forge("syntax", "empty interval", NOTHING, intervals=[["3", "1"]])
forge("syntax", "empty box in an audit", INNER, box=[["1", "0"]])
forge("syntax", "box with no sides", NULL, box=[], subdivision=[0])
forge("syntax", "audit box with no sides", RESIDUAL, box=[])
forge("syntax", "box with a side too many", LINE, box=[["-1/2", "3/7"], ["0", "1"]])
forge("syntax", "box is null in a bound", LINE, box=None)
forge("syntax", "side with three ends", PARABOLA, box=[["-1", "1", "2"]])
forge("syntax", "side is a string", NULL, box=["01"])
forge("syntax", "no interval for the symbol", NOTHING, intervals=[])
forge("syntax", "interval without a symbol", PLAIN, intervals=[["0", "1"]])
forge("syntax", "negative subdivision entry", PARABOLA, subdivision=[-1, 0, 0])
forge("syntax", "boolean subdivision entries", PARABOLA, subdivision=[True, False, False])
forge("syntax", "unknown method", PLAIN, witness__method="krawczyk")
forge("syntax", "method of the other witness", PLAIN, witness__method="symbolic")
forge("syntax", "witness is null", PLAIN, witness=None)
forge("syntax", "polynomial in place of a ball", NOTHING, source=[[]])
forge("syntax", "too few solution balls", DIV_CURL, solution__1=DROP)
forge("syntax", "too many source balls", NOTHING, source=[ball(XK, "0"), ball(XK, "1")])
forge("syntax", "negative row", NOTHING, witness__rows=[-1])
forge("syntax", "boolean row", NOTHING, witness__rows=[False])
forge("syntax", "pivot has an entry for the symbol", PARAMETER, witness__pivot=[0, 0])
forge("syntax", "boolean pivot", PLAIN, witness__pivot=[False])
forge("syntax", "N has too few rows", DIV_CURL, witness__inverse__1=DROP)
forge("syntax", "N has too many columns", NOTHING, witness__inverse=grid(XK, "1, 0"))
forge("syntax", "too few potentials", DIV_CURL, witness__potential__1=DROP)
forge("syntax", "too many majorants", NOTHING, witness__majorant=[[], []])
forge("syntax", "too many numerators", SHARP, witness__numerators=row(XK, "k x - 1, 0"))
forge(
    "syntax", "response has too few numerators", TRIANGLE, witness__responses__0__numerators__1=DROP
)
forge(
    "syntax",
    "response has an exponent for the symbol",
    HIGH_Q,
    witness__responses__0__exponents=[0, 0],
)
forge("syntax", "response has a boolean row", HIGH_Q, witness__responses__0__row=False)
forge("syntax", "response has a boolean exponent", HIGH_Q, witness__responses__0__exponents=[False])
forge("syntax", "answer too short", PAIR, answer__1=DROP)
forge("syntax", "base too short", PAIR, distance__base__1=DROP)
forge("syntax", "distance is false", RESIDUAL, distance=False)
forge("syntax", "correction is an empty object", NEAR, distance__correction={})
forge("syntax", "correction has no source balls", SHIFTED, distance__correction__source=[])
forge("syntax", "negative degree", HARMONIC, degree=-1, basis=[])
forge("syntax", "boolean degree", LINEAR, degree=True)
forge("syntax", "member too short", FREE, basis__0__1=DROP)
forge("syntax", "kernel multiplier too short", COMBINED, multipliers__0__1=DROP)
forge("syntax", "multiplier too long", GRADIENT, multiplier=row(XY, "y, -1 x, 1"))

forge("syntax", "unknown method on a symbolic witness", SHARP, witness__method="Symbolic")
forge(
    "syntax",
    "last variable in one term of a denominator",
    UNIT_K,
    variables=["x", "y"],
    operator=grid(ring("x y k"), "x"),
    source=[[]],
    solution=[over([], ring("x y k")("k + y"))],
)
