"""The second checker's version 2: its arithmetic against mpmath and plain fractions, and its words."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import mpmath
import pytest
from forging import over, ring

import verified_poly as vp
import verified_poly_standalone as second
from verified_poly_standalone.balls import Ball
from verified_poly_standalone.derivatives import derivative
from verified_poly_standalone.domains import read_region
from verified_poly_standalone.expressions import Arithmetic, Function, Leaf, Power
from verified_poly_standalone.irrationals import near_exp, near_sin_cos
from verified_poly_standalone.kinds.identities import Evaluator
from verified_poly_standalone.kinds.identities_syntax import Reader, read
from verified_poly_standalone.limits import WORK
from verified_poly_standalone.maps import Map, composed
from verified_poly_standalone.poles import Pole, poles_integral
from verified_poly_standalone.polynomials import read_polynomial
from verified_poly_standalone.reading import Names
from verified_poly_standalone.reals import Real
from verified_poly_standalone.waves import EXPONENTIALS, Waves

ELL = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]
CHEBYSHEV = {"method": "chebyshev"}


@pytest.fixture(autouse=True)
def fresh():
    WORK.set(0)
    with mpmath.workdps(60):
        yield


def mp(x):
    return mpmath.mpf(x.numerator) / x.denominator


def exact(x):
    return Fraction(int(mpmath.floor(x * 2**190)), 2**190)


def real(*terms):
    return [[list(exponents), str(c)] for exponents, c in terms]


def leaf(*terms, rad=()):
    return {"mid": real(*terms), "rad": real(*rad)}


def points(rows):
    return [list(map(str, row)) for row in rows]


def box(*sides):
    return {"method": "box", "sides": points(sides)}


def polygon(vertices):
    return {"method": "polygon", "vertices": points(vertices)}


def certificate(kind, variables, **keys):
    head = {"format": "verified-poly", "version": 2, "kind": kind, "variables": list(variables)}
    return head | keys


def stated(data):
    proved, message = second.check(data)
    assert proved, message
    assert "(variables " in message and message.isascii() and "\n" not in message
    return message


def refusal(data):
    proved, message = second.check(data)
    assert not proved
    return message.partition(":")[0]


def some(rng, d, n):
    keys = product(range(n + 1), repeat=d)
    return Real(d, {key: rng.randint(-(2**70), 2**70) for key in keys}, rng.randint(1, 99))


def vector(rng, d):
    return [Fraction(rng.randint(-99, 99), rng.randint(1, 9)) for _ in range(d)]


def value(p, x):
    return sum(c * prod(map(pow, x, key)) for key, c in p.terms.items()) / Fraction(p.den)


@pytest.mark.parametrize(("d", "n"), [(1, 0), (1, 30), (2, 1), (2, 7), (3, 3)])
def test_products_and_maps_agree_with_values(d, n):
    rng = random.Random(d + n)
    p, q, x = some(rng, d, n), some(rng, d, n), vector(rng, d)
    assert (p * q - p).at(x) == value(p, x) * (value(q, x) - 1)
    for rank in range(d + 1):
        to = Map(vector(rng, d), [vector(rng, d) for _ in range(rank)])
        image = [
            o + sum(s * c[k] for s, c in zip(x, to.columns, strict=False))
            for k, o in enumerate(to.origin)
        ]
        assert value(composed(p, to), x) == value(p, image)


def test_chebyshev_coefficients():
    t3, t4 = Real(2, {(3, 0): 4, (1, 0): -3}), Real(2, {(0, 4): 8, (0, 2): -8, (0, 0): 1})
    assert (t3 * t4 * 5 - t4 * 2 - 7).chebyshev() == (-7, 7)


@pytest.mark.parametrize("x", ["0", "1/3", "-22/7", "40", "-300"])
def test_enclosures_are_true_and_narrow(x):
    x, tolerance = Fraction(x), Fraction(1, 10**10)
    with mpmath.workdps(400):
        exp, off = near_exp(x, tolerance)
        assert abs(mp(exp) - mpmath.exp(mp(x))) <= mp(off) < mp(tolerance) / 2**30
        sine, cosine, off = near_sin_cos(x**5, tolerance)
        assert abs(mp(sine) - mpmath.sin(mp(x**5))) <= mp(off) < mp(tolerance) / 2**30
        assert abs(mp(cosine) - mpmath.cos(mp(x**5))) <= mp(off)


@pytest.mark.parametrize(
    "name", ["sqrt", "exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh"]
)
def test_each_function_has_a_model_and_a_derivative(name):
    """The pieces are Taylor polynomials about 1/2, on a box of half-width 1/100."""
    f = getattr(mpmath, name)

    def piece(g, error):
        series = mpmath.taylor(lambda s: g(mpmath.mpf(1) / 2 + s / 100), 0, 10)
        return {
            "polynomial": real(*(([k], exact(c)) for k, c in enumerate(series))),
            "error": str(Fraction(1, 10**error)),
        }

    trig = [piece(mpmath.sin, 16), piece(mpmath.cos, 16)]
    both = [piece(mpmath.exp, 16), piece(lambda x: mpmath.exp(-x), 16)]
    pieces = {
        "sqrt": [piece(f, 16), piece(lambda x: 1 / f(x), 16)],
        "log": [piece(f, 16), piece(lambda x: 1 / x, 16)],
        "tan": [*trig, piece(mpmath.sec, 15), piece(f, 14)],
        "tanh": [*both, piece(lambda x: mpmath.sech(x) / 2, 15), piece(f, 14)],
        **dict.fromkeys(["sin", "cos"], trig),
        **dict.fromkeys(["sinh", "cosh"], both),
    }.get(name, [piece(f, 16)])
    true = exact(mpmath.quad(f, [mpmath.mpf(49) / 100, mpmath.mpf(51) / 100]))
    keys = {"lower": str(true - Fraction(1, 10**15)), "upper": str(true + Fraction(1, 10**15))}
    keys |= {"expression": [leaf(([1], 1)), name], "region": box(("49/100", "51/100"))}
    data = certificate("integral", "x", witness=pieces, **keys)
    assert f"the integral of {name}(x) over the box x in [0.49, 0.51]" in stated(data)
    assert refusal(data | {"upper": str(true)}) == "integral 1"
    assert refusal(data | {"witness": pieces[:-1]}) == "model 1"
    pieces[0]["polynomial"][0][1] = str(
        Fraction(pieces[0]["polynomial"][0][1]) + Fraction(2, 10**16)
    )
    assert refusal(data).startswith("model")

    stack = []
    for step in derivative([Leaf(Ball({(1, 0): 1}, {})), Function(name)], 1, 0):
        if isinstance(step, Leaf):
            stack.append(mp(Real.of(1, step.ball.mid).at([Fraction(1, 2)])))
        elif isinstance(step, Arithmetic):
            b, a = stack.pop(), stack.pop()
            stack.append({"+": a + b, "-": a - b, "*": a * b, "/": a / b}[step.sign])
        else:
            a = stack.pop()
            stack.append(a**2 if step == Power(2) else getattr(mpmath, step.name)(a))
    assert mpmath.almosteq(stack[0], mpmath.diff(f, 0.5), 1e-30)


@pytest.mark.parametrize(
    ("region", "true"),
    [
        (polygon(ELL), lambda: mpmath.mpf(11) / 6),
        (polygon(ELL[::-1]), lambda: mpmath.mpf(11) / 6),
        (
            {"method": "simplex", "vertices": points([(0, 0), (1, 0), (0, 1)])},
            lambda: mpmath.mpf(1) / 60,
        ),
        ({"method": "simplex", "vertices": points([(0, 0), (1, 1)])}, lambda: mpmath.sqrt(2) / 4),
        # (x - y + 1)^2 + 2 (y - 1)^2 <= 1
        (
            {
                "method": "ellipsoid",
                "quadric": real(
                    ([2, 0], 1), ([1, 1], -2), ([0, 2], 3), ([1, 0], 2), ([0, 1], -6), ([0, 0], 2)
                ),
            },
            lambda: mpmath.pi * 3 / 8 / mpmath.sqrt(2),
        ),
    ],
)
def test_integrals_of_x_squared_y(region, true):
    middle, tiny = exact(true()), Fraction(1, 10**50)
    keys = {"expression": [leaf(([2, 1], 1))], "region": region, "witness": []}
    stated(
        certificate("integral", "xy", lower=str(middle - tiny), upper=str(middle + tiny), **keys)
    )


def harmonic(poles, misfit, subdivision):
    """Laplace's equation on the L, with zero data, so that the poles are all of the misfit."""
    witness = {
        "misfit": str(misfit),
        "margin": "1",
        "peak": "2",
        "barrier": real(([0, 0], 2), ([2, 0], -1)),
    }
    witness |= dict.fromkeys(["barrier_range", "slope_range", "residual_range"], CHEBYSHEV)
    witness |= {"nearby_model": [], "slope_model": [], "right_model": []}
    witness["sides"] = [
        {"model": [], "bound": {"method": "pieces", "subdivision": subdivision}}
    ] * 6
    keys = {"unknown": "v", "operator": real(([2, 0], -1), ([0, 2], -1)), "right": [leaf()]}
    keys |= {"region": polygon(ELL), "boundary": [[leaf()]] * 6, "polynomial": []}
    keys |= {"poles": points(poles), "error": str(2 * misfit), "radius": str(2 * misfit)}
    return certificate("comparison", "xy", values=[], integral=None, witness=witness, **keys)


POLES = [(2, 2, 1, 2), (-1, "1/2", "-1/3", 1)]
QUARTERS = [1, 1, 0, 0, 1, 0, 0]


def poles_at(z):
    numbers = [[mp(Fraction(c)) for c in pole] for pole in POLES]
    return sum(mpmath.mpc(a, b) / (z - mpmath.mpc(x, y)) for x, y, a, b in numbers).real


def test_the_misfit_of_poles_is_decided_to_the_pages_margin():
    sums, n = [], 24
    with mpmath.workdps(20):
        cosines = [[mpmath.cospi(k * (j + 0.5) / n) for j in range(n)] for k in range(n)]
        for a, b, cell in (
            (mpmath.mpc(*ELL[k - 1]), mpmath.mpc(*ELL[k]), j) for k in range(6) for j in range(4)
        ):
            values = [poles_at(a + (b - a) * (2 * cell + 1 + t) / 8) for t in cosines[1]]
            series = [abs(mpmath.fdot(values, row)) * 2 / n for row in cosines]
            sums.append(sum(series) - series[0] / 2)
        true = exact(max(sums))
    stated(harmonic(POLES, true * (1 + Fraction(1, 2**20)), QUARTERS))
    assert refusal(harmonic(POLES, true * (1 - Fraction(1, 2**40)), QUARTERS)) == "comparison 8.1"
    assert refusal(harmonic(POLES, 1000, [0])) == "comparison 8.1"
    assert refusal(harmonic([(1, "3/2", 0, 0)], 1000, QUARTERS)) == "comparison 3"


@pytest.mark.parametrize("order", [1, -1])
def test_the_integral_of_poles(order):
    with mpmath.workdps(15):
        squares = [([0, 1], [0, 1]), ([1, 2], [0, 1]), ([0, 1], [1, 2])]
        true = sum(
            mpmath.quad(lambda x, y: poles_at(mpmath.mpc(x, y)), *s, method="gauss-legendre")
            for s in squares
        )
    sides = read_region(polygon(ELL[::order]), Names(("x", "y"), (), ())).sides()
    poles = [Pole(*map(Fraction, pole)) for pole in POLES]
    found, off = poles_integral(poles, sides, Fraction(1))
    closer, _ = poles_integral(poles, sides, Fraction(1, 10**50))
    assert abs(mp(closer) - true) < 1e-12 and abs(found - closer) <= off < Fraction(1, 2**30)


def test_a_comparison_states_its_problem():
    data = harmonic(POLES, 5, QUARTERS) | {"integral": ["-40", "40"]}
    data["values"] = [{"point": ["1/2", "1"], "lower": "-20", "upper": "20"}]
    text = stated(data)
    for words in (
        "-diff(v, x, 2) - diff(v, y, 2) = 0 in the polygon with vertices (0, 0), (2, 0),",
        "v = 0 on the side from (0, 2) to (0, 0), has a solution with |v - v~| <= 10",
        "Re((1 + 2*I)/(x + y*I - (2 + 2*I)) + ",
        "there is no other solution;",
        "-20 <= v(1/2, 1) <= 20; -40 <= the integral of v over the region <= 40",
        "Perron",
    ):
        assert words in text


def bound(expression, variables="x"):
    witness = {"method": "modelled", "model": [], "range": CHEBYSHEV}
    keys = {"region": box((0, 1)), "lower": "-99", "upper": "99", "witness": witness}
    return certificate("bound", variables, expression=expression, **keys)


def test_brackets_follow_the_postfix_order():
    x, two = leaf(([1], 1), ([0], 1)), leaf(([0], -2))
    text = stated(bound([x, x, two, "-", "-", two, 2, "*"]))
    assert "-99 <= (x + 1 - (x + 1 - (-2)))*(-2)^2 <= 99" in text


def test_a_variable_called_pi_is_not_the_number():
    data = bound([leaf(([1], 1)), "pi", "+"], ["pi"])
    data["witness"]["model"] = [{"polynomial": real(([0], 3)), "error": "1/7"}]
    assert second.check(data) == (False, "syntax: a name is that of pi or of a function")
    assert "that of pi" in vp.check(data).reason


def test_absurd_sizes_are_refused():
    assert refusal(bound([leaf(([1], 1)), 10**5])) == "limit"
    assert refusal(bound([leaf(([0], 3)), *[10**4] * 3])) == "limit"
    data = bound([leaf(([0], 10**9)), "exp"])
    data["witness"]["model"] = [{"polynomial": [], "error": "1"}]
    assert refusal(data) == "limit"


# ---- Kind `identities`

XAB = ring("x a b")
U = {"unknown": 0, "orders": [0]}


def identity(left, right, where=(), normal=None):
    return {"left": left, "right": right, "where": list(where), "normal": normal}


def identities(field, *claims, definitions=(), symbols="ab"):
    keys = {"symbols": list(symbols), "definitions": list(definitions), "unknowns": ["u"]}
    return certificate("identities", "x", fields=[field], identities=list(claims), **keys)


def constant(symbol, function, argument, *values):
    model = [{"polynomial": real(([0], v)), "error": f"1/{10**k}"} for v, k in values]
    return {"symbol": symbol, "function": function, "argument": argument, "model": model}


def plane(q):
    return {"method": "plane", "polynomial": q, "axis": 0}


def test_waves_have_the_values_of_their_formulas():
    rng, point = random.Random(1), [mpmath.mpf(3) / 7, mpmath.pi, mpmath.exp(mpmath.pi / 2), 1j]
    definitions = [
        constant(0, "pi", [], ("355/113", 6)),
        constant(1, "exp", XAB("1/2 a"), ("481/100", 2)),
    ]
    dens = [XAB(d) for d in ("2 a", "a + b", "a^2 b + a b^2", "i a", "a^2 - b^2", "1 + i b")]

    def at(p):
        return sum(mp(c) * prod(x**e for x, e in zip(point, key, strict=True)) for key, c in p)

    def tree(depth):
        step = rng.choice(["+", "-", "*", "*", 2, 3] if depth else ["", *EXPONENTIALS])
        if step in ("+", "-", "*"):
            (f, a), (g, b) = tree(depth - 1), tree(depth - 1)
            return [*f, *g, step], {"+": a + b, "-": a - b, "*": a * b}[step]
        if depth:
            f, a = tree(depth - 1)
            return [*f, step], a**step
        terms = rng.sample(["x", "i x b", "a", "a^2", "i a^2", "i a", "1"], 2)
        q = XAB(" + ".join(f"{rng.randint(-5, 5)}/4 {term}" for term in terms))
        den = rng.choice(dens[:1] if step else dens)
        value = at(read_polynomial(q, 3).items()) / at(read_polynomial(den, 3).items())
        leaf = [over(q, den)]
        return ([*leaf, step], getattr(mpmath, step)(value)) if step else (leaf, value)

    data = identities([[]], identity([U], [[]]), definitions=definitions)
    assert stated(data)
    names, defined, *_ = read(data)
    waves = Waves(names, [definition for definition, _ in defined])
    evaluator = Evaluator(names, waves, fields=[])
    for _ in range(60):
        formula, expected = tree(3)
        found = 0
        for a, (p, den) in evaluator.value(Reader(names).formula(formula), []).items():
            below = p.den * prod(at(waves.factors[j].items()) ** n for j, n in den.items())
            found += at(p.terms.items()) / below * mpmath.exp(at(a))
        assert abs(found - expected) < 1e-30 * (1 + abs(expected))


def test_a_mode_is_zero_at_a_symbolic_end():
    data = identities(
        [over(XAB("3 a x"), XAB("b")), "sin"],
        identity([U], [[]], [plane(XAB("x - b"))]),
        identity([{"unknown": 0, "orders": [2]}], [over(XAB("-9 a^2"), XAB("b^2")), U, "*"]),
        definitions=[constant(0, "pi", [], ("22/7", 2))],
    )
    assert stated(data).startswith(
        "identities: with the constants {a = the number pi}, for all real (b) with {b != 0; "
        "b^2 != 0}, the fields {u = sin((3*x*a)/(b))} satisfy {u = 0 at every real (x) with "
        "{x - b = 0} (a set that may be empty: it is not shown to have a point); "
        "diff(u, x, 2) = (-9*a^2)/(b^2)*u at every real (x)}"
    )
    assert refusal(data | {"definitions": []}) == "identities 7"
    assert refusal(data | {"symbols": ["a", "pi"]}) == "syntax"


def test_conditions_that_hide_in_the_proof_are_stated():
    cofactor = [over(XAB("2 b - 2"), XAB("b - 1"))]
    surface = {"method": "cofactor", "polynomial": XAB("x^2 - a^2"), "cofactor": cofactor}
    normal = {"length": XAB("2 a"), "cofactor": XAB("4")}
    left = [{"normal": 0}, {"unknown": 0, "orders": [1]}, "*", XAB("a"), "*"]
    text = stated(identities([XAB("x^2")], identity(left, [XAB("2 a^2")], [surface], normal)))
    assert "for all real (a, b) with {b - 1 != 0; 2*a > 0}" in text
    assert "(normal.x) is the unit normal that points to {x^2 - a^2 > 0}" in text


def test_a_root_may_be_in_a_denominator():
    root = constant(0, "sqrt", XAB("2"), ("1414/1000", 3), ("7072/10000", 3))
    claim = identity([U], [XAB("1/2 a")])
    assert stated(identities([over(XAB("1"), XAB("a"))], claim, definitions=[root]))
    zero = over([], XAB("a^2 - 2"))
    assert refusal(identities([zero], claim, definitions=[root])) == "identities 3"


def test_absurd_waves_are_refused():
    claim, e = identity([U], [[]]), constant(0, "exp", XAB("1"), ("2718/1000", 3))
    for field in [XAB("3"), *[10**4] * 3], [XAB("x"), 10**4, 10**4], [XAB(str(10**99)), "exp"]:
        assert refusal(identities(field, claim, definitions=[e])) == "limit"
    assert refusal(identities([[]], identity([U | {"orders": [10**9]}], [[]]))) == "limit"


def test_no_depth_of_nesting_exhausts_the_stack():
    depth, x = 1500, leaf(([1], 1))
    nested = [x] * (depth + 1) + ["-"] * depth  # x - (x - (x - ...)), which is x
    assert stated(bound(nested)).count("(") == depth
    norm = {"method": "H1", "region": box((0, 1)), "components": [nested], "models": [[], []]}
    stated(certificate("norm", "x", lower="1", upper="2", norm=norm))
    stated(identities([XAB("x")] * (depth + 1) + ["-"] * depth, identity([U], [XAB("x")])))
