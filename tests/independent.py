"""Expected values from outside the package: SymPy's rings, and the equations written out again."""

import importlib.util
import json
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from sympy import QQ_I

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT.parent / "shared" / "oracles" / "reference.jsonl"
NAMES = [
    "Helmholtz",
    "Laplace",
    "Bilaplace",
    "AnisotropicLaplace",
    "Advection",
    "AdvectionDiffusion",
    "Stokes",
    "Brinkman",
    "Elastostatics",
    "Elastodynamics",
    "Maxwell",
    "AnisotropicElasticity",
]
DIMS = {"Maxwell": [3], "AnisotropicElasticity": [2, 3]}
CASES = [(name, dim) for name in NAMES for dim in DIMS.get(name, [1, 2, 3, 4])]
OLIVINE = {"C11": "320.5", "C22": "196.5", "C33": "233.5", "C12": "68.1", "C13": "71.6"}
OLIVINE |= {"C23": "76.8", "C44": 64, "C55": 77, "C66": "78.7"}


def script(path):
    spec = importlib.util.spec_from_file_location(Path(path).stem, ROOT / path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def reference_cases():
    if not REFERENCE.exists():
        reason = "the answers of ElementaryPDESolutions.jl are not beside this checkout"
        return [pytest.param(None, marks=pytest.mark.skip(reason=reason))]
    cases = [json.loads(line) for line in REFERENCE.read_text().splitlines()]
    return [pytest.param(case, id=f"{k}-{case['equation']}") for k, case in enumerate(cases)]


def fraction(q):
    return Fraction(int(q.numerator), int(q.denominator))


def ends(ball):
    """The exact ends of an arb, or of a rational."""
    if not hasattr(ball, "mid"):
        return fraction(ball), fraction(ball)
    mid, rad = fraction(ball.mid().fmpq()), fraction(ball.rad().fmpq())
    return mid - rad, mid + rad


def parts(c):
    return (c.real, c.imag) if hasattr(c, "imag") and type(c).__name__ != "fmpq" else (c, 0)


def flat(field):
    if type(field) is dict:
        field = tuple(field.values())
    return [p for part in field for p in flat(part)] if isinstance(field, tuple | list) else [field]


def holds(balls, exact):
    """Whether each coefficient of an exact polynomial lies in the other's ball, in rationals."""
    outer, inner = balls.terms(), exact.terms()
    return all(
        ends(ball)[0] <= fraction(c) <= ends(ball)[1]
        for key in outer | inner
        for ball, c in zip(parts(outer.get(key, 0)), parts(inner.get(key, 0)), strict=True)
    )


def number(c):
    return QQ_I(*(sympy.QQ(int(q.numerator), int(q.denominator)) for q in parts(c)))


def element(p):
    """An exact Polynomial, as an element of SymPy's ring over Q(i)."""
    ring = sympy.ring(p.variables, QQ_I)[0]
    return ring({key: number(c) for key, c in p.terms().items()})


def same(p, text):
    return sympy.expand(sympy.sympify(str(p)) - sympy.sympify(text)) == 0


def each(function, thing):
    if isinstance(thing, list | tuple):
        return [each(function, part) for part in thing]
    return function(thing)


def left_sides(name, parameters, fields):
    """B u for a named equation, from the table of equations and nothing of the package's."""
    c = {key: each(number, value) for key, value in parameters.items()}
    f = {key: each(element, value) for key, value in fields.items()}
    xs = flat(f)[0].ring.gens
    span, u, i = range(len(xs)), f.get("u"), QQ_I(0, 1)

    def lap(p):
        return sum(p.diff(x).diff(x) for x in xs)

    def div(v):
        return sum(p.diff(x) for p, x in zip(v, xs, strict=True))

    def curl(v):
        return [v[k - 1].diff(xs[k - 2]) - v[k - 2].diff(xs[k - 1]) for k in span]

    def diffusion():
        return sum(u.diff(xs[j]).diff(xs[k]) * c["A"][j][k] for j in span for k in span)

    def advection():
        return sum(u.diff(xs[j]) * c["beta"][j] for j in span)

    def navier(inertia):
        factor = c["mu"] / (1 - 2 * c["nu"])
        return [lap(u[j]) * c["mu"] + div(u).diff(xs[j]) * factor + u[j] * inertia for j in span]

    def flow(mu, drag, scale):
        return [lap(u[j]) * mu - u[j] * drag - f["p"].diff(xs[j]) * scale for j in span] + [div(u)]

    def maxwell():
        e, h = f["E"], f["H"]
        ampere = [e[k] * (i * c["omega"] * c["epsilon"]) + curl(h)[k] for k in span]
        faraday = [curl(e)[k] - h[k] * (i * c["omega"] * c["mu"]) for k in span]
        return [*ampere, *faraday, div(e) * c["epsilon"] - f["rho"], div(h)]

    def anisotropic():
        def voigt(a, b):
            return a if a == b else 2 if len(xs) == 2 else 6 - a - b

        def stiffness(a, b, k, m):
            return c["C"][voigt(a, b)][voigt(k, m)]

        triples = [(b, k, m) for b in span for k in span for m in span]
        return [
            -sum(u[k].diff(xs[b]).diff(xs[m]) * stiffness(a, b, k, m) for b, k, m in triples)
            - u[a] * (c["rho"] * c["omega"] ** 2)
            for a in span
        ]

    return {
        "Helmholtz": lambda: [lap(u) + u * c["k"] ** 2],
        "Laplace": lambda: [lap(u)],
        "Bilaplace": lambda: [lap(lap(u))],
        "AnisotropicLaplace": lambda: [diffusion()],
        "Advection": lambda: [advection()],
        "AdvectionDiffusion": lambda: [diffusion() + advection()],
        "Stokes": lambda: flow(c["mu"], 0, 1),
        "Brinkman": lambda: flow(1, c["alpha"] ** 2, c["Re"]),
        "Elastostatics": lambda: navier(0),
        "Elastodynamics": lambda: navier(c["rho"] * c["omega"] ** 2),
        "Maxwell": maxwell,
        "AnisotropicElasticity": anisotropic,
    }[name]()


def solves(solution, source):
    left = left_sides(solution.equation.name, solution.equation.parameters, solution.fields)
    right = [element(f) for f in flat(source)]
    return left == right + [0] * (len(left) - len(right))
