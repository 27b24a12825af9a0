"""The benchmark's problems. Sources are dense, in 3D, with seeded coefficients p/q, |p|, q <= 9."""

import random
from fractions import Fraction
from typing import Any, NamedTuple

import verified_poly as vp

Terms = dict[tuple[int, ...], Fraction]
A = [[4, 1, "1/2"], [1, 3, "1/3"], ["1/2", "1/3", 2]]
TRICLINIC = [[(i + 1) * (j + 1) + i + j + 90 * (i == j) for i in range(6)] for j in range(6)]


def dense(degree: int, seed: int = 0) -> Terms:
    rng = random.Random(seed)
    return {
        (i, j, k): Fraction(rng.choice([-1, 1]) * rng.randint(1, 9), rng.randint(1, 9))
        for i in range(degree + 1)
        for j in range(degree + 1 - i)
        for k in range(degree + 1 - i - j)
    }


class Problem(NamedTuple):
    title: str
    name: str
    degree: int
    parameters: dict[str, Any] = {}
    monomial: tuple[int, ...] = ()  # the source, in place of a dense one

    def equation(self) -> Any:
        return getattr(vp, self.name)(**self.parameters)

    def terms(self) -> list[Terms]:
        if self.monomial:
            return [{self.monomial: Fraction(1)}]
        return [dense(self.degree, seed) for seed in range(3 if self.equation().vectors else 1)]

    def source(self) -> Any:
        components = [vp.Polynomial(terms) for terms in self.terms()]
        return components if len(components) > 1 else components[0]


HELMHOLTZ = Problem("Helmholtz, k = 3/2", "Helmholtz", 20, {"k": "3/2"})
LAPLACE = Problem("Laplace", "Laplace", 20)
STOKES = Problem("Stokes", "Stokes", 12, {"mu": 2})
NINE = [
    HELMHOLTZ,
    LAPLACE,
    Problem("Anisotropic Laplace", "AnisotropicLaplace", 12, {"A": A}),
    Problem("Advection-diffusion", "AdvectionDiffusion", 10, {"A": A, "beta": [2, -1, "1/2"]}),
    STOKES,
    Problem("Brinkman", "Brinkman", 12, {"Re": 3, "alpha": 2}),
    Problem("Elastostatics", "Elastostatics", 12, {"mu": 2, "nu": "3/10"}),
    Problem("Elastodynamics", "Elastodynamics", 12, {"mu": 2, "nu": "3/10", "rho": 3, "omega": 2}),
    Problem("Maxwell", "Maxwell", 12, {"epsilon": 2, "mu": 3, "omega": 5}),
]
SMALL = [
    Problem("Helmholtz, k = 2, x²y³z", "Helmholtz", 6, {"k": 2}, (2, 3, 1)),
    Problem("Laplace, x²y³z", "Laplace", 6, {}, (2, 3, 1)),
]
