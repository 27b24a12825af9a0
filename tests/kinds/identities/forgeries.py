"""Valid and forged certificates: identities.

A formula is its steps between commas, with u_xy for a derivative and n_x for a component of the
normal. An identity is "left = right", and then any of these, each after a bar:
"plane axis: polynomial", "cofactor formula: polynomial" and "length quotient: cofactor".
"""

from fractions import Fraction

from forging import DROP, EPS, X, over, ring
from forging import forge as forge_any
from forging import valid as valid_any
from kinds.function_tools import PI, Poly, Run, begin, generators, piece

STEPS = {"+", "-", "*", "exp", "sin", "cos", "sinh", "cosh"}


def split(text, mark):
    return [part.strip() for part in text.split(mark) if part.strip()]


def enclosure(quotient, sides):
    """The ball of a real quotient, from a centre and a half-width for each generator."""
    if isinstance(quotient, dict):
        (n, s), (m, r) = (enclosure(part, sides) for part in quotient.values())
        m, r = m / (m * m - r * r), r / (m * m - r * r)
        return n * m, (abs(n) + s) * r + s * abs(m)
    p = Poly(len(sides), (term[:2] for term in quotient))
    size = Poly(p.dim, ((key, abs(c)) for key, c in p.terms.items()))
    rad = size([abs(c) + w for c, w in sides]) - size([abs(c) for c, _ in sides])
    return p([c for c, _ in sides]), rad


def claim(variables, symbols, fields, *identities, short=None):
    """Symbols are as in "k, pi, r = sqrt 2", and fields as in "u = x, sin; v = x".

    The piece at position `short` of the last model claims slightly less than its bound.
    """
    axes, symbols = variables.split(), split(symbols, ",")
    symbols = [split("pi = pi 0" if text == "pi" else text, "=") for text in symbols]
    names = [name for name, *_ in symbols]
    fields, spell = dict(split(f, "=") for f in split(fields, ";")), ring(" ".join(axes + names))

    def quotient(text):
        parts = [spell(part) for part in text.split(" / ")]
        return over(*parts) if len(parts) == 2 else parts[0]

    def step(word):
        name, _, orders = word.partition("_")
        if name in fields:
            return {"unknown": list(fields).index(name), "orders": [*map(orders.count, axes)]}
        if name == "n":
            return {"normal": axes.index(orders)}
        return word if word in STEPS else int(word[1:]) if word[0] == "^" else quotient(word)

    def formula(text):
        return [step(word) for word in split(text, ",")]

    def identity(text):
        equation, *clauses = split(text, "|")
        left, right = map(formula, split(equation, "="))
        where, normal = [], None
        for head, tail in (split(clause, ":") for clause in clauses):
            (word, rest), q = head.split(" ", 1), quotient(tail)
            if word == "length":
                normal = {"length": quotient(rest), "cofactor": q}
            elif word == "plane":
                where.append({"method": word, "polynomial": q, "axis": axes.index(rest)})
            else:
                where.append({"method": word, "polynomial": q, "cofactor": formula(rest)})
        return {"left": left, "right": right, "where": where, "normal": normal}

    definitions, sides = [], [(Fraction(0), Fraction(0))] * len(axes + names)
    for k, (_, *definition) in enumerate(symbols):
        for function, text in (entry.split(" ", 1) for entry in definition):
            mid, rad = ([[[0] * len(axes), c]] for c in enclosure(quotient(text), sides))
            steps = ["pi"] if function == "pi" else [{"mid": mid, "rad": rad}, function]
            run = Run(steps, generators(len(axes)), 0, short=short if k + 1 == len(names) else None)
            sides[len(axes) + k] = run.p.constant, run.alpha
            definitions.append(
                {"symbol": k, "function": function, "argument": quotient(text), "model": run.model}
            )
    return begin(
        "identities",
        variables,
        symbols=names,
        definitions=definitions,
        unknowns=list(fields),
        fields=[formula(text) for text in fields.values()],
        identities=[identity(text) for text in identities],
    )


def valid(name, *texts):
    return valid_any(f"identities: {name}", claim(*texts))


def forge(rule, name, *texts, **changes):
    """The texts are those of `claim`, or one certificate. A number stands for a rule of this kind."""
    base = texts[0] if len(texts) == 1 else claim(*texts)
    forge_any(f"identities {rule}" if isinstance(rule, int) else rule, name, base, **changes)


def malformed(name, base, **changes):
    forge_any("syntax", f"identities, {name}", base, **changes)


def near(value, error):
    """A model of one constant piece, in one variable."""
    return [piece(X(str(value)), error)]


ROOT, E = "r = sqrt 2", "e = exp 1"
SIN, SIN_PI, EXP = "u = x, sin", "u = pi x, sin", "u = x, exp"
CIRCLE = "x^2 + y^2 - 1"
FLUX = "u_x, n_x, *, u_y, n_y, *, +"
BOWL = "u = x^2 + y^2"
HEAT = "u = -1 k pi^2 t / L^2, exp, pi x / L, sin, *"
PLATE = "u = pi x, sin, pi y, sinh, *"

# Steps.

SINE = valid("sine", "x", "", SIN, "u_xx, u, + = 0")
valid("squares of sine and cosine", "x", "", SIN, "u, ^2, u_x, ^2, + = 1")
valid("hyperbolic functions", "x", "", "u = x, cosh", "u, ^2, x, sinh, ^2, - = 1")
valid("a cube", "x", "", SIN, "3 x, sin = 3, u, *, 4, u, ^3, *, -")
valid("Euler's formula", "x", "", "u = i x, exp", "u = x, cos, i, x, sin, *, +")
valid("imaginary operands", "x", "", "u = i x, sin", "u = i, x, sinh, *", "i x, cosh = x, cos")
valid("a phase", "x", "", "u = x + 1, sin", "u = x, sin, 1, cos, *, x, cos, 1, sin, *, +")
valid("resonance", "x", "", "u = -1/2 x, x, cos, *", "u_xx, u, + = x, sin")
valid(
    "mixed derivatives",
    "x y",
    "",
    "u = x y, x + 2 y, exp, *",
    "x y, u_xy, * = 2 x y + 2 y + x + 1, u, *",
)
PAIR = valid(
    "two fields",
    "x y",
    "",
    "u = x, exp, y, cos, *; v = x, exp, y, sin, *",
    "u_x = v_y",
    "u_y, v_x, + = 0",
)
valid_any("identities: components as unknowns", PAIR, unknowns=["u[1]", "u[2]"])
valid_any(
    "identities: a zero term of degree 2 in an operand", SINE, fields__0__0=[[[1], "1"], [[2], "0"]]
)

# Constants, and their normalizations and relations.

STRING = valid(
    "string",
    "x",
    "pi",
    SIN_PI,
    "u_xx, pi^2, u, *, + = 0",
    "u = 0 | plane x: x",
    "u = 0 | plane x: x - 1",
)
valid(
    "quarter periods",
    "x",
    "pi",
    "u = i pi x, exp",
    "u = i | plane x: 2 x - 1",
    "u = -1 i | plane x: 2 x + 1",
    "u = -1 | plane x: x + 7",
)
valid("what is left of a quarter period", "x", "pi", SIN_PI, "u = 1/6 pi, cos | plane x: 3 x - 1")
valid(
    "a product reaches a quarter period",
    "x",
    "pi",
    "u = x + 1/4 i pi, exp",
    "u, ^2 = i, 2 x, exp, *",
)
valid("pi by another name", "x", "p = pi 0", "u = x + 1/2 p, sin", "u = x, cos")
GROWTH = valid("e", "x", E, EXP, "u = e | plane x: x - 1")
valid(
    "negative and broken powers of e",
    "x",
    E,
    EXP,
    "u = 1 / e^2 | plane x: x + 2",
    "u = 1 / e, 1/2, exp, * | plane x: 2 x + 1",
)
valid(
    "an exponential of a constant",
    "x y",
    "pi, g = exp 1/2 pi",
    PLATE,
    "u_xx, u_yy, + = 0",
    "u = g^4 - 1 / 2 g^2, pi x, sin, * | plane y: y - 1",
)
valid("two exponentials in order", "x", f"{E}, h = exp 1/2", EXP, "u = e h | plane x: x - 3/2")
SURD = valid("a root as a frequency", "x", ROOT, "u = r x, sin", "u_xx, 2, u, *, + = 0")
NESTED = valid(
    "nested roots", "x", f"{ROOT}, w = sqrt 1 + r", "u = w x, exp", "u_xxxx, 2, u_xx, *, - = u"
)
valid(
    "a root of pi, and one in a denominator",
    "x",
    "pi, w = sqrt pi",
    "u = x / w, cos",
    "pi, u_xx, *, u, + = 0",
)
valid("a quotient as an argument", "x", "pi, w = sqrt 1 / pi", "u = w x, exp", "u_x = w, u, *")
valid(
    "the other functions",
    "x",
    "a = log 2, b = sin a, c = cos 1, d = tan 1, f = atan 2, g = sinh 1, h = cosh 1, j = tanh 1",
    "u = a x / b c d f g h j, exp",
    "b c d f g h j, u_x, * = a, u, *",
)
LATE = claim("x", "w = sqrt 3, r = sqrt 2", "u = r x + w, exp", "u_xx = 2, u, *")
valid_any(
    "identities: definitions in another order than the symbols",
    LATE,
    definitions=LATE["definitions"][::-1],
)

# Denominators.

valid(
    "a free symbol in a denominator",
    "x",
    "k",
    "u = 1 / 1 - k^2, k x, sin, *",
    "u_xx, u, + = k x, sin",
)
valid(
    "a complex denominator, with one coefficient that is not 0",
    "x",
    f"k, {ROOT}",
    "u = x / r^2 k - 2 k + i",
    "u_x = -1 i",
)
CLOSE = claim("x", "pi", "u = x / pi - 3", "pi - 3, u_x, * = 1")
valid_any(
    "identities: an interval that just misses a pole",
    CLOSE,
    definitions__0__model=near("22/7", Fraction(1, 7) - EPS),
)

# Surfaces and normals.

valid(
    "heat in a rod of any length",
    "x t",
    "k, L, pi",
    HEAT,
    "u_t = k, u_xx, *",
    "u = 0 | plane x: x - L",
    "u = pi x / L, sin | plane t: t",
)
valid("a moving plane", "x t", "c", "u = x - c t, cos", "u = 1 | plane x: -2 x + 2 c t")
valid(
    "a plane with a denominator",
    "x",
    "k, pi",
    "u = k x, x, *, k x, cos, *",
    "u = -1 pi^2 / k | plane x: k x - pi / k",
)
valid(
    "planes in turn",
    "x y z",
    "pi",
    "u = x + z, sin",
    "u = z, cos | plane x: x - y | plane y: y - 1/2 pi",
)
DISC = valid(
    "a wave as a cofactor",
    "x y",
    "",
    f"u = {CIRCLE}, x, sin, *, y, +",
    f"u = y | cofactor x, sin: {CIRCLE}",
)
valid(
    "a plane and a cofactor",
    "x y z",
    "",
    "u = x^2 + y^2, z, exp, *",
    "u = 1 | plane z: z | cofactor 1: x^2 + y^2 + z^2 - 1",
)
valid(
    "two cofactors",
    "x y z",
    "",
    "u = z^2",
    f"u = 3 | cofactor 1: x^2 + y^2 + z^2 - 4 | cofactor -1: {CIRCLE}",
)
valid("surfaces with no common point", "x", "", SIN, "u = 0 | plane x: x | plane x: x - 1")
NEUMANN = valid(
    "the normal of a circle", "x y", "", BOWL, f"{FLUX} = 2 | cofactor 2: {CIRCLE} | length 2: 4"
)
valid(
    "an inward normal, and a length with a denominator",
    "x y",
    "pi",
    BOWL,
    f"{FLUX} = -2 | cofactor 2 pi: 1 - x^2 - y^2 / pi | length 2 / pi: -4 / pi",
)
valid(
    "a circle of any radius",
    "x y",
    "R",
    BOWL,
    f"{FLUX} = 2 R | cofactor 2 / R: x^2 + y^2 - R^2 | length 2 R: 4",
)
valid(
    "the normal of an oblique plane",
    "x y",
    ROOT,
    "u = x + y, sin",
    f"{FLUX} = r | plane y: x + y | length r: 0",
)

# Condition 1.

TWICE = claim("x", "r = sqrt 2, w = sqrt 3", "u = r^2", "u = 3")
forge(1, "two definitions of one symbol", TWICE, definitions__1__symbol=0)
forge(1, "one definition twice (true)", SURD, definitions=SURD["definitions"] * 2)
forge(1, "a complex argument", "x", "r = sqrt 2 + eps i", "u = r^2", "u = 2")
forge(1, "a variable in an argument", "x", "r = sqrt 2 + eps x", "u = r^2", "u_x = 0")
forge(1, "a free symbol in an argument (true)", "x", "k, r = sqrt 2 + eps k", "u = r", "u_x = 0")
forge(
    1,
    "a free symbol in an argument's denominator (true)",
    "x",
    "k, w = exp 1 / 1 + eps k",
    "u = w",
    "u_x = 0",
)
forge(1, "a constant in its own argument", "x", "r = sqrt r^2 + 1", "u = 1", "u = 1")
forge(1, "a later constant in an argument (true)", NESTED, definitions=NESTED["definitions"][::-1])
forge(1, "pi with an argument (true)", "x", "pi = pi eps", SIN_PI, "u = 0 | plane x: x - 1")

# Condition 2, and the models.

forge(
    2,
    "an argument's denominator is 0",
    "x",
    f"{ROOT}, w = sin 1",
    "u = w",
    "u_x = 0",
    definitions__1__argument=over(ring("x r w")("1"), ring("x r w")("r^2 - 2")),
)
forge(
    2,
    "an argument's denominator may be 0 (true)",
    "x",
    "pi, w = sin 1 / pi - 3",
    "u = w",
    "u_x = 0",
    definitions__0__model=near("22/7", "1/7"),
    definitions__1__model=near(0, 10**9) * 2,
)
forge(
    2,
    "a model that is not constant (true)",
    GROWTH,
    definitions__0__model=[piece(X("3 + eps x"), 1)],
)
forge("model 1", "no model (true)", STRING, definitions__0__model=[])
forge("model 1", "a piece left over (true)", STRING, definitions__0__model=near(3, 1) * 2)
forge(
    "model 9",
    "an interval that just misses pi (true)",
    STRING,
    definitions__0__model=near("22/7", Fraction(int((Fraction(22, 7) - PI) / EPS)) * EPS),
)
forge(
    "model 9",
    "a model of pi that is not constant (true)",
    STRING,
    definitions__0__model=[piece(X("3 + eps x"), 1)],
)
forge(
    "model 4",
    "a wrong interval hides a zero denominator",
    "x",
    "r = sqrt 3",
    "u = r^2 - 2 / r^2 - 2",
    "u = 0",
    definitions__0__argument=ring("x r")("2"),
)
forge(
    "model 4",
    "the negative root (true)",
    "x",
    "r = sqrt 4",
    "u = r^2",
    "u = 4",
    definitions__0__model=near(-2, "1/8") + near("-1/2", "1/8"),
)
forge(
    "model 4",
    "the root of a negative number",
    "x",
    "r = sqrt 1",
    "u = r^2",
    "u = -1",
    definitions__0__argument=ring("x r")("-1"),
)
forge(
    "model 5",
    "a model that ignores its argument's radius (true)",
    "x",
    "pi, g = exp pi",
    "u = g",
    "u_x = 0",
    definitions__0__model=near("355/113", "1/100"),
)
for number, function in (3, "tan"), (5, "exp"), (6, "log"), (7, "cos"), (8, "atan"):
    base = claim("x", f"w = {function} 4/3", "u = w", "u_x = 0", short=2 * (function == "tan"))
    forge(f"model {number}", f"an understated error of {function} (true)", base)

# Condition 3.

NOTHING = "r^2 - 2 / r^2 - 2"
forge(3, "a denominator that is zero at the constant", "x", ROOT, f"u = {NOTHING}", "u = 0")
forge(
    3,
    "resonance at the constant",
    "x",
    ROOT,
    "u = 1 / 2 - r^2, r x, sin, *",
    "u_xx, 2, u, *, + = r x, sin",
)
forge(3, "a zero denominator on the left", "x", ROOT, SIN, f"u, {NOTHING}, + = u")
forge(3, "a zero denominator on the right", "x", ROOT, SIN, f"u = u, {NOTHING}, +")
forge(
    3,
    "a zero denominator in a cofactor",
    "x",
    ROOT,
    "u = x",
    "u = 0 | cofactor 1 / r^2 - 2: r^2 x - 2 x",
)
forge(
    3,
    "a zero denominator in a surface",
    "x",
    ROOT,
    "u = x",
    "u = 0 | cofactor r^2 - 2: x / r^2 - 2",
)
forge(
    3,
    "a zero denominator in a length",
    "x",
    f"k, {ROOT}",
    "u = x",
    "u = 0 | plane x: x | length r^2 k - 2 k / r^2 k - 2 k: 0",
)
forge(
    3,
    "a zero denominator in a normal's cofactor",
    "x",
    ROOT,
    "u = x",
    "n_x = 1 | plane x: x | length 1: 0 / r^2 - 2",
)
forge(
    3, "a zero denominator in a field that is not used", "x", ROOT, f"{SIN}; v = {NOTHING}", "u = u"
)
forge(
    3,
    "each coefficient of a denominator is zero",
    "x",
    f"k, {ROOT}",
    "u = 1 / r^2 k - 2 k + i r^2 - 2 i",
    "u_x = 0",
)
forge(
    3,
    "a denominator that is zero by no relation",
    "x",
    f"{E}, a = log e",
    "u = 1 / a - 1",
    "a - 1, u, * = 1",
)
forge(
    3, "a zero denominator in an operand", "x", "pi, a = sin pi", "u = x / a, exp", "a, u_x, * = u"
)
forge(3, "an interval that ends at a pole (true)", CLOSE, definitions__0__model=near("22/7", "1/7"))

# Condition 4.

forge(4, "a square in an operand", "x", "", "u = x + eps x^2, exp", "u_x = u")
forge(4, "a product of variables in an operand (true)", "x y", "", "u = x y, exp", "u_x = y, u, *")
forge(4, "an operand of several steps (true)", "x", "", "u = x, 1, +, exp", "u_x = u")
forge(4, "a function of a function", "x", "", "u = x, sin, exp", "u_x = u")
forge(4, "a power as an operand (true)", "x", "", "u = 2, ^2, cosh", "u_x = 0")
forge(4, "an unknown as an operand (true)", "x", "", "u = x", "u, sin = x, sin")
forge(
    4,
    "a normal as an operand (true)",
    "x",
    "",
    "u = x",
    "n_x, sinh = 1, sinh | plane x: x | length 1: 0",
)
forge(4, "two terms in an operand's denominator", "x", "k", "u = x / k + eps, exp", "k, u_x, * = u")
forge(
    4, "a complex denominator in an operand", "x", "k", "u = x / k + eps i k, exp", "k, u_x, * = u"
)
forge(4, "a square in an operand on the right", "x", "", SIN, "u = x + eps x^2, sin")
forge(
    4,
    "a square in an operand in a cofactor (true)",
    "x",
    "",
    "u = x",
    "u = 0 | plane x: x | cofactor x^2, cos: x",
)
forge(4, "a square in a field that is not used (true)", "x", "", f"{SIN}; v = x^2, sin", "u = u")

# Condition 5.

forge(5, "a complex surface (true)", "x y", "", "u = x + i y", "u = 0 | cofactor 1: x + i y")
forge(
    5,
    "a complex denominator in a surface (true)",
    "x",
    "k",
    "u = x",
    "u = 0 | cofactor k + i: x / k + i",
)
forge(5, "a complex plane (true)", "x", "", "u = x", "u = -1 i | plane x: x + i")
forge(5, "a surface that is a number (true)", "x", "", "u = 1", "u = 0 | cofactor 1: 1")
forge(5, "a surface that is a symbol (true)", "x", "k", "u = k", "u = 0 | cofactor 1: k")
forge(5, "a surface that is zero (true)", "x", "", "u = 1", "u = 1 | cofactor 1: 0")
forge(
    5,
    "a variable that is only in a zero term (true)",
    "x",
    "",
    "u = 1",
    "u = 0 | cofactor 1: 1",
    identities__0__where__0__polynomial=[[[0], "1"], [[1], "0"]],
)
forge(5, "a plane that is curved in its axis", "x", "", SIN, "u = 0 | plane x: x + eps x^2")
forge(
    5,
    "a plane that is curved in another variable (true)",
    "x y",
    "",
    "u = x",
    "u = y^2 | plane x: x - y^2",
)
forge(5, "a plane without its axis", "x y", "", SIN, "u = 0 | plane x: y")
forge(5, "a free symbol, which may be 0, as a plane's slope", "x", "k", SIN, "u = 0 | plane x: k x")
forge(5, "a slope that is zero at the constant", "x", ROOT, SIN, "u = 0 | plane x: r^2 x - 2 x")
forge(5, "a slope that is nearly rational", "x", "pi", "u = x", "u = 1 | plane x: x + eps pi x - 1")
forge(5, "a slope with a denominator (true)", "x", "k", SIN, "u = 0 | plane x: x / k")
forge(
    5,
    "two terms in a plane's denominator (true)",
    "x",
    "k",
    SIN,
    "u = 0 | plane x: k x + x / k + 1",
)

# Condition 6.

forge(6, "a normal without a surface (true)", "x", "", SIN, "u = u | length 1: 0")
forge(
    6, "a normal to two surfaces", "x y", "", SIN, "n_x = 1 | plane x: x | plane y: y | length 1: 0"
)
forge(
    6, "a complex length (true)", "x", "k", SIN, "u = u | cofactor 0: x^2 + k^2 | length 2 i k: 4"
)
forge(
    6,
    "a complex cofactor of a normal (true)",
    "x",
    ROOT,
    SIN,
    "n_x = 1 | plane x: x | length 1: i r^2 - 2 i",
)
forge(
    6,
    "a variable in a length (true)",
    "x",
    "k",
    SIN,
    "u = u | cofactor 0: x^2 + k x | length 2 x + k: 0",
)
forge(
    6, "a length that is zero (true)", "x y", "", SIN, "u = u | cofactor 0: x^2 + y^2 | length 0: 4"
)
forge(
    6,
    "a length that vanishes, with a free symbol (true)",
    "x y",
    f"k, {ROOT}",
    SIN,
    "u = u | cofactor 0: x^2 + y^2 | length r^2 k - 2 k: 4",
)
forge(6, "a changed length", "x", "", SIN, "1 + eps, n_x, * = 1 | plane x: x | length 1 + eps: 0")
forge(
    6,
    "a changed cofactor of a normal (true)",
    NEUMANN,
    identities__0__normal__cofactor=ring("x y")("4 + eps"),
)
forge(
    6,
    "an ellipse has no constant length",
    "x y",
    "",
    SIN,
    f"n_x = x | cofactor 0: {CIRCLE} + eps y^2 | length 2: 4",
)
forge(
    6, "a negative length", "x y", "", BOWL, f"{FLUX} = -2 | cofactor -2: {CIRCLE} | length -2: 4"
)
forge(
    6,
    "a length that is negative at the constant",
    "x",
    "pi",
    SIN,
    "n_x = 1 | cofactor 0: 3 x - pi x | length 3 - pi: 0",
)
forge(
    6,
    "a length with a negative denominator",
    "x",
    "pi",
    SIN,
    "n_x = 1 | cofactor 0: x / 3 - pi | length 1 / 3 - pi: 0",
)
forge(
    6,
    "a length whose interval ends at 0 (true)",
    "x",
    "pi",
    SIN,
    "n_x = 1 | cofactor 0: pi x - 3 x | length pi - 3: 0",
    definitions__0__model=near("22/7", "1/7"),
)
forge(
    6,
    "a length that is zero by no relation",
    "x",
    "pi, a = sin pi",
    SIN,
    "n_x = 1 | cofactor 0: a x | length a: 0",
)

# Condition 7.

forge(7, "a changed frequency", "x", "", "u = x + eps x, sin", "u_xx, u, + = 0")
forge(
    7,
    "a term moved to another frequency",
    "x",
    "",
    "u = x, sin, 2 x, sin, +",
    "u = 1 + eps, x, sin, *, 1 - eps, 2 x, sin, *, +",
)
forge(7, "a changed phase", "x", "", SIN, "u = x + eps, sin")
forge(7, "an imaginary residual", "x", "", SIN, "u_xx, u, + = eps i")
forge(7, "sinh taken for sin", "x", "", "u = x, sinh", "u_xx, u, + = 0")
forge(7, "a derivative with the wrong sign", "x", "", "u = x, cos", "u_x = x, sin")
forge(7, "a changed power", "x", "", EXP, "u, ^3 = 2 x, exp")
forge(7, "exchanged fields", PAIR, fields=PAIR["fields"][::-1])
forge(7, "a derivative by the wrong variable", PAIR, identities__1__left__0__orders=[1, 0])
forge(7, "sin(pi x) claimed to vanish at x = 1/2", "x", "pi", SIN_PI, "u = 0 | plane x: x - 1/2")
forge(
    7,
    "a negative quarter period with the wrong sign",
    "x",
    "pi",
    SIN_PI,
    "u = 1 | plane x: x + 1/2",
)
forge(7, "a real multiple of pi taken for a period", "x", "pi", "u = x + 2 pi, exp", "u = x, exp")
forge(7, "pi squared taken for a period", "x", "pi", "u = pi^2 x, sin", "u = 0 | plane x: x - 1")
forge(
    7,
    "a free symbol taken for an integer",
    "x",
    "k, pi",
    "u = k pi x, sin",
    "u = 0 | plane x: x - 1",
)
forge(7, "a free symbol taken for pi", STRING, symbols=["p"], definitions=[])
forge(
    7,
    "a definition that does not match its use",
    "x",
    "r = sqrt 2 + eps",
    "u = r x, sin",
    "u_xx, 2, u, *, + = 0",
)
forge(
    7,
    "an exponential with a changed argument",
    "x",
    "e = exp 1 + eps",
    EXP,
    "u = e | plane x: x - 1",
)
forge(
    7,
    "an exponential with a second term in its argument",
    "x",
    "pi, e = exp 1 + eps pi",
    EXP,
    "u = e | plane x: x - 1",
)
forge(7, "cosh taken for exp", "x", "e = cosh 1", EXP, "u = e | plane x: x - 1")
forge(7, "an imaginary exponent taken for e", "x", E, "u = i x, exp", "u = e | plane x: x - 1")
forge(7, "a root's denominator ignored", "x", "pi, w = sqrt 2 / 1 + eps pi", "u = w^2", "u = 2")
forge(
    7,
    "an exponential of a negative number (true)",
    "x",
    "e = exp -1",
    EXP,
    "u = e | plane x: x + 1",
)
forge(
    7,
    "two exponentials out of order (true)",
    "x",
    f"h = exp 1/2, {E}",
    EXP,
    "u = e h | plane x: x - 3/2",
)
forge(7, "a root's relation in an exponent (true)", "x", ROOT, "u = r^2 x, exp", "u = 2 x, exp")
forge(7, "a root of a quotient (true)", "x", "pi, w = sqrt 1 / pi", "u = pi w^2", "u = 1")
forge(7, "a sixth of pi (true)", "x", "pi", SIN_PI, "u = 1/2 | plane x: x - 1/6")
forge(
    7, "a changed surface", DISC, identities__0__where__0__polynomial=ring("x y")(f"{CIRCLE} - eps")
)
forge(7, "a changed plane", "x", "pi", SIN_PI, "u = 0 | plane x: x - 1 - eps")
forge(7, "a plane on the wrong side", "x", E, EXP, "u = e | plane x: x + 1")
forge(7, "a plane's slope ignored", "x", "", "u = x", "u = 1 | plane x: x + eps x - 1")
forge(7, "a dropped surface", STRING, identities__2__where=[])
forge(7, "a plane put in before the derivative", "x", "", SIN, "u_x = 0 | plane x: x")
forge(7, "planes out of turn (true)", "x y", "", SIN, "u = 0 | plane y: y | plane x: x - y")
forge(7, "a wrong cofactor (true)", DISC, identities__0__where__0__cofactor__1="cos")
forge(7, "a negated cofactor (true)", "x y", "", BOWL, f"u = 1 | cofactor -1: {CIRCLE}")
forge(
    7,
    "a dropped term of a condition",
    "x y",
    "",
    BOWL,
    f"u_x, n_x, * = 2 | cofactor 2: {CIRCLE} | length 2: 4",
)
forge(
    7,
    "an inward normal taken for the outward one",
    "x y",
    "",
    BOWL,
    f"{FLUX} = 2 | cofactor -2: 1 - x^2 - y^2 | length 2: -4",
)
forge(7, "the gradient taken for the normal", "x", "", SIN, "n_x = 2 | plane x: 2 x | length 2: 0")
forge(7, "two errors that cancel", "x", "", SIN, "u = u, eps, +", "u, eps, + = u")

# Syntax.

malformed("version 1", SINE, version=1)
malformed("no definitions", SINE, definitions=DROP)
malformed("no identity", SINE, identities=[])
malformed("a field too many", SINE, fields=SINE["fields"] * 2)
malformed("a field too few", PAIR, fields=PAIR["fields"][:1])
malformed("a definition of no symbol", SURD, definitions__0__symbol=1)
malformed("an unknown function", SURD, definitions__0__function="abs")
malformed(
    "a piece with an exponent for a symbol",
    STRING,
    definitions__0__model=[piece([[[0, 0], "3"]], 1)],
)
malformed("a free symbol named pi", claim("x", "k", SIN, "u = u"), symbols=["pi"])
malformed("a root named pi", SURD, symbols=["pi"])
malformed("a variable named pi", SINE, variables=["pi"])
malformed("a constant named as a function", SURD, symbols=["sqrt"])
malformed("an unknown named as a function", SINE, unknowns=["tanh"])
malformed("an empty formula", SINE, identities__0__right=[])
malformed("two values left", SINE, identities__0__left__2=X("1"))
malformed("a missing operand", SINE, fields__0=["sin", X("x")])
malformed("a first power", SINE, fields__0=[X("x"), "sin", 1])
malformed("a division", SINE, identities__0__right=[[], X("1"), "/"])
malformed("a function that only constants have", SINE, fields__0__1="tan")
malformed("no such unknown", SINE, identities__0__left__0__unknown=1)
malformed("an order too many", SINE, identities__0__left__0__orders=[2, 0])
malformed("an unknown in a field", claim("x", "", "u = x; v = u", "v = x"))
malformed("an unknown in a cofactor", claim("x", "", "u = x", "x^2 = 0 | cofactor u: x"))
malformed("a normal in a cofactor", claim("x", "", SIN, "x = 0 | cofactor n_x: x | length 1: 0"))
malformed("a normal that is null", NEUMANN, identities__0__normal=None)
malformed("no such component of the normal", NEUMANN, identities__0__left__1__normal=2)
malformed("no such axis", STRING, identities__1__where__0__axis=1)
malformed("a plane with a cofactor", STRING, identities__1__where__0__cofactor=[[]])
malformed("a variable in a denominator", claim("x", "k", "u = k x / k x", "u = 1"))
forge(
    6,
    "a length that is never positive",
    "x y",
    "k",
    BOWL,
    f"{FLUX} = -2 | cofactor -2: {CIRCLE} | length -2 k / k: 4",
)
