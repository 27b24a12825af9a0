"""The paper's formulas in SymPy's sparse polynomial rings, its fastest form. Nothing is checked."""

from collections.abc import Callable
from typing import Any

import sympy
from problems import Problem
from sympy import QQ

RING, *XS = sympy.ring("x, y, z", QQ)
Operator = Callable[[Any], Any]


def _rational(thing: Any) -> Any:
    if isinstance(thing, list):
        return list(map(_rational, thing))
    return QQ.from_sympy(sympy.Rational(thing))


def lap(p: Any) -> Any:
    return sum(p.diff(x).diff(x) for x in XS)


def div(v: list[Any]) -> Any:
    return sum(p.diff(x) for p, x in zip(v, XS, strict=True))


def series(f: Any, first: Operator, rest: Operator) -> Any:
    total = RING.zero
    while f:
        total += (term := first(f))
        f = -rest(term)
    return total


def helmholtz(f: Any, square: Any) -> Any:
    return series(f, lambda h: h * (1 / square), lap)


def poisson(f: Any, operator: Operator = lap, square: Any = None) -> Any:
    square, total = square or sum(x * x for x in XS), RING.zero
    for n in {sum(key) for key in f}:
        h, levels = RING({key: c for key, c in f.items() if sum(key) == n}), []
        while h:
            step = len(levels)
            levels.append(h := h * QQ(1, 2 * (step + 1) * (2 * n - 2 * step + 3)))
            h = -operator(h)
        part = RING.zero
        for level in reversed(levels):
            part = (part + level) * square
        total += part
    return total


def solver(problem: Problem) -> Callable[[], list[tuple[Any, Any]]]:
    """A function that returns the real and the imaginary part of each component."""
    c = {name: _rational(value) for name, value in problem.parameters.items()}
    f = [RING({key: _rational(q) for key, q in terms.items()}) for terms in problem.terms()]
    pairs = [(i, j) for i in range(3) for j in range(3)]

    def diffusion(p: Any) -> Any:
        return sum(p.diff(XS[i]).diff(XS[j]) * c["A"][i][j] for i, j in pairs)

    def anisotropic() -> list[Any]:
        inverse = sympy.Matrix(c["A"]).inv()
        square = sum(XS[i] * XS[j] * _rational(inverse[i, j]) for i, j in pairs)
        return [poisson(f[0], diffusion, square)]

    def advect(h: Any) -> Any:
        beta, levels = c["beta"], []
        form, square = sum(map(lambda b, x: x * b, beta, XS)), sum(b * b for b in beta)
        while h:
            levels.append(h := h * (1 / (square * (len(levels) + 1))))
            h = -sum(h.diff(x) * b for b, x in zip(beta, XS, strict=True))
        for level in reversed(levels):
            h = (h + level) * form
        return h

    def galerkin(g: list[Any], first: Operator) -> list[Any]:
        divergence = div(g)
        return [first(p) - divergence.diff(x) for p, x in zip(g, XS, strict=True)]

    def stokes() -> list[Any]:
        g = [poisson(poisson(p * (1 / c["mu"]))) for p in f]
        return [*galerkin(g, lap), lap(div(g)) * -c["mu"]]

    def brinkman() -> list[Any]:
        a = c["alpha"] ** 2
        g = [poisson(helmholtz(helmholtz(p, a), -a)) for p in f]
        u = [lap(p) + p * a for p in galerkin(g, lap)]
        return [*u, (lap(lap(d := div(g))) - d * a**2) * (-1 / c["Re"])]

    def elastic() -> list[Any]:
        scale = 2 * (1 - c["nu"])
        shear = c.get("rho", 0) * c.get("omega", 0) ** 2 / c["mu"]
        pressure = shear * (1 - 2 * c["nu"]) / scale
        g = [p * (1 / (c["mu"] * scale)) for p in f]
        g = [helmholtz(helmholtz(p, shear), pressure) if shear else poisson(poisson(p)) for p in g]
        return galerkin(g, lambda p: (lap(p) + p * pressure) * scale)

    def maxwell() -> list[tuple[Any, Any]]:
        square, zero = c["omega"] ** 2 * c["epsilon"] * c["mu"], RING.zero
        g = [helmholtz(p, square) for p in f]
        e = [p * (1 / (c["omega"] * c["epsilon"])) for p in galerkin(g, lambda p: p * -square)]
        h = [g[k - 2].diff(XS[k - 1]) - g[k - 1].diff(XS[k - 2]) for k in range(3)]
        return [*((zero, p) for p in e), *((p, zero) for p in h)]

    if problem.name == "Maxwell":
        return maxwell
    real = {
        "Helmholtz": lambda: [helmholtz(f[0], c["k"] ** 2)],
        "Laplace": lambda: [poisson(f[0])],
        "AnisotropicLaplace": anisotropic,
        "AdvectionDiffusion": lambda: [series(f[0], advect, diffusion)],
        "Stokes": stokes,
        "Brinkman": brinkman,
        "Elastostatics": elastic,
        "Elastodynamics": elastic,
    }[problem.name]
    return lambda: [(p, RING.zero) for p in real()]
