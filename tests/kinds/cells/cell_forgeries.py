"""Valid and forged certificates of version 3: the new steps, rough steps, and what is nonnegative."""

from fractions import Fraction

from forging import EPS, XY, X, edit
from kinds.cells.forgeries import (
    BOTH_SIDES,
    CELL,
    SMOOTH,
    UNIT,
    bound,
    cell,
    cover,
    expression,
    forge,
    integral,
    stated,
    tight,
    valid,
    wide,
)
from kinds.function_tools import box, ellipsoid, piece


def by_hand(text, model, region=UNIT, spell=X):
    return wide(stated("bound", spell, text, region, cover(cell(model)), 0, 0))


# Kinks.
for name, (text, sharp) in {
    "abs of a positive part": ("x ~ 1/4, abs", "upper"),
    "abs of a negative part": ("-1 x ~ 1/4, abs", "upper"),
    "abs that is higher on the right": ("3 x - 1 ~ 1/4, abs", "upper"),
    "abs that is higher on the left": ("3 x - 2 ~ 1/4, abs", "upper"),
    "max of the first": ("x + 1 ~ 1/4, 1/2 ~ 1/4, max", "both"),
    "min of the second": ("x + 1 ~ 1/4, 1/2 ~ 1/4, min", "both"),
    "max of the second": ("1/2 ~ 1/4, x + 1 ~ 1/4, max", "both"),
    "min of the first": ("1/2 ~ 1/4, x + 1 ~ 1/4, min", "both"),
    "max of parts that cross": ("x ~ 1/8, 1/3 ~ 1/9, max", ""),
    "min of parts that cross": ("x ~ 1/8, 1/3 ~ 1/9, min", ""),
    "max of parts that cross within their errors": ("1, 0 ~ 2, max", ""),
    "min of parts that cross within their errors": ("0 ~ 2, 1, min", "lower"),
}.items():
    tight(name, bound(text), sharp)
VEE = tight("cut at a kink", integral("x, abs", BOTH_SIDES, plan=[(1, "1/2"), CELL, CELL]), "both")
forge("integral 2", "kink inside a cell", VEE, witness=cover(cell()), lower="0", upper="0")
forge(
    "integral 2",
    "kink just inside a cell (true)",
    VEE,
    witness__entries__0__share=str(Fraction(1, 2) + EPS),
)
forge("bound 6", "max without the errors", bound("1, 0 ~ 2, max"), lower="1", upper="1")
forge("bound 6", "kink of a max inside a cell", bound("x, 1/3, max"), lower="1/3", upper="1/3")
valid("root of a square away from its kink", bound("x^2, sqrt", box("4 5")))
KINKED = by_hand("x^2, sqrt", [piece(X("1"), 9), piece(X("1"), 0)], BOTH_SIDES)
forge("model 4", "kink inside an analytic piece (true)", KINKED)

# Smooth steps.
NEAR, SMALL = "1 + 1/4 x ~ 1/99", "1/4 + 1/8 x ~ 1/99"
tight("power", bound(f"{NEAR}, {SMALL}, ^"))
tight("xlogx", bound(f"{NEAR}, xlogx"))
tight("erf", bound(f"{SMALL}, erf"))
tight("erf in two variables", bound("1/8 x - 1/4 y, erf", box("0 1, 0 1"), XY))
for name, text in {"erf": SMALL, "erf of a number": "1/2", "erf of a ball": "0 ~ 1/4"}.items():
    forge("cell 2", f"error of {name} understated", wide(bound(f"{text}, erf", short=0)))
valid("erf of a number", bound("1/2, erf"))
valid("erf of a ball", bound("0 ~ 1/4, erf"))
SECOND = wide(bound("1/8 x - 1/4 y, erf", box("0 1, 0 1"), XY, short=0))
forge("cell 2", "error of erf in two variables understated (true)", SECOND)
forge("model 9", "pi within erf understated (true)", wide(bound(f"{SMALL}, erf", short=1)))
NEGATIVE = [piece(X("0"), 9), piece(X("-1"), 0)]  # the logarithm, and the reciprocal of -1
forge("model 6", "power of a negative base", by_hand("-1, 0, ^", [*NEGATIVE, piece(X("1"), 1)]))
forge("model 6", "xlogx of a negative number", by_hand("-1, xlogx", NEGATIVE))
POSITIVE = [piece(X("0"), 9), piece(X("1"), 0)]
valid("power of 1", by_hand("1, 0, ^", [*POSITIVE, piece(X("1"), 1)]))
valid("xlogx of 1", by_hand("1, xlogx", POSITIVE))

# Angles.
for name, text in {
    "to the right": f"{SMALL}, {NEAR}",
    "above": f"{NEAR}, {SMALL}",
    "below": f"-1 - 1/4 x, {SMALL}",
    "above the cut": "1/4 x, -1 ~ 1/99",
    "below the cut": "-1/4 - 1/8 x, -1 ~ 1/99",
    "at a tie of two cases": "1, 1",
    "at a tie with the cut": "-1, -1",
}.items():
    tight(f"angle {name}", bound(f"{text}, atan2"))
ON_CUT = valid("angle on the cut", bound("0, -1, atan2"))
tight("angle of a nonnegative part", bound("1/4 x^2, abs, -1, atan2?", BOTH_SIDES))
forge("bound 6", "wrong branch on the cut", ON_CUT, lower="-4", upper="-3")
forge("bound 6", "wrong branch below the cut", bound("-1/4, -1, atan2"), lower="3", upper="4")
forge("bound 6", "atan for an angle to the left", bound("1/4, -1, atan2"), lower="-1", upper="0")
forge("cell 3", "angle across the cut", bound("1/4 x - 1 eps, -1, atan2?"))
forge("cell 3", "angle across the cut within an error", bound("0 ~ eps, -1, atan2?"))
BELOW = bound("-1/4 x - 1 eps, -1, atan2")
valid("angle just below the cut", BELOW)
forge("cell 3", "angle up to the cut", BELOW, expression=expression(X, "-1/4 x, -1, atan2"))
forge(
    "cell 3", "angle at the origin (true)", wide(ON_CUT), expression=expression(X, "0, -1 x, atan2")
)

# Rough steps.
for step in "sin", "cos", "exp", "atan", "sinh", "tanh", "erf", "log", "sqrt":
    tight(f"rough {step}", bound(f"1/2 x + 1/2 ~ 1/8, {step}!"))
for name, text in {
    "atan2": "x, x, atan2",
    "cosh across zero": "x - 2/3 ~ 1/8, cosh",
    "cosh of a positive part": "x + 1/2, cosh",
    "cosh of a negative part": "x - 2, cosh",
    "quotient": "x - 3 ~ 1/8, x + 1 ~ 1/4, /",
    "quotient by a negative part": "x ~ 1/8, x - 2 ~ 1/4, /",
    "power of a small base": "1/2 x, x + 1/2 ~ 1/8, ^",
    "power of a large base": "2 x, x + 1/2 ~ 1/8, ^",
    "power of the base 1": "x, x + 1/2, ^",
    "xlogx": "1/3 x, xlogx",
}.items():
    sharp = "lower" if name.startswith(("quotient", "power")) else "upper" * (name == "xlogx")
    tight(f"rough {name}", bound(f"{text}!"), sharp)
tight("rough power of 0", bound("0, x + 1, ^!"), "both")
tight("rough xlogx of 0", bound("0, xlogx!"), "both")
tight("rough root from 0", bound("4 x, sqrt!"), "both")
tight("rough and smooth cells", integral("x, sqrt!", plan=[(1, "1/2"), CELL, SMOOTH]))
forge("bound 6", "rough angle of at most 3", bound("0, -1, atan2!"), upper="3")
forge("bound 6", "rough cosh by its ends", bound("x, cosh!", BOTH_SIDES), lower="3/2")
forge("bound 6", "rough power by the wrong end", bound("1/4 x, 1/2 ~ 1/4, ^!"), upper="1/2")
forge("bound 6", "rough large power by the wrong end", bound("4 x, 1 ~ 1/2, ^!"), upper="3")
forge("model 5", "lower end of exp understated (true)", wide(bound("x + 1, exp!", short=1)))
forge("model 5", "upper end of exp understated (true)", wide(bound("x + 1, exp!", short=2)))

# Only the value at 0 of a piece for an end counts.
SLOPED = by_hand("0, exp", [None, piece(X("1 + 1/8 x"), "1/2"), piece(X("1 - 1/8 x"), "1/2")])
tight("end with other terms", edit(SLOPED, lower="1/2", upper="3/2"))

for name, (text, model) in {
    "tan": ("x, tan", [None]),
    "product": ("x, x, *", [None]),
    "square": ("x, ^2", [None]),
    "pi": ("pi", [None]),
    "abs": ("x, abs", [None]),
    "end of a rough step": ("x, exp", [None, None, None]),
    "cosine of a smooth sine": ("0, sin", [piece([], 1), None]),
    "reciprocal within a root": ("1, sqrt", [piece(X("1"), 1), None]),
}.items():
    forge("model 1", f"null for the {name} (true)", by_hand(text, model))
forge("model 1", "rough step without its ends (true)", by_hand("x, exp", [None]))

valid("rough quotient near a pole", bound("1, x + eps, /!"))
valid("rough quotient near a pole from below", bound("1, -1 x - 1 eps, /!"))
LOG = valid("rough log of a ball", bound("1 ~ 1/2, log!"))
for name, text in {
    "0": "x",
    "0 from below": "-1 x",
    "both signs": "2 x - 1",
    "a ball": "1 ~ 1",
}.items():
    forge("cell 4", f"quotient by {name}", by_hand(f"1, {text}, /", [None]))
for name, text in {"0": "x", "a negative number": "-1", "a ball about 0": "1 ~ 1"}.items():
    forge("cell 4", f"log of {name}", LOG, expression=expression(X, f"{text}, log"))

forge("cell 5", "root of a number that may be negative", bound("x - 1 eps, sqrt!"))
forge("cell 5", "root of a ball that may be negative", bound("x ~ eps, sqrt!"))
forge("cell 5", "root of a negative number", bound("-1, sqrt!"))
forge("cell 5", "base that may be negative", bound("x - 1 eps, 1/2, ^!"))
forge("cell 5", "xlogx of a number that may be negative", bound("1/4 x - 1 eps, xlogx!"))
valid("exponent near 0", bound("x, eps, ^!"))
forge("cell 6", "exponent that reaches 0", bound("1/2 x, x, ^!"))
forge("cell 6", "exponent that may be 0", bound("1/2 x, 1 ~ 1, ^!"))
forge("cell 6", "negative exponent", bound("1/2 x, -1, ^!"))
forge("cell 6", "negative power of 0", bound("0, -1, ^!"))
forge("cell 7", "xlogx just beyond a third (true)", bound("1/3 x + eps, xlogx!"))
forge("cell 7", "xlogx beyond a third by its error (true)", bound("1/6 + eps ~ 1/6, xlogx!"))
forge("cell 7", "xlogx past its least value", bound("x, xlogx!"))

# Each part on the left has a negative lower end and is shown nonnegative, unlike that on the right.
PLUS, ANY = "0 ~ 1/4, abs", "0 ~ 1/4"
for name, (good, bad) in {
    "abs": (PLUS, ANY),
    "even power": (f"{ANY}, ^4", f"{ANY}, ^3"),
    "odd power": (f"{PLUS}, ^3", f"{ANY}, ^5"),
    "exp": ("0 ~ 1, exp", "1 ~ 1/2, log!"),
    "cosh": ("0 ~ 1, cosh", "0 ~ 1, sinh"),
    "sum": (f"{PLUS}, {PLUS}, +", f"{PLUS}, {ANY}, +"),
    "sum, turned": (f"0, {PLUS}, +", f"{ANY}, {PLUS}, +"),
    "difference": (f"1, {PLUS}, -", f"{PLUS}, {PLUS}, -"),
    "product": (f"{PLUS}, {PLUS}, *", f"{PLUS}, {ANY}, *"),
    "product, turned": (f"2, {PLUS}, *", f"-2, {PLUS}, *"),
    "quotient": (f"{PLUS}, 2, /!", f"{PLUS}, -2, /!"),
    "dividend": (f"{PLUS}, 2, /", f"{ANY}, 2, /"),
    "min": (f"{PLUS}, {PLUS}, min", f"{PLUS}, {ANY}, min"),
    "min, turned": (f"1, {PLUS}, min", f"{ANY}, {PLUS}, min"),
    "max": (f"{PLUS}, {ANY}, max", f"{ANY}, {ANY}, max"),
    "max, turned": (f"{ANY}, 0, max", f"{ANY}, -1, max"),
    "sine": ("3 x, sin!", "4 x, sin!"),
    "sine with an error": (f"{PLUS}, sin!", f"{ANY}, sin!"),
    "cosine": (f"{PLUS}, cos", "3 x, cos!"),
    "root": ("1 ~ 9/10, sqrt, ^3", "1/4 x, xlogx!"),
    "power": ("1 ~ 1/2, 2, ^", "-1/4, -1, atan2!"),
    **{f: (f"{PLUS}, {f}!", f"{ANY}, {f}!") for f in ("sinh", "tanh", "atan", "erf")},
}.items():
    valid(f"root of a nonnegative {name}", bound(f"{good}, sqrt!"))
    forge("cell 5", f"root of the twin of a nonnegative {name}", bound(f"{bad}, sqrt!"))
forge("cell 5", "root of a sine just beyond 3 (true)", bound("3 x + eps, sin!, sqrt!"))
forge("cell 5", "root of a sine beyond 3 by its error", bound("2 ~ 2, sin!, sqrt!"))

ROD = ellipsoid(X("x^2 - 2"))
tight("root of the quadric", bound("6 - 3 x^2, sqrt!", ROD), "lower")
valid("root of the quadric and more", bound("2 + eps - x^2, sqrt!", ROD))
for name, text in {
    "the quadric less a little": "2 - 1 eps - x^2",
    "the quadric with a radius": "2 - x^2 ~ eps",
    "the quadric's other side": "x^2 - 2",
    "the quadric's other side and more": "x^2 - 1",
    "the quadric and another term": "2 - x^2 + eps x",
}.items():
    forge("cell 5", f"root of {name}", bound(f"{text}, sqrt!", ROD))

# Sums of squares. Each has a negative Bernstein coefficient on the square.
SQUARE = box("-1 1, -1 1")
for text in "x^4 + x^2 y^2", "x^2 - x + 1/4", "x^2 - 2 x y + y^2", "y^2 + y + 1/4":
    valid(f"root of {text}", bound(f"{text}, sqrt!", SQUARE, XY))
for name, text in {
    "even powers less a little": "x^4 + x^2 y^2 - 1 eps",
    "even powers with a radius": "x^4 ~ eps",
    "even powers of both signs": "x^4 - 1 eps y^4",
    "an odd power of the second variable": "x^4 + eps x^2 y",
    "odd powers of even degree": "x^4 + eps x y^3",
    "a square less a little": "x^2 - x + 1/4 - 1 eps",
    "a square with a radius": "x^2 - x + 1/4 ~ eps",
    "a square and a cube": "x^2 - x + 1/4 - 1 eps x^3",
    "an indefinite form": "x^2 - 2 x y + y^2 - 1 eps x y",
    "a form with a zero on its diagonal": "y^2 + eps x y",
    "a square and a linear term": "y^2 + eps x",
    "a form whose leading minors are 0": "1 - 2 y^2",
    "a form whose small minors are positive": "x^2 + y^2 + 1 - 3/2 x y - 3/2 x - 3/2 y",
}.items():
    forge("cell 5", f"root of {name}", bound(f"{text}, sqrt!", SQUARE, XY))

# Within a rough power, the other terms of the logarithm's piece reach the exponential.
LOGARITHM = [None, piece(X("1/8 x"), "1/4"), piece(X("1"), 0)]
valid("rough power with other terms", by_hand("x, 1, ^", [*LOGARITHM, piece(X("1"), "4/5")]))
TRIMMED = by_hand("x, 1, ^", [*LOGARITHM, piece(X("1"), "3/5")])
forge("model 5", "rough power without the other terms (true)", TRIMMED)
