"""Valid certificates of kind `identities`, and the tools from which its forgeries are made.

A formula is its steps between commas, with u_xy for a derivative and n_x for a component of the
normal. An identity is "left = right", and then any of these, each after a bar:
"plane axis: polynomial", "cofactor formula: polynomial" and "length quotient: cofactor".
"""

from fractions import Fraction

from forging import EPS, X, over, ring
from forging import forge as forge_any
from forging import valid as valid_any
from kinds.function_tools import Poly, Run, begin, generators, piece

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

# Several constants, denominators or variables at once.

valid("a chain of three constants", "x", "r = sqrt 4, s = sqrt r, t = sqrt s", "u = t^4", "u = r")
FOUR = "r = sqrt 4"
