"""Valid and forged certificates: approximate."""

from forging import (
    FORGED,
    XK,
    XY,
    X,
    ball,
    down,
    edit,
    forge,
    grid,
    majorant,
    over,
    row,
    start,
    symbolic,
    up,
    valid,
)

AUDIT = start(
    "approximate",
    "x",
    symbols=[],
    unknowns=["u"],
    intervals=[],
    subdivision=[0],
    box=None,
    distance=None,
)
RESIDUAL = valid(
    "approximate: residual only",
    AUDIT,
    operator=grid(X, "x + 2"),
    source=[ball(X, "x")],
    answer=[ball(X, "1/2 x - 1/5")],
    residual_bound="1/10",
)
PERFECT = valid(
    "approximate: no residual",
    RESIDUAL,
    answer=[ball(X, "1/2 x - 1/4")],
    residual_bound="0",
    distance={"bound": "0", "base": row(X, "1/2 x - 1/4"), "correction": None},
)
NEAR = valid(
    "approximate: distance without a correction",
    RESIDUAL,
    distance=PERFECT["distance"],
    distance__bound="1/20",
)
MODULUS = valid(
    "approximate: complex modulus",
    AUDIT,
    operator=grid(X, "i"),
    source=[ball(X, "-1 + i", "i")],
    answer=[ball(X, "-1 - i", "1 + i")],
    residual_bound="5",
)
ON_BOX = valid(
    "approximate: box",
    AUDIT,
    variables=["x", "y"],
    operator=grid(XY, "x^2"),
    source=[ball(XY, "x + y + 2")],
    answer=[ball(XY, "x^2")],
    box=[["0", "1"], ["-1", "2"]],
    residual_bound="3",
)
INNER = valid(
    "approximate: inner Bernstein coefficient",
    RESIDUAL,
    source=[ball(X, "x^2 - x")],
    answer=[ball(X, "0")],
    box=[["0", "1"]],
    residual_bound="1/2",
)
LEFT = valid(
    "approximate: radius on a negative box",
    INNER,
    source=[ball(X, "0", "x + 1")],
    box=[["-2", "1"]],
    residual_bound="3",
)
PAIR = valid(
    "approximate: system, distance on a box",
    AUDIT,
    unknowns=["u", "v"],
    operator=grid(X, "1, 0; 0, 2"),
    source=[ball(X, "1"), ball(X, "2 x")],
    answer=[ball(X, "1"), ball(X, "2 x", "x")],
    box=[["0", "2"]],
    residual_bound="8",
    distance={"bound": "4", "base": row(X, "1, x"), "correction": None},
)
CELLS = valid(
    "approximate: denominator, two cells",
    AUDIT,
    symbols=["k"],
    intervals=[["-3", "-1"]],
    subdivision=[1, 0, 0],
    operator=[[over(XK("1"), XK("k"))]],
    source=[ball(XK, "0")],
    answer=[ball(XK, "1")],
    residual_bound="1",
)
CORRECTED = valid(
    "approximate: majorant correction",
    AUDIT,
    symbols=["k"],
    intervals=[["1", "3"]],
    operator=grid(XK, "x + k"),
    source=[ball(XK, "x")],
    answer=[ball(XK, "1/2 x - 1/4")],
    residual_bound="1/2",
    distance={
        "bound": "3/4",
        "base": row(XK, "1/2 x - 1/4"),
        "correction": {
            "source": [ball(XK, "0", "1/2 x + 1/4")],
            "solution": [ball(XK, "0", "1/2 x + 3/4")],
            "witness": majorant(XK, "1", "x + k", [0], "0", "1/2 x + 3/4"),
        },
    },
)
BY_SYMBOLS = valid(
    "approximate: symbolic correction, box",
    CORRECTED,
    box=[["-1", "0"]],
    residual_bound="3/4",
    distance__bound="5/4",
    distance__correction__witness=symbolic(XK, "k^2", "0", (0, [0], "k"), (0, [1], "k x - 1")),
)
SHIFTED = valid(
    "approximate: correction with a midpoint",
    AUDIT,
    operator=grid(X, "2"),
    source=[ball(X, "2")],
    answer=[ball(X, "0")],
    residual_bound="2",
    distance={
        "bound": "1",
        "base": row(X, "1/2"),
        "correction": {
            "source": [ball(X, "1")],
            "solution": [ball(X, "1/2")],
            "witness": symbolic(X, "2", "1"),
        },
    },
)

forge("approximate 1", "lowered residual bound", RESIDUAL, residual_bound=down("1/10"))
forge("approximate 1", "negated residual bound", RESIDUAL, residual_bound="-1/10")
forge("approximate 1", "negative bound on no residual", PERFECT, residual_bound=down(0))
forge("approximate 1", "changed answer", RESIDUAL, answer__0__mid=X("1/2 x - 1/5 + eps"))
forge("approximate 1", "radius of the answer dropped", RESIDUAL, answer__0__rad=X("eps"))
forge("approximate 1", "radius of the source dropped", RESIDUAL, source__0__rad=X("eps"))
forge("approximate 1", "bound holds for each part alone", MODULUS, residual_bound=down(5))
forge("approximate 1", "enlarged box", ON_BOX, box__1=["-1", up(2)])
forge("approximate 1", "coefficient bound used on a box", ON_BOX, residual_bound="1")
forge("approximate 1", "box bound used for coefficients", INNER, box=None)
forge("approximate 1", "bound holds at the corners only", INNER, residual_bound="0")
forge(
    "approximate 1", "bound below a Bernstein coefficient (true)", INNER, residual_bound=down("1/2")
)
forge("approximate 1", "radius expanded without absolute values", LEFT, residual_bound=down(3))
forge("approximate 1", "residual too large in the last row", PAIR, residual_bound=down(8))
forge("approximate 1", "residual too large in the last cell", CELLS, residual_bound=down(1))
forge("approximate 1", "gap in the subdivision", CELLS, subdivision=[1, 0], residual_bound="1/2")
forge("approximate 1", "empty subdivision", RESIDUAL, subdivision=[], residual_bound="0")
forge("approximate 1", "denominator vanishes", CELLS, intervals=[["-1", "1"]], subdivision=[0])
forge(
    "approximate 1",
    "denominator vanishes, zero answer",
    CELLS,
    intervals=[["-2", "0"]],
    answer=[ball(XK, "0")],
)
forge(
    "ball", "negative radius in the answer", RESIDUAL, answer__0__rad=X("-1/20"), residual_bound="0"
)
STILL = edit(
    CELLS, operator=grid(XK, "x"), distance={"bound": "9", "base": [[]], "correction": None}
)
forge("approximate 2", "symbol in the base (true)", STILL, distance__base=row(XK, "k"))
forge("approximate 2", "base has the second form (true)", STILL, distance__base=[over([], XK("k"))])
# Condition 3 is broken through a condition of the correction's own.
forge(
    "majorant 5.3",
    "correction's radius shrunk",
    CORRECTED,
    distance__correction__solution__0__rad=XK("1/2 x + 3/4 - eps"),
    distance__bound=down("3/4"),
)
forge(
    "majorant 4",
    "correction for another operator",
    CORRECTED,
    distance__correction__witness__scalar=XK("k"),
    distance__correction__witness__majorant=row(XK, "1/2 x + 1/4"),
    distance__correction__solution__0__rad=XK("1/2 x + 1/4"),
    distance__bound="1/2",
)
forge(
    "symbolic 4.2",
    "symbolic correction shrunk",
    BY_SYMBOLS,
    distance__correction__solution__0__rad=XK("1/2 x + 3/4 - eps"),
    distance__bound=down("5/4"),
)
forge(
    "approximate 4",
    "base is not a solution",
    NEAR,
    distance__base=row(X, "1/2 x - 1/4 + eps"),
    distance__bound=down("1/20"),
)
forge(
    "approximate 4",
    "base fails in the last row",
    PAIR,
    distance__base__1=X("x + eps x"),
    distance__bound=down(4),
)
forge(
    "approximate 4",
    "inexact source, no correction",
    NEAR,
    source__0__rad=X("eps"),
    residual_bound="1",
)
forge(
    "approximate 4", "correction removed", CORRECTED, distance__correction=None, distance__bound="0"
)
forge("approximate 4", "F too small", CORRECTED, source__0__rad=XK("eps"))
forge(
    "approximate 4",
    "F has the wrong sign",
    SHIFTED,
    distance__correction={
        "source": [ball(X, "-1")],
        "solution": [ball(X, "-1/2")],
        "witness": symbolic(X, "2", "-1"),
    },
    distance__bound="0",
)
forge(
    "approximate 4",
    "F too small in the last cell only (true)",
    CORRECTED,
    intervals=[["1", up(3)]],
    subdivision=[1, 0, 0],
    residual_bound="1",
    distance__bound="9",
    distance__correction__solution__0__rad=XK("x + 2"),
    distance__correction__witness__majorant=row(XK, "x + 2"),
)
forge("approximate 5", "lowered distance", NEAR, distance__bound=down("1/20"))
forge("approximate 5", "negated distance", NEAR, distance__bound="-1/20")
forge("approximate 5", "negative bound on no distance", PERFECT, distance__bound=down(0))
forge("approximate 5", "radius of W dropped", CORRECTED, distance__bound=down("3/4"))
forge("approximate 5", "W added, not subtracted", SHIFTED, distance__bound=down(1))
forge("approximate 5", "distance too large in the last unknown", PAIR, distance__bound=down(4))
forge("approximate 5", "distance ignores the box", BY_SYMBOLS, distance__bound=down("5/4"))

valid(
    "approximate: coefficients are not summed",
    ON_BOX,
    source=[ball(XY, "x + y + 3")],
    box=None,
    residual_bound="1",
)
forge(
    "approximate 1",
    "residual too large in the first row",
    PAIR,
    answer__0=ball(X, "9 + eps"),
    distance=None,
)
forge(
    "approximate 1",
    "residual too large in the first cell",
    CELLS,
    intervals=[["1", "3"]],
    residual_bound=down(1),
)
forge(
    "approximate 4",
    "F too small in the first cell only (true)",
    FORGED["approximate: F too small in the last cell only (true)"],
    intervals=[[down(1), "3"]],
)

# Complex residuals on a box.

# The answer is 0, so the residual is the source. Its largest modulus is 5/3, at an end.
for name, rows in {
    "at the upper end": ["x + 4/3 i x^2"],
    "negative, with radii": ["-2/3 x^2 - 2/3 i ~ 1/3 + 2/3 i"],
    "positive, with radii": ["2/3 x^2 + 2/3 i ~ 1/3 + 2/3 i"],
    "after a real row": ["x", "x + 4/3 i"],
    "before a smaller row": ["x + 4/3 i", "x + i"],
}.items():
    base = valid(
        f"approximate: complex on a box, {name}",
        AUDIT,
        operator=grid(X, ";".join("1" * len(rows))),
        source=[ball(X, *text.split(" ~ ")) for text in rows],
        answer=[ball(X, "0")],
        box=[["0", "1"]],
        residual_bound="5/3",
    )
    forge("approximate 1", f"complex on a box, {name}", base, residual_bound=down("5/3"))
